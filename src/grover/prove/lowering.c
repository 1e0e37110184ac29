#include "grover/prove/lowering.h"
#include "quantum/circuit/walk.h"

/* A position in the lowered block, which moves on as the source's gates are matched. */
typedef struct {
    const QissOp *next;
    const QissOp *end;
    const gint64 *qubits; /* The numbers 0, 1, 2 and so on, to which both blocks are bound. */
    gboolean agrees;      /* All has matched so far. */
} Cursor;

static gboolean gates_are_equal(const QissFlatGate *a, const QissFlatGate *b)
{
    if (a->gate != b->gate || a->target != b->target || a->n_controls != b->n_controls ||
        a->angle != b->angle)
        return FALSE;
    for (gint64 i = 0; i < a->n_controls; i++)
        if (a->controls[i] != b->controls[i])
            return FALSE;
    return TRUE;
}

/* If the next operation is @gate with so many @repeats, moves past it and returns TRUE. A repeated
 * gate is a layer that moves up by one qubit each time, so its first gate fixes the others. */
static gboolean match_gate(Cursor *cursor, const QissFlatGate *gate, gint64 repeats)
{
    const QissOp *op = cursor->next;
    if (op == cursor->end || op->call || op->repeat.value != repeats)
        return FALSE;
    gint64 controls[2] = {0};
    QissFlatGate own = qiss_bind_gate(op, 0, FALSE, cursor->qubits, controls);
    if (!gates_are_equal(gate, &own))
        return FALSE;
    cursor->next++;
    return TRUE;
}

/* Matches @gate itself, or else the gates of its rule. It is a QissGateVisitor, whose @data is the
 * cursor. */
static void match_gate_or_rule(const QissFlatGate *gate, gpointer data)
{
    Cursor *cursor = data;
    if (match_gate(cursor, gate, 1))
        return;
    /* A rule may halve the angle, which is exact only if the angle's last bit is zero. */
    if (!qiss_gates[gate->gate].rule || gate->angle % 2 != 0)
        cursor->agrees = FALSE;
    if (cursor->agrees)
        qiss_walk_rule(gate, match_gate_or_rule, cursor);
}

static gboolean blocks_agree(GHashTable *compared, const QissBlock *source, gboolean inverted,
                             const QissBlock *lowered);

/* Whether two slices give the same qubits to each of so many @repeats of a call. If the calls are
 * @opposed, one takes its repeats from the last to the first, so it must start where the other ends
 * and stride the other way. */
static gboolean slices_agree(QissSlice source, QissSlice lowered, gint64 repeats, gboolean opposed)
{
    if (opposed) {
        source.start += (repeats - 1) * source.stride;
        source.stride = -source.stride;
    }
    return source.start == lowered.start && source.length == lowered.length &&
           source.stride == lowered.stride;
}

/* Whether @lowered does what the call @source does, or its inverse if @inverted. They must bind the
 * same arguments and the same scratch qubits, which start at first_free. And their callees must
 * agree. */
static gboolean calls_agree(GHashTable *compared, const QissOp *source, gboolean inverted,
                            const QissOp *lowered)
{
    if (!lowered->call || source->repeat.value != lowered->repeat.value ||
        source->first_free != lowered->first_free ||
        source->call->n_slices != lowered->call->n_slices)
        return FALSE;
    /* Where just one of them runs backwards, its callee must be the inverse of the other's. */
    gboolean opposed = inverted ^ source->call->inverted ^ lowered->call->inverted;
    for (int i = 0; i < source->call->n_slices; i++)
        if (!slices_agree(source->call->slices[i], lowered->call->slices[i], source->repeat.value,
                          opposed))
            return FALSE;
    return blocks_agree(compared, source->call->callee, opposed, lowered->call->callee);
}

/* Matches one operation of the source, or its inverse if @inverted. */
static void match_op(GHashTable *compared, Cursor *cursor, const QissOp *op, gboolean inverted)
{
    if (op->call) {
        cursor->agrees =
            cursor->next < cursor->end && calls_agree(compared, op, inverted, cursor->next);
        if (cursor->agrees)
            cursor->next++;
        return;
    }
    gint64 controls[2] = {0};
    QissFlatGate gate = qiss_bind_gate(op, 0, inverted, cursor->qubits, controls);
    if (op->repeat.value == 1)
        match_gate_or_rule(&gate, cursor);
    else
        cursor->agrees = match_gate(cursor, &gate, op->repeat.value);
}

/* Whether @lowered is a lowering of @source, or of its inverse if @inverted. @compared maps a
 * lowered block and a direction to the source that it was found to agree with, so that a block with
 * many callers is not compared again for each. */
static gboolean blocks_agree(GHashTable *compared, const QissBlock *source, gboolean inverted,
                             const QissBlock *lowered)
{
    gpointer key = GSIZE_TO_POINTER(2 * (gsize)lowered->id + (inverted ? 1 : 0));
    if (g_hash_table_lookup(compared, key) == source)
        return TRUE;
    if (source->width != lowered->width || source->arguments != lowered->arguments)
        return FALSE;
    g_autofree gint64 *qubits = qiss_qubits_in_order(source->width);
    Cursor cursor = {.next = lowered->ops,
                     .end = lowered->ops + lowered->n_ops,
                     .qubits = qubits,
                     .agrees = TRUE};
    for (guint i = 0; cursor.agrees && i < source->n_ops; i++)
        match_op(compared, &cursor, &source->ops[inverted ? source->n_ops - 1 - i : i], inverted);
    /* The lowered block must have no operation left over. */
    if (!cursor.agrees || cursor.next != cursor.end)
        return FALSE;
    g_hash_table_insert(compared, key, (gpointer)source);
    return TRUE;
}

gboolean qiss_lowering_check(const QissBlock *source, const QissBlock *lowered)
{
    g_autoptr(GHashTable) compared = g_hash_table_new(NULL, NULL);
    return blocks_agree(compared, source, FALSE, lowered);
}

gboolean qiss_lowering_check_program(const QissProgram *source, const QissProgram *lowered)
{
    /* These are the roots that a search runs. The later ones serve only reports and checks. */
    for (int root = QISS_ROOT_PREPARE; root <= QISS_ROOT_MEASURE; root++)
        if (!qiss_lowering_check(source->roots[root], lowered->roots[root]))
            return FALSE;
    return TRUE;
}
