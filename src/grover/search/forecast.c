#include "grover/search/forecast.h"
#include "base/parallel.h"
#include "base/random.h"
#include "grover/search/adaptive-search.h"

#include <math.h>

/* Rounds with M theta below this neither succeed nor add rotations, to within rounding. */
#define NEGLIGIBLE_ANGLE 1e-16
#define NEGLIGIBLE_ANGLE_IF_SAMPLED 0.03

/* A threshold that takes less than this share of the last one's rotations adds its mean. */
#define MIN_SAMPLED_SHARE 0.03

/* The thresholds above the lines that are known take from one to two times the rotations of the
 * last of those, if rotations fall with the root of the marked schedules. */
#define TAIL_FACTOR 1.5
#define TAIL_ERROR 0.5

/* A smaller theta is scaled up to about this, so that all that follows fits a double. */
#define MIN_THETA_LOG2 (-100)

/* One threshold, at which sin^2(theta) of the schedules are marked.
 *
 * The range m grows by lambda in each round. So for a tiny theta, the search is that of a theta
 * which is lambda^k times as large, but for k more rounds at the start and lambda^k times the
 * rotations in every round. The fields describe that smaller search, and @scale is lambda^k. */
typedef struct {
    double theta, sin_2_theta;
    double max_range; /* the limit of m, which may be infinite */
    double expected;  /* rotations until a round succeeds */
    QissReal scale;
} Threshold;

/* The thresholds of a search, from the lowest up. Number i marks the lines 0 to i. */
typedef struct {
    guint count;
    Threshold *items;
    double *marked_log2;
    double *chances; /* that the search passes through the threshold */
    /* Sums are in units of the lowest threshold's scale, which is the largest. These are the
     * scales in that unit. */
    double *weights;
} Thresholds;

static void thresholds_clear(Thresholds *thresholds)
{
    g_free(thresholds->items);
    g_free(thresholds->marked_log2);
    g_free(thresholds->chances);
    g_free(thresholds->weights);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Thresholds, thresholds_clear)

static Threshold threshold_of(QissReal marked, gint64 bits)
{
    QissReal share = qiss_real_normalized((QissReal){marked.fraction, marked.exponent - bits});
    double root_log2 = qiss_real_log2(share) / 2;
    double growth_log2 = log2(QISS_DEFAULT_GROWTH);
    double scale_log2 = growth_log2 * fmax(0, floor((MIN_THETA_LOG2 - root_log2) / growth_log2));
    QissReal scale = qiss_real_of_log2(scale_log2);
    QissReal scaled_share = {share.fraction * scale.fraction * scale.fraction,
                             share.exponent + 2 * scale.exponent};
    double theta = asin(sqrt(fmin(1, qiss_real_value(scaled_share))));
    return (Threshold){theta, sin(2 * theta), exp2((double)bits / 2 - scale_log2), 0, scale};
}

/* The m of the first round that matters. */
static double first_range(const Threshold *threshold, double negligible_angle)
{
    return pow(QISS_DEFAULT_GROWTH,
               fmax(0, floor(log(negligible_angle / threshold->theta) / log(QISS_DEFAULT_GROWTH))));
}

/* With j uniform below @choices (Boyer et al., arXiv:quant-ph/9605034, Lemma 2). */
static double success_chance(const Threshold *threshold, double choices)
{
    double x = choices * threshold->theta;
    if (x < 1e-4)
        return (4 * x * x - threshold->theta * threshold->theta) / 3;
    if (threshold->theta > 1 && threshold->sin_2_theta < 1e-9)
        return 1;
    return 0.5 - sin(4 * x) / (4 * choices * threshold->sin_2_theta);
}

static double expected_to_succeed(const Threshold *threshold)
{
    double rotations = 0;
    double still_going = 1;
    double range = first_range(threshold, NEGLIGIBLE_ANGLE);
    while (range < threshold->max_range && still_going > 1e-24) {
        rotations += still_going * (ceil(range) - 1) / 2;
        still_going *= 1 - success_chance(threshold, ceil(range));
        range *= QISS_DEFAULT_GROWTH;
    }
    /* From here on m stays at its limit, and the rounds are a geometric series. */
    double choices = ceil(fmin(range, threshold->max_range));
    return rotations + still_going * (choices - 1) / 2 / success_chance(threshold, choices);
}

/* A success measures each marked schedule alike. So a cost becomes the threshold with the chance
 * that, of all schedules up to that cost, the first to be measured has it. */
static Thresholds thresholds_of(const QissSpectrumBin *bins, guint count, gint64 bits)
{
    Thresholds thresholds = {count, g_new(Threshold, count), g_new(double, count),
                             g_new(double, count), g_new(double, count)};
    QissReal marked = {0, 0};
    for (guint i = 0; i < count; i++) {
        marked = qiss_real_plus(marked, bins[i].schedules);
        Threshold *threshold = &thresholds.items[i];
        *threshold = threshold_of(marked, bits);
        threshold->expected = expected_to_succeed(threshold);
        thresholds.marked_log2[i] = qiss_real_log2(marked);
        thresholds.weights[i] = qiss_real_ratio(threshold->scale, thresholds.items[0].scale);
        thresholds.chances[i] = 1;
        if (i > 0)
            thresholds.chances[i - 1] = qiss_real_ratio(bins[i].schedules, marked);
    }
    return thresholds;
}

/* The mean rotations at threshold @index, if the search gets there. */
static double mean_at(const Thresholds *thresholds, guint index)
{
    return thresholds->weights[index] * thresholds->items[index].expected;
}

static double total_mean(const Thresholds *thresholds)
{
    double sum = 0;
    for (guint i = 0; i < thresholds->count; i++)
        sum += thresholds->chances[i] * mean_at(thresholds, i);
    return sum;
}

/* Runs rounds from the range @first on, until one succeeds, and returns their rotations. Where
 * those are too many to be whole numbers in a double, they are taken as continuous. */
static double sample_to_succeed(const Threshold *threshold, double first, guint64 *random)
{
    gboolean whole = threshold->theta > 1e-12;
    double range = first;
    /* The rounds before the first hardly ever succeed, and add their means. */
    double rotations = (range - 1) / (QISS_DEFAULT_GROWTH - 1) / 2;
    for (;;) {
        double share = qiss_random_uniform(random);
        double j =
            whole ? (double)(gint64)(share * (double)(gint64)(range + 1 - 1e-9)) : share * range;
        double uniform = qiss_random_uniform(random);
        double angle = (2 * j + 1) * threshold->theta;
        rotations += j;
        if (uniform < angle * angle && uniform < pow(sin(angle), 2))
            return whole ? (double)(gint64)rotations : rotations;
        range = MIN(range * QISS_DEFAULT_GROWTH, threshold->max_range);
    }
}

static int ascending(gconstpointer left, gconstpointer right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The line of a schedule drawn from the lines up to @top. */
static guint draw_bin(const double *marked_log2, guint top, guint64 *random)
{
    double rank_log2 = log2(qiss_random_uniform(random)) + marked_log2[top];
    guint bin = 0;
    while (bin < top) {
        guint middle = (bin + top) / 2;
        if (marked_log2[middle] > rank_log2)
            top = middle;
        else
            bin = middle + 1;
    }
    return bin;
}

typedef struct {
    const Thresholds *thresholds;
    const double *first_ranges;
    guint64 seed;
    double *totals;
} Runs;

static void sample_runs(gint64 first, gint64 end, gpointer data)
{
    const Runs *runs = data;
    const Thresholds *thresholds = runs->thresholds;
    for (gint64 run = first; run < end; run++) {
        guint64 random = qiss_random_next(&(guint64){runs->seed + run});
        for (guint marked = thresholds->count; marked > 0;
             marked = draw_bin(thresholds->marked_log2, marked - 1, &random)) {
            guint at = marked - 1;
            if (mean_at(thresholds, at) < MIN_SAMPLED_SHARE * mean_at(thresholds, 0))
                runs->totals[run] += mean_at(thresholds, at);
            else
                runs->totals[run] +=
                    thresholds->weights[at] *
                    sample_to_succeed(&thresholds->items[at], runs->first_ranges[at], &random);
        }
    }
}

static double sample_budget(const Thresholds *thresholds, guint64 seed)
{
    g_autofree double *first_ranges = g_new(double, thresholds->count);
    g_autofree double *totals = g_new0(double, QISS_FORECAST_RUNS);
    for (guint i = 0; i < thresholds->count; i++)
        first_ranges[i] = first_range(&thresholds->items[i], NEGLIGIBLE_ANGLE_IF_SAMPLED);
    qiss_parallel_for(QISS_FORECAST_RUNS, qiss_parallel_threads(), sample_runs,
                      &(Runs){thresholds, first_ranges, qiss_random_next(&seed), totals});
    qsort(totals, QISS_FORECAST_RUNS, sizeof *totals, ascending);
    return ceil(totals[QISS_FORECAST_RUNS * 99 / 100 - 1]);
}

/* Stopping at a line leaves out the thresholds below it, and changes none above. */
guint qiss_forecast_reachable_bin(const QissSpectrumBin *bins, guint count, gint64 bits,
                                  double budget)
{
    if (count == 0)
        return 0;
    g_auto(Thresholds) thresholds = thresholds_of(bins, count, bits);
    double allowed = qiss_real_ratio(qiss_real(budget), thresholds.items[0].scale);
    double expected = total_mean(&thresholds);
    guint bin = 0;
    for (; bin < count && expected > allowed; bin++)
        expected -= thresholds.chances[bin] * mean_at(&thresholds, bin);
    return bin;
}

QissForecast qiss_forecast(const QissSpectrumBin *bins, guint count, gboolean has_more, gint64 bits,
                           guint64 seed)
{
    g_assert(count > 0);
    g_auto(Thresholds) thresholds = thresholds_of(bins, count, bits);
    double last = has_more ? mean_at(&thresholds, count - 1) : 0;
    double expected = total_mean(&thresholds) + (TAIL_FACTOR - 1) * last;
    double budget = sample_budget(&thresholds, seed) + ceil((TAIL_FACTOR - 1) * last);
    QissReal unit = thresholds.items[0].scale;
    return (QissForecast){qiss_real_times(unit, expected), qiss_real_times(unit, budget),
                          last > 0 ? TAIL_ERROR * last / expected : 0};
}
