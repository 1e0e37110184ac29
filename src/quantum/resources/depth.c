#include "quantum/resources/depth.h"
#include "quantum/circuit/walk.h"
#include "quantum/resources/gate-counts.h"

#include <string.h>

/* How many Grover rotations are placed, at most, in the hope that their layers repeat. */
#define MAX_PLACED_GROVER_ROTATIONS 5

/* For each qubit, the layers that are taken so far. */
typedef struct {
    guint32 *all, *non_clifford;
    guint64 *has_rotation; /* a bit for each non-Clifford layer */
    gint64 width, words;
} Layers;

static inline void place_gate(guint32 *levels, gint64 a, gint64 b, gint64 c, guint32 taken)
{
    levels[a] = levels[b] = levels[c] = MAX(levels[a], MAX(levels[b], levels[c])) + taken;
}

static inline void place_phase(const Layers *layers, gint64 qubit, QissAngle angle)
{
    int entry = qiss_count_entry_of_angle(angle);
    guint32 level = layers->non_clifford[qubit];
    layers->has_rotation[level / 64] |= (guint64)(entry == QISS_COUNT_ARBITRARY_ROTATION)
                                        << level % 64;
    layers->non_clifford[qubit] = level + (entry >= 0);
    layers->all[qubit]++;
}

/* An angle and its negative have one price, so only an AND depends on the direction. */
static void place_run(const QissGateRun *run, gpointer data)
{
    const Layers layers = *(Layers *)data;
    const gint64 *qubits = run->qubits;
    QissGate free_toffoli = run->inverted ? QISS_GATE_AND : QISS_GATE_UNAND;
    gint64 direction = run->inverted ? -1 : 1;
    for (gint64 i = 0, count = run->count; i < count; i++) {
        const QissOp *op = run->first + i * direction;
        const gint64 *on = op->qubits;
        if (qiss_gate_is_rotation(op->gate)) {
            place_phase(&layers, qubits[on[0]], op->angle);
        } else if (op->gate == QISS_GATE_CNOT) {
            place_gate(layers.all, qubits[on[0]], qubits[on[1]], qubits[on[1]], 1);
            place_gate(layers.non_clifford, qubits[on[0]], qubits[on[1]], qubits[on[1]], 0);
        } else if (qiss_gates[op->gate].controls == 2) {
            place_gate(layers.all, qubits[on[0]], qubits[on[1]], qubits[on[2]], 1);
            place_gate(layers.non_clifford, qubits[on[0]], qubits[on[1]], qubits[on[2]],
                       op->gate != free_toffoli);
        } else {
            for (gint64 turn = 0; turn < op->repeat.value; turn++)
                layers.all[qubits[on[0] + turn]]++;
        }
    }
}

static guint32 highest(const guint32 *levels, gint64 width)
{
    guint32 most = 0;
    for (gint64 qubit = 0; qubit < width; qubit++)
        most = MAX(most, levels[qubit]);
    return most;
}

/* Returns how many layers hold one of the block's arbitrary rotations. */
static gint64 place(Layers *layers, const QissBlock *block)
{
    memset(layers->has_rotation, 0, layers->words * sizeof(guint64));
    qiss_walk_runs(block, place_run, layers);
    gint64 count = 0;
    for (gint64 word = 0; word < layers->words; word++)
        count += __builtin_popcountl(layers->has_rotation[word]);
    return count;
}

/* Whether every qubit that meets a non-Clifford gate moved on by the same number of layers. */
static gboolean moved_evenly(const guint32 *before, const guint32 *after, gint64 width)
{
    guint32 step = highest(after, width) - highest(before, width);
    for (gint64 qubit = 0; qubit < width; qubit++)
        if (after[qubit] > 0 && (before[qubit] == 0 || after[qubit] - before[qubit] != step))
            return FALSE;
    return TRUE;
}

/* A later Grover rotation finds its qubits ready at other times than the first did, so its
 * arbitrary rotations may share fewer layers. Once one moves all qubits evenly, the rest repeat it.
 * Returns the most layers that any of them takes, or @otherwise if they do not settle. */
static gint64 max_rotation_layers(Layers *layers, const QissBlock *block, gint64 first,
                                  gint64 otherwise)
{
    g_autofree guint32 *before = g_new(guint32, layers->width);
    gint64 most = first;
    for (int placed = 1; placed < MAX_PLACED_GROVER_ROTATIONS; placed++) {
        memcpy(before, layers->non_clifford, layers->width * sizeof *before);
        gint64 count = place(layers, block);
        most = MAX(most, count);
        if (moved_evenly(before, layers->non_clifford, layers->width))
            return most;
    }
    return otherwise;
}

gboolean qiss_depth_measure(const QissProgram *program, const mpz_t rotations, mpz_t all,
                            mpz_t non_clifford, mpz_t rotation, GError **error)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    const QissBlock *block = program->roots[QISS_ROOT_ROTATION];
    const QissGateCounts *counts = qiss_counter_block(counter, block);
    gboolean repeats = mpz_cmp_ui(rotations, 1) > 0;
    gboolean follows = repeats && qiss_gate_counts_logical(counts, QISS_LOGICAL_ROTATION) > 0;
    gint64 words =
        (follows ? MAX_PLACED_GROVER_ROTATIONS : 1) * (qiss_gate_counts_total(counts) / 64 + 1);
    gint64 width = qiss_program_width(program);
    if (!qiss_walk_check_size(width, 12.0 * (double)width + 8.0 * (double)words, error))
        return FALSE;
    g_autofree guint32 *levels = g_new0(guint32, 2 * width);
    g_autofree guint64 *has_rotation = g_new0(guint64, words);
    Layers layers = {levels, levels + width, has_rotation, width, words};
    qiss_walk_runs(program->roots[QISS_ROOT_PREPARE], place_run, &layers);
    gint64 rotation_layers = mpz_sgn(rotations) > 0 ? place(&layers, block) : 0;
    qiss_walk_runs(program->roots[QISS_ROOT_MEASURE], place_run, &layers);

    QISS_BIG(times);
    mpz_set_ui(times, 1);
    if (repeats)
        mpz_set(times, rotations);
    guint32 non_clifford_layers = highest(layers.non_clifford, width);
    mpz_mul_ui(all, times, highest(layers.all, width));
    mpz_mul_ui(non_clifford, times, non_clifford_layers);
    mpz_mul_si(rotation, times,
               follows ? max_rotation_layers(&layers, block, rotation_layers, non_clifford_layers)
                       : rotation_layers);
    return TRUE;
}
