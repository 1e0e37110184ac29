#include "quantum/arith/pebbling.h"

typedef struct {
    QissBlock *step;
    gint64 input_bits, state_bits;
    GHashTable *leaps; /* by steps and level */
} Game;

/* The steps that a trail of @level covers with @registers. */
static gint64 reach(int level, gint64 registers)
{
    if (level <= 1)
        return level * registers;
    if (level == 2)
        return registers * (registers + 1) / 2;
    return (registers - 1) * registers * (registers + 1) / 6 + registers;
}

static QissBlock *leap(Game *game, int level, gint64 steps);

/* Leaps from checkpoint to checkpoint. Each leap has one register less to work in than the last. */
static QissCheckpoints trail(Game *game, int level, gint64 steps)
{
    /* With one level every step is a leap, and a list of them would be long. */
    if (level == 1) {
        gint64 state = steps * game->input_bits;
        QissBlock *block =
            qiss_block_new(game->step->dag, "trail", state + (steps + 1) * game->state_bits);
        QISS_REPEAT(block, game->step, qiss_fixed(steps), {0, game->input_bits, game->input_bits},
                    {state, 2 * game->state_bits, game->state_bits});
        return (QissCheckpoints){block, steps};
    }
    gint64 registers = 1;
    while (reach(level, registers) < steps)
        registers++;
    g_autofree QissBlock **leaps = g_new(QissBlock *, registers);
    g_autofree gint64 *lengths = g_new(gint64, registers);
    gint64 count = 0;
    for (gint64 left = steps; left > 0; left -= lengths[count++]) {
        lengths[count] = MIN(left, reach(level - 1, registers - count - 1) + 1);
        leaps[count] = leap(game, level - 1, lengths[count]);
    }

    gint64 state = steps * game->input_bits;
    QissBlock *block =
        qiss_block_new(game->step->dag, "trail", state + (count + 1) * game->state_bits);
    for (gint64 i = 0, input = 0; i < count;) {
        /* Equal leaps in a row are one repeated call. */
        gint64 repeats = 1;
        while (i + repeats < count && leaps[i + repeats] == leaps[i])
            repeats++;
        gint64 inputs = lengths[i] * game->input_bits;
        block->first_free = state + (repeats + 1) * game->state_bits;
        QISS_REPEAT(block, leaps[i], qiss_fixed(repeats), {input, inputs, inputs},
                    {state, 2 * game->state_bits, game->state_bits});
        input += repeats * inputs;
        state += repeats * game->state_bits;
        i += repeats;
    }
    return (QissCheckpoints){block, count};
}

/* Takes @steps at once, with the arguments of one step, and leaves nothing else behind. */
static QissBlock *leap(Game *game, int level, gint64 steps)
{
    if (steps == 1)
        return game->step;
    gpointer key = GSIZE_TO_POINTER(steps * QISS_MAX_PEBBLING_LEVELS + level);
    QissBlock *block = g_hash_table_lookup(game->leaps, key);
    if (block)
        return block;

    gint64 bits = game->state_bits;
    gint64 state = steps * game->input_bits;
    gint64 last_input = state - game->input_bits;
    QissCheckpoints way = trail(game, level, steps - 1);
    block = qiss_block_new(game->step->dag, "leap", state + 2 * bits);
    gint64 marks = qiss_block_add_scratch(block, way.count * bits);
    QISS_CALL(block, way.block, {0, last_input, 0}, {state, bits, 0}, {marks, way.count * bits, 0});
    QISS_CALL(block, game->step, {last_input, game->input_bits, 0},
              {marks + (way.count - 1) * bits, bits, 0}, {state + bits, bits, 0});
    qiss_block_add_inverse(block, block, 0, 1);
    g_hash_table_insert(game->leaps, key, block);
    return block;
}

QissCheckpoints qiss_checkpoints_new(QissBlock *step, gint64 input_bits, gint64 steps, int levels)
{
    g_autoptr(GHashTable) leaps = g_hash_table_new(NULL, NULL);
    Game game = {step, input_bits, (step->arguments - input_bits) / 2, leaps};
    return trail(&game, levels, steps);
}
