#include "command/common/instance-report.h"
#include "command/estimate/estimate-report.h"
#include "command/job/steps.h"
#include "command/simulate/adaptive-report.h"
#include "command/solve/solve-report.h"
#include "command/verify/verification-report.h"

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
    if (!options->adaptive)
        return qiss_simulate_fixed_rotations(record, &options->setup, &options->fixed, error);
    g_autoptr(QissAdaptiveSimulation) found =
        qiss_adaptive_simulation_new(&options->setup, &options->simulation, error);
    if (found)
        qiss_report_adaptive_search(record, found);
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
    if (options->given.file || options->given.measured)
        return qiss_report_given_schedule(record, &options->setup, &options->given, error);
    g_autoptr(QissSolveResult) found =
        qiss_solve_result_new(&options->setup, &options->solve, error);
    if (found)
        qiss_report_solution(record, found);
    return found != NULL;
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
        return qiss_export_instance(record, &options->setup, &options->export, error);
    }
}
