/* Code words: the values of all the searched qubits, and so the items of the search.
 *
 * A code word is an array of bytes, with a code for each of the encoding's tables, shift after
 * shift. In the plain encoding it has a code for each shop, and is the schedule itself. On the
 * qubits the codes lie in the same order from qubit 0, each with its lowest bit first.
 *
 * This module converts between a word and its schedule, its qubits and its index, and draws random
 * words. A table's key depends on the levels, so decoding runs the line from the first shift on.
 * Every conversion takes time linear in the number of shifts. */
#pragma once

#include "plant/encoding/encoding.h"
#include "plant/model/schedule.h"

static inline int qiss_word_codes_per_shift(const QissProblem *problem)
{
    return problem->encoding ? problem->encoding->n_tables : problem->model->n_shops;
}

/* The width of the code that has this @position within a shift. */
static inline int qiss_word_code_bits(const QissProblem *problem, int position)
{
    return problem->encoding ? problem->encoding->tables[position].bits
                             : problem->model->shops[position].bits;
}

/* The size of a word in bytes. Every table serves at least one shop, so this is at most
 * qiss_schedule_size. */
static inline gsize qiss_word_size(const QissProblem *problem)
{
    return (gsize)problem->shifts * qiss_word_codes_per_shift(problem);
}

/* Returns random bits, of which at least the low eight are uniform. */
typedef guint64 (*QissRandomBits)(gpointer generator);

/* Draws a code word uniformly. Every random code word comes from here. */
void qiss_word_draw(const QissProblem *problem, QissRandomBits next_bits, gpointer generator,
                    guint8 *word);

/* Makes the indices of @problem name the words of an endless random sample, which @seed fixes. Code
 * that loops over indices can then sample a space that is too large to go through. */
void qiss_problem_sample_words(QissProblem *problem, guint64 seed);

/* Writes the word whose qubits, read as one binary number, are @index. After
 * qiss_problem_sample_words, it writes the word with that index in the random sample instead. */
void qiss_word_from_index(const QissProblem *problem, guint64 index, guint8 *word);

/* Splits the low @bits, which are the qubits of one shift, into that shift's @codes. */
static inline void qiss_word_set_shift(const QissProblem *problem, guint64 bits, guint8 *codes)
{
    for (int i = 0; i < qiss_word_codes_per_shift(problem); i++) {
        int width = qiss_word_code_bits(problem, i);
        codes[i] = bits & ((1U << width) - 1);
        bits >>= width;
    }
}

/* Sets the qubits of @word in the bit array @bits, which the caller has zeroed. */
void qiss_word_to_bits(const QissProblem *problem, const guint8 *word, guint64 *bits);

/* Writes the @schedule that @word stands for. That schedule may break the line's rules. */
void qiss_word_decode(const QissProblem *problem, const guint8 *word, guint8 *schedule);

/* Draws uniformly one of the words that stand for @schedule. Returns FALSE if there is none, as for
 * a schedule that the guided encoding has lost. */
gboolean qiss_word_encode(const QissProblem *problem, const guint8 *schedule, GRand *random,
                          guint8 *word);

/* This is qiss_word_from_index followed by qiss_word_decode. */
void qiss_schedule_from_index(const QissProblem *problem, guint64 index, guint8 *schedule);

/* Returns the word in a user's measurement of the searched qubits, or NULL. @text has a digit 0 or
 * 1 for each qubit, with qubit 0 last. Spaces in it are ignored. */
guint8 *qiss_word_from_measurement(const QissProblem *problem, const char *text, GError **error);
