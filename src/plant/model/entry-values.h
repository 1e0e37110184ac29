/* The values of a model file, as people type them. */
#pragma once

#include "base/number.h"
#include "plant/model/sections.h"

/* The entry's value without its comment and quotation marks. */
char *qiss_entry_text(const QissEntry *entry);

/* These read @text, which is the entry's value or a part of it. */
gboolean qiss_entry_integer(const QissEntry *entry, const char *text, QissRange allowed,
                            gint64 *value, GError **error);
gboolean qiss_entry_decimal(const QissEntry *entry, const char *text, gint64 max,
                            gint64 *millionths, GError **error);

/* Splits a list into its items. Sets @bare_commas if its commas could be decimal ones. */
GStrv qiss_entry_list(const QissEntry *entry, gboolean *may_be_decimal_commas, GError **error);
