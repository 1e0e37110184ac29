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
} QissLinear;

QissLinear qiss_linear(void);
void qiss_linear_clear(QissLinear *lp);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLinear, qiss_linear_clear)

/* Frees all forms but the @count that are @kept, each of which is one variable. */
void qiss_linear_forget(QissLinear *lp, QissAffine *kept, int count);

/* The variable of this name. */
QissAffine qiss_affine_of(QissLinear *lp, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* @a + @factor * @b */
QissAffine qiss_affine_add(QissLinear *lp, QissAffine a, QissAffine b, gint64 factor);

void qiss_linear_require(QissLinear *lp, QissAffine form, const char *relation, gint64 value);

/* These return their @variable. The last makes it the least of two forms, neither of which is above
 * the other by more than its @lead. */
QissAffine qiss_linear_binary(QissLinear *lp, QissAffine variable);
QissAffine qiss_linear_name(QissLinear *lp, QissAffine variable, QissAffine value);
QissAffine qiss_linear_least(QissLinear *lp, QissAffine variable, QissAffine a, gint64 a_lead,
                             QissAffine b, gint64 b_lead);

/* Appends one term, on a new line if this one is full. */
void qiss_linear_append(GString *out, const char *sign, const char *factor, const char *name);
