#include "quantum/circuit/gate.h"

/* Each line of a rule is {gate, {operands}, halves, eighths}, in the order in which the gates run.
 * Operands number the rewritten gate's controls and then its target. */

static const QissRuleStep minus_rule[] = {
    {QISS_GATE_X, {0}, 0, 0},
    {QISS_GATE_H, {0}, 0, 0},
};

static const QissRuleStep unminus_rule[] = {
    {QISS_GATE_H, {0}, 0, 0},
    {QISS_GATE_X, {0}, 0, 0},
};

/* For bits a and b, ab = (a - (a XOR b) + b) / 2. So a phase on the product is three phases of half
 * the angle. They come in the order of OpenQASM's cu1, so that other tools find the same depth. */
static const QissRuleStep cphase_rule[] = {
    {QISS_GATE_PHASE, {0}, 1, 0},   /* + a */
    {QISS_GATE_CNOT, {0, 1}, 0, 0}, /* b becomes a XOR b */
    {QISS_GATE_PHASE, {1}, -1, 0},  /* - (a XOR b) */
    {QISS_GATE_CNOT, {0, 1}, 0, 0}, /* b is restored */
    {QISS_GATE_PHASE, {1}, 1, 0},   /* + b */
};

/* The same identity on the two controls a and b, with each phase also conditional on the target. */
static const QissRuleStep ccphase_rule[] = {
    {QISS_GATE_CPHASE, {1, 2}, 1, 0},  /* + b */
    {QISS_GATE_CNOT, {0, 1}, 0, 0},    /* b becomes a XOR b */
    {QISS_GATE_CPHASE, {1, 2}, -1, 0}, /* - (a XOR b) */
    {QISS_GATE_CNOT, {0, 1}, 0, 0},    /* b is restored */
    {QISS_GATE_CPHASE, {0, 2}, 1, 0},  /* + a */
};

/* The textbook Toffoli of 2 H, 6 CNOT, and 7 T gates or their inverses. */
static const QissRuleStep toffoli_rule[] = {
    {QISS_GATE_H, {2}, 0, 0},       {QISS_GATE_CNOT, {1, 2}, 0, 0}, {QISS_GATE_PHASE, {2}, 0, -1},
    {QISS_GATE_CNOT, {0, 2}, 0, 0}, {QISS_GATE_PHASE, {2}, 0, 1},   {QISS_GATE_CNOT, {1, 2}, 0, 0},
    {QISS_GATE_PHASE, {2}, 0, -1},  {QISS_GATE_CNOT, {0, 2}, 0, 0}, {QISS_GATE_PHASE, {1}, 0, 1},
    {QISS_GATE_PHASE, {2}, 0, 1},   {QISS_GATE_H, {2}, 0, 0},       {QISS_GATE_CNOT, {0, 1}, 0, 0},
    {QISS_GATE_PHASE, {0}, 0, 1},   {QISS_GATE_PHASE, {1}, 0, -1},  {QISS_GATE_CNOT, {0, 1}, 0, 0},
};

/* H exchanges the X axis with the Z axis, about which PHASE rotates. */
static const QissRuleStep rx_rule[] = {
    {QISS_GATE_H, {0}, 0, 0},
    {QISS_GATE_PHASE, {0}, 2, 0},
    {QISS_GATE_H, {0}, 0, 0},
};

/* A quarter turn about Z takes the Y axis to the X axis, and the opposite one takes it back. */
static const QissRuleStep ry_rule[] = {
    {QISS_GATE_PHASE, {0}, 0, -2},
    {QISS_GATE_RX, {0}, 2, 0},
    {QISS_GATE_PHASE, {0}, 0, 2},
};

static const QissRuleStep cz_rule[] = {
    {QISS_GATE_H, {1}, 0, 0},
    {QISS_GATE_CNOT, {0, 1}, 0, 0},
    {QISS_GATE_H, {1}, 0, 0},
};

#define RULE(steps) steps, G_N_ELEMENTS(steps)
#define NO_RULE NULL, 0
#define GATE(id, name, controls, action, inverse, column, rule)                                    \
    [QISS_GATE_##id] = {                                                                           \
        name, controls, QISS_ACTION_##action, QISS_GATE_##inverse, QISS_COLUMN_##column, rule}

const QissGateInfo qiss_gates[QISS_N_GATES] = {
    /* id, name, controls, action, inverse, column, rule */
    GATE(H, "h", 0, HADAMARD, H, ONE_QUBIT, NO_RULE),
    GATE(X, "x", 0, FLIP, X, ONE_QUBIT, NO_RULE),
    GATE(PHASE, "phase", 0, PHASE, PHASE, ONE_QUBIT, NO_RULE),
    GATE(MINUS, "minus", 0, BY_RULE, UNMINUS, ONE_QUBIT, RULE(minus_rule)),
    GATE(UNMINUS, "unminus", 0, BY_RULE, MINUS, ONE_QUBIT, RULE(unminus_rule)),
    GATE(MEASURE, "measure", 0, MEASURE, MEASURE, ONE_QUBIT, NO_RULE),
    GATE(CNOT, "cx", 1, FLIP, CNOT, CNOT, NO_RULE),
    GATE(CPHASE, "cphase", 1, PHASE, CPHASE, CPHASE, RULE(cphase_rule)),
    GATE(CCPHASE, "ccphase", 2, PHASE, CCPHASE, CCPHASE, RULE(ccphase_rule)),
    GATE(CCNOT, "ccx", 2, FLIP, CCNOT, TOFFOLI, RULE(toffoli_rule)),
    GATE(AND, "and", 2, FLIP, UNAND, TOFFOLI, RULE(toffoli_rule)),
    GATE(UNAND, "unand", 2, FLIP, AND, TOFFOLI, RULE(toffoli_rule)),
    GATE(MCX, "mcx", QISS_ANY_CONTROLS, FLIP, MCX, MULTI_CONTROLLED, NO_RULE),
    GATE(MCZ, "mcz", QISS_ANY_CONTROLS, PHASE, MCZ, MULTI_CONTROLLED, NO_RULE),
    GATE(RX, "rx", 0, BY_RULE, RX, ONE_QUBIT, RULE(rx_rule)),
    GATE(RY, "ry", 0, BY_RULE, RY, ONE_QUBIT, RULE(ry_rule)),
    GATE(CZ, "cz", 1, BY_RULE, CZ, CPHASE, RULE(cz_rule)),
};
