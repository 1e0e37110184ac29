#include "quantum/circuit/dag.h"

#include <stdlib.h>
#include <string.h>

#define PAGE_BYTES 16384
#define STACK_SLICES 8

/* Everything in a DAG is freed together, so it is cut from a few large pages. */
struct QissDag {
    GPtrArray *pages;
    char *unused;
    gsize unused_bytes;
    guint n_blocks;
    const char *binding_error;
    GPtrArray *hints; /* the blocks' lists, or NULL */
};

static gpointer allocate(QissDag *dag, gsize bytes)
{
    bytes = (bytes + 7) & ~(gsize)7;
    if (bytes > dag->unused_bytes) {
        dag->unused_bytes = MAX(bytes, PAGE_BYTES);
        dag->unused = g_malloc(dag->unused_bytes);
        g_ptr_array_add(dag->pages, dag->unused);
    }
    dag->unused += bytes;
    dag->unused_bytes -= bytes;
    return dag->unused - bytes;
}

QissDag *qiss_dag_new(void)
{
    QissDag *dag = g_new0(QissDag, 1);
    dag->pages = g_ptr_array_new_with_free_func(g_free);
    return dag;
}

void qiss_dag_free(QissDag *dag)
{
    g_ptr_array_unref(dag->pages);
    g_clear_pointer(&dag->hints, g_ptr_array_unref);
    g_free(dag);
}

guint qiss_dag_n_blocks(const QissDag *dag)
{
    return dag->n_blocks;
}

void qiss_dag_keep_hints(QissDag *dag)
{
    dag->hints = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

gboolean qiss_dag_keeps_hints(const QissDag *dag)
{
    return dag->hints != NULL;
}

const char *qiss_dag_binding_error(const QissDag *dag)
{
    return dag->binding_error;
}

const char *qiss_dag_printf(QissDag *dag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(dag->pages, text);
    return text;
}

QissBlock *qiss_block_new(QissDag *dag, const char *name, gint64 arguments)
{
    QissBlock *block = allocate(dag, sizeof *block);
    *block = (QissBlock){.dag = dag,
                         .id = dag->n_blocks++,
                         .name = name,
                         .arguments = arguments,
                         .width = arguments,
                         .first_free = arguments};
    return block;
}

void qiss_block_reserve(QissBlock *block, guint count)
{
    if (block->n_ops + count <= block->capacity)
        return;
    block->capacity = MAX(block->n_ops + count, 2 * block->capacity);
    QissOp *ops = allocate(block->dag, block->capacity * sizeof *ops);
    if (block->n_ops)
        memcpy(ops, block->ops, block->n_ops * sizeof *ops);
    block->ops = ops;
}

gint64 qiss_block_add_scratch(QissBlock *block, gint64 count)
{
    block->first_free += count;
    block->width = MAX(block->width, block->first_free);
    return block->first_free - count;
}

static QissOp *add_op(QissBlock *block, QissSize repeat)
{
    if (block->n_ops == block->capacity)
        qiss_block_reserve(block, 4);
    QissOp *op = &block->ops[block->n_ops++];
    *op = (QissOp){.repeat = repeat, .first_free = block->first_free};
    return op;
}

void qiss_block_gate(QissBlock *block, QissGate gate, QissAngle angle, const gint64 *qubits)
{
    QissOp *op = add_op(block, qiss_fixed(1));
    op->gate = gate;
    op->angle = angle;
    memcpy(op->qubits, qubits, sizeof op->qubits);
}

void qiss_block_layer(QissBlock *block, QissGate gate, gint64 first, QissSize count)
{
    QissOp *op = add_op(block, count);
    op->gate = gate;
    op->qubits[0] = first;
}

void qiss_block_flip_bits(QissBlock *block, gint64 first, int width, guint64 bits)
{
    for (int i = 0; i < width; i++)
        if (bits >> i & 1)
            QISS_GATE(block, X, first + i);
}

void qiss_block_controlled(QissBlock *block, QissGate gate, gint64 first, gint64 count,
                           gint64 target)
{
    qiss_block_gate(block, gate, gate == QISS_GATE_MCZ ? QISS_HALF_TURN : 0,
                    (const gint64[]){first, target, count});
}

void qiss_block_hint(QissBlock *block, QissHintKind kind, gint64 value)
{
    if (!block->dag->hints)
        return;
    if (!block->hints)
        g_ptr_array_add(block->dag->hints,
                        block->hints = g_array_new(FALSE, FALSE, sizeof(QissHint)));
    g_array_append_vals(block->hints, &(QissHint){block->n_ops, kind, value}, 1);
}

void qiss_block_hint_word(QissBlock *block, QissHintKind kind, gint64 first, int width)
{
    for (int i = 0; i < width; i++) {
        qiss_block_hint(block, QISS_HINT_QUBIT, first + i);
        qiss_block_hint(block, QISS_HINT_BIT, FALSE);
    }
    qiss_block_hint(block, kind, 1);
}

static int compare_starts(gconstpointer left, gconstpointer right)
{
    const QissSlice *a = left;
    const QissSlice *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

/* Slices move evenly. So if they lie apart, and in one order, in the first repeat and in the last,
 * they do in all. */
static gboolean are_disjoint(QissSlice *slices, int count, gint64 repeats, gint64 width)
{
    qsort(slices, count, sizeof *slices, compare_starts);
    for (int last = 0; last < 2; last++) {
        gint64 end = 0;
        for (int i = 0; i < count; i++) {
            gint64 start = slices[i].start + last * (repeats - 1) * slices[i].stride;
            if (start < end)
                return FALSE;
            end = start + slices[i].length;
        }
        if (end > width)
            return FALSE;
    }
    return TRUE;
}

static const char *find_binding_error(const QissBlock *block, const QissCall *call, gint64 repeats)
{
    QissSlice few[STACK_SLICES];
    g_autofree QissSlice *many =
        call->n_slices >= STACK_SLICES ? g_new(QissSlice, call->n_slices + 1) : NULL;
    QissSlice *slices = many ? many : few;
    gint64 given = 0;
    for (int i = 0; i < call->n_slices; i++)
        given += (slices[i] = call->slices[i]).length;
    if (given != call->callee->arguments)
        return "more or fewer qubits than it takes";
    gint64 scratch = call->callee->width - call->callee->arguments;
    slices[call->n_slices] = (QissSlice){block->first_free, scratch, 0};
    if (repeats > 0 && !are_disjoint(slices, call->n_slices + (scratch > 0), repeats, block->width))
        return "qubits that overlap, or that the caller does not have";
    return NULL;
}

QissCall *qiss_block_call(QissBlock *block, QissBlock *callee, QissSize repeat,
                          const QissSlice *slices, int n_slices)
{
    QissCall *call = allocate(block->dag, sizeof *call + n_slices * sizeof *slices);
    *call = (QissCall){.callee = callee};
    for (int i = 0; i < n_slices; i++)
        if (slices[i].length > 0)
            call->slices[call->n_slices++] = slices[i];
    add_op(block, repeat)->call = call;
    block->has_calls = TRUE;
    block->width = MAX(block->width, block->first_free + callee->width - callee->arguments);
    const char *why =
        block->dag->binding_error ? NULL : find_binding_error(block, call, repeat.value);
    if (why)
        block->dag->binding_error =
            qiss_dag_printf(block->dag, "'%s' gives '%s' %s", block->name, callee->name, why);
    return call;
}

QissCall *qiss_block_include(QissBlock *block, QissBlock *callee)
{
    return QISS_CALL(block, callee, {0, callee->arguments, 0});
}

void qiss_block_copy_op(QissBlock *block, const QissOp *op, QissBlock *callee)
{
    block->first_free = op->first_free;
    if (!op->call) {
        *add_op(block, op->repeat) = *op;
        return;
    }
    QissCall *call =
        qiss_block_call(block, callee, op->repeat, op->call->slices, op->call->n_slices);
    *call = *op->call;
    call->callee = callee;
}

void qiss_block_add_inverse(QissBlock *block, const QissBlock *source, guint from, guint to)
{
    for (guint i = to; i > from; i--) {
        QissOp op = source->ops[i - 1];
        op.gate = qiss_gates[op.gate].inverse;
        op.angle = -op.angle;
        qiss_block_copy_op(block, &op, op.call ? op.call->callee : NULL);
        if (op.call)
            block->ops[block->n_ops - 1].call->inverted = !op.call->inverted;
    }
}

static void add_in_postorder(QissBlock *block, gboolean *seen, GPtrArray *order)
{
    if (seen[block->id])
        return;
    seen[block->id] = TRUE;
    for (guint i = 0; i < block->n_ops; i++)
        if (block->ops[i].call && block->ops[i].repeat.value > 0)
            add_in_postorder(block->ops[i].call->callee, seen, order);
    g_ptr_array_add(order, block);
}

GPtrArray *qiss_blocks_reached(QissBlock *const *roots, int n_roots)
{
    g_autofree gboolean *seen = g_new0(gboolean, roots[0]->dag->n_blocks);
    GPtrArray *order = g_ptr_array_new();
    for (int i = 0; i < n_roots; i++)
        add_in_postorder(roots[i], seen, order);
    return order;
}
