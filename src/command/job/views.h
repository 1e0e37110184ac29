/* A view states a study's figures in a record. Each figure stands in one line of one view, which
 * gives its JSON key, its label, its place in CSV and in sweeps, and its provenance. */
#pragma once

#include "command/estimate/estimate.h"
#include "command/simulate/simulation.h"
#include "command/solve/solve.h"
#include "command/verify/verification.h"
#include "report/record.h"

void qiss_view_estimate(QissRecord *record, const QissEstimate *estimate);

/* Lists @listed of the outcomes, and plots all that the study kept. */
void qiss_view_outcomes(QissRecord *record, const QissSimulation *simulation, gint64 listed);
void qiss_view_adaptive(QissRecord *record, const QissSimulation *simulation);
void qiss_view_audit(QissRecord *record, const QissAudit *audit);
void qiss_view_solution(QissRecord *record, const QissAnswer *answer);

/* The parts of an estimate's view. */
void qiss_view_gates(QissRecord *record, const QissEstimate *estimate);
void qiss_view_formulas(QissRecord *record, const QissEstimate *estimate);
void qiss_view_outlook(QissRecord *record, const QissEstimate *estimate);
void qiss_view_pricing(QissRecord *record, const QissEstimate *estimate);

/* How the rotations of @plan are known. */
QissProvenance qiss_view_plan_provenance(const QissOutlook *outlook, QissPlan plan);

/* Table 2's column for n days, at register number @index or, past the last, for all. */
QissValue qiss_view_general_formula(const QissEstimate *estimate, guint index);
