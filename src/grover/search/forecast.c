#include "grover/search/forecast.h"
#include "base/parallel.h"
#include "base/random.h"
#include "grover/search/adaptive-search.h"

#include <math.h>

/* Rounds with M theta below this neither succeed nor add rotations, to within rounding. */
#define EARLY 1e-16
#define EARLY_IF_SAMPLED 0.03

/* A threshold that takes less than this share of the last one's rotations adds its mean. */
#define SLIGHT 0.03

/* The thresholds above the lines that are known take from one to two times the rotations of the
 * last of those, if rotations fall with the root of the marked schedules. */
#define TAIL 1.5
#define TAIL_ERROR 0.5

/* A smaller theta is scaled up to about this, so that all that follows fits a double. */
#define LEAST_THETA_LOG2 (-100)

/* One threshold, at which sin^2(theta) of the schedules are marked.
 *
 * The range m grows by lambda in each round. So for a tiny theta, the search is that of a theta
 * which is lambda^k times as large, but for k more rounds at the start and lambda^k times the
 * rotations in every round. The fields describe that smaller search, and @scale is lambda^k. */
typedef struct {
    double theta, sin_2_theta;
    double widest;   /* the limit of m, which may be infinite */
    double expected; /* rotations until a round succeeds */
    QissReal scale;
} Level;

/* The thresholds of a search, from the lowest up. Number i marks the lines 0 to i. */
typedef struct {
    guint count;
    Level *levels;
    double *marked_log2;
    double *chances; /* that the search passes through the threshold */
    /* Sums are in units of the lowest threshold's scale, which is the largest. These are the
     * scales in that unit. */
    double *weights;
} Thresholds;

static void thresholds_clear(Thresholds *thresholds)
{
    g_free(thresholds->levels);
    g_free(thresholds->marked_log2);
    g_free(thresholds->chances);
    g_free(thresholds->weights);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Thresholds, thresholds_clear)

static Level level_of(QissReal marked, gint64 bits)
{
    QissReal share = qiss_real_normalized((QissReal){marked.fraction, marked.exponent - bits});
    double root_log2 = qiss_real_log2(share) / 2;
    double growth_log2 = log2(QISS_DEFAULT_GROWTH);
    double scale_log2 = growth_log2 * fmax(0, floor((LEAST_THETA_LOG2 - root_log2) / growth_log2));
    QissReal scale = qiss_real_of_log2(scale_log2);
    QissReal scaled_share = {share.fraction * scale.fraction * scale.fraction,
                             share.exponent + 2 * scale.exponent};
    double theta = asin(sqrt(fmin(1, qiss_real_value(scaled_share))));
    return (Level){theta, sin(2 * theta), exp2((double)bits / 2 - scale_log2), 0, scale};
}

/* The m of the first round that matters. */
static double first_range(const Level *level, double early)
{
    return pow(QISS_DEFAULT_GROWTH,
               fmax(0, floor(log(early / level->theta) / log(QISS_DEFAULT_GROWTH))));
}

/* With j uniform below @choices (Boyer et al., arXiv:quant-ph/9605034, Lemma 2). */
static double success_chance(const Level *level, double choices)
{
    double x = choices * level->theta;
    if (x < 1e-4)
        return (4 * x * x - level->theta * level->theta) / 3;
    if (level->theta > 1 && level->sin_2_theta < 1e-9)
        return 1;
    return 0.5 - sin(4 * x) / (4 * choices * level->sin_2_theta);
}

static double expected_to_succeed(const Level *level)
{
    double rotations = 0;
    double still_going = 1;
    double range = first_range(level, EARLY);
    while (range < level->widest && still_going > 1e-24) {
        rotations += still_going * (ceil(range) - 1) / 2;
        still_going *= 1 - success_chance(level, ceil(range));
        range *= QISS_DEFAULT_GROWTH;
    }
    /* From here on m stays at its limit, and the rounds are a geometric series. */
    double choices = ceil(fmin(range, level->widest));
    return rotations + still_going * (choices - 1) / 2 / success_chance(level, choices);
}

/* A success measures each marked schedule alike. So a cost becomes the threshold with the chance
 * that, of all schedules up to that cost, the first to be measured has it. */
static Thresholds thresholds_of(const QissSpectrumBin *lines, guint count, gint64 bits)
{
    Thresholds thresholds = {count, g_new(Level, count), g_new(double, count), g_new(double, count),
                             g_new(double, count)};
    QissReal marked = {0, 0};
    for (guint i = 0; i < count; i++) {
        marked = qiss_real_plus(marked, lines[i].schedules);
        Level *level = &thresholds.levels[i];
        *level = level_of(marked, bits);
        level->expected = expected_to_succeed(level);
        thresholds.marked_log2[i] = qiss_real_log2(marked);
        thresholds.weights[i] = qiss_real_ratio(level->scale, thresholds.levels[0].scale);
        thresholds.chances[i] = 1;
        if (i > 0)
            thresholds.chances[i - 1] = qiss_real_ratio(lines[i].schedules, marked);
    }
    return thresholds;
}

/* The mean rotations at threshold @index, if the search gets there. */
static double mean_at(const Thresholds *thresholds, guint index)
{
    return thresholds->weights[index] * thresholds->levels[index].expected;
}

static double mean_in_all(const Thresholds *thresholds)
{
    double sum = 0;
    for (guint i = 0; i < thresholds->count; i++)
        sum += thresholds->chances[i] * mean_at(thresholds, i);
    return sum;
}

/* Runs rounds from the range @first on, until one succeeds, and returns their rotations. Where
 * those are too many to be whole numbers in a double, they are taken as continuous. */
static double sample_to_succeed(const Level *level, double first, guint64 *random)
{
    gboolean whole = level->theta > 1e-12;
    double range = first;
    /* The rounds before the first hardly ever succeed, and add their means. */
    double rotations = (range - 1) / (QISS_DEFAULT_GROWTH - 1) / 2;
    for (;;) {
        double share = qiss_random_uniform(random);
        double j =
            whole ? (double)(gint64)(share * (double)(gint64)(range + 1 - 1e-9)) : share * range;
        double luck = qiss_random_uniform(random);
        double angle = (2 * j + 1) * level->theta;
        rotations += j;
        if (luck < angle * angle && luck < pow(sin(angle), 2))
            return whole ? (double)(gint64)rotations : rotations;
        range = MIN(range * QISS_DEFAULT_GROWTH, level->widest);
    }
}

static int ascending(gconstpointer left, gconstpointer right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The line of a schedule drawn from the lines up to @top. */
static guint draw_line(const double *marked_log2, guint top, guint64 *random)
{
    double rank_log2 = log2(qiss_random_uniform(random)) + marked_log2[top];
    guint line = 0;
    while (line < top) {
        guint middle = (line + top) / 2;
        if (marked_log2[middle] > rank_log2)
            top = middle;
        else
            line = middle + 1;
    }
    return line;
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
             marked = draw_line(thresholds->marked_log2, marked - 1, &random)) {
            guint at = marked - 1;
            if (mean_at(thresholds, at) < SLIGHT * mean_at(thresholds, 0))
                runs->totals[run] += mean_at(thresholds, at);
            else
                runs->totals[run] +=
                    thresholds->weights[at] *
                    sample_to_succeed(&thresholds->levels[at], runs->first_ranges[at], &random);
        }
    }
}

static double sample_budget(const Thresholds *thresholds, guint64 seed)
{
    g_autofree double *first_ranges = g_new(double, thresholds->count);
    g_autofree double *totals = g_new0(double, QISS_FORECAST_RUNS);
    for (guint i = 0; i < thresholds->count; i++)
        first_ranges[i] = first_range(&thresholds->levels[i], EARLY_IF_SAMPLED);
    qiss_parallel_for(QISS_FORECAST_RUNS, qiss_parallel_threads(), sample_runs,
                      &(Runs){thresholds, first_ranges, qiss_random_next(&seed), totals});
    qsort(totals, QISS_FORECAST_RUNS, sizeof *totals, ascending);
    return ceil(totals[QISS_FORECAST_RUNS * 99 / 100 - 1]);
}

/* Stopping at a line leaves out the thresholds below it, and changes none above. */
guint qiss_forecast_reachable_bin(const QissSpectrumBin *lines, guint count, gint64 bits,
                                  double budget)
{
    if (count == 0)
        return 0;
    g_auto(Thresholds) thresholds = thresholds_of(lines, count, bits);
    double allowed = qiss_real_ratio(qiss_real(budget), thresholds.levels[0].scale);
    double expected = mean_in_all(&thresholds);
    guint line = 0;
    for (; line < count && expected > allowed; line++)
        expected -= thresholds.chances[line] * mean_at(&thresholds, line);
    return line;
}

QissForecast qiss_forecast(const QissSpectrumBin *lines, guint count, gboolean has_more,
                           gint64 bits, guint64 seed)
{
    g_assert(count > 0);
    g_auto(Thresholds) thresholds = thresholds_of(lines, count, bits);
    double last = has_more ? mean_at(&thresholds, count - 1) : 0;
    double expected = mean_in_all(&thresholds) + (TAIL - 1) * last;
    double budget = sample_budget(&thresholds, seed) + ceil((TAIL - 1) * last);
    QissReal unit = thresholds.levels[0].scale;
    return (QissForecast){qiss_real_times(unit, expected), qiss_real_times(unit, budget),
                          last > 0 ? TAIL_ERROR * last / expected : 0};
}
