#include "grover/search/forecast.h"
#include "base/parallel.h"
#include "base/random.h"
#include "grover/search/adaptive-search.h"

#include <math.h>

/* In this file, sin^2(theta) is the share of the states that a threshold marks, m is the range from
 * which a round draws its j Grover rotations, and lambda is the factor by which m grows. */

/* While m * theta is small, a round hardly ever succeeds, so such rounds are skipped. For the mean,
 * they are skipped only while they change nothing to within rounding. The Monte Carlo runs skip
 * more, and add the mean length of those rounds instead. */
#define NEGLIGIBLE_ANGLE 1e-16
#define NEGLIGIBLE_ANGLE_IF_SAMPLED 0.03

/* The sum over rounds ends once the search is less likely than this to be still going. */
#define NEGLIGIBLE_PROBABILITY 1e-24

/* A threshold whose mean is less than this share of the lowest threshold's is not sampled. It adds
 * its mean to each run that passes through it, which leaves out its part of the variance. */
#define MIN_SAMPLED_SHARE 0.03

/* Up to this theta, j is so large that it is sampled as a real number instead of an integer. */
#define MAX_CONTINUOUS_THETA 1e-12

/* Where dearer bins were not counted, the highest known threshold and all above it are estimated
 * together, as a multiple of the mean at that threshold. Grover rotations fall with the square root
 * of the marked schedules. So the multiple is 1 if the next bin dwarfs all before it, and tends to
 * 2 if the bins are many and small. We take the middle, and give the rest as the error. */
#define TAIL_FACTOR 1.5
#define TAIL_ERROR 0.5

/* A smaller theta is scaled up to about 2 to this power, so that all that follows fits a double. */
#define MIN_THETA_LOG2 (-100)

/* The search at one threshold, from m = 1 until a round succeeds.
 *
 * The true theta may be too small for a double, so the search is rescaled. A round depends on theta
 * only through j * theta, and m grows by lambda in each round. So for a tiny theta, the search is
 * that of a theta which is lambda^k times as large, but for k hopeless rounds at the start, and
 * with lambda^k times the Grover rotations in every later round. The fields describe that shorter
 * search.
 */
typedef struct {
    double theta;
    double sin_2_theta;
    double max_range; /* The limit of m, which may have overflowed to infinity. */
    double expected;  /* The mean Grover rotations until a round succeeds. */
    QissReal scale;   /* The factor lambda^k, by which the true search is longer. It may be 1. */
} Threshold;

/* All thresholds of a search, from the lowest up. Number i marks the bins 0 to i, so number 0 marks
 * only the optimal schedules, and the search starts at the last. Each array has @count entries. */
typedef struct {
    guint count;
    Threshold *items;
    double *marked_log2; /* The logarithm of the number of marked schedules. */
    double *chances;     /* The probability that the search passes through the threshold. */
    /* Sums over thresholds are in units of the lowest threshold's scale, which is the largest.
     * These are the scales in that unit. */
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

/* The m of the first round that is not skipped: the largest power of lambda at which m * theta is
 * at most @negligible_angle, or else 1. */
static double first_range(const Threshold *threshold, double negligible_angle)
{
    double skipped_rounds =
        floor(log(negligible_angle / threshold->theta) / log(QISS_DEFAULT_GROWTH));
    return pow(QISS_DEFAULT_GROWTH, fmax(0, skipped_rounds));
}

/* The probability that a round succeeds, with j uniform among the integers below @choices (Boyer et
 * al., arXiv:quant-ph/9605034, Lemma 2). */
static double success_chance(const Threshold *threshold, double choices)
{
    double x = choices * threshold->theta;
    /* For a small x the formula cancels to nothing, so the first term of its series is used. */
    if (x < 1e-4)
        return (4 * x * x - threshold->theta * threshold->theta) / 3;
    /* If all states are marked, theta is pi/2 and the formula divides zero by zero. */
    if (threshold->theta > 1 && threshold->sin_2_theta < 1e-9)
        return 1;
    return 0.5 - sin(4 * x) / (4 * choices * threshold->sin_2_theta);
}

/* Each round adds its mean j, times the probability that all rounds before it have failed. */
static double expected_to_succeed(const Threshold *threshold)
{
    double rotations = 0;
    double still_going = 1;
    double range = first_range(threshold, NEGLIGIBLE_ANGLE);
    while (range < threshold->max_range && still_going > NEGLIGIBLE_PROBABILITY) {
        rotations += still_going * (ceil(range) - 1) / 2;
        still_going *= 1 - success_chance(threshold, ceil(range));
        range *= QISS_DEFAULT_GROWTH;
    }
    /* From here on m stays at its limit, and the rounds are a geometric series. */
    double choices = ceil(fmin(range, threshold->max_range));
    return rotations + still_going * (choices - 1) / 2 / success_chance(threshold, choices);
}

/* The threshold at which so many of 2^@bits states are @marked. */
static Threshold threshold_of(QissReal marked, gint64 bits)
{
    QissReal share = qiss_real_normalized((QissReal){marked.fraction, marked.exponent - bits});
    /* A small theta is the square root of the share, so the share is scaled by the square. */
    double theta_log2 = qiss_real_log2(share) / 2;
    double growth_log2 = log2(QISS_DEFAULT_GROWTH);
    double k = fmax(0, floor((MIN_THETA_LOG2 - theta_log2) / growth_log2));
    double scale_log2 = growth_log2 * k;
    QissReal scale = qiss_real_of_log2(scale_log2);
    QissReal scaled_share = {share.fraction * scale.fraction * scale.fraction,
                             share.exponent + 2 * scale.exponent};
    double theta = asin(sqrt(fmin(1, qiss_real_value(scaled_share))));
    Threshold threshold = {.theta = theta,
                           .sin_2_theta = sin(2 * theta),
                           .max_range = exp2((double)bits / 2 - scale_log2),
                           .scale = scale};
    threshold.expected = expected_to_succeed(&threshold);
    return threshold;
}

/* The search passes through threshold i - 1 just if it measures the cost of bin i. A success gives
 * each marked schedule alike, so the first schedule to be measured from the bins 0 to i is uniform
 * among them. It is in bin i with the probability (schedules in bin i) / (schedules in bins 0 to
 * i). The last threshold is where the search starts, and is certain. */
static Thresholds thresholds_of(const QissSpectrumBin *bins, guint count, gint64 bits)
{
    g_assert(count > 0);
    Thresholds thresholds = {.count = count,
                             .items = g_new(Threshold, count),
                             .marked_log2 = g_new(double, count),
                             .chances = g_new(double, count),
                             .weights = g_new(double, count)};
    QissReal marked = {0, 0};
    for (guint i = 0; i < count; i++) {
        marked = qiss_real_plus(marked, bins[i].schedules);
        thresholds.items[i] = threshold_of(marked, bits);
        thresholds.marked_log2[i] = qiss_real_log2(marked);
        thresholds.weights[i] =
            qiss_real_ratio(thresholds.items[i].scale, thresholds.items[0].scale);
        if (i > 0)
            thresholds.chances[i - 1] = qiss_real_ratio(bins[i].schedules, marked);
    }
    thresholds.chances[count - 1] = 1;
    return thresholds;
}

/* The mean Grover rotations at threshold @index if the search gets there, in the common unit. */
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

/* Draws an integer below @range from a @uniform number. The cast stands for ceil(@range), with an
 * allowance for a range that rounding has put just above an integer. */
static double integer_below(double range, double uniform)
{
    gint64 choices = (gint64)(range + 1 - 1e-9);
    return (double)(gint64)(uniform * (double)choices);
}

/* Samples rounds from m = @first on until one succeeds, and returns their Grover rotations. */
static double sample_to_succeed(const Threshold *threshold, double first, guint64 *random)
{
    gboolean is_discrete = threshold->theta > MAX_CONTINUOUS_THETA;
    double range = first;
    /* The skipped rounds add about half of their m each, which is a geometric series. */
    double rotations = (range - 1) / (QISS_DEFAULT_GROWTH - 1) / 2;
    for (;;) {
        double uniform = qiss_random_uniform(random);
        double j = is_discrete ? integer_below(range, uniform) : uniform * range;
        rotations += j;
        /* The round succeeds with probability sin^2(angle). That is at most angle^2, so the first
         * test spares the sine in most rounds. */
        double angle = (2 * j + 1) * threshold->theta;
        double draw = qiss_random_uniform(random);
        if (draw < angle * angle && draw < pow(sin(angle), 2))
            return is_discrete ? (double)(gint64)rotations : rotations;
        range = MIN(range * QISS_DEFAULT_GROWTH, threshold->max_range);
    }
}

/* Draws one of the schedules in the bins 0 to @top uniformly, and returns its bin. This is a binary
 * search for a random rank in the cumulative counts, which are kept as logarithms. */
static guint draw_bin(const double *marked_log2, guint top, guint64 *random)
{
    double rank_log2 = log2(qiss_random_uniform(random)) + marked_log2[top];
    guint low = 0;
    guint high = top;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (marked_log2[middle] > rank_log2)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The Monte Carlo runs, which threads share. */
typedef struct {
    const Thresholds *thresholds;
    const double *first_ranges; /* For each threshold, the m of the first round that is sampled. */
    guint64 seed;
    double *totals; /* The Grover rotations of each run, in the common unit. */
} Runs;

/* Samples one whole search, and returns its Grover rotations. Measuring bin b leaves b bins below
 * the new threshold, so the search has found an optimum once none is left. */
static double sample_run(const Runs *runs, guint64 *random)
{
    const Thresholds *thresholds = runs->thresholds;
    double total = 0;
    guint marked_bins = thresholds->count;
    while (marked_bins > 0) {
        guint at = marked_bins - 1;
        if (mean_at(thresholds, at) < MIN_SAMPLED_SHARE * mean_at(thresholds, 0))
            total += mean_at(thresholds, at);
        else
            total += thresholds->weights[at] *
                     sample_to_succeed(&thresholds->items[at], runs->first_ranges[at], random);
        marked_bins = draw_bin(thresholds->marked_log2, at, random);
    }
    return total;
}

/* Each run seeds its own generator, so the result does not depend on the number of threads. */
static void sample_runs(gint64 first, gint64 end, gpointer data)
{
    const Runs *runs = data;
    for (gint64 run = first; run < end; run++) {
        guint64 seed = runs->seed + run;
        guint64 random = qiss_random_next(&seed);
        runs->totals[run] = sample_run(runs, &random);
    }
}

static int ascending(gconstpointer left, gconstpointer right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The 99th percentile of the sampled runs, in the common unit. */
static double sample_budget(const Thresholds *thresholds, guint64 seed)
{
    g_autofree double *first_ranges = g_new(double, thresholds->count);
    g_autofree double *totals = g_new(double, QISS_FORECAST_RUNS);
    for (guint i = 0; i < thresholds->count; i++)
        first_ranges[i] = first_range(&thresholds->items[i], NEGLIGIBLE_ANGLE_IF_SAMPLED);
    Runs runs = {.thresholds = thresholds,
                 .first_ranges = first_ranges,
                 .seed = qiss_random_next(&seed),
                 .totals = totals};
    qiss_parallel_for(QISS_FORECAST_RUNS, qiss_parallel_threads(), sample_runs, &runs);
    qsort(totals, QISS_FORECAST_RUNS, sizeof *totals, ascending);
    return ceil(totals[QISS_FORECAST_RUNS * 99 / 100 - 1]);
}

/* A search that is content with bin b never works at the thresholds below number b, and is the same
 * at all others. So their terms are taken off the mean, from the lowest up, until it fits. */
guint qiss_forecast_reachable_bin(const QissSpectrumBin *bins, guint count, gint64 bits,
                                  double budget)
{
    if (count == 0)
        return 0;
    g_auto(Thresholds) thresholds = thresholds_of(bins, count, bits);
    double allowed = qiss_real_ratio(qiss_real(budget), thresholds.items[0].scale);
    double expected = total_mean(&thresholds);
    guint bin = 0;
    while (bin < count && expected > allowed) {
        expected -= thresholds.chances[bin] * mean_at(&thresholds, bin);
        bin++;
    }
    return bin;
}

QissForecast qiss_forecast(const QissSpectrumBin *bins, guint count, gboolean has_more, gint64 bits,
                           guint64 seed)
{
    g_auto(Thresholds) thresholds = thresholds_of(bins, count, bits);
    double highest_mean = has_more ? mean_at(&thresholds, count - 1) : 0;
    /* The sums hold the highest known threshold once already. */
    double tail = (TAIL_FACTOR - 1) * highest_mean;
    double expected = total_mean(&thresholds) + tail;
    double budget = sample_budget(&thresholds, seed) + ceil(tail);
    QissReal unit = thresholds.items[0].scale;
    return (QissForecast){
        .expected_rotations = qiss_real_times(unit, expected),
        .budget_99 = qiss_real_times(unit, budget),
        .relative_error = highest_mean > 0 ? TAIL_ERROR * highest_mean / expected : 0,
    };
}
