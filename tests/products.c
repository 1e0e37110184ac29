/* Lines with several products: their rules, the faults of their model files, and their reports. The
 * random lines of the other suites have several products too. */
#include "grover/verify/oracle-check.h"
#include "plant/solve/planner.h"
#include "support.h"

#include <string.h>

/* The line two-models under each pair of rules. For 1, 3 and 10 days, the figures are the least
 * cost and the numbers of optimal and of valid schedules. They come from a separate implementation.
 */
static const struct {
    gboolean fills, idles;
    gint64 figures[3][3];
} known[] = {
    {FALSE, FALSE, {{10, 1, 18}, {40, 75, 2948}, {145, 6871964062, 1266616829910}}},
    {FALSE, TRUE, {{10, 1, 18}, {40, 75, 2970}, {145, 6871964062, 1668447278765}}},
    {TRUE, FALSE, {{10, 1, 16}, {39, 120, 3130}, {145, 56426376401, 2682549586555}}},
    {TRUE, TRUE, {{10, 1, 16}, {39, 120, 3173}, {145, 56426376401, 3306608923837}}},
};

START_TEST(two_models_in_the_solver_and_the_circuits)
{
    g_autoptr(QissModel) model = load_model("two-models");
    model->fills_spare_quota = known[_i].fills;
    model->idles_when_full = known[_i].idles;
    for (int size = 0; size < 3; size++) {
        QissProblem problem = make_problem(model, (const gint64[]){1, 3, 10}[size]);
        const gint64 *figures = known[_i].figures[size];
        g_autoptr(QissSolution) solution =
            qiss_solve(&problem, (QissEffort){.counts = TRUE}, NULL, NULL);
        ck_assert_int_eq(solution->cost, figures[0]);
        ck_assert(mpz_cmp_si(solution->n_optimal, figures[1]) == 0 &&
                  mpz_cmp_si(solution->n_valid, figures[2]) == 0);
        for (QissConstruction kind = 0; size < 2 && kind < QISS_N_CONSTRUCTIONS; kind++) {
            if (kind == QISS_PUBLISHED)
                continue;
            g_autoptr(QissProgram) program = build(&problem, kind, 0);
            g_autoptr(QissVerification) found = qiss_verify_all(&problem, program, NULL, NULL);
            ck_assert(found->mismatches == 0 && found->marked == figures[2]);
        }
    }
}
END_TEST

/* The worked shift of qiss-model(5). */
START_TEST(one_shift_by_hand)
{
    g_autoptr(QissModel) model = load_model("two-models");
    model->fills_spare_quota = _i;
    gint64 levels[] = {3, 2};
    QissShiftResult result = qiss_run_shift(model, (const guint8[]){0, 2, 3}, levels, NULL);
    ck_assert(result.made_of[0] == 3 && result.made_of[1] == (_i ? 6 : 3));
    ck_assert(levels[0] == 0 && levels[1] == (_i ? 0 : 3));
}
END_TEST

START_TEST(a_year_is_checked_at_each_products_boundaries)
{
    static const char *const circuits[] = {
        "fourier", "toffoli", "narrow", "toffoli --max-qubits 3000", "toffoli --encoding guided"};
    json_auto_t *json = run_json(
        QISS_TASK_VERIFY, "--model two-models --days 280 --samples 150 --circuit %s", circuits[_i]);
    ck_assert(integer_at(json, "mismatches") == 0 && integer_at(json, "marked") > 0);
    int found = 0;
    for (gsize i = 0; i < json_array_size(member(json, "coverage")); i++) {
        json_t *row = json_array_get(member(json, "coverage"), i);
        const char *kind = json_string_value(member(row, "kind"));
        found += integer_at(row, "checked") > 0 &&
                 (strstr(kind, " one below ") || strstr(kind, " lower end") ||
                  strstr(kind, "just full, in the middle"));
    }
    /* Guided words waste nothing, so they need not reach every boundary. */
    ck_assert_int_ge(found, strstr(circuits[_i], "guided") ? 4 : 5);
}
END_TEST

#define LINE "[line]\ntolerance=1\n"
#define PRODUCTS "[product a]\ntarget_per_day=1\n[product b]\ntarget_per_day=2\n"
#define SHOP "[shop s]\nstage=1\nhours=0 8\n"
#define BUFFER "[shop t]\nstage=2\nhours=8\n[buffer x]\nafter_stage=1\ncapacity=9\n"

/* Each row is a faulty model file, and the start of its message from the line number on. */
static const char *const faults[][2] = {
    {LINE PRODUCTS SHOP "product=c\n", "10: product: 'c' is unknown; the products are a, b"},
    {LINE "target_per_day=1\n" SHOP "product=a\n",
     "7: product: 'a' is unknown; the file has no [product"},
    {LINE PRODUCTS "[product A]\n", "7: section [product A] is repeated; it is also on line 3"},
    {LINE PRODUCTS SHOP "product=A # the first\n", "5: stage 1 cannot work on [product b]"},
    {LINE PRODUCTS SHOP BUFFER "initial=3\n", "16: initial: [buffer x] has 1 level for 2 products"},
    {LINE PRODUCTS SHOP BUFFER "initial=5,5\n", "16: initial: 10 is above the capacity"},
    {LINE "target_per_day=1\n" SHOP BUFFER "initial=3, 2\n",
     "13: initial: [buffer x] has 2 levels for 1 product"},
    {LINE "target_per_day=3\n" PRODUCTS SHOP, "3: target_per_day: with [product a] on line 4"},
    {"[line]\n" PRODUCTS SHOP, "2: [product a] is missing the key 'tolerance'"},
    {LINE "draw=mix\n" PRODUCTS SHOP, "3: draw: 'mix' is neither ratio nor fill"},
};

START_TEST(a_fault_names_its_line)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(qiss_model_parse(faults[_i][0], strlen(faults[_i][0]), "f.ini", &error));
    g_autofree char *expected = g_strconcat("f.ini:", faults[_i][1], NULL);
    ASSERT_HAS(error->message, expected);
}
END_TEST

START_TEST(eight_products_are_the_limit)
{
    g_autoptr(GString) text =
        g_string_new(LINE "draw=fill\noverflow=idle\n" SHOP BUFFER "initial=1 1 1 1 0 0 0 0\n");
    for (int p = 0; p < 8; p++)
        g_string_append_printf(text, "[product %d]\ntarget_per_day=%d\ntolerance=5\n", p,
                               1 + p % 2);
    g_autoptr(TemporaryFile) file = temporary_file(text->str);
    json_auto_t *runs = run_json(QISS_TASK_VERIFY, "--model %s --days 4 --circuit all", file);
    for (gsize i = 0; i < 3; i++)
        ck_assert(integer_at(json_array_get(runs, i), "mismatches") == 0 &&
                  integer_at(json_array_get(runs, i), "marked") > 0);
    g_autoptr(GError) error = NULL;
    g_string_append(text, "[product last]\ntarget_per_day=1\n");
    ck_assert_ptr_null(qiss_model_parse(text->str, text->len, "f.ini", &error));
    ASSERT_HAS(error->message, "[product last] is past the limit of 8 products");
}
END_TEST

START_TEST(partial_units_can_be_dropped)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(qiss_model_load(case_path("half-a-car"), &error));
    ASSERT_HAS(error->message, "partial_units = drop");
    g_autoptr(QissModel) model =
        parse_model("[shop s]\nstage=1\nhours=0 7.5\nunits_per_hour=55\n" LINE
                    "target_per_day=412\npartial_units=DROP\n");
    ck_assert_int_eq(model->shops[0].units[1], 412);
}
END_TEST

START_TEST(a_report_shows_each_product)
{
    json_auto_t *json = run_json(QISS_TASK_SOLVE, "--model two-models --days 280 --no-count");
    ck_assert(json_is_true(member(json, "optimal")) &&
              integer_at(json, "products.1.corridor.0") == 798);
    ck_assert_int_eq(integer_at(json, "products.0.volume") + integer_at(json, "products.1.volume"),
                     integer_at(json, "volume"));
    g_autoptr(QissResult) evaluated =
        try_job(QISS_TASK_SOLVE, "--model two-models --measured 010001", NULL);
    ASSERT_HAS(qiss_result_get_text(evaluated),
               "the volume 3 of sedan is outside the corridor 4..6");
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, two_models_in_the_solver_and_the_circuits, 0, G_N_ELEMENTS(known));
    tcase_add_loop_test(tests, one_shift_by_hand, 0, 2);
    tcase_add_loop_test(long_tests, a_year_is_checked_at_each_products_boundaries, 0, 5);
    tcase_add_loop_test(tests, a_fault_names_its_line, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, eight_products_are_the_limit);
    tcase_add_test(tests, partial_units_can_be_dropped);
    tcase_add_test(tests, a_report_shows_each_product);
}
