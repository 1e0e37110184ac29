#include "report/latex-text.h"

#include <string.h>

static const char *replacement(gunichar letter)
{
    static const struct {
        char letter;
        const char *latex;
    } table[] = {
        {'\\', "\\textbackslash{}"},
        {'~', "\\textasciitilde{}"},
        {'^', "\\textasciicircum{}"},
        {'<', "\\textless{}"},
        {'>', "\\textgreater{}"},
        {'|', "\\textbar{}"},
        {'"', "\\texttt{\\char34}"},
        {'`', "\\`{}"},
        {'[', "{[}"},
        {']', "{]}"},
        {'*', "{*}"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(table); i++)
        if (letter == (gunichar)table[i].letter)
            return table[i].latex;
    return NULL;
}

/* pdfLaTeX's default fonts have the Latin letters that they can build with an accent. */
static gboolean is_in_default_fonts(gunichar letter)
{
    const gunichar ogonek = 0x328;
    gunichar base = 0;
    gunichar accent = 0;
    if (letter < 0x80 || g_utf8_strchr("ßæÆøØœŒłŁ", -1, letter))
        return TRUE;
    return letter <= 0x17E && g_unichar_decompose(letter, &base, &accent) && accent != ogonek;
}

/* As in 2^560, which is set as a power. Returns the length of the exponent. */
static int exponent_length(const char *text, const char *at)
{
    if (*at != '^' || at == text || at[-1] != '2' || (at - 1 > text && at[-2] != ' '))
        return 0;
    int length = (int)strspn(at + 1, "0123456789.");
    return length - (length > 0 && at[length] == '.');
}

void qiss_latex_escape(GString *out, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        int exponent = exponent_length(text, at);
        if (exponent > 0) {
            g_string_append_printf(out, "$^{%.*s}$", exponent, at + 1);
            at += exponent;
        } else if (replacement(letter)) {
            g_string_append(out, replacement(letter));
        } else if (is_in_default_fonts(letter)) {
            g_string_append(out, letter < 0x80 && strchr("&%$#_{}", (int)letter) ? "\\" : "");
            g_string_append_unichar(out, letter);
            /* Two of these in a row would join into a dash or a quotation mark. */
            g_string_append(out, (letter == '-' || letter == '\'') && at[1] == *at ? "{}" : "");
        } else {
            /* A Unicode engine sets the letter itself. */
            g_string_append(out, "\\ifdefined\\Umathcode ");
            g_string_append_unichar(out, letter);
            g_string_append_printf(out, "\\else{[U+%04X]}\\fi{}", letter);
        }
    }
}

static double letter_width(gunichar letter)
{
    if (!is_in_default_fonts(letter))
        return 9.5;
    if (letter >= 0x80 || strchr("MWmw%@&#+=<>", (int)letter))
        return letter == 'W' ? 2.1 : 1.8;
    if (strchr(" ,.:;'()iljtfr|!-", (int)letter))
        return 0.7;
    return g_unichar_isupper(letter) ? 1.5 : g_unichar_isdigit(letter) ? 1 : 1.07;
}

double qiss_latex_width(const char *text)
{
    double width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += letter_width(g_utf8_get_char(text));
    return width;
}
