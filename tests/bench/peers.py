"""Sets qiss beside its peers on the same circuits, and checks that the answers agree.

Each peer runs in a process of its own, under a cap on time and memory. Its start-up and its
reading of the circuit are left out of its time.
"""

import importlib
import resource
import subprocess
import sys

from targets import duration

MAX_SECONDS = 120
MAX_BYTES = 12 << 30
DISAGREES = 3
MISSING = 4
# Those come first that are given a circuit and keep its repeats folded, as qiss does.
COUNTERS = {
    "qdk": "QDK",
    "qualtran": "Qualtran",
    "qiskit": "Qiskit, unrolled",
    "qualtran_stated": "Qualtran, stated counts",
}
SIMULATORS = {
    "qblaze": "qblaze",
    "qdk": "QDK sparse",
    "aer": "Qiskit Aer MPS",
    "libquantum": "libquantum",
}


def run_here(module: str, peer: str, days: str) -> int:
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    try:
        seconds, agrees = getattr(importlib.import_module(module), f"with_{peer}")(int(days))
    except ImportError:
        return MISSING
    print(seconds)
    return 0 if agrees else DISAGREES


def run_peer(module: str, peer: str, days: int) -> float | str:
    command = [sys.executable, __file__, module, peer, str(days)]
    try:
        result = subprocess.run(command, capture_output=True, text=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        return f"out of time ({MAX_SECONDS} s)"
    if result.returncode == 0:
        return float(result.stdout.split()[-1])
    if result.returncode == MISSING:
        return "not installed"
    if any(word in (result.stdout + result.stderr).lower() for word in ("memory", "alloc")):
        return f"out of memory ({MAX_BYTES >> 30} GiB)"
    print(result.stderr, file=sys.stderr)
    return "DISAGREES" if result.returncode == DISAGREES else "FAILED"


def compare(job: str, days: int, module: str, peers: dict[str, str], spent: set[str]) -> bool:
    """`spent` gathers the peers that ran out of time or memory, to spare them a larger size."""
    ours = float(subprocess.check_output(["tests/bench/library", job, str(days)]))
    print(f"| {job}, {days} days | qiss | {duration(ours)} | 1 |")
    sound = True
    for peer, name in peers.items():
        theirs = "not run: out at a smaller size" if peer in spent else run_peer(module, peer, days)
        if str(theirs).startswith("out of"):
            spent.add(peer)
        sound &= theirs not in ("DISAGREES", "FAILED")
        cells = (
            (theirs, "") if isinstance(theirs, str) else (duration(theirs), f"{theirs / ours:,.0f}")
        )
        print(f"| | {name} | {cells[0]} | {cells[1]} |")
    return sound


def main() -> int:
    print("\n| Job | Tool | Time | Times ours |\n|---|---|--:|--:|")
    sound = [compare("count", 280, "counting", COUNTERS, set())]
    spent: set[str] = set()
    sound += [compare("rotate", days, "rotating", SIMULATORS, spent) for days in (2, 3, 4)]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(run_here(*sys.argv[1:]) if sys.argv[1:] else main())
