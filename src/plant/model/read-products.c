#include "plant/model/read-products.h"

#include <string.h>

#define MAX_PERCENT 1000

static const QissRange quantity = {0, QISS_MAX_QUANTITY};

static gboolean read_tolerance(QissProduct *product, const QissSection *section, GError **error)
{
    const QissEntry *entry = qiss_section_find(section, "tolerance");
    if (!qiss_key_optional_integer(section, "min_tolerance", quantity, &product->min_tolerance,
                                   error))
        return FALSE;
    if (!entry)
        return TRUE;
    g_autofree char *text = qiss_entry_text(entry);
    product->tolerance_is_percent = g_str_has_suffix(text, "%");
    if (!product->tolerance_is_percent)
        return qiss_entry_integer(entry, text, quantity, &product->tolerance, error);
    text[strlen(text) - 1] = '\0';
    return qiss_entry_decimal(entry, g_strchomp(text), MAX_PERCENT, &product->tolerance, error);
}

/* @section is the product's own, or the line's if it has none. */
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
    gboolean read = qiss_key_required_integer(section, "target_per_day", quantity,
                                              &product->target_per_day, error) &&
                    (qiss_section_find(line, "tolerance") ||
                     qiss_section_require(section, "tolerance", error)) &&
                    read_tolerance(product, line, error) && read_tolerance(product, section, error);
    model->target_per_day += product->target_per_day;
    return read;
}

gboolean qiss_products_read(QissModel *model, const GPtrArray *sections, const QissSection *line,
                            GError **error)
{
    for (guint i = 0; i < sections->len; i++) {
        const QissSection *section = sections->pdata[i];
        if (section->kind == QISS_SECTION_PRODUCT && !add_product(model, section, line, error))
            return FALSE;
    }
    return model->n_products > 0 || add_product(model, line, line, error);
}

gboolean qiss_products_read_shop(const QissModel *model, const QissSection *section, QissShop *shop,
                                 GError **error)
{
    const QissEntry *entry = qiss_section_find(section, "product");
    shop->product = model->n_products > 1 ? QISS_SHARED : 0;
    if (!entry)
        return TRUE;
    /* A name may hold what would start a comment, so the whole value is tried first. */
    g_autofree char *whole = g_strdup(entry->value);
    g_autofree char *text = qiss_entry_text(entry);
    const char *const tries[] = {qiss_unquote(whole), text};
    g_autoptr(GString) known = g_string_new(NULL);
    for (int i = 0; model->products[0].name && i < 2 * model->n_products; i++) {
        shop->product = i % model->n_products;
        g_autofree char *typed = qiss_name_key(tries[i / model->n_products]);
        g_autofree char *name = qiss_name_key(model->products[shop->product].name);
        if (g_str_equal(typed, name))
            return TRUE;
        if (i < model->n_products)
            g_string_append_printf(known, "%s%s", i ? ", " : "the products are ",
                                   model->products[i].name);
    }
    g_autofree char *quoted = qiss_quote(text);
    return QISS_FAIL_AT(error, entry->line, "product: %s is unknown; %s", quoted,
                        known->len ? known->str : "the file has no [product NAME] section");
}

gboolean qiss_products_read_levels(const QissModel *model, const QissSection *section,
                                   QissBuffer *buffer, GError **error)
{
    const QissEntry *entry = qiss_section_require(section, "initial", error);
    if (!entry)
        return FALSE;
    g_autofree char *text = qiss_entry_text(entry);
    /* For one product, a bare comma or a space is a slip within one number. */
    g_auto(GStrv) items =
        g_regex_split_simple(model->n_products > 1 ? " *, *| +" : ", +", text, 0, 0);
    int count = MAX(1, (int)g_strv_length(items));
    if (count != model->n_products)
        return QISS_FAIL_AT(
            error, entry->line,
            "initial: %s has %d level%s for %d product%s; give one for each, in file order",
            section->heading, count, count == 1 ? "" : "s", model->n_products,
            model->n_products == 1 ? "" : "s");
    for (int p = 0; p < count; p++) {
        if (!qiss_entry_integer(entry, items[p] ? items[p] : "", quantity, &buffer->initial_of[p],
                                error))
            return FALSE;
        buffer->initial += buffer->initial_of[p];
    }
    return TRUE;
}

gboolean qiss_products_check(const QissModel *model, const GPtrArray *sections, GError **error)
{
    for (guint i = 0, product = 0; i < sections->len; i++) {
        const QissSection *section = sections->pdata[i];
        if (section->kind != QISS_SECTION_PRODUCT)
            continue;
        if ((int)(product + 1) * model->n_stages > QISS_MAX_SHOPS)
            return QISS_FAIL_AT(error, section->line,
                                "%s is past the limit of %d for products times stages",
                                section->heading, QISS_MAX_SHOPS);
        gboolean served[QISS_MAX_SHOPS] = {0};
        for (const QissShop *shop = model->shops; shop < model->shops + model->n_shops; shop++)
            served[shop->stage] |= shop->product == QISS_SHARED || shop->product == (int)product;
        for (int stage = 0; stage < model->n_stages; stage++)
            if (!served[stage])
                return QISS_FAIL_AT(
                    error, section->line,
                    "stage %d cannot work on %s: each of its shops is dedicated to another product",
                    stage + 1, section->heading);
        product++;
    }
    return TRUE;
}
