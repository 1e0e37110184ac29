#include "plant/encoding/code-word.h"
#include "base/random.h"

#include <string.h>

void qiss_word_draw(const QissProblem *problem, QissRandomBits next_bits, gpointer generator,
                    guint8 *word)
{
    for (gint64 shift = 0; shift < problem->shifts; shift++)
        for (int i = 0; i < qiss_word_codes_per_shift(problem); i++)
            *word++ = next_bits(generator) & ((1U << qiss_word_code_bits(problem, i)) - 1);
}

void qiss_problem_sample_words(QissProblem *problem, guint64 seed)
{
    /* The lowest bit is set, since 0 stands for no sample. */
    problem->sample_seed = qiss_random_next(&seed) | 1;
}

static guint64 next_split_mix(gpointer state)
{
    return qiss_random_next(state);
}

void qiss_word_from_index(const QissProblem *problem, guint64 index, guint8 *word)
{
    if (problem->sample_seed) {
        /* Each word has a generator of its own, so any thread can make any word again. */
        guint64 state = qiss_random_next(&(guint64){problem->sample_seed + index});
        qiss_word_draw(problem, next_split_mix, &state, word);
        return;
    }
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        qiss_word_set_shift(problem, index, word + shift * qiss_word_codes_per_shift(problem));
        index = problem->shift_bits < 64 ? index >> problem->shift_bits : 0;
    }
}

void qiss_word_to_bits(const QissProblem *problem, const guint8 *word, guint64 *bits)
{
    gint64 at = 0;
    for (gint64 shift = 0; shift < problem->shifts; shift++)
        for (int i = 0; i < qiss_word_codes_per_shift(problem); i++, word++)
            for (int bit = 0; bit < qiss_word_code_bits(problem, i); bit++, at++)
                bits[at / 64] |= (guint64)(*word >> bit & 1) << at % 64;
}

void qiss_word_decode(const QissProblem *problem, const guint8 *word, guint8 *schedule)
{
    const QissModel *model = problem->model;
    if (!problem->encoding) {
        memcpy(schedule, word, qiss_schedule_size(problem));
        return;
    }
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++, schedule += model->n_shops) {
        qiss_encoding_decode_shift(
            problem->encoding, word + shift * qiss_word_codes_per_shift(problem), levels, schedule);
        qiss_run_shift(model, schedule, levels, NULL);
    }
}

static gboolean encode_table(const QissLookupTable *table, int key, const guint8 *row,
                             GRand *random, guint8 *code)
{
    int found = 0;
    for (int trial = 0; trial < 1 << table->bits; trial++) {
        const guint8 *options = qiss_lookup_table_options(table, key, trial);
        int same = 0;
        while (same < table->n_shops && options[same] == row[table->shops[same]])
            same++;
        if (same == table->n_shops && g_rand_int_range(random, 0, ++found) == 0)
            *code = trial;
    }
    return found > 0;
}

gboolean qiss_word_encode(const QissProblem *problem, const guint8 *schedule, GRand *random,
                          guint8 *word)
{
    const QissModel *model = problem->model;
    const QissEncoding *encoding = problem->encoding;
    if (!encoding)
        return memcpy(word, schedule, qiss_schedule_size(problem)) != NULL;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++, schedule += model->n_shops) {
        for (const QissLookupTable *table = encoding->tables;
             table < encoding->tables + encoding->n_tables; table++)
            if (!encode_table(table, qiss_lookup_table_key(model, table, levels, schedule),
                              schedule, random, word++))
                return FALSE;
        qiss_run_shift(model, schedule, levels, NULL);
    }
    return TRUE;
}

void qiss_schedule_from_index(const QissProblem *problem, guint64 index, guint8 *schedule)
{
    g_autofree guint8 *word = problem->encoding ? g_malloc0(qiss_word_size(problem)) : NULL;
    qiss_word_from_index(problem, index, word ? word : schedule);
    if (word)
        qiss_word_decode(problem, word, schedule);
}

guint8 *qiss_word_from_measurement(const QissProblem *problem, const char *text, GError **error)
{
    g_autoptr(GString) bits = g_string_new(text);
    g_string_replace(bits, " ", "", 0);
    gsize length = strspn(bits->str, "01");
    if (length < bits->len || (gint64)length != problem->decision_bits) {
        g_autofree char *days = qiss_format_plural(problem->days, "day");
        QISS_REFUSE(error, text,
                    "is not a measurement of %s: that is %" G_GINT64_FORMAT
                    " digits 0 and 1, %d for each shift",
                    days, problem->decision_bits, problem->shift_bits);
        return NULL;
    }
    guint8 *word = g_malloc0(qiss_word_size(problem));
    for (gsize i = 0; i < qiss_word_size(problem); i++)
        for (int bit = 0;
             bit < qiss_word_code_bits(problem, (int)(i % qiss_word_codes_per_shift(problem)));
             bit++)
            word[i] |= (bits->str[--length] - '0') << bit;
    return word;
}
