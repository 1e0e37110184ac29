/* The tool qiss-solve: its options, the rules among them, and its run. The run finds the cheapest
 * schedule (solve.h) and reports it (solve-report.h), or evaluates a schedule that the user gives
 * (given-schedule.h). */
#pragma once

#include "command/common/tool.h"

extern const QissTool qiss_solve_tool;
