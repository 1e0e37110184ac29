#include "grover/oracle/option-logic.h"
#include "quantum/arith/lookup.h"

G_STATIC_ASSERT(QISS_MAX_OPTIONS == 1 << G_N_ELEMENTS(((QissOptionBits *)0)->bits));

void qiss_option_logic_clear(QissOptionLogic *options)
{
    g_free(options->shops);
}

QissBit qiss_option_logic_monomial(QissOptionLogic *options, int shop, int set)
{
    QissBit *product = &options->shops[shop].monomials[set];
    if (set == 0)
        return QISS_ONE;
    if (product->count == 0) {
        QissBit lowest = options->shops[shop].bits[__builtin_ctz(set)];
        *product = qiss_bit_and(options->logic, lowest,
                                qiss_option_logic_monomial(options, shop, set & (set - 1)));
    }
    return *product;
}

/* Each bit of the value is an XOR of products of code bits: its algebraic normal form. Products
 * that only unused codes would need are left out. */
QissWord qiss_option_logic_select(QissOptionLogic *options, int shop, const gint64 *values,
                                  int sign, int width)
{
    int count = options->model->shops[shop].n_options;
    guint64 coefficients[QISS_MAX_OPTIONS];
    for (int code = 0; code < count; code++)
        coefficients[code] = (guint64)(sign * values[code]);
    for (int bit = 1; bit < count; bit *= 2)
        for (int set = 0; set < count; set++)
            coefficients[set] ^= set & bit ? coefficients[set ^ bit] : 0;

    QissWord word = {.width = width};
    for (int i = 0; i < width; i++) {
        for (int set = 0; set < count; set++)
            if (coefficients[set] >> i & 1)
                word.bits[i] = qiss_bit_xor(options->logic, word.bits[i],
                                            qiss_option_logic_monomial(options, shop, set));
        word.bits[i] = qiss_bit_shorten(options->logic, word.bits[i]);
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

static void append_bits(QissWord *word, const QissWord *source, int first, int count)
{
    for (int i = first; i < first + count; i++)
        word->bits[word->width++] = i < source->width ? source->bits[i] : QISS_ZERO;
}

static QissWord level_of(const QissOptionLogic *options, const QissProblem *problem,
                         const int *level_at, int b)
{
    return qiss_word_of(options->logic, problem->shift_bits + level_at[b],
                        level_at[b + 1] - level_at[b]);
}

/* The number of the case, as qiss_lookup_table_key has it. */
static QissWord compute_key(QissOptionLogic *options, const QissProblem *problem,
                            const int *level_at, const QissLookupTable *table)
{
    const QissModel *model = problem->model;
    QissWord key = {0};
    for (int b = 0; table->key_kind == QISS_KEY_LEVELS && b < model->n_levels; b++) {
        QissWord level = level_of(options, problem, level_at, b);
        append_bits(&key, &level, 0,
                    qiss_unsigned_bits(model->buffers[b / model->n_products].capacity));
    }
    if (table->key_kind != QISS_KEY_SLACK)
        return key;
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(table->max_slack),
                               qiss_lookup_table_demand(model, table).max);
    for (int p = 0; p < model->n_products; p++) {
        QissWord level = level_of(options, problem, level_at, table->stage * model->n_products + p);
        qiss_sum_add_word(&sum, &level, table->product == p || table->product == QISS_SHARED);
    }
    qiss_option_logic_add_output(
        options, &sum, (QissShopGroup){table->stage + 1, table->product, QISS_ALL_SHOPS}, -1);
    QissWord slack = qiss_sum_finish(options->logic, &sum);
    append_bits(&key, &slack, table->dropped_bits, QISS_SLACK_BITS);
    key.bits[key.width++] = qiss_word_exceeds(options->logic, &slack, table->max_slack,
                                              (1L << (table->dropped_bits + QISS_SLACK_BITS)) - 1);
    return key;
}

static void look_up_options(QissOptionLogic *options, const QissProblem *problem,
                            const int *level_at, const QissLookupTable *table)
{
    QissWord row = compute_key(options, problem, level_at, table);
    QissWord code = qiss_word_of(options->logic, table->first_bit, table->bits);
    /* A table with one case is made square: the upper half of the code picks the row. */
    int upper = table->n_keys == 1 ? (table->bits + 1) / 2 : 0;
    row.width = upper ? 0 : row.width;
    code.width -= upper;
    append_bits(&row,
                (QissWord[]){qiss_word_of(options->logic, table->first_bit + code.width, upper)}, 0,
                upper);
    int rows[QISS_LOOKUP_MAX_ROWS] = {0};
    int count = 0;
    for (int i = 0; i < table->n_keys << upper; i++)
        if (table->reachable[i >> upper])
            rows[count++] = i;
    g_autoptr(QissLookup) lookup = qiss_lookup_new(options->logic, &row, rows, count, &code);
    for (int place = 0; place < table->n_shops; place++) {
        for (int bit = 0; bit < options->model->shops[table->shops[place]].bits; bit++) {
            guint64 truth_table[QISS_LOOKUP_MAX_ROWS] = {0};
            for (int i = 0; i < count; i++)
                for (int column = 0; column < 1 << code.width; column++)
                    truth_table[i] |=
                        (guint64)(qiss_lookup_table_options(
                                      table, 0, (rows[i] << code.width) + column)[place] >>
                                      bit &
                                  1)
                        << column;
            options->shops[table->shops[place]].bits[bit] = qiss_lookup_bit(lookup, truth_table);
        }
    }
}

void qiss_option_logic_init(QissOptionLogic *options, QissLogic *logic, const QissProblem *problem,
                            const int *level_at)
{
    const QissModel *model = problem->model;
    *options = (QissOptionLogic){logic, model, g_new0(QissOptionBits, model->n_shops)};
    for (int i = 0; !problem->encoding && i < model->n_shops; i++)
        for (int bit = 0; bit < model->shops[i].bits; bit++)
            options->shops[i].bits[bit] = qiss_bit_of(logic, model->shops[i].first_bit + bit);
    if (!problem->encoding)
        return;
    qiss_logic_section(logic, "Look up hours");
    for (int i = 0; i < problem->encoding->n_tables; i++)
        look_up_options(options, problem, level_at, &problem->encoding->tables[i]);
    qiss_logic_section(logic, NULL);
}
