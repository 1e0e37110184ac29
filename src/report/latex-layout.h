/* Decides how a table fits into a paper: where its cells break, its font size, and its parts.
 *
 * The output may use no package that scales or breaks a table, and LaTeX is not run to measure it.
 * So the widths are estimated from the texts (latex-text.h), and these remedies are tried in order:
 *
 *   1. The table fits one column of a two-column paper, in \small or \footnotesize.
 *   2. It spans the page, in one of those sizes. Type is never smaller.
 *   3. It is split into parts, each with the table's key columns and as many others as fit.
 *
 * The page of a two-column paper is wider than that of an article in one column. So a table that
 * the latter splits has a second layout for a wide page, and LaTeX chooses between the two.
 *
 * A width is in widths of a digit, unless its name says that it is in points. */
#pragma once

#include "report/grid.h"

/* The least width of a wide page, in ems of the document's text. */
#define QISS_LATEX_WIDE_PAGE_EMS 46

/* One way to set a table. */
typedef struct {
    /* The table spans the page, and not one column of it. */
    gboolean spans_page;
    /* That page must be at least QISS_LATEX_WIDE_PAGE_EMS wide. */
    gboolean needs_wide_page;
    /* The command that selects the font. */
    const char *font;
    /* The width of a digit in that font, in a document of 10 points. */
    double digit_points;
    /* The space between two columns. */
    int gap_points;
    /* After so many lines, a table continues in another float. */
    guint max_lines;
} QissLatexSize;

typedef struct {
    const QissGrid *grid;
    /* The estimated width of each column. */
    double *widths;
    /* The first size at which the whole table fits, or else the smallest. */
    const QissLatexSize *size;
    /* If the table is split at that size, the size for a wide page, and else NULL. */
    const QissLatexSize *wide_size;
} QissLatexLayout;

/* Measures @grid, which must outlive the result. */
QissLatexLayout qiss_latex_layout(const QissGrid *grid);
void qiss_latex_layout_clear(QissLatexLayout *layout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLatexLayout, qiss_latex_layout_clear)

/* Returns the columns from @first on that fit beside the key columns. That is at least one, even if
 * it is too wide, and all of them if the table need not be split. */
QissRange qiss_latex_layout_part(const QissLatexLayout *layout, guint first);

/* These two break a cell and a header into new lines of plain text. */
GStrv qiss_latex_cell_lines(const QissCell *cell);
GStrv qiss_latex_header_lines(const QissLatexLayout *layout, guint column);

/* Cuts a @word of a title or a note into pieces, if it is so long that it could run into the
 * margin. Any other word comes back as one piece. */
GStrv qiss_latex_word_pieces(const char *word);
