#include "plant/solve/lp-constraints.h"

#include <string.h>

/* A line that has reached this length is broken before the next term. */
#define WRAP_COLUMN 80

QissLpConstraints qiss_lp_constraints(void)
{
    return (QissLpConstraints){.rows = g_string_new(NULL),
                               .binaries = g_string_new(NULL),
                               .memory = g_ptr_array_new_with_free_func(g_free)};
}

void qiss_lp_constraints_clear(QissLpConstraints *lp)
{
    g_string_free(lp->rows, TRUE);
    g_string_free(lp->binaries, TRUE);
    g_ptr_array_unref(lp->memory);
}

static const char *variable_name(QissAffine variable)
{
    g_assert(variable.count == 1 && variable.terms->factor == 1 && variable.constant == 0);
    return variable.terms->name;
}

void qiss_lp_free_expressions(QissLpConstraints *lp, QissAffine *kept, int count)
{
    GPtrArray *old = lp->memory;
    lp->memory = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++)
        kept[i] = qiss_lp_variable(lp, "%s", variable_name(kept[i]));
    g_ptr_array_unref(old);
}

QissAffine qiss_lp_variable(QissLpConstraints *lp, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *name = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    QissAffineTerm *term = g_new(QissAffineTerm, 1);
    *term = (QissAffineTerm){.name = name, .factor = 1};
    g_ptr_array_add(lp->memory, name);
    g_ptr_array_add(lp->memory, term);
    return (QissAffine){.terms = term, .count = 1};
}

/* The format lets a constraint name a variable only once, so like terms are collected. */
QissAffine qiss_affine_add(QissLpConstraints *lp, QissAffine a, QissAffine b, gint64 factor)
{
    QissAffineTerm *terms = g_new(QissAffineTerm, a.count + b.count + 1);
    g_ptr_array_add(lp->memory, terms);
    for (int i = 0; i < a.count; i++)
        terms[i] = a.terms[i];
    int count = a.count;
    for (int i = 0; i < b.count; i++) {
        int at = 0;
        while (at < count && strcmp(terms[at].name, b.terms[i].name) != 0)
            at++;
        if (at == count)
            terms[count++] = (QissAffineTerm){.name = b.terms[i].name};
        terms[at].factor += factor * b.terms[i].factor;
        /* A term that cancels gives its place to the last one. */
        if (terms[at].factor == 0)
            terms[at] = terms[--count];
    }
    return (QissAffine){
        .terms = terms, .count = count, .constant = a.constant + factor * b.constant};
}

void qiss_lp_append_term(GString *out, const char *sign, const char *factor, const char *name)
{
    gboolean is_full =
        out->len > WRAP_COLUMN && !memchr(out->str + out->len - WRAP_COLUMN, '\n', WRAP_COLUMN);
    if (is_full)
        g_string_append(out, "\n  ");
    g_string_append_printf(out, " %s %s %s", sign, factor, name);
}

void qiss_lp_require(QissLpConstraints *lp, QissAffine expression, const char *relation,
                     gint64 value)
{
    lp->n_rows++;
    g_string_append_printf(lp->rows, " r%" G_GINT64_FORMAT ":", lp->n_rows);
    for (int i = 0; i < expression.count; i++) {
        const QissAffineTerm *term = &expression.terms[i];
        g_autofree char *factor = g_strdup_printf("%" G_GINT64_FORMAT, ABS(term->factor));
        qiss_lp_append_term(lp->rows, term->factor < 0 ? "-" : "+", factor, term->name);
    }
    g_string_append_printf(lp->rows, " %s %" G_GINT64_FORMAT "\n", relation,
                           value - expression.constant);
}

QissAffine qiss_lp_declare_binary(QissLpConstraints *lp, QissAffine variable)
{
    g_string_append_printf(lp->binaries, " %s\n", variable_name(variable));
    return variable;
}

QissAffine qiss_lp_define(QissLpConstraints *lp, QissAffine variable, QissAffine value)
{
    qiss_lp_require(lp, qiss_affine_add(lp, variable, value, -1), "=", 0);
    return variable;
}

/* The variable is at most a and at most b. A binary variable says which of the two it also meets:
 *
 *     a - variable <= a_lead * is_b        b - variable <= b_lead * (1 - is_b) */
QissAffine qiss_lp_define_min(QissLpConstraints *lp, QissAffine variable, QissAffine a,
                              gint64 a_lead, QissAffine b, gint64 b_lead)
{
    QissAffine is_b = qiss_lp_variable(lp, "which_%s", variable_name(variable));
    qiss_lp_declare_binary(lp, is_b);
    /* A factor of zero would drop the binary variable from its constraint. */
    a_lead = MAX(1, a_lead);
    b_lead = MAX(1, b_lead);
    QissAffine below_a = qiss_affine_add(lp, a, variable, -1);
    QissAffine below_b = qiss_affine_add(lp, b, variable, -1);
    qiss_lp_require(lp, below_a, ">=", 0);
    qiss_lp_require(lp, below_b, ">=", 0);
    qiss_lp_require(lp, qiss_affine_add(lp, below_a, is_b, -a_lead), "<=", 0);
    qiss_lp_require(lp, qiss_affine_add(lp, below_b, is_b, b_lead), "<=", b_lead);
    return variable;
}
