#include "grover/oracle/fourier-shift.h"

/* The longest AncillaSum is a stage's correction with `draw = fill`. It has two shortfalls, the
 * spare quota of every product, and what was left of that quota. */
#define MAX_TERMS (QISS_MAX_PRODUCTS + 3)

/* A number in the computational basis, which a sum has @sign times. */
typedef struct {
    QissSlice qubits;
    gboolean is_signed; /* The qubits hold two's complement. */
    int sign;
} Term;

/* A quantity that has no register of its own, but is a sum of numbers that clamps have left in
 * ancillas. Making one takes no gate. It is added to a register term by term. */
typedef struct {
    int count;
    Term terms[MAX_TERMS];
} AncillaSum;

/* The shift that is being built. Qubits are numbered within its block. */
typedef struct {
    QissFourierContext *context;
    const QissModel *model;
    QissBlock *block;
    gboolean is_first;
    gboolean is_last;
    QissSlice cost;
    /* For each stage and product: what the stage really makes, minus what its hours allow. */
    AncillaSum *corrections;
    gint64 next_ancilla;
    gint64 next_condition;
} Shift;

/* The reasons for adding a shop's units to a register, or subtracting them. */
typedef enum {
    SUPPLY,      /* They enter the buffer after the shop. */
    DEMAND,      /* They leave the buffer before it. */
    OUTPUT,      /* They leave the line. The volume register holds minus the volume. */
    UNDO_SUPPLY, /* cut_product() takes the supply out for a moment, */
    REDO_SUPPLY, /* and then puts it back. */
} Use;

static const struct {
    const char *label_prefix;
    int sign;
} uses[] = {
    [SUPPLY] = {"S", 1},        [DEMAND] = {"-S", -1},    [OUTPUT] = {"-V", -1},
    [UNDO_SUPPLY] = {"-S", -1}, [REDO_SUPPLY] = {"S", 1},
};

const char *qiss_fourier_shop_label(QissFourierContext *context, const char *prefix, int shop)
{
    const QissModel *model = context->problem->model;
    if (model->n_shops == 2)
        return qiss_dag_printf(context->draper.dag, "%s%d", prefix, shop + 1);
    return qiss_dag_printf(context->draper.dag, "%s%d (%s)", prefix, shop + 1,
                           model->shops[shop].name);
}

/* MAX(0,B) takes one ancilla for each bit that the level can need. */
static int max_zero_ancillas(const QissFourierContext *context, int buffer, gboolean first)
{
    return first ? context->widths.first_level[buffer] : context->widths.level[buffer];
}

/* Returns the ancillas that all clamps of one level take. Each case names the function that clamps,
 * and qiss_fourier_shift() asserts that the two agree. */
static int level_ancillas(const QissFourierContext *context, int buffer, int product,
                          gboolean first)
{
    const QissModel *model = context->problem->model;
    int max_zero = max_zero_ancillas(context, buffer, first);
    int min_zero = context->widths.level[buffer] - 1;
    int count = max_zero; /* update_level() */
    if (qiss_stage_draw_order_matters(model, buffer + 1, product))
        count += max_zero; /* update_level() again */
    if (qiss_stage_fills_spare_quota(model, buffer + 1))
        count += max_zero; /* fill_spare_quota() */
    if (model->idles_when_full && product == 0)
        count += min_zero; /* hold_back() */
    if (model->idles_when_full && product > 0)
        count += min_zero + max_zero; /* cut_product() */
    return count;
}

int qiss_fourier_shift_ancillas(const QissFourierContext *context, gboolean first)
{
    const QissModel *model = context->problem->model;
    int count = 0;
    for (int b = 0; b < model->n_buffers; b++)
        for (int p = 0; p < model->n_products; p++)
            count += level_ancillas(context, b, p, first);
    return count;
}

/* Returns the @count qubits from *@next on, and moves that past them. */
static QissSlice take_qubits(gint64 *next, gint64 count)
{
    QissSlice taken = {*next, count, 0};
    *next += count;
    return taken;
}

static QissSlice code_of(const QissShop *shop)
{
    return (QissSlice){shop->first_bit, shop->bits, 0};
}

static QissSlice level_of(const Shift *shift, int buffer, int product)
{
    int offset = shift->context->level_at[buffer * shift->model->n_products + product];
    return (QissSlice){shift->model->shift_bits + offset, shift->context->widths.level[buffer], 0};
}

static QissSlice volume_of(const Shift *shift, int product)
{
    gint64 width = shift->context->widths.volume;
    gint64 offset = shift->context->volume_at + product * width;
    return (QissSlice){shift->model->shift_bits + offset, width, 0};
}

static gboolean level_becomes_volume(const Shift *shift)
{
    return shift->is_last && shift->context->widths.reuses_level;
}

/* Returns the register that holds @level after its clamp. Where it is about to become the volume,
 * that is the wider volume register. The level is not negative then, so the further qubits, which
 * are zero, extend it without changing its value. */
static QissSlice after_clamp(const Shift *shift, QissSlice level)
{
    return level_becomes_volume(shift) ? volume_of(shift, 0) : level;
}

/* Calls @callee on one or two slices, with a @label that names @buffer. */
static void call_for_buffer(Shift *shift, int buffer, const char *label, QissBlock *callee,
                            QissSlice first, QissSlice second)
{
    QissCall *call = QISS_CALL(shift->block, callee, first, second);
    call->label = qiss_buffer_label(shift->block->dag, shift->model, buffer, label);
}

static void to_fourier_basis(Shift *shift, int buffer, QissSlice level)
{
    QissBlock *qft = qiss_draper_qft(&shift->context->draper, (int)level.length);
    call_for_buffer(shift, buffer, "QFT", qft, level, (QissSlice){0});
}

static void to_computational_basis(Shift *shift, int buffer, QissSlice level)
{
    QissBlock *iqft = qiss_draper_iqft(&shift->context->draper, (int)level.length);
    call_for_buffer(shift, buffer, "IQFT", iqft, level, (QissSlice){0});
}

static void add_constant(Shift *shift, int buffer, const char *label, QissSlice sum, gint64 amount)
{
    QissBlock *adder = qiss_draper_add(&shift->context->draper, (int)sum.length, amount);
    call_for_buffer(shift, buffer, label, adder, sum, (QissSlice){0});
}

/* Adds to @sum @sign times that one of @amounts which the code of shop number @index selects. The
 * adder is built on the first call, and kept in @cached for all shifts. */
static void add_selected(Shift *shift, int index, QissLabelledBlock *cached,
                         const char *label_prefix, const gint64 *amounts, int sign, QissSlice sum)
{
    const QissShop *shop = &shift->model->shops[index];
    if (!cached->block) {
        cached->block = qiss_draper_add_selected(&shift->context->draper, (int)sum.length, amounts,
                                                 shop->n_options, sign);
        cached->label = qiss_fourier_shop_label(shift->context, label_prefix, index);
    }
    QISS_CALL(shift->block, cached->block, code_of(shop), sum)->label = cached->label;
}

static QissLabelledBlock *cached_adder(QissShopBlocks *blocks, Use use, int product)
{
    if (use == DEMAND)
        return &blocks->demand[product];
    if (use == UNDO_SUPPLY)
        return &blocks->undo_supply[product];
    return &blocks->supply[product];
}

/* A shop's units are used several times in a shift, but its cost must be added once. Returns
 * whether this is the first use, which is the one that adds it. */
static gboolean is_first_use(const QissShop *shop, Use use, int product)
{
    int first_product = shop->product == QISS_SHARED ? 0 : shop->product;
    if (product != first_product)
        return FALSE;
    if (shop->stage > 0)
        return use == DEMAND;
    return use == SUPPLY || use == OUTPUT;
}

/* Adds to @sum what the hours of the shops in @group allow them to make, with the sign of @use. */
static void add_group_output(Shift *shift, QissShopGroup group, Use use, QissSlice sum)
{
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissShopBlocks *blocks = &shift->context->shops[i];
        const gint64 *units = qiss_shop_group_units(group, shop);
        if (!units)
            continue;
        add_selected(shift, i, cached_adder(blocks, use, group.product), uses[use].label_prefix,
                     units, uses[use].sign, sum);
        if (shift->cost.length > 0 && is_first_use(shop, use, group.product))
            add_selected(shift, i, &blocks->cost, "C", shop->cost, 1, shift->cost);
    }
}

static AncillaSum ancilla_sum_of(QissSlice qubits, gboolean is_signed)
{
    return (AncillaSum){.count = 1,
                        .terms = {{.qubits = qubits, .is_signed = is_signed, .sign = 1}}};
}

/* Makes @sum stand for itself plus @sign times @more. This takes no gate. */
static void append_terms(AncillaSum *sum, AncillaSum more, int sign)
{
    g_assert(sum->count + more.count <= MAX_TERMS);
    for (int i = 0; i < more.count; i++) {
        Term term = more.terms[i];
        term.sign *= sign;
        sum->terms[sum->count++] = term;
    }
}

/* Adds @sign times @amount to the register @sum. */
static void add_ancilla_sum(Shift *shift, int buffer, const char *label, const AncillaSum *amount,
                            QissSlice sum, int sign)
{
    for (int i = 0; i < amount->count; i++) {
        const Term *term = &amount->terms[i];
        if (term->qubits.length == 0)
            continue;
        QissBlock *adder =
            qiss_draper_add_number(&shift->context->draper, (int)sum.length,
                                   (int)term->qubits.length, term->is_signed, sign * term->sign);
        call_for_buffer(shift, buffer, label, adder, term->qubits, sum);
    }
}

static AncillaSum *correction_of(const Shift *shift, int stage, int product)
{
    return &shift->corrections[stage * shift->model->n_products + product];
}

/* Adds to @sum what @stage really makes of @product, with the sign of @use. The buffer before the
 * stage must have been updated. The first stage has no such buffer, and no correction. */
static void add_made(Shift *shift, int stage, int product, Use use, QissSlice sum)
{
    add_group_output(shift, (QissShopGroup){stage, product, QISS_ALL_SHOPS}, use, sum);
    add_ancilla_sum(shift, stage - 1, "Shortfall", correction_of(shift, stage, product), sum,
                    uses[use].sign);
}

/* Replaces the value B of @level by max(0, B), and returns the part removed: min(0, B). */
static AncillaSum clamp_from_below(Shift *shift, int buffer, QissSlice level)
{
    int bits = max_zero_ancillas(shift->context, buffer, shift->is_first);
    QissSlice removed = take_qubits(&shift->next_ancilla, bits);
    to_computational_basis(shift, buffer, level);
    QissBlock *clamp = qiss_draper_max_zero(&shift->context->draper, (int)level.length, bits);
    call_for_buffer(shift, buffer, "MAX(0,B)", clamp, level, removed);
    to_fourier_basis(shift, buffer, after_clamp(shift, level));
    return ancilla_sum_of(removed, TRUE);
}

/* Replaces the value B of @level by min(0, B), and returns the part removed: max(0, B). */
static AncillaSum clamp_from_above(Shift *shift, int buffer, QissSlice level)
{
    /* Only idling needs this clamp, and then the volume has a register of its own. */
    g_assert(!shift->context->widths.reuses_level);
    QissSlice removed = take_qubits(&shift->next_ancilla, level.length - 1);
    to_computational_basis(shift, buffer, level);
    QissBlock *clamp = qiss_draper_min_zero(&shift->context->draper, (int)level.length);
    call_for_buffer(shift, buffer, "MIN(0,B)", clamp, level, removed);
    to_fourier_basis(shift, buffer, level);
    return ancilla_sum_of(removed, FALSE);
}

/* Sets a level to max(0, level + supply - demand), and corrects the next stage's output by the
 * shortfall, which is zero or negative.
 *
 * A shop that serves all products splits its units into a quota for each. With `draw = fill`, only
 * quota can pass to another product, so the shops dedicated to @product draw first, with a clamp of
 * their own. Returns the shortfall of the shops that drew last, which is then the spare quota. */
static AncillaSum update_level(Shift *shift, int buffer, int product)
{
    QissSlice level = level_of(shift, buffer, product);
    int next_stage = buffer + 1;
    AncillaSum *correction = correction_of(shift, next_stage, product);
    add_made(shift, buffer, product, SUPPLY, level);

    QissShopGroup drawing = {next_stage, product, QISS_ALL_SHOPS};
    if (qiss_stage_draw_order_matters(shift->model, next_stage, product)) {
        drawing.shops = QISS_DEDICATED_SHOPS;
        add_group_output(shift, drawing, DEMAND, level);
        append_terms(correction, clamp_from_below(shift, buffer, level), 1);
        drawing.shops = QISS_SHARED_SHOPS;
    }
    add_group_output(shift, drawing, DEMAND, level);
    AncillaSum shortfall = clamp_from_below(shift, buffer, level);
    append_terms(correction, shortfall, 1);
    return shortfall;
}

/* Offers the @spare quota, which is held as a negative number, to each product in turn. Adding it
 * to a level draws that many parts, and the clamp gives back the quota that found none. So the next
 * stage makes more of the product by what was offered, less what was given back. */
static void fill_spare_quota(Shift *shift, int buffer, AncillaSum spare)
{
    for (int p = 0; p < shift->model->n_products; p++) {
        QissSlice level = level_of(shift, buffer, p);
        AncillaSum *correction = correction_of(shift, buffer + 1, p);
        add_ancilla_sum(shift, buffer, "Fill", &spare, level, 1);
        append_terms(correction, spare, -1);
        spare = clamp_from_below(shift, buffer, level);
        append_terms(correction, spare, 1);
    }
}

/* A capacity limits all products together, so their sum is formed on the first product's register.
 * The next three functions act on "the others", and do nothing if there is only one product. */

static void others_to_computational_basis(Shift *shift, int buffer)
{
    for (int p = 1; p < shift->model->n_products; p++)
        to_computational_basis(shift, buffer, level_of(shift, buffer, p));
}

static void others_to_fourier_basis(Shift *shift, int buffer)
{
    for (int p = 1; p < shift->model->n_products; p++)
        to_fourier_basis(shift, buffer, level_of(shift, buffer, p));
}

/* Adds @sign times the other levels to the first. They must be in the computational basis. They are
 * not negative, so their sign qubits are left out. */
static void add_others_to_first(Shift *shift, int buffer, int sign)
{
    for (int p = 1; p < shift->model->n_products; p++) {
        QissSlice level = level_of(shift, buffer, p);
        AncillaSum other = ancilla_sum_of((QissSlice){level.start, level.length - 1, 0}, FALSE);
        add_ancilla_sum(shift, buffer, "Sum of levels", &other, level_of(shift, buffer, 0), sign);
    }
}

/* Sets the next condition qubit if the buffer's stock is within its capacity, which is when the
 * stock minus (capacity + 1) is negative. Then it restores the level. */
static void test_capacity(Shift *shift, int buffer)
{
    const QissProblem *problem = shift->context->problem;
    QissSlice level = after_clamp(shift, level_of(shift, buffer, 0));
    gint64 too_many = qiss_problem_buffer_range(problem, buffer).capacity + 1;
    others_to_computational_basis(shift, buffer);
    add_others_to_first(shift, buffer, 1);
    add_constant(shift, buffer, "-(B_max+1)", level, -too_many);
    QissBlock *test = qiss_draper_test_sign(&shift->context->draper, (int)level.length,
                                            QISS_TEST_NEGATIVE_THEN_QFT);
    call_for_buffer(shift, buffer, "c1", test, level, take_qubits(&shift->next_condition, 1));
    if (level_becomes_volume(shift)) {
        /* As in the paper, the same adder also adds the constants of the volume test. */
        gint64 for_volume = problem->corridor.min - 1 - shift->model->buffers[buffer].initial;
        add_constant(shift, buffer, "B_max-B_init+V_low", level, too_many + for_volume);
    } else {
        add_constant(shift, buffer, "B_max+1", level, too_many);
    }
    add_others_to_first(shift, buffer, -1);
    others_to_fourier_basis(shift, buffer);
}

/* Lowers the level of @product by as much of @excess as it can bear, and returns the rest of the
 * excess. A stage can only leave unmade what it made in this shift, so the level is first split
 * into old stock, max(0, level - made), and new stock, min(level, made). */
static AncillaSum cut_product(Shift *shift, int buffer, int product, const AncillaSum *excess)
{
    QissSlice level = level_of(shift, buffer, product);
    add_made(shift, buffer, product, UNDO_SUPPLY, level);
    AncillaSum old_stock = clamp_from_above(shift, buffer, level);
    add_made(shift, buffer, product, REDO_SUPPLY, level);

    /* The register holds the new stock alone, so the clamp keeps the cut within that. */
    add_ancilla_sum(shift, buffer, "Held back", excess, level, -1);
    AncillaSum rest = {0};
    append_terms(&rest, clamp_from_below(shift, buffer, level), -1);
    add_ancilla_sum(shift, buffer, "Held back", &old_stock, level, 1);
    return rest;
}

/* Applies `overflow = idle` to a buffer: the stage before it leaves unmade what does not fit. For
 * each product, @cuts comes in as what the next stage left unmade, whose parts return to this
 * buffer. It goes out as what this buffer's stage leaves unmade. */
static void hold_back(Shift *shift, int buffer, AncillaSum *cuts)
{
    QissSlice first_level = level_of(shift, buffer, 0);
    gint64 capacity = qiss_problem_buffer_range(shift->context->problem, buffer).capacity;
    for (int p = 0; p < shift->model->n_products; p++)
        add_ancilla_sum(shift, buffer + 1, "Held back", &cuts[p], level_of(shift, buffer, p), 1);

    /* The first register takes the whole stock, and is clamped to the capacity. */
    others_to_computational_basis(shift, buffer);
    add_others_to_first(shift, buffer, 1);
    others_to_fourier_basis(shift, buffer);
    add_constant(shift, buffer, "-B_max", first_level, -capacity);
    AncillaSum excess = clamp_from_above(shift, buffer, first_level);
    add_constant(shift, buffer, "B_max", first_level, capacity);

    /* The products bear the excess from the last to the first. */
    for (int p = shift->model->n_products - 1; p > 0; p--) {
        AncillaSum rest = cut_product(shift, buffer, p, &excess);
        cuts[p] = excess;
        append_terms(&cuts[p], rest, -1);
        excess = rest;
    }
    cuts[0] = excess;

    /* The first product's level is the clamped stock, less the new levels of the others. */
    others_to_computational_basis(shift, buffer);
    add_others_to_first(shift, buffer, -1);
    others_to_fourier_basis(shift, buffer);
}

/* Sets a condition qubit for each shop that has unused codes, if its code is not one of them. */
static void test_codes(Shift *shift)
{
    for (int i = 0; i < shift->model->n_shops; i++) {
        const QissShop *shop = &shift->model->shops[i];
        QissLabelledBlock *test = &shift->context->shops[i].code_test;
        if (!qiss_shop_has_unused_codes(shop))
            continue;
        if (!test->block) {
            test->block = qiss_draper_test_code(&shift->context->draper, shop->n_options);
            test->label = qiss_fourier_shop_label(shift->context, "Code test ", i);
        }
        QissSlice condition = take_qubits(&shift->next_condition, 1);
        QISS_CALL(shift->block, test->block, code_of(shop), condition)->label = test->label;
    }
}

/* Adds the gates of the four steps that the header lists. */
static void add_steps(Shift *shift)
{
    const QissModel *model = shift->model;
    for (int b = 0; b < model->n_buffers; b++) {
        AncillaSum spare = {0};
        for (int p = 0; p < model->n_products; p++)
            append_terms(&spare, update_level(shift, b, p), 1);
        if (qiss_stage_fills_spare_quota(model, b + 1))
            fill_spare_quota(shift, b, spare);
        if (!model->idles_when_full)
            test_capacity(shift, b);
    }
    /* The last stage has no buffer to fill, so it never idles and its output is already final. */
    if (!shift->context->widths.reuses_level) {
        for (int p = 0; p < model->n_products; p++)
            add_made(shift, model->n_stages - 1, p, OUTPUT, volume_of(shift, p));
    }
    if (model->idles_when_full) {
        AncillaSum cuts[QISS_MAX_PRODUCTS] = {0};
        for (int b = model->n_buffers - 1; b >= 0; b--)
            hold_back(shift, b, cuts);
    }
    test_codes(shift);
}

QissBlock *qiss_fourier_shift(QissFourierContext *context, gboolean first, gboolean last)
{
    const QissModel *model = context->problem->model;
    QissSlice cost = {model->shift_bits + context->sum_qubits, context->widths.cost, 0};
    gint64 ancillas = cost.start + cost.length;
    gint64 conditions = ancillas + qiss_fourier_shift_ancillas(context, first);
    gint64 arguments = conditions + context->shift_conditions;
    g_autofree AncillaSum *corrections =
        g_new0(AncillaSum, (gsize)model->n_stages * model->n_products);
    Shift shift = {
        .context = context,
        .model = model,
        .block = qiss_block_new(context->draper.dag, "shift", arguments),
        .is_first = first,
        .is_last = last,
        .cost = cost,
        .corrections = corrections,
        .next_ancilla = ancillas,
        .next_condition = conditions,
    };
    add_steps(&shift);
    /* The registers were sized before the shift was built, and must be used up exactly. */
    g_assert(shift.next_ancilla == conditions);
    g_assert(shift.next_condition == arguments);
    return shift.block;
}
