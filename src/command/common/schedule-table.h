/* A schedule in a record: as one value, as a table and as a plot. */
#pragma once

#include "command/common/instance-report.h"
#include "plant/model/schedule.h"

/* "5/7 8/9": the hours of each shop, shift after shift. Missing if @record has no room for it. */
QissValue qiss_value_schedule(QissRecord *record, const QissProblem *problem,
                              const guint8 *schedule);

/* The same as one line of text. */
char *qiss_schedule_text(QissRecord *record, const QissProblem *problem, const guint8 *schedule);

/* The schedule whose searched qubits read @index. */
guint8 *qiss_schedule_new(const QissProblem *problem, guint64 index);

/* The note that explains such values. */
void qiss_report_schedule_note(QissTable *table, const QissModel *model);

/* One word for a verdict: "valid", "overflow", ... */
const char *qiss_verdict_word(const QissVerdict *verdict);

/* The verdict's cost, which a schedule with an unused code does not have. */
QissValue qiss_value_verdict_cost(const QissProblem *problem, const QissVerdict *verdict);

/* "body (hours)", as the key and the label of a column. */
const char *qiss_named_column(QissRecord *record, const char *name, const char *what);

/* "bodies" or "bodies, sedan": the name of level number @index. */
const char *qiss_level_name(QissRecord *record, const QissModel *model, int index);

/* If the line names its products, adds a table of their volumes. @schedule may be NULL. */
void qiss_report_products(QissRecord *record, const QissProblem *problem, const guint8 *schedule);

/* Adds a table with a row for each shift: hours, buffer levels, and the sums so far. */
void qiss_report_schedule_table(QissRecord *record, const QissProblem *problem, const char *heading,
                                const guint8 *schedule);

/* Adds the hours, the levels and each product's output to the record's plot. @schedule may be NULL.
 */
void qiss_report_schedule_plot(QissRecord *record, const QissProblem *problem,
                               const guint8 *schedule);
