#include "report/plot-output.h"
#include "base/error.h"
#include "base/number.h"
#include "base/user-number.h"

#include <math.h>
#include <string.h>

#define PIXELS_PER_INCH 100

/* The sizes that a user may ask for. The first is the width of a column in a paper. */
#define COLUMN_INCHES 3.4
#define MIN_WIDTH_INCHES 2
#define MIN_HEIGHT_INCHES 1.5
#define MAX_INCHES 40

/* Without a size from the user, a picture is made for the screen. It is so many pixels wide, and
 * has room for so many characters. */
#define SCREEN_WIDTH 800
#define SCREEN_CHARACTERS 84

/* With a size, it is made for print, and has lettering of so many points. That is smaller than on
 * the screen, so the content needs only a share of its natural height. */
#define PRINT_POINTS 8
#define PRINT_CHARACTERS_PER_INCH 15
#define PRINT_HEIGHT_SHARE 0.8

/* A PNG for print is enlarged by this factor, which gives 300 dots to the inch. */
#define PRINT_PNG_SCALE 3

static gboolean has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && g_ascii_strcasecmp(dot + 1, extension) == 0;
}

gboolean qiss_plot_supports_file(const char *name)
{
    return has_extension(name, "svg") || has_extension(name, "pdf") || has_extension(name, "png") ||
           has_extension(name, "gp");
}

/* A @number without a @unit is in inches if that is an allowed size, and otherwise in pixels. */
static double units_per_inch(const char *unit, double number)
{
    static const struct {
        const char *name;
        double per_inch;
    } units[] = {{"in", 1}, {"cm", 2.54}, {"mm", 25.4}, {"pt", 72.27}, {"px", PIXELS_PER_INCH}};
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_str_equal(unit, units[i].name))
            return units[i].per_inch;
    return number > MAX_INCHES ? PIXELS_PER_INCH : 1;
}

static gboolean read_side(const char *digits, const char *unit, double min_inches, double *inches,
                          gboolean *in_pixels)
{
    double number = qiss_user_number_real(digits);
    double per_inch = units_per_inch(unit, number);
    *inches = number / per_inch;
    *in_pixels = per_inch == PIXELS_PER_INCH;
    return *inches >= min_inches && *inches <= MAX_INCHES;
}

gboolean qiss_plot_size_parse(const char *text, QissPlotSize *size)
{
    /* A split at a pattern that matches the whole text gives what precedes the match, the groups
     * that took part, and what follows the match. These are the places of the groups. A text that
     * does not match stays in one piece. */
    enum {
        WIDTH = 1,
        WIDTH_UNIT,
        HEIGHT,
        HEIGHT_UNIT,
    };
    *size = (QissPlotSize){.width = COLUMN_INCHES};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    if (g_str_equal(lower, "column"))
        return TRUE;
    g_auto(GStrv) parts = g_regex_split_simple(
        "^([0-9.]+) ?(in|cm|mm|pt|px|)(?: ?[x,] ?([0-9.]+) ?(in|cm|mm|pt|px|))?$", lower,
        G_REGEX_RAW, 0);
    guint count = g_strv_length(parts);
    if (count <= WIDTH_UNIT)
        return FALSE;
    gboolean has_height = count > HEIGHT_UNIT;

    /* In 3.4x2.5in, the unit is that of both sides. */
    const char *width_unit = parts[WIDTH_UNIT];
    if (has_height && !*width_unit)
        width_unit = parts[HEIGHT_UNIT];
    if (!read_side(parts[WIDTH], width_unit, MIN_WIDTH_INCHES, &size->width, &size->in_pixels))
        return FALSE;
    return !has_height || read_side(parts[HEIGHT], parts[HEIGHT_UNIT], MIN_HEIGHT_INCHES,
                                    &size->height, &size->in_pixels);
}

static gboolean is_for_print(const QissPlotOutput *output)
{
    return output->size.width > 0;
}

int qiss_plot_output_characters(const QissPlotOutput *output)
{
    if (is_for_print(output))
        return (int)(output->size.width * PRINT_CHARACTERS_PER_INCH);
    return SCREEN_CHARACTERS;
}

gboolean qiss_plot_output_check_height(const QissPlotOutput *output, int least_height,
                                       GError **error)
{
    /* It is rounded up to a tenth, so that the height that the message names is accepted. */
    double least_inches = ceil(10.0 * least_height / PIXELS_PER_INCH) / 10;
    if (output->size.height == 0 || output->size.height >= least_inches)
        return TRUE;
    g_autofree char *given = qiss_format_double("%.3g", output->size.height);
    g_autofree char *least = qiss_format_double("%.1f", least_inches);
    return QISS_FAIL(error, INPUT,
                     "--plot-size: a height of %s inches is too low for this plot, which needs %s; "
                     "give only a width, and the height follows",
                     given, least);
}

/* Each of gnuplot's terminals has its own idea of a font's size. So the sizes below are scaled or
 * raised for PDF and SVG, to make the lettering come out the same as in a PNG. */
void qiss_plot_output_append_terminal(GString *script, const QissPlotOutput *output,
                                      int natural_height)
{
    gboolean for_print = is_for_print(output);
    long width = SCREEN_WIDTH;
    long height = natural_height;
    if (for_print) {
        width = lround(PIXELS_PER_INCH * output->size.width);
        height = lround(natural_height * PRINT_HEIGHT_SHARE);
    }
    if (output->size.height > 0)
        height = lround(PIXELS_PER_INCH * output->size.height);

    if (has_extension(output->file, "pdf")) {
        g_string_append_printf(script,
                               "set terminal pdfcairo size %ld/100.0,%ld/100.0 font 'sans,%d'\n",
                               width, height, for_print ? PRINT_POINTS * 3 / 2 : 12);
    } else if (has_extension(output->file, "png")) {
        int scale = for_print && !output->size.in_pixels ? PRINT_PNG_SCALE : 1;
        g_string_append_printf(script,
                               "set terminal pngcairo size %ld,%ld font 'sans,%d' fontscale %d "
                               "linewidth %d pointscale %d\n",
                               scale * width, scale * height, for_print ? PRINT_POINTS : 10, scale,
                               scale, scale);
    } else {
        g_string_append_printf(script,
                               "set terminal svg size %ld,%ld font 'sans,%d' background 'white'\n",
                               width, height, for_print ? PRINT_POINTS + 3 : 13);
    }
}
