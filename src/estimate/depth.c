#include "estimate/depth.h"
#include "circuit/walk.h"
#include "estimate/tally.h"

/* For each qubit, the layers that are taken so far. */
typedef struct {
    guint32 *all, *non_clifford;
    guint64 *has_rotation; /* a bit for each non-Clifford layer */
} Layers;

static inline void join(guint32 *levels, gint64 a, gint64 b, gint64 c, guint32 taken)
{
    levels[a] = levels[b] = levels[c] = MAX(levels[a], MAX(levels[b], levels[c])) + taken;
}

static inline void place_phase(const Layers *layers, gint64 qubit, QissAngle angle)
{
    int entry = qiss_tally_angle_entry(angle);
    guint32 level = layers->non_clifford[qubit];
    layers->has_rotation[level / 64] |= (guint64)(entry == QISS_TALLY_ROTATION) << level % 64;
    layers->non_clifford[qubit] = level + (entry >= 0);
    layers->all[qubit]++;
}

/* An angle and its negative have one price, so only an AND depends on the direction. */
static void place_run(const QissRun *run, gpointer data)
{
    const Layers layers = *(Layers *)data;
    const gint64 *qubits = run->qubits;
    QissGate free_toffoli = run->inverted ? QISS_GATE_AND : QISS_GATE_UNAND;
    gint64 direction = run->inverted ? -1 : 1;
    for (gint64 i = 0, count = run->count; i < count; i++) {
        const QissOp *op = run->first + i * direction;
        const gint64 *on = op->qubits;
        if (op->gate == QISS_GATE_PHASE) {
            place_phase(&layers, qubits[on[0]], op->angle);
        } else if (op->gate == QISS_GATE_CNOT) {
            join(layers.all, qubits[on[0]], qubits[on[1]], qubits[on[1]], 1);
            join(layers.non_clifford, qubits[on[0]], qubits[on[1]], qubits[on[1]], 0);
        } else if (qiss_gates[op->gate].controls == 2) {
            join(layers.all, qubits[on[0]], qubits[on[1]], qubits[on[2]], 1);
            join(layers.non_clifford, qubits[on[0]], qubits[on[1]], qubits[on[2]],
                 op->gate != free_toffoli);
        } else {
            for (gint64 turn = 0; turn < op->repeat.value; turn++)
                layers.all[qubits[on[0] + turn]]++;
        }
    }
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
