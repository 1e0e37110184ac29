/* Writes a record as JSON, with Jansson.
 *
 * A run is one object. Each figure is put into it at its full key, a dotted path such as
 * "components.3.gates.t" (record.h). The objects and arrays along that path are made when they are
 * first needed. A sweep is an array of its runs' objects.
 *
 * Many JSON readers hold every number as a double. So a count or a decimal with too many digits
 * for a double is written as a string, and so is a real number past a double's range. The object
 * "provenance" maps the full key of each figure that is not exact to a word such as "sampled". */
#include "report/writers.h"

#include <jansson.h>
#include <string.h>

/* A double holds every integer up to this. */
#define MAX_EXACT_INTEGER (1L << 53)

/* A decimal of so many digits passes through a double unchanged. */
#define DOUBLE_DIGITS 15

static json_t *exact_number_json(const char *digits)
{
    gint64 whole = 0;
    if (g_ascii_string_to_signed(digits, 10, -MAX_EXACT_INTEGER, MAX_EXACT_INTEGER, &whole, NULL))
        return json_integer(whole);
    /* The point takes one character. */
    if (strchr(digits, '.') && strlen(digits) <= DOUBLE_DIGITS + 1)
        return json_real(g_ascii_strtod(digits, NULL));
    return json_string(digits);
}

static json_t *real_number_json(const QissValue *value)
{
    double number = qiss_real_value(value->number);
    if (isfinite(number))
        return json_real(number);
    g_autofree char *text = qiss_value_data_text(value);
    return json_string(text);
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
        return exact_number_json(value->text);
    case QISS_VALUE_REAL:
    case QISS_VALUE_POWER:
    case QISS_VALUE_SECONDS:
        return real_number_json(value);
    case QISS_VALUE_LIST: {
        json_t *array = json_array();
        for (guint i = 0; i < value->items->len; i++)
            json_array_append_new(array, value_json(&g_array_index(value->items, QissValue, i)));
        return array;
    }
    }
    g_assert_not_reached();
}

/* Returns the child of @parent with this @key, which for an array is an index. A child that is not
 * there is made, as an array if @is_array and else as an object. The rows of a list come in order,
 * so a new item of an array is always its next. */
static json_t *ensure_child(json_t *parent, const char *key, gboolean is_array)
{
    json_t *child = json_is_array(parent) ? json_array_get(parent, g_ascii_strtoull(key, NULL, 10))
                                          : json_object_get(parent, key);
    if (child)
        return child;
    child = is_array ? json_array() : json_object();
    if (json_is_array(parent))
        json_array_append_new(parent, child);
    else
        json_object_set_new(parent, key, child);
    return child;
}

/* Returns the node at the dotted @path below @node, and makes what is missing on the way. A node is
 * an array if an index follows it in the path, and the last one if @ends_in_array.
 *
 * It returns NULL if the path meets a null. So a tool can mark a whole group as missing with one
 * figure, and the figures within that group are dropped. */
static json_t *ensure_node(json_t *node, const char *path, gboolean ends_in_array)
{
    if (!node || json_is_null(node))
        return NULL;
    if (!path || !*path)
        return node;
    const char *dot = strchr(path, '.');
    if (!dot)
        return ensure_node(ensure_child(node, path, ends_in_array), NULL, ends_in_array);
    g_autofree char *key = g_strndup(path, dot - path);
    const char *rest = dot + 1;
    return ensure_node(ensure_child(node, key, g_ascii_isdigit(*rest)), rest, ends_in_array);
}

static void append_to_path(GString *path, const char *part)
{
    if (!part || !*part)
        return;
    if (path->len > 0)
        g_string_append_c(path, '.');
    g_string_append(path, part);
}

/* Enters the @provenance of what is at @path, @group and @key, any of which may be NULL. */
static void add_provenance(json_t *root, QissProvenance provenance, const char *path,
                           const char *group, const char *key)
{
    if (provenance == QISS_PROVENANCE_EXACT)
        return;
    g_autoptr(GString) full_key = g_string_new(NULL);
    append_to_path(full_key, path);
    append_to_path(full_key, group);
    append_to_path(full_key, key);
    json_object_set_new(ensure_node(root, "provenance", FALSE), full_key->str,
                        json_string(qiss_provenance_name(provenance)));
}

static void add_row(json_t *root, const QissTable *table, const QissRow *row)
{
    json_t *object = ensure_node(root, row->path, FALSE);
    /* The items of a list share one entry of provenance, under the list's own path. */
    gboolean is_list_item = table->path && g_str_has_prefix(row->path, table->path);
    for (guint i = 0; i < row->figures->len; i++) {
        const QissFigure *figure = &g_array_index(row->figures, QissFigure, i);
        const QissFigureSpec *spec = figure->spec;
        if (!spec || !spec->key || !qiss_spec_is_in(spec, QISS_FORMAT_JSON))
            continue;
        json_t *group = ensure_node(object, spec->json_group, FALSE);
        if (!group)
            continue;
        /* The keys are the program's own, so Jansson need not check that they are UTF-8. */
        json_object_set_new_nocheck(group, spec->key, value_json(&figure->value));
        if (figure->value.kind != QISS_VALUE_MISSING && !is_list_item)
            add_provenance(root, spec->provenance, row->path, spec->json_group, spec->key);
    }
}

static json_t *run_json(const QissRecord *record)
{
    json_t *root = json_object();
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        /* A list has its array even if it has no rows. */
        ensure_node(root, table->path, TRUE);
        /* The items of a list share one entry. In any other table, each figure has its own. */
        if (table->path)
            add_provenance(root, table->provenance, table->path, NULL, NULL);
        for (guint row = 0; row < table->rows->len; row++)
            if (qiss_table_row_at(table, row)->path)
                add_row(root, table, qiss_table_row_at(table, row));
    }
    return root;
}

static json_t *sweep_json(const GPtrArray *runs)
{
    json_t *array = json_array();
    for (guint i = 0; i < runs->len; i++)
        json_array_append_new(array, run_json(runs->pdata[i]));
    return array;
}

static int append_to_string(const char *text, size_t length, void *out)
{
    g_string_append_len(out, text, (gssize)length);
    return 0;
}

void qiss_write_json(GString *out, const QissRecord *record)
{
    json_auto_t *json = record->runs ? sweep_json(record->runs) : run_json(record);
    json_dump_callback(json, append_to_string, out,
                       JSON_INDENT(2) | JSON_REAL_PRECISION(DOUBLE_DIGITS));
    g_string_append_c(out, '\n');
}
