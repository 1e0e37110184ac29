#include "grover/oracle/toffoli-segments.h"
#include "base/number.h"

/* The longest segment that fits is rounded down to LENGTH_BITS leading bits, so that many segments
 * are equal and share one block. Only rooms with at most ROOM_BITS significant bits are tried, so
 * that there are few plans to compare. Both are tuning choices. They change which plan is found,
 * and so the circuit's counts, but never which schedules it marks. */
#define LENGTH_BITS 5
#define ROOM_BITS 7

/* This stands for the ANDs of a plan that does not fit. */
#define NO_PLAN G_MAXINT64

/* Clears all but the leading @bits of @number. */
static gint64 rounded_down(gint64 number, int bits)
{
    int dropped = MAX(0, qiss_unsigned_bits(number) - bits);
    return number >> dropped << dropped;
}

/* Returns the bits of a count of all shifts. No counter is wider. */
static gint64 count_bits(const QissShiftSizes *sizes)
{
    return qiss_unsigned_bits(sizes->shifts);
}

/* Returns the most shifts that fit in @room as the tail, or -1 if not even the final tests fit.
 * Counting a term over n shifts keeps a counter and at most n carries. The carries of adding it to
 * its running count are gone before the final tests start, so those two share their qubits. */
static gint64 max_tail_length(const QissShiftSizes *sizes, gint64 room)
{
    room -= MAX(sizes->test_qubits, count_bits(sizes));
    if (room < 0)
        return -1;
    room -= sizes->terms * count_bits(sizes);
    gint64 per_shift = sizes->kept_qubits + sizes->terms;
    return MAX(0, room) / MAX(1, per_shift);
}

/* Returns the ANDs that run @length shifts and count each of their terms. */
static gint64 ands_of_shifts(const QissShiftSizes *sizes, gint64 length)
{
    gint64 ands_per_counter = length - __builtin_popcountl(length);
    return length * sizes->ands + sizes->terms * ands_per_counter;
}

/* Chooses the next segments, with @shifts_left to run in @room. Returns FALSE if none fits. */
static gboolean choose_run(const QissShiftSizes *sizes, gint64 room, gint64 shifts_left,
                           QissSegmentRun *run)
{
    /* A segment counts one term at a time. So beside its checkpoint it needs only one counter, the
     * carries for adding that to a running count, and one carry of the counter for each shift. */
    gint64 room_for_shifts = room - sizes->state_qubits - 2 * count_bits(sizes);
    gint64 per_shift = sizes->kept_qubits + 1;
    gint64 max_length = rounded_down(MAX(0, room_for_shifts) / per_shift, LENGTH_BITS);
    gint64 tail = max_tail_length(sizes, room - sizes->state_qubits);
    if (max_length == 0 || tail < 0)
        return FALSE;

    /* Shifts are cheaper in the tail, so the segments take only what the tail cannot. */
    gint64 before_tail = shifts_left - tail;
    run->length = CLAMP(before_tail, 1, max_length);
    run->count = MAX(1, before_tail / run->length);
    if (sizes->state_qubits > 0) {
        /* Each repeat after the first needs room for one more checkpoint. */
        gint64 unused = room_for_shifts - run->length * per_shift;
        run->count = MIN(run->count, 1 + unused / sizes->state_qubits);
    }
    return TRUE;
}

/* Makes the greedy plan for exactly @room, and appends its runs to @plan unless that is NULL.
 * Returns the ANDs of the oracle and its inverse, or NO_PLAN. The final tests and the diffuser are
 * left out, since they are the same for every plan. */
static gint64 plan_greedily(const QissShiftSizes *sizes, gint64 room, GArray *plan)
{
    /* Adding to the running counts uncomputes its own carries, so the inverse pays for it again. */
    gint64 adder_ands = sizes->terms * (count_bits(sizes) - 1);
    gint64 ands = 0;
    gint64 shifts_left = sizes->shifts;
    /* There is always a first segment. Without one this would be `toffoli` without a budget. */
    do {
        QissSegmentRun run;
        if (!choose_run(sizes, room, shifts_left, &run))
            return NO_PLAN;
        if (plan)
            g_array_append_val(plan, run);
        ands += 2 * run.count * (ands_of_shifts(sizes, run.length) + adder_ands);
        shifts_left -= run.count * run.length;
        room -= run.count * sizes->state_qubits;
    } while (shifts_left > max_tail_length(sizes, room));

    if (shifts_left > 0)
        ands += ands_of_shifts(sizes, shifts_left) + 2 * adder_ands;
    return ands;
}

/* Nothing ensures that the greedy plan improves with more room. So every smaller room is tried too:
 * a larger budget then has all the candidates of a smaller one, and cannot do worse. Ties go to the
 * least room. */
GArray *qiss_segments_plan(const QissShiftSizes *sizes, gint64 room)
{
    g_assert(sizes->shifts > 0);
    gint64 best_room = 0;
    gint64 min_ands = NO_PLAN;
    while (room > 0) {
        room = rounded_down(room, ROOM_BITS);
        gint64 ands = plan_greedily(sizes, room, NULL);
        if (ands <= min_ands) {
            min_ands = ands;
            best_room = room;
        }
        room--;
    }
    if (min_ands == NO_PLAN)
        return NULL;
    GArray *plan = g_array_new(FALSE, FALSE, sizeof(QissSegmentRun));
    plan_greedily(sizes, best_room, plan);
    return plan;
}

/* This climbs through the same rounded rooms that qiss_segments_plan() descends. */
gint64 qiss_segments_min_room(const QissShiftSizes *sizes)
{
    gint64 room = 1;
    while (plan_greedily(sizes, room, NULL) == NO_PLAN)
        room += 1L << MAX(0, qiss_unsigned_bits(room) - ROOM_BITS);
    return room;
}
