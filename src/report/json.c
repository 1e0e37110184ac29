/* The tree of a record's keys. A number that a double would not hold exactly becomes a string. */
#include "report/writers.h"

#include <jansson.h>
#include <string.h>

#define MAX_EXACT_INTEGER (1L << 53)

/* A decimal of so many digits passes through a double unchanged. */
#define DOUBLE_DIGITS 15

static json_t *decimal_json(const char *text)
{
    gint64 whole = 0;
    if (g_ascii_string_to_signed(text, 10, -MAX_EXACT_INTEGER, MAX_EXACT_INTEGER, &whole, NULL))
        return json_integer(whole);
    return strlen(text) > DOUBLE_DIGITS + 1 || !strchr(text, '.')
               ? json_string(text)
               : json_real(g_ascii_strtod(text, NULL));
}

static json_t *value_json(const QissValue *value)
{
    switch (value->kind) {
    case QISS_VALUE_MISSING:
        return json_null();
    case QISS_VALUE_TEXT:
    case QISS_VALUE_SYMBOL:
    case QISS_VALUE_FORMULA:
        return json_string(value->text);
    case QISS_VALUE_BOOLEAN:
        return json_boolean(g_str_equal(value->text, "true"));
    case QISS_VALUE_COUNT:
    case QISS_VALUE_DECIMAL:
        return decimal_json(value->text);
    case QISS_VALUE_LIST: {
        json_t *array = json_array();
        for (guint i = 0; i < value->items->len; i++)
            json_array_append_new(array, value_json(&g_array_index(value->items, QissValue, i)));
        return array;
    }
    default:
        if (isfinite(qiss_real_value(value->number)))
            return json_real(qiss_real_value(value->number));
        g_autofree char *text = qiss_value_data_text(value);
        return json_string(text);
    }
}

/* The node at @path below @node, which is made if need be: an array if @is_list. NULL below a null,
 * so that a view need only say that a whole group is missing. */
static json_t *ensure_node(json_t *node, const char *path, gboolean is_list)
{
    if (!path || !*path || !node || json_is_null(node))
        return json_is_null(node) ? NULL : node;
    const char *dot = strchr(path, '.');
    g_autofree char *key = dot ? g_strndup(path, dot - path) : g_strdup(path);
    json_t *child = json_is_array(node) ? json_array_get(node, g_ascii_strtoull(key, NULL, 10))
                                        : json_object_get(node, key);
    if (!child) {
        child = (dot ? g_ascii_isdigit(dot[1]) : is_list) ? json_array() : json_object();
        if (json_is_array(node))
            json_array_append_new(node, child);
        else
            json_object_set_new(node, key, child);
    }
    return ensure_node(child, dot ? dot + 1 : NULL, is_list);
}

static void add_provenance(json_t *root, QissProvenance provenance, const char *const *parts)
{
    if (provenance == QISS_PROVENANCE_EXACT)
        return;
    g_autoptr(GString) key = g_string_new(NULL);
    for (int i = 0; i < 3; i++)
        if (parts[i] && parts[i][0])
            g_string_append_printf(key, "%s%s", key->len ? "." : "", parts[i]);
    json_object_set_new(ensure_node(root, "provenance", FALSE), key->str,
                        json_string(qiss_provenance_name(provenance)));
}

static void add_row(json_t *root, const QissTable *table, const QissRow *row)
{
    json_t *object = ensure_node(root, row->path, FALSE);
    for (guint i = 0; i < row->figures->len; i++) {
        const QissFigure *figure = &g_array_index(row->figures, QissFigure, i);
        const QissFigureSpec *spec = figure->spec;
        json_t *parent = spec && spec->key && qiss_spec_is_in(spec, QISS_FORMAT_JSON)
                             ? ensure_node(object, spec->json_group, FALSE)
                             : NULL;
        if (!parent)
            continue;
        json_object_set_new_nocheck(parent, spec->key, value_json(&figure->value));
        /* The items of a list share one entry, under the list's own path. */
        gboolean is_item = table->path && g_str_has_prefix(row->path, table->path);
        if (figure->value.kind != QISS_VALUE_MISSING && !is_item)
            add_provenance(root, spec->provenance,
                           (const char *[]){row->path, spec->json_group, spec->key});
    }
}

static json_t *record_json(const QissRecord *record)
{
    json_t *root = record->runs ? json_array() : json_object();
    for (guint i = 0; record->runs && i < record->runs->len; i++)
        json_array_append_new(root, record_json(record->runs->pdata[i]));
    for (guint i = 0; !record->runs && i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        ensure_node(root, table->path, TRUE);
        add_provenance(root, table->provenance, (const char *[]){table->path, NULL, NULL});
        for (guint row = 0; row < table->rows->len; row++)
            if (qiss_table_row_at(table, row)->path)
                add_row(root, table, qiss_table_row_at(table, row));
    }
    return root;
}

static int append_to_string(const char *text, size_t length, void *out)
{
    g_string_append_len(out, text, (gssize)length);
    return 0;
}

void qiss_write_json(GString *out, const QissRecord *record)
{
    json_auto_t *json = record_json(record);
    json_dump_callback(json, append_to_string, out,
                       JSON_INDENT(2) | JSON_REAL_PRECISION(DOUBLE_DIGITS));
    g_string_append_c(out, '\n');
}
