#include "plant/model/warnings.h"
#include "plant/model/entry-values.h"

#include <string.h>

#define HOURS_IN_A_DAY 24

/* Adds a warning that starts with the file, the line and the key of @entry. */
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

/* Returns the first option that is no longer than the one before it, or 0 if the hours rise
 * throughout or fall throughout. */
static int first_out_of_order(const QissShop *shop)
{
    int first = 0;
    gboolean all_fall = TRUE;
    for (int i = 1; i < shop->n_options; i++) {
        if (first == 0 && shop->hours[i] <= shop->hours[i - 1])
            first = i;
        if (shop->hours[i] >= shop->hours[i - 1])
            all_fall = FALSE;
    }
    return all_fall ? 0 : first;
}

/* A comma without a space is suspect if it is the only one, as in "4,5", or if it breaks the order
 * of the list, as between 7 and 5 in "0,6,7,5,8". */
static void warn_of_decimal_comma(QissModel *model, const QissShop *shop, const QissEntry *hours)
{
    gboolean may_be_decimal_commas = FALSE;
    g_auto(GStrv) items = qiss_entry_list(hours, &may_be_decimal_commas, NULL);
    g_assert(items != NULL);
    int after_comma = shop->n_options == 2 ? 1 : first_out_of_order(shop);
    if (!may_be_decimal_commas || after_comma == 0)
        return;
    const char *whole = items[after_comma - 1];
    const char *fraction = items[after_comma];
    add_warning(model, hours, "'%s,%s' is read as two options; a decimal is written %s.%s", whole,
                fraction, whole, fraction);
}

static void warn_of_long_day(QissModel *model, const QissShop *shop, const QissEntry *hours)
{
    gint64 longest = shop->hours[qiss_shop_longest_option(shop)];
    if (longest * model->shifts_per_day <= HOURS_IN_A_DAY * QISS_MILLION)
        return;
    g_autofree char *shifts = qiss_format_plural(model->shifts_per_day, "shift");
    g_autofree char *length = qiss_format_hours(longest);
    add_warning(model, hours, "shop '%s' can work %s of %s hours, and a day has %d hours",
                shop->name, shifts, length, HOURS_IN_A_DAY);
}

/* A point could mark thousands if it has one to three digits before it, of which the first is not
 * 0, and exactly three after it. @entry is NULL if the key is absent. */
static void warn_of_thousands_point(QissModel *model, const QissEntry *entry)
{
    if (!entry)
        return;
    g_autofree char *whole = qiss_entry_text(entry);
    char *point = strchr(whole, '.');
    if (!point)
        return;
    *point = '\0';
    const char *fraction = point + 1;
    if (strlen(whole) < 1 || strlen(whole) > 3 || whole[0] == '0' || strlen(fraction) != 3)
        return;
    add_warning(
        model, entry,
        "'%s.%s' is read as a decimal; write %s%s if the point marks thousands, or else %s.%s0",
        whole, fraction, whole, fraction, whole, fraction);
}

void qiss_model_add_shop_warnings(QissModel *model, const QissShop *shop,
                                  const QissSection *section)
{
    const QissEntry *hours = qiss_section_find(section, "hours");
    warn_of_decimal_comma(model, shop, hours);
    warn_of_long_day(model, shop, hours);
    warn_of_thousands_point(model, qiss_section_find(section, "units_per_hour"));
    warn_of_thousands_point(model, qiss_section_find(section, "cost_per_hour"));
}
