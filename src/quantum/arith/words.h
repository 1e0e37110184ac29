/* Integer arithmetic on logic bits. */
#pragma once

#include "base/number.h"
#include "quantum/arith/logic.h"

/* Least significant bit first. */
typedef struct {
    int width;
    QissBit bits[64];
} QissWord;

QissWord qiss_word_of(QissLogic *logic, gint64 first_qubit, int width);

/* A sum of words modulo 2^width, kept as a list until its value is wanted. */
typedef struct {
    int width;
    guint64 constant;
    GArray *operands, *bits; /* the operands' bits lie end to end */
} QissSum;

QissSum qiss_sum_new(int width, gint64 constant);

void qiss_sum_add_word(QissSum *sum, const QissWord *word, gint64 factor);

/* Adds @sign times a word in two's complement. */
void qiss_sum_add_signed(QissSum *sum, const QissWord *word, int sign);

/* Reduces the columns by full and half adders, at one AND each, and frees @sum. */
QissWord qiss_sum_finish(QissLogic *logic, QissSum *sum);

/* Splits a signed @word that is not below @min into max(0, word), of @width bits, and
 * min(0, word), in two's complement. */
void qiss_word_split_by_sign(QissLogic *logic, const QissWord *word, gint64 min, int width,
                             QissWord *positive, QissWord *negative);

/* Whether an unsigned @word that is not above @max is above @limit. */
QissBit qiss_word_exceeds(QissLogic *logic, const QissWord *word, gint64 max, gint64 limit);

/* Adds @word to the qubits from @first, as many as it has bits, and undoes the carries (Gidney,
 * arXiv:1709.06648). No section may be open. */
void qiss_word_add_to(QissLogic *logic, const QissWord *word, gint64 first);
