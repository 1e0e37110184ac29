#include "report/latex-layout.h"
#include "report/latex-text.h"
#include "report/wrap.h"

#include <math.h>
#include <string.h>

/* The widths of a column and of the page in the article class, which has the narrowest of both. */
#define COLUMN_POINTS 229.0
#define PAGE_POINTS 345.0
#define WIDE_PAGE_POINTS (10.0 * QISS_LATEX_WIDE_PAGE_EMS)

/* The following widths change only the look of a table. A cell's text is wrapped to this one. */
#define MAX_CELL_WIDTH 37.0

/* A header is wrapped to the width of its cells, but not to less than this. */
#define MIN_HEADER_WIDTH 9.0

/* A wider word is cut, in a paragraph or in a header that is wider than its cells. */
#define MAX_WORD_WIDTH 18.0

/* One step of indentation is a \quad. */
#define INDENT_WIDTH 2.0

/* Mathematics takes this much more room than its plain text. */
#define MATHEMATICS_EXTRA_WIDTH 1.5

/* About so many of the narrowest characters fit into the width of a digit. */
#define MAX_CHARACTERS_PER_DIGIT 1.4

#define SMALL .font = "\\small", .digit_points = 4.63, .gap_points = 8, .max_lines = 34
#define FOOTNOTE_SIZE                                                                              \
    .font = "\\footnotesize", .digit_points = 4.25, .gap_points = 6, .max_lines = 39

/* In order of preference. */
static const QissLatexSize sizes[] = {
    {SMALL},
    {FOOTNOTE_SIZE},
    {.spans_page = TRUE, SMALL},
    {.spans_page = TRUE, FOOTNOTE_SIZE},
};

static const QissLatexSize wide_size = {.spans_page = TRUE, .needs_wide_page = TRUE, FOOTNOTE_SIZE};

static double widest_of(GStrv lines)
{
    double width = 0;
    for (char **line = lines; *line; line++)
        width = fmax(width, qiss_latex_width(*line));
    return width;
}

/* Wraps @text to a printed @width, or to the width of its longest word if that is more. A word that
 * is wider than @max_word_width is cut, and counts as only that wide.
 *
 * qiss_text_wrap counts characters and knows no printed widths. So this starts with a generous
 * number of characters in a line, and lowers it until every line fits. */
static GStrv wrap(const char *text, double width, double max_word_width)
{
    g_auto(GStrv) words = qiss_text_wrap(text, 1, FALSE);
    double word_width = widest_of(words);
    gboolean breaks_words = word_width > max_word_width;
    width = fmax(width, fmin(word_width, max_word_width));
    for (int characters = (int)(MAX_CHARACTERS_PER_DIGIT * width) + 1;; characters--) {
        g_auto(GStrv) lines = qiss_text_wrap(text, characters, breaks_words);
        if (widest_of(lines) <= width || characters <= 1)
            return g_steal_pointer(&lines);
    }
}

GStrv qiss_latex_word_pieces(const char *word)
{
    return wrap(word, MAX_WORD_WIDTH, MAX_WORD_WIDTH);
}

GStrv qiss_latex_cell_lines(const QissCell *cell)
{
    if (cell->is_numeric)
        return g_strdupv((char *[]){cell->text, NULL});
    return wrap(cell->text, MAX_CELL_WIDTH, MAX_CELL_WIDTH);
}

static GStrv wrap_header(const QissCell *header, double column_width)
{
    g_autoptr(GString) text = g_string_new(header->text);
    double width = fmax(MIN_HEADER_WIDTH, column_width);
    /* A long header without a space may break after its first slash. */
    if (!strchr(text->str, ' ') && qiss_latex_width(text->str) > width)
        g_string_replace(text, "/", "/ ", 1);
    return wrap(text->str, width, fmax(MAX_WORD_WIDTH, column_width));
}

GStrv qiss_latex_header_lines(const QissLatexLayout *layout, guint column)
{
    return wrap_header(qiss_grid_header(layout->grid, column), layout->widths[column]);
}

static double measure_column(const QissGrid *grid, guint column)
{
    double width = 0;
    for (guint row = 0; row < grid->rows; row++) {
        const QissCell *cell = qiss_grid_cell(grid, row, column);
        g_auto(GStrv) lines = qiss_latex_cell_lines(cell);
        double cell_width = widest_of(lines) + INDENT_WIDTH * qiss_grid_indent(grid, row, column);
        if (cell->latex)
            cell_width += MATHEMATICS_EXTRA_WIDTH;
        width = fmax(width, cell_width);
    }
    g_auto(GStrv) header = wrap_header(qiss_grid_header(grid, column), width);
    return fmax(width, widest_of(header));
}

/* Sets the key columns side by side with the others from @first on. Returns the first column that
 * crosses the margin, or the number of columns if none does. */
static guint first_overflowing_column(const QissLatexLayout *layout, guint first)
{
    const QissGrid *grid = layout->grid;
    const QissLatexSize *size = layout->size;
    double room_points = size->spans_page ? PAGE_POINTS : COLUMN_POINTS;
    if (size->needs_wide_page)
        room_points = WIDE_PAGE_POINTS;
    /* There is one gap fewer than there are columns. */
    double points = -size->gap_points;
    for (guint column = 0; column < grid->columns; column++) {
        if (column >= grid->key_columns && column < first)
            continue;
        points += layout->widths[column] * size->digit_points + size->gap_points;
        if (points > room_points)
            return column;
    }
    return grid->columns;
}

QissLatexLayout qiss_latex_layout(const QissGrid *grid)
{
    QissLatexLayout layout = {.grid = grid, .widths = g_new(double, grid->columns)};
    for (guint column = 0; column < grid->columns; column++)
        layout.widths[column] = measure_column(grid, column);
    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        layout.size = &sizes[i];
        if (first_overflowing_column(&layout, 0) == grid->columns)
            return layout;
    }
    layout.wide_size = &wide_size;
    return layout;
}

void qiss_latex_layout_clear(QissLatexLayout *layout)
{
    g_free(layout->widths);
}

QissRange qiss_latex_layout_part(const QissLatexLayout *layout, guint first)
{
    g_assert(first < layout->grid->columns);
    guint end = first_overflowing_column(layout, first);
    return (QissRange){first, MAX(end, first + 1) - 1};
}
