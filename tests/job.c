/* Tests the public job API of include/qiss/job.h: a model that is passed in memory, figures that
 * are looked up by their JSON keys, how each figure is known, what every format must carry, and
 * that each public function checks its arguments. */
#include "support.h"

#include <math.h>

START_TEST(a_job_takes_a_model_from_memory)
{
    g_autoptr(QissModel) model = parse_model(
        "[line]\ntarget_per_day=8\ntolerance=0\n[shop a]\nstage=1\nhours=0 8\ncost_per_hour=2.5\n");
    g_autoptr(QissJob) job = qiss_job_new(QISS_TASK_SOLVE);
    qiss_job_set_model(job, model);
    ck_assert(qiss_job_set(job, "days", "3", NULL));
    g_autoptr(QissResult) result = qiss_job_run(job, NULL);
    ck_assert_double_eq(qiss_figure_get_number(qiss_result_get_figure(result, "cost")), 60);
    ASSERT_HAS(qiss_result_get_text(result), "line test.ini, 3 days");

    g_autoptr(GError) error = NULL;
    ck_assert(qiss_job_set(job, "model", "paper", NULL) && !qiss_job_run(job, &error));
    ASSERT_HAS(error->message, "--model does not go with");
}
END_TEST

/* Jobs that between them reach most kinds of report. */
static const struct {
    QissTask task;
    const char *options;
} jobs[] = {
    {QISS_TASK_ESTIMATE, "--days 3 --search --physical gate_ns_e3"},
    {QISS_TASK_ESTIMATE, "--days 3 --formula --table operators"},
    {QISS_TASK_ESTIMATE, "--rotations 2^70 --circuit all"},
    {QISS_TASK_SIMULATE, "--gas"},
    {QISS_TASK_SIMULATE, "--gas --runs 5"},
    {QISS_TASK_VERIFY, "--circuit published --max-cost 0 --list"},
    {QISS_TASK_SOLVE, "--days 3 --spectrum"},
};

/* Walks the objects and the lists of objects in @json, which stands at @path. Each single value
 * must be the figure of that key in @result. Returns how many it compared. */
static int assert_figures_match(const QissResult *result, json_t *json, const char *path)
{
    int count = 0;
    const char *key = NULL;
    json_t *inner = NULL;
    json_object_foreach(json, key, inner)
    {
        g_autofree char *inner_path = g_strconcat(path, *path ? "." : "", key, NULL);
        if (!g_str_equal(key, "provenance"))
            count += assert_figures_match(result, inner, inner_path);
    }
    for (gsize i = 0; json_is_object(json_array_get(json, i)); i++) {
        g_autofree char *inner_path = g_strdup_printf("%s%s%zu", path, *path ? "." : "", i);
        count += assert_figures_match(result, json_array_get(json, i), inner_path);
    }
    if (json_is_object(json) || json_is_array(json))
        return count;
    const QissFigure *figure = qiss_result_get_figure(result, path);
    ck_assert_msg(figure, "no figure %s", path);
    g_autofree char *text = qiss_figure_to_string(figure);
    ck_assert_int_eq(json_is_null(json),
                     qiss_figure_get_provenance(figure, NULL) == QISS_PROVENANCE_MISSING);
    if (json_is_string(json))
        ck_assert_str_eq(text, json_string_value(json));
    double number = json_is_true(json) ? 1 : json_number_value(json);
    if (json_is_number(json) || json_is_boolean(json))
        ck_assert_double_le(fabs(qiss_figure_get_number(figure) - number), 1e-14 * fabs(number));
    return 1;
}

START_TEST(every_json_key_is_a_figure)
{
    g_autofree char *options = g_strconcat(jobs[_i].options, " --format json", NULL);
    g_autoptr(QissResult) result = try_job(jobs[_i].task, options, NULL);
    json_auto_t *json = json_loads(qiss_result_get_text(result), 0, NULL);
    ck_assert_int_gt(assert_figures_match(result, json, ""), 20);
    ck_assert_ptr_null(qiss_result_get_figure(result, "total.nothing"));
}
END_TEST

START_TEST(a_figure_says_how_it_is_known)
{
    g_autoptr(QissResult) result =
        try_job(QISS_TASK_ESTIMATE, "--days 7,8 --circuit published --search --clifford-t", NULL);
    const char *why = NULL;
    static const struct {
        const char *key;
        QissProvenance provenance;
    } figures[] = {{"0.total.cnot", QISS_PROVENANCE_EXACT},
                   {"0.clifford_t.depth", QISS_PROVENANCE_UPPER_BOUND},
                   {"0.clifford_t.t_total", QISS_PROVENANCE_ESTIMATED},
                   {"0.search.budget_99_rotations", QISS_PROVENANCE_SAMPLED},
                   {"1.search.expected_rotations", QISS_PROVENANCE_MISSING}};
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++)
        ck_assert_int_eq(
            qiss_figure_get_provenance(qiss_result_get_figure(result, figures[i].key), &why),
            figures[i].provenance);
    ASSERT_HAS(why, "mark wrong schedules");
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--rotations 2 --clifford-t");
    ck_assert_str_eq(
        json_string_value(json_object_get(member(json, "provenance"), "clifford_t.depth")),
        "upper bound");
}
END_TEST

/* Each of the five formats is tried with a single run, and with a sweep. */
START_TEST(every_format_carries_the_assumptions)
{
    static const char *const formats[] = {"text", "markdown", "latex", "csv", "json"};
    static const char *const assumptions[] = {"317", "419", "0.00023", "0.00057", "0.0123"};
    gboolean is_sweep = _i % 2 == 1;
    const char *format = formats[_i / 2];
    g_autofree char *text =
        run_text(QISS_TASK_ESTIMATE,
                 "--days %s --physical gate=317ns,measure=419ns,error=0.00023,t_error=0.00057 "
                 "--error-budget 0.0123 --format %s",
                 is_sweep ? "1,2" : "1", format);
    for (gsize i = 0; i < G_N_ELEMENTS(assumptions); i++)
        ASSERT_HAS(text, assumptions[i]);
}
END_TEST

START_TEST(the_json_trace_has_the_columns_of_the_table)
{
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--gas");
    ck_assert_int_eq(integer_at(json, "trace.1.round"), 2);
    ck_assert_double_eq(number_at(json, "trace.0.m"), 1);
    ck_assert_int_eq(integer_at(json, "trace.0.so_far"), 0);
    ck_assert(json_is_string(member(json, "trace.0.verdict")));
}
END_TEST

START_TEST(the_lowered_circuit_can_be_run)
{
    json_auto_t *checked = run_json(QISS_TASK_VERIFY, "--days 2 --clifford-t");
    ck_assert(json_is_true(member(checked, "lowered")) && integer_at(checked, "mismatches") == 0);
    json_auto_t *run = run_json(QISS_TASK_SIMULATE, "--clifford-t");
    ck_assert_double_eq_tol(number_at(run, "valid_probability"), 27.0 / 32, 1e-12);
}
END_TEST

static void count_message(G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                          G_GNUC_UNUSED const char *message, gpointer count)
{
    ++*(int *)count;
}

/* The condition @holds, and evaluating it logs just one critical message. */
#define ASSERT_REFUSED(holds)                                                                      \
    do {                                                                                           \
        criticals = 0;                                                                             \
        ck_assert(holds);                                                                          \
        ck_assert_int_eq(criticals, 1);                                                            \
    } while (0)

START_TEST(every_public_function_checks_its_arguments)
{
    int criticals = 0;
    guint handler = g_log_set_handler("qiss", G_LOG_LEVEL_CRITICAL, count_message, &criticals);
    g_autoptr(QissModel) model = load_model(NULL);
    g_autoptr(QissCircuit) circuit = qiss_circuit_new(model, "fourier", 1, 0, NULL);
    g_autoptr(QissJob) job = qiss_job_new(QISS_TASK_SOLVE);
    g_autoptr(QissResult) result = qiss_job_run(job, NULL);
    g_autoptr(GError) already_set = g_error_new_literal(QISS_ERROR, QISS_ERROR_INPUT, "earlier");
    const char *text = "stale";

    ASSERT_REFUSED(!qiss_model_load(NULL, &already_set));
    ASSERT_REFUSED(!qiss_model_parse(NULL, 1, "line", NULL));
    ASSERT_REFUSED(!qiss_model_parse("", 0, NULL, NULL));
    ASSERT_REFUSED(!qiss_circuit_new(NULL, "fourier", 1, 0, NULL));
    ASSERT_REFUSED(!qiss_circuit_new(model, NULL, 1, 0, NULL));
    ASSERT_REFUSED(!qiss_circuit_new(model, "fourier", 1, 4, NULL));
    ASSERT_REFUSED(qiss_circuit_get_qubits(NULL) == 0);
    ASSERT_REFUSED(qiss_circuit_get_total(NULL, QISS_COLUMN_CNOT) == 0);
    ASSERT_REFUSED(qiss_circuit_get_total(circuit, QISS_COLUMN_CNOT + 1) == 0);
    ASSERT_REFUSED(qiss_circuit_get_executed(circuit, -1) == 0);
    ASSERT_REFUSED(!qiss_circuit_get_warning(NULL));
    ASSERT_REFUSED(!qiss_job_new(QISS_TASK_EXPORT + 1));
    ASSERT_REFUSED(!qiss_job_describe_option(NULL, 0, &text, &text, &text));
    ASSERT_REFUSED(!qiss_job_describe_option(job, 0, NULL, &text, &text));
    ASSERT_REFUSED(!qiss_job_get_option_group(NULL, 0));
    ASSERT_REFUSED(!qiss_job_set(NULL, "days", "1", NULL));
    ASSERT_REFUSED(!qiss_job_set(job, NULL, "1", NULL));
    ASSERT_REFUSED((qiss_job_set_model(NULL, model), TRUE));
    ASSERT_REFUSED((qiss_job_set_progress(NULL, NULL, NULL), TRUE));
    ASSERT_REFUSED(!qiss_job_run(NULL, NULL));
    ASSERT_REFUSED(!qiss_result_get_text(NULL));
    ASSERT_REFUSED(!qiss_result_get_warnings(NULL));
    ASSERT_REFUSED(!qiss_result_get_plot_script(NULL));
    ASSERT_REFUSED(!qiss_result_get_passed(NULL));
    ASSERT_REFUSED(!qiss_result_get_figure(NULL, "cost"));
    ASSERT_REFUSED(!qiss_result_get_figure(result, NULL));
    ASSERT_REFUSED(isnan(qiss_figure_get_number(qiss_result_get_figure(result, "cots"))));
    ASSERT_REFUSED(!qiss_figure_to_string(NULL));
    ASSERT_REFUSED(qiss_figure_get_provenance(NULL, &text) == QISS_PROVENANCE_MISSING && !text);
    g_log_remove_handler("qiss", handler);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_test(tests, a_job_takes_a_model_from_memory);
    tcase_add_loop_test(tests, every_json_key_is_a_figure, 0, G_N_ELEMENTS(jobs));
    tcase_add_test(tests, a_figure_says_how_it_is_known);
    tcase_add_loop_test(tests, every_format_carries_the_assumptions, 0, 10);
    tcase_add_test(tests, the_json_trace_has_the_columns_of_the_table);
    tcase_add_test(tests, every_public_function_checks_its_arguments);
    tcase_add_test(tests, the_lowered_circuit_can_be_run);
}
