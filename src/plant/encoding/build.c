#include "plant/encoding/build.h"
#include "plant/encoding/guided.h"
#include "plant/encoding/weighting.h"

/* A shop has this many code bits more than its options need, and a code fits a byte. */
#define EXTRA_BITS 3
#define MAX_CODE_BITS 8

typedef struct {
    QissEncoding *encoding;
    QissStageGroup group;
    double pace;
} WeightedGroup;

static double fill_weighted_group(double exponent, gpointer data)
{
    const WeightedGroup *weighted = data;
    const QissModel *model = weighted->encoding->model;
    const QissStageGroup *group = &weighted->group;
    double span = (double)MAX(1, model->stage_output[group->stage].max -
                                     model->stage_output[group->stage].min);
    double mean = 0;
    for (int i = 0; i < group->n_shops; i++) {
        const QissShop *shop = &model->shops[group->shops[i]];
        const QissLookupTable *table = &weighted->encoding->tables[group->shops[i]];
        double log_weights[QISS_MAX_OPTIONS] = {0};
        int choices[1 << MAX_CODE_BITS] = {0};
        for (int option = 0; option < shop->n_options; option++)
            log_weights[option] = exponent * (double)shop->units[option] / span;
        qiss_apportion(log_weights, shop->n_options, 1 << table->bits, 1, choices);
        for (int code = 0; code < 1 << table->bits; code++) {
            table->options[code] = choices[code];
            mean += (double)shop->units[choices[code]] / (1 << table->bits);
        }
    }
    return mean - weighted->pace;
}

static void add_weighted_tables(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    for (int shop = 0; shop < model->n_shops; shop++) {
        const int *number = model->shops_by_stage;
        while (*number != shop)
            number++;
        int bits = model->shops[shop].bits;
        qiss_encoding_add_table(encoding, number, 1,
                                bits ? MIN(bits + EXTRA_BITS, MAX_CODE_BITS) : 0, 1);
    }
    for (int place = 0; place < model->n_shops;) {
        WeightedGroup weighted = {encoding, qiss_stage_group_at(model, place), 0};
        for (int p = 0; p < model->n_products; p++)
            if (weighted.group.product == p || weighted.group.product == QISS_SHARED)
                weighted.pace +=
                    (double)qiss_stage_required_output(problem, weighted.group.stage, p) /
                    (double)problem->shifts;
        qiss_fit_weight_exponent(fill_weighted_group, &weighted);
        place += weighted.group.n_shops;
    }
}

QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind)
{
    if (kind == QISS_PLAIN)
        return NULL;
    QissEncoding *encoding = g_new0(QissEncoding, 1);
    encoding->kind = kind;
    encoding->model = problem->model;
    (kind == QISS_WEIGHTED ? add_weighted_tables : qiss_encoding_add_guided_tables)(encoding,
                                                                                    problem);
    return encoding;
}
