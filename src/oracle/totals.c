#include "oracle/totals.h"

#include <string.h>

void qiss_totals_init(QissTotals *totals, const QissProblem *problem, gint64 first_kept)
{
    *totals = (QissTotals){problem, first_kept, g_array_new(FALSE, FALSE, sizeof(QissTerm)),
                           g_array_new(FALSE, FALSE, sizeof(QissQuantity))};
}

void qiss_totals_clear(QissTotals *totals)
{
    g_array_unref(totals->terms);
    g_array_unref(totals->quantities);
}

static void add_term(QissTotals *totals, QissLogic *logic, QissBit bit, gint64 weight)
{
    if (qiss_bit_is_zero(bit))
        return;
    gboolean is_code = bit.count == 1 && bit.qubits[0] < totals->problem->shift_bits;
    QissTerm term = {qiss_bit_settle(logic, bit, is_code ? 0 : totals->first_kept), weight};
    g_array_append_val(totals->terms, term);
}

static void add_digits(QissTotals *totals, QissLogic *logic, const QissWord *word)
{
    for (int i = 0; i < word->width; i++)
        add_term(totals, logic, word->bits[i], 1L << i);
}

static void add_quantity(QissTotals *totals, QissQuantity quantity)
{
    quantity.end_term = totals->terms->len;
    g_array_append_val(totals->quantities, quantity);
}

/* Turns a value for each code into a coefficient for each product of code bits. Returns how many
 * products are needed. */
static int to_polynomial(gint64 *values, int count)
{
    int terms = 0;
    for (int bit = 1; bit < count; bit *= 2)
        for (int set = 0; set < count; set++)
            values[set] -= set & bit ? values[set ^ bit] : 0;
    for (int set = 1; set < count; set++)
        terms += values[set] != 0;
    return terms;
}

/* The terms are the products of the shop's code bits or the binary digits of its steps, whichever
 * are fewer. Units and cost both follow the hours, so the same terms serve both. */
void qiss_totals_add_shop(QissTotals *totals, QissCodes *codes, int shop)
{
    const QissShop *own = &codes->model->shops[shop];
    int shortest = qiss_shop_shortest(own);
    int longest = qiss_shop_longest(own);
    gint64 step = 0;
    gint64 steps[QISS_MAX_OPTIONS] = {0};
    for (int option = 0; option < own->n_options; option++)
        step = qiss_gcd(step, own->hours[option] - own->hours[shortest]);
    for (int option = 0; step > 0 && option < own->n_options; option++)
        steps[option] = (own->hours[option] - own->hours[shortest]) / step;
    QissQuantity quantity = {.first_term = totals->terms->len, .most = MAX(1, steps[longest])};
    if (own->stage == 0)
        quantity.volume = (own->units[longest] - own->units[shortest]) / quantity.most;
    if (totals->problem->tests_cost)
        quantity.cost = (own->cost[longest] - own->cost[shortest]) / quantity.most;
    if (quantity.volume == 0 && quantity.cost == 0)
        return;

    gint64 weights[QISS_MAX_OPTIONS];
    memcpy(weights, steps, sizeof weights);
    int digits = qiss_unsigned_bits(quantity.most);
    if (to_polynomial(weights, own->n_options) > digits) {
        QissWord word = qiss_codes_look_up(codes, shop, steps, 1, digits);
        add_digits(totals, codes->logic, &word);
    } else {
        quantity.constant = weights[0];
        for (int set = 1; set < own->n_options; set++)
            if (weights[set] != 0)
                add_term(totals, codes->logic, qiss_codes_product(codes, shop, set), weights[set]);
    }
    add_quantity(totals, quantity);
}

void qiss_totals_add_unmade(QissTotals *totals, QissLogic *logic, const QissWord *unmade)
{
    QissQuantity quantity = {.first_term = totals->terms->len,
                             .most = totals->problem->model->able[0].most,
                             .volume = -1};
    add_digits(totals, logic, unmade);
    add_quantity(totals, quantity);
}

/* Adds the total of @quantity to both sums. The counters start at qubit @counters. */
static void add_total(const QissTotals *totals, QissLogic *logic, gint64 counters,
                      const QissQuantity *quantity, QissSum *volume, QissSum *cost)
{
    gint64 shifts = totals->problem->shifts;
    int digits = qiss_unsigned_bits(shifts);
    int needed = MAX(quantity->volume ? volume->width : 0, quantity->cost ? cost->width : 0);
    QissSum sum = qiss_sum_new(MIN(needed, qiss_unsigned_bits(shifts * quantity->most)),
                               shifts * quantity->constant);
    for (gint64 i = quantity->first_term; i < quantity->end_term; i++) {
        QissWord counter = qiss_word_of(logic, counters + i * digits, digits);
        qiss_sum_add_word(&sum, &counter, g_array_index(totals->terms, QissTerm, i).weight);
    }
    QissWord total = qiss_sum_finish(logic, &sum);
    qiss_sum_add_word(volume, &total, quantity->volume);
    qiss_sum_add_word(cost, &total, quantity->cost);
}

QissBlock *qiss_totals_test(const QissTotals *totals, QissDag *dag, const QissStateLayout *layout,
                            gint64 *flags)
{
    const QissProblem *problem = totals->problem;
    gint64 inputs =
        layout->width + (gint64)totals->terms->len * qiss_unsigned_bits(problem->shifts);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, dag, "test_totals", inputs);
    QissSum volume = qiss_sum_new(qiss_problem_volume_bits(problem),
                                  problem->shifts * problem->model->able[0].least);
    QissSum cost = qiss_sum_new(problem->tests_cost ? qiss_problem_cost_bits(problem) : 0,
                                problem->cost.least - qiss_problem_near_threshold(problem));
    qiss_logic_section(&logic, "Weigh the counts");
    for (guint i = 0; i < totals->quantities->len; i++)
        add_total(totals, &logic, layout->width,
                  &g_array_index(totals->quantities, QissQuantity, i), &volume, &cost);

    qiss_logic_section(&logic, "Volume test");
    qiss_line_add_stock(&logic, &volume, problem, layout, 0);
    QissWord total = qiss_sum_finish(&logic, &volume);
    flags[0] = qiss_bit_settle(&logic, qiss_line_in_corridor(&logic, problem, &total), inputs);
    qiss_logic_section(&logic, "Cost test");
    total = qiss_sum_finish(&logic, &cost);
    if (problem->tests_cost)
        flags[1] = qiss_bit_settle(&logic, total.bits[total.width - 1], flags[0] + 1);
    return qiss_logic_keep(&logic);
}
