#include "grover/oracle/line-logic.h"
#include "plant/model/schedule.h"

/* An encoding may offer only options that keep every buffer within its capacity, or only ones that
 * find all their parts. The logic for the other case is then left out. */

static gboolean can_overflow(const QissProblem *problem)
{
    return !problem->encoding || !problem->encoding->never_overflows;
}

static gboolean can_starve(const QissProblem *problem)
{
    return !problem->encoding || !problem->encoding->never_starves;
}

/* Returns whether a single shift can make a schedule invalid. */
static gboolean needs_valid_flag(const QissProblem *problem)
{
    const QissModel *model = problem->model;
    if (!model->idles_when_full && can_overflow(problem)) {
        for (int b = 0; b < model->n_buffers; b++) {
            QissBufferRange range = qiss_problem_buffer_range(problem, b);
            if (range.peak > range.capacity)
                return TRUE;
        }
    }
    /* An encoding's tables give an option for every code. */
    if (problem->encoding)
        return FALSE;
    for (int i = 0; i < model->n_shops; i++) {
        if (qiss_shop_has_unused_codes(&model->shops[i]))
            return TRUE;
    }
    return FALSE;
}

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    *layout = (QissStateLayout){.has_valid_flag = needs_valid_flag(problem)};
    for (int i = 0; i < model->n_levels; i++) {
        QissBufferRange range = qiss_problem_buffer_range(problem, i / model->n_products);
        layout->level_at[i + 1] = layout->level_at[i] + qiss_unsigned_bits(range.capacity);
    }
    layout->width = layout->level_at[model->n_levels] + (layout->has_valid_flag ? 1 : 0);
}

static int level_bits(const QissStateLayout *layout, int index)
{
    return layout->level_at[index + 1] - layout->level_at[index];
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

/* One product at one stage. The first four words are in two's complement, and are zero or negative.
 * One that does not apply has no bits. Before any idling, the stage makes what its hours allow,
 * corrected by this sum:
 *
 *     dedicated_shortfall + shortfall - offered + declined. */
typedef struct {
    /* The units that the product's dedicated shops had no parts for, where they draw first. */
    QissWord dedicated_shortfall;
    /* The units that the other shops had no parts for. */
    QissWord shortfall;
    /* The spare quota that was offered to the product. */
    QissWord offered;
    /* The part of that quota which the product had no parts for either. */
    QissWord declined;
    /* The product's level in the buffer after the stage, as far as the shift has got. */
    QissWord level;
} Flow;

/* The shift that is being built. */
typedef struct {
    QissOptionLogic *options;
    QissLogic *logic;
    const QissProblem *problem;
    const QissModel *model;
    const QissStateLayout *layout;
    Flow *flows;
} Shift;

/* Buffer b follows stage b, so flows and levels have the same index. */
static int index_of(const Shift *shift, int stage, int product)
{
    return stage * shift->model->n_products + product;
}

static Flow *flow_at(const Shift *shift, int stage, int product)
{
    return &shift->flows[index_of(shift, stage, product)];
}

/* Puts the gates that follow under @label in the table of components. */
static void begin_section(const Shift *shift, int buffer, const char *label)
{
    QissDag *dag = shift->logic->block->dag;
    qiss_logic_section(shift->logic, qiss_buffer_label(dag, shift->model, buffer, label));
}

/* Starts a sum from @constant, wide enough for any result in @range in two's complement. */
static QissSum sum_within(QissRange range, gint64 constant)
{
    return qiss_sum_new(qiss_signed_bits(range.min, range.max), constant);
}

/* Splits a @value in @range into max(0, value) and min(0, value). */
static void split(const Shift *shift, const QissWord *value, QissRange range, QissWord *positive,
                  QissWord *negative)
{
    qiss_word_split_by_sign(shift->logic, value, range.min, qiss_unsigned_bits(range.max), positive,
                            negative);
}

static void finish_and_split(const Shift *shift, QissSum *sum, QissRange range, QissWord *positive,
                             QissWord *negative)
{
    QissWord value = qiss_sum_finish(shift->logic, sum);
    split(shift, &value, range, positive, negative);
}

/* Adds to @sum the terms by which a stage's output differs from what its hours allow. */
static void add_corrections(QissSum *sum, const Flow *flow)
{
    qiss_sum_add_signed(sum, &flow->dedicated_shortfall, 1);
    qiss_sum_add_signed(sum, &flow->shortfall, 1);
    qiss_sum_add_signed(sum, &flow->offered, -1);
    qiss_sum_add_signed(sum, &flow->declined, 1);
}

/* Sets a level to max(0, level + supply - demand). The negative part of that balance is the next
 * stage's shortfall.
 *
 * A shop that serves all products splits its units into a quota for each. With `draw = fill`, only
 * quota can pass to another product, so the shops dedicated to @product draw first, with a clamp of
 * their own. What the shared shops then lack is exactly the spare quota. */
static void update_level(const Shift *shift, int buffer, int product)
{
    QissRange range = qiss_problem_balance(shift->problem, buffer, product);
    Flow *flow = flow_at(shift, buffer, product);
    Flow *next = flow_at(shift, buffer + 1, product);
    int index = index_of(shift, buffer, product);
    QissWord level =
        qiss_word_of(shift->logic, shift->problem->shift_bits + shift->layout->level_at[index],
                     level_bits(shift->layout, index));
    gboolean dedicated_first = qiss_stage_draw_order_matters(shift->model, buffer + 1, product);
    QissShopGroup supplying = {buffer, product, QISS_ALL_SHOPS};
    QissShopGroup drawing = {buffer + 1, product,
                             dedicated_first ? QISS_DEDICATED_SHOPS : QISS_ALL_SHOPS};

    begin_section(shift, buffer, "Buffer balance");
    /* Where no stage can starve, the balance is the new level, and needs no sign and no clamp. */
    QissSum sum = can_starve(shift->problem) ? sum_within(range, 0) : qiss_sum_new(level.width, 0);
    qiss_sum_add_word(&sum, &level, 1);
    qiss_option_logic_add_output(shift->options, &sum, supplying, 1);
    qiss_option_logic_add_output(shift->options, &sum, drawing, -1);
    add_corrections(&sum, flow);
    if (dedicated_first) {
        finish_and_split(shift, &sum, range, &level, &next->dedicated_shortfall);
        sum = sum_within(range, 0);
        qiss_sum_add_word(&sum, &level, 1);
        drawing.shops = QISS_SHARED_SHOPS;
        qiss_option_logic_add_output(shift->options, &sum, drawing, -1);
    }
    QissWord balance = qiss_sum_finish(shift->logic, &sum);
    if (!can_starve(shift->problem)) {
        flow->level = balance;
        return;
    }
    begin_section(shift, buffer, "MAX(0,B)");
    split(shift, &balance, range, &flow->level, &next->shortfall);
}

/* Offers the spare quota of the stage after @buffer to each product in turn. The quota is held as a
 * negative number, so adding it to a level draws that many parts. The negative part of the result
 * is the quota that found none, and goes on to the next product. */
static void fill_spare_quota(const Shift *shift, int buffer)
{
    int products = shift->model->n_products;
    gint64 max_spare = shift->model->stage_output[buffer + 1].max;
    begin_section(shift, buffer, "Fill");
    QissSum sum = sum_within((QissRange){-max_spare, 0}, 0);
    for (int p = 0; p < products; p++)
        qiss_sum_add_signed(&sum, &flow_at(shift, buffer + 1, p)->shortfall, 1);
    QissWord spare = qiss_sum_finish(shift->logic, &sum);

    for (int p = 0; p < products; p++) {
        Flow *flow = flow_at(shift, buffer, p);
        Flow *next = flow_at(shift, buffer + 1, p);
        QissRange range = {-max_spare, qiss_problem_balance(shift->problem, buffer, p).max};
        sum = sum_within(range, 0);
        qiss_sum_add_word(&sum, &flow->level, 1);
        qiss_sum_add_signed(&sum, &spare, 1);
        next->offered = spare;
        finish_and_split(shift, &sum, range, &flow->level, &spare);
        next->declined = spare;
    }
}

/* Returns what @stage makes of @product before any idling. */
static QissWord made_by_stage(const Shift *shift, int stage, int product)
{
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(shift->model->stage_output[stage].max), 0);
    QissShopGroup shops = {stage, product, QISS_ALL_SHOPS};
    qiss_option_logic_add_output(shift->options, &sum, shops, 1);
    add_corrections(&sum, flow_at(shift, stage, product));
    return qiss_sum_finish(shift->logic, &sum);
}

/* Lowers the level of @product by as much of @excess as it can bear, and leaves the rest in
 * @excess. A stage can only leave unmade what it made in this shift, so older stock is not cut.
 * @cut comes in as what the next stage left unmade, whose parts return to this level. It goes out
 * as what this buffer's stage leaves unmade. */
static void cut_product(const Shift *shift, int buffer, int product, QissWord *excess,
                        QissWord *cut)
{
    Flow *flow = flow_at(shift, buffer, product);
    gint64 max_made = shift->model->stage_output[buffer].max;
    QissWord made = made_by_stage(shift, buffer, product);

    /* The positive part of level - made is stock from earlier shifts. The negative part is what
     * the next stage has already taken of this shift's units. */
    QissWord old_stock = {0};
    QissWord passed_on = {0};
    QissRange range = {-max_made, qiss_problem_buffer_range(shift->problem, buffer).peak};
    QissSum sum = sum_within(range, 0);
    qiss_sum_add_word(&sum, &flow->level, 1);
    qiss_sum_add_word(&sum, cut, 1);
    qiss_sum_add_word(&sum, &made, -1);
    finish_and_split(shift, &sum, range, &old_stock, &passed_on);

    /* The excess comes off this shift's remaining units. The negative part is what they cannot
     * bear. */
    QissWord new_stock = {0};
    QissWord uncut = {0};
    range = (QissRange){-max_made, max_made};
    sum = sum_within(range, 0);
    qiss_sum_add_word(&sum, &made, 1);
    qiss_sum_add_signed(&sum, &passed_on, 1);
    qiss_sum_add_word(&sum, excess, -1);
    finish_and_split(shift, &sum, range, &new_stock, &uncut);

    sum = qiss_sum_new(level_bits(shift->layout, index_of(shift, buffer, product)), 0);
    qiss_sum_add_word(&sum, &old_stock, 1);
    qiss_sum_add_word(&sum, &new_stock, 1);
    flow->level = qiss_sum_finish(shift->logic, &sum);

    sum = qiss_sum_new(excess->width, 0);
    qiss_sum_add_word(&sum, excess, 1);
    qiss_sum_add_signed(&sum, &uncut, 1);
    *cut = qiss_sum_finish(shift->logic, &sum);

    sum = qiss_sum_new(excess->width, 0);
    qiss_sum_add_signed(&sum, &uncut, -1);
    *excess = qiss_sum_finish(shift->logic, &sum);
}

/* Applies `overflow = idle` to a buffer: the stage before it leaves unmade what does not fit. For
 * each product, @cuts comes in as what the next stage left unmade, whose parts return to this
 * buffer. It goes out as what this buffer's stage leaves unmade. */
static void hold_back(const Shift *shift, int buffer, QissWord *cuts)
{
    QissBufferRange limits = qiss_problem_buffer_range(shift->problem, buffer);
    int products = shift->model->n_products;
    begin_section(shift, buffer, "MIN(B_max,B)");

    /* The stock minus the capacity is either an excess, or minus the room that is left. */
    QissRange range = {-limits.capacity, limits.peak - limits.capacity};
    QissSum sum = sum_within(range, -limits.capacity);
    for (int p = 0; p < products; p++) {
        qiss_sum_add_word(&sum, &flow_at(shift, buffer, p)->level, 1);
        qiss_sum_add_word(&sum, &cuts[p], 1);
    }
    QissWord excess = {0};
    QissWord minus_room = {0};
    finish_and_split(shift, &sum, range, &excess, &minus_room);

    /* The products bear the excess from the last to the first. The first needs no clamps: its level
     * is the new stock, which is the capacity minus the room, less the levels of the others. */
    QissSum first_level =
        qiss_sum_new(level_bits(shift->layout, index_of(shift, buffer, 0)), limits.capacity);
    qiss_sum_add_signed(&first_level, &minus_room, 1);
    for (int p = products - 1; p > 0; p--) {
        cut_product(shift, buffer, p, &excess, &cuts[p]);
        qiss_sum_add_word(&first_level, &flow_at(shift, buffer, p)->level, -1);
    }
    flow_at(shift, buffer, 0)->level = qiss_sum_finish(shift->logic, &first_level);
    cuts[0] = excess;
}

static QissBit exceeds_capacity(const Shift *shift, int buffer)
{
    QissBufferRange limits = qiss_problem_buffer_range(shift->problem, buffer);
    QissSum sum = qiss_sum_new(qiss_unsigned_bits(limits.balance.max), 0);
    for (int p = 0; p < shift->model->n_products; p++)
        qiss_sum_add_word(&sum, &flow_at(shift, buffer, p)->level, 1);
    QissWord stock = qiss_sum_finish(shift->logic, &sum);
    return qiss_word_exceeds(shift->logic, &stock, limits.balance.max, limits.capacity);
}

/* For a shop that uses all its codes this is the constant zero, and takes no gate. */
static QissBit has_unused_code(const Shift *shift, const QissShop *shop)
{
    QissWord code = qiss_word_of(shift->logic, shop->first_bit, shop->bits);
    return qiss_word_exceeds(shift->logic, &code, (1L << shop->bits) - 1, shop->n_options - 1);
}

/* Returns the valid flag after the shift: the flag before it, unless this shift breaks a rule. */
static QissBit next_valid_flag(const Shift *shift)
{
    QissLogic *logic = shift->logic;
    const QissModel *model = shift->model;
    QissBit valid = qiss_bit_of(logic, shift->problem->shift_bits + shift->layout->width - 1);
    if (!model->idles_when_full) {
        for (int b = 0; b < model->n_buffers; b++) {
            begin_section(shift, b, "Capacity test");
            QissBit overflows = exceeds_capacity(shift, b);
            valid = qiss_bit_and(logic, valid, qiss_bit_not(overflows));
        }
    }
    qiss_logic_section(logic, "Code test");
    if (!shift->problem->encoding) {
        for (int i = 0; i < model->n_shops; i++) {
            QissBit unused = has_unused_code(shift, &model->shops[i]);
            valid = qiss_bit_and(logic, valid, qiss_bit_not(unused));
        }
    }
    return valid;
}

/* Cuts or pads each level to its width in the state. Only a level above the capacity loses bits. */
static void write_next_levels(const Shift *shift, QissBit *next)
{
    for (int index = 0; index < shift->model->n_levels; index++) {
        const QissWord *level = &shift->flows[index].level;
        QissBit *bits = &next[shift->layout->level_at[index]];
        for (int i = 0; i < level_bits(shift->layout, index); i++)
            bits[i] = i < level->width ? level->bits[i] : QISS_ZERO;
    }
}

QissWord *qiss_line_run_shift(QissOptionLogic *options, const QissProblem *problem,
                              const QissStateLayout *layout, QissBit *next)
{
    const QissModel *model = problem->model;
    g_assert(options->logic->block->arguments >= problem->shift_bits + layout->width);
    g_autofree Flow *flows = g_new0(Flow, (gsize)model->n_stages * model->n_products);
    const Shift shift = {
        .options = options,
        .logic = options->logic,
        .problem = problem,
        .model = model,
        .layout = layout,
        .flows = flows,
    };
    for (int b = 0; b < model->n_buffers; b++) {
        for (int p = 0; p < model->n_products; p++)
            update_level(&shift, b, p);
        if (qiss_stage_fills_spare_quota(model, b + 1))
            fill_spare_quota(&shift, b);
    }
    QissWord *cuts = g_new0(QissWord, model->n_products);
    if (model->idles_when_full && can_overflow(problem)) {
        for (int b = model->n_buffers - 1; b >= 0; b--)
            hold_back(&shift, b, cuts);
    }
    if (layout->has_valid_flag)
        next[layout->width - 1] = next_valid_flag(&shift);
    write_next_levels(&shift, next);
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
    gint64 max_offset = (1L << offset->width) - 1;
    return qiss_bit_not(qiss_word_exceeds(logic, offset, max_offset, corridor.max - corridor.min));
}

QissBlock *qiss_line_mark(QissProgram *program, gint64 shifts_ok, gint64 volume_ok, gint64 cost_ok)
{
    g_assert(volume_ok != QISS_NO_QUBIT);
    const QissCondition conditions[] = {
        {.constraint = "buffer capacity or option codes", .first = shifts_ok, .count = 1},
        {.constraint = "volume corridor", .first = volume_ok, .count = 1},
        {.constraint = "cost threshold", .first = cost_ok, .count = 1},
    };
    QissSlice slices[G_N_ELEMENTS(conditions)];
    int count = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(conditions); i++) {
        if (conditions[i].first == QISS_NO_QUBIT)
            continue;
        qiss_program_add_condition(program, conditions[i]);
        slices[count++] = (QissSlice){conditions[i].first, 1, 0};
    }
    /* A multi-controlled Z needs consecutive controls, so a call gathers the scattered qubits. */
    QissBlock *negate = qiss_block_new(program->dag, "negate", count);
    qiss_block_controlled(negate, QISS_GATE_MCZ, 0, count - 1, count - 1);
    QissBlock *mark = qiss_block_new(program->dag, "mark", program->register_qubits);
    qiss_block_call(mark, negate, qiss_fixed(1), slices, count);
    return mark;
}
