/* The other use of qiss-solve: in place of solving, it evaluates a schedule that the user gives.
 *
 * The schedule is a CSV file of hours, or the bits that were measured on the searched qubits. It is
 * run through the line's rules without a cost test, and the report names the first rule that it
 * breaks. */
#pragma once

#include "command/common/instance.h"
#include "report/record.h"

/* Just one of @file and @measured is set. */
typedef struct {
    const char *file;
    const char *measured; /* These are the digits 0 and 1, with qubit 0 last. */
    gboolean has_days;    /* The user gave the days. Otherwise the schedule's length gives them. */
} QissGivenSchedule;

/* Reads, evaluates and reports the schedule. An invalid one marks @record as failed, and is no
 * error. */
gboolean qiss_report_given_schedule(QissRecord *record, const QissSetup *setup,
                                    const QissGivenSchedule *given, GError **error);
