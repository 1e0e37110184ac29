"""Runs the qiss tools, and reads what they export with Qiskit."""

import json
import os
import subprocess
from collections.abc import Iterator
from typing import Any

from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Operation

# QDK would otherwise report each call to its makers.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

BASIS = {"h", "x", "z", "s", "sdg", "t", "tdg", "u1", "p", "cx", "cu1", "cp", "ccx", "measure"}


def run(command: str) -> str:
    return subprocess.run(
        f"qiss-{command}".split(), check=True, capture_output=True, text=True
    ).stdout


def run_json(command: str) -> dict[str, Any]:
    return json.loads(run(f"{command} --format json"))


def load(options: str, version: int = 2) -> QuantumCircuit:
    text = run(f"export {options} --format qasm{version}")
    return qasm2.loads(text, strict=True) if version == 2 else qasm3.loads(text)


def gates(
    circuit: QuantumCircuit, whole: tuple[str, ...] = (), qubits: list[int] | None = None
) -> Iterator[tuple[Operation, list[int]]]:
    """The flat gates. Those whose names start with one of `whole` are not opened."""
    for instruction in circuit.data:
        operation = instruction.operation
        own = [circuit.find_bit(qubit).index for qubit in instruction.qubits]
        outer = own if qubits is None else [qubits[index] for index in own]
        if operation.name in BASIS or operation.name.startswith(whole):
            yield operation, outer
        else:
            yield from gates(operation.definition, whole, outer)


def flatten(circuit: QuantumCircuit, measure: bool = True) -> QuantumCircuit:
    flat = QuantumCircuit(circuit.num_qubits, circuit.num_clbits)
    for operation, qubits in gates(circuit):
        if operation.name != "measure":
            flat.append(operation, qubits)
        elif measure:
            flat.measure(qubits, qubits)
    return flat


def probabilities(options: str, days: int) -> list[float]:
    """Ours for the paper's line, by the decision qubits as a binary number."""
    hours = ([0, 5, 8, 10], [0, 4, 7, 9])
    result = [0.0] * 16**days
    for outcome in run_json(f"simulate --days {days} {options} --top 100000")["outcomes"]:
        codes = [hours[shop].index(h) for row in outcome["schedule"] for shop, h in enumerate(row)]
        result[sum(code << 2 * place for place, code in enumerate(codes))] = outcome["probability"]
    return result
