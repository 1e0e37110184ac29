/* The rules for --qasm, which qiss-estimate and qiss-verify share.
 *
 * A user's file holds one fixed circuit, whose parts are unknown. So it cannot be swept over days
 * or lines, and an option that says how to build a circuit cannot apply to it. Such an option is
 * allowed only with a --circuit beside the file, and then applies to that. */
#pragma once

#include "command/common/common-options.h"

/* Fails for an option that needs to know the parts of a search. @value is NULL unless it is only
 * that value of the option which does. */
gboolean qiss_refuse_with_qasm(const QissOption *option, const char *value, GError **error);

/* Checks the other rules, for @arguments that have --qasm. The @building_options are those that say
 * how to build a circuit in this tool. */
gboolean qiss_check_qasm_arguments(const QissArguments *arguments, QissOptionList building_options,
                                   GError **error);
