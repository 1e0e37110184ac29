"""Qiskit loads both versions of OpenQASM, and finds our counts, depths and probabilities."""

import itertools
import unittest
from collections import Counter

import tools
from qiskit_aer import AerSimulator

CIRCUITS = ("fourier", "published", "toffoli", "narrow")
COLUMNS = {
    "mcx": "multi_controlled",
    "mcz": "multi_controlled",
    "ccphase": "ccphase",
    "cu1": "cphase",
    "cp": "cphase",
    "ccx": "toffoli",
    "cx": "cnot",
}


class QiskitTest(unittest.TestCase):
    def test_gate_counts(self) -> None:
        cases = [(f"--days 3 --rotations 2 --circuit {circuit}", 2) for circuit in CIRCUITS]
        # Qiskit reads version 3 a hundred times more slowly, so it gets the small cases.
        cases += [("--days 2 --model three-shop", 2), ("--no-cost", 3), ("--circuit toffoli", 3)]
        for (case, version), flag in itertools.product(cases, ("", "--decompose")):
            with self.subTest(case=case, flag=flag, version=version):
                circuit = tools.load(f"{case} {flag}", version)
                found = Counter(
                    COLUMNS.get(operation.name.split("_")[0], "one_qubit")
                    for operation, _ in tools.gates(circuit, ("mcx", "mcz", "ccphase", "minus"))
                )
                ours = tools.run_json(f"estimate {case} {flag}")["executed"]
                self.assertEqual(found, +Counter(ours))

    def test_one_day_probabilities(self) -> None:
        simulator = AerSimulator(method="matrix_product_state")
        cases = (("--no-cost", 3), ("--max-cost 16 --decompose --rotations 2", 2))
        for name, (flag, version) in itertools.product(CIRCUITS, cases):
            with self.subTest(circuit=name, flag=flag, version=version):
                options = f"--circuit {name} {flag}"
                flat = tools.flatten(tools.load(options, version), measure=False)
                flat.save_probabilities(range(4))
                found = simulator.run(flat, shots=1).result().data()["probabilities"]
                for theirs, ours in zip(found, tools.probabilities(options, 1), strict=True):
                    self.assertAlmostEqual(theirs, ours, places=8)

    def test_oracle_is_a_sign(self) -> None:
        simulator = AerSimulator(method="statevector")
        oracle = tools.flatten(tools.load("--part oracle --no-cost"))
        circuit = oracle.copy_empty_like()
        circuit.h(range(4))
        circuit.compose(oracle, inplace=True)
        circuit.save_amplitudes(list(range(16)))
        found = simulator.run(circuit, shots=1).result().data()["amplitudes"]
        for amplitude, chance in zip(found, tools.probabilities("--no-cost", 1), strict=True):
            self.assertAlmostEqual(amplitude, -0.25 if chance > 0.1 else 0.25, places=8)

    def test_width_and_depth(self) -> None:
        for name, days in itertools.product(CIRCUITS, (1, 3, 10)):
            with self.subTest(circuit=name, days=days):
                options = f"--circuit {name} --days {days}"
                ours = tools.run_json(f"estimate {options} --clifford-t")["clifford_t"]
                lowered = tools.flatten(tools.load(f"{options} --clifford-t"))
                lowered_by_qiskit = tools.flatten(tools.load(options)).decompose("cu1")
                for circuit in (lowered, lowered_by_qiskit):
                    self.assertEqual(circuit.num_qubits, ours["qubits"])
                    self.assertEqual(circuit.depth(), ours["depth"])
