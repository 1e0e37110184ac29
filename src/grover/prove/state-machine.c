#include "grover/prove/state-machine.h"
#include "base/memory.h"
#include "grover/prove/truth-tables.h"
#include "plant/encoding/code-word.h"

#include <string.h>

/* The limit on shifts times steps, which is some minutes of work. */
#define MAX_STEPS_OF_ALL_SHIFTS 1000000000

/* An allowance for a step's entries in the machine's growing arrays. */
#define BYTES_PER_STEP 64.0

/* Numbers the states in the order in which they are found. */
typedef struct {
    GPtrArray *levels;   /* By state, its buffers' levels as GBytes. */
    GHashTable *numbers; /* From those levels to the state's number plus one. */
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

/* Writes the shops' @options for the code in the low bits of @step. That code is first split into
 * fields. Without an encoding, these are the options. An encoding (plant/encoding/encoding.h) looks
 * them up in tables instead, whose rows may depend on the buffers' @levels. */
static void decode_step(const QissProblem *problem, guint step, const gint64 *levels,
                        guint8 *options)
{
    if (!problem->encoding) {
        qiss_word_set_shift(problem, step, options);
        return;
    }
    guint8 codes[QISS_MAX_SHOPS];
    qiss_word_set_shift(problem, step, codes);
    qiss_encoding_decode_shift(problem->encoding, codes, levels, options);
}

/* Tabulates the next step by running one shift of the model. */
static void add_step(QissMachine *machine, StateIndex *states)
{
    const QissModel *model = machine->problem->model;
    guint step = machine->n_steps++;
    gint64 levels[QISS_MAX_SHOPS];
    const gint64 *before =
        g_bytes_get_data(states->levels->pdata[qiss_machine_state(machine, step)], NULL);
    for (int i = 0; i < model->n_levels; i++)
        levels[i] = before[i];
    guint8 options[QISS_MAX_SHOPS];
    decode_step(machine->problem, step, levels, options);
    QissShiftResult result = qiss_run_shift(model, options, levels, NULL);

    gboolean is_illegal =
        qiss_any_buffer_overflows(model, levels) || qiss_find_unused_code(model, options) >= 0;
    int next = is_illegal ? QISS_ILLEGAL_STEP : find_or_add_state(states, levels, model->n_levels);
    g_array_append_val(machine->next, next);
    for (int p = 0; p < model->n_products; p++)
        g_array_append_val(machine->gains[p], result.made_of[p]);
    g_array_append_val(machine->gains[model->n_products], result.cost);
}

guint8 *qiss_machine_reachable_states(const QissMachine *machine, gint64 shift)
{
    guint8 *is_reached = g_new0(guint8, machine->n_states);
    if (shift == 0) {
        is_reached[0] = TRUE;
        return is_reached;
    }
    QISS_FOR_LEGAL_STEPS (machine, shift - 1)
        is_reached[qiss_machine_next(machine, *step)] = TRUE;
    return is_reached;
}

/* Fails unless the steps of all states so far are within the limits. Each step is to be a case of a
 * truth table. */
static gboolean check_size(const QissMachine *machine, GError **error)
{
    if (machine->code_bits > QISS_MAX_CASE_BITS ||
        machine->n_states > 1U << (QISS_MAX_CASE_BITS - machine->code_bits))
        return QISS_FAIL(error, LIMIT,
                         "a shift has 2^%d codes for each of %u or more states of the buffers, "
                         "past the limit of 2^%d for their product",
                         machine->code_bits, machine->n_states, QISS_MAX_CASE_BITS);
    if ((machine->problem->shifts * machine->n_states) << machine->code_bits >
        MAX_STEPS_OF_ALL_SHIFTS)
        return QISS_FAIL(
            error, LIMIT,
            "shifts times codes times states of the buffers are past the limit of 1e+09");
    return qiss_memory_check_power(machine->code_bits, BYTES_PER_STEP * machine->n_states,
                                   "the proof", error);
}

static gboolean are_same_steps(const GArray *a, const GArray *b)
{
    return a->len == b->len && memcmp(a->data, b->data, a->len * sizeof(guint)) == 0;
}

/* Lists the legal steps of the next shift. If they are those of the shift before, the two share one
 * list, which saves memory once the reachable states have stopped changing. */
static void list_legal_steps(QissMachine *machine)
{
    gint64 shift = machine->legal_steps->len;
    g_autofree guint8 *is_reached = qiss_machine_reachable_states(machine, shift);
    /* Reserving room keeps the data of an empty list from being NULL. */
    g_autoptr(GArray) steps = g_array_sized_new(FALSE, FALSE, sizeof(guint), 1);
    for (guint step = 0; step < machine->n_steps; step++)
        if (is_reached[qiss_machine_state(machine, step)] &&
            qiss_machine_next(machine, step) != QISS_ILLEGAL_STEP)
            g_array_append_val(steps, step);
    GArray *list = steps;
    if (shift > 0 && are_same_steps(steps, qiss_machine_legal_steps(machine, shift - 1)))
        list = qiss_machine_legal_steps(machine, shift - 1);
    g_ptr_array_add(machine->legal_steps, g_array_ref(list));
}

/* One round of the breadth-first search. It first tabulates every step of the states that the round
 * before found, so no step that a schedule can take in this shift is missing. */
static gboolean add_shift(QissMachine *machine, StateIndex *states, GError **error)
{
    if (!check_size(machine, error))
        return FALSE;
    while (machine->n_steps < machine->n_states << machine->code_bits)
        add_step(machine, states);
    /* The states that this round found count only from here on, so their steps wait a round. */
    machine->n_states = states->levels->len;
    list_legal_steps(machine);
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
