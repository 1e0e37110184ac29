#include "report/sweep-notes.h"

#include <string.h>

/* Returns the note's text without the @instance_name of its run, and without digits and the
 * punctuation that numbers hold. */
static char *note_pattern(const QissNote *note, const char *instance_name)
{
    g_autoptr(GString) text = g_string_new(note->text);
    g_string_replace(text, instance_name, "", 0);
    GString *pattern = g_string_sized_new(text->len);
    for (const char *at = text->str; *at; at++)
        if (!strchr("0123456789,.", *at))
            g_string_append_c(pattern, *at);
    return g_string_free(pattern, FALSE);
}

/* The notes of all runs that have one pattern. */
typedef struct {
    const QissNote *first;
    const QissNote *last;
    guint count;
} NoteGroup;

/* Returns the NoteGroups of the notes of one @kind, in the order in which they first appear. */
static GPtrArray *group_notes(const GPtrArray *runs, QissNoteKind kind)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) by_pattern = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint run = 0; run < runs->len; run++) {
        QissRecord *record = runs->pdata[run];
        const char *instance_name = NULL;
        for (guint i = 0; i < record->notes->len; i++) {
            const QissNote *note = &g_array_index(record->notes, QissNote, i);
            if (note->kind != kind || note->rank > 0)
                continue;
            if (!instance_name)
                instance_name = qiss_record_instance_name(record);
            g_autofree char *pattern = note_pattern(note, instance_name);
            NoteGroup *group = g_hash_table_lookup(by_pattern, pattern);
            if (!group) {
                group = g_new0(NoteGroup, 1);
                group->first = note;
                g_ptr_array_add(groups, group);
                g_hash_table_insert(by_pattern, g_steal_pointer(&pattern), group);
            }
            group->last = note;
            group->count++;
        }
    }
    return groups;
}

static void copy_note(const QissTable *table, const QissNote *note)
{
    QissNote copy = *note;
    copy.table = table;
    qiss_record_note(table->record, copy, "%s", note->text);
}

static gboolean have_same_topic(gconstpointer a, gconstpointer b)
{
    return g_str_equal(((const QissNote *)a)->topic, ((const QissNote *)b)->topic);
}

/* Returns the note of the highest rank on each topic. */
static GPtrArray *find_highest_notes(const GPtrArray *runs)
{
    GPtrArray *highest = g_ptr_array_new();
    for (guint run = 0; run < runs->len; run++) {
        const GArray *notes = ((const QissRecord *)runs->pdata[run])->notes;
        for (guint i = 0; i < notes->len; i++) {
            QissNote *note = &g_array_index(notes, QissNote, i);
            if (note->rank == 0)
                continue;
            guint place = 0;
            if (!g_ptr_array_find_with_equal_func(highest, note, have_same_topic, &place))
                g_ptr_array_add(highest, note);
            else if (note->rank > ((const QissNote *)highest->pdata[place])->rank)
                highest->pdata[place] = note;
        }
    }
    return highest;
}

/* A note with a rank gives its place to the @highest on its topic. */
static void copy_notes_on_figures(const QissTable *table, const QissRecord *run, GPtrArray *highest)
{
    for (guint i = 0; i < run->notes->len; i++) {
        const QissNote *note = &g_array_index(run->notes, QissNote, i);
        guint place = 0;
        if (note->rank > 0 &&
            g_ptr_array_find_with_equal_func(highest, note, have_same_topic, &place))
            copy_note(table, highest->pdata[place]);
        else if (note->kind == QISS_NOTE_ON_FIGURES)
            copy_note(table, note);
    }
}

/* The last run gives its notes, and so do the runs that differ from it only in their circuit,
 * encoding or machine, since each of those may have notes of its own. */
static void gather_notes_of_last_runs(const QissTable *table, const GPtrArray *runs,
                                      const QissSweepColumns *columns, guint varied,
                                      GPtrArray *highest)
{
    const guint other_axes = varied & ~(QISS_AXES_COMPARED | QISS_AXIS_HARDWARE);
    g_autofree char *last = qiss_sweep_columns_describe(&columns[runs->len - 1], other_axes);
    for (guint run = 0; run < runs->len; run++) {
        g_autofree char *own = qiss_sweep_columns_describe(&columns[run], other_axes);
        if (g_str_equal(own, last))
            copy_notes_on_figures(table, runs->pdata[run], highest);
    }
}

/* A note that only earlier runs have may state an assumption of their figures, and must not be
 * lost. This adds the last note of every group. The record ignores those that it already has. */
static void gather_remaining_notes(const QissTable *table, const GPtrArray *runs)
{
    g_autoptr(GPtrArray) groups = group_notes(runs, QISS_NOTE_ON_FIGURES);
    for (guint i = 0; i < groups->len; i++) {
        const NoteGroup *group = groups->pdata[i];
        copy_note(table, group->last);
    }
}

static void gather_warnings(QissRecord *record, const GPtrArray *runs)
{
    g_autoptr(GPtrArray) groups = group_notes(runs, QISS_NOTE_WARNING);
    for (guint i = 0; i < groups->len; i++) {
        const NoteGroup *group = groups->pdata[i];
        if (group->count > 1)
            qiss_record_note(record, *group->first, "%s (likewise in %u of these runs)",
                             group->first->text, group->count);
        else
            qiss_record_note(record, *group->first, "%s", group->first->text);
    }
}

void qiss_sweep_gather_notes(const QissTable *table, const GPtrArray *runs,
                             const QissSweepColumns *columns, guint varied)
{
    g_autoptr(GPtrArray) highest = find_highest_notes(runs);
    gather_notes_of_last_runs(table, runs, columns, varied, highest);
    for (guint i = 0; i < highest->len; i++)
        copy_note(table, highest->pdata[i]);
    gather_remaining_notes(table, runs);
    gather_warnings(table->record, runs);
}
