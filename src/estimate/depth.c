#include "estimate/depth.h"
#include "circuit/walk.h"
#include "estimate/tally.h"

/* For each qubit, the layers that are taken so far. */
typedef struct {
    guint32 *all, *non_clifford;
    guint64 *has_rotation; /* a bit for each non-Clifford layer */
} Layers;

static inline void join(guint32 *levels, const QissFlatGate *gate, guint32 taken)
{
    gint64 first = gate->controls[0];
    gint64 last = gate->n_controls == 2 ? gate->controls[1] : first;
    guint32 level = MAX(levels[gate->target], MAX(levels[first], levels[last]));
    levels[gate->target] = levels[first] = levels[last] = level + taken;
}

static inline void place(const QissFlatGate *gate, gpointer data)
{
    const Layers *layers = data;
    if (gate->n_controls > 0) {
        join(layers->all, gate, 1);
        join(layers->non_clifford, gate,
             gate->gate == QISS_GATE_CCNOT || gate->gate == QISS_GATE_AND);
        return;
    }
    int entry = qiss_tally_angle_entry(gate->angle);
    guint32 level = layers->non_clifford[gate->target];
    layers->has_rotation[level / 64] |= (guint64)(entry == QISS_TALLY_ROTATION) << level % 64;
    layers->non_clifford[gate->target] = level + (entry >= 0);
    layers->all[gate->target]++;
}

static void place_run(const QissRun *run, gpointer data)
{
    Layers layers = *(Layers *)data;
    qiss_run_visit(run, place, &layers);
}

QissDepth qiss_depth_measure(const QissProgram *program, gboolean rotates)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    const QissBlock *rotation = program->roots[QISS_ROOT_ROTATION];
    gint64 words = qiss_tally_gates(qiss_counter_tally(counter, rotation)) / 64 + 1;
    gint64 width = qiss_program_width(program);
    g_autofree guint32 *levels = g_new0(guint32, 2 * width);
    g_autofree guint64 *has_rotation = g_new0(guint64, words);
    Layers layers = {levels, levels + width, has_rotation};
    qiss_walk_runs(program->roots[QISS_ROOT_PREPARE], place_run, &layers);
    if (rotates)
        qiss_walk_runs(rotation, place_run, &layers);
    qiss_walk_runs(program->roots[QISS_ROOT_MEASURE], place_run, &layers);

    QissDepth depth = {0};
    for (gint64 qubit = 0; qubit < width; qubit++) {
        depth.all = MAX(depth.all, layers.all[qubit]);
        depth.non_clifford = MAX(depth.non_clifford, layers.non_clifford[qubit]);
    }
    for (gint64 word = 0; word < words; word++)
        depth.rotation += __builtin_popcountl(has_rotation[word]);
    return depth;
}
