#include "oracle/line-logic.h"

static gboolean can_overflow(const QissProblem *problem)
{
    return !problem->encoding || !problem->encoding->never_overflows;
}

void qiss_state_layout_init(QissStateLayout *layout, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    *layout = (QissStateLayout){0};
    for (int b = 0; b < model->n_buffers; b++) {
        QissBufferRange range = qiss_problem_buffer_range(problem, b);
        layout->level_at[b + 1] = layout->level_at[b] + qiss_unsigned_bits(range.capacity);
        layout->has_flag |= !model->idles && can_overflow(problem) && range.peak > range.capacity;
    }
    for (int i = 0; !problem->encoding && i < model->n_shops; i++)
        layout->has_flag |= qiss_shop_has_unused_codes(&model->shops[i]);
    layout->width = layout->level_at[model->n_buffers] + layout->has_flag;
}

static int level_bits(const QissStateLayout *layout, int buffer)
{
    return layout->level_at[buffer + 1] - layout->level_at[buffer];
}

void qiss_state_write_start(const QissStateLayout *layout, const QissModel *model, QissBlock *block,
                            gint64 first)
{
    for (int b = 0; b < model->n_buffers; b++)
        qiss_block_flip_bits(block, first + layout->level_at[b], level_bits(layout, b),
                             model->buffers[b].initial);
    if (layout->has_flag)
        QISS_GATE(block, X, first + layout->width - 1);
}

typedef struct {
    QissCodes *codes;
    QissLogic *logic;
    const QissProblem *problem;
    const QissStateLayout *layout;
} Shift;

static void section(const Shift *shift, int buffer, const char *label)
{
    qiss_logic_section(shift->logic, qiss_buffer_label(shift->logic->block->dag,
                                                       shift->problem->model, buffer, label));
}

/* @shortfall comes in as that of the stage before @buffer, and goes out as that of the next. */
static QissWord flow_through(const Shift *shift, int buffer, QissWord *shortfall)
{
    QissRange balance = qiss_problem_buffer_range(shift->problem, buffer).balance;
    QissWord level =
        qiss_word_of(shift->logic, shift->problem->shift_bits + shift->layout->level_at[buffer],
                     level_bits(shift->layout, buffer));
    section(shift, buffer, "Buffer balance");
    gboolean is_level = shift->problem->encoding && shift->problem->encoding->never_starves;
    QissSum sum =
        qiss_sum_new(is_level ? level.width : qiss_signed_bits(balance.least, balance.most), 0);
    qiss_sum_add_word(&sum, &level, 1);
    qiss_codes_add_stage(shift->codes, &sum, buffer, 1);
    qiss_codes_add_stage(shift->codes, &sum, buffer + 1, -1);
    qiss_sum_add_signed(&sum, shortfall);
    QissWord total = qiss_sum_finish(shift->logic, &sum);
    if (is_level)
        return total;

    section(shift, buffer, "MAX(0,B)");
    qiss_word_split(shift->logic, &total, balance.least, qiss_unsigned_bits(balance.most), &level,
                    shortfall);
    return level;
}

/* @excess comes in as what the next stage left unmade, and goes out as what this one did. */
static QissWord hold_back(const Shift *shift, int buffer, const QissWord *level, QissWord *excess)
{
    QissBufferRange range = qiss_problem_buffer_range(shift->problem, buffer);
    gint64 most_excess = range.peak - range.capacity;
    section(shift, buffer, "MIN(B_max,B)");
    QissSum sum = qiss_sum_new(qiss_signed_bits(-range.capacity, most_excess), -range.capacity);
    qiss_sum_add_word(&sum, level, 1);
    qiss_sum_add_word(&sum, excess, 1);
    QissWord over = qiss_sum_finish(shift->logic, &sum);
    QissWord under;
    qiss_word_split(shift->logic, &over, -range.capacity, qiss_unsigned_bits(most_excess), excess,
                    &under);
    sum = qiss_sum_new(level_bits(shift->layout, buffer), range.capacity);
    qiss_sum_add_signed(&sum, &under);
    return qiss_sum_finish(shift->logic, &sum);
}

static QissBit test_rules(const Shift *shift, const QissWord *levels)
{
    QissLogic *logic = shift->logic;
    const QissModel *model = shift->problem->model;
    QissBit ok = qiss_bit_of(logic, shift->problem->shift_bits + shift->layout->width - 1);
    for (int b = 0; !model->idles && b < model->n_buffers; b++) {
        QissBufferRange range = qiss_problem_buffer_range(shift->problem, b);
        section(shift, b, "Capacity test");
        QissBit over = qiss_word_exceeds(logic, &levels[b], range.balance.most, range.capacity);
        ok = qiss_bit_and(logic, ok, qiss_bit_not(over));
    }
    qiss_logic_section(logic, "Code test");
    for (const QissShop *shop = model->shops;
         !shift->problem->encoding && shop < model->shops + model->n_shops; shop++) {
        QissWord code = qiss_word_of(logic, shop->first_bit, shop->bits);
        QissBit unused =
            qiss_word_exceeds(logic, &code, (1L << shop->bits) - 1, shop->n_options - 1);
        ok = qiss_bit_and(logic, ok, qiss_bit_not(unused));
    }
    return ok;
}

QissWord qiss_line_run_shift(QissCodes *codes, const QissProblem *problem,
                             const QissStateLayout *layout, QissBit *next)
{
    const QissModel *model = problem->model;
    const Shift shift = {codes, codes->logic, problem, layout};
    g_autofree QissWord *levels = g_new0(QissWord, model->n_stages);
    QissWord shortfall = {0};
    QissWord excess = {0};
    for (int b = 0; b < model->n_buffers; b++)
        levels[b] = flow_through(&shift, b, &shortfall);
    for (int b = model->n_buffers - 1; model->idles && can_overflow(problem) && b >= 0; b--)
        levels[b] = hold_back(&shift, b, &levels[b], &excess);
    if (layout->has_flag)
        next[layout->width - 1] = test_rules(&shift, levels);
    for (int b = 0; b < model->n_buffers; b++)
        for (int i = 0; i < level_bits(layout, b); i++)
            next[layout->level_at[b] + i] = i < levels[b].width ? levels[b].bits[i] : QISS_ZERO;
    return excess;
}

void qiss_line_add_stock(QissLogic *logic, QissSum *volume, const QissProblem *problem,
                         const QissStateLayout *layout, gint64 state)
{
    const QissModel *model = problem->model;
    volume->constant -= problem->corridor.least;
    for (int b = 0; b < model->n_buffers; b++) {
        QissWord level = qiss_word_of(logic, state + layout->level_at[b], level_bits(layout, b));
        qiss_sum_add_word(volume, &level, -1);
        volume->constant += model->buffers[b].initial;
    }
}

QissBit qiss_line_in_corridor(QissLogic *logic, const QissProblem *problem, const QissWord *offset)
{
    return qiss_bit_not(qiss_word_exceeds(logic, offset, (1L << offset->width) - 1,
                                          problem->corridor.most - problem->corridor.least));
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
    QissBlock *mark = qiss_block_new(program->dag, "mark", program->named);
    qiss_block_call(mark, negate, qiss_fixed(1), slices, count);
    return mark;
}
