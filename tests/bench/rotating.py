"""The peers run one Grover rotation. Each returns its seconds, and if its probabilities agree."""

import ctypes
import ctypes.util
import math
import time
from collections.abc import Iterable

import tools

# "h", "x" or "phase"; the qubits, controls first; the angle.
Gate = tuple[str, list[int], float]
NAMED_ANGLES = {"z": 4, "s": 2, "sdg": -2, "t": 1, "tdg": -1}


def plain_gates(days: int, has_ccphase: bool) -> tuple[list[Gate], int]:
    """The exported circuit and its width. A peer that has a CCPhase gets it whole."""
    circuit = tools.load(f"--days {days}")
    gates: list[Gate] = []
    for operation, qubits in tools.gates(circuit, ("ccphase",) if has_ccphase else ()):
        name = operation.name
        if name in ("h", "x", "cx", "ccx"):
            gates.append((name[-1], qubits, 0.0))
        elif name.startswith("ccphase"):
            gates.append(("phase", qubits, 2 * float(operation.definition[0].params[0])))
        elif name in NAMED_ANGLES:
            gates.append(("phase", qubits, NAMED_ANGLES[name] * math.pi / 4))
        elif name != "measure":
            gates.append(("phase", qubits, float(operation.params[0])))
    return [gate for gate in gates if gate[0] != "phase" or gate[2] != 0], circuit.num_qubits


def agrees(days: int, chances: Iterable[tuple[int, float]], tolerance: float = 1e-6) -> bool:
    found = [0.0] * 16**days
    for state, chance in chances:
        found[state % len(found)] += chance
    ours = tools.probabilities("", days)
    return sum(abs(a - b) for a, b in zip(found, ours, strict=True)) < tolerance


def with_qblaze(days: int) -> tuple[float, bool]:
    import qblaze

    gates, width = plain_gates(days, has_ccphase=True)
    calls = [(kind, [(q, True) for q in qubits], angle) for kind, qubits, angle in gates]
    simulator = qblaze.Simulator(qubit_count=width)
    start = time.perf_counter()
    for kind, qubits, angle in calls:
        if kind == "h":
            simulator.h(qubits[0][0])
        elif kind == "x":
            simulator.mcx(qubits[:-1], qubits[-1][0])
        else:
            simulator.mcphase(qubits, angle)
    simulator.flush()
    seconds = time.perf_counter() - start
    return seconds, agrees(days, ((state, abs(value) ** 2) for state, value in simulator))


def with_qdk(days: int) -> tuple[float, bool]:
    import qdk
    from qdk import qsharp

    gates, width = plain_gates(days, has_ccphase=False)
    qsharp.eval("""
        operation Rotate(width : Int, gates : (String, Int[], Double)[]) : Unit {
            let q = QIR.Runtime.AllocateQubitArray(width);
            for (kind, on, angle) in gates {
                let controls = Std.Arrays.Subarray(Std.Arrays.Most(on), q);
                let target = q[Std.Arrays.Tail(on)];
                if kind == "h" { H(target); }
                elif kind == "x" { Controlled X(controls, target); }
                else { Controlled R1(controls, (angle, target)); }
            }
        }""")
    start = time.perf_counter()
    qdk.code.Rotate(width, gates)
    state = qsharp.dump_machine()
    seconds = time.perf_counter() - start
    # QDK puts qubit 0 in the highest bit.
    chances = ((int(f"{i:0{width}b}"[::-1], 2), abs(state[i]) ** 2) for i in state)
    return seconds, agrees(days, chances)


def with_aer(days: int) -> tuple[float, bool]:
    from qiskit_aer import AerSimulator

    circuit = tools.flatten(tools.load(f"--days {days}"), measure=False)
    circuit.save_probabilities(range(4 * days))
    simulator = AerSimulator(
        method="matrix_product_state", matrix_product_state_truncation_threshold=1e-12
    )
    start = time.perf_counter()
    result = simulator.run(circuit, shots=1).result()
    seconds = time.perf_counter() - start
    return seconds, agrees(days, enumerate(result.data()["probabilities"]))


class Register(ctypes.Structure):
    _fields_ = [
        ("width", ctypes.c_int),
        ("size", ctypes.c_int),
        ("hashw", ctypes.c_int),
        ("amplitude", ctypes.POINTER(ctypes.c_float)),
        ("state", ctypes.POINTER(ctypes.c_ulonglong)),
        ("hash", ctypes.c_void_p),
    ]


def with_libquantum(days: int) -> tuple[float, bool]:
    path = ctypes.util.find_library("quantum")
    if not path:
        raise ImportError("libquantum")
    # Debian's libquantum uses OpenMP without linking it.
    ctypes.CDLL("libgomp.so.1", mode=ctypes.RTLD_GLOBAL)
    library = ctypes.CDLL(path)
    library.quantum_new_qureg.restype = Register
    gates, width = plain_gates(days, has_ccphase=False)
    # Its Hadamard gate is wrong above qubit 31, so the qubits that get one come first.
    spread = {qubits[0] for kind, qubits, _ in gates if kind == "h"}
    order = sorted(range(width), key=lambda qubit: qubit not in spread)
    gates = [(kind, [order.index(q) for q in qubits], angle) for kind, qubits, angle in gates]
    # The width only sizes the hash table, so it is that of the qubits in superposition.
    superposed = min(28, len(spread))
    register = library.quantum_new_qureg(ctypes.c_ulonglong(0), superposed)
    functions = {
        "h": [library.quantum_hadamard],
        "x": [library.quantum_sigma_x, library.quantum_cnot, library.quantum_toffoli],
        "phase": [library.quantum_phase_kick, library.quantum_cond_phase_kick],
    }
    start = time.perf_counter()
    for kind, qubits, angle in gates:
        turn = [ctypes.c_float(angle)] if kind == "phase" else []
        functions[kind][len(qubits) - 1](*qubits, *turn, ctypes.byref(register))
    seconds = time.perf_counter() - start
    parts = register.amplitude
    chances = (
        (register.state[i], parts[2 * i] ** 2 + parts[2 * i + 1] ** 2) for i in range(register.size)
    )
    # It computes in single precision.
    return seconds, agrees(days, chances, 1e-2)
