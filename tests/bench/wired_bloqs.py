"""The published circuit for Qualtran, from 3 days on.

One day and its blocks are wired gate by gate, with their angles. The days are stated as a call
graph, so that Qualtran too counts a repeated day only once.
"""

from collections import Counter
from collections.abc import Callable, Iterator

from attrs import frozen
from qualtran import Bloq, BloqBuilder, QBit, Register, Signature
from qualtran.bloqs.basic_gates import CNOT, CZPowGate, Hadamard, MeasureZ, TGate, XGate, ZPowGate
from qualtran.resource_counting import CostKey, get_bloq_callee_counts
from stated_bloqs import Minus, MultiControlled, Stated

Steps = Iterator[tuple[Bloq, list[int]]]
BODY = (0, 5, 8, 10)
PAINT = (0, 4, 7, 9)
LEAVES = {
    **dict.fromkeys((Hadamard, XGate, TGate, ZPowGate, Minus, MeasureZ), "one_qubit"),
    MultiControlled: "multi_controlled",
    CZPowGate: "cphase",
    CNOT: "cnot",
}


def half_turns(amount: int, place: int) -> float:
    return amount / 2**place % 2


def negated(amounts: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(-amount for amount in amounts)


class Wired(Bloq):
    """A bloq on one row of qubits, made of the steps that its subclass lists."""

    def steps(self) -> Steps:
        raise NotImplementedError

    @property
    def signature(self) -> Signature:
        return Signature([Register("q", QBit(), shape=(self.size,))])

    def build_composite_bloq(self, bb: BloqBuilder, **soquets: object) -> dict:
        q = soquets["q"].copy()
        for bloq, on in self.steps():
            registers = list(bloq.signature)
            if registers[0].shape:
                q[on] = bb.add(bloq, **{registers[0].name: q[on]})
            else:
                wires = {register.name: q[i] for register, i in zip(registers, on, strict=True)}
                q[on] = bb.add_t(bloq, **wires)
        return {"q": q}


@frozen
class CCPhase(Wired):
    exponent: float
    size: int = 3

    def steps(self) -> Steps:
        half = CZPowGate(exponent=self.exponent / 2)
        yield from ((half, [1, 2]), (CNOT(), [0, 1]), (half.adjoint(), [1, 2]))
        yield from ((CNOT(), [0, 1]), (half, [0, 2]))


@frozen
class CCNot(Wired):
    size: int = 3

    def steps(self) -> Steps:
        t, back = TGate(), TGate().adjoint()
        yield Hadamard(), [2]
        for control, gate in ((1, back), (0, t), (1, back), (0, t)):
            yield from ((CNOT(), [control, 2]), (gate, [2]))
        yield from ((t, [1]), (Hadamard(), [2]), (CNOT(), [0, 1]))
        yield from ((t, [0]), (back, [1]), (CNOT(), [0, 1]))


@frozen
class Add(Wired):
    size: int
    amount: int

    def steps(self) -> Steps:
        return ((ZPowGate(half_turns(self.amount, i)), [i]) for i in range(self.size))


@frozen
class AddShift(Wired):
    size: int
    amounts: tuple[int, ...]

    def steps(self) -> Steps:
        for option, flip in ((3, 0), (2, 1), (0, 0), (1, 1)):
            for i in range(self.size - 2):
                yield CCPhase(half_turns(self.amounts[option], i)), [0, 1, 2 + i]
            yield XGate(), [flip]


@frozen
class Fourier(Wired):
    size: int

    def steps(self) -> Steps:
        for i in reversed(range(self.size)):
            yield Hadamard(), [i]
            for j in reversed(range(i)):
                yield CZPowGate(exponent=half_turns(1 << j, i)), [j, i]


@frozen
class Floor(Wired):
    size: int

    def steps(self) -> Steps:
        top = self.size - 7
        for i in range(top):
            yield from ((CCNot(), [5, i, 6 + i]), (CNOT(), [6 + i, i]))
        yield CNOT(), [5, 6 + top]
        yield from ((CNOT(), [6 + top, i]) for i in range(top, 6))


@frozen
class Day(Wired):
    ancillas: int
    cost_bits: int
    restore: int

    @property
    def size(self) -> int:
        return 11 + self.ancillas + self.cost_bits

    def steps(self) -> Steps:
        level, spare = [*range(4, 10)], [*range(11, 11 + self.ancillas)]
        cost = [*range(11 + self.ancillas, self.size)]
        for code, units, price in (([0, 1], BODY, BODY), ([2, 3], negated(PAINT), PAINT)):
            yield AddShift(8, units), code + level
            yield AddShift(2 + self.cost_bits, price), code + cost
        yield from ((Fourier(6).adjoint(), level), (Floor(6 + self.ancillas), level + spare))
        yield from ((Fourier(6), level), (Add(6, -11), level), (Fourier(6).adjoint(), level))
        yield from ((CNOT(), [9, 10]), (Fourier(6), level), (Add(6, self.restore), level))


@frozen
class Oracle(Stated):
    days: int

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        cost = (19 * self.days - 1).bit_length()
        slack = (8 * self.days + 10) // 20
        return {
            Hadamard(): 6 + cost,
            Add(6, 5): 1,
            Day(5, cost, 11): 1,
            Day(6, cost, 11): self.days - 2,
            Day(6, cost, 5 + 8 * self.days - slack): 1,
            AddShift(8, negated(BODY)): self.days,
            Fourier(6).adjoint(): 2,
            Fourier(6): 1,
            Add(6, 2 * slack + 1): 1,
            Add(cost, -19 * self.days - 1): 1,
            Fourier(cost).adjoint(): 1,
            CNOT(): 3,
            XGate(): 1,
        }


@frozen
class Search(Stated):
    days: int

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        qubits = 4 * self.days
        # The inverse oracle has the same counts, which spares Qualtran a second pass.
        oracles = {Minus(): 1, Oracle(self.days): 2, MultiControlled(): 2}
        return oracles | {Hadamard(): 3 * qubits, XGate(): 2 * qubits, MeasureZ(): qubits}


@frozen
class Columns(CostKey[Counter]):
    def compute(self, bloq: Bloq, get_callee_cost: Callable[[Bloq], Counter]) -> Counter:
        if type(bloq) in LEAVES:
            return Counter({LEAVES[type(bloq)]: 1})
        total: Counter = Counter()
        for callee, calls in get_bloq_callee_counts(bloq):
            for column, count in get_callee_cost(callee).items():
                total[column] += calls * count
        return total

    def zero(self) -> Counter:
        return Counter()
