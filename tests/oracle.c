/* Tests that each construction of src/grover/oracle marks exactly the valid schedules.
 *
 * Most tests simulate the oracle's gates on every schedule of a small problem, and compare the
 * result with the line's classical rules. The others cover the diffuser, and the size of the
 * circuits at 280 days. Check runs a loop test once for each value of _i. */
#include "grover/verify/oracle-check.h"
#include "plant/solve/planner.h"
#include "quantum/circuit/walk.h"
#include "quantum/resources/gate-counts.h"
#include "random-line.h"

/* These are the constructions that are right for every line and size. */
static const QissConstruction sound[] = {QISS_FOURIER, QISS_TOFFOLI, QISS_NARROW};

/* Builds the circuit, checks it on every schedule, and returns how many it marks. The text @about
 * is printed if that fails. */
static gint64 assert_verifies(const QissProblem *problem, QissConstruction construction,
                              QissRules rules, const char *about)
{
    g_autoptr(QissProgram) program = build(problem, construction, rules);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissVerification) found = qiss_verify_all(problem, program, NULL, &error);
    ASSERT_OK(error);
    ck_assert_int_eq(found->checked, 1L << problem->decision_bits);
    ck_assert_msg(found->mismatches == 0,
                  "%s, %" G_GINT64_FORMAT " days, threshold %" G_GINT64_FORMAT ", rules %x: %s\n%s",
                  qiss_construction_name(construction), problem->days, problem->threshold, rules,
                  found->counterexample.constraint, about);
    return found->marked;
}

/* Tries every threshold up to just past the highest cost, and then a few that are far above it. */
static gint64 next_threshold(gint64 threshold, gint64 max_cost)
{
    return threshold <= max_cost + 2 ? threshold + 1 : 31 * threshold;
}

/* The index selects the construction and the days. Without the cost test, the circuit must mark the
 * known number of valid schedules. */
START_TEST(the_papers_line_at_every_threshold)
{
    static const gint64 valid[] = {6, 22, 183, 1602};
    g_autoptr(QissModel) model = load_model(NULL);
    QissConstruction construction = _i % QISS_N_CONSTRUCTIONS;
    QissProblem problem = make_problem(model, 1 + _i / QISS_N_CONSTRUCTIONS);
    g_autoptr(QissSolution) best = qiss_solve(&problem, (QissEffort){0}, NULL, NULL);
    gint64 dearest = problem.cost.max;
    for (gint64 threshold = 0; threshold < 1L << 57;
         threshold = next_threshold(threshold, dearest)) {
        /* The published circuit is only required to be right at the thresholds of an adaptive
         * search, which starts one above the dearest schedule and ends at the optimum. */
        if (construction == QISS_PUBLISHED && (threshold < best->cost || threshold > dearest + 1))
            continue;
        problem.threshold = threshold;
        assert_verifies(&problem, construction, 0, "");
        assert_verifies(&problem, construction, QISS_RULES_DECOMPOSE, "");
    }
    problem.tests_cost = FALSE;
    ck_assert_int_eq(assert_verifies(&problem, construction, 0, ""), valid[problem.days - 1]);
    ck_assert_int_eq(assert_verifies(&problem, construction, QISS_RULES_CLIFFORD_T, ""),
                     valid[problem.days - 1]);
}
END_TEST

/* The index is the construction. */
START_TEST(five_days_exhaustively)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 5);
    assert_verifies(&problem, _i, 0, "");
    problem.threshold = 75;
    ck_assert_int_gt(assert_verifies(&problem, _i, QISS_RULES_DECOMPOSE, ""), 0);
}
END_TEST

/* With no limit on the cost an oracle must mark all valid schedules, and with a threshold just
 * above the least cost only the optimal ones. The last check is that enough lines have a valid
 * schedule. */
START_TEST(oracles_solver_and_brute_force_agree_on_random_lines)
{
    int feasible = 0;
    for (guint32 seed = 50 * _i; seed < 50U * (_i + 1); seed++) {
        g_auto(RandomLine) line = random_line(seed, 13);
        QissProblem problem = line.problem;
        g_auto(BruteForce) brute = brute_force(&problem);
        g_autoptr(QissSolution) solution =
            qiss_solve(&problem, (QissEffort){.counts = TRUE}, NULL, NULL);
        ck_assert_msg(solution && mpz_cmp_si(solution->n_valid, brute.valid) == 0, "%s", line.text);
        ck_assert_msg(mpz_cmp_si(solution->n_optimal, brute.optimal) == 0, "%s", line.text);
        if (brute.valid > 0)
            feasible++;
        for (gsize i = 0; i < G_N_ELEMENTS(sound); i++) {
            problem = line.problem;
            problem.tests_cost = seed % 2 == 1;
            ck_assert_int_eq(assert_verifies(&problem, sound[i], 0, line.text), brute.valid);
            problem.tests_cost = TRUE;
            problem.threshold = brute.valid ? solution->cost + 1 : 0;
            ck_assert_int_eq(assert_verifies(&problem, sound[i], QISS_RULES_DECOMPOSE, line.text),
                             brute.optimal);
            problem.threshold = (problem.threshold + problem.cost.max) / 2;
            assert_verifies(&problem, sound[i], QISS_RULES_CLIFFORD_T, line.text);
        }
    }
    ck_assert_int_ge(feasible, 20);
}
END_TEST

/* The warning must cover every case in which the paper's registers are too narrow. The lines have
 * the paper's shape, with random numbers. */
START_TEST(published_is_right_unless_it_warns)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    for (int i = 0; i < 100; i++) {
        int numbers[8];
        for (gsize j = 0; j < G_N_ELEMENTS(numbers); j++)
            numbers[j] = g_rand_int_range(random, 0, 12);
        g_autofree char *text =
            g_strdup_printf("[line]\ntarget_per_day=%d\ntolerance=%d\n[shop a]\nstage=1\nhours=%d "
                            "%d\n[shop b]\nstage=2\n"
                            "hours=%d %d\n[buffer c]\nafter_stage=1\ninitial=%d\ncapacity=%d\n",
                            numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5],
                            numbers[6], numbers[6] + numbers[7]);
        g_autoptr(QissModel) model = parse_model(text);
        QissProblem problem = make_problem(model, g_rand_int_range(random, 1, 7));
        problem.threshold = g_rand_int_range(random, 0, (gint32)problem.cost.max + 20);
        g_autoptr(QissProgram) program = build(&problem, QISS_PUBLISHED, 0);
        if (!program->warning)
            assert_verifies(&problem, QISS_PUBLISHED, 0, text);
    }
}
END_TEST

START_TEST(published_refuses_other_lines)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(
        try_job(QISS_TASK_ESTIMATE, "--model three-shop --circuit published", &error));
    ASSERT_HAS(error->message, "use --circuit fourier");
}
END_TEST

/* Between its Hadamard gates, the diffuser must negate the all-zero state alone. */
START_TEST(the_diffuser_reflects_at_every_size)
{
    static const QissRules rules[] = {0, QISS_RULES_DECOMPOSE, QISS_RULES_CLIFFORD_T};
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, _i < 12 ? 1 + _i / 3 : 280);
    gint64 bits = problem.decision_bits;
    /* Row 0 is the all-zero state, and each further row has a single one. */
    g_autofree guint64 *rows = g_new0(guint64, (bits + 1) * qiss_row_words(bits));
    for (gint64 bit = 0; bit < bits; bit++)
        rows[(bit + 1) * qiss_row_words(bits) + bit / 64] = 1UL << bit % 64;
    g_autofree guint8 *results = g_new(guint8, bits + 1);
    for (gsize i = 0; i < G_N_ELEMENTS(sound); i++) {
        g_autoptr(QissProgram) program = build(&problem, sound[i], rules[_i % 3]);
        QissBlock *reflection = grover_parts_of(program).reflection;
        ck_assert(qiss_basis_results_find(reflection, &(QissBasisStates){bits, bits + 1, rows, 0},
                                          results, &(gboolean){FALSE}, NULL, 0, NULL));
        for (gint64 row = 0; row <= bits; row++)
            ck_assert_int_eq(results[row], row == 0 ? QISS_BASIS_NEGATED : QISS_BASIS_KEPT);
    }
}
END_TEST

/* Returns the most pebbling segments on one path of calls. Their blocks are named "leap". */
static int segment_nesting(const QissBlock *block)
{
    int most = 0;
    for (guint i = 0; i < block->n_ops; i++) {
        int inner = block->ops[i].call ? segment_nesting(block->ops[i].call->callee) : 0;
        most = MAX(most, inner);
    }
    return g_str_equal(block->name, "leap") ? most + 1 : most;
}

/* This shows that five_days_exhaustively reaches all the levels of pebbling that a year uses. */
START_TEST(exhaustive_sizes_nest_checkpoints_as_deeply_as_280_days)
{
    g_autoptr(QissModel) model = load_model(NULL);
    static const gint64 days[] = {5, 280};
    for (gsize i = 0; i < G_N_ELEMENTS(days); i++) {
        QissProblem problem = make_problem(model, days[i]);
        g_autoptr(QissProgram) program = build(&problem, QISS_NARROW, 0);
        ck_assert_int_eq(segment_nesting(program->roots[QISS_ROOT_COMPUTE]), 2);
    }
}
END_TEST

/* This line has one decision qubit a shift. So up to 18 shifts, whose counters have five bits, can
 * still be checked on every schedule. The index is the number of days. */
START_TEST(long_chains_exhaustively)
{
    g_autofree char *text =
        g_strdup_printf("[line]\ntarget_per_day=3\ntolerance=2\noverflow=%s\n[shop "
                        "a]\nstage=1\nhours=1 6\n[shop b]\nstage=2\n"
                        "hours=4\n[buffer c]\nafter_stage=1\ninitial=2\ncapacity=5\n",
                        _i % 2 ? "idle" : "invalid");
    g_autoptr(QissModel) model = parse_model(text);
    QissProblem problem = make_problem(model, _i);
    for (gsize i = 0; i < G_N_ELEMENTS(sound); i++)
        ck_assert_int_gt(assert_verifies(&problem, sound[i], 0, text), 0);
}
END_TEST

static void mark_target(const QissFlatGate *gate, gpointer touched)
{
    ((guint8 *)touched)[gate->target] = TRUE;
}

/* At 280 days, `toffoli` and `narrow` have no T gate and no arbitrary rotation, and stay below
 * fixed counts. Every qubit that they report must also be the target of some gate. */
START_TEST(and_circuits_stay_within_their_resource_limits)
{
    gboolean narrow = _i == QISS_NARROW;
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 280 --clifford-t --circuit %s",
                                 qiss_construction_name(_i));
    gint64 qubits = integer_at(json, "clifford_t.qubits");
    ck_assert_int_eq(integer_at(json, "clifford_t.rotations") + integer_at(json, "clifford_t.t"),
                     0);
    ck_assert_int_le(integer_at(json, "clifford_t.toffoli"), narrow ? 60000 : 10000);
    ck_assert(!narrow || qubits <= 1400);

    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 280);
    g_autoptr(QissProgram) program = build(&problem, _i, QISS_RULES_CLIFFORD_T);
    ck_assert_int_eq(qiss_program_width(program), qubits);
    g_autofree char *touched = g_malloc0(qubits + 1);
    qiss_walk(program->roots[QISS_ROOT_ROTATION], mark_target, touched);
    ck_assert_int_eq(strlen(touched), qubits);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, the_papers_line_at_every_threshold, 0, 3 * QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(long_tests, the_papers_line_at_every_threshold, 3 * QISS_N_CONSTRUCTIONS,
                        4 * QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, five_days_exhaustively, QISS_TOFFOLI, QISS_NARROW + 1);
    tcase_add_loop_test(tests, oracles_solver_and_brute_force_agree_on_random_lines, 0, 3);
    tcase_add_loop_test(long_tests, oracles_solver_and_brute_force_agree_on_random_lines, 3, 8);
    tcase_add_loop_test(tests, published_is_right_unless_it_warns, 0, 4);
    tcase_add_test(tests, published_refuses_other_lines);
    tcase_add_loop_test(tests, the_diffuser_reflects_at_every_size, 0, 15);
    tcase_add_test(tests, exhaustive_sizes_nest_checkpoints_as_deeply_as_280_days);
    tcase_add_loop_test(tests, long_chains_exhaustively, 1, 19);
    tcase_add_loop_test(tests, and_circuits_stay_within_their_resource_limits, QISS_TOFFOLI,
                        QISS_NARROW + 1);
}
