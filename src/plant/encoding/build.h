/* The rule that makes an encoding's tables from a line and its days. It never solves the problem.
 *
 * A choice gets codes in proportion to exp(theta * units), with the least theta at which the mean
 * output keeps the pace of the corridor's lower end. */
#pragma once

#include "plant/encoding/encoding.h"

/* NULL for the plain encoding. */
QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind);
