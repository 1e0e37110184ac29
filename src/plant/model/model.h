/* A production line. */
#pragma once

#include "base/error.h"
#include "base/number.h"

#include <qiss/model.h>

#define QISS_MAX_SHOPS 256
#define QISS_MAX_OPTIONS 64
#define QISS_MAX_PRODUCTS 8
#define QISS_MAX_FILE_BYTES (1024L * 1024)

/* Decimals of the model file are held as millionths. */
#define QISS_PLACES 6
#define QISS_MILLION 1000000L

typedef struct {
    char *name; /* NULL for the one product of a file that names none */
    gint64 target_per_day;
    gint64 tolerance; /* units, or millionths of a percent */
    gboolean tolerance_is_percent;
    gint64 min_tolerance;
} QissProduct;

/* In place of a product. With only one, every shop is its own. */
#define QISS_SHARED (-1)

/* Costs are whole numbers of ticks. A tick is the greatest common divisor of all options' costs,
 * which keeps decimals exact and registers short. */
typedef struct {
    char *name;
    int stage; /* from 0 */
    int product;
    int n_options;
    int bits, first_bit;            /* its place among the decision qubits of one shift */
    gint64 hours[QISS_MAX_OPTIONS]; /* in millionths */
    gint64 units[QISS_MAX_OPTIONS];
    gint64 units_of[QISS_MAX_PRODUCTS][QISS_MAX_OPTIONS]; /* all of them, none, or a quota */
    gint64 cost[QISS_MAX_OPTIONS];
} QissShop;

/* Buffer b follows stage b. */
typedef struct {
    char *name;
    gint64 initial, capacity; /* of all products together */
    gint64 initial_of[QISS_MAX_PRODUCTS];
} QissBuffer;

struct QissModel {
    char *name;
    gboolean is_default;   /* the paper's line, since none was named */
    GPtrArray *warnings;   /* doubts about how the file was read */
    gint64 target_per_day; /* of all products */
    int shifts_per_day;
    gboolean idles_when_full; /* overflow = idle */

    gboolean fills_spare_quota; /* draw = fill */

    int n_products, n_shops, n_stages, n_buffers;
    /* Levels, and all else that a buffer or a stage has for each product, lie product by product
     * within it. There are at most QISS_MAX_SHOPS. */
    int n_levels;
    QissProduct products[QISS_MAX_PRODUCTS];
    QissShop *shops;
    QissBuffer *buffers;

    mpz_t cost_unit;           /* in millionths of millionths */
    int shift_bits;            /* decision qubits of one shift */
    QissRange *stage_output;   /* what each stage is able to make in a shift */
    QissRange *product_output; /* the same of each product, before any spare quota */
    QissRange shift_cost;
    int *shops_by_stage; /* the shops' numbers, in the order of their stages, then of their
                      products, with shared ones last */
    int *stage_starts;   /* where each stage starts in that, and one past the last */
};

static inline gboolean qiss_shop_has_unused_codes(const QissShop *shop)
{
    return shop->n_options < 1 << shop->bits;
}

/* Whether @stage passes on the quota that a product has no parts for. */
static inline gboolean qiss_stage_fills_spare_quota(const QissModel *model, int stage)
{
    return model->fills_spare_quota && stage > 0 &&
           model->shops[model->shops_by_stage[model->stage_starts[stage + 1] - 1]].product ==
               QISS_SHARED;
}

/* Whether it matters that the stage's own shops for @product draw before the shared ones. */
gboolean qiss_stage_draw_order_matters(const QissModel *model, int stage, int product);

/* The most that @stage can make of @product in a shift. */
static inline gint64 qiss_stage_max_output(const QissModel *model, int stage, int product)
{
    return qiss_stage_fills_spare_quota(model, stage)
               ? model->stage_output[stage].max
               : model->product_output[stage * model->n_products + product].max;
}

/* Some shops of a stage, at work on one product; or, for QISS_SHARED, on all. */
typedef struct {
    int stage, product;
    enum {
        QISS_ALL_SHOPS,
        QISS_DEDICATED_SHOPS,
        QISS_SHARED_SHOPS
    } shops;
} QissShopGroup;

/* What each option of @shop adds to the crew's units, or NULL if it is not in the crew. */
const gint64 *qiss_shop_group_units(QissShopGroup group, const QissShop *shop);

/* The options with the fewest and the most hours, which are also those of units and of cost. */
int qiss_shop_shortest_option(const QissShop *shop);
int qiss_shop_longest_option(const QissShop *shop);

/* Works out the fields that follow from the shops. */
void qiss_model_derive(QissModel *model);

char *qiss_format_hours(gint64 hours);
char *qiss_model_format_cost(const QissModel *model, gint64 cost_units);

/* The fewest ticks that reach @cost, which is in millionths of millionths. */
void qiss_model_cost_units_ceil(const QissModel *model, const mpz_t cost, mpz_t cost_units);
