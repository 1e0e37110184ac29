/* Tests the two options that change a circuit's size but not what it marks.
 *
 * Under a budget of qubits (--max-qubits), the circuit must fit, must not get cheaper as the budget
 * falls, and must be refused with the least budget that works. After phase folding (--optimize), it
 * must take no more qubits, Toffolis or arbitrary rotations than before. */
#include "grover/verify/oracle-check.h"
#include "plant/encoding/build.h"
#include "quantum/resources/gate-counts.h"
#include "random-line.h"

#include <string.h>

/* Counts the operations of the kind @op in one Grover rotation. */
static gint64 count_of(const QissProgram *program, QissLogicalOp op)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    return qiss_gate_counts_logical(qiss_counter_block(counter, program->roots[QISS_ROOT_ROTATION]),
                                    op);
}

static gboolean has_block(const QissProgram *program, const char *name)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&program->roots[QISS_ROOT_ROTATION], 1);
    for (guint i = 0; i < blocks->len; i++)
        if (g_str_equal(((const QissBlock *)blocks->pdata[i])->name, name))
            return TRUE;
    return FALSE;
}

/* Checks @program on every schedule if there are few, and otherwise on samples. */
static void assert_verifies(const QissProblem *problem, const QissProgram *program,
                            QissConstruction construction, QissRules rules, const char *about)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QissVerification) found =
        problem->decision_bits <= 14
            ? qiss_verify_all(problem, program, NULL, &error)
            : qiss_verify_samples(problem, program, construction, rules, 40, 1, NULL, &error);
    ASSERT_OK(error);
    ck_assert_msg(found->mismatches == 0,
                  "%" G_GINT64_FORMAT " days in %" G_GINT64_FORMAT " qubits: %s\n%s", problem->days,
                  problem->max_qubits, found->structure.fault, about);
}

/* Lowers the budget by @step at a time, from the width of `toffoli` until it is refused, and
 * verifies one in every @stride circuits. Returns how many of the circuits ran in segments. */
static int check_falling_budgets(QissProblem problem, gint64 step, int stride, const char *about)
{
    g_autoptr(QissProgram) widest = build(&problem, QISS_TOFFOLI, QISS_RULES_EXPORT);
    gint64 toffolis = 0;
    int n_segmented = 0;
    problem.max_qubits = qiss_program_width(widest);
    for (int turn = 0; problem.max_qubits > 0; turn++, problem.max_qubits -= step) {
        g_autoptr(GError) error = NULL;
        g_autoptr(QissProgram) program =
            qiss_oracle_build(&problem, QISS_TOFFOLI, QISS_RULES_EXPORT, &error);
        if (!program) {
            /* The message ends with the least budget that works, which must then be accepted. */
            gint64 least = to_integer(strrchr(error->message, ' ') + 1);
            ck_assert(least > problem.max_qubits && least <= problem.max_qubits + step);
            problem.max_qubits = least;
            qiss_program_free(build(&problem, QISS_TOFFOLI, 0));
            break;
        }
        ck_assert_int_le(qiss_program_width(program), problem.max_qubits);
        ck_assert_msg(count_of(program, QISS_LOGICAL_TOFFOLI) >= toffolis,
                      "%" G_GINT64_FORMAT " days in %" G_GINT64_FORMAT " qubits\n%s", problem.days,
                      problem.max_qubits, about);
        toffolis = count_of(program, QISS_LOGICAL_TOFFOLI);
        ck_assert(turn > 0 || toffolis <= count_of(widest, QISS_LOGICAL_TOFFOLI));
        /* This is the name of a segment's block. */
        if (has_block(program, "stretch"))
            n_segmented++;
        if (turn % stride == 0)
            assert_verifies(&problem, program, QISS_TOFFOLI, QISS_RULES_EXPORT, about);
    }
    return n_segmented;
}

/* Every third line runs four times as many days, so that it has room for more segments. */
START_TEST(budgets_on_random_lines)
{
    g_auto(RandomLine) line = random_line(11000 + _i, 13);
    QissProblem problem = make_problem(line.model, line.problem.days * (_i % 3 == 2 ? 4 : 1));
    static const QissEncodingKind kinds[] = {QISS_PLAIN, QISS_PLAIN, QISS_PLAIN, QISS_WEIGHTED,
                                             QISS_GUIDED};
    g_autoptr(QissEncoding) encoding = qiss_encoding_new(&problem, kinds[_i % G_N_ELEMENTS(kinds)]);
    qiss_problem_set_encoding(&problem, encoding);
    problem.threshold = (problem.lower_bound + problem.cost.max) / 2;
    g_autoptr(QissProgram) widest = build(&problem, QISS_TOFFOLI, 0);
    check_falling_budgets(problem, 1 + qiss_program_width(widest) / 60, 12, line.text);
}
END_TEST

/* This line has one decision qubit a day. So 14 days can be checked on every schedule, and are
 * enough for segments of several lengths and a tail. */
START_TEST(segments_are_verified_exhaustively)
{
    const char *text = "[line]\ntarget_per_day=3\ntolerance=4\n[shop a]\nstage=1\nhours=1 6\n[shop "
                       "b]\nstage=2\nhours=4\n"
                       "[buffer x]\nafter_stage=1\ninitial=3\ncapacity=6\n";
    g_autoptr(QissModel) model = parse_model(text);
    QissProblem problem = make_problem(model, 14);
    problem.threshold = 101;
    ck_assert_int_gt(check_falling_budgets(problem, 1, 1, text), 30);
}
END_TEST

/* The long test tries every budget. The limits are close to the figures in docs/circuits.md. */
START_TEST(budgets_at_280_days)
{
    g_autoptr(QissModel) model = load_model(NULL);
    gboolean is_long_test = _i == 1;
    gint64 step = is_long_test ? 1 : 37;
    int stride = is_long_test ? 100 : 60;
    check_falling_budgets(make_problem(model, 280), step, stride, "");
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 280 --max-qubits 1207,1500,7989");
    ck_assert_int_le(integer_at(json, "0.clifford_t.toffoli"), 53172);
    ck_assert_int_le(integer_at(json, "1.clifford_t.toffoli"), 17000);
    ck_assert_int_le(integer_at(json, "1.clifford_t.qubits"), 1500);
    ck_assert_int_le(integer_at(json, "2.clifford_t.toffoli"), 7927);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_EXPORT, "--days 280 --max-qubits 1206", &error));
    ASSERT_HAS(error->message, "the least that works is 1207");
}
END_TEST

START_TEST(phase_folding_is_correct_and_costs_no_more)
{
    static const QissConstruction kinds[] = {QISS_FOURIER, QISS_FOURIER, QISS_TOFFOLI, QISS_NARROW};
    g_auto(RandomLine) line = random_line(12000 + _i, 11);
    QissProblem problem = make_problem(line.model, line.problem.days * (_i % 5 == 0 ? 5 : 1));
    problem.threshold = (problem.lower_bound + problem.cost.max) / 2;
    QissRules rules = QISS_RULES_CLIFFORD_T | (_i % 3 == 0 ? QISS_RULES_DECOMPOSE : 0);
    g_autoptr(QissProgram) plain = build(&problem, kinds[_i % 4], rules);
    g_autoptr(QissProgram) folded = build(&problem, kinds[_i % 4], rules | QISS_RULES_OPTIMIZE);
    assert_verifies(&problem, folded, kinds[_i % 4], rules | QISS_RULES_OPTIMIZE, line.text);
    ck_assert_int_le(qiss_program_width(folded), qiss_program_width(plain));
    ck_assert_int_le(count_of(folded, QISS_LOGICAL_ROTATION),
                     count_of(plain, QISS_LOGICAL_ROTATION));
    ck_assert_int_le(count_of(folded, QISS_LOGICAL_TOFFOLI), count_of(plain, QISS_LOGICAL_TOFFOLI));
}
END_TEST

/* Folding moves phases between blocks, but the oracle's rows in the table of components must still
 * add up to its arbitrary rotations. */
START_TEST(phase_folding_at_280_days)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 280 --optimize --clifford-t");
    ck_assert_int_le(integer_at(json, "clifford_t.t_total"), 2400000);
    json_t *oracle = member(json, "clifford_t.components.1");
    json_t *parts = member(oracle, "components");
    gint64 sum = 0;
    for (gsize i = 0; i < json_array_size(parts); i++)
        sum += integer_at(json_array_get(parts, i), "gates.rotations");
    ck_assert_int_eq(sum, integer_at(oracle, "gates.rotations"));
    json_auto_t *checked = run_json(QISS_TASK_VERIFY, "--days 280 --optimize --samples 200");
    ck_assert(integer_at(checked, "mismatches") == 0 && integer_at(checked, "marked") > 0);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, budgets_on_random_lines, 0, 6);
    tcase_add_loop_test(long_tests, budgets_on_random_lines, 6, 300);
    tcase_add_test(tests, segments_are_verified_exhaustively);
    tcase_add_loop_test(tests, budgets_at_280_days, 0, 1);
    tcase_add_loop_test(long_tests, budgets_at_280_days, 1, 2);
    tcase_add_loop_test(tests, phase_folding_is_correct_and_costs_no_more, 0, 60);
    tcase_add_loop_test(long_tests, phase_folding_is_correct_and_costs_no_more, 60, 600);
    tcase_add_test(tests, phase_folding_at_280_days);
}
