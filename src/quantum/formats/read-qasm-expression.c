#include "quantum/formats/read-qasm-expression.h"

#include <math.h>

/* The parser recurses, so this keeps a file from overflowing the stack. */
#define MAX_NESTING 200

/* The kinds of a QissPostfixItem. Any other is a binary operator, and is its character, such as
 * '+'. */
enum {
    CONSTANT,
    PARAMETER,
    FUNCTION,
    NEGATION
};

static const struct {
    const char *name;
    double (*apply)(double);
} functions[] = {{"sin", sin},   {"cos", cos},   {"tan", tan},   {"exp", exp},  {"ln", log},
                 {"sqrt", sqrt}, {"asin", asin}, {"acos", acos}, {"atan", atan}};

/* The arguments of qiss_expression_read. */
typedef struct {
    QissLexer *lexer;
    GHashTable *parameters;
    GArray *postfix;
} Reader;

static void emit(const Reader *reader, QissPostfixItem item)
{
    g_array_append_val(reader->postfix, item);
}

/* Returns the index of the function @name, or -1. */
static int find_function(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++)
        if (g_str_equal(name, functions[i].name))
            return (int)i;
    return -1;
}

gboolean qiss_expression_is_reserved(const char *name)
{
    return g_str_equal(name, "pi") || find_function(name) >= 0;
}

static void read_sum(const Reader *reader, int depth);

/* Reads a primary that starts with a name: a parameter, pi, or a call of a function. */
static void read_named(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    const char *name = qiss_lexer_name(lexer);
    gpointer parameter = reader->parameters ? g_hash_table_lookup(reader->parameters, name) : NULL;
    if (parameter) {
        emit(reader,
             (QissPostfixItem){.kind = PARAMETER, .index = GPOINTER_TO_UINT(parameter) - 1});
        return;
    }
    if (g_str_equal(name, "pi")) {
        emit(reader, (QissPostfixItem){.kind = CONSTANT, .value = QISS_QASM_PI});
        return;
    }
    int function = find_function(name);
    if (function < 0) {
        QISS_FAULT(lexer, INPUT, "'%s' has no value here; give every parameter a number", name);
        return;
    }
    qiss_lexer_expect(lexer, '(');
    read_sum(reader, depth + 1);
    qiss_lexer_expect(lexer, ')');
    emit(reader, (QissPostfixItem){.kind = FUNCTION, .index = function});
}

static void read_primary(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    if (lexer->kind == QISS_TOKEN_NUMBER) {
        QissQasmNumber value = qiss_qasm_number_parse(lexer->start, lexer->end);
        emit(reader, (QissPostfixItem){.kind = CONSTANT, .value = value});
        qiss_lexer_advance(lexer);
    } else if (lexer->kind == QISS_TOKEN_NAME) {
        read_named(reader, depth);
    } else if (qiss_lexer_accept(lexer, '(')) {
        read_sum(reader, depth + 1);
        qiss_lexer_expect(lexer, ')');
    } else {
        qiss_lexer_reject(lexer, "a number");
    }
}

/* Every recursion passes through here, so this is where the @depth is limited. */
static void read_factor(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    if (depth > MAX_NESTING) {
        QISS_FAULT(lexer, LIMIT, "an expression nests past the limit of %d levels", MAX_NESTING);
        return;
    }
    if (qiss_lexer_accept(lexer, '+')) {
        read_factor(reader, depth + 1);
    } else if (qiss_lexer_accept(lexer, '-')) {
        read_factor(reader, depth + 1);
        emit(reader, (QissPostfixItem){.kind = NEGATION});
    } else {
        read_primary(reader, depth);
        if (qiss_lexer_accept(lexer, '^')) {
            read_factor(reader, depth + 1);
            emit(reader, (QissPostfixItem){.kind = '^'});
        }
    }
}

static void read_product(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    read_factor(reader, depth);
    while (lexer->kind == '*' || lexer->kind == '/') {
        int sign = lexer->kind;
        qiss_lexer_advance(lexer);
        read_factor(reader, depth);
        emit(reader, (QissPostfixItem){.kind = sign});
    }
}

static void read_sum(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    read_product(reader, depth);
    while (lexer->kind == '+' || lexer->kind == '-') {
        int sign = lexer->kind;
        qiss_lexer_advance(lexer);
        read_product(reader, depth);
        emit(reader, (QissPostfixItem){.kind = sign});
    }
}

void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *postfix)
{
    read_sum(&(Reader){lexer, parameters, postfix}, 0);
}

/* @values serves as the stack, which is never higher than the number of items. Each expression
 * leaves one value on it, so what remains at the end is the result. */
gboolean qiss_expression_evaluate(const QissPostfixItem *postfix, guint count,
                                  const QissQasmNumber *parameters, GArray *values)
{
    g_array_set_size(values, count);
    QissQasmNumber *stack = (QissQasmNumber *)values->data;
    guint height = 0;
    for (guint i = 0; i < count; i++) {
        const QissPostfixItem *item = &postfix[i];
        switch (item->kind) {
        case CONSTANT:
            stack[height++] = item->value;
            break;
        case PARAMETER:
            stack[height++] = parameters[item->index];
            break;
        case FUNCTION:
            stack[height - 1] =
                qiss_qasm_number_apply(functions[item->index].apply, stack[height - 1]);
            break;
        case NEGATION:
            stack[height - 1] = qiss_qasm_number_negate(stack[height - 1]);
            break;
        default:
            height--;
            stack[height - 1] =
                qiss_qasm_number_combine(stack[height - 1], item->kind, stack[height]);
            break;
        }
        if (!isfinite(stack[height - 1].number))
            return FALSE;
    }
    g_array_set_size(values, height);
    return TRUE;
}
