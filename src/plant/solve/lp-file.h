/* Writes the scheduling problem for a MILP solver. */
#pragma once

#include "plant/model/problem.h"

/* @title is one line. */
char *qiss_export_lp(const QissProblem *problem, gboolean has_threshold, const char *title,
                     GError **error);
