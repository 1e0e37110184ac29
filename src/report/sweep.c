#include "report/sweep.h"
#include "base/error.h"
#include "report/sweep-notes.h"
#include "report/sweep-plot.h"

typedef struct {
    QissRecord *record;
    const GPtrArray *runs;
    const QissSweepColumns *columns; /* of each run */
    guint varied;
    GPtrArray *specs; /* a QissFigureSpec for each brief figure, from the first run that has it */
    guint *baselines; /* for each run, the one that its ratios are to */
    gboolean has_ratios;
} Sweep;

static gboolean same_name(gconstpointer a, gconstpointer b)
{
    return g_str_equal(qiss_spec_sweep_name(a), qiss_spec_sweep_name(b));
}

/* Where only some runs give a bound, the whole column is called one. */
static void collect_specs(Sweep *sweep)
{
    const guint sizes = sweep->varied & ~QISS_AXES_COMPARED;
    for (guint run = 0; run < sweep->runs->len; run++) {
        for (guint i = 0; i < sweep->columns[run].figures->len; i++) {
            const QissFigure *figure = sweep->columns[run].figures->pdata[i];
            guint at = 0;
            if (!g_ptr_array_find_with_equal_func(sweep->specs, figure->spec, same_name, &at))
                g_ptr_array_add(sweep->specs, (gpointer)figure->spec);
            else if (figure->spec->provenance != QISS_PROVENANCE_EXACT)
                sweep->specs->pdata[at] = (gpointer)figure->spec;
            sweep->has_ratios |= (sweep->varied & QISS_AXES_COMPARED) && figure->spec->is_headline;
        }
        g_autofree char *own = qiss_sweep_columns_describe(&sweep->columns[run], sizes);
        g_autofree char *last =
            run ? qiss_sweep_columns_describe(&sweep->columns[run - 1], sizes) : NULL;
        sweep->baselines[run] = g_strcmp0(own, last) == 0 ? sweep->baselines[run - 1] : run;
    }
}

static QissValue ratio_of(const Sweep *sweep, guint run, const QissFigureSpec *spec)
{
    QissReal base = qiss_sweep_columns_value(&sweep->columns[sweep->baselines[run]], spec)->number;
    QissReal own = qiss_sweep_columns_value(&sweep->columns[run], spec)->number;
    QissValue ratio = qiss_value_number(
        QISS_VALUE_REAL, base.fraction > 0 ? qiss_real_over(own, base) : qiss_real(NAN));
    double size = qiss_real_value(ratio.number);
    ratio.format = size > 1e15 ? NULL : size >= 99.95 ? "%.0f" : "%#.3g";
    return ratio;
}

/* CSV and stacked tables start with the days, whether or not they vary. */
static guint key_axes(const Sweep *sweep)
{
    return sweep->varied |
           (sweep->record->format == QISS_FORMAT_CSV || sweep->specs->len == 0 ? QISS_AXIS_DAYS
                                                                               : 0);
}

static void start_row(const Sweep *sweep, QissTable *table, guint run)
{
    const GPtrArray *keys = sweep->columns[run].keys;
    const GArray *row = qiss_table_row(table, NULL)->figures;
    for (guint i = 0; i < keys->len; i++) {
        const QissFigure *key = keys->pdata[i];
        if (key->spec->axis & key_axes(sweep))
            QISS_ADD(table, qiss_value_copy(&key->value), qiss_spec_csv_name(key->spec),
                     key->spec->sweep_label);
    }
    table->key_columns = row->len;
}

/* For CSV: the run's subject, and then the facts that no column has yet, its assumptions among
 * them. */
static void end_row(const Sweep *sweep, QissTable *table, guint run)
{
    const GPtrArray *tables = ((const QissRecord *)sweep->runs->pdata[run])->tables;
    for (guint i = 0; sweep->record->format == QISS_FORMAT_CSV && i < tables->len; i++) {
        const QissTable *facts = tables->pdata[i];
        for (guint column = 0; facts->is_facts && column < facts->columns->len; column++) {
            const QissFigure *figure = qiss_table_figure(facts, 0, column);
            const QissFigureSpec *spec = figure->spec;
            QissFigureSpec named = {.key = qiss_spec_csv_name(spec)};
            if (qiss_spec_is_in(spec, QISS_FORMAT_CSV) && !(spec->axis & key_axes(sweep)) &&
                !g_ptr_array_find_with_equal_func(sweep->specs, &named, same_name, NULL))
                QISS_ADD(table, qiss_value_copy(&figure->value), named.key,
                         .csv_since = MAX(spec->csv_since, i > 0));
        }
    }
}

static void fill_by_rows(const Sweep *sweep, QissTable *table)
{
    g_autoptr(GPtrArray) ratios = g_ptr_array_new();
    for (guint i = 0; sweep->has_ratios && i < sweep->specs->len; i++) {
        const QissFigureSpec *spec = sweep->specs->pdata[i];
        g_ptr_array_add(ratios, (gpointer)qiss_record_printf(sweep->record, "%s_ratio",
                                                             qiss_spec_sweep_name(spec)));
        g_ptr_array_add(
            ratios, spec->is_headline
                        ? (gpointer)qiss_record_printf(sweep->record, "%s ratio", spec->sweep_label)
                        : NULL);
    }
    for (guint run = 0; run < sweep->runs->len; run++) {
        start_row(sweep, table, run);
        for (guint i = 0; i < sweep->specs->len; i++) {
            const QissFigureSpec *spec = sweep->specs->pdata[i];
            QISS_ADD(table, qiss_value_copy(qiss_sweep_columns_value(&sweep->columns[run], spec)),
                     qiss_spec_sweep_name(spec), spec->sweep_label,
                     .provenance = qiss_spec_sweep_provenance(spec),
                     .csv_since = spec->sweep_since);
        }
        for (guint i = 0; i < ratios->len; i += 2)
            QISS_ADD(table, ratio_of(sweep, run, sweep->specs->pdata[i / 2]), ratios->pdata[i],
                     ratios->pdata[i + 1],
                     .csv_since =
                         ((const QissFigureSpec *)sweep->specs->pdata[i / 2])->sweep_since);
        end_row(sweep, table, run);
    }
}

static void fill_side_by_side(const Sweep *sweep, QissTable *table)
{
    for (guint i = 0; i < sweep->specs->len; i++) {
        const QissFigureSpec *spec = sweep->specs->pdata[i];
        qiss_table_row(table, NULL);
        QISS_ADD(table,
                 qiss_value(QISS_VALUE_TEXT,
                            qiss_label_with_provenance(spec->sweep_label,
                                                       qiss_spec_sweep_provenance(spec))),
                 "figure", "Figure");
        for (int ratios = 0; ratios <= sweep->has_ratios; ratios++) {
            for (guint run = ratios; run < sweep->runs->len; run++) {
                g_autofree char *circuit =
                    qiss_sweep_columns_describe(&sweep->columns[run], sweep->varied);
                const char *name =
                    qiss_record_printf(sweep->record, "%s%s", circuit, ratios ? " ratio" : "");
                QISS_ADD(
                    table,
                    ratios ? ratio_of(sweep, run, spec)
                           : qiss_value_copy(qiss_sweep_columns_value(&sweep->columns[run], spec)),
                    name, name);
            }
        }
    }
}

/* Operators do not reduce to one row, so each run's table follows the last. */
static void stack_tables(const Sweep *sweep, QissTable *table)
{
    for (guint run = 0; run < sweep->runs->len; run++) {
        QissTable **own =
            (QissTable **)((const QissRecord *)sweep->runs->pdata[run])->tables->pdata;
        while (!(*own)->heading)
            own++;
        for (guint row = 0; row < (*own)->rows->len; row++) {
            start_row(sweep, table, run);
            for (guint column = 0; column < (*own)->columns->len; column++)
                qiss_table_add(table, qiss_value_copy(&qiss_table_figure(*own, row, column)->value),
                               (*own)->columns->pdata[column]);
            end_row(sweep, table, run);
        }
    }
    table->key_columns++;
}

static void add_ratios_to_runs(const Sweep *sweep)
{
    for (guint run = 0; (sweep->varied & QISS_AXES_COMPARED) && run < sweep->runs->len; run++) {
        QissTable *ratios = qiss_record_facts(sweep->runs->pdata[run], NULL, NULL, "ratios");
        for (guint i = 0; i < sweep->specs->len; i++)
            QISS_ADD(ratios, ratio_of(sweep, run, sweep->specs->pdata[i]),
                     qiss_spec_sweep_name(sweep->specs->pdata[i]), .only_in = QISS_IN(JSON));
    }
}

QissRecord *qiss_sweep_new(GPtrArray *runs, guint varied, gboolean plots, GError **error)
{
    const QissRecord *first = runs->pdata[0];
    g_autoptr(QissRecord) record = qiss_record_new(first->format);
    record->runs = runs;
    g_array_append_vals(record->title_phrases, first->title_phrases->data,
                        first->title_phrases->len);
    g_autoptr(GArray) columns =
        g_array_sized_new(FALSE, FALSE, sizeof(QissSweepColumns), runs->len);
    g_array_set_clear_func(columns, qiss_sweep_columns_clear);
    for (guint run = 0; run < runs->len; run++) {
        g_array_append_vals(columns, (QissSweepColumns[]){qiss_sweep_columns(runs->pdata[run])}, 1);
        record->failed |= ((const QissRecord *)runs->pdata[run])->failed;
    }
    g_autoptr(GPtrArray) specs = g_ptr_array_new();
    g_autofree guint *baselines = g_new0(guint, runs->len);
    Sweep sweep = {record,    runs, (const QissSweepColumns *)columns->data, varied, specs,
                   baselines, FALSE};
    collect_specs(&sweep);
    add_ratios_to_runs(&sweep);

    QissTable *table =
        qiss_record_list(record, !(varied & ~QISS_AXES_COMPARED) ? "comparison" : "sweep",
                         first->sweep_heading, NULL);
    table->omitted_axes = varied | first->sweep_omitted_axes;
    qiss_sweep_gather_notes(table, runs, sweep.columns, varied);
    g_autofree char *base = qiss_sweep_columns_describe(sweep.columns, varied & QISS_AXES_COMPARED);
    if (sweep.has_ratios)
        QISS_NOTE(table, TABLE, "Ratios are to the %s %s.", base,
                  varied & QISS_AXIS_ENCODING ? "encoding" : "circuit");
    for (guint i = 0; (varied & QISS_AXIS_DAYS) && i < specs->len; i++)
        if (((const QissFigureSpec *)specs->pdata[i])->crossover_with)
            qiss_sweep_note_crossover(table, sweep.columns, runs->len, varied, specs->pdata[i]);
    if (plots &&
        !(record->plot = qiss_sweep_plot(
              columns, varied, qiss_record_title(record, table->heading, table->omitted_axes))))
        return QISS_FAIL_NULL(
            error, INPUT,
            "--plot does not go with this sweep or comparison, which has no number to draw");
    if (record->format == QISS_FORMAT_JSON)
        return g_steal_pointer(&record);
    if (specs->len == 0)
        stack_tables(&sweep, table);
    else if ((varied & ~QISS_AXES_COMPARED) || record->format == QISS_FORMAT_CSV)
        fill_by_rows(&sweep, table);
    else
        fill_side_by_side(&sweep, table);
    return g_steal_pointer(&record);
}
