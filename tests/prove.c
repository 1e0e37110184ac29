#include "model/tables.h"
#include "mutants.h"
#include "prove/lowering.h"
#include "random-line.h"
#include "solve/optimum.h"
#include "study/audit.h"
#include "verify/leads.h"

#include <stdio.h>

static const struct {
    const char *name;
    QissConstruction construction;
    QissEncodingKind encoding;
    gint64 qubits_at_3, qubits_at_280;
} circuits[] = {
    {"fourier", QISS_FOURIER, QISS_PLAIN, 0, 0}, {"toffoli", QISS_TOFFOLI, QISS_PLAIN, 0, 0},
    {"narrow", QISS_NARROW, QISS_PLAIN, 0, 0},   {"budget", QISS_TOFFOLI, QISS_PLAIN, 100, 1500},
    {"guided", QISS_TOFFOLI, QISS_GUIDED, 0, 0}, {"published", QISS_PUBLISHED, QISS_PLAIN, 0, 0},
};

#define SOUND_CIRCUITS 5
#define MOST_RANDOM_STEPS 60000

/* Its threshold cuts through the valid schedules. */
static void init_subject(QissSubject *subject, const QissModel *model, gint64 days, int circuit)
{
    QissSetup setup = {.model = model,
                       .days = days,
                       .construction = circuits[circuit].construction,
                       .encoding = circuits[circuit].encoding,
                       .max_qubits = days == 3 ? circuits[circuit].qubits_at_3
                                               : circuits[circuit].qubits_at_280};
    ck_assert(qiss_subject_init(subject, &setup, NULL));
    subject->problem.is_to_be_proved = TRUE;
    subject->problem.threshold = 16 * days;
}

static QissProgram *build_of(const QissSubject *subject)
{
    return build(&subject->problem, subject->setup.construction, QISS_RULES_EXPORT);
}

static void assert_proved(const QissProblem *problem, QissConstruction construction,
                          const char *text)
{
    g_autoptr(QissProgram) program = build(problem, construction, QISS_RULES_EXPORT);
    g_autofree char *obstacle = qiss_attempt_proof(problem, program, NULL, NULL).obstacle;
    ck_assert_msg(
        !obstacle, "%s at %" G_GINT64_FORMAT " days, threshold %" G_GINT64_FORMAT ": %s\n%s",
        qiss_construction_name(construction), problem->days, problem->threshold, obstacle, text);
}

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
    /* One schedule misses it, and the place where the proof sticks does not. */
    {"refuted", "--days 8 --circuit published --no-cost --samples 1"},
    {"undecided", "--days 8 --samples 50 --optimize"},
    {"undecided", "--days 1 --samples 50 --model figure1"},
    {"undecided", "--days 5001 --samples 1 --circuit toffoli --no-cost"},
};

START_TEST(the_answer_is_one_of_three)
{
    assert_outcome(outcomes[_i][0], outcomes[_i][1]);
}
END_TEST

START_TEST(a_file_is_decided_only_by_running_it)
{
    g_autofree char *text =
        run_text(QISS_TASK_EXPORT, "--days %d --part oracle --no-cost", _i ? 7 : 2);
    g_autoptr(TemporaryFile) path = temporary_file(text);
    g_autofree char *options = g_strdup_printf("--days %d --qasm %s", _i ? 7 : 2, path);
    assert_outcome(_i ? "undecided" : "proved", options);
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
        problem.is_to_be_proved = TRUE;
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
    problem.is_to_be_proved = TRUE;
    problem.tests_cost = seed % 5 != 0;
    if (seed % 3 != 0)
        problem.threshold =
            g_rand_int_range(random, 0, (gint32)MIN(problem.threshold, G_MAXINT32) + 1);
    g_auto(QissMachine) machine = {0};
    if (problem.shift_bits > 8 || !qiss_machine_init(&machine, &problem, NULL) ||
        machine.steps * problem.shifts > MOST_RANDOM_STEPS)
        return FALSE;
    assert_proved(&problem, QISS_FOURIER, line.text);
    g_autoptr(QissEncoding) encoding = seed % 7 ? NULL : qiss_encoding_new(&problem, QISS_GUIDED);
    qiss_problem_encode(&problem, encoding);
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
    g_auto(QissSubject) subject;
    init_subject(&subject, model, 3, _i);
    g_autoptr(QissProgram) hinted = build_of(&subject);
    subject.problem.is_to_be_proved = FALSE;
    g_autoptr(QissProgram) plain = build_of(&subject);
    for (int root = 0; root < QISS_N_ROOTS; root++)
        ck_assert(qiss_lowering_check(hinted->roots[root], plain->roots[root]));
}
END_TEST

START_TEST(no_hints_are_kept_past_the_limit)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 5000 + _i);
    problem.is_to_be_proved = TRUE;
    g_autoptr(QissProgram) program = build(&problem, QISS_TOFFOLI, 0);
    ck_assert_int_eq(qiss_dag_keeps_hints(program->dag), _i == 0);
}
END_TEST

START_TEST(a_damaged_lowering_is_not_proved)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissSubject) subject;
    init_subject(&subject, model, 3, _i / 2);
    g_autoptr(QissProgram) whole = build_of(&subject);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int kept = 0;
    for (int i = 0; i <= 40; i++) {
        g_autoptr(QissProgram) lowered =
            build(&subject.problem, subject.setup.construction,
                  _i % 2 ? QISS_RULES_CLIFFORD_T : QISS_RULES_DECOMPOSE | QISS_RULES_EXPORT);
        if (i > 0)
            mutate(lowered, i % 2 ? MUTATE_GATE : MUTATE_CALL, random);
        g_autofree char *obstacle =
            qiss_attempt_proof(&subject.problem, whole, lowered, NULL).obstacle;
        ck_assert(i > 0 || !obstacle);
        if (obstacle)
            continue;
        kept++;
        g_autoptr(QissVerification) found = qiss_verify_all(&subject.problem, lowered, NULL, NULL);
        ck_assert_int_eq(found->mismatches, 0);
    }
    /* Equal gates may have changed places. */
    ck_assert_int_le(kept, 3);
}
END_TEST

/* Table 5's rotation is only counted, and is not what is proved. */
static gboolean runs_rightly(const QissProblem *problem, const QissProgram *program)
{
    g_autoptr(QissVerification) found = qiss_verify_all(problem, program, NULL, NULL);
    return found->mismatches == (found->frame.fault && strstr(found->frame.fault, "Table 5"));
}

/* A mutant may still be right, as where two gates commute. */
static void hold_mutants_against_simulation(int circuit, Mutation mutation, int count)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissSubject) subject;
    init_subject(&subject, model, 3, circuit);
    assert_proved(&subject.problem, subject.setup.construction, "");
    int proved = 0;
    for (int seed = 0; seed < count; seed++) {
        g_autoptr(QissProgram) program = build_of(&subject);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        mutate(program, mutation, random);
        g_autofree char *obstacle =
            qiss_attempt_proof(&subject.problem, program, NULL, NULL).obstacle;
        if (obstacle)
            continue;
        proved++;
        ck_assert_msg(runs_rightly(&subject.problem, program), "mutant %d of %s was proved", seed,
                      circuits[circuit].name);
    }
    ck_assert_int_lt(proved, count * 2 / 3);
}

START_TEST(no_wrong_mutant_is_proved)
{
    hold_mutants_against_simulation(_i / N_MUTATIONS, _i % N_MUTATIONS, 25);
}
END_TEST

START_TEST(of_a_thousand_mutants_no_wrong_one_is_proved)
{
    hold_mutants_against_simulation(_i / N_MUTATIONS, _i % N_MUTATIONS, 1000);
}
END_TEST

START_TEST(no_wrong_mutant_of_a_random_line_is_proved)
{
    g_auto(RandomLine) line = random_line(_i, 8);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    line.problem.is_to_be_proved = TRUE;
    line.problem.threshold = (line.problem.cost.least + line.problem.cost.most) / 2 + 1;
    for (int i = 0; i < 60; i++) {
        g_autoptr(QissProgram) program =
            build(&line.problem, circuits[i % 3].construction, QISS_RULES_EXPORT);
        mutate(program, i % 2 ? MUTATE_GATE : MUTATE_HINT, random);
        g_autofree char *obstacle = qiss_attempt_proof(&line.problem, program, NULL, NULL).obstacle;
        ck_assert_msg(obstacle || runs_rightly(&line.problem, program), "mutant %d\n%s", i,
                      line.text);
    }
}
END_TEST

/* Rules that differ by one from the circuit's. */
START_TEST(a_circuit_for_other_rules_is_not_proved)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissSubject) subject;
    init_subject(&subject, model, 30, _i);
    g_autoptr(QissProgram) program = build_of(&subject);
    QissProblem *problem = &subject.problem;
    gint64 *numbers[] = {
        &problem->threshold,      &problem->corridors[0].least,    &problem->corridors[0].most,
        &model->shops[1].cost[2], &model->shops[1].units_of[0][2], &model->buffers[0].capacity};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(numbers); i++) {
        int change = i % 2 ? 1 : -1;
        *numbers[i / 2] += change;
        g_autofree char *obstacle = qiss_attempt_proof(problem, program, NULL, NULL).obstacle;
        ck_assert_msg(obstacle, "number %zu, changed by %d", i / 2, change);
        *numbers[i / 2] -= change;
    }
    assert_proved(problem, subject.setup.construction, "");
}
END_TEST

/* A term that leaves the product form counts as found; to follow it could take hours. */
static gboolean words_show_fault(const QissProblem *problem, const QissProgram *program,
                                 const GPtrArray *words)
{
    QissAnatomy anatomy;
    if (!qiss_anatomy_read(&anatomy, program, NULL))
        return TRUE;
    gint64 size = qiss_row_words(problem->decision_bits);
    g_autofree guint64 *rows = g_new0(guint64, size * words->len + 1);
    for (guint i = 0; i < words->len; i++)
        qiss_word_to_bits(problem, g_bytes_get_data(words->pdata[i], NULL), rows + i * size);
    g_autoptr(QissLanes) lanes =
        qiss_lanes_run(anatomy.oracle, &(QissInputs){problem->decision_bits, words->len, rows, 0},
                       qiss_kernel(0), NULL, 0);
    g_autofree guint8 *fates = g_malloc(words->len);
    qiss_lanes_fates(lanes, fates);
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    for (guint i = 0; i < words->len; i++) {
        qiss_word_decode(problem, g_bytes_get_data(words->pdata[i], NULL), schedule);
        if (fates[i] != (qiss_judge(problem, schedule).broken ? QISS_KEPT : QISS_NEGATED))
            return TRUE;
    }
    return FALSE;
}

static gboolean frame_shows_fault(const QissProgram *program)
{
    QissFrame frame;
    ck_assert(qiss_frame_check(&frame, program, QISS_DEFAULT_SAMPLES, 1, NULL, NULL));
    g_autofree char *fault = frame.fault;
    return fault && !strstr(fault, "Table 5");
}

/* Prints the figures of docs/proof.md. */
START_TEST(no_mutant_of_a_year_is_proved_against_the_sample)
{
    g_autoptr(QissModel) model = load_model(NULL);
    g_auto(QissSubject) subject;
    init_subject(&subject, model, 280, _i);
    const QissProblem *problem = &subject.problem;
    g_autoptr(QissSamples) samples = qiss_samples_new(problem, QISS_DEFAULT_SAMPLES, 1, NULL);
    int sampled = 0;
    int led = 0;
    int misled = 0;
    int proved = 0;
    const int count = 100;
    for (int seed = 0; seed < count; seed++) {
        g_autoptr(QissProgram) program = build_of(&subject);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        mutate(program, seed % N_MUTATIONS, random);
        QissAttempt attempt = qiss_attempt_proof(problem, program, NULL, NULL);
        g_autofree char *obstacle = attempt.obstacle;
        gboolean is_found =
            words_show_fault(problem, program, samples->words) || frame_shows_fault(program);
        ck_assert_msg(obstacle || !is_found, "mutant %d of %s was proved", seed, circuits[_i].name);
        g_autoptr(GPtrArray) leads =
            obstacle && !is_found ? qiss_leads_follow(problem, &attempt.gap, 1) : NULL;
        gboolean is_led = leads && leads->len > 0 && words_show_fault(problem, program, leads);
        sampled += is_found;
        led += is_led;
        misled += leads && !is_led && seed % N_MUTATIONS == MUTATE_HINT;
        proved += !obstacle;
    }
    printf("%s: the sample refutes %d, the leads %d more; %d are undecided with a wrong hint and "
           "%d without; %d are proved\n",
           circuits[_i].name, sampled, led, misled, count - sampled - led - misled - proved,
           proved);
    ck_assert_int_gt(sampled, count / 3);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, the_answer_is_one_of_three, 0, G_N_ELEMENTS(outcomes));
    tcase_add_loop_test(tests, a_file_is_decided_only_by_running_it, 0, 2);
    tcase_add_loop_test(tests, the_prover_needs_no_simulation_at_small_sizes, 0,
                        QISS_N_CONSTRUCTIONS);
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
