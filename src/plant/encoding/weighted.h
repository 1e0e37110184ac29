/* The tables of the weighted encoding.
 *
 * Each shop has one table without a key, so its options are drawn independently of the buffers and
 * of the other shops. Every option gets one code, which keeps every schedule in the search. The
 * other codes go by exponential weighting (weighting.h). Each group of shops has its own exponent,
 * fitted so that its mean output per shift is what its stage must make. */
#pragma once

#include "plant/encoding/encoding.h"

/* Adds the tables to @encoding, which has none yet, in the order of the shops. */
void qiss_encoding_add_weighted_tables(QissEncoding *encoding, const QissProblem *problem);
