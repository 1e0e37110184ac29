#include "search/forecast.h"
#include "base/parallel.h"
#include "base/random.h"
#include "search/gas.h"

#include <math.h>

/* Rounds with M theta below this neither succeed nor add rotations, to within rounding. */
#define EARLY 1e-16L
#define EARLY_IF_SAMPLED 0.03L

/* A threshold that takes less than this share of the last one's rotations adds its mean. */
#define SLIGHT 0.03L

/* The thresholds above the lines that are known take from one to two times the rotations of the
 * last of those, if rotations fall with the root of the marked schedules. */
#define TAIL 1.5L
#define TAIL_ERROR 0.5L

/* One threshold: sin^2(theta) of the schedules are marked. */
typedef struct {
    long double theta, sin_2_theta, widest;
    long double expected; /* rotations until a round succeeds */
} Level;

static Level level_of(long double marked, gint64 bits)
{
    long double theta = asinl(sqrtl(fminl(1, ldexpl(marked, (int)-bits))));
    return (Level){theta, sinl(2 * theta), exp2l((long double)bits / 2), 0};
}

/* The m of the first round that matters. */
static long double first_range(const Level *level, long double early)
{
    return powl(QISS_DEFAULT_GROWTH,
                fmaxl(0, floorl(logl(early / level->theta) / logl(QISS_DEFAULT_GROWTH))));
}

/* With j uniform below @choices (Boyer et al., arXiv:quant-ph/9605034, Lemma 2). */
static double success_chance(const Level *level, long double choices)
{
    double x = (double)(choices * level->theta);
    if (x < 1e-4)
        return (double)((4 * (long double)x * x - level->theta * level->theta) / 3);
    if (level->theta > 1 && level->sin_2_theta < 1e-9L)
        return 1;
    return 0.5 - sin(4 * x) / (double)(4 * choices * level->sin_2_theta);
}

static long double expected_to_succeed(const Level *level)
{
    long double rotations = 0;
    long double still_going = 1;
    long double range = first_range(level, EARLY);
    while (range < level->widest && still_going > 1e-24L) {
        rotations += still_going * (ceill(range) - 1) / 2;
        still_going *= 1 - success_chance(level, ceill(range));
        range *= QISS_DEFAULT_GROWTH;
    }
    /* From here on m stays at its limit, and the rounds are a geometric series. */
    long double choices = ceill(fminl(range, level->widest));
    return rotations + still_going * (choices - 1) / 2 / success_chance(level, choices);
}

/* In units of 1 or, where rotations are too many to be whole numbers in a double, of 1 / theta. */
static long double sample_to_succeed(const Level *level, long double first, guint64 *random)
{
    gboolean whole = level->theta > 1e-12L;
    long double unit = whole ? 1 : 1 / level->theta;
    double theta = (double)level->theta;
    double turn = whole ? 2 * theta : 2;
    double widest = (double)(level->widest / unit);
    double range = (double)(first / unit);
    /* The rounds before the first hardly ever succeed, and add their means. */
    double rotations = (range - whole) / (QISS_DEFAULT_GROWTH - 1) / 2;
    for (;;) {
        double share = qiss_random_share(random);
        double j =
            whole ? (double)(gint64)(share * (double)(gint64)(range + 1 - 1e-9)) : share * range;
        double luck = qiss_random_share(random);
        double angle = j * turn + theta;
        rotations += j;
        if (luck < angle * angle && luck < pow(sin(angle), 2))
            return whole ? (long double)(gint64)rotations : rotations * unit;
        range = MIN(range * QISS_DEFAULT_GROWTH, widest);
    }
}

static int ascending(gconstpointer left, gconstpointer right)
{
    long double a = *(const long double *)left;
    long double b = *(const long double *)right;
    return (a > b) - (a < b);
}

/* The line of a schedule drawn from the lines up to @top. */
static guint draw_line(const long double *up_to, guint top, guint64 *random)
{
    long double rank = qiss_random_share(random) * up_to[top];
    guint line = 0;
    while (line < top) {
        guint middle = (line + top) / 2;
        if (up_to[middle] > rank)
            top = middle;
        else
            line = middle + 1;
    }
    return line;
}

typedef struct {
    const Level *levels;
    const long double *up_to, *starts;
    guint count;
    guint64 seed;
    long double *totals;
} Runs;

static void sample_runs(gint64 first, gint64 end, gpointer data)
{
    const Runs *runs = data;
    const Level *levels = runs->levels;
    for (gint64 run = first; run < end; run++) {
        guint64 random = qiss_random_next(&(guint64){runs->seed + run});
        for (guint marked = runs->count; marked > 0;
             marked = draw_line(runs->up_to, marked - 1, &random))
            runs->totals[run] +=
                levels[marked - 1].expected < SLIGHT * levels[0].expected
                    ? levels[marked - 1].expected
                    : sample_to_succeed(&levels[marked - 1], runs->starts[marked - 1], &random);
    }
}

static long double sample_budget(const Level *levels, const long double *up_to, guint count,
                                 guint64 seed)
{
    g_autofree long double *starts = g_new(long double, count);
    g_autofree long double *totals = g_new0(long double, QISS_FORECAST_RUNS);
    for (guint i = 0; i < count; i++)
        starts[i] = first_range(&levels[i], EARLY_IF_SAMPLED);
    qiss_parallel_for(QISS_FORECAST_RUNS, TRUE, sample_runs,
                      &(Runs){levels, up_to, starts, count, qiss_random_next(&seed), totals});
    qsort(totals, QISS_FORECAST_RUNS, sizeof *totals, ascending);
    return ceill(totals[QISS_FORECAST_RUNS * 99 / 100 - 1]);
}

/* A success measures each marked schedule alike. So a cost becomes the threshold with the chance
 * that, of all schedules up to that cost, the first to be measured has it. */
static long double expect(const QissSpectralLine *lines, guint count, gint64 bits,
                          long double *up_to, Level *levels)
{
    for (guint i = 0; i < count; i++) {
        up_to[i] = (i ? up_to[i - 1] : 0) + lines[i].schedules;
        levels[i] = level_of(up_to[i], bits);
        levels[i].expected = expected_to_succeed(&levels[i]);
    }
    long double expected = 0;
    for (guint i = 0; i < count; i++)
        expected +=
            (i + 1 < count ? lines[i + 1].schedules / up_to[i + 1] : 1) * levels[i].expected;
    return expected;
}

/* Stopping at a line leaves out the thresholds below it, and changes none above. */
guint qiss_forecast_reach(const QissSpectralLine *lines, guint count, gint64 bits, double budget)
{
    g_autofree long double *up_to = g_new(long double, count);
    g_autofree Level *levels = g_new(Level, count);
    long double expected = expect(lines, count, bits, up_to, levels);
    guint line = 0;
    for (; line < count && expected > budget; line++)
        expected -= (line + 1 < count ? lines[line + 1].schedules / up_to[line + 1] : 1) *
                    levels[line].expected;
    return line;
}

QissForecast qiss_forecast(const QissSpectralLine *lines, guint count, gboolean has_more,
                           gint64 bits, guint64 seed)
{
    g_autofree long double *up_to = g_new(long double, count);
    g_autofree Level *levels = g_new(Level, count);
    long double expected = expect(lines, count, bits, up_to, levels);
    long double last = has_more ? levels[count - 1].expected : 0;
    expected += (TAIL - 1) * last;
    return (QissForecast){expected,
                          sample_budget(levels, up_to, count, seed) + ceill((TAIL - 1) * last),
                          last > 0 ? (double)(TAIL_ERROR * last / expected) : 0};
}
