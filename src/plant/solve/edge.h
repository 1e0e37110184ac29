/* The edges of a state graph (graph.h), and lists in which equal edges are merged.
 *
 * Many choices of options have the same effect, such as two equal shops swapping their hours. One
 * edge stands for all of them. It counts them, and remembers one of the cheapest. */
#pragma once

#include "base/number.h"

/* The same type serves for a stage choice, which stands for the combinations of options of one
 * stage's shops that have the same effect. Its @from and @to name no states, and its @made is the
 * units that the stage makes if it has the parts, not divided by the graph's unit. */
typedef struct QissEdge {
    gint64 from; /* The state before the shift. */
    gint64 to;   /* The state after it. */
    gint64 made; /* The finished units of the first product, in multiples of the graph's unit. */
    gint64 cost; /* The cost of the cheapest choices that it stands for. */
    /* The number of all choices that it stands for, and of the cheapest ones. With an encoding, a
     * choice counts once for each of its codes. */
    mpz_t n_choices;
    mpz_t n_cheapest;
    /* One of the cheapest choices. For an edge, this numbers the options of a whole shift, and
     * qiss_graph_edge_options reads it. For a stage choice, it is the option of the last shop. */
    gint64 choice;
    /* For a stage choice, the choice for the stage's shops before that one. */
    const struct QissEdge *earlier;
} QissEdge;

/* Returns an edge that makes and costs nothing, and stands for one choice. */
QissEdge *qiss_edge_new_identity(void);
void qiss_edge_free(QissEdge *edge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissEdge, qiss_edge_free)

/* Whether so many more edges fit in memory. */
gboolean qiss_edges_fit_memory(double count);

/* Returns an empty set, in which edges are equal if their @to and @made are, and with @by_cost also
 * their cost. It ignores @from, so it serves the edges of one state at a time. */
GHashTable *qiss_edge_index_new(gboolean by_cost);

/* Merges @edge into its equal in @index, or else adds a copy to both @index and @list. The
 * n_choices and n_cheapest of @edge are not read, and need not be initialized. Those of @counts,
 * multiplied by @times, take their place. */
void qiss_edge_merge(GPtrArray *list, GHashTable *index, const QissEdge *edge,
                     const QissEdge *counts, int times);
