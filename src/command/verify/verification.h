/* The computation of qiss-verify: does the oracle mark just the schedules that the line allows?
 *
 * There are two ways to tell, and this module decides which run and what follows from them.
 *
 * Simulation always runs. It sends schedules through the gates and compares the sign that comes out
 * with the line's rules (grover/verify/oracle-check.h). Up to 2^24 schedules all are run, and
 * beyond that a sample, which can find a fault but cannot rule one out.
 *
 * With --prove, the prover first tries to decide for all schedules at once (grover/prove). If it
 * gets stuck, schedules near that place are simulated too, as candidates for a counterexample.
 *
 * A built circuit is checked with the gates that qiss-export writes. */
#pragma once

#include "command/common/keeps-optimum.h"
#include "grover/verify/oracle-check.h"
#include "grover/verify/proof-attempt.h"

typedef struct {
    gint64 samples;  /* So many schedules are simulated. 0 means all, where that is in reach. */
    gboolean lists;  /* Every schedule is listed with its condition qubits. */
    gboolean proves; /* A proof is attempted. */
} QissVerifyOptions;

typedef enum {
    QISS_PROOF_NOT_ASKED,
    QISS_PROOF_PROVED,    /* The prover succeeded, or every schedule was simulated exactly. */
    QISS_PROOF_REFUTED,   /* The simulation found a mismatch. */
    QISS_PROOF_UNDECIDED, /* Neither happened. */
} QissProofOutcome;

typedef struct {
    QissInstance instance;
    QissProofOutcome proof;
    QissProofAttempt attempt;

    /* What the simulation found. It is all zeros if that could not run. */
    QissVerification *found;
    gboolean exhaustive;   /* Every schedule was simulated. */
    gint64 candidates_run; /* So many counterexample candidates were simulated. */
    /* The limit that stopped the simulation, or NULL. Without a proof that is an error instead. */
    char *why_not_simulated;

    /* For a list, a byte for each schedule and each condition, from qiss_verify_conditions. */
    guint8 *conditions;
    QissOptimumCheck optimum_check;
} QissVerifyResult;

/* A wrong circuit is a result. NULL means that the check could not be made. */
QissVerifyResult *qiss_verify_result_new(const QissSetup *setup, const QissVerifyOptions *options,
                                         GError **error);
void qiss_verify_result_free(QissVerifyResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissVerifyResult, qiss_verify_result_free)
