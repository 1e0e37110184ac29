#include "estimate/depth.h"
#include "circuit/walk.h"
#include "estimate/tally.h"

typedef struct {
    guint32 all, non_clifford;
} Level;

typedef struct {
    Level *levels;         /* by qubit: the layers that are taken so far */
    guint64 *has_rotation; /* a bit for each non-Clifford layer */
} Layers;

static void place(const QissFlatGate *gate, gpointer data)
{
    Layers *layers = data;
    Level level = layers->levels[gate->target];
    for (gint64 i = 0; i < gate->n_controls; i++) {
        Level other = layers->levels[gate->controls[i]];
        level = (Level){MAX(level.all, other.all), MAX(level.non_clifford, other.non_clifford)};
    }
    int entry = gate->gate == QISS_GATE_PHASE ? qiss_tally_angle_entry(gate->angle) : -1;
    if (entry == QISS_TALLY_ROTATION)
        layers->has_rotation[level.non_clifford / 64] |= 1UL << level.non_clifford % 64;
    level.all++;
    level.non_clifford +=
        entry >= 0 || gate->gate == QISS_GATE_CCNOT || gate->gate == QISS_GATE_AND;
    layers->levels[gate->target] = level;
    for (gint64 i = 0; i < gate->n_controls; i++)
        layers->levels[gate->controls[i]] = level;
}

QissDepth qiss_depth_measure(const QissProgram *program, gboolean rotates)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    const QissBlock *rotation = program->roots[QISS_ROOT_ROTATION];
    gint64 words = qiss_tally_gates(qiss_counter_tally(counter, rotation)) / 64 + 1;
    gint64 width = qiss_program_width(program);
    g_autofree Level *levels = g_new0(Level, width);
    g_autofree guint64 *has_rotation = g_new0(guint64, words);
    Layers layers = {levels, has_rotation};
    qiss_walk(program->roots[QISS_ROOT_PREPARE], place, &layers);
    if (rotates)
        qiss_walk(rotation, place, &layers);
    qiss_walk(program->roots[QISS_ROOT_MEASURE], place, &layers);

    QissDepth depth = {0};
    for (gint64 qubit = 0; qubit < width; qubit++) {
        depth.all = MAX(depth.all, levels[qubit].all);
        depth.non_clifford = MAX(depth.non_clifford, levels[qubit].non_clifford);
    }
    for (gint64 word = 0; word < words; word++)
        depth.rotation += __builtin_popcountl(has_rotation[word]);
    return depth;
}
