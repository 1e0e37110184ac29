#include "quantum/resources/factory.h"

#include <math.h>

#define INPUTS_PER_UNIT 15
#define MAX_ROUNDS 24
#define FAILURE_BUDGET 0.01

/* QDK tries up to this many rounds, and takes a further one only if those all fail. */
#define USUAL_ROUNDS 3

/* From this many rounds on, the search tries fewer distances, or it would not end. */
#define MANY_ROUNDS 5

/* QDK builds no unit whose Clifford gates fail more often than this share of the T gates. */
#define WORST_CLIFFORD_SHARE 0.1

#define FAILURE_PER_CLIFFORD_ERROR 356

/* One unit, in the "space-efficient" layout and in the faster "RM preparation". On patches it takes
 * logical cycles. On bare qubits, where only a first round can run, it takes gate times. */
typedef struct {
    double places, steps;
} Layout;

static const Layout on_patches[] = {{20, 13}, {31, 11}};
static const Layout on_bare_qubits[] = {{12, 45}, {31, 24}};

typedef struct {
    const QissHardware *hardware;
    QissFactoryRequirements required;
    int rounds;
    gint64 distances[MAX_ROUNDS];
    QissFactory best;
} Search;

static gboolean is_bare(const Search *search, int round)
{
    return round == 0 && search->distances[0] == 1;
}

static const Layout *layouts_of(const Search *search, int round)
{
    return is_bare(search, round) ? on_bare_qubits : on_patches;
}

static double clifford_error_log2(const Search *search, int round)
{
    return is_bare(search, round)
               ? log2(search->hardware->error_rate)
               : qiss_patch_error_log2(search->hardware, search->distances[round]);
}

static double add_logs(double a, double b)
{
    return fmax(a, b) + log2(1 + exp2(-fabs(a - b)));
}

/* A round puts out states of error 35 e^3 + 7.1 p, from states of error e on patches of error p. */
static double ideal_output_log2(double input_log2)
{
    return log2(35) + 3 * input_log2;
}

static double clifford_share_log2(const Search *search, int round)
{
    return log2(7.1) + clifford_error_log2(search, round);
}

/* The fewest units of which @needed succeed, except with probability @risk. */
static double units_for(double needed, double failure, double risk)
{
    /* The failures before the last success are negative binomial: nearly normal if many. */
    double mean = needed * failure / (1 - failure);
    if (mean > 200)
        return ceil(needed + mean + sqrt(-2 * log(risk) * mean / (1 - failure)));
    double term = exp(needed * log1p(-failure));
    double covered = term;
    int spare = 0;
    for (; covered < 1 - risk; spare++) {
        term *= (needed + spare) / (spare + 1) * failure;
        covered += term;
    }
    return needed + spare;
}

/* Rounds share their qubits, so each takes the fastest layout that fits the widest round. */
static void try_width(Search *search, const double *place_qubits, double width)
{
    const QissHardware *hardware = search->hardware;
    double duration = 0;
    for (int round = 0; round < search->rounds; round++) {
        const Layout *layouts = layouts_of(search, round);
        if (place_qubits[round] * layouts[0].places > width)
            return;
        duration +=
            layouts[place_qubits[round] * layouts[1].places <= width].steps *
            (is_bare(search, round) ? hardware->gate_ns
                                    : qiss_patch_cycle_ns(hardware, search->distances[round]));
    }
    if (duration <= search->required.max_duration_ns &&
        width * duration < search->best.qubits * search->best.duration_ns)
        search->best = (QissFactory){search->rounds, width, duration};
}

static void try_distances(Search *search)
{
    double failures[MAX_ROUNDS];
    double error_log2 = log2(search->hardware->t_error_rate);
    for (int round = 0; round < search->rounds; round++) {
        double input_log2 = error_log2;
        failures[round] = INPUTS_PER_UNIT * exp2(input_log2) +
                          FAILURE_PER_CLIFFORD_ERROR * exp2(clifford_error_log2(search, round));
        error_log2 = add_logs(ideal_output_log2(input_log2), clifford_share_log2(search, round));
        if (failures[round] >= 1 || error_log2 > input_log2)
            return;
    }

    double place_qubits[MAX_ROUNDS];
    double needed = 1;
    for (int round = search->rounds - 1; round >= 0; round--) {
        double units = units_for(needed, failures[round], FAILURE_BUDGET / search->rounds);
        place_qubits[round] =
            units * (is_bare(search, round) ? 1 : qiss_patch_qubits(search->distances[round]));
        needed = INPUTS_PER_UNIT * units;
    }
    for (int round = 0; round < search->rounds; round++)
        for (gsize layout = 0; layout < G_N_ELEMENTS(on_patches); layout++)
            try_width(search, place_qubits,
                      place_qubits[round] * layouts_of(search, round)[layout].places);
}

static double ideal_after_log2(const QissHardware *hardware, int rounds)
{
    double error_log2 = log2(hardware->t_error_rate);
    for (int round = 0; round < rounds; round++)
        error_log2 = ideal_output_log2(error_log2);
    return error_log2;
}

/* Works back from the last round: its distance leaves an error that the rounds before must meet. */
static void choose_distance(Search *search, int round, double allowed_log2)
{
    if (round < 0) {
        try_distances(search);
        return;
    }
    const QissHardware *hardware = search->hardware;
    double ideal_log2 = ideal_after_log2(hardware, round + 1);
    if (ideal_log2 >= allowed_log2)
        return;
    double room_log2 = allowed_log2 + log2(1 - exp2(ideal_log2 - allowed_log2));
    /* Where few distances are tried, they start where most units succeed. */
    double usable = search->rounds < MANY_ROUNDS
                        ? 1 - (round ? 0 : INPUTS_PER_UNIT * hardware->t_error_rate)
                        : 0.18;
    double worst =
        fmin(WORST_CLIFFORD_SHARE * hardware->t_error_rate, usable / FAILURE_PER_CLIFFORD_ERROR);
    double worst_log2 = fmin(room_log2 - log2(7.1), log2(worst));
    gint64 least = round == 0 && log2(hardware->error_rate) <= worst_log2
                       ? 1
                       : qiss_patch_distance(hardware, worst_log2);
    gint64 most = MIN(least + (search->rounds < MANY_ROUNDS ? 10 : 2),
                      round + 1 < search->rounds && search->rounds < MANY_ROUNDS
                          ? search->distances[round + 1]
                          : search->required.max_distance);
    for (gint64 distance = least; distance <= most; distance += 2) {
        search->distances[round] = distance;
        double left_log2 =
            allowed_log2 + log2(1 - exp2(clifford_share_log2(search, round) - allowed_log2));
        choose_distance(search, round - 1, (left_log2 - log2(35)) / 3);
    }
}

QissFactory qiss_factory_design(const QissHardware *hardware, QissFactoryRequirements required)
{
    if (log2(hardware->t_error_rate) <= required.error_log2)
        return (QissFactory){0, qiss_patch_qubits(required.max_distance),
                             qiss_patch_cycle_ns(hardware, required.max_distance)};
    int fewest = 1;
    while (fewest < MAX_ROUNDS - 1 && ideal_after_log2(hardware, fewest) >= required.error_log2)
        fewest++;
    Search search = {.hardware = hardware, .required = required, .best = {0, INFINITY, 1}};
    for (search.rounds = fewest; search.rounds <= USUAL_ROUNDS ||
                                 (isinf(search.best.qubits) && search.rounds <= fewest + 1);
         search.rounds++)
        choose_distance(&search, search.rounds - 1, required.error_log2);
    return search.best;
}
