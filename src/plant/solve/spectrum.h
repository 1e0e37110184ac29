/* How many valid schedules there are at each cost, in floating point. The problem's cost threshold
 * plays no part. */
#pragma once

#include "plant/solve/cost-histogram.h"

typedef struct {
    gint64 cost;
    QissReal schedules;
} QissSpectrumBin;

typedef struct {
    GArray *bins;          /* one for each cost that a valid schedule has, from the least up */
    gint64 complete_up_to; /* up to this cost; G_MAXINT64 if there is no dearer one */
} QissSpectrum;

void qiss_spectrum_free(QissSpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSpectrum, qiss_spectrum_free)

/* The QissTallyMarks of all valid schedules, in no order; a cost and a volume may have several. */
GArray *qiss_histogram_find(const QissProblem *problem, const QissProgress *progress,
                            GError **error);

/* Sorts @marks, and adds them up by cost. */
QissSpectrum *qiss_spectrum_from_histogram(GArray *marks, gint64 known);

/* The schedules of dearer lines would be this many times the optimal ones, and matter no more. */
#define QISS_SPECTRUM_CUTOFF_RATIO 0x1p18

/* The cheapest lines: up to that growth, up to the last, or as many as are in reach. */
QissSpectrum *qiss_spectrum_find_cheapest(const QissProblem *problem, const QissProgress *progress,
                                          GError **error);

/* The same for every size from @first_days to the problem's, in one pass. An entry is NULL where
 * that did not find enough. */
GPtrArray *qiss_spectra_find_cheapest(const QissProblem *problem, gint64 first_days,
                                      const QissProgress *progress);
