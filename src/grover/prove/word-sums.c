#include "grover/prove/word-sums.h"

/* What has been shown about a claim. */
typedef enum {
    UNCHECKED,
    NOT_SHOWN,     /* The check failed, though the claim may be true. */
    HOLDS_MODULO,  /* The word is its operands plus its constant, modulo 2^digits. */
    HOLDS_EXACTLY, /* In a legal schedule that sum never wraps, so it holds modulo 2^64 too. */
} ClaimStatus;

struct QissWordSums {
    const QissStages *stages;
    ClaimStatus *statuses; /* By claim. */
    guint64 *constants;    /* By claim, if it holds. */
    guint64 *gains;        /* By step, what it adds to a word, as find_gains found last. */
};

/* A word that is unfolded is a GArray of these. Each is a local signal with an integer weight. They
 * are sorted by their signals, and so by shift. */
typedef struct {
    QissSignal signal;
    guint64 weight;
} LocalTerm;

QissWordSums *qiss_word_sums_new(const QissStages *stages)
{
    QissWordSums *sums = g_new(QissWordSums, 1);
    *sums = (QissWordSums){.stages = stages,
                           .statuses = g_new0(ClaimStatus, stages->claims->len),
                           .constants = g_new0(guint64, stages->claims->len),
                           .gains = g_new(guint64, stages->machine->n_steps)};
    return sums;
}

void qiss_word_sums_free(QissWordSums *sums)
{
    g_free(sums->statuses);
    g_free(sums->constants);
    g_free(sums->gains);
    g_free(sums);
}

/* The table of the node of @signal over the steps of its shift, or NULL if it is not local. */
static const guint64 *local_table(const QissWordSums *sums, QissSignal signal)
{
    GBytes *table =
        g_hash_table_lookup(sums->stages->local_tables, GUINT_TO_POINTER(qiss_signal_node(signal)));
    return table ? g_bytes_get_data(table, NULL) : NULL;
}

static gboolean has_local_digits(const QissWordSums *sums, const QissClaim *claim)
{
    for (guint i = 0; i < claim->digits->len; i++)
        if (!local_table(sums, QISS_DIGIT(claim, i)))
            return FALSE;
    return TRUE;
}

static gboolean holds_modulo(QissWordSums *sums, int claim)
{
    if (sums->statuses[claim] == UNCHECKED) {
        gboolean holds = qiss_claim_check(sums->stages->claims, claim, sums->stages->xag,
                                          &sums->constants[claim]);
        sums->statuses[claim] = holds ? HOLDS_MODULO : NOT_SHOWN;
    }
    return sums->statuses[claim] != NOT_SHOWN;
}

static int by_signal(gconstpointer a, gconstpointer b)
{
    const LocalTerm *left = a;
    const LocalTerm *right = b;
    if (left->signal == right->signal)
        return 0;
    return left->signal < right->signal ? -1 : 1;
}

static void append_term(GArray *terms, QissSignal signal, guint64 weight)
{
    LocalTerm term = {signal, weight};
    g_array_append_val(terms, term);
}

/* Substitutes the right-hand side of claim number @index for its word, which is in the sum
 * @factors[index] times. Its constant and its signals go to @terms, and its words to @factors.
 * Returns FALSE if one of the signals is not local. */
static gboolean substitute_claim(const QissWordSums *sums, int index, guint64 *factors,
                                 GArray *terms)
{
    const QissClaim *claim = qiss_claim_at(sums->stages->claims, index);
    guint64 factor = factors[index];
    append_term(terms, QISS_SIGNAL_TRUE, factor * sums->constants[index]);
    for (guint i = 0; i < claim->operands->len; i++) {
        QissOperand operand = QISS_OPERAND(claim, i);
        if (operand.claim >= 0)
            factors[operand.claim] += factor * operand.factor;
        else if (local_table(sums, operand.signal))
            append_term(terms, operand.signal, factor * operand.factor);
        else
            return FALSE;
    }
    return TRUE;
}

static gboolean holds_exactly(QissWordSums *sums, int claim);

/* Returns LocalTerms whose sum equals the right-hand side of claim @root, modulo 2^@bits, in every
 * legal schedule. Returns NULL if that cannot be shown.
 *
 * A claim's operands are earlier claims. So going backwards, each word's factor is complete when
 * the word is reached, and each is substituted only once. This function and holds_exactly call
 * each other, but for an earlier claim each time round, so the recursion ends. */
static GArray *unfold(QissWordSums *sums, int root, int bits)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(LocalTerm));
    g_autofree guint64 *factors = g_new0(guint64, root + 1);
    factors[root] = 1;
    if (!holds_modulo(sums, root) || !substitute_claim(sums, root, factors, terms))
        return NULL;
    for (int index = root - 1; index >= 0; index--) {
        const QissClaim *claim = qiss_claim_at(sums->stages->claims, index);
        guint64 factor = factors[index];
        if (qiss_is_zero_modulo(factor, bits))
            continue;
        /* A word is the weighted sum of its digits by definition, so this needs no claim. */
        if (has_local_digits(sums, claim)) {
            for (guint i = 0; i < claim->digits->len; i++)
                append_term(terms, QISS_DIGIT(claim, i), factor << i);
            continue;
        }
        if (!holds_modulo(sums, index))
            return NULL;
        /* The word may differ from its right-hand side by a multiple of 2^digits. Unless the factor
         * makes that vanish modulo 2^bits, the word must be shown never to wrap. */
        gboolean wraps_matter = !qiss_is_zero_modulo(factor << claim->digits->len, bits);
        if (wraps_matter && !holds_exactly(sums, index))
            return NULL;
        if (!substitute_claim(sums, index, factors, terms))
            return NULL;
    }
    g_array_sort(terms, by_signal);
    return g_steal_pointer(&terms);
}

static gint64 shift_of_term(const GArray *terms, guint index)
{
    return qiss_signal_shift(g_array_index(terms, LocalTerm, index).signal);
}

/* Sets the gain of each legal step of @shift to what that shift's @terms add up to there. They
 * start at index @first, and the index after them is returned. */
static guint find_gains(QissWordSums *sums, const GArray *terms, gint64 shift, guint first)
{
    const QissMachine *machine = sums->stages->machine;
    guint64 *gains = sums->gains;
    QISS_FOR_LEGAL_STEPS (machine, shift)
        gains[*step] = 0;
    guint index = first;
    for (; index < terms->len && shift_of_term(terms, index) == shift; index++) {
        LocalTerm term = g_array_index(terms, LocalTerm, index);
        const guint64 *table = local_table(sums, term.signal);
        QISS_FOR_LEGAL_STEPS (machine, shift) {
            guint64 value = qiss_case_in(table, *step) ^ qiss_signal_is_negated(term.signal);
            gains[*step] += term.weight * value;
        }
    }
    return index;
}

/* The least and the greatest of the gains that were found for @shift, as signed numbers. */
static QissRange range_of_gains(const QissWordSums *sums, gint64 shift)
{
    QissRange range = {G_MAXINT64, G_MININT64};
    QISS_FOR_LEGAL_STEPS (sums->stages->machine, shift) {
        range.min = MIN(range.min, (gint64)sums->gains[*step]);
        range.max = MAX(range.max, (gint64)sums->gains[*step]);
    }
    return range;
}

/* Whether @claim, which holds modulo 2^digits, also holds without that modulus. This is interval
 * arithmetic: its right-hand side lies between the sums of each shift's least and greatest gain. If
 * both have the same quotient by 2^digits, every legal schedule wraps just that often. Taking those
 * wraps off the constant leaves a number from 0 to 2^digits - 1, which must be the word itself. */
static gboolean holds_exactly(QissWordSums *sums, int claim)
{
    if (sums->statuses[claim] == HOLDS_EXACTLY)
        return TRUE;
    g_assert(sums->statuses[claim] == HOLDS_MODULO);
    g_autoptr(GArray) terms = unfold(sums, claim, 64);
    if (!terms)
        return FALSE;
    __int128 min = 0;
    __int128 max = 0;
    guint next_term = 0;
    while (next_term < terms->len) {
        gint64 shift = shift_of_term(terms, next_term);
        next_term = find_gains(sums, terms, shift, next_term);
        QissRange range = range_of_gains(sums, shift);
        min += range.min;
        max += range.max;
    }
    guint digits = qiss_claim_at(sums->stages->claims, claim)->digits->len;
    __int128 wraps = min >> digits;
    if (wraps != max >> digits)
        return FALSE;
    sums->constants[claim] -= (guint64)wraps << digits;
    sums->statuses[claim] = HOLDS_EXACTLY;
    return TRUE;
}

/* Many words are tried for each total, and most of them rightly fail at once. So the mismatch that
 * comes in the latest shift is the one that is kept. It never replaces a gap in a total. */
static void note_mismatch(QissProofGap *gap, gint64 shift, guint step)
{
    if (gap->total < 0 && shift > gap->shift)
        *gap = (QissProofGap){.shift = shift, .step = step, .total = -1};
}

/* The word's gain need not equal the total's in each step. For example, the word may count units
 * that are still in a buffer. So consider the difference between the two running sums. The
 * induction shows that after each shift it is a function of the state alone: given that for the
 * shift before, all legal steps into one state must give the same difference. After the last shift
 * all states are treated as one, so the difference is the same for every legal schedule, and is the
 * offset. */
gboolean qiss_word_sums_match_total(QissWordSums *sums, int claim, int total, int sign,
                                    guint64 *offset)
{
    const QissMachine *machine = sums->stages->machine;
    int digits = (int)qiss_claim_at(sums->stages->claims, claim)->digits->len;
    guint64 mask = (1UL << digits) - 1;
    g_autoptr(GArray) terms = unfold(sums, claim, digits);
    if (!terms)
        return FALSE;

    /* By state: the differences before and after a shift, and how many shifts had been done when
     * the state was last reached. */
    g_autofree guint64 *before = g_new0(guint64, machine->n_states);
    g_autofree guint64 *after = g_new0(guint64, machine->n_states);
    g_autofree gint64 *reached_after = g_new0(gint64, machine->n_states);
    guint next_term = 0;
    for (gint64 shift = 0; shift < machine->problem->shifts; shift++) {
        guint64 *spare = before;
        before = after;
        after = spare;
        gboolean is_last = shift + 1 == machine->problem->shifts;
        next_term = find_gains(sums, terms, shift, next_term);
        QISS_FOR_LEGAL_STEPS (machine, shift) {
            guint64 change = sums->gains[*step] - sign * qiss_machine_gain(machine, total, *step);
            guint64 difference = (before[qiss_machine_state(machine, *step)] + change) & mask;
            int state = is_last ? 0 : qiss_machine_next(machine, *step);
            if (reached_after[state] == shift + 1 && after[state] != difference) {
                note_mismatch(sums->stages->gap, shift, *step);
                return FALSE;
            }
            reached_after[state] = shift + 1;
            after[state] = difference;
        }
    }
    g_assert(next_term == terms->len);
    *offset = after[0];
    return TRUE;
}
