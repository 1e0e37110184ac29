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

static void note_series(const QissTable *table, const Series *series)
{
    g_autofree char *subject = *series->name
                                   ? g_strdup_printf("For %s, the quantum search", series->name)
                                   : g_strdup("The quantum search");
    if (isinf(series->crossover_days)) {
        QISS_NOTE(table, TABLE,
                  "%s is faster than random sampling of the same space at none of the sizes that "
                  "have both times.",
                  subject);
        return;
    }
    g_autofree char *days = qiss_format_plural((gint64)series->crossover_days, "day");
    QISS_NOTE(table, TABLE,
              "%s is first faster at %s, but only against random sampling of the same space. %s",
              subject, days, series->caveat);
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
    for (guint i = 0; i < all->len; i++)
        note_series(table, &g_array_index(all, Series, i));
}
