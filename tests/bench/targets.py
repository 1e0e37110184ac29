"""Measures the installed tools against their targets, and at ten times the usual size."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

CASES = os.path.relpath(Path(__file__).parents[1] / "cases")

# The command, its runs, and its targets in seconds and in megabytes.
TARGETS: list[tuple[str, int, float, float | None]] = [
    ("estimate --days 280 --decompose", 201, 0.010, 10),
    ("estimate --days 280 --decompose --model figure1", 101, 0.020, None),
    ("estimate --days 280 --decompose --model two-models", 21, 0.050, None),
    ("estimate --days 280 --decompose --model figure1-two-models", 21, 0.050, None),
    ("estimate --days 280 --clifford-t", 21, 0.050, None),
    ("estimate --days 1000000 --circuit toffoli --clifford-t", 21, 0.050, None),
    ("estimate --days 1000000 --circuit narrow --clifford-t", 21, 0.050, None),
    ("estimate --days 1000000 --max-qubits 4001000", 21, 0.050, None),
    ("estimate --days 1000000 --max-qubits 4020000", 21, 0.050, None),
    ("estimate --days 1..365 --decompose", 21, 0.100, None),
    ("export --days 280 --format svg", 21, 0.050, None),
    ("export --days 1000000 --format svg", 21, 0.050, None),
    ("simulate --days 3 --decompose", 21, 0.1, None),
    ("simulate --days 5 --decompose", 3, 5, None),
    ("simulate --days 4 --gas", 3, 5, None),
    ("simulate --days 6 --gas", 1, 60, None),
    ("simulate --days 280 --encoding guided --gas", 1, 30, None),
    ("verify --days 6 --decompose", 1, 60, 2000),
    ("verify --days 280 --decompose --samples 1000", 3, 5, None),
    ("verify --days 280 --samples 100 --model two-models", 1, 60, None),
    ("verify --days 280 --samples 100 --model figure1-two-models", 1, 60, None),
    ("solve --days 365", 5, 0.5, None),
    ("solve --days 280 --spectrum", 3, 5, 200),
    (f"solve --days 7 --spectrum --model {CASES}/thirds.ini", 5, 10, 500),
    ("estimate --days 280 --search", 5, 1, None),
    (f"estimate --days 280 --search --model {CASES}/cents.ini", 3, 10, 500),
    ("estimate --days 280 --search --model three-shop", 3, 10, 500),
    ("estimate --days 1..30 --search", 3, 2, None),
]

PROVED = [
    "--circuit fourier",
    "--circuit toffoli",
    "--circuit narrow",
    "--max-qubits 3200",
    "--encoding guided",
]
PROOF_SECONDS = 10


def measure(command: str, runs: int) -> tuple[float, float]:
    words = ["tests/bench/measure", str(runs), *f"qiss-{command}".split()]
    seconds, megabytes = subprocess.check_output(words, text=True).split()
    return float(seconds), float(megabytes)


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} us"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def check(command: str, runs: int, most_seconds: float, most_megabytes: float | None) -> bool:
    seconds, megabytes = measure(command, runs)
    met = seconds < most_seconds and megabytes < (most_megabytes or float("inf"))
    target = duration(most_seconds) + (f", {most_megabytes} MB" if most_megabytes else "")
    verdict = "met" if met else "MISSED"
    print(f"| `qiss-{command}` | {duration(seconds)} | {megabytes:.1f} MB | {target} | {verdict} |")
    return met


def check_proofs() -> bool:
    """The tool's exit status says that each is proved, and measure fails on any other."""
    sizes = [(line, days) for line in ("paper", "three-shop") for days in (280, 365)]
    print(
        "\n| `qiss-verify --prove` with |", *(f"{line}, {days} days |" for line, days in sizes), "|"
    )
    print("|---|" + "--:|" * len(sizes) + "---|")
    met = []
    for options in PROVED:
        runs = [measure(f"verify --prove {options} --model {m} --days {d}", 1) for m, d in sizes]
        met.append(all(seconds < PROOF_SECONDS for seconds, _ in runs))
        cells = (f"{duration(seconds)}, {megabytes:.0f} MB |" for seconds, megabytes in runs)
        print(f"| `{options}` |", *cells, "met |" if met[-1] else "MISSED |")
    return all(met)


def chain_of_shops(count: int) -> str:
    text = "[line]\ntarget_per_day = 7\ntolerance = 5%\n"
    for stage in range(1, count + 1):
        text += f"[shop {stage}]\nstage = {stage}\nhours = 0, 5, 7, 9\n"
        if stage < count:
            text += f"[buffer {stage}]\nafter_stage = {stage}\ninitial = 5\ncapacity = 10\n"
    return text


def gates(options: str) -> int:
    row = subprocess.check_output(f"qiss-estimate {options} --format csv".split(), text=True)
    return sum(map(int, row.splitlines()[-1].split(",")[2:8]))


def compare_sizes(what: str, small: str, large: str) -> None:
    growth = gates(f"{large} --decompose") / gates(f"{small} --decompose")
    for command in ("estimate --decompose", "estimate --clifford-t", "export", "verify"):
        runs = 1 if command == "verify" else 11
        before, after = measure(f"{command} {small}", runs), measure(f"{command} {large}", runs)
        print(
            f"| {what} | `qiss-{command}` | {growth:.1f} | {after[0] / before[0]:.1f} "
            f"| {after[1] / before[1]:.1f} |"
        )


def main() -> int:
    print("| Command | Time | Memory | Target | |\n|---|--:|--:|--:|---|")
    met = [check(*target) for target in TARGETS]
    usual, _ = measure(TARGETS[0][0], 201)
    met.append(check("estimate --days 1000000 --decompose", 201, 2 * usual, 10))
    met.append(check_proofs())

    print("\n| Ten times the | Command | Gates x | Time x | Memory x |\n|---|---|--:|--:|--:|")
    compare_sizes("days (2,800)", "--days 280", "--days 2800")
    with tempfile.TemporaryDirectory() as folder:
        for count in (3, 30):
            Path(folder, str(count)).write_text(chain_of_shops(count))
        compare_sizes("shops (30)", *(f"--days 280 --model {folder}/{count}" for count in (3, 30)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
