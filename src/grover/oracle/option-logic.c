#include "grover/oracle/option-logic.h"
#include "quantum/arith/lookup.h"

G_STATIC_ASSERT(QISS_MAX_OPTIONS == 1 << QISS_MAX_OPTION_BITS);

/* A monomial is its lowest bit times the monomial of the others, so a new one takes one AND. */
QissBit qiss_option_logic_monomial(QissOptionLogic *options, int shop, int mask)
{
    g_assert(mask >= 0 && mask < QISS_MAX_OPTIONS);
    if (mask == 0)
        return QISS_ONE;
    QissBit *monomial = &options->shops[shop].monomials[mask];
    /* An entry without qubits is either not computed yet, or a constant that is free to redo. */
    if (monomial->count == 0) {
        QissBit lowest = options->shops[shop].bits[__builtin_ctz(mask)];
        QissBit others = qiss_option_logic_monomial(options, shop, mask & (mask - 1));
        *monomial = qiss_bit_and(options->logic, lowest, others);
    }
    return *monomial;
}

/* Turns a value for each of @count options into a coefficient for each monomial. This is the
 * Moebius transform modulo 2, for all 64 bits of the values at once. A monomial whose mask is
 * @count or more is zero for every option, so it needs no coefficient. */
static void to_algebraic_normal_form(guint64 *values, int count)
{
    for (int bit = 1; bit < count; bit *= 2) {
        for (int mask = 0; mask < count; mask++) {
            if (mask & bit)
                values[mask] ^= values[mask ^ bit];
        }
    }
}

QissWord qiss_option_logic_select(QissOptionLogic *options, int shop, const gint64 *values,
                                  int sign, int width)
{
    int count = options->model->shops[shop].n_options;
    guint64 coefficients[QISS_MAX_OPTIONS];
    for (int option = 0; option < count; option++)
        coefficients[option] = (guint64)(sign * values[option]);
    to_algebraic_normal_form(coefficients, count);

    QissWord word = {.width = width};
    for (int i = 0; i < width; i++) {
        QissBit bit = QISS_ZERO;
        for (int mask = 0; mask < count; mask++) {
            if ((coefficients[mask] >> i) & 1)
                bit = qiss_bit_xor(options->logic, bit,
                                   qiss_option_logic_monomial(options, shop, mask));
        }
        word.bits[i] = qiss_bit_shorten(options->logic, bit);
    }
    return word;
}

void qiss_option_logic_add_output(QissOptionLogic *options, QissSum *sum, QissShopGroup group,
                                  int sign)
{
    for (int i = 0; i < options->model->n_shops; i++) {
        const gint64 *values = qiss_shop_group_units(group, &options->model->shops[i]);
        if (!values)
            continue;
        QissWord units = qiss_option_logic_select(options, i, values, sign, sum->width);
        qiss_sum_add_word(sum, &units, 1);
    }
}

/* The rest of the file looks the options up, for an encoding that is not plain. A table gives the
 * options of some shops for each key and code. The code is some of the decision qubits, and the key
 * is what the table is told about the line's state. */

/* One table's lookup, while it is being built. */
typedef struct {
    QissOptionLogic *options;
    const QissProblem *problem;
    const int *level_at;
    const QissLookupTable *table;
} Lookup;

/* Appends @count bits of @source, from @first on, to @word. Bits past its end are zero. */
static void append_bits(QissWord *word, const QissWord *source, int first, int count)
{
    g_assert(word->width + count <= (int)G_N_ELEMENTS(word->bits));
    for (int i = first; i < first + count; i++)
        word->bits[word->width++] = i < source->width ? source->bits[i] : QISS_ZERO;
}

static QissWord level_of(const Lookup *lookup, int index)
{
    const int *level_at = lookup->level_at;
    return qiss_word_of(lookup->options->logic, lookup->problem->shift_bits + level_at[index],
                        level_at[index + 1] - level_at[index]);
}

/* This key is all levels laid end to end, each as wide as its buffer's capacity. */
static QissWord key_from_levels(const Lookup *lookup)
{
    const QissModel *model = lookup->problem->model;
    QissWord key = {0};
    for (int i = 0; i < model->n_levels; i++) {
        QissWord level = level_of(lookup, i);
        gint64 capacity = model->buffers[i / model->n_products].capacity;
        append_bits(&key, &level, 0, qiss_unsigned_bits(capacity));
    }
    return key;
}

/* The slack is the level after the table's stage, plus the units by which the next stage's options
 * fall short of its greatest demand. The tables are ordered so that those options are known by this
 * point. The key is QISS_SLACK_BITS bits of the slack, and one that says if it is too large. */
static QissWord key_from_slack(const Lookup *lookup)
{
    const QissModel *model = lookup->problem->model;
    const QissLookupTable *table = lookup->table;
    QissLogic *logic = lookup->options->logic;
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(table->max_slack),
                               qiss_lookup_table_demand(model, table).max);
    for (int p = 0; p < model->n_products; p++) {
        if (table->product != p && table->product != QISS_SHARED)
            continue;
        QissWord level = level_of(lookup, table->stage * model->n_products + p);
        qiss_sum_add_word(&sum, &level, 1);
    }
    QissShopGroup next_stage = {table->stage + 1, table->product, QISS_ALL_SHOPS};
    qiss_option_logic_add_output(lookup->options, &sum, next_stage, -1);
    QissWord slack = qiss_sum_finish(logic, &sum);

    QissWord key = {0};
    append_bits(&key, &slack, table->dropped_bits, QISS_SLACK_BITS);
    gint64 max_in_key = (1L << (table->dropped_bits + QISS_SLACK_BITS)) - 1;
    key.bits[key.width++] = qiss_word_exceeds(logic, &slack, table->max_slack, max_in_key);
    return key;
}

/* Computes in logic the same key that qiss_lookup_table_key() computes classically. */
static QissWord compute_key(const Lookup *lookup)
{
    if (lookup->table->key_kind == QISS_KEY_LEVELS)
        return key_from_levels(lookup);
    if (lookup->table->key_kind == QISS_KEY_SLACK)
        return key_from_slack(lookup);
    return (QissWord){0};
}

/* Returns one row of the matrix for one @bit of the option of the table's shop at @place. Bit c of
 * the result belongs to column c. The table's entries lie key by key and then code by code, and the
 * matrix cuts that list into rows of 2^@column_bits. */
static guint64 matrix_row(const QissLookupTable *table, int row, int column_bits, int place,
                          int bit)
{
    guint64 columns = 0;
    for (int column = 0; column < 1 << column_bits; column++) {
        int entry = (row << column_bits) + column;
        int key = entry >> table->bits;
        int code = entry & ((1 << table->bits) - 1);
        guint64 option = qiss_lookup_table_options(table, key, code)[place];
        columns |= ((option >> bit) & 1) << column;
    }
    return columns;
}

/* Sets the option bits of the table's shops. quantum/arith/lookup.h reads a bit from a matrix, and
 * here the key selects the row and the code the column. A table with one key would be a single long
 * row, so it is made square instead: the upper half of the code selects the row. */
static void look_up_options(const Lookup *lookup)
{
    const QissLookupTable *table = lookup->table;
    QissOptionLogic *options = lookup->options;
    int code_bits_in_row = table->n_keys == 1 ? (table->bits + 1) / 2 : 0;
    int column_bits = table->bits - code_bits_in_row;
    QissWord row = compute_key(lookup);
    if (code_bits_in_row > 0)
        row = qiss_word_of(options->logic, table->first_bit + column_bits, code_bits_in_row);
    QissWord column = qiss_word_of(options->logic, table->first_bit, column_bits);

    /* Only a schedule that has already overflowed has an unreachable key, so any result will do. */
    int rows[QISS_LOOKUP_MAX_ROWS] = {0};
    int n_rows = 0;
    for (int i = 0; i < table->n_keys << code_bits_in_row; i++) {
        if (!table->reachable[i >> code_bits_in_row])
            continue;
        g_assert(n_rows < QISS_LOOKUP_MAX_ROWS);
        rows[n_rows++] = i;
    }

    g_autoptr(QissLookup) reader = qiss_lookup_new(options->logic, &row, rows, n_rows, &column);
    for (int place = 0; place < table->n_shops; place++) {
        int shop = table->shops[place];
        for (int bit = 0; bit < options->model->shops[shop].bits; bit++) {
            guint64 matrix[QISS_LOOKUP_MAX_ROWS] = {0};
            for (int i = 0; i < n_rows; i++)
                matrix[i] = matrix_row(table, rows[i], column_bits, place, bit);
            options->shops[shop].bits[bit] = qiss_lookup_bit(reader, matrix);
        }
    }
}

/* In the plain encoding, the option bits are the shop's decision qubits. */
static void read_plain_options(QissOptionLogic *options)
{
    for (int i = 0; i < options->model->n_shops; i++) {
        const QissShop *shop = &options->model->shops[i];
        for (int bit = 0; bit < shop->bits; bit++)
            options->shops[i].bits[bit] = qiss_bit_of(options->logic, shop->first_bit + bit);
    }
}

void qiss_option_logic_init(QissOptionLogic *options, QissLogic *logic, const QissProblem *problem,
                            const int *level_at)
{
    *options = (QissOptionLogic){
        .logic = logic,
        .model = problem->model,
        .shops = g_new0(QissOptionBits, problem->model->n_shops),
    };
    if (!problem->encoding) {
        read_plain_options(options);
        return;
    }
    qiss_logic_section(logic, "Look up hours");
    Lookup lookup = {.options = options, .problem = problem, .level_at = level_at};
    for (int i = 0; i < problem->encoding->n_tables; i++) {
        lookup.table = &problem->encoding->tables[i];
        look_up_options(&lookup);
    }
    qiss_logic_section(logic, NULL);
}

void qiss_option_logic_clear(QissOptionLogic *options)
{
    g_free(options->shops);
}
