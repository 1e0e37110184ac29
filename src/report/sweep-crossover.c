#include "report/sweep-crossover.h"

typedef struct {
    /* The keys that its runs share. It is empty if the sweep varies only the days. */
    char *name;
    /* The fewest days at which the quantum search is faster, or infinity. */
    double crossover_days;
    /* The crossover_caveat of that run. */
    const char *caveat;
} Series;

static void series_clear(gpointer series)
{
    g_free(((Series *)series)->name);
}

static Series *find_or_add_series(GArray *all, const char *name)
{
    for (guint i = 0; i < all->len; i++)
        if (g_str_equal(g_array_index(all, Series, i).name, name))
            return &g_array_index(all, Series, i);
    Series added = {.name = g_strdup(name), .crossover_days = INFINITY};
    g_array_append_val(all, added);
    return &g_array_index(all, Series, all->len - 1);
}

/* Appends "at 40 days for plain and weighted", for the series from number @first on that have its
 * crossover. If all series have the same, they need no names. */
static void append_crossover(GString *text, const GArray *all, guint first)
{
    double days = g_array_index(all, Series, first).crossover_days;
    g_autofree char *when = isinf(days) ? g_strdup("none of the sizes with both times")
                                        : qiss_format_plural((gint64)days, "day");
    g_string_append_printf(text, "%s at %s", first > 0 ? ";" : "", when);
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint i = first; i < all->len; i++) {
        const Series *series = &g_array_index(all, Series, i);
        if (series->crossover_days == days)
            g_string_append_printf(names, " %s %s", count++ == 0 ? "for" : "and", series->name);
    }
    if (count < all->len)
        g_string_append(text, names->str);
}

static gboolean is_first_with_its_crossover(const GArray *all, guint index)
{
    for (guint i = 0; i < index; i++)
        if (g_array_index(all, Series, i).crossover_days ==
            g_array_index(all, Series, index).crossover_days)
            return FALSE;
    return TRUE;
}

/* One caveat serves all series, and is that of the first which has one. */
static void note_series(const QissTable *table, const GArray *all, const char *about)
{
    g_autoptr(GString) text = g_string_new("The quantum search first beats random sampling");
    const char *caveat = NULL;
    for (guint i = 0; i < all->len; i++) {
        if (is_first_with_its_crossover(all, i))
            append_crossover(text, all, i);
        if (!caveat)
            caveat = g_array_index(all, Series, i).caveat;
    }
    QISS_NOTE_ABOUT(table, about, "%s.", text->str);
    if (caveat)
        QISS_NOTE_ABOUT(table, about, "%s", caveat);
}

void qiss_sweep_note_crossover(const QissTable *table, const QissSweepColumns *columns,
                               guint n_runs, guint varied, const QissFigureSpec *classical_time)
{
    g_assert(classical_time->crossover_with);
    const QissFigureSpec quantum_time = {.key = classical_time->crossover_with};
    const QissFigureSpec days_key = {.key = "days", .axis = QISS_AXIS_DAYS};
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_array_set_clear_func(all, series_clear);
    for (guint i = 0; i < n_runs; i++) {
        const QissSweepColumns *run = &columns[i];
        QissReal classical = qiss_sweep_columns_value(run, classical_time)->number;
        QissReal quantum = qiss_sweep_columns_value(run, &quantum_time)->number;
        double speedup_log2 = qiss_real_log2(qiss_real_over(classical, quantum));
        if (isnan(speedup_log2))
            continue;
        g_autofree char *name = qiss_sweep_columns_describe(run, varied & ~QISS_AXIS_DAYS);
        Series *series = find_or_add_series(all, name);
        double days = qiss_real_value(qiss_sweep_columns_value(run, &days_key)->number);
        if (speedup_log2 > 0 && days < series->crossover_days) {
            series->crossover_days = days;
            series->caveat = qiss_sweep_columns_find(run, classical_time)->spec->crossover_caveat;
        }
    }
    if (all->len > 0)
        note_series(table, all, qiss_spec_sweep_name(classical_time));
}
