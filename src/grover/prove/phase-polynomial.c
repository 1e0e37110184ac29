#include "grover/prove/phase-polynomial.h"

#include <string.h>

QissPolynomial *qiss_polynomial_new(void)
{
    QissPolynomial *polynomial = g_array_new(FALSE, FALSE, sizeof(QissPolynomialTerm));
    QissPolynomialTerm constant = {QISS_SIGNAL_TRUE, 0};
    return g_array_append_val(polynomial, constant);
}

/* The index at which the term of @signal is or belongs, by binary search. */
static guint find_term(const QissPolynomial *polynomial, QissSignal signal)
{
    guint first = 1;
    guint end = polynomial->len;
    while (first < end) {
        guint middle = (first + end) / 2;
        if (QISS_TERM(polynomial, middle).signal < signal)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

guint qiss_polynomial_add(QissPolynomial *polynomial, QissSignal signal, QissAngle weight)
{
    /* A negation is removed by weight * (not x) = weight - weight * x. */
    if (qiss_signal_is_negated(signal)) {
        QISS_CONSTANT_TERM(polynomial) += weight;
        signal = qiss_signal_without_negation(signal);
        weight = -weight;
    }
    if (signal == QISS_SIGNAL_FALSE || weight == 0)
        return polynomial->len;

    guint index = find_term(polynomial, signal);
    if (index == polynomial->len || QISS_TERM(polynomial, index).signal != signal) {
        QissPolynomialTerm term = {signal, weight};
        g_array_insert_val(polynomial, index, term);
        return index;
    }
    QISS_TERM(polynomial, index).weight += weight;
    if (QISS_TERM(polynomial, index).weight == 0)
        g_array_remove_index(polynomial, index);
    return index;
}

gboolean qiss_polynomial_equal(gconstpointer polynomial, gconstpointer other)
{
    const QissPolynomial *a = polynomial;
    const QissPolynomial *b = other;
    return a->len == b->len && memcmp(a->data, b->data, a->len * sizeof(QissPolynomialTerm)) == 0;
}
