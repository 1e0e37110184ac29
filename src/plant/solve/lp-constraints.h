/* Builds linear constraints as text in the LP format of CPLEX. It knows nothing of production
 * lines; lp-file.c states those with it.
 *
 * Constraints are made of affine expressions, which are small immutable values. Their terms belong
 * to the QissLpConstraints. As the format has it by default, no variable is negative. */
#pragma once

#include <glib.h>

/* A variable times a factor. */
typedef struct {
    const char *name;
    gint64 factor;
} QissAffineTerm;

/* The sum of @count terms, each of another variable, plus a constant. {0} is the expression 0. */
typedef struct {
    const QissAffineTerm *terms;
    int count;
    gint64 constant;
} QissAffine;

typedef struct {
    GString *rows;     /* The text of the constraints so far. */
    GString *binaries; /* The names of the binary variables so far, one on each line. */
    gint64 n_rows;     /* Constraints are named r1, r2 and so on. */
    GPtrArray *memory; /* The terms and names of the expressions. */
} QissLpConstraints;

QissLpConstraints qiss_lp_constraints(void);
void qiss_lp_constraints_clear(QissLpConstraints *lp);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLpConstraints, qiss_lp_constraints_clear)

/* Frees all expressions but the @count that are @kept, each of which must be one variable. */
void qiss_lp_free_expressions(QissLpConstraints *lp, QissAffine *kept, int count);

/* Returns the variable of this name. Variables need no declaration. */
QissAffine qiss_lp_variable(QissLpConstraints *lp, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns @a + @factor * @b. */
QissAffine qiss_affine_add(QissLpConstraints *lp, QissAffine a, QissAffine b, gint64 factor);

/* Adds the constraint "@expression @relation @value", where @relation is "<=", "=" or ">=". */
void qiss_lp_require(QissLpConstraints *lp, QissAffine expression, const char *relation,
                     gint64 value);

/* Restricts @variable to 0 and 1, and returns it. */
QissAffine qiss_lp_declare_binary(QissLpConstraints *lp, QissAffine variable);

/* Constrains @variable to equal @value, and returns it. */
QissAffine qiss_lp_define(QissLpConstraints *lp, QissAffine variable, QissAffine value);

/* Constrains @variable to equal min(@a, @b) by the big-M method, and returns it. @a_lead and
 * @b_lead are the two big Ms. The constraints rule out every solution in which @a is above @b by
 * more than @a_lead, or @b above @a by more than @b_lead. */
QissAffine qiss_lp_define_min(QissLpConstraints *lp, QissAffine variable, QissAffine a,
                              gint64 a_lead, QissAffine b, gint64 b_lead);

/* Appends one term to @out, on a new line if this one is full. */
void qiss_lp_append_term(GString *out, const char *sign, const char *factor, const char *name);
