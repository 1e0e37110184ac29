#include "command/verify/verification-report.h"
#include "command/common/encoding-report.h"
#include "command/common/schedule-table.h"

/* The names of the list's columns that depend on the line. They are made once for all rows. */
typedef struct {
    const char *levels[QISS_MAX_SHOPS];
    const char *products[QISS_MAX_PRODUCTS];
    int n_products; /* A single product gets no column, since the volume says it all. */
    const char **conditions;
} ColumnNames;

static void add_list_row(QissTable *table, const QissVerifyResult *result, const ColumnNames *names,
                         gint64 index)
{
    const QissProblem *problem = &result->instance.problem;
    const QissModel *model = problem->model;
    g_autofree guint8 *schedule = qiss_schedule_new(problem, index);
    gint64 volumes[QISS_MAX_PRODUCTS];
    QissVerdict verdict = qiss_schedule_evaluate_volumes(problem, schedule, volumes);
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (gint64 shift = 0; shift < problem->shifts; shift++)
        qiss_run_shift(model, schedule + shift * model->n_shops, levels, NULL);

    qiss_table_row(table, NULL);
    /* The released JSON has this schedule as text, and not as a list. */
    QISS_ADD(table,
             qiss_value(QISS_VALUE_TEXT, qiss_schedule_text(table->record, problem, schedule)),
             "schedule", "Schedule");
    for (int i = 0; i < model->n_levels; i++)
        QISS_ADD(table, qiss_value_count(levels[i]), names->levels[i], names->levels[i]);
    for (int p = 0; p < names->n_products; p++)
        QISS_ADD(table, qiss_value_count(volumes[p]), names->products[p], names->products[p]);
    QISS_ADD(table, qiss_value_count(verdict.volume), "volume", "Volume");
    QISS_ADD(table, qiss_value_cost(problem, verdict.cost), "cost", "Cost");
    guint n_conditions = result->instance.program->conditions->len;
    for (guint i = 0; i < n_conditions; i++)
        QISS_ADD(table, qiss_value_count(result->conditions[index * n_conditions + i]),
                 names->conditions[i], names->conditions[i], .is_symbol = TRUE);
    QISS_ADD(table, qiss_value_text("%s", qiss_verdict_word(&verdict)), "verdict", "Verdict");
}

/* Lists every schedule with its condition qubits, as the paper's Table 3 does. */
static void add_list(QissRecord *record, const QissVerifyResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    const QissModel *model = problem->model;
    const GArray *conditions = result->instance.program->conditions;
    QissTable *table = qiss_record_list(record, "schedules", "Every schedule", "schedules");

    g_autofree const char **condition_names = g_new(const char *, conditions->len);
    ColumnNames names = {.n_products = model->n_products > 1 ? model->n_products : 0,
                         .conditions = condition_names};
    for (int i = 0; i < model->n_levels; i++)
        names.levels[i] = qiss_named_column(record, qiss_level_name(record, model, i), "level");
    for (int p = 0; p < names.n_products; p++)
        names.products[p] = qiss_named_column(record, model->products[p].name, "volume");
    for (guint i = 0; i < conditions->len; i++)
        names.conditions[i] = qiss_record_printf(
            record, "c%u (%s)", i + 1, g_array_index(conditions, QissCondition, i).constraint);

    for (gint64 index = 0; index < 1L << problem->decision_bits; index++)
        add_list_row(table, result, &names, index);
    qiss_report_schedule_note(table, model);
    QISS_NOTE(table, TABLE,
              "The conditions are read from the circuit's qubits. The rest, with the levels at the "
              "end, comes from the line's rules.");
}

static void add_kind(QissTable *table, const char *name, gint64 count)
{
    qiss_table_row(table, NULL);
    QISS_ADD(table, qiss_value_text("%s", name), "kind", "Kind of schedule");
    QISS_ADD(table, qiss_value_count(count), "checked", "Checked", .csv_name = "schedules");
}

/* Says how many schedules of each kind the sample held. */
static void add_coverage(QissRecord *record, const QissVerifyResult *result)
{
    const QissInstance *instance = &result->instance;
    const QissSamples *samples = result->found->samples;
    /* Beside a proof, the kinds are for JSON alone. */
    gboolean is_shown = result->proof != QISS_PROOF_PROVED;
    QissTable *table =
        qiss_record_list(record, "coverage", is_shown ? "Sampled schedules" : NULL, "coverage");
    for (guint i = 0; i < samples->coverage->len; i++) {
        const QissCoverage *row = &g_array_index(samples->coverage, QissCoverage, i);
        add_kind(table, row->name, row->count);
    }
    if (result->candidates_run > 0)
        add_kind(table, "near where the proof got stuck", result->candidates_run);
    if (!is_shown)
        return;
    QISS_NOTE(table, TABLE,
              "This is a sample (seed %" G_GUINT64_FORMAT ") of the 2^%" G_GINT64_FORMAT
              " %s, not a proof. A 0 means that no "
              "schedule of that kind was found; there may be none.",
              instance->setup.seed, instance->problem.decision_bits,
              instance->encoding ? "code words" : "schedules");
    g_autofree char *second_threshold =
        qiss_model_format_cost(instance->problem.model, samples->second_threshold);
    if (samples->second_threshold != 0)
        QISS_NOTE(table, TABLE,
                  "The threshold lies above every cost, so each schedule also ran through the "
                  "circuit for the threshold %s.",
                  second_threshold);
}

/* Either the oracle did not act as a sign at all, or its sign disagrees with the rules. */
static char *explain_counterexample(const QissCounterexample *example)
{
    if (example->result != QISS_BASIS_KEPT && example->result != QISS_BASIS_NEGATED)
        return g_strdup(qiss_basis_result_explain(example->result));
    g_autofree char *rules = qiss_verdict_explain(&example->problem, &example->verdict);
    return g_strdup_printf("the circuit %s this schedule, but %s",
                           example->result == QISS_BASIS_NEGATED ? "marks" : "does not mark",
                           rules);
}

static void add_counterexample(QissRecord *record, const QissCounterexample *example)
{
    const QissProblem *problem = &example->problem;
    g_autofree char *reason = explain_counterexample(example);
    g_autofree char *threshold = qiss_model_format_cost(problem->model, problem->threshold);
    QissTable *table =
        qiss_report_schedule_table(record, problem, "Counterexample", example->schedule);
    if (problem->tests_cost)
        QISS_NOTE(table, TABLE, "Counterexample for costs below %s: %s.", threshold, reason);
    else
        QISS_NOTE(table, TABLE, "Counterexample: %s.", reason);

    /* A list without a heading is for JSON alone. */
    QissTable *json = qiss_record_list(record, NULL, NULL, NULL);
    qiss_table_row(json, "counterexample");
    QISS_ADD(json, qiss_value_schedule(record, problem, example->schedule), "schedule");
    QISS_ADD(json, qiss_value_text("%s", example->constraint), "constraint");
    QISS_ADD(json, qiss_value_text("%s", reason), "reason");
    QISS_ADD(json, qiss_value_boolean(example->result == QISS_BASIS_NEGATED), "marked");
    QISS_ADD(json, qiss_value_boolean(example->verdict.broken_rule == QISS_RULE_NONE), "valid");
    QISS_ADD(json, qiss_value_count(example->verdict.volume), "volume");
    QISS_ADD(json, qiss_value_cost(problem, example->verdict.cost), "cost");
    QISS_ADD(json,
             problem->tests_cost ? qiss_value_cost(problem, problem->threshold) : QISS_NO_VALUE,
             "max_cost");
}

/* The prover's reason, and why the simulator did not settle it either. */
static const char *why_undecided(QissRecord *record, const QissVerifyResult *result)
{
    const char *obstacle = result->attempt.obstacle;
    if (result->why_not_simulated)
        return qiss_record_printf(record, "%s; and %s", obstacle, result->why_not_simulated);
    if (result->exhaustive)
        return qiss_record_printf(record, "%s; every schedule ran, but not exactly", obstacle);
    return obstacle;
}

/* Says what a successful proof covers, and what it does not. */
static void add_proof_notes(QissTable *facts, const QissVerifyResult *result)
{
    const QissProblem *problem = &result->instance.problem;
    QISS_NOTE(facts, FIGURES,
              "%s %s: the oracle marks just what the rules allow, and leaves every work qubit "
              "and temporary AND clean%s.",
              facts->record->varied_axes ? "Where it is proved, that is" : "Proved",
              result->attempt.obstacle ? "by running every basis state exactly" : "from the gates",
              result->instance.kind->is_grover_search ? "; the diffuser is the reflection" : "");
    if (result->why_not_simulated)
        QISS_WARN(facts->record, "at %s the proof has no second opinion: %s",
                  qiss_record_instance_name(facts->record), result->why_not_simulated);
    else if (!result->exhaustive)
        QISS_NOTE(facts, FIGURES,
                  "The sample (seed %" G_GUINT64_FORMAT
                  ") is a second opinion; the proof does not rest on it.",
                  result->instance.setup.seed);
    if (problem->tests_cost && problem->threshold > problem->cost.max)
        QISS_NOTE(facts, FIGURES,
                  "The threshold lies above every cost, and a proof is for one threshold.");
}

static void add_proof(QissTable *facts, const QissVerifyResult *result)
{
    static const char *const outcomes[] = {
        [QISS_PROOF_PROVED] = "proved",
        [QISS_PROOF_REFUTED] = "refuted",
        [QISS_PROOF_UNDECIDED] = "undecided",
    };
    const char *why =
        result->proof == QISS_PROOF_UNDECIDED ? why_undecided(facts->record, result) : NULL;
    QISS_ADD(facts, qiss_value_text("%s", outcomes[result->proof]), "proof",
             result->instance.encoding ? "Proof for all code words" : "Proof for all schedules",
             .sweep_label = "Proof", .sweep_role = QISS_SWEEP_ALWAYS, .csv_since = 1,
             .sweep_since = 1);
    QISS_ADD(facts, why ? qiss_value_text("%s", why) : QISS_NO_VALUE, "why_undecided",
             .csv_since = 1);
    if (why)
        QISS_WARN(facts->record, "undecided at %s: %s; no counterexample was found",
                  qiss_record_instance_name(facts->record), why);
    if (result->proof == QISS_PROOF_PROVED)
        add_proof_notes(facts, result);
}

static const char *method_of(const QissVerifyResult *result)
{
    if (result->exhaustive)
        return "exhaustive";
    return result->why_not_simulated && !result->found->samples ? "none" : "sampled";
}

/* A file's angles are rounded as it is read, and the simulator runs the rounded ones. So their
 * errors add to its own tolerance. */
static void add_tolerance(QissTable *facts, const QissVerifyResult *result)
{
    double rounding = result->instance.program->angle_error;
    double tolerance = result->found->used_tolerance ? QISS_SIM_TOLERANCE + rounding : 0;
    const char *label = tolerance > 0 ? "Tolerance" : NULL;
    QISS_ADD(facts, qiss_value_real("%.3g", tolerance), "tolerance", label, .csv_since = 2,
             .sweep_label = label, .sweep_role = QISS_SWEEP_ALWAYS, .sweep_since = 2,
             .sweep_order = 1);
    if (tolerance > 0)
        QISS_NOTE(facts, FIGURES,
                  "A check with a tolerance is not exact: an amplitude, or a phase in radians, may "
                  "be off by so much. Here %s.",
                  rounding > 0 ? "the file has angles that are not binary fractions of a turn"
                               : "a phase is nearly right, or a schedule ran in floating point");
}

static const char *result_word(const QissVerifyResult *result)
{
    if (result->found->mismatches > 0)
        return "FAILED";
    return result->proof == QISS_PROOF_UNDECIDED ? "undecided" : "passed";
}

static void add_summary(QissRecord *record, const QissVerifyResult *result)
{
    const QissVerification *found = result->found;
    const char *fault = found->structure.fault;
    QissTable *facts = qiss_record_facts(record, "verification", "Verification", "");
    record->sweep_heading = facts->heading;
    gboolean has_proof = result->proof != QISS_PROOF_NOT_ASKED;
    if (has_proof)
        add_proof(facts, result);
    const char *method = has_proof ? "Simulation" : "Method";
    QISS_ADD(facts, qiss_value_text("%s", method_of(result)), "method", method,
             .sweep_label = method, .sweep_role = QISS_SWEEP_ALWAYS);
    QISS_ADD(facts, qiss_value_count(found->checked), "checked",
             result->instance.encoding ? "Code words run through the gates"
                                       : "Schedules run through the gates",
             .sweep_label = "Inputs checked");
    QISS_ADD(facts, qiss_value_count(found->marked), "marked", "Marked by the circuit",
             .sweep_label = "Inputs marked");
    QISS_ADD(facts, qiss_value_count(found->mismatches), "mismatches",
             "Wrong sign or unclean qubits", .sweep_label = "Mismatches",
             .sweep_role = QISS_SWEEP_ALWAYS);
    if (found->mismatches > 0)
        QISS_ADD(
            facts,
            qiss_value_text("%s", fault ? "form of the search" : found->counterexample.constraint),
            "constraint", "Constraint in dispute");
    QISS_ADD(facts, qiss_value_text("%s", result_word(result)), "result", "Result",
             .sweep_label = "Result", .sweep_role = QISS_SWEEP_ALWAYS);
    QISS_ADD(facts, qiss_value_count(found->structure.checked), "diffuser_checked",
             result->instance.kind->is_grover_search ? "States run through the diffuser" : NULL,
             .csv_since = 1);
    QISS_ADD(facts, qiss_value_boolean(result->exhaustive), "exhaustive", QISS_JSON_ONLY);
    QISS_ADD(facts, fault ? qiss_value_text("%s", fault) : QISS_NO_VALUE, "fault", .csv_since = 1);
    if (!result->exhaustive)
        QISS_ADD(facts, qiss_value_seed(&result->instance), "seed", .csv_since = 1);
    if (!found->counterexample.schedule)
        QISS_ADD(facts, QISS_NO_VALUE, "counterexample", QISS_JSON_ONLY);
    if (result->instance.encoding)
        qiss_report_optimum_check(facts, facts, &result->instance, &result->optimum_check);
    if (result->exhaustive && result->instance.setup.seed != QISS_DEFAULT_SEED)
        qiss_record_note(record, (QissNote){.kind = QISS_NOTE_WARNING, .is_advice = TRUE},
                         "--seed changes nothing where every schedule is checked");
    if (fault)
        QISS_NOTE(facts, FIGURES, "Fault: %s.", fault);
    add_tolerance(facts, result);
    if (found->samples && found->marked == 0 && found->mismatches == 0 &&
        result->proof != QISS_PROOF_PROVED)
        QISS_WARN(record, "no sampled schedule was marked, so an empty oracle would pass too");
}

void qiss_report_verification(QissRecord *record, const QissVerifyResult *result)
{
    const QissVerification *found = result->found;
    record->failed = found->mismatches > 0 || result->proof == QISS_PROOF_UNDECIDED;
    qiss_report_instance(record, &result->instance, TRUE);
    if (result->conditions)
        add_list(record, result);
    if (found->samples)
        add_coverage(record, result);
    if (found->counterexample.schedule)
        add_counterexample(record, &found->counterexample);
    if (result->instance.program->warning)
        QISS_WARN(record, "%s", result->instance.program->warning);
    add_summary(record, result);
}
