/* Small random lines, and a brute-force solver for them. The suites check the circuits and the
 * solver against brute force on many such lines, to cover mixes of features that no shipped line
 * has. */
#pragma once

#include "support.h"

/* A small line with a random mix of the model file's features. */
typedef struct {
    char *text; /* The model file, to print when a test fails. */
    QissModel *model;
    QissProblem problem; /* The line over a random number of days. */
} RandomLine;

/* The same arguments always give the same line. A schedule of all its days takes at most @max_bits
 * qubits in the plain encoding. It may have no valid schedule. */
RandomLine random_line(guint32 seed, int max_bits);
void random_line_clear(RandomLine *line);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RandomLine, random_line_clear)

/* Counts of code words, which in the plain encoding are schedules. */
typedef struct {
    gint64 valid;
    gint64 optimal;      /* The valid ones that have the least cost. */
    gint64 least_cost;   /* This is G_MAXINT64 if none is valid. */
    GHashTable *at_cost; /* It maps a cost to the number of valid ones that have it. */
} BruteForce;

/* Applies the line's rules to each of the 2^decision_bits code words. */
BruteForce brute_force(const QissProblem *problem);
void brute_force_clear(BruteForce *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BruteForce, brute_force_clear)
