/* Tests the classical solver of src/plant/solve, and qiss-solve on top of it.
 *
 * The references are figures from a separate implementation, closed formulas, and brute force on
 * small random lines. Past the reach of brute force, the dense and the sparse methods check each
 * other. The last tests evaluate schedules that a user supplies. */
#include "grover/search/forecast.h"
#include "plant/solve/beam.h"
#include "plant/solve/exact-count.h"
#include "plant/solve/meet-in-the-middle.h"
#include "plant/solve/planner.h"
#include "plant/solve/spectrum.h"
#include "random-line.h"

#include <math.h>
#include <string.h>

/* These figures come from a separate implementation. */
static const struct {
    const char *model;
    gboolean idles;
    gint64 days, cost;
    double optimal, valid; /* These are 0 if unknown, and log2 of the count from 280 days on. */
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

/* Returns the QissSpectrumBins of all valid schedules. */
static GArray *whole_spectrum(const QissProblem *problem)
{
    g_autoptr(GArray) histogram = qiss_histogram_find(problem, NULL, NULL);
    g_autoptr(QissSpectrum) spectrum = qiss_spectrum_from_histogram(histogram, G_MAXINT64);
    return g_array_ref(spectrum->bins);
}

static void assert_count(const mpz_t count, double expected, gboolean is_log2)
{
    if (expected > 0)
        ck_assert_double_eq_tol(is_log2 ? qiss_big_log2(count) : mpz_get_d(count), expected,
                                0.0005);
}

static void assert_reaches_its_cost(const QissProblem *problem, const QissSolution *solution)
{
    QissVerdict verdict = qiss_schedule_evaluate(problem, solution->schedule);
    ck_assert_int_eq(verdict.broken_rule, QISS_RULE_NONE);
    ck_assert_int_eq(verdict.cost, solution->cost);
    ck_assert_int_eq(verdict.volume, solution->volume);
    ck_assert_int_le(problem->lower_bound, solution->cost);
}

START_TEST(known_optima)
{
    g_autoptr(QissModel) model = load_model(known[_i].model);
    model->idles_when_full = known[_i].idles;
    QissProblem problem = make_problem(model, known[_i].days);
    g_autoptr(QissSolution) solution =
        qiss_solve(&problem, (QissEffort){.counts = TRUE}, NULL, NULL);
    ck_assert_int_eq(solution->cost, known[_i].cost);
    assert_count(solution->n_optimal, known[_i].optimal, problem.days >= 280);
    assert_count(solution->n_valid, known[_i].valid, problem.days >= 280);
    assert_reaches_its_cost(&problem, solution);
    ck_assert(problem.days != 365 || problem.lower_bound == 5543);
}
END_TEST

START_TEST(solver_and_spectrum_agree_with_brute_force)
{
    g_auto(RandomLine) line = random_line(5000 + _i, 14);
    g_auto(BruteForce) brute = brute_force(&line.problem);
    g_autoptr(QissSolution) solution = qiss_solve(&line.problem, (QissEffort){0}, NULL, NULL);
    ck_assert_msg((solution->schedule ? solution->cost : G_MAXINT64) == brute.least_cost, "%s",
                  line.text);
    g_autofree char *why_infeasible = qiss_problem_why_infeasible(&line.problem);
    ck_assert_msg(!why_infeasible || brute.valid == 0, "%s", line.text);
    if (solution->schedule)
        assert_reaches_its_cost(&line.problem, solution);
    g_autoptr(GArray) bins = whole_spectrum(&line.problem);
    ck_assert_msg(bins && bins->len == g_hash_table_size(brute.at_cost), "%s", line.text);
    for (guint i = 0; i < bins->len; i++) {
        const QissSpectrumBin *at = &g_array_index(bins, QissSpectrumBin, i);
        ck_assert_msg(
            qiss_real_value(at->schedules) ==
                GPOINTER_TO_SIZE(g_hash_table_lookup(brute.at_cost, GSIZE_TO_POINTER(at->cost))),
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
    g_autoptr(GArray) bins = whole_spectrum(&problem);
    ck_assert_int_eq(bins->len, problem.days + 1);
    QISS_BIG(expected);
    for (guint cost = 0; cost < bins->len; cost += 50) {
        mpz_bin_uiui(expected, problem.days, cost);
        ck_assert_double_eq_tol(
            qiss_real_log2(g_array_index(bins, QissSpectrumBin, cost).schedules),
            qiss_big_log2(expected), 1e-9);
    }
}
END_TEST

/* The 100 shops have 4^100 choices in a shift, which is in reach only if equal ones are merged. */
START_TEST(equal_options_are_merged)
{
    g_autoptr(GString) text = g_string_new("[line]\ntarget_per_day=50\ntolerance=0\n");
    for (int i = 0; i < 100; i++)
        g_string_append_printf(text, "[shop %d]\nstage=1\nhours=0 1 0 1\n", i);
    g_autoptr(QissModel) model = parse_model(text->str);
    QissProblem problem = make_problem(model, 3);
    g_autoptr(QissSolution) solution =
        qiss_solve(&problem, (QissEffort){.counts = TRUE}, NULL, NULL);
    QISS_BIG(expected);
    mpz_bin_uiui(expected, 300, 150);
    mpz_mul_2exp(expected, expected, 300);
    ck_assert(mpz_cmp(solution->n_valid, expected) == 0 &&
              mpz_cmp(solution->n_optimal, expected) == 0);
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

static double count_by_frontier(const QissProblem *problem, QissFrontierMode mode, gint64 ceiling)
{
    g_auto(QissFrontier) frontier;
    qiss_frontier_init(&frontier, problem, mode, ceiling);
    ck_assert(qiss_exact_count_run(&frontier, 1e9, NULL));
    QISS_BIG(total);
    qiss_exact_count_total(&frontier, total);
    return mpz_get_d(total);
}

/* Stepping shop by shop must end every shift in the levels and volumes of qiss_run_shift, and may
 * stop early only on a schedule that overflows or ends above its corridor. */
START_TEST(stepping_by_shop_agrees_with_whole_shifts)
{
    g_auto(RandomLine) line = random_line(9000 + _i, 14);
    const QissProblem *problem = &line.problem;
    const QissModel *model = problem->model;
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    QissLineStateLayout layout = qiss_line_state_layout(model);
    for (int trial = 0; trial < 50; trial++) {
        gint64 words[QISS_MAX_LINE_STATE_WORDS] = {0};
        gint64 levels[QISS_MAX_SHOPS] = {0};
        gint64 volumes[QISS_MAX_PRODUCTS] = {0};
        qiss_line_state_init(model, layout, words);
        qiss_initial_levels(model, levels);
        gboolean is_open = TRUE;
        for (gint64 shift = 0; shift < problem->shifts && is_open; shift++) {
            guint8 row[QISS_MAX_SHOPS] = {0};
            for (int i = 0; i < model->n_shops; i++)
                row[i] = g_rand_int_range(random, 0, model->shops[i].n_options);
            for (int place = 0; place < model->n_shops && is_open; place++) {
                int number = model->shops_by_stage[place];
                const QissShop *shop = &model->shops[number];
                gboolean ends_stage = place + 1 == model->stage_starts[shop->stage + 1];
                is_open =
                    qiss_line_state_step(problem, layout, shop, row[number], ends_stage, words);
            }
            QissShiftResult result = qiss_run_shift(model, row, levels, NULL);
            for (int p = 0; p < model->n_products; p++)
                volumes[p] += result.made_of[p];
            gboolean is_lost = qiss_any_buffer_overflows(model, levels) ||
                               qiss_volumes_exceed_corridor(problem, volumes);
            gboolean agrees =
                memcmp(words, levels, model->n_levels * sizeof *words) == 0 &&
                memcmp(words + model->n_levels, volumes, model->n_products * sizeof *words) == 0;
            ck_assert_msg(is_lost ? !is_open : is_open && agrees, "%s", line.text);
        }
    }
}
END_TEST

/* These have too many schedules for brute force, so the table is the reference. */
START_TEST(the_frontier_agrees_with_the_table)
{
    g_auto(RandomLine) line = random_line(7000 + _i, 14);
    QissProblem problem = make_problem(
        line.problem.model, line.problem.days * (line.model->n_products > 1 ? 1 : 1 + _i % 3));
    problem.tests_cost = FALSE;
    g_autoptr(QissSolution) exact = g_new0(QissSolution, 1);
    mpz_inits(exact->n_optimal, exact->n_valid, NULL);
    ck_assert(qiss_meet_in_the_middle(
        &problem, TRUE, (QissTableLimits){.max_tries = 1e7, .max_work = 1e11}, NULL, exact));
    QissBeamResult beam =
        qiss_beam_search(&problem, &(QissBeamOptions){.width = 100000, .ceiling = exact->cost});
    g_autofree guint8 *schedule = beam.schedule;
    ck_assert_msg(beam.is_exhaustive && !schedule == !exact->schedule, "%s", line.text);
    ck_assert_msg(count_by_frontier(&problem, QISS_KEEP_ALL, QISS_INFINITE_COST) ==
                      mpz_get_d(exact->n_valid),
                  "%s", line.text);
    if (!schedule)
        return;
    QissVerdict verdict = qiss_schedule_evaluate(&problem, schedule);
    ck_assert_msg(verdict.broken_rule == QISS_RULE_NONE && verdict.cost == exact->cost, "%s",
                  line.text);
    ck_assert_double_eq(count_by_frontier(&problem, QISS_KEEP_CHEAPEST, exact->cost),
                        mpz_get_d(exact->n_optimal));
    ck_assert_double_eq(count_by_frontier(&problem, QISS_KEEP_BY_COST, exact->cost),
                        mpz_get_d(exact->n_optimal));

    g_autoptr(GArray) all = whole_spectrum(&problem);
    g_autoptr(QissSpectrum) cheapest = qiss_spectrum_find_cheapest(&problem, NULL, NULL);
    ck_assert(cheapest->complete_up_to < G_MAXINT64 || cheapest->bins->len == all->len);
    for (guint i = 0; i < cheapest->bins->len; i++)
        ck_assert_msg(qiss_real_ratio(g_array_index(cheapest->bins, QissSpectrumBin, i).schedules,
                                      g_array_index(all, QissSpectrumBin, i).schedules) == 1,
                      "%s", line.text);
}
END_TEST

/* These costs come from a separate implementation, or meet the lower bound. A count of 0 stands for
 * one that the tool leaves out. */
static const struct {
    const char *file, *options;
    double cost, optimal, valid;
} plants[] = {
    {"huge-units", "--days 1", 0, 1, 4},
    {"odd-rates", "--days 7", 101, 29697, 766361},
    {"thirds", "--days 7", 4734.999984, 4520, 604284},
    {"car-plant", "--days 250", 156243750, 0, 0},
    {"car-plant-3", "--days 250", 322970.2, 0, 0},
    {NULL, "--model figure1 --days 2 --no-count", 17325, 0, 0},
};

START_TEST(real_plants_are_solved)
{
    json_auto_t *json =
        run_json(QISS_TASK_SOLVE, "%s %s %s", plants[_i].options, plants[_i].file ? "--model" : "",
                 plants[_i].file ? case_path(plants[_i].file) : "");
    ck_assert(json_is_true(member(json, "optimal")));
    ck_assert_double_eq(number_at(json, "cost"), plants[_i].cost);
    ck_assert_double_eq(json_number_value(member(json, "optimal_schedules")), plants[_i].optimal);
    ck_assert_double_eq(json_number_value(member(json, "valid_schedules")), plants[_i].valid);
}
END_TEST

START_TEST(out_of_reach_gives_the_best_found_and_its_gap)
{
    g_autoptr(QissModel) model = load_model("figure1");
    QissProblem problem = make_problem(model, 280);
    QissEffort effort = {.counts = TRUE, .seconds = 0.3, .untimed = TRUE, .seed = 5};
    g_autoptr(QissSolution) found = qiss_solve(&problem, effort, NULL, NULL);
    g_autoptr(QissSolution) again = qiss_solve(&problem, effort, NULL, NULL);
    assert_reaches_its_cost(&problem, found);
    ck_assert(!found->is_proved && !found->has_n_optimal && !found->has_n_valid);
    ck_assert(found->lower_bound < found->cost &&
              (double)found->cost < 1.001 * (double)found->lower_bound);
    ck_assert_mem_eq(found->schedule, again->schedule, qiss_schedule_size(&problem));
}
END_TEST

/* Three shops of 64 options reach 64^3 states, and a fourth would pass the limit on a layer. */
START_TEST(a_beam_that_lacks_memory_has_not_timed_out)
{
    g_autoptr(GString) text = g_string_new("[line]\ntarget_per_day=300000\ntolerance=100%\n");
    for (int shop = 0; shop < 4; shop++) {
        g_string_append_printf(text, "[shop s%d]\nstage=1\nunits_per_hour=%d\nhours=", shop,
                               1 << (6 * (shop % 3)));
        for (int hours = 0; hours < QISS_MAX_OPTIONS; hours++)
            g_string_append_printf(text, " %d", hours);
        g_string_append_c(text, '\n');
    }
    g_autoptr(QissModel) model = parse_model(text->str);
    QissProblem problem = make_problem(model, 1);
    QissBeamLimits limits = {.first_width = 1e6,
                             .max_work = INFINITY,
                             .max_narrowest_work = INFINITY,
                             .max_origin_bytes = INFINITY,
                             .deadline = G_MAXINT64};
    QissSolution solution = {.cost = QISS_INFINITE_COST};
    ck_assert(qiss_beam_solve(&problem, &limits, NULL, &solution, NULL));
    ck_assert(!solution.schedule && !solution.is_proved);
    ck_assert(!solution.timed_out);

    limits.deadline = 1;
    ck_assert(qiss_beam_solve(&problem, &limits, NULL, &solution, NULL));
    ck_assert(solution.timed_out);
}
END_TEST

START_TEST(the_cheapest_costs_give_the_forecast)
{
    g_autoptr(QissModel) model = load_model(_i ? case_path("cents") : "paper");
    QissProblem problem = make_problem(model, 120);
    g_autoptr(GArray) all = whole_spectrum(&problem);
    double exact = qiss_real_value(
        qiss_forecast((QissSpectrumBin *)all->data, all->len, FALSE, problem.decision_bits, 1)
            .expected_rotations);
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 120 --search --model %s",
                                 _i ? case_path("cents") : "paper");
    double error = number_at(json, "search.expected_relative_error");
    ck_assert(error > 0 && error < 0.002);
    ck_assert_double_eq_tol(number_at(json, "search.expected_rotations") / exact, 1, error);
}
END_TEST

START_TEST(a_sweep_with_one_shared_count_equals_the_single_runs)
{
    json_auto_t *sweep = run_json(QISS_TASK_ESTIMATE, "--days 8..104:8 --search");
    for (gsize i = 0; i < json_array_size(sweep); i += 4) {
        json_auto_t *single = run_json(QISS_TASK_ESTIMATE, "--days %zu --search", 8 + 8 * i);
        ck_assert(json_equal(single, json_array_get(sweep, i)));
    }
}
END_TEST

START_TEST(costs_by_volume)
{
    json_auto_t *json = run_json(QISS_TASK_SOLVE, "--by-volume");
    /* Paint makes 7 or 9 in the one day, beside 5, 8 or 10 hours of the body shop. */
    ck_assert_uint_eq(json_array_size(member(json, "by_volume")), 2);
    ck_assert_int_eq(integer_at(json, "by_volume.1.volume"), 9);
    ck_assert_int_eq(integer_at(json, "by_volume.1.least_cost"), 14);
    ck_assert_int_eq(integer_at(json, "by_volume.1.most_cost"), 19);
    ck_assert_int_eq(integer_at(json, "by_volume.1.schedules"), 3);
}
END_TEST

/* Each entry is the text of a schedule file, and a part of its error message or NULL. The files
 * without an error all hold the same schedule. */
static const char *const schedule_files[][2] = {
    {"day,body (hours),paint (hours),bodies (level)\n1,5,7,3\n2,8,9,2\n", NULL},
    {"\xEF\xBB\xBFPlan; week 3, draft\r\n\r\nNote;Paint;\"Body "
     "[h]\"\r\n\"a;\nb\";7,0;5\r\n;9;8,00\r\n;;\r\nTotal;16;13",
     NULL},
    {"body\tpaint\n5\t7\n8\t9", NULL},
    {"body,paint\n5,7\n6,9\n", ":3: '6' is not among the hours of shop 'body': 0, 5, 8, 10"},
    {"body,paint\n5,7\n8\n", ":3: '' is not among the hours of shop 'paint'"},
    {"body,lacquer\n5,7\n", ":1: no header has a column 'paint (hours)'"},
    {"body,paint,Paint\n5,7,7\n", ":1: shop 'paint' has two columns"},
    {"day,body,paint\n1,5,7\n3,8,9\n", ":3: day 3 stands where day 2 is due"},
    {"body,paint,note\n5,7,\"a\n8,9,b\n", ":2: a quotation mark is never closed"},
};

START_TEST(a_schedule_file_is_evaluated)
{
    g_autoptr(TemporaryFile) file = temporary_file(schedule_files[_i][0]);
    if (schedule_files[_i][1]) {
        g_autoptr(GError) error = NULL;
        g_autofree char *options = g_strconcat("--schedule ", file, NULL);
        ck_assert_ptr_null(try_job(QISS_TASK_SOLVE, options, &error));
        ASSERT_HAS(error->message, schedule_files[_i][1]);
        return;
    }
    json_auto_t *json = run_json(QISS_TASK_SOLVE, "--schedule %s", file);
    json_auto_t *measured = run_json(QISS_TASK_SOLVE, "--measured 11101001");
    ck_assert(json_is_true(member(json, "valid")) && json_equal(json, measured));
    ck_assert(integer_at(json, "cost") == 29 && integer_at(json, "volume") == 16);
}
END_TEST

START_TEST(a_broken_rule_is_named)
{
    g_autoptr(QissResult) result = try_job(QISS_TASK_SOLVE, "--measured 00111001", NULL);
    ck_assert(!qiss_result_get_passed(result));
    ASSERT_HAS(qiss_result_get_text(result), "on day 2, buffer 'bodies' holds 13");
    ck_assert_ptr_null(try_job(QISS_TASK_SOLVE, "--measured 00111001 --days 3", NULL));
    ck_assert_ptr_null(try_job(QISS_TASK_SOLVE, "--measured 111", NULL));
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, known_optima, 0, G_N_ELEMENTS(known));
    tcase_add_loop_test(tests, solver_and_spectrum_agree_with_brute_force, 0, 150);
    tcase_add_loop_test(tests, spectrum_at_any_magnitude, 1, 4);
    tcase_add_test(tests, equal_options_are_merged);
    tcase_add_test(tests, no_valid_schedule_is_an_answer);
    tcase_add_loop_test(tests, stepping_by_shop_agrees_with_whole_shifts, 0, 100);
    tcase_add_loop_test(tests, the_frontier_agrees_with_the_table, 0, 100);
    tcase_add_loop_test(long_tests, the_frontier_agrees_with_the_table, 100, 1000);
    tcase_add_loop_test(tests, real_plants_are_solved, 0, G_N_ELEMENTS(plants));
    tcase_add_test(tests, out_of_reach_gives_the_best_found_and_its_gap);
    tcase_add_test(tests, a_beam_that_lacks_memory_has_not_timed_out);
    tcase_add_loop_test(tests, the_cheapest_costs_give_the_forecast, 0, 2);
    tcase_add_test(tests, a_sweep_with_one_shared_count_equals_the_single_runs);
    tcase_add_test(tests, costs_by_volume);
    tcase_add_loop_test(tests, a_schedule_file_is_evaluated, 0, G_N_ELEMENTS(schedule_files));
    tcase_add_test(tests, a_broken_rule_is_named);
}
