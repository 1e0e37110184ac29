#include "grover/oracle/grover.h"
#include "plant/encoding/code-word.h"
#include "quantum/arith/hamming-weight.h"

const char *qiss_buffer_label(QissDag *dag, const QissModel *model, int buffer, const char *label)
{
    if (model->n_buffers == 1)
        return label;
    return qiss_dag_printf(dag, "%s (%s)", label, model->buffers[buffer].name);
}

QissProgram *qiss_grover_begin(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissProgram *program = qiss_program_new();
    /* Unlike the gates, a counter's hints grow with the shifts. */
    if (problem->keeps_hints && problem->shifts <= QISS_MAX_PROVED_SHIFTS)
        qiss_dag_keep_hints(program->dag);
    program->decision = qiss_size_per_shift(problem, problem->shift_bits, 0);
    if (problem->encoding)
        qiss_program_add_register(program, "code", "Code", program->decision);
    for (int i = 0; !problem->encoding && i < model->n_shops; i++)
        qiss_program_add_register(
            program, "shift",
            qiss_dag_printf(program->dag, "Shop %d (%s)", i + 1, model->shops[i].name),
            qiss_size_per_shift(problem, model->shops[i].bits, 0));
    return program;
}

static QissBlock *build_preparation(QissProgram *program, const QissProblem *problem,
                                    QissBlock *minus, gint64 marker)
{
    QissBlock *block = qiss_block_new(program->dag, "prepare", program->register_qubits);
    if (minus)
        QISS_CALL(block, minus, {marker, 1, 0});
    for (int i = 0, first = 0; i < qiss_word_codes_per_shift(problem);
         first += qiss_word_code_bits(problem, i++)) {
        int bits = qiss_word_code_bits(problem, i);
        if (bits == 0)
            continue;
        QissBlock *hadamards = qiss_block_new(program->dag, "superposition", bits);
        hadamards->operator_name = "Superposition for shops";
        qiss_block_layer(hadamards, QISS_GATE_H, 0, qiss_fixed(bits));
        QISS_REPEAT(block, hadamards, qiss_size_per_shift(problem, 1, 0),
                    {first, bits, problem->shift_bits});
    }
    return block;
}

static QissBlock *build_diffuser(QissProgram *program, const QissOracleParts *parts)
{
    QissSize qubits = program->decision;
    /* Without a marker, every work qubit is zero here and can serve as scratch. */
    gint64 taken = parts->marker < 0 ? qubits.value : program->register_qubits;
    QissBlock *reflect = qiss_block_new(program->dag, "reflect", taken);
    qiss_block_layer(reflect, QISS_GATE_X, 0, qubits);
    if (parts->all_ones)
        qiss_block_include(reflect, parts->all_ones);
    else if (qubits.value > 0)
        qiss_block_controlled(reflect, QISS_GATE_MCZ, 0, qubits.value - 1, qubits.value - 1);
    qiss_block_layer(reflect, QISS_GATE_X, 0, qubits);

    QissBlock *block = qiss_block_new(program->dag, "diffuser", taken);
    block->operator_name = "Diffuser";
    block->idle_arguments = taken - qubits.value;
    qiss_block_layer(block, QISS_GATE_H, 0, qubits);
    qiss_block_include(block, reflect);
    qiss_block_layer(block, QISS_GATE_H, 0, qubits);
    return block;
}

QissBlock *qiss_grover_and_chain(QissProgram *program, const QissProblem *problem)
{
    gint64 bits = problem->decision_bits;
    gint64 room = problem->max_qubits ? problem->max_qubits - bits : bits;
    return bits >= 3 && room >= MIN(2, bits - 2) ? qiss_and_chain_new(program->dag, bits, room)
                                                 : NULL;
}

static QissBlock *build_compute_half(QissBlock *setup, QissBlock *compute)
{
    QissBlock *block = qiss_block_new(compute->dag, "compute", compute->arguments);
    qiss_block_include(block, setup)->label = "Initialization";
    qiss_block_include(block, compute);
    return block;
}

static QissBlock *build_phase_oracle(QissBlock *half, QissBlock *mark)
{
    QissBlock *block = qiss_block_new(half->dag, "oracle", half->arguments);
    QissCall *forward = qiss_block_include(block, half);
    forward->label = "Oracle";
    forward->lists_parts = TRUE;
    qiss_block_include(block, mark)->label = "Set output";
    QissCall *back = qiss_block_include(block, half);
    back->label = "Inverse oracle";
    back->inverted = back->is_uncompute = TRUE;
    return block;
}

static QissBlock *build_grover_rotation(QissBlock *oracle, QissBlock *diffuser)
{
    QissBlock *block = qiss_block_new(oracle->dag, "rotation", oracle->arguments);
    qiss_block_include(block, oracle);
    block->first_free = diffuser->arguments;
    qiss_block_include(block, diffuser)->label = "Diffuser";
    return block;
}

void qiss_grover_finish(QissProgram *program, const QissProblem *problem,
                        const QissOracleParts *parts)
{
    QissBlock **roots = program->roots;
    QissBlock *minus = NULL;
    if (parts->marker >= 0) {
        minus = qiss_block_new(program->dag, "minus", 1);
        minus->operator_name = "Output init.";
        QISS_GATE(minus, MINUS, 0);
    }
    roots[QISS_ROOT_PREPARE] = build_preparation(program, problem, minus, parts->marker);
    roots[QISS_ROOT_COMPUTE] = build_compute_half(parts->setup, parts->compute);
    QissBlock *diffuser = build_diffuser(program, parts);
    roots[QISS_ROOT_ROTATION] =
        build_grover_rotation(build_phase_oracle(roots[QISS_ROOT_COMPUTE], parts->mark), diffuser);
    roots[QISS_ROOT_MEASURE] = qiss_block_new(program->dag, "measure", program->decision.value);
    qiss_block_layer(roots[QISS_ROOT_MEASURE], QISS_GATE_MEASURE, 0, program->decision);

    QissBlock *everything = qiss_block_new(program->dag, "initialize", program->register_qubits);
    qiss_block_include(everything, roots[QISS_ROOT_PREPARE]);
    qiss_block_include(everything, parts->setup);
    QissBlock *as_tabled =
        build_phase_oracle(build_compute_half(everything, parts->compute), parts->mark);
    roots[QISS_ROOT_TABLE] = build_grover_rotation(as_tabled, diffuser);
}
