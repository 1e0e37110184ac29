/* What every study starts from: a line, its days, and the circuit for them.
 *
 * A study takes options and returns a plain struct. It knows no format and no option's name. */
#pragma once

#include "base/progress.h"
#include "grover/oracle/oracle.h"
#include "plant/encoding/encoding.h"

#define QISS_DEFAULT_SEED 1

typedef struct {
    const QissModel *model;
    gint64 days;
    QissConstruction construction;
    const char *qasm;     /* the user's own circuit, in place of the construction; or NULL */
    gboolean has_no_line; /* it is only counted, and nothing says what it is for */
    QissEncodingKind encoding;
    gint64 max_qubits; /* 0 for any number */
    gboolean decomposed, optimized;
    gboolean lowered; /* to one-qubit gates, CNOT and Toffoli */
    gboolean no_cost;
    mpz_srcptr max_cost;  /* in millionths of millionths; NULL for one above every schedule */
    mpz_srcptr rotations; /* in a simulation, negative for the best number */
    guint64 seed;
    const QissProgress *progress;
} QissSetup;

typedef struct {
    QissSetup setup;
    QissProblem problem;
    QissEncoding *encoding;
    QissRules rules;      /* that the setup asks for */
    QissProgram *program; /* once it is built */
    QissProgram *source;  /* the user's own circuit, as it was read */
} QissInstance;

gboolean qiss_instance_init(QissInstance *instance, const QissSetup *setup, GError **error);
void qiss_instance_clear(QissInstance *instance);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissInstance, qiss_instance_clear)

/* Builds the program, with @more rules than the setup's. */
gboolean qiss_instance_build(QissInstance *instance, QissRules more, GError **error);

/* The Clifford+T form of the program, which must not outlive @subject. */
QissProgram *qiss_instance_lower(const QissInstance *instance, GError **error);

/* For work that runs each rotation, whose own limit refuses a number that was capped. */
static inline gint64 qiss_capped_rotations(const QissSetup *setup)
{
    return mpz_fits_slong_p(setup->rotations) ? mpz_get_si(setup->rotations) : G_MAXINT64;
}
