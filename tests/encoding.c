/* The weighted and the guided encoding. On random lines, the circuits, the solver and brute force
 * must agree on which code words are valid. On the shipped lines, the reports must bear out
 * docs/encodings.md: what an encoding keeps, and what a search with it costs. */
#include "grover/verify/oracle-check.h"
#include "plant/encoding/build.h"
#include "plant/solve/planner.h"
#include "plant/solve/spectrum.h"
#include "random-line.h"

#include <math.h>

/* Gives @problem an encoding of this @kind, which the caller must free. */
static QissEncoding *encode(QissProblem *problem, QissEncodingKind kind)
{
    QissEncoding *encoding = qiss_encoding_new(problem, kind);
    qiss_problem_set_encoding(problem, encoding);
    return encoding;
}

/* Checks a circuit against the line's rules, on every code word if there are few and otherwise on a
 * sample. Returns how many of those it marks. @text is printed on a mismatch. */
static gint64 verify_and_count_marked(const QissProblem *problem, QissConstruction construction,
                                      const char *text)
{
    g_autoptr(QissProgram) program = build(problem, construction, 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissVerification) found =
        problem->decision_bits <= 16
            ? qiss_verify_all(problem, program, NULL, &error)
            : qiss_verify_samples(problem, program, construction, 0, 100, 1, NULL, &error);
    ASSERT_OK(error);
    ck_assert_msg(found->mismatches == 0, "%s days %" G_GINT64_FORMAT "\n%s",
                  qiss_construction_name(construction), problem->days, text);
    return found->marked;
}

/* Every third line has a buffer too large for a joint table, and so gets a table for each stage. */
START_TEST(circuits_solver_and_brute_force_agree_on_random_lines)
{
    g_auto(RandomLine) line = random_line(9000 + _i, 9);
    if (_i % 3 == 0 && line.model->n_buffers > 0)
        line.model->buffers[0].capacity += _i % 2 ? 30300 : 300;
    QissProblem problem = make_problem(line.model, line.problem.days);
    G_GNUC_UNUSED g_autoptr(QissEncoding) encoding =
        encode(&problem, _i % 4 ? QISS_GUIDED : QISS_WEIGHTED);
    gint64 marked = verify_and_count_marked(&problem, QISS_TOFFOLI, line.text);
    ck_assert_int_eq(verify_and_count_marked(&problem, QISS_NARROW, line.text), marked);
    if (problem.decision_bits > 16)
        return;
    g_auto(BruteForce) brute = brute_force(&problem);
    g_autoptr(QissSolution) solution =
        qiss_solve(&problem, (QissEffort){.counts = TRUE}, NULL, NULL);
    ck_assert_msg(marked == brute.valid && mpz_cmp_si(solution->n_valid, marked) == 0, "%s",
                  line.text);
    ck_assert_msg(mpz_cmp_si(solution->n_optimal, brute.optimal) == 0, "%s", line.text);
    if (marked == 0)
        return;
    g_autoptr(QissSpectrum) spectrum = qiss_spectrum_find_cheapest(&problem, NULL, NULL);
    const QissSpectrumBin *cheapest = &g_array_index(spectrum->bins, QissSpectrumBin, 0);
    ck_assert(cheapest->cost == brute.least_cost &&
              qiss_real_value(cheapest->schedules) == brute.optimal);
    problem.threshold = brute.least_cost + 1;
    QissConstruction construction = _i % 2 ? QISS_NARROW : QISS_TOFFOLI;
    ck_assert_int_eq(verify_and_count_marked(&problem, construction, line.text), brute.optimal);
}
END_TEST

START_TEST(weighted_keeps_every_option)
{
    g_autoptr(QissModel) model = load_model("figure1");
    QissProblem problem = make_problem(model, 280);
    g_autoptr(QissEncoding) encoding = encode(&problem, QISS_WEIGHTED);
    for (int shop = 0; shop < model->n_shops; shop++)
        for (int option = 0; option < model->shops[shop].n_options; option++)
            ck_assert_int_gt(qiss_encoding_count_codes(encoding, shop, option), 0);
}
END_TEST

/* The loop covers 1 to 64 days, and then 280 and 365. The guided encoding loses the optimum only at
 * 2 days. */
START_TEST(the_report_says_what_is_kept_at_every_size)
{
    static const gint64 years[] = {280, 365};
    gint64 days = _i <= 64 ? _i : years[_i - 65];
    json_auto_t *search = run_json(QISS_TASK_ESTIMATE,
                                   "--days %" G_GINT64_FORMAT " --encoding guided --search", days);
    json_auto_t *costs = run_json(
        QISS_TASK_SOLVE, "--days %" G_GINT64_FORMAT " --encoding plain,guided --no-count", days);
    gboolean keeps = integer_at(costs, "0.cost") == integer_at(costs, "1.cost");
    ck_assert(json_is_true(member(search, "search.keeps_optimum")) == keeps);
    ck_assert(keeps == (days != 2));
    ck_assert_double_le(number_at(search, "search.expected_rotations"), 100);
    g_autofree char *options = g_strdup_printf(
        "--days %" G_GINT64_FORMAT " --encoding guided,weighted --circuit %s --samples 60", days,
        _i % 2 ? "toffoli" : "narrow");
    g_autoptr(QissResult) checked = try_job(QISS_TASK_VERIFY, options, NULL);
    ck_assert(qiss_result_get_passed(checked));
    ck_assert((qiss_result_get_warnings(checked)[0] == NULL) == keeps);
}
END_TEST

START_TEST(a_year_stays_within_its_resource_bounds)
{
    json_auto_t *guided =
        run_json(QISS_TASK_ESTIMATE,
                 "--days 280 --encoding guided --search --clifford-t --classical-rate 280");
    ck_assert_int_le(integer_at(guided, "clifford_t.toffoli"), 400000);
    ck_assert_int_eq(integer_at(guided, "clifford_t.rotations"), 0);
    ck_assert_double_eq_tol(number_at(guided, "search.classical_seconds_log2"),
                            number_at(guided, "search.classical_samples_log2"), 1e-9);
    json_auto_t *three =
        run_json(QISS_TASK_ESTIMATE, "--days 280 --encoding guided --search --model three-shop");
    ck_assert(number_at(three, "search.expected_rotations") < 1000 &&
              json_is_true(member(three, "search.keeps_optimum")));
    json_auto_t *weighted = run_json(QISS_TASK_ESTIMATE, "--days 280 --encoding weighted --search");
    ck_assert_double_le(number_at(weighted, "search.expected_rotations_log2"), 66);
}
END_TEST

START_TEST(a_plant_gets_the_cost_that_a_budget_reaches)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--days 280 --encoding guided --search --model %s",
                 _i ? "figure1" : case_path("car-plant-3"));
    ck_assert_double_ge(number_at(json, "search.valid_share"), 0.1);
    ck_assert_double_gt(number_at(json, "search.reach.0.cost"),
                        number_at(json, "search.reach.2.cost"));
    ck_assert_double_lt(number_at(json, "search.reach.2.gap_percent"), 2.5);
    ck_assert(json_is_null(member(json, "search.keeps_optimum")));
}
END_TEST

/* A standard error is about 2% here. */
START_TEST(sampled_shares_agree_with_full_simulation_and_the_forecast)
{
    const char *form = "--days %d --encoding guided --gas --runs 4000 %s";
    int days = _i;
    json_auto_t *full = run_json(QISS_TASK_SIMULATE, form, days, "");
    json_auto_t *sampled = run_json(QISS_TASK_SIMULATE, form, days, "--samples 60000");
    json_auto_t *forecast =
        run_json(QISS_TASK_ESTIMATE, "--days %d --encoding guided --search", days);
    ck_assert_int_eq(integer_at(sampled, "sampled_words"), 60000);
    ck_assert_double_eq_tol(number_at(sampled, "mean_rounds") / number_at(full, "mean_rounds"), 1,
                            0.03);
    ck_assert_double_eq_tol(number_at(sampled, "by_rotations.2.mean_cost"),
                            number_at(full, "by_rotations.2.mean_cost"), 0.5);
    if (json_is_true(member(full, "keeps_optimum")))
        ck_assert_double_eq_tol(number_at(sampled, "mean_rotations_to_optimum") /
                                    number_at(forecast, "search.expected_rotations"),
                                1, 0.08);
}
END_TEST

START_TEST(a_sampled_month_takes_the_rotations_of_the_forecast)
{
    json_auto_t *runs = run_json(QISS_TASK_SIMULATE,
                                 "--days 30 --encoding guided --gas --runs 2000 --samples 65536");
    json_auto_t *forecast = run_json(QISS_TASK_ESTIMATE, "--days 30 --encoding guided --search");
    ck_assert_double_gt(number_at(runs, "optimal_fraction"), 0.99);
    ck_assert_double_eq_tol(number_at(runs, "mean_rotations_to_optimum") /
                                number_at(forecast, "search.expected_rotations"),
                            1, 0.1);
}
END_TEST

/* The body shop's code is in the low five bits. It is set to the first code after those of the
 * first option, and so stands for the second, of 5 hours. The paint shop's is its last, of 9 hours.
 */
START_TEST(a_measurement_is_decoded_by_the_table_that_is_shown)
{
    json_auto_t *table = run_json(QISS_TASK_ESTIMATE, "--encoding weighted --table encoding");
    gint64 code = integer_at(table, "encoding.0.codes");
    char bits[] = "1111100000";
    for (int bit = 0; bit < 5; bit++)
        bits[9 - bit] = code >> bit & 1 ? '1' : '0';
    json_auto_t *json = run_json(QISS_TASK_SOLVE, "--encoding weighted --measured %s", bits);
    ck_assert(integer_at(json, "schedule.0.0") == 5 && integer_at(json, "schedule.0.1") == 9);
}
END_TEST

START_TEST(a_sweep_names_where_the_quantum_search_wins)
{
    g_autofree char *text =
        run_text(QISS_TASK_ESTIMATE,
                 "--days 4,40 --encoding plain,guided --search --physical gate_ns_e4 --format md");
    ASSERT_HAS(text, "first beats random sampling at 40 days for plain; at none of the sizes with "
                     "both times for guided.");
    ASSERT_HAS(text, "An exact classical solver takes under a second at 40 days.");
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_EXPORT, "--encoding guided --circuit fourier", &error));
    ASSERT_HAS(error->message, "needs --circuit toffoli or narrow");
}
END_TEST

START_TEST(an_assumed_stop_rule_says_so_beside_every_figure)
{
    static const char options[] = "--model figure1 --days 3 --encoding guided --search "
                                  "--physical gate_ns_e4 --price stop-rule";
    g_autoptr(QissResult) result = try_job(QISS_TASK_ESTIMATE, options, NULL);
    static const char *const keys[] = {"search.stop_rule_rotations", "search.stop_rule_toffolis",
                                       "clifford_t.toffoli",         "clifford_t.t_total",
                                       "physical.physical_qubits",   "physical.runtime_seconds"};
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        ck_assert_int_eq(qiss_figure_get_provenance(qiss_result_get_figure(result, keys[i]), NULL),
                         QISS_PROVENANCE_ASSUMED);
    ck_assert_double_eq(
        qiss_figure_get_number(qiss_result_get_figure(result, "search.assumed_share")), 0x1p-16);
    ASSERT_HAS(qiss_result_get_text(result), "Run time (assumed)");
    ASSERT_HAS(qiss_result_get_text(result), "65,536");

    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, options);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        ck_assert_pstr_eq(json_string_value(json_object_get(member(json, "provenance"), keys[i])),
                          "assumed");

    json_auto_t *counted = run_json(QISS_TASK_ESTIMATE, "--days 3 --encoding guided --search");
    ck_assert(json_is_null(member(counted, "search.assumed_share")));
}
END_TEST

START_TEST(a_search_gives_its_toffolis)
{
    static const char options[] = "--days 280 --encoding guided --search";
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "%s --format markdown", options);
    ASSERT_HAS(text, "355,380");
    ASSERT_HAS(text, "CCNOT counts a temporary AND twice");
    g_autofree char *csv =
        run_text(QISS_TASK_ESTIMATE, "%s --physical gate_ns_e4 --format csv", options);
    ASSERT_HAS(csv, ",assumed_share,toffolis,");
    ASSERT_HAS(csv, ",0.0001,,355380,");
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 3 --circuit all --decompose --search "
                                                     "--clifford-t --price budget-99");
    for (gsize i = 0; i < json_array_size(json); i++)
        ck_assert_double_eq(number_at(json_array_get(json, i), "search.budget_99_toffolis"),
                            number_at(json_array_get(json, i), "clifford_t.toffoli"));
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, circuits_solver_and_brute_force_agree_on_random_lines, 0, 20);
    tcase_add_loop_test(long_tests, circuits_solver_and_brute_force_agree_on_random_lines, 20, 600);
    tcase_add_test(tests, weighted_keeps_every_option);
    tcase_add_loop_test(tests, the_report_says_what_is_kept_at_every_size, 1, 9);
    tcase_add_loop_test(long_tests, the_report_says_what_is_kept_at_every_size, 9, 67);
    tcase_add_test(tests, a_year_stays_within_its_resource_bounds);
    tcase_add_loop_test(long_tests, a_plant_gets_the_cost_that_a_budget_reaches, 0, 2);
    tcase_add_loop_test(tests, sampled_shares_agree_with_full_simulation_and_the_forecast, 2, 5);
    tcase_add_test(long_tests, a_sampled_month_takes_the_rotations_of_the_forecast);
    tcase_add_test(tests, a_measurement_is_decoded_by_the_table_that_is_shown);
    tcase_add_test(tests, an_assumed_stop_rule_says_so_beside_every_figure);
    tcase_add_test(tests, a_search_gives_its_toffolis);
    tcase_add_test(tests, a_sweep_names_where_the_quantum_search_wins);
}
