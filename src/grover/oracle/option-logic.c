#include "grover/oracle/option-logic.h"
#include "quantum/arith/lookup.h"

G_STATIC_ASSERT(QISS_MAX_OPTIONS == 1 << G_N_ELEMENTS(((QissOptionBits *)0)->bits));

void qiss_option_logic_clear(QissOptionLogic *codes)
{
    g_free(codes->shops);
}

QissBit qiss_option_logic_monomial(QissOptionLogic *codes, int shop, int set)
{
    QissBit *product = &codes->shops[shop].monomials[set];
    if (set == 0)
        return QISS_ONE;
    if (product->count == 0) {
        QissBit lowest = codes->shops[shop].bits[__builtin_ctz(set)];
        *product = qiss_bit_and(codes->logic, lowest,
                                qiss_option_logic_monomial(codes, shop, set & (set - 1)));
    }
    return *product;
}

/* Each bit of the value is an XOR of products of code bits: its algebraic normal form. Products
 * that only unused codes would need are left out. */
QissWord qiss_option_logic_select(QissOptionLogic *codes, int shop, const gint64 *values, int sign,
                                  int width)
{
    int count = codes->model->shops[shop].n_options;
    guint64 form[QISS_MAX_OPTIONS];
    for (int code = 0; code < count; code++)
        form[code] = (guint64)(sign * values[code]);
    for (int bit = 1; bit < count; bit *= 2)
        for (int set = 0; set < count; set++)
            form[set] ^= set & bit ? form[set ^ bit] : 0;

    QissWord word = {.width = width};
    for (int i = 0; i < width; i++) {
        for (int set = 0; set < count; set++)
            if (form[set] >> i & 1)
                word.bits[i] = qiss_bit_xor(codes->logic, word.bits[i],
                                            qiss_option_logic_monomial(codes, shop, set));
        word.bits[i] = qiss_bit_shorten(codes->logic, word.bits[i]);
    }
    return word;
}

void qiss_option_logic_add_output(QissOptionLogic *codes, QissSum *sum, QissShopGroup crew,
                                  int sign)
{
    for (int i = 0; i < codes->model->n_shops; i++) {
        const gint64 *values = qiss_shop_group_units(crew, &codes->model->shops[i]);
        if (!values)
            continue;
        QissWord units = qiss_option_logic_select(codes, i, values, sign, sum->width);
        qiss_sum_add_word(sum, &units, 1);
    }
}

static void append_bits(QissWord *word, const QissWord *source, int first, int count)
{
    for (int i = first; i < first + count; i++)
        word->bits[word->width++] = i < source->width ? source->bits[i] : QISS_ZERO;
}

static QissWord level_of(const QissOptionLogic *codes, const QissProblem *problem,
                         const int *level_at, int b)
{
    return qiss_word_of(codes->logic, problem->shift_bits + level_at[b],
                        level_at[b + 1] - level_at[b]);
}

/* The number of the case, as qiss_lookup_table_key has it. */
static QissWord find_case(QissOptionLogic *codes, const QissProblem *problem, const int *level_at,
                          const QissLookupTable *pick)
{
    const QissModel *model = problem->model;
    QissWord seen = {0};
    for (int b = 0; pick->key_kind == QISS_KEY_LEVELS && b < model->n_levels; b++) {
        QissWord level = level_of(codes, problem, level_at, b);
        append_bits(&seen, &level, 0,
                    qiss_unsigned_bits(model->buffers[b / model->n_products].capacity));
    }
    if (pick->key_kind != QISS_KEY_SLACK)
        return seen;
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(pick->max_slack),
                               qiss_lookup_table_demand(model, pick).max);
    for (int p = 0; p < model->n_products; p++) {
        QissWord level = level_of(codes, problem, level_at, pick->stage * model->n_products + p);
        qiss_sum_add_word(&sum, &level, pick->product == p || pick->product == QISS_SHARED);
    }
    qiss_option_logic_add_output(
        codes, &sum, (QissShopGroup){pick->stage + 1, pick->product, QISS_ALL_SHOPS}, -1);
    QissWord slack = qiss_sum_finish(codes->logic, &sum);
    append_bits(&seen, &slack, pick->dropped_bits, QISS_SLACK_BITS);
    seen.bits[seen.width++] = qiss_word_exceeds(codes->logic, &slack, pick->max_slack,
                                                (1L << (pick->dropped_bits + QISS_SLACK_BITS)) - 1);
    return seen;
}

static void look_up(QissOptionLogic *codes, const QissProblem *problem, const int *level_at,
                    const QissLookupTable *pick)
{
    QissWord row = find_case(codes, problem, level_at, pick);
    QissWord code = qiss_word_of(codes->logic, pick->first_bit, pick->bits);
    /* A table with one case is made square: the upper half of the code picks the row. */
    int upper = pick->n_keys == 1 ? (pick->bits + 1) / 2 : 0;
    row.width = upper ? 0 : row.width;
    code.width -= upper;
    append_bits(&row, (QissWord[]){qiss_word_of(codes->logic, pick->first_bit + code.width, upper)},
                0, upper);
    int rows[QISS_LOOKUP_MAX_ROWS] = {0};
    int count = 0;
    for (int i = 0; i < pick->n_keys << upper; i++)
        if (pick->reachable[i >> upper])
            rows[count++] = i;
    g_autoptr(QissLookup) lookup = qiss_lookup_new(codes->logic, &row, rows, count, &code);
    for (int place = 0; place < pick->n_shops; place++) {
        for (int bit = 0; bit < codes->model->shops[pick->shops[place]].bits; bit++) {
            guint64 table[QISS_LOOKUP_MAX_ROWS] = {0};
            for (int i = 0; i < count; i++)
                for (int column = 0; column < 1 << code.width; column++)
                    table[i] |= (guint64)(qiss_lookup_table_options(
                                              pick, 0, (rows[i] << code.width) + column)[place] >>
                                              bit &
                                          1)
                                << column;
            codes->shops[pick->shops[place]].bits[bit] = qiss_lookup_bit(lookup, table);
        }
    }
}

void qiss_option_logic_init(QissOptionLogic *codes, QissLogic *logic, const QissProblem *problem,
                            const int *level_at)
{
    const QissModel *model = problem->model;
    *codes = (QissOptionLogic){logic, model, g_new0(QissOptionBits, model->n_shops)};
    for (int i = 0; !problem->encoding && i < model->n_shops; i++)
        for (int bit = 0; bit < model->shops[i].bits; bit++)
            codes->shops[i].bits[bit] = qiss_bit_of(logic, model->shops[i].first_bit + bit);
    if (!problem->encoding)
        return;
    qiss_logic_section(logic, "Look up hours");
    for (int i = 0; i < problem->encoding->n_tables; i++)
        look_up(codes, problem, level_at, &problem->encoding->tables[i]);
    qiss_logic_section(logic, NULL);
}
