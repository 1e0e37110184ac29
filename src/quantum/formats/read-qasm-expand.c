#include "quantum/formats/read-qasm-expand.h"
#include "base/memory.h"

#include <math.h>

#define MAX_BLOCKS 1000000
#define MAX_BYTES 16e9

/* A block, with its name, its key and its entry in the table of blocks. */
#define BYTES_PER_BLOCK (sizeof(QissBlock) + 4 * QISS_HEAP_BYTES(48) + QISS_HASH_ENTRY_BYTES)

struct QissExpander {
    QissDag *dag;
    QissLexer *lexer;
    GHashTable *blocks; /* by a definition and its parameters, as GBytes */
    GPtrArray *values;  /* a GArray for each level of nesting */
    guint level;
    GArray *slices;
    QissMemoryBudget budget;
    GArray *angle_errors; /* by block: the radians by which all its gates may be off together */
};

QissExpander *qiss_expander_new(QissDag *dag, QissLexer *lexer)
{
    QissExpander *expander = g_new(QissExpander, 1);
    *expander =
        (QissExpander){.dag = dag,
                       .lexer = lexer,
                       .blocks = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                       (GDestroyNotify)g_bytes_unref, NULL),
                       .values = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                       .slices = g_array_new(FALSE, FALSE, sizeof(QissSlice)),
                       .angle_errors = g_array_new(FALSE, TRUE, sizeof(double)),
                       .budget = {.work = "reading the circuit"}};
    return expander;
}

void qiss_expander_free(QissExpander *expander)
{
    g_hash_table_unref(expander->blocks);
    g_ptr_array_unref(expander->values);
    g_array_unref(expander->slices);
    g_array_unref(expander->angle_errors);
    g_free(expander);
}

static double *angle_error_of(QissExpander *expander, const QissBlock *block)
{
    if (block->id >= expander->angle_errors->len)
        g_array_set_size(expander->angle_errors, block->id + 1);
    return &g_array_index(expander->angle_errors, double, block->id);
}

double qiss_expander_angle_error(QissExpander *expander, const QissBlock *block)
{
    return *angle_error_of(expander, block);
}

gboolean qiss_expander_charge(QissExpander *expander, double bytes)
{
    if (expander->budget.bytes + bytes > MAX_BYTES)
        return QISS_FAULT(expander->lexer, LIMIT, "the circuit grows past the limit of 16 GB");
    g_autoptr(GError) error = NULL;
    return qiss_memory_charge(&expander->budget, bytes, &error) ||
           QISS_FAULT(expander->lexer, LIMIT, "%s", error->message);
}

gboolean qiss_expander_reserve(QissExpander *expander, QissBlock *block, gint64 count)
{
    if (block->n_ops + count <= block->capacity)
        return TRUE;
    double room = fmax((double)(block->n_ops + count), 2.0 * block->capacity);
    if (!qiss_expander_charge(expander, room * sizeof(QissOp)))
        return FALSE;
    qiss_block_reserve(block, (guint)count);
    return TRUE;
}

static void expand_body(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                        const QissQasmNumber *values, const gint64 *qubits)
{
    /* Only a built-in gate is opened on its caller's qubits, and those have few. */
    gint64 bound[4];
    guint item = 0;
    guint operand = 0;
    for (guint i = 0; i < definition->statements->len && !expander->lexer->fault; i++) {
        const QissStatement *statement = &g_array_index(definition->statements, QissStatement, i);
        const gint64 *operands = &g_array_index(definition->operands, gint64, operand);
        for (guint j = 0; qubits && j < statement->definition->n_qubits; j++)
            bound[j] = qubits[operands[j]];
        qiss_expand(expander, block, statement->definition,
                    statement->n_postfix
                        ? &g_array_index(definition->postfix, QissPostfixItem, item)
                        : NULL,
                    statement->n_postfix, values, qubits ? bound : operands);
        item += statement->n_postfix;
        operand += statement->definition->n_qubits;
    }
}

/* A QissQasmNumber has padding, so its fields go into the key one by one. */
static GBytes *key_of(const QissDefinition *definition, const QissQasmNumber *values)
{
    GByteArray *key = g_byte_array_new();
    guintptr address = (guintptr)definition;
    g_byte_array_append(key, (const guint8 *)&address, sizeof address);
    for (guint i = 0; i < definition->n_parameters; i++) {
        const gint64 parts[] = {values[i].numerator, 2 * values[i].times_pi + values[i].is_exact};
        g_byte_array_append(key, (const guint8 *)&values[i].number, sizeof values[i].number);
        g_byte_array_append(key, (const guint8 *)parts, sizeof parts);
    }
    return g_byte_array_free_to_bytes(key);
}

static QissBlock *block_of(QissExpander *expander, const QissDefinition *definition,
                           const QissQasmNumber *values)
{
    g_autoptr(GBytes) key = key_of(definition, values);
    QissBlock *block = g_hash_table_lookup(expander->blocks, key);
    if (block)
        return block;
    if (g_hash_table_size(expander->blocks) == MAX_BLOCKS)
        QISS_FAULT(expander->lexer, LIMIT,
                   "gates are used with more sets of parameters than the limit of 1,000,000");
    block = qiss_block_new(expander->dag, qiss_dag_printf(expander->dag, "%s", definition->name),
                           definition->n_qubits);
    qiss_expander_charge(expander, BYTES_PER_BLOCK + 2.0 * (double)g_bytes_get_size(key));
    if (definition->kind == QISS_DEFINED_AS_PRIMITIVE)
        qiss_block_controlled(block, definition->gate, 0, block->width - 1, block->width - 1);
    /* Terms are counted too, so that the limit also bounds the time. */
    else if (qiss_expander_charge(expander, 4.0 * definition->postfix->len) &&
             qiss_expander_reserve(expander, block, definition->statements->len))
        expand_body(expander, block, definition, values, NULL);
    g_hash_table_insert(expander->blocks, g_steal_pointer(&key), block);
    return block;
}

static void add_call(QissExpander *expander, QissBlock *block, QissBlock *callee,
                     const gint64 *qubits)
{
    double callee_error = *angle_error_of(expander, callee);
    *angle_error_of(expander, block) += callee_error;
    GArray *slices = g_array_set_size(expander->slices, 0);
    for (gint64 first = 0, end = 1; first < callee->arguments; first = end++) {
        while (end < callee->arguments && qubits[end] == qubits[end - 1] + 1)
            end++;
        g_array_append_vals(slices, &(QissSlice){qubits[first], end - first, 0}, 1);
    }
    if (qiss_expander_charge(expander, sizeof(QissCall) + (double)slices->len * sizeof(QissSlice) +
                                           (double)callee->arguments) &&
        qiss_expander_reserve(expander, block, 1))
        qiss_block_call(block, callee, qiss_fixed(1), (QissSlice *)slices->data, (int)slices->len);
}

static void add_gate(QissExpander *expander, QissBlock *block, QissGate gate, QissAngle angle,
                     const gint64 *qubits)
{
    gint64 operands[3] = {0};
    for (int i = 0; i <= qiss_gates[gate].controls; i++)
        operands[i] = qubits[i];
    if (qiss_expander_reserve(expander, block, 1))
        qiss_block_gate(block, gate, angle, operands);
}

/* Each part may have been written with too few digits, or only their sum may be a simple angle. So
 * the sum is taken both before and after rounding, and the simpler one is used. */
static QissAngle angle_of_sum(QissQasmNumber a, QissQasmNumber b, double *error)
{
    double whole_error = 0;
    double parts_error = 0;
    QissAngle whole = qiss_qasm_number_to_angle(qiss_qasm_number_combine(a, '+', b), &whole_error);
    QissAngle by_parts =
        qiss_qasm_number_to_angle(a, &parts_error) + qiss_qasm_number_to_angle(b, &parts_error);
    gboolean takes_parts = by_parts % QISS_EIGHTH_TURN == 0 && whole % QISS_EIGHTH_TURN != 0;
    *error += takes_parts ? parts_error : whole_error;
    return takes_parts ? by_parts : whole;
}

/* U(theta, phi, lambda) turns about Z by lambda, about Y by theta, and about Z by phi. Where theta
 * is 0 or pi, the two turns about Z are one: Z commutes with the identity, and Y reverses it. */
static void add_euler(QissExpander *expander, QissBlock *block, const QissQasmNumber *values,
                      const gint64 *qubits)
{
    double *error = angle_error_of(expander, block);
    QissAngle theta = qiss_qasm_number_to_angle(values[0], error);
    if (theta == 0) {
        add_gate(expander, block, QISS_GATE_PHASE, angle_of_sum(values[2], values[1], error),
                 qubits);
        return;
    }
    gboolean flips = theta == QISS_HALF_TURN;
    QissAngle before = flips ? angle_of_sum(values[2], qiss_qasm_number_negate(values[1]), error)
                             : qiss_qasm_number_to_angle(values[2], error);
    QissAngle after = flips ? 0 : qiss_qasm_number_to_angle(values[1], error);
    /* Transpilers write X as U(pi, 0, pi), and H as U(pi/2, 0, pi). */
    if (before == QISS_HALF_TURN && after == 0 && (flips || theta == QISS_HALF_TURN / 2)) {
        add_gate(expander, block, flips ? QISS_GATE_X : QISS_GATE_H, 0, qubits);
        return;
    }
    if (before != 0)
        add_gate(expander, block, QISS_GATE_PHASE, before, qubits);
    add_gate(expander, block, QISS_GATE_RY, theta, qubits);
    if (after != 0)
        add_gate(expander, block, QISS_GATE_PHASE, after, qubits);
}

static void apply(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                  const QissQasmNumber *values, const gint64 *qubits)
{
    /* A gate of many controls needs them side by side, and so is a block too. */
    if (definition->kind == QISS_DEFINED_BY_FILE || definition->gate == QISS_GATE_MCX) {
        add_call(expander, block, block_of(expander, definition, values), qubits);
    } else if (definition->kind == QISS_DEFINED_AS_COMPOSITE) {
        expand_body(expander, block, definition, values, qubits);
    } else if (definition->kind == QISS_DEFINED_AS_EULER) {
        add_euler(expander, block, values, qubits);
    } else {
        add_gate(expander, block, definition->gate,
                 definition->n_parameters
                     ? qiss_qasm_number_to_angle(values[0], angle_error_of(expander, block))
                     : (QissAngle)definition->eighths * QISS_EIGHTH_TURN,
                 qubits);
    }
}

void qiss_expand(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                 const QissPostfixItem *postfix, guint n_postfix, const QissQasmNumber *callers,
                 const gint64 *qubits)
{
    if (expander->level == expander->values->len)
        g_ptr_array_add(expander->values,
                        g_array_sized_new(FALSE, FALSE, sizeof(QissQasmNumber), 4));
    GArray *values = expander->values->pdata[expander->level++];
    if (qiss_expression_evaluate(postfix, n_postfix, callers, values))
        apply(expander, block, definition, (const QissQasmNumber *)values->data, qubits);
    else
        QISS_FAULT(expander->lexer, INPUT, "a parameter of '%s' is not a finite number",
                   definition->name);
    expander->level--;
}
