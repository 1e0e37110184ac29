#include "quantum/arith/pebbling.h"

typedef struct {
    QissBlock *step;
    gint64 input_bits, state_bits;
    GHashTable *segments; /* by steps and level */
} Pebbling;

/* The steps that a trail of @level covers with @registers. */
static gint64 max_steps(int level, gint64 registers)
{
    if (level <= 1)
        return level * registers;
    if (level == 2)
        return registers * (registers + 1) / 2;
    return (registers - 1) * registers * (registers + 1) / 6 + registers;
}

static QissBlock *build_segment(Pebbling *pebbling, int level, gint64 steps);

/* Leaps from checkpoint to checkpoint. Each leap has one register less to work in than the last. */
static QissCheckpoints build_level(Pebbling *pebbling, int level, gint64 steps)
{
    /* With one level every step is a leap, and a list of them would be long. */
    if (level == 1) {
        gint64 state = steps * pebbling->input_bits;
        QissBlock *block = qiss_block_new(pebbling->step->dag, "trail",
                                          state + (steps + 1) * pebbling->state_bits);
        QISS_REPEAT(block, pebbling->step, qiss_fixed(steps),
                    {0, pebbling->input_bits, pebbling->input_bits},
                    {state, 2 * pebbling->state_bits, pebbling->state_bits});
        return (QissCheckpoints){block, steps};
    }
    gint64 registers = 1;
    while (max_steps(level, registers) < steps)
        registers++;
    g_autofree QissBlock **segments = g_new(QissBlock *, registers);
    g_autofree gint64 *lengths = g_new(gint64, registers);
    gint64 count = 0;
    for (gint64 left = steps; left > 0; left -= lengths[count++]) {
        lengths[count] = MIN(left, max_steps(level - 1, registers - count - 1) + 1);
        segments[count] = build_segment(pebbling, level - 1, lengths[count]);
    }

    gint64 state = steps * pebbling->input_bits;
    QissBlock *block =
        qiss_block_new(pebbling->step->dag, "trail", state + (count + 1) * pebbling->state_bits);
    for (gint64 i = 0, input = 0; i < count;) {
        /* Equal leaps in a row are one repeated call. */
        gint64 repeats = 1;
        while (i + repeats < count && segments[i + repeats] == segments[i])
            repeats++;
        gint64 inputs = lengths[i] * pebbling->input_bits;
        block->first_free = state + (repeats + 1) * pebbling->state_bits;
        QISS_REPEAT(block, segments[i], qiss_fixed(repeats), {input, inputs, inputs},
                    {state, 2 * pebbling->state_bits, pebbling->state_bits});
        input += repeats * inputs;
        state += repeats * pebbling->state_bits;
        i += repeats;
    }
    return (QissCheckpoints){block, count};
}

/* Takes @steps at once, with the arguments of one step, and leaves nothing else behind. */
static QissBlock *build_segment(Pebbling *pebbling, int level, gint64 steps)
{
    if (steps == 1)
        return pebbling->step;
    gpointer key = GSIZE_TO_POINTER(steps * QISS_MAX_PEBBLING_LEVELS + level);
    QissBlock *block = g_hash_table_lookup(pebbling->segments, key);
    if (block)
        return block;

    gint64 bits = pebbling->state_bits;
    gint64 state = steps * pebbling->input_bits;
    gint64 last_input = state - pebbling->input_bits;
    QissCheckpoints inner = build_level(pebbling, level, steps - 1);
    block = qiss_block_new(pebbling->step->dag, "leap", state + 2 * bits);
    gint64 checkpoints = qiss_block_add_scratch(block, inner.count * bits);
    QISS_CALL(block, inner.block, {0, last_input, 0}, {state, bits, 0},
              {checkpoints, inner.count * bits, 0});
    QISS_CALL(block, pebbling->step, {last_input, pebbling->input_bits, 0},
              {checkpoints + (inner.count - 1) * bits, bits, 0}, {state + bits, bits, 0});
    qiss_block_add_inverse(block, block, 0, 1);
    g_hash_table_insert(pebbling->segments, key, block);
    return block;
}

QissCheckpoints qiss_checkpoints_new(QissBlock *step, gint64 input_bits, gint64 steps, int levels)
{
    g_autoptr(GHashTable) segments = g_hash_table_new(NULL, NULL);
    Pebbling pebbling = {step, input_bits, (step->arguments - input_bits) / 2, segments};
    return build_level(&pebbling, levels, steps);
}
