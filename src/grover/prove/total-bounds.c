#include "grover/prove/total-bounds.h"

/* The minimum, over the legal schedules, of the sum of each total times its entry in @factors. From
 * the last shift back, it finds for each state the least that the remaining shifts can add. */
static __int128 min_weighted_total(const QissMachine *machine, const gint64 *factors)
{
    /* This stands for a state with no legal way to the end. It is far above every true sum,
     * and stays so when the gains of all shifts are added to it, even negative ones. */
    const __int128 infinite = (__int128)1 << 126;
    g_autofree __int128 *gains = g_new0(__int128, machine->n_steps);
    for (int total = 0; total <= machine->problem->model->n_products; total++)
        for (guint step = 0; step < machine->n_steps; step++)
            gains[step] += (__int128)factors[total] * qiss_machine_gain(machine, total, step);

    g_autofree __int128 *from_here = g_new0(__int128, machine->n_states);
    g_autofree __int128 *from_next = g_new0(__int128, machine->n_states);
    for (gint64 shift = machine->problem->shifts - 1; shift >= 0; shift--) {
        __int128 *spare = from_next;
        from_next = from_here;
        from_here = spare;
        for (guint state = 0; state < machine->n_states; state++)
            from_here[state] = infinite;
        QISS_FOR_LEGAL_STEPS (machine, shift) {
            guint state = qiss_machine_state(machine, *step);
            __int128 sum = gains[*step] + from_next[qiss_machine_next(machine, *step)];
            from_here[state] = MIN(from_here[state], sum);
        }
    }
    return from_here[0];
}

QissRange qiss_machine_range(const QissMachine *machine, int total)
{
    g_assert(qiss_machine_legal_steps(machine, machine->problem->shifts - 1)->len > 0);
    gint64 factors[QISS_MAX_TOTALS] = {0};
    factors[total] = 1;
    gint64 min = (gint64)min_weighted_total(machine, factors);
    factors[total] = -1;
    gint64 max = -(gint64)min_weighted_total(machine, factors);
    return (QissRange){min, max};
}

/* For any price of a unit that is not negative, and a schedule that makes at least the volume V,
 *
 *     cost >= (cost - price * volume) + price * V.
 *
 * The minimum of the bracket over all legal schedules therefore gives a lower bound. Here the
 * volume is that of all products, and V is the sum of the corridors' lower ends. Both @price and
 * the result are multiplied by @scale, so that a price can be a fraction. */
static __int128 lagrangian_bound(const QissMachine *machine, gint64 price, gint64 scale)
{
    g_assert(price >= 0);
    int products = machine->problem->model->n_products;
    gint64 factors[QISS_MAX_TOTALS];
    __int128 price_of_min_volume = 0;
    for (int p = 0; p < products; p++) {
        factors[p] = -price;
        price_of_min_volume += (__int128)price * machine->problem->corridors[p].min;
    }
    factors[products] = scale;
    return min_weighted_total(machine, factors) + price_of_min_volume;
}

/* The bound is concave in the price, so a bisection on its slope finds the best price. Every price
 * gives a true bound, so soundness does not depend on the search. It stops early on reaching
 * problem->lower_bound. That is the untrusted bound by which builders size the cost register, so a
 * higher one would be of no use. */
gint64 qiss_machine_cost_lower_bound(const QissMachine *machine)
{
    const QissProblem *problem = machine->problem;
    /* The search goes up to a price at which one unit is worth more than the dearest shift. */
    gint64 max_price = problem->model->shift_cost.max + 1;
    /* The bound's slope is a difference of volumes. So with a scale of four times the greatest
     * volume, the next price moves the bound by less than a unit of cost. The scale is smaller if a
     * scaled price would otherwise reach 2^61, so that two prices can always be added. */
    int scale_bits =
        MIN(qiss_unsigned_bits(problem->volume.max) + 2, 61 - qiss_unsigned_bits(max_price));
    gint64 scale = 1L << scale_bits;
    QissRange prices = {0, max_price * scale};
    __int128 best = 0;
    while (prices.min < prices.max && best < problem->lower_bound) {
        gint64 price = (prices.min + prices.max) / 2;
        __int128 here = lagrangian_bound(machine, price, scale);
        __int128 above = lagrangian_bound(machine, price + 1, scale);
        /* Costs are integers, so the bound may be rounded up. */
        best = MAX(best, (MAX(here, above) + scale - 1) / scale);
        if (here < above)
            prices.min = price + 1;
        else
            prices.max = price;
    }
    /* If no schedule makes enough, the bound can be huge. Lowering it to fit 64 bits is sound. */
    return (gint64)MIN(best, problem->cost.max + 1);
}
