#include "quantum/sim/sparse-state.h"
#include "base/error.h"
#include "quantum/circuit/walk.h"

#include <math.h>
#include <string.h>

/* The limit on the memory of one state. The terms themselves may take a third of it, because the
 * next H holds them together with up to twice as many new ones. */
#define MAX_BYTES (256L << 20)

/* An estimate of what a term takes in malloc, the list and the hash table, besides itself. */
#define TERM_OVERHEAD_BYTES 48

/* An amplitude below this is taken for the rounding error of a cancellation, and is dropped. */
#define NEGLIGIBLE_AMPLITUDE 1e-13

/* H hashes and copies each term. It is charged as so many simple gates, plus one for each word. */
#define HADAMARD_WORK 30

/* One basis state with its amplitude. */
typedef struct {
    double complex amplitude;
    gsize words; /* The length of @bits. GLib gives a hash function nothing but the term. */
    guint64 bits[];
} Term;

struct QissSparseState {
    GPtrArray *terms; /* No two of them have the same bits. */
    gsize words;      /* The length of each term's bits. */
    gboolean bad_and;
    gboolean too_large; /* The terms have outgrown their share of MAX_BYTES. */
    double work_left;   /* It is negative once the limit is passed. */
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

/* A multiplicative hash, whose factor is 2^64 divided by the golden ratio. */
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
    g_assert(count <= width);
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

void qiss_sparse_limit_work(QissSparseState *state, double max_work)
{
    state->work_left = max_work;
}

/* Adds @amplitude to the term with the bits of @like, which is made if there is none yet. @index is
 * the set of the terms of @state. */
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

/* H takes |b> to (|not b> + (-1)^b |b>) / sqrt(2). */
static void apply_hadamard(QissSparseState *state, gint64 qubit)
{
    g_autoptr(GPtrArray) before = state->terms;
    g_autoptr(GHashTable) index = g_hash_table_new(term_hash, same_bits);
    state->terms = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < before->len; i++) {
        Term *term = before->pdata[i];
        double complex scaled = term->amplitude * M_SQRT1_2;
        add_amplitude(state, index, term, bit_of(term, qubit) ? -scaled : scaled);
        toggle(term, qubit);
        add_amplitude(state, index, term, scaled);
    }
    for (guint i = state->terms->len; i > 0; i--) {
        const Term *term = state->terms->pdata[i - 1];
        if (cabs(term->amplitude) < NEGLIGIBLE_AMPLITUDE)
            g_ptr_array_remove_index_fast(state->terms, i - 1);
    }
    gsize bytes = state->terms->len * (term_bytes(state->words) + TERM_OVERHEAD_BYTES);
    state->too_large = bytes > MAX_BYTES / 3;
}

static gboolean controls_are_set(const Term *term, const QissFlatGate *gate)
{
    for (gint64 i = 0; i < gate->n_controls; i++)
        if (!bit_of(term, gate->controls[i]))
            return FALSE;
    return TRUE;
}

/* A controlled X permutes the basis states, so the terms stay distinct. */
static void apply_flip(QissSparseState *state, const QissFlatGate *gate)
{
    for (guint i = 0; i < state->terms->len; i++) {
        Term *term = state->terms->pdata[i];
        if (gate->gate == QISS_GATE_AND && bit_of(term, gate->target))
            state->bad_and = TRUE;
        if (controls_are_set(term, gate))
            toggle(term, gate->target);
        if (gate->gate == QISS_GATE_UNAND && bit_of(term, gate->target))
            state->bad_and = TRUE;
    }
}

static void apply_phase(QissSparseState *state, const QissFlatGate *gate)
{
    /* Read as a signed number, an angle runs from minus half a turn to below half a turn. */
    double half_turns = ldexp((double)(gint64)gate->angle, -63);
    double complex factor = cexp(I * G_PI * half_turns);
    for (guint i = 0; i < state->terms->len; i++) {
        Term *term = state->terms->pdata[i];
        if (controls_are_set(term, gate) && bit_of(term, gate->target))
            term->amplitude *= factor;
    }
}

/* A walk cannot be stopped, so the gates after a limit is passed are ignored. */
static void apply_gate(const QissFlatGate *gate, gpointer data)
{
    QissSparseState *state = data;
    if (state->too_large || state->work_left < 0)
        return;
    QissAction action = qiss_gates[gate->gate].action;
    double work_per_term =
        action == QISS_ACTION_HADAMARD ? HADAMARD_WORK + (double)state->words : 1;
    state->work_left -= state->terms->len * work_per_term;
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
    if (state->work_left < 0)
        return QISS_FAIL(error, LIMIT,
                         "the simulator cannot finish the circuit: it entangles its qubits, which "
                         "makes each schedule slow; check fewer with --samples");
    return TRUE;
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
