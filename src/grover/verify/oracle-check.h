/* Checks a circuit by simulation: runs its oracle on schedules, and compares each result with the
 * production line's classical rules. A valid schedule must come back negated, or "marked", and any
 * other must come back as it was. Either way every work qubit must come back clean.
 *
 * A schedule enters the circuit as a code word, which is what the searched qubits hold. Either all
 * code words are run or a sample of them, and the time is that number times the gates.
 *
 * This is the file to read first in this folder. The others are, for the check by simulation:
 *
 *     structure-check            checks the rest of the search, around the oracle
 *     samples                    chooses the schedules of a sample
 *     directed-generation        makes a schedule with a given volume, buffer level or cost
 *
 * and for the proof for all schedules, whose argument is in grover/prove:
 *
 *     proof-attempt              runs the parts of the prover on a program
 *     hint-reader                turns the builder's hints into claims for the prover
 *     counterexample-candidates  makes schedules near the place where a proof got stuck */
#pragma once

#include "grover/oracle/oracle.h"
#include "grover/verify/samples.h"
#include "grover/verify/structure-check.h"
#include "quantum/sim/basis-results.h"

/* With up to so many searched qubits, all schedules are checked unless a number of samples is asked
 * for. With more, the sample has the default size. */
#define QISS_EXHAUSTIVE_BITS 24
#define QISS_DEFAULT_SAMPLES 1000

/* A schedule on which the oracle and the rules disagree. */
typedef struct {
    guint8 *schedule;
    QissProblem problem;    /* The problem, with the threshold that was in force. */
    QissVerdict verdict;    /* What the rules say of the schedule. */
    QissBasisResult result; /* What the oracle did to it. */
    char *constraint;       /* The name of the constraint that they disagree on. */
} QissCounterexample;

typedef struct {
    gint64 checked;    /* How many schedules were run. */
    gint64 marked;     /* How many of those the oracle negated. */
    gint64 mismatches; /* Those of the oracle and those of the structure check together. */
    /* Some step was not exact, so what passed is right only within QISS_SIM_TOLERANCE. */
    gboolean used_tolerance;
    QissStructureCheck structure;
    QissCounterexample counterexample; /* The oracle's first mismatch, or else all zeros. */
    QissSamples *samples;              /* NULL if every schedule was checked. */
} QissVerification;

/* Checks the structure of @program, and its oracle on every schedule. A program from a user's file
 * is taken to be an oracle alone. A wrong circuit is no error, but a result with mismatches; NULL
 * means that the check could not be run. */
QissVerification *qiss_verify_all(const QissProblem *problem, const QissProgram *program,
                                  const QissProgress *progress, GError **error);

/* The same on a sample of @count schedules. If the sample has a second threshold (see QissSamples),
 * the circuit is built again for that, as @construction after @rules, and is checked too. */
QissVerification *qiss_verify_samples(const QissProblem *problem, const QissProgram *program,
                                      QissConstruction construction, QissRules rules, gint64 count,
                                      guint64 seed, const QissProgress *progress, GError **error);

/* Runs further code @words, as GBytes, and adds their results to @verification. */
gboolean qiss_verify_words(QissVerification *verification, const QissProblem *problem,
                           const QissProgram *program, const GPtrArray *words, GError **error);

/* Runs the first half of the oracle, which sets qubits that say which constraints are met. Returns
 * a new array with a row for each input, and in it an entry for each of the program's conditions:
 * whether that condition's qubits are all one. */
guint8 *qiss_verify_conditions(const QissProgram *program, const QissBasisStates *inputs);

void qiss_verification_free(QissVerification *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissVerification, qiss_verification_free)
