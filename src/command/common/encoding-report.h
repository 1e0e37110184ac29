/* Reports on an encoding: its lookup tables, whether it keeps an optimum, and what a stop rule
 * assumes about it. */
#pragma once

#include "command/common/instance-report.h"
#include "command/common/keeps-optimum.h"

/* Lists the lookup tables of the problem's encoding in @table. A lookup table maps some qubits of a
 * shift, its code, to options of some shops. In the guided encoding it also depends on a key, which
 * describes the buffers. Each row stands for consecutive codes that choose the same options. */
void qiss_report_lookup_tables(QissTable *table, const QissProblem *problem);

/* Adds the outcome of @check to @facts, and says it in a note under the table @shown. If no optimum
 * is kept, it is a warning. */
void qiss_report_optimum_check(QissTable *facts, QissTable *shown, const QissInstance *instance,
                               const QissOptimumCheck *check);

/* Adds the @share of the cheapest code words that a stop rule assumes, and warns of it. @share is 0
 * if nothing is assumed. */
void qiss_report_assumed_share(QissTable *facts, double share);

/* The basis state @code of so many qubits, as in "|011>". */
QissValue qiss_value_ket(int bits, int code);
