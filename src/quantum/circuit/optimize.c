#include "quantum/circuit/optimize.h"
#include "quantum/circuit/phase-folding.h"
#include "quantum/circuit/walk.h"

/* Folding takes memory for each qubit of a block and for each gate of a layer. So a block is not
 * folded if it is wider than this, or has a longer layer. Both are tuning choices, which change the
 * optimised counts but not what a circuit computes. */
#define MAX_FOLDED_WIDTH 4096
#define MAX_UNROLLED_LAYER 64

/* The levels of the DAG that show Grover's structure: the roots, and their direct callees. */
#define STRUCTURE_DEPTH 2

/* The result for one block, which equals @core with the phases of @boundary around it. */
typedef struct {
    QissBlock *core;       /* NULL until the block has been optimised. */
    QissBoundary boundary; /* Unless the block is folded, it holds only a global phase. */
    gboolean is_folded;
    /* The core is only gates that can be moved to any qubits. MCX and MCZ cannot, since their
     * controls must be adjacent. */
    gboolean can_inline;
    gboolean has_labels; /* Some call in it, at any depth, has a label. */
} Optimized;

typedef struct {
    Optimized *results;       /* They are indexed by the id of the original block. */
    GHashTable *phase_blocks; /* Maps an angle to a block that is just that phase gate. */
    gint64 max_folded_width;
} Optimizer;

static const Optimized *optimize_block(Optimizer *optimizer, QissBlock *block);

/* Returns an empty block with the name and the qubits of @block. */
static QissBlock *blank_like(const QissBlock *block)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->width = block->width;
    return copy;
}

/* Appends a phase gate, unless its @angle is zero.
 *
 * The component table counts only what is within labelled calls. So beside such calls a phase
 * @needs_label too, or the rows would not add up to the whole. */
static void add_phase(Optimizer *optimizer, QissBlock *block, gboolean needs_label, QissAngle angle,
                      gint64 qubit)
{
    if (angle == 0)
        return;
    if (!needs_label) {
        QISS_PHASE_GATE(block, PHASE, angle, qubit);
        return;
    }
    QissBlock *phase_block = g_hash_table_lookup(optimizer->phase_blocks, GSIZE_TO_POINTER(angle));
    if (!phase_block) {
        phase_block = qiss_block_new(block->dag, "turn", 1);
        QISS_PHASE_GATE(phase_block, PHASE, angle, 0);
        g_hash_table_insert(optimizer->phase_blocks, GSIZE_TO_POINTER(angle), phase_block);
    }
    /* Which qubits are zero here is not known, so none is declared free. */
    block->first_free = block->width;
    QISS_CALL(block, phase_block, {qubit, 1, 0})->label = "Merged phases";
}

/* The next functions turn a block into the list of QissFoldItems that phase folding takes. Where
 * they have @qubits, those are the caller's numbers for the qubits of a callee. */

static void list_gate(GArray *items, const QissFlatGate *gate, gint64 first_free)
{
    QissFoldItem item = {.op = {.repeat = qiss_fixed(1),
                                .first_free = first_free,
                                .angle = gate->angle,
                                .gate = gate->gate}};
    for (gint64 i = 0; i < gate->n_controls; i++)
        item.op.qubits[i] = gate->controls[i];
    item.op.qubits[gate->n_controls] = gate->target;
    g_array_append_val(items, item);
}

/* Lists the gate or layer @op as single gates. */
static void list_layer(GArray *items, const QissOp *op)
{
    for (gint64 repeat = 0; repeat < op->repeat.value; repeat++) {
        QissFoldItem item = {.op = *op};
        item.op.repeat = qiss_fixed(1);
        item.op.qubits[0] += repeat;
        g_array_append_val(items, item);
    }
}

/* Lists the phases @angles, from one end of the boundary of the block that @op calls. */
static void list_phases(GArray *items, const QissOp *op, const QissAngle *angles,
                        const gint64 *qubits)
{
    for (gint64 i = 0; i < op->call->callee->arguments; i++) {
        if (angles[i] == 0)
            continue;
        QissFlatGate gate = {.gate = QISS_GATE_PHASE,
                             .angle = op->call->inverted ? -angles[i] : angles[i],
                             .target = qubits[i]};
        list_gate(items, &gate, op->first_free);
    }
}

/* Lists the gates of @core in place of the call @op. */
static void list_inlined(GArray *items, const QissOp *op, const QissBlock *core,
                         const gint64 *qubits)
{
    gboolean inverted = op->call->inverted;
    gint64 past_scratch = op->first_free + core->width - core->arguments;
    for (guint i = 0; i < core->n_ops; i++) {
        const QissOp *inner = &core->ops[inverted ? core->n_ops - 1 - i : i];
        gint64 controls[2] = {0};
        QissFlatGate gate = qiss_bind_gate(inner, 0, inverted, qubits, controls);
        list_gate(items, &gate, past_scratch);
    }
}

/* Lists the call @op as the callee's core between its boundary phases, which change places if the
 * call is inverted. Returns the global phase of the call. */
static QissAngle list_call(GArray *items, const QissOp *op, const Optimized *callee,
                           const gint64 *caller_qubits)
{
    g_assert(callee->is_folded && op->repeat.value == 1);
    gboolean inverted = op->call->inverted;
    const QissBoundary *boundary = &callee->boundary;
    QissBlock *core = callee->core;
    g_autofree gint64 *qubits = g_new0(gint64, core->width + 1);
    qiss_bind_call(op, 0, caller_qubits, qubits);

    list_phases(items, op, inverted ? boundary->on_exit : boundary->on_entry, qubits);
    if (!op->call->label && callee->can_inline && core->n_ops <= QISS_MAX_INLINED_OPS) {
        list_inlined(items, op, core, qubits);
    } else {
        QissFoldItem item = {.op = *op,
                             .callee = core,
                             .qubits = g_memdup2(qubits, core->arguments * sizeof *qubits),
                             .preserves = boundary->preserves};
        g_array_append_val(items, item);
    }
    list_phases(items, op, inverted ? boundary->on_entry : boundary->on_exit, qubits);
    return inverted ? -boundary->global_phase : boundary->global_phase;
}

/* Appends to the core of @optimized the @items that the folding has left, and frees
 * their qubits. */
static void write_core(Optimizer *optimizer, GArray *items, Optimized *optimized)
{
    optimized->can_inline = TRUE;
    for (guint i = 0; i < items->len; i++) {
        QissFoldItem *item = &g_array_index(items, QissFoldItem, i);
        g_free(item->qubits);
        if (item->is_removed)
            continue;
        if (!item->callee && item->op.gate == QISS_GATE_PHASE)
            add_phase(optimizer, optimized->core, optimized->has_labels, item->op.angle,
                      item->op.qubits[0]);
        else
            qiss_block_copy_op(optimized->core, &item->op, item->callee);
        if (item->callee || optimized->has_labels ||
            qiss_gates[item->op.gate].controls == QISS_ANY_CONTROLS)
            optimized->can_inline = FALSE;
    }
}

/* Fills in the core and the boundary of a @block that is folded. */
static void fold_block(Optimizer *optimizer, const QissBlock *block, Optimized *optimized)
{
    g_autoptr(GArray) items =
        g_array_sized_new(FALSE, FALSE, sizeof(QissFoldItem), block->n_ops + 1);
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    optimized->boundary = qiss_boundary_new(block->arguments);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (!op->call) {
            list_layer(items, op);
        } else if (op->repeat.value > 0) {
            const Optimized *callee = optimize_block(optimizer, op->call->callee);
            optimized->boundary.global_phase += list_call(items, op, callee, qubits);
        }
    }
    qiss_fold_phases((QissFoldItem *)items->data, items->len, block->width, &optimized->boundary);
    write_core(optimizer, items, optimized);
}

/* Whether @boundary has a phase on some argument that is not @hoisted. */
static gboolean has_phases_left(const QissBoundary *boundary, const guint8 *hoisted)
{
    for (gint64 i = 0; i < boundary->arguments; i++)
        if (!hoisted[i] && (boundary->on_entry[i] != 0 || boundary->on_exit[i] != 0))
            return TRUE;
    return FALSE;
}

/* Returns a block that is the core of @optimized with its boundary phases around it, and that also
 * applies @global_phase. It leaves out the phases on the arguments that are @hoisted. */
static QissBlock *with_boundary_phases(Optimizer *optimizer, const Optimized *optimized,
                                       const guint8 *hoisted, QissAngle global_phase)
{
    const QissBoundary *boundary = &optimized->boundary;
    if (global_phase == 0 && !has_phases_left(boundary, hoisted))
        return optimized->core;

    gboolean needs_label = optimized->has_labels;
    QissBlock *block = blank_like(optimized->core);
    for (gint64 i = 0; i < boundary->arguments; i++)
        if (!hoisted[i])
            add_phase(optimizer, block, needs_label, boundary->on_entry[i], i);
    block->first_free = block->arguments;
    qiss_block_include(block, optimized->core);
    for (gint64 i = 0; i < boundary->arguments; i++)
        if (!hoisted[i])
            add_phase(optimizer, block, needs_label, boundary->on_exit[i], i);

    if (global_phase != 0) {
        /* The same phase on |1> and on |0> of any one qubit is a global phase. */
        add_phase(optimizer, block, needs_label, global_phase, 0);
        QISS_GATE(block, X, 0);
        add_phase(optimizer, block, needs_label, global_phase, 0);
        QISS_GATE(block, X, 0);
    }
    return block;
}

/* Copies the call @op, which may be repeated, into a @caller that is not folded.
 *
 * An argument with stride 0 is the same qubit in each repeat. If the callee also preserves its
 * value, a phase on it commutes with the whole loop. So the boundary phases of all repeats are
 * hoisted into one gate before the loop. */
static void copy_call(Optimizer *optimizer, Optimized *caller, const QissOp *op)
{
    const Optimized *callee = optimize_block(optimizer, op->call->callee);
    const QissBoundary *boundary = &callee->boundary;
    QissAngle times = (QissAngle)(op->call->inverted ? -op->repeat.value : op->repeat.value);
    g_autofree guint8 *hoisted = g_new0(guint8, boundary->arguments + 1);
    if (callee->is_folded) {
        gint64 argument = 0;
        for (int i = 0; i < op->call->n_slices; i++) {
            const QissSlice *slice = &op->call->slices[i];
            for (gint64 offset = 0; offset < slice->length; offset++, argument++) {
                if (slice->stride != 0 || !boundary->preserves[argument])
                    continue;
                hoisted[argument] = TRUE;
                QissAngle once = boundary->on_entry[argument] + boundary->on_exit[argument];
                add_phase(optimizer, caller->core, caller->has_labels, times * once,
                          slice->start + offset);
            }
        }
    }
    qiss_block_copy_op(caller->core, op, with_boundary_phases(optimizer, callee, hoisted, 0));
    caller->boundary.global_phase += times * boundary->global_phase;
}

/* Fills in the core of a @block that is not folded. Of its own gates, only zero phases go. */
static void copy_block(Optimizer *optimizer, const QissBlock *block, Optimized *optimized)
{
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call)
            copy_call(optimizer, optimized, op);
        else if (op->gate != QISS_GATE_PHASE || op->angle != 0)
            qiss_block_copy_op(optimized->core, op, NULL);
    }
}

/* Whether @op can be part of a folded block. @callee is NULL for a gate. What grows with the days
 * is never unrolled, even where it is short, so that the DAG still shows that growth. */
static gboolean can_fold(const QissOp *op, const Optimized *callee)
{
    if (op->repeat.per_day != 0)
        return FALSE;
    if (callee)
        return op->repeat.value <= 1 && callee->is_folded;
    return op->repeat.value <= MAX_UNROLLED_LAYER;
}

/* Returns the result for @block, which is made when it is first asked for. */
static const Optimized *optimize_block(Optimizer *optimizer, QissBlock *block)
{
    Optimized *optimized = &optimizer->results[block->id];
    if (optimized->core)
        return optimized;
    *optimized = (Optimized){.core = blank_like(block),
                             .is_folded = block->width <= optimizer->max_folded_width};
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        const Optimized *callee = op->call ? optimize_block(optimizer, op->call->callee) : NULL;
        if (!can_fold(op, callee))
            optimized->is_folded = FALSE;
        if (callee && (op->call->label || callee->has_labels))
            optimized->has_labels = TRUE;
    }
    if (optimized->is_folded)
        fold_block(optimizer, block, optimized);
    else
        copy_block(optimizer, block, optimized);
    return optimized;
}

/* Whether @caller has a call that uncomputes @callee. The callee's global phase then cancels. */
static gboolean is_uncomputed(const QissBlock *caller, const QissBlock *callee)
{
    for (guint i = 0; i < caller->n_ops; i++) {
        const QissCall *call = caller->ops[i].call;
        if (call && call->callee == callee && call->is_uncompute)
            return TRUE;
    }
    return FALSE;
}

/* Returns a replacement for @block. Its top @kept_levels levels of calls are copied operation by
 * operation, and the blocks below them are optimised. If @block is itself optimised, @drops_phase
 * lets it lose its global phase. */
static QissBlock *copy_structure(Optimizer *optimizer, QissBlock *block, int kept_levels,
                                 gboolean drops_phase)
{
    if (kept_levels == 0) {
        const Optimized *optimized = optimize_block(optimizer, block);
        g_autofree guint8 *none_hoisted = g_new0(guint8, optimized->boundary.arguments + 1);
        QissAngle global_phase = drops_phase ? 0 : optimized->boundary.global_phase;
        return with_boundary_phases(optimizer, optimized, none_hoisted, global_phase);
    }
    QissBlock *copy = blank_like(block);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        QissBlock *callee = NULL;
        if (op->call)
            callee = copy_structure(optimizer, op->call->callee, kept_levels - 1,
                                    is_uncomputed(block, op->call->callee));
        qiss_block_copy_op(copy, op, callee);
    }
    return copy;
}

static void optimize(QissBlock **roots, int n_roots, gboolean keeps_structure)
{
    guint count = qiss_dag_n_blocks(roots[0]->dag);
    g_autofree Optimized *results = g_new0(Optimized, count);
    g_autoptr(GHashTable) phase_blocks = g_hash_table_new(NULL, NULL);
    Optimizer optimizer = {.results = results,
                           .phase_blocks = phase_blocks,
                           .max_folded_width = keeps_structure ? MAX_FOLDED_WIDTH : G_MAXINT64};
    int kept_levels = keeps_structure ? STRUCTURE_DEPTH : 0;
    for (int i = 0; i < n_roots; i++)
        roots[i] = copy_structure(&optimizer, roots[i], kept_levels, !keeps_structure);
    for (guint i = 0; i < count; i++)
        qiss_boundary_clear(&results[i].boundary);
}

void qiss_optimize(QissBlock **roots, int n_roots)
{
    optimize(roots, n_roots, TRUE);
}

QissBlock *qiss_optimize_whole(QissBlock *block)
{
    optimize(&block, 1, FALSE);
    return block;
}
