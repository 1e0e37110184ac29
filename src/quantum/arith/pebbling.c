#include "quantum/arith/pebbling.h"

typedef struct {
    QissBlock *step;
    gint64 input_bits;    /* The qubits of one step's input. */
    gint64 state_bits;    /* The qubits of one register. */
    GHashTable *segments; /* The segments built so far, by their steps and their inner level. */
} Pebbling;

static QissBlock *build_segment(Pebbling *pebbling, int inner_level, gint64 steps);

/* Returns the most steps that @level covers with so many @registers.
 *
 * A segment that has k registers needs one for its result, so it covers max_steps(level - 1, k - 1)
 * + 1 steps. The formulas are the sums of that for k from @registers down to 1. */
static gint64 max_steps(int level, gint64 registers)
{
    if (level == 1)
        return registers;
    if (level == 2)
        return registers * (registers + 1) / 2;
    g_assert(level == 3);
    return (registers - 1) * registers * (registers + 1) / 6 + registers;
}

/* Returns an empty block whose arguments are the inputs of @steps, the first state, and so many
 * @checkpoints. */
static QissBlock *new_level_block(const Pebbling *pebbling, gint64 steps, gint64 checkpoints)
{
    gint64 arguments = steps * pebbling->input_bits + (checkpoints + 1) * pebbling->state_bits;
    return qiss_block_new(pebbling->step->dag, "trail", arguments);
}

/* Level 1 keeps every state. It is one repeated call, however many steps there are. */
static QissCheckpoints build_lowest_level(const Pebbling *pebbling, gint64 steps)
{
    gint64 input_bits = pebbling->input_bits;
    gint64 state_bits = pebbling->state_bits;
    QissBlock *block = new_level_block(pebbling, steps, steps);
    QISS_REPEAT(block, pebbling->step, qiss_fixed(steps), {0, input_bits, input_bits},
                {steps * input_bits, 2 * state_bits, state_bits});
    return (QissCheckpoints){.block = block, .count = steps};
}

typedef struct {
    QissBlock *block;
    gint64 steps;
} Segment;

/* Returns the block of a level that runs @count @segments, of so many @steps in all. */
static QissBlock *chain_segments(const Pebbling *pebbling, const Segment *segments, gint64 count,
                                 gint64 steps)
{
    gint64 state_bits = pebbling->state_bits;
    QissBlock *block = new_level_block(pebbling, steps, count);
    /* These are the first qubits of the next segment's inputs, and of the state it starts from. */
    gint64 input = 0;
    gint64 state = steps * pebbling->input_bits;
    gint64 next = 0;
    while (next < count) {
        /* Equal segments in a row become one repeated call. */
        const Segment *segment = &segments[next];
        gint64 repeats = 1;
        while (next + repeats < count && segments[next + repeats].block == segment->block)
            repeats++;
        gint64 inputs = segment->steps * pebbling->input_bits;
        /* The later checkpoints are still zero, so they serve as the segment's scratch. */
        block->first_free = state + (repeats + 1) * state_bits;
        QISS_REPEAT(block, segment->block, qiss_fixed(repeats), {input, inputs, inputs},
                    {state, 2 * state_bits, state_bits});
        input += repeats * inputs;
        state += repeats * state_bits;
        next += repeats;
    }
    return block;
}

/* Takes the fewest registers that cover @steps, and makes each segment as long as it can be with
 * the registers that are left to it. */
static QissCheckpoints build_level(Pebbling *pebbling, int level, gint64 steps)
{
    if (level == 1)
        return build_lowest_level(pebbling, steps);
    gint64 registers = 1;
    while (max_steps(level, registers) < steps)
        registers++;

    g_autofree Segment *segments = g_new(Segment, registers);
    gint64 count = 0;
    gint64 steps_left = steps;
    while (steps_left > 0) {
        g_assert(count < registers);
        gint64 inner_registers = registers - count - 1;
        gint64 length = MIN(steps_left, max_steps(level - 1, inner_registers) + 1);
        segments[count++] =
            (Segment){.block = build_segment(pebbling, level - 1, length), .steps = length};
        steps_left -= length;
    }
    return (QissCheckpoints){.block = chain_segments(pebbling, segments, count, steps),
                             .count = count};
}

/* Returns a block that takes so many @steps, and leaves only the last state. Its arguments are like
 * those of one step: the inputs, the first state, and a zero register for the last. */
static QissBlock *build_segment(Pebbling *pebbling, int inner_level, gint64 steps)
{
    if (steps == 1)
        return pebbling->step;
    gpointer key = GSIZE_TO_POINTER(steps * QISS_MAX_PEBBLING_LEVELS + inner_level);
    QissBlock *block = g_hash_table_lookup(pebbling->segments, key);
    if (block)
        return block;

    gint64 input_bits = pebbling->input_bits;
    gint64 state_bits = pebbling->state_bits;
    gint64 last_input = (steps - 1) * input_bits;
    gint64 first_state = steps * input_bits;
    gint64 last_state = first_state + state_bits;
    QissCheckpoints inner = build_level(pebbling, inner_level, steps - 1);

    block = qiss_block_new(pebbling->step->dag, "leap", last_state + state_bits);
    gint64 checkpoints = qiss_block_add_scratch(block, inner.count * state_bits);
    gint64 last_checkpoint = checkpoints + (inner.count - 1) * state_bits;
    QISS_CALL(block, inner.block, {0, last_input, 0}, {first_state, state_bits, 0},
              {checkpoints, inner.count * state_bits, 0});
    QISS_CALL(block, pebbling->step, {last_input, input_bits, 0}, {last_checkpoint, state_bits, 0},
              {last_state, state_bits, 0});
    /* Undoing the first call clears the inner checkpoints. */
    qiss_block_add_inverse(block, block, 0, 1);
    g_hash_table_insert(pebbling->segments, key, block);
    return block;
}

QissCheckpoints qiss_checkpoints_new(QissBlock *step, gint64 input_bits, gint64 steps, int levels)
{
    g_assert(levels >= 1 && levels <= QISS_MAX_PEBBLING_LEVELS);
    g_assert((step->arguments - input_bits) % 2 == 0);
    g_autoptr(GHashTable) segments = g_hash_table_new(NULL, NULL);
    Pebbling pebbling = {.step = step,
                         .input_bits = input_bits,
                         .state_bits = (step->arguments - input_bits) / 2,
                         .segments = segments};
    return build_level(&pebbling, levels, steps);
}
