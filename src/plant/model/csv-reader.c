#include "plant/model/csv-reader.h"

/* A spreadsheet has no more. */
#define MOST_COLUMNS 16384

QissCsvReader qiss_csv_reader(const char *text, char separator)
{
    return (QissCsvReader){text, separator, .cells = g_ptr_array_new_with_free_func(g_free)};
}

void qiss_csv_reader_clear(QissCsvReader *sheet)
{
    g_ptr_array_unref(sheet->cells);
}

static char *read_cell(QissCsvReader *sheet)
{
    GString *cell = g_string_new(NULL);
    while (*sheet->position == ' ')
        sheet->position++;
    gboolean quoted = *sheet->position == '"';
    for (sheet->position += quoted;
         *sheet->position &&
         (quoted || (*sheet->position != sheet->separator && *sheet->position != '\n'));
         sheet->position++) {
        sheet->lines_passed += *sheet->position == '\n';
        if (quoted && sheet->position[0] == '"' && sheet->position[1] != '"') {
            quoted = FALSE;
            continue;
        }
        sheet->position += quoted && *sheet->position == '"';
        g_string_append_c(cell, *sheet->position == '\n' ? ' ' : *sheet->position);
    }
    sheet->has_unclosed_quote |= quoted;
    return g_strstrip(g_string_free(cell, FALSE));
}

gboolean qiss_csv_reader_next_row(QissCsvReader *sheet)
{
    if (!*sheet->position)
        return FALSE;
    g_ptr_array_set_size(sheet->cells, 0);
    sheet->line = ++sheet->lines_passed;
    do {
        char *cell = read_cell(sheet);
        if (sheet->cells->len < MOST_COLUMNS)
            g_ptr_array_add(sheet->cells, cell);
        else
            g_free(cell);
    } while (*sheet->position && *sheet->position++ == sheet->separator);
    return TRUE;
}
