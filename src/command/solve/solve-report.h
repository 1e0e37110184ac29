/* The report of qiss-solve: the best schedule shift by shift, any counts by cost or by volume, and
 * a summary that says how good the schedule is known to be. */
#pragma once

#include "command/solve/solve.h"
#include "report/record.h"

void qiss_report_solution(QissRecord *record, const QissSolveResult *result);
