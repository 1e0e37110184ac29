#include "quantum/formats/read-qasm-definition.h"
#include "quantum/formats/read-qasm-builtins.h"

/* Expanding and walking a definition recurse, so this keeps a file from overflowing the stack. */
#define MAX_NESTING 1000

/* A walk binds about so many of a call's qubits in the time of one gate. */
#define QUBITS_PER_WALK_STEP 16.0

struct QissScope {
    GHashTable *by_name; /* Maps each name to its latest QissDefinition. */
    /* All definitions that were parsed. One whose name the file takes over stays alive here, since
     * earlier bodies may point to it. */
    GPtrArray *owned;
    QissDefinitionKind next_kind; /* The kind that further definitions are given. */
};

/* The names that are local to the definition being parsed. */
typedef struct {
    GHashTable *parameters; /* Maps a name to its number + 1, so that NULL means unknown. */
    GHashTable *qubits;     /* The same for the qubits. */
    /* For each qubit, the last statement that took it, counted from 1. This finds a qubit that is
     * given to one gate twice in constant time. */
    guint *last_use;
} Names;

static void definition_free(gpointer data)
{
    QissDefinition *definition = data;
    g_array_unref(definition->statements);
    g_array_unref(definition->postfix);
    g_array_unref(definition->operands);
    g_free((char *)definition->name);
    g_free(definition);
}

QissScope *qiss_scope_new(void)
{
    QissScope *scope = g_new(QissScope, 1);
    *scope = (QissScope){.by_name = g_hash_table_new(g_str_hash, g_str_equal),
                         .owned = g_ptr_array_new_with_free_func(definition_free),
                         .next_kind = QISS_DEFINED_AS_COMPOSITE};
    for (const QissDefinition *gate = qiss_primitive_gates; gate->name; gate++)
        g_hash_table_insert(scope->by_name, (gpointer)gate->name, (gpointer)gate);
    QissLexer lexer;
    qiss_lexer_start(&lexer, qiss_composite_gates);
    /* Each of the built-in definitions starts with the word "gate". */
    while (qiss_lexer_accept(&lexer, QISS_TOKEN_NAME))
        qiss_scope_define(scope, &lexer);
    g_assert(!lexer.fault);
    scope->next_kind = QISS_DEFINED_BY_FILE;
    return scope;
}

void qiss_scope_free(QissScope *scope)
{
    g_hash_table_unref(scope->by_name);
    g_ptr_array_unref(scope->owned);
    g_free(scope);
}

/* Takes the opening of a list of parameters. Returns FALSE if there is no list, or an empty one. */
static gboolean open_parameter_list(QissLexer *lexer)
{
    return qiss_lexer_accept(lexer, '(') && !qiss_lexer_accept(lexer, ')');
}

const QissDefinition *qiss_scope_read_gate(const QissScope *scope, QissLexer *lexer,
                                           GHashTable *parameters, GArray *postfix)
{
    const QissDefinition *definition = g_hash_table_lookup(scope->by_name, lexer->name);
    if (!definition) {
        QISS_FAULT(lexer, INPUT, "'%s' is not a gate; define it above this line", lexer->name);
        return NULL;
    }
    guint count = 0;
    if (open_parameter_list(lexer)) {
        do {
            qiss_expression_read(lexer, parameters, postfix);
            count++;
        } while (qiss_lexer_accept(lexer, ','));
        qiss_lexer_expect(lexer, ')');
    }
    if (count != definition->n_parameters)
        QISS_FAULT(lexer, INPUT, "'%s' takes %u parameter%s, not %u", definition->name,
                   definition->n_parameters, definition->n_parameters == 1 ? "" : "s", count);
    return lexer->fault ? NULL : definition;
}

gboolean qiss_definition_check_qubits(const QissDefinition *definition, guint count,
                                      QissLexer *lexer)
{
    if (count == definition->n_qubits)
        return TRUE;
    return QISS_FAULT(lexer, INPUT, "'%s' takes %u qubit%s, not %u", definition->name,
                      definition->n_qubits, definition->n_qubits == 1 ? "" : "s", count);
}

/* Reads a list of new names into the empty table @names, and returns how many they are. */
static guint declare_names(QissLexer *lexer, GHashTable *names, gboolean are_parameters)
{
    do {
        const char *name = qiss_lexer_name(lexer);
        gboolean is_reserved = are_parameters && qiss_expression_is_reserved(name);
        if (is_reserved || g_hash_table_contains(names, name))
            QISS_FAULT(lexer, INPUT, "the name '%s' is taken", name);
        else
            g_hash_table_insert(names, g_strdup(name),
                                GUINT_TO_POINTER(g_hash_table_size(names) + 1));
    } while (qiss_lexer_accept(lexer, ','));
    return g_hash_table_size(names);
}

/* Reads the name of one of the qubits of @definition. Returns its number, or fails and returns -1.
 */
static gint64 read_qubit(QissLexer *lexer, const Names *names, const QissDefinition *definition)
{
    const char *name = qiss_lexer_name(lexer);
    gint64 qubit = (gint64)GPOINTER_TO_UINT(g_hash_table_lookup(names->qubits, name)) - 1;
    if (qubit < 0)
        QISS_FAULT(lexer, INPUT, "'%s' is not a qubit of '%s'", name, definition->name);
    return qubit;
}

/* A barrier adds nothing to the circuit, so its operands are only checked. */
static void skip_barrier(QissLexer *lexer, const Names *names, const QissDefinition *definition)
{
    do
        read_qubit(lexer, names, definition);
    while (qiss_lexer_accept(lexer, ','));
    qiss_lexer_expect(lexer, ';');
}

/* Appends the qubits of the next statement of @definition, and returns how many they are. */
static guint read_operands(QissLexer *lexer, const Names *names, QissDefinition *definition)
{
    guint statement = definition->statements->len + 1;
    guint count = 0;
    do {
        gint64 qubit = read_qubit(lexer, names, definition);
        if (qubit < 0)
            return 0;
        if (names->last_use[qubit] == statement)
            QISS_FAULT(lexer, INPUT, "'%s' is given to one gate twice", lexer->name);
        names->last_use[qubit] = statement;
        g_array_append_val(definition->operands, qubit);
        count++;
    } while (qiss_lexer_accept(lexer, ','));
    qiss_lexer_expect(lexer, ';');
    return count;
}

/* Reads one statement of the body of @definition. */
static void read_statement(const QissScope *scope, QissLexer *lexer, const Names *names,
                           QissDefinition *definition)
{
    if (g_str_equal(qiss_lexer_name(lexer), "barrier")) {
        skip_barrier(lexer, names, definition);
        return;
    }
    guint first_item = definition->postfix->len;
    const QissDefinition *gate =
        qiss_scope_read_gate(scope, lexer, names->parameters, definition->postfix);
    if (!gate)
        return;
    guint n_operands = read_operands(lexer, names, definition);
    if (!qiss_definition_check_qubits(gate, n_operands, lexer))
        return;
    QissStatement statement = {.definition = gate,
                               .n_postfix = definition->postfix->len - first_item};
    g_array_append_val(definition->statements, statement);
    definition->walk_steps += gate->walk_steps;
    if (gate->kind == QISS_DEFINED_BY_FILE)
        definition->nesting = MAX(definition->nesting, gate->nesting + 1);
    if (definition->nesting > MAX_NESTING)
        QISS_FAULT(lexer, LIMIT, "definitions nest past the limit of 1,000 levels");
}

/* A file may define a built-in gate itself, as one that is written for an older qelib1.inc must.
 * Only U and CX belong to the language, and cannot be replaced. */
static void check_name(const QissScope *scope, QissLexer *lexer, const char *name)
{
    const QissDefinition *known = g_hash_table_lookup(scope->by_name, name);
    if (known && known->kind == QISS_DEFINED_BY_FILE)
        QISS_FAULT(lexer, INPUT, "'%s' is defined again; it is also on line %d", name, known->line);
    if (g_str_equal(name, "U") || g_str_equal(name, "CX"))
        QISS_FAULT(lexer, INPUT, "the name '%s' is taken", name);
}

/* Reads the parameters, the qubits and the body of @definition. */
static void read_signature_and_body(const QissScope *scope, QissLexer *lexer,
                                    QissDefinition *definition)
{
    g_autoptr(GHashTable) parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) qubits = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (open_parameter_list(lexer)) {
        definition->n_parameters = declare_names(lexer, parameters, TRUE);
        qiss_lexer_expect(lexer, ')');
    }
    definition->n_qubits = declare_names(lexer, qubits, FALSE);
    definition->walk_steps = 1 + definition->n_qubits / QUBITS_PER_WALK_STEP;

    g_autofree guint *last_use = g_new0(guint, definition->n_qubits);
    Names names = {.parameters = parameters, .qubits = qubits, .last_use = last_use};
    qiss_lexer_expect(lexer, '{');
    while (lexer->kind == QISS_TOKEN_NAME)
        read_statement(scope, lexer, &names, definition);
    qiss_lexer_expect(lexer, '}');
}

void qiss_scope_define(QissScope *scope, QissLexer *lexer)
{
    const char *name = qiss_lexer_name(lexer);
    QissDefinition *definition = g_new(QissDefinition, 1);
    *definition = (QissDefinition){.name = g_strdup(name),
                                   .kind = scope->next_kind,
                                   .line = lexer->line,
                                   .statements = g_array_new(FALSE, FALSE, sizeof(QissStatement)),
                                   .postfix = g_array_new(FALSE, FALSE, sizeof(QissPostfixItem)),
                                   .operands = g_array_new(FALSE, FALSE, sizeof(gint64)),
                                   .nesting = 1};
    g_ptr_array_add(scope->owned, definition);
    check_name(scope, lexer, definition->name);
    read_signature_and_body(scope, lexer, definition);
    /* The name enters the scope only here, so that the body cannot refer to itself. */
    g_hash_table_insert(scope->by_name, (gpointer)definition->name, definition);
}
