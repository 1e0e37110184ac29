/* Looks up a key in a section of a model file, and reads its value as an integer or as one of two
 * words. If an optional key is absent, @value is left alone, so the caller sets the default first.
 */
#pragma once

#include "plant/model/entry-values.h"

/* The most units that an option, a buffer, a target or a tolerance may have: 10^12. */
#define QISS_MAX_QUANTITY 1000000000000L

/* Returns the entry for @key, or fails with a message that the section is missing it. */
const QissEntry *qiss_section_require(const QissSection *section, const char *key, GError **error);

gboolean qiss_key_optional_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error);
gboolean qiss_key_required_integer(const QissSection *section, const char *key, QissRange allowed,
                                   gint64 *value, GError **error);

/* Reads an optional key that says one of two words, in any letter case. @value becomes FALSE for
 * @usual and TRUE for @other. */
gboolean qiss_key_either(const QissSection *section, const char *key, const char *usual,
                         const char *other, gboolean *value, GError **error);
