#include "quantum/resources/depth.h"
#include "quantum/circuit/walk.h"
#include "quantum/resources/gate-counts.h"

#include <string.h>

/* At most so many Grover rotations are placed, to find the point from which their layers repeat. If
 * that is not found, the bound on the rotation depth is a looser one. */
#define MAX_PLACED_GROVER_ROTATIONS 5

/* The schedule so far. A qubit's level is the number of layers up to its last gate. */
typedef struct {
    guint32 *all;          /* The level of each qubit, when every gate takes a layer. */
    guint32 *non_clifford; /* Its level when only non-Clifford gates do. */
    guint64 *has_rotation; /* A bit for each non-Clifford layer: it holds an arbitrary rotation. */
    gint64 width;          /* The number of qubits. */
    gint64 words;          /* The length of @has_rotation. */
} Layers;

/* Places a gate that waits for the qubits @a, @b and @c, and then takes @duration layers. A gate on
 * two qubits names one of them twice. */
static inline void place_gate(guint32 *levels, gint64 a, gint64 b, gint64 c, guint32 duration)
{
    guint32 end = MAX(levels[a], MAX(levels[b], levels[c])) + duration;
    levels[a] = end;
    levels[b] = end;
    levels[c] = end;
}

/* Places a rotation of one @qubit. This is the innermost loop, so it is written without branches on
 * the angle. */
static inline void place_phase(const Layers *layers, gint64 qubit, QissAngle angle)
{
    int entry = qiss_count_entry_of_angle(angle);
    guint64 is_arbitrary = entry == QISS_COUNT_ARBITRARY_ROTATION ? 1 : 0;
    guint32 non_clifford_duration = entry >= 0 ? 1 : 0;
    guint32 level = layers->non_clifford[qubit];
    layers->has_rotation[level / 64] |= is_arbitrary << level % 64;
    layers->non_clifford[qubit] = level + non_clifford_duration;
    layers->all[qubit]++;
}

/* Places a run of gates. An angle and its negative are of the same kind, so only a temporary AND
 * depends on the run's direction: undoing one takes no Toffoli, and so no non-Clifford layer. */
static void place_run(const QissGateRun *run, gpointer data)
{
    const Layers layers = *(Layers *)data;
    const gint64 *qubits = run->qubits;
    QissGate undoes_and = run->inverted ? QISS_GATE_AND : QISS_GATE_UNAND;
    gint64 direction = run->inverted ? -1 : 1;
    gint64 count = run->count;
    for (gint64 i = 0; i < count; i++) {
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
                       op->gate == undoes_and ? 0 : 1);
        } else {
            /* What remains is H, X or a measurement, on one qubit or on several in a row. */
            for (gint64 repeat = 0; repeat < op->repeat.value; repeat++)
                layers.all[qubits[on[0] + repeat]]++;
        }
    }
}

static guint32 highest(const guint32 *levels, gint64 width)
{
    guint32 max = 0;
    for (gint64 qubit = 0; qubit < width; qubit++)
        max = MAX(max, levels[qubit]);
    return max;
}

/* Places one more Grover rotation, and returns how many layers hold its arbitrary rotations. */
static gint64 place_grover_rotation(Layers *layers, const QissBlock *block)
{
    memset(layers->has_rotation, 0, layers->words * sizeof(guint64));
    qiss_walk_runs(block, place_run, layers);
    gint64 count = 0;
    for (gint64 word = 0; word < layers->words; word++)
        count += __builtin_popcountl(layers->has_rotation[word]);
    return count;
}

/* Whether all levels rose by the same number from @before to @after. A qubit that is still at zero
 * waits for no non-Clifford gate, and is left out. */
static gboolean moved_evenly(const guint32 *before, const guint32 *after, gint64 width)
{
    guint32 step = highest(after, width) - highest(before, width);
    for (gint64 qubit = 0; qubit < width; qubit++) {
        if (after[qubit] == 0)
            continue;
        if (before[qubit] == 0 || after[qubit] - before[qubit] != step)
            return FALSE;
    }
    return TRUE;
}

/* Returns a bound on the layers of arbitrary rotations in any one Grover rotation @block. The first
 * one has been placed, and took @first.
 *
 * A later Grover rotation finds its qubits ready at other times than the first did, so it may
 * spread its arbitrary rotations over more layers. But a schedule depends only on the differences
 * between levels. So once a Grover rotation raises all levels evenly, all later ones repeat it, and
 * the most so far is the bound. If that does not happen soon, the bound is @fallback. */
static gint64 max_rotation_layers(Layers *layers, const QissBlock *block, gint64 first,
                                  gint64 fallback)
{
    g_autofree guint32 *before = g_new(guint32, layers->width);
    gint64 max = first;
    for (int placed = 1; placed < MAX_PLACED_GROVER_ROTATIONS; placed++) {
        memcpy(before, layers->non_clifford, layers->width * sizeof *before);
        gint64 count = place_grover_rotation(layers, block);
        max = MAX(max, count);
        if (moved_evenly(before, layers->non_clifford, layers->width))
            return max;
    }
    return fallback;
}

gboolean qiss_depth_measure(const QissProgram *program, const mpz_t rotations, mpz_t all,
                            mpz_t non_clifford, mpz_t rotation, GError **error)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    const QissBlock *block = program->roots[QISS_ROOT_ROTATION];
    const QissGateCounts *counts = qiss_counter_block(counter, block);
    gboolean has_several = mpz_cmp_ui(rotations, 1) > 0;
    gboolean places_several =
        has_several && qiss_gate_counts_logical(counts, QISS_LOGICAL_ROTATION) > 0;

    /* There are no more layers than gates. Each qubit has two levels, and a copy of one of them. */
    gint64 placed = places_several ? MAX_PLACED_GROVER_ROTATIONS : 1;
    gint64 words = placed * (qiss_gate_counts_total(counts) / 64 + 1);
    gint64 width = qiss_program_width(program);
    double bytes = 3.0 * sizeof(guint32) * (double)width + sizeof(guint64) * (double)words;
    if (!qiss_walk_check_size(width, bytes, error))
        return FALSE;
    g_autofree guint32 *levels = g_new0(guint32, 2 * width);
    g_autofree guint64 *has_rotation = g_new0(guint64, words);
    Layers layers = {.all = levels,
                     .non_clifford = levels + width,
                     .has_rotation = has_rotation,
                     .width = width,
                     .words = words};

    /* First comes the exact schedule of a search with at most one Grover rotation. */
    gint64 rotation_layers = 0;
    qiss_walk_runs(program->roots[QISS_ROOT_PREPARE], place_run, &layers);
    if (mpz_sgn(rotations) > 0)
        rotation_layers = place_grover_rotation(&layers, block);
    qiss_walk_runs(program->roots[QISS_ROOT_MEASURE], place_run, &layers);
    guint32 all_layers = highest(layers.all, width);
    guint32 non_clifford_layers = highest(layers.non_clifford, width);
    if (places_several)
        rotation_layers = max_rotation_layers(&layers, block, rotation_layers, non_clifford_layers);

    /* Several Grover rotations may overlap, but never take more layers than one after another. */
    QISS_BIG(times);
    if (has_several)
        mpz_set(times, rotations);
    else
        mpz_set_ui(times, 1);
    mpz_mul_ui(all, times, all_layers);
    mpz_mul_ui(non_clifford, times, non_clifford_layers);
    mpz_mul_si(rotation, times, rotation_layers);
    return TRUE;
}
