/* The gate set, and one table that describes each gate.
 *
 * Every gate is an action on one target qubit, which takes place if all its control qubits are one.
 * The table gives each gate's number of controls, its action, its inverse, and any rule that
 * replaces it by simpler gates. Rewriting, counting and simulation all read that table.
 *
 * Here and throughout, "the paper" is the one that describes the QISS algorithm, whose circuits and
 * tables this library reproduces. */
#pragma once

#include <qiss/circuit.h>

#define QISS_N_COLUMNS (QISS_COLUMN_CNOT + 1)

/* An angle as an exact binary fraction of a turn, where 2^64 is a whole turn of 2 pi. Unsigned
 * arithmetic wraps around just as angles do, so sums and negatives are never rounded. */
typedef guint64 QissAngle;

#define QISS_HALF_TURN ((QissAngle)1 << 63)   /* The phase of a Z gate. */
#define QISS_EIGHTH_TURN ((QissAngle)1 << 61) /* The phase of a T gate. */

/* Returns the least k for which @angle is a multiple of 1 / 2^k turns. */
static inline int qiss_angle_bits(QissAngle angle)
{
    return angle == 0 ? 0 : 64 - __builtin_ctzl(angle);
}

typedef enum {
    QISS_GATE_H,
    QISS_GATE_X,
    QISS_GATE_PHASE,   /* diag(1, e^(i angle)) */
    QISS_GATE_MINUS,   /* X and then H. It takes |0> to |->, which the paper counts as one gate. */
    QISS_GATE_UNMINUS, /* The inverse of MINUS. */
    QISS_GATE_MEASURE,
    QISS_GATE_CNOT,
    QISS_GATE_CPHASE,  /* PHASE with one control. */
    QISS_GATE_CCPHASE, /* PHASE with two controls. */
    QISS_GATE_CCNOT,   /* The Toffoli gate. */
    /* The temporary AND (Gidney, arXiv:1709.06648): a CCNOT whose target must be zero before it. */
    QISS_GATE_AND,
    /* Its inverse: a CCNOT whose target must be zero after it. A fault-tolerant machine does this
     * by a measurement and Clifford gates, with no Toffoli. */
    QISS_GATE_UNAND,
    QISS_GATE_MCX, /* X with any number of controls. */
    QISS_GATE_MCZ, /* Z with any number of controls. */
    /* The last three come only from users' files. RX and RY are PHASE in another basis, and so
     * differ from the textbook gates by a global phase. */
    QISS_GATE_RX,
    QISS_GATE_RY,
    QISS_GATE_CZ,
    QISS_N_GATES,
} QissGate;

/* What a gate does to its target when all its controls are one. */
typedef enum {
    QISS_ACTION_FLIP,  /* It applies X. */
    QISS_ACTION_PHASE, /* It multiplies |1> by e^(i angle). */
    QISS_ACTION_HADAMARD,
    QISS_ACTION_BY_RULE, /* It is defined by the gates of its rewrite rule. */
    QISS_ACTION_MEASURE,
} QissAction;

/* Whether @gate rotates a single qubit by its angle. That angle decides whether it counts as a
 * Clifford gate, a T gate or an arbitrary rotation. */
static inline gboolean qiss_gate_is_rotation(QissGate gate)
{
    return gate == QISS_GATE_PHASE || gate == QISS_GATE_RX || gate == QISS_GATE_RY;
}

/* One gate of a rewrite rule. A rule is a list of these, which together equal the
 * rewritten gate. */
typedef struct {
    QissGate gate;
    /* Its qubits, as indices among those of the rewritten gate. In both, controls come first. */
    int operands[2];
    int halves;  /* Its angle is so many halves of the rewritten gate's angle, */
    int eighths; /* plus so many eighths of a turn. */
} QissRuleStep;

/* Returns the angle of @step in the rule of a gate that has @angle. */
static inline QissAngle qiss_rule_angle(const QissRuleStep *step, QissAngle angle)
{
    return (QissAngle)step->halves * (angle / 2) + (QissAngle)step->eighths * QISS_EIGHTH_TURN;
}

/* Stands for the number of controls of MCX and MCZ, which each use of them gives for itself. */
#define QISS_ANY_CONTROLS (-1)

typedef struct {
    const char *name;
    int controls; /* 0 to 2, or QISS_ANY_CONTROLS. */
    QissAction action;
    QissGate inverse;         /* The gate that undoes this one, when given the negated angle. */
    QissColumn column;        /* The column of the paper's gate tables that counts it. */
    const QissRuleStep *rule; /* NULL for basic gates, and for MCX and MCZ (toffoli-ladder.h). */
    int rule_length;
} QissGateInfo;

/* The gate table, indexed by QissGate. */
extern const QissGateInfo qiss_gates[QISS_N_GATES];
