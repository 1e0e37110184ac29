#include "grover/oracle/toffoli-totals.h"

#include <string.h>

/* A term, by its index in QissTotals.terms, and its weight in one quantity. */
typedef struct {
    guint term;
    gint64 weight;
} WeightedTerm;

/* A small whole number that each shift has, and whose total adds to the volumes or the cost. It is
 * a shop's hours or units in Steps, or the units that the first stage left unmade. Its value is a
 * constant plus its weighted terms. */
typedef struct {
    guint first_term; /* Its entries in QissTotals.weighted_terms start here, */
    guint end_term;   /* and end before this. */
    gint64 constant;
    gint64 max_value;                  /* It is never more than this in one shift. */
    gint64 volumes[QISS_MAX_PRODUCTS]; /* Each unit of it adds so much to each volume, */
    gint64 cost;                       /* and so much to the cost. */
} Quantity;

/* A value for each option, written as min + size * count[option] with the largest size that works.
 * The counts take fewer bits than the values: 6, 7.5 and 9 hours become 0, 1 and 2. */
typedef struct {
    gint64 min;
    gint64 size; /* This is 0 if all values are equal. */
    gint64 count[QISS_MAX_OPTIONS];
    gint64 max_count;
} Steps;

#define NO_TERM G_MAXUINT

/* One shop, while its terms are being chosen. */
typedef struct {
    QissTotals *totals;
    QissOptionLogic *options;
    int shop;
    int n_options;
    /* For each monomial of the option bits, its term or NO_TERM. The shop's quantities share these,
     * so that a monomial is counted only once. */
    guint term_of_monomial[QISS_MAX_OPTIONS];
} ShopTerms;

void qiss_totals_init(QissTotals *totals, const QissProblem *problem, gint64 first_kept)
{
    *totals = (QissTotals){
        .problem = problem,
        .first_kept = first_kept,
        .terms = g_array_new(FALSE, FALSE, sizeof(gint64)),
        .weighted_terms = g_array_new(FALSE, FALSE, sizeof(WeightedTerm)),
        .quantities = g_array_new(FALSE, FALSE, sizeof(Quantity)),
    };
}

void qiss_totals_clear(QissTotals *totals)
{
    g_array_unref(totals->terms);
    g_array_unref(totals->weighted_terms);
    g_array_unref(totals->quantities);
}

/* Makes @bit a term, and returns its index. A counter reads single qubits at a fixed stride, so the
 * bit is copied to a kept qubit unless it already is one, or is a decision qubit. */
static guint new_term(QissTotals *totals, QissLogic *logic, QissBit bit)
{
    gboolean is_decision_qubit = bit.count == 1 && bit.qubits[0] < totals->problem->shift_bits;
    gint64 qubit = qiss_bit_to_qubit(logic, bit, is_decision_qubit ? 0 : totals->first_kept);
    g_array_append_val(totals->terms, qubit);
    return totals->terms->len - 1;
}

static void add_weighted_term(QissTotals *totals, guint term, gint64 weight)
{
    WeightedTerm weighted = {.term = term, .weight = weight};
    g_array_append_val(totals->weighted_terms, weighted);
}

/* Makes each binary digit of @word a term, with its place value as the weight. */
static void add_digit_terms(QissTotals *totals, QissLogic *logic, const QissWord *word)
{
    for (int i = 0; i < word->width; i++) {
        if (!qiss_bit_is_zero(word->bits[i]))
            add_weighted_term(totals, new_term(totals, logic, word->bits[i]), 1L << i);
    }
}

/* Makes a term of each monomial that has a weight, except for the constant one. */
static void add_monomial_terms(ShopTerms *shop, const gint64 *weights)
{
    for (int mask = 1; mask < shop->n_options; mask++) {
        if (weights[mask] == 0)
            continue;
        QissBit monomial = qiss_option_logic_monomial(shop->options, shop->shop, mask);
        if (qiss_bit_is_zero(monomial))
            continue;
        if (shop->term_of_monomial[mask] == NO_TERM)
            shop->term_of_monomial[mask] = new_term(shop->totals, shop->options->logic, monomial);
        add_weighted_term(shop->totals, shop->term_of_monomial[mask], weights[mask]);
    }
}

/* Records @quantity, with all weighted terms from its first one on. */
static void finish_quantity(QissTotals *totals, Quantity quantity)
{
    quantity.end_term = totals->weighted_terms->len;
    g_array_append_val(totals->quantities, quantity);
}

/* Turns a value for each of @count options into an integer weight for each monomial of the option
 * bits, by the Moebius transform. For example, 0, 5, 8, 10 becomes 0, 5, 8, -3. */
static void to_polynomial(gint64 *values, int count)
{
    for (int bit = 1; bit < count; bit *= 2) {
        for (int mask = 0; mask < count; mask++) {
            if (mask & bit)
                values[mask] -= values[mask ^ bit];
        }
    }
}

/* Records the count of @steps as a quantity, with the effects that @quantity gives. Its terms are
 * either the monomials of the option bits or the binary digits of the count, whichever makes fewer
 * new ones. The digits win for a shop with many options. */
static void add_shop_quantity(ShopTerms *shop, const Steps *steps, Quantity quantity)
{
    gint64 weights[QISS_MAX_OPTIONS];
    memcpy(weights, steps->count, sizeof weights);
    to_polynomial(weights, shop->n_options);
    int new_monomials = 0;
    for (int mask = 1; mask < shop->n_options; mask++) {
        if (weights[mask] != 0 && shop->term_of_monomial[mask] == NO_TERM)
            new_monomials++;
    }
    int digits = qiss_unsigned_bits(steps->max_count);

    quantity.max_value = steps->max_count;
    quantity.first_term = shop->totals->weighted_terms->len;
    if (new_monomials > digits) {
        QissWord word =
            qiss_option_logic_select(shop->options, shop->shop, steps->count, 1, digits);
        add_digit_terms(shop->totals, shop->options->logic, &word);
    } else {
        quantity.constant = weights[0];
        add_monomial_terms(shop, weights);
    }
    finish_quantity(shop->totals, quantity);
}

static Steps express_in_steps(const gint64 *values, int n_options)
{
    Steps steps = {.min = values[0]};
    for (int i = 0; i < n_options; i++) {
        steps.min = MIN(steps.min, values[i]);
        steps.size = qiss_gcd(steps.size, values[i] - values[0]);
    }
    if (steps.size == 0)
        return steps;
    for (int i = 0; i < n_options; i++) {
        steps.count[i] = (values[i] - steps.min) / steps.size;
        steps.max_count = MAX(steps.max_count, steps.count[i]);
    }
    return steps;
}

/* The cost is proportional to the hours, so every step of @hours costs the same. */
static gint64 cost_per_step(const QissShop *shop, const Steps *hours)
{
    if (hours->max_count == 0)
        return 0;
    gint64 span =
        shop->cost[qiss_shop_longest_option(shop)] - shop->cost[qiss_shop_shortest_option(shop)];
    return span / hours->max_count;
}

/* The units are usually proportional to the hours too, and then one quantity serves both the cost
 * and the volume. Units that are rounded, or split into quotas, need a quantity of their own. */
void qiss_totals_add_shop(QissTotals *totals, QissOptionLogic *options, int shop)
{
    const QissShop *own = &options->model->shops[shop];
    ShopTerms terms = {
        .totals = totals, .options = options, .shop = shop, .n_options = own->n_options};
    for (int mask = 0; mask < QISS_MAX_OPTIONS; mask++)
        terms.term_of_monomial[mask] = NO_TERM;

    Steps hours = express_in_steps(own->hours, own->n_options);
    Quantity by_hours = {.cost = totals->problem->tests_cost ? cost_per_step(own, &hours) : 0};
    gboolean needs_hours = by_hours.cost != 0;

    int counted_products = own->stage == 0 ? options->model->n_products : 0;
    for (int p = 0; p < counted_products; p++) {
        Steps units = express_in_steps(own->units_of[p], own->n_options);
        totals->min_made[p] += units.min;
        if (units.size == 0)
            continue;
        if (memcmp(units.count, hours.count, sizeof units.count) == 0) {
            by_hours.volumes[p] = units.size;
            needs_hours = TRUE;
        } else {
            Quantity by_units = {0};
            by_units.volumes[p] = units.size;
            add_shop_quantity(&terms, &units, by_units);
        }
    }
    if (needs_hours)
        add_shop_quantity(&terms, &hours, by_hours);
}

void qiss_totals_add_unmade(QissTotals *totals, QissLogic *logic, int product,
                            const QissWord *unmade)
{
    Quantity quantity = {.first_term = totals->weighted_terms->len,
                         .max_value = totals->problem->model->stage_output[0].max};
    quantity.volumes[product] = -1;
    add_digit_terms(totals, logic, unmade);
    finish_quantity(totals, quantity);
}

/* Returns the bits to which the total of @quantity is computed. The sums that it goes into work
 * modulo a power of two, so it needs no more bits than the widest of them has. */
static int total_bits(const QissProblem *problem, const Quantity *quantity, const QissSum *volumes,
                      const QissSum *cost)
{
    int needed = quantity->cost != 0 ? cost->width : 0;
    for (int p = 0; p < problem->model->n_products; p++) {
        if (quantity->volumes[p] != 0)
            needed = MAX(needed, volumes[p].width);
    }
    return MIN(needed, qiss_unsigned_bits(problem->shifts * quantity->max_value));
}

/* Computes the total of @quantity over all shifts, from the counts that start at qubit @counts, and
 * adds its multiples to @volumes and @cost. */
static void add_total(const QissTotals *totals, QissLogic *logic, gint64 counts,
                      const Quantity *quantity, QissSum *volumes, QissSum *cost)
{
    const QissProblem *problem = totals->problem;
    int count_bits = qiss_unsigned_bits(problem->shifts);
    QissSum sum = qiss_sum_new(total_bits(problem, quantity, volumes, cost),
                               problem->shifts * quantity->constant);
    for (guint i = quantity->first_term; i < quantity->end_term; i++) {
        WeightedTerm weighted = g_array_index(totals->weighted_terms, WeightedTerm, i);
        QissWord count =
            qiss_word_of(logic, counts + (gint64)weighted.term * count_bits, count_bits);
        qiss_sum_add_word(&sum, &count, weighted.weight);
    }
    QissWord total = qiss_sum_finish(logic, &sum);
    for (int p = 0; p < problem->model->n_products; p++)
        qiss_sum_add_word(&volumes[p], &total, quantity->volumes[p]);
    qiss_sum_add_word(cost, &total, quantity->cost);
}

/* Finishes @volumes, which hold the first stage's output, and returns whether every product's
 * volume lies in its corridor. */
static QissBit test_volumes(QissLogic *logic, const QissProblem *problem,
                            const QissStateLayout *layout, QissSum *volumes)
{
    QissBit all_inside = QISS_ONE;
    for (int p = 0; p < problem->model->n_products; p++) {
        qiss_line_add_stock_change(logic, &volumes[p], problem, layout, p);
        QissWord offset = qiss_sum_finish(logic, &volumes[p]);
        QissBit inside = qiss_line_in_corridor(logic, problem->corridors[p], &offset);
        all_inside = qiss_bit_and(logic, all_inside, inside);
    }
    return all_inside;
}

QissTotalsTest qiss_totals_test(const QissTotals *totals, QissDag *dag,
                                const QissStateLayout *layout)
{
    const QissProblem *problem = totals->problem;
    gint64 counts = layout->width;
    gint64 first_kept = counts + (gint64)totals->terms->len * qiss_unsigned_bits(problem->shifts);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, dag, "test_totals", first_kept);

    /* The quantities count from the shortest options, so the sums start from what those give. The
     * cost also starts less the threshold, which makes its sign bit the condition. */
    QissSum volumes[QISS_MAX_PRODUCTS] = {0};
    for (int p = 0; p < problem->model->n_products; p++)
        volumes[p] =
            qiss_sum_new(qiss_problem_volume_bits(problem), problem->shifts * totals->min_made[p]);
    QissSum cost = qiss_sum_new(problem->tests_cost ? qiss_problem_cost_bits(problem) : 0,
                                problem->cost.min - qiss_problem_clamped_threshold(problem));
    qiss_logic_section(&logic, "Weigh the counts");
    for (guint i = 0; i < totals->quantities->len; i++) {
        const Quantity *quantity = &g_array_index(totals->quantities, Quantity, i);
        add_total(totals, &logic, counts, quantity, volumes, &cost);
    }

    qiss_logic_section(&logic, "Volume test");
    QissBit inside = test_volumes(&logic, problem, layout, volumes);
    gint64 volume_ok = qiss_bit_to_qubit(&logic, inside, first_kept);
    QissTotalsTest test = {.volume_ok = volume_ok - first_kept};

    qiss_logic_section(&logic, "Cost test");
    QissWord difference = qiss_sum_finish(&logic, &cost);
    if (problem->tests_cost) {
        /* This lies past the volumes' condition, so that the two never share a qubit. */
        QissBit sign = difference.bits[difference.width - 1];
        test.cost_ok = qiss_bit_to_qubit(&logic, sign, volume_ok + 1) - first_kept;
    }
    test.block = qiss_logic_finish(&logic);
    test.kept_qubits = test.block->arguments - first_kept;
    return test;
}
