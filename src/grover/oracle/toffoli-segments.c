#include "grover/oracle/toffoli-segments.h"
#include "base/number.h"

/* Lengths and rooms keep so many leading bits, which keeps the blocks and the plans few. */
#define LENGTH_BITS 5
#define ROOM_BITS 7

static gint64 rounded_down(gint64 number, int bits)
{
    int dropped = MAX(0, qiss_unsigned_bits(number) - bits);
    return number >> dropped << dropped;
}

/* Counting n bits takes at most n qubits and a counter. */
static gint64 max_tail_length(const QissShiftSizes *sizes, gint64 room)
{
    int digits = qiss_unsigned_bits(sizes->shifts);
    room -= MAX(sizes->test_qubits, digits);
    if (room < 0)
        return -1;
    return MAX(0, room - sizes->terms * digits) / MAX(1, sizes->kept_qubits + sizes->terms);
}

static gint64 ands_of_shifts(const QissShiftSizes *sizes, gint64 length)
{
    return length * sizes->ands + sizes->terms * (length - __builtin_popcountl(length));
}

/* Returns the ANDs of the oracle and its inverse, but for the final tests; or G_MAXINT64. */
static gint64 plan_greedily(const QissShiftSizes *sizes, gint64 room, GArray *plan)
{
    gint64 digits = qiss_unsigned_bits(sizes->shifts);
    gint64 adding = sizes->terms * (digits - 1);
    gint64 ands = 0;
    gint64 left = sizes->shifts;
    /* A plan has a stretch, or else it is the circuit without a budget. */
    while (left == sizes->shifts || left > max_tail_length(sizes, room)) {
        gint64 spare = room - sizes->state_qubits - 2 * digits;
        gint64 length = rounded_down(MAX(0, spare) / (sizes->kept_qubits + 1), LENGTH_BITS);
        gint64 tail = max_tail_length(sizes, room - sizes->state_qubits);
        if (length == 0 || tail < 0)
            return G_MAXINT64;
        length = CLAMP(left - tail, 1, length);
        gint64 count = MAX(1, (left - tail) / length);
        if (sizes->state_qubits > 0)
            count =
                MIN(count, (spare - length * (sizes->kept_qubits + 1)) / sizes->state_qubits + 1);
        if (plan)
            g_array_append_vals(plan, &(QissSegmentRun){length, count}, 1);
        ands += 2 * count * (ands_of_shifts(sizes, length) + adding);
        left -= count * length;
        room -= count * sizes->state_qubits;
    }
    return ands + (left ? ands_of_shifts(sizes, left) + 2 * adding : 0);
}

GArray *qiss_segments_plan(const QissShiftSizes *sizes, gint64 room)
{
    gint64 best_room = 0;
    gint64 min_ands = G_MAXINT64;
    for (; room > 0; room--) {
        gint64 ands = plan_greedily(sizes, room = rounded_down(room, ROOM_BITS), NULL);
        best_room = ands <= min_ands ? room : best_room;
        min_ands = MIN(min_ands, ands);
    }
    if (min_ands == G_MAXINT64)
        return NULL;
    GArray *plan = g_array_new(FALSE, FALSE, sizeof(QissSegmentRun));
    plan_greedily(sizes, best_room, plan);
    return plan;
}

gint64 qiss_segments_min_room(const QissShiftSizes *sizes)
{
    gint64 room = 1;
    while (plan_greedily(sizes, room, NULL) == G_MAXINT64)
        room += 1L << MAX(0, qiss_unsigned_bits(room) - ROOM_BITS);
    return room;
}
