#include "plant/encoding/build.h"
#include "plant/encoding/guided.h"
#include "plant/encoding/weighting.h"

/* A shop has this many code bits more than its options need, and a code fits a byte. */
#define FINER_BITS 3
#define MOST_BITS 8

typedef struct {
    QissEncoding *encoding;
    QissStageGroup team;
    double pace;
} Scales;

static double weigh_team(double tilt, gpointer data)
{
    const Scales *scales = data;
    const QissModel *model = scales->encoding->model;
    const QissStageGroup *team = &scales->team;
    double span =
        (double)MAX(1, model->stage_output[team->stage].max - model->stage_output[team->stage].min);
    double mean = 0;
    for (int i = 0; i < team->n_shops; i++) {
        const QissShop *shop = &model->shops[team->shops[i]];
        const QissLookupTable *pick = &scales->encoding->tables[team->shops[i]];
        double logits[QISS_MAX_OPTIONS] = {0};
        int choices[1 << MOST_BITS] = {0};
        for (int option = 0; option < shop->n_options; option++)
            logits[option] = tilt * (double)shop->units[option] / span;
        qiss_apportion(logits, shop->n_options, 1 << pick->bits, 1, choices);
        for (int code = 0; code < 1 << pick->bits; code++) {
            pick->options[code] = choices[code];
            mean += (double)shop->units[choices[code]] / (1 << pick->bits);
        }
    }
    return mean - scales->pace;
}

static void add_weights(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    for (int shop = 0; shop < model->n_shops; shop++) {
        const int *number = model->shops_by_stage;
        while (*number != shop)
            number++;
        int bits = model->shops[shop].bits;
        qiss_encoding_add_table(encoding, number, 1, bits ? MIN(bits + FINER_BITS, MOST_BITS) : 0,
                                1);
    }
    for (int place = 0; place < model->n_shops;) {
        Scales scales = {encoding, qiss_stage_group_at(model, place), 0};
        for (int p = 0; p < model->n_products; p++)
            if (scales.team.product == p || scales.team.product == QISS_SHARED)
                scales.pace += (double)qiss_stage_required_output(problem, scales.team.stage, p) /
                               (double)problem->shifts;
        qiss_fit_weight_exponent(weigh_team, &scales);
        place += scales.team.n_shops;
    }
}

QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind)
{
    if (kind == QISS_PLAIN)
        return NULL;
    QissEncoding *encoding = g_new0(QissEncoding, 1);
    encoding->kind = kind;
    encoding->model = problem->model;
    (kind == QISS_WEIGHTED ? add_weights : qiss_encoding_add_guided_tables)(encoding, problem);
    return encoding;
}
