// The published circuit for QDK, from 3 days on, with the repeats that let it count fastest.
// As in the paper, the two multi-controlled gates are not lowered; they are left out.
import Std.Convert.IntAsDouble;
import Std.Math.*;
import Std.ResourceEstimation.RepeatEstimates;

function Turn(amount : Int, place : Int) : Double {
    let whole = 2 <<< place;
    PI() * IntAsDouble((amount % whole + whole) % whole) / IntAsDouble(1 <<< place)
}

operation CPhase(angle : Double, a : Qubit, b : Qubit) : Unit is Adj {
    Rz(angle / 2.0, a);
    CNOT(a, b);
    Rz(-angle / 2.0, b);
    CNOT(a, b);
    Rz(angle / 2.0, b);
}

operation Add(amount : Int, sum : Qubit[]) : Unit is Adj {
    for i in 0..Length(sum) - 1 {
        Rz(Turn(amount, i), sum[i]);
    }
}

operation AddShift(amounts : Int[], code : Qubit[], sum : Qubit[]) : Unit is Adj {
    for (option, flip) in [(3, 0), (2, 1), (0, 0), (1, 1)] {
        for i in 0..Length(sum) - 1 {
            let half = Turn(amounts[option], i) / 2.0;
            CPhase(half, code[1], sum[i]);
            CNOT(code[0], code[1]);
            CPhase(-half, code[1], sum[i]);
            CNOT(code[0], code[1]);
            CPhase(half, code[0], sum[i]);
        }
        X(code[flip]);
    }
}

operation Fourier(sum : Qubit[]) : Unit is Adj {
    for i in Length(sum) - 1..-1..0 {
        H(sum[i]);
        for j in i - 1..-1..0 {
            CPhase(Turn(1 <<< j, i), sum[j], sum[i]);
        }
    }
}

operation Day(codes : Qubit[], level : Qubit[], cost : Qubit[], spare : Qubit[], flag : Qubit, back : Int) : Unit is Adj {
    AddShift([0, 5, 8, 10], codes[0..1], level);
    AddShift([0, 5, 8, 10], codes[0..1], cost);
    AddShift([0, -4, -7, -9], codes[2..3], level);
    AddShift([0, 4, 7, 9], codes[2..3], cost);
    Adjoint Fourier(level);
    let top = Length(spare) - 1;
    for i in 0..top - 1 {
        CCNOT(level[5], level[i], spare[i]);
        CNOT(spare[i], level[i]);
    }
    CNOT(level[5], spare[top]);
    for i in top..5 {
        CNOT(spare[top], level[i]);
    }
    Fourier(level);
    Add(-11, level);
    Adjoint Fourier(level);
    CNOT(level[5], flag);
    Fourier(level);
    Add(back, level);
}

operation Search(days : Int) : Unit {
    use (codes, level, cost) = (Qubit[4 * days], Qubit[6], Qubit[BitSizeI(19 * days - 1)]);
    use (spare, flags) = (Qubit[6 * days - 1], Qubit[days + 3]);
    let slack = (8 * days + 10) / 20;
    // The inverse has the same counts, so it is stated as a second repeat.
    within { RepeatEstimates(2); } apply {
        Add(5, level);
        Day(codes[0..3], level, cost, spare[0..4], flags[0], 11);
        within { RepeatEstimates(days - 2); } apply {
            Day(codes[4..7], level, cost, spare[5..10], flags[1], 11);
        }
        Day(codes[8..11], level, cost, spare[11..16], flags[2], 5 + 8 * days - slack);
        within { RepeatEstimates(days); } apply {
            AddShift([0, -5, -8, -10], codes[0..1], level);
        }
        Adjoint Fourier(level);
        CNOT(level[5], flags[days]);
        Fourier(level);
        Add(2 * slack + 1, level);
        Adjoint Fourier(level);
        CNOT(level[5], flags[days + 1]);
        Add(-19 * days - 1, cost);
        Adjoint Fourier(cost);
        CNOT(cost[Length(cost) - 1], flags[days + 2]);
    }
}
