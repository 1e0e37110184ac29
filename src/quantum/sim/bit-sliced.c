#include "quantum/sim/bit-sliced.h"
#include "base/parallel.h"
#include "quantum/sim/bit-sliced-translate.h"

#include <string.h>

/* Below this many steps on planes, starting threads costs more than it saves. */
#define STEPS_WORTH_THREADS 100000

/* The planes of a batch: the kernel's own, a copy of the inputs, the qubits, the angles. */
struct QissBitSliced {
    QissTranslator translator;
    QissBasisStates inputs;
    gint64 width, batches;
    guint32 first_input;
    gsize capacity; /* planes for each batch */
    gpointer memory;
    QissPlane *planes;
    QissKernel kernel;
    int threads;
    const QissProgress *progress;
    gint64 gates;
};

static QissPlane *planes_of_batch(const QissBitSliced *sim, gint64 batch)
{
    return sim->planes + batch * sim->capacity;
}

static void grow_planes(QissBitSliced *sim)
{
    if (sim->translator.planes <= sim->capacity)
        return;
    gsize capacity = sim->translator.planes + 32 * (gsize)sim->translator.angle_bits;
    char *memory = g_malloc0_n(sim->batches * capacity + 1, sizeof(QissPlane));
    QissPlane *planes = (QissPlane *)(memory + -(guintptr)memory % sizeof(QissPlane));
    for (gint64 batch = 0; sim->memory && batch < sim->batches; batch++)
        memcpy(planes + batch * capacity, planes_of_batch(sim, batch),
               sim->capacity * sizeof *planes);
    g_free(sim->memory);
    sim->memory = memory;
    sim->planes = planes;
    sim->capacity = capacity;
}

static void run_batches(gint64 first, gint64 end, gpointer data)
{
    const QissBitSliced *sim = data;
    for (gint64 batch = first; batch < end; batch++)
        sim->kernel(planes_of_batch(sim, batch), sim->translator.steps, sim->translator.n_steps);
}

static void flush(gpointer data)
{
    QissBitSliced *sim = data;
    QissTranslator *translator = &sim->translator;
    grow_planes(sim);
    gboolean is_long = sim->batches * translator->n_steps > STEPS_WORTH_THREADS;
    qiss_parallel_for(sim->batches, is_long ? sim->threads : 1, run_batches, sim);
    translator->n_steps = 0;
    qiss_progress_report(sim->progress, "running the gates", (double)translator->gates,
                         (double)sim->gates);
}

/* Bit @bit of the 64 numbers from @first. */
static guint64 counting_word(guint64 first, gint64 bit)
{
    static const guint64 low[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                  0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    return bit < 6 ? low[bit] : -(first >> bit & 1);
}

static guint64 input_word(const QissBasisStates *inputs, gint64 first_state, gint64 bit)
{
    if (!inputs->rows)
        return counting_word(inputs->first + first_state, bit);
    guint64 word = 0;
    for (gint64 i = 0; i < MIN(64, inputs->count - first_state); i++)
        word |=
            (inputs->rows[(first_state + i) * qiss_row_words(inputs->bits) + bit / 64] >> bit % 64 &
             1)
            << i;
    return word;
}

static void load_inputs(QissBitSliced *sim, gint64 batch)
{
    QissPlane *planes = planes_of_batch(sim, batch);
    planes[QISS_PLANE_ONES] = ~(QissPlane){0};
    for (gint64 bit = 0; bit < sim->inputs.bits; bit++) {
        QissPlane *input = &planes[sim->first_input + bit];
        for (gint64 word = 0; word < QISS_PLANE_WORDS; word++)
            (*input)[word] = input_word(&sim->inputs, batch * QISS_BATCH_STATES + 64 * word, bit);
        planes[sim->translator.first_qubit + bit] = *input;
    }
}

int qiss_bit_sliced_angle_bits(QissBlock *root)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    QissAngle all = QISS_HALF_TURN;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; j < block->n_ops; j++)
            all |=
                block->ops[j].angle | (block->ops[j].gate == QISS_GATE_RY ? QISS_HALF_TURN / 2 : 0);
    }
    return qiss_angle_bits(all);
}

double qiss_bit_sliced_bytes(const QissBlock *block, const QissBasisStates *inputs)
{
    /* The planes are there twice while they grow, and the walker numbers the qubits at each level.
     */
    gint64 batches = (inputs->count + QISS_BATCH_STATES - 1) / QISS_BATCH_STATES;
    double planes = (double)batches * (double)(block->width + inputs->bits + 1000);
    return 2 * planes * sizeof(QissPlane) + 64.0 * (double)block->width;
}

QissBitSliced *qiss_bit_sliced_run(QissBlock *block, const QissBasisStates *inputs,
                                   QissKernel kernel, const QissProgress *progress, gint64 gates)
{
    QissBitSliced *sim = g_new(QissBitSliced, 1);
    int angle_bits = qiss_bit_sliced_angle_bits(block);
    gint64 width = MAX(block->width, inputs->bits);
    guint32 first_qubit = QISS_PLANE_GLOBAL_PHASE + angle_bits + inputs->bits;
    *sim = (QissBitSliced){
        .translator = {.angle_bits = angle_bits,
                       .first_qubit = first_qubit,
                       .planes = first_qubit + width,
                       .qubits = g_new0(QissQubitStorage, width + 1),
                       .free_runs = g_array_new(FALSE, FALSE, sizeof(guint32)),
                       .steps = g_new(QissStep, QISS_MAX_BUFFERED_STEPS),
                       .flush = flush,
                       .data = sim},
        .inputs = *inputs,
        .width = width,
        .batches = (inputs->count + QISS_BATCH_STATES - 1) / QISS_BATCH_STATES,
        .first_input = QISS_PLANE_GLOBAL_PHASE + angle_bits,
        .kernel = kernel,
        .threads = inputs->count > QISS_BATCH_STATES ? qiss_parallel_threads() : 1,
        .progress = progress,
        .gates = gates,
    };
    grow_planes(sim);
    for (gint64 batch = 0; batch < sim->batches; batch++)
        load_inputs(sim, batch);
    qiss_walk(block, qiss_translate, &sim->translator);
    flush(sim);
    return sim;
}

void qiss_bit_sliced_free(QissBitSliced *sim)
{
    g_free(sim->translator.qubits);
    g_free(sim->translator.steps);
    g_array_unref(sim->translator.free_runs);
    g_free(sim->memory);
    g_free(sim);
}

static void batch_results(const QissBitSliced *sim, gint64 batch, guint8 *results)
{
    const QissTranslator *translator = &sim->translator;
    const QissPlane *planes = planes_of_batch(sim, batch);
    QissPlane applies[QISS_BASIS_UNREPRESENTABLE + 1] = {
        [QISS_BASIS_NEGATED] = planes[QISS_PLANE_GLOBAL_PHASE],
        [QISS_BASIS_BAD_AND] = planes[QISS_PLANE_BAD_AND],
        [QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_UNREPRESENTABLE]};
    if (translator->entangles)
        applies[QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_ONES];
    for (int place = 1; place < translator->angle_bits; place++)
        applies[QISS_BASIS_OTHER_PHASE] |= planes[QISS_PLANE_GLOBAL_PHASE + place];
    for (gint64 qubit = 0; qubit < sim->width; qubit++) {
        QissPlane before =
            qubit < sim->inputs.bits ? planes[sim->first_input + qubit] : (QissPlane){0};
        applies[QISS_BASIS_DIRTY] |= translator->qubits[qubit].lower_planes
                                         ? planes[QISS_PLANE_ONES]
                                         : planes[translator->first_qubit + qubit] ^ before;
    }

    gint64 count = MIN(QISS_BATCH_STATES, sim->inputs.count - batch * QISS_BATCH_STATES);
    guint64 words[QISS_BASIS_UNREPRESENTABLE + 1][QISS_PLANE_WORDS];
    memcpy(words, applies, sizeof words);
    memset(results, QISS_BASIS_KEPT, count);
    for (int result = QISS_BASIS_NEGATED; result <= QISS_BASIS_UNREPRESENTABLE; result++)
        for (gint64 word = 0; word < QISS_PLANE_WORDS; word++)
            for (guint64 left = words[result][word]; left; left &= left - 1)
                if (64 * word + __builtin_ctzl(left) < count)
                    results[64 * word + __builtin_ctzl(left)] = result;
}

void qiss_bit_sliced_results(const QissBitSliced *sim, guint8 *results)
{
    for (gint64 batch = 0; batch < sim->batches; batch++)
        batch_results(sim, batch, results + batch * QISS_BATCH_STATES);
}

static QissAngle read_angle(const QissBitSliced *sim, gint64 state, guint32 first,
                            guint32 lower_planes, int angle_bits)
{
    const QissPlane *planes = planes_of_batch(sim, state / QISS_BATCH_STATES);
    QissAngle angle = 0;
    for (int i = 0; i < angle_bits; i++)
        angle |=
            (planes[i ? lower_planes + i - 1 : first][state % QISS_BATCH_STATES / 64] >> state % 64)
                << 63 >>
            i;
    return angle;
}

gboolean qiss_bit_sliced_read_qubit(const QissBitSliced *sim, gint64 state, gint64 qubit,
                                    QissAngle *angle)
{
    QissQubitStorage storage = sim->translator.qubits[qubit];
    *angle = read_angle(sim, state, sim->translator.first_qubit + qubit, storage.lower_planes,
                        storage.lower_planes ? storage.angle_bits : 1);
    return storage.lower_planes == 0;
}

QissAngle qiss_bit_sliced_global_phase(const QissBitSliced *sim, gint64 state)
{
    return read_angle(sim, state, QISS_PLANE_GLOBAL_PHASE, QISS_PLANE_GLOBAL_PHASE + 1,
                      sim->translator.angle_bits);
}
