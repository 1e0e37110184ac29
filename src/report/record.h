/* The record: everything that one run of a tool reports, in a form that no format owns.
 *
 * The tools, such as qiss-solve and qiss-estimate, study the scheduling of a production line over
 * some days, and the quantum search for its cheapest schedule. "The paper" is that of Krol et al.
 * (arXiv:2401.07763), which proposes the search. docs/glossary.md has the terms of both subjects.
 *
 * A figure is one reported value, with a spec that names it. A tool states each figure once, and
 * every format is read off the record. For example, qiss-solve does in essence this:
 *
 *     QissTable *facts = qiss_record_facts(record, "optimum", "Exact optimum", "");
 *     QISS_ADD(facts, qiss_value_count(12), "cost", "Least cost", .sweep_label = "Least cost");
 *
 * Text, Markdown and LaTeX are for people, and use the label. CSV and JSON are for programs, and
 * use the key. A sweep, which is several runs with different options, has a row for each run and a
 * column for each figure with a sweep label:
 *
 *     Text                     CSV         JSON              Sweep (--days 1,2)
 *
 *     Exact optimum: 1 day     days,cost   {                 Days  Least cost
 *                              1,12          "days": 1,      ----  ----------
 *     Least cost     12                      "cost": 12         1          12
 *                                          }                    2          26
 *
 * The days are a figure too. It has no label, so the text shows it only as a phrase of the title.
 * It is a setting and not a result, so a sweep over days uses it to identify the rows.
 *
 * A figure's provenance says how it is known: exactly, as a bound, by sampling and so on. The type
 * QissProvenance is public, in qiss/job.h, and so is the name QissFigure.
 *
 * A record holds tables, a table holds rows, and a row holds figures. A table is of one of two
 * kinds. A list has a row for each of its items, such as the shifts of a schedule. A table of facts
 * has a single row, which people see as a column of labels beside a column of values.
 *
 * JSON ignores the tables and makes a tree of dotted paths. A figure's full key is its row's path,
 * then its spec's json_group, then its spec's key. The path "components.3", the group "gates" and
 * the key "t" give {"components": [..., {"gates": {"t": 54}}]}.
 *
 * The rest of this folder:
 *
 *     value.h       a figure's value, and its text for people and for programs
 *     writers.h     record -> output; csv.c and json.c read the record directly
 *     selection.h   the figures that --columns names
 *     arrangement.h the tables, columns and notes that people see, and their order
 *     grid.h        table -> cells of text, which plain.c and latex.c lay out
 *     sweep.h       the records of several runs -> one more record, for the same writers
 *     plot.h        panels and series -> gnuplot script
 *
 * A record is held in memory whole. Its size is charged to a budget as it grows, so that a report
 * that would not fit is refused. */
#pragma once

#include "base/memory.h"
#include "report/plot.h"
#include "report/value.h"

#include <qiss/job.h>

typedef enum {
    QISS_FORMAT_TEXT,
    QISS_FORMAT_MARKDOWN,
    QISS_FORMAT_LATEX,
    QISS_FORMAT_CSV,
    QISS_FORMAT_JSON,
} QissFormat;

/* The bit of a format in a set of formats, as in QISS_IN(CSV) | QISS_IN(JSON). */
#define QISS_IN(format) (1U << QISS_FORMAT_##format)

static inline gboolean qiss_format_is_for_people(QissFormat format)
{
    return format != QISS_FORMAT_CSV && format != QISS_FORMAT_JSON;
}

/* An axis is one respect in which runs can differ, such as their number of days. It need not be an
 * axis of a plot. A set of axes is a guint of these bits. A title mentions them in this order. */
typedef enum {
    QISS_AXIS_ROTATIONS = 1 << 0, /* The number of Grover rotations. */
    QISS_AXIS_MODEL = 1 << 1,     /* The production line. */
    QISS_AXIS_DAYS = 1 << 2,
    QISS_AXIS_CIRCUIT = 1 << 3,         /* The construction of the oracle, such as fourier. */
    QISS_AXIS_ENCODING = 1 << 4,        /* What the searched qubits stand for. */
    QISS_AXIS_DECOMPOSITION = 1 << 5,   /* Whether gates are rewritten into smaller ones. */
    QISS_AXIS_THRESHOLD = 1 << 6,       /* The cost below which the oracle marks a schedule. */
    QISS_AXIS_BUDGET = 1 << 7,          /* The error budget. */
    QISS_AXIS_HARDWARE = 1 << 8,        /* The error-corrected machine. */
    QISS_AXIS_QUBITS = 1 << 9,          /* The most qubits that the circuit may use. */
    QISS_AXIS_OPTIMIZATION = 1 << 10,   /* Whether gates are merged and cancelled. */
    QISS_AXIS_CLASSICAL_RATE = 1 << 11, /* The speed of classical sampling. */
} QissAxis;

/* Runs that differ only in these axes treat the same problem in different ways, so a sweep compares
 * their figures by ratios. */
#define QISS_AXES_COMPARED (QISS_AXIS_CIRCUIT | QISS_AXIS_ENCODING)

/* When people see a result in a sweep's table, unless they choose its columns (sweep-defaults.h).
 * CSV, JSON and plots have it in any case. A later role is a less prominent one. */
typedef enum {
    /* The others would mislead without it, so it stays even if the table gets too wide. */
    QISS_SWEEP_ALWAYS = -1,
    QISS_SWEEP_USUAL,
    /* It is seen if all details fit, unless it is zero in every run. */
    QISS_SWEEP_DETAIL,
    QISS_SWEEP_ON_REQUEST,
} QissSweepRole;

/* How a figure is named, and where it shows. Any field may be left zero, but a figure needs a key
 * or a csv_name. The texts are not copied, and must live as long as the record. QISS_ADD relies on
 * the key and the label being the first two fields. */
typedef struct {
    /* The figure's name in JSON. Without one, it is left out of JSON. */
    const char *key;
    /* Its name for people. Without one, it is left out of text, Markdown and LaTeX. */
    const char *label;
    /* The label is mathematical notation, like the text of a QISS_VALUE_SYMBOL. */
    gboolean is_symbol;
    /* The JSON path from the row to the key, as in "total" or "search.expected_gates". */
    const char *json_group;
    /* Its name in CSV, if that is not its key. This also identifies its column in a list. */
    const char *csv_name;
    /* How the value is known. The default, QISS_PROVENANCE_EXACT, gives way to the table's. */
    QissProvenance provenance;
    /* The reason that the library's callers get if the value is missing. */
    const char *why_missing;
    /* The N of the release 1.N that added it to CSV. Columns are sorted by this number, so that a
     * new column never moves a released one. */
    int csv_since;
    /* The only formats that have it, as QISS_IN gives them. Zero means all. */
    guint only_in;
    /* It can pass 2^53. A companion figure then has its binary logarithm, under its names with
     * "_log2" appended. The logarithm of zero is missing. */
    gboolean has_log2;
    /* It is such a companion. In CSV it follows the other columns of its release. */
    gboolean is_log2;

    /* The remaining fields concern sweeps. */

    /* The header of its column. Without one, the figure is left out of a sweep's table. */
    const char *sweep_label;
    /* Its name in a sweep's CSV, if that is not its key. The runs' figures are matched by it. */
    const char *sweep_name;
    /* Like csv_since, for a sweep's CSV. */
    int sweep_since;
    /* Set if the figure is no result but the run's setting on this axis. Its column then stands at
     * the left and identifies the run, provided that the sweep varies the axis. */
    QissAxis axis;
    /* Columns with a higher number stand further right. Ties keep the order of the record. */
    int sweep_order;
    QissSweepRole sweep_role;
    /* The y label of the sweep's plot, if that draws it. Figures with the same label are drawn
     * together. Without one, it is drawn only on request. */
    const char *plot_panel;
    /* Set on the run time of classical sampling, to the sweep name of the quantum run time. A sweep
     * over days then notes where the two cross (sweep-crossover.h). */
    const char *crossover_with;
    /* If not NULL, a sentence that follows that note if the crossover is at this run. It says how
     * the classical solver, a stronger rival than sampling, does there. */
    const char *crossover_caveat;
    /* It is one of the main results. Only these show their ratios to people in a table with a row
     * for each run, and only these are drawn in a plot of several series. */
    gboolean is_headline;
} QissFigureSpec;

struct QissFigure {
    /* NULL for an empty cell, where a row has no figure in a column. */
    const QissFigureSpec *spec;
    QissValue value;
};

typedef struct {
    /* The QissFigures by column. It may be shorter than the table is wide. */
    GArray *figures;
    /* The row's place in JSON. "" is the top level, and NULL leaves the row out. The items of a
     * list get theirs from qiss_table_row. */
    const char *path;
    /* Its level, if the rows form a tree. People see the first cell indented by so many steps. */
    int depth;
    /* A horizontal line separates it from the row before. */
    gboolean has_rule_above;
    /* In a transposed table, the CSV name of the figure that the row shows. */
    const char *figure_name;
} QissRow;

typedef struct QissRecord QissRecord;

typedef struct {
    /* The record that owns the table. */
    QissRecord *record;
    /* A short word for the table in its LaTeX label. */
    const char *name;
    /* The start of its title. Without one, people do not see the table, and a list is also left out
     * of CSV. */
    const char *heading;
    /* The axes whose phrases its title leaves out. */
    guint omitted_axes;
    /* The path of a list's JSON array, or NULL. */
    const char *path;
    /* It is a table of facts, and not a list. */
    gboolean is_facts;
    /* The provenance of those figures that state none. Set it before figures are added. */
    QissProvenance provenance;
    /* So many columns at the left identify a row. LaTeX repeats them if it splits the table. */
    guint key_columns;
    /* For each column, the QissFigureSpec of the first figure that was put in it. */
    GPtrArray *columns;
    /* The QissRows. */
    GArray *rows;
    /* People see tables with a lower number first. Ties keep the order of the record. */
    int order;
    /* People do not see it, although it has a heading. */
    gboolean is_hidden;
    /* The numbers of the columns that people see, as guints in their order. While it is NULL, these
     * are all that have a label and a value. */
    GArray *shown_columns;
} QissTable;

typedef enum {
    /* It explains the layout of its table, so a sweep drops it. */
    QISS_NOTE_ON_TABLE,
    /* It explains the figures, so a sweep takes it over. */
    QISS_NOTE_ON_FIGURES,
    /* It stands under the tables, and the tools also print it on standard error. */
    QISS_NOTE_WARNING,
} QissNoteKind;

/* Prose that people see under a table. */
typedef struct {
    QissNoteKind kind;
    /* NULL if the note is about the whole run. It then stands under the last table of the record
     * that people see. */
    const QissTable *table;
    const char *text;
    /* Only the terminal has it, since a table in a paper is no place for it. */
    gboolean is_advice;
    /* If not NULL, a clause that the terminal adds, to say what the user can do. */
    const char *remedy;
    /* If not NULL, CSV names with spaces between them. The note is left out unless people see one
     * of those figures. */
    const char *about;
    /* If this is positive, a sweep keeps just one of its runs' notes on this topic: the first of
     * the highest rank, such as the one with the greatest error. */
    double rank;
    const char *topic;
} QissNote;

/* The words that describe a run on one axis, as in "280 days". */
typedef struct {
    QissAxis axis;
    const char *text;
} QissTitlePhrase;

struct QissRecord {
    /* What is asked for. These are set before the record is filled. */

    /* The format that it will be written in. Tools list more items for programs than for people. */
    QissFormat format;
    /* The tool is to draw a plot of this run. */
    gboolean wants_plot;
    /* The sweep names of the figures on the axes of a sweep's plot, unless the user names others.
     * Where they are NULL, sweep-axes.h chooses. */
    const char *sweep_plot_x, *sweep_plot_y;
    /* Only a sweep's table will read this record, so long lists may be left out. */
    gboolean is_for_sweep_table;
    /* The axes of the sweep that this run belongs to. It is zero for a single run. */
    guint varied_axes;
    /* The text of --columns, or NULL. */
    const char *column_list;
    /* The gate counts are those of a run of any length, and so can pass 2^53. */
    gboolean has_unbounded_counts;

    /* What the run reports. */

    /* The production line is not the paper's, so the LaTeX label has to tell which one it is. */
    gboolean has_custom_line;
    /* The end of each table's LaTeX label, which tells this run's tables from another's.
     * command/job/run-job.c completes it, and sets that of a sweep. */
    const char *latex_label;
    /* The heading of a sweep over such runs. */
    const char *sweep_heading;
    /* The axes that the title of such a sweep leaves out, besides those that it varies. */
    guint sweep_omitted_axes;
    /* The QissTitlePhrases, in the order of their axes. */
    GArray *title_phrases;
    /* The QissNotes, in the order in which they were added. */
    GArray *notes;
    /* The QissTables. In a run's record, the first has the facts that say what was run. */
    GPtrArray *tables;
    /* The names that column_list stands for, once qiss_record_select has read it, or NULL. */
    GPtrArray *selected_names;
    /* The tables that people see, in their order, once qiss_record_arrange has found them. */
    GPtrArray *shown_tables;
    /* In a sweep's record, the records of its runs. It is NULL in any other. */
    GPtrArray *runs;
    /* The plot, or NULL. */
    QissPlot *plot;
    /* If set, this text is the whole output, in place of the tables. qiss-export puts its
     * file here, such as a circuit in OpenQASM. */
    char *verbatim;
    /* The run was a check, and the check failed. */
    gboolean failed;

    /* Memory. */

    /* The texts and specs that are freed with the record. */
    GPtrArray *owned;
    /* The names of the companions with logarithms, each held once. */
    GStringChunk *log2_names;
    /* The bytes that it takes to hold the record and, later, to write it. */
    QissMemoryBudget budget;
    /* Set once those bytes do not fit. Adding figures stays safe, so a caller need not check each
     * call, but a table then keeps only its newest row. Such a record must not be written. */
    GError *memory_error;
};

QissRecord *qiss_record_new(QissFormat format);
void qiss_record_free(QissRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissRecord, qiss_record_free)

/* Takes @text, which is then freed with @record, and returns it. This gives a computed label, path
 * or phrase the lifetime that it needs. */
const char *qiss_record_keep(QissRecord *record, char *text);
#define qiss_record_printf(record, ...) qiss_record_keep(record, g_strdup_printf(__VA_ARGS__))

/* Charges so many @bytes to the record's budget. If they do not fit, it sets the memory_error and
 * returns FALSE. Figures are charged when they are added, so this is for other large things. */
gboolean qiss_record_reserve(QissRecord *record, double bytes);

/* The same for so many @items of QISS_VALUE_LIST values. Call it before they are made. */
gboolean qiss_record_reserve_items(QissRecord *record, gint64 items);

/* Titles and notes. The texts that these return belong to @record. */

/* Says how titles describe the run on one @axis. @phrase must live as long as @record. */
void qiss_record_add_title_phrase(QissRecord *record, QissAxis axis, const char *phrase);

/* Returns "@heading: 280 days, fourier circuit, decomposed", without the @omitted_axes. */
const char *qiss_record_title(QissRecord *record, const char *heading, guint omitted_axes);

/* Returns the words by which a note refers to the run's scheduling problem, as in "280 days". If a
 * sweep varies the line, the encoding or the threshold, their phrases follow in brackets. */
const char *qiss_record_instance_name(QissRecord *record);

/* The same without the encoding, for what holds whatever is searched. */
const char *qiss_record_problem_name(QissRecord *record);

/* Adds @note with the text that printf's arguments give, unless @record has that text already. */
void qiss_record_note(QissRecord *record, QissNote note, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Adds a note @under a table. @on is TABLE or FIGURES, and printf's arguments follow. A table in a
 * paper has about three lines for all its notes, so the method belongs in docs/method.md. */
#define QISS_NOTE(under, on, ...)                                                                  \
    qiss_record_note((under)->record, (QissNote){.kind = QISS_NOTE_ON_##on, .table = (under)},     \
                     __VA_ARGS__)

/* The same for a note that only the terminal has. */
#define QISS_ADVISE(under, on, ...)                                                                \
    qiss_record_note((under)->record,                                                              \
                     (QissNote){.kind = QISS_NOTE_ON_##on, .table = (under), .is_advice = TRUE},   \
                     __VA_ARGS__)

/* The same for a note on the figures with these @names, which goes where they go. */
#define QISS_NOTE_ABOUT(under, names, ...)                                                         \
    qiss_record_note((under)->record,                                                              \
                     (QissNote){.kind = QISS_NOTE_ON_FIGURES, .table = (under), .about = (names)}, \
                     __VA_ARGS__)

/* Adds a warning about the whole run. Its text has no full stop. */
#define QISS_WARN(record, ...) QISS_WARN_WITH_REMEDY(record, NULL, __VA_ARGS__)
#define QISS_WARN_WITH_REMEDY(record, clause, ...)                                                 \
    qiss_record_note(record, (QissNote){.kind = QISS_NOTE_WARNING, .remedy = (clause)}, __VA_ARGS__)

/* Returns a new text of @note as the terminal has it, with any remedy. */
char *qiss_note_full_text(const QissNote *note);

/* Filling tables. */

/* Adds a list without rows. @path is that of its JSON array, or NULL. */
QissTable *qiss_record_list(QissRecord *record, const char *name, const char *heading,
                            const char *path);

/* Adds a table of facts, with its one row at @path. */
QissTable *qiss_record_facts(QissRecord *record, const char *name, const char *heading,
                             const char *path);

/* Starts a row at @path. If that is NULL and the table has a JSON array, the row is the array's
 * next item. The pointer is valid until the next row is started. */
QissRow *qiss_table_row(QissTable *table, const char *path);

/* Adds a figure to the last row. In a list it goes into the column with its CSV name, which is made
 * if need be. It takes @value and copies @spec. */
void qiss_table_add(QissTable *table, QissValue value, const QissFigureSpec *spec);

/* The usual way to add a figure. The arguments after @value are the key, optionally the label, and
 * then any other fields of the spec as designated initialisers. */
#define QISS_ADD(table, value, ...)                                                                \
    qiss_table_add(table, value, &(QissFigureSpec){.key = __VA_ARGS__})

/* Fields for QISS_ADD that keep a figure out of every format but JSON. */
#define QISS_JSON_ONLY .only_in = QISS_IN(JSON)

/* Fields for QISS_ADD that make a figure a main result of a sweep, with the header @label in its
 * table and the y label @plot in its plot. */
#define QISS_HEADLINE(label, plot) .sweep_label = (label), .plot_panel = (plot), .is_headline = TRUE

/* Reading a record. */

/* Returns the figure with the full @key, as in "clifford_t.t_total", or NULL. In a sweep the key
 * starts with the run's number, as in "0.total.cnot". It searches the rows one by one. */
const QissFigure *qiss_record_find(const QissRecord *record, const char *key);

static inline const QissRow *qiss_table_row_at(const QissTable *table, guint row)
{
    return &g_array_index(table->rows, QissRow, row);
}

/* Never returns NULL: an empty cell reads as a missing value without a spec. */
const QissFigure *qiss_table_figure(const QissTable *table, guint row, guint column);

/* Whether any row has a value in @column, or a word such as "none" in its place. */
gboolean qiss_table_column_has_value(const QissTable *table, guint column);

/* The decimals with which people see every amount of money in @table. */
int qiss_table_money_decimals(const QissTable *table);

/* Whether the rows form a tree. */
gboolean qiss_table_is_tree(const QissTable *table);

/* Appends @column to the shown_columns. */
void qiss_table_show_column(QissTable *table, guint column);

static inline guint qiss_table_shown_column(const QissTable *table, guint index)
{
    return g_array_index(table->shown_columns, guint, index);
}

static inline const char *qiss_spec_csv_name(const QissFigureSpec *spec)
{
    return spec->csv_name ? spec->csv_name : spec->key;
}

/* Whether @format has the figure, going by its only_in and its label. */
static inline gboolean qiss_spec_is_in(const QissFigureSpec *spec, QissFormat format)
{
    if (spec->only_in != 0 && !(spec->only_in & (1U << format)))
        return FALSE;
    return spec->label != NULL || !qiss_format_is_for_people(format);
}

/* Returns the static words for @provenance, as in "upper bound" or "sampled". */
const char *qiss_provenance_name(QissProvenance provenance);

/* Returns a new text such as "Depth (upper bound)". An exact figure keeps its bare @label. */
char *qiss_label_with_provenance(const char *label, QissProvenance provenance);
