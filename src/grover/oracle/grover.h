/* What all constructions share: the paper's Circuit 1 around an oracle. */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

/* The first three blocks take all the program's registers. */
typedef struct {
    QissBlock *setup;   /* gives the work registers their starting values */
    QissBlock *compute; /* sets the condition qubits */
    QissBlock *mark;
    gint64 marker;       /* the qubit that is held in |->, or -1 */
    QissBlock *all_ones; /* negates the state in which all decision qubits are one; NULL for MCZ */
} QissOracleParts;

/* @per_shift for each shift, and @more. */
static inline QissSize qiss_size_per_shift(const QissProblem *problem, gint64 per_shift,
                                           gint64 more)
{
    return (QissSize){problem->shifts * per_shift + more,
                      problem->model->shifts_per_day * per_shift};
}

/* A program that has the decision registers. */
QissProgram *qiss_grover_begin(const QissProblem *problem);

/* The diffuser's chain of ANDs, as far as any budget of qubits has room for it; or NULL. */
QissBlock *qiss_grover_and_chain(QissProgram *program, const QissProblem *problem);

/* Makes the program's roots. */
void qiss_grover_finish(QissProgram *program, const QissProblem *problem,
                        const QissOracleParts *parts);

/* @label, with the buffer's name if the line has several. */
const char *qiss_buffer_label(QissDag *dag, const QissModel *model, int buffer, const char *label);
