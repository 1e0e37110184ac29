/* Tests of src/quantum/resources, mostly through the jobs of qiss-estimate: gate counts, Clifford+T
 * figures, depths, the surface code, and formulas in the number of days. Expected values come from
 * Qiskit, from Microsoft's estimator (QDK), or from counting the same circuit in a second way. In a
 * loop test, _i is the number of the case. */
#include "quantum/resources/physical.h"
#include "random-line.h"

#include <math.h>

/* The JSON key of each QissColumn. */
static const char *const columns[] = {"one_qubit", "multi_controlled", "ccphase",
                                      "cphase",    "toffoli",          "cnot"};

/* JSON has a count as a number up to 2^53, and as a string of digits beyond that. */
START_TEST(counts_are_exact_for_any_number_of_grover_rotations)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--paper 5 --rotations 1e30");
    ck_assert_str_eq(json_string_value(member(json, "total.one_qubit")),
                     "172000000000000000000000000000004");
    ck_assert_str_eq(json_string_value(member(json, "executed.one_qubit")),
                     "162000000000000000000000000000009");
    json_auto_t *edge = run_json(QISS_TASK_ESTIMATE, "--rotations 2^52");
    ck_assert_int_eq(integer_at(edge, "total.multi_controlled"), 1L << 53);
    ck_assert(json_is_string(member(edge, "total.toffoli")));
    json_auto_t *none = run_json(QISS_TASK_ESTIMATE, "--rotations 0");
    ck_assert_int_eq(integer_at(none, "total.one_qubit"), 9);
}
END_TEST

/* The figures are the same with and without --decompose. */
START_TEST(clifford_t_figures_match_known_values)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--circuit published --clifford-t --days 1,3%s",
                 _i ? " --decompose" : "");
    ck_assert_int_eq(integer_at(json, "0.clifford_t.t"), 472);
    ck_assert_int_eq(integer_at(json, "0.clifford_t.rotations"), 1092);
    ck_assert_int_eq(integer_at(json, "1.clifford_t.t"), 1308);
    ck_assert_int_eq(integer_at(json, "1.clifford_t.rotations"), 4194);
    /* As Qiskit and Microsoft's estimator find them in the exported circuit. */
    ck_assert_int_eq(integer_at(json, "1.clifford_t.depth"), 5056);
    ck_assert_int_eq(integer_at(json, "1.clifford_t.rotation_depth"), 1355);
    ck_assert_int_eq(integer_at(json, "1.clifford_t.t_total"), 1308 + 4 * 56 + 18 * 4194);
}
END_TEST

START_TEST(the_error_budget_covers_all_grover_rotations)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--days 3 --rotations 1000000 --error-budget 0.03");
    ck_assert_int_eq(integer_at(json, "clifford_t.t_per_rotation"),
                     (gint64)ceil(0.53 * log2(4194e6 / 0.01) + 4.86));
    ck_assert_int_eq(integer_at(json, "clifford_t.depth"), 5056000000);
    ck_assert_int_eq(integer_at(json, "clifford_t.measurements"), 12);
    ck_assert(json_is_true(member(json, "clifford_t.depth_is_upper_bound")));
}
END_TEST

/* The exact depths of several Grover rotations are those of one block that repeats them. Case 0 is
 * the test line "rotation-depth", cases 1 to 3 are the paper's line for so many days,
 * and the rest are random lines. */
START_TEST(depth_bounds_are_not_below_the_exact_depths)
{
    g_autoptr(QissModel) model = load_model(_i ? NULL : case_path("rotation-depth"));
    g_auto(RandomLine) line = random_line(7000 + _i, 12);
    QissProblem problem = _i < 4 ? make_problem(model, MAX(1, _i)) : line.problem;
    g_autoptr(QissProgram) program = build(&problem, QISS_FOURIER, QISS_RULES_CLIFFORD_T);
    QissBlock *once = program->roots[QISS_ROOT_ROTATION];
    for (gint64 times = 2; times <= 8; times *= 2) {
        QISS_BIG(rotations);
        g_autoptr(QissLogical) bound = qiss_logical_new();
        g_autoptr(QissLogical) exact = qiss_logical_new();
        program->roots[QISS_ROOT_ROTATION] = once;
        mpz_set_si(rotations, times);
        ck_assert(qiss_logical_count(bound, program, 1, rotations, NULL) && bound->depth_is_bound);

        QissBlock *all = qiss_block_new(program->dag, "all", once->arguments);
        QISS_REPEAT(all, once, qiss_fixed(times), {0, once->arguments, 0});
        program->roots[QISS_ROOT_ROTATION] = all;
        mpz_set_si(rotations, 1);
        ck_assert(qiss_logical_count(exact, program, 1, rotations, NULL));
        if (_i == 0 && times == 2)
            ck_assert(mpz_cmp_si(exact->rotation_depth, 580) == 0);
        ck_assert_int_ge(mpz_get_si(bound->rotation_depth), mpz_get_si(exact->rotation_depth));
        ck_assert_int_ge(mpz_get_si(bound->non_clifford_depth),
                         mpz_get_si(exact->non_clifford_depth));
        ck_assert_int_ge(mpz_get_si(bound->depth), mpz_get_si(exact->depth));
    }
}
END_TEST

/* The expected figure is QDK's, whose factory has a first round on bare qubits. */
START_TEST(good_qubits_distil_without_a_code)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--physical gate=50ns,measure=100ns,error=1e-5,t_error=1e-3");
    ck_assert_int_eq(integer_at(json, "physical.physical_qubits"), 34300);
}
END_TEST

/* A physical estimate needs the rotation depth, unless the circuit has no arbitrary rotations. */
START_TEST(past_the_depth_limit_only_what_needs_depth_fails)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 1000000 --clifford-t");
    ck_assert(json_is_null(member(json, "clifford_t.depth")) &&
              json_is_null(member(json, "clifford_t.rotation_depth")));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_ESTIMATE, "--days 1000000 --physical gate_ns_e3", &error));
    ASSERT_HAS(error->message, "20,000 days");
    json_auto_t *ours =
        run_json(QISS_TASK_ESTIMATE, "--days 1000000 --physical gate_ns_e3 --circuit narrow");
    ck_assert_int_gt(integer_at(ours, "physical.physical_qubits"), 4000000);
}
END_TEST

/* The columns of surface-code.tsv. QDK was given the first eight, and answered with the rest. */
enum {
    GIVEN_MODEL,
    GIVEN_ERROR_BUDGET,
    GIVEN_QUBITS,
    GIVEN_T,
    GIVEN_ROTATIONS,
    GIVEN_ROTATION_DEPTH,
    GIVEN_TOFFOLIS,
    GIVEN_MEASUREMENTS,
    QDK_LAYOUT_QUBITS,
    QDK_CYCLES,
    QDK_T_STATES,
    QDK_T_PER_ROTATION,
    QDK_DISTANCE,
    QDK_ALGORITHM_QUBITS,
    QDK_FACTORIES,
    QDK_FACTORY_QUBITS,
    QDK_RUN_TIME_NS,
};

/* The factories may differ from QDK's, so the total of qubits need only be within 10%. */
START_TEST(surface_code_agrees_with_qdk)
{
    g_autoptr(GPtrArray) rows = expected_rows("surface-code.tsv");
    ck_assert_uint_eq(rows->len, 12);
    char **row = rows->pdata[_i];
    QissHardware hardware;
    ck_assert(qiss_hardware_parse(row[GIVEN_MODEL], &hardware, NULL));
    g_autoptr(QissLogical) logical = qiss_logical_new();
    logical->qubits = to_integer(row[GIVEN_QUBITS]);
    logical->has_depth = TRUE;
    mpz_set_si(logical->counts[QISS_LOGICAL_T], to_integer(row[GIVEN_T]));
    mpz_set_si(logical->counts[QISS_LOGICAL_ROTATION], to_integer(row[GIVEN_ROTATIONS]));
    mpz_set_si(logical->rotation_depth, to_integer(row[GIVEN_ROTATION_DEPTH]));
    mpz_set_si(logical->counts[QISS_LOGICAL_TOFFOLI], to_integer(row[GIVEN_TOFFOLIS]));
    mpz_set_si(logical->counts[QISS_LOGICAL_MEASUREMENT], to_integer(row[GIVEN_MEASUREMENTS]));
    qiss_logical_count_t_total(logical, g_ascii_strtod(row[GIVEN_ERROR_BUDGET], NULL));
    g_autoptr(QissPhysical) physical = qiss_physical_estimate(logical, &hardware, NULL);

    ck_assert_int_eq(physical->layout_qubits, to_integer(row[QDK_LAYOUT_QUBITS]));
    ck_assert_int_eq(mpz_get_si(physical->cycles), to_integer(row[QDK_CYCLES]));
    ck_assert_int_eq(mpz_get_si(logical->t_total), to_integer(row[QDK_T_STATES]));
    ck_assert_int_eq(logical->t_per_rotation, to_integer(row[QDK_T_PER_ROTATION]));
    ck_assert_int_eq(physical->distance, to_integer(row[QDK_DISTANCE]));
    ck_assert_int_eq(mpz_get_si(physical->algorithm_qubits), to_integer(row[QDK_ALGORITHM_QUBITS]));
    ck_assert_int_eq(llround(qiss_real_value(physical->seconds) * 1e9),
                     to_integer(row[QDK_RUN_TIME_NS]));
    double total =
        (double)(to_integer(row[QDK_ALGORITHM_QUBITS]) + to_integer(row[QDK_FACTORY_QUBITS]));
    ck_assert_double_eq_tol(mpz_get_d(physical->qubits), total, 0.1 * total);
}
END_TEST

START_TEST(custom_hardware_is_estimated_like_a_named_model)
{
    json_auto_t *named = run_json(QISS_TASK_ESTIMATE, "--days 3 --physical gate_us_e3");
    json_auto_t *own = run_json(
        QISS_TASK_ESTIMATE, "--days 3 --physical gate=100us,measure=0.1ms,error=1e-3,t_error=1e-6");
    json_object_del(member(named, "physical"), "qubit_model");
    json_object_del(member(own, "physical"), "qubit_model");
    ck_assert(json_equal(named, own));
    json_auto_t *worst = run_json(
        QISS_TASK_ESTIMATE, "--days 3 --physical gate=1ns,measure=1ns,error=0.009,t_error=0.05");
    json_auto_t *best =
        run_json(QISS_TASK_ESTIMATE, "--days 3 --physical gate=1ns,measure=1ns,error=1e-20");
    ck_assert_int_gt(integer_at(worst, "physical.distillation_rounds"), 2);
    ck_assert_int_eq(integer_at(best, "physical.distillation_rounds"), 0);
}
END_TEST

START_TEST(logical_counts_are_exported_for_qdk)
{
    g_autofree char *text = run_text(QISS_TASK_EXPORT, "--days 3 --format qdk");
    json_auto_t *json = json_loads(text, 0, NULL);
    json_auto_t *expected =
        json_pack("{si si si si si si si}", "numQubits", 49, "tCount", 1308, "rotationCount", 4194,
                  "rotationDepth", 1355, "cczCount", 56, "ccixCount", 0, "measurementCount", 12);
    ck_assert(json_equal(json, expected));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_EXPORT, "--format qdk --rotations 2^60", &error));
    ASSERT_HAS(error->message, "does not fit the 64 bits");
}
END_TEST

static gint64 evaluate(json_t *formula, gint64 days)
{
    return integer_at(formula, "per_day") * days + integer_at(formula, "constant");
}

/* Asserts that the formulas for so many @days agree with circuits that are built and counted, over
 * the range of days that they claim. Returns the last day of that range. */
static gint64 assert_formulas_hold(const char *model_name, const char *circuit, gint64 days,
                                   QissCircuitFlags flags)
{
    json_auto_t *json = run_json(
        QISS_TASK_ESTIMATE, "--formula --model %s --circuit %s --days %" G_GINT64_FORMAT "%s%s",
        model_name, circuit, days, flags & QISS_CIRCUIT_DECOMPOSE ? " --decompose" : "",
        flags & QISS_CIRCUIT_NO_COST ? " --no-cost" : "");
    json_t *formula = member(json, "formula");
    QissRange range = {integer_at(formula, "from_days"), integer_at(formula, "to_days")};
    ck_assert(qiss_range_contains(range, days));
    g_autoptr(QissModel) model = load_model(model_name);
    /* Some ranges reach the limit of days, so a long one is taken in strides. */
    for (gint64 n = range.max; n >= range.min; n -= 1 + (n - range.min) / 500 * (n / 50)) {
        g_autoptr(QissCircuit) counted = qiss_circuit_new(model, circuit, n, flags, NULL);
        ck_assert_int_eq(evaluate(member(formula, "qubits"), n), qiss_circuit_get_qubits(counted));
        for (QissColumn i = 0; i < QISS_N_COLUMNS; i++) {
            ck_assert_int_eq(evaluate(member(member(formula, "total"), columns[i]), n),
                             qiss_circuit_get_total(counted, i));
            ck_assert_int_eq(evaluate(member(member(formula, "executed"), columns[i]), n),
                             qiss_circuit_get_executed(counted, i));
        }
    }
    return range.max;
}

/* The cases are two circuits, each with the four combinations of QissCircuitFlags. */
START_TEST(formulas_hold_over_their_whole_range)
{
    const char *circuit = _i < 4 ? "fourier" : "published";
    QissCircuitFlags flags = _i % 4;
    gint64 days = 1;
    while (days <= 365)
        days = assert_formulas_hold("paper", circuit, days, flags) + 1;
}
END_TEST

START_TEST(formulas_hold_on_random_lines)
{
    g_auto(RandomLine) line = random_line(9000 + _i, 40);
    g_autoptr(TemporaryFile) file = temporary_file(line.text);
    assert_formulas_hold(file, "fourier", line.problem.days, _i % 2);
}
END_TEST

START_TEST(only_fourier_circuits_have_a_formula)
{
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--formula --days 280 --circuit published,toffoli,narrow");
    ck_assert_str_eq(json_string_value(member(json, "0.formula.qubits.expression")), "11n + 22");
    ck_assert_int_eq(integer_at(json, "0.formula.from_days"), 216);
    ck_assert_int_eq(integer_at(json, "0.formula.to_days"), 431);
    ck_assert(json_is_null(member(json, "1.formula")) && json_is_null(member(json, "2.formula")));
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "--formula --circuit narrow");
    ASSERT_HAS(text, "has no formula in n");
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_test(tests, counts_are_exact_for_any_number_of_grover_rotations);
    tcase_add_loop_test(tests, clifford_t_figures_match_known_values, 0, 2);
    tcase_add_test(tests, the_error_budget_covers_all_grover_rotations);
    tcase_add_loop_test(tests, depth_bounds_are_not_below_the_exact_depths, 0, 40);
    tcase_add_test(tests, good_qubits_distil_without_a_code);
    tcase_add_test(tests, past_the_depth_limit_only_what_needs_depth_fails);
    tcase_add_loop_test(tests, surface_code_agrees_with_qdk, 0, 12);
    tcase_add_test(tests, custom_hardware_is_estimated_like_a_named_model);
    tcase_add_test(tests, logical_counts_are_exported_for_qdk);
    tcase_add_loop_test(tests, formulas_hold_over_their_whole_range, 0, 8);
    tcase_add_loop_test(tests, formulas_hold_on_random_lines, 0, 30);
    tcase_add_test(tests, only_fourier_circuits_have_a_formula);
}
