/* Plans how `toffoli` fits a budget of qubits. The first shifts run in stretches: each keeps its
 * ANDs only until it has left a checkpoint and added to the counts, and so runs again in the
 * inverse oracle. The last shifts, the tail, keep theirs. Each checkpoint leaves less room for what
 * follows. */
#pragma once

#include <glib.h>

typedef struct {
    gint64 shifts;
    gint64 state_qubits, kept_qubits,
        terms;          /* qubits between two shifts, qubits that one keeps, and its counted ones */
    gint64 ands;        /* of one shift */
    gint64 test_qubits; /* qubits that the final tests keep */
} QissShiftSizes;

typedef struct {
    gint64 length, count;
} QissSegmentRun;

/* The QissSegmentRun with the fewest ANDs that work in @room qubits beside the searched ones, the
 * start state and the running counts. NULL if there are none. More room never gives more ANDs. */
GArray *qiss_segments_plan(const QissShiftSizes *sizes, gint64 room);

/* The least room that has a plan. */
gint64 qiss_segments_min_room(const QissShiftSizes *sizes);
