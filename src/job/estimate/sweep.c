/* Several sizes or circuits in one table. */
#include "job/estimate/estimate.h"

#include <math.h>

#define WARNING_KIND_LETTERS 16

typedef struct {
    const GPtrArray *estimates;
    guint circuits;
    GPtrArray *figures; /* one of each key, from whichever estimate has it first */
    QissTable *table;
} Sweep;

static const QissEstimate *estimate_at(const Sweep *sweep, guint index)
{
    return sweep->estimates->pdata[index];
}

static gboolean same_key(gconstpointer a, gconstpointer b)
{
    return g_str_equal(((const QissFigure *)a)->key, ((const QissFigure *)b)->key);
}

static GPtrArray *all_figures(const GPtrArray *estimates)
{
    GPtrArray *figures = g_ptr_array_new();
    for (guint i = 0; i < estimates->len; i++) {
        const GArray *own = ((const QissEstimate *)estimates->pdata[i])->figures;
        for (guint j = 0; j < own->len; j++)
            if (!g_ptr_array_find_with_equal_func(figures, &g_array_index(own, QissFigure, j),
                                                  same_key, NULL))
                g_ptr_array_add(figures, &g_array_index(own, QissFigure, j));
    }
    return figures;
}

static QissCell value_cell(const Sweep *sweep, guint index, const char *key)
{
    const QissFigure *figure = qiss_estimate_find_figure(estimate_at(sweep, index), key);
    return figure ? qiss_cell_copy(&figure->cell) : QISS_EMPTY_CELL;
}

/* To the first circuit at the same size; unknown if there is none. */
static QissReal ratio_of(const Sweep *sweep, guint index, const char *key)
{
    const QissFigure *own = qiss_estimate_find_figure(estimate_at(sweep, index), key);
    const QissFigure *first =
        qiss_estimate_find_figure(estimate_at(sweep, index - index % sweep->circuits), key);
    return own && first && isfinite(first->log2) ? qiss_real_over(own->value, first->value)
                                                 : qiss_real(NAN);
}

static QissCell ratio_cell(const Sweep *sweep, guint index, const char *key)
{
    double ratio = qiss_real_value(ratio_of(sweep, index, key));
    return isnan(ratio) ? QISS_EMPTY_CELL
                        : qiss_cell_real(ratio >= 99.95 ? "%.0f" : "%#.3g", ratio);
}

static QissCell circuit_cell(const QissEstimate *estimate)
{
    return qiss_cell_text("%s", qiss_construction_name(estimate->subject.construction));
}

static void add_key_columns(const Sweep *sweep)
{
    qiss_table_add_column(sweep->table, "days", "Days");
    if (sweep->circuits > 1)
        qiss_table_add_column(sweep->table, "circuit", "Circuit");
    sweep->table->key_columns = sweep->table->columns->len;
}

static void start_row(const Sweep *sweep, guint index)
{
    qiss_table_add_row(sweep->table);
    qiss_table_add(sweep->table, qiss_cell_count(estimate_at(sweep, index)->subject.problem.days));
    if (sweep->circuits > 1)
        qiss_table_add(sweep->table, circuit_cell(estimate_at(sweep, index)));
}

static void fill_by_rows(const Sweep *sweep, gboolean every_ratio)
{
    g_autoptr(GPtrArray) compared = g_ptr_array_new();
    add_key_columns(sweep);
    for (guint i = 0; i < sweep->figures->len; i++) {
        QissFigure *figure = sweep->figures->pdata[i];
        qiss_table_add_column(sweep->table, figure->key, figure->name);
        if (sweep->circuits > 1 && (figure->headline || (every_ratio && !isnan(figure->log2))))
            g_ptr_array_add(compared, figure);
    }
    for (guint i = 0; i < compared->len; i++) {
        g_autofree char *key = g_strconcat(((QissFigure *)compared->pdata[i])->key, "_ratio", NULL);
        g_autofree char *name =
            g_strconcat(((QissFigure *)compared->pdata[i])->name, " ratio", NULL);
        qiss_table_add_column(sweep->table, key, name);
    }
    for (guint index = 0; index < sweep->estimates->len; index++) {
        start_row(sweep, index);
        for (guint i = 0; i < sweep->figures->len; i++)
            qiss_table_add(sweep->table,
                           value_cell(sweep, index, ((QissFigure *)sweep->figures->pdata[i])->key));
        for (guint i = 0; i < compared->len; i++)
            qiss_table_add(sweep->table,
                           ratio_cell(sweep, index, ((QissFigure *)compared->pdata[i])->key));
    }
}

static void fill_side_by_side(const Sweep *sweep, gboolean with_ratios)
{
    qiss_table_add_column(sweep->table, "figure", "Figure");
    for (int ratios = 0; ratios <= with_ratios; ratios++) {
        for (guint index = ratios; index < sweep->circuits; index++) {
            g_autofree char *name =
                g_strconcat(qiss_construction_name(estimate_at(sweep, index)->subject.construction),
                            ratios ? " ratio" : "", NULL);
            qiss_table_add_column(sweep->table, name, name);
        }
    }
    for (guint i = 0; i < sweep->figures->len; i++) {
        const QissFigure *figure = sweep->figures->pdata[i];
        qiss_table_add_row(sweep->table);
        qiss_table_add(sweep->table, qiss_cell_text("%s", figure->name));
        for (guint index = 0; index < sweep->circuits; index++)
            qiss_table_add(sweep->table, value_cell(sweep, index, figure->key));
        for (guint index = 1; with_ratios && index < sweep->circuits; index++)
            qiss_table_add(sweep->table, ratio_cell(sweep, index, figure->key));
    }
}

/* Operators do not reduce to one row, so each estimate's table follows the last. */
static void stack_tables(const Sweep *sweep)
{
    add_key_columns(sweep);
    for (guint index = 0; index < sweep->estimates->len; index++) {
        const QissTable *own = estimate_at(sweep, index)->report->tables->pdata[0];
        for (guint column = 0; index == 0 && column < own->columns->len; column++) {
            const QissTableColumn *header = &g_array_index(own->columns, QissTableColumn, column);
            qiss_table_add_column(sweep->table, header->key, header->header);
        }
        for (guint row = 0; row < own->rows->len; row++) {
            start_row(sweep, index);
            for (guint column = 0; column < own->columns->len; column++)
                qiss_table_add(sweep->table, qiss_cell_copy(qiss_table_cell(own, row, column)));
        }
    }
    sweep->table->key_columns++;
}

static json_t *sweep_json(const Sweep *sweep)
{
    json_t *runs = json_array();
    for (guint index = 0; index < sweep->estimates->len; index++) {
        json_t *run = estimate_at(sweep, index)->report->json;
        json_array_append(runs, run);
        if (sweep->circuits == 1)
            continue;
        json_t *ratios = json_object();
        for (guint i = 0; i < sweep->figures->len; i++) {
            const char *key = ((QissFigure *)sweep->figures->pdata[i])->key;
            qiss_json_set(ratios, key, qiss_json_real(ratio_of(sweep, index, key)));
        }
        qiss_json_set(run, "ratios", ratios);
    }
    return runs;
}

/* Sizes repeat each other's notes, so those of the last stand for all. Of the warnings that start
 * alike, the first does. */
static void gather_remarks(const Sweep *sweep, QissReport *report)
{
    g_autoptr(GHashTable) kinds = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) firsts = g_ptr_array_new();
    for (guint index = 0; index < sweep->estimates->len; index++) {
        const QissReport *own = estimate_at(sweep, index)->report;
        for (guint i = 0; index + sweep->circuits >= sweep->estimates->len && i < own->notes->len;
             i++)
            qiss_report_note(report, "%s", (const char *)own->notes->pdata[i]);
        for (guint i = 0; i < own->warnings->len; i++) {
            char *kind = g_strndup(own->warnings->pdata[i], WARNING_KIND_LETTERS);
            guint count = GPOINTER_TO_UINT(g_hash_table_lookup(kinds, kind));
            if (count == 0)
                g_ptr_array_add(firsts, own->warnings->pdata[i]);
            g_hash_table_insert(kinds, kind, GUINT_TO_POINTER(count + 1));
        }
    }
    for (guint i = 0; i < firsts->len; i++) {
        const char *first = firsts->pdata[i];
        g_autofree char *kind = g_strndup(first, WARNING_KIND_LETTERS);
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(kinds, kind));
        char *warning = count == 1
                            ? g_strdup(first)
                            : g_strdup_printf("%s (likewise in %u of these runs)", first, count);
        g_ptr_array_add(report->warnings, warning);
        qiss_report_note(report, "Warning: %s.", warning);
    }
}

static char *sweep_title(const QissEstimate *first, QissOmissions omit)
{
    const QissJob *job = first->subject.job;
    if (qiss_job_is_fault_tolerant(job) || first->figures->len == 0)
        omit |= QISS_OMIT_DECOMPOSITION;
    g_autofree char *description = qiss_subject_describe(&first->subject, omit);
    g_autofree char *phrase = qiss_rotations_phrase(job->rotations);
    return g_strdup_printf("%s: %s, %s", first->figures_heading,
                           qiss_job_has(job, "search") ? "a whole search" : phrase, description);
}

void qiss_sweep_report(const GPtrArray *estimates, guint circuits, QissReport *report)
{
    const QissEstimate *first = estimates->pdata[0];
    const QissJob *job = first->subject.job;
    g_autoptr(GPtrArray) figures = all_figures(estimates);
    Sweep sweep = {estimates, circuits, figures, NULL};
    QissOmissions omit =
        (job->sweeps ? QISS_OMIT_DAYS : 0) | (circuits > 1 ? QISS_OMIT_CIRCUIT : 0);
    g_autofree char *title = sweep_title(first, omit);
    gather_remarks(&sweep, report);
    if (job->plot)
        qiss_sweep_plot(estimates, circuits, report->plot = qiss_plot_new(title));
    if (job->format == QISS_FORMAT_JSON) {
        report->json = sweep_json(&sweep);
        return;
    }

    /* The label has to differ among the tables of one paper. */
    g_autofree char *label = g_strdup_printf("%s-%08x", job->sweeps ? "sweep" : "comparison",
                                             g_str_hash(job->command->str));
    sweep.table = qiss_report_add_table(report, label, title);
    gboolean has_ratios = circuits > 1 && figures->len > 0 && !qiss_job_has(job, "formula");
    if (figures->len == 0)
        stack_tables(&sweep);
    else if (job->sweeps || job->format == QISS_FORMAT_CSV)
        fill_by_rows(&sweep, job->format == QISS_FORMAT_CSV);
    else
        fill_side_by_side(&sweep, has_ratios);
    qiss_subject_add_context(&first->subject, report, omit | QISS_OMIT_DAYS);
    if (has_ratios)
        qiss_report_note(report, "Ratios are to the %s circuit.",
                         qiss_construction_name(first->subject.construction));
}
