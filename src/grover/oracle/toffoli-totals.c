#include "grover/oracle/toffoli-totals.h"

#include <string.h>

/* A term's weight in one quantity. */
typedef struct {
    guint term;
    gint64 weight;
} WeightedTerm;

/* A shop's hours or units above its fewest, in steps; or the units left unmade for lack of room. */
typedef struct {
    guint first_use, end_use;
    gint64 constant, max_steps;              /* in one shift */
    gint64 volumes[QISS_MAX_PRODUCTS], cost; /* of each step */
} Quantity;

void qiss_totals_init(QissTotals *totals, const QissProblem *problem, gint64 first_kept)
{
    *totals = (QissTotals){problem,
                           first_kept,
                           g_array_new(FALSE, FALSE, sizeof(gint64)),
                           g_array_new(FALSE, FALSE, sizeof(WeightedTerm)),
                           g_array_new(FALSE, FALSE, sizeof(Quantity)),
                           {0}};
}

void qiss_totals_clear(QissTotals *totals)
{
    g_array_unref(totals->terms);
    g_array_unref(totals->uses);
    g_array_unref(totals->quantities);
}

/* @known, unless it is NULL, keeps the term's number plus one, so that it is counted only once. */
static void use_term(QissTotals *totals, QissLogic *logic, QissBit bit, gint64 weight, guint *known)
{
    if (qiss_bit_is_zero(bit))
        return;
    guint own = 0;
    known = known ? known : &own;
    if (*known == 0) {
        gboolean is_code = bit.count == 1 && bit.qubits[0] < totals->problem->shift_bits;
        gint64 qubit = qiss_bit_to_qubit(logic, bit, is_code ? 0 : totals->first_kept);
        *known = g_array_append_val(totals->terms, qubit)->len;
    }
    g_array_append_vals(totals->uses, &(WeightedTerm){*known - 1, weight}, 1);
}

static void use_digits(QissTotals *totals, QissLogic *logic, const QissWord *word)
{
    for (int i = 0; i < word->width; i++)
        use_term(totals, logic, word->bits[i], 1L << i, NULL);
}

static void add_quantity(QissTotals *totals, Quantity quantity)
{
    quantity.end_use = totals->uses->len;
    g_array_append_val(totals->quantities, quantity);
}

/* Turns a value for each code into a coefficient for each product of code bits. */
static void to_polynomial(gint64 *values, int count)
{
    for (int bit = 1; bit < count; bit *= 2)
        for (int set = 0; set < count; set++)
            values[set] -= set & bit ? values[set ^ bit] : 0;
}

typedef struct {
    QissTotals *totals;
    QissOptionLogic *options;
    int shop, n_options;
    guint products[QISS_MAX_OPTIONS]; /* the terms that are products of its code bits */
} ShopTerms;

/* The terms are the products of the shop's code bits or the binary digits of the @steps, whichever
 * adds fewer. */
static void add_steps(ShopTerms *shop, const gint64 *steps, Quantity quantity)
{
    gint64 weights[QISS_MAX_OPTIONS];
    memcpy(weights, steps, sizeof weights);
    to_polynomial(weights, shop->n_options);
    int fresh = 0;
    for (int set = 1; set < shop->n_options; set++)
        fresh += weights[set] != 0 && shop->products[set] == 0;
    int digits = qiss_unsigned_bits(quantity.max_steps);
    quantity.first_use = shop->totals->uses->len;
    if (fresh > digits) {
        QissWord word = qiss_option_logic_select(shop->options, shop->shop, steps, 1, digits);
        use_digits(shop->totals, shop->options->logic, &word);
    } else {
        quantity.constant = weights[0];
        for (int set = 1; set < shop->n_options; set++)
            if (weights[set] != 0)
                use_term(shop->totals, shop->options->logic,
                         qiss_option_logic_monomial(shop->options, shop->shop, set), weights[set],
                         &shop->products[set]);
    }
    add_quantity(shop->totals, quantity);
}

/* Writes @values as their least plus so many @steps of one size, and returns the most steps. */
static gint64 express_in_steps(const gint64 *values, int count, gint64 *least, gint64 *size,
                               gint64 *steps)
{
    *least = values[0];
    *size = 0;
    for (int i = 0; i < count; i++) {
        *least = MIN(*least, values[i]);
        *size = qiss_gcd(*size, values[i] - values[0]);
    }
    gint64 max_steps = 0;
    for (int i = 0; i < count; i++) {
        steps[i] = *size ? (values[i] - *least) / *size : 0;
        max_steps = MAX(max_steps, steps[i]);
    }
    return max_steps;
}

/* The cost follows the hours, and so do the units, unless they are rounded or split into quotas. */
void qiss_totals_add_shop(QissTotals *totals, QissOptionLogic *options, int shop)
{
    const QissShop *own = &options->model->shops[shop];
    ShopTerms counted = {totals, options, shop, own->n_options, {0}};
    gint64 hours[QISS_MAX_OPTIONS] = {0};
    gint64 least = 0;
    gint64 size = 0;
    Quantity by_hours = {.max_steps =
                             express_in_steps(own->hours, own->n_options, &least, &size, hours)};
    if (totals->problem->tests_cost && by_hours.max_steps > 0)
        by_hours.cost =
            (own->cost[qiss_shop_longest_option(own)] - own->cost[qiss_shop_shortest_option(own)]) /
            by_hours.max_steps;
    gboolean needs_hours = by_hours.cost != 0;
    for (int p = 0; own->stage == 0 && p < options->model->n_products; p++) {
        gint64 units[QISS_MAX_OPTIONS] = {0};
        Quantity by_units = {
            .max_steps = express_in_steps(own->units_of[p], own->n_options, &least, &size, units)};
        gboolean follows = memcmp(units, hours, sizeof units) == 0;
        totals->min_made[p] += least;
        (follows ? &by_hours : &by_units)->volumes[p] = size;
        needs_hours |= follows && size > 0;
        if (!follows && size > 0)
            add_steps(&counted, units, by_units);
    }
    if (needs_hours)
        add_steps(&counted, hours, by_hours);
}

void qiss_totals_add_unmade(QissTotals *totals, QissLogic *logic, int product,
                            const QissWord *unmade)
{
    Quantity quantity = {.first_use = totals->uses->len,
                         .max_steps = totals->problem->model->stage_output[0].max};
    quantity.volumes[product] = -1;
    use_digits(totals, logic, unmade);
    add_quantity(totals, quantity);
}

/* Adds the total of @quantity to the sums. The counters start at qubit @counters. */
static void add_total(const QissTotals *totals, QissLogic *logic, gint64 counters,
                      const Quantity *quantity, QissSum *volumes, QissSum *cost)
{
    gint64 shifts = totals->problem->shifts;
    int products = totals->problem->model->n_products;
    int digits = qiss_unsigned_bits(shifts);
    int needed = quantity->cost ? cost->width : 0;
    for (int p = 0; p < products; p++)
        needed = MAX(needed, quantity->volumes[p] ? volumes[p].width : 0);
    QissSum sum = qiss_sum_new(MIN(needed, qiss_unsigned_bits(shifts * quantity->max_steps)),
                               shifts * quantity->constant);
    for (guint i = quantity->first_use; i < quantity->end_use; i++) {
        WeightedTerm use = g_array_index(totals->uses, WeightedTerm, i);
        QissWord counter = qiss_word_of(logic, counters + (gint64)use.term * digits, digits);
        qiss_sum_add_word(&sum, &counter, use.weight);
    }
    QissWord total = qiss_sum_finish(logic, &sum);
    for (int p = 0; p < products; p++)
        qiss_sum_add_word(&volumes[p], &total, quantity->volumes[p]);
    qiss_sum_add_word(cost, &total, quantity->cost);
}

QissBlock *qiss_totals_test(const QissTotals *totals, QissDag *dag, const QissStateLayout *layout,
                            gint64 *flags)
{
    const QissProblem *problem = totals->problem;
    int products = problem->model->n_products;
    gint64 inputs =
        layout->width + (gint64)totals->terms->len * qiss_unsigned_bits(problem->shifts);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, dag, "test_totals", inputs);
    QissSum volumes[QISS_MAX_PRODUCTS] = {0};
    for (int p = 0; p < products; p++)
        volumes[p] =
            qiss_sum_new(qiss_problem_volume_bits(problem), problem->shifts * totals->min_made[p]);
    QissSum cost = qiss_sum_new(problem->tests_cost ? qiss_problem_cost_bits(problem) : 0,
                                problem->cost.min - qiss_problem_clamped_threshold(problem));
    qiss_logic_section(&logic, "Weigh the counts");
    for (guint i = 0; i < totals->quantities->len; i++)
        add_total(totals, &logic, layout->width, &g_array_index(totals->quantities, Quantity, i),
                  volumes, &cost);

    qiss_logic_section(&logic, "Volume test");
    QissBit inside = QISS_ONE;
    for (int p = 0; p < products; p++) {
        qiss_line_add_stock_change(&logic, &volumes[p], problem, layout, p);
        QissWord volume = qiss_sum_finish(&logic, &volumes[p]);
        inside = qiss_bit_and(&logic, inside,
                              qiss_line_in_corridor(&logic, problem->corridors[p], &volume));
    }
    flags[0] = qiss_bit_to_qubit(&logic, inside, inputs);
    qiss_logic_section(&logic, "Cost test");
    QissWord total = qiss_sum_finish(&logic, &cost);
    if (problem->tests_cost)
        flags[1] = qiss_bit_to_qubit(&logic, total.bits[total.width - 1], flags[0] + 1);
    return qiss_logic_finish(&logic);
}
