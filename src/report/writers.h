/* Writes a record (record.h) in the format that the user chose.
 *
 * qiss_report_render is the entry point, and passes the record to one of four writers. Each appends
 * to a string, and its file describes the format. A sweep is a record too, so only the JSON writer
 * has to treat it differently. */
#pragma once

#include "report/record.h"

/* A sweep's table is kept within so many columns of a terminal, unless the user chooses more. */
#define QISS_TERMINAL_WIDTH 100

/* How the user wants a report to look. */
typedef struct {
    /* It must be the format that the record was made for. */
    QissFormat format;
    /* The title of the tables, or NULL for the report's own. */
    const char *caption;
    /* A caption in LaTeX's own notation, which is not escaped, or NULL. */
    const char *latex_caption;
    /* The names of the figures to show, with commas between them, or NULL (selection.h). */
    const char *columns;
    /* The LaTeX label of the first table, or NULL for the report's own. */
    const char *label;
    /* The notes under the tables are left out. */
    gboolean no_notes;
    /* LaTeX has only the tabular environment, without the float around it. */
    gboolean tabular;
    /* The file, title and size of the plot. The writers do not read these. */
    QissPlotOutput plot;
} QissStyle;

/* Returns the whole output as a new text. @command is the command line that made @record, which
 * LaTeX quotes in a comment. This arranges @record (arrangement.h), and takes its verbatim text. */
char *qiss_report_render(QissRecord *record, const QissStyle *style, const char *command);

/* Writes aligned text or Markdown, whichever @style asks for. */
void qiss_write_plain(GString *out, const QissRecord *record, const QissStyle *style);

void qiss_write_latex(GString *out, const QissRecord *record, const QissStyle *style,
                      const char *command);
void qiss_write_csv(GString *out, const QissRecord *record);
void qiss_write_json(GString *out, const QissRecord *record);

/* The name of the CSV column that has each row's depth in a tree. */
#define QISS_DEPTH_COLUMN "level"

/* Returns a new array of the names in the CSV header, which belong to @record. */
GPtrArray *qiss_csv_names(const QissRecord *record);
