/* Plans how `toffoli` fits a budget of qubits. This is arithmetic on sizes only, and toffoli.c
 * builds the circuit that it describes.
 *
 * Keeping the ANDs of all shifts takes many qubits, so the first shifts are grouped into segments.
 * A segment runs its shifts, copies the line's state to a checkpoint register, adds its counts (see
 * toffoli-totals.h) to running ones, and uncomputes its shifts. The next segment reuses the qubits.
 * The inverse oracle must run every segment again, so a shift in a segment costs twice its ANDs.
 * The last shifts, which are called the tail, keep their ANDs and cost them once.
 *
 *     segment 1   | C1 | ANDs of its shifts ................. |
 *     segment 2   | C1 | C2 | ANDs of its shifts ............ |
 *     tail        | C1 | C2 | ANDs, counters and final tests  |
 *                 |<----------------- room ------------------>|
 *
 * The room is the budget less the decision qubits, the start state and the running counts. Each
 * checkpoint stays set, so later segments have less room and are shorter. The plan is greedy: it
 * makes each segment as long as fits, until the remaining shifts fit as the tail. */
#pragma once

#include <glib.h>

/* The sizes of the circuit's parts, which are read off its blocks. */
typedef struct {
    gint64 shifts;
    gint64 state_qubits; /* The state between two shifts, and so a checkpoint, takes these. */
    gint64 kept_qubits;  /* One shift leaves these set until it is uncomputed. */
    gint64 terms;        /* So many qubits of each shift are counted. */
    gint64 ands;         /* One shift computes so many ANDs. */
    gint64 test_qubits;  /* The final tests of the volume and the cost leave these set. */
} QissShiftSizes;

/* Consecutive segments of equal length, which the circuit has as one repeated call. */
typedef struct {
    gint64 length; /* The shifts in each segment. */
    gint64 count;  /* The number of segments. */
} QissSegmentRun;

/* Returns the QissSegmentRuns, in order, of the greedy plan with the fewest ANDs in at most @room
 * qubits, or NULL if none fits. A plan has at least one segment, and the shifts that it leaves over
 * are the tail. More room never gives more ANDs. */
GArray *qiss_segments_plan(const QissShiftSizes *sizes, gint64 room);

/* Returns the least room for which qiss_segments_plan() finds a plan. */
gint64 qiss_segments_min_room(const QissShiftSizes *sizes);
