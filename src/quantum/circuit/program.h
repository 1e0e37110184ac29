/* A whole Grover search: one DAG, its outermost blocks (the roots), and names for its qubits.
 *
 * A search runs the preparation once, then the Grover rotation (an oracle and a diffuser) any
 * number of times, and then the measurement. That number is not part of the program. All roots
 * number the qubits alike: the named registers come first, and any scratch qubits follow.
 *
 * A circuit that is read from a user's file is a program too. Its gates are all in the root of
 * the Grover rotation. */
#pragma once

#include "quantum/circuit/rewrite.h"

typedef enum {
    QISS_ROOT_PREPARE, /* Puts the decision qubits in superposition, and any output qubit in |->. */
    QISS_ROOT_ROTATION, /* One Grover rotation. */
    QISS_ROOT_MEASURE,  /* Measures the decision qubits. */
    /* A Grover rotation as the paper's Table 5 counts it, with the preparation inside the oracle
     * and so again in its inverse. It is only counted, and never run. */
    QISS_ROOT_TABLE,
    QISS_ROOT_COMPUTE, /* The first half of the oracle, which sets the condition qubits. */
    QISS_N_ROOTS,
} QissRoot;

/* Adjacent qubits with a name. A program's registers lie end to end from qubit 0. */
typedef struct {
    const char *id;   /* Its identifier in OpenQASM, where neighbours with one id are joined. */
    const char *name; /* Its name in reports. */
    QissSize size;
} QissRegister;

/* The qubits in which the oracle records whether a constraint is met. After QISS_ROOT_COMPUTE, each
 * of them is one if its part of the constraint is met. */
typedef struct {
    const char *constraint; /* The constraint's name in reports. */
    gint64 first;           /* The first qubit. */
    gint64 count;           /* The number of qubits. */
    gint64 stride;          /* The distance from each to the next. */
} QissCondition;

typedef struct {
    QissDag *dag;
    gboolean borrows_dag; /* The DAG belongs to the program that this one was derived from. */
    QissBlock *roots[QISS_N_ROOTS];
    QissSize decision;      /* The number of decision qubits, which come first and are searched. */
    gint64 register_qubits; /* The number of qubits in registers. Any others are scratch. */
    GArray *registers;      /* The QissRegisters that are not empty, in order. */
    GArray *conditions;     /* The QissConditions. */
    gboolean labels_shops_by_number; /* Its labels give a shop's number without its name. */
    const char *warning;             /* Why the oracle can mark wrong schedules, or NULL. */

    /* The rest describes a circuit from a user's file. */
    const char *file;   /* The file's name, or NULL if the program was built. */
    double angle_error; /* By how much all its angles together were rounded, in radians. */
    double walk_steps;  /* The work of a walk through it, which counts its gates and its calls. */
} QissProgram;

/* Returns a program with an empty DAG, no registers, and no roots yet. */
QissProgram *qiss_program_new(void);
void qiss_program_free(QissProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissProgram, qiss_program_free)

/* Adds a register after the others, and returns its first qubit. An empty one is not recorded. The
 * texts must live as long as the DAG. */
gint64 qiss_program_add_register(QissProgram *program, const char *id, const char *name,
                                 QissSize size);
void qiss_program_add_condition(QissProgram *program, QissCondition condition);

/* Rewrites all roots by @rules, and optimises them if @rules has QISS_RULES_OPTIMIZE. */
void qiss_program_rewrite(QissProgram *program, QissRules rules);

/* Returns a copy that is rewritten by @rules. It shares the DAG, so it must not
 * outlive @program. */
QissProgram *qiss_program_derive(const QissProgram *program, QissRules rules);

/* Returns the number of qubits that a search takes, with scratch. */
gint64 qiss_program_width(const QissProgram *program);

/* Returns a new array of the QissRegisters, with one more at the end for any scratch qubits. */
GArray *qiss_program_registers(const QissProgram *program);
