/* Draws a circuit for a terminal, in ASCII but for users' names.
 *
 * A row is a grid of cells with a line for each wire, a line between two wires, and a line above
 * and below for each depth of frames. A cell holds a string, so that a label is one cell however
 * wide its characters are, and the cells that it covers are empty. */
#include "command/export/drawing.h"
#include "report/wrap.h"

#include <string.h>

#define PAGE_COLUMNS 100

static void append_name(GString *out, const char *name, G_GNUC_UNUSED gboolean is_component)
{
    g_string_append(out, name);
}

static const QissNotation notation = {.append_name = append_name,
                                      .math = "",
                                      .pi = "pi",
                                      .minus = "-",
                                      .times = "x",
                                      .inverse = "^-1"};

static double width_of(const QissStep *step, gboolean is_continued)
{
    g_autofree char *label = qiss_drawing_label(step, is_continued, &notation);
    if (step->node->parts)
        return qiss_text_width(label) + (int)strlen("..  ..");
    QissMarkKind mark = qiss_step_mark(step);
    return mark == QISS_MARK_CONTROL ? 1 : qiss_text_width(label) + (int)strlen("[]");
}

typedef struct {
    int width;
    int top; /* The line of the first wire. */
    const char **cells;
    GStringChunk *texts;
} Grid;

static void put(Grid *grid, int line, int x, const char *text)
{
    int width = qiss_text_width(text);
    g_assert(x >= 0 && x + width <= grid->width);
    for (int i = 0; i < width; i++)
        grid->cells[line * grid->width + x + i] = i ? "" : g_string_chunk_insert(grid->texts, text);
}

static void fill(Grid *grid, int line, int from, int to, const char *character)
{
    for (int x = from; x <= to; x++)
        grid->cells[line * grid->width + x] = character;
}

static void draw_box(Grid *grid, const QissMark *mark, int centre)
{
    g_autofree char *label = qiss_drawing_label(mark->step, FALSE, &notation);
    int inside = mark->is_named ? qiss_text_width(label) : 1;
    int left = centre - (inside + 1) / 2;
    int top = grid->top + 2 * mark->top;
    int bottom = grid->top + 2 * mark->bottom;
    for (int line = top; line <= bottom; line++) {
        put(grid, line, left, "[");
        fill(grid, line, left + 1, left + inside, " ");
        put(grid, line, left + inside + 1, "]");
    }
    if (mark->is_named)
        put(grid, (top + bottom) / 2, left + 1, label);
}

static void draw_mark(Grid *grid, const QissMark *mark, int centre)
{
    for (int line = 2 * mark->bottom + 1; line < 2 * mark->joined; line++)
        put(grid, grid->top + line, centre, "|");
    if (mark->kind == QISS_MARK_CONTROL)
        put(grid, grid->top + 2 * mark->top, centre, "*");
    else if (mark->kind == QISS_MARK_NOT)
        put(grid, grid->top + 2 * mark->top, centre - 1, "(+)");
    else
        draw_box(grid, mark, centre);
}

static void draw_frame(Grid *grid, const QissLayoutRow *row, const QissFrame *frame, int n_lines)
{
    const QissLayoutColumn *last = &g_array_index(row->columns, QissLayoutColumn, frame->last);
    int left = (int)g_array_index(row->columns, QissLayoutColumn, frame->first).x;
    int right = (int)(last->x + last->width);
    int top = frame->depth;
    int bottom = n_lines - 1 - frame->depth;
    fill(grid, top, left, right - 1, ".");
    fill(grid, bottom, left, right - 1, ".");
    for (int line = top + 1; line <= bottom; line++) {
        if (!frame->is_continued)
            put(grid, line, left, ":");
        if (!frame->continues)
            put(grid, line, right - 1, ":");
    }
    g_autofree char *label = qiss_drawing_label(frame->step, frame->is_continued, &notation);
    g_autofree char *title = g_strconcat(" ", label, " ", NULL);
    put(grid, top, left + 2, title);
}

/* Returns the start of a wire: its name in so many columns, and its width if it is a bundle. */
static char *new_margin(const QissWire *wire, int name_columns)
{
    g_autofree char *name = qiss_drawing_wire_name(wire, &notation);
    GString *margin = g_string_new(NULL);
    g_string_printf(margin, "%*s%s -", MAX(0, name_columns - qiss_text_width(name)), "", name);
    if (wire->qubits.end - wire->qubits.first > 1)
        g_string_append_printf(margin, "/%" G_GINT64_FORMAT "-",
                               wire->qubits.end - wire->qubits.first);
    return g_string_free(margin, FALSE);
}

static void write_row(GString *out, const QissLayoutRow *row, int name_columns, int margin_columns)
{
    int n_lines = 2 * ((int)row->wires->len + row->depth) - 1;
    g_autoptr(GStringChunk) texts = g_string_chunk_new(PAGE_COLUMNS);
    g_autofree const char **cells = g_new(const char *, (gsize)n_lines *(gsize)row->width);
    Grid grid = {.width = (int)row->width, .top = row->depth, .cells = cells, .texts = texts};
    for (int line = 0; line < n_lines; line++)
        fill(&grid, line, 0, grid.width - 1, " ");
    for (guint i = 0; i < row->wires->len; i++)
        fill(&grid, grid.top + 2 * (int)i, 0, grid.width - 1, "-");
    for (guint i = 0; i < row->frames->len; i++)
        draw_frame(&grid, row, &g_array_index(row->frames, QissFrame, i), n_lines);
    for (guint i = 0; i < row->columns->len; i++) {
        const QissLayoutColumn *column = &g_array_index(row->columns, QissLayoutColumn, i);
        for (guint j = 0; j < column->marks->len; j++)
            draw_mark(&grid, &g_array_index(column->marks, QissMark, j),
                      (int)column->x + ((int)column->width - 1) / 2);
    }

    for (int line = 0; line < n_lines; line++) {
        int place = line - grid.top;
        gboolean is_wire = place >= 0 && place % 2 == 0 && place / 2 < (int)row->wires->len;
        g_autofree char *margin =
            is_wire ? new_margin(&g_array_index(row->wires, QissWire, place / 2), name_columns)
                    : g_strdup("");
        g_autoptr(GString) text = g_string_new(margin);
        for (int x = qiss_text_width(margin); x < margin_columns; x++)
            g_string_append_c(text, is_wire ? '-' : ' ');
        for (int x = 0; x < grid.width; x++)
            g_string_append(text, cells[line * grid.width + x]);
        g_string_append_printf(out, "%s\n", g_strchomp(text->str));
    }
}

static void write_lines(GString *out, GStrv lines)
{
    for (GStrv line = lines; *line; line++)
        g_string_append_printf(out, "%s\n", *line);
    g_strfreev(lines);
}

char *qiss_drawing_text(const QissDrawing *drawing)
{
    const GArray *wires = drawing->diagram->wires;
    int name_columns = 0;
    for (guint i = 0; i < wires->len; i++) {
        g_autofree char *name =
            qiss_drawing_wire_name(&g_array_index(wires, QissWire, i), &notation);
        name_columns = MAX(name_columns, qiss_text_width(name));
    }
    int margin_columns = 0;
    for (guint i = 0; i < wires->len; i++) {
        g_autofree char *margin = new_margin(&g_array_index(wires, QissWire, i), name_columns);
        margin_columns = MAX(margin_columns, qiss_text_width(margin));
    }
    QissMetrics metrics = {
        .row_width = PAGE_COLUMNS - margin_columns, .gap = 1, .side = 1, .width_of = width_of};
    g_autoptr(GArray) rows = qiss_layout_new(drawing->diagram, &metrics);

    GString *out = g_string_new(NULL);
    write_lines(out, qiss_title_wrap(drawing->title, PAGE_COLUMNS));
    for (guint i = 0; i < rows->len; i++) {
        g_string_append(out, i > 0 ? "\n\n" : "\n");
        write_row(out, &g_array_index(rows, QissLayoutRow, i), name_columns, margin_columns);
    }
    g_autofree char *legend = qiss_drawing_legend(drawing, &notation);
    if (*legend) {
        g_string_append_c(out, '\n');
        write_lines(out, qiss_text_wrap(legend, PAGE_COLUMNS, TRUE));
    }
    return g_string_free(out, FALSE);
}
