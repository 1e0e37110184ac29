/* Draws a circuit for LaTeX, as floats with a quantikz environment for each row.
 *
 * The lengths are points at \footnotesize, on the two-column page of revtex4-2. A drawing that fits
 * one column is a figure, and any other a figure*. Rows that do not fit one page go on in a further
 * float. Widths of texts are estimates, so a row that turns out wider than its float, as it may in
 * another class, is scaled down to fit. */
#include "base/error.h"
#include "command/export/drawing.h"
#include "report/latex-text.h"

#include <string.h>

enum {
    COLUMN_WIDTH = 246,
    PAGE_WIDTH = 510,
    PAGE_HEIGHT = 640, /* The page has 672, of which some lie between a figure and its caption. */
    MAX_FLOATS = 4,
    PITCH = 18, /* From one wire to the next. */
    GAP = 5,
    BOX_PADDING = 9,
    FRAME_ABOVE = 13, /* How far a frame reaches above and below the one within it. */
    FRAME_BELOW = 3,
    FRAME_FOOT = 6, /* This keeps the innermost frame clear of the lowest wire. */
    ROW_GAP = 16,
    CAPTION_LINE = 11,
};

/* Points for each unit of qiss_latex_width. That errs on the wide side for words, but hardly for
 * the digits of an angle. */
#define DIGIT_WIDTH 4.25
#define WORD_UNIT 4.0

/* The arguments are the left and the right side: -- to draw one, or nothing to leave it open. */
#define FRAME_STYLE                                                                                \
    "\\tikzset{qiss frame/.style 2 args={draw=none,inner xsep=-3pt,path picture={\n"               \
    "\\coordinate (a) at ([shift={(.5pt,-.5pt)}]path picture bounding box.north west);\n"          \
    "\\coordinate (b) at ([shift={(-.5pt,.5pt)}]path picture bounding box.south east);\n"          \
    "\\draw[dashed,thin] (a) -- (a-|b) #2 (b) -- (a|-b) #1 (a);}}}%\n"

static void append_latex(GString *out, const char *name, gboolean is_component)
{
    qiss_latex_symbols(out, name, is_component);
}

/* The underscore of a symbol makes a subscript, and takes no room. A letter beyond ASCII counts as
 * one wide letter, so a row in which pdfLaTeX spells out code points is scaled and not refused. */
static void append_plain(GString *out, const char *name, gboolean is_component)
{
    for (; *name; name = g_utf8_next_char(name))
        if (*name != '_' || !is_component)
            g_string_append_c(out, g_ascii_isprint(*name) ? *name : 'W');
}

static const QissNotation notation = {.append_name = append_latex,
                                      .math = "$",
                                      .pi = "\\pi",
                                      .minus = "-",
                                      .times = "${\\times}$",
                                      .inverse = "$^\\dagger$"};

/* Spells a label in characters that are as wide as the printed ones. */
static const QissNotation measured = {
    .append_name = append_plain, .math = "", .pi = "n", .minus = "+", .times = "+", .inverse = "1"};

static double width_of(const QissStep *step, gboolean is_continued)
{
    g_autofree char *label = qiss_drawing_label(step, is_continued, &measured);
    QissMarkKind mark = qiss_step_mark(step);
    if (mark == QISS_MARK_CONTROL || mark == QISS_MARK_NOT)
        return BOX_PADDING;
    double unit = step->node->kind == QISS_NODE_GATE ? DIGIT_WIDTH : WORD_UNIT;
    return unit * qiss_latex_width(label) + BOX_PADDING;
}

static void append_mark(GString *out, const QissMark *mark)
{
    g_autofree char *label = qiss_drawing_label(mark->step, FALSE, &notation);
    if (mark->kind == QISS_MARK_CONTROL && mark->joined) {
        g_string_append_printf(out, "\\ctrl{%d}", mark->joined - mark->top);
        return;
    }
    if (mark->kind == QISS_MARK_CONTROL)
        g_string_append(out, "\\control{}");
    else if (mark->kind == QISS_MARK_NOT)
        g_string_append(out, "\\targ{}");
    else if (mark->kind == QISS_MARK_METER)
        g_string_append(out, "\\meter{}");
    else if (mark->bottom > mark->top)
        g_string_append_printf(out, "\\gate[wires=%d]{\\mbox{%s}}", mark->bottom - mark->top + 1,
                               mark->is_named ? label : "");
    else
        g_string_append_printf(out, "\\gate{\\mbox{%s}}", mark->is_named ? label : "");
    /* Boxes are drawn last, and hide the part of the line that runs through them. */
    if (mark->joined)
        g_string_append_printf(out, "\\vqw{%d}", mark->joined - mark->top);
}

static void append_cell(GString *out, const QissLayoutColumn *column, int wire)
{
    for (guint i = 0; i < column->marks->len; i++) {
        const QissMark *mark = &g_array_index(column->marks, QissMark, i);
        if (wire == mark->top)
            append_mark(out, mark);
        if (wire >= mark->top && wire <= mark->bottom)
            return;
    }
    g_string_append(out, "\\qw");
}

static void append_frame(GString *out, const QissLayoutRow *row, const QissFrame *frame)
{
    g_autofree char *title = qiss_drawing_label(frame->step, frame->is_continued, &notation);
    int levels = row->depth - frame->depth - 1;
    g_string_append_printf(out,
                           "\\gategroup[wires=%u,steps=%u,style={qiss frame={%s}{%s},"
                           "inner ysep=%dpt,yshift=%dpt},label style={label position=north west,"
                           "anchor=south west,yshift=-2mm,inner sep=1.5pt}]{\\mbox{%s}}",
                           row->wires->len, frame->last - frame->first + 1,
                           frame->is_continued ? "" : "--", frame->continues ? "" : "--",
                           (levels * (FRAME_ABOVE + FRAME_BELOW) + FRAME_FOOT) / 2,
                           (levels * (FRAME_ABOVE - FRAME_BELOW) - FRAME_FOOT) / 2, title);
}

/* What stands left of the columns: the names of the wires, and the widths of the bundles. */
typedef struct {
    double names;
    int bundles;
} Margin;

static void append_wire(GString *out, const QissLayoutRow *row, int index, Margin margin)
{
    const QissWire *wire = &g_array_index(row->wires, QissWire, index);
    g_autofree char *name = qiss_drawing_wire_name(wire, &notation);
    g_string_append_printf(out, "\\lstick{\\mbox{%s}}", name);
    /* A bundle's width is written right of its slash, over the wire to the first column. */
    if (margin.bundles > 0 && wire->qubits.end - wire->qubits.first > 1)
        g_string_append_printf(out, " & \\qwbundle{%" G_GINT64_FORMAT "}",
                               wire->qubits.end - wire->qubits.first);
    else if (margin.bundles > 0)
        g_string_append(out, " & \\qw");
    for (guint i = 0; i < row->columns->len; i++) {
        const QissLayoutColumn *column = &g_array_index(row->columns, QissLayoutColumn, i);
        int room = (i == 0 ? margin.bundles : 0) + (column->marks->len ? 0 : (int)column->width);
        if (index == 0 && room > 0)
            g_string_append_printf(out, " &[%dpt] ", room);
        else
            g_string_append(out, " & ");
        append_cell(out, column, index);
        for (guint j = 0; j < row->frames->len && index == 0; j++)
            if (g_array_index(row->frames, QissFrame, j).first == i)
                append_frame(out, row, &g_array_index(row->frames, QissFrame, j));
    }
    g_string_append(out, index + 1 < (int)row->wires->len ? " & \\qw \\\\\n" : " & \\qw\n");
}

static void append_row(GString *out, const QissLayoutRow *row, Margin margin)
{
    g_string_append_printf(
        out,
        "\\hbox{\\setbox0=\\hbox{\\begin{quantikz}[thin lines,column sep=%dpt,"
        "row sep={%dpt,between origins},/tikz/phase/.append style={inner sep=1.4pt}]\n",
        GAP, PITCH);
    for (guint i = 0; i < row->wires->len; i++)
        append_wire(out, row, (int)i, margin);
    g_string_append(out, "\\end{quantikz}}%\n"
                         "\\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\copy0}"
                         "\\else\\box0\\fi}\n");
}

static Margin margin_of(const QissDiagram *diagram)
{
    Margin margin = {0};
    for (guint i = 0; i < diagram->wires->len; i++) {
        const QissWire *wire = &g_array_index(diagram->wires, QissWire, i);
        g_autofree char *name = qiss_drawing_wire_name(wire, &measured);
        g_autofree char *qubits =
            g_strdup_printf("%" G_GINT64_FORMAT, wire->qubits.end - wire->qubits.first);
        margin.names = MAX(margin.names, WORD_UNIT * qiss_latex_width(name) + 3 * GAP);
        if (wire->qubits.end - wire->qubits.first > 1)
            margin.bundles = MAX(margin.bundles, (int)(DIGIT_WIDTH * (double)strlen(qubits)));
    }
    return margin;
}

static int height_of(const QissLayoutRow *row)
{
    int frames = row->depth > 0 ? row->depth * (FRAME_ABOVE + FRAME_BELOW) + FRAME_FOOT : 0;
    return (int)row->wires->len * PITCH + frames + ROW_GAP;
}

/* Returns the number of the first row from @first on that does not fit within @room. */
static guint end_of_page(const GArray *rows, guint first, int room)
{
    for (; first < rows->len; first++) {
        room -= height_of(&g_array_index(rows, QissLayoutRow, first));
        if (room < 0)
            break;
    }
    return first;
}

/* The label spells out what is drawn, and ends in a hash of the title, which has the rest. */
static char *new_label(const QissDrawing *drawing)
{
    const QissSubject *subject = &drawing->diagram->subject;
    GString *label = g_string_new("fig:qiss-");
    for (const char *at = subject->name ? subject->name : "circuit"; *at; at++)
        if (g_ascii_isalnum(*at))
            g_string_append_c(label, g_ascii_tolower(*at));
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, drawing->title, -1);
    g_string_append_printf(label, "-%.6s", hash);
    return g_string_free(label, FALSE);
}

static void append_caption(GString *out, const QissDrawing *drawing, gboolean is_first)
{
    g_autofree char *label = new_label(drawing);
    if (!is_first) {
        g_string_append_printf(out, "\\caption{Figure~\\ref{%s}, continued.}\n", label);
        return;
    }
    g_autofree char *legend = qiss_drawing_legend(drawing, &notation);
    g_string_append(out, "\\caption{");
    qiss_latex_escape(out, drawing->title);
    g_string_append_printf(out, ".%s%s}\n\\label{%s}\n", *legend ? " " : "", legend, label);
}

char *qiss_drawing_quantikz(const QissDrawing *drawing, GError **error)
{
    Margin margin = margin_of(drawing->diagram);
    double left = margin.names + margin.bundles;
    QissMetrics metrics = {.row_width = PAGE_WIDTH - left, .gap = GAP, .width_of = width_of};
    g_autoptr(GArray) rows = qiss_layout_new(drawing->diagram, &metrics);
    gboolean fits_column =
        rows->len == 1 && left + g_array_index(rows, QissLayoutRow, 0).width <= COLUMN_WIDTH;
    const char *figure = fits_column ? "figure" : "figure*";
    g_autofree char *legend = qiss_drawing_legend(drawing, &measured);
    /* A caption is set in larger type. */
    double caption =
        1.15 * DIGIT_WIDTH * (qiss_latex_width(drawing->title) + qiss_latex_width(legend));
    int caption_lines = 1 + (int)(caption / (fits_column ? COLUMN_WIDTH : PAGE_WIDTH));

    g_autoptr(GString) out = g_string_new(
        "% Drawn by qiss-export. It needs \\usepackage{tikz} and \\usetikzlibrary{quantikz}, "
        "version 0.9.6.\n");
    gboolean has_frames = FALSE;
    for (guint i = 0; i < rows->len; i++)
        has_frames = has_frames || g_array_index(rows, QissLayoutRow, i).depth > 0;
    guint first = 0;
    for (int page = 0; first < rows->len; page++) {
        guint end =
            end_of_page(rows, first, PAGE_HEIGHT - CAPTION_LINE * (page ? 1 : caption_lines));
        if (end == first)
            return QISS_FAIL_NULL(error, LIMIT, "a row of %u wires is taller than a page",
                                  g_array_index(rows, QissLayoutRow, first).wires->len);
        if (page == MAX_FLOATS)
            return QISS_FAIL_NULL(error, LIMIT, "the drawing would take more than %d pages",
                                  MAX_FLOATS);
        g_string_append_printf(
            out, "\\begin{%s}[tp]\n\\centering\n{\\footnotesize\\leavevmode\\vbox{\n", figure);
        if (has_frames)
            g_string_append(out, FRAME_STYLE);
        for (; first < end; first++) {
            append_row(out, &g_array_index(rows, QissLayoutRow, first), margin);
            if (first + 1 < end)
                g_string_append(out, "\\bigskip\n");
        }
        g_string_append(out, "}\\par}\n");
        append_caption(out, drawing, page == 0);
        g_string_append_printf(out, "\\end{%s}\n", figure);
    }
    return g_string_free(g_steal_pointer(&out), FALSE);
}
