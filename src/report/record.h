/* What a run has to say, with each figure stated once. Every format is read off this.
 *
 * Figures stand in rows, and rows in tables, which is how people see them. Their keys make a tree,
 * which is how JSON has them: a figure's key is its row's path, then @within, then its own. */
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

#define QISS_IN(format) (1U << QISS_FORMAT_##format)

/* What a run is about. A sweep varies some of these, and a title leaves out those that vary. */
typedef enum {
    QISS_AXIS_ROTATIONS = 1 << 0,
    QISS_AXIS_MODEL = 1 << 1,
    QISS_AXIS_DAYS = 1 << 2,
    QISS_AXIS_CIRCUIT = 1 << 3,
    QISS_AXIS_ENCODING = 1 << 4,
    QISS_AXIS_DECOMPOSITION = 1 << 5,
    QISS_AXIS_THRESHOLD = 1 << 6,
    QISS_AXIS_BUDGET = 1 << 7,
    QISS_AXIS_HARDWARE = 1 << 8,
    QISS_AXIS_QUBITS = 1 << 9,
    QISS_AXIS_OPTIMIZATION = 1 << 10,
} QissAxis;

/* Runs that differ only in these are compared by ratios. */
#define QISS_AXES_COMPARED (QISS_AXIS_CIRCUIT | QISS_AXIS_ENCODING)

/* How a figure is named, and where it shows. */
typedef struct {
    const char *key;        /* NULL keeps it out of JSON */
    const char *label;      /* NULL keeps it from people */
    gboolean is_symbol;     /* the label is, as in QISS_VALUE_SYMBOL */
    const char *json_group; /* a path, as in "total" or "search.expected_gates" */
    const char *csv_name;   /* its name in CSV, if that is not its key */
    QissProvenance provenance;
    const char *why_missing; /* it is missing */
    int csv_since; /* the minor version that added it to CSV, where older columns keep their places
                    */
    guint only_in; /* the formats that have it, as QISS_IN gives them; 0 for all */

    /* A sweep shows the figures that have a brief label: as keys if their axis varies. */
    const char *sweep_label;
    const char *sweep_name; /* if that is not its key */
    int sweep_since;
    QissAxis axis;
    int sweep_order;        /* higher ones stand further right */
    const char *plot_panel; /* of a sweep's plot, or NULL */
    const char *
        crossover_with; /* the brief name of a time that a sweep over days races against this one */
    const char *crossover_caveat; /* a sentence that must stand beside the outcome of that race */
    gboolean is_headline;         /* it gets a ratio within a sweep, and a curve in a comparison */
} QissFigureSpec;

struct QissFigure {
    const QissFigureSpec *spec; /* NULL for a gap in a row */
    QissValue value;
};

typedef struct {
    GArray *figures;         /* by column */
    const char *path;        /* NULL keeps it out of JSON */
    int depth;               /* of the first cell, in a tree */
    gboolean has_rule_above; /* a line is drawn above it */
} QissRow;

typedef struct QissRecord QissRecord;

typedef struct {
    QissRecord *record;
    const char *name;          /* for its LaTeX label */
    const char *heading;       /* NULL keeps it from people, and a list out of CSV */
    guint omitted_axes;        /* the QissAxes that its title does not mention */
    const char *path;          /* of a list's JSON array, or NULL */
    gboolean is_facts;         /* it has one row, which people see as a column */
    QissProvenance provenance; /* of all its figures */
    guint key_columns;         /* repeated, if it has to be split */
    GPtrArray *columns;        /* the first QissFigureSpec of each */
    GArray *rows;
} QissTable;

typedef enum {
    QISS_NOTE_ON_TABLE,   /* explains its table's layout */
    QISS_NOTE_ON_FIGURES, /* goes with its table's figures, into a sweep too */
    QISS_NOTE_WARNING,    /* goes to standard error, and under the tables */
} QissNoteKind;

typedef struct {
    QissNoteKind kind;
    const QissTable *table; /* NULL if it is about the whole run, and goes last */
    const char *text;
} QissNote;

typedef struct {
    QissAxis axis;
    const char *text;
} QissTitlePhrase;

struct QissRecord {
    QissFormat format;   /* lists are longer for programs than for people */
    gboolean wants_plot; /* a plot is wanted */
    gboolean
        is_for_sweep_table;   /* only a sweep's table will read it, so long lists may be left out */
    guint varied_axes;        /* the QissAxes of the sweep that it is a run of */
    gboolean has_custom_line; /* which is not the paper's */
    const char *latex_label;  /* ends each table's LaTeX label */
    const char *sweep_heading; /* of a sweep over such runs, */
    guint sweep_omitted_axes;  /* and what its title does not mention */
    GArray *title_phrases, *notes;
    GPtrArray *tables; /* the first holds the subject */
    GPtrArray *runs;   /* the records of a sweep, or NULL */
    QissPlot *plot;
    char *verbatim; /* the whole output of an export */
    gboolean failed;

    GPtrArray *owned;
    QissMemoryBudget budget; /* the bytes that it takes to hold and to write */
    GError *memory_error;    /* once those are too many; it then keeps no more rows */
};

QissRecord *qiss_record_new(QissFormat format);
void qiss_record_free(QissRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissRecord, qiss_record_free)

/* Takes @text, and returns it. The texts in specs and paths must live as long as @record. */
const char *qiss_record_keep(QissRecord *record, char *text);
#define qiss_record_printf(record, ...) qiss_record_keep(record, g_strdup_printf(__VA_ARGS__))

/* Counts @bytes more for holding and writing @record. Returns FALSE if they do not fit. */
gboolean qiss_record_reserve(QissRecord *record, double bytes);

/* The same for so many @items of lists, before they are made. */
gboolean qiss_record_reserve_items(QissRecord *record, gint64 items);

void qiss_record_add_title_phrase(QissRecord *record, QissAxis axis, const char *phrase);

/* "@heading: 280 days, fourier circuit, decomposed", without the @omitted axes. */
const char *qiss_record_title(QissRecord *record, const char *heading, guint omitted);

/* "280 days", and in a sweep whatever else tells this problem from the others. */
const char *qiss_record_instance_name(QissRecord *record);

/* Says a thing once, however often it is added. @table may be NULL. */
void qiss_record_note(QissRecord *record, QissNoteKind kind, const QissTable *table,
                      const char *format, ...) G_GNUC_PRINTF(4, 5);

#define QISS_NOTE(table, on, ...)                                                                  \
    qiss_record_note((table)->record, QISS_NOTE_ON_##on, table, __VA_ARGS__)
#define QISS_WARN(record, ...) qiss_record_note(record, QISS_NOTE_WARNING, NULL, __VA_ARGS__)

/* A list has a row for each item, at @path.0 and so on. Facts are one row at @path. */
QissTable *qiss_record_list(QissRecord *record, const char *name, const char *heading,
                            const char *path);
QissTable *qiss_record_facts(QissRecord *record, const char *name, const char *heading,
                             const char *path);

/* The figure with the whole @key, as in "clifford_t.t_total", or NULL. */
const QissFigure *qiss_record_find(const QissRecord *record, const char *key);

/* Starts a row at @path or, if that is NULL, the next item of the table's own array. */
QissRow *qiss_table_row(QissTable *table, const char *path);

/* Adds a figure to the last row, in the column of its name. Takes @value. */
void qiss_table_add(QissTable *table, QissValue value, const QissFigureSpec *spec);

/* The arguments after @value are a key and a label, and then any other fields by name. */
#define QISS_ADD(table, value, ...)                                                                \
    qiss_table_add(table, value, &(QissFigureSpec){.key = __VA_ARGS__})

#define QISS_JSON_ONLY .only_in = QISS_IN(JSON)
#define QISS_HEADLINE(label, plot) .sweep_label = (label), .plot_panel = (plot), .is_headline = TRUE

static inline const char *qiss_spec_csv_name(const QissFigureSpec *spec)
{
    return spec->csv_name ? spec->csv_name : spec->key;
}

static inline gboolean qiss_spec_is_in(const QissFigureSpec *spec, QissFormat format)
{
    return (spec->only_in == 0 || (spec->only_in >> format & 1)) &&
           (format >= QISS_FORMAT_CSV || spec->label);
}

static inline const QissRow *qiss_table_row_at(const QissTable *table, guint row)
{
    return &g_array_index(table->rows, QissRow, row);
}

/* A gap reads as a missing value without a spec. */
const QissFigure *qiss_table_figure(const QissTable *table, guint row, guint column);

/* "Depth (upper bound)" */
char *qiss_label_with_provenance(const char *label, QissProvenance provenance);

/* "upper bound", "sampled" and so on. */
const char *qiss_provenance_name(QissProvenance provenance);
