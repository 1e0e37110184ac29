/* The line as a finite machine: its states are the buffers' levels, and a shift is an edge. What an
 * edge makes is of the first product; the volumes of any others are a part of the state. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"

/* All the choices that have one effect. */
typedef struct QissEdge {
    gint64 from, to, made;
    gint64 cost;                 /* of the cheapest among them */
    mpz_t n_choices, n_cheapest; /* how many they are, and how many have that cost */
    gint64 choice;               /* one of the cheapest: a shop's option, or for an edge a move */
    const struct QissEdge *earlier; /* the same for the stage's shops so far */
} QissEdge;

typedef struct {
    const QissProblem *problem;
    gint64 n_states; /* state 0 is the start */
    GArray *levels;  /* state after state: the levels, and then those volumes */
    int shift_bits;  /* the edges from a state are taken by up to 2^this codes */
    gint64 unit;     /* every volume is a multiple of this, and edges count in it */
    QissRange made, corridor;
    GPtrArray *edges;  /* QissWays, ordered by the state that they lead to */
    guint *first_edge; /* for each state, and one past the last */
    gboolean is_reversed;
    GPtrArray **stage_choices;
    GPtrArray *owned;
} QissStateGraph;

typedef struct {
    double tries; /* pairs of a state and a move */
    double work;  /* for a graph, its edges */
} QissGraphLimits;

/* With @by_cost, only choices of equal cost are merged. NULL past @limits, or if it would not fit.
 */
QissStateGraph *qiss_graph_new(const QissProblem *problem, gboolean by_cost, QissGraphLimits limits,
                               const QissProgress *progress);

/* The same with every edge turned round. It must not outlive @graph. */
QissStateGraph *qiss_graph_reverse(const QissStateGraph *graph);
void qiss_graph_free(QissStateGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissStateGraph, qiss_graph_free)

#define QISS_MAX_TRIES 1e7

/* Whether a table suits the line. With larger numbers, most of its cells are never reached. */
gboolean qiss_graph_is_small(const QissModel *model);

/* Every level and every volume is a multiple of this. */
gint64 qiss_common_unit(const QissModel *model);

static inline const gint64 *qiss_graph_state(const QissStateGraph *graph, gint64 state)
{
    const QissModel *model = graph->problem->model;
    return (const gint64 *)graph->levels->data + state * (model->n_levels + model->n_products - 1);
}

/* The sum of the volumes in @state, or -1 if one is outside its corridor in @problem. */
gint64 qiss_graph_other_volumes(const QissStateGraph *graph, const QissProblem *problem,
                                gint64 state);

/* The volumes after @shifts shifts from which the corridor may still be reached. */
QissRange qiss_graph_window(const QissStateGraph *graph, gint64 shifts);

static inline gint64 qiss_window_size(QissRange window)
{
    return MAX(0, window.max - window.min + 1);
}

/* A table has a row for each state, and in it a cell for each volume of a window. An edge takes
 * @count cells from @source on to those from @target on, whose volumes lie in @part of @after. */
typedef struct {
    gint64 source, target, count;
} QissOverlap;

QissOverlap qiss_edge_overlap(const QissEdge *edge, QissRange before, QissRange after,
                              QissRange part);

/* The cells in one row of the first @shifts tables together, and the most in one of them. */
double qiss_graph_window_cells(const QissStateGraph *graph, gint64 shifts, double *widest);

/* Writes one row of a schedule that takes @edge at its least cost. */
void qiss_graph_edge_options(const QissStateGraph *graph, const QissEdge *edge, guint8 *codes);
