/* Does the circuit mark what the line's rules allow? */
#pragma once

#include "command/common/keeps-optimum.h"
#include "grover/verify/oracle-check.h"
#include "grover/verify/proof-attempt.h"

typedef struct {
    gint64 samples; /* 0 for all schedules where that is within reach */
    gboolean lists, proves;
} QissVerifyOptions;

typedef enum {
    QISS_PROOF_NOT_ASKED,
    QISS_PROOF_PROVED, /* by the prover or, if that met an obstacle, by running every schedule
                          exactly */
    QISS_PROOF_REFUTED,
    QISS_PROOF_UNDECIDED,
} QissProofOutcome;

typedef struct {
    QissInstance instance;
    QissProofOutcome proof;
    QissProofAttempt attempt;
    gint64 candidates_run; /* the schedules that ran because the proof got stuck near them */
    gboolean exhaustive;
    char *why_not_simulated; /* beside a proof, the simulator's refusal; or NULL */
    QissVerification *found;
    guint8 *conditions; /* if they are listed: as qiss_verify_conditions gives them */
    QissOptimumCheck optimum_check;
} QissVerifyResult;

QissVerifyResult *qiss_verify_result_new(const QissSetup *setup, const QissVerifyOptions *options,
                                         GError **error);
void qiss_verify_result_free(QissVerifyResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissVerifyResult, qiss_verify_result_free)
