#pragma once

#include "support.h"

/* A small line with a random mix of the model file's features. */
typedef struct {
    char *text; /* to print when a test fails */
    QissModel *model;
    QissProblem problem;
} RandomLine;

/* Its schedules over all days take at most @most_bits qubits. */
RandomLine random_line(guint32 seed, int max_bits);
void random_line_clear(RandomLine *line);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RandomLine, random_line_clear)

typedef struct {
    gint64 valid, optimal, least_cost;
    GHashTable *at_cost; /* from a cost to the number of valid schedules */
} BruteForce;

BruteForce brute_force(const QissProblem *problem);
void brute_force_clear(BruteForce *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BruteForce, brute_force_clear)
