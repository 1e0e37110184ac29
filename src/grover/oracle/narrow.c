/* The oracle for the fewest qubits. It keeps the line's state at a few checkpoints only, and sums
 * the volume and the cost in place. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/line-logic.h"
#include "quantum/arith/pebbling.h"

typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout;
    int products, product_bits; /* a volume has so many bits for each product */
    int volume_bits, cost_bits;
    /* A shift runs many times, so what the first stage leaves unmade is summed in the state. */
    int unmade_bits, state_bits;
    /* Guided hours are known only beside the state, so there the state has both totals too: the
     * volume as less unmade, and then the cost. */
    gboolean is_guided;
} Builder;

static void add_costs(QissOptionLogic *options, QissSum *sum)
{
    for (int i = 0; i < options->model->n_shops; i++) {
        QissWord price =
            qiss_option_logic_select(options, i, options->model->shops[i].cost, 1, sum->width);
        qiss_sum_add_word(sum, &price, 1);
    }
}

/* Adds the state's bits from @first to @sum, and makes that their next value. */
static void add_to_state(const Builder *builder, QissLogic *logic, QissSum *sum, int first,
                         QissBit *next)
{
    QissWord so_far = qiss_word_of(logic, builder->problem->shift_bits + first, sum->width);
    qiss_sum_add_word(sum, &so_far, 1);
    so_far = qiss_sum_finish(logic, sum);
    for (int i = 0; i < so_far.width; i++)
        next[first + i] = so_far.bits[i];
}

/* Arguments: the codes, the state before the shift, a zero register for the state after it. */
static QissBlock *build_step(const Builder *builder)
{
    int width = builder->layout.width;
    gint64 after = builder->problem->shift_bits + builder->state_bits;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", after + builder->state_bits);
    g_auto(QissOptionLogic) options;
    qiss_option_logic_init(&options, &logic, builder->problem, builder->layout.level_at);
    g_autofree QissBit *next = g_new0(QissBit, builder->state_bits);
    g_autofree QissWord *unmade =
        qiss_line_run_shift(&options, builder->problem, &builder->layout, next);

    qiss_logic_section(&logic, builder->is_guided ? "Add shift to totals" : "Sum idle units");
    for (int p = 0; builder->unmade_bits > 0 && p < builder->products; p++) {
        QissSum sum = qiss_sum_new(builder->product_bits, 0);
        qiss_sum_add_word(&sum, &unmade[p], 1);
        if (builder->is_guided)
            qiss_option_logic_add_output(&options, &sum, (QissShopGroup){0, p, QISS_ALL_SHOPS}, -1);
        add_to_state(builder, &logic, &sum, width + p * builder->product_bits, next);
    }
    if (builder->is_guided) {
        QissSum sum = qiss_sum_new(builder->cost_bits, 0);
        add_costs(&options, &sum);
        add_to_state(builder, &logic, &sum, width + builder->unmade_bits, next);
    }

    qiss_logic_section(&logic, "Copy state");
    guint computed = logic.block->n_ops;
    for (int i = 0; i < builder->state_bits; i++)
        qiss_bit_xor_into(&logic, next[i], after + i);
    qiss_logic_section(&logic, NULL);
    qiss_logic_uncompute(&logic, 0, computed, logic.block->arguments);
    logic.block->operator_name = "Shift";
    return logic.block;
}

/* Arguments: one shift's codes, the volume, the cost. */
static QissBlock *build_accumulator(const Builder *builder)
{
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "accumulate",
                    builder->problem->shift_bits + builder->volume_bits + builder->cost_bits);
    g_auto(QissOptionLogic) options;
    qiss_option_logic_init(&options, &logic, builder->problem, builder->layout.level_at);

    g_autofree QissWord *units = g_new0(QissWord, builder->products);
    for (int p = 0; p < builder->products; p++) {
        QissSum sum = qiss_sum_new(builder->product_bits, 0);
        qiss_option_logic_add_output(&options, &sum, (QissShopGroup){0, p, QISS_ALL_SHOPS}, 1);
        units[p] = qiss_sum_finish(&logic, &sum);
    }
    QissSum sum = qiss_sum_new(builder->cost_bits, 0);
    add_costs(&options, &sum);
    QissWord cost = qiss_sum_finish(&logic, &sum);
    guint computed = logic.block->n_ops;

    for (int p = 0; p < builder->products; p++)
        qiss_word_add_to(&logic, &units[p],
                         builder->problem->shift_bits + (gint64)p * builder->product_bits);
    qiss_word_add_to(&logic, &cost, builder->problem->shift_bits + builder->volume_bits);
    qiss_logic_uncompute(&logic, 0, computed, logic.block->arguments);
    logic.block->operator_name = "Add shift to totals";
    return logic.block;
}

/* Arguments: the last state, the volume, a qubit for its condition. */
static QissBlock *build_volume_test(const Builder *builder)
{
    gint64 volume = builder->state_bits;
    gint64 flag = volume + builder->volume_bits;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "test_volume", flag + 1);
    int each = builder->product_bits;
    for (int p = 0; p < builder->products; p++) {
        guint first = logic.block->n_ops;
        QissSum sum = qiss_sum_new(each, 0);
        QissWord unmade =
            qiss_word_of(&logic, builder->layout.width + p * each, builder->unmade_bits ? each : 0);
        qiss_sum_add_word(&sum, &unmade, -1);
        qiss_line_add_stock_change(&logic, &sum, builder->problem, &builder->layout, p);
        QissWord stock = qiss_sum_finish(&logic, &sum);
        guint computed = logic.block->n_ops;
        qiss_word_add_to(&logic, &stock, volume + (gint64)p * each);
        qiss_logic_uncompute(&logic, first, computed, flag + 1);
    }

    guint added = logic.block->n_ops;
    QissBit inside = QISS_ONE;
    for (int p = 0; p < builder->products; p++) {
        QissWord made = qiss_word_of(&logic, volume + (gint64)p * each, each);
        inside = qiss_bit_and(&logic, inside,
                              qiss_line_in_corridor(&logic, builder->problem->corridors[p], &made));
    }
    guint computed = logic.block->n_ops;
    qiss_bit_xor_into(&logic, inside, flag);
    qiss_logic_uncompute(&logic, added, computed, flag + 1);
    return logic.block;
}

static void size_registers(Builder *builder)
{
    const QissProblem *problem = builder->problem;
    qiss_state_layout_init(&builder->layout, problem);
    builder->products = problem->model->n_products;
    builder->product_bits = qiss_problem_volume_bits(problem);
    builder->volume_bits = builder->products * builder->product_bits;
    builder->cost_bits = problem->tests_cost ? qiss_problem_cost_bits(problem) : 0;
    builder->is_guided = qiss_problem_encoding_kind(problem) == QISS_GUIDED;
    if (builder->is_guided || (problem->model->idles_when_full && problem->model->n_buffers > 0))
        builder->unmade_bits = builder->volume_bits;
    builder->state_bits = builder->layout.width + builder->unmade_bits +
                          (builder->is_guided ? builder->cost_bits : 0);
}

static QissBlock *load_threshold(const Builder *builder)
{
    QissBlock *block = qiss_block_new(builder->program->dag, "load_threshold", builder->cost_bits);
    qiss_block_flip_bits(block, 0, builder->cost_bits,
                         -qiss_problem_clamped_threshold(builder->problem));
    return block;
}

QissProgram *qiss_build_narrow_with_levels(const QissProblem *problem, int levels)
{
    QissProgram *program = qiss_grover_begin(problem);
    Builder builder = {.problem = problem, .program = program};
    size_registers(&builder);
    gint64 bits = problem->shift_bits;
    gint64 state_bits = builder.state_bits;
    QissCheckpoints line = {0};
    if (state_bits > 0)
        line = qiss_checkpoints_new(build_step(&builder), bits, problem->shifts, levels);

    gint64 start =
        qiss_program_add_register(program, "start", "Start state", qiss_fixed(state_bits));
    qiss_program_add_register(program, "checkpoint", "Checkpoints",
                              qiss_fixed(line.count * state_bits));
    gint64 volume =
        qiss_program_add_register(program, "volume", "Volume", qiss_fixed(builder.volume_bits));
    gint64 cost = qiss_program_add_register(program, "cost", "Cost",
                                            qiss_fixed(builder.is_guided ? 0 : builder.cost_bits));
    gint64 flag = qiss_program_add_register(program, "condition", "Conditions", qiss_fixed(1));
    gint64 last_state = volume - state_bits;

    QissOracleParts parts = {.marker = -1};
    parts.setup = qiss_block_new(program->dag, "setup", program->register_qubits);
    qiss_state_write_start(&builder.layout, problem->model, parts.setup, start);
    QissBlock *block = parts.compute =
        qiss_block_new(program->dag, "test_schedule", program->register_qubits);
    if (problem->tests_cost && builder.is_guided)
        QISS_CALL(block, load_threshold(&builder),
                  {start + state_bits - builder.cost_bits, builder.cost_bits, 0})
            ->label = "-C_max";
    /* The registers of the totals are still zero, so the line may work in them. */
    block->first_free = volume;
    if (line.block)
        qiss_block_include(block, line.block);
    block->first_free = program->register_qubits;
    if (problem->tests_cost && !builder.is_guided)
        QISS_CALL(block, load_threshold(&builder), {cost, builder.cost_bits, 0})->label = "-C_max";
    if (!builder.is_guided)
        QISS_REPEAT(block, build_accumulator(&builder), qiss_fixed(problem->shifts),
                    {0, bits, bits}, {volume, flag - volume, 0})
            ->label = "Add shift to totals";
    QISS_CALL(block, build_volume_test(&builder), {last_state, cost - last_state, 0}, {flag, 1, 0})
        ->label = "Volume test";
    parts.mark = qiss_line_mark(
        program, builder.layout.has_valid_flag ? last_state + builder.layout.width - 1 : -1, flag,
        problem->tests_cost ? (builder.is_guided ? volume : flag) - 1 : -1);
    parts.all_ones = problem->max_qubits ? qiss_grover_and_chain(program, problem) : NULL;
    qiss_grover_finish(program, problem, &parts);
    return program;
}

QissProgram *qiss_build_narrow(const QissProblem *problem)
{
    return qiss_build_narrow_with_levels(problem, QISS_NARROW_LEVELS);
}
