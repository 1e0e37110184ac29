#include "grover/oracle/grover.h"
#include "plant/encoding/code-word.h"
#include "quantum/arith/and-chain.h"

const char *qiss_buffer_label(QissDag *dag, const QissModel *model, int buffer, const char *label)
{
    if (model->n_buffers == 1)
        return label;
    return qiss_dag_printf(dag, "%s (%s)", label, model->buffers[buffer].name);
}

/* Lists a register for each shop, as the paper's Table 2 does. These give only the sizes: the
 * shops' qubits are interleaved shift by shift, and the shared id makes them one register in
 * OpenQASM. */
static void add_shop_registers(QissProgram *program, const QissProblem *problem)
{
    for (int i = 0; i < problem->model->n_shops; i++) {
        const QissShop *shop = &problem->model->shops[i];
        const char *name = qiss_dag_printf(program->dag, "Shop %d (%s)", i + 1, shop->name);
        qiss_program_add_register(program, "shift", name,
                                  qiss_size_per_shift(problem, shop->bits, 0));
    }
}

QissProgram *qiss_grover_begin(const QissProblem *problem)
{
    QissProgram *program = qiss_program_new();
    /* Hints tell the prover which qubits hold sums. Unlike the gates, a counter's hints grow with
     * the shifts, so they are kept only at the sizes that the prover accepts. */
    if (problem->keeps_hints && problem->shifts <= QISS_MAX_PROVED_SHIFTS)
        qiss_dag_keep_hints(program->dag);
    program->decision = qiss_size_per_shift(problem, problem->shift_bits, 0);
    if (problem->encoding)
        qiss_program_add_register(program, "code", "Code", program->decision);
    else
        add_shop_registers(program, problem);
    return program;
}

/* Puts any @marker into |->, and the decision qubits into the uniform superposition. */
static QissBlock *build_preparation(QissProgram *program, const QissProblem *problem, gint64 marker)
{
    QissBlock *minus = NULL;
    if (marker != QISS_NO_QUBIT) {
        minus = qiss_block_new(program->dag, "minus", 1);
        minus->operator_name = "Output init.";
        QISS_GATE(minus, MINUS, 0);
    }
    QissBlock *block = qiss_block_new(program->dag, "prepare", program->register_qubits);
    if (minus)
        QISS_CALL(block, minus, {marker, 1, 0});

    int first = 0;
    for (int code = 0; code < qiss_word_codes_per_shift(problem); code++) {
        int bits = qiss_word_code_bits(problem, code);
        if (bits == 0)
            continue;
        QissBlock *hadamards = qiss_block_new(program->dag, "superposition", bits);
        hadamards->operator_name = "Superposition for shops";
        qiss_block_layer(hadamards, QISS_GATE_H, 0, qiss_fixed(bits));
        QISS_REPEAT(block, hadamards, qiss_size_per_shift(problem, 1, 0),
                    {first, bits, problem->shift_bits});
        first += bits;
    }
    return block;
}

/* Negates the all-zero state between two layers of Hadamard gates. Up to a global phase, that is
 * the reflection about the uniform superposition. */
static QissBlock *build_diffuser(QissProgram *program, const QissOracleParts *parts)
{
    QissSize qubits = program->decision;
    /* A block's scratch starts right after its arguments. Without a marker every work qubit is zero
     * here, and can serve as scratch. A marker is not zero, so then the diffuser takes all
     * registers as arguments, and its scratch lies past them. */
    gint64 arguments = parts->marker == QISS_NO_QUBIT ? qubits.value : program->register_qubits;
    QissBlock *reflect = qiss_block_new(program->dag, "reflect", arguments);
    qiss_block_layer(reflect, QISS_GATE_X, 0, qubits);
    if (parts->all_ones)
        qiss_block_include(reflect, parts->all_ones);
    else if (qubits.value > 0)
        qiss_block_controlled(reflect, QISS_GATE_MCZ, 0, qubits.value - 1, qubits.value - 1);
    qiss_block_layer(reflect, QISS_GATE_X, 0, qubits);

    QissBlock *block = qiss_block_new(program->dag, "diffuser", arguments);
    block->operator_name = "Diffuser";
    block->idle_arguments = arguments - qubits.value;
    qiss_block_layer(block, QISS_GATE_H, 0, qubits);
    qiss_block_include(block, reflect);
    qiss_block_layer(block, QISS_GATE_H, 0, qubits);
    return block;
}

QissBlock *qiss_grover_and_chain(QissProgram *program, const QissProblem *problem)
{
    gint64 bits = problem->decision_bits;
    gint64 room = problem->max_qubits ? problem->max_qubits - bits : bits;
    /* The whole chain takes bits - 2 qubits. The shortest part of one takes two: one for its link,
     * and one for the multi-controlled Z on the remaining qubits. */
    if (bits < 3 || room < MIN(2, bits - 2))
        return NULL;
    return qiss_and_chain_new(program->dag, bits, room);
}

static QissBlock *build_compute_half(QissBlock *setup, QissBlock *compute)
{
    QissBlock *block = qiss_block_new(compute->dag, "compute", compute->arguments);
    qiss_block_include(block, setup)->label = "Initialization";
    qiss_block_include(block, compute);
    return block;
}

/* Computes, marks and uncomputes. The labels are the rows of the paper's Table 5, which calls the
 * compute half alone the oracle. */
static QissBlock *build_phase_oracle(QissBlock *compute_half, QissBlock *mark)
{
    QissBlock *block = qiss_block_new(compute_half->dag, "oracle", compute_half->arguments);
    QissCall *forward = qiss_block_include(block, compute_half);
    forward->label = "Oracle";
    forward->lists_parts = TRUE;
    qiss_block_include(block, mark)->label = "Set output";
    QissCall *backward = qiss_block_include(block, compute_half);
    backward->label = "Inverse oracle";
    backward->inverted = TRUE;
    backward->is_uncompute = TRUE;
    return block;
}

static QissBlock *build_grover_rotation(QissBlock *oracle, QissBlock *diffuser)
{
    QissBlock *block = qiss_block_new(oracle->dag, "rotation", oracle->arguments);
    qiss_block_include(block, oracle);
    /* The oracle has cleared its work qubits, so the diffuser's scratch may lie over them. */
    block->first_free = diffuser->arguments;
    qiss_block_include(block, diffuser)->label = "Diffuser";
    return block;
}

/* Builds a Grover rotation as the paper's Table 5 counts it: with the preparation inside the
 * oracle, and so also inside its inverse. That circuit would not search, and is only counted. */
static QissBlock *build_table_rotation(QissProgram *program, const QissOracleParts *parts,
                                       QissBlock *diffuser)
{
    QissBlock *initialize = qiss_block_new(program->dag, "initialize", program->register_qubits);
    qiss_block_include(initialize, program->roots[QISS_ROOT_PREPARE]);
    qiss_block_include(initialize, parts->setup);
    QissBlock *compute_half = build_compute_half(initialize, parts->compute);
    return build_grover_rotation(build_phase_oracle(compute_half, parts->mark), diffuser);
}

void qiss_grover_finish(QissProgram *program, const QissProblem *problem,
                        const QissOracleParts *parts)
{
    g_assert(parts->setup && parts->compute && parts->mark);
    QissBlock **roots = program->roots;
    roots[QISS_ROOT_PREPARE] = build_preparation(program, problem, parts->marker);
    roots[QISS_ROOT_COMPUTE] = build_compute_half(parts->setup, parts->compute);
    QissBlock *diffuser = build_diffuser(program, parts);
    QissBlock *oracle = build_phase_oracle(roots[QISS_ROOT_COMPUTE], parts->mark);
    roots[QISS_ROOT_ROTATION] = build_grover_rotation(oracle, diffuser);
    roots[QISS_ROOT_MEASURE] = qiss_block_new(program->dag, "measure", program->decision.value);
    qiss_block_layer(roots[QISS_ROOT_MEASURE], QISS_GATE_MEASURE, 0, program->decision);
    roots[QISS_ROOT_TABLE] = build_table_rotation(program, parts, diffuser);
}
