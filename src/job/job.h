/* A job's options, as they were given. */
#pragma once

#include "base/progress.h"
#include "estimate/hardware.h"
#include "oracle/oracle.h"
#include "report/report.h"

typedef enum {
    QISS_TABLE_COMPONENTS,
    QISS_TABLE_OPERATORS,
    QISS_TABLE_QUBITS,
    QISS_TABLE_ENCODING,
} QissTableKind;

typedef enum {
    QISS_EXPORT_QASM2,
    QISS_EXPORT_QASM3,
    QISS_EXPORT_DOT,
    QISS_EXPORT_QDK,
} QissExportFormat;

struct QissJob {
    QissTask task;
    QissProgress progress;
    GString *command;  /* the options so far, as a shell would take them */
    GHashTable *given; /* their names */

    GArray *days; /* of gint64 */
    gboolean sweeps;
    char *model;
    GArray *circuits; /* of QissConstruction */
    gboolean all_circuits;
    mpz_t max_cost; /* in millionths of millionths */
    mpz_t rotations;
    int format, export_format, table, paper, part, price;
    char *plot;
    QissHardware hardware;
    double error_budget, growth;
    guint64 seed;
    gint64 shots, runs, budget, top, samples;
};

/* Whether the option @name was set. Flags keep no other trace. */
static inline gboolean qiss_job_has(const QissJob *job, const char *name)
{
    return g_hash_table_contains(job->given, name);
}

/* For work that runs each rotation, whose own limit refuses a number that was capped. */
static inline gint64 qiss_job_capped_rotations(const QissJob *job)
{
    return mpz_fits_slong_p(job->rotations) ? mpz_get_si(job->rotations) : G_MAXINT64;
}

/* Refuses options that do not go together. */
gboolean qiss_job_check(const QissJob *job, GError **error);

const char *qiss_task_command(QissTask task);
