#include "quantum/circuit/gate.h"

static const QissRuleStep minus_rule[] = {{QISS_GATE_X, {0}, 0, 0}, {QISS_GATE_H, {0}, 0, 0}};
static const QissRuleStep unminus_rule[] = {{QISS_GATE_H, {0}, 0, 0}, {QISS_GATE_X, {0}, 0, 0}};

/* In the order of OpenQASM's cu1, so that other tools find the same depth. */
static const QissRuleStep cphase_rule[] = {
    {QISS_GATE_PHASE, {0}, 1, 0},   {QISS_GATE_CNOT, {0, 1}, 0, 0}, {QISS_GATE_PHASE, {1}, -1, 0},
    {QISS_GATE_CNOT, {0, 1}, 0, 0}, {QISS_GATE_PHASE, {1}, 1, 0},
};

static const QissRuleStep ccphase_rule[] = {
    {QISS_GATE_CPHASE, {1, 2}, 1, 0},  {QISS_GATE_CNOT, {0, 1}, 0, 0},
    {QISS_GATE_CPHASE, {1, 2}, -1, 0}, {QISS_GATE_CNOT, {0, 1}, 0, 0},
    {QISS_GATE_CPHASE, {0, 2}, 1, 0},
};

static const QissRuleStep toffoli_rule[] = {
    {QISS_GATE_H, {2}, 0, 0},       {QISS_GATE_CNOT, {1, 2}, 0, 0}, {QISS_GATE_PHASE, {2}, 0, -1},
    {QISS_GATE_CNOT, {0, 2}, 0, 0}, {QISS_GATE_PHASE, {2}, 0, 1},   {QISS_GATE_CNOT, {1, 2}, 0, 0},
    {QISS_GATE_PHASE, {2}, 0, -1},  {QISS_GATE_CNOT, {0, 2}, 0, 0}, {QISS_GATE_PHASE, {1}, 0, 1},
    {QISS_GATE_PHASE, {2}, 0, 1},   {QISS_GATE_H, {2}, 0, 0},       {QISS_GATE_CNOT, {0, 1}, 0, 0},
    {QISS_GATE_PHASE, {0}, 0, 1},   {QISS_GATE_PHASE, {1}, 0, -1},  {QISS_GATE_CNOT, {0, 1}, 0, 0},
};

static const QissRuleStep rx_rule[] = {
    {QISS_GATE_H, {0}, 0, 0}, {QISS_GATE_PHASE, {0}, 2, 0}, {QISS_GATE_H, {0}, 0, 0}};
static const QissRuleStep ry_rule[] = {
    {QISS_GATE_PHASE, {0}, 0, -2}, {QISS_GATE_RX, {0}, 2, 0}, {QISS_GATE_PHASE, {0}, 0, 2}};
static const QissRuleStep cz_rule[] = {
    {QISS_GATE_H, {1}, 0, 0}, {QISS_GATE_CNOT, {0, 1}, 0, 0}, {QISS_GATE_H, {1}, 0, 0}};

#define RULE(steps) steps, G_N_ELEMENTS(steps)
#define NO_RULE NULL, 0
#define GATE(id, name, controls, action, inverse, column, rule)                                    \
    [QISS_GATE_##id] = {                                                                           \
        name, controls, QISS_ACTION_##action, QISS_GATE_##inverse, QISS_COLUMN_##column, rule}

const QissGateInfo qiss_gates[QISS_N_GATES] = {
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
