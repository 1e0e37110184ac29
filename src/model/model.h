/* A production line. */
#pragma once

#include "base/error.h"
#include "base/number.h"

#include <qiss/model.h>

#define QISS_MAX_SHOPS 256
#define QISS_MAX_OPTIONS 64
#define QISS_MAX_FILE_BYTES (1024L * 1024)

/* Decimals of the model file are held as millionths. */
#define QISS_PLACES 6
#define QISS_MILLION 1000000L

/* Costs are whole numbers of ticks. A tick is the greatest common divisor of all options' costs,
 * which keeps decimals exact and registers short. */
typedef struct {
    char *name;
    int stage; /* from 0 */
    int n_options;
    int bits, first_bit;            /* its place among the decision qubits of one shift */
    gint64 hours[QISS_MAX_OPTIONS]; /* in millionths */
    gint64 units[QISS_MAX_OPTIONS];
    gint64 cost[QISS_MAX_OPTIONS];
} QissShop;

/* Buffer b follows stage b. */
typedef struct {
    char *name;
    gint64 initial, capacity;
} QissBuffer;

struct QissModel {
    char *name;
    gboolean is_default; /* the paper's line, since none was named */
    GPtrArray *warnings; /* doubts about how the file was read */
    gint64 target_per_day;
    gint64 tolerance; /* units, or millionths of a percent */
    gboolean tolerance_is_percent;
    gint64 min_tolerance;
    int shifts_per_day;
    gboolean idles; /* overflow = idle */

    int n_shops, n_stages, n_buffers;
    QissShop *shops;
    QissBuffer *buffers;

    mpz_t tick;      /* in millionths of millionths */
    int shift_bits;  /* decision qubits of one shift */
    QissRange *able; /* what each stage is able to make in a shift */
    QissRange shift_cost;
    int *by_stage;     /* the shops' numbers, in the order of their stages */
    int *stage_starts; /* where each stage starts in that, and one past the last */
};

static inline gboolean qiss_shop_has_unused_codes(const QissShop *shop)
{
    return shop->n_options < 1 << shop->bits;
}

/* The options with the fewest and the most hours, which are also those of units and of cost. */
int qiss_shop_shortest(const QissShop *shop);
int qiss_shop_longest(const QissShop *shop);

/* Works out the fields that follow from the shops. */
void qiss_model_derive(QissModel *model);

char *qiss_format_hours(gint64 hours);
char *qiss_model_format_cost(const QissModel *model, gint64 ticks);

/* The fewest ticks that reach @cost, which is in millionths of millionths. */
void qiss_model_ticks_reaching(const QissModel *model, const mpz_t cost, mpz_t ticks);
