/* Holds a circuit against the line's rules and against Grover's form, by running its gates. */
#pragma once

#include "grover/oracle/oracle.h"
#include "grover/verify/samples.h"
#include "grover/verify/structure-check.h"
#include "quantum/sim/basis-results.h"

/* Up to 2^this schedules, all are checked unless a number of samples is asked for. */
#define QISS_EXHAUSTIVE_BITS 24
#define QISS_DEFAULT_SAMPLES 1000

typedef struct {
    guint8 *schedule;
    QissProblem problem; /* with the threshold that was in force */
    QissVerdict verdict;
    QissBasisResult result;
    char *constraint; /* the one in dispute */
} QissCounterexample;

typedef struct {
    gint64 checked, marked;
    gint64 mismatches; /* of the oracle and of the frame */
    /* Some step was not exact, so what passed is right only within QISS_SIM_TOLERANCE. */
    gboolean used_tolerance;
    QissStructureCheck structure;
    QissCounterexample counterexample; /* if the oracle has a mismatch */
    QissSamples *samples;              /* NULL if every schedule was checked */
} QissVerification;

QissVerification *qiss_verify_all(const QissProblem *problem, const QissProgram *program,
                                  const QissProgress *progress, GError **error);

/* @program is @construction after @rules; it is built again for a second threshold. */
QissVerification *qiss_verify_samples(const QissProblem *problem, const QissProgram *program,
                                      QissConstruction construction, QissRules rules, gint64 count,
                                      guint64 seed, const QissProgress *progress, GError **error);

/* Adds further code @words, as GBytes, to a sample. */
gboolean qiss_verify_words(QissVerification *verification, const QissProblem *problem,
                           const QissProgram *program, const GPtrArray *words, GError **error);

/* Runs the first half of the oracle. For each input, and in it for each of the program's
 * conditions, returns whether its qubits are all one. */
guint8 *qiss_verify_conditions(const QissProgram *program, const QissBasisStates *inputs);

void qiss_verification_free(QissVerification *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissVerification, qiss_verification_free)
