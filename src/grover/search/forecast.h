/* What Algorithm 1 needs until it first measures an optimum, from the spectrum of costs. */
#pragma once

#include "plant/solve/spectrum.h"

#define QISS_FORECAST_RUNS 20000

typedef struct {
    QissReal expected_rotations; /* computed */
    QissReal budget_99;          /* sampled from QISS_FORECAST_RUNS runs */
    double relative_error;       /* relative, from the costs that were not counted */
} QissForecast;

/* @bins are the @count costs below the first threshold, at least one, of 2^@bits schedules. If
 * it @has_more, they are only the cheapest of those. */
QissForecast qiss_forecast(const QissSpectrumBin *bins, guint count, gboolean has_more, gint64 bits,
                           guint64 seed);

/* The first of @bins whose cost or less is measured within a mean of @budget rotations, or @count.
 */
guint qiss_forecast_reachable_bin(const QissSpectrumBin *bins, guint count, gint64 bits,
                                  double budget);
