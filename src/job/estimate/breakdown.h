/* Gates by component, in the paper's six columns or priced for fault tolerance. */
#pragma once

#include "job/estimate/estimate.h"

typedef struct {
    int count;
    struct {
        const char *key, *header;
    } of[QISS_N_COLUMNS];
    gint64 (*read)(const QissTally *tally, int column);
} QissColumnSet;

extern const QissColumnSet qiss_paper_columns, qiss_priced_columns;

void qiss_columns_add_to(const QissColumnSet *columns, QissTable *table);
void qiss_columns_count(const QissColumnSet *columns, int column, const QissSearchTally *tally,
                        const mpz_t rotations, mpz_t count);

/* Adds the cells of one row. */
void qiss_columns_add_cells(const QissColumnSet *columns, QissTable *table,
                            const QissSearchTally *tally, const mpz_t rotations);
json_t *qiss_columns_json(const QissColumnSet *columns, const QissSearchTally *tally,
                          const mpz_t rotations);

typedef struct {
    const QissColumnSet *columns;
    GArray *components;
    mpz_srcptr rotations;
} QissBreakdown;

void qiss_breakdown_fill_table(const QissBreakdown *breakdown, QissTable *table);
void qiss_breakdown_add_total(const QissBreakdown *breakdown, QissTable *table, const char *name,
                              const QissSearchTally *tally, gboolean ruled);
json_t *qiss_breakdown_json(const QissBreakdown *breakdown);

/* Draws one rotation, whatever their number. */
void qiss_breakdown_plot(const QissBreakdown *breakdown, const QissEstimate *estimate,
                         QissOmissions omit);

/* A component's or an operator's name, set as the paper sets it. */
QissCell qiss_component_cell(const char *name);
