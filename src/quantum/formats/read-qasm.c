#include "quantum/formats/read-qasm.h"
#include "base/decode.h"
#include "base/file.h"
#include "base/memory.h"
#include "quantum/circuit/optimize.h"
#include "quantum/formats/read-qasm-labels.h"
#include "quantum/formats/read-qasm-statements.h"

#include <math.h>

#define MAX_FILE_BYTES 1000000000

/* Decoding copies the text. */
#define BYTES_PER_CHARACTER 4.0

#define BYTES_PER_FOLDED_ITEM 500
#define BYTES_PER_FOLDED_QUBIT 100.0

/* Decoding would take longer than all the rest. */
static gboolean is_plain_ascii(const char *data, gsize length)
{
    for (gsize i = 0; i < length; i++)
        if ((data[i] < ' ' || data[i] > '~') && data[i] != '\n' && data[i] != '\t')
            return FALSE;
    return TRUE;
}

QissProgram *qiss_import_text(const char *data, gsize length, const char *name, GError **error)
{
    g_autofree char *printable = qiss_printable(name);
    if (length > MAX_FILE_BYTES)
        return QISS_FAIL_NULL(error, LIMIT, "%s: the file is past the limit of 1 GB", printable);
    if (!qiss_memory_check(BYTES_PER_CHARACTER * (double)length + 1, "reading the circuit", error))
        return NULL;
    g_autofree char *text = is_plain_ascii(data, length)
                                ? g_strndup(length ? data : "", length)
                                : qiss_decode_text(data, length, FALSE, error);
    QissProgram *program = text ? qiss_statements_read(text, error) : NULL;
    if (!program) {
        g_prefix_error(error, "%s:", printable);
        return NULL;
    }
    program->file = qiss_dag_printf(program->dag, "%s", printable);
    qiss_label_imported_calls(program->roots[QISS_ROOT_ROTATION]);
    return program;
}

QissProgram *qiss_import_file(const char *path, GError **error)
{
    g_autoptr(GString) data = qiss_file_read(path, "the circuit", MAX_FILE_BYTES, error);
    return data ? qiss_import_text(data->str, data->len, path, error) : NULL;
}

/* At most so many operations stand for @op. @lengths has those of its callee. */
static double rewritten_length(const QissOp *op, QissRules rules, const double *lengths)
{
    gboolean folds = (rules & QISS_RULES_OPTIMIZE) != 0;
    if (!op->call)
        return (rules | (folds ? QISS_RULES_CLIFFORD_T : 0)) >> op->gate & 1
                   ? MAX(qiss_gates[op->gate].rule_length, 1)
                   : 1;
    const QissBlock *callee = op->call->callee;
    if (!folds)
        return 1 + op->call->n_slices / 3.0;
    /* Folding hands phases on the callee's qubits up, and may open it. */
    return 1 + fmin(2.0 * (double)callee->arguments, lengths[callee->id]) +
           (double)callee->arguments / 16 +
           (op->call->label ? 0 : fmin(lengths[callee->id], QISS_MAX_INLINED_OPS));
}

QissProgram *qiss_import_derive(const QissProgram *program, QissRules rules, GError **error)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(program->roots, QISS_N_ROOTS);
    g_autofree double *lengths = g_new0(double, qiss_dag_n_blocks(program->dag));
    double bytes = 1;
    for (guint i = 0; rules && i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; j < block->n_ops; j++)
            lengths[block->id] += rewritten_length(&block->ops[j], rules, lengths);
        bytes += rules & QISS_RULES_OPTIMIZE ? lengths[block->id] * BYTES_PER_FOLDED_ITEM +
                                                   BYTES_PER_FOLDED_QUBIT * (double)block->width
                                             : lengths[block->id] * sizeof(QissOp);
    }
    return qiss_memory_check(bytes, "rewriting the circuit", error)
               ? qiss_program_derive(program, rules)
               : NULL;
}

static QissSlice find_register(const QissProgram *program, const char *id)
{
    gint64 first = 0;
    for (guint i = 0; i < program->registers->len; i++) {
        const QissRegister *own = &g_array_index(program->registers, QissRegister, i);
        if (g_str_equal(own->id, id))
            return (QissSlice){first, own->size.value, 0};
        first += own->size.value;
    }
    return (QissSlice){0};
}

gint64 qiss_import_register_size(const QissProgram *program, const char *id)
{
    return find_register(program, id).length;
}

void qiss_import_set_decision_register(QissProgram *program, const char *id)
{
    QissSlice searched = find_register(program, id);
    gint64 end = searched.start + searched.length;
    QissBlock *block = qiss_block_new(program->dag, "phase_oracle", program->register_qubits);
    QISS_CALL(block, program->roots[QISS_ROOT_ROTATION], {searched.length, searched.start, 0},
              {0, searched.length, 0}, {end, program->register_qubits - end, 0});
    program->roots[QISS_ROOT_ROTATION] = program->roots[QISS_ROOT_TABLE] = block;
    program->decision = qiss_fixed(searched.length);
}
