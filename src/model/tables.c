#include "model/tables.h"
#include "model/guidance.h"
#include "model/tilt.h"

/* A shop has this many code bits more than its options need, and a code fits a byte. */
#define FINER_BITS 3
#define MOST_BITS 8

typedef struct {
    QissEncoding *encoding;
    int stage;
} Stage;

static double weigh_stage(double tilt, gpointer data)
{
    const Stage *stage = data;
    const QissModel *model = stage->encoding->model;
    double span = (double)MAX(1, model->able[stage->stage].most - model->able[stage->stage].least);
    double mean = 0;
    for (int i = model->stage_starts[stage->stage]; i < model->stage_starts[stage->stage + 1];
         i++) {
        const QissShop *shop = &model->shops[model->by_stage[i]];
        const QissPick *pick = &stage->encoding->picks[model->by_stage[i]];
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
    return mean;
}

static void add_weights(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    for (int shop = 0; shop < model->n_shops; shop++) {
        const int *number = model->by_stage;
        while (*number != shop)
            number++;
        int bits = model->shops[shop].bits;
        qiss_encoding_add_pick(encoding, number, 1, bits ? MIN(bits + FINER_BITS, MOST_BITS) : 0,
                               1);
    }
    for (int stage = 0; stage < model->n_stages; stage++)
        qiss_tilt_to((double)qiss_stage_need(problem, stage) / (double)problem->shifts, weigh_stage,
                     &(Stage){encoding, stage});
}

QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind)
{
    if (kind == QISS_PLAIN)
        return NULL;
    QissEncoding *encoding = g_new0(QissEncoding, 1);
    encoding->kind = kind;
    encoding->model = problem->model;
    (kind == QISS_WEIGHTED ? add_weights : qiss_guidance_add)(encoding, problem);
    return encoding;
}
