/* Exponential weighting: how the weighted and guided encodings share a table's codes among choices.
 *
 * A choice is what a code can stand for: an option, or one for each of several shops.
 *
 * The line's output over all days must end in a range, the corridor (plant/model/problem.h). A
 * cheap valid schedule makes just enough to reach its lower end. The mean output per shift that
 * this takes is called the pace. Random codes should keep the pace, and otherwise be spread as
 * evenly as possible. The distribution of greatest entropy for a given mean is exponential, so:
 *
 *   1. A choice that makes u units has the weight exp(theta * u).
 *   2. The codes are apportioned to the weights as seats are to votes, by Sainte-Laguë's method.
 *   3. A greater theta favours longer shifts. Bisection finds the least that keeps the pace.
 *
 * The code works with the exponent, which is theta times the span of the stage's output. That is
 * the logarithm of the weight of the greatest output over that of the least. So one range of
 * exponents serves lines that make ten units a shift and lines that make thousands. */
#pragma once

#include "plant/encoding/encoding.h"

/* Shops of one stage that are weighted together. If the stage has a shared shop, one that works on
 * all products, then all its shops are one group. Otherwise the shops of each product are a group,
 * since no other serves that product. */
typedef struct {
    int stage;
    int product;      /* This is QISS_SHARED if the stage has a shared shop. */
    const int *shops; /* The shops' indices. This points into the model's shops_by_stage. */
    int n_shops;
} QissStageGroup;

/* The group that starts at @place in the model's shops_by_stage. The first starts at 0, and each
 * other where the one before it ends. */
QissStageGroup qiss_stage_group_at(const QissModel *model, int place);

/* The greatest output of @stage less its least, but at least 1 so that one can divide by it. */
double qiss_stage_output_span(const QissModel *model, int stage);

/* Appends a table for the @n_shops at @shops, with @n_keys rows and codes of @bits. At first every
 * key is reachable, every option is 0, and the kind of key is QISS_KEY_NONE. */
QissLookupTable *qiss_encoding_add_table(QissEncoding *encoding, const int *shops, int n_shops,
                                         int bits, int n_keys);

/* Shares @n_codes among @n_choices whose weights have these logarithms. Each choice first gets
 * @min_codes. It writes the choice that each code stands for, in ascending order, and takes
 * O(n_choices * n_codes) time. */
void qiss_apportion(const double *log_weights, int n_choices, int n_codes, int min_codes,
                    int *choice_of_code);

/* Fills some tables for an @exponent. Returns their mean output per shift minus the pace. */
typedef double (*QissFillTablesFunc)(double exponent, gpointer data);

/* Bisects for the least exponent that keeps the pace, and leaves the tables filled for it. It is
 * the least only if the mean output never falls as the exponent rises; otherwise it is just one
 * that keeps the pace. If none is found, the tables are those of the greatest, and it returns
 * FALSE. */
gboolean qiss_fit_weight_exponent(QissFillTablesFunc fill_tables, gpointer data);
