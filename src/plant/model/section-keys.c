#include "plant/model/section-keys.h"

const QissEntry *qiss_section_require(const QissSection *section, const char *key, GError **error)
{
    const QissEntry *entry = qiss_section_find(section, key);
    if (!entry)
        (void)QISS_FAIL_AT(error, section->line, "%s is missing the key '%s'", section->heading,
                           key);
    return entry;
}

gboolean qiss_key_optional_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error)
{
    const QissEntry *entry = qiss_section_find(section, key);
    if (!entry)
        return TRUE;
    g_autofree char *text = qiss_entry_text(entry);
    return qiss_entry_integer(entry, text, allowed, value, error);
}

gboolean qiss_key_required_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error)
{
    return qiss_section_require(section, key, error) &&
           qiss_key_optional_integer(section, key, allowed, value, error);
}

gboolean qiss_key_either(const QissSection *section, const char *key, const char *usual,
                         const char *other, gboolean *value, GError **error)
{
    const QissEntry *entry = qiss_section_find(section, key);
    if (!entry)
        return TRUE;
    g_autofree char *text = qiss_entry_text(entry);
    *value = g_ascii_strcasecmp(text, other) == 0;
    if (*value || g_ascii_strcasecmp(text, usual) == 0)
        return TRUE;
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL_AT(error, entry->line, "%s: %s is neither %s nor %s", key, quoted, usual,
                        other);
}
