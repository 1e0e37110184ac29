/* Adapts a program that was read from OpenQASM for those who count and verify it. The functions are
 * declared in read-qasm.h.
 *
 * A file can be far less compact than a circuit that qiss builds, so the memory for rewriting it is
 * estimated first, in one pass over the DAG. A file may also declare its registers in any order, so
 * the decision qubits have to be found by name. */
#include "base/memory.h"
#include "quantum/circuit/optimize.h"
#include "quantum/formats/read-qasm.h"

#include <math.h>

/* Estimates of what phase folding (QISS_RULES_OPTIMIZE) takes for each operation and for each qubit
 * of a block. */
#define BYTES_PER_FOLDED_OP 500
#define BYTES_PER_FOLDED_QUBIT 100.0

/* For memory, so many slices of a call, or so many arguments of a folded call, count as one
 * operation. */
#define SLICES_PER_OP 3.0
#define FOLDED_ARGUMENTS_PER_OP 16

/* About how many operations stand for @gate after rewriting. Folding first lowers to Clifford+T. */
static double rewritten_gate_length(QissGate gate, QissRules rules)
{
    if (rules & QISS_RULES_OPTIMIZE)
        rules |= QISS_RULES_CLIFFORD_T;
    gboolean is_rewritten = (rules >> gate & 1) != 0;
    return is_rewritten ? MAX(qiss_gates[gate].rule_length, 1) : 1;
}

/* The same for a call. @lengths has the rewritten length of its callee, by block id. */
static double rewritten_call_length(const QissCall *call, QissRules rules, const double *lengths)
{
    if (!(rules & QISS_RULES_OPTIMIZE))
        return 1 + call->n_slices / SLICES_PER_OP;
    /* Folding moves the callee's phases on single arguments up into the caller, and may inline a
     * callee that has no label. */
    double arguments = (double)call->callee->arguments;
    double callee_length = lengths[call->callee->id];
    double moved_phases = fmin(2 * arguments, callee_length);
    double inlined = call->label ? 0 : fmin(callee_length, QISS_MAX_INLINED_OPS);
    return 1 + moved_phases + arguments / FOLDED_ARGUMENTS_PER_OP + inlined;
}

static double rewriting_bytes(const QissProgram *program, QissRules rules)
{
    if (rules == 0)
        return 0;
    /* Callees come before their callers, so their lengths are known when they are needed. */
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(program->roots, QISS_N_ROOTS);
    g_autofree double *lengths = g_new0(double, qiss_dag_n_blocks(program->dag));
    double bytes = 0;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        double length = 0;
        for (guint j = 0; j < block->n_ops; j++) {
            const QissOp *op = &block->ops[j];
            length += op->call ? rewritten_call_length(op->call, rules, lengths)
                               : rewritten_gate_length(op->gate, rules);
        }
        lengths[block->id] = length;
        if (rules & QISS_RULES_OPTIMIZE)
            bytes += length * BYTES_PER_FOLDED_OP + BYTES_PER_FOLDED_QUBIT * (double)block->width;
        else
            bytes += length * sizeof(QissOp);
    }
    return bytes;
}

QissProgram *qiss_import_derive(const QissProgram *program, QissRules rules, GError **error)
{
    if (!qiss_memory_check(1 + rewriting_bytes(program, rules), "rewriting the circuit", error))
        return NULL;
    return qiss_program_derive(program, rules);
}

/* The qubits of the register @id, or an empty slice if there is none. */
static QissSlice find_register(const QissProgram *program, const char *id)
{
    gint64 first = 0;
    for (guint i = 0; i < program->registers->len; i++) {
        const QissRegister *reg = &g_array_index(program->registers, QissRegister, i);
        if (g_str_equal(reg->id, id))
            return (QissSlice){.start = first, .length = reg->size.value};
        first += reg->size.value;
    }
    return (QissSlice){0};
}

gint64 qiss_import_register_size(const QissProgram *program, const char *id)
{
    return find_register(program, id).length;
}

void qiss_import_set_decision_register(QissProgram *program, const char *id)
{
    QissSlice in_file = find_register(program, id);
    gint64 end = in_file.start + in_file.length;
    /* These say where the wrapper has the file's qubits before, in and after the register. */
    QissSlice before = {.start = in_file.length, .length = in_file.start};
    QissSlice decision = {.start = 0, .length = in_file.length};
    QissSlice after = {.start = end, .length = program->register_qubits - end};
    QissBlock *wrapper = qiss_block_new(program->dag, "phase_oracle", program->register_qubits);
    QISS_CALL(wrapper, program->roots[QISS_ROOT_ROTATION], before, decision, after);
    program->roots[QISS_ROOT_ROTATION] = wrapper;
    program->roots[QISS_ROOT_TABLE] = wrapper;
    program->decision = qiss_fixed(decision.length);
}
