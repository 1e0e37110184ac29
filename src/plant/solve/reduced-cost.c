#include "plant/solve/reduced-cost.h"

#include <math.h>

/* Keys stay below 2^this, so that sums of them fit a gint64. */
#define MAX_KEY_BITS 60

/* Sets @cheapest to the least cost of a unit at @stage, or to 0 if the stage makes nothing. */
static void find_cheapest_rate(const QissModel *model, int stage, mpq_t cheapest)
{
    mpq_t rate;
    mpq_init(rate);
    mpq_set_ui(cheapest, 0, 1);
    gboolean found = FALSE;
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
        const QissShop *shop = &model->shops[model->shops_by_stage[i]];
        for (int option = 0; option < shop->n_options; option++) {
            if (shop->units[option] == 0)
                continue;
            mpq_set_si(rate, shop->cost[option], shop->units[option]);
            mpq_canonicalize(rate);
            if (!found || mpq_cmp(rate, cheapest) < 0)
                mpq_set(cheapest, rate);
            found = TRUE;
        }
    }
    mpq_clear(rate);
}

/* Writes each stage's cheapest rate to @rates, and adds them exactly to @sum. */
static void find_rates(const QissModel *model, double *rates, mpq_t sum)
{
    mpq_t rate;
    mpq_init(rate);
    for (int stage = 0; stage < model->n_stages; stage++) {
        find_cheapest_rate(model, stage, rate);
        rates[stage] = mpq_get_d(rate);
        mpq_add(sum, sum, rate);
    }
    mpq_clear(rate);
}

/* The value of the units that @state holds. A unit in buffer b has passed the stages up to b. The
 * volumes of further products follow the levels, and so count as a buffer after the last stage. */
static double stock_value(const QissStateGraph *graph, const double *rates, gint64 state)
{
    const QissModel *model = graph->problem->model;
    double value = 0;
    double unit_value = 0;
    for (int i = 0; i < qiss_graph_state_length(model); i++) {
        gboolean starts_buffer = i % model->n_products == 0;
        if (starts_buffer)
            unit_value += rates[i / model->n_products];
        value += unit_value * (double)qiss_graph_state(graph, state)[i];
    }
    return value;
}

static gint64 stock_units(const QissStateGraph *graph, gint64 state)
{
    gint64 units = 0;
    for (int i = 0; i < qiss_graph_state_length(graph->problem->model); i++)
        units += qiss_graph_state(graph, state)[i];
    return units;
}

/* Sets the stride and the offsets. The places of a row can count the volume, or else the first
 * stage's output, which is the volume plus what the state holds more than the start. The one that
 * moves in larger multiples leaves fewer places empty. */
static void choose_places(QissReducedCosts *reduced, const QissStateGraph *graph)
{
    gint64 start_units = stock_units(graph, 0);
    for (gint64 state = 0; state < graph->n_states; state++)
        reduced->offsets[state] = stock_units(graph, state) - start_units;
    gint64 volume_stride = 0;
    gint64 first_stage_stride = 0;
    for (guint e = 0; e < graph->edges->len; e++) {
        const QissEdge *edge = graph->edges->pdata[e];
        gint64 made = edge->made * graph->unit;
        gint64 stock_gain = reduced->offsets[edge->to] - reduced->offsets[edge->from];
        volume_stride = qiss_gcd(volume_stride, made);
        first_stage_stride = qiss_gcd(first_stage_stride, made + stock_gain);
    }
    reduced->stride = MAX(1, MAX(first_stage_stride, volume_stride));
    /* Places that count the volume itself need no offsets. */
    if (first_stage_stride <= volume_stride)
        for (gint64 state = 0; state < graph->n_states; state++)
            reduced->offsets[state] = 0;
}

/* Sets slope / scale to the value of one place, where the exact value of a unit is @unit_cost. If
 * keys could then overflow, the slope is 0 and a key is simply a cost. The counts are right with
 * any slope, but with that one the rows are many and short. */
static void choose_slope(QissReducedCosts *reduced, const QissProblem *problem,
                         const mpq_t unit_cost)
{
    mpq_t place_cost;
    mpq_init(place_cost);
    mpq_set_si(place_cost, reduced->stride, 1);
    mpq_mul(place_cost, place_cost, unit_cost);
    /* This bounds stride * x, whether the places count the volume or the first stage's output. The
     * added stride makes sure that the slope itself fits. */
    gint64 max_units = problem->volume.max + problem->shifts * problem->model->stage_output[0].max +
                       reduced->stride;
    double max_unscaled_key = (double)problem->cost.max + reduced->unit_cost * (double)max_units;
    reduced->slope = 0;
    reduced->scale = 1;
    if (qiss_big_log2(mpq_denref(place_cost)) + log2(max_unscaled_key + 1) < MAX_KEY_BITS) {
        reduced->slope = mpz_get_si(mpq_numref(place_cost));
        reduced->scale = mpz_get_si(mpq_denref(place_cost));
    }
    mpq_clear(place_cost);
}

/* @values has the stock_value of each state. */
static QissReducedEdge reduce_edge(const QissReducedCosts *reduced, const QissStateGraph *graph,
                                   const double *values, const QissEdge *edge)
{
    gint64 made = edge->made * graph->unit;
    gint64 advance =
        (made + reduced->offsets[edge->to] - reduced->offsets[edge->from]) / reduced->stride;
    return (QissReducedEdge){
        .from = edge->from,
        .advance = advance,
        .key = reduced->scale * edge->cost - reduced->slope * advance,
        .reduced_cost = (double)edge->cost - reduced->unit_cost * (double)made - values[edge->to] +
                        values[edge->from],
        .codes = qiss_real_of_big(edge->n_choices),
    };
}

QissReducedCosts qiss_reduced_costs(const QissStateGraph *graph)
{
    QissReducedCosts reduced = {.edges = g_new(QissReducedEdge, graph->edges->len + 1),
                                .offsets = g_new(gint64, graph->n_states)};
    double rates[QISS_MAX_SHOPS] = {0};
    mpq_t unit_cost;
    mpq_init(unit_cost);
    find_rates(graph->problem->model, rates, unit_cost);
    reduced.unit_cost = mpq_get_d(unit_cost);
    reduced.start_value = stock_value(graph, rates, 0);
    choose_places(&reduced, graph);
    choose_slope(&reduced, graph->problem, unit_cost);
    mpq_clear(unit_cost);

    g_autofree double *values = g_new(double, graph->n_states);
    for (gint64 state = 0; state < graph->n_states; state++)
        values[state] = stock_value(graph, rates, state);
    for (guint e = 0; e < graph->edges->len; e++)
        reduced.edges[e] = reduce_edge(&reduced, graph, values, graph->edges->pdata[e]);
    return reduced;
}

void qiss_reduced_costs_clear(QissReducedCosts *reduced)
{
    g_free(reduced->edges);
    g_free(reduced->offsets);
}

double qiss_min_reduced_cost(const QissStateGraph *graph)
{
    g_auto(QissReducedCosts) reduced = qiss_reduced_costs(graph);
    double rounding = QISS_REDUCED_COST_MARGIN * (double)graph->problem->cost.max;
    double smallest = INFINITY;
    for (guint e = 0; e < graph->edges->len; e++)
        if (reduced.edges[e].reduced_cost > rounding)
            smallest = fmin(smallest, reduced.edges[e].reduced_cost);
    return fmax(1, smallest);
}
