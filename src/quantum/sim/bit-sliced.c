#include "quantum/sim/bit-sliced.h"
#include "base/parallel.h"
#include "quantum/sim/bit-sliced-translate.h"

#include <string.h>

/* Threads are started only for more steps times batches than this. When the planes grow, they get
 * room for so many further angles. Both are tuning choices that change only time and memory. */
#define MIN_THREADED_STEPS 100000
#define SPARE_ANGLES 32

/* The estimate of memory allows so many planes for angles, and so many bytes for each qubit's
 * entries in the translator and at the levels of the walk. */
#define ESTIMATED_ANGLE_PLANES 1000
#define ESTIMATED_BYTES_PER_QUBIT 64.0

#define N_RESULTS (QISS_BASIS_UNREPRESENTABLE + 1)

/* The batches lie one after another, each with its planes in this order: the kernel's fixed planes,
 * the global phase, a copy of the inputs to compare with at the end, one plane for each qubit, and
 * the lower bits of angles. */
struct QissBitSliced {
    QissTranslator translator;
    QissBasisStates inputs;
    gint64 width; /* The number of qubits. */
    gint64 batches;
    guint32 first_input; /* The first plane of the copy of the inputs. */
    gsize capacity;      /* The planes that are allocated for each batch. */
    gpointer memory;     /* The allocation that holds @planes. */
    QissPlane *planes;   /* It is aligned to the size of a plane. */
    QissKernel kernel;
    int threads;
    const QissProgress *progress;
    gint64 gates; /* The total that progress is measured against. */
};

static gint64 count_batches(const QissBasisStates *inputs)
{
    return (inputs->count + QISS_BATCH_STATES - 1) / QISS_BATCH_STATES;
}

static QissPlane *planes_of_batch(const QissBitSliced *sim, gint64 batch)
{
    return sim->planes + batch * sim->capacity;
}

/* Gives each batch as many planes as the translator has handed out. New planes are zero. */
static void grow_planes(QissBitSliced *sim)
{
    if (sim->translator.planes <= sim->capacity)
        return;
    gsize capacity = sim->translator.planes + SPARE_ANGLES * (gsize)sim->translator.angle_bits;
    /* Vector instructions need more alignment than malloc gives, so one plane more is taken. */
    char *memory = g_malloc0_n(sim->batches * capacity + 1, sizeof(QissPlane));
    gsize padding = -(guintptr)memory % sizeof(QissPlane);
    QissPlane *planes = (QissPlane *)(memory + padding);
    if (sim->memory) {
        for (gint64 batch = 0; batch < sim->batches; batch++)
            memcpy(planes + batch * capacity, planes_of_batch(sim, batch),
                   sim->capacity * sizeof *planes);
        g_free(sim->memory);
    }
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

/* Runs the buffered steps on every batch. Batches share no plane, so threads need no locks. */
static void flush(gpointer data)
{
    QissBitSliced *sim = data;
    QissTranslator *translator = &sim->translator;
    grow_planes(sim);
    gboolean is_long = sim->batches * translator->n_steps > MIN_THREADED_STEPS;
    qiss_parallel_for(sim->batches, is_long ? sim->threads : 1, run_batches, sim);
    translator->n_steps = 0;
    qiss_progress_report(sim->progress, "running the gates", (double)translator->gates,
                         (double)sim->gates);
}

/* Returns bit number @bit of each of the 64 numbers from @first, which is a multiple of 64. Their
 * six low bits run through a fixed pattern, and all higher ones are those of @first. */
static guint64 counting_word(guint64 first, gint64 bit)
{
    static const guint64 low[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                  0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    if (bit < (gint64)G_N_ELEMENTS(low))
        return low[bit];
    return (first >> bit & 1) ? G_MAXUINT64 : 0;
}

/* Returns qubit number @bit of each of the 64 inputs from @first_state. This transposes rows, which
 * hold one state each, into planes, which hold one qubit each. */
static guint64 input_word(const QissBasisStates *inputs, gint64 first_state, gint64 bit)
{
    if (!inputs->rows)
        return counting_word(inputs->first + first_state, bit);
    gint64 row_words = qiss_row_words(inputs->bits);
    gint64 count = MIN(64, inputs->count - first_state);
    guint64 word = 0;
    for (gint64 i = 0; i < count; i++) {
        const guint64 *row = inputs->rows + (first_state + i) * row_words;
        word |= (row[bit / 64] >> bit % 64 & 1) << i;
    }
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

/* The lowest one in the OR of all angles is the lowest one in any of them. */
int qiss_bit_sliced_angle_bits(QissBlock *root)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    QissAngle all = QISS_HALF_TURN;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; j < block->n_ops; j++) {
            all |= block->ops[j].angle;
            /* RY is simulated by its rule, which adds quarter turns of its own. */
            if (block->ops[j].gate == QISS_GATE_RY)
                all |= QISS_HALF_TURN / 2;
        }
    }
    return qiss_angle_bits(all);
}

double qiss_bit_sliced_bytes(const QissBlock *block, const QissBasisStates *inputs)
{
    double planes = (double)count_batches(inputs) *
                    (double)(block->width + inputs->bits + ESTIMATED_ANGLE_PLANES);
    /* While the planes grow, the old and the new ones are both in memory. */
    return 2 * planes * sizeof(QissPlane) + ESTIMATED_BYTES_PER_QUBIT * (double)block->width;
}

QissBitSliced *qiss_bit_sliced_run(QissBlock *block, const QissBasisStates *inputs,
                                   QissKernel kernel, const QissProgress *progress, gint64 gates)
{
    g_assert(inputs->rows || inputs->first % QISS_BATCH_STATES == 0);
    int angle_bits = qiss_bit_sliced_angle_bits(block);
    gint64 width = MAX(block->width, inputs->bits);
    guint32 first_input = QISS_PLANE_GLOBAL_PHASE + angle_bits;
    guint32 first_qubit = first_input + inputs->bits;
    QissBitSliced *sim = g_new(QissBitSliced, 1);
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
        .batches = count_batches(inputs),
        .first_input = first_input,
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

/* Sets @applies[result] to the states of @batch that the result is true of. Several can be true of
 * one state. The plane of QISS_BASIS_KEPT stays empty, because that is the default. */
static void classify_batch(const QissBitSliced *sim, gint64 batch,
                           guint64 applies[N_RESULTS][QISS_PLANE_WORDS])
{
    const QissTranslator *translator = &sim->translator;
    const QissPlane *planes = planes_of_batch(sim, batch);
    QissPlane found[N_RESULTS] = {
        [QISS_BASIS_NEGATED] = planes[QISS_PLANE_GLOBAL_PHASE],
        [QISS_BASIS_BAD_AND] = planes[QISS_PLANE_BAD_AND],
        [QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_UNREPRESENTABLE],
    };
    if (translator->entangles)
        found[QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_ONES];
    for (int bit = 1; bit < translator->angle_bits; bit++)
        found[QISS_BASIS_OTHER_PHASE] |= planes[QISS_PLANE_GLOBAL_PHASE + bit];
    for (gint64 qubit = 0; qubit < sim->width; qubit++) {
        gboolean ends_in_fourier_basis = translator->qubits[qubit].lower_planes != 0;
        QissPlane after = planes[translator->first_qubit + qubit];
        if (ends_in_fourier_basis)
            found[QISS_BASIS_DIRTY] = planes[QISS_PLANE_ONES];
        else if (qubit < sim->inputs.bits)
            found[QISS_BASIS_DIRTY] |= after ^ planes[sim->first_input + qubit];
        else
            found[QISS_BASIS_DIRTY] |= after;
    }
    memcpy(applies, found, sizeof found);
}

/* Results are written in rising order, so each state ends with the last that applies to it. The
 * last batch may be only partly filled. */
static void batch_results(const QissBitSliced *sim, gint64 batch, guint8 *results)
{
    guint64 applies[N_RESULTS][QISS_PLANE_WORDS];
    classify_batch(sim, batch, applies);
    gint64 count = MIN(QISS_BATCH_STATES, sim->inputs.count - batch * QISS_BATCH_STATES);
    memset(results, QISS_BASIS_KEPT, count);
    for (int result = QISS_BASIS_NEGATED; result < N_RESULTS; result++) {
        for (gint64 word = 0; word < QISS_PLANE_WORDS; word++) {
            for (guint64 ones = applies[result][word]; ones; ones &= ones - 1) {
                gint64 state = 64 * word + __builtin_ctzl(ones);
                if (state < count)
                    results[state] = result;
            }
        }
    }
}

void qiss_bit_sliced_results(const QissBitSliced *sim, guint8 *results)
{
    for (gint64 batch = 0; batch < sim->batches; batch++)
        batch_results(sim, batch, results + batch * QISS_BATCH_STATES);
}

/* Gathers one state's angle from the plane of its top bit and those of its lower bits. */
static QissAngle read_angle(const QissBitSliced *sim, gint64 state, guint32 top_plane,
                            guint32 lower_planes, int angle_bits)
{
    g_assert(state < sim->inputs.count);
    const QissPlane *planes = planes_of_batch(sim, state / QISS_BATCH_STATES);
    gint64 word = state % QISS_BATCH_STATES / 64;
    QissAngle angle = 0;
    for (int i = 0; i < angle_bits; i++) {
        guint32 plane = i == 0 ? top_plane : lower_planes + i - 1;
        guint64 bit = planes[plane][word] >> state % 64 & 1;
        angle |= bit << (63 - i);
    }
    return angle;
}

gboolean qiss_bit_sliced_read_qubit(const QissBitSliced *sim, gint64 state, gint64 qubit,
                                    QissAngle *angle)
{
    QissQubitStorage storage = sim->translator.qubits[qubit];
    gboolean is_classical = storage.lower_planes == 0;
    *angle = read_angle(sim, state, sim->translator.first_qubit + qubit, storage.lower_planes,
                        is_classical ? 1 : storage.angle_bits);
    return is_classical;
}

QissAngle qiss_bit_sliced_global_phase(const QissBitSliced *sim, gint64 state)
{
    return read_angle(sim, state, QISS_PLANE_GLOBAL_PHASE, QISS_PLANE_GLOBAL_PHASE + 1,
                      sim->translator.angle_bits);
}
