/* Linear forms, and constraints on them as the LP format has them. No variable is negative. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    gint64 factor;
} QissAffineTerm;

typedef struct {
    const QissAffineTerm *terms;
    int count;
    gint64 constant;
} QissAffine;

typedef struct {
    GString *rows, *binaries;
    gint64 n_rows;
    GPtrArray *memory; /* of the forms */
} QissLpConstraints;

QissLpConstraints qiss_lp_constraints(void);
void qiss_lp_constraints_clear(QissLpConstraints *lp);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLpConstraints, qiss_lp_constraints_clear)

/* Frees all forms but the @count that are @kept, each of which is one variable. */
void qiss_lp_free_expressions(QissLpConstraints *lp, QissAffine *kept, int count);

/* The variable of this name. */
QissAffine qiss_lp_variable(QissLpConstraints *lp, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* @a + @factor * @b */
QissAffine qiss_affine_add(QissLpConstraints *lp, QissAffine a, QissAffine b, gint64 factor);

void qiss_lp_require(QissLpConstraints *lp, QissAffine expression, const char *relation,
                     gint64 value);

/* These return their @variable. The last makes it the least of two forms, neither of which is above
 * the other by more than its @lead. */
QissAffine qiss_lp_declare_binary(QissLpConstraints *lp, QissAffine variable);
QissAffine qiss_lp_define(QissLpConstraints *lp, QissAffine variable, QissAffine value);
QissAffine qiss_lp_define_min(QissLpConstraints *lp, QissAffine variable, QissAffine a,
                              gint64 a_lead, QissAffine b, gint64 b_lead);

/* Appends one term, on a new line if this one is full. */
void qiss_lp_append_term(GString *out, const char *sign, const char *factor, const char *name);
