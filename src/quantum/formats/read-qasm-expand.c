#include "quantum/formats/read-qasm-expand.h"
#include "base/memory.h"

#include <math.h>

/* The limits on the memoized blocks and on the whole DAG. docs/own-circuit.md states them. */
#define MAX_BLOCKS 1000000
#define MAX_BYTES 16e9

/* A block, with its name, its key and its entry in the table of blocks. */
#define BYTES_PER_BLOCK (sizeof(QissBlock) + 4 * QISS_HEAP_BYTES(48) + QISS_HASH_ENTRY_BYTES)

/* What is charged for evaluating one postfix item. */
#define BYTES_PER_EVALUATED_ITEM 4.0

/* No statement in the body of a built-in gate has more operands than this. */
#define MAX_INLINED_OPERANDS 4

struct QissExpander {
    QissDag *dag;
    QissLexer *lexer;
    GHashTable *blocks; /* The memoized blocks, by the GBytes of key_of. */
    /* One GArray of evaluated parameters for each level of qiss_expand's recursion. They are
     * reused, so that a gate needs no allocation. */
    GPtrArray *values;
    guint level;    /* The present depth of that recursion. */
    GArray *slices; /* Scratch for add_call. */
    QissMemoryBudget budget;
    GArray *angle_errors; /* The qiss_expander_angle_error of each block, by id. */
};

QissExpander *qiss_expander_new(QissDag *dag, QissLexer *lexer)
{
    QissExpander *expander = g_new(QissExpander, 1);
    *expander = (QissExpander){
        .dag = dag,
        .lexer = lexer,
        .blocks =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
        .values = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        .slices = g_array_new(FALSE, FALSE, sizeof(QissSlice)),
        .budget = {.work = "reading the circuit"},
        .angle_errors = g_array_new(FALSE, TRUE, sizeof(double)),
    };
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

/* The array may grow, so the pointer is valid only until this is called for another block. */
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
    if (!qiss_memory_charge(&expander->budget, bytes, &error))
        return QISS_FAULT(expander->lexer, LIMIT, "%s", error->message);
    return TRUE;
}

gboolean qiss_expander_charge_evaluation(QissExpander *expander, double items)
{
    return qiss_expander_charge(expander, BYTES_PER_EVALUATED_ITEM * items);
}

gboolean qiss_expander_reserve(QissExpander *expander, QissBlock *block, gint64 count)
{
    if (block->n_ops + count <= block->capacity)
        return TRUE;
    /* This is how qiss_block_reserve grows. The old operations stay allocated in the DAG. */
    double capacity = fmax((double)(block->n_ops + count), 2.0 * block->capacity);
    if (!qiss_expander_charge(expander, capacity * sizeof(QissOp)))
        return FALSE;
    qiss_block_reserve(block, (guint)count);
    return TRUE;
}

/* Appends the statements of @definition to @block, with these @values of its parameters. If @qubits
 * is NULL, @block is the definition's own, and numbers its qubits in the same way. Otherwise the
 * body is inlined, and its qubit i is @qubits[i]. */
static void expand_body(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                        const QissQasmNumber *values, const gint64 *qubits)
{
    gint64 mapped[MAX_INLINED_OPERANDS];
    guint first_item = 0;
    guint first_operand = 0;
    for (guint i = 0; i < definition->statements->len && !expander->lexer->fault; i++) {
        const QissStatement *statement = &g_array_index(definition->statements, QissStatement, i);
        const QissDefinition *gate = statement->definition;
        const gint64 *operands = &g_array_index(definition->operands, gint64, first_operand);
        if (qubits) {
            g_assert(gate->n_qubits <= MAX_INLINED_OPERANDS);
            for (guint j = 0; j < gate->n_qubits; j++)
                mapped[j] = qubits[operands[j]];
            operands = mapped;
        }
        const QissPostfixItem *postfix = NULL;
        if (statement->n_postfix > 0)
            postfix = &g_array_index(definition->postfix, QissPostfixItem, first_item);
        qiss_expand(expander, block, gate, postfix, statement->n_postfix, values, operands);
        first_item += statement->n_postfix;
        first_operand += gate->n_qubits;
    }
}

/* The key under which a block is memoized: the address of its definition, and the values of its
 * parameters. A QissQasmNumber has padding, so its fields go in one by one. The exponent follows
 * from the others. */
static GBytes *key_of(const QissDefinition *definition, const QissQasmNumber *values)
{
    GByteArray *key = g_byte_array_new();
    guintptr address = (guintptr)definition;
    g_byte_array_append(key, (const guint8 *)&address, sizeof address);
    for (guint i = 0; i < definition->n_parameters; i++) {
        gint64 flags = values[i].times_pi << 1 | values[i].is_exact;
        const gint64 parts[] = {values[i].numerator, flags};
        g_byte_array_append(key, (const guint8 *)&values[i].number, sizeof values[i].number);
        g_byte_array_append(key, (const guint8 *)parts, sizeof parts);
    }
    return g_byte_array_free_to_bytes(key);
}

/* Returns the block for @definition with these @values, and builds it at its first use. After a
 * fault the block may be incomplete. */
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
    if (definition->kind == QISS_DEFINED_AS_PRIMITIVE) {
        g_assert(definition->gate == QISS_GATE_MCX);
        gint64 n_controls = block->width - 1;
        qiss_block_controlled(block, QISS_GATE_MCX, 0, n_controls, n_controls);
    } else if (qiss_expander_charge_evaluation(expander, definition->postfix->len) &&
               qiss_expander_reserve(expander, block, definition->statements->len)) {
        expand_body(expander, block, definition, values, NULL);
    }
    g_hash_table_insert(expander->blocks, g_steal_pointer(&key), block);
    return block;
}

/* A call takes its arguments as slices, so each run of consecutive @qubits becomes one. */
static void add_call(QissExpander *expander, QissBlock *block, QissBlock *callee,
                     const gint64 *qubits)
{
    double callee_error = *angle_error_of(expander, callee);
    *angle_error_of(expander, block) += callee_error;
    GArray *slices = g_array_set_size(expander->slices, 0);
    gint64 first = 0;
    while (first < callee->arguments) {
        gint64 end = first + 1;
        while (end < callee->arguments && qubits[end] == qubits[end - 1] + 1)
            end++;
        QissSlice slice = {.start = qubits[first], .length = end - first};
        g_array_append_val(slices, slice);
        first = end;
    }
    /* A byte is charged for each argument too, so that the limit bounds the time of wide calls. */
    double bytes =
        sizeof(QissCall) + (double)slices->len * sizeof(QissSlice) + (double)callee->arguments;
    if (qiss_expander_charge(expander, bytes) && qiss_expander_reserve(expander, block, 1))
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

/* The angle of @a + @b. The sum may be a simple angle although its parts are not. Or each part may
 * be just near enough to a simple angle to snap to it, while their sum is not. So the sum is taken
 * both before and after rounding, and the latter is used if it alone is a multiple of an eighth of
 * a turn. */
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

/* U(theta, phi, lambda) is a rotation about Z by lambda, then about Y by theta, then about Z by
 * phi. It is written with as few gates as these angles allow, since each would be counted. */
static void add_euler(QissExpander *expander, QissBlock *block, const QissQasmNumber *values,
                      const gint64 *qubits)
{
    QissQasmNumber phi = values[1];
    QissQasmNumber lambda = values[2];
    double *error = angle_error_of(expander, block);
    QissAngle theta = qiss_qasm_number_to_angle(values[0], error);
    if (theta == 0) {
        add_gate(expander, block, QISS_GATE_PHASE, angle_of_sum(lambda, phi, error), qubits);
        return;
    }

    QissAngle before = 0;
    QissAngle after = 0;
    if (theta == QISS_HALF_TURN) {
        /* Half a turn about Y reverses Z, so the rotation after it is its inverse before it. */
        before = angle_of_sum(lambda, qiss_qasm_number_negate(phi), error);
    } else {
        before = qiss_qasm_number_to_angle(lambda, error);
        after = qiss_qasm_number_to_angle(phi, error);
    }

    /* Transpilers write X as U(pi, 0, pi), and H as U(pi/2, 0, pi). */
    gboolean is_z_then_y = before == QISS_HALF_TURN && after == 0;
    if (is_z_then_y && theta == QISS_HALF_TURN) {
        add_gate(expander, block, QISS_GATE_X, 0, qubits);
    } else if (is_z_then_y && theta == QISS_HALF_TURN / 2) {
        add_gate(expander, block, QISS_GATE_H, 0, qubits);
    } else {
        if (before != 0)
            add_gate(expander, block, QISS_GATE_PHASE, before, qubits);
        add_gate(expander, block, QISS_GATE_RY, theta, qubits);
        if (after != 0)
            add_gate(expander, block, QISS_GATE_PHASE, after, qubits);
    }
}

static void add_primitive(QissExpander *expander, QissBlock *block,
                          const QissDefinition *definition, const QissQasmNumber *values,
                          const gint64 *qubits)
{
    /* The controls of an MCX must be consecutive qubits, which they are in a block of its own. */
    if (definition->gate == QISS_GATE_MCX) {
        add_call(expander, block, block_of(expander, definition, values), qubits);
        return;
    }
    QissAngle angle = (QissAngle)definition->eighths * QISS_EIGHTH_TURN;
    if (definition->n_parameters > 0)
        angle = qiss_qasm_number_to_angle(values[0], angle_error_of(expander, block));
    add_gate(expander, block, definition->gate, angle, qubits);
}

/* Appends one use of @definition, whose parameters have been evaluated to @values. */
static void add_use(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                    const QissQasmNumber *values, const gint64 *qubits)
{
    switch (definition->kind) {
    case QISS_DEFINED_BY_FILE:
        add_call(expander, block, block_of(expander, definition, values), qubits);
        break;
    case QISS_DEFINED_AS_COMPOSITE:
        expand_body(expander, block, definition, values, qubits);
        break;
    case QISS_DEFINED_AS_PRIMITIVE:
        add_primitive(expander, block, definition, values, qubits);
        break;
    case QISS_DEFINED_AS_EULER:
        add_euler(expander, block, values, qubits);
        break;
    }
}

void qiss_expand(QissExpander *expander, QissBlock *block, const QissDefinition *definition,
                 const QissPostfixItem *postfix, guint n_postfix,
                 const QissQasmNumber *caller_values, const gint64 *qubits)
{
    if (expander->level == expander->values->len)
        g_ptr_array_add(expander->values,
                        g_array_sized_new(FALSE, FALSE, sizeof(QissQasmNumber), 4));
    GArray *values = expander->values->pdata[expander->level];
    expander->level++;
    if (qiss_expression_evaluate(postfix, n_postfix, caller_values, values))
        add_use(expander, block, definition, (const QissQasmNumber *)values->data, qubits);
    else
        QISS_FAULT(expander->lexer, INPUT, "a parameter of '%s' is not a finite number",
                   definition->name);
    expander->level--;
}
