/* An encoding in a record: its tables, and whether it keeps an optimum. */
#pragma once

#include "command/common/instance-report.h"
#include "command/common/keeps-optimum.h"

/* Fills @table with a row for each choice of each of the encoding's tables. */
void qiss_view_code_tables(QissTable *table, const QissProblem *problem);

/* Adds the fact to @facts, and says it under @shown, with a warning if no optimum is kept. */
void qiss_view_fidelity(QissTable *facts, QissTable *shown, const QissSubject *subject,
                        const QissFidelity *fidelity);

/* Adds the share of the cheapest code words that a stop rule assumes, and warns of it. @share is 0
 * if nothing is assumed. */
void qiss_view_assumed_share(QissTable *facts, double share);

/* "|011>" */
QissValue qiss_value_ket(int bits, int code);
