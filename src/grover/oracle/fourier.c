/* The paper's oracle: `published` with the paper's registers, `fourier` with wide enough ones. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/fourier-shift.h"
#include "plant/model/schedule.h"

typedef struct {
    QissFourierContext context;
    QissProgram *program;
    gint64 sums, ancillas, cost, conditions, marker; /* where each register starts */
    gint64 n_conditions;
    gint64 threshold;
} Builder;

/* @label, with the product's name if the line has several. */
static const char *product_label(const Builder *builder, const char *label, int product)
{
    const QissModel *model = builder->context.problem->model;
    return model->n_products == 1 ? label
                                  : qiss_dag_printf(builder->program->dag, "%s (%s)", label,
                                                    model->products[product].name);
}

static QissSlice level_at(const Builder *builder, int index)
{
    const int *at = &builder->context.level_at[index];
    return (QissSlice){builder->sums + at[0], at[1] - at[0], 0};
}

static QissSlice volume_register(const Builder *builder, int product)
{
    gint64 width = builder->context.widths.volume;
    return (QissSlice){builder->sums + builder->context.volume_at + product * width, width, 0};
}

static void add_sum_registers(Builder *builder)
{
    QissFourierContext *context = &builder->context;
    const QissModel *model = context->problem->model;
    builder->sums = builder->program->register_qubits;
    for (int i = 0; i < model->n_levels; i++) {
        int b = i / model->n_products;
        qiss_program_add_register(
            builder->program, "level",
            product_label(builder, qiss_buffer_label(context->draper.dag, model, b, "Buffer"),
                          i % model->n_products),
            qiss_fixed(context->widths.level[b]));
        context->level_at[i + 1] = context->level_at[i] + context->widths.level[b];
    }
    int levels = context->level_at[model->n_levels];
    context->volume_at = context->widths.reuses_level ? 0 : levels;
    context->sum_qubits = context->volume_at + model->n_products * context->widths.volume;
    for (int p = 0; p < model->n_products; p++)
        qiss_program_add_register(
            builder->program, "volume",
            context->widths.reuses_level ? "Buffer extension" : product_label(builder, "Volume", p),
            qiss_fixed((context->sum_qubits - levels) / model->n_products));
}

static void add_registers(Builder *builder)
{
    QissFourierContext *context = &builder->context;
    QissProgram *program = builder->program;
    const QissProblem *problem = context->problem;
    const QissModel *model = problem->model;
    add_sum_registers(builder);

    int each = qiss_fourier_shift_ancillas(context, FALSE);
    int saved = each - qiss_fourier_shift_ancillas(context, TRUE);
    builder->ancillas = qiss_program_add_register(program, "ancilla", "Ancilla",
                                                  qiss_size_per_shift(problem, each, -saved));
    builder->cost =
        qiss_program_add_register(program, "cost", "Cost", qiss_fixed(context->widths.cost));

    context->shift_conditions = model->idles_when_full ? 0 : model->n_buffers;
    for (int i = 0; i < model->n_shops; i++)
        context->shift_conditions += qiss_shop_has_unused_codes(&model->shops[i]);
    QissSize conditions = qiss_size_per_shift(problem, context->shift_conditions,
                                              2L * model->n_products + problem->tests_cost);
    builder->n_conditions = conditions.value;
    builder->conditions = qiss_program_add_register(program, "condition", "Conditions", conditions);
    builder->marker = qiss_program_add_register(program, "marker", "Mark states", qiss_fixed(1));
}

static void name_shift_conditions(Builder *builder)
{
    const QissProblem *problem = builder->context.problem;
    const QissModel *model = problem->model;
    int each = builder->context.shift_conditions;
    for (int i = 0; i < each; i++) {
        gboolean is_capacity = !model->idles_when_full && i < model->n_buffers;
        qiss_program_add_condition(builder->program,
                                   (QissCondition){is_capacity ? "buffer capacity" : "option codes",
                                                   builder->conditions + i, problem->shifts, each});
    }
}

static void add_hadamards(QissBlock *setup, const char *operator_name, gint64 first, int width)
{
    QissBlock *block = qiss_block_new(setup->dag, "superposition", width);
    block->operator_name = operator_name;
    qiss_block_layer(block, QISS_GATE_H, 0, qiss_fixed(width));
    QISS_CALL(setup, block, {first, width, 0});
}

static QissBlock *enter_fourier_basis(Builder *builder)
{
    const QissFourierContext *context = &builder->context;
    QissBlock *setup =
        qiss_block_new(context->draper.dag, "setup", builder->program->register_qubits);
    for (int i = 0; i < context->problem->model->n_levels; i++)
        add_hadamards(setup, "Superposition for buffer", level_at(builder, i).start,
                      (int)level_at(builder, i).length);
    for (int p = 0; !context->widths.reuses_level && p < context->problem->model->n_products; p++)
        add_hadamards(setup, "Superposition for volume", volume_register(builder, p).start,
                      context->widths.volume);
    if (context->widths.cost > 0)
        add_hadamards(setup, "Superposition for cost", builder->cost, context->widths.cost);
    return setup;
}

static void add_constant(Builder *builder, QissBlock *block, const char *label, QissSlice sum,
                         gint64 amount)
{
    QISS_CALL(block, qiss_draper_add(&builder->context.draper, (int)sum.length, amount), sum)
        ->label = label;
}

/* Calls @shift for @count shifts, from number @from on. */
static void call_shifts(Builder *builder, QissBlock *block, QissBlock *shift, gint64 from,
                        QissSize count)
{
    const QissFourierContext *context = &builder->context;
    gint64 bits = context->problem->model->shift_bits;
    gint64 first = qiss_fourier_shift_ancillas(context, TRUE);
    gint64 each = qiss_fourier_shift_ancillas(context, FALSE);
    gint64 conditions = context->shift_conditions;
    QissSlice ancillas = {builder->ancillas, first, 0};
    if (from > 0)
        ancillas = (QissSlice){builder->ancillas + first + (from - 1) * each, each, each};
    QISS_REPEAT(block, shift, count, {from * bits, bits, bits},
                {builder->sums, context->sum_qubits, 0}, {builder->cost, context->widths.cost, 0},
                ancillas, {builder->conditions + from * conditions, conditions, conditions});
}

static void run_shifts(Builder *builder, QissBlock *block)
{
    QissFourierContext *context = &builder->context;
    const QissProblem *problem = context->problem;
    const QissModel *model = problem->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (int i = 0; i < model->n_levels; i++)
        add_constant(builder, block,
                     qiss_buffer_label(block->dag, model, i / model->n_products, "B_init"),
                     level_at(builder, i), levels[i]);
    call_shifts(builder, block, qiss_fourier_shift(context, TRUE, problem->shifts == 1), 0,
                qiss_fixed(1));
    if (problem->shifts == 1)
        return;
    call_shifts(builder, block, qiss_fourier_shift(context, FALSE, FALSE), 1,
                qiss_size_per_shift(problem, 1, -2));
    call_shifts(builder, block, qiss_fourier_shift(context, FALSE, TRUE), problem->shifts - 1,
                qiss_fixed(1));
}

/* The volume is what the first stage made, and what the buffer lost. */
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
        QISS_REPEAT(block, subtract, qiss_size_per_shift(context->problem, 1, 0),
                    {shop->first_bit, shop->bits, model->shift_bits}, volume)
            ->label = qiss_fourier_shop_label(context, "-S", i);
    }
}

static void test_sign(Builder *builder, QissBlock *block, const char *label, QissSlice sum,
                      QissSignTest test, QissCondition condition)
{
    QISS_CALL(block, qiss_draper_test_sign(&builder->context.draper, (int)sum.length, test), sum,
              {condition.first, 1, 0})
        ->label = label;
    qiss_program_add_condition(builder->program, condition);
}

static void test_totals(Builder *builder, QissBlock *block)
{
    const QissFourierContext *context = &builder->context;
    gint64 flag = builder->conditions + context->problem->shifts * context->shift_conditions;
    for (int p = 0; p < context->problem->model->n_products; p++) {
        QissRange corridor = context->problem->corridors[p];
        QissSlice volume = volume_register(builder, p);
        if (context->widths.reuses_level)
            subtract_first_stage(builder, block, volume);
        else
            add_constant(builder, block, "V_low-1", volume, corridor.min - 1);
        test_sign(builder, block, "c2", volume, QISS_TEST_NEGATIVE_THEN_QFT,
                  (QissCondition){product_label(builder, "least volume", p), flag++, 1, 0});
        add_constant(builder, block, "2*delta+1", volume, corridor.max - corridor.min + 1);
        test_sign(builder, block, "c3", volume, QISS_TEST_NOT_NEGATIVE,
                  (QissCondition){product_label(builder, "greatest volume", p), flag++, 1, 0});
    }
    if (!context->problem->tests_cost)
        return;
    QissSlice cost = {builder->cost, context->widths.cost, 0};
    add_constant(builder, block, "-C_max", cost, -builder->threshold);
    test_sign(builder, block, "c_cost", cost, QISS_TEST_NEGATIVE,
              (QissCondition){"cost threshold", flag, 1, 0});
}

static QissProgram *build(const QissProblem *problem, gboolean published)
{
    QissProgram *program = qiss_grover_begin(problem);
    g_autofree QissShopBlocks *shops = g_new0(QissShopBlocks, problem->model->n_shops);
    Builder builder = {
        .context = {.problem = problem, .draper = {.dag = program->dag}, .shops = shops},
        .program = program,
        .threshold = published ? problem->threshold : qiss_problem_clamped_threshold(problem),
    };
    program->labels_shops_by_number = problem->model->n_shops == 2;
    qiss_fourier_widths_init(&builder.context.widths, problem, published);
    add_registers(&builder);
    name_shift_conditions(&builder);

    QissOracleParts parts = {
        .setup = enter_fourier_basis(&builder),
        .compute = qiss_block_new(program->dag, "test_schedule", program->register_qubits),
        .mark = qiss_block_new(program->dag, "mark", program->register_qubits),
        .marker = builder.marker,
    };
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
    g_autofree char *fault = qiss_published_why_unsound(problem);
    if (fault)
        program->warning = qiss_dag_printf(program->dag, "%s", fault);
    return program;
}
