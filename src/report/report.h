/* What a tool has to say: tables and notes for people, and the same as JSON for programs. */
#pragma once

#include "report/cell.h"
#include "report/plot.h"

#include <jansson.h>

#define QISS_FORMAT_VERSION 1

typedef enum {
    QISS_FORMAT_TEXT,
    QISS_FORMAT_MARKDOWN,
    QISS_FORMAT_LATEX,
    QISS_FORMAT_CSV,
    QISS_FORMAT_JSON,
} QissFormat;

typedef struct {
    char *key; /* for CSV */
    char *header;
} QissTableColumn;

typedef struct {
    GArray *cells;
    int depth;       /* of the first cell, in a tree */
    gboolean ruled;  /* a line is drawn above it */
    const char *key; /* of a fact */
} QissRow;

/* In a table of facts, each row is a name and a value, and CSV makes it a column. */
typedef struct {
    char *label, *title; /* without a title, only CSV has the table */
    gboolean of_facts;
    guint key_columns; /* repeated, if the table has to be split */
    GArray *columns;
    GPtrArray *rows;
} QissTable;

typedef struct {
    GPtrArray *tables, *notes, *warnings;
    json_t *json;
    char *verbatim; /* the whole output of an export */
    QissPlot *plot;
    gboolean failed;
} QissReport;

QissReport *qiss_report_new(void);
void qiss_report_free(QissReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissReport, qiss_report_free)

QissTable *qiss_report_add_table(QissReport *report, const char *label, const char *title);

/* @title may be NULL. */
QissTable *qiss_report_add_facts(QissReport *report, const char *label, const char *title);

/* Says a thing once, however often it is added. */
void qiss_report_note(QissReport *report, const char *format, ...) G_GNUC_PRINTF(2, 3);

void qiss_table_add_column(QissTable *table, const char *key, const char *header);

/* "body (hours)", as both key and header. */
void qiss_table_add_named_column(QissTable *table, const char *name, const char *what);

/* Starts a row, to which qiss_table_add then gives its cells. Tables own their cells. */
QissRow *qiss_table_add_row(QissTable *table);
void qiss_table_add(QissTable *table, QissCell cell);
void qiss_table_add_fact(QissTable *table, const char *key, const char *name, QissCell value);

static inline const QissCell *qiss_table_cell(const QissTable *table, guint row, guint column)
{
    return &g_array_index(((QissRow *)table->rows->pdata[row])->cells, QissCell, column);
}

/* Whether the column is set flush right. */
gboolean qiss_table_is_numeric(const QissTable *table, guint column);

/* @command is what made the report. */
char *qiss_report_render(QissReport *report, QissFormat format, const char *command);
