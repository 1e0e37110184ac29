/* Splitters, which cut an option's text into the items of a sweep. Each is a QissOptionSplitter
 * (see option.h). Commas separate items, but a comma can also stand between thousands or in a
 * file's name, so each kind of value has its own splitter. The option's reader then reads each
 * item. */
#pragma once

#include "command/options/option.h"

/* Numbers, and ranges of them: A..B, or A..B:STEP. Every comma separates. */
QissOptionSplitter qiss_split_numbers;

/* The same for amounts that may be large, where 4,251 or 1,000 is one number. */
QissOptionSplitter qiss_split_amounts;

/* Whether @text could be one amount as well as a list, as 10,100 could. qiss_split_amounts then has
 * to guess. */
gboolean qiss_amounts_are_ambiguous(const char *text);

/* Words, or "all" for each of the option's words. */
QissOptionSplitter qiss_split_words;

/* Names of files. A comma belongs to a name if a file of that name exists. */
QissOptionSplitter qiss_split_files;

/* For other splitters: cuts @text at every comma, and strips spaces. It gives at least one part. */
GStrv qiss_split_at_commas(const char *text);

/* For other splitters: adds @item, which it takes, and fails if @items had it already. */
gboolean qiss_list_add_distinct(GPtrArray *items, char *item, GError **error);
