/* Tables of gates by component, for both the paper's gates and the Clifford+T gates.
 *
 * A component is a labelled part of the circuit, such as an adder, with all its calls together.
 * Components nest, so the table is a tree. Its columns are the kinds of gate in a column set.
 *
 * Counts are over a whole run: the gates that run once, and those of each of its Grover @rotations.
 * Where @rotations is NULL, the counts are missing values. */
#pragma once

#include "quantum/resources/components.h"
#include "quantum/resources/logical.h"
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

/* Adds a row for each of the QissComponents in @components, which may be NULL. With @logical,
 * which may be NULL too, a row also has its part of that T total. */
void qiss_component_table_fill(QissTable *table, const QissColumnSet *columns,
                               const GArray *components, const mpz_t rotations,
                               const QissLogical *logical);

/* Starts the row of a total, whose figures stand at @path in JSON. */
void qiss_component_table_start_total(QissTable *table, const char *name, const char *path,
                                      gboolean has_rule_above);

/* Sets @t_total to what @component adds to the T total of @logical. */
void qiss_component_t_total(mpz_t t_total, const QissComponent *component,
                            const QissLogical *logical, const mpz_t rotations);

/* The share of @t_total in the T total of @logical, from 0 to 1. It is NAN if that is zero. */
double qiss_t_share(const mpz_t t_total, const QissLogical *logical);

/* Adds @t_total, which may be NULL, and its share to the last row of @table. */
void qiss_component_table_add_t_total(QissTable *table, const mpz_t t_total,
                                      const QissLogical *logical, gboolean is_in_json);
