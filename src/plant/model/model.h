/* A production line, as a model file describes it (see qiss-model(5)).
 *
 * A line is a chain of stages. Each stage has one or more shops that work side by side, and a
 * buffer holds parts between each stage and the next. Time passes in shifts. In every shift each
 * shop works one of its options, which is a number of hours with a known output and cost. A
 * schedule chooses an option for every shop in every shift. The paper's line is:
 *
 *     body shop (0, 5, 8 or 10 h) -> buffer (up to 10 bodies) -> paint shop (0, 4, 7 or 9 h)
 *
 * A line may make several products. A shop is then either dedicated to one product or shared. A
 * shared shop's output is split into a quota for each product, in the ratio of their targets.
 *
 * All quantities are exact integers. Output is counted in whole units, the decimals of the file in
 * millionths, and costs in cost units. The cost unit is the greatest common divisor of all options'
 * costs, which keeps decimal prices exact and the circuit's cost register short.
 *
 * This header holds the line alone. problem.h adds the number of days, and schedule.h the rules by
 * which a shift moves parts along the line. A model comes from load.c, which finds its text, and
 * read-model.c, which parses it. */
#pragma once

#include "base/error.h"
#include "base/number.h"

#include <qiss/model.h>

/* The reader enforces these limits, so arrays of these lengths need no check. QISS_MAX_SHOPS also
 * bounds the number of stages times the number of products. */
#define QISS_MAX_SHOPS 256
#define QISS_MAX_OPTIONS 64
#define QISS_MAX_PRODUCTS 8
#define QISS_MAX_FILE_BYTES (1024L * 1024)

/* A decimal of the model file has at most six places, and is held as a number of millionths. */
#define QISS_PLACES 6
#define QISS_MILLION 1000000L

/* A product, and how much of it the line must deliver. */
typedef struct {
    char *name; /* This is NULL for the one product of a file that names none. */
    gint64 target_per_day;
    /* How far the output of all days may end from the target. It is in units, or in millionths of a
     * percent if @tolerance_is_percent. */
    gint64 tolerance;
    gboolean tolerance_is_percent;
    gint64 min_tolerance; /* The tolerance is never below this many units. */
} QissProduct;

/* Stands in place of a product's index, for a shop that works on all products. On a line with one
 * product no shop is shared: each is dedicated to product 0. */
#define QISS_SHARED (-1)

/* A shop. Its arrays are indexed by option, in the order of the file, and are zero beyond
 * @n_options. */
typedef struct {
    char *name;
    int stage;   /* Stages count from 0 here, and from 1 in the file. */
    int product; /* The product that it is dedicated to, or QISS_SHARED. */
    int n_options;
    int bits;      /* The qubits that hold an option's index: ceil(log2(n_options)). */
    int first_bit; /* Where those start among the qubits of one shift, in the plain encoding. */
    gint64 hours[QISS_MAX_OPTIONS]; /* In millionths of an hour. */
    gint64 units[QISS_MAX_OPTIONS]; /* What it makes in those hours, if it has the parts. */
    /* The part of @units that goes to each product: all or none, or a shared shop's quota. */
    gint64 units_of[QISS_MAX_PRODUCTS][QISS_MAX_OPTIONS];
    gint64 cost[QISS_MAX_OPTIONS]; /* In cost units. It is paid even if parts run out. */
} QissShop;

/* Buffer b lies between stage b, which fills it, and stage b + 1, which draws from it. What it
 * holds of one product is called a level. */
typedef struct {
    char *name;
    gint64 initial;                       /* The sum of @initial_of. */
    gint64 capacity;                      /* It bounds the sum of all products' levels. */
    gint64 initial_of[QISS_MAX_PRODUCTS]; /* The levels before the first shift. */
} QissBuffer;

struct QissModel {
    char *name;            /* The file's path or the shipped line's name, for messages. */
    gboolean is_default;   /* It is the paper's line because the user named none. */
    GPtrArray *warnings;   /* Messages about likely mistakes in the file (warnings.h). */
    gint64 target_per_day; /* The sum over all products. */
    int shifts_per_day;
    /* With "overflow = idle", a stage stops when the buffer after it is full. Otherwise a buffer
     * above its capacity makes the schedule invalid. */
    gboolean idles_when_full;
    /* With "draw = fill", the quota that one product has no parts for goes to the others. */
    gboolean fills_spare_quota;

    int n_products;
    int n_shops;
    int n_stages;
    int n_buffers; /* This is n_stages - 1, so it is also the index of the last stage. */
    /* The state of the line is n_buffers * n_products levels. That of product p in buffer b has
     * the index b * n_products + p. */
    int n_levels;
    QissProduct products[QISS_MAX_PRODUCTS];
    QissShop *shops;     /* In the order of the file. */
    QissBuffer *buffers; /* In the order of the line. */
    mpz_t cost_unit; /* In 10^-12 of the file's currency, since hours and price are millionths. */

    /* qiss_model_derive works out the remaining fields. */
    int shift_bits; /* The sum of the shops' bits. */
    /* For each stage, the least and the most that it makes in a shift if it has the parts. */
    QissRange *stage_output;
    /* The same for one product, without spare quota. The index is stage * n_products + product. */
    QissRange *product_output;
    QissRange shift_cost; /* The costs of the cheapest and the dearest shift. */
    /* The shops' indices, sorted by stage and then by product, with a stage's shared shops last. */
    int *shops_by_stage;
    /* Stage s has the places from stage_starts[s] to below stage_starts[s + 1] in that order. */
    int *stage_starts;
};

/* Whether the shop's qubits can hold a code that stands for no option, as 3 does for 3 options. */
static inline gboolean qiss_shop_has_unused_codes(const QissShop *shop)
{
    return shop->n_options < 1 << shop->bits;
}

/* Whether one of the shops of @stage is shared. If any is, the last one is. */
static inline gboolean qiss_stage_has_shared_shop(const QissModel *model, int stage)
{
    int last_shop = model->shops_by_stage[model->stage_starts[stage + 1] - 1];
    return model->shops[last_shop].product == QISS_SHARED;
}

/* Whether @stage passes on the quota that a product has no parts for. Only shared shops have
 * quotas, and the first stage never lacks parts. */
static inline gboolean qiss_stage_fills_spare_quota(const QissModel *model, int stage)
{
    return model->fills_spare_quota && stage > 0 && qiss_stage_has_shared_shop(model, stage);
}

/* Whether it matters that the stage's dedicated shops for @product draw their parts before the
 * shared ones. It does where spare quota is passed on, since only a shared shop can turn to another
 * product. Elsewhere the demands of both kinds can simply be added. */
gboolean qiss_stage_draw_order_matters(const QissModel *model, int stage, int product);

/* An upper bound on what @stage makes of @product in a shift, with any spare quota. */
static inline gint64 qiss_stage_max_output(const QissModel *model, int stage, int product)
{
    if (qiss_stage_fills_spare_quota(model, stage))
        return model->stage_output[stage].max;
    return model->product_output[stage * model->n_products + product].max;
}

/* Selects shops of one stage whose output is to be summed. */
typedef struct {
    int stage;
    int product; /* The product whose units count, or QISS_SHARED for those of all. */
    enum {
        QISS_ALL_SHOPS,
        QISS_DEDICATED_SHOPS,
        QISS_SHARED_SHOPS
    } shops;
} QissShopGroup;

/* What each option of @shop adds to the output of @group, or NULL if the shop is not in it. */
const gint64 *qiss_shop_group_units(QissShopGroup group, const QissShop *shop);

/* The options with the fewest and the most hours. Units and cost never fall as hours rise, so these
 * are their extremes too. */
int qiss_shop_shortest_option(const QissShop *shop);
int qiss_shop_longest_option(const QissShop *shop);

/* Completes a model that has just been read: n_levels, the fields from shift_bits on, and each
 * shop's bits, first_bit and units_of. It is called once, and every stage must have a shop. */
void qiss_model_derive(QissModel *model);

/* These write millionths of an hour, and cost units, as the decimals that a user would type. */
char *qiss_format_hours(gint64 hours);
char *qiss_model_format_cost(const QissModel *model, gint64 cost_units);

/* Converts @cost, which is in 10^-12 of the file's currency, to cost units, rounding up. */
void qiss_model_cost_units_ceil(const QissModel *model, const mpz_t cost, mpz_t cost_units);
