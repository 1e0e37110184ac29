#pragma once

#include "report/report.h"

/* Aligned text, or Markdown. */
void qiss_write_plain(GString *out, const QissReport *report, gboolean markdown);
void qiss_write_latex(GString *out, const QissReport *report, const char *command);

/* One table: the last that is not of facts, with every fact as a further column. */
void qiss_write_csv(GString *out, const QissReport *report);
void qiss_write_json(GString *out, const json_t *json);
