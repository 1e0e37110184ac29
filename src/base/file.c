#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <stdio.h>

#define CHUNK_BYTES 65536

/* Its text is decoded and split too. */
#define COPIES 8

GString *qiss_file_read(const char *path, const char *what, gsize max_bytes, GError **error)
{
    g_autoptr(GString) data = g_string_new(NULL);
    FILE *file = fopen(path, "rb");
    int failure = file ? 0 : errno;
    gboolean fits = TRUE;
    while (file && fits && !failure && !feof(file) && data->len <= max_bytes) {
        gsize length = data->len;
        fits = length < 32L * CHUNK_BYTES || (length & (length - 1)) ||
               qiss_memory_check(COPIES * (double)length, what, error);
        g_string_set_size(data, length + CHUNK_BYTES);
        g_string_set_size(data, length + fread(data->str + length, 1, CHUNK_BYTES, file));
        failure = ferror(file) ? errno : 0;
    }
    if (file)
        (void)fclose(file);
    g_autofree char *printable = qiss_printable(path);
    if (failure && fits)
        return QISS_FAIL_NULL(error, INPUT, "cannot read %s '%s': %s", what, printable,
                              g_strerror(failure));
    return fits ? g_steal_pointer(&data) : NULL;
}
