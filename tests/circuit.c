/* Tests of src/quantum/circuit: the gate table, calls, rewriting and Toffoli ladders. Rewritten
 * circuits are compared with their originals by simulation, and the counts that are read from a DAG
 * are compared with a walk through all its gates. In a loop test, _i is the number of the case. */
#include "dense.h"
#include "quantum/circuit/optimize.h"
#include "quantum/circuit/toffoli-ladder.h"
#include "quantum/circuit/walk.h"
#include "quantum/resources/components.h"
#include "quantum/sim/bit-sliced.h"
#include "random-line.h"

/* Returns a block of four qubits that holds just @gate. */
static QissBlock *one_gate(QissDag *dag, QissGate gate, QissAngle angle)
{
    QissBlock *block = qiss_block_new(dag, "gate", 4);
    if (qiss_gates[gate].controls == QISS_ANY_CONTROLS)
        qiss_block_controlled(block, gate, 0, 3, 3);
    else
        qiss_block_gate(block, gate, angle, (const gint64[]){2, 0, 1});
    return block;
}

/* Asserts that two blocks give the same amplitudes, global phase included, for every input. */
static void assert_same_action(const QissBlock *a, const QissBlock *b)
{
    int width = (int)MAX(a->width, b->width);
    for (guint64 input = 0; input >> a->arguments == 0; input++) {
        g_autofree double complex *left = dense_run(a, width, input);
        g_autofree double complex *right = dense_run(b, width, input);
        double distance = 0;
        for (guint64 state = 0; state >> width == 0; state++)
            distance += cabs(left[state] - right[state]);
        ck_assert_double_lt(distance, 1e-9);
    }
}

START_TEST(each_gate_agrees_with_its_rule_and_its_inverse)
{
    ck_assert_int_eq(qiss_gates[qiss_gates[_i].inverse].inverse, _i);
    ck_assert_int_eq(qiss_gates[qiss_gates[_i].inverse].column, qiss_gates[_i].column);
    g_autoptr(QissDag) dag = qiss_dag_new();
    for (QissAngle sixteenths = 0; sixteenths < 16; sixteenths++) {
        QissBlock *gate = one_gate(dag, _i, sixteenths << 60);
        QissBlock *rewritten = gate;
        qiss_rewrite(&rewritten, 1, QISS_RULES_CLIFFORD_T);
        qiss_rewrite(&rewritten, 1, QISS_RULES_DECOMPOSE);
        assert_same_action(gate, rewritten);

        QissBlock *there_and_back = qiss_block_new(dag, "both", 4);
        qiss_block_include(there_and_back, gate);
        qiss_block_include(there_and_back, gate)->inverted = TRUE;
        assert_same_action(there_and_back, qiss_block_new(dag, "nothing", 4));
    }
}
END_TEST

/* Each repeat shares a qubit with the next, so their order matters. The four cases are a plain and
 * an inverted repeat, each with and without lowering. */
START_TEST(inverted_repeats_run_backwards)
{
    g_autoptr(QissDag) dag = qiss_dag_new();
    gboolean is_inverted = _i % 2 == 1;
    QissRules rules = _i >= 2 ? QISS_RULES_CLIFFORD_T : 0;
    QissBlock *link = qiss_block_new(dag, "link", 2);
    QISS_GATE(link, H, 0);
    QISS_PHASE_GATE(link, CPHASE, QISS_EIGHTH_TURN, 0, 1);
    QISS_GATE(link, CNOT, 0, 1);
    QissBlock *chain = qiss_block_new(dag, "chain", 4);
    QISS_REPEAT(chain, link, qiss_fixed(3), {0, 2, 1})->inverted = is_inverted;
    QissBlock *both = qiss_block_new(dag, "both", 4);
    qiss_block_include(both, chain);
    qiss_block_include(both, chain)->inverted = TRUE;
    qiss_block_include(both, chain);
    qiss_block_add_inverse(both, chain, 0, 1);
    qiss_rewrite(&both, 1, rules);
    assert_same_action(both, qiss_block_new(dag, "nothing", 4));
}
END_TEST

/* Calls, each with a part of the binding error that it must cause, or NULL. The caller has 8
 * qubits, of which the last 2 are free. The callee has 3 arguments and 1 scratch qubit. */
static const struct {
    gint64 repeats;
    QissSlice slices[2];
    const char *error;
} bindings[] = {
    {3, {{0, 2, 1}, {5, 1, 0}}, NULL},
    {1, {{0, 2, 0}, {5, 0, 0}}, "more or fewer qubits"},
    {1, {{0, 2, 0}, {4, 2, 0}}, "more or fewer qubits"},
    {1, {{0, 2, 0}, {1, 1, 0}}, "overlap"},
    {3, {{0, 2, 2}, {3, 1, 0}}, "overlap"},
    {1, {{0, 2, 0}, {6, 1, 0}}, "overlap"},
    {1, {{0, 2, 0}, {8, 1, 0}}, "does not have"},
    {3, {{1, 2, -1}, {5, 1, 0}}, "does not have"},
};

START_TEST(a_call_is_checked_against_its_callee)
{
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *callee = qiss_block_new(dag, "callee", 3);
    qiss_block_add_scratch(callee, 1);
    QissBlock *caller = qiss_block_new(dag, "caller", 8);
    caller->first_free = 6;
    qiss_block_call(caller, callee, qiss_fixed(bindings[_i].repeats), bindings[_i].slices, 2);
    if (bindings[_i].error)
        ASSERT_HAS(qiss_dag_binding_error(dag), bindings[_i].error);
    else
        ck_assert_ptr_null(qiss_dag_binding_error(dag));
}
END_TEST

/* The ladder followed by the whole gate must leave every basis state as it was. _i is the
 * number of controls. */
START_TEST(ladders_work_for_every_small_number_of_controls)
{
    for (QissGate gate = QISS_GATE_MCX; gate <= QISS_GATE_MCZ; gate++) {
        g_autoptr(QissDag) dag = qiss_dag_new();
        QissBlock *ladder = qiss_toffoli_ladder_new(dag, gate, _i);
        QissBlock *both = qiss_block_new(dag, "both", _i + 1);
        qiss_block_include(both, ladder);
        qiss_block_controlled(both, gate, 0, _i, _i);
        QissBasisStates inputs = {_i + 1, 2L << _i, NULL, 0};
        g_autoptr(QissBitSliced) simulation =
            qiss_bit_sliced_run(both, &inputs, qiss_kernel(0), NULL, 0);
        g_autofree guint8 *results = g_new(guint8, inputs.count);
        g_autofree guint8 *unchanged = g_new0(guint8, inputs.count);
        qiss_bit_sliced_results(simulation, results);
        ck_assert(memcmp(results, unchanged, inputs.count) == 0);

        g_autoptr(QissCounter) counter = qiss_counter_new(dag);
        ck_assert_int_eq(qiss_counter_block(counter, ladder)->of[QISS_GATE_CCNOT],
                         MAX(0, 2 * _i - 3));
        ck_assert_int_eq(ladder->width, _i + 1 + (_i > 2));
    }
}
END_TEST

/* What a walk has found: the gates, and whether any had a qubit twice or outside the @width. */
typedef struct {
    QissGateCounts counts;
    gint64 width;
    gboolean malformed;
} Walked;

static void count_gate(const QissFlatGate *gate, gpointer data)
{
    Walked *walked = data;
    walked->counts.of[gate->gate]++;
    if (gate->gate == QISS_GATE_PHASE) {
        if (gate->angle % QISS_EIGHTH_TURN != 0)
            walked->counts.of[QISS_COUNT_ARBITRARY_ROTATION]++;
        else if (gate->angle % (2 * QISS_EIGHTH_TURN) != 0)
            walked->counts.of[QISS_COUNT_T]++;
    }
    walked->malformed |= gate->target < 0 || gate->target >= walked->width;
    for (gint64 i = 0; i < gate->n_controls; i++)
        walked->malformed |= gate->controls[i] == gate->target ||
                             gate->controls[i] >= walked->width ||
                             (i > 0 && gate->controls[i] == gate->controls[i - 1]);
}

/* Asserts that the component table's rows of depth 0 add up to the whole search, and those of depth
 * 1 to the first row, which is the oracle. left[depth] is what those rows have yet to cover. */
static void assert_rows_add_up(QissCounter *counter, const QissProgram *program, const char *text)
{
    g_autoptr(GArray) rows = qiss_components_list(counter, program, QISS_AS_TABLED, TRUE);
    QissSearchGateCounts search = qiss_counter_search(counter, program, QISS_AS_TABLED);
    QissGateCounts left[2] = {search.per_rotation, g_array_index(rows, QissComponent, 0).counts};
    qiss_gate_counts_add(&left[0], &search.once, 1, FALSE);
    for (guint i = 0; i < rows->len; i++) {
        const QissComponent *row = &g_array_index(rows, QissComponent, i);
        qiss_gate_counts_add(&left[row->depth], &row->counts, -1, FALSE);
    }
    ck_assert_msg(memcmp(left, (QissGateCounts[2]){0}, sizeof left) == 0, "%s", text);
}

/* Every fourth case is the paper's line, and the others are random lines. */
START_TEST(counts_from_the_dag_equal_the_walked_gates)
{
    static const QissRules rules[] = {0, QISS_RULES_DECOMPOSE, QISS_RULES_CLIFFORD_T};
    g_auto(RandomLine) line = random_line(_i, 120);
    g_autoptr(QissModel) paper = load_model(NULL);
    QissProblem problem = _i % 4 ? line.problem : make_problem(paper, 1 + _i / 2);
    problem.tests_cost = _i % 3 > 0;
    for (QissConstruction construction = 0; construction < QISS_N_CONSTRUCTIONS; construction++) {
        if (!qiss_construction_supports_model(construction, problem.model))
            continue;
        for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
            g_autoptr(QissProgram) program = build(&problem, construction, rules[i]);
            g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
            for (QissRoot root = 0; root <= QISS_ROOT_TABLE; root++) {
                Walked walked = {.width = qiss_program_width(program)};
                qiss_walk(program->roots[root], count_gate, &walked);
                ck_assert_msg(!walked.malformed, "%s", line.text);
                ck_assert_msg(memcmp(&walked.counts,
                                     qiss_counter_block(counter, program->roots[root]),
                                     sizeof(QissGateCounts)) == 0,
                              "%s", line.text);
            }
            assert_rows_add_up(counter, program, line.text);
        }
    }
}
END_TEST

START_TEST(the_dag_does_not_grow_with_the_days)
{
    g_autoptr(QissModel) model = load_model("figure1");
    QissProblem few = make_problem(model, 280);
    QissProblem many = make_problem(model, QISS_MAX_DAYS);
    g_autoptr(QissProgram) small = build(&few, QISS_FOURIER, 0);
    g_autoptr(QissProgram) large = build(&many, QISS_FOURIER, 0);
    ck_assert_uint_eq(qiss_dag_n_blocks(large->dag), qiss_dag_n_blocks(small->dag));
}
END_TEST

/* Qubit 3 is cleared before the call and set again after it. Those two gates look like a pair that
 * cancels, but the callee takes that qubit as its scratch and needs it to be zero. */
START_TEST(gates_do_not_cancel_across_a_call_that_uses_their_qubit_as_scratch)
{
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *callee = qiss_block_new(dag, "reads_scratch", 1);
    gint64 scratch = qiss_block_add_scratch(callee, 1);
    QISS_GATE(callee, CNOT, scratch, 0);
    QissBlock *block = qiss_block_new(dag, "caller", 3);
    block->width = 4;
    for (int side = 0; side < 2; side++) {
        QISS_GATE(block, CNOT, 0, 3);
        QISS_GATE(block, CNOT, 3, side == 0 ? 2 : 1);
        QISS_GATE(block, CNOT, 0, 3);
        if (side == 0)
            QISS_CALL(block, callee, {1, 1, 0})->label = "Call";
    }
    g_autofree double complex *state = dense_run(qiss_optimize_whole(block), 4, 1);
    ck_assert_double_eq_tol(cabs(state[7]), 1, 1e-12);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, each_gate_agrees_with_its_rule_and_its_inverse, 0, QISS_N_GATES);
    tcase_add_loop_test(tests, ladders_work_for_every_small_number_of_controls, 0, 17);
    tcase_add_loop_test(tests, counts_from_the_dag_equal_the_walked_gates, 0, 60);
    tcase_add_loop_test(tests, inverted_repeats_run_backwards, 0, 4);
    tcase_add_loop_test(tests, a_call_is_checked_against_its_callee, 0, G_N_ELEMENTS(bindings));
    tcase_add_test(tests, gates_do_not_cancel_across_a_call_that_uses_their_qubit_as_scratch);
    tcase_add_test(tests, the_dag_does_not_grow_with_the_days);
}
