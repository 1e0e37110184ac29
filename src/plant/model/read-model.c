/* qiss_model_parse: turns the bytes of a model file into a checked QissModel.
 *
 * The bytes are decoded to UTF-8 (base/decode.h) and split into sections (sections.h). Sections may
 * stand in any order in the file, so they are read kind by kind, each after those that it depends
 * on: [line] with the products, then the shops, then the buffers. Costs come last, since the cost
 * unit depends on every option. The first fault ends the reading, with a message of the form
 * "FILE:LINE: cause". */
#include "base/decode.h"
#include "plant/model/read-products.h"
#include "plant/model/warnings.h"

#include <string.h>

/* These are limits that qiss-model(5) states. They keep millionths of hours and of rates, and the
 * cost of a shift in which all shops work, within 64 bits. */
#define MAX_HOURS 1000000L
#define MAX_RATE 1000000000L
#define MAX_SHIFTS_PER_DAY 96
#define MAX_OPTION_COST_UNITS 1000000000000000L

/* What is needed only while a file is read. The arrays are indexed by shop. */
typedef struct {
    QissModel *model;
    const GPtrArray *sections;
    int stage_lines[QISS_MAX_SHOPS];       /* The line of the key "stage", for messages. */
    int option_lines[QISS_MAX_SHOPS];      /* The line of the key "hours", for messages. */
    gint64 costs_per_hour[QISS_MAX_SHOPS]; /* In millionths. */
    gboolean drops_partial_units;          /* An option's output is rounded down, not refused. */
} Reader;

/* Reads a decimal into @value, in millionths. An absent key leaves @value as it is. */
static gboolean optional_rate(const QissSection *section, const char *key, gint64 *value,
                              GError **error)
{
    const QissEntry *entry = qiss_section_find(section, key);
    if (!entry)
        return TRUE;
    g_autofree char *text = qiss_entry_text(entry);
    return qiss_entry_decimal(entry, text, MAX_RATE, value, error);
}

static gboolean read_line_section(Reader *reader, const QissSection *section, GError **error)
{
    QissModel *model = reader->model;
    gint64 shifts = 1;
    gboolean read =
        qiss_products_read(model, reader->sections, section, error) &&
        qiss_key_optional_integer(section, "shifts_per_day", (QissRange){1, MAX_SHIFTS_PER_DAY},
                                  &shifts, error) &&
        qiss_key_either(section, "overflow", "invalid", "idle", &model->idles_when_full, error) &&
        qiss_key_either(section, "draw", "ratio", "fill", &model->fills_spare_quota, error) &&
        qiss_key_either(section, "partial_units", "refuse", "drop", &reader->drops_partial_units,
                        error);
    model->shifts_per_day = (int)shifts;
    return read;
}

/* Adds the option whose hours are in @text. @rate is the units per hour, in millionths. */
static gboolean add_option(QissShop *shop, const QissEntry *entry, const char *text, gint64 rate,
                           gboolean drops_partial_units, GError **error)
{
    if (shop->n_options == QISS_MAX_OPTIONS)
        return QISS_FAIL_AT(error, entry->line, "shop '%s' has more than the limit of %d options",
                            shop->name, QISS_MAX_OPTIONS);
    int option = shop->n_options++;
    if (!qiss_entry_decimal(entry, text, MAX_HOURS, &shop->hours[option], error))
        return FALSE;

    /* Hours and rate are both in millionths, so their product has twelve decimal places. */
    QISS_BIG(units);
    mpz_set_si(units, shop->hours[option]);
    mpz_mul_si(units, units, rate);
    g_autofree char *made = qiss_format_decimal(units, 2 * QISS_PLACES);
    gulong fraction = mpz_tdiv_q_ui(units, units, QISS_MILLION * QISS_MILLION);
    gboolean whole = fraction == 0 || drops_partial_units;
    if (!whole || mpz_cmp_si(units, QISS_MAX_QUANTITY) > 0) {
        g_autofree char *hours = qiss_format_hours(shop->hours[option]);
        return QISS_FAIL_AT(
            error, entry->line, "shop '%s', option %d: %s hours make %s units, which is %s",
            shop->name, option + 1, hours, made,
            whole ? "above the limit of 10^12"
                  : "not a whole number; partial_units = drop in [line] rounds it down");
    }
    shop->units[option] = mpz_get_si(units);
    return TRUE;
}

static gboolean read_options(QissShop *shop, const QissEntry *entry, gint64 rate,
                             gboolean drops_partial_units, GError **error)
{
    gboolean bare_commas = FALSE;
    g_auto(GStrv) items = qiss_entry_list(entry, &bare_commas, error);
    if (!items)
        return FALSE;
    for (char **item = items; *item; item++)
        if (!add_option(shop, entry, *item, rate, drops_partial_units, error))
            return FALSE;
    return TRUE;
}

static gboolean read_shop(Reader *reader, const QissSection *section, GError **error)
{
    QissModel *model = reader->model;
    if (model->n_shops == QISS_MAX_SHOPS)
        return QISS_FAIL_AT(error, section->line, "%s is past the limit of %d shops",
                            section->heading, QISS_MAX_SHOPS);
    int index = model->n_shops++;
    QissShop *shop = &model->shops[index];
    shop->name = g_strdup(section->name);

    /* Both rates are 1 by default. */
    gint64 rate = QISS_MILLION;
    reader->costs_per_hour[index] = QISS_MILLION;
    gint64 stage = 0;
    if (!qiss_key_required_integer(section, "stage", (QissRange){1, QISS_MAX_SHOPS}, &stage,
                                   error) ||
        !optional_rate(section, "units_per_hour", &rate, error) ||
        !optional_rate(section, "cost_per_hour", &reader->costs_per_hour[index], error))
        return FALSE;
    shop->stage = (int)stage - 1;
    model->n_stages = MAX(model->n_stages, (int)stage);
    const QissEntry *hours = qiss_section_require(section, "hours", error);
    if (!hours)
        return FALSE;
    reader->stage_lines[index] = qiss_section_find(section, "stage")->line;
    reader->option_lines[index] = hours->line;
    return read_options(shop, hours, rate, reader->drops_partial_units, error) &&
           qiss_products_read_shop(model, section, shop, error);
}

/* The file numbers stages from 1, so the buffer after its stage s has the index s - 1. */
static gboolean read_buffer(QissModel *model, const QissSection *section, GError **error)
{
    const QissRange quantity = {0, QISS_MAX_QUANTITY};
    gint64 stage = 0;
    QissBuffer buffer = {0};
    if (!qiss_key_required_integer(section, "after_stage", (QissRange){1, QISS_MAX_SHOPS}, &stage,
                                   error) ||
        !qiss_products_read_levels(model, section, &buffer, error) ||
        !qiss_key_required_integer(section, "capacity", quantity, &buffer.capacity, error))
        return FALSE;
    int stage_line = qiss_section_find(section, "after_stage")->line;
    if (stage > model->n_buffers)
        return QISS_FAIL_AT(error, stage_line,
                            "after_stage: no stage follows stage %" G_GINT64_FORMAT
                            ", so %s feeds nothing",
                            stage, section->heading);
    if (model->buffers[stage - 1].name)
        return QISS_FAIL_AT(error, stage_line,
                            "after_stage: stage %" G_GINT64_FORMAT " already has buffer '%s'",
                            stage, model->buffers[stage - 1].name);
    if (buffer.initial > buffer.capacity)
        return QISS_FAIL_AT(error, qiss_section_find(section, "initial")->line,
                            "initial: %" G_GINT64_FORMAT
                            " is above the capacity of %s, %" G_GINT64_FORMAT,
                            buffer.initial, section->heading, buffer.capacity);
    buffer.name = g_strdup(section->name);
    model->buffers[stage - 1] = buffer;
    return TRUE;
}

/* Returns the first shop of the earliest stage that has one and is not before @stage. */
static int first_shop_from(const QissModel *model, int stage)
{
    int first = -1;
    for (int i = 0; i < model->n_shops; i++)
        if (model->shops[i].stage >= stage &&
            (first < 0 || model->shops[i].stage < model->shops[first].stage))
            first = i;
    g_assert(first >= 0);
    return first;
}

/* Checks that every stage up to the last has a shop. */
static gboolean check_stages(const Reader *reader, GError **error)
{
    const QissModel *model = reader->model;
    for (int stage = 0; stage < model->n_stages; stage++) {
        int shop = first_shop_from(model, stage);
        if (model->shops[shop].stage != stage)
            return QISS_FAIL_AT(error, reader->stage_lines[shop],
                                "a gap in the stages: shop '%s' is in stage %d, but no shop is in "
                                "stage %d",
                                model->shops[shop].name, model->shops[shop].stage + 1, stage + 1);
    }
    return TRUE;
}

/* Reads the buffers, and checks that there is exactly one between each stage and the next. */
static gboolean read_buffers(const Reader *reader, GError **error)
{
    QissModel *model = reader->model;
    model->n_buffers = model->n_stages - 1;
    model->buffers = g_new0(QissBuffer, model->n_stages);
    for (guint i = 0; i < reader->sections->len; i++) {
        const QissSection *section = reader->sections->pdata[i];
        if (section->kind == QISS_SECTION_BUFFER && !read_buffer(model, section, error))
            return FALSE;
    }
    for (int b = 0; b < model->n_buffers; b++)
        if (!model->buffers[b].name)
            return QISS_FAIL_AT(error, reader->stage_lines[first_shop_from(model, b + 1)],
                                "the buffer before stage %d is missing; add a [buffer NAME] with "
                                "after_stage = %d",
                                b + 2, b + 1);
    return TRUE;
}

/* Sets @cost to hours times price, in 10^-12 of the file's currency. */
static void option_cost(const Reader *reader, int shop, int option, mpz_t cost)
{
    mpz_set_si(cost, reader->model->shops[shop].hours[option]);
    mpz_mul_si(cost, cost, reader->costs_per_hour[shop]);
}

/* The cost unit is the greatest common divisor of all options' costs, or 1 in the file's currency
 * if all are free. */
static void find_cost_unit(const Reader *reader)
{
    QissModel *model = reader->model;
    QISS_BIG(cost);
    for (int i = 0; i < model->n_shops; i++) {
        for (int option = 0; option < model->shops[i].n_options; option++) {
            option_cost(reader, i, option, cost);
            mpz_gcd(model->cost_unit, model->cost_unit, cost);
        }
    }
    if (mpz_sgn(model->cost_unit) == 0)
        mpz_set_si(model->cost_unit, QISS_MILLION * QISS_MILLION);
}

static gboolean set_option_costs(const Reader *reader, GError **error)
{
    QissModel *model = reader->model;
    QISS_BIG(cost);
    for (int i = 0; i < model->n_shops; i++) {
        for (int option = 0; option < model->shops[i].n_options; option++) {
            option_cost(reader, i, option, cost);
            mpz_divexact(cost, cost, model->cost_unit);
            if (mpz_cmp_si(cost, MAX_OPTION_COST_UNITS) > 0)
                return QISS_FAIL_AT(error, reader->option_lines[i],
                                    "shop '%s', option %d: its cost is above the limit of 10^15 "
                                    "times the line's smallest cost step; round the costs",
                                    model->shops[i].name, option + 1);
            model->shops[i].cost[option] = mpz_get_si(cost);
        }
    }
    return TRUE;
}

/* Returns the [line] section, or NULL. A file cannot have two. */
static const QissSection *find_line_section(const GPtrArray *sections)
{
    for (guint i = 0; i < sections->len; i++) {
        const QissSection *section = sections->pdata[i];
        if (section->kind == QISS_SECTION_LINE)
            return section;
    }
    return NULL;
}

static gboolean read_shops(Reader *reader, GError **error)
{
    QissModel *model = reader->model;
    model->shops = g_new0(QissShop, reader->sections->len);
    for (guint i = 0; i < reader->sections->len; i++) {
        const QissSection *section = reader->sections->pdata[i];
        if (section->kind != QISS_SECTION_SHOP)
            continue;
        if (!read_shop(reader, section, error))
            return FALSE;
        qiss_model_add_shop_warnings(model, &model->shops[model->n_shops - 1], section);
    }
    return TRUE;
}

static gboolean read_model(Reader *reader, GError **error)
{
    QissModel *model = reader->model;
    const QissSection *line = find_line_section(reader->sections);
    if (line && !read_line_section(reader, line, error))
        return FALSE;
    /* A fault within a shop is reported even if [line] is missing. */
    if (!read_shops(reader, error))
        return FALSE;
    if (!line || model->n_shops == 0)
        return QISS_FAIL_AT(error, 1, "the file is missing a %s section",
                            line ? "[shop NAME]" : "[line]");
    if (!check_stages(reader, error) || !qiss_products_check(model, reader->sections, error) ||
        !read_buffers(reader, error))
        return FALSE;
    find_cost_unit(reader);
    return set_option_costs(reader, error);
}

QissModel *qiss_model_parse(const char *data, gsize length, const char *name, GError **error)
{
    g_return_val_if_fail(data != NULL || length == 0, NULL);
    g_return_val_if_fail(name != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(QissModel) model = g_new0(QissModel, 1);
    mpz_init(model->cost_unit);
    model->warnings = g_ptr_array_new_with_free_func(g_free);
    model->name = qiss_printable(name);
    if (length > QISS_MAX_FILE_BYTES)
        return QISS_FAIL_NULL(error, INPUT, "%s: the file is larger than the limit of 1 MiB",
                              model->name);

    g_autofree char *text = qiss_decode_text(data, length, FALSE, error);
    g_autoptr(GPtrArray) sections = text ? qiss_sections_parse(text, error) : NULL;
    Reader reader = {.model = model, .sections = sections};
    if (!sections || !read_model(&reader, error)) {
        g_prefix_error(error, "%s:", model->name);
        return NULL;
    }
    qiss_model_derive(model);
    return g_steal_pointer(&model);
}
