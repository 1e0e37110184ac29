#include "quantum/formats/read-qasm-statements.h"
#include "quantum/formats/read-qasm-expand.h"

#include <string.h>

#define MAX_QUBITS 10000000

/* Lowering multiplies a count by less than a hundred, so it then still fits 63 bits. */
#define MAX_WALK_STEPS 1e16

#define BYTES_PER_REGISTER 400
#define BYTES_PER_DEFINED_CHARACTER 16

typedef struct {
    const char *name;
    gint64 first, size;
    gboolean is_quantum;
} Register;

typedef struct {
    const Register *reg;
    gint64 index; /* -1 for the whole register */
} Operand;

typedef struct {
    guint32 last_gate; /* that took it, from 1; or 0 */
    int measured_at;   /* a line, or 0 */
} Qubit;

typedef struct {
    QissLexer lexer;
    QissProgram *program;
    QissBlock *gates, *measurements;
    QissScope *scope;
    QissExpander *expander;
    GHashTable *registers;
    GArray *qubits;
    guint32 n_gates;
    GArray *postfix, *operands, *bound; /* of the statement in hand */
} Reader;

static void read_version(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    double version = g_ascii_strtod(lexer->start, NULL);
    if (!qiss_lexer_accept(lexer, QISS_TOKEN_NUMBER))
        qiss_lexer_reject(lexer, "a version");
    if (version != 2)
        QISS_FAULT(lexer, INPUT,
                   "only OpenQASM 2.0 is read; write the file with Qiskit's qasm2.dump, Cirq's "
                   "to_qasm or qiss-export --format qasm2");
    qiss_lexer_expect(lexer, ';');
}

static void read_include(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    if (lexer->kind != QISS_TOKEN_STRING) {
        qiss_lexer_reject(lexer, "a file name in quotation marks");
        return;
    }
    g_autofree char *name = g_strndup(lexer->start + 1, lexer->end - lexer->start - 2);
    g_autofree char *quoted = qiss_quote(name);
    if (!g_str_equal(name, "qelib1.inc"))
        QISS_FAULT(lexer, INPUT,
                   "%s is not opened: only qelib1.inc is built in; put the definitions into this "
                   "file, in OpenQASM 2",
                   quoted);
    qiss_lexer_advance(lexer);
    qiss_lexer_expect(lexer, ';');
}

static void declare_register(Reader *reader, gboolean is_quantum)
{
    QissLexer *lexer = &reader->lexer;
    QissProgram *program = reader->program;
    Register own = {qiss_dag_printf(program->dag, "%s", qiss_lexer_name(lexer)),
                    program->register_qubits, 0, is_quantum};
    qiss_lexer_expect(lexer, '[');
    own.size = qiss_lexer_integer(lexer);
    qiss_lexer_expect(lexer, ']');
    qiss_lexer_expect(lexer, ';');
    if (!g_hash_table_insert(reader->registers, (gpointer)own.name, g_memdup2(&own, sizeof own)))
        QISS_FAULT(lexer, INPUT, "the register '%s' is declared again", own.name);
    if (is_quantum && own.first + own.size > MAX_QUBITS)
        QISS_FAULT(lexer, LIMIT,
                   "'%s' brings the qubits to %" G_GINT64_FORMAT ", past the limit of 10,000,000",
                   own.name, own.first + own.size);
    double bytes = BYTES_PER_REGISTER + (is_quantum ? 2.0 * sizeof(Qubit) * (double)own.size : 0);
    if (lexer->fault || !qiss_expander_charge(reader->expander, bytes) || !is_quantum)
        return;
    qiss_program_add_register(program, own.name, own.name, qiss_fixed(own.size));
    g_array_set_size(reader->qubits, (guint)program->register_qubits);
    qiss_block_add_scratch(reader->gates, own.size);
}

static void read_qreg(Reader *reader)
{
    declare_register(reader, TRUE);
}

static void read_creg(Reader *reader)
{
    declare_register(reader, FALSE);
}

static void read_definition(Reader *reader)
{
    double length = (double)strcspn(reader->lexer.start, "}");
    if (qiss_expander_charge(reader->expander, BYTES_PER_DEFINED_CHARACTER * length))
        qiss_scope_define(reader->scope, &reader->lexer);
}

static void read_operand(Reader *reader, gboolean is_quantum)
{
    QissLexer *lexer = &reader->lexer;
    Operand operand = {g_hash_table_lookup(reader->registers, qiss_lexer_name(lexer)), -1};
    if (!operand.reg || operand.reg->is_quantum != is_quantum) {
        QISS_FAULT(lexer, INPUT, "'%s' is not a %s", lexer->name, is_quantum ? "qreg" : "creg");
        return;
    }
    if (qiss_lexer_accept(lexer, '[')) {
        operand.index = qiss_lexer_integer(lexer);
        qiss_lexer_expect(lexer, ']');
    }
    if (operand.index >= operand.reg->size)
        QISS_FAULT(lexer, INPUT,
                   "%s[%" G_GINT64_FORMAT
                   "] is outside the register, whose size is %" G_GINT64_FORMAT,
                   operand.reg->name, operand.index, operand.reg->size);
    g_array_append_val(reader->operands, operand);
}

static void read_operands(Reader *reader)
{
    do
        read_operand(reader, TRUE);
    while (qiss_lexer_accept(&reader->lexer, ','));
    qiss_lexer_expect(&reader->lexer, ';');
}

/* How often the statement runs: once, or once for each qubit of its whole registers. */
static gint64 count_applications(Reader *reader)
{
    const Register *whole = NULL;
    for (guint i = 0; i < reader->operands->len; i++) {
        const Operand *operand = &g_array_index(reader->operands, Operand, i);
        if (operand->index < 0 && whole && whole->size != operand->reg->size)
            QISS_FAULT(&reader->lexer, INPUT, "'%s' and '%s' differ in size", whole->name,
                       operand->reg->name);
        whole = operand->index < 0 ? operand->reg : whole;
    }
    return reader->lexer.fault ? 0 : whole ? whole->size : 1;
}

static gint64 qubit_of(const Reader *reader, guint number, gint64 repeat)
{
    const Operand *operand = &g_array_index(reader->operands, Operand, number);
    return operand->reg->first + (operand->index < 0 ? repeat : operand->index);
}

static gboolean bind_qubits(Reader *reader, gint64 repeat)
{
    reader->n_gates++;
    for (guint i = 0; i < reader->operands->len; i++) {
        const Register *reg = g_array_index(reader->operands, Operand, i).reg;
        gint64 number = g_array_index(reader->bound, gint64, i) = qubit_of(reader, i, repeat);
        Qubit *qubit = &g_array_index(reader->qubits, Qubit, number);
        if (qubit->measured_at)
            return QISS_FAULT(&reader->lexer, INPUT,
                              "%s[%" G_GINT64_FORMAT
                              "] was measured on line %d, and a measurement in mid-circuit "
                              "cannot be counted; move it to the end",
                              reg->name, number - reg->first, qubit->measured_at);
        if (qubit->last_gate == reader->n_gates)
            return QISS_FAULT(&reader->lexer, INPUT,
                              "%s[%" G_GINT64_FORMAT "] is given to one gate twice", reg->name,
                              number - reg->first);
        qubit->last_gate = reader->n_gates;
    }
    return TRUE;
}

static void read_gate(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    GArray *postfix = g_array_set_size(reader->postfix, 0);
    const QissDefinition *gate = qiss_scope_read_gate(reader->scope, lexer, NULL, postfix);
    read_operands(reader);
    if (!gate || !qiss_definition_check_qubits(gate, reader->operands->len, lexer))
        return;
    gint64 repeats = count_applications(reader);
    reader->program->walk_steps += repeats ? (double)repeats * gate->walk_steps : 0;
    if (reader->program->walk_steps > MAX_WALK_STEPS)
        QISS_FAULT(lexer, LIMIT, "'%s' takes the circuit past the limit of 10^16 gates and calls",
                   gate->name);
    if (lexer->fault || !qiss_expander_reserve(reader->expander, reader->gates, repeats) ||
        !qiss_expander_charge(reader->expander, 4.0 * (double)repeats * postfix->len))
        return;
    g_array_set_size(reader->bound, gate->n_qubits);
    for (gint64 repeat = 0; repeat < repeats && !lexer->fault && bind_qubits(reader, repeat);
         repeat++)
        qiss_expand(reader->expander, reader->gates, gate, (QissPostfixItem *)postfix->data,
                    postfix->len, NULL, (gint64 *)reader->bound->data);
}

static void read_measure(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    read_operand(reader, TRUE);
    qiss_lexer_expect(lexer, QISS_TOKEN_ARROW);
    read_operand(reader, FALSE);
    qiss_lexer_expect(lexer, ';');
    const Operand *pair = (const Operand *)reader->operands->data;
    if (!lexer->fault && (pair[0].index < 0) != (pair[1].index < 0))
        QISS_FAULT(lexer, INPUT, "measure takes two whole registers, or a qubit and a bit");
    gint64 repeats = count_applications(reader);
    if (repeats == 0 || !qiss_expander_reserve(reader->expander, reader->measurements, repeats))
        return;
    for (gint64 repeat = 0; repeat < repeats; repeat++) {
        gint64 qubit = qubit_of(reader, 0, repeat);
        g_array_index(reader->qubits, Qubit, qubit).measured_at = lexer->line;
        QISS_GATE(reader->measurements, MEASURE, qubit);
    }
}

/* Before anything else has touched a qubit, a reset does nothing. */
static void read_reset(Reader *reader)
{
    read_operand(reader, TRUE);
    qiss_lexer_expect(&reader->lexer, ';');
    gint64 repeats = count_applications(reader);
    for (gint64 repeat = 0; repeat < repeats; repeat++) {
        const Qubit *qubit = &g_array_index(reader->qubits, Qubit, qubit_of(reader, 0, repeat));
        if (qubit->last_gate || qubit->measured_at)
            QISS_FAULT(&reader->lexer, INPUT,
                       "a reset in mid-circuit cannot be counted; undo the qubit's gates, or take "
                       "a fresh qubit");
    }
}

static void read_statement(Reader *reader)
{
    static const struct {
        const char *word;
        void (*read)(Reader *reader);
        const char *refusal;
    } kinds[] = {
        {"OPENQASM", read_version, NULL},
        {"include", read_include, NULL},
        {"qreg", read_qreg, NULL},
        {"creg", read_creg, NULL},
        {"gate", read_definition, NULL},
        {"measure", read_measure, NULL},
        {"reset", read_reset, NULL},
        {"barrier", read_operands, NULL},
        {"if", NULL,
         "depends on a run, and cannot be counted; use a controlled gate, and measure at the end"},
        {"opaque", NULL,
         "has no gates to count; define it with 'gate', or transpile it before export"},
        {"qubit", NULL, "is OpenQASM 3; write the file as OpenQASM 2, as Qiskit's qasm2.dump does"},
    };
    const char *word = qiss_lexer_name(&reader->lexer);
    g_array_set_size(reader->operands, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (word[0] != kinds[i].word[0] || !g_str_equal(word, kinds[i].word))
            continue;
        if (kinds[i].refusal)
            QISS_FAULT(&reader->lexer, INPUT, "'%s' %s", word, kinds[i].refusal);
        else
            kinds[i].read(reader);
        return;
    }
    read_gate(reader);
}

/* Now that all registers are known, any scratch that lowering needs can lie past them. */
static QissBlock *set_width(QissBlock *block, gint64 width)
{
    block->arguments = block->width = block->first_free = width;
    for (guint i = 0; i < block->n_ops; i++)
        block->ops[i].first_free = width;
    return block;
}

static gint64 count_semicolons(const char *text)
{
    gint64 count = 0;
    for (; (text = strchr(text, ';')); text++)
        count++;
    return count;
}

QissProgram *qiss_statements_read(const char *text, GError **error)
{
    g_autoptr(QissProgram) program = qiss_program_new();
    g_autoptr(QissScope) scope = qiss_scope_new();
    g_autoptr(GHashTable) registers = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GArray) qubits = g_array_new(FALSE, TRUE, sizeof(Qubit));
    g_autoptr(GArray) postfix = g_array_new(FALSE, FALSE, sizeof(QissPostfixItem));
    g_autoptr(GArray) operands = g_array_new(FALSE, FALSE, sizeof(Operand));
    g_autoptr(GArray) bound = g_array_new(FALSE, FALSE, sizeof(gint64));
    Reader reader = {.program = program,
                     .gates = qiss_block_new(program->dag, "file", 0),
                     .measurements = qiss_block_new(program->dag, "measurement", 0),
                     .scope = scope,
                     .registers = registers,
                     .qubits = qubits,
                     .postfix = postfix,
                     .operands = operands,
                     .bound = bound};
    g_autoptr(QissExpander) expander = reader.expander =
        qiss_expander_new(program->dag, &reader.lexer);
    qiss_lexer_start(&reader.lexer, text);
    /* A flat file has about as many gates, and growing to that step by step would copy them. */
    qiss_expander_reserve(expander, reader.gates, count_semicolons(text));
    while (reader.lexer.kind != QISS_TOKEN_END)
        read_statement(&reader);
    if (program->register_qubits == 0)
        QISS_FAULT(&reader.lexer, INPUT, "the file declares no qubit; it needs a qreg");
    if (reader.lexer.fault) {
        g_propagate_error(error, reader.lexer.fault);
        return NULL;
    }
    program->angle_error = qiss_expander_angle_error(expander, reader.gates);
    QissBlock **roots = program->roots;
    roots[QISS_ROOT_PREPARE] = roots[QISS_ROOT_COMPUTE] =
        qiss_block_new(program->dag, "nothing", program->register_qubits);
    roots[QISS_ROOT_ROTATION] = roots[QISS_ROOT_TABLE] =
        set_width(reader.gates, program->register_qubits);
    roots[QISS_ROOT_MEASURE] = set_width(reader.measurements, program->register_qubits);
    return g_steal_pointer(&program);
}
