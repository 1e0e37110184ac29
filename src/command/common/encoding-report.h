/* An encoding in a record: its tables, and whether it keeps an optimum. */
#pragma once

#include "command/common/instance-report.h"
#include "command/common/keeps-optimum.h"

/* Fills @table with a row for each choice of each of the encoding's tables. */
void qiss_report_lookup_tables(QissTable *table, const QissProblem *problem);

/* Adds the fact to @facts, and says it under @shown, with a warning if no optimum is kept. */
void qiss_report_optimum_check(QissTable *facts, QissTable *shown, const QissInstance *instance,
                               const QissOptimumCheck *check);

/* Adds the share of the cheapest code words that a stop rule assumes, and warns of it. @share is 0
 * if nothing is assumed. */
void qiss_report_assumed_share(QissTable *facts, double share);

/* "|011>" */
QissValue qiss_value_ket(int bits, int code);
