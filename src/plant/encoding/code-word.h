/* A code word is what the searched qubits hold: for each shift, a code for each of the encoding's
 * tables. In the plain encoding it is the schedule itself. */
#pragma once

#include "plant/encoding/encoding.h"
#include "plant/model/schedule.h"

static inline int qiss_word_codes_per_shift(const QissProblem *problem)
{
    return problem->encoding ? problem->encoding->n_tables : problem->model->n_shops;
}

static inline int qiss_word_code_bits(const QissProblem *problem, int code)
{
    return problem->encoding ? problem->encoding->tables[code].bits
                             : problem->model->shops[code].bits;
}

/* It is no longer than a schedule. */
static inline gsize qiss_word_size(const QissProblem *problem)
{
    return (gsize)problem->shifts * qiss_word_codes_per_shift(problem);
}

/* Returns random bits, of which at least the low eight are uniform. */
typedef guint64 (*QissRandomBits)(gpointer generator);

/* Draws a code word uniformly. Every random code word comes from here. */
void qiss_word_draw(const QissProblem *problem, QissRandomBits next_bits, gpointer generator,
                    guint8 *word);

/* Makes an index of @problem number the words of an endless random sample, which @seed fixes. */
void qiss_problem_sample_words(QissProblem *problem, guint64 seed);

/* The word whose qubits, read as one binary number, are @index; or that word of the problem's pool.
 */
void qiss_word_from_index(const QissProblem *problem, guint64 index, guint8 *word);

/* Writes the @codes of one shift whose qubits are the low ones of @bits. */
static inline void qiss_word_set_shift(const QissProblem *problem, guint64 bits, guint8 *codes)
{
    for (int i = 0; i < qiss_word_codes_per_shift(problem);
         bits >>= qiss_word_code_bits(problem, i++))
        codes[i] = bits & ((1U << qiss_word_code_bits(problem, i)) - 1);
}

/* Sets the qubits of @word in @bits, which starts at zero. */
void qiss_word_to_bits(const QissProblem *problem, const guint8 *word, guint64 *bits);

void qiss_word_decode(const QissProblem *problem, const guint8 *word, guint8 *schedule);

/* Draws one of the words that stand for @schedule. Returns FALSE if there is none. */
gboolean qiss_word_encode(const QissProblem *problem, const guint8 *schedule, GRand *random,
                          guint8 *word);

void qiss_schedule_from_index(const QissProblem *problem, guint64 index, guint8 *schedule);

/* The code word in the measured qubits of all shifts, with qubit 0 last. Spaces do not count. */
guint8 *qiss_word_from_measurement(const QissProblem *problem, const char *text, GError **error);
