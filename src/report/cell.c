#include "report/cell.h"
#include "report/latex-text.h"

#include <math.h>
#include <string.h>

/* Longer counts are shown as powers of ten. */
#define MOST_DIGITS 18
#define SHOWN_DIGITS 4
#define EXACT_DIGITS 10

QissCell qiss_cell_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    QissCell cell = {.shown = g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    return cell;
}

/* @shown may have a unit after the number. */
static QissCell number(char *shown, char *exact)
{
    gsize length = strcspn(shown, " ");
    g_autofree char *word = g_strndup(shown, length);
    g_autofree char *power = qiss_latex_power(word);
    return (QissCell){TRUE, shown, exact, power ? g_strconcat(power, shown + length, NULL) : NULL};
}

QissCell qiss_cell_decimal(char *plain)
{
    return (QissCell){TRUE, qiss_format_grouped(plain), plain, NULL};
}

QissCell qiss_cell_count(gint64 count)
{
    return qiss_cell_decimal(g_strdup_printf("%ld", count));
}

QissCell qiss_cell_big(const mpz_t count)
{
    char *digits = qiss_format_big(count);
    if (strlen(digits) <= MOST_DIGITS)
        return qiss_cell_decimal(digits);
    return number(qiss_format_power(qiss_big_log2(count), SHOWN_DIGITS), digits);
}

QissCell qiss_cell_real(const char *format, double value)
{
    g_autofree char *shown = qiss_format_double(format, value);
    return number(qiss_format_grouped(shown), qiss_format_double("%.12g", value));
}

static char *exact_power(double log2)
{
    return fabs(log2) < 1000 ? qiss_format_double("%.12g", exp2(log2))
                             : qiss_format_power(log2, EXACT_DIGITS);
}

QissCell qiss_cell_power(double log2)
{
    if (log2 > 30)
        return number(qiss_format_power(log2, SHOWN_DIGITS), exact_power(log2));
    return qiss_cell_real(log2 > 13 ? "%.0f" : "%.4g", exp2(log2));
}

QissCell qiss_cell_exponent(double log2)
{
    g_autofree char *exponent = qiss_format_double("%.1f", log2);
    if (g_str_has_suffix(exponent, ".0") && log2 == floor(log2))
        exponent[strlen(exponent) - 2] = '\0';
    return number(g_strdup_printf("2^%s", exponent), exact_power(log2));
}

QissCell qiss_cell_duration(double log2_seconds)
{
    return number(qiss_format_duration(log2_seconds), exact_power(log2_seconds));
}

QissCell qiss_cell_formula(char *expression)
{
    g_autoptr(GString) latex = g_string_new(expression);
    g_string_replace(latex, "ceil(log2(", "\\lceil\\log_2(", 0);
    g_string_replace(latex, "))", ")\\rceil", 0);
    return (QissCell){TRUE, expression, NULL, g_strdup_printf("$%s$", latex->str)};
}

QissCell qiss_cell_copy(const QissCell *cell)
{
    return (QissCell){cell->is_number, g_strdup(cell->shown), g_strdup(cell->exact),
                      g_strdup(cell->latex)};
}

void qiss_cell_clear(QissCell *cell)
{
    g_free(cell->shown);
    g_free(cell->exact);
    g_free(cell->latex);
}

static void cell_clear(gpointer cell)
{
    qiss_cell_clear(cell);
}

GArray *qiss_cells_new(guint room)
{
    GArray *cells = g_array_sized_new(FALSE, FALSE, sizeof(QissCell), room);
    g_array_set_clear_func(cells, cell_clear);
    return cells;
}

gboolean qiss_cell_is_rounded(const QissCell *cell)
{
    return cell->exact && strspn(cell->exact, "0123456789") > MOST_DIGITS;
}

static int letter_width(gunichar letter)
{
    if (letter < 0x80)
        return 1;
    return g_unichar_iszerowidth(letter) ? 0 : 1 + g_unichar_iswide(letter);
}

int qiss_text_width(const char *text)
{
    int width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += letter_width(g_utf8_get_char(text));
    return width;
}

GStrv qiss_text_wrap(const char *text, int width, gboolean hard)
{
    GPtrArray *lines = g_ptr_array_new();
    do {
        const char *end = text;
        const char *space = NULL;
        for (int used = 0; *end; end = g_utf8_next_char(end)) {
            space = *end == ' ' && end > text ? end : space;
            used += letter_width(g_utf8_get_char(end));
            if (used > width && end > text && (space || hard))
                break;
        }
        end = *end && space ? space : end;
        g_ptr_array_add(lines, g_strndup(text, end - text));
        text = end + strspn(end, " ");
    } while (*text);
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

GStrv qiss_title_wrap(const char *title, int width)
{
    const char *colon = strstr(title, ": ");
    if (!colon || qiss_text_width(title) <= width || qiss_text_width(colon) > width ||
        colon - title >= width)
        return qiss_text_wrap(title, width, TRUE);
    g_autofree char *heading = g_strndup(title, colon + 1 - title);
    return g_strdupv((char *[]){heading, (char *)colon + 2, NULL});
}
