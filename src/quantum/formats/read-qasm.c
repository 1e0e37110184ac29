#include "quantum/formats/read-qasm.h"
#include "base/decode.h"
#include "base/file.h"
#include "base/memory.h"
#include "quantum/formats/read-qasm-labels.h"
#include "quantum/formats/read-qasm-statements.h"

#define MAX_FILE_BYTES 1000000000

/* An estimate of the copies that decoding makes of each byte of the file. */
#define BYTES_PER_CHARACTER 4.0

/* Whether @data has only printable ASCII, line feeds and tabs. */
static gboolean is_plain_ascii(const char *data, gsize length)
{
    for (gsize i = 0; i < length; i++)
        if ((data[i] < ' ' || data[i] > '~') && data[i] != '\n' && data[i] != '\t')
            return FALSE;
    return TRUE;
}

/* Returns @data as a string in UTF-8 with LF line ends. Plain ASCII is only copied, because
 * decoding it would take longer than all the rest of the reading. */
static char *decode(const char *data, gsize length, GError **error)
{
    if (length == 0)
        return g_strdup("");
    if (is_plain_ascii(data, length))
        return g_strndup(data, length);
    return qiss_decode_text(data, length, FALSE, error);
}

QissProgram *qiss_import_text(const char *data, gsize length, const char *name, GError **error)
{
    g_autofree char *printable = qiss_printable(name);
    if (length > MAX_FILE_BYTES)
        return QISS_FAIL_NULL(error, LIMIT, "%s: the file is past the limit of 1 GB", printable);
    if (!qiss_memory_check(BYTES_PER_CHARACTER * (double)length + 1, "reading the circuit", error))
        return NULL;
    g_autofree char *text = decode(data, length, error);
    QissProgram *program = text ? qiss_statements_read(text, error) : NULL;
    if (!program) {
        g_prefix_error(error, "%s:", printable);
        return NULL;
    }
    program->file = qiss_dag_printf(program->dag, "%s", printable);
    qiss_label_imported_calls(program->roots[QISS_ROOT_ROTATION]);
    return program;
}

QissProgram *qiss_import_file(const char *path, GError **error)
{
    g_autoptr(GString) data = qiss_file_read(path, "the circuit", MAX_FILE_BYTES, error);
    return data ? qiss_import_text(data->str, data->len, path, error) : NULL;
}
