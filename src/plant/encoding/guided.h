/* The tables of the guided encoding, which look at the buffers.
 *
 * In each state of the line, a table gives codes only to choices that neither overflow a buffer nor
 * pay for hours in which parts run out. If there is no such choice, it takes the least harmful one.
 * The admitted choices share the codes by exponential weighting (weighting.h), with one exponent
 * for the whole line. So random codes act as a randomised control policy, which mostly keeps to the
 * rules. Valid schedules can be lost, and the optimum among them.
 *
 * The tables have one of two layouts:
 *
 *   - A small line gets one joint table. Its key is all the levels, and its choices are moves: an
 *     option combination (combinations.h) for every group of shops. Each move is rated exactly, by
 *     running one shift.
 *   - Any other line gets a table for each group, from the last stage back to the first. Its
 *     choices are the group's combinations. Its key is the slack (encoding.h) of the buffer that it
 *     fills, so each stage makes what the next one needs. It does not see its own supply of parts.
 *     The last stage fills no buffer and has no key.
 *
 * The mean output depends on which states the tables lead to, so it is measured by simulating a
 * fixed number of shifts for each exponent that is tried. The time does not grow with the days. */
#pragma once

#include "plant/encoding/encoding.h"

/* Adds the tables to @encoding, which has none yet, and sets never_overflows and never_starves. */
void qiss_encoding_add_guided_tables(QissEncoding *encoding, const QissProblem *problem);
