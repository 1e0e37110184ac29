/* Tests src/grover/search, mostly through the jobs of qiss-simulate and qiss-estimate --search:
 * that the simulated searches reproduce the paper's Figs. 3 to 6, that the forecast agrees with
 * known means and with runs of the gates, and that a forecast which cannot be made is reported as
 * missing.
 */
#include "grover/search/forecast.h"
#include "grover/search/grover-search.h"
#include "quantum/sim/sparse-state.h"
#include "support.h"

#include <math.h>

/* One day has 6 valid schedules among 16. Each construction runs with and without --decompose. */
START_TEST(figure_3_one_grover_rotation)
{
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--no-cost --shots 100000 --circuit %s%s",
                                 qiss_construction_name(_i / 2), _i % 2 ? " --decompose" : "");
    ck_assert_double_eq_tol(number_at(json, "valid_probability"), 27.0 / 32, 1e-12);
    ck_assert_double_eq_tol(number_at(json, "valid_shots"), 84375, 500);
    gint64 shots = 0;
    for (gsize i = 0; i < 16; i++) {
        json_t *outcome = json_array_get(member(json, "outcomes"), i);
        ck_assert_int_eq(json_is_true(member(outcome, "valid")), i < 6);
        ck_assert_double_eq_tol(number_at(outcome, "probability"), i < 6 ? 9.0 / 64 : 1.0 / 64,
                                1e-12);
        ck_assert_int_eq(integer_at(outcome, "cost"),
                         integer_at(outcome, "schedule.0.0") + integer_at(outcome, "schedule.0.1"));
        shots += integer_at(outcome, "shots");
    }
    ck_assert_int_eq(shots, 100000);
}
END_TEST

/* Two days have 22 valid schedules among 256. _i is the number of Grover rotations. */
START_TEST(figure_4_probability_by_grover_rotations)
{
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--days 2 --no-cost --rotations %d", _i);
    ck_assert_int_eq(integer_at(json, "marked"), 22);
    ck_assert_uint_eq(json_array_size(member(json, "outcomes")), 256);
    ck_assert_double_eq_tol(number_at(json, "valid_probability"),
                            pow(sin((2 * _i + 1) * asin(sqrt(22.0 / 256))), 2), 1e-12);
}
END_TEST

START_TEST(figure_5_marked_by_threshold)
{
    static const int marked[] = {6, 5, 3, 1, 0};
    json_auto_t *json =
        run_json(QISS_TASK_SIMULATE, "--circuit published --max-cost %d", 20 - 2 * _i);
    ck_assert_int_eq(integer_at(json, "marked"), marked[_i]);
    ck_assert_int_eq(integer_at(json, "valid_schedules"), marked[_i]);
}
END_TEST

START_TEST(figure_6_adaptive_search)
{
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--days 3 --gas --runs 40000");
    double at_51 = number_at(json, "by_rotations.51.optimal_fraction");
    double at_64 = number_at(json, "by_rotations.64.optimal_fraction");
    ck_assert(at_51 > 0.95 && at_64 > 0.99 && number_at(json, "optimal_fraction") >= at_64);
    /* Four standard errors from the exact values. */
    ck_assert_double_eq_tol(at_51, 0.9648, 0.0037);
    ck_assert_double_eq_tol(at_64, 0.9910, 0.0019);
    ck_assert_int_eq(integer_at(json, "by_rotations.51.percentiles.p95"), 41);
}
END_TEST

/* Each construction runs for one to three days. The trace must follow Algorithm 1: each success
 * lowers the threshold, and the run stops with the first round past the square root of the states.
 */
START_TEST(adaptive_search_finds_the_optimum)
{
    static const int optima[] = {12, 26, 41};
    int days = 1 + _i % 3;
    gint64 budget = 1L << 2 * days;
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--gas --days %d --circuit %s", days,
                                 qiss_construction_name(_i / 3));
    ck_assert_int_eq(integer_at(json, "best.cost"), optima[days - 1]);
    gint64 threshold = 19L * days + 1;
    gint64 rotations = 0;
    for (gint64 i = 0; i < integer_at(json, "rounds"); i++) {
        json_t *round = json_array_get(member(json, "trace"), i);
        ck_assert_int_le(rotations, budget);
        ck_assert_int_eq(integer_at(round, "threshold"), threshold);
        threshold = json_is_true(member(round, "valid")) ? integer_at(round, "cost") : threshold;
        rotations += integer_at(round, "rotations");
    }
    ck_assert_int_eq(integer_at(json, "rotations"), rotations);
    ck_assert_int_gt(rotations, budget);
}
END_TEST

START_TEST(adaptive_search_may_find_nothing)
{
    g_autoptr(TemporaryFile) file =
        temporary_file("[line]\ntarget_per_day=9\ntolerance=0\n[shop a]\nstage=1\nhours=8\n");
    json_auto_t *json = _i ? run_json(QISS_TASK_SIMULATE, "--gas --model %s", file)
                           : run_json(QISS_TASK_SIMULATE, "--gas --max-cost 12");
    ck_assert(json_is_null(member(json, "best")));
}
END_TEST

/* The tables of signs are a shortcut. This runs the circuit that is exported, gate by gate. */
START_TEST(sign_tables_equal_the_whole_circuit)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 1);
    problem.threshold = 16;
    g_autoptr(QissProgram) program = build(&problem, _i, QISS_RULES_EXPORT);
    g_autoptr(QissGroverSearch) search =
        qiss_grover_search_new(program, (int)problem.decision_bits, NULL, NULL);
    g_autofree guint64 *marked =
        qiss_grover_search_run_oracle(program, (int)problem.decision_bits, NULL, NULL);
    g_autoptr(QissSparseState) state = qiss_sparse_new(qiss_program_width(program), NULL, 0);
    qiss_grover_search_prepare(search);
    ck_assert(qiss_sparse_run(state, program->roots[QISS_ROOT_PREPARE], NULL));
    for (int i = 0; i < 2; i++) {
        qiss_grover_search_rotate(search, marked);
        ck_assert(qiss_sparse_run(state, program->roots[QISS_ROOT_ROTATION], NULL));
    }
    /* The first two constructions keep their marker qubit in |->, and only its |0> half is read. */
    double marker_share = _i <= QISS_PUBLISHED ? sqrt(0.5) : 1;
    for (guint64 index = 0; index < 16; index++)
        ck_assert_double_lt(cabs(qiss_sparse_amplitude(state, &index, 4) -
                                 marker_share * qiss_grover_search_amplitudes(search)[index]),
                            1e-9);
}
END_TEST

/* The mean Grover rotations until an optimum is first measured, on the paper's line. */
static const struct {
    int days;
    double rotations, tolerance;
} means[] = {{1, 2.2593, 5e-5}, {2, 6.6902, 5e-5}, {3, 20.8765, 5e-5}, {7, 481.28, 5e-3}};

START_TEST(expected_rotations)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--search --days %d", means[_i].days);
    ck_assert_double_eq_tol(exp2(number_at(json, "search.expected_rotations_log2")),
                            means[_i].rotations, means[_i].tolerance);
}
END_TEST

START_TEST(the_forecast_holds_against_runs_of_the_gates)
{
    json_auto_t *forecast = run_json(QISS_TASK_ESTIMATE, "--search --days %d", _i);
    json_auto_t *runs = run_json(
        QISS_TASK_SIMULATE, "--days %d --gas --runs 10000 --max-rotations 250 --decompose", _i);
    double expected = number_at(forecast, "search.expected_rotations");
    ck_assert_double_eq(number_at(runs, "optimal_fraction"), 1);
    ck_assert_double_eq_tol(number_at(runs, "mean_rotations_to_optimum"), expected,
                            0.035 * expected);
    json_t *at_budget = json_array_get(member(runs, "by_rotations"),
                                       lround(number_at(forecast, "search.budget_99_rotations")));
    ck_assert_double_eq_tol(number_at(at_budget, "optimal_fraction"), 0.99, 0.005);
}
END_TEST

START_TEST(a_year_of_search)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--search --days 280 --physical gate_ns_e3");
    ck_assert_double_eq_tol(number_at(json, "search.expected_rotations_log2"), 162.139, 0.001);
    ck_assert_double_eq(number_at(json, "search.stop_rule_rotations_log2"), 560);
    ck_assert_double_eq_tol(log2(number_at(json, "search.expected_gates.toffoli")),
                            162.139 + log2(2798), 0.001);
    ck_assert(json_is_true(member(json, "clifford_t.depth_is_upper_bound")));
    ck_assert_uint_gt(json_string_length(member(json, "physical.logical_cycles")), 50);
    ck_assert_int_gt(integer_at(json, "physical.code_distance"), 100);
}
END_TEST

START_TEST(out_of_reach_only_the_stop_rule_remains)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--search --days 280 --model figure1 --circuit toffoli "
                                     "--physical gate_us_e4 --price stop-rule");
    ck_assert(json_is_null(member(json, "search.expected_rotations_log2")));
    ck_assert_double_eq(number_at(json, "search.stop_rule_rotations_log2"), 4480);
    ASSERT_HAS(json_string_value(member(json, "search.why_missing")), "out of reach");
    ASSERT_HAS(json_string_value(member(json, "physical.runtime_seconds")), "e+13");
}
END_TEST

START_TEST(a_missing_forecast_is_not_replaced)
{
    static const char options[] = "--days 7,8 --circuit published --search --physical gate_ns_e3";
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, options);
    ck_assert_int_eq(integer_at(json, "0.clifford_t.grover_rotations"), 482);
    static const char *const missing[] = {"1.search.expected_rotations",
                                          "1.search.budget_99_gates",
                                          "1.clifford_t.t",
                                          "1.clifford_t.grover_rotations",
                                          "1.physical.physical_qubits",
                                          "1.physical.runtime_seconds"};
    for (gsize i = 0; i < G_N_ELEMENTS(missing); i++)
        ck_assert_msg(json_is_null(member(json, missing[i])), "%s", missing[i]);
    ASSERT_HAS(json_string_value(member(json, "1.search.why_missing")), "mark wrong schedules");
    g_autofree char *csv = run_text(QISS_TASK_ESTIMATE, "%s --format csv", options);
    ASSERT_HAS(csv, "\n8,,,65536,106,,,,,");
    g_autoptr(QissResult) result = try_job(QISS_TASK_ESTIMATE, options, NULL);
    ASSERT_HAS(qiss_result_get_warnings(result)[1], "missing at 8 days");
}
END_TEST

START_TEST(a_sweep_merges_only_warnings_of_one_cause)
{
    /* The circuit is right at 3 and 4 days, where no schedule is that cheap, and wrong from 8 on.
     */
    g_autoptr(QissResult) result = try_job(
        QISS_TASK_ESTIMATE, "--days 3,4,8,9,10 --max-cost 40 --search --circuit published", NULL);
    g_autofree char *warnings = g_strjoinv("\n", (char **)qiss_result_get_warnings(result));
    ASSERT_HAS(warnings, "no valid schedule exists for the search to find (likewise in 2 of");
    ASSERT_HAS(warnings, "can mark wrong schedules (likewise in 3 of");
}
END_TEST

START_TEST(a_sweep_keeps_the_assumptions_of_its_early_rows)
{
    g_autofree char *text =
        run_text(QISS_TASK_ESTIMATE, "--days 7,8 --circuit published --search --classical-rate 123 "
                                     "--physical gate_ns_e3 --format markdown");
    ASSERT_HAS(text, "at 123 shifts a second");
}
END_TEST

START_TEST(the_user_chooses_what_is_priced)
{
    static const char *const runs[] = {"expected", "budget-99", "stop-rule"};
    static const gint64 rotations[] = {482, 1120, 16384};
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--days 7 --search --clifford-t --price %s", runs[_i]);
    ck_assert_int_eq(integer_at(json, "clifford_t.grover_rotations"), rotations[_i]);
}
END_TEST

START_TEST(whole_figures_come_out_whole)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 2 --search");
    double each = number_at(json, "executed.cphase");
    ck_assert_double_eq(number_at(json, "search.stop_rule_gates.cphase"), 16 * each);
    ck_assert_double_eq(number_at(json, "search.budget_99_gates.cphase"),
                        number_at(json, "search.budget_99_rotations") * each);
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "--days 2 --search --format json");
    ck_assert(!strstr(text, ".99999") && !strstr(text, ".00000"));
    g_autofree char *ratios =
        run_text(QISS_TASK_ESTIMATE, "--days 1..40 --circuit toffoli,fourier --clifford-t");
    ck_assert(g_regex_match_simple(" \\d{3}\n", ratios, 0, 0) &&
              !g_regex_match_simple(" \\d{3}\\.\n", ratios, 0, 0));
}
END_TEST

START_TEST(no_mean_if_no_run_finds_the_optimum)
{
    json_auto_t *json =
        run_json(QISS_TASK_SIMULATE, "--gas --runs 10 --model %s", case_path("no-valid"));
    ck_assert(json_is_null(member(json, "mean_rotations_to_optimum")));
}
END_TEST

START_TEST(forecasts_at_the_extremes)
{
    QissForecast certain = qiss_forecast(&(QissSpectrumBin){0, {16, 0}}, 1, FALSE, 4, 1);
    ck_assert(certain.expected_rotations.fraction == 0 && certain.budget_99.fraction == 0);
    /* Halving the share of marked schedules takes sqrt(2) times as long, far past a double's range.
     */
    QissForecast rare = qiss_forecast(&(QissSpectrumBin){0, {1, 0}}, 1, FALSE, 10000, 1);
    QissForecast rarer = qiss_forecast(&(QissSpectrumBin){0, {1, 0}}, 1, FALSE, 10001, 1);
    ck_assert_double_eq_tol(qiss_real_ratio(rarer.expected_rotations, rare.expected_rotations),
                            sqrt(2), 0.01);
    ck_assert_double_eq_tol(qiss_real_log2(rare.expected_rotations), 5000.5, 0.5);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, figure_3_one_grover_rotation, 0, 2 * QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, figure_4_probability_by_grover_rotations, 0, 6);
    tcase_add_loop_test(tests, figure_5_marked_by_threshold, 0, 5);
    tcase_add_test(tests, figure_6_adaptive_search);
    tcase_add_loop_test(tests, adaptive_search_finds_the_optimum, 0, 3 * QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, adaptive_search_may_find_nothing, 0, 2);
    tcase_add_loop_test(tests, sign_tables_equal_the_whole_circuit, 0, QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, expected_rotations, 0, G_N_ELEMENTS(means));
    tcase_add_loop_test(tests, the_forecast_holds_against_runs_of_the_gates, 2, 4);
    tcase_add_test(tests, a_year_of_search);
    tcase_add_test(tests, out_of_reach_only_the_stop_rule_remains);
    tcase_add_test(tests, a_sweep_merges_only_warnings_of_one_cause);
    tcase_add_test(tests, a_sweep_keeps_the_assumptions_of_its_early_rows);
    tcase_add_test(tests, a_missing_forecast_is_not_replaced);
    tcase_add_loop_test(tests, the_user_chooses_what_is_priced, 0, 3);
    tcase_add_test(tests, whole_figures_come_out_whole);
    tcase_add_test(tests, no_mean_if_no_run_finds_the_optimum);
    tcase_add_test(tests, forecasts_at_the_extremes);
}
