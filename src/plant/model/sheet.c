#include "plant/model/sheet.h"

/* A spreadsheet has no more. */
#define MOST_COLUMNS 16384

QissSheet qiss_sheet(const char *text, char separator)
{
    return (QissSheet){text, separator, .cells = g_ptr_array_new_with_free_func(g_free)};
}

void qiss_sheet_clear(QissSheet *sheet)
{
    g_ptr_array_unref(sheet->cells);
}

static char *read_cell(QissSheet *sheet)
{
    GString *cell = g_string_new(NULL);
    while (*sheet->at == ' ')
        sheet->at++;
    gboolean quoted = *sheet->at == '"';
    for (sheet->at += quoted;
         *sheet->at && (quoted || (*sheet->at != sheet->separator && *sheet->at != '\n'));
         sheet->at++) {
        sheet->lines_passed += *sheet->at == '\n';
        if (quoted && sheet->at[0] == '"' && sheet->at[1] != '"') {
            quoted = FALSE;
            continue;
        }
        sheet->at += quoted && *sheet->at == '"';
        g_string_append_c(cell, *sheet->at == '\n' ? ' ' : *sheet->at);
    }
    sheet->unclosed |= quoted;
    return g_strstrip(g_string_free(cell, FALSE));
}

gboolean qiss_sheet_next(QissSheet *sheet)
{
    if (!*sheet->at)
        return FALSE;
    g_ptr_array_set_size(sheet->cells, 0);
    sheet->line = ++sheet->lines_passed;
    do {
        char *cell = read_cell(sheet);
        if (sheet->cells->len < MOST_COLUMNS)
            g_ptr_array_add(sheet->cells, cell);
        else
            g_free(cell);
    } while (*sheet->at && *sheet->at++ == sheet->separator);
    return TRUE;
}
