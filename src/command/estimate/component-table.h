/* Tables and plots of gates by component, for both the paper's gates and the Clifford+T gates.
 *
 * A component is a labelled part of the circuit, such as an adder, with all its calls together.
 * Components nest, so the table is a tree. Its columns are the kinds of gate in a column set.
 *
 * Counts are over a whole run: the gates that run once, and those of each of its Grover @rotations.
 * Where @rotations is NULL, the counts are missing values. */
#pragma once

#include "quantum/resources/components.h"
#include "report/record.h"

/* A way to sort gates into the columns of a table. */
typedef struct {
    int count;
    struct {
        const char *key;
        const char *label;
    } of[QISS_N_COLUMNS];
    /* Returns how many of the gates in @counts belong in @column. */
    gint64 (*read)(const QissGateCounts *counts, int column);
} QissColumnSet;

/* The six columns of the paper's tables, in the order of QissColumn. */
extern const QissColumnSet qiss_paper_columns;

/* The logical operations of a fault-tolerant machine, in the order of their enum. */
extern const QissColumnSet qiss_priced_columns;

/* The gates of one column over a run. */
QissValue qiss_columns_value(const QissColumnSet *columns, int column,
                             const QissSearchGateCounts *counts, const mpz_t rotations);

/* Adds that figure for each column to the last row of @table. @json_group may be NULL. */
void qiss_columns_add(const QissColumnSet *columns, QissTable *table, const char *json_group,
                      const QissSearchGateCounts *counts, const mpz_t rotations);

/* Adds a row for each of the QissComponents in @components, which may be NULL. */
void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations);

/* Starts the row of a total, whose figures stand at @path in JSON. */
void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean has_rule_above);

/* Replaces the plot of @record by a stacked bar for each innermost component. It shows one Grover
 * rotation, whatever their number. The title does not mention the @omitted_axes. */
void qiss_component_table_plot(QissRecord *record, const char *heading, guint omitted_axes,
                               const QissColumnSet *columns, const GArray *components);
