/* qiss_model_load: finds the text of a model, and hands it to the parser in read-model.c.
 *
 * A name is tried first as a regular file, then as one of the lines that ship with qiss, and last
 * as any other path, such as a pipe. No name at all means the paper's line. */
#include "base/file.h"
#include "plant/model/model.h"

#include <string.h>

/* The shipped lines are compiled in from data/, so that they are found whether or not the tools
 * are installed. */
static const struct {
    const char *name;
    const char *text;
} shipped[] = {
#include "shipped-lines.inc"
};

static QissModel *read_file(const char *path, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GString) data = qiss_file_read(path, "the model", QISS_MAX_FILE_BYTES, &failure);
    if (data)
        return qiss_model_parse(data->str, data->len, path, error);

    /* A bare name that is no file may be a shipped line's, misspelt. */
    g_autoptr(GString) hint = g_string_new(NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS) && !strchr(path, '/'))
        for (gsize i = 0; i < G_N_ELEMENTS(shipped); i++)
            g_string_append_printf(hint, "%s%s", i ? ", " : "; the shipped lines are ",
                                   shipped[i].name);
    return QISS_FAIL_NULL(error, INPUT, "%s%s", failure->message, hint->str);
}

QissModel *qiss_model_load(const char *name, GError **error)
{
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    if (name && g_file_test(name, G_FILE_TEST_IS_REGULAR))
        return read_file(name, error);
    const char *wanted = name ? name : "paper";
    for (gsize i = 0; i < G_N_ELEMENTS(shipped); i++) {
        g_autofree char *file_name = g_strconcat(shipped[i].name, ".ini", NULL);
        if (g_ascii_strcasecmp(wanted, shipped[i].name) != 0 &&
            g_ascii_strcasecmp(wanted, file_name) != 0)
            continue;
        QissModel *model =
            qiss_model_parse(shipped[i].text, strlen(shipped[i].text), shipped[i].name, error);
        g_assert(model != NULL);
        model->is_default = name == NULL;
        return model;
    }
    return read_file(wanted, error);
}
