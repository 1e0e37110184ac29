#include "report/latex-text.h"

#include <string.h>

#define MICRO_SIGN 0xB5

/* Escaping. */

/* Returns the LaTeX for a character that a backslash alone does not escape, or NULL. */
static const char *escape_sequence(gunichar character)
{
    static const struct {
        gunichar character;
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
        {MICRO_SIGN, "\\ensuremath{\\mu}"},
        /* After the \\ that ends a row, LaTeX would take these for its arguments. */
        {'[', "{[}"},
        {']', "{]}"},
        {'*', "{*}"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(table); i++)
        if (character == table[i].character)
            return table[i].latex;
    return NULL;
}

/* pdfLaTeX's default fonts have ASCII, a few more letters, and the Latin letters that they can
 * build from a base and an accent. The ogonek is the one accent that they lack. */
static gboolean is_in_default_fonts(gunichar character)
{
    const gunichar last_accented_latin = 0x17E;
    const gunichar ogonek = 0x328;
    if (character < 0x80 || g_utf8_strchr("ßæÆøØœŒłŁ", -1, character))
        return TRUE;
    gunichar base = 0;
    gunichar accent = 0;
    return character <= last_accented_latin && g_unichar_decompose(character, &base, &accent) &&
           accent != ogonek;
}

void qiss_latex_escape(GString *out, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        const char *sequence = escape_sequence(character);
        if (sequence) {
            g_string_append(out, sequence);
        } else if (is_in_default_fonts(character)) {
            if (character < 0x80 && strchr("&%$#_{}", (int)character))
                g_string_append_c(out, '\\');
            g_string_append_unichar(out, character);
            /* Two of these in a row would join into a dash or a quotation mark. */
            if ((character == '-' || character == '\'') && at[1] == at[0])
                g_string_append(out, "{}");
        } else {
            /* Only the Unicode engines define \Umathcode, and they can set the character itself. */
            g_string_append(out, "\\ifdefined\\Umathcode ");
            g_string_append_unichar(out, character);
            g_string_append_printf(out, "\\else{[U+%04X]}\\fi{}", character);
        }
    }
}

/* Numbers and formulas. */

static gboolean is_decimal(const char *text)
{
    return g_ascii_isdigit(text[0]) && text[strspn(text, "0123456789.")] == '\0';
}

/* In the tools' formulas, two closing brackets in a row only ever end a ceil(log2(...)). */
char *qiss_latex_formula(const char *expression)
{
    g_autoptr(GString) latex = g_string_new(expression);
    g_string_replace(latex, "ceil(log2(", "\\lceil\\log_2(", 0);
    g_string_replace(latex, "))", ")\\rceil", 0);
    return g_strdup_printf("$%s$", latex->str);
}

static char *convert_power(const char *number)
{
    if (g_str_has_prefix(number, "2^") && is_decimal(number + 2))
        return g_strdup_printf("$2^{%s}$", number + 2);

    g_auto(GStrv) parts = g_strsplit(number, "e", 2);
    if (g_strv_length(parts) != 2)
        return NULL;
    const char *mantissa = parts[0];
    const char *signed_exponent = parts[1];
    gint64 exponent = 0;
    if (!is_decimal(mantissa) || !strchr("+-", signed_exponent[0]) ||
        !g_ascii_string_to_signed(signed_exponent, 10, G_MININT64, G_MAXINT64, &exponent, NULL))
        return NULL;
    if (g_str_equal(mantissa, "1"))
        return g_strdup_printf("$10^{%" G_GINT64_FORMAT "}$", exponent);
    return g_strdup_printf("$%s{\\times}10^{%" G_GINT64_FORMAT "}$", mantissa, exponent);
}

/* Converts the first @length bytes of @text, and escapes the rest. It returns NULL if @convert
 * does. */
static char *convert_start(const char *text, gsize length, char *(*convert)(const char *))
{
    g_autofree char *start = g_strndup(text, length);
    g_autofree char *converted = convert(start);
    if (!converted)
        return NULL;
    GString *latex = g_string_new(converted);
    qiss_latex_escape(latex, text + length);
    return g_string_free(latex, FALSE);
}

char *qiss_latex_power(const char *text)
{
    return convert_start(text, strcspn(text, " "), convert_power);
}

char *qiss_latex_range(const char *text)
{
    const char *dots = strstr(text, "..");
    if (!dots || !is_decimal(text))
        return NULL;
    return g_strdup_printf("%.*s--%s", (int)(dots - text), text, dots + 2);
}

static char *convert_word(const char *word)
{
    if (g_str_equal(word, "sqrt(N)"))
        return g_strdup("$\\sqrt{N}$");
    /* The prefix spares most words the compiling of a regular expression. */
    if (g_str_has_prefix(word, "ceil(") &&
        g_regex_match_simple("^ceil\\(log2\\([0-9]+n\\)\\)$", word, 0, 0))
        return qiss_latex_formula(word);
    return convert_power(word);
}

char *qiss_latex_mathematics(const char *word)
{
    gsize length = strlen(word);
    if (length > 0 && strchr(".,;:", word[length - 1]))
        length--;
    return convert_start(word, length, convert_word);
}

const char *qiss_latex_find_fault(const char *latex)
{
    int depth = 0;
    gboolean is_in_mathematics = FALSE;
    for (const char *at = latex; *at && depth >= 0; at++) {
        if (*at == '\\') {
            at++;
            if (*at == '\0')
                return "ends in a backslash";
        } else if (*at == '%') {
            return "has a % without a backslash, which would start a comment";
        } else if (*at == '$') {
            is_in_mathematics = !is_in_mathematics;
        } else if (*at == '{' || *at == '}') {
            depth += *at == '{' ? 1 : -1;
        }
    }
    if (depth != 0)
        return "has braces that do not match";
    return is_in_mathematics ? "has a $ that is not closed" : NULL;
}

/* Symbols. These are kets, and the paper's names for the parts of its circuit, such as the adder S1
 * and the clamp MAX(0,B). The tools spell them in ASCII, and this restores the paper's notation. */

/* Accepts S1, -C_max, 2*delta+1, MAX(0,B) and |01>, but no word, number or abbreviation. */
static gboolean is_symbol(const char *word)
{
    gsize letters = strspn(word, G_CSET_A_2_Z G_CSET_a_2_z);
    gboolean is_indexed_letter = letters == 1 && g_ascii_isdigit(word[1]);
    return is_indexed_letter || word[0] == '-' || strpbrk(word, "_*(|");
}

static void append_symbol(GString *out, const char *word)
{
    g_autoptr(GString) symbol = g_string_new(NULL);
    const char *at = word;
    while (*at) {
        char first = *at++;
        int letters = (int)strspn(at, G_CSET_a_2_z);
        int digits = (int)strspn(at, G_CSET_DIGITS);
        if (first == '_' && letters > 0) {
            /* The "max" of C_max is an upright subscript. */
            g_string_append_printf(symbol, "_\\mathrm{%.*s}", letters, at);
            at += letters;
        } else if (g_ascii_isalpha(first) && digits > 0) {
            /* The 1 of S1 is a subscript. */
            g_string_append_printf(symbol, "%c_{%.*s}", first, digits, at);
            at += digits;
        } else if (first == '+' || first == '-') {
            /* Without braces, spaces around the sign would make the cell wider than estimated. */
            g_string_append_printf(symbol, "{%c}", first);
        } else {
            g_string_append_c(symbol, first);
        }
    }
    /* A product needs no star in print, and the > is that of a ket. */
    g_string_replace(symbol, "*delta", "\\Delta", 0);
    g_string_replace(symbol, "MAX(0,B)", "\\mathrm{MAX}(0,\\tilde B)", 0);
    g_string_replace(symbol, ">", "\\rangle", 0);
    g_string_append_printf(out, "$%s$", symbol->str);
}

gboolean qiss_latex_symbols(GString *out, const char *line, gboolean allows_symbols)
{
    if (!allows_symbols) {
        qiss_latex_escape(out, line);
        return FALSE;
    }
    while (*line) {
        if (*line == '(') {
            qiss_latex_escape(out, line);
            return FALSE;
        }
        g_autofree char *word = g_strndup(line, strcspn(line, " "));
        if (is_symbol(word))
            append_symbol(out, word);
        else
            qiss_latex_escape(out, word);
        line += strlen(word);
        if (*line == ' ') {
            g_string_append_c(out, ' ');
            line++;
        }
    }
    return TRUE;
}

/* Widths. */

/* Characters are sorted into a few classes of similar width. The result only steers where lines
 * break and which font size a table gets. */
static double character_width(gunichar character)
{
    /* pdfLaTeX prints the eight characters of [U+5857] for it. */
    if (!is_in_default_fonts(character) && character != MICRO_SIGN)
        return 9.5;
    if (character == 'W')
        return 2.1;
    if (character >= 0x80 || strchr("Mmw%@&#+=<>", (int)character))
        return 1.8;
    if (strchr(" ,.:;'()iljtfr|!-", (int)character))
        return 0.7;
    if (g_unichar_isupper(character))
        return 1.5;
    return g_unichar_isdigit(character) ? 1 : 1.07;
}

double qiss_latex_width(const char *text)
{
    double width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += character_width(g_utf8_get_char(text));
    return width;
}
