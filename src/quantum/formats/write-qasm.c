/* Writes a program as OpenQASM 2 or 3, for qiss_export_qasm in write.h.
 *
 * Each block that is called becomes a gate definition, written before its first caller, so the file
 * keeps the sharing of the DAG. OpenQASM 2 lacks three things that the DAG has, and version 3 is
 * written in the same way:
 *
 *   - It has no loop, so a repeated call is written out once for each repeat.
 *   - It cannot invert a gate, so a block that is called inverted gets a second definition, whose
 *     name ends in _dg.
 *   - A gate has no scratch qubits of its own, so those are passed as further arguments.
 *
 * A flat file has no definitions, and lists every gate. Angles are written exactly, as fractions of
 * pi. The text is built in memory, so its size is estimated from the DAG first. */
#include "base/memory.h"
#include "quantum/circuit/walk.h"
#include "quantum/formats/write.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MAX_BYTES 1e9

/* The size of a file is estimated by its operands, at so many characters each. A gate counts as
 * three, and a decision qubit as two gates: its preparation and its measurement. */
#define BYTES_PER_OPERAND 12
#define OPERANDS_PER_GATE 3

/* A list of operands is broken once its line is longer than this, and goes on with this indent. */
#define WRAP_AT 100
#define CONTINUATION_INDENT "    "

/* Which definitions of a block have been written. */
typedef struct {
    gboolean forward;
    gboolean inverse;
} Defined;

typedef struct {
    GString *out;
    int version;
    gboolean flat;
    GArray *registers; /* The QissRegisters, one for each id. */
    /* Definitions are being written. Their statements are indented, and call their qubits q0, q1
     * and so on instead of indexing registers. */
    gboolean in_gate;
    Defined *defined;     /* One for each block, by id. */
    GHashTable *ccphases; /* Maps the angle of a CCPhase to the number of its definition. */
    gsize line_start;     /* Where the present line starts in @out. */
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

/* Writes one operand with the separator before it, which is a space for the @first of a list. */
static void write_qubit(Writer *writer, gint64 qubit, gboolean first)
{
    g_string_append(writer->out, first ? " " : ",");
    if (writer->out->len - writer->line_start > WRAP_AT) {
        g_string_append(writer->out, "\n" CONTINUATION_INDENT);
        writer->line_start = writer->out->len - strlen(CONTINUATION_INDENT);
    }
    if (writer->in_gate) {
        append_number(g_string_append_c(writer->out, 'q'), qubit);
        return;
    }
    const QissRegister *reg = (const QissRegister *)writer->registers->data;
    gint64 index = qubit;
    while (index >= reg->size.value) {
        index -= reg->size.value;
        reg++;
    }
    g_string_append(writer->out, reg->id);
    append_number(g_string_append_c(writer->out, '['), index);
    g_string_append_c(writer->out, ']');
}

static void write_qubits(Writer *writer, const gint64 *qubits, gint64 count)
{
    for (gint64 i = 0; i < count; i++)
        write_qubit(writer, qubits[i], i == 0);
}

/* Writes @angle as an exact multiple of pi, above -pi and up to pi. An angle that takes n bits of a
 * turn is an odd number times pi / 2^(n - 1). The signed shift gives that number its sign. */
static void write_angle(GString *out, QissAngle angle)
{
    int bits = qiss_angle_bits(angle);
    if (bits <= 1) {
        g_string_append(out, angle == 0 ? "(0)" : "(pi)");
        return;
    }
    gint64 numerator = (gint64)angle >> (64 - bits);
    g_string_append(out, numerator < 0 ? "(-" : "(");
    /* QDK refuses an integer that a double might not hold, so such numbers are written as reals. */
    const char *point = bits > DBL_MANT_DIG ? ".0" : "";
    if (ABS(numerator) != 1)
        g_string_append_printf(out, "%" G_GINT64_FORMAT "%s*", ABS(numerator), point);
    g_string_append_printf(out, "pi/%lu%s)", 1UL << (bits - 1), point);
}

/* The standard name of the one-qubit phase gate with this @angle, or NULL if it has none. */
static const char *phase_gate_name(QissAngle angle)
{
    static const char *const by_eighths[8] = {NULL, "t", "s", NULL, "z", NULL, "sdg", "tdg"};
    return angle % QISS_EIGHTH_TURN == 0 ? by_eighths[angle / QISS_EIGHTH_TURN] : NULL;
}

/* Writes the name of @gate, with its angle if the name does not imply it. A temporary AND and its
 * inverse have no name in OpenQASM, and are written as Toffoli gates. */
static void write_gate_name(Writer *writer, const QissFlatGate *gate)
{
    const char *named = phase_gate_name(gate->angle);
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

/* Writes one statement. This is a QissGateVisitor on a Writer. */
static void write_gate(const QissFlatGate *gate, gpointer data)
{
    Writer *writer = data;
    start_line(writer, writer->in_gate);
    write_gate_name(writer, gate);
    write_qubits(writer, gate->controls, gate->n_controls);
    write_qubit(writer, gate->target, gate->n_controls == 0);
    g_string_append(writer->out, ";\n");
}

/* Several blocks may have the same name, so the id is added. */
static void write_block_name(Writer *writer, const QissBlock *block, gboolean inverted)
{
    g_string_append_printf(writer->out, "%s_%u%s", block->name, block->id, inverted ? "_dg" : "");
}

/* Whether the call @op does anything. OpenQASM has no gate without qubits, so empty calls are left
 * out. */
static gboolean is_written(const QissOp *op)
{
    return op->repeat.value > 0 && op->call->callee->width > 0 && op->call->callee->n_ops > 0;
}

/* Writes each repeat of the call @op, on the @qubits of its caller. @inverted says that the caller
 * is being written as its inverse, which cancels an inversion of the call itself. */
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

/* Writes the gate @op, which is repeated if it is a layer. The gates of a layer are on different
 * qubits, so its inverse needs no other order. */
static void write_layer(Writer *writer, const QissOp *op, const gint64 *qubits, gboolean inverted)
{
    for (gint64 repeat = 0; repeat < op->repeat.value; repeat++) {
        gint64 controls[2] = {0};
        QissFlatGate gate = qiss_bind_gate(op, repeat, inverted, qubits, controls);
        write_gate(&gate, writer);
    }
}

/* Writes the statements of @block, or those of its inverse: their inverses in reverse order. */
static void write_body(Writer *writer, const QissBlock *block, gboolean inverted)
{
    if (writer->flat) {
        g_assert(!inverted);
        qiss_walk(block, write_gate, writer);
        return;
    }
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - i : i];
        if (!op->call)
            write_layer(writer, op, qubits, inverted);
        else if (is_written(op))
            write_call(writer, op, qubits, inverted);
    }
}

/* The standard libraries have no phase gate with two controls. So one is defined for each angle
 * that occurs, by its rule in the gate table. */
static void define_ccphase(Writer *writer, QissAngle angle)
{
    if (g_hash_table_contains(writer->ccphases, GSIZE_TO_POINTER(angle)))
        return;
    guint number = g_hash_table_size(writer->ccphases);
    g_hash_table_insert(writer->ccphases, GSIZE_TO_POINTER(angle), GUINT_TO_POINTER(number));
    g_string_append_printf(writer->out, "gate ccphase_%u q0,q1,q2 {\n", number);
    const gint64 controls[] = {0, 1};
    QissFlatGate gate = {.gate = QISS_GATE_CCPHASE,
                         .angle = angle,
                         .controls = controls,
                         .n_controls = 2,
                         .target = 2};
    qiss_walk_rule(&gate, write_gate, writer);
    g_string_append(writer->out, "}\n");
}

static void define_block(Writer *writer, const QissBlock *block, gboolean inverted);

/* Writes all definitions that the body of @block, or of its inverse, needs and that are still
 * missing. */
static void define_callees(Writer *writer, const QissBlock *block, gboolean inverted)
{
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call && is_written(op))
            define_block(writer, op->call->callee, inverted != op->call->inverted);
        else if (!op->call && op->gate == QISS_GATE_CCPHASE)
            define_ccphase(writer, inverted ? -op->angle : op->angle);
    }
}

static void define_block(Writer *writer, const QissBlock *block, gboolean inverted)
{
    Defined *defined = &writer->defined[block->id];
    gboolean *is_defined = inverted ? &defined->inverse : &defined->forward;
    if (*is_defined)
        return;
    *is_defined = TRUE;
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

/* The program's registers, with neighbours of the same id joined into one. */
static GArray *merged_registers(const QissProgram *program)
{
    GArray *registers = qiss_program_registers(program);
    for (guint i = registers->len - 1; i > 0; i--) {
        QissRegister *reg = &g_array_index(registers, QissRegister, i);
        QissRegister *previous = &g_array_index(registers, QissRegister, i - 1);
        if (g_str_equal(reg->id, previous->id)) {
            previous->size.value += reg->size.value;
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

/* About the operands in the definition of @block. The name of a callee counts as one. */
static double operands_in(const QissBlock *block)
{
    double count = (double)block->width;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        gint64 each = op->call ? op->call->callee->width + 1 : OPERANDS_PER_GATE;
        count += (double)op->repeat.value * (double)each;
    }
    return count;
}

/* About the operands of the last of @blocks once it is unrolled. They have callees first. */
static double flat_operands_in(const GPtrArray *blocks, guint n_ids)
{
    g_autofree double *by_id = g_new0(double, n_ids);
    double count = 0;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        count = 0;
        for (guint j = 0; j < block->n_ops; j++) {
            const QissOp *op = &block->ops[j];
            double each = op->call ? by_id[op->call->callee->id] : OPERANDS_PER_GATE;
            count += (double)op->repeat.value * each;
        }
        by_id[block->id] = count;
    }
    return count;
}

/* The block that makes up most of the file: the oracle, or the Grover rotation. */
static QissBlock *main_block(const QissProgram *program, const QissQasmOptions *options)
{
    return options->oracle ? options->oracle : program->roots[QISS_ROOT_ROTATION];
}

static double estimate_bytes(const QissProgram *program, const QissQasmOptions *options)
{
    QissBlock *root = main_block(program, options);
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    double operands = 0;
    if (options->flat) {
        operands =
            (double)options->rotations * flat_operands_in(blocks, qiss_dag_n_blocks(program->dag));
    } else {
        operands = (double)options->rotations * operands_in(root);
        /* Each block may be defined twice, forwards and inverted. */
        for (guint i = 0; i < blocks->len; i++)
            operands += 2 * operands_in(blocks->pdata[i]);
    }
    operands += 2 * OPERANDS_PER_GATE * (double)program->decision.value;
    return operands * BYTES_PER_OPERAND;
}

static gboolean check_size(const QissProgram *program, const QissQasmOptions *options,
                           GError **error)
{
    double bytes = estimate_bytes(program, options);
    /* A GString that grows moves to twice its size, and so briefly takes three times as much. */
    if (bytes <= MAX_BYTES)
        return qiss_memory_check(3 * bytes, "the export", error);
    g_autofree char *size = qiss_format_bytes(log2(bytes));
    return QISS_FAIL(error, LIMIT, "the file would take about %s, past the limit of 1 GB", size);
}

/* Writes the preparation, so many Grover @rotations, and the measurement of the decision qubits,
 * which are in the first register. */
static void write_search(Writer *writer, const QissProgram *program, gint64 rotations)
{
    gint64 measured = program->decision.value;
    if (measured > 0)
        declare_register(writer, FALSE, "schedule", measured);
    write_body(writer, program->roots[QISS_ROOT_PREPARE], FALSE);
    for (gint64 i = 0; i < rotations; i++)
        write_body(writer, program->roots[QISS_ROOT_ROTATION], FALSE);
    /* Qubits are measured one at a time, since not every tool reads a whole register. */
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
    g_assert(options->version == 2 || options->version == 3);
    if (!check_size(program, options, error))
        return NULL;
    g_autoptr(GArray) registers = merged_registers(program);
    g_autofree Defined *defined = g_new0(Defined, qiss_dag_n_blocks(program->dag));
    g_autoptr(GHashTable) ccphases = g_hash_table_new(NULL, NULL);
    Writer writer = {.out = g_string_new(NULL),
                     .version = options->version,
                     .flat = options->flat,
                     .registers = registers,
                     .defined = defined,
                     .ccphases = ccphases};
    g_string_append_printf(writer.out, "OPENQASM %d.0;\ninclude \"%s.inc\";\n// %s\n",
                           options->version, options->version == 2 ? "qelib1" : "stdgates",
                           options->comment);
    if (!options->flat) {
        writer.in_gate = TRUE;
        if (!options->oracle)
            define_callees(&writer, program->roots[QISS_ROOT_PREPARE], FALSE);
        define_callees(&writer, main_block(program, options), FALSE);
        writer.in_gate = FALSE;
    }

    for (guint i = 0; i < registers->len; i++) {
        const QissRegister *reg = &g_array_index(registers, QissRegister, i);
        declare_register(&writer, TRUE, reg->id, reg->size.value);
    }
    if (options->oracle)
        write_body(&writer, options->oracle, FALSE);
    else
        write_search(&writer, program, options->rotations);
    return g_string_free(writer.out, FALSE);
}
