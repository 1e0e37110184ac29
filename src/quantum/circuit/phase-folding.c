#include "quantum/circuit/phase-folding.h"
#include "base/random.h"

/* How often the two passes run. Each can make work for the other: merged phases leave CNOTs side by
 * side, and a cancelled pair of H lets phases meet. The number is a tuning choice that changes the
 * counts of an optimised circuit, but not what it computes. */
#define ROUNDS 2

/* The value of a qubit: an XOR of variables, perhaps negated.
 *
 * The set of variables is not stored. Each variable is 128 random bits, and a set is the XOR of its
 * variables' bits (Zobrist hashing). Two different sets agree by chance once in 2^128. */
typedef struct {
    guint64 low, high;
    gboolean negated;
} Parity;

QissBoundary qiss_boundary_new(gint64 arguments)
{
    return (QissBoundary){.arguments = arguments,
                          .on_entry = g_new0(QissAngle, arguments),
                          .on_exit = g_new0(QissAngle, arguments),
                          .preserves = g_new0(guint8, arguments)};
}

void qiss_boundary_clear(QissBoundary *boundary)
{
    g_free(boundary->on_entry);
    g_free(boundary->on_exit);
    g_free(boundary->preserves);
}

/* Returns the number of qubits that @item acts on. Of a call, only the arguments count. */
static gint64 item_width(const QissFoldItem *item)
{
    if (item->callee)
        return item->callee->arguments;
    int controls = qiss_gates[item->op.gate].controls;
    if (controls == QISS_ANY_CONTROLS)
        return item->op.qubits[2] + 1;
    return controls + 1;
}

/* Returns one of those qubits. A gate's controls come first, and its target last. */
static gint64 item_qubit(const QissFoldItem *item, gint64 index)
{
    if (item->callee)
        return item->qubits[index];
    if (qiss_gates[item->op.gate].controls != QISS_ANY_CONTROLS)
        return item->op.qubits[index];
    gint64 first_control = item->op.qubits[0];
    gint64 target = item->op.qubits[1];
    gint64 controls = item->op.qubits[2];
    return index < controls ? first_control + index : target;
}

static gboolean is_phase_gate(const QissFoldItem *item)
{
    return !item->callee && item->op.gate == QISS_GATE_PHASE;
}

/* Whether @a and @b are gates on the same qubits that undo each other. */
static gboolean are_inverses(const QissFoldItem *a, const QissFoldItem *b)
{
    if (a->callee || b->callee)
        return FALSE;
    if (b->op.gate != qiss_gates[a->op.gate].inverse || b->op.angle != -a->op.angle)
        return FALSE;
    gint64 width = item_width(a);
    if (item_width(b) != width)
        return FALSE;
    for (gint64 i = 0; i < width; i++)
        if (item_qubit(a, i) != item_qubit(b, i))
            return FALSE;
    return TRUE;
}

/* Returns the inverse of @item if that is on top of the stacks of all its qubits, or else NULL. */
static QissFoldItem *find_adjacent_inverse(GSList *const *stacks, const QissFoldItem *item)
{
    if (item->callee)
        return NULL;
    const GSList *top = stacks[item_qubit(item, 0)];
    if (!top || !are_inverses(top->data, item))
        return NULL;
    for (gint64 i = 1; i < item_width(item); i++)
        if (stacks[item_qubit(item, i)]->data != top->data)
            return NULL;
    return top->data;
}

/* Each qubit has a stack of the remaining items that touch it. A gate that cancels is popped, which
 * uncovers the one before it. So nested pairs, such as A B B^-1 A^-1, go in one pass. */
static void cancel_pairs(QissFoldItem *items, guint count, gint64 width)
{
    g_autofree GSList **stacks = g_new0(GSList *, width);
    for (QissFoldItem *item = items; item < items + count; item++) {
        if (item->is_removed)
            continue;
        QissFoldItem *inverse = find_adjacent_inverse(stacks, item);
        gint64 qubits = item_width(item);
        for (gint64 i = 0; i < qubits; i++) {
            GSList **stack = &stacks[item_qubit(item, i)];
            if (inverse)
                *stack = g_slist_delete_link(*stack, *stack);
            else
                *stack = g_slist_prepend(*stack, item);
        }
        /* A callee needs its scratch qubits to be zero, so no pair may cancel across it there. */
        gint64 scratch = item->callee ? item->callee->width - item->callee->arguments : 0;
        for (gint64 qubit = item->op.first_free; qubit < item->op.first_free + scratch; qubit++)
            stacks[qubit] = g_slist_prepend(stacks[qubit], item);
        if (inverse) {
            inverse->is_removed = TRUE;
            item->is_removed = TRUE;
        }
    }
    for (gint64 qubit = 0; qubit < width; qubit++)
        g_slist_free(stacks[qubit]);
}

static Parity new_variable(guint64 *random)
{
    Parity variable = {.negated = FALSE};
    variable.low = qiss_random_next(random);
    variable.high = qiss_random_next(random);
    return variable;
}

static guint parity_hash(gconstpointer parity)
{
    return (guint)((const Parity *)parity)->low;
}

/* Whether two parities have the same variables. One may be the negation of the other. */
static gboolean same_variables(gconstpointer left, gconstpointer right)
{
    const Parity *a = left;
    const Parity *b = right;
    return a->low == b->low && a->high == b->high;
}

/* Takes @parities, which has one for each qubit, from before @item to after it. */
static void update_parities(const QissFoldItem *item, Parity *parities, guint64 *random)
{
    if (item->callee) {
        for (gint64 i = 0; i < item_width(item); i++)
            if (!item->preserves[i])
                parities[item->qubits[i]] = new_variable(random);
        return;
    }
    /* A diagonal gate changes no qubit's value. */
    if (qiss_gates[item->op.gate].action == QISS_ACTION_PHASE)
        return;
    Parity *target = &parities[item_qubit(item, item_width(item) - 1)];
    if (item->op.gate == QISS_GATE_X) {
        target->negated = !target->negated;
    } else if (item->op.gate == QISS_GATE_CNOT) {
        const Parity *control = &parities[item->op.qubits[0]];
        target->low ^= control->low;
        target->high ^= control->high;
        target->negated = target->negated != control->negated;
    } else {
        *target = new_variable(random);
    }
}

/* The state of one pass that merges phases. */
typedef struct {
    QissFoldItem *items;
    Parity *phase_parities; /* For each item that is a phase gate, the parity that it acts on. */
    /* The first phase gate on each set of variables, as a pointer into @phase_parities. */
    GHashTable *first_phases;
    QissBoundary *boundary;
} Merger;

/* Removes the phase gate at @index, and adds its angle to @sum, which is a phase on @parity. The
 * two must have the same variables. */
static void move_phase(Merger *merger, gint64 index, const Parity *parity, QissAngle *sum)
{
    QissFoldItem *item = &merger->items[index];
    if (merger->phase_parities[index].negated == parity->negated) {
        *sum += item->op.angle;
    } else {
        /* NOT x is 1 - x, so a phase on it is a global phase and the opposite phase on x. */
        *sum -= item->op.angle;
        merger->boundary->global_phase += item->op.angle;
    }
    item->is_removed = TRUE;
}

/* Returns the index of the first phase gate on the variables of @parity, or -1. */
static gint64 find_first_phase(const Merger *merger, const Parity *parity)
{
    const Parity *first = g_hash_table_lookup(merger->first_phases, parity);
    return first ? first - merger->phase_parities : -1;
}

/* Merges the phase gate at @index, which acts on @parity, into any earlier one on that parity. */
static void merge_into_first(Merger *merger, gint64 index, Parity parity)
{
    merger->phase_parities[index] = parity;
    gint64 first = find_first_phase(merger, &parity);
    if (first >= 0)
        move_phase(merger, index, &merger->phase_parities[first], &merger->items[first].op.angle);
    else
        g_hash_table_add(merger->first_phases, &merger->phase_parities[index]);
}

/* At one end of the list, the arguments hold @parities. Moves the phase gates on those into
 * @angles, the boundary's phases for that end. */
static void move_to_boundary(Merger *merger, const Parity *parities, QissAngle *angles)
{
    for (gint64 i = 0; i < merger->boundary->arguments; i++) {
        gint64 first = find_first_phase(merger, &parities[i]);
        if (first >= 0 && !merger->items[first].is_removed)
            move_phase(merger, first, &parities[i], &angles[i]);
    }
}

static void merge_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary)
{
    /* The seed is fixed, so that every run gives the same circuit. */
    guint64 random = 0;
    g_autofree Parity *initial = g_new0(Parity, width);
    g_autofree Parity *current = g_new0(Parity, width);
    for (gint64 qubit = 0; qubit < width; qubit++) {
        initial[qubit] = new_variable(&random);
        current[qubit] = initial[qubit];
    }

    g_autofree Parity *phase_parities = g_new0(Parity, count);
    g_autoptr(GHashTable) first_phases = g_hash_table_new(parity_hash, same_variables);
    Merger merger = {.items = items,
                     .phase_parities = phase_parities,
                     .first_phases = first_phases,
                     .boundary = boundary};
    for (guint i = 0; i < count; i++) {
        if (items[i].is_removed)
            continue;
        if (is_phase_gate(&items[i]))
            merge_into_first(&merger, i, current[items[i].op.qubits[0]]);
        else
            update_parities(&items[i], current, &random);
    }

    move_to_boundary(&merger, initial, boundary->on_entry);
    move_to_boundary(&merger, current, boundary->on_exit);
    for (gint64 i = 0; i < boundary->arguments; i++)
        boundary->preserves[i] = same_variables(&initial[i], &current[i]) && !current[i].negated;

    for (guint i = 0; i < count; i++)
        if (is_phase_gate(&items[i]) && items[i].op.angle == 0)
            items[i].is_removed = TRUE;
}

void qiss_fold_phases(QissFoldItem *items, guint count, gint64 width, QissBoundary *boundary)
{
    g_assert(boundary->arguments <= width);
    for (int round = 0; round < ROUNDS; round++) {
        merge_phases(items, count, width, boundary);
        cancel_pairs(items, count, width);
    }
}
