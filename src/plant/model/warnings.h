/* Warns of what a model file may say, but probably does not mean:
 *
 *   - hours such as "4,5", which are two options but may be meant as the decimal 4.5;
 *   - a rate such as "12.500", which is a decimal but may be meant as 12500;
 *   - shifts that add up to more than 24 hours a day.
 *
 * Released versions read such files, so they get a warning and not an error. */
#pragma once

#include "plant/model/model.h"
#include "plant/model/sections.h"

/* Adds the warnings about @shop to @model. The shop must have been read from @section without an
 * error. */
void qiss_model_add_shop_warnings(QissModel *model, const QissShop *shop,
                                  const QissSection *section);
