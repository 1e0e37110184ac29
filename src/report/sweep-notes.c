#include "report/sweep-notes.h"

#include <string.h>

/* The text without the run that it is about and without its numbers. Two notes say the same thing
 * if they differ in nothing else. */
static char *note_pattern(const QissNote *note, const char *instance)
{
    g_autoptr(GString) text = g_string_new(note->text);
    g_string_replace(text, instance, "", 0);
    GString *pattern = g_string_sized_new(text->len);
    for (const char *at = text->str; *at; at++)
        if (!strchr("0123456789,.", *at))
            g_string_append_c(pattern, *at);
    return g_string_free(pattern, FALSE);
}

/* Notes that say the same thing. */
typedef struct {
    const QissNote *first, *last;
    guint runs;
} NoteGroup;

/* The groups of the notes of one @kind, in the order in which they first appear. */
static GArray *group_notes(const GPtrArray *runs, QissNoteKind kind)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(NoteGroup));
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint run = 0; run < runs->len; run++) {
        QissRecord *record = runs->pdata[run];
        const char *instance = NULL;
        for (guint i = 0; i < record->notes->len; i++) {
            const QissNote *note = &g_array_index(record->notes, QissNote, i);
            if (note->kind != kind)
                continue;
            instance = instance ? instance : qiss_record_instance_name(record);
            char *pattern = note_pattern(note, instance);
            guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, pattern));
            if (number == 0)
                number = g_array_append_vals(groups, &(NoteGroup){note, note, 0}, 1)->len;
            g_hash_table_insert(numbers, pattern, GUINT_TO_POINTER(number));
            NoteGroup *group = &g_array_index(groups, NoteGroup, number - 1);
            group->last = note;
            group->runs++;
        }
    }
    return groups;
}

/* The runs of the last size give their notes, for each circuit and machine. A note that only
 * earlier sizes have follows, since it may state an assumption of their figures. */
static void gather_explanations(const QissTable *table, const GPtrArray *runs,
                                const QissSweepColumns *columns, guint varied)
{
    const guint sizes = varied & ~(QISS_AXES_COMPARED | QISS_AXIS_HARDWARE);
    g_autofree char *last = qiss_sweep_columns_describe(&columns[runs->len - 1], sizes);
    for (guint run = 0; run < runs->len; run++) {
        g_autofree char *own = qiss_sweep_columns_describe(&columns[run], sizes);
        const GArray *notes = ((const QissRecord *)runs->pdata[run])->notes;
        for (guint i = 0; i < notes->len && g_str_equal(own, last); i++)
            if (g_array_index(notes, QissNote, i).kind == QISS_NOTE_ON_FIGURES)
                QISS_NOTE(table, FIGURES, "%s", g_array_index(notes, QissNote, i).text);
    }
    g_autoptr(GArray) groups = group_notes(runs, QISS_NOTE_ON_FIGURES);
    for (guint i = 0; i < groups->len; i++)
        QISS_NOTE(table, FIGURES, "%s", g_array_index(groups, NoteGroup, i).last->text);
}

void qiss_sweep_gather_notes(const QissTable *table, const GPtrArray *runs,
                             const QissSweepColumns *columns, guint varied)
{
    gather_explanations(table, runs, columns, varied);
    g_autoptr(GArray) warnings = group_notes(runs, QISS_NOTE_WARNING);
    for (guint i = 0; i < warnings->len; i++) {
        const NoteGroup *group = &g_array_index(warnings, NoteGroup, i);
        if (group->runs > 1)
            QISS_WARN(table->record, "%s (likewise in %u of these runs)", group->first->text,
                      group->runs);
        else
            QISS_WARN(table->record, "%s", group->first->text);
    }
}

/* Runs that differ only in their days. */
typedef struct {
    char *name;
    double crossover_days; /* the least days at which the rival is faster, or infinity */
    const char *caveat;    /* of that run */
} Series;

static void series_clear(gpointer series)
{
    g_free(((Series *)series)->name);
}

static Series *find_series(GArray *all, const char *name)
{
    for (guint i = 0; i < all->len; i++)
        if (g_str_equal(g_array_index(all, Series, i).name, name))
            return &g_array_index(all, Series, i);
    g_array_append_vals(all, &(Series){g_strdup(name), INFINITY, NULL}, 1);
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
                               guint n_runs, guint varied, const QissFigureSpec *spec)
{
    const QissFigureSpec rival = {.key = spec->crossover_with};
    const QissFigureSpec size = {.key = "days", .axis = QISS_AXIS_DAYS};
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_array_set_clear_func(all, series_clear);
    for (const QissSweepColumns *run = columns; run < columns + n_runs; run++) {
        double speedup_log2 =
            qiss_real_log2(qiss_real_over(qiss_sweep_columns_value(run, spec)->number,
                                          qiss_sweep_columns_value(run, &rival)->number));
        if (isnan(speedup_log2))
            continue;
        g_autofree char *name = qiss_sweep_columns_describe(run, varied & ~QISS_AXIS_DAYS);
        Series *series = find_series(all, name);
        double days = qiss_real_value(qiss_sweep_columns_value(run, &size)->number);
        if (speedup_log2 > 0 && days < series->crossover_days) {
            series->crossover_days = days;
            series->caveat = qiss_sweep_columns_find(run, spec)->spec->crossover_caveat;
        }
    }
    for (guint i = 0; i < all->len; i++)
        note_series(table, &g_array_index(all, Series, i));
}
