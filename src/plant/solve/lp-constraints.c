#include "plant/solve/lp-constraints.h"

#include <string.h>

#define WRAP_COLUMN 80

QissLpConstraints qiss_lp_constraints(void)
{
    return (QissLpConstraints){g_string_new(NULL), g_string_new(NULL), 0,
                               g_ptr_array_new_with_free_func(g_free)};
}

void qiss_lp_constraints_clear(QissLpConstraints *lp)
{
    g_string_free(lp->rows, TRUE);
    g_string_free(lp->binaries, TRUE);
    g_ptr_array_unref(lp->memory);
}

void qiss_lp_free_expressions(QissLpConstraints *lp, QissAffine *kept, int count)
{
    G_GNUC_UNUSED g_autoptr(GPtrArray) old = lp->memory;
    lp->memory = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++)
        kept[i] = qiss_lp_variable(lp, "%s", kept[i].terms->name);
}

QissAffine qiss_lp_variable(QissLpConstraints *lp, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *name = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    QissAffineTerm *term = g_memdup2(&(QissAffineTerm){name, 1}, sizeof *term);
    g_ptr_array_add(lp->memory, name);
    g_ptr_array_add(lp->memory, term);
    return (QissAffine){term, 1, 0};
}

/* A row may name a variable only once. */
QissAffine qiss_affine_add(QissLpConstraints *lp, QissAffine a, QissAffine b, gint64 factor)
{
    QissAffineTerm *terms = g_new(QissAffineTerm, a.count + b.count + 1);
    g_ptr_array_add(lp->memory, terms);
    int count = 0;
    for (; count < a.count; count++)
        terms[count] = a.terms[count];
    for (int i = 0; i < b.count; i++) {
        int at = 0;
        while (at < count && strcmp(terms[at].name, b.terms[i].name) != 0)
            at++;
        if (at == count)
            terms[count++] = (QissAffineTerm){b.terms[i].name, 0};
        terms[at].factor += factor * b.terms[i].factor;
        if (terms[at].factor == 0)
            terms[at] = terms[--count];
    }
    return (QissAffine){terms, count, a.constant + factor * b.constant};
}

void qiss_lp_append_term(GString *out, const char *sign, const char *factor, const char *name)
{
    if (out->len > WRAP_COLUMN && !memchr(out->str + out->len - WRAP_COLUMN, '\n', WRAP_COLUMN))
        g_string_append(out, "\n  ");
    g_string_append_printf(out, " %s %s %s", sign, factor, name);
}

void qiss_lp_require(QissLpConstraints *lp, QissAffine expression, const char *relation,
                     gint64 value)
{
    g_string_append_printf(lp->rows, " r%" G_GINT64_FORMAT ":", ++lp->n_rows);
    for (int i = 0; i < expression.count; i++) {
        g_autofree char *factor =
            g_strdup_printf("%" G_GINT64_FORMAT, ABS(expression.terms[i].factor));
        qiss_lp_append_term(lp->rows, expression.terms[i].factor < 0 ? "-" : "+", factor,
                            expression.terms[i].name);
    }
    g_string_append_printf(lp->rows, " %s %" G_GINT64_FORMAT "\n", relation,
                           value - expression.constant);
}

QissAffine qiss_lp_declare_binary(QissLpConstraints *lp, QissAffine variable)
{
    g_string_append_printf(lp->binaries, " %s\n", variable.terms->name);
    return variable;
}

QissAffine qiss_lp_define(QissLpConstraints *lp, QissAffine variable, QissAffine value)
{
    qiss_lp_require(lp, qiss_affine_add(lp, variable, value, -1), "=", 0);
    return variable;
}

QissAffine qiss_lp_define_min(QissLpConstraints *lp, QissAffine variable, QissAffine a,
                              gint64 a_lead, QissAffine b, gint64 b_lead)
{
    QissAffine is_b = qiss_lp_variable(lp, "which_%s", variable.terms->name);
    QissAffine below_a = qiss_affine_add(lp, a, variable, -1);
    QissAffine below_b = qiss_affine_add(lp, b, variable, -1);
    qiss_lp_require(lp, below_a, ">=", 0);
    qiss_lp_require(lp, below_b, ">=", 0);
    qiss_lp_require(lp,
                    qiss_affine_add(lp, below_a, qiss_lp_declare_binary(lp, is_b), -MAX(1, a_lead)),
                    "<=", 0);
    qiss_lp_require(lp, qiss_affine_add(lp, below_b, is_b, MAX(1, b_lead)), "<=", MAX(1, b_lead));
    return variable;
}
