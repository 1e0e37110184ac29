#include "quantum/draw/footprint.h"

/* Up to so many repeats are listed one by one, which keeps the gaps between them. */
#define MAX_LISTED_REPEATS 16

static void add_span(GArray *spans, gint64 first, gint64 length)
{
    QissSpan span = {first, first + length};
    if (length > 0)
        g_array_append_val(spans, span);
}

static int compare_spans(gconstpointer left, gconstpointer right)
{
    const QissSpan *a = left;
    const QissSpan *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

/* Sorts @spans, and joins those that overlap or touch. */
static void join_spans(GArray *spans)
{
    g_array_sort(spans, compare_spans);
    QissSpan *span = (QissSpan *)spans->data;
    guint kept = 0;
    for (guint i = 0; i < spans->len; i++) {
        if (kept > 0 && span[i].first <= span[kept - 1].end)
            span[kept - 1].end = MAX(span[kept - 1].end, span[i].end);
        else
            span[kept++] = span[i];
    }
    g_array_set_size(spans, kept);
}

QissFootprint qiss_footprint_new(void)
{
    return (QissFootprint){.controls = g_array_new(FALSE, FALSE, sizeof(QissSpan)),
                           .targets = g_array_new(FALSE, FALSE, sizeof(QissSpan))};
}

void qiss_footprint_clear(QissFootprint *footprint)
{
    g_array_unref(footprint->controls);
    g_array_unref(footprint->targets);
}

static void add_gate(QissFootprint *footprint, const QissOp *op)
{
    int controls = qiss_gates[op->gate].controls;
    if (controls == QISS_ANY_CONTROLS) {
        add_span(footprint->controls, op->qubits[0], op->qubits[2]);
        add_span(footprint->targets, op->qubits[1], 1);
        return;
    }
    for (int i = 0; i < controls; i++)
        add_span(footprint->controls, op->qubits[i], op->repeat.value);
    add_span(footprint->targets, op->qubits[controls], op->repeat.value);
}

QissFootprint qiss_footprint_of_gate(const QissOp *op)
{
    QissFootprint footprint = qiss_footprint_new();
    add_gate(&footprint, op);
    join_spans(footprint.controls);
    return footprint;
}

void qiss_footprint_add(QissFootprint *footprint, const QissFootprint *more)
{
    g_array_append_vals(footprint->controls, more->controls->data, more->controls->len);
    g_array_append_vals(footprint->targets, more->targets->data, more->targets->len);
    join_spans(footprint->controls);
    join_spans(footprint->targets);
}

/* Appends the qubits of @slice in that @repeat, or in all the @repeats. */
static void add_slice(GArray *spans, QissSlice slice, gint64 repeat, gint64 repeats)
{
    if (repeat != QISS_ALL_REPEATS) {
        add_span(spans, slice.start + repeat * slice.stride, slice.length);
    } else if (repeats <= MAX_LISTED_REPEATS) {
        for (gint64 i = 0; i < repeats; i++)
            add_span(spans, slice.start + i * slice.stride, slice.length);
    } else {
        gint64 travel = (repeats - 1) * slice.stride;
        add_span(spans, slice.start + MIN(0, travel), slice.length + ABS(travel));
    }
}

/* Appends to @outer the caller's qubits that the callee's spans @inner are bound to. */
static void add_bound(GArray *outer, const GArray *inner, const QissOp *op, gint64 repeat)
{
    const QissCall *call = op->call;
    /* The callee's scratch is like one more slice. */
    QissSlice scratch = {op->first_free, call->callee->width - call->callee->arguments, 0};
    for (guint i = 0; i < inner->len; i++) {
        QissSpan span = g_array_index(inner, QissSpan, i);
        gint64 offset = 0;
        for (int j = 0; j <= call->n_slices && offset < span.end; j++) {
            QissSlice slice = j < call->n_slices ? call->slices[j] : scratch;
            gint64 first = MAX(span.first, offset);
            gint64 end = MIN(span.end, offset + slice.length);
            if (first < end)
                add_slice(outer,
                          (QissSlice){slice.start + first - offset, end - first, slice.stride},
                          repeat, op->repeat.value);
            offset += slice.length;
        }
    }
}

void qiss_footprint_to_caller(QissFootprint *footprint, const QissOp *call, gint64 repeat)
{
    QissFootprint outer = qiss_footprint_new();
    add_bound(outer.controls, footprint->controls, call, repeat);
    add_bound(outer.targets, footprint->targets, call, repeat);
    join_spans(outer.controls);
    join_spans(outer.targets);
    qiss_footprint_clear(footprint);
    *footprint = outer;
}

static void free_footprint(gpointer footprint)
{
    qiss_footprint_clear(footprint);
    g_free(footprint);
}

GHashTable *qiss_footprint_cache_new(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, free_footprint);
}

/* @flips has a span of one qubit for each X gate. An even number leaves a qubit as it was. */
static void add_flips(QissFootprint *footprint, GArray *flips)
{
    g_array_sort(flips, compare_spans);
    const QissSpan *flip = (const QissSpan *)flips->data;
    guint i = 0;
    while (i < flips->len) {
        gboolean is_undone = i + 1 < flips->len && flip[i + 1].first == flip[i].first;
        add_span(is_undone ? footprint->controls : footprint->targets, flip[i].first, 1);
        i += is_undone ? 2 : 1;
    }
}

const QissFootprint *qiss_footprint_of_block(GHashTable *cache, const QissBlock *block)
{
    QissFootprint *footprint = g_hash_table_lookup(cache, block);
    if (footprint)
        return footprint;
    footprint = g_new(QissFootprint, 1);
    *footprint = qiss_footprint_new();
    g_autoptr(GArray) flips = g_array_new(FALSE, FALSE, sizeof(QissSpan));
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->repeat.value == 0)
            continue;
        if (op->call) {
            const QissFootprint *callee = qiss_footprint_of_block(cache, op->call->callee);
            add_bound(footprint->controls, callee->controls, op, QISS_ALL_REPEATS);
            add_bound(footprint->targets, callee->targets, op, QISS_ALL_REPEATS);
        } else if (op->gate == QISS_GATE_X && op->repeat.value == 1) {
            add_span(flips, op->qubits[0], 1);
        } else {
            add_gate(footprint, op);
        }
    }
    add_flips(footprint, flips);
    join_spans(footprint->controls);
    join_spans(footprint->targets);
    g_hash_table_insert(cache, (gpointer)block, footprint);
    return footprint;
}
