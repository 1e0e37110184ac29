#include "command/estimate/component-table.h"

static gint64 read_column(const QissGateCounts *counts, int column)
{
    return qiss_gate_counts_column(counts, column);
}

static gint64 read_price(const QissGateCounts *counts, int column)
{
    return qiss_gate_counts_logical(counts, column);
}

const QissColumnSet qiss_paper_columns = {QISS_N_COLUMNS,
                                          {{"one_qubit", "1-qubit"},
                                           {"multi_controlled", "MCZ/MCX"},
                                           {"ccphase", "CCPhase"},
                                           {"cphase", "CPhase"},
                                           {"toffoli", "CCNOT"},
                                           {"cnot", "CNOT"}},
                                          read_column};

const QissColumnSet qiss_priced_columns = {QISS_N_LOGICAL_OPS,
                                           {{"clifford", "Clifford"},
                                            {"t", "T"},
                                            {"toffoli", "Toffoli"},
                                            {"rotations", "Arbitrary rotations"},
                                            {"measurements", "Measurements"}},
                                           read_price};

static QissValue over_the_run(gint64 once, gint64 each, const mpz_t rotations)
{
    QISS_BIG(count);
    if (rotations)
        qiss_count_whole_search(count, once, each, rotations);
    return qiss_value_big(rotations ? count : NULL);
}

QissValue qiss_columns_value(const QissColumnSet *columns, int column,
                             const QissSearchGateCounts *counts, const mpz_t rotations)
{
    return over_the_run(columns->read(&counts->once, column),
                        columns->read(&counts->per_rotation, column), rotations);
}

void qiss_columns_add(const QissColumnSet *columns, QissTable *table, const char *within,
                      const QissSearchGateCounts *counts, const mpz_t rotations)
{
    for (int i = 0; i < columns->count; i++)
        QISS_ADD(table, qiss_columns_value(columns, i, counts, rotations), columns->of[i].key,
                 columns->of[i].label, .json_group = within);
}

/* Adds the components of @depth from number @next on, with their parts, to the list at @path. */
static void fill_level(QissTable *table, const QissColumnSet *columns, const GArray *components,
                       const mpz_t rotations, const char *path, int depth, guint *next)
{
    for (guint item = 0;
         *next < components->len && g_array_index(components, QissComponent, *next).depth >= depth;
         item++) {
        const QissComponent *component = &g_array_index(components, QissComponent, (*next)++);
        const char *own = qiss_record_printf(table->record, "%s.%u", path, item);
        QissSearchGateCounts counts = {0};
        *(component->repeated ? &counts.per_rotation : &counts.once) = component->counts;
        qiss_table_row(table, own)->depth = depth;
        QISS_ADD(table,
                 qiss_value(component->is_from_file ? QISS_VALUE_TEXT : QISS_VALUE_SYMBOL,
                            g_strdup(component->name)),
                 "name", "Component", .csv_name = "component");
        QISS_ADD(table,
                 over_the_run(component->repeated ? 0 : component->calls,
                              component->repeated ? component->calls : 0, rotations),
                 "calls", "Calls");
        qiss_columns_add(columns, table, "gates", &counts, rotations);
        QISS_ADD(table, qiss_value_list(""), "components", QISS_JSON_ONLY);
        g_autofree char *parts = g_strconcat(own, ".components", NULL);
        fill_level(table, columns, components, rotations, parts, depth + 1, next);
    }
}

void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations)
{
    if (components)
        fill_level(table, columns, components, rotations, table->path, 0, &(guint){0});
}

void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean ruled)
{
    qiss_table_row(table, path)->has_rule_above = ruled;
    QISS_ADD(table, qiss_value_text("%s", name), NULL, "Component", .csv_name = "component");
}

void qiss_component_table_plot(QissRecord *record, const QissColumnSet *columns,
                               const GArray *components, guint omitted)
{
    gboolean is_users = g_array_index(components, QissComponent, 0).is_from_file;
    g_clear_pointer(&record->plot, qiss_plot_free);
    QissPlot *plot = record->plot = qiss_plot_new(qiss_record_title(
        record,
        is_users ? "Gates by component"
                 : "Gates of one rotation by component, without the inverse oracle",
        omitted | QISS_AXIS_ROTATIONS));
    g_autoptr(GPtrArray) drawn = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < components->len; i++) {
        QissComponent *component = &g_array_index(components, QissComponent, i);
        /* The inverse oracle would dwarf the parts of the oracle, which it only mirrors. */
        if (component->is_uncompute ||
            (i + 1 < components->len && component[1].depth > component->depth))
            continue;
        g_ptr_array_add(drawn, &component->counts);
        g_ptr_array_add(names, (gpointer)component->name);
    }
    qiss_plot_panel(plot, "Gates", "Component");
    qiss_plot_set(plot, "set xrange [0:*]; unset grid; set grid xtics lc rgb '#d0d0d0'");
    qiss_plot_categories(plot, 'y', names);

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
