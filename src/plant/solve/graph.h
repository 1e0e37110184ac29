/* The line as a finite state graph, on which the dense methods run: meet-in-the-middle.h and
 * cost-histogram.h.
 *
 * A state is the buffers' levels between two shifts. An edge (edge.h) is one shift that overflows
 * no buffer, labelled with its cost and with the volume that it adds. The rules are the same in
 * every shift, so a schedule is a walk from the start state. The first product's volume is not in
 * the state, since the dense methods lay it out along an array. The volumes of any further products
 * are.
 *
 * The graph is found by breadth-first search, which runs qiss_run_shift for each state and each
 * choice of a shift's options. Each such pair is a try. With one product, only the total units of a
 * stage matter to the buffers. So, to need fewer tries, the combinations of its shops' options that
 * have the same total are first merged into one stage choice. */
#pragma once

#include "base/progress.h"
#include "plant/model/schedule.h"
#include "plant/solve/edge.h"

typedef struct {
    const QissProblem *problem;
    gint64 n_states;    /* State 0 is the start. */
    GArray *states;     /* The levels and volumes of all states end to end; see qiss_graph_state. */
    int shift_bits;     /* The qubits of a shift. A state has at most 2^this choices. */
    gint64 unit;        /* This is qiss_common_unit. Edges count their volume in multiples of it. */
    QissRange made;     /* The least and the most that an edge makes. */
    QissRange corridor; /* The first product's corridor, in multiples of @unit. */
    GPtrArray *edges;   /* The QissEdges, ordered by the state that they lead to. */
    /* The edges into state s are those from first_edge[s] to before first_edge[s + 1]. */
    guint *first_edge;
    gboolean is_reversed;      /* It comes from qiss_graph_reverse. */
    GPtrArray **stage_choices; /* A list for each stage. The guided encoding has none. */
    GPtrArray *owned;          /* The lists of edges and stage choices that are freed with it. */
} QissStateGraph;

typedef struct {
    double max_tries;
    double max_edges;
} QissGraphLimits;

/* Builds the graph of the states that @problem's shifts can reach. With @by_cost, only choices of
 * equal cost share an edge. Returns NULL past @limits, or if it would not fit in memory. */
QissStateGraph *qiss_graph_new(const QissProblem *problem, gboolean by_cost, QissGraphLimits limits,
                               const QissProgress *progress);

/* Returns @graph with every edge turned round. It must not outlive @graph. */
QissStateGraph *qiss_graph_reverse(const QissStateGraph *graph);

void qiss_graph_free(QissStateGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissStateGraph, qiss_graph_free)

/* The greatest common divisor of all numbers of units that the rules add or subtract. Every level
 * and every volume is a multiple of it. */
gint64 qiss_common_unit(const QissModel *model);

/* How many numbers a state has: the levels, and then the volumes of all products but the first. The
 * model's limits keep this below QISS_MAX_SHOPS. */
static inline int qiss_graph_state_length(const QissModel *model)
{
    return model->n_levels + model->n_products - 1;
}

static inline const gint64 *qiss_graph_state(const QissStateGraph *graph, gint64 state)
{
    return (const gint64 *)graph->states->data +
           state * qiss_graph_state_length(graph->problem->model);
}

/* Returns the sum of the volumes that @state holds, or -1 if one of them is outside its corridor in
 * @problem, which may have fewer days than the graph's own. With one product it returns 0. */
gint64 qiss_graph_other_volumes(const QissStateGraph *graph, const QissProblem *problem,
                                gint64 state);

/* Writes to @row an option for each shop, so that the shift takes @edge at its least cost. */
void qiss_graph_edge_options(const QissStateGraph *graph, const QissEdge *edge, guint8 *row);
