/* Checks of the arguments as a whole, for the rules that options state about themselves. Each
 * reports the first rule that is broken. A rule that depends on values is its tool's to check. */
#pragma once

#include "command/options/arguments.h"

/* Refuses two options that are in one of the @conflicts, which end in an entry of zeros. */
gboolean qiss_arguments_check_conflicts(const QissArguments *arguments,
                                        const QissOptionConflict *conflicts, GError **error);

/* Refuses an option without the one that it needs. */
gboolean qiss_arguments_check_needs(const QissArguments *arguments, GError **error);

/* Refuses an option whose effect could not be seen in @format. */
gboolean qiss_arguments_check_format(const QissArguments *arguments, QissFormat format,
                                     GError **error);

/* Adds a text to @warnings for each amount such as 10,100 that could be one number or a list. It
 * says which was taken. */
void qiss_arguments_warn_of_ambiguity(const QissArguments *arguments, GPtrArray *warnings);
