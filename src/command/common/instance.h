/* An instance is what every tool works on: a production line over some days, the encoding of its
 * schedules in qubits, and the circuit that searches them.
 *
 * It is made in two steps. qiss_instance_init works out the problem and the encoding, which is all
 * that the classical solver needs. qiss_instance_build then builds the circuit, or reads the user's
 * own, and rewrites its gates as the setup asks. */
#pragma once

#include "base/progress.h"
#include "command/common/circuit-kind.h"
#include "grover/oracle/oracle.h"
#include "plant/encoding/encoding.h"

#define QISS_DEFAULT_SEED 1

/* The user's choices that define an instance. It owns nothing that it points to. */
typedef struct {
    const QissModel *model;
    gint64 days;
    QissConstruction construction;
    /* The path of the user's own circuit, which takes the place of the construction; or NULL. */
    const char *qasm;
    /* The user's circuit came without a line or days, so a report names neither. */
    gboolean has_no_line;
    QissEncodingKind encoding;
    /* The most qubits that the circuit may take, or 0 for any number. */
    gint64 max_qubits;
    /* CCPhase and Toffoli are rewritten into gates on one and two qubits. */
    gboolean decomposed;
    /* Phase gates are merged and inverse pairs are cancelled. */
    gboolean optimized;
    /* All gates are rewritten into one-qubit gates, CNOT and Toffoli. */
    gboolean lowered;
    /* The oracle leaves out the cost test. */
    gboolean no_cost;
    /* The oracle marks only what costs less than this, in 10^-12 of the line's currency. NULL means
     * a threshold above every schedule. */
    mpz_srcptr max_cost;
    /* The number of Grover rotations. In a simulation, a negative one asks for the best number. */
    mpz_srcptr rotations;
    guint64 seed;
    const QissProgress *progress;
} QissSetup;

typedef struct {
    QissSetup setup;
    const QissCircuitKind *kind;
    QissProblem problem;
    QissEncoding *encoding; /* It is NULL for the plain encoding. */
    QissRules rules;        /* These rewrite rules are applied when the program is built. */
    QissProgram *program;   /* It is NULL until qiss_instance_build. */
    QissProgram *source;    /* This is the user's circuit before any rewriting, or NULL. */
} QissInstance;

/* Sets up @instance without its program. It can be cleared whether or not this succeeds. */
gboolean qiss_instance_init(QissInstance *instance, const QissSetup *setup, GError **error);
void qiss_instance_clear(QissInstance *instance);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissInstance, qiss_instance_clear)

/* Builds the program once, with @more_rules besides those that the setup asks for. */
gboolean qiss_instance_build(QissInstance *instance, QissRules more_rules, GError **error);

/* Returns the built program lowered to one-qubit gates, CNOT and Toffoli, which is the form that
 * fault-tolerant costs are counted on. It may share blocks with @instance, and must not outlive
 * it. */
QissProgram *qiss_instance_lower(const QissInstance *instance, GError **error);

/* The setup's Grover rotations, or G_MAXINT64 if they are more. It serves work that runs or writes
 * every rotation, whose own limit then refuses so large a number. */
static inline gint64 qiss_capped_rotations(const QissSetup *setup)
{
    return mpz_fits_slong_p(setup->rotations) ? mpz_get_si(setup->rotations) : G_MAXINT64;
}
