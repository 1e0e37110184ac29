/* Predicts how many Grover rotations the adaptive search (adaptive-search.h, with lambda = 6/5)
 * needs until it first measures an optimal schedule. No gate is run, so it serves for any size.
 *
 * A correct oracle marks the valid schedules below the threshold, so the course of the search
 * depends only on the spectrum: how many valid schedules there are at each cost. Each cost with its
 * count is called a bin. By linearity of expectation, the mean is a sum over all thresholds of
 *
 *   (the probability that the search passes through the threshold)
 *     * (the mean Grover rotations until a round succeeds there).
 *
 * Both factors are computed, the second from the success probability of Boyer et al. The 99th
 * percentile has no such formula, and is found by Monte Carlo runs of the same model.
 *
 * The mean takes time in proportion to the bins, and the percentile to the runs. The results are
 * QissReals, since they may be far past the range of a double. */
#pragma once

#include "plant/solve/spectrum.h"

/* The number of Monte Carlo runs. */
#define QISS_FORECAST_RUNS 20000

typedef struct {
    QissReal expected_rotations; /* The mean. */
    QissReal budget_99;          /* The Grover rotations that suffice in 99% of the sampled runs. */
    double relative_error;       /* How far the mean may be off, for bins that were not counted. */
} QissForecast;

/* @bins are the @count costs below the first threshold, at least one, in rising order. The search
 * is over 2^@bits states. With @has_more, they are only the cheapest of those costs, and the share
 * of the dearer ones is estimated. @seed fixes the Monte Carlo runs. */
QissForecast qiss_forecast(const QissSpectrumBin *bins, guint count, gboolean has_more, gint64 bits,
                           guint64 seed);

/* How far a search gets with a mean of @budget Grover rotations. Returns the index of the cheapest
 * bin such that its cost or a lower one is measured within that mean, or @count if there is none.
 */
guint qiss_forecast_reachable_bin(const QissSpectrumBin *bins, guint count, gint64 bits,
                                  double budget);
