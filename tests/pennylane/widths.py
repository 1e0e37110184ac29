"""Prints the number of qubits of each gate that PennyLane finds in the OpenQASM on stdin."""

import sys

import pennylane

for operation in pennylane.tape.make_qscript(pennylane.from_qasm(sys.stdin.read()))().operations:
    if "Measure" not in operation.name:
        print(len(operation.wires))
