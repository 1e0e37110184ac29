"""Times qiss-solve on real plants, and HiGHS on the LP file of each."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import highspy
from targets import duration, measure

CASES = Path(__file__).parents[1] / "cases"
HIGHS_SECONDS = 60.0
MAX_SECONDS, MAX_MEGABYTES, MAX_GAP_PERCENT = 10, 500, 0.1

ROWS = [("huge-units.ini", 1), ("odd-rates.ini", 7), ("odd-rates.ini", 30), ("thirds.ini", 7)]
ROWS += [("car-plant.ini", 250), ("car-plant-3.ini", 250), ("figure1", 2), ("figure1", 280)]


def run_highs(options: str) -> tuple[float, float]:
    """The seconds to read and solve the file, without Python's start; and the cost, or infinity."""
    with tempfile.NamedTemporaryFile(suffix=".lp") as file:
        subprocess.run(f"qiss-export {options} -o {file.name}".split(), check=True)
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("time_limit", HIGHS_SECONDS)
        start = time.perf_counter()
        highs.readModel(file.name)
        highs.run()
        seconds = time.perf_counter() - start
    found = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return seconds, highs.getObjectiveValue() if found else float("inf")


def check(line: str, days: int) -> bool:
    options = f"--model {CASES / line if line.endswith('.ini') else line} --days {days}"
    command = f"qiss-solve {options} --no-count --format json".split()
    ours = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    alone, _ = measure(f"solve {options} --no-count", 3 if ours["optimal"] else 1)
    counted, megabytes = measure(f"solve {options}", 1)
    their_seconds, their_cost = run_highs(options)
    met = counted < MAX_SECONDS and megabytes < MAX_MEGABYTES
    met &= ours["gap_percent"] < MAX_GAP_PERCENT
    met &= alone < their_seconds and ours["cost"] <= their_cost * (1 + 1e-9)
    proof = "optimal" if ours["optimal"] else f"gap {ours['gap_percent']:.2g}%"
    theirs = f"{their_cost:,.12g}" if their_cost < float("inf") else "no schedule"
    print(
        f"| `{line}` | {days} | {ours['cost']:,.12g}, {proof} | {duration(alone)} "
        f"| {duration(counted)}, {megabytes:.0f} MB | {theirs} | {duration(their_seconds)} "
        f"| {'met' if met else 'MISSED'} |"
    )
    return met


def main() -> int:
    print("| Line | Days | Our cost | Time | With counts | HiGHS's cost | Time | |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    met = [check(*row) for row in ROWS]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
