#include "plant/model/sections.h"
#include "plant/model/model.h"

#include <string.h>

/* The most characters in the name of a shop, a buffer or a product. */
#define MAX_NAME_LENGTH 100

/* This has room for [line], for every product, and for every shop with a buffer after it. */
#define MAX_SECTIONS (1 + QISS_MAX_PRODUCTS + 2 * QISS_MAX_SHOPS)

/* For each kind of section, the word in its heading and its keys, which end with NULL. */
static const struct {
    const char *word;
    const char *keys[QISS_MAX_KEYS + 1];
} section_kinds[] = {
    [QISS_SECTION_LINE] = {"line",
                           {"target_per_day", "tolerance", "min_tolerance", "shifts_per_day",
                            "overflow", "draw", "partial_units"}},
    [QISS_SECTION_SHOP] = {"shop",
                           {"stage", "hours", "units_per_hour", "cost_per_hour", "product"}},
    [QISS_SECTION_BUFFER] = {"buffer", {"after_stage", "initial", "capacity"}},
    [QISS_SECTION_PRODUCT] = {"product", {"target_per_day", "tolerance", "min_tolerance"}},
};

static void section_free(gpointer data)
{
    QissSection *section = data;
    for (int i = 0; i < section->n_entries; i++)
        g_free(section->entries[i].value);
    g_free(section->name);
    g_free(section->heading);
    g_free(section);
}

const QissEntry *qiss_section_find(const QissSection *section, const char *key)
{
    for (int i = 0; i < section->n_entries; i++)
        if (g_str_equal(section->entries[i].key, key))
            return &section->entries[i];
    return NULL;
}

char *qiss_unquote(char *text)
{
    /* Word processors replace straight quotation marks with the curly ones. */
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};
    g_strstrip(text);
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        if (!g_str_has_prefix(text, pairs[i][0]))
            continue;
        char *inside = text + strlen(pairs[i][0]);
        char *close = strstr(inside, pairs[i][1]);
        if (close && g_str_equal(close, pairs[i][1])) {
            *close = '\0';
            return g_strstrip(inside);
        }
    }
    return text;
}

static gboolean is_blank_or_comment(const char *text)
{
    char first = text[strspn(text, " ")];
    return first == '\0' || first == '#' || first == ';';
}

/* Names may hold brackets, so the closing one is the first with nothing but a comment after it. */
static char *closing_bracket(char *text)
{
    char *bracket = strchr(text, ']');
    while (bracket && !is_blank_or_comment(bracket + 1))
        bracket = strchr(bracket + 1, ']');
    return bracket;
}

char *qiss_name_key(const char *name)
{
    g_autofree char *folded = g_utf8_casefold(name, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT);
}

/* Checks the section that was added last. @seen maps the name keys of all earlier headings to their
 * sections, and gains this one. */
static gboolean check_heading(const GPtrArray *sections, GHashTable *seen, GError **error)
{
    const QissSection *section = sections->pdata[sections->len - 1];
    gboolean needs_name = section->kind != QISS_SECTION_LINE;
    gboolean has_name = section->name[0] != '\0';
    if (has_name != needs_name)
        return QISS_FAIL_AT(error, section->line,
                            "%s should be [line], [shop NAME], [buffer NAME] or [product NAME]",
                            section->heading);
    if (sections->len > MAX_SECTIONS)
        return QISS_FAIL_AT(error, section->line, "too many sections; the limit is %d shops",
                            QISS_MAX_SHOPS);
    g_autofree char *key = qiss_name_key(section->heading);
    const QissSection *earlier = g_hash_table_lookup(seen, key);
    if (earlier)
        return QISS_FAIL_AT(error, section->line, "section %s is repeated; it is also on line %d",
                            section->heading, earlier->line);
    g_hash_table_insert(seen, g_steal_pointer(&key), (gpointer)section);
    return TRUE;
}

/* Adds an empty section for the heading "[word NAME]" in @text, which it overwrites. */
static gboolean read_heading(GPtrArray *sections, char *text, int line, GError **error)
{
    g_autofree char *quoted = qiss_quote(text);
    char *bracket = closing_bracket(text);
    if (!bracket)
        return QISS_FAIL_AT(error, line, "the section heading %s does not end with ']'", quoted);
    *bracket = '\0';
    char *word = g_strstrip(text + 1);
    const char *name = "";
    char *space = strchr(word, ' ');
    if (space) {
        *space = '\0';
        name = qiss_unquote(space + 1);
    }
    if (g_utf8_strlen(name, -1) > MAX_NAME_LENGTH)
        return QISS_FAIL_AT(error, line, "the name in %s is longer than the limit of %d characters",
                            quoted, MAX_NAME_LENGTH);

    for (gsize kind = 0; kind < G_N_ELEMENTS(section_kinds); kind++) {
        if (g_ascii_strcasecmp(word, section_kinds[kind].word) != 0)
            continue;
        QissSection *section = g_new0(QissSection, 1);
        section->kind = (QissSectionKind)kind;
        section->name = g_utf8_normalize(name, -1, G_NORMALIZE_DEFAULT_COMPOSE);
        section->heading =
            g_strdup_printf("[%s%s%s]", section_kinds[kind].word, *name ? " " : "", name);
        section->line = line;
        g_ptr_array_add(sections, section);
        return TRUE;
    }
    return QISS_FAIL_AT(
        error, line, "unknown section %s; use [line], [shop NAME], [buffer NAME] or [product NAME]",
        quoted);
}

/* Adds the "key = value" in @text, which it overwrites, to @section. That is NULL before the first
 * heading. */
static gboolean read_entry(QissSection *section, char *text, int line, GError **error)
{
    g_autofree char *quoted_line = qiss_quote(text);
    char *equals = strchr(text, '=');
    if (!equals)
        return QISS_FAIL_AT(error, line, "expected 'key = value' or a [section], not %s",
                            quoted_line);
    if (!section)
        return QISS_FAIL_AT(error, line, "%s stands before the first [section]", quoted_line);
    *equals = '\0';
    const char *typed = qiss_unquote(text);

    const char *const *keys = section_kinds[section->kind].keys;
    for (const char *const *key = keys; *key; key++) {
        if (g_ascii_strcasecmp(typed, *key) != 0)
            continue;
        const QissEntry *earlier = qiss_section_find(section, *key);
        if (earlier)
            return QISS_FAIL_AT(error, line, "key '%s' is repeated in %s; it is also on line %d",
                                *key, section->heading, earlier->line);
        g_assert(section->n_entries < QISS_MAX_KEYS);
        section->entries[section->n_entries++] =
            (QissEntry){.key = *key, .value = g_strdup(equals + 1), .line = line};
        return TRUE;
    }
    g_autofree char *quoted = qiss_quote(typed);
    g_autofree char *known = g_strjoinv(", ", (char **)keys);
    return QISS_FAIL_AT(error, line, "unknown key %s in %s; the keys are %s", quoted,
                        section->heading, known);
}

GPtrArray *qiss_sections_parse(const char *text, GError **error)
{
    g_autoptr(GPtrArray) sections = g_ptr_array_new_with_free_func(section_free);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int line = 1; *text; line++) {
        gsize length = strcspn(text, "\n");
        g_autofree char *content = g_strndup(text, length);
        text += length;
        if (*text == '\n')
            text++;
        g_strstrip(content);
        if (is_blank_or_comment(content))
            continue;
        if (content[0] == '[') {
            if (!read_heading(sections, content, line, error) ||
                !check_heading(sections, seen, error))
                return NULL;
        } else {
            QissSection *current = sections->len ? sections->pdata[sections->len - 1] : NULL;
            if (!read_entry(current, content, line, error))
                return NULL;
        }
    }
    return g_steal_pointer(&sections);
}
