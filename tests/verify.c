/* Tests the check by simulation. It must find damage to the oracle and to the structure around it,
 * and the known faults of the published circuit. It must pass the right circuits at every size, on
 * samples that really lie on both sides of every rule. */
#include "grover/search/outcomes.h"
#include "grover/verify/oracle-check.h"
#include "random-line.h"

/* The first @gate in a block of that name, for a test to damage. */
static QissOp *first_gate(const QissProgram *program, const char *block_name, QissGate gate)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(program->roots, QISS_ROOT_MEASURE + 1);
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; g_str_equal(block->name, block_name) && j < block->n_ops; j++)
            if (!block->ops[j].call && block->ops[j].gate == gate)
                return &block->ops[j];
    }
    ck_abort_msg("no such gate in %s", block_name);
    return NULL;
}

/* Each row damages the first such gate in the named block. */
static const struct {
    QissConstruction construction;
    QissGate gate;
    const char *block;
    QissAngle added_angle;  /* If it is 0, the gate is dropped instead. */
    const char *constraint; /* The one that the counterexample must name, or NULL for any. */
} damages[] = {
    {QISS_FOURIER, QISS_GATE_CNOT, "test_sign", 0, "buffer capacity"},
    {QISS_FOURIER, QISS_GATE_MCX, "mark", 0, "marking"},
    {QISS_TOFFOLI, QISS_GATE_AND, "full_adder", 0, NULL},
    {QISS_NARROW, QISS_GATE_UNAND, "accumulate", 0, "clean work qubits"},
    /* These entangle the registers, and are slow to follow. */
    {QISS_FOURIER, QISS_GATE_CPHASE, "qft", 0, NULL},
    {QISS_FOURIER, QISS_GATE_PHASE, "add", QISS_EIGHTH_TURN / 8, "clean work qubits"},
    {QISS_FOURIER, QISS_GATE_CCPHASE, "add_if", QISS_HALF_TURN, NULL},
};

START_TEST(a_damaged_circuit_fails)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 2);
    problem.tests_cost = FALSE;
    g_autoptr(QissProgram) program = build(&problem, damages[_i].construction, 0);
    QissOp *op = first_gate(program, damages[_i].block, damages[_i].gate);
    op->angle += damages[_i].added_angle;
    op->repeat.value = damages[_i].added_angle != 0 ? 1 : 0;
    g_autoptr(QissVerification) found = qiss_verify_all(&problem, program, NULL, NULL);
    ck_assert_int_gt(found->mismatches, 0);
    ck_assert_ptr_nonnull(found->counterexample.schedule);
    if (damages[_i].constraint)
        ck_assert_str_eq(found->counterexample.constraint, damages[_i].constraint);
}
END_TEST

/* Damages the search in one of STRUCTURE_DAMAGES ways, each of which leaves the oracle as it was.
 * Returns what the fault must say. */
static const char *damage_structure(const QissProgram *program, int kind)
{
    QissBlock *const *roots = program->roots;
    switch (kind) {
    case 0:
        roots[QISS_ROOT_ROTATION]->n_ops--;
        return "does not end in a diffuser";
    case 1:
        first_gate(program, "diffuser", QISS_GATE_H)->repeat.value--;
        return "does not end in a diffuser";
    case 2:
        QISS_GATE(roots[QISS_ROOT_ROTATION], X, 0);
        return "does not end in a diffuser";
    case 3:
        roots[QISS_ROOT_PREPARE]->ops[roots[QISS_ROOT_PREPARE]->n_ops - 1].repeat.value--;
        return "the preparation";
    case 4:
        roots[QISS_ROOT_MEASURE]->ops[0].repeat.value--;
        return "the measurement";
    case 5:
        roots[QISS_ROOT_ROTATION]->ops[1].call->callee->ops[1].call->callee->n_ops = 0;
        return "the all-zero state is not negated";
    case 6:
        first_gate(program, "reflect", QISS_GATE_X)->repeat.value--;
        return "does not come back clean";
    default:
        roots[QISS_ROOT_TABLE]->n_ops--;
        return "Table 5";
    }
}

#define STRUCTURE_DAMAGES 8

/* At the small sizes, the damage must also show in a simulation of the search itself. */
START_TEST(damage_around_the_oracle_fails_at_every_size)
{
    static const gint64 sizes[] = {1, 4, 280};
    QissConstruction construction = _i / STRUCTURE_DAMAGES;
    g_autoptr(QissModel) model = load_model(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        QissProblem problem = make_problem(model, sizes[i]);
        problem.tests_cost = FALSE;
        g_autoptr(QissProgram) program = build(&problem, construction, QISS_RULES_EXPORT);
        g_autoptr(QissOutcomes) sound =
            i < 2 ? qiss_outcomes_find(&problem, program, &(QissMeasureOptions){1, 0, 1, 1}, NULL,
                                       NULL)
                  : NULL;
        const char *fault = damage_structure(program, _i % STRUCTURE_DAMAGES);
        g_autoptr(QissVerification) found =
            sound ? qiss_verify_all(&problem, program, NULL, NULL)
                  : qiss_verify_samples(&problem, program, construction, 0, 1, 1, NULL, NULL);
        ck_assert_int_gt(found->mismatches, 0);
        ASSERT_HAS(found->structure.fault, fault);
        if (!sound || g_str_equal(fault, "Table 5"))
            continue;
        g_autoptr(QissOutcomes) damaged =
            qiss_outcomes_find(&problem, program, &(QissMeasureOptions){1, 0, 1, 1}, NULL, NULL);
        ck_assert(!damaged || damaged->valid_probability < sound->valid_probability - 0.01);
    }
}
END_TEST

START_TEST(a_marker_that_is_not_prepared_fails)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 2);
    g_autoptr(QissProgram) program = build(&problem, QISS_FOURIER, 0);
    program->roots[QISS_ROOT_PREPARE]->ops[0].repeat.value = 0;
    g_autoptr(QissVerification) found = qiss_verify_all(&problem, program, NULL, NULL);
    ck_assert_str_eq(found->counterexample.constraint, "clean work qubits");
}
END_TEST

START_TEST(a_reflection_that_lacks_one_control_fails)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 280);
    g_autoptr(QissProgram) program = build(&problem, QISS_FOURIER, 0);
    first_gate(program, "reflect", QISS_GATE_MCZ)->qubits[2]--;
    g_autoptr(QissVerification) found =
        qiss_verify_samples(&problem, program, QISS_FOURIER, 0, 1, 1, NULL, NULL);
    ASSERT_HAS(found->structure.fault, "a state that is not all zero is negated");
}
END_TEST

START_TEST(a_sample_that_marks_nothing_says_so)
{
    g_autoptr(QissResult) result =
        try_job(QISS_TASK_VERIFY, "--days 8 --model figure1 --max-cost 1 --samples 50", NULL);
    ASSERT_HAS(qiss_result_get_warnings(result)[0], "an empty oracle would pass");
    ASSERT_HAS(qiss_result_get_text(result), "no sampled schedule was marked");
    g_autoptr(QissResult) usual = try_job(QISS_TASK_VERIFY, "--days 8 --samples 50", NULL);
    ck_assert_ptr_null(qiss_result_get_warnings(usual)[0]);
}
END_TEST

START_TEST(a_narrow_cost_register_fails)
{
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--circuit published --max-cost 0");
    ck_assert_int_eq(integer_at(json, "mismatches"), 3);
    ck_assert_str_eq(json_string_value(member(json, "counterexample.constraint")),
                     "cost threshold");
}
END_TEST

/* With these options, the volume register of the published circuit wraps around. */
static const char *const wrong_sizes[] = {"--days 8", "--days 8 --no-cost",
                                          "--days 8 --max-cost 120", "--days 280",
                                          "--days 280 --no-cost --decompose"};

START_TEST(a_narrow_volume_register_fails)
{
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--circuit published %s", wrong_sizes[_i]);
    ck_assert_int_gt(integer_at(json, "mismatches"), 0);
    ck_assert(json_is_false(member(json, "exhaustive")));
    ASSERT_HAS(json_string_value(member(json, "counterexample.constraint")), "volume");
    ck_assert(
        !json_equal(member(json, "counterexample.marked"), member(json, "counterexample.valid")));
    ck_assert_int_eq(json_array_size(member(json, "counterexample.schedule")),
                     integer_at(json, "days"));
}
END_TEST

START_TEST(fourier_passes_at_every_size)
{
    json_auto_t *json =
        run_json(QISS_TASK_VERIFY, "--days %d --samples 200%s", _i, _i % 2 ? " --decompose" : "");
    ck_assert_int_eq(integer_at(json, "mismatches"), 0);
    ck_assert_int_eq(integer_at(json, "checked"), _i == 1 ? 16 : 200);
    ck_assert_int_gt(integer_at(json, "marked"), 0);
    ck_assert(json_is_null(member(json, "counterexample")));
}
END_TEST

static const char *const years[] = {"--days 280 --decompose", "--days 365 --max-cost 5800",
                                    "--days 280 --model three-shop", "--days 280 --model figure1"};

START_TEST(a_year_passes_on_both_sides_of_every_boundary)
{
    static const char *const circuits[] = {"fourier", "toffoli", "narrow"};
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "%s --circuit %s --samples 250", years[_i / 3],
                                 circuits[_i % 3]);
    ck_assert_int_eq(integer_at(json, "mismatches"), 0);
    ck_assert_int_gt(integer_at(json, "marked"), 20);
    json_t *coverage = member(json, "coverage");
    int missing = 0;
    for (gsize i = 0; i < json_array_size(coverage); i++)
        missing += integer_at(json_array_get(coverage, i), "checked") == 0;
    ck_assert_uint_ge(json_array_size(coverage), 23);
    /* The solver cannot give the last line's optimum, and its costs come in fine steps. */
    static const int max_missing[G_N_ELEMENTS(years)] = {0, 0, 1, 3};
    ck_assert_int_le(missing, max_missing[_i / 3]);
}
END_TEST

START_TEST(samples_are_what_their_rows_say)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 280);
    problem.threshold = 4400;
    g_autoptr(QissSamples) samples = qiss_samples_new(&problem, 200, 7, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    problem.tests_cost = FALSE;
    for (guint i = 0; i < samples->words->len; i++) {
        QissVerdict verdict =
            qiss_schedule_evaluate(&problem, g_bytes_get_data(samples->words->pdata[i], NULL));
        if (verdict.broken_rule == QISS_RULE_NONE)
            g_hash_table_add(seen, g_strdup_printf("cost %" G_GINT64_FORMAT, verdict.cost));
        if (verdict.broken_rule != QISS_RULE_CAPACITY)
            g_hash_table_add(seen, g_strdup_printf("volume %" G_GINT64_FORMAT, verdict.volume));
        else if (qiss_range_contains(problem.corridor, verdict.volume))
            g_hash_table_add(seen, g_strdup_printf("level %" G_GINT64_FORMAT
                                                   " in shift %" G_GINT64_FORMAT,
                                                   verdict.value, verdict.shift));
    }
    const char *const wanted[] = {"cost 4251",
                                  "cost 4399",
                                  "cost 4400",
                                  "cost 4401",
                                  "volume 0",
                                  "volume 2127",
                                  "volume 2128",
                                  "volume 2352",
                                  "volume 2353",
                                  "level 11 in shift 0",
                                  "level 11 in shift 140",
                                  "level 11 in shift 279"};
    for (gsize i = 0; i < G_N_ELEMENTS(wanted); i++)
        ck_assert_msg(g_hash_table_contains(seen, wanted[i]), "no sample with %s", wanted[i]);
}
END_TEST

START_TEST(long_random_lines_pass)
{
    static const QissConstruction sound[] = {QISS_FOURIER, QISS_TOFFOLI, QISS_NARROW};
    g_auto(RandomLine) line = random_line(1000 + _i, 150);
    g_autoptr(QissProgram) program = build(&line.problem, sound[_i % 3], 0);
    g_autoptr(QissVerification) found =
        line.problem.decision_bits < 10
            ? qiss_verify_all(&line.problem, program, NULL, NULL)
            : qiss_verify_samples(&line.problem, program, sound[_i % 3], 0, 60, _i, NULL, NULL);
    ck_assert_msg(found->mismatches == 0, "%s", line.text);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, a_damaged_circuit_fails, 0, 4);
    tcase_add_loop_test(long_tests, a_damaged_circuit_fails, 4, G_N_ELEMENTS(damages));
    tcase_add_loop_test(tests, damage_around_the_oracle_fails_at_every_size, 0,
                        STRUCTURE_DAMAGES * QISS_N_CONSTRUCTIONS);
    tcase_add_test(tests, a_marker_that_is_not_prepared_fails);
    tcase_add_test(tests, a_reflection_that_lacks_one_control_fails);
    tcase_add_test(tests, a_sample_that_marks_nothing_says_so);
    tcase_add_test(tests, a_narrow_cost_register_fails);
    tcase_add_loop_test(tests, a_narrow_volume_register_fails, 0, G_N_ELEMENTS(wrong_sizes));
    tcase_add_loop_test(tests, fourier_passes_at_every_size, 1, 65);
    tcase_add_loop_test(tests, a_year_passes_on_both_sides_of_every_boundary, 0, 3);
    tcase_add_loop_test(long_tests, a_year_passes_on_both_sides_of_every_boundary, 3,
                        3 * G_N_ELEMENTS(years));
    tcase_add_test(tests, samples_are_what_their_rows_say);
    tcase_add_loop_test(tests, long_random_lines_pass, 0, 30);
}
