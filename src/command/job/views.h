/* A view states a study's figures in a record. Each figure stands in one line of one view, which
 * gives its JSON key, its label, its place in CSV and in sweeps, and its provenance. */
#pragma once

#include "command/estimate/estimate.h"
#include "command/simulate/simulation.h"
#include "command/solve/solve.h"
#include "command/verify/verification.h"
#include "report/record.h"

void qiss_report_estimate(QissRecord *record, const QissEstimate *estimate);

/* Lists @listed of the outcomes, and plots all that the study kept. */
void qiss_report_outcomes(QissRecord *record, const QissSimulation *simulation, gint64 listed);
void qiss_report_adaptive_search(QissRecord *record, const QissSimulation *simulation);
void qiss_report_verification(QissRecord *record, const QissVerifyResult *audit);
void qiss_report_solution(QissRecord *record, const QissSolveResult *answer);

/* The parts of an estimate's view. */
void qiss_report_gates(QissRecord *record, const QissEstimate *estimate);
void qiss_report_formulas(QissRecord *record, const QissEstimate *estimate);
void qiss_report_search_forecast(QissRecord *record, const QissEstimate *estimate);
void qiss_report_fault_tolerant_cost(QissRecord *record, const QissEstimate *estimate);

/* How the rotations of @plan are known. */
QissProvenance qiss_search_plan_provenance(const QissSearchForecast *forecast, QissPlan plan);

/* Table 2's column for n days, at register number @index or, past the last, for all. */
QissValue qiss_value_general_formula(const QissEstimate *estimate, guint index);
