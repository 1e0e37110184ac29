/* Puts an oracle into a Grover circuit, as the paper's Circuit 1 does. All constructions use this.
 *
 *              |<------------------- one Grover rotation ------------------->|
 *     prepare   setup  compute  mark  compute^-1  setup^-1   H X MCZ X H       measure
 *              |<---------------- oracle --------------->|  |<- diffuser ->|
 *
 * A builder calls qiss_grover_begin(), adds its work registers, builds the three blocks setup,
 * compute and mark, and hands them to qiss_grover_finish(). That makes all the rest. The inverses
 * return the work qubits to zero, so a builder need not clean up what it computes.
 *
 * The decision qubits come first in every circuit. They lie shift by shift, and within a shift code
 * by code. A code belongs to one shop, or with an encoding to one lookup table:
 *
 *     | shift 1: code 1, code 2 | shift 2: code 1, code 2 | ... | work registers | scratch | */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

/* The value of a qubit's number where the circuit has no such qubit. */
#define QISS_NO_QUBIT (-1)

/* What a construction supplies. The first three blocks take all the program's registers. */
typedef struct {
    /* Gives the work registers their starting values. */
    QissBlock *setup;
    /* Sets each condition qubit to one if the schedule meets that condition. */
    QissBlock *compute;
    /* Negates the state if all condition qubits are one. */
    QissBlock *mark;
    /* If @mark works by phase kickback, this is the qubit that it flips, which the preparation
     * puts into |->. Otherwise it is QISS_NO_QUBIT. */
    gint64 marker;
    /* Negates the state in which all decision qubits are one, for the diffuser. If this is NULL,
     * the diffuser uses one multi-controlled Z. */
    QissBlock *all_ones;
} QissOracleParts;

/* Returns the size @per_shift * shifts + @more, with its growth for each further day. */
static inline QissSize qiss_size_per_shift(const QissProblem *problem, gint64 per_shift,
                                           gint64 more)
{
    return (QissSize){.value = problem->shifts * per_shift + more,
                      .per_day = problem->model->shifts_per_day * per_shift};
}

/* Returns a new program that has only the decision registers. */
QissProgram *qiss_grover_begin(const QissProblem *problem);

/* Returns a block for QissOracleParts.all_ones that chains temporary ANDs over the decision qubits.
 * A link takes one Toffoli and one scratch qubit, where a multi-controlled Z takes about two
 * Toffolis for each control. Under a budget of qubits the chain is only as long as there is room
 * for. Returns NULL if there are too few decision qubits for a chain, or too little room. */
QissBlock *qiss_grover_and_chain(QissProgram *program, const QissProblem *problem);

/* Builds all the roots of @program from @parts. No register may be added afterwards. */
void qiss_grover_finish(QissProgram *program, const QissProblem *problem,
                        const QissOracleParts *parts);

/* Returns @label, followed by the name of @buffer if the line has several. */
const char *qiss_buffer_label(QissDag *dag, const QissModel *model, int buffer, const char *label);
