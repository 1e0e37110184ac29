/* What a model file says that is allowed, but probably not meant. Such files have always been
 * read, so they get a warning and not a refusal. */
#pragma once

#include "plant/model/model.h"
#include "plant/model/sections.h"

/* Adds to the model's warnings what is doubtful in the @section of @shop. */
void qiss_model_add_shop_warnings(QissModel *model, const QissShop *shop,
                                  const QissSection *section);
