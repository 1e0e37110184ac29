/* Finds a model by its path, or by the name of a shipped line. */
#include "model/model.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Compiled in from data/, so that they are found whether or not the tools are installed. */
static const struct {
    const char *name, *text;
} shipped[] = {
#include "shipped-lines.inc"
};

static QissModel *refuse_file(const char *path, int number, GError **error)
{
    g_autofree char *printable = qiss_printable(path);
    g_autoptr(GString) hint = g_string_new(NULL);
    for (gsize i = 0; number == ENOENT && !strchr(path, '/') && i < G_N_ELEMENTS(shipped); i++)
        g_string_append_printf(hint, "%s%s", i ? ", " : "; the shipped lines are ",
                               shipped[i].name);
    return QISS_FAIL_NULL(error, INPUT, "cannot read the model '%s': %s%s", printable,
                          g_strerror(number), hint->str);
}

static QissModel *read_file(const char *path, GError **error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return refuse_file(path, errno, error);
    /* One byte past the limit is enough to refuse even a stream without end. */
    g_autofree char *data = g_malloc(QISS_MAX_FILE_BYTES + 1);
    gsize length = fread(data, 1, QISS_MAX_FILE_BYTES + 1, file);
    int failure = ferror(file) ? errno : 0;
    (void)fclose(file);
    return failure ? refuse_file(path, failure, error)
                   : qiss_model_parse(data, length, path, error);
}

QissModel *qiss_model_load(const char *name, GError **error)
{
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
        model->is_default = !name;
        return model;
    }
    return read_file(name, error);
}
