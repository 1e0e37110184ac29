/* Tests the prover from both sides. It must prove the right circuits, on the shipped lines and on
 * random ones, and it must never prove a wrong one. For the latter it is given mutants (mutants.h),
 * and each that it proves is checked by simulation. The first tests are of the three answers of
 * qiss-verify --prove. */
#include "command/verify/verification.h"
#include "grover/prove/lowering.h"
#include "grover/verify/counterexample-candidates.h"
#include "mutants.h"
#include "plant/encoding/build.h"
#include "plant/solve/planner.h"
#include "random-line.h"

#include <stdio.h>

/* The circuits that are proved and mutated. */
static const struct {
    const char *name;
    QissConstruction construction;
    QissEncodingKind encoding;
    gint64 qubits_at_3;   /* The budget of qubits at 3 days, or 0 for none. */
    gint64 qubits_at_280; /* The budget at any other size. */
} circuits[] = {
    {"fourier", QISS_FOURIER, QISS_PLAIN, 0, 0}, {"toffoli", QISS_TOFFOLI, QISS_PLAIN, 0, 0},
    {"narrow", QISS_NARROW, QISS_PLAIN, 0, 0},   {"budget", QISS_TOFFOLI, QISS_PLAIN, 100, 1500},
    {"guided", QISS_TOFFOLI, QISS_GUIDED, 0, 0}, {"published", QISS_PUBLISHED, QISS_PLAIN, 0, 0},
};

/* The first so many circuits are right at every size. */
#define SOUND_CIRCUITS 5

/* A random line is skipped if its machine's steps times its shifts are more than this. */
#define MAX_RANDOM_STEPS 60000

/* Sets up circuit number @circuit, with hints. Its threshold lies among the costs of the schedules
 * that keep to the other rules, so that the cost's test matters. */
static void init_instance(QissInstance *instance, const QissModel *model, gint64 days, int circuit)
{
    QissSetup setup = {.model = model,
                       .days = days,
                       .construction = circuits[circuit].construction,
                       .encoding = circuits[circuit].encoding,
                       .max_qubits = days == 3 ? circuits[circuit].qubits_at_3
                                               : circuits[circuit].qubits_at_280};
    ck_assert(qiss_instance_init(instance, &setup, NULL));
    instance->problem.keeps_hints = TRUE;
    instance->problem.threshold = 16 * days;
}

static QissProgram *build_of(const QissInstance *instance)
{
    return build(&instance->problem, instance->setup.construction, QISS_RULES_EXPORT);
}

/* @text describes the line in the message of a failure. */
static void assert_proved(const QissProblem *problem, QissConstruction construction,
                          const char *text)
{
    g_autoptr(QissProgram) program = build(problem, construction, QISS_RULES_EXPORT);
    g_autofree char *obstacle = qiss_attempt_proof(problem, program, program, NULL).obstacle;
    ck_assert_msg(
        !obstacle, "%s at %" G_GINT64_FORMAT " days, threshold %" G_GINT64_FORMAT ": %s\n%s",
        qiss_construction_name(construction), problem->days, problem->threshold, obstacle, text);
}

/* Runs qiss-verify --prove with @options. Only "proved" passes, and only "undecided" has a
 * reason. */
static void assert_outcome(const char *outcome, const char *options)
{
    g_autofree char *all = g_strdup_printf("--prove --format json %s", options);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissResult) result = try_job(QISS_TASK_VERIFY, all, &error);
    ASSERT_OK(error);
    g_autofree char *proof = qiss_figure_to_string(qiss_result_get_figure(result, "proof"));
    ck_assert_msg(g_str_equal(proof, outcome), "%s: %.1500s", options,
                  qiss_result_get_text(result));
    ck_assert_int_eq(qiss_result_get_passed(result), g_str_equal(outcome, "proved"));
    g_autofree char *why = qiss_figure_to_string(qiss_result_get_figure(result, "why_undecided"));
    ck_assert_int_eq(why != NULL, g_str_equal(outcome, "undecided"));
}

/* Each row is the expected answer, and the options. */
static const char *const outcomes[][2] = {
    {"proved", "--days 12 --samples 50 --decompose"},
    {"proved", "--days 12 --samples 50 --clifford-t --max-cost 180"},
    {"proved", "--days 12 --samples 50 --circuit narrow --decompose --max-cost 1"},
    {"proved", "--days 12 --samples 50 --max-qubits 200 --no-cost"},
    {"proved", "--days 12 --samples 50 --circuit narrow --encoding guided"},
    {"proved", "--days 4 --samples 50 --encoding weighted"},
    {"proved", "--days 7 --samples 50 --model three-shop"},
    {"proved", "--days 5 --samples 50 --model two-models --circuit toffoli"},
    {"proved", "--days 7 --samples 50 --circuit published"},
    {"proved", "--days 7 --samples 50 --circuit published --no-cost"},
    {"proved", "--days 2 --optimize"},
    {"refuted", "--days 8 --circuit published --no-cost"},
    /* A sample of one misses the fault, but the counterexample candidates find it. */
    {"refuted", "--days 8 --circuit published --no-cost --samples 1"},
    /* Only the circuit for the second threshold shows the fault, as without --prove. */
    {"refuted", "--days 8 --circuit published"},
    {"undecided", "--days 8 --samples 50 --optimize"},
    {"undecided", "--days 1 --samples 50 --model figure1"},
    {"undecided", "--days 5001 --samples 1 --circuit toffoli --no-cost"},
};

START_TEST(the_answer_is_one_of_three)
{
    assert_outcome(outcomes[_i][0], outcomes[_i][1]);
}
END_TEST

/* Every schedule of 2 days can be run, but not every one of 7. */
START_TEST(a_file_is_decided_only_by_running_it)
{
    g_autofree char *text =
        run_text(QISS_TASK_EXPORT, "--days %d --part oracle --no-cost", _i ? 7 : 2);
    g_autoptr(TemporaryFile) path = temporary_file(text);
    g_autofree char *options = g_strdup_printf("--days %d --qasm %s", _i ? 7 : 2, path);
    assert_outcome(_i ? "undecided" : "proved", options);
}
END_TEST

/* What is appended to a right oracle, the answer, and whether the check needs a tolerance. */
static const struct {
    const char *gates, *outcome;
    gboolean has_tolerance;
} appendices[] = {
    {"ry(0) start[0]; p(pi*0.5) shift[0]; sdg shift[0];", "proved", FALSE},
    {"u2(0, pi) shift[0]; h shift[0];", "proved", FALSE},
    {"ry(0.00008) start[0];", "refuted", TRUE},
    {"ry(1e-8) start[0];", "undecided", TRUE},
    {"p(pi/2^40) shift[0];", "undecided", TRUE},
    {"p(1e-15) shift[0];", "undecided", TRUE},
    {"p(0.7853981634) shift[0]; tdg shift[0];", "undecided", TRUE},
    {"h start[0]; cx start[0], shift[0]; cx start[0], shift[0]; h start[0];", "undecided", TRUE},
};

START_TEST(only_an_exact_run_proves_a_file)
{
    g_autofree char *oracle =
        run_text(QISS_TASK_EXPORT, "--days 2 --circuit toffoli --part oracle");
    g_autofree char *text = g_strconcat(oracle, appendices[_i].gates, NULL);
    g_autoptr(TemporaryFile) path = temporary_file(text);
    g_autofree char *options = g_strdup_printf("--days 2 --qasm %s", path);
    assert_outcome(appendices[_i].outcome, options);

    json_auto_t *plain = run_json(QISS_TASK_VERIFY, "%s", options);
    ck_assert_double_eq_tol(number_at(plain, "tolerance"), appendices[_i].has_tolerance ? 1e-7 : 0,
                            1e-10);
    ck_assert_int_eq(integer_at(plain, "mismatches") > 0,
                     g_str_equal(appendices[_i].outcome, "refuted"));
    g_autofree char *report = run_text(QISS_TASK_VERIFY, "%s", options);
    ck_assert_int_eq(strstr(report, "A check with a tolerance") != NULL,
                     appendices[_i].has_tolerance);
}
END_TEST

START_TEST(what_the_simulator_cannot_hold_is_undecided)
{
    g_autoptr(TemporaryFile) path =
        temporary_file("qreg shift[4]; qreg wide[3000]; h wide; cx wide[0], wide[1]; h wide;");
    g_autofree char *options = g_strdup_printf("--qasm %s", path);
    assert_outcome("undecided", options);
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--prove %s", options);
    ASSERT_HAS(json_string_value(member(json, "why_undecided")), "no hints");
    ASSERT_HAS(json_string_value(member(json, "why_undecided")), "cannot hold");
    ck_assert_str_eq(json_string_value(member(json, "method")), "none");
}
END_TEST

START_TEST(a_proof_runs_all_that_the_plain_check_runs)
{
    static const char *const options[] = {"--days 12 --samples 200", "--days 6 --circuit toffoli"};
    json_auto_t *plain = run_json(QISS_TASK_VERIFY, "%s", options[_i]);
    json_auto_t *proved = run_json(QISS_TASK_VERIFY, "%s --prove", options[_i]);
    ck_assert_int_eq(integer_at(proved, "checked"), integer_at(plain, "checked"));
    ck_assert(_i > 0 || json_equal(member(proved, "coverage"), member(plain, "coverage")));
}
END_TEST

/* Both the prover and the simulation of every schedule must reject @program, for this @reason. */
static void assert_rejected(const QissProblem *problem, const QissProgram *program,
                            const char *reason)
{
    g_autofree char *obstacle = qiss_attempt_proof(problem, program, program, NULL).obstacle;
    ck_assert_ptr_nonnull(obstacle);
    ASSERT_HAS(obstacle, reason);
    g_autoptr(QissVerification) found = qiss_verify_all(problem, program, NULL, NULL);
    ck_assert_int_gt(found->mismatches, 0);
    ASSERT_HAS(found->structure.fault, reason);
}

static QissBlock *oracle_block(const QissProgram *program)
{
    return program->roots[QISS_ROOT_ROTATION]->ops[0].call->callee;
}

START_TEST(a_search_that_leaves_out_a_shift_is_rejected)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 2, 1);
    g_autoptr(QissProgram) program = build_of(&instance);
    QissProblem shorter = make_problem(model, 1);
    g_autoptr(QissProgram) small = build(&shorter, QISS_TOFFOLI, QISS_RULES_EXPORT);
    /* The right oracle for two days gets the preparation, diffuser and measurement of one day. */
    QissBlock *rotation =
        qiss_block_new(program->dag, "rotation", oracle_block(program)->arguments);
    qiss_block_include(rotation, oracle_block(program));
    qiss_block_layer(rotation, QISS_GATE_H, 0, small->decision);
    qiss_block_layer(rotation, QISS_GATE_H, 0, small->decision);
    program->roots[QISS_ROOT_ROTATION] = rotation;
    program->roots[QISS_ROOT_PREPARE] =
        qiss_block_new(program->dag, "prepare", program->register_qubits);
    qiss_block_layer(program->roots[QISS_ROOT_PREPARE], QISS_GATE_H, 0, small->decision);
    program->roots[QISS_ROOT_MEASURE]->ops[0].repeat = program->decision = small->decision;
    assert_rejected(&instance.problem, program, "the 8 qubits of a schedule");
}
END_TEST

/* Each pair of gates would cancel, if it could run. */
START_TEST(a_gate_that_no_machine_has_is_rejected)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 2, 1);
    g_autoptr(QissProgram) program = build_of(&instance);
    QissBlock *oracle = oracle_block(program);
    for (int twice = 0; twice < 2; twice++) {
        if (_i == 0)
            QISS_GATE(oracle, CCNOT, 0, 0, 1);
        else if (_i == 1)
            QISS_GATE(oracle, CNOT, 0, oracle->width);
        else
            QISS_GATE(oracle, MEASURE, 0);
    }
    assert_rejected(&instance.problem, program, _i < 2 ? "one qubit twice" : "measures before");
}
END_TEST

START_TEST(the_symbolic_simulation_refuses_equal_controls)
{
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *block = qiss_block_new(dag, "reflection", 2);
    QISS_GATE(block, CCNOT, 0, 0, 1);
    g_autoptr(GError) error = NULL;
    ck_assert(!qiss_prove_reflection(block, 1, &error));
    ASSERT_HAS(error->message, "a gate's qubits differ");
}
END_TEST

START_TEST(a_gate_in_only_one_build_is_not_proved)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 3, _i);
    g_autoptr(QissProgram) hinted = build_of(&instance);
    instance.problem.keeps_hints = FALSE;
    g_autoptr(QissProgram) exported = build_of(&instance);
    ck_assert_ptr_null(qiss_attempt_proof(&instance.problem, hinted, exported, NULL).obstacle);
    QISS_GATE(oracle_block(exported), CNOT, 0, 1);
    g_autofree char *obstacle =
        qiss_attempt_proof(&instance.problem, hinted, exported, NULL).obstacle;
    ck_assert_ptr_nonnull(obstacle);
    ASSERT_HAS(obstacle, "the exported gates are the proved ones");
}
END_TEST

START_TEST(a_year_is_proved)
{
    static const char *const options[] = {"--circuit fourier", "--circuit toffoli",
                                          "--circuit narrow", "--max-qubits 3200",
                                          "--encoding guided"};
    g_autofree char *all =
        g_strdup_printf("--samples 20 --model %s --days %s %s", _i % 2 ? "three-shop" : "paper",
                        _i / 2 % 2 ? "365" : "280 --max-cost 7000", options[_i / 4]);
    assert_outcome("proved", all);
}
END_TEST

START_TEST(the_published_circuit_is_refuted_at_280_days)
{
    assert_outcome("refuted", "--days 280 --circuit published --no-cost");
}
END_TEST

START_TEST(the_prover_needs_no_simulation_at_small_sizes)
{
    g_autoptr(QissModel) model = load_model(NULL);
    for (gint64 days = 1; days <= 7; days++) {
        QissProblem problem = make_problem(model, days);
        problem.keeps_hints = TRUE;
        for (int tests_cost = 0; tests_cost < 2; tests_cost++) {
            problem.tests_cost = tests_cost;
            assert_proved(&problem, _i, "");
        }
    }
}
END_TEST

/* Returns FALSE if the line is too large for a quick test. */
static gboolean prove_random_line(guint32 seed)
{
    g_auto(RandomLine) line = random_line(seed, 10);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    QissProblem problem = make_problem(line.model, g_rand_int_range(random, 1, seed % 4 ? 12 : 50));
    problem.keeps_hints = TRUE;
    problem.tests_cost = seed % 5 != 0;
    if (seed % 3 != 0)
        problem.threshold =
            g_rand_int_range(random, 0, (gint32)MIN(problem.threshold, G_MAXINT32) + 1);
    g_auto(QissMachine) machine = {0};
    if (problem.shift_bits > 8 || !qiss_machine_init(&machine, &problem, NULL) ||
        machine.n_steps * problem.shifts > MAX_RANDOM_STEPS)
        return FALSE;
    assert_proved(&problem, QISS_FOURIER, line.text);
    g_autoptr(QissEncoding) encoding = seed % 7 ? NULL : qiss_encoding_new(&problem, QISS_GUIDED);
    qiss_problem_set_encoding(&problem, encoding);
    assert_proved(&problem, QISS_TOFFOLI, line.text);
    assert_proved(&problem, QISS_NARROW, line.text);
    return TRUE;
}

START_TEST(random_lines_are_proved)
{
    int proved = 0;
    for (int seed = 25 * _i; seed < 25 * (_i + 1); seed++)
        proved += prove_random_line(seed);
    ck_assert_int_ge(proved, 10);
}
END_TEST

START_TEST(hints_change_no_gate)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 3, _i);
    g_autoptr(QissProgram) hinted = build_of(&instance);
    instance.problem.keeps_hints = FALSE;
    g_autoptr(QissProgram) plain = build_of(&instance);
    for (int root = 0; root < QISS_N_ROOTS; root++)
        ck_assert(qiss_lowering_check(hinted->roots[root], plain->roots[root]));
}
END_TEST

START_TEST(no_hints_are_kept_past_the_limit)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 5000 + _i);
    problem.keeps_hints = TRUE;
    g_autoptr(QissProgram) program = build(&problem, QISS_TOFFOLI, 0);
    ck_assert_int_eq(qiss_dag_keeps_hints(program->dag), _i == 0);
}
END_TEST

/* The first build is undamaged, and must be proved. The other 40 are mutants. */
START_TEST(a_damaged_lowering_is_not_proved)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 3, _i / 2);
    g_autoptr(QissProgram) whole = build_of(&instance);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int kept = 0;
    for (int i = 0; i <= 40; i++) {
        g_autoptr(QissProgram) lowered =
            build(&instance.problem, instance.setup.construction,
                  _i % 2 ? QISS_RULES_CLIFFORD_T : QISS_RULES_DECOMPOSE | QISS_RULES_EXPORT);
        if (i > 0)
            mutate(lowered, i % 2 ? MUTATE_GATE : MUTATE_CALL, random);
        g_autofree char *obstacle =
            qiss_attempt_proof(&instance.problem, whole, lowered, NULL).obstacle;
        ck_assert(i > 0 || !obstacle);
        if (obstacle)
            continue;
        kept++;
        g_autoptr(QissVerification) found = qiss_verify_all(&instance.problem, lowered, NULL, NULL);
        ck_assert_int_eq(found->mismatches, 0);
    }
    /* Equal gates may have changed places. */
    ck_assert_int_le(kept, 3);
}
END_TEST

/* The block for Table 5 is only counted, and the proof is not about it. So a mismatch there is
 * allowed. */
static gboolean passes_on_every_schedule(const QissProblem *problem, const QissProgram *program)
{
    g_autoptr(QissVerification) found = qiss_verify_all(problem, program, NULL, NULL);
    gboolean table_differs = found->structure.fault && strstr(found->structure.fault, "Table 5");
    return found->mismatches == (table_differs ? 1 : 0);
}

/* Gives @count mutants to the prover, and simulates each one that it proves. A mutant may still be
 * right, as where two gates commute, but a good share of them must be turned down. */
static void check_mutants_by_simulation(int circuit, Mutation mutation, int count)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 3, circuit);
    assert_proved(&instance.problem, instance.setup.construction, "");
    int proved = 0;
    for (int seed = 0; seed < count; seed++) {
        g_autoptr(QissProgram) program = build_of(&instance);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        mutate(program, mutation, random);
        g_autofree char *obstacle =
            qiss_attempt_proof(&instance.problem, program, program, NULL).obstacle;
        if (obstacle)
            continue;
        proved++;
        ck_assert_msg(passes_on_every_schedule(&instance.problem, program),
                      "mutant %d of %s was proved", seed, circuits[circuit].name);
    }
    ck_assert_int_lt(proved, count * 2 / 3);
}

START_TEST(no_wrong_mutant_is_proved)
{
    check_mutants_by_simulation(_i / N_MUTATIONS, _i % N_MUTATIONS, 25);
}
END_TEST

START_TEST(of_a_thousand_mutants_no_wrong_one_is_proved)
{
    check_mutants_by_simulation(_i / N_MUTATIONS, _i % N_MUTATIONS, 1000);
}
END_TEST

START_TEST(no_wrong_mutant_of_a_random_line_is_proved)
{
    g_auto(RandomLine) line = random_line(_i, 8);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    line.problem.keeps_hints = TRUE;
    line.problem.threshold = (line.problem.cost.min + line.problem.cost.max) / 2 + 1;
    for (int i = 0; i < 60; i++) {
        g_autoptr(QissProgram) program =
            build(&line.problem, circuits[i % 3].construction, QISS_RULES_EXPORT);
        mutate(program, i % 2 ? MUTATE_GATE : MUTATE_HINT, random);
        g_autofree char *obstacle =
            qiss_attempt_proof(&line.problem, program, program, NULL).obstacle;
        ck_assert_msg(obstacle || passes_on_every_schedule(&line.problem, program), "mutant %d\n%s",
                      i, line.text);
    }
}
END_TEST

/* The circuit stays as it is, and one number of the rules at a time is changed by one. */
START_TEST(a_circuit_for_other_rules_is_not_proved)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 30, _i);
    g_autoptr(QissProgram) program = build_of(&instance);
    QissProblem *problem = &instance.problem;
    gint64 *numbers[] = {&problem->threshold,        &problem->corridors[0].min,
                         &problem->corridors[0].max, &model->shops[1].cost[2],
                         &model->shops[1].units[2],  &model->buffers[0].capacity};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(numbers); i++) {
        int change = i % 2 ? 1 : -1;
        *numbers[i / 2] += change;
        g_autofree char *obstacle = qiss_attempt_proof(problem, program, program, NULL).obstacle;
        ck_assert_msg(obstacle, "number %zu, changed by %d", i / 2, change);
        *numbers[i / 2] -= change;
    }
    assert_proved(problem, instance.setup.construction, "");
}
END_TEST

/* Whether the oracle is wrong on one of the code @words. A state that stops being a product of
 * single-qubit states counts as wrong, since to simulate it further could take hours. */
static gboolean words_show_fault(const QissProblem *problem, const QissProgram *program,
                                 const GPtrArray *words)
{
    QissGroverParts parts;
    if (!qiss_grover_parts_read(&parts, program, problem->decision_bits, NULL))
        return TRUE;
    gint64 size = qiss_row_words(problem->decision_bits);
    g_autofree guint64 *rows = g_new0(guint64, size * words->len + 1);
    for (guint i = 0; i < words->len; i++)
        qiss_word_to_bits(problem, g_bytes_get_data(words->pdata[i], NULL), rows + i * size);
    g_autoptr(QissBitSliced) sim = qiss_bit_sliced_run(
        parts.oracle, &(QissBasisStates){problem->decision_bits, words->len, rows, 0},
        qiss_kernel(0), NULL, 0);
    g_autofree guint8 *results = g_malloc(words->len);
    qiss_bit_sliced_results(sim, results);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    for (guint i = 0; i < words->len; i++) {
        qiss_word_decode(problem, g_bytes_get_data(words->pdata[i], NULL), schedule);
        if (results[i] != (qiss_schedule_evaluate(problem, schedule).broken_rule
                               ? QISS_BASIS_KEPT
                               : QISS_BASIS_NEGATED))
            return TRUE;
    }
    return FALSE;
}

static gboolean structure_shows_fault(const QissProblem *problem, const QissProgram *program)
{
    QissStructureCheck structure;
    ck_assert(qiss_check_structure(&structure, program, problem->decision_bits,
                                   QISS_DEFAULT_SAMPLES, 1, NULL, NULL));
    g_autofree char *fault = structure.fault;
    return fault && !strstr(fault, "Table 5");
}

/* This also prints the figures for the table of mutants in docs/proof.md. */
START_TEST(no_mutant_of_a_year_is_proved_against_the_sample)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissInstance) instance;
    init_instance(&instance, model, 280, _i);
    const QissProblem *problem = &instance.problem;
    g_autoptr(QissSamples) samples = qiss_samples_new(problem, QISS_DEFAULT_SAMPLES, 1, NULL);
    int by_sample = 0;
    int by_candidates = 0;
    int with_wrong_hint = 0;
    int proved = 0;
    const int count = 100;
    for (int seed = 0; seed < count; seed++) {
        g_autoptr(QissProgram) program = build_of(&instance);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        mutate(program, seed % N_MUTATIONS, random);
        QissProofAttempt attempt = qiss_attempt_proof(problem, program, program, NULL);
        g_autofree char *obstacle = attempt.obstacle;
        gboolean is_found = words_show_fault(problem, program, samples->words) ||
                            structure_shows_fault(problem, program);
        ck_assert_msg(obstacle || !is_found, "mutant %d of %s was proved", seed, circuits[_i].name);
        g_autoptr(GPtrArray) candidates =
            obstacle && !is_found ? qiss_counterexample_candidates(problem, &attempt.gap, 1) : NULL;
        gboolean is_near_gap =
            candidates && candidates->len > 0 && words_show_fault(problem, program, candidates);
        by_sample += is_found;
        by_candidates += is_near_gap;
        with_wrong_hint += candidates && !is_near_gap && seed % N_MUTATIONS == MUTATE_HINT;
        proved += !obstacle;
    }
    printf("%s: the sample refutes %d, the leads %d more; %d are undecided with a wrong hint and "
           "%d without; %d are proved\n",
           circuits[_i].name, by_sample, by_candidates, with_wrong_hint,
           count - by_sample - by_candidates - with_wrong_hint - proved, proved);
    ck_assert_int_gt(by_sample, count / 3);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, the_answer_is_one_of_three, 0, G_N_ELEMENTS(outcomes));
    tcase_add_loop_test(tests, a_file_is_decided_only_by_running_it, 0, 2);
    tcase_add_loop_test(tests, the_prover_needs_no_simulation_at_small_sizes, 0,
                        QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, only_an_exact_run_proves_a_file, 0, G_N_ELEMENTS(appendices));
    tcase_add_test(tests, what_the_simulator_cannot_hold_is_undecided);
    tcase_add_loop_test(tests, a_proof_runs_all_that_the_plain_check_runs, 0, 1);
    tcase_add_loop_test(long_tests, a_proof_runs_all_that_the_plain_check_runs, 1, 2);
    tcase_add_test(tests, a_search_that_leaves_out_a_shift_is_rejected);
    tcase_add_loop_test(tests, a_gate_that_no_machine_has_is_rejected, 0, 3);
    tcase_add_test(tests, the_symbolic_simulation_refuses_equal_controls);
    tcase_add_loop_test(tests, a_gate_in_only_one_build_is_not_proved, 0, G_N_ELEMENTS(circuits));
    tcase_add_loop_test(tests, random_lines_are_proved, 0, 1);
    tcase_add_loop_test(tests, hints_change_no_gate, 0, G_N_ELEMENTS(circuits));
    tcase_add_loop_test(tests, no_hints_are_kept_past_the_limit, 0, 2);
    tcase_add_loop_test(tests, a_damaged_lowering_is_not_proved, 0, 4);
    tcase_add_loop_test(tests, no_wrong_mutant_is_proved, 0, G_N_ELEMENTS(circuits) * N_MUTATIONS);
    tcase_add_loop_test(tests, a_circuit_for_other_rules_is_not_proved, 0, 3);
    tcase_add_loop_test(long_tests, no_wrong_mutant_of_a_random_line_is_proved, 0, 100);
    tcase_add_loop_test(long_tests, a_year_is_proved, 0, 4 * SOUND_CIRCUITS);
    tcase_add_test(long_tests, the_published_circuit_is_refuted_at_280_days);
    tcase_add_loop_test(long_tests, random_lines_are_proved, 1, 9);
    tcase_add_loop_test(long_tests, of_a_thousand_mutants_no_wrong_one_is_proved, 0,
                        G_N_ELEMENTS(circuits) * N_MUTATIONS);
    tcase_add_loop_test(long_tests, no_mutant_of_a_year_is_proved_against_the_sample, 0,
                        SOUND_CIRCUITS);
}
