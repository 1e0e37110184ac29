"""Other toolkits load the flat export with our counts, and the recipes of the docs run."""

import collections
import contextlib
import itertools
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

import tools

TOP = pathlib.Path(__file__).parents[2]
CASES = ("--days 1", "--days 3 --circuit toffoli --rotations 2")
CASES += ("--days 2 --model three-shop --decompose", "--days 2 --encoding guided")


def cirq_widths(options: str) -> list[int]:
    import cirq
    from cirq.contrib.qasm_import import circuit_from_qasm

    circuit = circuit_from_qasm(tools.run(f"export {options} --flat"))
    return [len(op.qubits) for op in circuit.all_operations() if not cirq.is_measurement(op)]


def pennylane_widths(options: str) -> list[int]:
    command = [".build/venv-pennylane/bin/python", TOP / "tests/pennylane/widths.py"]
    text = tools.run(f"export {options} --flat")
    return [int(width) for width in subprocess.check_output(command, input=text, text=True).split()]


def pytket_widths(options: str) -> list[int]:
    from pytket.qasm import circuit_from_qasm_str

    circuit = circuit_from_qasm_str(tools.run(f"export {options} --flat"), maxwidth=10**6)
    return [len(command.qubits) for command in circuit.get_commands() if not command.bits]


def pyzx_widths(options: str) -> list[int]:
    import pyzx

    circuit = pyzx.Circuit.from_qasm(tools.run(f"export {options} --flat"))
    roles = ("target", "control", "ctrl1", "ctrl2")
    gates = (gate for gate in circuit.gates if gate.name != "Measurement")
    return [sum(hasattr(gate, role) for role in roles) for gate in gates]


class ReadersTest(unittest.TestCase):
    def test_flat_counts(self) -> None:
        readers = (cirq_widths, pennylane_widths, pytket_widths, pyzx_widths)
        for options, read in itertools.product(CASES, readers):
            with self.subTest(options=options, reader=read.__name__):
                nested = tools.flatten(tools.load(options), measure=False)
                expected = collections.Counter(len(gate.qubits) for gate in nested.data)
                self.assertEqual(collections.Counter(read(options)), expected)

    def test_lowered_counts(self) -> None:
        options = "--days 2 --clifford-t"
        ours = tools.run_json(f"estimate {options}")["clifford_t"]
        undone = ours["measurements"] - 4 * 2
        gates = ours["clifford"] + ours["t"] + ours["toffoli"] + ours["rotations"] + undone
        for read in (cirq_widths, pennylane_widths, pytket_widths, pyzx_widths):
            with self.subTest(reader=read.__name__):
                widths = read(options)
                self.assertEqual(widths.count(3), ours["toffoli"] + undone)
                self.assertEqual(len(widths), gates)

    def test_fine_angles(self) -> None:
        import pyzx
        from qdk.openqasm import estimate

        options = f"--days 10 --model {TOP}/tests/cases/wide-angle.ini"
        ours = tools.run_json(f"estimate {options} --clifford-t")["clifford_t"]
        for flat in ("", "--flat"):
            found = estimate(tools.run(f"export {options} {flat} --format qasm3"))
            self.assertEqual(found["logicalCounts"]["numQubits"], ours["qubits"])
            circuit = pyzx.Circuit.from_qasm(tools.run(f"export {options} {flat}"))
            self.assertEqual(circuit.qubits, ours["qubits"])

    def test_recipes(self) -> None:
        page = (TOP / "docs/hand-over.md").read_text()
        recipes = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        self.assertEqual(len(recipes), 2)
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            tools.run(re.search(r"qiss-(export .* counts.json)", page)[1])
            for recipe in recipes:
                said = subprocess.check_output([sys.executable, "-c", recipe], text=True).split()
                # The circuit has 7,989 logical qubits, and each takes many physical ones.
                self.assertGreater(int(said[0]), 10 * 7989)
                self.assertGreater(float(said[4]), 0)
