#include "plant/model/schedule-file.h"
#include "base/decode.h"
#include "base/file.h"
#include "base/user-number.h"
#include "plant/model/csv-reader.h"

#include <string.h>

#define MAX_SCHEDULE_BYTES (256L << 20)
#define MAX_HEADER_ROW 100
#define NONE (-1)

typedef struct {
    int shops[QISS_MAX_SHOPS];
    int day, shift;
    int n_found;  /* of the shops */
    int repeated; /* a shop that has two columns, or NONE */
} Columns;

/* 2 for "body (hours)" as qiss-solve writes it, 1 for "Body" or "body [h]", and otherwise 0. */
static int match_heading(const char *cell, const char *name)
{
    g_autofree char *own = g_utf8_casefold(cell + (cell[0] == '\'' && name[0] != '\''), -1);
    g_autofree char *wanted = g_utf8_casefold(name, -1);
    if (!g_str_has_prefix(own, wanted))
        return 0;
    const char *rest = own + strlen(wanted);
    if (g_str_equal(rest, " (hours)"))
        return 2 + (strstr(cell, name) != NULL);
    return !*rest || g_regex_match_simple("^([ _]+|[ _]*[(\\[])(hours|h)[)\\]]?$", rest, 0, 0);
}

static Columns find_columns(const QissModel *model, const QissCsvReader *reader)
{
    Columns columns = {.day = NONE, .shift = NONE, .repeated = NONE};
    for (int shop = 0; shop < model->n_shops; shop++) {
        int best = 0;
        gboolean tied = FALSE;
        columns.shops[shop] = NONE;
        for (int column = 0; column < (int)reader->cells->len; column++) {
            int match =
                match_heading(qiss_csv_reader_cell(reader, column), model->shops[shop].name);
            tied = match > best ? FALSE : tied || (match > 0 && match == best);
            columns.shops[shop] = match > best ? column : columns.shops[shop];
            best = MAX(best, match);
        }
        columns.n_found += best > 0;
        columns.repeated = tied ? shop : columns.repeated;
    }
    for (int column = (int)reader->cells->len - 1; column >= 0; column--) {
        gboolean is_free = TRUE;
        for (int shop = 0; shop < model->n_shops; shop++)
            is_free &= columns.shops[shop] != column;
        if (is_free && g_ascii_strcasecmp(qiss_csv_reader_cell(reader, column), "day") == 0)
            columns.day = column;
        if (is_free && g_ascii_strcasecmp(qiss_csv_reader_cell(reader, column), "shift") == 0)
            columns.shift = column;
    }
    return columns;
}

/* Leaves @sheet past the row that names the most shops, with whichever separator that takes. */
static Columns find_header(const QissModel *model, const char *text, QissCsvReader *reader)
{
    Columns best = {.shops = {NONE}, .repeated = NONE};
    for (const char *separator = ";\t,|"; *separator && best.n_found < model->n_shops;
         separator++) {
        g_auto(QissCsvReader) trial = qiss_csv_reader(text, *separator);
        for (int row = 0; row < MAX_HEADER_ROW && best.n_found < model->n_shops &&
                          qiss_csv_reader_next_row(&trial);
             row++) {
            Columns columns = find_columns(model, &trial);
            if (columns.n_found <= best.n_found)
                continue;
            best = columns;
            *reader = (QissCsvReader){trial.position, trial.separator, trial.line,
                                      trial.lines_passed, .cells = reader->cells};
        }
    }
    return best;
}

static gboolean read_hours(const QissShop *shop, const char *cell, guint8 *code, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strdup(cell), ",", '.');
    QISS_BIG(hours);
    gboolean is_number =
        qiss_user_number_scaled(plain, hours) && mpz_cdiv_q_ui(hours, hours, QISS_MILLION) == 0;
    for (*code = 0; is_number && *code < shop->n_options; ++*code)
        if (mpz_cmp_si(hours, shop->hours[*code]) == 0)
            return TRUE;
    g_autoptr(GString) options = g_string_new(NULL);
    for (int option = 0; option < shop->n_options; option++) {
        g_autofree char *text = qiss_format_hours(shop->hours[option]);
        g_string_append_printf(options, "%s%s", option ? ", " : "", text);
    }
    return QISS_REFUSE(error, cell, "is not among the hours of shop '%s': %s", shop->name,
                       options->str);
}

/* A sheet that was sorted or lost a row would otherwise pass for another schedule. */
static gboolean check_numbering(const char *cell, const char *what, gint64 expected, GError **error)
{
    gint64 number = 0;
    return !g_ascii_string_to_signed(cell, 10, 0, G_MAXINT64, &number, NULL) ||
           number == expected ||
           QISS_FAIL(error, INPUT,
                     "%s %" G_GINT64_FORMAT " stands where %s %" G_GINT64_FORMAT " is due", what,
                     number, what, expected);
}

static gboolean is_blank(const QissCsvReader *reader)
{
    for (int column = 0; column < (int)reader->cells->len; column++)
        if (*qiss_csv_reader_cell(reader, column))
            return FALSE;
    return TRUE;
}

static gboolean read_rows(const QissModel *model, QissCsvReader *reader, const Columns *columns,
                          GByteArray *codes, GError **error)
{
    gint64 first_day = 1;
    gboolean has_sum = FALSE;
    while (qiss_csv_reader_next_row(reader)) {
        gint64 shift = codes->len / model->n_shops;
        if (reader->has_unclosed_quote)
            return QISS_FAIL(error, INPUT, "a quotation mark is never closed");
        if (is_blank(reader))
            continue;
        if (has_sum)
            return QISS_FAIL(error, INPUT, "a row follows the row of sums");
        const char *start = qiss_csv_reader_cell(reader, 0);
        if ((has_sum = g_ascii_strncasecmp(start, "total", 5) == 0 ||
                       g_ascii_strncasecmp(start, "sum", 3) == 0))
            continue;
        if (shift == 0)
            first_day =
                g_ascii_strtoll(qiss_csv_reader_cell(reader, columns->day), NULL, 10) % G_MAXINT32;
        if (!check_numbering(qiss_csv_reader_cell(reader, columns->day), "day",
                             first_day + shift / model->shifts_per_day, error) ||
            (model->shifts_per_day > 1 && columns->day != NONE &&
             !check_numbering(qiss_csv_reader_cell(reader, columns->shift), "shift",
                              shift % model->shifts_per_day + 1, error)))
            return FALSE;
        g_byte_array_set_size(codes, codes->len + model->n_shops);
        for (int shop = 0; shop < model->n_shops; shop++)
            if (!read_hours(&model->shops[shop], qiss_csv_reader_cell(reader, columns->shops[shop]),
                            &codes->data[shift * model->n_shops + shop], error))
                return FALSE;
    }
    return codes->len > 0 || QISS_FAIL(error, INPUT, "no shift follows the header");
}

static gboolean read_table(const QissModel *model, QissCsvReader *reader, GByteArray *codes,
                           GError **error)
{
    Columns columns = find_header(model, reader->position, reader);
    int missing = 0;
    while (missing < model->n_shops && columns.shops[missing] != NONE)
        missing++;
    if (missing < model->n_shops)
        return QISS_FAIL(error, INPUT, "no header has a column '%s (hours)' or '%s'",
                         model->shops[missing].name, model->shops[missing].name);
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
