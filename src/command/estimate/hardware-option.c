#include "command/estimate/hardware-option.h"
#include "command/options/lists.h"
#include "command/options/readers.h"
#include "quantum/resources/hardware.h"

#include <string.h>

gboolean qiss_read_hardware(const QissOption *option, const char *text, gpointer value,
                            GPtrArray *owned, GError **error)
{
    QissHardware *hardware = value;
    g_autofree char *lower_case = g_ascii_strdown(text, -1);
    if (!qiss_hardware_parse(lower_case, hardware, error))
        return FALSE;
    if (hardware->title)
        return TRUE;
    return qiss_read_text(option, lower_case, &hardware->title, owned, error);
}

/* Whether @part is a further setting of @machine. */
static gboolean continues_machine(const char *machine, const char *part)
{
    const char *equals = strchr(part, '=');
    if (!equals || !strchr(machine, '='))
        return FALSE;
    g_autofree char *key = g_strndup(part, equals + 1 - part);
    g_autofree char *later_key = g_strconcat(",", key, NULL);
    return !g_str_has_prefix(machine, key) && !strstr(machine, later_key);
}

gboolean qiss_split_machines(const QissOption *option, const char *text, GPtrArray *items,
                             GError **error)
{
    g_auto(GStrv) parts = qiss_split_at_commas(text);
    guint next = 0;
    while (parts[next]) {
        if (g_ascii_strcasecmp(parts[next], "all") == 0) {
            if (!qiss_split_words(option, parts[next++], items, error))
                return FALSE;
            continue;
        }
        GString *machine = g_string_new(parts[next]);
        next++;
        while (parts[next] && continues_machine(machine->str, parts[next])) {
            g_string_append_printf(machine, ",%s", parts[next]);
            next++;
        }
        if (!qiss_list_add_distinct(items, g_string_free(machine, FALSE), error))
            return FALSE;
    }
    return TRUE;
}
