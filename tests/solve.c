#include "random-line.h"
#include "solve/optimum.h"
#include "solve/spectrum.h"

#include <math.h>

/* From a separate implementation. */
static const struct {
    const char *model;
    gboolean idles;
    gint64 days, cost;
    double optimal, valid; /* 0 if unknown; as a power of two from 280 days on */
} known[] = {
    {"paper", FALSE, 1, 12, 1, 6},
    {"paper", FALSE, 2, 26, 4, 22},
    {"paper", FALSE, 3, 41, 14, 183},
    {"paper", TRUE, 3, 41, 0, 189},
    {"paper", FALSE, 7, 101, 4520, 604284},
    {"paper", FALSE, 280, 4251, 797.644, 834.319},
    {"paper", FALSE, 365, 5543, 1042.464, 1088.737},
    {"three-shop", FALSE, 1, 16, 1, 22},
    {"three-shop", FALSE, 2, 44, 6, 243},
    {"three-shop", FALSE, 3, 70, 17, 5232},
    {"three-shop", TRUE, 3, 70, 17, 6811},
    {"three-shop", FALSE, 30, 787, 0, 0},
};

static void assert_count(const mpz_t count, double expected, gboolean is_power)
{
    if (expected > 0)
        ck_assert_double_eq_tol(is_power ? qiss_big_log2(count) : mpz_get_d(count), expected,
                                0.0005);
}

static void assert_reaches_its_cost(const QissProblem *problem, const QissSolution *solution)
{
    QissVerdict verdict = qiss_judge(problem, solution->schedule);
    ck_assert_int_eq(verdict.broken, QISS_RULE_NONE);
    ck_assert_int_eq(verdict.cost, solution->cost);
    ck_assert_int_eq(verdict.volume, solution->volume);
    ck_assert_int_le(problem->lower_bound, solution->cost);
}

START_TEST(known_optima)
{
    g_autoptr(QissModel) model = load_model(known[_i].model);
    model->idles = known[_i].idles;
    QissProblem problem = make_problem(model, known[_i].days);
    g_autoptr(QissSolution) solution = qiss_solve(&problem, QISS_SOLVE_AND_COUNT, NULL, NULL);
    ck_assert_int_eq(solution->cost, known[_i].cost);
    assert_count(solution->optimal, known[_i].optimal, problem.days >= 280);
    assert_count(solution->valid, known[_i].valid, problem.days >= 280);
    assert_reaches_its_cost(&problem, solution);
    ck_assert(problem.days != 365 || problem.lower_bound == 5543);
}
END_TEST

START_TEST(solver_and_spectrum_agree_with_brute_force)
{
    g_auto(RandomLine) line = random_line(5000 + _i, 14);
    g_auto(BruteForce) brute = brute_force(&line.problem);
    g_autoptr(QissSolution) solution = qiss_solve(&line.problem, QISS_SOLVE, NULL, NULL);
    ck_assert_msg((solution->schedule ? solution->cost : G_MAXINT64) == brute.least_cost, "%s",
                  line.text);
    g_autofree char *hopeless = qiss_problem_why_hopeless(&line.problem);
    ck_assert_msg(!hopeless || brute.valid == 0, "%s", line.text);
    if (solution->schedule)
        assert_reaches_its_cost(&line.problem, solution);
    g_autoptr(GArray) lines = qiss_spectrum_find(&line.problem, NULL, NULL);
    ck_assert_msg(lines && lines->len == g_hash_table_size(brute.at_cost), "%s", line.text);
    for (guint i = 0; i < lines->len; i++) {
        const QissSpectralLine *at = &g_array_index(lines, QissSpectralLine, i);
        ck_assert_msg(at->schedules == GPOINTER_TO_SIZE(g_hash_table_lookup(
                                           brute.at_cost, GSIZE_TO_POINTER(at->cost))),
                      "%s", line.text);
    }
}
END_TEST

/* Every schedule is valid, and the numbers at each cost are binomial coefficients. */
START_TEST(spectrum_at_any_magnitude)
{
    g_autoptr(QissModel) model = parse_model(
        "[line]\ntarget_per_day=0\ntolerance=0\n[shop a]\nstage=1\nhours=0 1\nunits_per_hour=0\n");
    QissProblem problem = make_problem(model, 1500L * _i);
    g_autoptr(GArray) lines = qiss_spectrum_find(&problem, NULL, NULL);
    ck_assert_int_eq(lines->len, problem.days + 1);
    QISS_BIG(expected);
    for (guint cost = 0; cost < lines->len; cost += 50) {
        mpz_bin_uiui(expected, problem.days, cost);
        ck_assert_double_eq_tol(
            (double)log2l(g_array_index(lines, QissSpectralLine, cost).schedules),
            qiss_big_log2(expected), 1e-9);
    }
}
END_TEST

START_TEST(equal_options_are_merged)
{
    g_autoptr(GString) text = g_string_new("[line]\ntarget_per_day=50\ntolerance=0\n");
    for (int i = 0; i < 100; i++)
        g_string_append_printf(text, "[shop %d]\nstage=1\nhours=0 1 0 1\n", i);
    g_autoptr(QissModel) model = parse_model(text->str);
    QissProblem problem = make_problem(model, 3);
    g_autoptr(QissSolution) solution = qiss_solve(&problem, QISS_SOLVE_AND_COUNT, NULL, NULL);
    QISS_BIG(expected);
    mpz_bin_uiui(expected, 300, 150);
    mpz_mul_2exp(expected, expected, 300);
    ck_assert(mpz_cmp(solution->valid, expected) == 0 && mpz_cmp(solution->optimal, expected) == 0);
}
END_TEST

START_TEST(no_valid_schedule_is_an_answer)
{
    g_autoptr(TemporaryFile) file =
        temporary_file("[line]\ntarget_per_day=9\ntolerance=0\n[shop a]\nstage=1\nhours=0 8\n");
    json_auto_t *json = run_json(QISS_TASK_SOLVE, "--model %s --days 4 --spectrum", file);
    ck_assert(json_is_null(member(json, "cost")) && json_is_null(member(json, "schedule")));
    ck_assert_int_eq(integer_at(json, "valid_schedules"), 0);
    ck_assert_uint_eq(json_array_size(member(json, "spectrum")), 0);
}
END_TEST

START_TEST(too_many_states_are_refused_with_an_estimate)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(
        try_job(QISS_TASK_SOLVE, _i ? "--model figure1 --days 280" : "--days 100000", &error));
    ck_assert(g_error_matches(error, QISS_ERROR, QISS_ERROR_LIMIT));
    ASSERT_HAS(error->message, "too large to solve: an estimated");
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, known_optima, 0, G_N_ELEMENTS(known));
    tcase_add_loop_test(tests, solver_and_spectrum_agree_with_brute_force, 0, 150);
    tcase_add_loop_test(tests, spectrum_at_any_magnitude, 1, 4);
    tcase_add_test(tests, equal_options_are_merged);
    tcase_add_test(tests, no_valid_schedule_is_an_answer);
    tcase_add_loop_test(tests, too_many_states_are_refused_with_an_estimate, 0, 2);
}
