#include "plant/model/csv-reader.h"

/* A spreadsheet has no more columns. Further cells are dropped, which bounds a row's memory. */
#define MAX_COLUMNS 16384

QissCsvReader qiss_csv_reader(const char *text, char separator)
{
    return (QissCsvReader){
        .position = text,
        .separator = separator,
        .cells = g_ptr_array_new_with_free_func(g_free),
    };
}

void qiss_csv_reader_clear(QissCsvReader *reader)
{
    g_ptr_array_unref(reader->cells);
}

/* Appends what stands between the opening quote, at which @reader is, and the closing one. */
static void read_quoted(QissCsvReader *reader, GString *cell)
{
    reader->position++;
    while (*reader->position) {
        char character = *reader->position++;
        if (character == '"') {
            if (*reader->position != '"')
                return;
            reader->position++;
        } else if (character == '\n') {
            reader->lines_passed++;
            character = ' ';
        }
        g_string_append_c(cell, character);
    }
    reader->has_unclosed_quote = TRUE;
}

/* Leaves @reader at the separator, the line end or the end of the text that follows the cell. */
static char *read_cell(QissCsvReader *reader)
{
    GString *cell = g_string_new(NULL);
    while (*reader->position == ' ')
        reader->position++;
    if (*reader->position == '"')
        read_quoted(reader, cell);
    while (*reader->position && *reader->position != reader->separator && *reader->position != '\n')
        g_string_append_c(cell, *reader->position++);
    return g_strstrip(g_string_free(cell, FALSE));
}

gboolean qiss_csv_reader_next_row(QissCsvReader *reader)
{
    if (!*reader->position)
        return FALSE;
    g_ptr_array_set_size(reader->cells, 0);
    reader->lines_passed++;
    reader->line = reader->lines_passed;
    gboolean has_more_cells = TRUE;
    while (has_more_cells) {
        char *cell = read_cell(reader);
        if (reader->cells->len < MAX_COLUMNS)
            g_ptr_array_add(reader->cells, cell);
        else
            g_free(cell);
        has_more_cells = *reader->position == reader->separator;
        if (*reader->position)
            reader->position++;
    }
    return TRUE;
}
