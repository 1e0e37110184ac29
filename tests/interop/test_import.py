"""Circuits that Qiskit, MQT Bench and Cirq write: we count what Qiskit and QDK find in them."""

import cmath
import contextlib
import math
import re
import subprocess
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path

import cirq
import tools
from mqt.bench import get_benchmark_alg
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit import library
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

# Each as a turn about an axis, by so many eighths or by its parameter.
EIGHTHS = {"z": 4, "y": 4, "s": 2, "sdg": 6, "sx": 2, "sxdg": 6, "t": 1, "tdg": 7, "id": 0}
ROTATIONS = ("rx", "ry", "rz", "p", "u1")
WHOLE = ("h", "x", "cx", "ccx", "measure", *EIGHTHS, *ROTATIONS)
BENCHMARKS = ("bv", "dj", "ghz", "graphstate", "grover", "qaoa", "qft", "qftentangled")
BENCHMARKS += ("qnn", "qpeexact", "qpeinexact", "qwalk", "vqe_real_amp", "vqe_su2", "wstate")
BENCHMARKS += ("cdkm_ripple_carry_adder", "draper_qft_adder")


def load(text: str) -> QuantumCircuit:
    """The file's own definitions come first, as they do for us."""
    own = set(re.findall(r"\bgate (\w+)", text))
    known = [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name not in own]
    return qasm2.loads(text, custom_instructions=known)


def lower(circuit: QuantumCircuit, qubits: list[int], flat: QuantumCircuit) -> None:
    """Opens every gate by Qiskit's own definition."""
    for instruction in circuit.data:
        gate = instruction.operation
        own = [qubits[circuit.find_bit(qubit).index] for qubit in instruction.qubits]
        if gate.name in ("u", "u2", "u3"):
            theta, phi, lam = ([math.pi / 2, *gate.params])[-3:]
            # A diagonal or antidiagonal matrix has only one phase that matters.
            (a, b), (c, d) = gate.to_matrix()
            if abs(b) < 1e-9:
                theta, phi, lam = 0, 0, cmath.phase(d / a)
            elif abs(a) < 1e-9:
                theta, phi, lam = math.pi, 0, cmath.phase(-b / c)
            named = [flat.x] if Operator(gate).equiv(library.XGate(), atol=1e-9, rtol=0) else []
            named += [flat.h] if Operator(gate).equiv(library.HGate(), atol=1e-9, rtol=0) else []
            if named:
                named[0](own)
                continue
            turns = [(flat.rz, lam), (flat.ry, theta), (flat.rz, phi)]
            kept = [turn for turn in turns if abs(math.remainder(turn[1], math.tau)) > 1e-14]
            for add, angle in kept or turns[2:]:
                add(angle, own)
        elif gate.name in WHOLE:
            flat.append(gate, own, own if gate.name == "measure" else [])
        elif gate.name != "barrier":
            lower(gate.definition, own, flat)


def eighths(angle: float) -> int | None:
    count = round(angle / (math.pi / 4))
    return count if abs(angle - count * math.pi / 4) < (1e-9 if count else 1e-14) else None


def for_qdk(flat: QuantumCircuit) -> str:
    """QDK knows a T only if its angle is right to the last bit, so those are put in by name."""
    named = flat.copy_empty_like()
    for step in flat.data:
        count = eighths(step.params[0]) if step.name in ROTATIONS else None
        if count is None:
            named.append(step)
        else:
            (named.t if count % 2 else named.s)(step.qubits)
    return qasm3.dumps(named)


def from_qiskit() -> Iterator[QuantumCircuit]:
    gates = [library.QFTGate(7), library.HalfAdderGate(3), library.FullAdderGate(3)]
    gates += [library.MultiplierGate(2), library.MCXGate(6), library.MCPhaseGate(0.3, 4)]
    gates += [library.IntegerComparatorGate(4, 5), library.CUGate(0.1, 0.2, 0.3, 0.4)]
    gates += [library.RC3XGate(), library.XXPlusYYGate(0.3, 0.2), library.C3SXGate()]
    gates += [library.ModularAdderGate(4), library.RZXGate(0.7)]
    for gate in gates:
        circuit = QuantumCircuit(gate.num_qubits)
        circuit.append(gate, circuit.qubits)
        yield circuit
    yield library.quantum_volume(4, seed=1).decompose()
    yield library.iqp([[1, 2], [2, 3]])
    for form in (library.efficient_su2, library.real_amplitudes, library.zz_feature_map):
        circuit = form(4)
        yield circuit.assign_parameters([0.1 + i for i in range(circuit.num_parameters)])
    for seed in range(10):
        yield random_circuit(5, 12, max_operands=4, measure=seed % 2 == 0, seed=seed)


def from_cirq() -> Iterator[cirq.Circuit]:
    a, b, c, d = qubits = cirq.LineQubit.range(4)
    yield cirq.Circuit(cirq.qft(*qubits), cirq.measure(*qubits, key="all"))
    yield cirq.Circuit(cirq.CSWAP(a, b, c), cirq.CCZ(b, c, d), cirq.ISWAP(a, d), cirq.I(b))
    yield cirq.Circuit(cirq.X(a) ** 0.5, cirq.Y(b) ** 0.25, cirq.ZZ(a, b) ** 0.3, cirq.H(c) ** 0.7)
    yield cirq.Circuit(cirq.FSimGate(0.4, 0.9)(a, b), cirq.H(d).controlled_by(c))
    for seed in range(8):
        yield cirq.testing.random_circuit(5, 15, 0.8, random_state=seed)


def files() -> Iterator[tuple[str, str]]:
    for number, circuit in enumerate(from_qiskit()):
        yield f"Qiskit {number}", qasm2.dumps(circuit)
    for name in BENCHMARKS:
        yield name, qasm2.dumps(get_benchmark_alg(name, 6))
    for number, circuit in enumerate(from_cirq()):
        yield f"Cirq {number}", circuit.to_qasm()


class ImportTest(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def test_counts(self) -> None:
        from qdk.openqasm import estimate

        cases = list(files())
        self.assertGreaterEqual(len(cases), 50)
        for name, text in cases:
            with self.subTest(name):
                Path("own.qasm").write_text(text)
                ours = tools.run_json("estimate --qasm own.qasm --clifford-t")["clifford_t"]
                circuit = load(text)
                flat = QuantumCircuit(circuit.num_qubits, circuit.num_qubits)
                lower(circuit, list(range(circuit.num_qubits)), flat)
                self.assertEqual((flat.num_qubits, flat.depth()), (ours["qubits"], ours["depth"]))
                flat.measure_all()
                found = estimate(for_qdk(flat))["logicalCounts"]
                keys = ("tCount", "cczCount", "rotationCount", "rotationDepth")
                self.assertEqual(
                    [found[key] for key in keys],
                    [ours[key] for key in ("t", "toffoli", "rotations", "rotation_depth")],
                )

    def test_built_in_gates_act_as_in_qiskit(self) -> None:
        """Each is undone by Qiskit's matrix of it, which must leave a right oracle right."""
        oracle = tools.run("export --circuit toffoli --part oracle")
        for known in qasm2.LEGACY_CUSTOM_INSTRUCTIONS:
            if known.name in ("delay", "u0"):
                continue
            with self.subTest(known.name):
                angles = [0.3, 1.1, -0.8, 2.5][: known.num_params]
                undo = QuantumCircuit(known.num_qubits)
                undo.unitary(Operator(known.constructor(*angles)).adjoint(), undo.qubits)
                undo = transpile(undo, basis_gates=["u", "cx"], optimization_level=0)
                qubits = [f"shift[{i}]" for i in range(4)] + ["extra[0]"]
                text = f"{oracle} qreg extra[1]; cx shift[0], extra[0];"
                text += f"{known.name}({str(angles)[1:-1]}) {','.join(qubits[: known.num_qubits])};"
                for step in undo.data:
                    on = ",".join(qubits[undo.find_bit(qubit).index] for qubit in step.qubits)
                    text += f"{step.name}({','.join(map(str, step.params))}) {on};"
                Path("own.qasm").write_text(f"{text} cx shift[0], extra[0];")
                self.assertEqual(tools.run_json("verify --qasm own.qasm")["mismatches"], 0)

    def test_the_page_of_the_docs(self) -> None:
        page = (Path(__file__).parents[2] / "docs" / "own-circuit.md").read_text()
        code = dict(re.findall(r"```(python|sh)\n(.*?)```", page, re.DOTALL))
        exec(code["python"], {})
        done = subprocess.run(
            ["bash", "-ec", code["sh"]], check=True, capture_output=True, text=True
        )
        self.assertRegex(done.stdout, r"Result +passed")
        self.assertIn("rotation.qasm", Path("table.tex").read_text())
