#include "search/forecast.h"
#include "base/random.h"
#include "search/gas.h"

#include <math.h>

/* Rounds with M theta below this neither succeed nor add rotations, to within rounding. */
#define EARLY 1e-16L
#define EARLY_IF_SAMPLED 1e-4L

/* A threshold that takes less than this share of the last one's rotations adds its mean. */
#define SLIGHT 1e-4L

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

static long double sample_to_succeed(const Level *level, long double range, GRand *random)
{
    long double rotations = 0;
    for (;;) {
        long double j = range < 1e15L ? floor(g_rand_double(random) * ceil((double)range))
                                      : g_rand_double(random) * range;
        double amplitude = sin((double)((2 * j + 1) * level->theta));
        rotations += j;
        if (g_rand_double(random) < amplitude * amplitude)
            return rotations;
        range = fminl(range * QISS_DEFAULT_GROWTH, level->widest);
    }
}

static int ascending(gconstpointer left, gconstpointer right)
{
    long double a = *(const long double *)left;
    long double b = *(const long double *)right;
    return (a > b) - (a < b);
}

/* The line of a schedule drawn from the lines up to @top. */
static guint draw_line(const long double *up_to, guint top, GRand *random)
{
    long double rank = g_rand_double(random) * up_to[top];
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

static long double sample_budget(const Level *levels, const long double *up_to, guint count,
                                 guint64 seed)
{
    g_autoptr(GRand) random = qiss_random_new(seed, 0);
    g_autofree long double *starts = g_new(long double, count);
    g_autofree long double *totals = g_new0(long double, QISS_FORECAST_RUNS);
    for (guint i = 0; i < count; i++)
        starts[i] = first_range(&levels[i], EARLY_IF_SAMPLED);
    for (int run = 0; run < QISS_FORECAST_RUNS; run++)
        for (guint marked = count; marked > 0; marked = draw_line(up_to, marked - 1, random))
            totals[run] += levels[marked - 1].expected < SLIGHT * levels[0].expected
                               ? levels[marked - 1].expected
                               : sample_to_succeed(&levels[marked - 1], starts[marked - 1], random);
    qsort(totals, QISS_FORECAST_RUNS, sizeof *totals, ascending);
    return totals[QISS_FORECAST_RUNS * 99 / 100 - 1];
}

/* A success measures each marked schedule alike. So a cost becomes the threshold with the chance
 * that, of all schedules up to that cost, the first to be measured has it. */
QissForecast qiss_forecast(const QissSpectralLine *lines, guint count, gint64 bits, guint64 seed)
{
    g_autofree long double *up_to = g_new(long double, count);
    g_autofree Level *levels = g_new(Level, count);
    for (guint i = 0; i < count; i++) {
        up_to[i] = (i ? up_to[i - 1] : 0) + lines[i].schedules;
        levels[i] = level_of(up_to[i], bits);
        levels[i].expected = expected_to_succeed(&levels[i]);
    }
    long double expected = 0;
    for (guint i = 0; i < count; i++)
        expected +=
            (i + 1 < count ? lines[i + 1].schedules / up_to[i + 1] : 1) * levels[i].expected;
    return (QissForecast){expected, sample_budget(levels, up_to, count, seed)};
}
