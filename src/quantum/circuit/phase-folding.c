#include "quantum/circuit/phase-folding.h"
#include "base/random.h"

/* A qubit's value is an XOR of variables and perhaps of one. Each variable is 128 random bits, so
 * the XOR stands for the set; two sets agree by chance once in 2^128. */
typedef struct {
    guint64 low, high;
    gboolean negated;
} Parity;

QissBoundary qiss_boundary_new(gint64 arguments)
{
    return (QissBoundary){arguments, g_new0(QissAngle, arguments), g_new0(QissAngle, arguments),
                          g_new0(guint8, arguments), 0};
}

void qiss_boundary_clear(QissBoundary *boundary)
{
    g_free(boundary->on_entry);
    g_free(boundary->on_exit);
    g_free(boundary->preserves);
}

static gint64 item_width(const QissFoldItem *item)
{
    if (item->callee)
        return item->callee->arguments;
    int controls = qiss_gates[item->op.gate].controls;
    return 1 + (controls == QISS_ANY_CONTROLS ? item->op.qubits[2] : controls);
}

/* Of a gate, the controls and then the target. */
static gint64 item_qubit(const QissFoldItem *item, gint64 index)
{
    if (item->callee)
        return item->qubits[index];
    if (qiss_gates[item->op.gate].controls != QISS_ANY_CONTROLS)
        return item->op.qubits[index];
    return index < item->op.qubits[2] ? item->op.qubits[0] + index : item->op.qubits[1];
}

static gboolean are_inverses(const QissFoldItem *a, const QissFoldItem *b)
{
    gboolean same = !a->callee && !b->callee && b->op.gate == qiss_gates[a->op.gate].inverse &&
                    b->op.angle == -a->op.angle && item_width(a) == item_width(b);
    for (gint64 i = 0; same && i < item_width(a); i++)
        same = item_qubit(a, i) == item_qubit(b, i);
    return same;
}

/* Each qubit has a stack of the items that touch it. A pair cancels if it is on top of all its
 * stacks. */
static void cancel_pairs(QissFoldItem *items, guint count, gint64 width)
{
    g_autofree GSList **stacks = g_new0(GSList *, width);
    for (QissFoldItem *item = items; item < items + count; item++) {
        gint64 qubits = item->is_removed ? 0 : item_width(item);
        QissFoldItem *last =
            qubits && stacks[item_qubit(item, 0)] ? stacks[item_qubit(item, 0)]->data : NULL;
        gboolean cancels = last && are_inverses(last, item);
        for (gint64 i = 0; cancels && i < qubits; i++)
            cancels = stacks[item_qubit(item, i)]->data == last;
        for (gint64 i = 0; i < qubits; i++) {
            GSList **stack = &stacks[item_qubit(item, i)];
            *stack = cancels ? g_slist_delete_link(*stack, *stack) : g_slist_prepend(*stack, item);
        }
        if (cancels)
            last->is_removed = item->is_removed = TRUE;
    }
    for (gint64 qubit = 0; qubit < width; qubit++)
        g_slist_free(stacks[qubit]);
}

static Parity new_variable(guint64 *random)
{
    guint64 low = qiss_random_next(random);
    return (Parity){low, qiss_random_next(random), FALSE};
}

static guint parity_hash(gconstpointer value)
{
    return (guint)((const Parity *)value)->low;
}

static gboolean same_parity(gconstpointer left, gconstpointer right)
{
    const Parity *a = left;
    const Parity *b = right;
    return a->low == b->low && a->high == b->high;
}

static void update_parities(const QissFoldItem *item, Parity *values, guint64 *random)
{
    for (gint64 i = 0; item->callee && i < item_width(item); i++)
        if (!item->preserves[i])
            values[item->qubits[i]] = new_variable(random);
    if (item->callee || qiss_gates[item->op.gate].action == QISS_ACTION_PHASE)
        return;
    Parity *target = &values[item_qubit(item, item_width(item) - 1)];
    const Parity *control = &values[item->op.qubits[0]];
    if (item->op.gate == QISS_GATE_X)
        target->negated = !target->negated;
    else if (item->op.gate == QISS_GATE_CNOT)
        *target = (Parity){target->low ^ control->low, target->high ^ control->high,
                           target->negated != control->negated};
    else
        *target = new_variable(random);
}

/* Moves the phase of @item, on the value @from, to @sum, which is on @to of the same parity. A
 * phase on NOT x is the opposite phase on x, and a global one. */
static void move_phase(QissFoldItem *item, const Parity *from, const Parity *to, QissAngle *sum,
                       QissBoundary *boundary)
{
    gboolean opposed = from->negated != to->negated;
    *sum += opposed ? -item->op.angle : item->op.angle;
    boundary->global_phase += opposed ? item->op.angle : 0;
    item->is_removed = TRUE;
}

static void merge_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary)
{
    guint64 random = 0;
    g_autofree Parity *ends = g_new0(Parity, 2 * width);
    Parity *values = ends + width;
    for (gint64 qubit = 0; qubit < width; qubit++)
        ends[qubit] = values[qubit] = new_variable(&random);
    g_autofree Parity *phase_parities = g_new0(Parity, count);
    g_autoptr(GHashTable) first_phases = g_hash_table_new(parity_hash, same_parity);
    for (guint i = 0; i < count; i++) {
        if (items[i].is_removed)
            continue;
        update_parities(&items[i], values, &random);
        if (items[i].callee || items[i].op.gate != QISS_GATE_PHASE)
            continue;
        phase_parities[i] = values[items[i].op.qubits[0]];
        const Parity *first = g_hash_table_lookup(first_phases, &phase_parities[i]);
        if (first)
            move_phase(&items[i], &phase_parities[i], first,
                       &items[first - phase_parities].op.angle, boundary);
        else
            g_hash_table_add(first_phases, &phase_parities[i]);
    }
    for (gint64 at = 0; at < 2 * width; at++) {
        const Parity *first =
            at % width < boundary->arguments ? g_hash_table_lookup(first_phases, &ends[at]) : NULL;
        if (first && !items[first - phase_parities].is_removed)
            move_phase(&items[first - phase_parities], first, &ends[at],
                       &(at < width ? boundary->on_entry : boundary->on_exit)[at % width],
                       boundary);
    }
    for (gint64 i = 0; i < boundary->arguments; i++)
        boundary->preserves[i] = same_parity(&ends[i], &values[i]) && !values[i].negated;
    for (QissFoldItem *item = items; item < items + count; item++)
        item->is_removed |=
            !item->callee && item->op.gate == QISS_GATE_PHASE && item->op.angle == 0;
}

/* Each pass opens the way for the other. */
void qiss_fold_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary)
{
    for (int round = 0; round < 2; round++) {
        merge_phases(items, count, width, boundary);
        cancel_pairs(items, count, width);
    }
}
