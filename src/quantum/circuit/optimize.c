#include "quantum/circuit/optimize.h"
#include "quantum/circuit/phase-folding.h"
#include "quantum/circuit/walk.h"

#define MOST_FOLDED_WIDTH 4096
#define MOST_UNROLLED_LAYER 64

/* The roots and their callees, which show Grover's form. */
#define FRAME_DEPTH 2

typedef struct {
    QissBlock *core;              /* NULL until it is made */
    QissBoundary rim;             /* without arguments, unless it is folded */
    gboolean is_folded, is_plain; /* the latter has only gates that can move to other qubits */
    gboolean has_rows;            /* some call in it has a label */
} Part;

typedef struct {
    Part *parts;         /* by the id of the original */
    GHashTable *turners; /* from an angle to a block that is that one gate */
    gint64 widest;       /* block that is folded */
} Optimizer;

static QissBlock *blank_like(const QissBlock *block)
{
    QissBlock *copy = qiss_block_new(block->dag, block->name, block->arguments);
    copy->width = block->width;
    return copy;
}

/* Beside calls that have rows in the component table, a phase needs a row too. */
static void add_phase(Optimizer *optimizer, QissBlock *block, gboolean needs_row, QissAngle angle,
                      gint64 qubit)
{
    if (angle != 0 && !needs_row)
        QISS_PHASE_GATE(block, PHASE, angle, qubit);
    if (angle == 0 || !needs_row)
        return;
    QissBlock *turner = g_hash_table_lookup(optimizer->turners, GSIZE_TO_POINTER(angle));
    if (!turner) {
        turner = qiss_block_new(block->dag, "turn", 1);
        QISS_PHASE_GATE(turner, PHASE, angle, 0);
        g_hash_table_insert(optimizer->turners, GSIZE_TO_POINTER(angle), turner);
    }
    block->first_free = block->width;
    QISS_CALL(block, turner, {qubit, 1, 0})->label = "Merged phases";
}

static const Part *part_of(Optimizer *optimizer, QissBlock *block);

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
static QissAngle list_call(GArray *items, const QissOp *op, const Part *callee,
                           const gint64 *own_qubits)
{
    gboolean inverted = op->call->inverted;
    const QissBlock *core = callee->core;
    g_autofree gint64 *qubits = g_new0(gint64, core->width + 1);
    qiss_bind_call(op, 0, own_qubits, qubits);
    list_phases(items, op, inverted ? callee->rim.on_exit : callee->rim.on_entry, qubits);
    gboolean inlines = !op->call->label && callee->is_plain && core->n_ops <= QISS_MAX_INLINED_OPS;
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
                                            callee->rim.preserves, FALSE},
                            1);
    list_phases(items, op, inverted ? callee->rim.on_entry : callee->rim.on_exit, qubits);
    return inverted ? -callee->rim.global_phase : callee->rim.global_phase;
}

static void fold_block(Optimizer *optimizer, const QissBlock *block, Part *part)
{
    g_autoptr(GArray) items =
        g_array_sized_new(FALSE, FALSE, sizeof(QissFoldItem), block->n_ops + 1);
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    part->rim = qiss_boundary_new(block->arguments);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        for (gint64 turn = 0; turn < op->repeat.value; turn++) {
            QissFoldItem gate = {.op = *op};
            gate.op.repeat = qiss_fixed(1);
            gate.op.qubits[0] += turn;
            if (op->call)
                part->rim.global_phase +=
                    list_call(items, op, part_of(optimizer, op->call->callee), qubits);
            else
                g_array_append_val(items, gate);
        }
    }
    qiss_fold_phases((QissFoldItem *)items->data, items->len, block->width, &part->rim);
    part->is_plain = TRUE;
    for (guint i = 0; i < items->len; i++) {
        QissFoldItem *item = &g_array_index(items, QissFoldItem, i);
        g_free(item->qubits);
        if (item->is_removed)
            continue;
        if (!item->callee && item->op.gate == QISS_GATE_PHASE)
            add_phase(optimizer, part->core, part->has_rows, item->op.angle, item->op.qubits[0]);
        else
            qiss_block_copy_op(part->core, &item->op, item->callee);
        part->is_plain &= !item->callee && !part->has_rows &&
                          qiss_gates[item->op.gate].controls != QISS_ANY_CONTROLS;
    }
}

/* The core of @part with its phases around it. Those that are @hoisted are left out. */
static QissBlock *wrap(Optimizer *optimizer, const Part *part, const guint8 *hoisted,
                       QissAngle global)
{
    const QissBoundary *rim = &part->rim;
    gboolean needed = global != 0;
    for (gint64 i = 0; i < rim->arguments; i++)
        needed |= !hoisted[i] && (rim->on_entry[i] != 0 || rim->on_exit[i] != 0);
    if (!needed)
        return part->core;
    QissBlock *block = blank_like(part->core);
    for (gint64 i = 0; i < rim->arguments; i++)
        add_phase(optimizer, block, part->has_rows, hoisted[i] ? 0 : rim->on_entry[i], i);
    block->first_free = block->arguments;
    qiss_block_include(block, part->core);
    for (gint64 i = 0; i < rim->arguments; i++)
        add_phase(optimizer, block, part->has_rows, hoisted[i] ? 0 : rim->on_exit[i], i);
    for (int side = 0; global != 0 && side < 2; side++) {
        add_phase(optimizer, block, part->has_rows, global, 0);
        QISS_GATE(block, X, 0);
    }
    return block;
}

static void copy_call(Optimizer *optimizer, Part *caller, const QissOp *op)
{
    const Part *callee = part_of(optimizer, op->call->callee);
    const QissBoundary *rim = &callee->rim;
    QissAngle times = (QissAngle)(op->call->inverted ? -op->repeat.value : op->repeat.value);
    g_autofree guint8 *hoisted = g_new0(guint8, rim->arguments + 1);
    gint64 argument = 0;
    for (int i = 0; callee->is_folded && i < op->call->n_slices; i++) {
        const QissSlice *slice = &op->call->slices[i];
        for (gint64 qubit = slice->start; qubit < slice->start + slice->length; qubit++, argument++)
            if ((hoisted[argument] = slice->stride == 0 && rim->preserves[argument]))
                add_phase(optimizer, caller->core, caller->has_rows,
                          times * (rim->on_entry[argument] + rim->on_exit[argument]), qubit);
    }
    qiss_block_copy_op(caller->core, op, wrap(optimizer, callee, hoisted, 0));
    caller->rim.global_phase += times * rim->global_phase;
}

static const Part *part_of(Optimizer *optimizer, QissBlock *block)
{
    Part *part = &optimizer->parts[block->id];
    if (part->core)
        return part;
    *part = (Part){blank_like(block), .is_folded = block->width <= optimizer->widest};
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        const Part *callee = op->call ? part_of(optimizer, op->call->callee) : NULL;
        part->is_folded &= op->repeat.per_day == 0 &&
                           op->repeat.value <= (callee ? 1 : MOST_UNROLLED_LAYER) &&
                           (!callee || callee->is_folded);
        part->has_rows |= callee && (op->call->label || callee->has_rows);
    }
    if (part->is_folded)
        fold_block(optimizer, block, part);
    for (guint i = 0; !part->is_folded && i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call)
            copy_call(optimizer, part, op);
        else if (op->gate != QISS_GATE_PHASE || op->angle != 0)
            qiss_block_copy_op(part->core, op, NULL);
    }
    return part;
}

static gboolean is_mirrored(const QissBlock *caller, const QissBlock *callee)
{
    for (guint i = 0; i < caller->n_ops; i++)
        if (caller->ops[i].call && caller->ops[i].call->callee == callee &&
            caller->ops[i].call->is_uncompute)
            return TRUE;
    return FALSE;
}

static QissBlock *frame(Optimizer *optimizer, QissBlock *block, int depth, gboolean drops_phase)
{
    if (depth == FRAME_DEPTH) {
        const Part *part = part_of(optimizer, block);
        g_autofree guint8 *none = g_new0(guint8, part->rim.arguments + 1);
        return wrap(optimizer, part, none, drops_phase ? 0 : part->rim.global_phase);
    }
    QissBlock *copy = blank_like(block);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        qiss_block_copy_op(
            copy, &block->ops[i],
            call ? frame(optimizer, call->callee, depth + 1, is_mirrored(block, call->callee))
                 : NULL);
    }
    return copy;
}

static void optimize(QissBlock **roots, int n_roots, gboolean keeps_frame)
{
    guint count = qiss_dag_n_blocks(roots[0]->dag);
    g_autofree Part *parts = g_new0(Part, count);
    g_autoptr(GHashTable) turners = g_hash_table_new(NULL, NULL);
    Optimizer optimizer = {parts, turners, keeps_frame ? MOST_FOLDED_WIDTH : G_MAXINT64};
    for (int i = 0; i < n_roots; i++)
        roots[i] = frame(&optimizer, roots[i], keeps_frame ? 0 : FRAME_DEPTH, !keeps_frame);
    for (guint i = 0; i < count; i++)
        qiss_boundary_clear(&parts[i].rim);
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
