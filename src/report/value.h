/* The typed value of one figure, and how people and programs each see it. */
#pragma once

#include "base/real.h"

typedef enum {
    QISS_VALUE_MISSING, /* the text, if any, is a word that stands in its place */
    QISS_VALUE_TEXT,
    QISS_VALUE_SYMBOL, /* our own words, which LaTeX sets as mathematics; then a (user's name) */
    QISS_VALUE_BOOLEAN,
    QISS_VALUE_COUNT,   /* exact digits, which people see rounded if they are many */
    QISS_VALUE_DECIMAL, /* exact, as in 1234.5 */
    QISS_VALUE_REAL,
    QISS_VALUE_POWER, /* a real that people see as 2^162.1 once it is large */
    QISS_VALUE_SECONDS,
    QISS_VALUE_FORMULA, /* "11n + 22"; holds no text of the user's */
    QISS_VALUE_LIST, /* an array in JSON, and elsewhere its items between separators, as in 7..9 */
} QissValueKind;

typedef struct {
    QissValueKind kind;
    char *text;
    QissReal number;       /* unknown if the value is no number */
    const char *format;    /* the printf conversion of a real, or NULL to go by its size */
    GArray *items;         /* the QissValues of a list, which its copies share */
    const char *separator; /* between those */
} QissValue;

/* Takes @text, which may be NULL. */
QissValue qiss_value(QissValueKind kind, char *text);
#define qiss_value_text(...) qiss_value(QISS_VALUE_TEXT, g_strdup_printf(__VA_ARGS__))
QissValue qiss_value_boolean(gboolean flag);
QissValue qiss_value_count(gint64 count);
QissValue qiss_value_range(QissRange range);

/* An empty list. Rows whose paths lie below it may also fill its JSON array. */
QissValue qiss_value_list(const char *separator);

/* Takes @item. */
void qiss_value_append(QissValue *list, QissValue item);

/* These three are missing if the number is NULL or unknown. */
QissValue qiss_value_big(const mpz_t count);
QissValue qiss_value_number(QissValueKind kind, QissReal number);
QissValue qiss_value_real(const char *format, double number);

#define qiss_value_missing(word) qiss_value(QISS_VALUE_MISSING, g_strdup(word))
#define QISS_NO_VALUE qiss_value_missing(NULL)

QissValue qiss_value_copy(const QissValue *value);
void qiss_value_clear(QissValue *value);

/* For people: grouped, and rounded if it is huge. */
char *qiss_value_display_text(const QissValue *value);

/* For programs: every digit of an exact number, and twelve of a real one. */
char *qiss_value_data_text(const QissValue *value);

gboolean qiss_value_is_rounded(const QissValue *value);

static inline gboolean qiss_value_is_number(const QissValue *value)
{
    return value->kind >= QISS_VALUE_COUNT && value->kind <= QISS_VALUE_SECONDS;
}
