#include "command/estimate/component-table.h"

static gint64 read_paper_column(const QissGateCounts *counts, int column)
{
    return qiss_gate_counts_column(counts, column);
}

static gint64 read_priced_column(const QissGateCounts *counts, int column)
{
    return qiss_gate_counts_logical(counts, column);
}

const QissColumnSet qiss_paper_columns = {
    .count = QISS_N_COLUMNS,
    .of = {{"one_qubit", "1-qubit"},
           {"multi_controlled", "MCZ/MCX"},
           {"ccphase", "CCPhase"},
           {"cphase", "CPhase"},
           {"toffoli", "CCNOT"},
           {"cnot", "CNOT"}},
    .read = read_paper_column,
};

const QissColumnSet qiss_priced_columns = {
    .count = QISS_N_LOGICAL_OPS,
    .of = {{"clifford", "Clifford"},
           {"t", "T"},
           {"toffoli", "Toffoli"},
           {"rotations", "Arbitrary rotations"},
           {"measurements", "Measurements"}},
    .read = read_priced_column,
};

static QissValue over_the_run(gint64 once, gint64 per_rotation, const mpz_t rotations)
{
    if (!rotations)
        return qiss_value_big(NULL);
    QISS_BIG(count);
    qiss_count_whole_search(count, once, per_rotation, rotations);
    return qiss_value_big(count);
}

QissValue qiss_columns_value(const QissColumnSet *columns, int column,
                             const QissSearchGateCounts *counts, const mpz_t rotations)
{
    return over_the_run(columns->read(&counts->once, column),
                        columns->read(&counts->per_rotation, column), rotations);
}

void qiss_columns_add(const QissColumnSet *columns, QissTable *table, const char *json_group,
                      const QissSearchGateCounts *counts, const mpz_t rotations)
{
    for (int i = 0; i < columns->count; i++)
        QISS_ADD(table, qiss_columns_value(columns, i, counts, rotations), columns->of[i].key,
                 columns->of[i].label, .json_group = json_group,
                 .has_log2 = table->record->has_unbounded_counts);
}

void qiss_component_t_total(mpz_t t_total, const QissComponent *component,
                            const QissLogical *logical, const mpz_t rotations)
{
    qiss_logical_t_total_of(t_total, logical, &component->counts);
    if (component->repeated)
        mpz_mul(t_total, t_total, rotations);
}

double qiss_t_share(const mpz_t t_total, const QissLogical *logical)
{
    if (mpz_sgn(logical->t_total) == 0)
        return NAN;
    return mpz_sgn(t_total) == 0 ? 0
                                 : exp2(qiss_big_log2(t_total) - qiss_big_log2(logical->t_total));
}

void qiss_component_table_add_t_total(QissTable *table, const mpz_t t_total,
                                      const QissLogical *logical, gboolean is_in_json)
{
    /* The CSV has a column t_total already, for the whole run. */
    QISS_ADD(table, qiss_value_big(t_total), is_in_json ? "t_total" : NULL, "T total",
             .csv_name = "component_t_total", .csv_since = 2,
             .has_log2 = table->record->has_unbounded_counts);
    QISS_ADD(table, qiss_value_real("%.1f", t_total ? 100 * qiss_t_share(t_total, logical) : NAN),
             is_in_json ? "t_percent" : NULL, "% of T", .csv_name = "t_percent", .csv_since = 2);
}

/* What the rows of a table have in common. */
typedef struct {
    QissTable *table;
    const QissColumnSet *columns;
    const GArray *components;
    mpz_srcptr rotations;
    const QissLogical *logical;
} Rows;

static void add_component(const Rows *rows, const QissComponent *component)
{
    QissTable *table = rows->table;
    mpz_srcptr rotations = rows->rotations;
    QissSearchGateCounts counts = {0};
    QissValue calls;
    if (component->repeated) {
        counts.per_rotation = component->counts;
        calls = over_the_run(0, component->calls, rotations);
    } else {
        counts.once = component->counts;
        calls = over_the_run(component->calls, 0, rotations);
    }
    QISS_ADD(table,
             qiss_value(component->is_from_file ? QISS_VALUE_TEXT : QISS_VALUE_SYMBOL,
                        g_strdup(component->name)),
             "name", "Component", .csv_name = "component");
    QISS_ADD(table, calls, "calls", "Calls", .has_log2 = table->record->has_unbounded_counts);
    qiss_columns_add(rows->columns, table, "gates", &counts, rotations);
    if (rows->logical) {
        QISS_BIG(t_total);
        if (rotations)
            qiss_component_t_total(t_total, component, rows->logical, rotations);
        qiss_component_table_add_t_total(table, rotations ? t_total : NULL, rows->logical, TRUE);
    }
    /* In JSON every component has a list of its parts, even if that stays empty. */
    QISS_ADD(table, qiss_value_list(""), "components", QISS_JSON_ONLY);
}

/* The components are a tree in preorder. This adds the siblings at @depth from number @next on,
 * each followed by its parts, as the JSON list at @path. Returns the number of the first component
 * that it did not add. */
static guint add_siblings(const Rows *rows, const char *path, int depth, guint next)
{
    QissTable *table = rows->table;
    const GArray *components = rows->components;
    for (guint item = 0; next < components->len; item++) {
        const QissComponent *component = &g_array_index(components, QissComponent, next);
        if (component->depth < depth)
            break;
        const char *item_path = qiss_record_printf(table->record, "%s.%u", path, item);
        qiss_table_row(table, item_path)->depth = depth;
        add_component(rows, component);
        g_autofree char *parts_path = g_strconcat(item_path, ".components", NULL);
        next = add_siblings(rows, parts_path, depth + 1, next + 1);
    }
    return next;
}

void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations,
                               const QissLogical *logical)
{
    Rows rows = {table, columns, components, rotations, logical};
    if (components)
        add_siblings(&rows, table->path, 0, 0);
}

void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean has_rule_above)
{
    qiss_table_row(table, path)->has_rule_above = has_rule_above;
    QISS_ADD(table, qiss_value_text("%s", name), NULL, "Component", .csv_name = "component");
}
