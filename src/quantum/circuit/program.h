/* A whole Grover circuit: its registers, and the outermost blocks of its one DAG. */
#pragma once

#include "quantum/circuit/rewrite.h"

typedef enum {
    QISS_ROOT_PREPARE,  /* a search runs this, */
    QISS_ROOT_ROTATION, /* then this any number of times, */
    QISS_ROOT_MEASURE,  /* and then this */
    QISS_ROOT_TABLE,    /* a rotation in the accounting of the paper's Table 5 */
    QISS_ROOT_COMPUTE,  /* the first half of the oracle, which sets the condition qubits */
    QISS_N_ROOTS,
} QissRoot;

/* Registers lie end to end. Neighbours with one @id make one register in OpenQASM. */
typedef struct {
    const char *id, *name;
    QissSize size;
} QissRegister;

/* @count qubits, @stride apart, each of which is one if its constraint is met. */
typedef struct {
    const char *constraint;
    gint64 first, count, stride;
} QissCondition;

typedef struct {
    QissDag *dag;
    gboolean borrows_dag;
    QissBlock *roots[QISS_N_ROOTS];
    QissSize decision;      /* the first qubits, which hold the schedule */
    gint64 register_qubits; /* qubits in registers; any others are scratch */
    GArray *registers;
    GArray *conditions;
    gboolean labels_shops_by_number; /* its labels give a shop's number without its name */
    const char *warning;             /* why it can mark wrong schedules, or NULL */
    const char *file;                /* that it was read from, or NULL if it was built */
    double angle_error; /* in radians: by how much all its angles were rounded together */
    double walk_steps;  /* that a walk through such a file takes: its gates and its calls */
} QissProgram;

QissProgram *qiss_program_new(void);
void qiss_program_free(QissProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissProgram, qiss_program_free)

/* Returns the register's first qubit. The texts must live as long as the DAG. */
gint64 qiss_program_add_register(QissProgram *program, const char *id, const char *name,
                                 QissSize size);
void qiss_program_add_condition(QissProgram *program, QissCondition condition);

void qiss_program_rewrite(QissProgram *program, QissRules rules);

/* A rewritten copy in the same DAG, which must not outlive @program. */
QissProgram *qiss_program_derive(const QissProgram *program, QissRules rules);

gint64 qiss_program_width(const QissProgram *program);

/* The QissRegisters that are not empty, and one more for any scratch qubits. */
GArray *qiss_program_registers(const QissProgram *program);
