"""The peers count the decomposed published circuit. Each returns its seconds, and if it agrees."""

import statistics
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import tools


def timed(work: Callable[[], object], runs: int) -> float:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def ours(days: int, options: str) -> dict:
    return tools.run_json(f"estimate --circuit published --days {days} {options}")


def with_qiskit(days: int) -> tuple[float, bool]:
    from qiskit.circuit.equivalence_library import SessionEquivalenceLibrary
    from qiskit.transpiler.passes import HighLevelSynthesis

    circuit = tools.load(f"--circuit published --days {days} --decompose")
    basis = [*tools.BASIS]
    unroll = HighLevelSynthesis(basis_gates=basis, equivalence_library=SessionEquivalenceLibrary)
    # The first pass also builds the gates' definitions, which belongs to reading the circuit.
    found = unroll(circuit).count_ops()
    expected = ours(days, "--decompose")["executed"]
    agrees = (found["cu1"], found["cx"]) == (expected["cphase"], expected["cnot"])
    return timed(lambda: unroll(circuit).count_ops(), 3), agrees


def with_qualtran(days: int) -> tuple[float, bool]:
    import wired_bloqs
    from qualtran.resource_counting import get_cost_value

    def count() -> Counter:
        return get_cost_value(wired_bloqs.Search(days), wired_bloqs.Columns())

    return timed(count, 5), count() == +Counter(ours(days, "--decompose")["executed"])


def with_qualtran_stated(days: int) -> tuple[float, bool]:
    from qualtran.resource_counting import BloqCount, get_cost_value
    from stated_bloqs import COLUMNS, Search

    def count() -> Counter:
        columns: Counter = Counter()
        for leaf, number in get_cost_value(Search(days), BloqCount(COLUMNS, "columns")).items():
            columns[COLUMNS[leaf]] += number
        return columns

    return timed(count, 201), count() == +Counter(ours(days, "--decompose")["executed"])


def with_qdk(days: int) -> tuple[float, bool]:
    import qdk
    from qdk import qsharp

    qsharp.eval(Path(__file__).with_name("published.qs").read_text())
    found = qsharp.logical_counts(qdk.code.Search, days)
    expected = ours(days, "--clifford-t")
    agrees = (found["tCount"], found["rotationCount"], found["cczCount"]) == (
        expected["clifford_t"]["t"],
        expected["clifford_t"]["rotations"],
        expected["executed"]["toffoli"],
    )
    return timed(lambda: qsharp.logical_counts(qdk.code.Search, days), 11), agrees
