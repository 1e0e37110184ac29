#include "quantum/circuit/grover-parts.h"
#include "base/error.h"
#include "quantum/circuit/walk.h"

/* A rotation's operations, sorted by the layers of H that came before them. */
typedef struct {
    gint64 bits;
    QissBlock *parts[2];
    int layers;
    gboolean is_malformed;
} RotationReader;

static gboolean is_layer(const QissOp *op, QissGate gate, gint64 bits)
{
    return !op->call && op->gate == gate && op->qubits[0] == 0 && op->repeat.value == bits;
}

/* Whether the callee runs once, forwards, with the caller's own numbers for its qubits. */
static gboolean is_transparent(const QissOp *op)
{
    const QissCall *call = op->call;
    return call && op->repeat.value == 1 && !call->inverted &&
           (call->n_slices == 0 || (call->n_slices == 1 && call->slices[0].start == 0)) &&
           (call->callee->width == call->callee->arguments ||
            op->first_free == call->callee->arguments);
}

static gboolean has_hadamard_layer(const QissBlock *block, gint64 bits)
{
    for (guint i = 0; i < block->n_ops; i++)
        if (is_layer(&block->ops[i], QISS_GATE_H, bits))
            return TRUE;
    return FALSE;
}

static void read_rotation(RotationReader *reader, const QissBlock *block)
{
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (is_layer(op, QISS_GATE_H, reader->bits))
            reader->layers++;
        else if (is_transparent(op) && has_hadamard_layer(op->call->callee, reader->bits))
            read_rotation(reader, op->call->callee);
        else if (reader->layers < 2)
            qiss_block_copy_op(reader->parts[reader->layers], op,
                               op->call ? op->call->callee : NULL);
        else
            reader->is_malformed = TRUE;
    }
}

static gboolean is_on_work_qubits(const QissOp *op, gint64 bits)
{
    for (int i = 0; op->call && i < op->call->n_slices; i++)
        if (op->call->slices[i].start < bits || op->call->slices[i].stride != 0)
            return FALSE;
    return op->call &&
           (op->call->callee->width == op->call->callee->arguments || op->first_free >= bits);
}

typedef struct {
    gint64 bits, count;
    guint64 *has_hadamard;
    gboolean is_malformed;
} HadamardCheck;

static void check_hadamard(const QissFlatGate *gate, gpointer data)
{
    HadamardCheck *check = data;
    guint64 bit = 1UL << gate->target % 64;
    check->is_malformed |= gate->gate != QISS_GATE_H || gate->target >= check->bits ||
                           (check->has_hadamard[gate->target / 64] & bit) != 0;
    if (!check->is_malformed)
        check->has_hadamard[gate->target / 64] |= bit;
    check->count++;
}

/* Copies the calls on work qubits to @work. Returns whether the rest is one H on each other one. */
static gboolean read_preparation(const QissBlock *block, gint64 bits, QissBlock *work)
{
    QissBlock *rest = qiss_block_new(block->dag, "spread", block->width);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        qiss_block_copy_op(is_on_work_qubits(op, bits) ? work : rest, op,
                           op->call ? op->call->callee : NULL);
    }
    g_autofree guint64 *has_hadamard = g_new0(guint64, bits / 64 + 1);
    HadamardCheck check = {bits, 0, has_hadamard, FALSE};
    qiss_walk(rest, check_hadamard, &check);
    return !check.is_malformed && check.count == bits;
}

static QissBlock *conjugate(const QissBlock *work, QissBlock *part)
{
    if (work->n_ops == 0)
        return part->n_ops == 1 && is_transparent(part->ops) ? part->ops->call->callee : part;
    QissBlock *block = qiss_block_new(part->dag, part->name, part->width);
    for (guint i = 0; i < work->n_ops + part->n_ops; i++) {
        const QissOp *op = i < work->n_ops ? &work->ops[i] : &part->ops[i - work->n_ops];
        qiss_block_copy_op(block, op, op->call ? op->call->callee : NULL);
    }
    qiss_block_add_inverse(block, work, 0, work->n_ops);
    return block;
}

/* Whether the gate @op acts on distinct qubits, all of which @block has. */
static gboolean has_proper_qubits(const QissBlock *block, const QissOp *op)
{
    const gint64 *qubits = op->qubits;
    int controls = qiss_gates[op->gate].controls;
    if (controls == QISS_ANY_CONTROLS) {
        gint64 end = qubits[0] + qubits[2];
        gboolean controls_target = qubits[0] <= qubits[1] && qubits[1] < end;
        return op->repeat.value == 1 && qubits[0] >= 0 && end <= block->width && qubits[1] >= 0 &&
               qubits[1] < block->width && !controls_target;
    }
    for (int i = 0; i <= controls; i++) {
        if (qubits[i] < 0 || qubits[i] + op->repeat.value > block->width)
            return FALSE;
        for (int j = 0; j < i; j++)
            if (qubits[i] == qubits[j])
                return FALSE;
    }
    return TRUE;
}

/* The simulator would run a Toffoli with equal controls as a CNOT, and skip a measurement. No
 * machine does either. */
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

/* An export measures its first register, and other tools read the schedule from that. */
static gint64 first_register_size(const QissProgram *program)
{
    const QissRegister *registers = (const QissRegister *)program->registers->data;
    gint64 size = 0;
    for (guint i = 0; i < program->registers->len && g_str_equal(registers[i].id, registers[0].id);
         i++)
        size += registers[i].size.value;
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

    RotationReader reader = {.bits = bits,
                             .parts = {qiss_block_new(program->dag, "phase_oracle", width),
                                       qiss_block_new(program->dag, "reflection", width)}};
    read_rotation(&reader, program->roots[QISS_ROOT_ROTATION]);
    if (reader.layers != 2 || reader.is_malformed)
        return QISS_FAIL(error, FAILED,
                         "the rotation does not end in a diffuser: a reflection between two layers "
                         "of H on the decision qubits");

    const QissBlock *measure = program->roots[QISS_ROOT_MEASURE];
    if (measure->n_ops != 1 || !is_layer(measure->ops, QISS_GATE_MEASURE, bits))
        return QISS_FAIL(error, FAILED, "the measurement is not one of each decision qubit");
    *parts = (QissGroverParts){conjugate(work, reader.parts[0]), conjugate(work, reader.parts[1])};
    return TRUE;
}
