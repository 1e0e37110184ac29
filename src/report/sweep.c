#include "report/sweep.h"
#include "base/error.h"
#include "report/selection.h"
#include "report/sweep-crossover.h"
#include "report/sweep-defaults.h"
#include "report/sweep-notes.h"
#include "report/sweep-plot.h"
#include "report/writers.h"

#include <string.h>

/* More runs than this never fit side by side, so their transpose is not even made. */
#define MAX_TRANSPOSED_RUNS 12

typedef struct {
    /* The sweep's own record, and the records of its runs. */
    QissRecord *record;
    const GPtrArray *runs;
    /* The axes in which the runs differ. */
    guint varied;
    /* The QissSweepColumns of each run. */
    GArray *columns;
    /* A copy of the QissFigureSpec of each result that any run has, in order of first appearance.
     */
    GPtrArray *specs;
    /* For each run, the number of its baseline. */
    guint *baselines;
    /* The table shows ratios. */
    gboolean has_ratios;
} Sweep;

static void sweep_clear(Sweep *sweep)
{
    g_array_unref(sweep->columns);
    g_ptr_array_unref(sweep->specs);
    g_free(sweep->baselines);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sweep, sweep_clear)

static const QissSweepColumns *columns_of(const Sweep *sweep, guint run)
{
    return &g_array_index(sweep->columns, QissSweepColumns, run);
}

/* The value that @run has for the result @spec. */
static const QissValue *value_of(const Sweep *sweep, guint run, const QissFigureSpec *spec)
{
    return qiss_sweep_columns_value(columns_of(sweep, run), spec);
}

static gboolean is_comparison(const Sweep *sweep)
{
    return (sweep->varied & ~QISS_AXES_COMPARED) == 0;
}

/* Reading the runs. */

static gboolean have_same_name(gconstpointer a, gconstpointer b)
{
    return g_str_equal(qiss_spec_sweep_name(a), qiss_spec_sweep_name(b));
}

/* Adds the specs of one run's @results, and sets has_ratios if one of them calls for ratios.
 *
 * A column has one header, which must say "upper bound" even if only some runs give a bound. So a
 * provenance that is not exact replaces the one that was found before. Likewise the column has the
 * most prominent role that any run gives it. */
static void collect_specs(Sweep *sweep, const GPtrArray *results)
{
    for (guint i = 0; i < results->len; i++) {
        const QissFigureSpec *spec = ((const QissFigure *)results->pdata[i])->spec;
        guint place = 0;
        if (!g_ptr_array_find_with_equal_func(sweep->specs, spec, have_same_name, &place)) {
            place = sweep->specs->len;
            g_ptr_array_add(sweep->specs, g_memdup2(spec, sizeof *spec));
        }
        QissFigureSpec *merged = sweep->specs->pdata[place];
        if (qiss_spec_sweep_provenance(spec) != QISS_PROVENANCE_EXACT)
            merged->provenance = spec->provenance;
        merged->sweep_role = MIN(merged->sweep_role, spec->sweep_role);
        if (spec->is_headline && (sweep->varied & QISS_AXES_COMPARED))
            sweep->has_ratios = TRUE;
    }
}

/* A new group starts wherever a run differs from the one before in an axis that is not compared. */
static void find_baselines(Sweep *sweep)
{
    const guint group_axes = sweep->varied & ~QISS_AXES_COMPARED;
    g_autofree char *previous = NULL;
    guint baseline = 0;
    for (guint run = 0; run < sweep->runs->len; run++) {
        char *group = qiss_sweep_columns_describe(columns_of(sweep, run), group_axes);
        if (g_strcmp0(group, previous) != 0)
            baseline = run;
        sweep->baselines[run] = baseline;
        g_free(previous);
        previous = group;
    }
}

static Sweep read_runs(QissRecord *record, guint varied)
{
    const GPtrArray *runs = record->runs;
    Sweep sweep = {.record = record,
                   .runs = runs,
                   .varied = varied,
                   .columns = g_array_sized_new(FALSE, FALSE, sizeof(QissSweepColumns), runs->len),
                   .specs = g_ptr_array_new_with_free_func(g_free),
                   .baselines = g_new(guint, runs->len)};
    g_array_set_clear_func(sweep.columns, qiss_sweep_columns_clear);
    for (guint run = 0; run < runs->len; run++) {
        QissSweepColumns columns = qiss_sweep_columns(runs->pdata[run]);
        g_array_append_val(sweep.columns, columns);
        collect_specs(&sweep, columns.results);
    }
    find_baselines(&sweep);
    return sweep;
}

/* Ratios. */

/* The ratio of a result to the baseline's. It is missing unless both are numbers, and the
 * baseline's is positive. People see three significant digits, or from 100 on a whole number. */
static QissValue ratio_of(const Sweep *sweep, guint run, const QissFigureSpec *spec)
{
    QissReal baseline = value_of(sweep, sweep->baselines[run], spec)->number;
    QissReal quotient = qiss_real(NAN);
    if (baseline.fraction > 0)
        quotient = qiss_real_over(value_of(sweep, run, spec)->number, baseline);

    QissValue ratio = qiss_value_number(QISS_VALUE_REAL, quotient);
    double size = qiss_real_value(quotient);
    if (size > 1e15)
        ratio.format = NULL; /* This leads to scientific notation. */
    else if (size >= 99.95)  /* Three digits would round this to "100.", with a stray point. */
        ratio.format = "%.0f";
    else
        ratio.format = "%#.3g";
    return ratio;
}

/* JSON has no table of the sweep, so there each run carries its own ratios. */
static void add_ratios_to_runs(const Sweep *sweep)
{
    for (guint run = 0; run < sweep->runs->len; run++) {
        QissTable *ratios = qiss_record_facts(sweep->runs->pdata[run], NULL, NULL, "ratios");
        for (guint i = 0; i < sweep->specs->len; i++) {
            const QissFigureSpec *spec = sweep->specs->pdata[i];
            QISS_ADD(ratios, ratio_of(sweep, run, spec), qiss_spec_sweep_name(spec), QISS_JSON_ONLY,
                     .has_log2 = spec->has_log2);
        }
    }
}

/* What stands before and after the results in a run's row. */

/* Whether the table has all that the CSV has. It needs that for --columns to choose from. */
static gboolean has_all_columns(const Sweep *sweep)
{
    return sweep->record->format == QISS_FORMAT_CSV || sweep->record->column_list;
}

/* The axes whose keys start a row. CSV and stacked tables have the days even if those are fixed. */
static guint key_axes(const Sweep *sweep)
{
    if (has_all_columns(sweep) || sweep->specs->len == 0)
        return sweep->varied | QISS_AXIS_DAYS;
    return sweep->varied;
}

static void start_row_with_keys(const Sweep *sweep, QissTable *table, guint run)
{
    const GPtrArray *keys = columns_of(sweep, run)->keys;
    const QissRow *row = qiss_table_row(table, NULL);
    for (guint i = 0; i < keys->len; i++) {
        const QissFigure *key = keys->pdata[i];
        if (key->spec->axis & key_axes(sweep))
            QISS_ADD(table, qiss_value_copy(&key->value), qiss_spec_csv_name(key->spec),
                     key->spec->sweep_label);
    }
    table->key_columns = row->figures->len;
}

/* Whether the row already has the fact @spec, as a key or as a result. */
static gboolean is_in_row(const Sweep *sweep, const QissFigureSpec *spec)
{
    QissFigureSpec like = {.key = qiss_spec_csv_name(spec)};
    return (spec->axis & key_axes(sweep)) ||
           g_ptr_array_find_with_equal_func(sweep->specs, &like, have_same_name, NULL);
}

/* CSV has no title and no notes. So its row ends with all the run's other facts, which say what was
 * run and under which assumptions. */
static void end_row_with_facts(const Sweep *sweep, QissTable *table, guint run)
{
    if (!has_all_columns(sweep))
        return;
    const QissRecord *record = sweep->runs->pdata[run];
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *facts = record->tables->pdata[i];
        if (!facts->is_facts)
            continue;
        /* In release 1.0, a sweep had only the facts of the first table. */
        int earliest_since = i == 0 ? 0 : 1;
        for (guint column = 0; column < facts->columns->len; column++) {
            const QissFigure *figure = qiss_table_figure(facts, 0, column);
            const QissFigureSpec *spec = figure->spec;
            if (qiss_spec_is_in(spec, QISS_FORMAT_CSV) && !is_in_row(sweep, spec))
                QISS_ADD(
                    table, qiss_value_copy(&figure->value), qiss_spec_csv_name(spec),
                    spec->label ? spec->label : spec->sweep_label, .provenance = spec->provenance,
                    .csv_since = MAX(spec->csv_since, earliest_since), .is_log2 = spec->is_log2);
        }
    }
}

/* The three shapes of the table. */

/* Returns the spec of a column of ratios for each result. */
static QissFigureSpec *make_ratio_specs(const Sweep *sweep)
{
    QissFigureSpec *ratios = g_new0(QissFigureSpec, sweep->specs->len);
    for (guint i = 0; i < sweep->specs->len; i++) {
        const QissFigureSpec *spec = sweep->specs->pdata[i];
        ratios[i].key = qiss_record_printf(sweep->record, "%s_ratio", qiss_spec_sweep_name(spec));
        ratios[i].label = qiss_record_printf(sweep->record, "%s ratio", spec->sweep_label);
        ratios[i].csv_since = spec->sweep_since;
        ratios[i].has_log2 = spec->has_log2 && has_all_columns(sweep);
    }
    return ratios;
}

static void fill_row_for_each_run(const Sweep *sweep, QissTable *table)
{
    g_autofree QissFigureSpec *ratio_specs = make_ratio_specs(sweep);
    for (guint run = 0; run < sweep->runs->len; run++) {
        start_row_with_keys(sweep, table, run);
        for (guint i = 0; i < sweep->specs->len; i++) {
            const QissFigureSpec *spec = sweep->specs->pdata[i];
            QISS_ADD(table, qiss_value_copy(value_of(sweep, run, spec)), qiss_spec_sweep_name(spec),
                     spec->sweep_label, .provenance = qiss_spec_sweep_provenance(spec),
                     .csv_since = spec->sweep_since,
                     .has_log2 = spec->has_log2 && has_all_columns(sweep));
        }
        if (sweep->has_ratios)
            for (guint i = 0; i < sweep->specs->len; i++)
                qiss_table_add(table, ratio_of(sweep, run, sweep->specs->pdata[i]),
                               &ratio_specs[i]);
        end_row_with_facts(sweep, table, run);
    }
}

/* A header must say "assumed" even if that holds for only some runs. The results' specs see to
 * that, and this does it for the facts. */
static void merge_provenances(QissTable *table)
{
    for (guint column = 0; column < table->columns->len; column++) {
        QissFigureSpec *header = table->columns->pdata[column];
        for (guint row = 0; row < table->rows->len; row++) {
            const QissFigureSpec *own = qiss_table_figure(table, row, column)->spec;
            if (own && qiss_spec_sweep_provenance(own) != QISS_PROVENANCE_EXACT)
                header->provenance = own->provenance;
        }
    }
}

/* Adds @value in the column whose header is the run's keys and then @suffix. */
static void add_under_run(const Sweep *sweep, QissTable *table, guint run, const char *suffix,
                          QissValue value)
{
    g_autofree char *keys = qiss_sweep_columns_describe(columns_of(sweep, run), sweep->varied);
    const char *header = qiss_record_printf(sweep->record, "%s%s", keys, suffix);
    QISS_ADD(table, value, header, header);
}

/* Without --columns, the results follow the keys, and their ratios follow them. */
static gboolean is_default_ratio(const Sweep *sweep, const QissTable *table, guint column)
{
    return column >= table->key_columns + sweep->specs->len;
}

/* Returns a new table with a row for each shown result of @by_run, and a column for each run. By
 * default, two runs have room for the ratio of every result, in a column of its own. */
static QissTable *transpose(const Sweep *sweep, const QissTable *by_run)
{
    QissTable *table = qiss_record_list(sweep->record, by_run->name, by_run->heading, NULL);
    table->omitted_axes = by_run->omitted_axes;
    gboolean has_ratio_column =
        sweep->has_ratios && sweep->runs->len == 2 && !has_all_columns(sweep);
    g_autofree char *baseline =
        qiss_sweep_columns_describe(columns_of(sweep, 0), sweep->varied & QISS_AXES_COMPARED);
    gboolean follows_ratio = FALSE;
    for (guint i = 0; i < by_run->shown_columns->len; i++) {
        guint column = qiss_table_shown_column(by_run, i);
        gboolean is_ratio = !has_all_columns(sweep) && is_default_ratio(sweep, by_run, column);
        if (column < by_run->key_columns || (is_ratio && has_ratio_column))
            continue;
        const QissFigureSpec *spec = by_run->columns->pdata[column];
        QissRow *row = qiss_table_row(table, NULL);
        row->figure_name = spec->key;
        row->has_rule_above = is_ratio && !follows_ratio;
        follows_ratio = is_ratio;
        char *label = is_ratio ? g_strdup_printf("%s to %s", spec->label, baseline)
                               : qiss_label_with_provenance(spec->label, spec->provenance);
        QISS_ADD(table, qiss_value(QISS_VALUE_TEXT, label), "figure", "Figure");
        for (guint run = 0; run < sweep->runs->len; run++)
            add_under_run(sweep, table, run, "",
                          qiss_value_copy(&qiss_table_figure(by_run, run, column)->value));
        if (has_ratio_column)
            add_under_run(
                sweep, table, 1, " ratio",
                qiss_value_copy(&qiss_table_figure(by_run, 1, column + sweep->specs->len)->value));
    }
    /* A run without any value still has its column. */
    for (guint column = 0; column < table->columns->len; column++)
        qiss_table_show_column(table, column);
    return table;
}

/* Every run that can be swept has a table that people see. */
static const QissTable *first_shown_table(const QissRecord *record)
{
    for (guint i = 0; i < record->tables->len; i++) {
        const QissTable *table = record->tables->pdata[i];
        if (table->heading)
            return table;
    }
    g_assert_not_reached();
}

/* Copies all rows of each run's own table, each after the run's keys. This serves a table that does
 * not reduce to one row, such as the gate counts of QFT, IQFT and the circuit's other operators. */
static void fill_stacked(const Sweep *sweep, QissTable *table)
{
    for (guint run = 0; run < sweep->runs->len; run++) {
        const QissTable *own = first_shown_table(sweep->runs->pdata[run]);
        for (guint row = 0; row < own->rows->len; row++) {
            start_row_with_keys(sweep, table, run);
            for (guint column = 0; column < own->columns->len; column++)
                qiss_table_add(table, qiss_value_copy(&qiss_table_figure(own, row, column)->value),
                               own->columns->pdata[column]);
            end_row_with_facts(sweep, table, run);
        }
    }
    /* A run has several rows here, so the first column of its own table is a key column too. */
    table->key_columns++;
}

static gboolean show_defaults(const Sweep *sweep, QissTable *table, int max_width)
{
    g_autoptr(GArray) results = g_array_new(FALSE, FALSE, sizeof(QissSweepResult));
    for (guint i = 0; i < sweep->specs->len; i++) {
        QissSweepResult result = {.spec = sweep->specs->pdata[i], .column = table->key_columns + i};
        if (sweep->has_ratios)
            result.ratio_column = result.column + sweep->specs->len;
        g_array_append_val(results, result);
    }
    return qiss_sweep_show_defaults(table, results, max_width);
}

static gboolean shows_key(const QissTable *table)
{
    for (guint i = 0; i < table->shown_columns->len; i++)
        if (qiss_table_shown_column(table, i) < table->key_columns)
            return TRUE;
    return FALSE;
}

/* Shows the transpose of @by_run in its place and returns it, unless that is empty or wider than
 * @max_width. It then returns NULL. */
static QissTable *try_transpose(const Sweep *sweep, QissTable *by_run, int max_width)
{
    QissTable *table = transpose(sweep, by_run);
    table->is_hidden = table->rows->len == 0 || qiss_sweep_table_width(table) > max_width;
    by_run->is_hidden = !table->is_hidden;
    return table->is_hidden ? NULL : table;
}

/* Settles what people see of the table @by_run, and returns that or its transpose. */
static QissTable *shape_for_people(const Sweep *sweep, QissTable *by_run)
{
    QissTable *transposed = NULL;
    if (sweep->record->column_list) {
        /* A user who names a key as a column wants a row for each run. */
        if (is_comparison(sweep) && !shows_key(by_run))
            transposed = try_transpose(sweep, by_run, G_MAXINT);
        return transposed ? transposed : by_run;
    }
    gboolean fits = show_defaults(sweep, by_run, QISS_TERMINAL_WIDTH);
    if ((fits && !is_comparison(sweep)) || sweep->runs->len > MAX_TRANSPOSED_RUNS)
        return by_run;
    show_defaults(sweep, by_run, G_MAXINT);
    transposed = try_transpose(sweep, by_run, QISS_TERMINAL_WIDTH);
    if (transposed)
        return transposed;
    show_defaults(sweep, by_run, QISS_TERMINAL_WIDTH);
    return by_run;
}

static gboolean shows_ratio(const QissTable *table)
{
    for (guint i = 0; i < table->shown_columns->len; i++) {
        const QissFigureSpec *spec = table->columns->pdata[qiss_table_shown_column(table, i)];
        if (strstr(spec->key, "_ratio"))
            return TRUE;
    }
    return FALSE;
}

/* Says what the ratios of the table @by_run are to, and how to get its other results. */
static void note_columns(const Sweep *sweep, const QissTable *by_run, const QissTable *shown)
{
    /* The rows of ratios that a comparison has by default name their baseline themselves. */
    gboolean names_baseline = shown != by_run && !has_all_columns(sweep) && sweep->runs->len != 2;
    if (shows_ratio(by_run) && !names_baseline) {
        g_autofree char *baseline =
            qiss_sweep_columns_describe(columns_of(sweep, 0), sweep->varied & QISS_AXES_COMPARED);
        QISS_NOTE(shown, TABLE, "Ratios are to the %s %s.", baseline,
                  sweep->varied & QISS_AXIS_ENCODING ? "encoding" : "circuit");
    }
    if (sweep->record->column_list)
        return;
    /* The shown columns rise, so the first gap in them is the first result that is left out. */
    guint column = 0;
    while (column < by_run->shown_columns->len && qiss_table_shown_column(by_run, column) == column)
        column++;
    if (!is_default_ratio(sweep, by_run, column))
        QISS_ADVISE(shown, TABLE, "--columns chooses among all figures of the CSV, such as %s.",
                    ((const QissFigureSpec *)by_run->columns->pdata[column])->key);
}

static void add_notes(const Sweep *sweep, const QissTable *table)
{
    const QissSweepColumns *all_columns = (const QissSweepColumns *)sweep->columns->data;
    qiss_sweep_gather_notes(table, sweep->runs, all_columns, sweep->varied);
    for (guint i = 0; i < sweep->specs->len; i++) {
        const QissFigureSpec *spec = sweep->specs->pdata[i];
        if (spec->crossover_with && (sweep->varied & QISS_AXIS_DAYS))
            qiss_sweep_note_crossover(table, all_columns, sweep->runs->len, sweep->varied, spec);
    }
}

/* The notes belong to @table. If people see its transpose, arrangement.h moves them there. */
static gboolean fill_table(const Sweep *sweep, QissTable *table, GError **error)
{
    QissRecord *record = sweep->record;
    if (sweep->specs->len == 0)
        fill_stacked(sweep, table);
    else
        fill_row_for_each_run(sweep, table);
    /* A record that does not fit has lost rows, and the caller refuses it. */
    if (record->memory_error)
        return TRUE;
    if (record->column_list)
        merge_provenances(table);
    if (!qiss_record_select(record, error))
        return FALSE;
    if (sweep->specs->len > 0 && qiss_format_is_for_people(record->format))
        note_columns(sweep, table, shape_for_people(sweep, table));
    return TRUE;
}

QissRecord *qiss_sweep_new(GPtrArray *runs, guint varied, const QissPlotOutput *plot,
                           GError **error)
{
    g_assert(runs->len > 0);
    const QissRecord *first = runs->pdata[0];
    g_autoptr(QissRecord) record = qiss_record_new(first->format);
    record->runs = runs;
    record->column_list = first->column_list;
    /* The title leaves out the axes that vary, so any run's phrases will do. */
    g_array_append_vals(record->title_phrases, first->title_phrases->data,
                        first->title_phrases->len);
    for (guint run = 0; run < runs->len; run++)
        if (((const QissRecord *)runs->pdata[run])->failed)
            record->failed = TRUE;

    g_auto(Sweep) sweep = read_runs(record, varied);
    if (varied & QISS_AXES_COMPARED)
        add_ratios_to_runs(&sweep);

    QissTable *table = qiss_record_list(record, is_comparison(&sweep) ? "comparison" : "sweep",
                                        first->sweep_heading, NULL);
    table->omitted_axes = varied | first->sweep_omitted_axes;
    add_notes(&sweep, table);
    if (plot) {
        const char *title = qiss_record_title(record, table->heading, table->omitted_axes);
        const char *x = plot->x ? plot->x : first->sweep_plot_x;
        const char *y = plot->y ? plot->y : first->sweep_plot_y;
        record->plot = qiss_sweep_plot(sweep.columns, varied, title, x, y, error);
        if (!record->plot)
            return NULL;
    }
    if (record->format != QISS_FORMAT_JSON && !fill_table(&sweep, table, error))
        return NULL;
    return g_steal_pointer(&record);
}
