/* The keys of one section, as numbers and words. A key that is optional and absent leaves @value.
 */
#pragma once

#include "plant/model/entry-values.h"

/* The most units of an option, a buffer or a target. */
#define QISS_MAX_QUANTITY 1000000000000L

const QissEntry *qiss_section_require(const QissSection *section, const char *key, GError **error);

gboolean qiss_key_optional_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error);
gboolean qiss_key_required_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error);

/* Sets @value to whether the key says @other and not @usual. */
gboolean qiss_key_either(const QissSection *section, const char *key, const char *usual,
                         const char *other, gboolean *value, GError **error);
