#include "report/json.h"
#include "report/formats.h"

#include <math.h>
#include <string.h>

#define EXACT_INTEGERS (1L << 53)

/* A decimal of so many digits passes through a double unchanged. */
#define EXACT_DIGITS 15

json_t *qiss_json_big(const mpz_t count)
{
    if (mpz_cmp_si(count, EXACT_INTEGERS) <= 0)
        return json_integer(mpz_get_si(count));
    g_autofree char *digits = qiss_format_big(count);
    return json_string(digits);
}

json_t *qiss_json_count(gint64 count)
{
    return count <= EXACT_INTEGERS ? json_integer(count) : json_sprintf("%ld", count);
}

json_t *qiss_json_decimal(char *plain)
{
    g_autofree char *text = plain;
    QISS_BIG(whole);
    if (qiss_parse_decimal(text, 0, whole))
        return qiss_json_big(whole);
    return strlen(text) > EXACT_DIGITS + 1 ? json_string(text)
                                           : json_real(g_ascii_strtod(text, NULL));
}

json_t *qiss_json_real(QissReal real)
{
    if (isnan(real.fraction))
        return json_null();
    if (isfinite(qiss_real_value(real)))
        return json_real(qiss_real_value(real));
    g_autofree char *text = qiss_format_power(qiss_real_log2(real), 10);
    return json_string(text);
}

json_t *qiss_table_json(const QissTable *table)
{
    json_t *rows = json_array();
    for (guint row = 0; row < table->rows->len; row++) {
        json_t *object = json_object();
        for (guint column = 0; column < table->columns->len; column++) {
            const QissCell *cell = qiss_table_cell(table, row, column);
            qiss_json_set(object, g_array_index(table->columns, QissTableColumn, column).key,
                          cell->exact ? qiss_json_decimal(g_strdup(cell->exact))
                                      : json_string(cell->shown));
        }
        json_array_append_new(rows, object);
    }
    return rows;
}

static int append(const char *text, size_t length, void *out)
{
    g_string_append_len(out, text, (gssize)length);
    return 0;
}

void qiss_write_json(GString *out, const json_t *json)
{
    json_dump_callback(json, append, out, JSON_INDENT(2) | JSON_REAL_PRECISION(EXACT_DIGITS));
    g_string_append_c(out, '\n');
}
