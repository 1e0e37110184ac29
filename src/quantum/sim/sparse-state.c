#include "quantum/sim/sparse-state.h"
#include "base/error.h"
#include "quantum/circuit/walk.h"

#include <math.h>
#include <string.h>

#define MAX_BYTES (256L << 20)
#define NEGLIGIBLE_AMPLITUDE 1e-13
#define HADAMARD_WORK 30

typedef struct {
    double complex amplitude;
    gsize words;
    guint64 bits[];
} Term;

struct QissSparseState {
    GPtrArray *terms;
    gsize words;
    gboolean bad_and, too_large;
    double work_left;
};

static gsize term_bytes(gsize words)
{
    return sizeof(Term) + words * sizeof(guint64);
}

static gboolean bit_of(const Term *term, gint64 qubit)
{
    return (term->bits[qubit / 64] >> qubit % 64 & 1) != 0;
}

static void toggle(Term *term, gint64 qubit)
{
    term->bits[qubit / 64] ^= 1UL << qubit % 64;
}

static Term *term_new(gsize words, const guint64 *bits, gint64 count)
{
    Term *term = g_malloc0(term_bytes(words));
    term->words = words;
    term->amplitude = 1;
    for (gint64 qubit = 0; qubit < count; qubit++)
        if (bits[qubit / 64] >> qubit % 64 & 1)
            toggle(term, qubit);
    return term;
}

static guint term_hash(gconstpointer data)
{
    const Term *term = data;
    guint64 hash = 0;
    for (gsize i = 0; i < term->words; i++)
        hash = (hash ^ hash >> 29 ^ term->bits[i]) * 0x9E3779B97F4A7C15;
    return (guint)(hash >> 32);
}

static gboolean same_bits(gconstpointer left, gconstpointer right)
{
    const Term *a = left;
    const Term *b = right;
    return memcmp(a->bits, b->bits, a->words * sizeof(guint64)) == 0;
}

QissSparseState *qiss_sparse_new(gint64 width, const guint64 *bits, gint64 count)
{
    QissSparseState *state = g_new0(QissSparseState, 1);
    state->words = width / 64 + 1;
    state->work_left = INFINITY;
    state->terms = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(state->terms, term_new(state->words, bits, count));
    return state;
}

void qiss_sparse_free(QissSparseState *state)
{
    g_ptr_array_unref(state->terms);
    g_free(state);
}

void qiss_sparse_limit_work(QissSparseState *state, double steps)
{
    state->work_left = steps;
}

static void add_amplitude(QissSparseState *state, GHashTable *index, const Term *like,
                          double complex amplitude)
{
    Term *term = g_hash_table_lookup(index, like);
    if (!term) {
        term = g_memdup2(like, term_bytes(state->words));
        term->amplitude = 0;
        g_hash_table_add(index, term);
        g_ptr_array_add(state->terms, term);
    }
    term->amplitude += amplitude;
}

static void apply_hadamard(QissSparseState *state, gint64 qubit)
{
    g_autoptr(GPtrArray) before = state->terms;
    g_autoptr(GHashTable) index = g_hash_table_new(term_hash, same_bits);
    state->terms = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < before->len; i++) {
        Term *term = before->pdata[i];
        double complex half = term->amplitude * M_SQRT1_2;
        add_amplitude(state, index, term, bit_of(term, qubit) ? -half : half);
        toggle(term, qubit);
        add_amplitude(state, index, term, half);
    }
    for (guint i = state->terms->len; i > 0; i--)
        if (cabs(((Term *)state->terms->pdata[i - 1])->amplitude) < NEGLIGIBLE_AMPLITUDE)
            g_ptr_array_remove_index_fast(state->terms, i - 1);
    state->too_large = state->terms->len * (term_bytes(state->words) + 48) > MAX_BYTES / 3;
}

static gboolean controls_are_set(const Term *term, const QissFlatGate *gate)
{
    for (gint64 i = 0; i < gate->n_controls; i++)
        if (!bit_of(term, gate->controls[i]))
            return FALSE;
    return TRUE;
}

static void apply_flip(QissSparseState *state, const QissFlatGate *gate)
{
    for (guint i = 0; i < state->terms->len; i++) {
        Term *term = state->terms->pdata[i];
        state->bad_and |= gate->gate == QISS_GATE_AND && bit_of(term, gate->target);
        if (controls_are_set(term, gate))
            toggle(term, gate->target);
        state->bad_and |= gate->gate == QISS_GATE_UNAND && bit_of(term, gate->target);
    }
}

static void apply_phase(QissSparseState *state, const QissFlatGate *gate)
{
    double complex factor = cexp(I * G_PI * ldexp((double)(gint64)gate->angle, -63));
    for (guint i = 0; i < state->terms->len; i++) {
        Term *term = state->terms->pdata[i];
        if (controls_are_set(term, gate) && bit_of(term, gate->target))
            term->amplitude *= factor;
    }
}

static void apply_gate(const QissFlatGate *gate, gpointer data)
{
    QissSparseState *state = data;
    if (state->too_large || state->work_left < 0)
        return;
    QissAction action = qiss_gates[gate->gate].action;
    state->work_left -= state->terms->len *
                        (action == QISS_ACTION_HADAMARD ? HADAMARD_WORK + (double)state->words : 1);
    if (action == QISS_ACTION_FLIP)
        apply_flip(state, gate);
    else if (action == QISS_ACTION_PHASE)
        apply_phase(state, gate);
    else if (action == QISS_ACTION_HADAMARD)
        apply_hadamard(state, gate->target);
    else if (action == QISS_ACTION_BY_RULE)
        qiss_walk_rule(gate, apply_gate, state);
}

gboolean qiss_sparse_run(QissSparseState *state, const QissBlock *block, GError **error)
{
    qiss_walk(block, apply_gate, state);
    if (state->too_large)
        return QISS_FAIL(error, LIMIT,
                         "the simulator cannot hold the circuit: one schedule spreads over more "
                         "terms than fit in %ld MiB",
                         MAX_BYTES >> 20);
    return state->work_left >= 0 ||
           QISS_FAIL(error, LIMIT,
                     "the simulator cannot finish the circuit: it entangles its qubits, which "
                     "makes each schedule slow; check fewer with --samples");
}

gboolean qiss_sparse_met_bad_and(const QissSparseState *state)
{
    return state->bad_and;
}

double complex qiss_sparse_amplitude(const QissSparseState *state, const guint64 *bits,
                                     gint64 count)
{
    g_autofree Term *wanted = term_new(state->words, bits, count);
    guint found = 0;
    if (!g_ptr_array_find_with_equal_func(state->terms, wanted, same_bits, &found))
        return 0;
    return ((Term *)state->terms->pdata[found])->amplitude;
}

double qiss_sparse_norm_elsewhere(const QissSparseState *state, const guint64 *bits, gint64 count)
{
    g_autofree Term *excluded = term_new(state->words, bits, count);
    double norm = 0;
    for (guint i = 0; i < state->terms->len; i++) {
        const Term *term = state->terms->pdata[i];
        if (!same_bits(term, excluded))
            norm = hypot(norm, cabs(term->amplitude));
    }
    return norm;
}
