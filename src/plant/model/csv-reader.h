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
} QissCsvReader;

QissCsvReader qiss_csv_reader(const char *text, char separator);
void qiss_csv_reader_clear(QissCsvReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissCsvReader, qiss_csv_reader_clear)

/* Returns FALSE at the end of the text. */
gboolean qiss_csv_reader_next_row(QissCsvReader *reader);

/* "" for a column that the row lacks. */
static inline const char *qiss_csv_reader_cell(const QissCsvReader *reader, int column)
{
    return column >= 0 && (guint)column < reader->cells->len ? reader->cells->pdata[column] : "";
}
