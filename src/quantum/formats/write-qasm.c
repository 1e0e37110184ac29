/* OpenQASM 2 and 3, with a gate definition for each block of the DAG. */
#include "base/memory.h"
#include "quantum/circuit/walk.h"
#include "quantum/formats/write.h"

#include <float.h>
#include <math.h>

#define MAX_BYTES 1e9
#define BYTES_PER_OPERAND 12
#define WRAP_AT 100

typedef struct {
    GString *out;
    int version;
    GArray *registers; /* QissRegisters, one for each id */
    gboolean in_gate, flat;
    gboolean (*defined)[2]; /* by block: forwards, inverted */
    GHashTable *ccphases;   /* from an angle to the number of its definition */
    gsize line_start;
} Writer;

static void start_line(Writer *writer, gboolean indented)
{
    writer->line_start = writer->out->len;
    g_string_append(writer->out, indented ? "  " : "");
}

/* Most of a file is qubit numbers, and printf would allocate for each. */
static void append_number(GString *out, gint64 number)
{
    if (number >= 10)
        append_number(out, number / 10);
    g_string_append_c(out, (char)('0' + number % 10));
}

static void write_qubit(Writer *writer, gint64 qubit, gboolean first)
{
    g_string_append(writer->out, first ? " " : ",");
    if (writer->out->len - writer->line_start > WRAP_AT) {
        g_string_append(writer->out, "\n    ");
        writer->line_start = writer->out->len - 4;
    }
    if (writer->in_gate) {
        append_number(g_string_append_c(writer->out, 'q'), qubit);
        return;
    }
    const QissRegister *reg = (const QissRegister *)writer->registers->data;
    for (; qubit >= reg->size.value; reg++)
        qubit -= reg->size.value;
    g_string_append(writer->out, reg->id);
    append_number(g_string_append_c(writer->out, '['), qubit);
    g_string_append_c(writer->out, ']');
}

static void write_qubits(Writer *writer, const gint64 *qubits, gint64 count)
{
    for (gint64 i = 0; i < count; i++)
        write_qubit(writer, qubits[i], i == 0);
}

/* As an exact multiple of pi, above -pi and up to pi. */
static void write_angle(GString *out, QissAngle angle)
{
    int places = qiss_angle_bits(angle);
    if (places <= 1) {
        g_string_append(out, places ? "(pi)" : "(0)");
        return;
    }
    gint64 numerator = (gint64)angle >> (64 - places);
    g_string_append(out, numerator < 0 ? "(-" : "(");
    /* QDK refuses an integer that a double might not hold. */
    const char *point = places > DBL_MANT_DIG ? ".0" : "";
    if (ABS(numerator) != 1)
        g_string_append_printf(out, "%" G_GINT64_FORMAT "%s*", ABS(numerator), point);
    g_string_append_printf(out, "pi/%lu%s)", 1UL << (places - 1), point);
}

static void write_gate_name(Writer *writer, const QissFlatGate *gate)
{
    static const char *const by_eighths[8] = {NULL, "t", "s", NULL, "z", NULL, "sdg", "tdg"};
    const char *named = gate->angle % QISS_EIGHTH_TURN ? NULL : by_eighths[gate->angle >> 61];
    GString *out = writer->out;
    if (gate->gate == QISS_GATE_CCPHASE) {
        g_string_append_printf(
            out, "ccphase_%u",
            GPOINTER_TO_UINT(g_hash_table_lookup(writer->ccphases, GSIZE_TO_POINTER(gate->angle))));
    } else if (gate->gate == QISS_GATE_PHASE && named) {
        g_string_append(out, named);
    } else if (qiss_gates[gate->gate].action == QISS_ACTION_PHASE) {
        g_string_append(out, gate->n_controls ? "c" : "");
        g_string_append(out, writer->version == 2 ? "u1" : "p");
        write_angle(out, gate->angle);
    } else {
        g_string_append(out, gate->n_controls == 2 ? "ccx" : qiss_gates[gate->gate].name);
    }
}

static void write_gate(const QissFlatGate *gate, gpointer data)
{
    Writer *writer = data;
    start_line(writer, writer->in_gate);
    write_gate_name(writer, gate);
    write_qubits(writer, gate->controls, gate->n_controls);
    write_qubit(writer, gate->target, gate->n_controls == 0);
    g_string_append(writer->out, ";\n");
}

static void write_block_name(Writer *writer, const QissBlock *block, gboolean inverted)
{
    g_string_append_printf(writer->out, "%s_%u%s", block->name, block->id, inverted ? "_dg" : "");
}

/* OpenQASM has no gate without qubits. */
static gboolean is_written(const QissOp *op)
{
    return op->repeat.value > 0 && op->call->callee->width > 0 && op->call->callee->n_ops > 0;
}

static void write_call(Writer *writer, const QissOp *op, const gint64 *qubits, gboolean inverted)
{
    const QissBlock *callee = op->call->callee;
    gboolean backwards = inverted != op->call->inverted;
    g_autofree gint64 *operands = g_new(gint64, callee->width);
    for (gint64 i = 0; i < op->repeat.value; i++) {
        qiss_bind_call(op, backwards ? op->repeat.value - 1 - i : i, qubits, operands);
        start_line(writer, writer->in_gate);
        write_block_name(writer, callee, backwards);
        write_qubits(writer, operands, callee->width);
        g_string_append(writer->out, ";\n");
    }
}

static void write_body(Writer *writer, const QissBlock *block, gboolean inverted)
{
    if (writer->flat) {
        qiss_walk(block, write_gate, writer);
        return;
    }
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - i : i];
        if (op->call && is_written(op))
            write_call(writer, op, qubits, inverted);
        for (gint64 repeat = 0; !op->call && repeat < op->repeat.value; repeat++) {
            gint64 controls[2] = {0};
            QissFlatGate gate = qiss_bind_gate(op, repeat, inverted, qubits, controls);
            write_gate(&gate, writer);
        }
    }
}

static void define_ccphase(Writer *writer, QissAngle angle)
{
    if (g_hash_table_contains(writer->ccphases, GSIZE_TO_POINTER(angle)))
        return;
    guint number = g_hash_table_size(writer->ccphases);
    g_hash_table_insert(writer->ccphases, GSIZE_TO_POINTER(angle), GUINT_TO_POINTER(number));
    g_string_append_printf(writer->out, "gate ccphase_%u q0,q1,q2 {\n", number);
    qiss_walk_rule(&(QissFlatGate){QISS_GATE_CCPHASE, angle, (const gint64[]){0, 1}, 2, 2},
                   write_gate, writer);
    g_string_append(writer->out, "}\n");
}

static void define_block(Writer *writer, const QissBlock *block, gboolean inverted);

static void define_callees(Writer *writer, const QissBlock *block, gboolean inverted)
{
    for (const QissOp *op = block->ops; op && op < block->ops + block->n_ops; op++) {
        if (op->call && is_written(op))
            define_block(writer, op->call->callee, inverted != op->call->inverted);
        else if (!op->call && op->gate == QISS_GATE_CCPHASE)
            define_ccphase(writer, inverted ? -op->angle : op->angle);
    }
}

static void define_block(Writer *writer, const QissBlock *block, gboolean inverted)
{
    if (writer->defined[block->id][inverted])
        return;
    writer->defined[block->id][inverted] = TRUE;
    define_callees(writer, block, inverted);
    start_line(writer, FALSE);
    g_string_append(writer->out, "gate ");
    write_block_name(writer, block, inverted);
    for (gint64 qubit = 0; qubit < block->width; qubit++)
        write_qubit(writer, qubit, qubit == 0);
    g_string_append(writer->out, " {\n");
    write_body(writer, block, inverted);
    g_string_append(writer->out, "}\n");
}

static GArray *merged_registers(const QissProgram *program)
{
    GArray *registers = qiss_program_registers(program);
    for (guint i = registers->len - 1; i > 0; i--) {
        QissRegister *reg = &g_array_index(registers, QissRegister, i);
        if (g_str_equal(reg->id, reg[-1].id)) {
            reg[-1].size.value += reg->size.value;
            g_array_remove_index(registers, i);
        }
    }
    return registers;
}

static void declare_register(Writer *writer, gboolean quantum, const char *id, gint64 size)
{
    if (writer->version == 2)
        g_string_append_printf(writer->out, "%s %s[%" G_GINT64_FORMAT "];\n",
                               quantum ? "qreg" : "creg", id, size);
    else
        g_string_append_printf(writer->out, "%s[%" G_GINT64_FORMAT "] %s;\n",
                               quantum ? "qubit" : "bit", size, id);
}

static double operands_in(const QissBlock *block)
{
    double count = (double)block->width;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        count += (double)op->repeat.value * (double)(op->call ? op->call->callee->width + 1 : 3);
    }
    return count;
}

/* @known has those of the blocks that were seen, by id. */
static double flat_operands_in(const QissBlock *block, double *known)
{
    for (guint i = 0; known[block->id] == 0 && i < block->n_ops; i++)
        if (block->ops[i].call)
            flat_operands_in(block->ops[i].call->callee, known);
    double count = 0;
    for (const QissOp *op = block->ops; op && op < block->ops + block->n_ops; op++)
        count += (double)op->repeat.value * (op->call ? known[op->call->callee->id] : 3);
    return known[block->id] = count;
}

static gboolean check_size(const QissProgram *program, const QissQasmOptions *options,
                           GError **error)
{
    QissBlock *root = options->oracle ? options->oracle : program->roots[QISS_ROOT_ROTATION];
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    g_autofree double *known = g_new0(double, qiss_dag_n_blocks(program->dag));
    double operands = (double)options->rotations *
                      (options->flat ? flat_operands_in(root, known) : operands_in(root));
    for (guint i = 0; !options->flat && i < blocks->len; i++)
        operands += 2 * operands_in(blocks->pdata[i]);
    operands += 6 * (double)program->decision.value;
    double bytes = operands * BYTES_PER_OPERAND;
    if (bytes <= MAX_BYTES)
        return qiss_memory_check(3 * bytes, "the export", error);
    g_autofree char *size = qiss_format_bytes(log2(bytes));
    return QISS_FAIL(error, LIMIT, "the file would take about %s, past the limit of 1 GB", size);
}

static void write_search(Writer *writer, const QissProgram *program, gint64 rotations)
{
    gint64 measured = program->decision.value;
    if (measured > 0)
        declare_register(writer, FALSE, "schedule", measured);
    write_body(writer, program->roots[QISS_ROOT_PREPARE], FALSE);
    for (gint64 i = 0; i < rotations; i++)
        write_body(writer, program->roots[QISS_ROOT_ROTATION], FALSE);
    /* One at a time, since not every reader takes a whole register. */
    const char *searched = g_array_index(writer->registers, QissRegister, 0).id;
    for (gint64 i = 0; i < measured; i++) {
        if (writer->version == 2)
            g_string_append_printf(writer->out,
                                   "measure %s[%" G_GINT64_FORMAT "] -> schedule[%" G_GINT64_FORMAT
                                   "];\n",
                                   searched, i, i);
        else
            g_string_append_printf(
                writer->out, "schedule[%" G_GINT64_FORMAT "] = measure %s[%" G_GINT64_FORMAT "];\n",
                i, searched, i);
    }
}

char *qiss_export_qasm(const QissProgram *program, const QissQasmOptions *options, GError **error)
{
    if (!check_size(program, options, error))
        return NULL;
    g_autoptr(GArray) registers = merged_registers(program);
    g_autofree gpointer defined = g_new0(gboolean, 2 * (gsize)qiss_dag_n_blocks(program->dag));
    g_autoptr(GHashTable) ccphases = g_hash_table_new(NULL, NULL);
    Writer writer = {g_string_new(NULL), options->version, registers, TRUE,
                     options->flat,      defined,          ccphases,  0};
    g_string_append_printf(writer.out, "OPENQASM %d.0;\ninclude \"%s.inc\";\n// %s\n",
                           options->version, options->version == 2 ? "qelib1" : "stdgates",
                           options->comment);
    if (!options->oracle && !options->flat)
        define_callees(&writer, program->roots[QISS_ROOT_PREPARE], FALSE);
    const QissBlock *root = options->oracle ? options->oracle : program->roots[QISS_ROOT_ROTATION];
    if (!options->flat)
        define_callees(&writer, root, FALSE);

    writer.in_gate = FALSE;
    for (guint i = 0; i < registers->len; i++) {
        const QissRegister *reg = &g_array_index(registers, QissRegister, i);
        declare_register(&writer, TRUE, reg->id, reg->size.value);
    }
    if (options->oracle)
        write_body(&writer, root, FALSE);
    else
        write_search(&writer, program, options->rotations);
    return g_string_free(writer.out, FALSE);
}
