/* One shift of the line in the Fourier basis: the paper's Circuits 7, 8 and 14, for any line. */
#include "oracle/fourier-plan.h"

typedef struct {
    QissFourierPlan *plan;
    const QissModel *model;
    QissBlock *block;
    gboolean first, last;
    QissSlice volume, cost;
    gint64 next_ancilla, next_condition;
} Shift;

const char *qiss_fourier_shop_label(QissFourierPlan *plan, const char *prefix, int shop)
{
    const QissModel *model = plan->problem->model;
    if (model->n_shops == 2)
        return qiss_dag_printf(plan->draper.dag, "%s%d", prefix, shop + 1);
    return qiss_dag_printf(plan->draper.dag, "%s%d (%s)", prefix, shop + 1,
                           model->shops[shop].name);
}

static int floor_bits(const QissFourierPlan *plan, int buffer, gboolean first)
{
    return first ? plan->widths.first_level[buffer] : plan->widths.level[buffer];
}

int qiss_fourier_shift_ancillas(const QissFourierPlan *plan, gboolean first)
{
    const QissModel *model = plan->problem->model;
    int count = 0;
    for (int b = 0; b < model->n_buffers; b++)
        count += floor_bits(plan, b, first) + (model->idles ? plan->widths.level[b] - 1 : 0);
    return count;
}

static QissSlice take(gint64 *next, gint64 count)
{
    *next += count;
    return (QissSlice){*next - count, count, 0};
}

static QissSlice level_of(const Shift *shift, int buffer)
{
    return (QissSlice){shift->model->shift_bits + shift->plan->level_at[buffer],
                       shift->plan->widths.level[buffer], 0};
}

static QissSlice code_of(const QissShop *shop)
{
    return (QissSlice){shop->first_bit, shop->bits, 0};
}

static void apply(Shift *shift, int buffer, const char *label, QissBlock *callee, QissSlice first,
                  QissSlice second)
{
    QISS_CALL(shift->block, callee, first, second)->label =
        qiss_buffer_label(shift->block->dag, shift->model, buffer, label);
}

static void add_constant(Shift *shift, int buffer, const char *label, QissSlice sum, gint64 amount)
{
    apply(shift, buffer, label, qiss_draper_add(&shift->plan->draper, (int)sum.length, amount), sum,
          (QissSlice){0});
}

static void add_selected(Shift *shift, int index, QissPart *part, const char *prefix,
                         const gint64 *amounts, QissSlice sum)
{
    const QissShop *shop = &shift->model->shops[index];
    if (!part->block)
        *part = (QissPart){qiss_draper_add_selected(&shift->plan->draper, (int)sum.length, amounts,
                                                    shop->n_options, prefix[0] == '-' ? -1 : 1),
                           qiss_fourier_shop_label(shift->plan, prefix, index)};
    QISS_CALL(shift->block, part->block, code_of(shop), sum)->label = part->label;
}

/* Adds what a stage is able to make to @sum, or takes it away. The first use of a shop's code also
 * adds its cost. */
static void add_stage(Shift *shift, int stage, const char *prefix, gboolean supplies, QissSlice sum)
{
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissShopParts *parts = &shift->plan->shops[i];
        if (shop->stage != stage)
            continue;
        add_selected(shift, i, supplies ? &parts->supply : &parts->demand, prefix, shop->units,
                     sum);
        if (shift->cost.length > 0 && supplies == (stage == 0))
            add_selected(shift, i, &parts->cost, "C", shop->cost, shift->cost);
    }
}

/* Applies MAX or MIN, which work in the computational basis. @after may extend the register. */
static void clamp(Shift *shift, int buffer, const char *label, QissBlock *rule, QissSlice ancillas,
                  QissSlice after)
{
    QissDraper *draper = &shift->plan->draper;
    QissSlice level = level_of(shift, buffer);
    apply(shift, buffer, "IQFT", qiss_draper_iqft(draper, (int)level.length), level,
          (QissSlice){0});
    apply(shift, buffer, label, rule, level, ancillas);
    apply(shift, buffer, "QFT", qiss_draper_qft(draper, (int)after.length), after, (QissSlice){0});
}

/* Stage @buffer + 1 made less than it was able to, by the negative number in @shortfall. */
static void pass_on_shortfall(Shift *shift, int buffer, QissSlice shortfall, QissSlice sum,
                              int sign)
{
    QissBlock *adder = qiss_draper_add_number(&shift->plan->draper, (int)sum.length,
                                              (int)shortfall.length, TRUE, sign);
    apply(shift, buffer, "Shortfall", adder, shortfall, sum);
}

static void test_capacity(Shift *shift, int buffer, QissSlice level)
{
    const QissProblem *problem = shift->plan->problem;
    gint64 over = qiss_problem_buffer_range(problem, buffer).capacity + 1;
    add_constant(shift, buffer, "-(B_max+1)", level, -over);
    apply(shift, buffer, "c1",
          qiss_draper_test_sign(&shift->plan->draper, (int)level.length, QISS_TEST_AND_GO_ON),
          level, take(&shift->next_condition, 1));
    if (shift->last && shift->plan->widths.reuses_level)
        add_constant(shift, buffer, "B_max-B_init+V_low", level,
                     over - shift->model->buffers[buffer].initial + problem->corridor.least - 1);
    else
        add_constant(shift, buffer, "B_max+1", level, over);
}

/* Returns the ancillas that hold the shortfall of the stage after @buffer. */
static QissSlice flow_through(Shift *shift, int buffer, QissSlice earlier_shortfall)
{
    QissSlice level = level_of(shift, buffer);
    add_stage(shift, buffer, "S", TRUE, level);
    if (buffer > 0)
        pass_on_shortfall(shift, buffer - 1, earlier_shortfall, level, 1);
    add_stage(shift, buffer + 1, "-S", FALSE, level);

    /* The level is not negative after its last clamp, so zeros extend it to hold the volume. */
    QissSlice after = shift->last && shift->plan->widths.reuses_level ? shift->volume : level;
    int bits = floor_bits(shift->plan, buffer, shift->first);
    QissSlice shortfall = take(&shift->next_ancilla, bits);
    clamp(shift, buffer, "MAX(0,B)",
          qiss_draper_floor(&shift->plan->draper, (int)level.length, bits), shortfall, after);
    if (!shift->model->idles)
        test_capacity(shift, buffer, after);
    return shortfall;
}

/* What does not fit a buffer is not made, and so stays in the buffer before. */
static QissSlice hold_back(Shift *shift, int buffer, QissSlice later_excess)
{
    QissDraper *draper = &shift->plan->draper;
    QissSlice level = level_of(shift, buffer);
    int width = (int)level.length;
    if (later_excess.length > 0)
        apply(shift, buffer + 1, "Held back",
              qiss_draper_add_number(draper, width, (int)later_excess.length, FALSE, 1),
              later_excess, level);
    gint64 capacity = qiss_problem_buffer_range(shift->plan->problem, buffer).capacity;
    QissSlice excess = take(&shift->next_ancilla, width - 1);
    add_constant(shift, buffer, "-B_max", level, -capacity);
    clamp(shift, buffer, "MIN(0,B)", qiss_draper_ceiling(draper, width), excess, level);
    add_constant(shift, buffer, "B_max", level, capacity);
    return excess;
}

static void test_codes(Shift *shift)
{
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissPart *part = &shift->plan->shops[i].code_test;
        if (!qiss_shop_has_unused_codes(shop))
            continue;
        if (!part->block)
            *part = (QissPart){qiss_draper_test_code(&shift->plan->draper, shop->n_options),
                               qiss_fourier_shop_label(shift->plan, "Code test ", i)};
        QISS_CALL(shift->block, part->block, code_of(shop), take(&shift->next_condition, 1))
            ->label = part->label;
    }
}

QissBlock *qiss_fourier_shift(QissFourierPlan *plan, gboolean first, gboolean last)
{
    const QissModel *model = plan->problem->model;
    Shift shift = {.plan = plan, .model = model, .first = first, .last = last};
    shift.volume = (QissSlice){model->shift_bits + plan->volume_at, plan->widths.volume, 0};
    shift.cost = (QissSlice){model->shift_bits + plan->sum_qubits, plan->widths.cost, 0};
    shift.next_ancilla = shift.cost.start + shift.cost.length;
    shift.next_condition = shift.next_ancilla + qiss_fourier_shift_ancillas(plan, first);
    shift.block =
        qiss_block_new(plan->draper.dag, "shift", shift.next_condition + plan->shift_conditions);

    QissSlice carried = {0};
    for (int b = 0; b < model->n_buffers; b++)
        carried = flow_through(&shift, b, carried);
    if (!plan->widths.reuses_level) {
        add_stage(&shift, model->n_buffers, "-V", TRUE, shift.volume);
        if (model->n_buffers > 0)
            pass_on_shortfall(&shift, model->n_buffers - 1, carried, shift.volume, -1);
    }
    carried = (QissSlice){0};
    for (int b = model->n_buffers - 1; model->idles && b >= 0; b--)
        carried = hold_back(&shift, b, carried);
    test_codes(&shift);
    return shift.block;
}
