/* Gates by component, in the paper's six columns or priced for fault tolerance. */
#pragma once

#include "quantum/resources/components.h"
#include "report/record.h"

typedef struct {
    int count;
    struct {
        const char *key, *label;
    } of[QISS_N_COLUMNS];
    gint64 (*read)(const QissGateCounts *counts, int column);
} QissColumnSet;

extern const QissColumnSet qiss_paper_columns, qiss_priced_columns;

/* One column's gates over a run. Missing if @rotations is NULL. */
QissValue qiss_columns_value(const QissColumnSet *columns, int column,
                             const QissSearchGateCounts *counts, const mpz_t rotations);

/* Adds a figure for each column to the table's last row. */
void qiss_columns_add(const QissColumnSet *columns, QissTable *table, const char *within,
                      const QissSearchGateCounts *counts, const mpz_t rotations);

/* Adds a row for each of @components, which may be NULL. */
void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations);

/* Starts the row of a total, whose figures stand at @path. */
void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean ruled);

/* Draws one rotation, whatever their number. */
void qiss_component_table_plot(QissRecord *record, const QissColumnSet *columns,
                               const GArray *components, guint omitted);
