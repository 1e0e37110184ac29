/* Builds the paper's oracle, which adds in the Fourier basis (Draper, arXiv:quant-ph/0008033).
 * `published` has the paper's register widths, and `fourier` has ones that are wide enough.
 *
 * Registers.
 *
 *     | decision | levels | volumes | ancillas | cost | conditions | marker |
 *                |<--- the sums --->|
 *
 *   levels      One for each buffer and product, updated in place by every shift.
 *   volumes     One for each product. With one buffer, one product and no idling, the volume reuses
 *               the level's register, and these are only the qubits that extend it.
 *   ancillas    What the clamps remove. Every shift fills its own.
 *   conditions  Those of each shift, then two for each product's volume, then one for the cost.
 *   marker      Held in |->, so that flipping it negates the state.
 *
 * Steps.
 *
 *   1. Put the sums and the cost into the Fourier basis, and add the initial levels.
 *   2. Run the shifts (fourier-shift.h).
 *   3. Compare each volume with both ends of its corridor, and the cost with the threshold. A
 *      comparison adds a constant and copies the sign to a condition qubit.
 *   4. Flip the marker if all conditions are one. grover.c then undoes steps 1 to 3.
 *
 * Cost. Qubits and gates grow with the shifts, times the register widths or their squares. Most
 * gates are controlled phases. On a fault-tolerant machine those become arbitrary rotations, which
 * take nearly all of the T gates. docs/circuits.md has figures.
 *
 * The labels are the paper's: B is a level, V the volume, C the cost, and delta the tolerance. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/fourier-shift.h"
#include "plant/model/schedule.h"

typedef struct {
    QissFourierContext context;
    QissProgram *program;
    gint64 threshold; /* The cost test subtracts this. */
    gint64 n_conditions;

    /* These are the first qubits of the registers. */
    gint64 sums;
    gint64 ancillas;
    gint64 cost;
    gint64 conditions;
    gint64 marker;
} Builder;

/* Returns @label, followed by the name of @product if the line has several. */
static const char *product_label(const Builder *builder, const char *label, int product)
{
    const QissModel *model = builder->context.problem->model;
    if (model->n_products == 1)
        return label;
    return qiss_dag_printf(builder->program->dag, "%s (%s)", label, model->products[product].name);
}

static QissSlice level_register(const Builder *builder, int index)
{
    const int *level_at = builder->context.level_at;
    return (QissSlice){builder->sums + level_at[index], level_at[index + 1] - level_at[index], 0};
}

static QissSlice volume_register(const Builder *builder, int product)
{
    gint64 width = builder->context.widths.volume;
    return (QissSlice){builder->sums + builder->context.volume_at + product * width, width, 0};
}

static QissSlice cost_register(const Builder *builder)
{
    return (QissSlice){builder->cost, builder->context.widths.cost, 0};
}

static void add_level_registers(Builder *builder)
{
    QissFourierContext *context = &builder->context;
    const QissModel *model = context->problem->model;
    for (int i = 0; i < model->n_levels; i++) {
        int buffer = i / model->n_products;
        int product = i % model->n_products;
        int width = context->widths.level[buffer];
        const char *name = qiss_buffer_label(builder->program->dag, model, buffer, "Buffer");
        qiss_program_add_register(builder->program, "level", product_label(builder, name, product),
                                  qiss_fixed(width));
        context->level_at[i + 1] = context->level_at[i] + width;
    }
}

static void add_volume_registers(Builder *builder)
{
    QissFourierContext *context = &builder->context;
    const QissModel *model = context->problem->model;
    int level_qubits = context->level_at[model->n_levels];
    int width = context->widths.volume;
    if (context->widths.reuses_level) {
        g_assert(model->n_levels == 1 && width >= level_qubits);
        context->volume_at = 0;
        qiss_program_add_register(builder->program, "volume", "Buffer extension",
                                  qiss_fixed(width - level_qubits));
    } else {
        context->volume_at = level_qubits;
        for (int p = 0; p < model->n_products; p++)
            qiss_program_add_register(builder->program, "volume",
                                      product_label(builder, "Volume", p), qiss_fixed(width));
    }
    context->sum_qubits = context->volume_at + model->n_products * width;
}

/* Adds the condition register, and tells the program what the shifts' qubits in it stand for. */
static void add_condition_register(Builder *builder)
{
    const QissProblem *problem = builder->context.problem;
    const QissModel *model = problem->model;
    int capacity_tests = model->idles_when_full ? 0 : model->n_buffers;
    int per_shift = capacity_tests;
    for (int i = 0; i < model->n_shops; i++) {
        if (qiss_shop_has_unused_codes(&model->shops[i]))
            per_shift++;
    }
    int final_tests = 2 * model->n_products + (problem->tests_cost ? 1 : 0);
    QissSize size = qiss_size_per_shift(problem, per_shift, final_tests);
    builder->context.shift_conditions = per_shift;
    builder->n_conditions = size.value;
    builder->conditions =
        qiss_program_add_register(builder->program, "condition", "Conditions", size);

    for (int i = 0; i < per_shift; i++) {
        QissCondition condition = {
            .constraint = i < capacity_tests ? "buffer capacity" : "option codes",
            .first = builder->conditions + i,
            .count = problem->shifts,
            .stride = per_shift,
        };
        qiss_program_add_condition(builder->program, condition);
    }
}

static void add_registers(Builder *builder)
{
    const QissFourierContext *context = &builder->context;
    QissProgram *program = builder->program;
    builder->sums = program->register_qubits;
    add_level_registers(builder);
    add_volume_registers(builder);

    int per_shift = qiss_fourier_shift_ancillas(context, FALSE);
    int saved_by_first = per_shift - qiss_fourier_shift_ancillas(context, TRUE);
    QissSize ancillas = qiss_size_per_shift(context->problem, per_shift, -saved_by_first);
    builder->ancillas = qiss_program_add_register(program, "ancilla", "Ancilla", ancillas);
    builder->cost =
        qiss_program_add_register(program, "cost", "Cost", qiss_fixed(context->widths.cost));
    add_condition_register(builder);
    builder->marker = qiss_program_add_register(program, "marker", "Mark states", qiss_fixed(1));
}

static void add_hadamards(QissBlock *setup, const char *operator_name, QissSlice qubits)
{
    QissBlock *block = qiss_block_new(setup->dag, "superposition", qubits.length);
    block->operator_name = operator_name;
    qiss_block_layer(block, QISS_GATE_H, 0, qiss_fixed(qubits.length));
    QISS_CALL(setup, block, qubits);
}

/* Puts the sums and the cost into the Fourier basis. The QFT of zero is just a Hadamard gate on
 * each qubit. A volume that reuses the level is left out, since the last shift transforms it. */
static QissBlock *build_setup(Builder *builder)
{
    const QissFourierContext *context = &builder->context;
    const QissModel *model = context->problem->model;
    QissProgram *program = builder->program;
    QissBlock *setup = qiss_block_new(program->dag, "setup", program->register_qubits);
    for (int i = 0; i < model->n_levels; i++)
        add_hadamards(setup, "Superposition for buffer", level_register(builder, i));
    if (!context->widths.reuses_level) {
        for (int p = 0; p < model->n_products; p++)
            add_hadamards(setup, "Superposition for volume", volume_register(builder, p));
    }
    if (context->widths.cost > 0)
        add_hadamards(setup, "Superposition for cost", cost_register(builder));
    return setup;
}

static void add_constant(Builder *builder, QissBlock *block, const char *label, QissSlice sum,
                         gint64 amount)
{
    QissBlock *adder = qiss_draper_add(&builder->context.draper, (int)sum.length, amount);
    QISS_CALL(block, adder, sum)->label = label;
}

static void add_initial_levels(Builder *builder, QissBlock *block)
{
    const QissModel *model = builder->context.problem->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (int i = 0; i < model->n_levels; i++) {
        const char *label = qiss_buffer_label(block->dag, model, i / model->n_products, "B_init");
        add_constant(builder, block, label, level_register(builder, i), levels[i]);
    }
}

/* Calls @shift for @count shifts, from number @from on. Each has its own codes, ancillas and
 * conditions, and all share the sums and the cost. */
static void call_shifts(Builder *builder, QissBlock *block, QissBlock *shift, gint64 from,
                        QissSize count)
{
    const QissFourierContext *context = &builder->context;
    gint64 bits = context->problem->model->shift_bits;
    gint64 first_ancillas = qiss_fourier_shift_ancillas(context, TRUE);
    gint64 later_ancillas = qiss_fourier_shift_ancillas(context, FALSE);
    gint64 per_shift = context->shift_conditions;

    QissSlice codes = {from * bits, bits, bits};
    QissSlice sums = {builder->sums, context->sum_qubits, 0};
    QissSlice ancillas = {builder->ancillas, first_ancillas, 0};
    if (from > 0)
        ancillas = (QissSlice){builder->ancillas + first_ancillas + (from - 1) * later_ancillas,
                               later_ancillas, later_ancillas};
    QissSlice conditions = {builder->conditions + from * per_shift, per_shift, per_shift};
    QISS_REPEAT(block, shift, count, codes, sums, cost_register(builder), ancillas, conditions);
}

/* The first and the last shift have blocks of their own. All between them are one repeated call. */
static void run_shifts(Builder *builder, QissBlock *block)
{
    QissFourierContext *context = &builder->context;
    const QissProblem *problem = context->problem;
    gboolean is_only_shift = problem->shifts == 1;
    QissBlock *first = qiss_fourier_shift(context, TRUE, is_only_shift);
    call_shifts(builder, block, first, 0, qiss_fixed(1));
    if (is_only_shift)
        return;
    QissBlock *middle = qiss_fourier_shift(context, FALSE, FALSE);
    call_shifts(builder, block, middle, 1, qiss_size_per_shift(problem, 1, -2));
    QissBlock *last = qiss_fourier_shift(context, FALSE, TRUE);
    call_shifts(builder, block, last, problem->shifts - 1, qiss_fixed(1));
}

/* Subtracts from @volume what the first stage makes in all shifts. It never lacks parts, so that
 * follows from its codes alone. */
static void subtract_first_stage(Builder *builder, QissBlock *block, QissSlice volume)
{
    QissFourierContext *context = &builder->context;
    const QissModel *model = context->problem->model;
    for (int i = 0; i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        if (shop->stage != 0)
            continue;
        QissBlock *subtract = qiss_draper_add_selected(&context->draper, (int)volume.length,
                                                       shop->units, shop->n_options, -1);
        QissCall *call = QISS_REPEAT(block, subtract, qiss_size_per_shift(context->problem, 1, 0),
                                     {shop->first_bit, shop->bits, model->shift_bits}, volume);
        call->label = qiss_fourier_shop_label(context, "-S", i);
    }
}

/* Sets the qubit @condition from the sign of @sum, and records that it stands for @constraint. */
static void test_sign(Builder *builder, QissBlock *block, const char *label, QissSlice sum,
                      QissSignTest test, const char *constraint, gint64 condition)
{
    QissBlock *tester = qiss_draper_test_sign(&builder->context.draper, (int)sum.length, test);
    QISS_CALL(block, tester, sum, {condition, 1, 0})->label = label;
    qiss_program_add_condition(
        builder->program,
        (QissCondition){.constraint = constraint, .first = condition, .count = 1});
}

/* Tests V_low <= V <= V_up for @product, into the qubit @condition and the next. The register is
 * first brought to V_low - 1 - V, which must be negative. Adding the number of volumes in the
 * corridor turns that into V_up - V, which must not be. */
static void test_volume(Builder *builder, QissBlock *block, int product, gint64 condition)
{
    QissRange corridor = builder->context.problem->corridors[product];
    QissSlice volume = volume_register(builder, product);
    if (builder->context.widths.reuses_level) {
        /* The last shift left B - B_init + V_low - 1 here. No unit is lost, so V is the first
         * stage's output plus B_init - B, and only that output remains to be subtracted. */
        subtract_first_stage(builder, block, volume);
    } else {
        /* The shifts left -V here. */
        add_constant(builder, block, "V_low-1", volume, corridor.min - 1);
    }
    test_sign(builder, block, "c2", volume, QISS_TEST_NEGATIVE_THEN_QFT,
              product_label(builder, "least volume", product), condition);
    add_constant(builder, block, "2*delta+1", volume, corridor.max - corridor.min + 1);
    test_sign(builder, block, "c3", volume, QISS_TEST_NOT_NEGATIVE,
              product_label(builder, "greatest volume", product), condition + 1);
}

static void test_totals(Builder *builder, QissBlock *block)
{
    const QissProblem *problem = builder->context.problem;
    gint64 condition = builder->conditions + problem->shifts * builder->context.shift_conditions;
    for (int p = 0; p < problem->model->n_products; p++) {
        test_volume(builder, block, p, condition);
        condition += 2;
    }
    if (problem->tests_cost) {
        add_constant(builder, block, "-C_max", cost_register(builder), -builder->threshold);
        test_sign(builder, block, "c_cost", cost_register(builder), QISS_TEST_NEGATIVE,
                  "cost threshold", condition);
    }
}

static QissProgram *build(const QissProblem *problem, gboolean published)
{
    g_assert(!problem->encoding);
    QissProgram *program = qiss_grover_begin(problem);
    program->labels_shops_by_number = problem->model->n_shops == 2;
    g_autofree QissShopBlocks *shops = g_new0(QissShopBlocks, problem->model->n_shops);
    Builder builder = {
        .context = {.problem = problem, .draper = {.dag = program->dag}, .shops = shops},
        .program = program,
        /* A threshold far from all valid costs would wrap around the cost register. Clamping it to
         * their range prevents that, and changes no answer. The paper does not clamp. */
        .threshold = published ? problem->threshold : qiss_problem_clamped_threshold(problem),
    };
    qiss_fourier_widths_init(&builder.context.widths, problem, published);
    add_registers(&builder);

    QissOracleParts parts = {.marker = builder.marker};
    parts.setup = build_setup(&builder);
    parts.compute = qiss_block_new(program->dag, "test_schedule", program->register_qubits);
    parts.mark = qiss_block_new(program->dag, "mark", program->register_qubits);
    add_initial_levels(&builder, parts.compute);
    run_shifts(&builder, parts.compute);
    test_totals(&builder, parts.compute);
    qiss_block_controlled(parts.mark, QISS_GATE_MCX, builder.conditions, builder.n_conditions,
                          builder.marker);
    qiss_grover_finish(program, problem, &parts);
    return program;
}

QissProgram *qiss_build_fourier(const QissProblem *problem)
{
    return build(problem, FALSE);
}

QissProgram *qiss_build_published(const QissProblem *problem)
{
    QissProgram *program = build(problem, TRUE);
    g_autofree char *warning = qiss_published_why_unsound(problem);
    if (warning)
        program->warning = qiss_dag_printf(program->dag, "%s", warning);
    return program;
}
