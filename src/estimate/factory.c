#include "estimate/factory.h"

#include <math.h>

#define INPUTS 15
#define MAX_ROUNDS 24
#define FAILURE_BUDGET 0.01

/* From this many rounds on, the search tries fewer distances, or it would not end. */
#define MANY_ROUNDS 6

static const struct {
    double patches, cycles;
} layouts[] = {{20, 13}, {31, 11}}; /* "space-efficient", and the faster "RM preparation" */

typedef struct {
    const QissHardware *hardware;
    int rounds;
    gint64 distances[MAX_ROUNDS];
    QissFactory best;
} Search;

static double add_logs(double a, double b)
{
    return fmax(a, b) + log2(1 + exp2(-fabs(a - b)));
}

/* A round puts out states of error 35 e^3 + 7.1 p, from states of error e on patches of error p. */
static double ideal_output_log2(double input_log2)
{
    return log2(35) + 3 * input_log2;
}

static double patch_share_log2(const QissHardware *hardware, gint64 distance)
{
    return log2(7.1) + qiss_patch_error_log2(hardware, distance);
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
static void try_width(Search *search, const double *patch_qubits, double width)
{
    double duration = 0;
    for (int round = 0; round < search->rounds; round++) {
        if (patch_qubits[round] * layouts[0].patches > width)
            return;
        duration += layouts[patch_qubits[round] * layouts[1].patches <= width].cycles *
                    qiss_patch_cycle_ns(search->hardware, search->distances[round]);
    }
    if (width * duration < search->best.qubits * search->best.duration_ns)
        search->best = (QissFactory){search->rounds, width, duration};
}

static void try_distances(Search *search)
{
    const QissHardware *hardware = search->hardware;
    double failures[MAX_ROUNDS];
    double error_log2 = log2(hardware->t_error_rate);
    for (int round = 0; round < search->rounds; round++) {
        gint64 distance = search->distances[round];
        failures[round] =
            INPUTS * exp2(error_log2) + 356 * exp2(qiss_patch_error_log2(hardware, distance));
        if (failures[round] > 0.95)
            return;
        error_log2 = add_logs(ideal_output_log2(error_log2), patch_share_log2(hardware, distance));
    }

    double patch_qubits[MAX_ROUNDS];
    double needed = 1;
    for (int round = search->rounds - 1; round >= 0; round--) {
        double units = units_for(needed, failures[round], FAILURE_BUDGET / search->rounds);
        patch_qubits[round] = units * qiss_patch_qubits(search->distances[round]);
        needed = INPUTS * units;
    }
    for (int round = 0; round < search->rounds; round++)
        for (gsize layout = 0; layout < G_N_ELEMENTS(layouts); layout++)
            try_width(search, patch_qubits, patch_qubits[round] * layouts[layout].patches);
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
    /* Besides, the patches must be good enough for most runs to succeed. */
    gint64 least = MAX(3, qiss_patch_distance(hardware, fmin(room_log2 - log2(7.1), log2(5e-4))));
    gint64 tries = search->rounds < MANY_ROUNDS ? 4 : 2;
    for (gint64 distance = least; distance < least + 2 * tries; distance += 2) {
        search->distances[round] = distance;
        double left_log2 =
            allowed_log2 + log2(1 - exp2(patch_share_log2(hardware, distance) - allowed_log2));
        choose_distance(search, round - 1, (left_log2 - log2(35)) / 3);
    }
}

QissFactory qiss_factory_design(const QissHardware *hardware, double error_log2, gint64 distance)
{
    if (log2(hardware->t_error_rate) <= error_log2)
        return (QissFactory){0, qiss_patch_qubits(distance),
                             qiss_patch_cycle_ns(hardware, distance)};
    int fewest = 1;
    while (fewest < MAX_ROUNDS - 1 && ideal_after_log2(hardware, fewest) >= error_log2)
        fewest++;
    Search search = {.hardware = hardware, .best = {0, INFINITY, 1}};
    for (search.rounds = fewest; search.rounds <= fewest + 1; search.rounds++)
        choose_distance(&search, search.rounds - 1, error_log2);
    return search.best;
}
