/* The word less its operands is written as a sum of parities with integer factors, and the newest
 * AND in it is replaced until a constant is left. For any signals p, q and c,
 *
 *     2 * (p & q ^ c) = (p ^ c) + (q ^ c) + c - (p ^ q ^ c),
 *
 * which is what a full adder keeps. So the terms of an adder cancel, however it is wired. */
#include "grover/prove/claim.h"
#include "grover/prove/parity.h"

/* Where so many terms rest on one node, they are no adder's. */
#define MAX_TERMS_PER_NODE 128

typedef struct {
    QissPolynomial *parity;
    guint64 factor;
} Term;

typedef struct {
    const QissXag *xag;
    int width;
    GSequence *terms; /* by their last node, which is no XOR */
    guint64 constant;
    gboolean has_failed;
} Difference;

static void free_term(gpointer term)
{
    g_array_unref(((Term *)term)->parity);
    g_free(term);
}

static int by_last_node(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer data)
{
    return (int)qiss_parity_last(((const Term *)a)->parity) -
           (int)qiss_parity_last(((const Term *)b)->parity);
}

static gboolean parities_are_equal(const QissXag *xag, QissPolynomial *a, const QissPolynomial *b)
{
    g_autoptr(GArray) xor_of_both = qiss_parity_merge(g_array_copy(a), b);
    while (qiss_parity_expand_last(xag, xor_of_both))
        continue;
    return xor_of_both->len == 1;
}

/* Takes @parity. */
static void add_parity(Difference *difference, QissPolynomial *parity, guint64 factor)
{
    while (qiss_parity_expand_last(difference->xag, parity))
        continue;
    /* not x = 1 - x */
    if (QISS_TERM(parity, 0).weight != 0) {
        QISS_TERM(parity, 0).weight = 0;
        difference->constant += factor;
        factor = -factor;
    }
    Term *term = g_memdup2(&(Term){parity, factor}, sizeof *term);
    GSequenceIter *own = g_sequence_insert_sorted(difference->terms, term, by_last_node, NULL);
    int alike = 0;
    for (GSequenceIter *at = own; !g_sequence_iter_is_begin(at); alike++) {
        Term *other = g_sequence_get(at = g_sequence_iter_prev(at));
        if (by_last_node(term, other, NULL) != 0)
            break;
        if (parities_are_equal(difference->xag, parity, other->parity)) {
            term->factor += other->factor;
            g_sequence_remove(at);
            break;
        }
    }
    difference->has_failed |= alike > MAX_TERMS_PER_NODE;
    if (parity->len == 1 || term->factor == 0)
        g_sequence_remove(own);
}

static void add_signal(Difference *difference, QissSignal signal, guint64 factor)
{
    add_parity(difference, qiss_parity_add(difference->xag, qiss_polynomial_new(), signal), factor);
}

/* @rest is the c above. */
static void replace_and(Difference *difference, const QissNode *node, QissPolynomial *rest,
                        guint64 factor)
{
    gint64 half = (gint64)factor / 2;
    difference->has_failed |= factor % 2 != 0;
    for (int set = 0; set < 4; set++) {
        QissPolynomial *parity = g_array_copy(rest);
        for (int i = 0; i < 2; i++)
            qiss_parity_add(difference->xag, parity,
                            set >> i & 1 ? node->operands[i] : QISS_SIGNAL_FALSE);
        add_parity(difference, parity, set == 3 ? -half : half);
    }
}

/* Half a turn times a digit is its form, so the digit must have the word's top weight. */
static void replace_readout(Difference *difference, const QissNode *node, QissPolynomial *rest,
                            guint64 factor)
{
    int unused = 64 - difference->width;
    difference->has_failed |= factor << unused != QISS_HALF_TURN;
    add_parity(difference, g_array_copy(rest), factor);
    for (guint i = 0; i < node->angle->len; i++) {
        QissPolynomialTerm term = QISS_TERM(node->angle, i);
        difference->has_failed |= term.weight << difference->width != 0;
        add_signal(difference, term.signal, term.weight >> unused);
    }
}

static void replace_newest(Difference *difference)
{
    GSequenceIter *last = g_sequence_iter_prev(g_sequence_get_end_iter(difference->terms));
    Term term = *(Term *)g_sequence_get(last);
    g_autoptr(GArray) rest = g_array_ref(term.parity);
    g_sequence_remove(last);
    if (term.factor << (64 - difference->width) == 0)
        return;
    const QissNode *node = qiss_xag_node(difference->xag, qiss_parity_last(rest));
    g_array_set_size(rest, rest->len - 1);
    if (node->kind == QISS_NODE_AND)
        replace_and(difference, node, rest, term.factor);
    else if (node->kind == QISS_NODE_READOUT)
        replace_readout(difference, node, rest, term.factor);
    else
        difference->has_failed = TRUE;
}

gboolean qiss_claim_check(const GArray *claims, int index, const QissXag *xag, guint64 *constant)
{
    const QissClaim *claim = qiss_claim_at(claims, index);
    int top = (int)claim->digits->len - 1;
    g_autoptr(GSequence) terms = g_sequence_new(free_term);
    Difference difference = {xag, top + 1, terms, 0, FALSE};
    for (int i = 0; i < top; i++)
        add_signal(&difference, QISS_DIGIT(claim, i), 1UL << i);
    /* At the top weight, an XOR is a sum. */
    QissPolynomial *rest = qiss_parity_add(xag, qiss_polynomial_new(), QISS_DIGIT(claim, top));
    for (guint i = 0; i < claim->top_column->len; i++) {
        add_signal(&difference, g_array_index(claim->top_column, QissSignal, i), 1UL << top);
        qiss_parity_add(xag, rest, g_array_index(claim->top_column, QissSignal, i));
    }
    add_parity(&difference, rest, 1UL << top);
    for (guint i = 0; i < claim->operands->len; i++) {
        QissOperand operand = g_array_index(claim->operands, QissOperand, i);
        const QissClaim *word = operand.claim < 0 ? NULL : qiss_claim_at(claims, operand.claim);
        for (guint j = 0; j < (word ? word->digits->len : 1); j++)
            add_signal(&difference, word ? QISS_DIGIT(word, j) : operand.signal,
                       -(guint64)operand.factor << j);
    }
    while (!difference.has_failed && !g_sequence_is_empty(terms))
        replace_newest(&difference);
    *constant = difference.constant;
    return !difference.has_failed;
}

static gboolean signal_exists(const QissXag *xag, QissSignal signal)
{
    return qiss_signal_node(signal) < xag->nodes->len &&
           (signal & ~1UL) == qiss_xag_signal(xag, qiss_signal_node(signal));
}

gboolean qiss_claims_are_well_formed(const GArray *claims, const QissXag *xag)
{
    gboolean are = TRUE;
    for (int index = 0; index < (int)claims->len; index++) {
        const QissClaim *claim = qiss_claim_at(claims, index);
        are &= claim->digits->len > 0 && claim->digits->len <= QISS_MAX_CLAIM_DIGITS;
        for (guint i = 0; i < claim->digits->len; i++)
            are &= signal_exists(xag, QISS_DIGIT(claim, i));
        for (guint i = 0; i < claim->top_column->len; i++)
            are &= signal_exists(xag, g_array_index(claim->top_column, QissSignal, i));
        for (guint i = 0; i < claim->operands->len; i++) {
            QissOperand operand = g_array_index(claim->operands, QissOperand, i);
            are &= operand.claim < index && signal_exists(xag, operand.signal);
        }
    }
    return are;
}
