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
    gsize room; /* planes for each batch */
    gpointer memory;
    QissPlane *planes;
    QissKernel kernel;
    int threads;
    const QissProgress *progress;
    gint64 gates;
};

static QissPlane *batch_of(const QissBitSliced *lanes, gint64 batch)
{
    return lanes->planes + batch * lanes->room;
}

static void make_room(QissBitSliced *lanes)
{
    if (lanes->translator.planes <= lanes->room)
        return;
    gsize room = lanes->translator.planes + 32 * (gsize)lanes->translator.places;
    char *memory = g_malloc0_n(lanes->batches * room + 1, sizeof(QissPlane));
    QissPlane *planes = (QissPlane *)(memory + -(guintptr)memory % sizeof(QissPlane));
    for (gint64 batch = 0; lanes->memory && batch < lanes->batches; batch++)
        memcpy(planes + batch * room, batch_of(lanes, batch), lanes->room * sizeof *planes);
    g_free(lanes->memory);
    lanes->memory = memory;
    lanes->planes = planes;
    lanes->room = room;
}

static void run_batches(gint64 first, gint64 end, gpointer data)
{
    const QissBitSliced *lanes = data;
    for (gint64 batch = first; batch < end; batch++)
        lanes->kernel(batch_of(lanes, batch), lanes->translator.steps, lanes->translator.n_steps);
}

static void flush(gpointer data)
{
    QissBitSliced *lanes = data;
    QissTranslator *translator = &lanes->translator;
    make_room(lanes);
    gboolean is_long = lanes->batches * translator->n_steps > STEPS_WORTH_THREADS;
    qiss_parallel_for(lanes->batches, is_long ? lanes->threads : 1, run_batches, lanes);
    translator->n_steps = 0;
    qiss_progress_report(lanes->progress, "running the gates", (double)translator->gates,
                         (double)lanes->gates);
}

/* Bit @bit of the 64 numbers from @first. */
static guint64 counting_word(guint64 first, gint64 bit)
{
    static const guint64 low[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                  0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    return bit < 6 ? low[bit] : -(first >> bit & 1);
}

static guint64 input_word(const QissBasisStates *inputs, gint64 first_term, gint64 bit)
{
    if (!inputs->rows)
        return counting_word(inputs->first + first_term, bit);
    guint64 word = 0;
    for (gint64 i = 0; i < MIN(64, inputs->count - first_term); i++)
        word |=
            (inputs->rows[(first_term + i) * qiss_row_words(inputs->bits) + bit / 64] >> bit % 64 &
             1)
            << i;
    return word;
}

static void load(QissBitSliced *lanes, gint64 batch)
{
    QissPlane *planes = batch_of(lanes, batch);
    planes[QISS_PLANE_ONES] = ~(QissPlane){0};
    for (gint64 bit = 0; bit < lanes->inputs.bits; bit++) {
        QissPlane *input = &planes[lanes->first_input + bit];
        for (gint64 word = 0; word < QISS_PLANE_WORDS; word++)
            (*input)[word] = input_word(&lanes->inputs, batch * QISS_BATCH_STATES + 64 * word, bit);
        planes[lanes->translator.first_qubit + bit] = *input;
    }
}

int qiss_bit_sliced_angle_places(QissBlock *root)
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
    QissBitSliced *lanes = g_new(QissBitSliced, 1);
    int places = qiss_bit_sliced_angle_places(block);
    gint64 width = MAX(block->width, inputs->bits);
    guint32 first_qubit = QISS_PLANE_GLOBAL_PHASE + places + inputs->bits;
    *lanes = (QissBitSliced){
        .translator = {.places = places,
                       .first_qubit = first_qubit,
                       .planes = first_qubit + width,
                       .forms = g_new0(QissQubitForm, width + 1),
                       .unused = g_array_new(FALSE, FALSE, sizeof(guint32)),
                       .steps = g_new(QissStep, QISS_STEP_BUFFER),
                       .flush = flush,
                       .data = lanes},
        .inputs = *inputs,
        .width = width,
        .batches = (inputs->count + QISS_BATCH_STATES - 1) / QISS_BATCH_STATES,
        .first_input = QISS_PLANE_GLOBAL_PHASE + places,
        .kernel = kernel,
        .threads = inputs->count > QISS_BATCH_STATES ? qiss_parallel_threads() : 1,
        .progress = progress,
        .gates = gates,
    };
    make_room(lanes);
    for (gint64 batch = 0; batch < lanes->batches; batch++)
        load(lanes, batch);
    qiss_walk(block, qiss_translate, &lanes->translator);
    flush(lanes);
    return lanes;
}

void qiss_bit_sliced_free(QissBitSliced *lanes)
{
    g_free(lanes->translator.forms);
    g_free(lanes->translator.steps);
    g_array_unref(lanes->translator.unused);
    g_free(lanes->memory);
    g_free(lanes);
}

static void batch_fates(const QissBitSliced *lanes, gint64 batch, guint8 *fates)
{
    const QissTranslator *translator = &lanes->translator;
    const QissPlane *planes = batch_of(lanes, batch);
    QissPlane meets[QISS_BASIS_UNREPRESENTABLE + 1] = {
        [QISS_BASIS_NEGATED] = planes[QISS_PLANE_GLOBAL_PHASE],
        [QISS_BASIS_BAD_AND] = planes[QISS_PLANE_BAD_AND],
        [QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_UNREPRESENTABLE]};
    if (translator->entangles)
        meets[QISS_BASIS_UNREPRESENTABLE] = planes[QISS_PLANE_ONES];
    for (int place = 1; place < translator->places; place++)
        meets[QISS_BASIS_OTHER_PHASE] |= planes[QISS_PLANE_GLOBAL_PHASE + place];
    for (gint64 qubit = 0; qubit < lanes->width; qubit++) {
        QissPlane before =
            qubit < lanes->inputs.bits ? planes[lanes->first_input + qubit] : (QissPlane){0};
        meets[QISS_BASIS_DIRTY] |= translator->forms[qubit].rest
                                       ? planes[QISS_PLANE_ONES]
                                       : planes[translator->first_qubit + qubit] ^ before;
    }

    gint64 count = MIN(QISS_BATCH_STATES, lanes->inputs.count - batch * QISS_BATCH_STATES);
    guint64 words[QISS_BASIS_UNREPRESENTABLE + 1][QISS_PLANE_WORDS];
    memcpy(words, meets, sizeof words);
    memset(fates, QISS_BASIS_KEPT, count);
    for (int fate = QISS_BASIS_NEGATED; fate <= QISS_BASIS_UNREPRESENTABLE; fate++)
        for (gint64 word = 0; word < QISS_PLANE_WORDS; word++)
            for (guint64 left = words[fate][word]; left; left &= left - 1)
                if (64 * word + __builtin_ctzl(left) < count)
                    fates[64 * word + __builtin_ctzl(left)] = fate;
}

void qiss_bit_sliced_results(const QissBitSliced *lanes, guint8 *fates)
{
    for (gint64 batch = 0; batch < lanes->batches; batch++)
        batch_fates(lanes, batch, fates + batch * QISS_BATCH_STATES);
}

static QissAngle read_angle(const QissBitSliced *lanes, gint64 term, guint32 first, guint32 rest,
                            int places)
{
    const QissPlane *planes = batch_of(lanes, term / QISS_BATCH_STATES);
    QissAngle angle = 0;
    for (int i = 0; i < places; i++)
        angle |= (planes[i ? rest + i - 1 : first][term % QISS_BATCH_STATES / 64] >> term % 64)
                     << 63 >>
                 i;
    return angle;
}

gboolean qiss_bit_sliced_read_qubit(const QissBitSliced *lanes, gint64 term, gint64 qubit,
                                    QissAngle *angle)
{
    QissQubitForm form = lanes->translator.forms[qubit];
    *angle = read_angle(lanes, term, lanes->translator.first_qubit + qubit, form.rest,
                        form.rest ? form.places : 1);
    return form.rest == 0;
}

QissAngle qiss_bit_sliced_global_phase(const QissBitSliced *lanes, gint64 term)
{
    return read_angle(lanes, term, QISS_PLANE_GLOBAL_PHASE, QISS_PLANE_GLOBAL_PHASE + 1,
                      lanes->translator.places);
}
