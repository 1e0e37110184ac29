#include "job/estimate/breakdown.h"

static gint64 read_column(const QissTally *tally, int column)
{
    return qiss_tally_column(tally, column);
}

static gint64 read_price(const QissTally *tally, int column)
{
    return qiss_tally_price(tally, column);
}

const QissColumnSet qiss_paper_columns = {QISS_N_COLUMNS,
                                          {{"one_qubit", "1-qubit"},
                                           {"multi_controlled", "MCZ/MCX"},
                                           {"ccphase", "CCPhase"},
                                           {"cphase", "CPhase"},
                                           {"toffoli", "CCNOT"},
                                           {"cnot", "CNOT"}},
                                          read_column};

const QissColumnSet qiss_priced_columns = {QISS_N_PRICES,
                                           {{"clifford", "Clifford"},
                                            {"t", "T"},
                                            {"toffoli", "Toffoli"},
                                            {"rotations", "Rotations"},
                                            {"measurements", "Measurements"}},
                                           read_price};

QissCell qiss_component_cell(const char *name)
{
    static const char *const symbols[][2] = {
        {"B_init", "$B_\\mathrm{init}$"},
        {"-S1", "$-$S1"},
        {"-S2", "$-$S2"},
        {"MAX(0,B)", "$\\mathrm{MAX}(0,\\tilde B)$"},
        {"-(B_max+1)", "$-(B_\\mathrm{max}+1)$"},
        {"B_max+1", "$B_\\mathrm{max}+1$"},
        {"B_max-B_init+V_low", "$B_\\mathrm{max}{-}B_\\mathrm{init}{+}V_\\mathrm{low}$"},
        {"2*delta+1", "$2\\Delta+1$"},
        {"-C_max", "$-C_\\mathrm{max}$"},
        {"c1", "$c_1$"},
        {"c2", "$c_2$"},
        {"c3", "$c_3$"},
        {"c_cost", "$c_\\mathrm{cost}$"},
    };
    QissCell cell = qiss_cell_text("%s", name);
    for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++)
        if (g_str_equal(name, symbols[i][0]))
            cell.latex = g_strdup(symbols[i][1]);
    return cell;
}

void qiss_columns_add_to(const QissColumnSet *columns, QissTable *table)
{
    for (int i = 0; i < columns->count; i++)
        qiss_table_add_column(table, columns->of[i].key, columns->of[i].header);
}

void qiss_columns_count(const QissColumnSet *columns, int column, const QissSearchTally *tally,
                        const mpz_t rotations, mpz_t count)
{
    qiss_count_over(count, columns->read(&tally->once, column), columns->read(&tally->each, column),
                    rotations);
}

void qiss_columns_add_cells(const QissColumnSet *columns, QissTable *table,
                            const QissSearchTally *tally, const mpz_t rotations)
{
    QISS_BIG(count);
    for (int i = 0; i < columns->count; i++) {
        qiss_columns_count(columns, i, tally, rotations, count);
        qiss_table_add(table, qiss_cell_big(count));
    }
}

json_t *qiss_columns_json(const QissColumnSet *columns, const QissSearchTally *tally,
                          const mpz_t rotations)
{
    json_t *gates = json_object();
    QISS_BIG(count);
    for (int i = 0; i < columns->count; i++) {
        qiss_columns_count(columns, i, tally, rotations, count);
        qiss_json_set(gates, columns->of[i].key, qiss_json_big(count));
    }
    return gates;
}

/* Sets @calls, and returns the component's gates. */
static QissSearchTally over_the_run(const QissBreakdown *breakdown, const QissComponent *component,
                                    mpz_t calls)
{
    QissSearchTally tally = {0};
    *(component->repeated ? &tally.each : &tally.once) = component->tally;
    qiss_count_over(calls, component->repeated ? 0 : component->calls,
                    component->repeated ? component->calls : 0, breakdown->rotations);
    return tally;
}

void qiss_breakdown_fill_table(const QissBreakdown *breakdown, QissTable *table)
{
    qiss_table_add_column(table, "component", "Component");
    qiss_table_add_column(table, "calls", "Calls");
    qiss_columns_add_to(breakdown->columns, table);
    QISS_BIG(calls);
    for (guint i = 0; i < breakdown->components->len; i++) {
        const QissComponent *component = &g_array_index(breakdown->components, QissComponent, i);
        QissSearchTally tally = over_the_run(breakdown, component, calls);
        qiss_table_add_row(table)->depth = component->depth;
        qiss_table_add(table, qiss_component_cell(component->name));
        qiss_table_add(table, qiss_cell_big(calls));
        qiss_columns_add_cells(breakdown->columns, table, &tally, breakdown->rotations);
    }
}

void qiss_breakdown_add_total(const QissBreakdown *breakdown, QissTable *table, const char *name,
                              const QissSearchTally *tally, gboolean ruled)
{
    qiss_table_add_row(table)->ruled = ruled;
    qiss_table_add(table, qiss_cell_text("%s", name));
    qiss_table_add(table, QISS_EMPTY_CELL);
    qiss_columns_add_cells(breakdown->columns, table, tally, breakdown->rotations);
}

/* The components of @depth from number @next on, with their parts. */
static json_t *list_json(const QissBreakdown *breakdown, guint *next, int depth)
{
    json_t *list = json_array();
    QISS_BIG(calls);
    while (*next < breakdown->components->len) {
        const QissComponent *component =
            &g_array_index(breakdown->components, QissComponent, *next);
        if (component->depth < depth)
            break;
        ++*next;
        QissSearchTally tally = over_the_run(breakdown, component, calls);
        json_t *json = json_object();
        qiss_json_set(json, "name", json_string(component->name));
        qiss_json_set(json, "calls", qiss_json_big(calls));
        qiss_json_set(json, "gates",
                      qiss_columns_json(breakdown->columns, &tally, breakdown->rotations));
        qiss_json_set(json, "components", list_json(breakdown, next, depth + 1));
        json_array_append_new(list, json);
    }
    return list;
}

json_t *qiss_breakdown_json(const QissBreakdown *breakdown)
{
    guint next = 0;
    return list_json(breakdown, &next, 0);
}

/* The inverse oracle would dwarf the parts of the oracle, which it only mirrors. */
static GPtrArray *drawn_components(const GArray *components)
{
    GPtrArray *drawn = g_ptr_array_new();
    for (guint i = 0; i < components->len; i++) {
        QissComponent *component = &g_array_index(components, QissComponent, i);
        gboolean has_parts = i + 1 < components->len && component[1].depth > component->depth;
        if (!has_parts && !g_str_equal(component->name, "Inverse oracle"))
            g_ptr_array_add(drawn, component);
    }
    return drawn;
}

void qiss_breakdown_plot(const QissBreakdown *breakdown, const QissEstimate *estimate,
                         QissOmissions omit)
{
    g_autofree char *description = qiss_subject_describe(&estimate->subject, omit);
    g_autofree char *title = g_strdup_printf(
        "Gates of one rotation by component, without the inverse oracle: %s", description);
    if (estimate->report->plot)
        qiss_plot_free(estimate->report->plot);
    QissPlot *plot = estimate->report->plot = qiss_plot_new(title);
    g_autoptr(GPtrArray) drawn = drawn_components(breakdown->components);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < drawn->len; i++)
        g_ptr_array_add(names, (gpointer)((QissComponent *)drawn->pdata[i])->name);
    qiss_plot_panel(plot, "Gates", "Component");
    qiss_plot_set(plot, "set xrange [0:*]; unset grid; set grid xtics lc rgb '#d0d0d0'");
    qiss_plot_categories(plot, 'y', names);

    g_autofree double *ends = g_new0(double, drawn->len);
    for (int column = 0; column < breakdown->columns->count; column++) {
        qiss_plot_series(plot, breakdown->columns->of[column].header, QISS_PLOT_SEGMENTS, column);
        for (guint i = 0; i < drawn->len; i++) {
            double count = (double)breakdown->columns->read(
                &((QissComponent *)drawn->pdata[i])->tally, column);
            if (count > 0)
                qiss_plot_point(plot, i, ends[i], ends[i] + count);
            ends[i] += count;
        }
    }
}
