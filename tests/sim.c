/* Tests the simulators of src/quantum/sim. Most tests run a random circuit on a few qubits, and
 * compare the result with the plain state-vector simulator of dense.h, which shares no rule with
 * them. Check's loop index _i is the seed, unless a test says otherwise. */
#include "dense.h"
#include "quantum/sim/basis-results.h"
#include "quantum/sim/sparse-state.h"
#include "quantum/sim/state-vector.h"
#include "support.h"

#include <math.h>

#define WIDTH 6
#define STATES (1 << WIDTH)

/* Adds @gate on @qubits, with a random angle of up to 32 bits if it takes one. MCX and MCZ act on
 * the first of @qubits, and are controlled by up to three of the block's lowest qubits. */
static void add_random_gate(QissBlock *block, GRand *random, QissGate gate, const gint64 *qubits)
{
    QissAngle angle = (QissAngle)g_rand_int(random) << (64 - g_rand_int_range(random, 1, 33));
    if (qiss_gates[gate].controls == QISS_ANY_CONTROLS) {
        gint64 n_controls = g_rand_int_range(random, 0, (gint32)MIN(qubits[0], 3) + 1);
        qiss_block_controlled(block, gate, 0, n_controls, qubits[0]);
        return;
    }
    gboolean has_angle =
        qiss_gates[gate].action == QISS_ACTION_PHASE || qiss_gate_is_rotation(gate);
    qiss_block_gate(block, gate, has_angle ? angle : 0, qubits);
}

/* Draws three distinct qubits whose numbers are less than @below. */
static void draw_qubits(GRand *random, int below, gint64 *qubits)
{
    for (int i = 0; i < 3; i++)
        do
            qubits[i] = g_rand_int_range(random, 0, below);
        while ((i > 0 && qubits[i] == qubits[0]) || (i > 1 && qubits[i] == qubits[1]));
}

static QissBlock *random_block(QissDag *dag, GRand *random, int gates)
{
    QissBlock *block = qiss_block_new(dag, "random", WIDTH);
    for (int i = 0; i < gates; i++) {
        gint64 qubits[3];
        draw_qubits(random, WIDTH, qubits);
        add_random_gate(block, random, g_rand_int_range(random, 0, QISS_N_GATES), qubits);
    }
    return block;
}

/* The last three qubits are in the Fourier basis and are only ever targets, so no input is
 * entangled. */
static QissBlock *random_product_block(QissDag *dag, GRand *random)
{
    static const QissGate gates[] = {QISS_GATE_X,      QISS_GATE_PHASE, QISS_GATE_CNOT,
                                     QISS_GATE_CPHASE, QISS_GATE_CCNOT, QISS_GATE_CCPHASE,
                                     QISS_GATE_MCX,    QISS_GATE_MCZ};
    QissBlock *block = qiss_block_new(dag, "product", WIDTH);
    qiss_block_layer(block, QISS_GATE_H, 3, qiss_fixed(3));
    for (int i = 0; i < 60; i++) {
        gint64 qubits[3];
        draw_qubits(random, 3, qubits);
        QissGate gate = gates[g_rand_int_range(random, 0, G_N_ELEMENTS(gates))];
        int target = MAX(0, qiss_gates[gate].controls);
        if (g_rand_boolean(random))
            qubits[target] += 3;
        add_random_gate(block, random, gate, qubits);
    }
    return block;
}

START_TEST(sparse_agrees_with_dense)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *block = random_block(dag, random, 80);
    guint64 input = g_rand_int_range(random, 0, STATES);
    g_autofree double complex *expected = dense_run(block, WIDTH, input);

    /* The same circuit, across the border between two words of a wide state. */
    QissBlock *wide = qiss_block_new(dag, "wide", 200);
    QISS_CALL(wide, block, {125, WIDTH, 0});
    g_autoptr(QissSparseState) state =
        qiss_sparse_new(200, (guint64[]){0, input << 61, input >> 3}, 192);
    ck_assert(qiss_sparse_run(state, wide, NULL));
    for (guint64 i = 0; i < STATES; i++)
        ck_assert_double_lt(
            cabs(qiss_sparse_amplitude(state, (guint64[]){0, i << 61, i >> 3}, 192) - expected[i]),
            1e-9);
}
END_TEST

/* Multiplies out the product state that @sim holds for @input, and returns its distance from the
 * dense result. */
static double distance_from_dense(const QissBitSliced *sim, const QissBlock *block, gint64 input)
{
    g_autofree double complex *expected = dense_run(block, WIDTH, input);
    double distance = 0;
    for (guint64 state = 0; state < STATES; state++) {
        double complex amplitude = dense_phase(qiss_bit_sliced_global_phase(sim, input));
        for (int qubit = 0; qubit < WIDTH; qubit++) {
            QissAngle angle = 0;
            gboolean one = (state >> qubit & 1) != 0;
            if (qiss_bit_sliced_read_qubit(sim, input, qubit, &angle))
                amplitude *= one == (angle != 0);
            else
                amplitude *= sqrt(0.5) * (one ? dense_phase(angle) : 1);
        }
        distance += cabs(amplitude - expected[state]);
    }
    return distance;
}

START_TEST(every_kernel_agrees_with_dense)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(QissDag) dag = qiss_dag_new();
    gboolean is_product = _i % 2;
    QissBlock *block =
        is_product ? random_product_block(dag, random) : random_block(dag, random, 8);
    for (int kernel = 0; qiss_kernel(kernel); kernel++) {
        g_autoptr(QissBitSliced) sim = qiss_bit_sliced_run(
            block, &(QissBasisStates){WIDTH, STATES, NULL, 0}, qiss_kernel(kernel), NULL, 0);
        guint8 results[STATES];
        qiss_bit_sliced_results(sim, results);
        for (gint64 state = 0; state < STATES; state++) {
            if (results[state] == QISS_BASIS_UNREPRESENTABLE)
                ck_assert(!is_product);
            else
                ck_assert_double_lt(distance_from_dense(sim, block, state), 1e-9);
        }
    }
}
END_TEST

/* Three days of the paper's line have 183 valid schedules among 4,096. _i is the construction. */
START_TEST(every_kernel_runs_the_oracle)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 3);
    g_autoptr(QissProgram) program = build(&problem, _i, QISS_RULES_DECOMPOSE);
    QissBlock *oracle = grover_parts_of(program).oracle;
    for (int kernel = 0; qiss_kernel(kernel); kernel++) {
        g_autoptr(QissBitSliced) sim = qiss_bit_sliced_run(
            oracle, &(QissBasisStates){12, 4096, NULL, 0}, qiss_kernel(kernel), NULL, 0);
        guint8 results[4096];
        int counts[QISS_BASIS_UNREPRESENTABLE + 1] = {0};
        qiss_bit_sliced_results(sim, results);
        for (int i = 0; i < 4096; i++)
            counts[results[i]]++;
        ck_assert_int_eq(counts[QISS_BASIS_NEGATED], 183);
        ck_assert_int_eq(counts[QISS_BASIS_KEPT], 4096 - 183);
    }
}
END_TEST

static QissBasisResult dense_result(const QissBlock *block, guint64 input)
{
    g_autofree double complex *amplitudes = dense_run(block, WIDTH, input);
    if (cabs(amplitudes[input] - 1) < 1e-9)
        return QISS_BASIS_KEPT;
    if (cabs(amplitudes[input] + 1) < 1e-9)
        return QISS_BASIS_NEGATED;
    return cabs(amplitudes[input]) > 1 - 1e-9 ? QISS_BASIS_OTHER_PHASE : QISS_BASIS_DIRTY;
}

/* Computing and undoing often entangles on the way, so this also covers the fallback on the sparse
 * simulator. */
START_TEST(basis_results_agree_with_dense)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *half = random_block(dag, random, 12);
    qiss_rewrite(&half, 1, QISS_REWRITES(AND) | QISS_REWRITES(UNAND));
    QissBlock *block = qiss_block_new(dag, "oracle", WIDTH);
    qiss_block_include(block, half);
    QISS_PHASE_GATE(block, CPHASE, QISS_HALF_TURN >> _i % 2, 0, 1);
    qiss_block_include(block, half)->inverted = TRUE;
    guint8 results[STATES];
    ck_assert(qiss_basis_results_find(block, &(QissBasisStates){WIDTH, STATES, NULL, 0}, results,
                                      &(gboolean){FALSE}, NULL, 0, NULL));
    for (int input = 0; input < STATES; input++)
        ck_assert_int_eq(results[input], dense_result(block, input));
}
END_TEST

/* An AND needs a target of zero, and its inverse a target that equals the AND of the controls. The
 * CCNOT after it restores the target, so that only the misuse can show. */
START_TEST(a_misused_and_fails)
{
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *block = qiss_block_new(dag, "misuse", 5);
    /* Gates that entangle, and then cancel, send all states to the sparse simulator. */
    gboolean needs_sparse = _i / 2;
    if (needs_sparse) {
        QISS_GATE(block, H, 3);
        QISS_GATE(block, CNOT, 3, 4);
        qiss_block_add_inverse(block, block, 0, 2);
    }
    gboolean undoes = _i % 2;
    qiss_block_gate(block, undoes ? QISS_GATE_UNAND : QISS_GATE_AND, 0, (const gint64[]){0, 1, 2});
    QISS_GATE(block, CCNOT, 0, 1, 2);
    guint8 results[8];
    ck_assert(qiss_basis_results_find(block, &(QissBasisStates){3, 8, NULL, 0}, results,
                                      &(gboolean){FALSE}, NULL, 0, NULL));
    for (int input = 0; input < 8; input++)
        ck_assert_int_eq(results[input], input >> 2 == (undoes && input % 4 == 3)
                                             ? QISS_BASIS_KEPT
                                             : QISS_BASIS_BAD_AND);
}
END_TEST

/* _i is the number of qubits, which goes past the size of one tile. */
START_TEST(hadamard_layers_agree_with_dense)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int bits = _i;
    int first = g_rand_int_range(random, 0, bits / 4 + 1);
    int count = bits - first - g_rand_int_range(random, 0, 2);
    guint64 input = g_rand_int_range(random, 0, 1 << bits);
    g_autoptr(QissDag) dag = qiss_dag_new();
    QissBlock *layer = qiss_block_new(dag, "layer", bits);
    qiss_block_layer(layer, QISS_GATE_H, first, qiss_fixed(count));
    g_autofree double complex *expected = dense_run(layer, bits, input);
    g_autofree double *amplitudes = g_new0(double, 1 << bits);
    amplitudes[input] = 1;
    qiss_state_vector_hadamard(amplitudes, bits, first, count);
    double distance = 0;
    for (int state = 0; state < 1 << bits; state++)
        distance += cabs(amplitudes[state] - expected[state]);
    ck_assert_double_lt(distance, 1e-9);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, sparse_agrees_with_dense, 0, 50);
    tcase_add_loop_test(tests, every_kernel_agrees_with_dense, 0, 100);
    tcase_add_loop_test(tests, every_kernel_runs_the_oracle, 0, QISS_N_CONSTRUCTIONS);
    tcase_add_loop_test(tests, basis_results_agree_with_dense, 0, 50);
    tcase_add_loop_test(tests, a_misused_and_fails, 0, 4);
    tcase_add_loop_test(tests, hadamard_layers_agree_with_dense, 1, 19);
}
