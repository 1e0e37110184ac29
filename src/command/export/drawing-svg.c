/* Draws a circuit as SVG, on a white ground so that it can be read on a dark page too.
 *
 * The viewer chooses the font, so the widths of texts are estimates that err on the wide side. All
 * lengths are whole pixels, which no locale can change. */
#include "command/export/drawing.h"
#include "report/wrap.h"

#include <string.h>

enum {
    PAGE_WIDTH = 880,
    MIN_WIDTH = 440,
    BORDER = 12,
    PITCH = 28, /* From one wire to the next. */
    HALF_BOX = 10,
    GAP = 8,
    LINE_HEIGHT = 17,
    FRAME_BELOW = 5, /* How far a frame reaches below the one within it. */
    LETTER_WIDTH = 7,
    BASELINE = 4, /* How far below its middle a text stands. */
};

static void append_name(GString *out, const char *name, G_GNUC_UNUSED gboolean is_component)
{
    g_string_append(out, name);
}

static const QissNotation notation = {
    .append_name = append_name, .math = "", .pi = "π", .minus = "−", .times = "×", .inverse = "†"};

static int text_width(const char *text)
{
    int width = LETTER_WIDTH * qiss_text_width(text);
    for (; *text; text++) {
        if (strchr("MWmw@%", *text))
            width += 5;
        else if (g_ascii_isupper(*text) || strchr("+=<>#&~^", *text))
            width += 2;
        else if (strchr(" ,.:;'()[]/iljtfr|!-", *text))
            width -= 2;
    }
    return width;
}

static int box_width(const char *label)
{
    return MAX(2 * HALF_BOX, text_width(label) + HALF_BOX);
}

static double width_of(const QissStep *step, gboolean is_continued)
{
    g_autofree char *label = qiss_drawing_label(step, is_continued, &notation);
    QissMarkKind mark = qiss_step_mark(step);
    return mark == QISS_MARK_CONTROL || mark == QISS_MARK_NOT ? 14 : box_width(label);
}

static void write_text(GString *out, int x, int y, const char *attributes, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_string_append_printf(out, "<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, y + BASELINE,
                           attributes, escaped);
}

static void write_line(GString *out, int x, int y, int right, int down)
{
    g_string_append_printf(out, "<path d=\"M%d %dl%d %d\" stroke=\"black\"/>\n", x, y, right, down);
}

static void write_box(GString *out, const QissMark *mark, int x, int y)
{
    g_autofree char *label = qiss_drawing_label(mark->step, FALSE, &notation);
    int width = box_width(mark->is_named ? label : "");
    int span = (mark->bottom - mark->top) * PITCH;
    g_string_append_printf(
        out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\" stroke=\"black\"/>\n",
        x - width / 2, y - HALF_BOX, width, span + 2 * HALF_BOX,
        mark->step->node->kind == QISS_NODE_GATE ? "white" : "#e8f0fa");
    if (mark->kind == QISS_MARK_METER)
        g_string_append_printf(
            out, "<path d=\"M%d %da7 7 0 0 1 14 0m-7 1l6 -11\" fill=\"none\" stroke=\"black\"/>\n",
            x - 7, y + 4);
    else if (mark->is_named)
        write_text(out, x, y + span / 2, " text-anchor=\"middle\"", label);
}

/* @top is the height of the row's first wire. */
static void write_mark(GString *out, const QissMark *mark, int x, int top)
{
    int y = top + mark->top * PITCH;
    if (mark->joined)
        write_line(out, x, y, 0, (mark->joined - mark->top) * PITCH);
    if (mark->kind == QISS_MARK_CONTROL)
        g_string_append_printf(out, "<circle cx=\"%d\" cy=\"%d\" r=\"3.5\"/>\n", x, y);
    else if (mark->kind == QISS_MARK_NOT)
        g_string_append_printf(out,
                               "<circle cx=\"%d\" cy=\"%d\" r=\"7\" fill=\"none\" "
                               "stroke=\"black\"/>\n",
                               x, y);
    else
        write_box(out, mark, x, y);
    if (mark->kind == QISS_MARK_NOT)
        write_line(out, x, y - 7, 0, 14);
}

/* A side at which the frame goes on in another row is left open. */
static void write_frame(GString *out, const QissLayoutRow *row, const QissFrame *frame, int start,
                        int top_wire)
{
    const QissLayoutColumn *last = &g_array_index(row->columns, QissLayoutColumn, frame->last);
    int left = start + (int)g_array_index(row->columns, QissLayoutColumn, frame->first).x;
    int right = start + (int)(last->x + last->width);
    int levels = row->depth - frame->depth;
    int top = top_wire - PITCH / 2 - (levels - 1) * (LINE_HEIGHT + 2);
    int bottom = top_wire + ((int)row->wires->len - 1) * PITCH + HALF_BOX + levels * FRAME_BELOW;
    g_string_append_printf(out,
                           "<path d=\"M%d %dH%d%c%d %dH%d%c%d %d\" fill=\"none\" "
                           "stroke=\"#35609a\" stroke-dasharray=\"4 3\"/>\n",
                           left, top, right, frame->continues ? 'M' : 'L', right, bottom, left,
                           frame->is_continued ? 'M' : 'L', left, top);
    g_autofree char *title = qiss_drawing_label(frame->step, frame->is_continued, &notation);
    write_text(out, left + 2, top - LINE_HEIGHT / 2, " fill=\"#35609a\"", title);
}

/* The names end at @names, and the columns begin at @start. Returns the height below the row. */
static int write_row(GString *out, const QissLayoutRow *row, int names, int start, int y)
{
    int top = y + PITCH / 2 + row->depth * (LINE_HEIGHT + 2);
    for (guint i = 0; i < row->wires->len; i++) {
        const QissWire *wire = &g_array_index(row->wires, QissWire, i);
        int level = top + (int)i * PITCH;
        g_autofree char *name = qiss_drawing_wire_name(wire, &notation);
        write_text(out, names - GAP / 2, level, " text-anchor=\"end\"", name);
        write_line(out, names, level, start - names + (int)row->width, 0);
        if (wire->qubits.end - wire->qubits.first > 1) {
            g_autofree char *width =
                g_strdup_printf("%" G_GINT64_FORMAT, wire->qubits.end - wire->qubits.first);
            write_line(out, names + 4, level + 5, 6, -10);
            write_text(out, names + 12, level - GAP, " font-size=\"10\"", width);
        }
    }
    for (guint i = 0; i < row->frames->len; i++)
        write_frame(out, row, &g_array_index(row->frames, QissFrame, i), start, top);
    for (guint i = 0; i < row->columns->len; i++) {
        const QissLayoutColumn *column = &g_array_index(row->columns, QissLayoutColumn, i);
        for (guint j = 0; j < column->marks->len; j++)
            write_mark(out, &g_array_index(column->marks, QissMark, j),
                       start + (int)(column->x + column->width / 2), top);
    }
    return top + (int)row->wires->len * PITCH + row->depth * FRAME_BELOW;
}

/* Returns the height below the text. */
static int write_paragraph(GString *out, const char *text, int width, int y)
{
    g_auto(GStrv) lines = qiss_text_wrap(text, (width - 2 * BORDER) / LETTER_WIDTH, TRUE);
    for (GStrv line = lines; *line && **line; line++) {
        write_text(out, BORDER, y + LINE_HEIGHT / 2, "", *line);
        y += LINE_HEIGHT;
    }
    return y;
}

char *qiss_drawing_svg(const QissDrawing *drawing)
{
    int names = 0;
    int bundles = 0;
    for (guint i = 0; i < drawing->diagram->wires->len; i++) {
        const QissWire *wire = &g_array_index(drawing->diagram->wires, QissWire, i);
        g_autofree char *name = qiss_drawing_wire_name(wire, &notation);
        g_autofree char *qubits =
            g_strdup_printf("%" G_GINT64_FORMAT, wire->qubits.end - wire->qubits.first);
        names = MAX(names, BORDER + text_width(name) + GAP / 2);
        if (wire->qubits.end - wire->qubits.first > 1)
            bundles = MAX(bundles, GAP + text_width(qubits));
    }
    int start = names + bundles;
    QissMetrics metrics = {
        .row_width = PAGE_WIDTH - BORDER - start, .gap = GAP, .width_of = width_of};
    g_autoptr(GArray) rows = qiss_layout_new(drawing->diagram, &metrics);
    int width = MIN_WIDTH;
    for (guint i = 0; i < rows->len; i++)
        width = MAX(width, start + (int)g_array_index(rows, QissLayoutRow, i).width + BORDER);

    g_autoptr(GString) body = g_string_new(NULL);
    int y = write_paragraph(body, drawing->title, width, BORDER) + GAP;
    for (guint i = 0; i < rows->len; i++)
        y = write_row(body, &g_array_index(rows, QissLayoutRow, i), names, start, y);
    g_autofree char *legend = qiss_drawing_legend(drawing, &notation);
    int height = write_paragraph(body, legend, width, y) + BORDER;
    g_autofree char *title = g_markup_escape_text(drawing->title, -1);
    return g_strdup_printf(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
        "%d\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n<title>%s</title>\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n",
        width, height, width, height, title, body->str);
}
