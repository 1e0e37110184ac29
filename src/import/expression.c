#include "import/expression.h"

#include <math.h>

#define PI 3.14159265358979323846264338327950288L
#define MOST_NESTING 200

/* A term of any other kind is a sign between two operands. */
enum {
    CONSTANT,
    PARAMETER,
    FUNCTION,
    NEGATION
};

static const struct {
    const char *name;
    long double (*of)(long double);
} functions[] = {{"sin", sinl},   {"cos", cosl},   {"tan", tanl},   {"exp", expl},  {"ln", logl},
                 {"sqrt", sqrtl}, {"asin", asinl}, {"acos", acosl}, {"atan", atanl}};

typedef struct {
    QissLexer *lexer;
    GHashTable *parameters;
    GArray *terms;
} Reader;

static void add(const Reader *reader, QissTerm term)
{
    g_array_append_val(reader->terms, term);
}

static int find_function(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++)
        if (g_str_equal(name, functions[i].name))
            return (int)i;
    return -1;
}

gboolean qiss_expression_reserves(const char *name)
{
    return g_str_equal(name, "pi") || find_function(name) >= 0;
}

/* strtold would follow the locale, and a double would drop bits of a whole number. */
static QissAmount read_number(const QissLexer *lexer)
{
    long double digits = 0;
    for (const char *at = lexer->start; at < lexer->end && g_ascii_isdigit(*at); at++) {
        digits = 10 * digits + (*at - '0');
        const char *rest = at + 1;
        if (rest == lexer->end || (rest + 2 == lexer->end && rest[0] == '.' && rest[1] == '0'))
            return (QissAmount){digits, FALSE, TRUE};
    }
    return (QissAmount){g_ascii_strtod(lexer->start, NULL), FALSE, FALSE};
}

static void read_sum(const Reader *reader, int depth);

static void read_named(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    const char *name = qiss_lexer_name(lexer);
    guint parameter =
        reader->parameters ? GPOINTER_TO_UINT(g_hash_table_lookup(reader->parameters, name)) : 0;
    if (parameter || g_str_equal(name, "pi")) {
        add(reader, (QissTerm){{1, TRUE, TRUE}, parameter ? PARAMETER : CONSTANT, parameter - 1});
        return;
    }
    int function = find_function(name);
    if (function < 0)
        QISS_FAULT(lexer, INPUT, "'%s' has no value here; give every parameter a number", name);
    qiss_lexer_expect(lexer, '(');
    read_sum(reader, depth + 1);
    qiss_lexer_expect(lexer, ')');
    add(reader, (QissTerm){.kind = FUNCTION, .index = function});
}

static void read_factor(const Reader *reader, int depth)
{
    QissLexer *lexer = reader->lexer;
    if (depth > MOST_NESTING)
        QISS_FAULT(lexer, LIMIT, "an expression nests past the limit of %d levels", MOST_NESTING);
    if (lexer->kind == '-' || lexer->kind == '+') {
        gboolean negates = lexer->kind == '-';
        qiss_lexer_advance(lexer);
        read_factor(reader, depth + 1);
        if (negates)
            add(reader, (QissTerm){.kind = NEGATION});
        return;
    }
    if (lexer->kind == QISS_TOKEN_NUMBER) {
        add(reader, (QissTerm){read_number(lexer), CONSTANT, 0});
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
        add(reader, (QissTerm){.kind = '^'});
    }
}

static void read_chain(const Reader *reader, int depth, const char *signs,
                       void (*read_part)(const Reader *, int))
{
    read_part(reader, depth);
    for (int sign = 0; (sign = reader->lexer->kind) == signs[0] || sign == signs[1];) {
        qiss_lexer_advance(reader->lexer);
        read_part(reader, depth);
        add(reader, (QissTerm){.kind = sign});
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

void qiss_expression_read(QissLexer *lexer, GHashTable *parameters, GArray *terms)
{
    read_sum(&(Reader){lexer, parameters, terms}, 0);
}

static QissAmount plain(QissAmount amount)
{
    return amount.times_pi ? (QissAmount){amount.number * PI, FALSE, FALSE} : amount;
}

static gboolean is_power_of_two(long double number)
{
    return fabsl(frexpl(number, &(int){0})) == 0.5L;
}

static QissAmount combine(QissAmount a, int sign, QissAmount b)
{
    gboolean keeps_pi = sign == '*'   ? !a.times_pi || !b.times_pi
                        : sign == '/' ? a.times_pi || !b.times_pi
                                      : sign != '^' && a.times_pi == b.times_pi;
    if (!keeps_pi) {
        a = plain(a);
        b = plain(b);
    }
    gboolean is_exact = a.is_exact && b.is_exact;
    switch (sign) {
    case '*':
        return (QissAmount){a.number * b.number, a.times_pi || b.times_pi, is_exact};
    case '/':
        return (QissAmount){a.number / b.number, a.times_pi != b.times_pi,
                            is_exact && is_power_of_two(b.number)};
    case '^':
        return (QissAmount){powl(a.number, b.number), FALSE,
                            is_exact && is_power_of_two(a.number) && b.number == floorl(b.number)};
    default:
        return (QissAmount){sign == '+' ? a.number + b.number : a.number - b.number, a.times_pi,
                            is_exact};
    }
}

gboolean qiss_expression_evaluate(const QissTerm *terms, guint count, const QissAmount *parameters,
                                  GArray *amounts)
{
    g_array_set_size(amounts, count);
    QissAmount *stack = (QissAmount *)amounts->data;
    guint height = 0;
    for (guint i = 0; i < count; i++) {
        const QissTerm *term = &terms[i];
        if (term->kind == CONSTANT || term->kind == PARAMETER) {
            stack[height++] = term->kind == CONSTANT ? term->amount : parameters[term->index];
        } else if (term->kind == FUNCTION) {
            stack[height - 1] = (QissAmount){
                functions[term->index].of(plain(stack[height - 1]).number), FALSE, FALSE};
        } else if (term->kind == NEGATION) {
            stack[height - 1].number = -stack[height - 1].number;
        } else {
            height--;
            stack[height - 1] = combine(stack[height - 1], term->kind, stack[height]);
        }
        if (!isfinite((double)stack[height - 1].number))
            return FALSE;
    }
    g_array_set_size(amounts, height);
    return TRUE;
}

/* Cirq rounds to ten decimals, which hides fine fractions; Qiskit writes all of a double. The first
 * tolerance does not reach zero, or it would swallow small angles that are meant. */
static long double snap(long double turns)
{
    long double coarse = rintl(turns * 0x1p20L) / 0x1p20L;
    if (coarse != 0 && fabsl(coarse - turns) * 2 * PI <= 1e-9L)
        turns = coarse;
    long double fine = rintl(turns * 0x1p44L) / 0x1p44L;
    return fabsl(fine - turns) * 2 * PI <= 1e-14L ? fine : turns;
}

QissAngle qiss_amount_angle(QissAmount radians)
{
    long double turns = radians.number / (radians.times_pi ? 2 : 2 * PI);
    if (!radians.is_exact || !radians.times_pi)
        turns = snap(turns);
    turns -= rintl(turns);
    /* Rules halve an angle, and a tiny one must stay a rotation. */
    QissAngle size = MAX(2 * (QissAngle)rintl(fabsl(turns) * 0x1p63L), turns != 0 ? 2 : 0);
    return turns < 0 ? -size : size;
}
