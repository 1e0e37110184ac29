/* Writes the scheduling problem as a mixed-integer linear programme (MILP), in the LP format of
 * CPLEX, so that other solvers can be compared with this one. qiss never solves it.
 *
 * Another solver cannot call our code, so lp-file.c necessarily restates the rules of
 * plant/model/rules.h as linear constraints. A change to those rules must be made there too.
 *
 * A binary variable stands for each option of each shop in each shift, and the objective is their
 * cost. The file's size is proportional to the shifts. Any encoding of the problem is ignored. */
#pragma once

#include "plant/model/problem.h"

/* Returns the file's text, or fails if it would be too large. With @has_threshold, the cost must
 * also be below the problem's threshold. @title is one line, which opens the file as a comment. */
char *qiss_export_lp(const QissProblem *problem, gboolean has_threshold, const char *title,
                     GError **error);
