/* The plots of one circuit by its components (component-table.h). Each replaces the plot of the
 * record. */
#pragma once

#include "command/estimate/component-table.h"

/* Draws the gates of each innermost component in one Grover rotation, as a stacked bar. If the
 * shortest bar would be too short to see, each kind of gate is a marker on a logarithmic axis
 * instead, since stacked bars would mislead there. */
void qiss_plot_component_gates(QissRecord *record, const char *heading,
                               const QissColumnSet *columns, const GArray *components);

/* Draws a flame graph of the T total of @logical: each component is a box as wide as its share, and
 * its parts stand on top of it. It is empty if @rotations is NULL. */
void qiss_plot_flame_graph(QissRecord *record, const char *heading, const GArray *components,
                           const QissLogical *logical, const mpz_t rotations);
