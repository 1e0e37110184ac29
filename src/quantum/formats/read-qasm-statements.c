#include "quantum/formats/read-qasm-statements.h"
#include "base/memory.h"
#include "quantum/formats/read-qasm-expand.h"

#include <string.h>

#define MAX_QUBITS 10000000

/* The limit on the unrolled gates and calls. Lowering multiplies a count by less than a hundred, so
 * it then still fits 63 bits. */
#define MAX_WALK_STEPS 1e16

/* Estimates of the memory that a register takes with its name and its entries in the tables, and
 * that a parsed definition takes for each character of its text. */
#define BYTES_PER_REGISTER 400
#define BYTES_PER_DEFINED_CHARACTER 16

/* The index of an operand that names a register without one. */
#define WHOLE_REGISTER (-1)

/* A qreg or a creg. */
typedef struct {
    const char *name;
    gint64 first; /* The number of a qreg's first qubit in the whole circuit. */
    gint64 size;
    gboolean is_quantum;
} Register;

/* An operand as it is written: q[3], or q. */
typedef struct {
    const Register *reg;
    gint64 index; /* An index into the register, or WHOLE_REGISTER. */
} Operand;

/* What has happened to a qubit so far. */
typedef struct {
    guint32 last_gate; /* The last gate that took it, counted from 1; or 0 if none has. */
    int measured_at;   /* The line of its measurement, or 0 if there was none. */
} Qubit;

typedef struct {
    QissLexer lexer;
    QissProgram *program;
    QissBlock *gates;        /* All gates of the top level. */
    QissBlock *measurements; /* They can be kept apart, since no gate follows one on its qubit. */
    QissScope *scope;
    QissExpander *expander;
    GHashTable *registers; /* Maps a name to its Register. */
    GArray *qubits;        /* A Qubit for each that has been declared. */
    guint32 n_gates;       /* The gates of the top level so far, after broadcasting. */

    /* These three describe the present statement, and are reused for each. */
    GArray *postfix;  /* Its parameters. */
    GArray *operands; /* Its Operands. */
    GArray *bound;    /* The qubits, as gint64, that those stand for in one application. */
} Reader;

/* Each read_ function for a statement starts after its first word, and ends after its last token.
 */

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

/* No file is ever opened. The gates of qelib1.inc are built in, whether it is included or not. */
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
    Register reg = {.name = qiss_dag_printf(program->dag, "%s", qiss_lexer_name(lexer)),
                    .first = program->register_qubits,
                    .is_quantum = is_quantum};
    qiss_lexer_expect(lexer, '[');
    reg.size = qiss_lexer_integer(lexer);
    qiss_lexer_expect(lexer, ']');
    qiss_lexer_expect(lexer, ';');
    if (!g_hash_table_insert(reader->registers, (gpointer)reg.name, g_memdup2(&reg, sizeof reg)))
        QISS_FAULT(lexer, INPUT, "the register '%s' is declared again", reg.name);
    if (is_quantum && reg.first + reg.size > MAX_QUBITS)
        QISS_FAULT(lexer, LIMIT,
                   "'%s' brings the qubits to %" G_GINT64_FORMAT ", past the limit of 10,000,000",
                   reg.name, reg.first + reg.size);
    double bytes = BYTES_PER_REGISTER;
    if (is_quantum)
        bytes += QISS_ARRAY_BYTES(Qubit) * (double)reg.size;
    if (lexer->fault || !qiss_expander_charge(reader->expander, bytes))
        return;
    if (is_quantum) {
        qiss_program_add_register(program, reg.name, reg.name, qiss_fixed(reg.size));
        g_array_set_size(reader->qubits, (guint)program->register_qubits);
        /* The block grows with each register. set_width makes these qubits its arguments. */
        qiss_block_add_scratch(reader->gates, reg.size);
    }
}

static void read_qreg(Reader *reader)
{
    declare_register(reader, TRUE);
}

static void read_creg(Reader *reader)
{
    declare_register(reader, FALSE);
}

/* The memory is charged beforehand, by the length of the text up to the closing brace. */
static void read_definition(Reader *reader)
{
    double length = (double)strcspn(reader->lexer.start, "}");
    if (qiss_expander_charge(reader->expander, BYTES_PER_DEFINED_CHARACTER * length))
        qiss_scope_define(reader->scope, &reader->lexer);
}

/* Appends one operand to those of the statement, and checks that it lies within a qreg or a creg.
 */
static void read_operand(Reader *reader, gboolean is_quantum)
{
    QissLexer *lexer = &reader->lexer;
    Operand operand = {.reg = g_hash_table_lookup(reader->registers, qiss_lexer_name(lexer)),
                       .index = WHOLE_REGISTER};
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

/* Reads a list of quantum operands up to the semicolon. For a barrier, that is all there is to do.
 */
static void read_operands(Reader *reader)
{
    do
        read_operand(reader, TRUE);
    while (qiss_lexer_accept(&reader->lexer, ','));
    qiss_lexer_expect(&reader->lexer, ';');
}

/* How often the statement is applied: once, or once for each index of its whole registers, which
 * must have the same size. After a fault it is 0. */
static gint64 count_applications(Reader *reader)
{
    const Register *whole = NULL;
    for (guint i = 0; i < reader->operands->len; i++) {
        const Operand *operand = &g_array_index(reader->operands, Operand, i);
        if (operand->index != WHOLE_REGISTER)
            continue;
        if (whole && whole->size != operand->reg->size)
            QISS_FAULT(&reader->lexer, INPUT, "'%s' and '%s' differ in size", whole->name,
                       operand->reg->name);
        whole = operand->reg;
    }
    if (reader->lexer.fault)
        return 0;
    return whole ? whole->size : 1;
}

/* The qubit that operand @number stands for in application number @repeat of the statement. */
static gint64 qubit_of(const Reader *reader, guint number, gint64 repeat)
{
    const Operand *operand = &g_array_index(reader->operands, Operand, number);
    return operand->reg->first + (operand->index == WHOLE_REGISTER ? repeat : operand->index);
}

/* Sets the bound qubits for application number @repeat of a gate. Fails if one of them has been
 * measured, or if two are the same. */
static gboolean bind_qubits(Reader *reader, gint64 repeat)
{
    reader->n_gates++;
    for (guint i = 0; i < reader->operands->len; i++) {
        const Register *reg = g_array_index(reader->operands, Operand, i).reg;
        gint64 number = qubit_of(reader, i, repeat);
        g_array_index(reader->bound, gint64, i) = number;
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

/* Reads the use of a gate, whose name has just been taken. All limits are checked for the whole
 * broadcast before any of it is expanded. */
static void read_gate(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    GArray *postfix = g_array_set_size(reader->postfix, 0);
    const QissDefinition *gate = qiss_scope_read_gate(reader->scope, lexer, NULL, postfix);
    read_operands(reader);
    if (!gate || !qiss_definition_check_qubits(gate, reader->operands->len, lexer))
        return;
    gint64 repeats = count_applications(reader);
    /* A definition's steps may have overflowed to infinity, and zero times that is NaN. */
    if (repeats > 0)
        reader->program->walk_steps += (double)repeats * gate->walk_steps;
    if (reader->program->walk_steps > MAX_WALK_STEPS)
        QISS_FAULT(lexer, LIMIT, "'%s' takes the circuit past the limit of 10^16 gates and calls",
                   gate->name);
    if (lexer->fault || !qiss_expander_reserve(reader->expander, reader->gates, repeats) ||
        !qiss_expander_charge_evaluation(reader->expander, (double)repeats * postfix->len))
        return;
    g_array_set_size(reader->bound, gate->n_qubits);
    for (gint64 repeat = 0; repeat < repeats; repeat++) {
        if (lexer->fault || !bind_qubits(reader, repeat))
            return;
        qiss_expand(reader->expander, reader->gates, gate, (QissPostfixItem *)postfix->data,
                    postfix->len, NULL, (gint64 *)reader->bound->data);
    }
}

/* The classical bit is checked, but not kept: nothing later may depend on it. */
static void read_measure(Reader *reader)
{
    QissLexer *lexer = &reader->lexer;
    read_operand(reader, TRUE);
    qiss_lexer_expect(lexer, QISS_TOKEN_ARROW);
    read_operand(reader, FALSE);
    qiss_lexer_expect(lexer, ';');
    if (lexer->fault)
        return;
    const Operand *source = &g_array_index(reader->operands, Operand, 0);
    const Operand *destination = &g_array_index(reader->operands, Operand, 1);
    if ((source->index == WHOLE_REGISTER) != (destination->index == WHOLE_REGISTER))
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

/* A qubit that nothing has touched is still zero, so its reset is left out. Any other is refused.
 */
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

/* A statement is known by its first word. One that starts with no keyword is the use of a gate. */
static void read_statement(Reader *reader)
{
    static const struct {
        const char *word;
        void (*read)(Reader *reader);
        const char *refusal; /* Why it is not supported, if it has no function to read it. */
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
        /* Most statements are gates, and the first letter spares them most comparisons. */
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

/* Makes all @width qubits of the file the arguments of a top-level block. An operation that was
 * read before the last qreg takes that register's qubits to be free. This corrects it, so that any
 * scratch which lowering needs lies past all registers. */
static void set_width(QissBlock *block, gint64 width)
{
    block->arguments = width;
    block->width = width;
    block->first_free = width;
    for (guint i = 0; i < block->n_ops; i++)
        block->ops[i].first_free = width;
}

static gint64 count_semicolons(const char *text)
{
    gint64 count = 0;
    for (; (text = strchr(text, ';')); text++)
        count++;
    return count;
}

static void reader_init(Reader *reader, QissProgram *program, const char *text)
{
    *reader = (Reader){
        .program = program,
        .scope = qiss_scope_new(),
        .expander = qiss_expander_new(program->dag, &reader->lexer),
        .registers = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
        .qubits = g_array_new(FALSE, TRUE, sizeof(Qubit)),
        .postfix = g_array_new(FALSE, FALSE, sizeof(QissPostfixItem)),
        .operands = g_array_new(FALSE, FALSE, sizeof(Operand)),
        .bound = g_array_new(FALSE, FALSE, sizeof(gint64)),
    };
    reader->gates = qiss_block_new(program->dag, "file", 0);
    reader->measurements = qiss_block_new(program->dag, "measurement", 0);
    qiss_lexer_start(&reader->lexer, text);
}

static void reader_clear(Reader *reader)
{
    qiss_expander_free(reader->expander);
    qiss_scope_free(reader->scope);
    g_hash_table_unref(reader->registers);
    g_array_unref(reader->qubits);
    g_array_unref(reader->postfix);
    g_array_unref(reader->operands);
    g_array_unref(reader->bound);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

/* A file has no separate parts, so its gates stand for the Grover rotation in both of its
 * accountings, and the roots that it lacks are an empty block. */
static void finish_program(Reader *reader)
{
    QissProgram *program = reader->program;
    program->angle_error = qiss_expander_angle_error(reader->expander, reader->gates);
    set_width(reader->gates, program->register_qubits);
    set_width(reader->measurements, program->register_qubits);
    QissBlock *empty = qiss_block_new(program->dag, "nothing", program->register_qubits);
    program->roots[QISS_ROOT_PREPARE] = empty;
    program->roots[QISS_ROOT_COMPUTE] = empty;
    program->roots[QISS_ROOT_ROTATION] = reader->gates;
    program->roots[QISS_ROOT_TABLE] = reader->gates;
    program->roots[QISS_ROOT_MEASURE] = reader->measurements;
}

QissProgram *qiss_statements_read(const char *text, GError **error)
{
    g_autoptr(QissProgram) program = qiss_program_new();
    g_auto(Reader) reader;
    reader_init(&reader, program, text);
    /* A flat file has about one gate for each semicolon. Reserving them at once spares the copies
     * of growing step by step. */
    qiss_expander_reserve(reader.expander, reader.gates, count_semicolons(text));
    while (reader.lexer.kind != QISS_TOKEN_END)
        read_statement(&reader);
    if (program->register_qubits == 0)
        QISS_FAULT(&reader.lexer, INPUT, "the file declares no qubit; it needs a qreg");
    if (reader.lexer.fault) {
        g_propagate_error(error, reader.lexer.fault);
        return NULL;
    }
    finish_program(&reader);
    return g_steal_pointer(&program);
}
