/* Unfolds a word, claim by claim, into a sum of signals that each belong to one shift, and holds
 * that sum against a total of the machine. */
#include "grover/prove/stages.h"

typedef enum {
    UNCHECKED,
    NOT_SHOWN,
    HOLDS_MODULO,  /* the word is its operands plus the constant, modulo 2^digits */
    HOLDS_EXACTLY, /* and that sum never wraps */
} ClaimStatus;

struct QissWordSums {
    const QissStages *stages;
    ClaimStatus *statuses; /* by claim */
    guint64 *constants;
    gint64 *gains; /* room for one shift's, by step */
};

QissWordSums *qiss_word_sums_new(const QissStages *stages)
{
    QissWordSums sums = {stages, g_new0(ClaimStatus, stages->claims->len),
                         g_new0(guint64, stages->claims->len),
                         g_new(gint64, stages->machine->n_steps)};
    return g_memdup2(&sums, sizeof sums);
}

void qiss_word_sums_free(QissWordSums *sums)
{
    g_free(sums->statuses);
    g_free(sums->constants);
    g_free(sums->gains);
    g_free(sums);
}

static const guint64 *local_table(const QissWordSums *sums, QissSignal signal)
{
    GBytes *table =
        g_hash_table_lookup(sums->stages->local_tables, GUINT_TO_POINTER(qiss_signal_node(signal)));
    return table ? g_bytes_get_data(table, NULL) : NULL;
}

static gboolean is_local(const QissWordSums *sums, const QissClaim *claim)
{
    for (guint i = 0; i < claim->digits->len; i++)
        if (!local_table(sums, QISS_DIGIT(claim, i)))
            return FALSE;
    return TRUE;
}

static gboolean holds_modulo(QissWordSums *sums, int claim)
{
    if (sums->statuses[claim] == UNCHECKED)
        sums->statuses[claim] = qiss_claim_check(sums->stages->claims, claim, sums->stages->xag,
                                                 &sums->constants[claim])
                                    ? HOLDS_MODULO
                                    : NOT_SHOWN;
    return sums->statuses[claim] >= HOLDS_MODULO;
}

static int by_signal(gconstpointer a, gconstpointer b)
{
    const QissPolynomialTerm *left = a;
    const QissPolynomialTerm *right = b;
    return (left->signal > right->signal) - (left->signal < right->signal);
}

static gboolean holds_exactly(QissWordSums *sums, int claim);

/* The constant and the operands of @root as local terms, modulo 2^@bits and sorted; or NULL. */
static GArray *unfold(QissWordSums *sums, int root, int bits)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(QissPolynomialTerm));
    g_autofree guint64 *factors = g_new0(guint64, root + 1);
    factors[root] = 1;
    for (int index = root; index >= 0; index--) {
        const QissClaim *claim = qiss_claim_at(sums->stages->claims, index);
        guint64 factor = factors[index];
        if (factor << (64 - bits) == 0)
            continue;
        if (index < root && is_local(sums, claim)) {
            for (guint i = 0; i < claim->digits->len; i++)
                g_array_append_vals(terms, &(QissPolynomialTerm){QISS_DIGIT(claim, i), factor << i},
                                    1);
            continue;
        }
        gboolean wraps_matter = index < root && factor << claim->digits->len << (64 - bits) != 0;
        if (!holds_modulo(sums, index) || (wraps_matter && !holds_exactly(sums, index)))
            return NULL;
        g_array_append_vals(
            terms, &(QissPolynomialTerm){QISS_SIGNAL_TRUE, factor * sums->constants[index]}, 1);
        for (guint i = 0; i < claim->operands->len; i++) {
            QissOperand operand = g_array_index(claim->operands, QissOperand, i);
            if (operand.claim >= 0)
                factors[operand.claim] += factor * operand.factor;
            else if (local_table(sums, operand.signal))
                g_array_append_vals(
                    terms, &(QissPolynomialTerm){operand.signal, factor * operand.factor}, 1);
            else
                return NULL;
        }
    }
    g_array_sort(terms, by_signal);
    return g_steal_pointer(&terms);
}

/* Sets the gains of @shift from its terms, which start at @next, and moves that past them. */
static void find_gains(QissWordSums *sums, const GArray *terms, gint64 shift, guint *next)
{
    const QissMachine *machine = sums->stages->machine;
    guint64 *gains = (guint64 *)sums->gains;
    QISS_FOR_LEGAL_STEPS (machine, shift)
        gains[*step] = 0;
    for (; *next < terms->len && (gint64)(QISS_TERM(terms, *next).signal >> 32) == shift; ++*next) {
        QissPolynomialTerm term = QISS_TERM(terms, *next);
        const guint64 *table = local_table(sums, term.signal);
        QISS_FOR_LEGAL_STEPS (machine, shift)
            gains[*step] += term.weight * (qiss_case_in(table, *step) ^ (term.signal & 1));
    }
}

/* The sum lies between those of each shift's least and greatest gain. If these wrap equally often,
 * the constant takes that up. */
static gboolean holds_exactly(QissWordSums *sums, int claim)
{
    const QissMachine *machine = sums->stages->machine;
    g_autoptr(GArray) terms =
        sums->statuses[claim] == HOLDS_MODULO ? unfold(sums, claim, 64) : NULL;
    __int128 min = 0;
    __int128 max = 0;
    for (guint next = 0; terms && next < terms->len;) {
        gint64 shift = (gint64)(QISS_TERM(terms, next).signal >> 32);
        find_gains(sums, terms, shift, &next);
        QissRange range = {G_MAXINT64, G_MININT64};
        QISS_FOR_LEGAL_STEPS (machine, shift)
            range =
                (QissRange){MIN(range.min, sums->gains[*step]), MAX(range.max, sums->gains[*step])};
        min += range.min;
        max += range.max;
    }
    guint digits = qiss_claim_at(sums->stages->claims, claim)->digits->len;
    if (terms && min >> digits == max >> digits) {
        sums->constants[claim] -= (guint64)(min >> digits) << digits;
        sums->statuses[claim] = HOLDS_EXACTLY;
    }
    return sums->statuses[claim] == HOLDS_EXACTLY;
}

/* The word may run ahead of the total, as by what is in the buffers. But its lead must depend on
 * the state alone, and at the end on nothing. */
gboolean qiss_word_sums_match_total(QissWordSums *sums, int claim, int total, int sign,
                                    guint64 *offset)
{
    const QissMachine *machine = sums->stages->machine;
    int digits = (int)qiss_claim_at(sums->stages->claims, claim)->digits->len;
    g_autoptr(GArray) terms = unfold(sums, claim, digits);
    g_autofree guint64 *differences = g_new0(guint64, 2 * (gsize)machine->n_states);
    g_autofree gint64 *set_before = g_new0(gint64, machine->n_states);
    guint next = 0;
    for (gint64 shift = 0; terms && shift < machine->problem->shifts; shift++) {
        const guint64 *before = differences + shift % 2 * machine->n_states;
        guint64 *after = differences + (shift + 1) % 2 * machine->n_states;
        find_gains(sums, terms, shift, &next);
        QISS_FOR_LEGAL_STEPS (machine, shift) {
            int state =
                shift + 1 < machine->problem->shifts ? qiss_machine_next(machine, *step) : 0;
            *offset = (before[*step >> machine->code_bits] + sums->gains[*step] -
                       sign * qiss_machine_gain(machine, total, *step)) &
                      ((1UL << digits) - 1);
            if (set_before[state] > shift && after[state] != *offset) {
                if (sums->stages->gap->total < 0 && shift > sums->stages->gap->shift)
                    *sums->stages->gap = (QissProofGap){shift, *step, -1, 0};
                return FALSE;
            }
            set_before[state] = shift + 1;
            after[state] = *offset;
        }
    }
    return terms != NULL;
}
