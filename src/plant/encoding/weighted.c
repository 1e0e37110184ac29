#include "plant/encoding/weighted.h"
#include "plant/encoding/weighting.h"

/* A shop's code has this many bits more than its options need. More bits would follow the weights
 * more closely, and take more qubits. This is a tuning choice that changes results. */
#define EXTRA_BITS 3

/* The shops whose exponent is being fitted. */
typedef struct {
    QissEncoding *encoding;
    QissStageGroup group;
    double pace; /* The mean output per shift that the group must reach. */
} WeightedGroup;

/* A QissFillTablesFunc. The mean output is exact, given that the shops never lack parts. */
static double fill_weighted_group(double exponent, gpointer data)
{
    const WeightedGroup *weighted = data;
    const QissModel *model = weighted->encoding->model;
    const QissStageGroup *group = &weighted->group;
    double span = qiss_stage_output_span(model, group->stage);
    double mean_output = 0;
    for (int i = 0; i < group->n_shops; i++) {
        const QissShop *shop = &model->shops[group->shops[i]];
        const QissLookupTable *table = &weighted->encoding->tables[group->shops[i]];
        int n_codes = 1 << table->bits;
        double log_weights[QISS_MAX_OPTIONS] = {0};
        for (int option = 0; option < shop->n_options; option++)
            log_weights[option] = exponent * (double)shop->units[option] / span;
        int option_of_code[1 << QISS_MAX_CODE_BITS] = {0};
        qiss_apportion(log_weights, shop->n_options, n_codes, 1, option_of_code);
        for (int code = 0; code < n_codes; code++) {
            table->options[code] = option_of_code[code];
            mean_output += (double)shop->units[option_of_code[code]] / n_codes;
        }
    }
    return mean_output - weighted->pace;
}

/* What @group must make in a mean shift for the line to reach the corridor's lower end. The parts
 * that start in the buffers after its stage count towards that. */
static double required_pace(const QissProblem *problem, const QissStageGroup *group)
{
    double pace = 0;
    for (int p = 0; p < problem->model->n_products; p++)
        if (group->product == p || group->product == QISS_SHARED)
            pace += (double)qiss_stage_required_output(problem, group->stage, p) /
                    (double)problem->shifts;
    return pace;
}

static void add_shop_table(QissEncoding *encoding, int shop)
{
    /* A table's list of shops points into shops_by_stage, here at a single entry. */
    const QissModel *model = encoding->model;
    int place = 0;
    while (model->shops_by_stage[place] != shop)
        place++;
    int option_bits = model->shops[shop].bits;
    int bits = option_bits == 0 ? 0 : MIN(option_bits + EXTRA_BITS, QISS_MAX_CODE_BITS);
    qiss_encoding_add_table(encoding, &model->shops_by_stage[place], 1, bits, 1);
}

void qiss_encoding_add_weighted_tables(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    g_assert(encoding->n_tables == 0);
    for (int shop = 0; shop < model->n_shops; shop++)
        add_shop_table(encoding, shop);

    /* A group that cannot keep its pace is left at the greatest exponent. */
    int place = 0;
    while (place < model->n_shops) {
        QissStageGroup group = qiss_stage_group_at(model, place);
        WeightedGroup weighted = {encoding, group, required_pace(problem, &group)};
        qiss_fit_weight_exponent(fill_weighted_group, &weighted);
        place += group.n_shops;
    }
}
