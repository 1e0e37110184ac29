#include "command/common/instance-report.h"
#include "command/job/steps.h"
#include "command/job/views.h"

#define LISTED_FOR_PEOPLE 32
#define LISTED_FOR_PROGRAMS 4096

static gboolean estimate(const QissOptions *options, QissEstimateCache *cache, QissRecord *record,
                         GError **error)
{
    g_autoptr(QissEstimate) found = qiss_estimate_new(&options->setup, &options->estimate,
                                                      !record->is_for_sweep_table, cache, error);
    if (found)
        qiss_report_estimate(record, found);
    return found != NULL;
}

static gboolean simulate(const QissOptions *options, QissRecord *record, GError **error)
{
    QissSimulationOptions own = options->simulation;
    gint64 usual = record->format >= QISS_FORMAT_CSV ? LISTED_FOR_PROGRAMS : LISTED_FOR_PEOPLE;
    gint64 listed = own.listed ? own.listed : usual;
    own.listed = MAX(listed, record->wants_plot ? LISTED_FOR_PROGRAMS : 0);
    g_autoptr(QissSimulation) found = qiss_simulation_new(&options->setup, &own, error);
    if (found && own.adaptive)
        qiss_report_adaptive_search(record, found);
    else if (found)
        qiss_report_outcomes(record, found, listed);
    return found != NULL;
}

static gboolean verify(const QissOptions *options, QissRecord *record, GError **error)
{
    g_autoptr(QissVerifyResult) found =
        qiss_verify_result_new(&options->setup, &options->audit, error);
    if (found)
        qiss_report_verification(record, found);
    return found != NULL;
}

static gboolean solve(const QissOptions *options, QissRecord *record, GError **error)
{
    g_autoptr(QissSolveResult) found =
        qiss_solve_result_new(&options->setup, &options->solve, error);
    if (found)
        qiss_report_solution(record, found);
    return found != NULL;
}

/* The file is the whole output. The record only gives it a title, and holds any warning. */
static gboolean export(const QissOptions *options, QissRecord *record, GError **error)
{
    g_auto(QissInstance) instance = {0};
    if (!qiss_instance_init(&instance, &options->setup, error))
        return FALSE;
    gboolean has_circuit = options->export.format != QISS_EXPORT_LP;
    qiss_report_instance(record, &instance, has_circuit);
    const char *heading = !has_circuit                               ? "QISS shift scheduling"
                          : options->export.part == QISS_PART_ORACLE ? "QISS phase oracle"
                                                                     : "QISS Grover search";
    record->verbatim = qiss_export_instance(&instance, &options->export,
                                            qiss_record_title(record, heading, 0), error);
    if (record->verbatim && has_circuit && instance.program->warning)
        QISS_WARN(record, "%s", instance.program->warning);
    return record->verbatim != NULL;
}

gboolean qiss_task_run(QissTask task, const QissOptions *options, QissEstimateCache *cache,
                       QissRecord *record, GError **error)
{
    switch (task) {
    case QISS_TASK_ESTIMATE:
        return estimate(options, cache, record, error);
    case QISS_TASK_SIMULATE:
        return simulate(options, record, error);
    case QISS_TASK_VERIFY:
        return verify(options, record, error);
    case QISS_TASK_SOLVE:
        return solve(options, record, error);
    default:
        return export(options, record, error);
    }
}
