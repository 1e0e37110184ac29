#include "grover/oracle/line-logic.h"
#include "plant/model/schedule.h"

static gboolean can_overflow(const QissProblem *problem)
{
    return !problem->encoding || !problem->encoding->never_overflows;
}

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    *layout = (QissStateLayout){0};
    for (int i = 0; i < model->n_levels; i++) {
        QissBufferRange range = qiss_problem_buffer_range(problem, i / model->n_products);
        layout->level_at[i + 1] = layout->level_at[i] + qiss_unsigned_bits(range.capacity);
        layout->has_valid_flag |=
            !model->idles_when_full && can_overflow(problem) && range.peak > range.capacity;
    }
    for (int i = 0; !problem->encoding && i < model->n_shops; i++)
        layout->has_valid_flag |= qiss_shop_has_unused_codes(&model->shops[i]);
    layout->width = layout->level_at[model->n_levels] + layout->has_valid_flag;
}

static int level_bits(const QissStateLayout *layout, int level)
{
    return layout->level_at[level + 1] - layout->level_at[level];
}

void qiss_state_write_start(const QissStateLayout *layout, const QissModel *model, QissBlock *block,
                            gint64 first)
{
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    for (int i = 0; i < model->n_levels; i++)
        qiss_block_flip_bits(block, first + layout->level_at[i], level_bits(layout, i), levels[i]);
    if (layout->has_valid_flag)
        QISS_GATE(block, X, first + layout->width - 1);
}

/* One product at one stage. The stage makes what it is able to, plus these signed words: what it
 * lacked parts for, and less the spare quota that it was offered, plus what of that it left. */
typedef struct {
    QissWord dedicated_shortfall, shortfall, offered, declined;
    QissWord level; /* of the buffer after it */
} Flow;

typedef struct {
    QissOptionLogic *options;
    QissLogic *logic;
    const QissProblem *problem;
    const QissModel *model;
    const QissStateLayout *layout;
    Flow *flows; /* by stage and product */
} Shift;

static Flow *flow_at(const Shift *shift, int stage, int product)
{
    return &shift->flows[stage * shift->model->n_products + product];
}

static void section(const Shift *shift, int buffer, const char *label)
{
    qiss_logic_section(shift->logic,
                       qiss_buffer_label(shift->logic->block->dag, shift->model, buffer, label));
}

static QissSum sum_within(QissRange range, gint64 constant)
{
    return qiss_sum_new(qiss_signed_bits(range.min, range.max), constant);
}

/* Finishes @sum, which lies in @range, as its positive and its negative part. */
static void finish_and_split(const Shift *shift, QissSum *sum, QissRange range, QissWord *positive,
                             QissWord *negative)
{
    QissWord total = qiss_sum_finish(shift->logic, sum);
    qiss_word_split_by_sign(shift->logic, &total, range.min, qiss_unsigned_bits(range.max),
                            positive, negative);
}

static void add_changes(QissSum *sum, const Flow *flow, int sign)
{
    qiss_sum_add_signed(sum, &flow->dedicated_shortfall, sign);
    qiss_sum_add_signed(sum, &flow->shortfall, sign);
    qiss_sum_add_signed(sum, &flow->offered, -sign);
    qiss_sum_add_signed(sum, &flow->declined, sign);
}

/* Where spare quota is passed on, the stage's own shops draw first. What the shared ones then lack
 * is just the spare quota. */
static void update_level(const Shift *shift, int buffer, int product)
{
    QissRange balance = qiss_problem_balance(shift->problem, buffer, product);
    Flow *flow = flow_at(shift, buffer, product);
    Flow *next = flow_at(shift, buffer + 1, product);
    int index = (int)(flow - shift->flows);
    QissWord level =
        qiss_word_of(shift->logic, shift->problem->shift_bits + shift->layout->level_at[index],
                     level_bits(shift->layout, index));
    gboolean dedicated_first = qiss_stage_draw_order_matters(shift->model, buffer + 1, product);
    gboolean never_starves = shift->problem->encoding && shift->problem->encoding->never_starves;
    section(shift, buffer, "Buffer balance");
    QissSum sum = never_starves ? qiss_sum_new(level.width, 0) : sum_within(balance, 0);
    qiss_sum_add_word(&sum, &level, 1);
    qiss_option_logic_add_output(shift->options, &sum,
                                 (QissShopGroup){buffer, product, QISS_ALL_SHOPS}, 1);
    qiss_option_logic_add_output(
        shift->options, &sum,
        (QissShopGroup){buffer + 1, product,
                        dedicated_first ? QISS_DEDICATED_SHOPS : QISS_ALL_SHOPS},
        -1);
    add_changes(&sum, flow, 1);
    if (dedicated_first) {
        finish_and_split(shift, &sum, balance, &level, &next->dedicated_shortfall);
        sum = sum_within(balance, 0);
        qiss_sum_add_word(&sum, &level, 1);
        qiss_option_logic_add_output(shift->options, &sum,
                                     (QissShopGroup){buffer + 1, product, QISS_SHARED_SHOPS}, -1);
    }
    flow->level = level = qiss_sum_finish(shift->logic, &sum);
    if (never_starves)
        return;
    section(shift, buffer, "MAX(0,B)");
    qiss_word_split_by_sign(shift->logic, &level, balance.min, qiss_unsigned_bits(balance.max),
                            &flow->level, &next->shortfall);
}

static void fill_spare_quota(const Shift *shift, int buffer)
{
    int products = shift->model->n_products;
    QissRange range = {-shift->model->stage_output[buffer + 1].max, 0};
    section(shift, buffer, "Fill");
    QissSum sum = sum_within(range, 0);
    for (int p = 0; p < products; p++)
        qiss_sum_add_signed(&sum, &flow_at(shift, buffer + 1, p)->shortfall, 1);
    QissWord spare = qiss_sum_finish(shift->logic, &sum);
    for (int p = 0; p < products; p++) {
        Flow *next = flow_at(shift, buffer + 1, p);
        range.max = qiss_problem_balance(shift->problem, buffer, p).max;
        sum = sum_within(range, 0);
        qiss_sum_add_word(&sum, &flow_at(shift, buffer, p)->level, 1);
        qiss_sum_add_signed(&sum, &spare, 1);
        next->offered = spare;
        finish_and_split(shift, &sum, range, &flow_at(shift, buffer, p)->level, &spare);
        next->declined = spare;
    }
}

/* Takes from @product as much of @excess as this shift added to its level, and leaves the rest
 * there.
 * @cut comes in as what the next stage left unmade, and goes out as what this one did. */
static void cut_product(const Shift *shift, int buffer, int product, QissWord *excess,
                        QissWord *cut)
{
    Flow *flow = flow_at(shift, buffer, product);
    gint64 max_made = shift->model->stage_output[buffer].max;
    QissRange range = {-max_made, qiss_problem_buffer_range(shift->problem, buffer).peak};
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(max_made), 0);
    qiss_option_logic_add_output(shift->options, &sum,
                                 (QissShopGroup){buffer, product, QISS_ALL_SHOPS}, 1);
    add_changes(&sum, flow, 1);
    QissWord made = qiss_sum_finish(shift->logic, &sum);

    g_autofree QissWord *words = g_new0(QissWord, 4);
    QissWord *old_stock = &words[0];
    QissWord *passed_on = &words[1];
    QissWord *new_stock = &words[2];
    QissWord *uncut = &words[3];
    sum = sum_within(range, 0);
    qiss_sum_add_word(&sum, &flow->level, 1);
    qiss_sum_add_word(&sum, cut, 1);
    qiss_sum_add_word(&sum, &made, -1);
    finish_and_split(shift, &sum, range, old_stock, passed_on);
    range.max = max_made;
    sum = sum_within(range, 0);
    qiss_sum_add_word(&sum, &made, 1);
    qiss_sum_add_signed(&sum, passed_on, 1);
    qiss_sum_add_word(&sum, excess, -1);
    finish_and_split(shift, &sum, range, new_stock, uncut);

    sum = qiss_sum_new(level_bits(shift->layout, (int)(flow - shift->flows)), 0);
    qiss_sum_add_word(&sum, old_stock, 1);
    qiss_sum_add_word(&sum, new_stock, 1);
    flow->level = qiss_sum_finish(shift->logic, &sum);
    sum = qiss_sum_new(excess->width, 0);
    qiss_sum_add_word(&sum, excess, 1);
    qiss_sum_add_signed(&sum, uncut, 1);
    *cut = qiss_sum_finish(shift->logic, &sum);
    sum = qiss_sum_new(excess->width, 0);
    qiss_sum_add_signed(&sum, uncut, -1);
    *excess = qiss_sum_finish(shift->logic, &sum);
}

/* @cuts come in as what the next stage left unmade, and go out as what this one did. The first
 * product bears what is left of the excess, and has what the others leave of the room. */
static void hold_back(const Shift *shift, int buffer, QissWord *cuts)
{
    QissBufferRange range = qiss_problem_buffer_range(shift->problem, buffer);
    QissRange over = {-range.capacity, range.peak - range.capacity};
    int products = shift->model->n_products;
    section(shift, buffer, "MIN(B_max,B)");
    QissSum sum = sum_within(over, -range.capacity);
    for (int p = 0; p < products; p++) {
        qiss_sum_add_word(&sum, &flow_at(shift, buffer, p)->level, 1);
        qiss_sum_add_word(&sum, &cuts[p], 1);
    }
    QissWord under;
    finish_and_split(shift, &sum, over, &cuts[0], &under);
    sum = qiss_sum_new(level_bits(shift->layout, buffer * products), range.capacity);
    qiss_sum_add_signed(&sum, &under, 1);
    for (int p = products - 1; p > 0; p--) {
        cut_product(shift, buffer, p, &cuts[0], &cuts[p]);
        qiss_sum_add_word(&sum, &flow_at(shift, buffer, p)->level, -1);
    }
    flow_at(shift, buffer, 0)->level = qiss_sum_finish(shift->logic, &sum);
}

static QissBit test_rules(const Shift *shift)
{
    QissLogic *logic = shift->logic;
    const QissModel *model = shift->model;
    QissBit ok = qiss_bit_of(logic, shift->problem->shift_bits + shift->layout->width - 1);
    for (int b = 0; !model->idles_when_full && b < model->n_buffers; b++) {
        QissBufferRange range = qiss_problem_buffer_range(shift->problem, b);
        section(shift, b, "Capacity test");
        QissSum sum = qiss_sum_new(qiss_unsigned_bits(range.balance.max), 0);
        for (int p = 0; p < model->n_products; p++)
            qiss_sum_add_word(&sum, &flow_at(shift, b, p)->level, 1);
        QissWord stock = qiss_sum_finish(logic, &sum);
        QissBit over = qiss_word_exceeds(logic, &stock, range.balance.max, range.capacity);
        ok = qiss_bit_and(logic, ok, qiss_bit_not(over));
    }
    qiss_logic_section(logic, "Code test");
    for (int i = 0; !shift->problem->encoding && i < model->n_shops; i++) {
        const QissShop *shop = &model->shops[i];
        QissWord code = qiss_word_of(logic, shop->first_bit, shop->bits);
        QissBit unused =
            qiss_word_exceeds(logic, &code, (1L << shop->bits) - 1, shop->n_options - 1);
        ok = qiss_bit_and(logic, ok, qiss_bit_not(unused));
    }
    return ok;
}

QissWord *qiss_line_run_shift(QissOptionLogic *options, const QissProblem *problem,
                              const QissStateLayout *layout, QissBit *next)
{
    const QissModel *model = problem->model;
    g_autofree Flow *flows = g_new0(Flow, model->n_levels + model->n_products);
    const Shift shift = {options, options->logic, problem, model, layout, flows};
    QissWord *cuts = g_new0(QissWord, model->n_products);
    for (int b = 0; b < model->n_buffers; b++) {
        for (int p = 0; p < model->n_products; p++)
            update_level(&shift, b, p);
        if (qiss_stage_fills_spare_quota(model, b + 1))
            fill_spare_quota(&shift, b);
    }
    for (int b = model->n_buffers - 1; model->idles_when_full && can_overflow(problem) && b >= 0;
         b--)
        hold_back(&shift, b, cuts);
    if (layout->has_valid_flag)
        next[layout->width - 1] = test_rules(&shift);
    for (int level = 0; level < model->n_levels; level++)
        for (int i = 0; i < level_bits(layout, level); i++)
            next[layout->level_at[level] + i] =
                i < flows[level].level.width ? flows[level].level.bits[i] : QISS_ZERO;
    return cuts;
}

void qiss_line_add_stock_change(QissLogic *logic, QissSum *volume, const QissProblem *problem,
                                const QissStateLayout *layout, int product)
{
    const QissModel *model = problem->model;
    volume->constant -= problem->corridors[product].min;
    for (int b = 0; b < model->n_buffers; b++) {
        int index = b * model->n_products + product;
        QissWord level = qiss_word_of(logic, layout->level_at[index], level_bits(layout, index));
        qiss_sum_add_word(volume, &level, -1);
        volume->constant += model->buffers[b].initial_of[product];
    }
}

QissBit qiss_line_in_corridor(QissLogic *logic, QissRange corridor, const QissWord *offset)
{
    return qiss_bit_not(
        qiss_word_exceeds(logic, offset, (1L << offset->width) - 1, corridor.max - corridor.min));
}

QissBlock *qiss_line_mark(QissProgram *program, gint64 shifts_ok, gint64 volume_ok, gint64 cost_ok)
{
    const QissCondition conditions[] = {{"buffer capacity or option codes", shifts_ok, 1, 0},
                                        {"volume corridor", volume_ok, 1, 0},
                                        {"cost threshold", cost_ok, 1, 0}};
    QissSlice slices[G_N_ELEMENTS(conditions)];
    int count = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(conditions); i++) {
        if (conditions[i].first < 0)
            continue;
        qiss_program_add_condition(program, conditions[i]);
        slices[count++] = (QissSlice){conditions[i].first, 1, 0};
    }
    QissBlock *negate = qiss_block_new(program->dag, "negate", count);
    qiss_block_controlled(negate, QISS_GATE_MCZ, 0, count - 1, count - 1);
    QissBlock *mark = qiss_block_new(program->dag, "mark", program->register_qubits);
    qiss_block_call(mark, negate, qiss_fixed(1), slices, count);
    return mark;
}
