/* Reads what a model file says of its products. A file that names none has one, without a name. */
#pragma once

#include "plant/model/model.h"
#include "plant/model/section-keys.h"

/* Their targets and tolerances, from @sections, of which @line is one. */
gboolean qiss_products_read(QissModel *model, const GPtrArray *sections, const QissSection *line,
                            GError **error);

/* The product of a shop, and a buffer's initial levels. */
gboolean qiss_products_read_shop(const QissModel *model, const QissSection *section, QissShop *shop,
                                 GError **error);
gboolean qiss_products_read_levels(const QissModel *model, const QissSection *section,
                                   QissBuffer *buffer, GError **error);

/* That every stage can work on each. */
gboolean qiss_products_check(const QissModel *model, const GPtrArray *sections, GError **error);
