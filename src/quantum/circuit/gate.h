/* The gate set: one record for each gate. */
#pragma once

#include <qiss/circuit.h>

#define QISS_N_COLUMNS (QISS_COLUMN_CNOT + 1)

/* An exact binary fraction of a turn: 2^64 is a whole one. */
typedef guint64 QissAngle;

#define QISS_HALF_TURN ((QissAngle)1 << 63)
#define QISS_EIGHTH_TURN ((QissAngle)1 << 61)

/* Binary places of a turn that @angle takes. */
static inline int qiss_angle_bits(QissAngle angle)
{
    return angle == 0 ? 0 : 64 - __builtin_ctzl(angle);
}

typedef enum {
    QISS_GATE_H,
    QISS_GATE_X,
    QISS_GATE_PHASE,
    QISS_GATE_MINUS, /* |0> to |->, which the paper counts as one gate */
    QISS_GATE_UNMINUS,
    QISS_GATE_MEASURE,
    QISS_GATE_CNOT,
    QISS_GATE_CPHASE,
    QISS_GATE_CCPHASE,
    QISS_GATE_CCNOT,
    QISS_GATE_AND,   /* a CCNOT whose target must be zero before it */
    QISS_GATE_UNAND, /* a CCNOT whose target must be zero after it */
    QISS_GATE_MCX,
    QISS_GATE_MCZ,
    QISS_GATE_RX, /* these three come only from users' files */
    QISS_GATE_RY,
    QISS_GATE_CZ,
    QISS_N_GATES,
} QissGate;

/* What a gate does when all its controls are set. */
typedef enum {
    QISS_ACTION_FLIP,
    QISS_ACTION_PHASE,
    QISS_ACTION_HADAMARD,
    QISS_ACTION_BY_RULE,
    QISS_ACTION_MEASURE,
} QissAction;

/* Whether @gate turns one qubit by its angle, which then sets its price. */
static inline gboolean qiss_gate_is_rotation(QissGate gate)
{
    return gate == QISS_GATE_PHASE || gate == QISS_GATE_RX || gate == QISS_GATE_RY;
}

/* One gate of a rewrite rule. Its angle is @halves halves of the rewritten gate's, plus @eighths
 * eighths of a turn. @operands index the rewritten gate's qubits, controls first. */
typedef struct {
    QissGate gate;
    int operands[2];
    int halves, eighths;
} QissRuleStep;

static inline QissAngle qiss_rule_angle(const QissRuleStep *step, QissAngle angle)
{
    return (QissAngle)step->halves * (angle / 2) + (QissAngle)step->eighths * QISS_EIGHTH_TURN;
}

#define QISS_ANY_CONTROLS (-1)

typedef struct {
    const char *name;
    int controls;
    QissAction action;
    QissGate inverse; /* with the angle negated */
    QissColumn column;
    const QissRuleStep *rule;
    int rule_length;
} QissGateInfo;

extern const QissGateInfo qiss_gates[QISS_N_GATES];
