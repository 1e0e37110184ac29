/* The writers of a record, one for each kind of format. */
#pragma once

#include "report/record.h"

/* How the user wants a report to look. A text that is NULL leaves the choice to the report. */
typedef struct {
    QissFormat format;
    const char *caption, *label;
    gboolean no_notes;
    gboolean tabular; /* without the float around it */
    QissPlotOutput plot;
} QissStyle;

/* @command is what made it. */
char *qiss_report_render(QissRecord *record, const QissStyle *style, const char *command);

/* Aligned text, or Markdown. */
void qiss_write_plain(GString *out, const QissRecord *record, const QissStyle *style);
void qiss_write_latex(GString *out, const QissRecord *record, const QissStyle *style,
                      const char *command);

/* One table: the last list that has a heading, with every fact as a further column. */
void qiss_write_csv(GString *out, const QissRecord *record);
void qiss_write_json(GString *out, const QissRecord *record);
