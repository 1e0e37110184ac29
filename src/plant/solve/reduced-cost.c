#include "plant/solve/reduced-cost.h"

#include <math.h>

#define MAX_KEY_BITS 60

/* Sets the cheapest cost of a unit at each stage in @rates, and their sum in @sum. */
static void find_rates(const QissModel *model, double *rates, mpq_t sum)
{
    mpq_t rate;
    mpq_t least;
    mpq_inits(rate, least, NULL);
    for (int stage = 0; stage < model->n_stages; stage++) {
        gboolean any = FALSE;
        mpq_set_ui(least, 0, 1);
        for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
            const QissShop *shop = &model->shops[model->shops_by_stage[i]];
            for (int option = 0; option < shop->n_options; option++) {
                if (shop->units[option] == 0)
                    continue;
                mpq_set_si(rate, shop->cost[option], shop->units[option]);
                mpq_canonicalize(rate);
                if (!any || mpq_cmp(rate, least) < 0)
                    mpq_set(least, rate);
                any = TRUE;
            }
        }
        rates[stage] = mpq_get_d(least);
        mpq_add(sum, sum, least);
    }
    mpq_clears(rate, least, NULL);
}

/* What was paid for the units that a state holds, at the cheapest rates. The volumes of further
 * products count as one more buffer. */
static double stock_value(const QissStateGraph *graph, const double *rates, gint64 state,
                          gint64 *stock)
{
    const QissModel *model = graph->problem->model;
    double value = 0;
    double rate = 0;
    *stock = 0;
    for (int i = 0; i < model->n_levels + model->n_products - 1; i++) {
        gint64 level = qiss_graph_state(graph, state)[i];
        rate += i % model->n_products ? 0 : rates[i / model->n_products];
        value += rate * (double)level;
        *stock += level;
    }
    return value;
}

/* A row runs along the volume or along the first stage's output, whichever has the longer steps. */
static void choose_stride(QissReducedCosts *reduced, const QissStateGraph *graph)
{
    gint64 fed = 0;
    gint64 made = 0;
    for (guint e = 0; e < graph->edges->len; e++) {
        const QissEdge *edge = graph->edges->pdata[e];
        made = qiss_gcd(made, edge->made * graph->unit);
        fed = qiss_gcd(fed, edge->made * graph->unit + reduced->offsets[edge->to] -
                                reduced->offsets[edge->from]);
    }
    reduced->stride = MAX(1, MAX(fed, made));
    for (gint64 state = 0; fed <= made && state < graph->n_states; state++)
        reduced->offsets[state] = 0;
}

QissReducedCosts qiss_reduced_costs(const QissStateGraph *graph)
{
    const QissProblem *problem = graph->problem;
    QissReducedCosts reduced = {g_new(QissReducedEdge, graph->edges->len + 1),
                                g_new(gint64, graph->n_states), .scale = 1};
    double rates[QISS_MAX_SHOPS] = {0};
    mpq_t sum;
    mpq_init(sum);
    find_rates(problem->model, rates, sum);
    reduced.unit_cost = mpq_get_d(sum);
    gint64 start_stock = 0;
    reduced.start_value = stock_value(graph, rates, 0, &start_stock);
    g_autofree double *values = g_new(double, graph->n_states);
    for (gint64 state = 0; state < graph->n_states; state++) {
        values[state] = stock_value(graph, rates, state, &reduced.offsets[state]);
        reduced.offsets[state] -= start_stock;
    }
    choose_stride(&reduced, graph);
    mpz_mul_si(mpq_numref(sum), mpq_numref(sum), reduced.stride);
    mpq_canonicalize(sum);
    /* Any slope gives right counts; without this one the rows are only shorter. */
    double most =
        (double)problem->cost.max +
        reduced.unit_cost *
            (double)(problem->volume.max + problem->shifts * problem->model->stage_output[0].max +
                     reduced.stride);
    if (qiss_big_log2(mpq_denref(sum)) + log2(most + 1) < MAX_KEY_BITS) {
        reduced.slope = mpz_get_si(mpq_numref(sum));
        reduced.scale = mpz_get_si(mpq_denref(sum));
    }
    mpq_clear(sum);
    for (guint e = 0; e < graph->edges->len; e++) {
        const QissEdge *edge = graph->edges->pdata[e];
        gint64 made = edge->made * graph->unit;
        gint64 advance =
            (made + reduced.offsets[edge->to] - reduced.offsets[edge->from]) / reduced.stride;
        reduced.edges[e] = (QissReducedEdge){edge->from, advance,
                                             reduced.scale * edge->cost - reduced.slope * advance,
                                             (double)edge->cost - reduced.unit_cost * (double)made -
                                                 values[edge->to] + values[edge->from],
                                             qiss_real_of_big(edge->n_choices)};
    }
    return reduced;
}

void qiss_reduced_costs_clear(QissReducedCosts *reduced)
{
    g_free(reduced->edges);
    g_free(reduced->offsets);
}
