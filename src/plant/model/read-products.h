/* The part of the model reader (read-model.c) that deals with products.
 *
 * A file may have a [product NAME] section for each product. A file without any has one unnamed
 * product, whose target stands in [line]. Either way the model has at least one, so the rest of the
 * program needs no special case. */
#pragma once

#include "plant/model/model.h"
#include "plant/model/section-keys.h"

/* Adds the products to @model, with their targets and tolerances. @line is the [line] section among
 * @sections. The other functions here need the products, so this one comes first. */
gboolean qiss_products_read(QissModel *model, const GPtrArray *sections, const QissSection *line,
                            GError **error);

/* Sets the product of @shop from the optional key "product" of its @section. */
gboolean qiss_products_read_shop(const QissModel *model, const QissSection *section, QissShop *shop,
                                 GError **error);

/* Sets the initial levels of @buffer from the key "initial", which has one for each product. */
gboolean qiss_products_read_levels(const QissModel *model, const QissSection *section,
                                   QissBuffer *buffer, GError **error);

/* Once the shops are read, checks that every stage has a shop that can work on each product, and
 * that products times stages is within QISS_MAX_SHOPS. */
gboolean qiss_products_check(const QissModel *model, const GPtrArray *sections, GError **error);
