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

static void add_component(QissTable *table, const QissColumnSet *columns,
                          const QissComponent *component, const mpz_t rotations)
{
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
    qiss_columns_add(columns, table, "gates", &counts, rotations);
    /* In JSON every component has a list of its parts, even if that stays empty. */
    QISS_ADD(table, qiss_value_list(""), "components", QISS_JSON_ONLY);
}

/* @components is a tree in preorder. This adds the siblings at @depth from number @next on, each
 * followed by its parts, as the JSON list at @path. Returns the number of the first component that
 * it did not add. */
static guint add_siblings(QissTable *table, const QissColumnSet *columns, const GArray *components,
                          const mpz_t rotations, const char *path, int depth, guint next)
{
    for (guint item = 0; next < components->len; item++) {
        const QissComponent *component = &g_array_index(components, QissComponent, next);
        if (component->depth < depth)
            break;
        const char *item_path = qiss_record_printf(table->record, "%s.%u", path, item);
        qiss_table_row(table, item_path)->depth = depth;
        add_component(table, columns, component, rotations);
        g_autofree char *parts_path = g_strconcat(item_path, ".components", NULL);
        next = add_siblings(table, columns, components, rotations, parts_path, depth + 1, next + 1);
    }
    return next;
}

void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations)
{
    if (components)
        add_siblings(table, columns, components, rotations, table->path, 0, 0);
}

void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean has_rule_above)
{
    qiss_table_row(table, path)->has_rule_above = has_rule_above;
    QISS_ADD(table, qiss_value_text("%s", name), NULL, "Component", .csv_name = "component");
}

void qiss_component_table_plot(QissRecord *record, const char *heading, guint omitted_axes,
                               const QissColumnSet *columns, const GArray *components)
{
    QissPlot *plot =
        qiss_plot_new(qiss_record_title(record, heading, omitted_axes | QISS_AXIS_ROTATIONS));
    g_clear_pointer(&record->plot, qiss_plot_free);
    record->plot = plot;

    g_autoptr(GPtrArray) drawn = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < components->len; i++) {
        QissComponent *component = &g_array_index(components, QissComponent, i);
        gboolean has_parts =
            i + 1 < components->len &&
            g_array_index(components, QissComponent, i + 1).depth > component->depth;
        /* The inverse oracle would dwarf the parts of the oracle, which it only mirrors. */
        if (component->is_uncompute || has_parts)
            continue;
        g_ptr_array_add(drawn, &component->counts);
        g_ptr_array_add(names, (gpointer)component->name);
    }
    qiss_plot_panel(plot, "Gates", "Component");
    qiss_plot_set(plot, "set xrange [0:*]; unset grid; set grid xtics lc rgb '#d0d0d0'");
    qiss_plot_categories(plot, 'y', names);

    /* Each column adds a segment to each bar, which starts where the bar ended so far. */
    g_autofree double *ends = g_new0(double, drawn->len);
    for (int column = 0; column < columns->count; column++) {
        qiss_plot_series(plot, columns->of[column].label, QISS_PLOT_SEGMENTS, column);
        for (guint i = 0; i < drawn->len; i++) {
            double count = (double)columns->read(drawn->pdata[i], column);
            if (count > 0)
                qiss_plot_point(plot, i, ends[i], ends[i] + count);
            ends[i] += count;
        }
    }
}
