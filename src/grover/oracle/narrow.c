/* Builds `narrow`, the oracle with the fewest qubits.
 *
 * It has the same logic for a shift as `toffoli` (line-logic.h), but copies out the next state and
 * uncomputes the shift at once. A clamp loses information, so an old state can only be erased by
 * computing it again. Bennett's pebble game (quantum/arith/pebbling.h) does that: it runs all
 * shifts in a few state registers, and leaves some of them set as checkpoints.
 *
 * Registers.
 *
 *     | decision | start | checkpoints | volume | cost | condition |
 *
 *   start        The state before the first shift.
 *   checkpoints  The states that stay set. The last one is the state after the last shift.
 *   volume       A sum for each product.
 *   cost         The cost minus the threshold. Its sign bit is the cost's condition.
 *   condition    One qubit, which says that every volume lies in its corridor.
 *
 * Steps.
 *
 *   1. Write the start state, and run the shifts by pebbling.
 *   2. Go through the shifts once more, and add the first stage's output and all costs in place.
 *      These depend only on a shift's codes.
 *   3. Turn that output into the volumes (line-logic.h), and test them.
 *   4. Negate the state if all conditions hold. grover.c then undoes steps 1 to 3.
 *
 * Some totals depend on the levels, and so are only known during step 1. Pebbling runs a shift many
 * times, forwards and backwards, so those totals must be part of the state:
 *
 *     | levels and valid flag | a deficit for each product | cost |
 *
 * A deficit is what step 3 must subtract from the volume register. On a line that idles, it is the
 * units that the first stage left unmade. With the guided encoding even the options depend on the
 * levels, so there is no step 2. The deficit then also has the first stage's output, negated, and
 * the state has the cost in place of the cost register.
 *
 * Cost. With three levels of pebbling, the work qubits grow as the cube root of the shifts, and a
 * shift runs at most four times in each half of the oracle. There is no arbitrary rotation. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/line-logic.h"
#include "quantum/arith/pebbling.h"

typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout; /* This describes only the levels and the valid flag. */
    gboolean is_guided;
    int n_products;
    int product_bits; /* One product's volume, or its deficit, has so many bits. */
    int volume_bits;  /* All volumes together have so many. */
    int cost_bits;    /* This is 0 without the cost test. */
    int deficit_bits; /* This is @volume_bits if the state has deficits, and otherwise 0. */
    int state_bits;   /* The whole state has so many, with any deficits and cost. */
} Builder;

/* The first qubits of the registers that the opening comment draws. */
typedef struct {
    gint64 start;
    gint64 last_state;
    gint64 volume;
    gint64 cost;
    gint64 condition;
} Registers;

static void builder_init(Builder *builder, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    *builder = (Builder){
        .problem = problem,
        .program = qiss_grover_begin(problem),
        .is_guided = qiss_problem_encoding_kind(problem) == QISS_GUIDED,
        .n_products = model->n_products,
        .product_bits = qiss_problem_volume_bits(problem),
        .cost_bits = problem->tests_cost ? qiss_problem_cost_bits(problem) : 0,
    };
    qiss_state_layout_init(&builder->layout, problem);
    builder->volume_bits = builder->n_products * builder->product_bits;
    gboolean can_idle = model->idles_when_full && model->n_buffers > 0;
    if (builder->is_guided || can_idle)
        builder->deficit_bits = builder->volume_bits;
    builder->state_bits = builder->layout.width + builder->deficit_bits;
    if (builder->is_guided)
        builder->state_bits += builder->cost_bits;
}

/* These two return where a part of the state starts within it. */

static int deficit_in_state(const Builder *builder, int product)
{
    g_assert(builder->deficit_bits > 0);
    return builder->layout.width + product * builder->product_bits;
}

static int cost_in_state(const Builder *builder)
{
    g_assert(builder->is_guided);
    return builder->layout.width + builder->deficit_bits;
}

static void add_shop_costs(QissOptionLogic *options, QissSum *sum)
{
    for (int i = 0; i < options->model->n_shops; i++) {
        const gint64 *costs = options->model->shops[i].cost;
        QissWord cost = qiss_option_logic_select(options, i, costs, 1, sum->width);
        qiss_sum_add_word(sum, &cost, 1);
    }
}

/* Finishes @sum with the total that the old state has from bit @first on, and puts the result in
 * the same place of the @next state. */
static void add_to_state(const Builder *builder, QissLogic *logic, QissSum *sum, int first,
                         QissBit *next)
{
    QissWord before = qiss_word_of(logic, builder->problem->shift_bits + first, sum->width);
    qiss_sum_add_word(sum, &before, 1);
    QissWord after = qiss_sum_finish(logic, sum);
    for (int i = 0; i < after.width; i++)
        next[first + i] = after.bits[i];
}

/* Fills in the deficits and the cost of the @next state, as far as it has them. */
static void update_state_totals(const Builder *builder, QissOptionLogic *options,
                                const QissWord *unmade, QissBit *next)
{
    if (builder->deficit_bits == 0)
        return;
    for (int p = 0; p < builder->n_products; p++) {
        QissSum deficit = qiss_sum_new(builder->product_bits, 0);
        qiss_sum_add_word(&deficit, &unmade[p], 1);
        if (builder->is_guided)
            qiss_option_logic_add_output(options, &deficit, (QissShopGroup){0, p, QISS_ALL_SHOPS},
                                         -1);
        add_to_state(builder, options->logic, &deficit, deficit_in_state(builder, p), next);
    }
    if (builder->is_guided) {
        QissSum cost = qiss_sum_new(builder->cost_bits, 0);
        add_shop_costs(options, &cost);
        add_to_state(builder, options->logic, &cost, cost_in_state(builder), next);
    }
}

/* Builds one shift as a step of the pebble game. It leaves no ANDs set, and its arguments are:
 *
 *     | its codes | the state before it | zeros for the state after it | */
static QissBlock *build_step(const Builder *builder)
{
    const QissProblem *problem = builder->problem;
    gint64 state_after = problem->shift_bits + builder->state_bits;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", state_after + builder->state_bits);
    g_auto(QissOptionLogic) options;
    qiss_option_logic_init(&options, &logic, problem, builder->layout.level_at);
    g_autofree QissBit *next = g_new0(QissBit, builder->state_bits);
    g_autofree QissWord *unmade = qiss_line_run_shift(&options, problem, &builder->layout, next);
    qiss_logic_section(&logic, builder->is_guided ? "Add shift to totals" : "Sum idle units");
    update_state_totals(builder, &options, unmade, next);

    qiss_logic_section(&logic, "Copy state");
    guint compute_ops = logic.block->n_ops;
    for (int i = 0; i < builder->state_bits; i++)
        qiss_bit_xor_into(&logic, next[i], state_after + i);
    qiss_logic_section(&logic, NULL);
    qiss_logic_uncompute(&logic, 0, compute_ops, logic.block->arguments);
    logic.block->operator_name = "Shift";
    return logic.block;
}

/* Builds the block that adds one shift's first-stage output and its cost to the totals, in place
 * and modulo their widths. Its arguments are the shift's codes, the volumes and the cost. */
static QissBlock *build_accumulator(const Builder *builder)
{
    g_assert(!builder->is_guided);
    gint64 volumes = builder->problem->shift_bits;
    gint64 total_cost = volumes + builder->volume_bits;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "accumulate", total_cost + builder->cost_bits);
    g_auto(QissOptionLogic) options;
    qiss_option_logic_init(&options, &logic, builder->problem, builder->layout.level_at);

    g_autofree QissWord *units = g_new0(QissWord, builder->n_products);
    for (int p = 0; p < builder->n_products; p++) {
        QissSum sum = qiss_sum_new(builder->product_bits, 0);
        qiss_option_logic_add_output(&options, &sum, (QissShopGroup){0, p, QISS_ALL_SHOPS}, 1);
        units[p] = qiss_sum_finish(&logic, &sum);
    }
    QissSum sum = qiss_sum_new(builder->cost_bits, 0);
    add_shop_costs(&options, &sum);
    QissWord cost = qiss_sum_finish(&logic, &sum);
    guint compute_ops = logic.block->n_ops;

    for (int p = 0; p < builder->n_products; p++)
        qiss_word_add_to(&logic, &units[p], volumes + (gint64)p * builder->product_bits);
    qiss_word_add_to(&logic, &cost, total_cost);
    qiss_logic_uncompute(&logic, 0, compute_ops, logic.block->arguments);
    logic.block->operator_name = "Add shift to totals";
    return logic.block;
}

/* Turns the sum at qubit @volume into the offset of the product's volume from its corridor's lower
 * end. The logic's block starts with the last state. */
static void complete_volume(const Builder *builder, QissLogic *logic, int product, gint64 volume)
{
    guint first_op = logic->block->n_ops;
    QissSum sum = qiss_sum_new(builder->product_bits, 0);
    if (builder->deficit_bits > 0) {
        QissWord deficit =
            qiss_word_of(logic, deficit_in_state(builder, product), builder->product_bits);
        qiss_sum_add_word(&sum, &deficit, -1);
    }
    qiss_line_add_stock_change(logic, &sum, builder->problem, &builder->layout, product);
    QissWord change = qiss_sum_finish(logic, &sum);
    guint end_op = logic->block->n_ops;
    qiss_word_add_to(logic, &change, volume);
    qiss_logic_uncompute(logic, first_op, end_op, logic->block->arguments);
}

/* Builds step 3. Its arguments are the last state, the volumes and the condition qubit. */
static QissBlock *build_volume_test(const Builder *builder)
{
    gint64 volumes = builder->state_bits;
    gint64 condition = volumes + builder->volume_bits;
    int bits = builder->product_bits;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "test_volume", condition + 1);
    for (int p = 0; p < builder->n_products; p++)
        complete_volume(builder, &logic, p, volumes + (gint64)p * bits);

    guint first_op = logic.block->n_ops;
    QissBit all_inside = QISS_ONE;
    for (int p = 0; p < builder->n_products; p++) {
        QissWord offset = qiss_word_of(&logic, volumes + (gint64)p * bits, bits);
        QissBit inside = qiss_line_in_corridor(&logic, builder->problem->corridors[p], &offset);
        all_inside = qiss_bit_and(&logic, all_inside, inside);
    }
    guint end_op = logic.block->n_ops;
    qiss_bit_xor_into(&logic, all_inside, condition);
    qiss_logic_uncompute(&logic, first_op, end_op, logic.block->arguments);
    return logic.block;
}

/* Writes minus the threshold into the zero qubits from @cost on, if there is a cost test. Once all
 * costs have been added, the sign bit then says whether they are below the threshold. */
static void load_threshold(const Builder *builder, QissBlock *block, gint64 cost)
{
    if (!builder->problem->tests_cost)
        return;
    QissBlock *load = qiss_block_new(builder->program->dag, "load_threshold", builder->cost_bits);
    qiss_block_flip_bits(load, 0, builder->cost_bits,
                         -qiss_problem_clamped_threshold(builder->problem));
    QISS_CALL(block, load, {cost, builder->cost_bits, 0})->label = "-C_max";
}

static Registers add_registers(const Builder *builder, gint64 n_checkpoints)
{
    QissProgram *program = builder->program;
    gint64 state_bits = builder->state_bits;
    gint64 cost_bits = builder->is_guided ? 0 : builder->cost_bits;
    Registers at;
    at.start = qiss_program_add_register(program, "start", "Start state", qiss_fixed(state_bits));
    qiss_program_add_register(program, "checkpoint", "Checkpoints",
                              qiss_fixed(n_checkpoints * state_bits));
    at.last_state = at.start + n_checkpoints * state_bits;
    at.volume =
        qiss_program_add_register(program, "volume", "Volume", qiss_fixed(builder->volume_bits));
    at.cost = qiss_program_add_register(program, "cost", "Cost", qiss_fixed(cost_bits));
    at.condition = qiss_program_add_register(program, "condition", "Conditions", qiss_fixed(1));
    return at;
}

/* Builds steps 1 to 3. @shifts is the pebbled run of all shifts, or NULL if there is no state. */
static QissBlock *build_compute(const Builder *builder, const Registers *at, QissBlock *shifts)
{
    QissProgram *program = builder->program;
    QissBlock *block = qiss_block_new(program->dag, "test_schedule", program->register_qubits);
    if (builder->is_guided)
        load_threshold(builder, block, at->start + cost_in_state(builder));
    if (shifts) {
        /* The registers from the volume on are still zero, so pebbling may use them as scratch. */
        block->first_free = at->volume;
        qiss_block_include(block, shifts);
        block->first_free = program->register_qubits;
    }
    if (!builder->is_guided) {
        load_threshold(builder, block, at->cost);
        gint64 bits = builder->problem->shift_bits;
        QissSlice totals = {at->volume, builder->volume_bits + builder->cost_bits, 0};
        QissCall *call = QISS_REPEAT(block, build_accumulator(builder),
                                     qiss_fixed(builder->problem->shifts), {0, bits, bits}, totals);
        call->label = "Add shift to totals";
    }
    QissSlice state_and_volumes = {at->last_state, builder->state_bits + builder->volume_bits, 0};
    QissCall *call =
        QISS_CALL(block, build_volume_test(builder), state_and_volumes, {at->condition, 1, 0});
    call->label = "Volume test";
    return block;
}

static QissBlock *build_mark(const Builder *builder, const Registers *at)
{
    gint64 shifts_ok = QISS_NO_QUBIT;
    if (builder->layout.has_valid_flag)
        shifts_ok = at->last_state + builder->layout.width - 1;
    gint64 cost_ok = QISS_NO_QUBIT;
    if (builder->problem->tests_cost) {
        gint64 cost = builder->is_guided ? at->last_state + cost_in_state(builder) : at->cost;
        cost_ok = cost + builder->cost_bits - 1;
    }
    return qiss_line_mark(builder->program, shifts_ok, at->condition, cost_ok);
}

QissProgram *qiss_build_narrow_with_levels(const QissProblem *problem, int levels)
{
    g_assert(levels >= 1 && levels <= QISS_MAX_PEBBLING_LEVELS);
    Builder builder;
    builder_init(&builder, problem);
    QissProgram *program = builder.program;
    QissCheckpoints pebbled = {0};
    if (builder.state_bits > 0)
        pebbled = qiss_checkpoints_new(build_step(&builder), problem->shift_bits, problem->shifts,
                                       levels);
    Registers at = add_registers(&builder, pebbled.count);

    QissOracleParts parts = {.marker = QISS_NO_QUBIT};
    parts.setup = qiss_block_new(program->dag, "setup", program->register_qubits);
    qiss_state_write_start(&builder.layout, problem->model, parts.setup, at.start);
    parts.compute = build_compute(&builder, &at, pebbled.block);
    parts.mark = build_mark(&builder, &at);
    /* A chain of ANDs in the diffuser takes qubits, so it is used only to fill a budget. */
    if (problem->max_qubits)
        parts.all_ones = qiss_grover_and_chain(program, problem);
    qiss_grover_finish(program, problem, &parts);
    return program;
}

QissProgram *qiss_build_narrow(const QissProblem *problem)
{
    return qiss_build_narrow_with_levels(problem, QISS_NARROW_LEVELS);
}
