/* One shift of the line in the Fourier basis: the paper's Circuits 7, 8 and 14, for any line. */
#include "grover/oracle/fourier-shift.h"

/* A sum of numbers that clamps have left in ancillas. */
typedef struct {
    int count;
    struct {
        QissSlice qubits;
        gboolean is_signed;
        int sign;
    } terms[QISS_MAX_PRODUCTS + 3];
} AncillaSum;

typedef struct {
    QissFourierContext *context;
    const QissModel *model;
    QissBlock *block;
    gboolean first, last;
    QissSlice volume, cost; /* the first is the first product's */
    AncillaSum *changes;    /* by stage and product: what it makes, less what it is able to */
    gint64 next_ancilla, next_condition;
} Shift;

const char *qiss_fourier_shop_label(QissFourierContext *context, const char *prefix, int shop)
{
    const QissModel *model = context->problem->model;
    if (model->n_shops == 2)
        return qiss_dag_printf(context->draper.dag, "%s%d", prefix, shop + 1);
    return qiss_dag_printf(context->draper.dag, "%s%d (%s)", prefix, shop + 1,
                           model->shops[shop].name);
}

static int max_zero_ancillas(const QissFourierContext *context, int buffer, gboolean first)
{
    return first ? context->widths.first_level[buffer] : context->widths.level[buffer];
}

int qiss_fourier_shift_ancillas(const QissFourierContext *context, gboolean first)
{
    const QissModel *model = context->problem->model;
    int count = 0;
    for (int i = 0; i < model->n_levels; i++) {
        int b = i / model->n_products;
        int product = i % model->n_products;
        int width = context->widths.level[b];
        count += max_zero_ancillas(context, b, first) *
                 (1 + qiss_stage_fills_spare_quota(model, b + 1) +
                  qiss_stage_draw_order_matters(model, b + 1, product));
        count += model->idles_when_full ? width - 1 + (product > 0 ? width : 0) : 0;
    }
    return count;
}

static QissSlice take_qubits(gint64 *next, gint64 count)
{
    *next += count;
    return (QissSlice){*next - count, count, 0};
}

static QissSlice level_of(const Shift *shift, int buffer, int product)
{
    return (QissSlice){shift->model->shift_bits +
                           shift->context->level_at[buffer * shift->model->n_products + product],
                       shift->context->widths.level[buffer], 0};
}

static QissSlice code_of(const QissShop *shop)
{
    return (QissSlice){shop->first_bit, shop->bits, 0};
}

static void call_for_buffer(Shift *shift, int buffer, const char *label, QissBlock *callee,
                            QissSlice first, QissSlice second)
{
    QISS_CALL(shift->block, callee, first, second)->label =
        qiss_buffer_label(shift->block->dag, shift->model, buffer, label);
}

static void add_constant(Shift *shift, int buffer, const char *label, QissSlice sum, gint64 amount)
{
    call_for_buffer(shift, buffer, label,
                    qiss_draper_add(&shift->context->draper, (int)sum.length, amount), sum,
                    (QissSlice){0});
}

static void add_selected(Shift *shift, int index, QissLabelledBlock *part, const char *prefix,
                         const gint64 *amounts, QissSlice sum)
{
    const QissShop *shop = &shift->model->shops[index];
    if (!part->block)
        *part = (QissLabelledBlock){
            qiss_draper_add_selected(&shift->context->draper, (int)sum.length, amounts,
                                     shop->n_options, prefix[0] == '-' ? -1 : 1),
            qiss_fourier_shop_label(shift->context, prefix, index)};
    QISS_CALL(shift->block, part->block, code_of(shop), sum)->label = part->label;
}

typedef enum {
    SUPPLY,
    DEMAND,
    OUTPUT,
    UNDO_SUPPLY,
    REDO_SUPPLY,
} Use;

/* Adds what a crew is able to make to @sum, or takes it away. The first use of a shop's code also
 * adds its cost. */
static void add_group_output(Shift *shift, QissShopGroup group, Use use, QissSlice sum)
{
    static const char *const prefixes[] = {"S", "-S", "-V", "-S", "S"};
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissShopBlocks *parts = &shift->context->shops[i];
        const gint64 *units = qiss_shop_group_units(group, shop);
        if (!units)
            continue;
        QissLabelledBlock *kind = use == DEMAND        ? parts->demand
                                  : use == UNDO_SUPPLY ? parts->undo_supply
                                                       : parts->supply;
        add_selected(shift, i, &kind[group.product], prefixes[use], units, sum);
        gboolean is_first = group.stage ? use == DEMAND : use == SUPPLY || use == OUTPUT;
        if (shift->cost.length > 0 && is_first && group.product == MAX(0, shop->product))
            add_selected(shift, i, &parts->cost, "C", shop->cost, shift->cost);
    }
}

static AncillaSum ancilla_sum_of(QissSlice qubits, gboolean is_signed)
{
    return (AncillaSum){1, {{qubits, is_signed, 1}}};
}

static void append_terms(AncillaSum *sum, AncillaSum more, int sign)
{
    for (int i = 0; i < more.count; i++) {
        sum->terms[sum->count] = more.terms[i];
        sum->terms[sum->count++].sign *= sign;
    }
}

static void add_ancilla_sum(Shift *shift, int buffer, const char *label, const AncillaSum *amount,
                            QissSlice sum, int sign)
{
    for (int i = 0; i < amount->count; i++)
        if (amount->terms[i].qubits.length > 0)
            call_for_buffer(shift, buffer, label,
                            qiss_draper_add_number(&shift->context->draper, (int)sum.length,
                                                   (int)amount->terms[i].qubits.length,
                                                   amount->terms[i].is_signed,
                                                   sign * amount->terms[i].sign),
                            amount->terms[i].qubits, sum);
}

static AncillaSum *changes_of(const Shift *shift, int stage, int product)
{
    return &shift->changes[stage * shift->model->n_products + product];
}

/* Adds what @stage makes of @product to @sum, or takes it away. */
static void add_made(Shift *shift, int stage, int product, Use use, QissSlice sum)
{
    add_group_output(shift, (QissShopGroup){stage, product, QISS_ALL_SHOPS}, use, sum);
    add_ancilla_sum(shift, stage - 1, "Shortfall", changes_of(shift, stage, product), sum,
                    use == OUTPUT || use == UNDO_SUPPLY ? -1 : 1);
}

static void transform(Shift *shift, int buffer, gboolean forwards, QissSlice level)
{
    call_for_buffer(
        shift, buffer, forwards ? "QFT" : "IQFT",
        (forwards ? qiss_draper_qft : qiss_draper_iqft)(&shift->context->draper, (int)level.length),
        level, (QissSlice){0});
}

/* The level is not negative after its last clamp, so zeros extend it to hold the volume. */
static QissSlice extended(const Shift *shift, QissSlice level)
{
    return shift->last && shift->context->widths.reuses_level ? shift->volume : level;
}

/* MAX and MIN work in the computational basis. Each returns what it took away. */
static AncillaSum clamp(Shift *shift, int buffer, gboolean from_below, QissSlice level)
{
    QissDraper *draper = &shift->context->draper;
    int width = (int)level.length;
    QissSlice taken = take_qubits(
        &shift->next_ancilla,
        from_below ? max_zero_ancillas(shift->context, buffer, shift->first) : width - 1);
    transform(shift, buffer, FALSE, level);
    call_for_buffer(shift, buffer, from_below ? "MAX(0,B)" : "MIN(0,B)",
                    from_below ? qiss_draper_max_zero(draper, width, (int)taken.length)
                               : qiss_draper_min_zero(draper, width),
                    level, taken);
    transform(shift, buffer, TRUE, extended(shift, level));
    return ancilla_sum_of(taken, from_below);
}

/* Where spare quota is passed on, the stage's own shops draw first. Returns what the rest lack. */
static AncillaSum update_level(Shift *shift, int buffer, int product)
{
    QissSlice level = level_of(shift, buffer, product);
    QissShopGroup next = {buffer + 1, product, QISS_ALL_SHOPS};
    add_made(shift, buffer, product, SUPPLY, level);
    if (qiss_stage_draw_order_matters(shift->model, next.stage, product)) {
        add_group_output(shift, (QissShopGroup){next.stage, product, QISS_DEDICATED_SHOPS}, DEMAND,
                         level);
        append_terms(changes_of(shift, next.stage, product), clamp(shift, buffer, TRUE, level), 1);
        next.shops = QISS_SHARED_SHOPS;
    }
    add_group_output(shift, next, DEMAND, level);
    AncillaSum shortfall = clamp(shift, buffer, TRUE, level);
    append_terms(changes_of(shift, next.stage, product), shortfall, 1);
    return shortfall;
}

/* Each product in turn takes what it can of the @spare quota, which is held as a negative number.
 */
static void fill_spare_quota(Shift *shift, int buffer, AncillaSum spare)
{
    for (int p = 0; p < shift->model->n_products; p++) {
        add_ancilla_sum(shift, buffer, "Fill", &spare, level_of(shift, buffer, p), 1);
        append_terms(changes_of(shift, buffer + 1, p), spare, -1);
        spare = clamp(shift, buffer, TRUE, level_of(shift, buffer, p));
        append_terms(changes_of(shift, buffer + 1, p), spare, 1);
    }
}

/* Adds the levels of all other products to the first's, or takes them away. They must be in the
 * computational basis. */
static void sum_levels(Shift *shift, int buffer, int sign)
{
    for (int p = 1; p < shift->model->n_products; p++) {
        QissSlice level = level_of(shift, buffer, p);
        AncillaSum own = ancilla_sum_of((QissSlice){level.start, level.length - 1, 0}, FALSE);
        add_ancilla_sum(shift, buffer, "Sum of levels", &own, level_of(shift, buffer, 0), sign);
    }
}

static void transform_others(Shift *shift, int buffer, gboolean forwards)
{
    for (int p = 1; p < shift->model->n_products; p++)
        transform(shift, buffer, forwards, level_of(shift, buffer, p));
}

static void test_capacity(Shift *shift, int buffer)
{
    const QissProblem *problem = shift->context->problem;
    QissSlice level = extended(shift, level_of(shift, buffer, 0));
    gint64 over = qiss_problem_buffer_range(problem, buffer).capacity + 1;
    transform_others(shift, buffer, FALSE);
    sum_levels(shift, buffer, 1);
    add_constant(shift, buffer, "-(B_max+1)", level, -over);
    call_for_buffer(shift, buffer, "c1",
                    qiss_draper_test_sign(&shift->context->draper, (int)level.length,
                                          QISS_TEST_NEGATIVE_THEN_QFT),
                    level, take_qubits(&shift->next_condition, 1));
    if (shift->last && shift->context->widths.reuses_level)
        add_constant(shift, buffer, "B_max-B_init+V_low", level,
                     over - shift->model->buffers[buffer].initial + problem->corridor.min - 1);
    else
        add_constant(shift, buffer, "B_max+1", level, over);
    sum_levels(shift, buffer, -1);
    transform_others(shift, buffer, TRUE);
}

/* Takes from @product as much of @excess as this shift added to its level. Returns the rest. */
static AncillaSum cut_product(Shift *shift, int buffer, int product, const AncillaSum *excess)
{
    QissSlice level = level_of(shift, buffer, product);
    add_made(shift, buffer, product, UNDO_SUPPLY, level);
    AncillaSum old_stock = clamp(shift, buffer, FALSE, level);
    add_made(shift, buffer, product, REDO_SUPPLY, level);
    add_ancilla_sum(shift, buffer, "Held back", excess, level, -1);
    AncillaSum rest = {0};
    append_terms(&rest, clamp(shift, buffer, TRUE, level), -1);
    add_ancilla_sum(shift, buffer, "Held back", &old_stock, level, 1);
    return rest;
}

/* What does not fit a buffer is not made, and so stays in the buffer before. @cuts come in as the
 * next stage's, and go out as this one's. The first product has the room that the others leave. */
static void hold_back(Shift *shift, int buffer, AncillaSum *cuts)
{
    QissSlice level = level_of(shift, buffer, 0);
    gint64 capacity = qiss_problem_buffer_range(shift->context->problem, buffer).capacity;
    for (int p = 0; p < shift->model->n_products; p++)
        add_ancilla_sum(shift, buffer + 1, "Held back", &cuts[p], level_of(shift, buffer, p), 1);
    transform_others(shift, buffer, FALSE);
    sum_levels(shift, buffer, 1);
    transform_others(shift, buffer, TRUE);
    add_constant(shift, buffer, "-B_max", level, -capacity);
    cuts[0] = clamp(shift, buffer, FALSE, level);
    add_constant(shift, buffer, "B_max", level, capacity);
    for (int p = shift->model->n_products - 1; p > 0; p--) {
        cuts[p] = cuts[0];
        cuts[0] = cut_product(shift, buffer, p, &cuts[p]);
        append_terms(&cuts[p], cuts[0], -1);
    }
    transform_others(shift, buffer, FALSE);
    sum_levels(shift, buffer, -1);
    transform_others(shift, buffer, TRUE);
}

static void test_codes(Shift *shift)
{
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissLabelledBlock *part = &shift->context->shops[i].code_test;
        if (!qiss_shop_has_unused_codes(shop))
            continue;
        if (!part->block)
            *part =
                (QissLabelledBlock){qiss_draper_test_code(&shift->context->draper, shop->n_options),
                                    qiss_fourier_shop_label(shift->context, "Code test ", i)};
        QISS_CALL(shift->block, part->block, code_of(shop), take_qubits(&shift->next_condition, 1))
            ->label = part->label;
    }
}

QissBlock *qiss_fourier_shift(QissFourierContext *context, gboolean first, gboolean last)
{
    const QissModel *model = context->problem->model;
    Shift shift = {.context = context, .model = model, .first = first, .last = last};
    shift.volume = (QissSlice){model->shift_bits + context->volume_at, context->widths.volume, 0};
    shift.cost = (QissSlice){model->shift_bits + context->sum_qubits, context->widths.cost, 0};
    shift.next_ancilla = shift.cost.start + shift.cost.length;
    shift.next_condition = shift.next_ancilla + qiss_fourier_shift_ancillas(context, first);
    shift.block = qiss_block_new(context->draper.dag, "shift",
                                 shift.next_condition + context->shift_conditions);

    G_GNUC_UNUSED g_autofree AncillaSum *changes = shift.changes =
        g_new0(AncillaSum, model->n_levels + model->n_products);
    for (int b = 0; b < model->n_buffers; b++) {
        AncillaSum spare = {0};
        for (int p = 0; p < model->n_products; p++)
            append_terms(&spare, update_level(&shift, b, p), 1);
        if (qiss_stage_fills_spare_quota(model, b + 1))
            fill_spare_quota(&shift, b, spare);
        if (!model->idles_when_full)
            test_capacity(&shift, b);
    }
    for (int p = 0; !context->widths.reuses_level && p < model->n_products; p++)
        add_made(&shift, model->n_buffers, p, OUTPUT,
                 (QissSlice){shift.volume.start + p * shift.volume.length, shift.volume.length, 0});
    AncillaSum cuts[QISS_MAX_PRODUCTS] = {0};
    for (int b = model->n_buffers - 1; model->idles_when_full && b >= 0; b--)
        hold_back(&shift, b, cuts);
    test_codes(&shift);
    return shift.block;
}
