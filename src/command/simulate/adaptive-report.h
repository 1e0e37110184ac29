/* The report of the adaptive search. For one run it lists the rounds. For many it gives percentiles
 * of the best cost against the Grover rotations spent, as the paper's Fig. 6 does. Both end with
 * the best schedule that was found. */
#pragma once

#include "command/simulate/adaptive-simulation.h"
#include "report/record.h"

void qiss_report_adaptive_search(QissRecord *record, const QissAdaptiveSimulation *simulation);
