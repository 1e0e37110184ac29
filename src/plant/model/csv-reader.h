/* Splits CSV text into rows of cells, one row at a time, as spreadsheets write it.
 *
 * A cell in double quotes may hold separators and line ends, and a doubled quote within it stands
 * for one. The text must have LF line ends (base/decode.h). Reading never fails: a quote that is
 * never closed takes the rest of the text, and sets a flag for the caller to report. */
#pragma once

#include <glib.h>

typedef struct {
    const char *position; /* The first character that has not been read. */
    char separator;
    int line;         /* The line on which the current row began, counted from 1. */
    int lines_passed; /* The line on which it ended, which is later if a cell held a line end. */
    gboolean has_unclosed_quote;
    /* The cells of the current row, without the quotes and spaces around them. A line end within a
     * cell has become a space. */
    GPtrArray *cells;
} QissCsvReader;

/* Returns a reader that stands before the first row. @text must outlive it. */
QissCsvReader qiss_csv_reader(const char *text, char separator);
void qiss_csv_reader_clear(QissCsvReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissCsvReader, qiss_csv_reader_clear)

/* Reads the next row into the reader's cells. Returns FALSE at the end of the text. */
gboolean qiss_csv_reader_next_row(QissCsvReader *reader);

/* Returns a cell of the current row, or "" if @column is negative or past the row's end. */
static inline const char *qiss_csv_reader_cell(const QissCsvReader *reader, int column)
{
    return column >= 0 && (guint)column < reader->cells->len ? reader->cells->pdata[column] : "";
}
