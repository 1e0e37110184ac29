/* One value of a table, in each of the forms that the formats need. */
#pragma once

#include "base/number.h"

typedef struct {
    gboolean is_number;
    char *shown; /* for people: grouped, and rounded if it is huge */
    char *exact; /* for CSV; NULL if that is the same */
    char *latex; /* NULL if @shown only needs escaping */
} QissCell;

#define QISS_EMPTY_CELL ((QissCell){TRUE, g_strdup(""), NULL, NULL})

QissCell qiss_cell_text(const char *format, ...) G_GNUC_PRINTF(1, 2);
QissCell qiss_cell_count(gint64 count);
QissCell qiss_cell_big(const mpz_t count);

/* Takes @plain, a number such as 1234.5. */
QissCell qiss_cell_decimal(char *plain);

/* @format, one printf conversion, says how people see it. */
QissCell qiss_cell_real(const char *format, double value);

/* A floating-point figure of any magnitude. */
QissCell qiss_cell_power(double log2);

/* 2^@log2, shown as that. */
QissCell qiss_cell_exponent(double log2);
QissCell qiss_cell_duration(double log2_seconds);

/* Takes @expression, such as "11n + 22", which holds no text of the user's. */
QissCell qiss_cell_formula(char *expression);

QissCell qiss_cell_copy(const QissCell *cell);
void qiss_cell_clear(QissCell *cell);

/* An empty array that owns the QissCells that it is given. */
GArray *qiss_cells_new(guint room);

/* Whether people see fewer digits than the exact count has. */
gboolean qiss_cell_is_rounded(const QissCell *cell);

/* The columns of a terminal that @text takes. */
int qiss_text_width(const char *text);

/* Breaks @text at spaces into lines of at most @width, and longer words too if @hard. */
GStrv qiss_text_wrap(const char *text, int width, gboolean hard);

/* The same, but after the colon if that gives two lines that fit. */
GStrv qiss_title_wrap(const char *title, int width);
