#include "quantum/circuit/program.h"
#include "quantum/circuit/optimize.h"

QissProgram *qiss_program_new(void)
{
    QissProgram *program = g_new0(QissProgram, 1);
    program->dag = qiss_dag_new();
    program->registers = g_array_sized_new(FALSE, FALSE, sizeof(QissRegister), 8);
    program->conditions = g_array_sized_new(FALSE, FALSE, sizeof(QissCondition), 4);
    return program;
}

void qiss_program_free(QissProgram *program)
{
    g_array_unref(program->registers);
    g_array_unref(program->conditions);
    if (!program->borrows_dag)
        qiss_dag_free(program->dag);
    g_free(program);
}

gint64 qiss_program_add_register(QissProgram *program, const char *id, const char *name,
                                 QissSize size)
{
    if (size.value > 0)
        g_array_append_vals(program->registers, &(QissRegister){id, name, size}, 1);
    program->register_qubits += size.value;
    return program->register_qubits - size.value;
}

void qiss_program_add_condition(QissProgram *program, QissCondition condition)
{
    g_array_append_val(program->conditions, condition);
}

void qiss_program_rewrite(QissProgram *program, QissRules rules)
{
    /* Ladders come last, so that the circuit is the same whether or not it is exported. */
    if (rules & QISS_RULES_OPTIMIZE) {
        qiss_rewrite(program->roots, QISS_N_ROOTS,
                     (rules | QISS_RULES_CLIFFORD_T) & ~QISS_RULES_EXPORT);
        if (program->file)
            program->roots[QISS_ROOT_ROTATION] = program->roots[QISS_ROOT_TABLE] =
                qiss_optimize_whole(program->roots[QISS_ROOT_ROTATION]);
        else
            qiss_optimize(program->roots, QISS_N_ROOTS);
        rules &= QISS_RULES_EXPORT;
    }
    qiss_rewrite(program->roots, QISS_N_ROOTS, rules);
}

QissProgram *qiss_program_derive(const QissProgram *program, QissRules rules)
{
    QissProgram *copy = g_memdup2(program, sizeof *program);
    copy->borrows_dag = TRUE;
    g_array_ref(copy->registers);
    g_array_ref(copy->conditions);
    qiss_program_rewrite(copy, rules);
    return copy;
}

gint64 qiss_program_width(const QissProgram *program)
{
    return MAX(program->register_qubits, program->roots[QISS_ROOT_ROTATION]->width);
}

GArray *qiss_program_registers(const QissProgram *program)
{
    GArray *registers = g_array_copy(program->registers);
    gint64 scratch = qiss_program_width(program) - program->register_qubits;
    if (scratch > 0)
        g_array_append_vals(registers, &(QissRegister){"scratch", "Scratch", qiss_fixed(scratch)},
                            1);
    return registers;
}
