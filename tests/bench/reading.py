"""Times reading and counting an OpenQASM file: qiss, Qiskit, and qiss at ten times the size."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tools
from qiskit import qasm2
from qiskit.circuit.equivalence_library import SessionEquivalenceLibrary
from qiskit.transpiler.passes import HighLevelSynthesis
from targets import duration, measure

# The options of the export, and how many times faster than Qiskit it must be read.
ROWS = [("flat", "--flat", 20), ("with definitions", "", 100)]
NOISE = 1.5
COLUMNS = {"cx": "cnot", "ccx": "toffoli", "cu1": "cphase"}


def run_qiskit(path: Path) -> tuple[float, dict[str, int]]:
    """Without Python's start. Definitions are opened down to the gates that we count."""
    unroll = HighLevelSynthesis(
        basis_gates=[*tools.BASIS], equivalence_library=SessionEquivalenceLibrary
    )
    start = time.perf_counter()
    circuit = qasm2.load(path)
    if set(counts := circuit.count_ops()) - tools.BASIS:
        counts = unroll(circuit).count_ops()
    return time.perf_counter() - start, counts


def check(name: str, options: str, least_ratio: int, folder: str) -> bool:
    files = [Path(folder, f"{days}.qasm") for days in (280, 2800)]
    for file in files:
        subprocess.run(f"qiss-export --days {file.stem} {options} -o {file}".split(), check=True)
    ours = measure(f"estimate --qasm {files[0]}", 11)
    larger = measure(f"estimate --qasm {files[1]}", 3)
    growth = files[1].stat().st_size / files[0].stat().st_size
    theirs, counts = run_qiskit(files[0])
    total = tools.run_json(f"estimate --qasm {files[0]}")["total"]
    met = all(counts[gate] == total[column] for gate, column in COLUMNS.items())
    met &= theirs > least_ratio * ours[0]
    met &= larger[0] < NOISE * growth * ours[0] and larger[1] < growth * ours[1]
    print(
        f"| {name} | {duration(ours[0])}, {ours[1]:.0f} MB | {duration(theirs)} "
        f"| {theirs / ours[0]:.0f} | {least_ratio} | {growth:.1f} | {larger[0] / ours[0]:.1f} "
        f"| {larger[1] / ours[1]:.1f} | {'met' if met else 'MISSED'} |"
    )
    return met


def main() -> int:
    print("| File | qiss | Qiskit | Times ours | Target | File x | Time x | Memory x | |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        met = [check(*row, folder) for row in ROWS]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
