#include "plant/model/read-products.h"

#include <string.h>

/* The largest tolerance that can be given as a percentage. */
#define MAX_PERCENT 1000

static const QissRange quantity_range = {0, QISS_MAX_QUANTITY};

/* Reads the keys "tolerance" and "min_tolerance". An absent one leaves @product as it is. */
static gboolean read_tolerance(QissProduct *product, const QissSection *section, GError **error)
{
    const QissEntry *entry = qiss_section_find(section, "tolerance");
    if (!qiss_key_optional_integer(section, "min_tolerance", quantity_range,
                                   &product->min_tolerance, error))
        return FALSE;
    if (!entry)
        return TRUE;
    g_autofree char *text = qiss_entry_text(entry);
    product->tolerance_is_percent = g_str_has_suffix(text, "%");
    if (!product->tolerance_is_percent)
        return qiss_entry_integer(entry, text, quantity_range, &product->tolerance, error);
    text[strlen(text) - 1] = '\0';
    return qiss_entry_decimal(entry, g_strchomp(text), MAX_PERCENT, &product->tolerance, error);
}

/* Adds the product of @section. For the unnamed product of a file without any, that is @line. */
static gboolean add_product(QissModel *model, const QissSection *section, const QissSection *line,
                            GError **error)
{
    const QissEntry *line_target = qiss_section_find(line, "target_per_day");
    if (section != line && line_target)
        return QISS_FAIL_AT(error, line_target->line,
                            "target_per_day: with %s on line %d, each product has its own target, "
                            "and [line] has none",
                            section->heading, section->line);
    if (model->n_products == QISS_MAX_PRODUCTS)
        return QISS_FAIL_AT(error, section->line, "%s is past the limit of %d products",
                            section->heading, QISS_MAX_PRODUCTS);
    QissProduct *product = &model->products[model->n_products++];
    product->name = section == line ? NULL : g_strdup(section->name);
    if (!qiss_key_required_integer(section, "target_per_day", quantity_range,
                                   &product->target_per_day, error))
        return FALSE;
    model->target_per_day += product->target_per_day;

    /* The line's tolerance is the default, and the product's own overrides it. One must be given.
     */
    if (!qiss_section_find(line, "tolerance") && !qiss_section_require(section, "tolerance", error))
        return FALSE;
    return read_tolerance(product, line, error) && read_tolerance(product, section, error);
}

gboolean qiss_products_read(QissModel *model, const GPtrArray *sections, const QissSection *line,
                            GError **error)
{
    for (guint i = 0; i < sections->len; i++) {
        const QissSection *section = sections->pdata[i];
        if (section->kind == QISS_SECTION_PRODUCT && !add_product(model, section, line, error))
            return FALSE;
    }
    if (model->n_products == 0)
        return add_product(model, line, line, error);
    return TRUE;
}

/* Returns the index of the product that is called @name, or -1. The products must have names. */
static int find_product(const QissModel *model, const char *name)
{
    g_autofree char *wanted = qiss_name_key(name);
    for (int p = 0; p < model->n_products; p++) {
        g_autofree char *key = qiss_name_key(model->products[p].name);
        if (g_str_equal(key, wanted))
            return p;
    }
    return -1;
}

gboolean qiss_products_read_shop(const QissModel *model, const QissSection *section, QissShop *shop,
                                 GError **error)
{
    const QissEntry *entry = qiss_section_find(section, "product");
    if (!entry) {
        shop->product = model->n_products > 1 ? QISS_SHARED : 0;
        return TRUE;
    }
    g_autofree char *text = qiss_entry_text(entry);
    g_autofree char *quoted = qiss_quote(text);
    if (!model->products[0].name)
        return QISS_FAIL_AT(error, entry->line,
                            "product: %s is unknown; the file has no [product NAME] section",
                            quoted);

    /* A name may hold a character that would start a comment, so the whole value is tried first. */
    g_autofree char *whole_value = g_strdup(entry->value);
    shop->product = find_product(model, qiss_unquote(whole_value));
    if (shop->product < 0)
        shop->product = find_product(model, text);
    if (shop->product >= 0)
        return TRUE;

    g_autoptr(GString) names = g_string_new(NULL);
    for (int p = 0; p < model->n_products; p++)
        g_string_append_printf(names, "%s%s", p ? ", " : "", model->products[p].name);
    return QISS_FAIL_AT(error, entry->line, "product: %s is unknown; the products are %s", quoted,
                        names->str);
}

gboolean qiss_products_read_levels(const QissModel *model, const QissSection *section,
                                   QissBuffer *buffer, GError **error)
{
    const QissEntry *entry = qiss_section_require(section, "initial", error);
    if (!entry)
        return FALSE;
    g_autofree char *text = qiss_entry_text(entry);
    /* With one product, "1,000" or "1 000" is more likely one number than a list. It is left whole,
     * so that the message is about how to write a number. */
    const char *separator = model->n_products > 1 ? " *, *| +" : ", +";
    g_auto(GStrv) items = g_regex_split_simple(separator, text, 0, 0);
    /* An empty value splits into no items, and counts as one empty item. */
    int count = MAX(1, (int)g_strv_length(items));
    if (count != model->n_products)
        return QISS_FAIL_AT(
            error, entry->line,
            "initial: %s has %d level%s for %d product%s; give one for each, in file order",
            section->heading, count, count == 1 ? "" : "s", model->n_products,
            model->n_products == 1 ? "" : "s");
    for (int p = 0; p < count; p++) {
        if (!qiss_entry_integer(entry, items[p] ? items[p] : "", quantity_range,
                                &buffer->initial_of[p], error))
            return FALSE;
        buffer->initial += buffer->initial_of[p];
    }
    return TRUE;
}

/* Returns the first stage in which no shop can work on @product, or -1. */
static int first_stage_without(const QissModel *model, int product)
{
    gboolean is_served[QISS_MAX_SHOPS] = {0};
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        if (shop->product == QISS_SHARED || shop->product == product)
            is_served[shop->stage] = TRUE;
    }
    for (int stage = 0; stage < model->n_stages; stage++)
        if (!is_served[stage])
            return stage;
    return -1;
}

gboolean qiss_products_check(const QissModel *model, const GPtrArray *sections, GError **error)
{
    int product = 0;
    for (guint i = 0; i < sections->len; i++) {
        const QissSection *section = sections->pdata[i];
        if (section->kind != QISS_SECTION_PRODUCT)
            continue;
        if ((product + 1) * model->n_stages > QISS_MAX_SHOPS)
            return QISS_FAIL_AT(error, section->line,
                                "%s is past the limit of %d for products times stages",
                                section->heading, QISS_MAX_SHOPS);
        int stage = first_stage_without(model, product);
        if (stage >= 0)
            return QISS_FAIL_AT(
                error, section->line,
                "stage %d cannot work on %s: each of its shops is dedicated to another product",
                stage + 1, section->heading);
        product++;
    }
    return TRUE;
}
