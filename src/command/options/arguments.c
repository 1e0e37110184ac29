#include "command/options/arguments.h"

#include <string.h>

static void argument_clear(gpointer argument)
{
    g_array_unref(((QissArgument *)argument)->values);
}

QissArguments *qiss_arguments_new(const char *command, QissOptionList options,
                                  gboolean allows_lists)
{
    QissArguments *arguments = g_new(QissArguments, 1);
    *arguments = (QissArguments){
        .command = command,
        .options = options,
        .allows_lists = allows_lists,
        .given = g_array_new(FALSE, FALSE, sizeof(QissArgument)),
        .command_line = g_string_new(command),
        .owned = g_ptr_array_new_with_free_func(g_free),
    };
    g_array_set_clear_func(arguments->given, argument_clear);
    return arguments;
}

void qiss_arguments_free(QissArguments *arguments)
{
    g_array_unref(arguments->given);
    g_string_free(arguments->command_line, TRUE);
    g_ptr_array_unref(arguments->owned);
    g_free(arguments);
}

/* Returns the value of each of @items, or NULL if one is bad. */
static GArray *read_items(const QissOption *option, const GPtrArray *items, GPtrArray *owned,
                          GError **error)
{
    g_autoptr(GArray) values = g_array_new(FALSE, TRUE, option->size);
    g_array_set_size(values, items->len);
    for (guint i = 0; i < items->len; i++)
        if (!option->read(option, items->pdata[i], values->data + i * option->size, owned, error))
            return NULL;
    return g_steal_pointer(&values);
}

/* Fills in the values of an @argument that is no flag. */
static gboolean read_values(QissArguments *arguments, QissArgument *argument, GError **error)
{
    const QissOption *option = argument->option;
    const char *text = argument->text;
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    if (!option->split)
        g_ptr_array_add(items, g_strdup(text));
    else if (!option->split(option, text, items, error))
        return FALSE;
    g_assert(items->len > 0);

    /* Two dots also occur in paths, but a path is its own item. */
    gboolean is_range = strstr(text, "..") && !g_str_equal(items->pdata[0], text);
    argument->is_list = items->len > 1 || is_range;
    if (argument->is_list && !arguments->allows_lists)
        return QISS_REFUSE(error, text, "is a list, but a file holds one circuit");
    argument->values = read_items(option, items, arguments->owned, error);
    return argument->values != NULL;
}

static void set_flag(QissArgument *argument)
{
    g_assert(argument->option->size == sizeof(gboolean));
    gboolean is_set = TRUE;
    argument->values = g_array_new(FALSE, FALSE, sizeof(gboolean));
    g_array_append_val(argument->values, is_set);
}

/* Puts @argument at its place in the order of the options, in place of any earlier one there. */
static void insert_argument(QissArguments *arguments, const QissArgument *argument)
{
    GArray *given = arguments->given;
    guint at = 0;
    while (at < given->len && qiss_arguments_at(arguments, at)->position < argument->position)
        at++;
    if (at < given->len && qiss_arguments_at(arguments, at)->position == argument->position)
        g_array_remove_index(given, at);
    g_array_insert_vals(given, at, argument, 1);
}

static void append_to_command_line(GString *command_line, const char *name, const char *text)
{
    g_string_append_printf(command_line, " --%s", name);
    if (!text)
        return;
    gsize safe_length = strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-+.,:=/");
    gboolean needs_quotes = safe_length == 0 || text[safe_length] != '\0';
    g_autofree char *printable = qiss_printable(text);
    g_autofree char *quoted = g_shell_quote(printable);
    g_string_append_printf(command_line, " %s", needs_quotes ? quoted : text);
}

gboolean qiss_arguments_set(QissArguments *arguments, const char *name, const char *text,
                            GError **error)
{
    guint position = 0;
    while (arguments->options[position] && !g_str_equal(arguments->options[position]->name, name))
        position++;
    const QissOption *option = arguments->options[position];
    if (!option) {
        g_autofree char *quoted = qiss_quote(name);
        return QISS_FAIL(error, INPUT, "%s has no option %s", arguments->command, quoted);
    }
    gboolean is_flag = option->argument == NULL;
    g_assert(is_flag == (option->read == NULL));
    if (is_flag && text)
        return QISS_FAIL(error, INPUT, "--%s takes no value", name);
    if (!is_flag && !text)
        return QISS_FAIL(error, INPUT, "--%s takes a value", name);

    char *kept_text = g_strdup(is_flag ? "" : text);
    g_ptr_array_add(arguments->owned, kept_text);
    QissArgument argument = {.option = option, .position = position, .text = kept_text};
    if (is_flag) {
        set_flag(&argument);
    } else if (!read_values(arguments, &argument, error)) {
        g_prefix_error(error, "--%s: ", name);
        return FALSE;
    }
    insert_argument(arguments, &argument);
    append_to_command_line(arguments->command_line, name, text);
    return TRUE;
}

const QissArgument *qiss_arguments_find(const QissArguments *arguments, const QissOption *option)
{
    for (guint i = 0; i < arguments->given->len; i++)
        if (qiss_arguments_at(arguments, i)->option == option)
            return qiss_arguments_at(arguments, i);
    return NULL;
}

const QissOption *qiss_arguments_first_of(const QissArguments *arguments, QissOptionList list)
{
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissOption *option = qiss_arguments_at(arguments, i)->option;
        if (qiss_option_is_in(option, list))
            return option;
    }
    return NULL;
}

guint qiss_arguments_varied_axes(const QissArguments *arguments)
{
    guint axes = 0;
    for (guint i = 0; i < arguments->given->len; i++) {
        const QissArgument *argument = qiss_arguments_at(arguments, i);
        const QissOption *option = argument->option;
        /* An option and one that extends it make a list together, even with one value each. */
        if (argument->is_list ||
            (option->extends && qiss_arguments_has(arguments, option->extends)))
            axes |= option->axis;
    }
    return axes;
}

void qiss_argument_apply(const QissArgument *argument, guint index, gpointer options)
{
    const QissOption *option = argument->option;
    g_assert(index < argument->values->len);
    memcpy((char *)options + option->offset, argument->values->data + index * option->size,
           option->size);
}
