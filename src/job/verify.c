#include "job/schedule-view.h"
#include "job/tasks.h"
#include "verify/check.h"

#define MAX_LISTED_BITS 12

static void add_coverage(const QissSubject *subject, QissReport *report, const QissSamples *samples)
{
    QissTable *table =
        qiss_subject_add_table(subject, report, "coverage", "Sampled schedules", 0, FALSE);
    qiss_table_add_column(table, "kind", "Kind of schedule");
    qiss_table_add_column(table, "schedules", "Checked");
    json_t *list = json_array();
    for (guint i = 0; i < samples->coverage->len; i++) {
        const QissCoverage *row = &g_array_index(samples->coverage, QissCoverage, i);
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_text("%s", row->name));
        qiss_table_add(table, qiss_cell_count(row->count));
        json_array_append_new(
            list, json_pack("{ss sI}", "kind", row->name, "checked", (json_int_t)row->count));
    }
    qiss_json_set(report->json, "coverage", list);
    qiss_json_set(report->json, "seed", qiss_seed_json(subject->job));
    qiss_report_note(
        report,
        "This is a sample (seed %lu) of the 2^%ld schedules, not a proof. A 0 means that no "
        "schedule of that kind was found; there may be none.",
        subject->job->seed, subject->problem.decision_bits);
    if (samples->second_threshold == 0)
        return;
    g_autofree char *second =
        qiss_model_format_cost(subject->problem.model, samples->second_threshold);
    qiss_report_note(report,
                     "The threshold lies above every cost, so each schedule also ran through the "
                     "circuit for the threshold %s.",
                     second);
}

static json_t *add_counterexample(const QissSubject *subject, QissReport *report,
                                  const QissCounterexample *example)
{
    const QissProblem *problem = &example->problem;
    g_autofree char *rules = qiss_verdict_explain(problem, &example->verdict);
    g_autofree char *reason =
        example->fate > QISS_NEGATED
            ? g_strdup(qiss_fate_explain(example->fate))
            : g_strdup_printf("the circuit %s this schedule, but %s",
                              example->fate == QISS_NEGATED ? "marks" : "does not mark", rules);
    g_autofree char *threshold = qiss_model_format_cost(problem->model, problem->threshold);
    qiss_schedule_add_table(subject, report, "Counterexample", example->schedule);
    qiss_report_note(report, "Counterexample%s%s: %s.",
                     problem->tests_cost ? " with --max-cost " : "",
                     problem->tests_cost ? threshold : "", reason);
    return json_pack(
        "{so ss ss sb sb so so so}", "schedule", qiss_schedule_json(problem, example->schedule),
        "constraint", example->constraint, "reason", reason, "marked",
        example->fate == QISS_NEGATED, "valid", example->verdict.broken == QISS_RULE_NONE, "volume",
        qiss_json_count(example->verdict.volume), "cost",
        qiss_cost_json(problem, example->verdict.cost), "max_cost",
        problem->tests_cost ? qiss_cost_json(problem, problem->threshold) : json_null());
}

static void add_list_columns(QissTable *table, const QissModel *model, const QissProgram *program)
{
    qiss_table_add_column(table, "schedule", "Schedule");
    for (int b = 0; b < model->n_buffers; b++)
        qiss_table_add_named_column(table, model->buffers[b].name, "level");
    qiss_table_add_column(table, "volume", "Volume");
    qiss_table_add_column(table, "cost", "Cost");
    for (guint i = 0; i < program->conditions->len; i++) {
        g_autofree char *name = g_strdup_printf("c%u", i + 1);
        qiss_table_add_named_column(
            table, name, g_array_index(program->conditions, QissCondition, i).constraint);
    }
    qiss_table_add_column(table, "verdict", "Verdict");
}

/* As the paper's Table 3. */
static void add_list(const QissSubject *subject, QissReport *report, const QissProgram *program)
{
    const QissProblem *problem = &subject->problem;
    const QissModel *model = problem->model;
    QissInputs inputs = {problem->decision_bits, 1L << problem->decision_bits, NULL, 0};
    g_autofree guint8 *met = qiss_verify_conditions(program, &inputs);
    QissTable *table =
        qiss_subject_add_table(subject, report, "schedules", "Every schedule", 0, FALSE);
    add_list_columns(table, model, program);
    for (gint64 index = 0; index < inputs.count; index++) {
        g_autofree guint8 *schedule = qiss_schedule_new(problem, index);
        g_autofree char *line = qiss_schedule_line(problem, schedule);
        QissVerdict verdict = qiss_judge(problem, schedule);
        gint64 levels[QISS_MAX_SHOPS];
        qiss_initial_levels(model, levels);
        for (gint64 shift = 0; shift < problem->shifts; shift++)
            qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);
        qiss_table_add_row(table);
        qiss_table_add(table, qiss_cell_text("%s", line));
        for (int b = 0; b < model->n_buffers; b++)
            qiss_table_add(table, qiss_cell_count(levels[b]));
        qiss_table_add(table, qiss_cell_count(verdict.volume));
        qiss_table_add(table, qiss_cost_cell(problem, verdict.cost));
        for (guint i = 0; i < program->conditions->len; i++)
            qiss_table_add(table, qiss_cell_count(met[index * program->conditions->len + i]));
        qiss_table_add(table, qiss_cell_text("%s", qiss_verdict_word(&verdict)));
    }
    qiss_json_set(report->json, "schedules", qiss_table_json(table));
    qiss_schedule_line_legend(model, report);
    qiss_report_note(report,
                     "The conditions are read from the circuit's qubits. The rest, with the "
                     "levels at the end, comes from the line's rules.");
}

static void add_findings(const QissSubject *subject, QissReport *report,
                         const QissVerification *found, gboolean exhaustive)
{
    report->failed = found->mismatches > 0;
    json_t *json = report->json;
    qiss_json_set(json, "checked", json_integer(found->checked));
    qiss_json_set(json, "exhaustive", json_boolean(exhaustive));
    qiss_json_set(json, "marked", json_integer(found->marked));
    qiss_json_set(json, "mismatches", json_integer(found->mismatches));
    if (found->samples)
        add_coverage(subject, report, found->samples);
    qiss_json_set(json, "counterexample",
                  found->first.schedule ? add_counterexample(subject, report, &found->first)
                                        : json_null());

    QissTable *facts =
        qiss_subject_add_table(subject, report, "verification", "Verification", 0, TRUE);
    qiss_table_add_fact(facts, "method", "Method",
                        qiss_cell_text("%s", exhaustive ? "exhaustive" : "sampled"));
    qiss_table_add_fact(facts, "checked", "Schedules run through the gates",
                        qiss_cell_count(found->checked));
    qiss_table_add_fact(facts, "marked", "Marked by the circuit", qiss_cell_count(found->marked));
    qiss_table_add_fact(facts, "mismatches", "Wrong sign or unclean qubits",
                        qiss_cell_count(found->mismatches));
    if (report->failed)
        qiss_table_add_fact(facts, "constraint", "Constraint in dispute",
                            qiss_cell_text("%s", found->frame.fault ? "form of the search"
                                                                    : found->first.constraint));
    qiss_table_add_fact(facts, "result", "Result",
                        qiss_cell_text("%s", report->failed ? "FAILED" : "passed"));
    qiss_table_add_fact(facts, "diffuser_checked", "States run through the diffuser",
                        qiss_cell_count(found->frame.checked));
    qiss_json_set(json, "diffuser_checked", json_integer(found->frame.checked));
    qiss_json_set(json, "fault",
                  found->frame.fault ? json_string(found->frame.fault) : json_null());
    if (found->frame.fault)
        qiss_report_note(report, "Fault: %s.", found->frame.fault);
    if (found->samples && found->marked == 0 && !report->failed) {
        const char *doubt = "no sampled schedule was marked, so an empty oracle would pass too";
        g_ptr_array_add(report->warnings, g_strdup(doubt));
        qiss_report_note(report, "Warning: %s.", doubt);
    }
}

gboolean qiss_task_verify(const QissJob *job, const QissModel *model, QissReport *report,
                          GError **error)
{
    QissSubject subject;
    if (!qiss_subject_init_single(&subject, job, model, error))
        return FALSE;
    g_autoptr(QissProgram) program = qiss_subject_build(&subject, report, error);
    if (!program)
        return FALSE;
    const QissProblem *problem = &subject.problem;
    gboolean lists = qiss_job_has(job, "list");
    if (lists && problem->decision_bits > MAX_LISTED_BITS)
        return QISS_FAIL(error, LIMIT, "--list is limited to 2^%d schedules, and there are 2^%ld",
                         MAX_LISTED_BITS, problem->decision_bits);
    gboolean exhaustive = problem->decision_bits <= QISS_EXHAUSTIVE_BITS &&
                          (job->samples == 0 || job->samples >= 1L << problem->decision_bits);
    g_autoptr(QissVerification) found =
        exhaustive ? qiss_verify_all(problem, program, &job->progress, error)
                   : qiss_verify_samples(problem, program, subject.construction, subject.rules,
                                         job->samples ? job->samples : QISS_DEFAULT_SAMPLES,
                                         job->seed, &job->progress, error);
    if (!found)
        return FALSE;
    qiss_subject_start_json(&subject, report);
    qiss_subject_add_context(&subject, report, 0);
    if (lists)
        add_list(&subject, report, program);
    add_findings(&subject, report, found, exhaustive);
    return TRUE;
}
