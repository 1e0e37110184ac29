/* Numbers as JSON. What a double would not hold exactly becomes a string. */
#pragma once

#include "base/real.h"
#include "report/report.h"

json_t *qiss_json_big(const mpz_t count);
json_t *qiss_json_count(gint64 count);

/* Takes @plain, a number such as 1234.5. */
json_t *qiss_json_decimal(char *plain);

/* A string such as "1.5e+400" past the range of a double, and null if it is not known. */
json_t *qiss_json_real(QissReal real);

/* An object for each row. The table's numbers must be plain decimals. */
json_t *qiss_table_json(const QissTable *table);

/* Takes @value. */
static inline void qiss_json_set(json_t *object, const char *key, json_t *value)
{
    json_object_set_new_nocheck(object, key, value);
}
