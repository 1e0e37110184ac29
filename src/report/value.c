#include "report/value.h"

#include <string.h>

/* People see a count with more digits than this in scientific notation. */
#define MAX_DISPLAYED_DIGITS 18

/* The significant digits of scientific notation, for people and for programs. */
#define DISPLAY_PRECISION 4
#define HUGE_DATA_PRECISION 10

/* The notation of a number goes by its magnitude, which is its binary logarithm. Above this one,
 * people see a real number without decimals, since "%.4g" would write an exponent from 10,000 on.
 */
#define WHOLE_MAGNITUDE 13

/* Above this magnitude, people see a QISS_VALUE_POWER as 2^x. */
#define POWER_MAGNITUDE 20

/* Above this magnitude, people see a real number in scientific notation. */
#define SCIENTIFIC_MAGNITUDE 30

/* Up to this magnitude a number is safely within the range of a double. */
#define MAX_DOUBLE_MAGNITUDE 1000

QissValue qiss_value(QissValueKind kind, char *text)
{
    double number = kind == QISS_VALUE_DECIMAL ? g_ascii_strtod(text, NULL) : NAN;
    return (QissValue){.kind = kind, .text = text, .number = qiss_real(number)};
}

QissValue qiss_value_money(char *digits)
{
    QissValue value = qiss_value(QISS_VALUE_DECIMAL, digits);
    value.is_money = TRUE;
    return value;
}

QissValue qiss_value_boolean(gboolean flag)
{
    return qiss_value(QISS_VALUE_BOOLEAN, g_strdup(flag ? "true" : "false"));
}

QissValue qiss_value_count(gint64 count)
{
    return (QissValue){.kind = QISS_VALUE_COUNT,
                       .text = g_strdup_printf("%" G_GINT64_FORMAT, count),
                       .number = qiss_real((double)count)};
}

static void clear_item(gpointer item)
{
    qiss_value_clear(item);
}

QissValue qiss_value_list(const char *separator)
{
    QissValue list = qiss_value(QISS_VALUE_LIST, NULL);
    list.items = g_array_new(FALSE, FALSE, sizeof(QissValue));
    g_array_set_clear_func(list.items, clear_item);
    list.separator = separator;
    return list;
}

void qiss_value_append(QissValue *list, QissValue item)
{
    g_assert(list->kind == QISS_VALUE_LIST);
    g_array_append_val(list->items, item);
}

QissValue qiss_value_range(QissRange range)
{
    QissValue ends = qiss_value_list("..");
    qiss_value_append(&ends, qiss_value_count(range.min));
    qiss_value_append(&ends, qiss_value_count(range.max));
    return ends;
}

QissValue qiss_value_big(const mpz_t count)
{
    if (!count)
        return qiss_value_missing(NULL);
    return (QissValue){.kind = QISS_VALUE_COUNT,
                       .text = qiss_format_big(count),
                       .number = qiss_real_of_big(count)};
}

QissValue qiss_value_number(QissValueKind kind, QissReal number)
{
    if (isnan(number.fraction))
        kind = QISS_VALUE_MISSING;
    return (QissValue){.kind = kind, .number = number};
}

QissValue qiss_value_real(const char *format, double number)
{
    QissValue value = qiss_value_number(QISS_VALUE_REAL, qiss_real(number));
    value.format = format;
    return value;
}

QissValue qiss_value_copy(const QissValue *value)
{
    QissValue copy = *value;
    copy.text = g_strdup(value->text);
    if (copy.items)
        g_array_ref(copy.items);
    return copy;
}

void qiss_value_clear(QissValue *value)
{
    g_free(value->text);
    g_clear_pointer(&value->items, g_array_unref);
}

gboolean qiss_value_is_rounded(const QissValue *value)
{
    return value->kind == QISS_VALUE_COUNT && strlen(value->text) > MAX_DISPLAYED_DIGITS;
}

/* Commas between thousands would read as further separators, so the items are not grouped. */
static char *joined_items(const QissValue *list)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < list->items->len; i++) {
        g_autofree char *item = qiss_value_data_text(&g_array_index(list->items, QissValue, i));
        g_string_append(text, i > 0 ? list->separator : "");
        g_string_append(text, item);
    }
    return g_string_free(text, FALSE);
}

static char *duration_text(double seconds_log2)
{
    g_autofree char *ascii = qiss_format_duration(seconds_log2);
    GString *text = g_string_new(ascii);
    g_string_replace(text, " us", " µs", 1);
    return g_string_free(text, FALSE);
}

/* The display text of a real number, or of a count that is too long to show in full. */
static char *rounded_text(const QissValue *value)
{
    double magnitude = qiss_real_log2(value->number);
    if (value->kind == QISS_VALUE_SECONDS)
        return duration_text(magnitude);
    if (value->kind == QISS_VALUE_POWER && magnitude > POWER_MAGNITUDE) {
        gboolean is_whole = magnitude == floor(magnitude);
        g_autofree char *exponent = qiss_format_double(is_whole ? "%.0f" : "%.1f", magnitude);
        return g_strconcat("2^", exponent, NULL);
    }
    const char *format = value->format;
    if (!format) {
        if (magnitude > SCIENTIFIC_MAGNITUDE)
            return qiss_format_scientific(magnitude, DISPLAY_PRECISION);
        format = magnitude > WHOLE_MAGNITUDE ? "%.0f" : "%.4g";
    }
    g_autofree char *plain = qiss_format_double(format, qiss_real_value(value->number));
    return qiss_format_grouped(plain);
}

int qiss_value_money_decimals(const QissValue *value)
{
    const char *point = value->is_money ? strchr(value->text, '.') : NULL;
    return point ? MAX(2, (int)strlen(point + 1)) : 0;
}

static char *money_text(const char *digits, int decimals)
{
    g_autofree char *grouped = qiss_format_grouped(digits);
    GString *text = g_string_new(grouped);
    const char *point = strchr(digits, '.');
    if (!point && decimals > 0)
        g_string_append_c(text, '.');
    for (int i = point ? (int)strlen(point + 1) : 0; i < decimals; i++)
        g_string_append_c(text, '0');
    return g_string_free(text, FALSE);
}

char *qiss_value_display_text(const QissValue *value)
{
    return qiss_value_padded_text(value, qiss_value_money_decimals(value));
}

char *qiss_value_padded_text(const QissValue *value, int decimals)
{
    if (value->is_money)
        return money_text(value->text, decimals);
    if (value->kind == QISS_VALUE_BOOLEAN)
        return g_strdup(g_str_equal(value->text, "true") ? "yes" : "no");
    if (!qiss_value_is_number(value))
        return qiss_value_data_text(value);
    if (value->text && !qiss_value_is_rounded(value))
        return qiss_format_grouped(value->text);
    return rounded_text(value);
}

char *qiss_value_data_text(const QissValue *value)
{
    if (value->kind == QISS_VALUE_LIST)
        return joined_items(value);
    if (value->text)
        return g_strdup(value->text);
    if (!qiss_value_is_number(value))
        return g_strdup("");
    double magnitude = qiss_real_log2(value->number);
    if (magnitude > MAX_DOUBLE_MAGNITUDE)
        return qiss_format_scientific(magnitude, HUGE_DATA_PRECISION);
    return qiss_format_double("%.12g", qiss_real_value(value->number));
}
