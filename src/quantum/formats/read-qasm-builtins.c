#include "quantum/formats/read-qasm-builtins.h"

/* Entries for the table below. FIXED is a gate whose angle is so many eighths of a turn, and
 * PARAMETRIZED one whose angle is its only parameter. @word is the name in OpenQASM, and @id that
 * of the QissGate. */
#define GATE(word, id, qubits, parameters, angle)                                                  \
    {                                                                                              \
        .name = (word), .kind = QISS_DEFINED_AS_PRIMITIVE, .n_parameters = (parameters),           \
        .n_qubits = (qubits), .gate = QISS_GATE_##id, .eighths = (angle), .walk_steps = 1          \
    }
#define FIXED(word, id, qubits, eighths) GATE(word, id, qubits, 0, eighths)
#define PARAMETRIZED(word, id, qubits) GATE(word, id, qubits, 1, 0)
#define EULER(word)                                                                                \
    {                                                                                              \
        .name = (word), .kind = QISS_DEFINED_AS_EULER, .n_parameters = 3, .n_qubits = 1,           \
        .walk_steps = 3                                                                            \
    }

const QissDefinition qiss_primitive_gates[] = {
    EULER("U"),
    EULER("u3"),
    EULER("u"),
    FIXED("h", H, 1, 0),
    FIXED("x", X, 1, 0),
    FIXED("y", RY, 1, 4),
    FIXED("z", PHASE, 1, 4),
    FIXED("id", PHASE, 1, 0),
    FIXED("s", PHASE, 1, 2),
    FIXED("sdg", PHASE, 1, -2),
    FIXED("t", PHASE, 1, 1),
    FIXED("tdg", PHASE, 1, -1),
    FIXED("sx", RX, 1, 2),
    FIXED("sxdg", RX, 1, -2),
    PARAMETRIZED("rx", RX, 1),
    PARAMETRIZED("ry", RY, 1),
    PARAMETRIZED("rz", PHASE, 1),
    PARAMETRIZED("u1", PHASE, 1),
    PARAMETRIZED("p", PHASE, 1),
    FIXED("CX", CNOT, 2, 0),
    FIXED("cx", CNOT, 2, 0),
    FIXED("cz", CZ, 2, 0),
    PARAMETRIZED("cu1", CPHASE, 2),
    PARAMETRIZED("cp", CPHASE, 2),
    FIXED("ccx", CCNOT, 3, 0),
    FIXED("c3x", MCX, 4, 0),
    FIXED("c4x", MCX, 5, 0),
    {0},
};

/* These are the textbook decompositions. Their gates are in Qiskit's order, so that the depth of a
 * circuit can be compared with Qiskit's. No statement may have more than MAX_INLINED_OPERANDS
 * operands (see read-qasm-expand.c). */
const char qiss_composite_gates[] =
    "gate u0(idle) q { id q; }"
    "gate u2(after, before) q { U(pi/2, after, before) q; }"
    "gate cy c, q { sdg q; cx c, q; s q; }"
    "gate ch c, q { s q; h q; t q; cx c, q; tdg q; h q; sdg q; }"
    "gate csx c, q { h q; cp(pi/2) c, q; h q; }"
    "gate crz(a) c, q { rz(a/2) q; cx c, q; rz(-a/2) q; cx c, q; }"
    "gate cry(a) c, q { ry(a/2) q; cx c, q; ry(-a/2) q; cx c, q; }"
    "gate crx(a) c, q { s q; cx c, q; ry(-a/2) q; cx c, q; ry(a/2) q; sdg q; }"
    "gate cu3(a, after, before) c, q { p((before + after)/2) c; p((before - after)/2) q;"
    "  cx c, q; U(-a/2, 0, -(after + before)/2) q; cx c, q; U(a/2, after, 0) q; }"
    "gate cu(a, after, before, whole) c, q { p(whole) c; cu3(a, after, before) c, q; }"
    "gate swap l, r { cx l, r; cx r, l; cx l, r; }"
    "gate cswap c, l, r { cx r, l; ccx c, l, r; cx r, l; }"
    "gate rzz(a) l, r { cx l, r; rz(a) r; cx l, r; }"
    "gate rxx(a) l, r { h l; h r; rzz(a) l, r; h r; h l; }"
    "gate rccx i, j, q { h q; t q; cx j, q; tdg q; cx i, q; t q; cx j, q; tdg q; h q; }"
    "gate rc3x i, j, k, q { h q; t q; cx k, q; tdg q; h q;"
    "  cx i, q; t q; cx j, q; tdg q; cx i, q; t q; cx j, q; tdg q;"
    "  h q; t q; cx k, q; tdg q; h q; }"
    "gate c3sqrtx i, j, k, q { h q; cp(pi/8) i, q; h q;"
    "  cx i, j; h q; cp(-pi/8) j, q; h q; cx i, j; h q; cp(pi/8) j, q; h q;"
    "  cx j, k; h q; cp(-pi/8) k, q; h q; cx i, k; h q; cp(pi/8) k, q; h q;"
    "  cx j, k; h q; cp(-pi/8) k, q; h q; cx i, k; h q; cp(pi/8) k, q; h q; }";
