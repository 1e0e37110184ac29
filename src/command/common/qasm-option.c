#include "command/common/qasm-option.h"

gboolean qiss_refuse_with_qasm(const QissOption *option, const char *value, GError **error)
{
    return QISS_FAIL(error, INPUT,
                     "--%s%s%s does not go with --qasm: it needs to know the parts of a "
                     "search, and a file is taken as it stands",
                     option->name, value ? " " : "", value ? value : "");
}

gboolean qiss_check_qasm_arguments(const QissArguments *arguments, QissOptionList building_options,
                                   GError **error)
{
    const QissOption *building = qiss_arguments_first_of(arguments, building_options);
    if (building && !qiss_arguments_has(arguments, &qiss_option_circuit))
        return QISS_FAIL(error, INPUT,
                         "--%s cannot change the circuit of --qasm; it needs a --circuit beside it",
                         building->name);

    QissOptionList problem_options =
        QISS_OPTIONS(&qiss_option_days, &qiss_option_model, &qiss_option_encoding);
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissArgument *argument = qiss_arguments_at(arguments, i);
        const QissOption *option = argument->option;
        gboolean changes_circuit = qiss_option_is_in(option, problem_options) ||
                                   qiss_option_is_in(option, building_options);
        if (argument->is_list && changes_circuit)
            return QISS_FAIL(error, INPUT,
                             "--%s takes no list with --qasm, since a file holds one circuit",
                             option->name);
    }
    return TRUE;
}
