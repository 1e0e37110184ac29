#include "plant/model/schedule-file.h"
#include "base/decode.h"
#include "base/file.h"
#include "base/user-number.h"
#include "plant/model/csv-reader.h"

#include <string.h>

#define MAX_SCHEDULE_BYTES (256L << 20)

/* The header is looked for in this many rows, since titles may stand above it. */
#define MAX_HEADER_ROW 100

/* The separators that a file may have, in the order in which they are tried. */
#define SEPARATORS ";\t,|"

/* Stands for no column, or no shop. */
#define NONE (-1)

/* The columns that a row would name if it were the header. */
typedef struct {
    int shops[QISS_MAX_SHOPS]; /* The column with each shop's hours, or NONE. */
    int day;                   /* The column that numbers the days, or NONE. */
    int shift;                 /* The column that numbers a day's shifts, or NONE. */
    int n_found;               /* How many shops have a column. */
    int repeated;              /* A shop that two columns name equally well, or NONE. */
} Columns;

/* How well a heading names the hours of a shop, here "body", from worst to best. */
typedef enum {
    MATCH_NONE,
    MATCH_LOOSE,    /* "Body", "body [h]" or "body_hours" */
    MATCH_ANY_CASE, /* "Body (hours)" */
    MATCH_EXACT,    /* "body (hours)", as qiss-solve writes it */
} Match;

static Match match_heading(const char *cell, const char *name)
{
    /* A leading apostrophe only tells a spreadsheet that the cell is text. */
    gboolean has_text_mark = cell[0] == '\'' && name[0] != '\'';
    g_autofree char *heading = g_utf8_casefold(has_text_mark ? cell + 1 : cell, -1);
    g_autofree char *wanted = g_utf8_casefold(name, -1);
    if (!g_str_has_prefix(heading, wanted))
        return MATCH_NONE;
    const char *rest = heading + strlen(wanted);
    if (g_str_equal(rest, " (hours)"))
        return strstr(cell, name) ? MATCH_EXACT : MATCH_ANY_CASE;
    if (!*rest || g_regex_match_simple("^([ _]+|[ _]*[(\\[])(hours|h)[)\\]]?$", rest, 0, 0))
        return MATCH_LOOSE;
    return MATCH_NONE;
}

/* Returns the first column that names @shop best, or NONE. It sets @is_tied if a later one names it
 * equally well. */
static int find_shop_column(const QissCsvReader *reader, const QissShop *shop, gboolean *is_tied)
{
    int best_column = NONE;
    Match best = MATCH_NONE;
    *is_tied = FALSE;
    for (int column = 0; column < (int)reader->cells->len; column++) {
        Match match = match_heading(qiss_csv_reader_cell(reader, column), shop->name);
        if (match > best) {
            best = match;
            best_column = column;
            *is_tied = FALSE;
        } else if (match == best && match != MATCH_NONE) {
            *is_tied = TRUE;
        }
    }
    return best_column;
}

static gboolean is_shop_column(const QissModel *model, const Columns *columns, int column)
{
    for (int shop = 0; shop < model->n_shops; shop++)
        if (columns->shops[shop] == column)
            return TRUE;
    return FALSE;
}

/* Returns the first column with this @heading, or NONE. A shop may itself be called "day" or
 * "shift", so the shops' columns are left out. */
static int find_numbering_column(const QissModel *model, const QissCsvReader *reader,
                                 const Columns *columns, const char *heading)
{
    for (int column = 0; column < (int)reader->cells->len; column++)
        if (g_ascii_strcasecmp(qiss_csv_reader_cell(reader, column), heading) == 0 &&
            !is_shop_column(model, columns, column))
            return column;
    return NONE;
}

/* Reads the current row as if it were the header. */
static Columns find_columns(const QissModel *model, const QissCsvReader *reader)
{
    Columns columns = {.repeated = NONE};
    for (int shop = 0; shop < model->n_shops; shop++) {
        gboolean is_tied = FALSE;
        columns.shops[shop] = find_shop_column(reader, &model->shops[shop], &is_tied);
        if (columns.shops[shop] != NONE)
            columns.n_found++;
        if (is_tied)
            columns.repeated = shop;
    }
    columns.day = find_numbering_column(model, reader, &columns, "day");
    columns.shift = find_numbering_column(model, reader, &columns, "shift");
    return columns;
}

/* The header is the first row that names the most shops, with whichever separator that takes. This
 * leaves @reader just past it, and set to that separator. If no row names any shop, the result has
 * NONE for the first. */
static Columns find_header(const QissModel *model, const char *text, QissCsvReader *reader)
{
    Columns best = {.shops = {NONE}, .repeated = NONE};
    for (const char *separator = SEPARATORS; *separator; separator++) {
        g_auto(QissCsvReader) trial = qiss_csv_reader(text, *separator);
        for (int row = 0; row < MAX_HEADER_ROW && qiss_csv_reader_next_row(&trial); row++) {
            Columns columns = find_columns(model, &trial);
            if (columns.n_found <= best.n_found)
                continue;
            best = columns;
            reader->position = trial.position;
            reader->separator = trial.separator;
            reader->line = trial.line;
            reader->lines_passed = trial.lines_passed;
            if (best.n_found == model->n_shops)
                return best;
        }
    }
    return best;
}

/* Sets @code to the option of @shop that has the hours in @cell. */
static gboolean read_hours(const QissShop *shop, const char *cell, guint8 *code, GError **error)
{
    /* A cell holds one number, so a comma in it can only be a decimal comma. */
    g_autofree char *with_point = g_strdelimit(g_strdup(cell), ",", '.');
    /* The number comes with twelve decimal places. An option has six, so the rest must be zero. */
    QISS_BIG(hours);
    if (qiss_user_number_scaled(with_point, hours) && mpz_divisible_ui_p(hours, QISS_MILLION)) {
        mpz_divexact_ui(hours, hours, QISS_MILLION);
        for (int option = 0; option < shop->n_options; option++) {
            if (mpz_cmp_si(hours, shop->hours[option]) == 0) {
                *code = option;
                return TRUE;
            }
        }
    }
    g_autoptr(GString) options = g_string_new(NULL);
    for (int option = 0; option < shop->n_options; option++) {
        g_autofree char *text = qiss_format_hours(shop->hours[option]);
        g_string_append_printf(options, "%s%s", option ? ", " : "", text);
    }
    return QISS_REFUSE(error, cell, "is not among the hours of shop '%s': %s", shop->name,
                       options->str);
}

/* Checks the number of a day or a shift. Without this, a table that was sorted or has lost a row
 * would pass for another schedule. A cell that is no number, such as a date, is not checked. */
static gboolean check_number(const char *cell, const char *what, gint64 expected, GError **error)
{
    gint64 number = 0;
    if (!g_ascii_string_to_signed(cell, 10, 0, G_MAXINT64, &number, NULL) || number == expected)
        return TRUE;
    return QISS_FAIL(error, INPUT,
                     "%s %" G_GINT64_FORMAT " stands where %s %" G_GINT64_FORMAT " is due", what,
                     number, what, expected);
}

/* Checks that the current row is numbered as the schedule's @shift, which counts from 0. */
static gboolean check_numbering(const QissModel *model, const QissCsvReader *reader,
                                const Columns *columns, gint64 first_day, gint64 shift,
                                GError **error)
{
    if (columns->day == NONE)
        return TRUE;
    if (!check_number(qiss_csv_reader_cell(reader, columns->day), "day",
                      first_day + shift / model->shifts_per_day, error))
        return FALSE;
    if (model->shifts_per_day == 1)
        return TRUE;
    return check_number(qiss_csv_reader_cell(reader, columns->shift), "shift",
                        shift % model->shifts_per_day + 1, error);
}

static gboolean is_blank(const QissCsvReader *reader)
{
    for (int column = 0; column < (int)reader->cells->len; column++)
        if (*qiss_csv_reader_cell(reader, column))
            return FALSE;
    return TRUE;
}

static gboolean is_row_of_sums(const QissCsvReader *reader)
{
    const char *first = qiss_csv_reader_cell(reader, 0);
    return g_ascii_strncasecmp(first, "total", strlen("total")) == 0 ||
           g_ascii_strncasecmp(first, "sum", strlen("sum")) == 0;
}

/* Appends to @codes the options of each row after the header. */
static gboolean read_rows(const QissModel *model, QissCsvReader *reader, const Columns *columns,
                          GByteArray *codes, GError **error)
{
    gint64 first_day = 1;
    gboolean is_past_sums = FALSE;
    while (qiss_csv_reader_next_row(reader)) {
        if (reader->has_unclosed_quote)
            return QISS_FAIL(error, INPUT, "a quotation mark is never closed");
        if (is_blank(reader))
            continue;
        if (is_past_sums)
            return QISS_FAIL(error, INPUT, "a row follows the row of sums");
        is_past_sums = is_row_of_sums(reader);
        if (is_past_sums)
            continue;

        /* The days may start at any number. The remainder keeps later ones from overflowing. */
        gint64 shift = codes->len / model->n_shops;
        if (shift == 0)
            first_day =
                g_ascii_strtoll(qiss_csv_reader_cell(reader, columns->day), NULL, 10) % G_MAXINT32;
        if (!check_numbering(model, reader, columns, first_day, shift, error))
            return FALSE;

        g_byte_array_set_size(codes, codes->len + model->n_shops);
        guint8 *row = codes->data + shift * model->n_shops;
        for (int shop = 0; shop < model->n_shops; shop++) {
            const char *cell = qiss_csv_reader_cell(reader, columns->shops[shop]);
            if (!read_hours(&model->shops[shop], cell, &row[shop], error))
                return FALSE;
        }
    }
    if (codes->len == 0)
        return QISS_FAIL(error, INPUT, "no shift follows the header");
    return TRUE;
}

static gboolean read_table(const QissModel *model, QissCsvReader *reader, GByteArray *codes,
                           GError **error)
{
    Columns columns = find_header(model, reader->position, reader);
    for (int shop = 0; shop < model->n_shops; shop++)
        if (columns.shops[shop] == NONE)
            return QISS_FAIL(error, INPUT, "no header has a column '%s (hours)' or '%s'",
                             model->shops[shop].name, model->shops[shop].name);
    if (columns.repeated != NONE)
        return QISS_FAIL(error, INPUT, "shop '%s' has two columns",
                         model->shops[columns.repeated].name);
    return read_rows(model, reader, &columns, codes, error);
}

GByteArray *qiss_schedule_file_load(const QissModel *model, const char *path, GError **error)
{
    g_autofree char *name = qiss_printable(path);
    g_autoptr(GString) data = qiss_file_read(path, "the schedule", MAX_SCHEDULE_BYTES, error);
    if (!data)
        return NULL;
    if (data->len > MAX_SCHEDULE_BYTES)
        return QISS_FAIL_NULL(error, LIMIT, "%s: a schedule is limited to 256 MiB", name);
    g_autofree char *text = qiss_decode_text(data->str, data->len, TRUE, error);
    if (!text) {
        g_prefix_error(error, "%s:", name);
        return NULL;
    }
    g_autoptr(GByteArray) codes = g_byte_array_new();
    g_auto(QissCsvReader) reader = qiss_csv_reader(text, ',');
    if (read_table(model, &reader, codes, error))
        return g_steal_pointer(&codes);
    g_prefix_error(error, "%s:%d: ", name, MAX(1, reader.line));
    return NULL;
}
