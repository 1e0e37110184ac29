#include "quantum/circuit/dag.h"

#include <stdlib.h>
#include <string.h>

/* These three are tuning choices that change only time and memory. They are the least size of a
 * page of the arena, the operations that a block first has room for, and the slices of a call that
 * are checked without an allocation. */
#define PAGE_BYTES 16384
#define MIN_CAPACITY 4
#define STACK_SLICES 8

/* Everything in a DAG is freed together, so it is an arena: blocks, calls and lists of operations
 * are cut from a few large pages, and are never freed one by one. */
struct QissDag {
    GPtrArray *pages;   /* All the memory to free, which includes the texts. */
    char *unused;       /* The start of what is left of the newest page. */
    gsize unused_bytes; /* Its length. */
    guint n_blocks;
    const char *binding_error;
    GPtrArray *hints; /* Owns the blocks' lists of hints. It is NULL if hints are dropped. */
};

/* Returns uninitialised memory, aligned to 8 bytes, that lives as long as @dag. */
static gpointer allocate(QissDag *dag, gsize bytes)
{
    bytes = (bytes + 7) & ~(gsize)7;
    if (bytes > dag->unused_bytes) {
        dag->unused_bytes = MAX(bytes, PAGE_BYTES);
        dag->unused = g_malloc(dag->unused_bytes);
        g_ptr_array_add(dag->pages, dag->unused);
    }
    gpointer memory = dag->unused;
    dag->unused += bytes;
    dag->unused_bytes -= bytes;
    return memory;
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
    gint64 first = block->first_free;
    block->first_free += count;
    block->width = MAX(block->width, block->first_free);
    return first;
}

/* Appends a blank operation. The pointer is good until the next one is appended. */
static QissOp *add_op(QissBlock *block, QissSize repeat)
{
    if (block->n_ops == block->capacity)
        qiss_block_reserve(block, MIN_CAPACITY);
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
    QissAngle angle = gate == QISS_GATE_MCZ ? QISS_HALF_TURN : 0;
    qiss_block_gate(block, gate, angle, (const gint64[]){first, target, count});
}

void qiss_block_hint(QissBlock *block, QissHintKind kind, gint64 value)
{
    if (!block->dag->hints)
        return;
    if (!block->hints) {
        block->hints = g_array_new(FALSE, FALSE, sizeof(QissHint));
        g_ptr_array_add(block->dag->hints, block->hints);
    }
    QissHint hint = {.position = block->n_ops, .kind = kind, .value = value};
    g_array_append_val(block->hints, hint);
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

/* Whether, in repeat number @repeat, each slice ends before the next begins, and all lie within the
 * qubits 0 to @width - 1. */
static gboolean are_in_order(const QissSlice *slices, int count, gint64 repeat, gint64 width)
{
    gint64 end = 0;
    for (int i = 0; i < count; i++) {
        gint64 start = slices[i].start + repeat * slices[i].stride;
        if (start < end)
            return FALSE;
        end = start + slices[i].length;
    }
    return end <= width;
}

/* Whether @slices are disjoint and within @width in each of the @repeats. It sorts them.
 *
 * The gap between two slices is a linear function of the repeat. So if they are in one order in the
 * first repeat and in the last, they are in that order in all. Slices that pass each other are
 * refused, even if they never meet. */
static gboolean are_disjoint(QissSlice *slices, int count, gint64 repeats, gint64 width)
{
    qsort(slices, count, sizeof *slices, compare_starts);
    return are_in_order(slices, count, 0, width) && are_in_order(slices, count, repeats - 1, width);
}

/* Returns what is wrong with the qubits that @block gives to @call, or NULL if nothing is. */
static const char *find_binding_error(const QissBlock *block, const QissCall *call, gint64 repeats)
{
    /* The check sorts a copy of the slices, which has one more for the callee's scratch. */
    QissSlice on_stack[STACK_SLICES];
    g_autofree QissSlice *on_heap = NULL;
    QissSlice *slices = on_stack;
    if (call->n_slices >= STACK_SLICES) {
        on_heap = g_new(QissSlice, call->n_slices + 1);
        slices = on_heap;
    }

    int count = call->n_slices;
    gint64 given = 0;
    for (int i = 0; i < count; i++) {
        slices[i] = call->slices[i];
        given += slices[i].length;
    }
    if (given != call->callee->arguments)
        return "more or fewer qubits than it takes";

    gint64 scratch = call->callee->width - call->callee->arguments;
    if (scratch > 0)
        slices[count++] = (QissSlice){.start = block->first_free, .length = scratch};
    if (repeats > 0 && !are_disjoint(slices, count, repeats, block->width))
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

    QissDag *dag = block->dag;
    if (!dag->binding_error) {
        const char *why = find_binding_error(block, call, repeat.value);
        if (why)
            dag->binding_error =
                qiss_dag_printf(dag, "'%s' gives '%s' %s", block->name, callee->name, why);
    }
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
    /* This copies the label and the flags. The slices lie past the end of the struct. */
    *call = *op->call;
    call->callee = callee;
}

void qiss_block_add_inverse(QissBlock *block, const QissBlock *source, guint from, guint to)
{
    g_assert(from <= to && to <= source->n_ops);
    for (guint i = to; i > from; i--) {
        QissOp op = source->ops[i - 1];
        op.gate = qiss_gates[op.gate].inverse;
        op.angle = -op.angle;
        qiss_block_copy_op(block, &op, op.call ? op.call->callee : NULL);
        if (op.call)
            block->ops[block->n_ops - 1].call->inverted = !op.call->inverted;
    }
}

/* A depth-first search, which adds @block to @order after all that it calls. */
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
