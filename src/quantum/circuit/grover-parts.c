#include "quantum/circuit/grover-parts.h"
#include "base/error.h"
#include "quantum/circuit/walk.h"

/* Throughout this file, @bits is the number of decision qubits, which are the first qubits. */

static void copy_op(QissBlock *block, const QissOp *op)
{
    qiss_block_copy_op(block, op, op->call ? op->call->callee : NULL);
}

static gboolean has_scratch(const QissBlock *block)
{
    return block->width != block->arguments;
}

/* Whether @op applies @gate to each decision qubit and to no other. */
static gboolean is_layer(const QissOp *op, QissGate gate, gint64 bits)
{
    return !op->call && op->gate == gate && op->qubits[0] == 0 && op->repeat.value == bits;
}

/* Whether @op is a call that runs once, forwards, and with the caller's own numbers for all the
 * callee's qubits. The callee's operations can then stand in its place unchanged. */
static gboolean is_transparent(const QissOp *op)
{
    const QissCall *call = op->call;
    if (!call || op->repeat.value != 1 || call->inverted)
        return FALSE;
    gboolean same_arguments =
        call->n_slices == 0 || (call->n_slices == 1 && call->slices[0].start == 0);
    gboolean same_scratch = !has_scratch(call->callee) || op->first_free == call->callee->arguments;
    return same_arguments && same_scratch;
}

static gboolean has_hadamard_layer(const QissBlock *block, gint64 bits)
{
    for (guint i = 0; i < block->n_ops; i++)
        if (is_layer(&block->ops[i], QISS_GATE_H, bits))
            return TRUE;
    return FALSE;
}

/* Sorts the operations of a Grover rotation by how many layers of H came before them. */
typedef struct {
    gint64 bits;
    QissBlock *oracle;     /* Receives those before the first layer. */
    QissBlock *reflection; /* Receives those between the first and the second. */
    int layers;            /* The layers of H that were met so far. */
    gboolean is_malformed; /* An operation came after the second layer. */
} RotationReader;

static void read_rotation(RotationReader *reader, const QissBlock *block)
{
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (is_layer(op, QISS_GATE_H, reader->bits))
            reader->layers++;
        else if (is_transparent(op) && has_hadamard_layer(op->call->callee, reader->bits))
            read_rotation(reader, op->call->callee);
        else if (reader->layers == 0)
            copy_op(reader->oracle, op);
        else if (reader->layers == 1)
            copy_op(reader->reflection, op);
        else
            reader->is_malformed = TRUE;
    }
}

/* Whether @op is a call that is sure to touch no decision qubit, as an argument or as scratch. */
static gboolean is_on_work_qubits(const QissOp *op, gint64 bits)
{
    const QissCall *call = op->call;
    if (!call)
        return FALSE;
    for (int i = 0; i < call->n_slices; i++)
        if (call->slices[i].start < bits || call->slices[i].stride != 0)
            return FALSE;
    return !has_scratch(call->callee) || op->first_free >= bits;
}

/* Checks that each gate of a walk is an H on a decision qubit that has had none yet. */
typedef struct {
    gint64 bits;
    gint64 count;          /* The gates so far. */
    guint64 *has_hadamard; /* A bit for each decision qubit. */
    gboolean is_malformed;
} HadamardCheck;

static void check_hadamard(const QissFlatGate *gate, gpointer data)
{
    HadamardCheck *check = data;
    check->count++;
    if (gate->gate != QISS_GATE_H || gate->target >= check->bits) {
        check->is_malformed = TRUE;
        return;
    }
    guint64 *word = &check->has_hadamard[gate->target / 64];
    guint64 bit = 1UL << gate->target % 64;
    if (*word & bit)
        check->is_malformed = TRUE;
    *word |= bit;
}

/* Copies to @work the calls of the preparation @block that are on work qubits. Returns whether the
 * rest of it is exactly one H on each decision qubit. */
static gboolean read_preparation(const QissBlock *block, gint64 bits, QissBlock *work)
{
    QissBlock *rest = qiss_block_new(block->dag, "spread", block->width);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        copy_op(is_on_work_qubits(op, bits) ? work : rest, op);
    }
    g_autofree guint64 *has_hadamard = g_new0(guint64, bits / 64 + 1);
    HadamardCheck check = {.bits = bits, .has_hadamard = has_hadamard};
    qiss_walk(rest, check_hadamard, &check);
    return !check.is_malformed && check.count == bits;
}

/* Returns a block that runs @work, then @part, and then the inverse of @work.
 *
 * @work touches no decision qubit, so it commutes with the layers of H. Its inverse at the end of
 * one part therefore cancels with @work at the start of the next. So a search that is made of such
 * blocks does to the decision qubits what the program does. */
static QissBlock *conjugate(const QissBlock *work, QissBlock *part)
{
    if (work->n_ops == 0) {
        gboolean only_wraps_a_call = part->n_ops == 1 && is_transparent(&part->ops[0]);
        return only_wraps_a_call ? part->ops[0].call->callee : part;
    }
    QissBlock *block = qiss_block_new(part->dag, part->name, part->width);
    for (guint i = 0; i < work->n_ops; i++)
        copy_op(block, &work->ops[i]);
    for (guint i = 0; i < part->n_ops; i++)
        copy_op(block, &part->ops[i]);
    qiss_block_add_inverse(block, work, 0, work->n_ops);
    return block;
}

/* Whether the MCX or MCZ @op runs once, on distinct qubits, all of which @block has. */
static gboolean has_proper_controls(const QissBlock *block, const QissOp *op)
{
    gint64 first_control = op->qubits[0];
    gint64 target = op->qubits[1];
    gint64 end_of_controls = first_control + op->qubits[2];
    gboolean controls_exist = first_control >= 0 && end_of_controls <= block->width;
    gboolean target_exists = target >= 0 && target < block->width;
    gboolean target_is_control = first_control <= target && target < end_of_controls;
    return op->repeat.value == 1 && controls_exist && target_exists && !target_is_control;
}

/* Whether the gate or layer @op acts on distinct qubits, all of which @block has. */
static gboolean has_proper_qubits(const QissBlock *block, const QissOp *op)
{
    int controls = qiss_gates[op->gate].controls;
    if (controls == QISS_ANY_CONTROLS)
        return has_proper_controls(block, op);
    const gint64 *qubits = op->qubits;
    for (int i = 0; i <= controls; i++) {
        if (qubits[i] < 0 || qubits[i] + op->repeat.value > block->width)
            return FALSE;
        for (int j = 0; j < i; j++)
            if (qubits[i] == qubits[j])
                return FALSE;
    }
    return TRUE;
}

/* Refuses ill-formed gates and measurements in the preparation and the Grover rotation, which are
 * the first two roots. The simulator would run a Toffoli with equal controls as a CNOT, and would
 * skip a measurement. No machine does either. */
static gboolean check_gates(const QissProgram *program, GError **error)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(program->roots, QISS_ROOT_ROTATION + 1);
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; j < block->n_ops; j++) {
            const QissOp *op = &block->ops[j];
            if (op->call || op->repeat.value == 0)
                continue;
            if (op->gate == QISS_GATE_MEASURE)
                return QISS_FAIL(error, FAILED, "'%s' measures before the search has ended",
                                 block->name);
            if (!has_proper_qubits(block, op))
                return QISS_FAIL(error, FAILED,
                                 "a gate %s in '%s' is given one qubit twice, or one that does not "
                                 "exist",
                                 qiss_gates[op->gate].name, block->name);
        }
    }
    return TRUE;
}

/* Returns the size of the first register as OpenQASM has it, where neighbours with one id are
 * joined. An export measures that register, and other tools read the schedule from it. */
static gint64 first_register_size(const QissProgram *program)
{
    const QissRegister *registers = (const QissRegister *)program->registers->data;
    gint64 size = 0;
    for (guint i = 0; i < program->registers->len; i++) {
        if (!g_str_equal(registers[i].id, registers[0].id))
            break;
        size += registers[i].size.value;
    }
    return size;
}

gboolean qiss_grover_parts_read(QissGroverParts *parts, const QissProgram *program, gint64 bits,
                                GError **error)
{
    if (program->decision.value != bits || (bits > 0 && first_register_size(program) != bits))
        return QISS_FAIL(
            error, FAILED,
            "the circuit does not search just the %" G_GINT64_FORMAT " qubits of a schedule", bits);
    gint64 width = qiss_program_width(program);
    if (!qiss_walk_check_size(width, 0, error) || !check_gates(program, error))
        return FALSE;

    QissBlock *work = qiss_block_new(program->dag, "work", width);
    if (!read_preparation(program->roots[QISS_ROOT_PREPARE], bits, work))
        return QISS_FAIL(error, FAILED, "the preparation is not one H on each decision qubit");

    RotationReader reader = {.bits = bits};
    reader.oracle = qiss_block_new(program->dag, "phase_oracle", width);
    reader.reflection = qiss_block_new(program->dag, "reflection", width);
    read_rotation(&reader, program->roots[QISS_ROOT_ROTATION]);
    if (reader.layers != 2 || reader.is_malformed)
        return QISS_FAIL(error, FAILED,
                         "the rotation does not end in a diffuser: a reflection between two layers "
                         "of H on the decision qubits");

    const QissBlock *measure = program->roots[QISS_ROOT_MEASURE];
    if (measure->n_ops != 1 || !is_layer(&measure->ops[0], QISS_GATE_MEASURE, bits))
        return QISS_FAIL(error, FAILED, "the measurement is not one of each decision qubit");

    parts->oracle = conjugate(work, reader.oracle);
    parts->reflection = conjugate(work, reader.reflection);
    return TRUE;
}
