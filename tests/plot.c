/* Plots: which figures they draw, what they refuse, and the T totals behind the flame graph.
 * tests/cli/plots.sh has gnuplot draw them. */
#include "support.h"

#include <string.h>

static const struct {
    QissTask task;
    const char *options;
    /* The labels of the two axes, and a further piece of the script. */
    const char *x, *y, *piece;
} panels[] = {
    {QISS_TASK_ESTIMATE, "--days 1..4", "Days", "Gates", "title 'All gates'"},
    {QISS_TASK_ESTIMATE, "--days 1..4 --circuit all --clifford-t", "Days", "T total", "'narrow'"},
    {QISS_TASK_ESTIMATE, "--days 2,4 --search --physical gate_ns_e4", "Days", "Run time (seconds)",
     "title 'Classical sampling'"},
    {QISS_TASK_ESTIMATE, "--days 280 --max-qubits 1207,7989", "Logical qubits", "Toffolis",
     "\n1207 "},
    {QISS_TASK_ESTIMATE, "--days 1..4 --clifford-t --plot-x qubits --plot-y depth",
     "Logical qubits", "Depth", "linespoints"},
    {QISS_TASK_ESTIMATE, "--days 100,280 --clifford-t", "Days", "T total", "set format y '%h'"},
    {QISS_TASK_SOLVE, "--days 1..4", "Days", "Cost", "title 'Least cost'"},
    {QISS_TASK_ESTIMATE, "--days 280", "Gates", "Component", "set logscale x"},
    {QISS_TASK_ESTIMATE, "--days 280 --clifford-t", "Share of the T total (%)", "",
     "set label 'Oracle' . \"\\n\" . '50%'"},
};

START_TEST(a_plot_has_the_one_panel_that_was_asked_for)
{
    g_autofree char *options = g_strconcat(panels[_i].options, " --plot plot.gp", NULL);
    g_autoptr(QissResult) result = try_job(panels[_i].task, options, NULL);
    const char *script = qiss_result_get_plot_script(result);
    ck_assert_ptr_nonnull(script);
    g_autofree char *labels =
        g_strdup_printf("set xlabel '%s' noenhanced\nset ylabel '%s' ", panels[_i].x, panels[_i].y);
    ck_assert_msg(strstr(script, labels), "no %s", labels);
    ck_assert_msg(strstr(script, panels[_i].piece), "no %s", panels[_i].piece);
    ck_assert_ptr_nonnull(strstr(script, "multiplot layout 1,1"));
}
END_TEST

static const struct {
    const char *options;
    const char *message;
} refusals[] = {
    {"--plot-y qubits", "--plot-y needs a sweep"},
    {"--days 1..3 --plot-y qbits", "no figure 'qbits' with a number to draw; it has qubits, "},
    {"--days 1..3 --plot-x circuit", "--plot-x: this sweep has no figure 'circuit'"},
    {"--days 1..3 --plot-y cnot,cnot", "'cnot' is named twice"},
    {"--days 280 --plot-size 3.4x2in", "a height of 2 inches is too low"},
};

START_TEST(a_plot_that_cannot_be_drawn_is_refused)
{
    g_autofree char *options = g_strconcat(refusals[_i].options, " --plot plot.gp", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissResult) result = try_job(QISS_TASK_ESTIMATE, options, &error);
    ck_assert_ptr_null(result);
    ck_assert_msg(strstr(error->message, refusals[_i].message), "%s", error->message);
}
END_TEST

static const char *const priced_runs[] = {
    "--days 30 --clifford-t",
    "--days 30 --clifford-t --rotations 7 --circuit toffoli",
    "--days 9 --clifford-t --model three-shop --optimize",
    "--days 9 --clifford-t --encoding guided --search",
};

START_TEST(the_components_add_up_to_the_t_total)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "%s", priced_runs[_i]);
    const json_t *components = member(json, "clifford_t.components");
    json_int_t sum = 0;
    double percent = 0;
    for (size_t i = 0; i < json_array_size(components); i++) {
        const json_t *component = json_array_get(components, i);
        sum += json_integer_value(json_object_get(component, "t_total"));
        percent += json_number_value(json_object_get(component, "t_percent"));
    }
    ck_assert_int_gt(sum, 0);
    ck_assert_int_eq(sum, json_integer_value(member(json, "clifford_t.t_total")));
    ck_assert_double_eq_tol(percent, 100, 1e-6);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, a_plot_has_the_one_panel_that_was_asked_for, 0,
                        G_N_ELEMENTS(panels));
    tcase_add_loop_test(tests, a_plot_that_cannot_be_drawn_is_refused, 0, G_N_ELEMENTS(refusals));
    tcase_add_loop_test(tests, the_components_add_up_to_the_t_total, 0, G_N_ELEMENTS(priced_runs));
}
