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
        /* Each word has a generator of its own, so any thread can make any word again. Its first
         * state is a hash of the sample's seed plus the index. */
        guint64 seed = problem->sample_seed + index;
        guint64 state = qiss_random_next(&seed);
        qiss_word_draw(problem, next_split_mix, &state, word);
        return;
    }
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        qiss_word_set_shift(problem, index, word + shift * qiss_word_codes_per_shift(problem));
        /* C leaves >> undefined for 64 bits or more. */
        index = problem->shift_bits < 64 ? index >> problem->shift_bits : 0;
    }
}

void qiss_word_to_bits(const QissProblem *problem, const guint8 *word, guint64 *bits)
{
    gint64 qubit = 0;
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        for (int i = 0; i < qiss_word_codes_per_shift(problem); i++) {
            guint64 code = *word++;
            for (int bit = 0; bit < qiss_word_code_bits(problem, i); bit++) {
                bits[qubit / 64] |= (code >> bit & 1) << (qubit % 64);
                qubit++;
            }
        }
    }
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
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        const guint8 *codes = word + shift * qiss_word_codes_per_shift(problem);
        guint8 *shop_options = schedule + shift * model->n_shops;
        qiss_encoding_decode_shift(problem->encoding, codes, levels, shop_options);
        qiss_run_shift(model, shop_options, levels, NULL);
    }
}

/* Whether @code gives the table's shops the options that they have in @shop_options. */
static gboolean code_matches(const QissLookupTable *table, int key, int code,
                             const guint8 *shop_options)
{
    const guint8 *options = qiss_lookup_table_options(table, key, code);
    for (int i = 0; i < table->n_shops; i++)
        if (options[i] != shop_options[table->shops[i]])
            return FALSE;
    return TRUE;
}

/* Draws one of the codes that match @shop_options, by reservoir sampling: the nth match replaces
 * the earlier one with the probability 1/n. Returns FALSE if none matches. */
static gboolean draw_matching_code(const QissLookupTable *table, int key,
                                   const guint8 *shop_options, GRand *random, guint8 *drawn)
{
    int n_matches = 0;
    for (int code = 0; code < 1 << table->bits; code++) {
        if (!code_matches(table, key, code, shop_options))
            continue;
        n_matches++;
        if (g_rand_int_range(random, 0, n_matches) == 0)
            *drawn = code;
    }
    return n_matches > 0;
}

/* The schedule alone fixes the levels, and so every key. Each code can thus be drawn by itself. */
gboolean qiss_word_encode(const QissProblem *problem, const guint8 *schedule, GRand *random,
                          guint8 *word)
{
    const QissModel *model = problem->model;
    const QissEncoding *encoding = problem->encoding;
    if (!encoding) {
        memcpy(word, schedule, qiss_schedule_size(problem));
        return TRUE;
    }
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++) {
        const guint8 *shop_options = schedule + shift * model->n_shops;
        guint8 *codes = word + shift * encoding->n_tables;
        for (int t = 0; t < encoding->n_tables; t++) {
            const QissLookupTable *table = &encoding->tables[t];
            int key = qiss_lookup_table_key(model, table, levels, shop_options);
            if (!draw_matching_code(table, key, shop_options, random, &codes[t]))
                return FALSE;
        }
        qiss_run_shift(model, shop_options, levels, NULL);
    }
    return TRUE;
}

void qiss_schedule_from_index(const QissProblem *problem, guint64 index, guint8 *schedule)
{
    if (!problem->encoding) {
        qiss_word_from_index(problem, index, schedule);
        return;
    }
    g_autofree guint8 *word = g_malloc0(qiss_word_size(problem));
    qiss_word_from_index(problem, index, word);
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
    gsize qubit = 0;
    for (gsize i = 0; i < qiss_word_size(problem); i++) {
        int width = qiss_word_code_bits(problem, (int)(i % qiss_word_codes_per_shift(problem)));
        for (int bit = 0; bit < width; bit++) {
            if (bits->str[length - 1 - qubit] == '1')
                word[i] |= 1U << bit;
            qubit++;
        }
    }
    return word;
}
