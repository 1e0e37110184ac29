/* The volumes that a table needs cells for.
 *
 * The window after some shifts is the range of volumes that those shifts can make, and from which
 * the remaining shifts can still end in the corridor. It widens from the start and narrows towards
 * the end. The order of the shifts does not matter to it, so it also holds for a pass that runs
 * backwards. */
#pragma once

#include "base/number.h"

/* What the windows follow from. Volumes are in multiples of the state graph's unit. */
typedef struct {
    gint64 shifts;      /* The shifts of a whole schedule. */
    QissRange made;     /* The least and the most that one shift makes. */
    QissRange corridor; /* Where the volume must end. */
} QissVolumeBounds;

/* The window after @shifts shifts. It is empty if its min is above its max. */
static inline QissRange qiss_volume_window(QissVolumeBounds bounds, gint64 shifts)
{
    gint64 left = bounds.shifts - shifts;
    return (QissRange){MAX(shifts * bounds.made.min, bounds.corridor.min - left * bounds.made.max),
                       MIN(shifts * bounds.made.max, bounds.corridor.max - left * bounds.made.min)};
}

/* The number of integers in @window, which may be empty. */
static inline gint64 qiss_window_size(QissRange window)
{
    return MAX(0, window.max - window.min + 1);
}

typedef struct {
    double total;  /* The sum of the sizes. */
    double widest; /* The largest size, and at least 1. */
} QissWindowSizes;

/* The sizes of the windows after each of the first @shifts shifts. */
static inline QissWindowSizes qiss_window_sizes(QissVolumeBounds bounds, gint64 shifts)
{
    QissWindowSizes sizes = {.total = 0, .widest = 1};
    for (gint64 shift = 1; shift <= shifts; shift++) {
        double size = (double)qiss_window_size(qiss_volume_window(bounds, shift));
        sizes.total += size;
        sizes.widest = MAX(sizes.widest, size);
    }
    return sizes;
}
