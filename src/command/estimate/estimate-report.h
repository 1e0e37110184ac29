/* The report of qiss-estimate, which states an estimate's figures in a record.
 *
 * Each level of the estimate (see estimate.h) has its own file, and estimate-report.c calls them in
 * order. Each level sets the heading of a sweep, so the last that is asked for gives it. */
#pragma once

#include "command/estimate/estimate.h"
#include "report/record.h"

/* Adds the whole report to @record. */
void qiss_report_estimate(QissRecord *record, const QissEstimate *estimate);

/* Level 1, in gates-report.c. */
void qiss_report_gates(QissRecord *record, const QissEstimate *estimate);

/* Level 2, in formulas-report.c. */
void qiss_report_formulas(QissRecord *record, const QissEstimate *estimate);

/* Table 2's formula for the qubits of register number @index or, past the last, of them all. The
 * estimate must have its general sizes. */
QissValue qiss_value_general_formula(const QissEstimate *estimate, guint index);

/* Level 3, in search-report.c. */
void qiss_report_search_forecast(QissRecord *record, const QissEstimate *estimate);

/* Says how the Grover rotations of @plan are known. */
QissProvenance qiss_search_plan_provenance(const QissSearchForecast *forecast, QissPlan plan);

/* Level 4, in fault-tolerant-report.c. */
void qiss_report_fault_tolerant_cost(QissRecord *record, const QissEstimate *estimate);
