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
    gint64 first = program->register_qubits;
    if (size.value > 0) {
        QissRegister added = {.id = id, .name = name, .size = size};
        g_array_append_val(program->registers, added);
    }
    program->register_qubits += size.value;
    return first;
}

void qiss_program_add_condition(QissProgram *program, QissCondition condition)
{
    g_array_append_val(program->conditions, condition);
}

static void optimize_roots(QissProgram *program)
{
    QissBlock **roots = program->roots;
    if (program->file) {
        roots[QISS_ROOT_ROTATION] = qiss_optimize_whole(roots[QISS_ROOT_ROTATION]);
        roots[QISS_ROOT_TABLE] = roots[QISS_ROOT_ROTATION];
    } else {
        qiss_optimize(roots, QISS_N_ROOTS);
    }
}

void qiss_program_rewrite(QissProgram *program, QissRules rules)
{
    if (!(rules & QISS_RULES_OPTIMIZE)) {
        qiss_rewrite(program->roots, QISS_N_ROOTS, rules);
        return;
    }
    /* Folding needs the controlled phases lowered. The rules of an export, with their Toffoli
     * ladders, wait until after it, so that the circuit is the same whether or not it
     * is exported. */
    QissRules before_folding = (rules | QISS_RULES_CLIFFORD_T) & ~QISS_RULES_EXPORT;
    qiss_rewrite(program->roots, QISS_N_ROOTS, before_folding);
    optimize_roots(program);
    qiss_rewrite(program->roots, QISS_N_ROOTS, rules & QISS_RULES_EXPORT);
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
    if (scratch > 0) {
        QissRegister added = {.id = "scratch", .name = "Scratch", .size = qiss_fixed(scratch)};
        g_array_append_val(registers, added);
    }
    return registers;
}
