#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <stdio.h>

/* This must be a power of two, so that the length passes through every larger one. */
#define CHUNK_BYTES 65536

/* Shorter files are read without asking about memory. */
#define MIN_CHECKED_BYTES (32L * CHUNK_BYTES)

/* An estimate of the memory that each byte read so far will need. The file may double before the
 * next check, and the caller also decodes and splits its text. */
#define BYTES_PER_BYTE_READ 8

static gboolean fail_to_read(const char *path, const char *what, int number, GError **error)
{
    g_autofree char *printable = qiss_printable(path);
    return QISS_FAIL(error, INPUT, "cannot read %s '%s': %s", what, printable, g_strerror(number));
}

/* Asks each time that the @length has doubled. */
static gboolean check_memory(gsize length, const char *what, GError **error)
{
    gboolean is_power_of_two = (length & (length - 1)) == 0;
    if (length < MIN_CHECKED_BYTES || !is_power_of_two)
        return TRUE;
    return qiss_memory_check(BYTES_PER_BYTE_READ * (double)length, what, error);
}

static GString *read_chunks(FILE *file, const char *path, const char *what, gsize max_bytes,
                            GError **error)
{
    g_autoptr(GString) data = g_string_new(NULL);
    while (!feof(file) && data->len <= max_bytes) {
        gsize length = data->len;
        if (!check_memory(length, what, error))
            return NULL;
        g_string_set_size(data, length + CHUNK_BYTES);
        gsize added = fread(data->str + length, 1, CHUNK_BYTES, file);
        if (ferror(file)) {
            fail_to_read(path, what, errno, error);
            return NULL;
        }
        g_string_set_size(data, length + added);
    }
    return g_steal_pointer(&data);
}

GString *qiss_file_read(const char *path, const char *what, gsize max_bytes, GError **error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        fail_to_read(path, what, errno, error);
        return NULL;
    }
    GString *data = read_chunks(file, path, what, max_bytes, error);
    (void)fclose(file);
    return data;
}
