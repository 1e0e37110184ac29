/* Numbers as JSON. What a double would not hold exactly becomes a string. */
#pragma once

#include "report/report.h"

json_t *qiss_json_big(const mpz_t count);
json_t *qiss_json_count(gint64 count);

/* Takes @plain, a number such as 1234.5. */
json_t *qiss_json_decimal(char *plain);

/* 2^@log2, or a string such as "1.5e+400" past the range of a double. */
json_t *qiss_json_power(double log2);

/* An object for each row. The table's numbers must be plain decimals. */
json_t *qiss_table_json(const QissTable *table);

/* Takes @value. */
static inline void qiss_json_set(json_t *object, const char *key, json_t *value)
{
    json_object_set_new_nocheck(object, key, value);
}
