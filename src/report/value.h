/* The value of one figure (record.h), and its two forms as text.
 *
 * The display text is for people: 1,120 or 1.169e+49 or 2.5 days. The data text is for programs:
 * 1120, every digit of a huge count, or a plain number of seconds.
 *
 * Counts can have far more digits than a double holds. So an exact number is stored as its decimal
 * digits, with an approximation beside it for ratios and plots. A real number has no digits of its
 * own, and is formatted when it is written. */
#pragma once

#include "base/real.h"

typedef enum {
    /* There is no value. The text, if any, is a word such as "none" that stands in its place in
     * every format but JSON, which has null. */
    QISS_VALUE_MISSING,
    /* Any text, which may be the user's. Each format escapes it. */
    QISS_VALUE_TEXT,
    /* Notation such as -C_max or |01>, which LaTeX sets as mathematics. A user's name may follow in
     * brackets, and is set as text. */
    QISS_VALUE_SYMBOL,
    /* The text is "true" or "false". People see "yes" or "no". */
    QISS_VALUE_BOOLEAN,
    /* An exact integer of any size. People see it rounded if it has more than 18 digits. */
    QISS_VALUE_COUNT,
    /* An exact decimal, as in 1234.5. */
    QISS_VALUE_DECIMAL,
    /* A floating-point number of any magnitude. */
    QISS_VALUE_REAL,
    /* A real number that people see as a power of two once it is large, as in 2^162.1. */
    QISS_VALUE_POWER,
    /* A real number of seconds, which people see in a fitting unit. */
    QISS_VALUE_SECONDS,
    /* An expression such as "11n + 22". It is not escaped, so it must hold no user's text. */
    QISS_VALUE_FORMULA,
    /* An array in JSON, and elsewhere its items between separators, as in 7..9. */
    QISS_VALUE_LIST,
} QissValueKind;

/* A value is passed by value, and owns its text and a reference to its items. */
typedef struct {
    QissValueKind kind;
    /* The DECIMAL is an amount of money. Those of one table get the same number of decimals. */
    gboolean is_money;
    /* The words, or the digits of an exact number. It is NULL for a real number and for a list. */
    char *text;
    /* The number, to a double's precision. A QissReal is a double, its fraction, times a power of
     * two, so it has no limit of range. The fraction is NAN if the value is no number. */
    QissReal number;
    /* The printf conversion for a real number's display text, or NULL to go by its magnitude. */
    const char *format;
    /* The QissValues of a list, which its copies share. */
    GArray *items;
    /* What stands between the items of a list. */
    const char *separator;
} QissValue;

/* Makes a value that is given by its text, and takes @text. Of the numbers, only a DECIMAL can be
 * made in this way. */
QissValue qiss_value(QissValueKind kind, char *text);
#define qiss_value_text(...) qiss_value(QISS_VALUE_TEXT, g_strdup_printf(__VA_ARGS__))
#define qiss_value_missing(word) qiss_value(QISS_VALUE_MISSING, g_strdup(word))
#define QISS_NO_VALUE qiss_value_missing(NULL)

/* Makes an amount of money from the @digits of a decimal, which it takes. */
QissValue qiss_value_money(char *digits);

QissValue qiss_value_boolean(gboolean flag);
QissValue qiss_value_count(gint64 count);

/* Makes a count, or a missing value if @count is NULL. */
QissValue qiss_value_big(const mpz_t count);

/* Makes a value of the @kind REAL, POWER or SECONDS, or a missing one if @number is unknown. */
QissValue qiss_value_number(QissValueKind kind, QissReal number);

/* Makes a real number, or a missing value if @number is NAN. @format may be NULL. */
QissValue qiss_value_real(const char *format, double number);

/* Makes an empty list. In JSON, later rows can also fill it: a row at the path "parts.0" becomes
 * the first item of the list whose full key is "parts". */
QissValue qiss_value_list(const char *separator);

/* Appends @item to @list, which takes it. */
void qiss_value_append(QissValue *list, QissValue item);

/* Makes the list of the two ends of @range, which reads 7..9. */
QissValue qiss_value_range(QissRange range);

QissValue qiss_value_copy(const QissValue *value);
void qiss_value_clear(QissValue *value);

/* Returns a new text for people. A number has commas between its thousands, and is rounded if it is
 * real or huge. */
char *qiss_value_display_text(const QissValue *value);

/* The same, with an amount of money padded to so many @decimals. */
char *qiss_value_padded_text(const QissValue *value, int decimals);

/* The decimals that an amount of money is shown with: none, or at least two. Any other value has
 * none. */
int qiss_value_money_decimals(const QissValue *value);

/* Returns a new text for programs. It has every digit of an exact number. A real number has
 * twelve significant digits, or ten if it is greater than 2^1000. */
char *qiss_value_data_text(const QissValue *value);

/* Whether @value is a count whose display text has lost digits. */
gboolean qiss_value_is_rounded(const QissValue *value);

static inline gboolean qiss_value_is_number(const QissValue *value)
{
    return value->kind == QISS_VALUE_COUNT || value->kind == QISS_VALUE_DECIMAL ||
           value->kind == QISS_VALUE_REAL || value->kind == QISS_VALUE_POWER ||
           value->kind == QISS_VALUE_SECONDS;
}

/* Whether @value is a number or a formula. Tables set both flush right. */
static inline gboolean qiss_value_is_numeric(const QissValue *value)
{
    return qiss_value_is_number(value) || value->kind == QISS_VALUE_FORMULA;
}
