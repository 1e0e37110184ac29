/* The results of counting valid schedules by cost. planner.h has the functions that find them.
 *
 * A histogram counts schedules by cost and volume. A spectrum counts them by cost alone, and is
 * what is needed to forecast how many rotations (Grover iterations) a search takes. Counts are in
 * floating point with a wide exponent. With an encoding, they are counts of code words. The
 * problem's cost threshold plays no part. */
#pragma once

#include "base/progress.h"
#include "base/real.h"
#include "plant/model/schedule.h"

/* A histogram is a GArray of these in no order. Several may have the same cost and volume. */
typedef struct {
    gint64 cost;
    gint64 volume; /* The volume of all products together. */
    QissReal schedules;
} QissHistogramBin;

typedef struct {
    gint64 cost;
    QissReal schedules;
} QissSpectrumBin;

typedef struct {
    GArray *bins; /* A QissSpectrumBin for each cost that a valid schedule has, by rising cost. */
    /* No bin up to this cost is missing. It is G_MAXINT64 if the spectrum is whole. */
    gint64 complete_up_to;
} QissSpectrum;

void qiss_spectrum_free(QissSpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSpectrum, qiss_spectrum_free)

/* Sorts @histogram by cost in place, and adds up its bins of equal cost. */
QissSpectrum *qiss_spectrum_from_histogram(GArray *histogram, gint64 complete_up_to);

/* The cheapest bins are enough for a forecast once they hold this many times the optimal schedules.
 * Grover rotations fall with the square root of the marked schedules, so a higher threshold takes
 * at most about 2^-9 of the rotations of the lowest. */
#define QISS_SPECTRUM_CUTOFF_RATIO 0x1p18

/* Drops the bins after the one that reaches that ratio, so that the result does not depend on how
 * far the count happened to go. Returns whether the spectrum is enough for a forecast: it reaches
 * the ratio, or it is whole. A second call changes nothing. */
gboolean qiss_spectrum_trim(QissSpectrum *spectrum);
