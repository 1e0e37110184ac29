#include "quantum/resources/factory.h"

#include <math.h>

/* The model of a 15-to-1 unit, for inputs of error e and Clifford operations of error p. Its output
 * has the error 35 e^3 + 7.1 p, and it fails with probability 15 e + 356 p. */
#define INPUTS_PER_UNIT 15
#define ERROR_PER_CUBED_INPUT_ERROR 35
#define ERROR_PER_CLIFFORD_ERROR 7.1
#define FAILURE_PER_CLIFFORD_ERROR 356

/* The probability that a run gives no T state. The rounds share it equally. */
#define FAILURE_BUDGET 0.01

/* QDK builds no unit whose Clifford error is above this share of the physical T gates' error. */
#define MAX_CLIFFORD_SHARE 0.1

/* The constants below bound the search. They can change which factory is found. */

/* The most rounds that a factory can have. */
#define MAX_ROUNDS 24

/* QDK tries up to this many rounds, and takes a further one only if those all fail. */
#define USUAL_ROUNDS 3

/* Each round tries the odd distances from the least that can work to this much above it. */
#define DISTANCE_SPAN 10

/* From this many rounds on, that search would not end, so it has a smaller span. To make the few
 * distances count, they start where most units succeed: where Clifford errors make a unit fail with
 * no more than the given probability. */
#define MANY_ROUNDS 5
#define MANY_ROUNDS_DISTANCE_SPAN 2
#define MANY_ROUNDS_MAX_FAILURE 0.18

/* Above so many expected failures in a round, their number is taken to be normally distributed. */
#define MAX_EXACT_FAILURES 200

/* The size and the time of one unit. On patches of the surface code, those are in patches and in
 * logical cycles. On bare qubits, they are in qubits and in gate times. */
typedef struct {
    double places;
    double steps;
} Layout;

/* The source calls these two layouts "space-efficient" and "RM preparation". */
enum {
    SMALL_LAYOUT,
    FAST_LAYOUT,
    N_LAYOUTS
};

static const Layout on_patches[N_LAYOUTS] = {
    [SMALL_LAYOUT] = {.places = 20, .steps = 13},
    [FAST_LAYOUT] = {.places = 31, .steps = 11},
};
static const Layout on_bare_qubits[N_LAYOUTS] = {
    [SMALL_LAYOUT] = {.places = 12, .steps = 45},
    [FAST_LAYOUT] = {.places = 31, .steps = 24},
};

typedef struct {
    const QissHardware *hardware;
    QissFactoryRequirements required;
    int rounds;                   /* The number of rounds that is being tried. */
    gint64 distances[MAX_ROUNDS]; /* The distance that is being tried for each round. */
    QissFactory best;             /* The best factory so far. */
} Search;

/* A first round of distance 1 runs on bare qubits. */
static gboolean is_bare(const Search *search, int round)
{
    return round == 0 && search->distances[0] == 1;
}

static const Layout *layouts_of(const Search *search, int round)
{
    return is_bare(search, round) ? on_bare_qubits : on_patches;
}

static double qubits_per_place(const Search *search, int round)
{
    return is_bare(search, round) ? 1 : qiss_patch_qubits(search->distances[round]);
}

static double step_ns(const Search *search, int round)
{
    if (is_bare(search, round))
        return search->hardware->gate_ns;
    return qiss_patch_cycle_ns(search->hardware, search->distances[round]);
}

static double clifford_error_log2(const Search *search, int round)
{
    if (is_bare(search, round))
        return log2(search->hardware->error_rate);
    return qiss_patch_error_log2(search->hardware, search->distances[round]);
}

/* Returns log2(2^a + 2^b), without computing either power. */
static double add_logs(double a, double b)
{
    return fmax(a, b) + log2(1 + exp2(-fabs(a - b)));
}

/* Returns log2(2^a - 2^b), where @a is the greater. */
static double subtract_logs(double a, double b)
{
    return a + log2(1 - exp2(b - a));
}

/* The part of a unit's output error that comes from its inputs. It is the whole error of an ideal
 * unit, which is one with perfect Clifford operations. */
static double ideal_output_log2(double input_log2)
{
    return log2(ERROR_PER_CUBED_INPUT_ERROR) + 3 * input_log2;
}

/* The part of a unit's output error that comes from its Clifford operations. */
static double clifford_share_log2(const Search *search, int round)
{
    return log2(ERROR_PER_CLIFFORD_ERROR) + clifford_error_log2(search, round);
}

/* The error after so many @rounds of ideal units, which is a lower bound for real ones. */
static double ideal_after_log2(const QissHardware *hardware, int rounds)
{
    double error_log2 = log2(hardware->t_error_rate);
    for (int round = 0; round < rounds; round++)
        error_log2 = ideal_output_log2(error_log2);
    return error_log2;
}

/* Returns how many units it takes for @needed of them to succeed, except with probability @risk, if
 * each fails with probability @failure.
 *
 * The number of failures before the last needed success has a negative binomial distribution, and
 * the spare units must cover its 1 - @risk quantile. */
static double units_for(double needed, double failure, double risk)
{
    double mean = needed * failure / (1 - failure);
    /* The variance is mean / (1 - failure), and a normal tail past z deviations is below
     * exp(-z^2 / 2). */
    if (mean > MAX_EXACT_FAILURES)
        return ceil(needed + mean + sqrt(-2 * log(risk) * mean / (1 - failure)));

    /* Each term is the probability of exactly @spare failures. */
    double term = exp(needed * log1p(-failure));
    double covered = term;
    int spare = 0;
    while (covered < 1 - risk) {
        term *= (needed + spare) / (spare + 1) * failure;
        covered += term;
        spare++;
    }
    return needed + spare;
}

/* Tries a factory of @width physical qubits, and keeps it if it is the best so far. A round takes
 * its entry of @place_qubits for each place of its layout. The rounds share the qubits, so each has
 * the fastest layout that fits. */
static void try_width(Search *search, const double *place_qubits, double width)
{
    double duration = 0;
    for (int round = 0; round < search->rounds; round++) {
        const Layout *layouts = layouts_of(search, round);
        if (place_qubits[round] * layouts[SMALL_LAYOUT].places > width)
            return;
        gboolean fast_fits = place_qubits[round] * layouts[FAST_LAYOUT].places <= width;
        duration += layouts[fast_fits ? FAST_LAYOUT : SMALL_LAYOUT].steps * step_ns(search, round);
    }
    if (duration <= search->required.max_duration_ns &&
        width * duration < search->best.qubits * search->best.duration_ns)
        search->best =
            (QissFactory){.rounds = search->rounds, .qubits = width, .duration_ns = duration};
}

/* Follows the error forwards through the rounds, and fills in the probability that a unit of each
 * fails. Returns FALSE if some round always fails, or makes the states worse. */
static gboolean find_failures(const Search *search, double *failures)
{
    double input_log2 = log2(search->hardware->t_error_rate);
    for (int round = 0; round < search->rounds; round++) {
        failures[round] = INPUTS_PER_UNIT * exp2(input_log2) +
                          FAILURE_PER_CLIFFORD_ERROR * exp2(clifford_error_log2(search, round));
        double output_log2 =
            add_logs(ideal_output_log2(input_log2), clifford_share_log2(search, round));
        if (failures[round] >= 1 || output_log2 > input_log2)
            return FALSE;
        input_log2 = output_log2;
    }
    return TRUE;
}

/* Tries the factories that have the chosen distances. */
static void try_distances(Search *search)
{
    double failures[MAX_ROUNDS];
    if (!find_failures(search, failures))
        return;

    /* The last round must yield one state, and each earlier one the inputs of the next. */
    double place_qubits[MAX_ROUNDS] = {0};
    double needed = 1;
    for (int round = search->rounds - 1; round >= 0; round--) {
        double units = units_for(needed, failures[round], FAILURE_BUDGET / search->rounds);
        place_qubits[round] = units * qubits_per_place(search, round);
        needed = INPUTS_PER_UNIT * units;
    }
    /* A factory is as wide as its widest round, so only the widths of rounds need to be tried. */
    for (int round = 0; round < search->rounds; round++)
        for (int layout = 0; layout < N_LAYOUTS; layout++)
            try_width(search, place_qubits,
                      place_qubits[round] * layouts_of(search, round)[layout].places);
}

/* Returns the greatest probability with which Clifford errors may make a unit of @round fail. */
static double max_clifford_failure(const Search *search, int round)
{
    if (search->rounds >= MANY_ROUNDS)
        return MANY_ROUNDS_MAX_FAILURE;
    /* A unit need only have some chance. For the first round, its inputs' part is known. */
    if (round == 0)
        return 1 - INPUTS_PER_UNIT * search->hardware->t_error_rate;
    return 1;
}

/* Returns the least distance to try for @round, whose Clifford operations may add at most
 * 2^@room_log2 to the error of its output. */
static gint64 min_distance(const Search *search, int round, double room_log2)
{
    const QissHardware *hardware = search->hardware;
    double max_error = fmin(MAX_CLIFFORD_SHARE * hardware->t_error_rate,
                            max_clifford_failure(search, round) / FAILURE_PER_CLIFFORD_ERROR);
    double max_error_log2 = fmin(room_log2 - log2(ERROR_PER_CLIFFORD_ERROR), log2(max_error));
    if (round == 0 && log2(hardware->error_rate) <= max_error_log2)
        return 1;
    return qiss_patch_distance(hardware, max_error_log2);
}

/* Returns the greatest distance to try for @round, where @first is the least. As in QDK, distances
 * do not fall from one round to the next. With many rounds, that rule is dropped. */
static gint64 max_distance(const Search *search, int round, gint64 first)
{
    if (search->rounds >= MANY_ROUNDS)
        return MIN(first + MANY_ROUNDS_DISTANCE_SPAN, search->required.max_distance);
    gboolean is_last = round == search->rounds - 1;
    gint64 limit = is_last ? search->required.max_distance : search->distances[round + 1];
    return MIN(first + DISTANCE_SPAN, limit);
}

/* Tries distances for @round and all rounds before it, so that the output of @round has an error of
 * at most 2^@allowed_log2.
 *
 * The search runs backwards from the last round. A distance uses up a part of the allowed error,
 * and the rest sets how good the round's inputs must be. */
static void choose_distance(Search *search, int round, double allowed_log2)
{
    if (round < 0) {
        try_distances(search);
        return;
    }
    double ideal_log2 = ideal_after_log2(search->hardware, round + 1);
    if (ideal_log2 >= allowed_log2)
        return;
    gint64 first = min_distance(search, round, subtract_logs(allowed_log2, ideal_log2));
    gint64 last = max_distance(search, round, first);
    for (gint64 distance = first; distance <= last; distance += 2) {
        search->distances[round] = distance;
        double left_log2 = subtract_logs(allowed_log2, clifford_share_log2(search, round));
        double allowed_input_log2 = (left_log2 - log2(ERROR_PER_CUBED_INPUT_ERROR)) / 3;
        choose_distance(search, round - 1, allowed_input_log2);
    }
}

static void try_rounds(Search *search, int rounds)
{
    g_assert(rounds >= 1 && rounds <= MAX_ROUNDS);
    search->rounds = rounds;
    choose_distance(search, rounds - 1, search->required.error_log2);
}

QissFactory qiss_factory_design(const QissHardware *hardware, QissFactoryRequirements required)
{
    /* Without distillation, a T state takes one patch for one cycle. */
    if (log2(hardware->t_error_rate) <= required.error_log2)
        return (QissFactory){.rounds = 0,
                             .qubits = qiss_patch_qubits(required.max_distance),
                             .duration_ns = qiss_patch_cycle_ns(hardware, required.max_distance)};

    int min_rounds = 1;
    while (min_rounds < MAX_ROUNDS - 1 &&
           ideal_after_log2(hardware, min_rounds) >= required.error_log2)
        min_rounds++;

    Search search = {
        .hardware = hardware, .required = required, .best = {.qubits = INFINITY, .duration_ns = 1}};
    int rounds = min_rounds;
    for (; rounds <= USUAL_ROUNDS; rounds++)
        try_rounds(&search, rounds);
    /* More are tried only until one works, and up to one more than ideal units would need. */
    for (; rounds <= min_rounds + 1 && isinf(search.best.qubits); rounds++)
        try_rounds(&search, rounds);
    return search.best;
}
