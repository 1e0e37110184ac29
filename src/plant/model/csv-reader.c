#include "plant/model/csv-reader.h"

/* A spreadsheet has no more. */
#define MAX_COLUMNS 16384

QissCsvReader qiss_csv_reader(const char *text, char separator)
{
    return (QissCsvReader){text, separator, .cells = g_ptr_array_new_with_free_func(g_free)};
}

void qiss_csv_reader_clear(QissCsvReader *reader)
{
    g_ptr_array_unref(reader->cells);
}

static char *read_cell(QissCsvReader *reader)
{
    GString *cell = g_string_new(NULL);
    while (*reader->position == ' ')
        reader->position++;
    gboolean quoted = *reader->position == '"';
    for (reader->position += quoted;
         *reader->position &&
         (quoted || (*reader->position != reader->separator && *reader->position != '\n'));
         reader->position++) {
        reader->lines_passed += *reader->position == '\n';
        if (quoted && reader->position[0] == '"' && reader->position[1] != '"') {
            quoted = FALSE;
            continue;
        }
        reader->position += quoted && *reader->position == '"';
        g_string_append_c(cell, *reader->position == '\n' ? ' ' : *reader->position);
    }
    reader->has_unclosed_quote |= quoted;
    return g_strstrip(g_string_free(cell, FALSE));
}

gboolean qiss_csv_reader_next_row(QissCsvReader *reader)
{
    if (!*reader->position)
        return FALSE;
    g_ptr_array_set_size(reader->cells, 0);
    reader->line = ++reader->lines_passed;
    do {
        char *cell = read_cell(reader);
        if (reader->cells->len < MAX_COLUMNS)
            g_ptr_array_add(reader->cells, cell);
        else
            g_free(cell);
    } while (*reader->position && *reader->position++ == reader->separator);
    return TRUE;
}
