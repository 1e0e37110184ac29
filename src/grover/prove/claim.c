#include "grover/prove/claim.h"
#include "grover/prove/parity.h"

/* The terms of an adder cancel as they arise. If more than this many have the same last node, the
 * check gives up, so that a false claim cannot take exponential time. */
#define MAX_TERMS_PER_NODE 128

/* An integer factor times a parity, which counts as 0 or 1. */
typedef struct {
    QissParity *parity; /* Its constant is zero, and its last node is its newest leaf. */
    guint64 factor;
} Term;

/* A claim's word minus its operands. The invariant is that, for all inputs, this equals the
 * constant plus the terms, modulo 2^width. */
typedef struct {
    const QissXag *xag;
    int width;
    GSequence *terms; /* The Terms, sorted by their last nodes. */
    guint64 constant;
    gboolean has_failed; /* A step was not possible, and the invariant may no longer hold. */
} Difference;

static void free_term(gpointer data)
{
    Term *term = data;
    g_array_unref(term->parity);
    g_free(term);
}

static int by_last_node(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer data)
{
    const Term *left = a;
    const Term *right = b;
    return (int)qiss_parity_last(left->parity) - (int)qiss_parity_last(right->parity);
}

/* Two parities without constants are equal if everything cancels in their XOR. */
static gboolean parities_are_equal(const QissXag *xag, QissParity *a, const QissParity *b)
{
    g_autoptr(GArray) xor_of_both = g_array_copy(a);
    qiss_parity_merge(xor_of_both, b);
    qiss_parity_expose_leaf(xag, xor_of_both);
    return qiss_parity_last(xor_of_both) == 0;
}

/* If another term has the same parity as the new one at @position, moves its factor to the new one.
 * Equal parities have the same last node, and a new term is inserted after those that tie with it.
 * So only the ties just before @position need to be searched. */
static void absorb_equal_term(Difference *difference, GSequenceIter *position)
{
    Term *term = g_sequence_get(position);
    int unequal = 0;
    while (!g_sequence_iter_is_begin(position)) {
        position = g_sequence_iter_prev(position);
        const Term *other = g_sequence_get(position);
        if (by_last_node(term, other, NULL) != 0)
            break;
        if (parities_are_equal(difference->xag, term->parity, other->parity)) {
            term->factor += other->factor;
            g_sequence_remove(position);
            break;
        }
        unequal++;
    }
    if (unequal > MAX_TERMS_PER_NODE)
        difference->has_failed = TRUE;
}

/* Adds @factor times @parity, and takes the parity over. */
static void add_parity(Difference *difference, QissParity *parity, guint64 factor)
{
    qiss_parity_expose_leaf(difference->xag, parity);
    /* A negation is removed by factor * (not x) = factor - factor * x. */
    if (QISS_CONSTANT_TERM(parity) != 0) {
        QISS_CONSTANT_TERM(parity) = 0;
        difference->constant += factor;
        factor = -factor;
    }
    Term *term = g_new(Term, 1);
    *term = (Term){parity, factor};
    GSequenceIter *position = g_sequence_insert_sorted(difference->terms, term, by_last_node, NULL);
    absorb_equal_term(difference, position);
    if (qiss_parity_last(parity) == 0 || term->factor == 0)
        g_sequence_remove(position);
}

static void add_signal(Difference *difference, QissSignal signal, guint64 factor)
{
    add_parity(difference, qiss_parity_new(difference->xag, signal), factor);
}

/* Adds @factor times (@a ^ @b ^ @rest). */
static void add_xor(Difference *difference, QissSignal a, QissSignal b, QissParity *rest,
                    guint64 factor)
{
    QissParity *parity = g_array_copy(rest);
    qiss_parity_add(difference->xag, parity, a);
    qiss_parity_add(difference->xag, parity, b);
    add_parity(difference, parity, factor);
}

/* Adds @factor times (@node ^ @rest) for an AND node, by the identity in claim.h with @rest as c.
 * That identity is for twice the parity, so the factor must be even, as a carry's is. */
static void replace_and(Difference *difference, const QissNode *node, QissParity *rest,
                        guint64 factor)
{
    if (factor % 2 != 0)
        difference->has_failed = TRUE;
    /* The division is signed, so that a negative factor stays a small negative number. */
    gint64 half = (gint64)factor / 2;
    QissSignal p = node->operands[0];
    QissSignal q = node->operands[1];
    add_parity(difference, g_array_copy(rest), half);
    add_xor(difference, p, QISS_SIGNAL_FALSE, rest, half);
    add_xor(difference, QISS_SIGNAL_FALSE, q, rest, half);
    add_xor(difference, p, q, rest, -half);
}

/* Adds @factor times (@node ^ @rest) for a readout node. The factor must be the top digit's weight,
 * 2^(width - 1). At that weight an XOR is a sum, because the carry falls outside the modulus. And
 * half a turn times a readout equals its angle. So with 2^width as a whole turn, the node can be
 * replaced by the terms of its angle, provided that their weights are integers on that scale. */
static void replace_readout(Difference *difference, const QissNode *node, QissParity *rest,
                            guint64 factor)
{
    /* A factor, shifted left by this, is a QissAngle. */
    int unused_bits = 64 - difference->width;
    if (factor << unused_bits != QISS_HALF_TURN)
        difference->has_failed = TRUE;
    add_parity(difference, g_array_copy(rest), factor);
    for (guint i = 0; i < node->angle->len; i++) {
        QissPolynomialTerm term = QISS_TERM(node->angle, i);
        if (!qiss_is_zero_modulo(term.weight, unused_bits))
            difference->has_failed = TRUE;
        add_signal(difference, term.signal, term.weight >> unused_bits);
    }
}

/* Takes out the term with the newest leaf, and puts in terms of equal value. Those have only older
 * leaves, so the rewriting ends. */
static void replace_newest(Difference *difference)
{
    GSequenceIter *last = g_sequence_iter_prev(g_sequence_get_end_iter(difference->terms));
    const Term *term = g_sequence_get(last);
    guint64 factor = term->factor;
    g_autoptr(GArray) rest = g_array_ref(term->parity);
    g_sequence_remove(last);
    if (qiss_is_zero_modulo(factor, difference->width))
        return;
    const QissNode *node = qiss_xag_node(difference->xag, qiss_parity_last(rest));
    qiss_parity_drop_last(rest);
    if (node->kind == QISS_NODE_AND)
        replace_and(difference, node, rest, factor);
    else if (node->kind == QISS_NODE_READOUT)
        replace_readout(difference, node, rest, factor);
    else
        difference->has_failed = TRUE; /* An input has not cancelled, and cannot be replaced. */
}

/* Adds the claim's word. At the top digit's weight an XOR is a sum, so each signal of the top
 * column can be split off as a term of its own, which can cancel against an operand. The signal is
 * also XORed into what remains of the digit, so the value is the same whatever the column holds. */
static void add_word(Difference *difference, const QissClaim *claim)
{
    int top = difference->width - 1;
    for (int i = 0; i < top; i++)
        add_signal(difference, QISS_DIGIT(claim, i), 1UL << i);
    QissParity *rest = qiss_parity_new(difference->xag, QISS_DIGIT(claim, top));
    for (guint i = 0; i < claim->top_column->len; i++) {
        QissSignal signal = g_array_index(claim->top_column, QissSignal, i);
        add_signal(difference, signal, 1UL << top);
        qiss_parity_add(difference->xag, rest, signal);
    }
    add_parity(difference, rest, 1UL << top);
}

static void subtract_operand(Difference *difference, const GArray *claims, QissOperand operand)
{
    guint64 factor = -(guint64)operand.factor;
    if (operand.claim < 0) {
        add_signal(difference, operand.signal, factor);
        return;
    }
    const QissClaim *word = qiss_claim_at(claims, operand.claim);
    for (guint i = 0; i < word->digits->len; i++)
        add_signal(difference, QISS_DIGIT(word, i), factor << i);
}

gboolean qiss_claim_check(const GArray *claims, int index, const QissXag *xag, guint64 *constant)
{
    const QissClaim *claim = qiss_claim_at(claims, index);
    g_assert(claim->digits->len > 0 && claim->digits->len <= QISS_MAX_CLAIM_DIGITS);
    g_autoptr(GSequence) terms = g_sequence_new(free_term);
    Difference difference = {.xag = xag, .width = (int)claim->digits->len, .terms = terms};
    add_word(&difference, claim);
    for (guint i = 0; i < claim->operands->len; i++)
        subtract_operand(&difference, claims, QISS_OPERAND(claim, i));
    while (!difference.has_failed && !g_sequence_is_empty(terms))
        replace_newest(&difference);
    *constant = difference.constant;
    return !difference.has_failed;
}

/* The signal's shift must be right too, since word-sums.c sorts by it. */
static gboolean signal_exists(const QissXag *xag, QissSignal signal)
{
    guint node = qiss_signal_node(signal);
    return node < xag->nodes->len &&
           qiss_signal_without_negation(signal) == qiss_xag_signal(xag, node);
}

static gboolean all_signals_exist(const QissXag *xag, const GArray *signals)
{
    for (guint i = 0; i < signals->len; i++)
        if (!signal_exists(xag, g_array_index(signals, QissSignal, i)))
            return FALSE;
    return TRUE;
}

gboolean qiss_claims_are_well_formed(const GArray *claims, const QissXag *xag)
{
    for (int index = 0; index < (int)claims->len; index++) {
        const QissClaim *claim = qiss_claim_at(claims, index);
        if (claim->digits->len == 0 || claim->digits->len > QISS_MAX_CLAIM_DIGITS)
            return FALSE;
        if (!all_signals_exist(xag, claim->digits) || !all_signals_exist(xag, claim->top_column))
            return FALSE;
        for (guint i = 0; i < claim->operands->len; i++) {
            QissOperand operand = QISS_OPERAND(claim, i);
            if (operand.claim >= index || !signal_exists(xag, operand.signal))
                return FALSE;
        }
    }
    return TRUE;
}
