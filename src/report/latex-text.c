#include "report/latex-text.h"

#include <string.h>

static const char *escape_sequence(gunichar character)
{
    static const struct {
        char character;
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
        if (character == (gunichar)table[i].character)
            return table[i].latex;
    return NULL;
}

/* pdfLaTeX's default fonts have the Latin letters that they can build with an accent. */
static gboolean is_in_default_fonts(gunichar character)
{
    const gunichar ogonek = 0x328;
    gunichar base = 0;
    gunichar accent = 0;
    if (character < 0x80 || g_utf8_strchr("ßæÆøØœŒłŁ", -1, character))
        return TRUE;
    return character <= 0x17E && g_unichar_decompose(character, &base, &accent) && accent != ogonek;
}

static gboolean is_decimal(const char *text)
{
    return g_ascii_isdigit(text[0]) && text[strspn(text, "0123456789.")] == '\0';
}

char *qiss_latex_formula(const char *expression)
{
    g_autoptr(GString) latex = g_string_new(expression);
    g_string_replace(latex, "ceil(log2(", "\\lceil\\log_2(", 0);
    g_string_replace(latex, "))", ")\\rceil", 0);
    return g_strdup_printf("$%s$", latex->str);
}

char *qiss_latex_power(const char *text)
{
    const char *unit = text + strcspn(text, " ");
    g_autofree char *word = g_strndup(text, unit - text);
    if (g_str_has_prefix(word, "2^") && is_decimal(word + 2) && !g_str_has_suffix(word, "."))
        return g_strdup_printf("$2^{%s}$%s", word + 2, unit);
    g_auto(GStrv) parts = g_strsplit(word, "e", 2);
    gint64 exponent = 0;
    if (!parts[0] || !parts[1] || !is_decimal(parts[0]) || !strchr("+-", parts[1][0]) ||
        !g_ascii_string_to_signed(parts[1], 10, G_MININT64, G_MAXINT64, &exponent, NULL))
        return NULL;
    return g_strdup_printf("$%s{\\times}10^{%" G_GINT64_FORMAT "}$%s", parts[0], exponent, unit);
}

void qiss_latex_escape(GString *out, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (escape_sequence(character)) {
            g_string_append(out, escape_sequence(character));
        } else if (is_in_default_fonts(character)) {
            g_string_append(out, character < 0x80 && strchr("&%$#_{}", (int)character) ? "\\" : "");
            g_string_append_unichar(out, character);
            /* Two of these in a row would join into a dash or a quotation mark. */
            g_string_append(out,
                            (character == '-' || character == '\'') && at[1] == *at ? "{}" : "");
        } else {
            /* A Unicode engine sets the letter itself. */
            g_string_append(out, "\\ifdefined\\Umathcode ");
            g_string_append_unichar(out, character);
            g_string_append_printf(out, "\\else{[U+%04X]}\\fi{}", character);
        }
    }
}

char *qiss_latex_mathematics(const char *word)
{
    if (g_str_equal(word, "sqrt(N)"))
        return g_strdup("$\\sqrt{N}$");
    if (g_str_has_prefix(word, "ceil(") &&
        g_regex_match_simple("^ceil\\(log2\\([0-9]+n\\)\\)$", word, 0, 0))
        return qiss_latex_formula(word);
    return qiss_latex_power(word);
}

/* Such as S1, -C_max, 2*delta+1, MAX(0,B) and |01>; not a word, a number or an abbreviation. */
static gboolean is_symbol(const char *word)
{
    gsize letters = strspn(word, G_CSET_A_2_Z G_CSET_a_2_z);
    return strpbrk(word, "_*(|") || word[0] == '-' || (letters == 1 && g_ascii_isdigit(word[1]));
}

static void append_symbol(GString *out, const char *word)
{
    g_autoptr(GString) symbol = g_string_new(NULL);
    for (const char *at = word; *at; at++) {
        gsize name = *at == '_' ? strspn(at + 1, G_CSET_a_2_z) : 0;
        gsize index = g_ascii_isalpha(*at) ? strspn(at + 1, G_CSET_DIGITS) : 0;
        if (name)
            g_string_append_printf(symbol, "_\\mathrm{%.*s}", (int)name, at + 1);
        else if (index)
            g_string_append_printf(symbol, "%c_{%.*s}", *at, (int)index, at + 1);
        else /* Spaces around the signs would make the column wider than its text says. */
            g_string_append_printf(symbol, strchr("+-", *at) ? "{%c}" : "%c", *at);
        at += name + index;
    }
    g_string_replace(symbol, "*delta", "\\Delta", 0);
    g_string_replace(symbol, "MAX(0,B)", "\\mathrm{MAX}(0,\\tilde B)", 0);
    g_string_replace(symbol, ">", "\\rangle", 0);
    g_string_append_printf(out, "$%s$", symbol->str);
}

gboolean qiss_latex_symbols(GString *out, const char *line, gboolean allows_symbols)
{
    while (allows_symbols && *line && *line != '(') {
        g_autofree char *word = g_strndup(line, strcspn(line, " "));
        (is_symbol(word) ? append_symbol : qiss_latex_escape)(out, word);
        line += strlen(word);
        if (*line)
            g_string_append_c(out, *line++);
    }
    qiss_latex_escape(out, line);
    return allows_symbols && !*line;
}

static double character_width(gunichar character)
{
    if (!is_in_default_fonts(character))
        return 9.5;
    if (character >= 0x80 || strchr("MWmw%@&#+=<>", (int)character))
        return character == 'W' ? 2.1 : 1.8;
    if (strchr(" ,.:;'()iljtfr|!-", (int)character))
        return 0.7;
    return g_unichar_isupper(character) ? 1.5 : g_unichar_isdigit(character) ? 1 : 1.07;
}

double qiss_latex_width(const char *text)
{
    double width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += character_width(g_utf8_get_char(text));
    return width;
}
