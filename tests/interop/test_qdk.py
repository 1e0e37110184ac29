"""Microsoft's estimator finds our logical counts in our circuit, and our machine for them."""

import itertools
import json
import random
import unittest

import tools


class QdkTest(unittest.TestCase):
    def test_logical_counts(self) -> None:
        from qdk.openqasm import estimate

        names = ("fourier", "published", "toffoli", "narrow", "fourier --optimize")
        names += ("toffoli --max-qubits 150",)
        for name, days in itertools.product(names, (1, 3, 10)):
            with self.subTest(circuit=name, days=days):
                options = f"--circuit {name} --days {days} --clifford-t"
                ours = tools.run_json(f"estimate {options}")["clifford_t"]
                found = estimate(tools.run(f"export {options} --format qasm3"))["logicalCounts"]
                # OpenQASM undoes a temporary AND by a Toffoli, where we count a measurement.
                undone = ours["measurements"] - 4 * days
                self.assertEqual(found["numQubits"], ours["qubits"])
                self.assertEqual(found["tCount"], ours["t"])
                self.assertEqual(found["cczCount"], ours["toffoli"] + undone)
                self.assertEqual(found["rotationCount"], ours["rotations"])
                self.assertEqual(found["rotationDepth"], ours["rotation_depth"])

    def test_hand_over(self) -> None:
        from qdk.estimator import LogicalCounts

        models = ("gate_ns_e3", "gate_ns_e4", "gate_us_e3", "gate_us_e4")
        cases = ("--days 1", "--days 280", "--days 280 --circuit narrow --rotations 1000")
        for model, case in itertools.product(models, cases):
            with self.subTest(model=model, case=case):
                counts = LogicalCounts(json.loads(tools.run(f"export {case} --format qdk")))
                found = counts.estimate({"qubitParams": {"name": f"qubit_{model}"}})
                ours = tools.run_json(f"estimate {case} --physical {model}")["physical"]
                machine = found["physicalCounts"]
                self.assertEqual(found["logicalQubit"]["codeDistance"], ours["code_distance"])
                self.assertEqual(machine["breakdown"]["logicalDepth"], ours["logical_cycles"])
                self.assertAlmostEqual(machine["runtime"] / 1e9 / ours["runtime_seconds"], 1)
                self.assertAlmostEqual(
                    ours["physical_qubits"] / machine["physicalQubits"], 1, delta=0.1
                )

    def test_random_hardware(self) -> None:
        from qdk.estimator import EstimatorError, LogicalCounts

        cases = (
            "--days 1",
            "--days 3 --circuit toffoli",
            "--days 30",
            "--days 280 --circuit narrow",
        )
        cases += ("--days 280 --circuit toffoli --rotations 100", "--days 7 --rotations 1e6")
        counts = {case: json.loads(tools.run(f"export {case} --format qdk")) for case in cases}
        draw = random.Random(1)
        compared = 0
        for _ in range(400):
            case, budget = draw.choice(cases), draw.choice((0.1, 0.01, 1e-3, 1e-5))
            gate, measure = (round(10 ** draw.uniform(1, 5)) for _ in range(2))
            error, t_error = 10 ** draw.uniform(-7, -2.4), 10 ** draw.uniform(-7, -1.31)
            hardware = f"gate={gate}ns,measure={measure}ns,error={error},t_error={t_error}"
            qubit = {
                "instructionSet": "GateBased",
                "oneQubitMeasurementTime": f"{measure} ns",
                "oneQubitGateTime": f"{gate} ns",
                "oneQubitMeasurementErrorRate": error,
                "oneQubitGateErrorRate": error,
                "tGateErrorRate": t_error,
            }
            try:
                found = LogicalCounts(counts[case]).estimate(
                    {"qubitParams": qubit, "errorBudget": budget}
                )
            except EstimatorError:
                continue  # past its limit on the distance or the rounds
            compared += 1
            options = f"{case} --error-budget {budget} --physical {hardware}"
            with self.subTest(options=options):
                ours = tools.run_json(f"estimate {options}")["physical"]
                machine = found["physicalCounts"]
                self.assertEqual(found["logicalQubit"]["codeDistance"], ours["code_distance"])
                self.assertAlmostEqual(machine["runtime"] / 1e9 / ours["runtime_seconds"], 1, 2)
                self.assertAlmostEqual(
                    ours["physical_qubits"] / machine["physicalQubits"], 1, delta=0.1
                )
        self.assertGreater(compared, 300)
