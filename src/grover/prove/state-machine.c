#include "grover/prove/state-machine.h"
#include "base/memory.h"
#include "grover/prove/truth-tables.h"
#include "plant/encoding/code-word.h"

#include <math.h>
#include <string.h>

/* Some minutes of work. */
#define MAX_STEPS_OF_ALL_SHIFTS 1000000000

typedef struct {
    GPtrArray *levels;   /* by state */
    GHashTable *numbers; /* from those to the state, plus one */
} StateIndex;

static int find_or_add_state(StateIndex *states, const gint64 *levels, int count)
{
    g_autoptr(GBytes) key = g_bytes_new(levels, count * sizeof *levels);
    if (!g_hash_table_contains(states->numbers, key)) {
        g_ptr_array_add(states->levels, g_bytes_ref(key));
        g_hash_table_insert(states->numbers, key, GUINT_TO_POINTER(states->levels->len));
    }
    return GPOINTER_TO_INT(g_hash_table_lookup(states->numbers, key)) - 1;
}

static void add_step(QissMachine *machine, StateIndex *states, guint step)
{
    const QissProblem *problem = machine->problem;
    const QissModel *model = problem->model;
    gint64 levels[QISS_MAX_SHOPS];
    const gint64 *before =
        g_bytes_get_data(states->levels->pdata[step >> machine->code_bits], NULL);
    for (int i = 0; i < model->n_levels; i++)
        levels[i] = before[i];
    guint8 codes[QISS_MAX_SHOPS];
    guint8 row[QISS_MAX_SHOPS];
    qiss_word_set_shift(problem, step, problem->encoding ? codes : row);
    if (problem->encoding)
        qiss_encoding_decode_shift(problem->encoding, codes, levels, row);
    QissShiftResult result = qiss_run_shift(model, row, levels, NULL);
    gboolean breaks =
        qiss_any_buffer_overflows(model, levels) || qiss_find_unused_code(model, row) >= 0;
    int next = breaks ? QISS_ILLEGAL_STEP : find_or_add_state(states, levels, model->n_levels);
    g_array_append_val(machine->next, next);
    for (int p = 0; p <= model->n_products; p++)
        g_array_append_vals(machine->gains[p],
                            p < model->n_products ? &result.made_of[p] : &result.cost, 1);
}

guint8 *qiss_machine_reachable_states(const QissMachine *machine, gint64 shift)
{
    guint8 *is_reached = g_new0(guint8, machine->n_states);
    is_reached[0] = shift == 0;
    if (shift > 0)
        QISS_FOR_LEGAL_STEPS (machine, shift - 1)
            is_reached[qiss_machine_next(machine, *step)] = TRUE;
    return is_reached;
}

/* Adds the steps of the states that the last shift found, and lists this shift's lawful ones. */
static gboolean add_shift(QissMachine *machine, StateIndex *states, GError **error)
{
    if (machine->code_bits > QISS_MAX_CASE_BITS ||
        machine->n_states > 1U << (QISS_MAX_CASE_BITS - machine->code_bits))
        return QISS_FAIL(error, LIMIT,
                         "a shift has 2^%d codes for each of %u or more states of the buffers, "
                         "past the limit of 2^%d for their product",
                         machine->code_bits, machine->n_states, QISS_MAX_CASE_BITS);
    if (machine->problem->shifts * machine->n_states << machine->code_bits >
        MAX_STEPS_OF_ALL_SHIFTS)
        return QISS_FAIL(
            error, LIMIT,
            "shifts times codes times states of the buffers are past the limit of 1e+09");
    if (!qiss_memory_check_power(machine->code_bits, 64.0 * machine->n_states, "the proof", error))
        return FALSE;
    while (machine->n_steps < machine->n_states << machine->code_bits)
        add_step(machine, states, machine->n_steps++);
    machine->n_states = states->levels->len;

    gint64 shift = machine->legal_steps->len;
    g_autofree guint8 *is_reached = qiss_machine_reachable_states(machine, shift);
    g_autoptr(GArray) steps = g_array_sized_new(FALSE, FALSE, sizeof(guint), 1);
    for (guint step = 0; step < machine->n_steps; step++)
        if (is_reached[step >> machine->code_bits] &&
            qiss_machine_next(machine, step) != QISS_ILLEGAL_STEP)
            g_array_append_val(steps, step);
    GArray *last = shift > 0 ? qiss_machine_legal_steps(machine, shift - 1) : steps;
    gboolean repeats =
        last->len == steps->len && memcmp(last->data, steps->data, last->len * sizeof(guint)) == 0;
    g_ptr_array_add(machine->legal_steps, g_array_ref(repeats ? last : steps));
    return TRUE;
}

gboolean qiss_machine_init(QissMachine *machine, const QissProblem *problem, GError **error)
{
    *machine =
        (QissMachine){.problem = problem,
                      .code_bits = problem->shift_bits,
                      .n_states = 1,
                      .next = g_array_new(FALSE, FALSE, sizeof(int)),
                      .legal_steps = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    for (int i = 0; i < QISS_MAX_TOTALS; i++)
        machine->gains[i] = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_autoptr(GPtrArray) levels = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    StateIndex states = {levels, numbers};
    gint64 start[QISS_MAX_SHOPS];
    qiss_initial_levels(problem->model, start);
    find_or_add_state(&states, start, problem->model->n_levels);
    while (machine->legal_steps->len < problem->shifts)
        if (!add_shift(machine, &states, error))
            return FALSE;
    return TRUE;
}

void qiss_machine_clear(QissMachine *machine)
{
    if (!machine->problem)
        return;
    g_array_unref(machine->next);
    g_ptr_array_unref(machine->legal_steps);
    for (int i = 0; i < QISS_MAX_TOTALS; i++)
        g_array_unref(machine->gains[i]);
}

/* The least that the totals, each times its factor, add up to in a lawful schedule. */
static __int128 min_weighted_total(const QissMachine *machine, const gint64 *factors)
{
    const __int128 unreachable = (__int128)1 << 126;
    g_autofree __int128 *gains = g_new0(__int128, machine->n_steps);
    for (int i = 0; i <= machine->problem->model->n_products; i++)
        for (guint step = 0; step < machine->n_steps; step++)
            gains[step] += (__int128)factors[i] * qiss_machine_gain(machine, i, step);
    g_autofree __int128 *sums = g_new0(__int128, 2 * (gsize)machine->n_states);
    for (gint64 shift = machine->problem->shifts - 1; shift >= 0; shift--) {
        __int128 *from_here = sums + shift % 2 * machine->n_states;
        const __int128 *from_next = sums + (shift + 1) % 2 * machine->n_states;
        for (guint state = 0; state < machine->n_states; state++)
            from_here[state] = unreachable;
        QISS_FOR_LEGAL_STEPS (machine, shift) {
            __int128 sum = gains[*step] + from_next[qiss_machine_next(machine, *step)];
            from_here[*step >> machine->code_bits] =
                MIN(from_here[*step >> machine->code_bits], sum);
        }
    }
    return sums[0];
}

QissRange qiss_machine_range(const QissMachine *machine, int total)
{
    gint64 factors[QISS_MAX_TOTALS] = {0};
    factors[total] = 1;
    QissRange range = {(gint64)min_weighted_total(machine, factors), 0};
    factors[total] = -1;
    range.max = -(gint64)min_weighted_total(machine, factors);
    return range;
}

/* At any price of a unit, the cost is at least the least of (cost - price * volume), plus the price
 * of the lowest volumes that are allowed. Both the price and the result are times @scale. */
static __int128 lagrangian_bound(const QissMachine *machine, gint64 price, gint64 scale)
{
    int products = machine->problem->model->n_products;
    gint64 factors[QISS_MAX_TOTALS];
    __int128 bound = 0;
    for (int p = 0; p < products; p++) {
        factors[p] = -price;
        bound += (__int128)price * machine->problem->corridors[p].min;
    }
    factors[products] = scale;
    return bound + min_weighted_total(machine, factors);
}

/* The floor is concave in the price. The search may stop at the bound that builders rely on. */
gint64 qiss_machine_cost_lower_bound(const QissMachine *machine)
{
    const QissProblem *problem = machine->problem;
    gint64 dearest = problem->model->shift_cost.max + 1;
    gint64 scale =
        1L << MIN(qiss_unsigned_bits(problem->volume.max) + 2, 61 - qiss_unsigned_bits(dearest));
    __int128 best = 0;
    for (QissRange prices = {0, dearest * scale};
         prices.min < prices.max && best < problem->lower_bound;) {
        gint64 price = (prices.min + prices.max) / 2;
        __int128 bounds[] = {lagrangian_bound(machine, price, scale),
                             lagrangian_bound(machine, price + 1, scale)};
        best = MAX(best, (MAX(bounds[0], bounds[1]) + scale - 1) / scale);
        prices = bounds[0] < bounds[1] ? (QissRange){price + 1, prices.max}
                                       : (QissRange){prices.min, price};
    }
    return (gint64)MIN(best, problem->cost.max + 1);
}
