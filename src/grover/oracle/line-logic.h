/* States the line's rules as AND and XOR logic, for `toffoli` and `narrow`: one shift, the test of
 * the volume, and the marking. option-logic.h introduces the bits, words and sums that it uses.
 *
 * A shift is a function from its decision qubits and the state before it to the state after it. It
 * changes none of its inputs, and writes each AND to a fresh qubit. The caller decides whether to
 * keep those qubits or to uncompute them. The state is:
 *
 *     | buffer 1: level of product 1, of product 2 | buffer 2: ... | valid flag |
 *
 * The steps are those that plant/model/schedule.c states classically:
 *
 *   1. For each buffer in order, set each level to max(0, level + supply - demand). With
 *      `draw = fill`, pass the quota that one product has no parts for to the others.
 *   2. With `overflow = idle`, for each buffer from the last to the first, make the stage before it
 *      leave unmade what does not fit.
 *   3. Clear the valid flag if a buffer is above its capacity, or a code stands for no option.
 *
 * Every sum is only as wide as its range needs, given that the schedule was valid so far. After a
 * violation the levels may wrap around, but the flag stays zero and the schedule is rejected.
 *
 * The cost is about one AND for each bit that is added, clamped or compared.
 *
 * No shift adds up the volume. No unit is lost, so the volume is what the first stage made, plus
 * the buffers' initial stock, minus their final stock. The first stage never lacks parts, so its
 * output follows from its options, less what it left unmade in step 2. */
#pragma once

#include "grover/oracle/grover.h"
#include "grover/oracle/option-logic.h"

/* Where the parts of the state lie, counted from its first qubit. */
typedef struct {
    /* Where each level starts, and where the last one ends. The level of product p in buffer b has
     * the index b * n_products + p. It is unsigned, and just wide enough for the capacity. */
    int level_at[QISS_MAX_SHOPS + 1];
    /* Whether a last qubit says that no shift has broken a rule. It is left out if none can. */
    gboolean has_valid_flag;
    /* The qubits of the whole state. */
    int width;
} QissStateLayout;

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem);

/* Adds to @block the X gates that write the state before the first shift, from qubit @first on. */
void qiss_state_write_start(const QissStateLayout *layout, const QissModel *model, QissBlock *block,
                            gint64 first);

/* Adds one shift to the logic of @options, whose block must start with the shift's decision qubits
 * and then the state. Fills @next with the layout->width bits of the state after the shift. Returns
 * a word for each product, with the units that the first stage left unmade for lack of room. These
 * have no bits on a line that never idles. The caller frees the array. */
QissWord *qiss_line_run_shift(QissOptionLogic *options, const QissProblem *problem,
                              const QissStateLayout *layout, QissBit *next);

/* Adds to @volume the initial stock of @product minus its final stock, and subtracts the lower end
 * of its corridor. With the first stage's output, that makes the offset for the next function. The
 * logic's block must start with the state after the last shift. */
void qiss_line_add_stock_change(QissLogic *logic, QissSum *volume, const QissProblem *problem,
                                const QissStateLayout *layout, int product);

/* Returns whether a volume lies in @corridor, given its @offset from the lower end. A negative
 * offset wraps around to a large one, so one unsigned comparison tests both ends. The offset must
 * have qiss_problem_volume_bits() bits, so that no other volume wraps into the corridor. */
QissBit qiss_line_in_corridor(QissLogic *logic, QissRange corridor, const QissWord *offset);

/* Records in @program what these three condition qubits stand for, and returns a block that negates
 * the state if all are one. @shifts_ok and @cost_ok may be QISS_NO_QUBIT. */
QissBlock *qiss_line_mark(QissProgram *program, gint64 shifts_ok, gint64 volume_ok, gint64 cost_ok);
