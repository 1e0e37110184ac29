/* Splits CSV text into rows of cells, as spreadsheets write it. */
#pragma once

#include <glib.h>

typedef struct {
    const char *position;
    char separator;
    int line; /* on which the last row began */
    int lines_passed;
    gboolean has_unclosed_quote; /* a quotation mark of the last row was */
    GPtrArray *cells; /* of the last row, without quotation marks or spaces around them */
} QissSheet;

QissSheet qiss_sheet(const char *text, char separator);
void qiss_sheet_clear(QissSheet *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissSheet, qiss_sheet_clear)

/* Returns FALSE at the end of the text. */
gboolean qiss_sheet_next(QissSheet *sheet);

/* "" for a column that the row lacks. */
static inline const char *qiss_sheet_cell(const QissSheet *sheet, int column)
{
    return column >= 0 && (guint)column < sheet->cells->len ? sheet->cells->pdata[column] : "";
}
