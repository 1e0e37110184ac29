#include "grover/prove/lowering.h"
#include "quantum/circuit/walk.h"

typedef struct {
    const QissOp *next, *end; /* of the lowered block */
    const gint64 *qubits;     /* in order */
    gboolean agrees;
} Cursor;

static gboolean gates_are_equal(const QissFlatGate *a, const QissFlatGate *b)
{
    gboolean are = a->gate == b->gate && a->target == b->target && a->n_controls == b->n_controls &&
                   a->angle == b->angle;
    for (gint64 i = 0; are && i < a->n_controls; i++)
        are = a->controls[i] == b->controls[i];
    return are;
}

static gboolean match_gate(Cursor *cursor, const QissFlatGate *gate, gint64 repeats)
{
    const QissOp *op = cursor->next;
    if (op == cursor->end || op->call || op->repeat.value != repeats)
        return FALSE;
    gint64 controls[2] = {0};
    QissFlatGate own = qiss_bind_gate(op, 0, FALSE, cursor->qubits, controls);
    cursor->next += gates_are_equal(gate, &own);
    return cursor->next != op;
}

static void match_gate_or_rule(const QissFlatGate *gate, gpointer data)
{
    Cursor *cursor = data;
    if (match_gate(cursor, gate, 1))
        return;
    /* A rule may halve the angle, which is exact only if its last bit is zero. */
    cursor->agrees &= qiss_gates[gate->gate].rule != NULL && gate->angle % 2 == 0;
    if (cursor->agrees)
        qiss_walk_rule(gate, match_gate_or_rule, cursor);
}

static gboolean blocks_agree(GHashTable *compared, const QissBlock *source, gboolean inverted,
                             const QissBlock *lowered);

/* Where one call runs backwards and the other does not, their repeats are in opposite order. */
static gboolean calls_agree(GHashTable *compared, const QissOp *a, gboolean inverted,
                            const QissOp *b)
{
    if (!b->call || a->repeat.value != b->repeat.value || a->first_free != b->first_free ||
        a->call->n_slices != b->call->n_slices)
        return FALSE;
    gboolean opposed = inverted ^ a->call->inverted ^ b->call->inverted;
    for (int i = 0; i < a->call->n_slices; i++) {
        QissSlice one = a->call->slices[i];
        QissSlice other = b->call->slices[i];
        if (one.length != other.length || one.stride != (opposed ? -other.stride : other.stride) ||
            one.start + opposed * (a->repeat.value - 1) * one.stride != other.start)
            return FALSE;
    }
    return blocks_agree(compared, a->call->callee, opposed, b->call->callee);
}

static gboolean blocks_agree(GHashTable *compared, const QissBlock *source, gboolean inverted,
                             const QissBlock *lowered)
{
    gpointer key = GSIZE_TO_POINTER(2 * (gsize)lowered->id + inverted);
    if (g_hash_table_lookup(compared, key) == source)
        return TRUE;
    g_autofree gint64 *qubits = qiss_qubits_in_order(source->width);
    Cursor cursor = {lowered->ops, lowered->ops + lowered->n_ops, qubits,
                     source->width == lowered->width && source->arguments == lowered->arguments};
    for (guint i = 0; cursor.agrees && i < source->n_ops; i++) {
        const QissOp *op = &source->ops[inverted ? source->n_ops - 1 - i : i];
        if (op->call) {
            cursor.agrees =
                cursor.next < cursor.end && calls_agree(compared, op, inverted, cursor.next++);
            continue;
        }
        gint64 controls[2] = {0};
        QissFlatGate gate = qiss_bind_gate(op, 0, inverted, qubits, controls);
        if (op->repeat.value == 1)
            match_gate_or_rule(&gate, &cursor);
        else
            cursor.agrees = match_gate(&cursor, &gate, op->repeat.value);
    }
    g_hash_table_insert(compared, key, (gpointer)source);
    return cursor.agrees && cursor.next == cursor.end;
}

gboolean qiss_lowering_check(const QissBlock *source, const QissBlock *lowered)
{
    g_autoptr(GHashTable) compared = g_hash_table_new(NULL, NULL);
    return blocks_agree(compared, source, FALSE, lowered);
}

gboolean qiss_lowering_check_program(const QissProgram *source, const QissProgram *lowered)
{
    for (int root = QISS_ROOT_PREPARE; root <= QISS_ROOT_MEASURE; root++)
        if (!qiss_lowering_check(source->roots[root], lowered->roots[root]))
            return FALSE;
    return TRUE;
}
