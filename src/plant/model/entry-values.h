/* Turns the value of one "key = value" entry into text, a number or a list.
 *
 * Values are accepted as people type them: quoted or not, with a comment after them, and with
 * commas, semicolons or spaces in a list. What could be meant in two ways is refused, and the
 * message says how to write it. For example, "7,5" could be one decimal or two items. Every error
 * starts with the entry's line number and key. */
#pragma once

#include "base/number.h"
#include "plant/model/sections.h"

/* Returns a copy of the entry's value without its comment and its quotation marks. */
char *qiss_entry_text(const QissEntry *entry);

/* These two read @text, which is the entry's value or a part of it; @entry serves only for the
 * message. An integer must lie in @allowed. A decimal must lie from 0 to the whole number @max, and
 * is returned in millionths. */
gboolean qiss_entry_integer(const QissEntry *entry, const char *text, QissRange allowed,
                            gint64 *value, GError **error);
gboolean qiss_entry_decimal(const QissEntry *entry, const char *text, gint64 max,
                            gint64 *millionths, GError **error);

/* Splits the entry's value into at least one item, or returns NULL. It sets @may_be_decimal_commas
 * if the list has no decimal point and only commas without a space, as in "4,5". */
GStrv qiss_entry_list(const QissEntry *entry, gboolean *may_be_decimal_commas, GError **error);
