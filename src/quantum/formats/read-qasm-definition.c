#include "quantum/formats/read-qasm-definition.h"
#include "quantum/formats/read-qasm-builtins.h"

#define MAX_NESTING 1000

/* A walk binds about so many of a call's qubits in the time of one gate. */
#define QUBITS_PER_WALK_STEP 16.0

struct QissScope {
    GHashTable *by_name;
    GPtrArray *read;
    QissDefinitionKind kind; /* of those that are read next */
};

/* The names within one definition, each with its number + 1. */
typedef struct {
    GHashTable *parameters, *qubits;
    guint *last_use; /* of each qubit: the number of the statement + 1 */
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
    *scope =
        (QissScope){g_hash_table_new(g_str_hash, g_str_equal),
                    g_ptr_array_new_with_free_func(definition_free), QISS_DEFINED_AS_COMPOSITE};
    for (const QissDefinition *gate = qiss_primitive_gates; gate->name; gate++)
        g_hash_table_insert(scope->by_name, (gpointer)gate->name, (gpointer)gate);
    QissLexer lexer;
    for (qiss_lexer_start(&lexer, qiss_composite_gates);
         qiss_lexer_accept(&lexer, QISS_TOKEN_NAME);)
        qiss_scope_define(scope, &lexer);
    scope->kind = QISS_DEFINED_BY_FILE;
    return scope;
}

void qiss_scope_free(QissScope *scope)
{
    g_hash_table_unref(scope->by_name);
    g_ptr_array_unref(scope->read);
    g_free(scope);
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
    if (qiss_lexer_accept(lexer, '(') && !qiss_lexer_accept(lexer, ')')) {
        for (; count == 0 || qiss_lexer_accept(lexer, ','); count++)
            qiss_expression_read(lexer, parameters, postfix);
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
    return count == definition->n_qubits ||
           QISS_FAULT(lexer, INPUT, "'%s' takes %u qubit%s, not %u", definition->name,
                      definition->n_qubits, definition->n_qubits == 1 ? "" : "s", count);
}

static guint declare_names(QissLexer *lexer, GHashTable *names, gboolean are_parameters)
{
    do {
        const char *name = qiss_lexer_name(lexer);
        if ((are_parameters && qiss_expression_is_reserved(name)) ||
            !g_hash_table_insert(names, g_strdup(name),
                                 GUINT_TO_POINTER(g_hash_table_size(names) + 1)))
            QISS_FAULT(lexer, INPUT, "the name '%s' is taken", name);
    } while (qiss_lexer_accept(lexer, ','));
    return g_hash_table_size(names);
}

/* A barrier's operands are read, and left out. */
static guint read_operands(QissLexer *lexer, const Names *names, QissDefinition *definition,
                           gboolean keeps)
{
    guint count = 0;
    for (; count == 0 || qiss_lexer_accept(lexer, ','); count++) {
        const char *name = qiss_lexer_name(lexer);
        gint64 qubit = (gint64)GPOINTER_TO_UINT(g_hash_table_lookup(names->qubits, name)) - 1;
        if (qubit < 0)
            return QISS_FAULT(lexer, INPUT, "'%s' is not a qubit of '%s'", name, definition->name);
        if (!keeps)
            continue;
        if (names->last_use[qubit] > definition->statements->len)
            QISS_FAULT(lexer, INPUT, "'%s' is given to one gate twice", name);
        names->last_use[qubit] = definition->statements->len + 1;
        g_array_append_val(definition->operands, qubit);
    }
    qiss_lexer_expect(lexer, ';');
    return count;
}

static void read_statement(const QissScope *scope, QissLexer *lexer, const Names *names,
                           QissDefinition *definition)
{
    if (g_str_equal(qiss_lexer_name(lexer), "barrier")) {
        read_operands(lexer, names, definition, FALSE);
        return;
    }
    guint first_item = definition->postfix->len;
    const QissDefinition *gate =
        qiss_scope_read_gate(scope, lexer, names->parameters, definition->postfix);
    if (!gate ||
        !qiss_definition_check_qubits(gate, read_operands(lexer, names, definition, TRUE), lexer))
        return;
    g_array_append_vals(definition->statements,
                        &(QissStatement){gate, definition->postfix->len - first_item}, 1);
    definition->walk_steps += gate->walk_steps;
    if (gate->kind == QISS_DEFINED_BY_FILE)
        definition->nesting = MAX(definition->nesting, gate->nesting + 1);
    if (definition->nesting > MAX_NESTING)
        QISS_FAULT(lexer, LIMIT, "definitions nest past the limit of 1,000 levels");
}

/* A file may define a built-in gate itself, as one for an older qelib1.inc must. */
static void check_name(const QissScope *scope, QissLexer *lexer, const char *name)
{
    const QissDefinition *known = g_hash_table_lookup(scope->by_name, name);
    if (known && known->kind == QISS_DEFINED_BY_FILE)
        QISS_FAULT(lexer, INPUT, "'%s' is defined again; it is also on line %d", name, known->line);
    if (g_str_equal(name, "U") || g_str_equal(name, "CX"))
        QISS_FAULT(lexer, INPUT, "the name '%s' is taken", name);
}

void qiss_scope_define(QissScope *scope, QissLexer *lexer)
{
    QissDefinition *definition = g_new(QissDefinition, 1);
    *definition = (QissDefinition){.name = g_strdup(qiss_lexer_name(lexer)),
                                   .kind = scope->kind,
                                   .statements = g_array_new(FALSE, FALSE, sizeof(QissStatement)),
                                   .postfix = g_array_new(FALSE, FALSE, sizeof(QissPostfixItem)),
                                   .operands = g_array_new(FALSE, FALSE, sizeof(gint64)),
                                   .nesting = 1};
    definition->line = lexer->line;
    g_ptr_array_add(scope->read, definition);
    check_name(scope, lexer, definition->name);
    g_autoptr(GHashTable) parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) qubits = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (qiss_lexer_accept(lexer, '(') && !qiss_lexer_accept(lexer, ')')) {
        definition->n_parameters = declare_names(lexer, parameters, TRUE);
        qiss_lexer_expect(lexer, ')');
    }
    definition->n_qubits = declare_names(lexer, qubits, FALSE);
    definition->walk_steps = 1 + definition->n_qubits / QUBITS_PER_WALK_STEP;
    g_autofree guint *last_use = g_new0(guint, definition->n_qubits);
    qiss_lexer_expect(lexer, '{');
    while (lexer->kind == QISS_TOKEN_NAME)
        read_statement(scope, lexer, &(Names){parameters, qubits, last_use}, definition);
    qiss_lexer_expect(lexer, '}');
    g_hash_table_insert(scope->by_name, (gpointer)definition->name, definition);
}
