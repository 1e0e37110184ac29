#include "plant/model/warnings.h"
#include "plant/model/entry-values.h"

#include <string.h>

#define HOURS_IN_A_DAY 24

G_GNUC_PRINTF(3, 4)
static void add_warning(QissModel *model, const QissEntry *entry, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(model->warnings,
                    g_strdup_printf("%s:%d: %s: %s", model->name, entry->line, entry->key, cause));
}

/* The first option that is no longer than the one before it. 0 if they all rise, or all fall. */
static int first_out_of_order(const QissShop *shop)
{
    int first = 0;
    gboolean falls = TRUE;
    for (int i = shop->n_options - 1; i > 0; i--) {
        first = shop->hours[i] <= shop->hours[i - 1] ? i : first;
        falls &= shop->hours[i] < shop->hours[i - 1];
    }
    return falls ? 0 : first;
}

static void warn_of_decimal_comma(QissModel *model, const QissShop *shop, const QissEntry *entry)
{
    gboolean bare_commas = FALSE;
    g_auto(GStrv) items = qiss_entry_list(entry, &bare_commas, NULL);
    int at = shop->n_options == 2 ? 1 : first_out_of_order(shop);
    if (bare_commas && at > 0)
        add_warning(model, entry, "'%s,%s' is read as two options; a decimal is written %s.%s",
                    items[at - 1], items[at], items[at - 1], items[at]);
}

static void warn_of_thousands_point(QissModel *model, const QissEntry *entry)
{
    g_autofree char *text = entry ? qiss_entry_text(entry) : NULL;
    char *point = text ? strchr(text, '.') : NULL;
    if (!point || point == text || point - text > 3 || text[0] == '0' || strlen(point + 1) != 3)
        return;
    *point = '\0';
    add_warning(
        model, entry,
        "'%s.%s' is read as a decimal; write %s%s if the point marks thousands, or else %s.%s0",
        text, point + 1, text, point + 1, text, point + 1);
}

void qiss_model_add_shop_warnings(QissModel *model, const QissShop *shop,
                                  const QissSection *section)
{
    const QissEntry *hours = qiss_section_find(section, "hours");
    warn_of_decimal_comma(model, shop, hours);
    gint64 longest = shop->hours[qiss_shop_longest_option(shop)];
    if (longest * model->shifts_per_day > HOURS_IN_A_DAY * QISS_MILLION) {
        g_autofree char *shifts = qiss_format_plural(model->shifts_per_day, "shift");
        g_autofree char *length = qiss_format_hours(longest);
        add_warning(model, hours, "shop '%s' can work %s of %s hours, and a day has %d hours",
                    shop->name, shifts, length, HOURS_IN_A_DAY);
    }
    warn_of_thousands_point(model, qiss_section_find(section, "units_per_hour"));
    warn_of_thousands_point(model, qiss_section_find(section, "cost_per_hour"));
}
