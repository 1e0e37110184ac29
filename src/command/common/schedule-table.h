/* Puts a schedule into a record, as one value or as a table with a row for each shift.
 *
 * A schedule is an array with a byte for each shop in each shift, which numbers the option (the
 * hours) that the shop works. Buffer levels and totals come from running the model's own shifts. */
#pragma once

#include "command/common/instance-report.h"
#include "plant/model/schedule.h"

/* Returns the schedule that is measured when the searched qubits read @index. */
guint8 *qiss_schedule_new(const QissProblem *problem, guint64 index);

/* The hours of each shop, shift after shift, which people see as "5/7 8/9". The value is missing if
 * @record has no memory for it. */
QissValue qiss_value_schedule(QissRecord *record, const QissProblem *problem,
                              const guint8 *schedule);

/* The same as a new string. */
char *qiss_schedule_text(QissRecord *record, const QissProblem *problem, const guint8 *schedule);

/* Adds the note that explains such values to @table. */
void qiss_report_schedule_note(QissTable *table, const QissModel *model);

/* A word or two for the rule that a schedule breaks, as in "overflow", or else "valid". */
const char *qiss_verdict_word(const QissVerdict *verdict);

/* The verdict's cost. It is missing if the schedule has a code that stands for no option. */
QissValue qiss_value_verdict_cost(const QissProblem *problem, const QissVerdict *verdict);

/* Returns "@name (@what)", as in "body (hours)", for the key and the label of a column. */
const char *qiss_named_column(QissRecord *record, const char *name, const char *what);

/* The name of level number @index. A buffer has a level for each product, so that is the buffer's
 * name, followed by the product's if there are several: "bodies" or "bodies, sedan". */
const char *qiss_level_name(QissRecord *record, const QissModel *model, int index);

/* If the line names its products, adds a table of their volumes. @schedule may be NULL. */
void qiss_report_products(QissRecord *record, const QissProblem *problem, const guint8 *schedule);

/* Adds and returns a table with a row for each shift: the hours, the buffer levels after it, and
 * the volume and the cost so far. */
QissTable *qiss_report_schedule_table(QissRecord *record, const QissProblem *problem,
                                      const char *heading, const guint8 *schedule);

/* People see the answer first and then its products, since the schedule may have hundreds of rows.
 * These are the tables' orders. */
#define QISS_ORDER_OF_ANSWER (-2)
#define QISS_ORDER_OF_PRODUCTS (-1)
