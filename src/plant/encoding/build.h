/* Makes the tables of an encoding. weighted.h and guided.h describe the two kinds, and weighting.h
 * the rule that both follow.
 *
 * The tables depend only on the line and the number of days. The problem is never solved to make
 * them, so a search with them is not told its own answer. */
#pragma once

#include "plant/encoding/encoding.h"

/* Returns NULL for the plain encoding, which has no tables. The problem's model must outlive the
 * result. qiss_problem_set_encoding puts it to use. */
QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind);
