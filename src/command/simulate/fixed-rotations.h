/* The default use of qiss-simulate: Grover's search at one threshold, for a fixed number of Grover
 * rotations.
 *
 * grover/search/outcomes.h runs the gates that qiss-export writes, and gives the probability of
 * each outcome of the measurement. That takes time and memory in proportion to the number of code
 * words, so it serves a few days only. The report lists the likeliest outcomes, each with its
 * schedule and what the line's rules say of that. */
#pragma once

#include "command/common/instance.h"
#include "report/record.h"

typedef struct {
    gint64 shots; /* So many measurements are also drawn at random. */
    gint64 top;   /* At most so many outcomes are listed. 0 leaves the number to the format. */
} QissFixedRotationsOptions;

/* Simulates the rotations of @setup, and adds the report to @record. */
gboolean qiss_simulate_fixed_rotations(QissRecord *record, const QissSetup *setup,
                                       const QissFixedRotationsOptions *options, GError **error);
