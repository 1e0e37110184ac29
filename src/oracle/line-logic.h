/* The line's rules as AND and XOR logic, shared by `toffoli` and `narrow`. */
#pragma once

#include "arith/words.h"
#include "oracle/grover.h"

/* One shift's codes, which are the first qubits of the logic's block. */
typedef struct {
    QissLogic *logic;
    const QissModel *model;
    QissBit (*products)[QISS_MAX_OPTIONS]; /* for each shop, by the set of its code bits */
} QissCodes;

void qiss_codes_init(QissCodes *codes, QissLogic *logic, const QissModel *model);
void qiss_codes_clear(QissCodes *codes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissCodes, qiss_codes_clear)

/* The AND of those bits of a shop's code that @set names. */
QissBit qiss_codes_product(QissCodes *codes, int shop, int set);

/* @sign times the value that a shop's code selects, modulo 2^@width. */
QissWord qiss_codes_look_up(QissCodes *codes, int shop, const gint64 *values, int sign, int width);

/* Adds @sign times what @stage is able to make. */
void qiss_codes_add_stage(QissCodes *codes, QissSum *sum, int stage, int sign);

/* The state between two shifts is a row of bits: each buffer's level and then, if the line has
 * rules that a single shift can break, one bit that says that none has been broken. */
typedef struct {
    int level_at[QISS_MAX_SHOPS + 1];
    gboolean has_flag;
    int width;
} QissStateLayout;

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem);

/* X gates that write the state before the first shift, from qubit @first. */
void qiss_state_write_start(const QissStateLayout *layout, const QissModel *model, QissBlock *block,
                            gint64 first);

/* Runs a shift on the state that follows the codes in the block, and fills @next. Returns what the
 * first stage left unmade for lack of room. */
QissWord qiss_line_run_shift(QissCodes *codes, const QissProblem *problem,
                             const QissStateLayout *layout, QissBit *next);

/* By conservation, the volume is what the first stage made plus what the buffers lost. This adds
 * the buffers' share, from the last state at qubit @state, and takes away the corridor's start. */
void qiss_line_add_stock(QissLogic *logic, QissSum *volume, const QissProblem *problem,
                         const QissStateLayout *layout, gint64 state);

/* Whether @offset, the volume minus the corridor's start, stands for a volume in the corridor. */
QissBit qiss_line_in_corridor(QissLogic *logic, const QissProblem *problem, const QissWord *offset);

/* Records the conditions at these qubits, of which -1 means none, and returns the block that
 * negates the state if all are met. */
QissBlock *qiss_line_mark(QissProgram *program, gint64 shifts_ok, gint64 volume_ok, gint64 cost_ok);
