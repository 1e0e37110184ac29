/* The line's rules as AND and XOR logic, shared by `toffoli` and `narrow`. */
#pragma once

#include "grover/oracle/grover.h"
#include "grover/oracle/option-logic.h"

/* The state between two shifts is a row of bits: each level and then, if the line has
 * rules that a single shift can break, one bit that says that none has been broken. */
typedef struct {
    int level_at[QISS_MAX_SHOPS + 1];
    gboolean has_valid_flag;
    int width;
} QissStateLayout;

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem);

/* X gates that write the state before the first shift, from qubit @first. */
void qiss_state_write_start(const QissStateLayout *layout, const QissModel *model, QissBlock *block,
                            gint64 first);

/* Runs a shift on the state that follows the codes in the block, and fills @next. Returns, for each
 * product, what the first stage left unmade for lack of room. */
QissWord *qiss_line_run_shift(QissOptionLogic *options, const QissProblem *problem,
                              const QissStateLayout *layout, QissBit *next);

/* By conservation, a volume is what the first stage made plus what the buffers lost. This adds the
 * buffers' share, from the last state at the block's start, and takes away the corridor's start. */
void qiss_line_add_stock_change(QissLogic *logic, QissSum *volume, const QissProblem *problem,
                                const QissStateLayout *layout, int product);

/* Whether @offset, a volume minus the corridor's start, stands for a volume in the corridor. */
QissBit qiss_line_in_corridor(QissLogic *logic, QissRange corridor, const QissWord *offset);

/* Records the conditions at these qubits, of which -1 means none, and returns the block that
 * negates the state if all are met. */
QissBlock *qiss_line_mark(QissProgram *program, gint64 shifts_ok, gint64 volume_ok, gint64 cost_ok);
