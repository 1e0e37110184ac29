#include "quantum/circuit/optimize.h"
#include "quantum/circuit/phase-folding.h"
#include "quantum/circuit/walk.h"

#define MAX_FOLDED_WIDTH 4096
#define MAX_UNROLLED_LAYER 64

/* The roots and their callees, which show Grover's form. */
#define STRUCTURE_DEPTH 2

typedef struct {
    QissBlock *core;                /* NULL until it is made */
    QissBoundary boundary;          /* without arguments, unless it is folded */
    gboolean is_folded, can_inline; /* the latter has only gates that can move to other qubits */
    gboolean has_labels;            /* some call in it has a label */
} Optimized;

typedef struct {
    Optimized *results;       /* by the id of the original */
    GHashTable *phase_blocks; /* from an angle to a block that is that one gate */
    gint64 max_folded_width;  /* block that is folded */
} Optimizer;

static QissBlock *blank_like(const QissBlock *block)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->width = block->width;
    return copy;
}

/* Beside calls that have rows in the component table, a phase needs a row too. */
static void add_phase(Optimizer *optimizer, QissBlock *block, gboolean needs_label, QissAngle angle,
                      gint64 qubit)
{
    if (angle != 0 && !needs_label)
        QISS_PHASE_GATE(block, PHASE, angle, qubit);
    if (angle == 0 || !needs_label)
        return;
    QissBlock *phase_block = g_hash_table_lookup(optimizer->phase_blocks, GSIZE_TO_POINTER(angle));
    if (!phase_block) {
        phase_block = qiss_block_new(block->dag, "turn", 1);
        QISS_PHASE_GATE(phase_block, PHASE, angle, 0);
        g_hash_table_insert(optimizer->phase_blocks, GSIZE_TO_POINTER(angle), phase_block);
    }
    block->first_free = block->width;
    QISS_CALL(block, phase_block, {qubit, 1, 0})->label = "Merged phases";
}

static const Optimized *optimize_block(Optimizer *optimizer, QissBlock *block);

static void list_gate(GArray *items, const QissOp *op, const QissFlatGate *gate)
{
    QissFoldItem item = {.op = {.repeat = qiss_fixed(1),
                                .first_free = op->first_free,
                                .angle = gate->angle,
                                .gate = gate->gate}};
    for (gint64 i = 0; i < gate->n_controls; i++)
        item.op.qubits[i] = gate->controls[i];
    item.op.qubits[gate->n_controls] = gate->target;
    g_array_append_val(items, item);
}

static void list_phases(GArray *items, const QissOp *op, const QissAngle *angles,
                        const gint64 *qubits)
{
    for (gint64 i = 0; i < op->call->callee->arguments; i++)
        if (angles[i] != 0)
            list_gate(items, op,
                      &(QissFlatGate){QISS_GATE_PHASE, op->call->inverted ? -angles[i] : angles[i],
                                      NULL, 0, qubits[i]});
}

/* Returns the call's global phase. */
static QissAngle list_call(GArray *items, const QissOp *op, const Optimized *callee,
                           const gint64 *own_qubits)
{
    gboolean inverted = op->call->inverted;
    const QissBlock *core = callee->core;
    g_autofree gint64 *qubits = g_new0(gint64, core->width + 1);
    qiss_bind_call(op, 0, own_qubits, qubits);
    list_phases(items, op, inverted ? callee->boundary.on_exit : callee->boundary.on_entry, qubits);
    gboolean inlines =
        !op->call->label && callee->can_inline && core->n_ops <= QISS_MAX_INLINED_OPS;
    for (guint i = 0; inlines && i < core->n_ops; i++) {
        gint64 controls[2] = {0};
        QissFlatGate gate = qiss_bind_gate(&core->ops[inverted ? core->n_ops - 1 - i : i], 0,
                                           inverted, qubits, controls);
        list_gate(items, &(QissOp){.first_free = op->first_free + core->width - core->arguments},
                  &gate);
    }
    if (!inlines)
        g_array_append_vals(items,
                            &(QissFoldItem){*op, callee->core,
                                            g_memdup2(qubits, core->arguments * sizeof *qubits),
                                            callee->boundary.preserves, FALSE},
                            1);
    list_phases(items, op, inverted ? callee->boundary.on_entry : callee->boundary.on_exit, qubits);
    return inverted ? -callee->boundary.global_phase : callee->boundary.global_phase;
}

static void fold_block(Optimizer *optimizer, const QissBlock *block, Optimized *optimized)
{
    g_autoptr(GArray) items =
        g_array_sized_new(FALSE, FALSE, sizeof(QissFoldItem), block->n_ops + 1);
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    optimized->boundary = qiss_boundary_new(block->arguments);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        for (gint64 repeat = 0; repeat < op->repeat.value; repeat++) {
            QissFoldItem gate = {.op = *op};
            gate.op.repeat = qiss_fixed(1);
            gate.op.qubits[0] += repeat;
            if (op->call)
                optimized->boundary.global_phase +=
                    list_call(items, op, optimize_block(optimizer, op->call->callee), qubits);
            else
                g_array_append_val(items, gate);
        }
    }
    qiss_fold_phases((QissFoldItem *)items->data, items->len, block->width, &optimized->boundary);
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
        optimized->can_inline &= !item->callee && !optimized->has_labels &&
                                 qiss_gates[item->op.gate].controls != QISS_ANY_CONTROLS;
    }
}

/* The core of @optimized with its phases around it. Those that are @hoisted are left out. */
static QissBlock *with_boundary_phases(Optimizer *optimizer, const Optimized *optimized,
                                       const guint8 *hoisted, QissAngle global)
{
    const QissBoundary *boundary = &optimized->boundary;
    gboolean needed = global != 0;
    for (gint64 i = 0; i < boundary->arguments; i++)
        needed |= !hoisted[i] && (boundary->on_entry[i] != 0 || boundary->on_exit[i] != 0);
    if (!needed)
        return optimized->core;
    QissBlock *block = blank_like(optimized->core);
    for (gint64 i = 0; i < boundary->arguments; i++)
        add_phase(optimizer, block, optimized->has_labels, hoisted[i] ? 0 : boundary->on_entry[i],
                  i);
    block->first_free = block->arguments;
    qiss_block_include(block, optimized->core);
    for (gint64 i = 0; i < boundary->arguments; i++)
        add_phase(optimizer, block, optimized->has_labels, hoisted[i] ? 0 : boundary->on_exit[i],
                  i);
    for (int side = 0; global != 0 && side < 2; side++) {
        add_phase(optimizer, block, optimized->has_labels, global, 0);
        QISS_GATE(block, X, 0);
    }
    return block;
}

static void copy_call(Optimizer *optimizer, Optimized *caller, const QissOp *op)
{
    const Optimized *callee = optimize_block(optimizer, op->call->callee);
    const QissBoundary *boundary = &callee->boundary;
    QissAngle times = (QissAngle)(op->call->inverted ? -op->repeat.value : op->repeat.value);
    g_autofree guint8 *hoisted = g_new0(guint8, boundary->arguments + 1);
    gint64 argument = 0;
    for (int i = 0; callee->is_folded && i < op->call->n_slices; i++) {
        const QissSlice *slice = &op->call->slices[i];
        for (gint64 qubit = slice->start; qubit < slice->start + slice->length; qubit++, argument++)
            if ((hoisted[argument] = slice->stride == 0 && boundary->preserves[argument]))
                add_phase(optimizer, caller->core, caller->has_labels,
                          times * (boundary->on_entry[argument] + boundary->on_exit[argument]),
                          qubit);
    }
    qiss_block_copy_op(caller->core, op, with_boundary_phases(optimizer, callee, hoisted, 0));
    caller->boundary.global_phase += times * boundary->global_phase;
}

static const Optimized *optimize_block(Optimizer *optimizer, QissBlock *block)
{
    Optimized *optimized = &optimizer->results[block->id];
    if (optimized->core)
        return optimized;
    *optimized =
        (Optimized){blank_like(block), .is_folded = block->width <= optimizer->max_folded_width};
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        const Optimized *callee = op->call ? optimize_block(optimizer, op->call->callee) : NULL;
        optimized->is_folded &= op->repeat.per_day == 0 &&
                                op->repeat.value <= (callee ? 1 : MAX_UNROLLED_LAYER) &&
                                (!callee || callee->is_folded);
        optimized->has_labels |= callee && (op->call->label || callee->has_labels);
    }
    if (optimized->is_folded)
        fold_block(optimizer, block, optimized);
    for (guint i = 0; !optimized->is_folded && i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call)
            copy_call(optimizer, optimized, op);
        else if (op->gate != QISS_GATE_PHASE || op->angle != 0)
            qiss_block_copy_op(optimized->core, op, NULL);
    }
    return optimized;
}

static gboolean is_uncomputed(const QissBlock *caller, const QissBlock *callee)
{
    for (guint i = 0; i < caller->n_ops; i++)
        if (caller->ops[i].call && caller->ops[i].call->callee == callee &&
            caller->ops[i].call->is_uncompute)
            return TRUE;
    return FALSE;
}

static QissBlock *copy_structure(Optimizer *optimizer, QissBlock *block, int depth,
                                 gboolean drops_phase)
{
    if (depth == STRUCTURE_DEPTH) {
        const Optimized *optimized = optimize_block(optimizer, block);
        g_autofree guint8 *none = g_new0(guint8, optimized->boundary.arguments + 1);
        return with_boundary_phases(optimizer, optimized, none,
                                    drops_phase ? 0 : optimized->boundary.global_phase);
    }
    QissBlock *copy = blank_like(block);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        qiss_block_copy_op(copy, &block->ops[i],
                           call ? copy_structure(optimizer, call->callee, depth + 1,
                                                 is_uncomputed(block, call->callee))
                                : NULL);
    }
    return copy;
}

static void optimize(QissBlock **roots, int n_roots, gboolean keeps_structure)
{
    guint count = qiss_dag_n_blocks(roots[0]->dag);
    g_autofree Optimized *results = g_new0(Optimized, count);
    g_autoptr(GHashTable) phase_blocks = g_hash_table_new(NULL, NULL);
    Optimizer optimizer = {results, phase_blocks, keeps_structure ? MAX_FOLDED_WIDTH : G_MAXINT64};
    for (int i = 0; i < n_roots; i++)
        roots[i] = copy_structure(&optimizer, roots[i], keeps_structure ? 0 : STRUCTURE_DEPTH,
                                  !keeps_structure);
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
