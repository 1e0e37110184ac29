/* The report of qiss-verify: a list of all schedules if it was asked for, the kinds of schedule
 * that a sample covered, any counterexample, and a summary with the outcome of any proof. */
#pragma once

#include "command/verify/verification.h"
#include "report/record.h"

/* Also marks @record as failed if there is a mismatch, or if a proof is undecided. */
void qiss_report_verification(QissRecord *record, const QissVerifyResult *result);
