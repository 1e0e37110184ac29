/* What the rules for both kinds of tables share. */
#pragma once

#include "plant/encoding/encoding.h"

/* The shops of a stage that are steered together: those of each product, unless one is shared. */
typedef struct {
    int stage, product; /* or QISS_SHARED for all */
    const int *shops;
    int n_shops;
} QissStageGroup;

/* The team whose first shop stands at @place in the order of the stages. */
QissStageGroup qiss_stage_group_at(const QissModel *model, int place);

/* Adds a table for @n_shops of the @shops, whose options are all 0 so far. */
QissLookupTable *qiss_encoding_add_table(QissEncoding *encoding, const int *shops, int n_shops,
                                         int bits, int n_keys);

/* Writes which of @count choices each of @codes stands for, in ascending order. Each choice gets at
 * least @fewest, and the rest go by Sainte-Laguë's method in proportion to exp(@logits). */
void qiss_apportion(const double *log_weights, int count, int codes, int min_codes, int *choices);

/* Fills tables for a @tilt, which is theta times the span of the units, and returns by how much the
 * mean output is above the pace. */
typedef double (*QissFillTablesFunc)(double exponent, gpointer data);

/* Leaves the tables at the least tilt that keeps the pace. Returns FALSE if the greatest does not.
 */
gboolean qiss_fit_weight_exponent(QissFillTablesFunc fill_tables, gpointer data);
