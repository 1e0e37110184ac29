"""The published circuit's counts for Qualtran, stated as numbers.

This is no circuit: each bloq states only how often it calls which other, with no qubits and no
angles. It shows the least time that Qualtran can take.
"""

from attrs import frozen
from qualtran import Bloq, Signature
from qualtran.bloqs.basic_gates import CNOT, CZPowGate, Hadamard, MeasureZ, TGate, XGate, ZPowGate

Calls = dict[Bloq, int]
PHASE = ZPowGate(0.1)
CPHASE = CZPowGate(exponent=0.1)


class Stated(Bloq):
    @property
    def signature(self) -> Signature:
        return Signature([])


@frozen
class Minus(Stated):
    pass


@frozen
class MultiControlled(Stated):
    pass


@frozen
class CCPhase(Stated):
    def build_call_graph(self, ssa: object) -> Calls:
        return {CPHASE: 3, CNOT(): 2}


@frozen
class CCNot(Stated):
    def build_call_graph(self, ssa: object) -> Calls:
        return {Hadamard(): 2, TGate(): 7, CNOT(): 6}


@frozen
class Add(Stated):
    width: int

    def build_call_graph(self, ssa: object) -> Calls:
        return {PHASE: self.width}


@frozen
class AddShift(Stated):
    width: int

    def build_call_graph(self, ssa: object) -> Calls:
        return {XGate(): 4, CCPhase(): 4 * self.width}


@frozen
class Fourier(Stated):
    width: int

    def build_call_graph(self, ssa: object) -> Calls:
        return {Hadamard(): self.width, CPHASE: self.width * (self.width - 1) // 2}


@frozen
class Floor(Stated):
    bits: int

    def build_call_graph(self, ssa: object) -> Calls:
        return {CCNot(): self.bits - 1, CNOT(): 7}


@frozen
class Day(Stated):
    bits: int
    cost: int

    def build_call_graph(self, ssa: object) -> Calls:
        return {
            AddShift(6): 2,
            AddShift(self.cost): 2,
            Fourier(6): 4,
            Floor(self.bits): 1,
            Add(6): 2,
            CNOT(): 1,
        }


@frozen
class Oracle(Stated):
    days: int

    def build_call_graph(self, ssa: object) -> Calls:
        cost = (19 * self.days - 1).bit_length()
        return {
            Hadamard(): 6 + cost,
            Day(5, cost): 1,
            Day(6, cost): self.days - 1,
            AddShift(6): self.days,
            Add(6): 2,
            Add(cost): 1,
            Fourier(6): 3,
            Fourier(cost): 1,
            CNOT(): 3,
            XGate(): 1,
        }


@frozen
class Search(Stated):
    days: int

    def build_call_graph(self, ssa: object) -> Calls:
        qubits = 4 * self.days
        return {
            Minus(): 1,
            Oracle(self.days): 2,
            MultiControlled(): 2,
            Hadamard(): 3 * qubits,
            XGate(): 2 * qubits,
            MeasureZ(): qubits,
        }


COLUMNS: dict[Bloq, str] = {
    **dict.fromkeys((Hadamard(), XGate(), TGate(), PHASE, Minus(), MeasureZ()), "one_qubit"),
    MultiControlled(): "multi_controlled",
    CPHASE: "cphase",
    CNOT(): "cnot",
}
