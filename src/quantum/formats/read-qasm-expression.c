#include "quantum/formats/read-qasm-expression.h"

#include <math.h>

#define MAX_NESTING 200

/* A term of any other kind is a sign between two operands. */
enum {
    CONSTANT,
    PARAMETER,
    FUNCTION,
    NEGATION
};

static const struct {
    const char *name;
    double (*of)(double);
} functions[] = {{"sin", sin},   {"cos", cos},   {"tan", tan},   {"exp", exp},  {"ln", log},
                 {"sqrt", sqrt}, {"asin", asin}, {"acos", acos}, {"atan", atan}};

typedef struct {
    QissLexer *lexer;
    GHashTable *parameters;
    GArray *postfix;
} Reader;

static void add(const Reader *reader, QissPostfixItem item)
{
    g_array_append_val(reader->postfix, item);
}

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

static void read_named(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    const char *name = qiss_lexer_name(lexer);
    guint parameter =
        reader->parameters ? GPOINTER_TO_UINT(g_hash_table_lookup(reader->parameters, name)) : 0;
    if (parameter || g_str_equal(name, "pi")) {
        add(reader,
            (QissPostfixItem){QISS_QASM_PI, parameter ? PARAMETER : CONSTANT, parameter - 1});
        return;
    }
    int function = find_function(name);
    if (function < 0)
        QISS_FAULT(lexer, INPUT, "'%s' has no value here; give every parameter a number", name);
    qiss_lexer_expect(lexer, '(');
    read_sum(reader, depth + 1);
    qiss_lexer_expect(lexer, ')');
    add(reader, (QissPostfixItem){.kind = FUNCTION, .index = function});
}

static void read_factor(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    if (depth > MAX_NESTING)
        QISS_FAULT(lexer, LIMIT, "an expression nests past the limit of %d levels", MAX_NESTING);
    if (lexer->kind == '-' || lexer->kind == '+') {
        gboolean negates = lexer->kind == '-';
        qiss_lexer_advance(lexer);
        read_factor(reader, depth + 1);
        if (negates)
            add(reader, (QissPostfixItem){.kind = NEGATION});
        return;
    }
    if (lexer->kind == QISS_TOKEN_NUMBER) {
        add(reader,
            (QissPostfixItem){qiss_qasm_number_parse(lexer->start, lexer->end), CONSTANT, 0});
        qiss_lexer_advance(lexer);
    } else if (lexer->kind == QISS_TOKEN_NAME) {
        read_named(reader, depth);
    } else if (qiss_lexer_accept(lexer, '(')) {
        read_sum(reader, depth + 1);
        qiss_lexer_expect(lexer, ')');
    } else {
        qiss_lexer_reject(lexer, "a number");
    }
    if (qiss_lexer_accept(lexer, '^')) {
        read_factor(reader, depth + 1);
        add(reader, (QissPostfixItem){.kind = '^'});
    }
}

static void read_chain(const Reader *reader, int depth, const char *signs,
                       void (*read_part)(const Reader *, int))
{
    read_part(reader, depth);
    for (int sign = 0; (sign = reader->lexer->kind) == signs[0] || sign == signs[1];) {
        qiss_lexer_advance(reader->lexer);
        read_part(reader, depth);
        add(reader, (QissPostfixItem){.kind = sign});
    }
}

static void read_product(const Reader *reader, int depth)
{
    read_chain(reader, depth, "*/", read_factor);
}

static void read_sum(const Reader *reader, int depth)
{
    read_chain(reader, depth, "+-", read_product);
}

void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *postfix)
{
    read_sum(&(Reader){lexer, parameters, postfix}, 0);
}

gboolean qiss_expression_evaluate(const QissPostfixItem *postfix, guint count,
                                  const QissQasmNumber *parameters, GArray *values)
{
    g_array_set_size(values, count);
    QissQasmNumber *stack = (QissQasmNumber *)values->data;
    guint height = 0;
    for (guint i = 0; i < count; i++) {
        const QissPostfixItem *item = &postfix[i];
        if (item->kind == CONSTANT || item->kind == PARAMETER) {
            stack[height++] = item->kind == CONSTANT ? item->value : parameters[item->index];
        } else if (item->kind == FUNCTION) {
            stack[height - 1] =
                qiss_qasm_number_apply(functions[item->index].of, stack[height - 1]);
        } else if (item->kind == NEGATION) {
            stack[height - 1] = qiss_qasm_number_negate(stack[height - 1]);
        } else {
            height--;
            stack[height - 1] =
                qiss_qasm_number_combine(stack[height - 1], item->kind, stack[height]);
        }
        if (!isfinite(stack[height - 1].number))
            return FALSE;
    }
    g_array_set_size(values, height);
    return TRUE;
}
