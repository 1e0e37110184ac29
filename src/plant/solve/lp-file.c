/* Once the options are chosen, the rules leave a stage no choice: each amount is the minimum of two
 * others, which qiss_lp_define_min makes linear.
 *
 * Some terms come from plant/model. A dedicated shop makes one product, and a shared shop has a
 * quota for each. On some lines, the quota that lacks parts is spare, and goes to other products.
 * On some, a stage idles instead of overflowing the buffer after it: its excess output is taken
 * back. The variables of a shift are:
 *
 *   x       1 if a shop works an option
 *   own     what a stage's dedicated shops make, where it matters that they take their parts first
 *   drawn   what its other shops make, or all its shops where that does not matter
 *   filled  what it makes with its spare quota
 *   kept    the stock of a buffer after idling, of all products
 *   fresh   the most that idling can take off a product in a buffer
 *   cut     what idling does take off it
 *   level   a product's level in a buffer at the end of the shift
 *   output  a product's finished units */
#include "plant/solve/lp-file.h"
#include "base/memory.h"
#include "plant/solve/lp-constraints.h"

#include <math.h>

/* A file that is estimated to be larger than this is refused. */
#define MAX_FILE_BYTES 1e9

/* Estimates of the text for one option and for one stage in a shift. With several products, each
 * takes so many times that, and idling multiplies it again. */
#define BYTES_PER_OPTION 150
#define BYTES_PER_STAGE 700
#define SEVERAL_PRODUCTS_FACTOR 3
#define IDLING_FACTOR 2

/* The text is held twice, as constraints and as the file, in strings that grow by doubling. */
#define MEMORY_PER_FILE_BYTE 4

typedef struct {
    QissLpConstraints *lp;
    const QissModel *model;
    gint64 shift; /* The shift in hand, from 0. */
    /* These are indexed by stage * n_products + product. */
    QissAffine *levels; /* The level in the buffer after the stage, as the shift goes on. */
    QissAffine *made;   /* What the stage makes in this shift, before any idling. */
} Writer;

static QissAffine plus(const Writer *writer, QissAffine a, QissAffine b)
{
    return qiss_affine_add(writer->lp, a, b, 1);
}

static QissAffine minus(const Writer *writer, QissAffine a, QissAffine b)
{
    return qiss_affine_add(writer->lp, a, b, -1);
}

/* The binary variable that is 1 if @shop works @option in this shift. */
static QissAffine choice(const Writer *writer, int shop, int option)
{
    return qiss_lp_variable(writer->lp, "x_%" G_GINT64_FORMAT "_%d_%d", writer->shift + 1, shop + 1,
                            option + 1);
}

/* This shift's variable of the kind @name, for @stage or the buffer after it. */
static QissAffine variable(const Writer *writer, const char *name, int stage, int product)
{
    if (writer->model->n_products == 1)
        return qiss_lp_variable(writer->lp, "%s_%" G_GINT64_FORMAT "_%d", name, writer->shift + 1,
                                stage + 1);
    return qiss_lp_variable(writer->lp, "%s_%" G_GINT64_FORMAT "_%d_%d", name, writer->shift + 1,
                            stage + 1, product + 1);
}

/* The units that the chosen options of the shops in @group make if they have parts. */
static QissAffine scheduled_units(const Writer *writer, QissShopGroup group)
{
    QissAffine sum = {0};
    for (int i = 0; i < writer->model->n_shops; i++) {
        const QissShop *shop = &writer->model->shops[i];
        const gint64 *units = qiss_shop_group_units(group, shop);
        if (!units)
            continue;
        for (int option = 0; option < shop->n_options; option++)
            sum = qiss_affine_add(writer->lp, sum, choice(writer, i, option), units[option]);
    }
    return sum;
}

/* The stock of all products together in @buffer. */
static QissAffine stock_of(const Writer *writer, int buffer)
{
    int products = writer->model->n_products;
    QissAffine stock = {0};
    for (int p = 0; p < products; p++)
        stock = plus(writer, stock, writer->levels[buffer * products + p]);
    return stock;
}

/* Each shop works exactly one of its options. */
static void write_choices(const Writer *writer)
{
    for (int i = 0; i < writer->model->n_shops; i++) {
        QissAffine chosen = {0};
        for (int option = 0; option < writer->model->shops[i].n_options; option++)
            chosen =
                plus(writer, chosen, qiss_lp_declare_binary(writer->lp, choice(writer, i, option)));
        qiss_lp_require(writer->lp, chosen, "=", 1);
    }
}

/* As qiss_rule_make: @stage makes the @wanted units of @product as far as it has parts, and takes
 * those from the buffer before. Returns the variable of the kind @name for what it makes. */
static QissAffine write_make(Writer *writer, const char *name, int stage, int product,
                             QissAffine wanted)
{
    const QissModel *model = writer->model;
    gint64 max_wanted = model->stage_output[stage].max;
    /* This is the big M for the parts that are left over. With one product and no idling, they must
     * fit the buffer. Otherwise they may be more for now, since idling or a later draw may yet
     * reduce them. */
    gint64 max_left_over = model->buffers[stage - 1].capacity;
    if (model->idles_when_full || model->n_products > 1)
        max_left_over += model->stage_output[stage - 1].max + max_wanted;

    QissAffine *parts = &writer->levels[(stage - 1) * model->n_products + product];
    QissAffine made = qiss_lp_define_min(writer->lp, variable(writer, name, stage, product), wanted,
                                         max_wanted, *parts, max_left_over);
    *parts = minus(writer, *parts, made);
    return made;
}

/* As qiss_rule_work and qiss_rule_end_stage: sets what @stage makes if no buffer is full. */
static void write_stage(Writer *writer, int stage)
{
    const QissModel *model = writer->model;
    int products = model->n_products;
    QissAffine *made = &writer->made[(gsize)stage * products];
    for (int p = 0; p < products; p++)
        made[p] = scheduled_units(writer, (QissShopGroup){stage, p, QISS_ALL_SHOPS});
    if (stage == 0)
        return;

    gboolean fills = qiss_stage_fills_spare_quota(model, stage);
    QissAffine spare = {0};
    for (int p = 0; p < products; p++) {
        /* The output of the stage before arrives in the buffer between the two. */
        int before = (stage - 1) * products + p;
        writer->levels[before] = plus(writer, writer->levels[before], writer->made[before]);

        QissAffine wanted = made[p];
        QissAffine own = {0};
        if (qiss_stage_draw_order_matters(model, stage, p)) {
            QissAffine dedicated =
                scheduled_units(writer, (QissShopGroup){stage, p, QISS_DEDICATED_SHOPS});
            own = write_make(writer, "own", stage, p, dedicated);
            wanted = scheduled_units(writer, (QissShopGroup){stage, p, QISS_SHARED_SHOPS});
        }
        QissAffine drawn = write_make(writer, "drawn", stage, p, wanted);
        made[p] = plus(writer, own, drawn);
        if (fills)
            spare = plus(writer, spare, minus(writer, wanted, drawn));
    }
    if (!fills)
        return;
    for (int p = 0; p < products; p++) {
        QissAffine filled = write_make(writer, "filled", stage, p, spare);
        made[p] = plus(writer, made[p], filled);
        spare = minus(writer, spare, filled);
    }
}

/* As qiss_rule_idle: what does not fit @buffer is not made, and so stays in the buffer before. */
static void write_idling(Writer *writer, int buffer)
{
    const QissModel *model = writer->model;
    int products = model->n_products;
    gint64 capacity = model->buffers[buffer].capacity;
    gint64 max_made = model->stage_output[buffer].max;
    QissAffine stock = stock_of(writer, buffer);
    QissAffine kept = qiss_lp_define_min(writer->lp, variable(writer, "kept", buffer, 0), stock,
                                         max_made, (QissAffine){.constant = capacity}, capacity);
    QissAffine excess = minus(writer, stock, kept);
    for (int p = products - 1; p >= 0; p--) {
        int index = buffer * products + p;
        /* The first product takes all the excess that is left. */
        QissAffine cut = excess;
        if (p > 0) {
            QissAffine fresh =
                qiss_lp_define_min(writer->lp, variable(writer, "fresh", buffer, p),
                                   writer->made[index], max_made, writer->levels[index], capacity);
            cut = qiss_lp_define_min(writer->lp, variable(writer, "cut", buffer, p), excess,
                                     max_made, fresh, max_made);
        }
        excess = minus(writer, excess, cut);
        writer->levels[index] = minus(writer, writer->levels[index], cut);
        if (buffer > 0)
            writer->levels[index - products] = plus(writer, writer->levels[index - products], cut);
    }
}

/* Gives each level of @buffer a variable, so that expressions do not grow from shift to shift, and
 * holds their sum to the capacity. */
static void write_levels(Writer *writer, int buffer)
{
    const QissModel *model = writer->model;
    for (int p = 0; p < model->n_products; p++) {
        QissAffine *level = &writer->levels[buffer * model->n_products + p];
        *level = qiss_lp_define(writer->lp, variable(writer, "level", buffer, p), *level);
    }
    qiss_lp_require(writer->lp, stock_of(writer, buffer), "<=", model->buffers[buffer].capacity);
}

static void write_shift(Writer *writer)
{
    const QissModel *model = writer->model;
    write_choices(writer);
    for (int stage = 0; stage < model->n_stages; stage++)
        write_stage(writer, stage);
    for (int buffer = model->n_buffers - 1; buffer >= 0; buffer--) {
        if (model->idles_when_full)
            write_idling(writer, buffer);
        write_levels(writer, buffer);
    }
    int last_stage = model->n_stages - 1;
    for (int p = 0; p < model->n_products; p++)
        qiss_lp_define(writer->lp, variable(writer, "output", last_stage, p),
                       writer->made[last_stage * model->n_products + p]);
}

/* Appends the total cost to @out. A sum over all shifts is written term by term, since building it
 * as an expression would take quadratic time. */
static void write_cost_sum(Writer *writer, gint64 shifts, GString *out)
{
    const QissModel *model = writer->model;
    for (writer->shift = 0; writer->shift < shifts; writer->shift++) {
        for (int i = 0; i < model->n_shops; i++) {
            for (int option = 0; option < model->shops[i].n_options; option++) {
                g_autofree char *cost = qiss_model_format_cost(model, model->shops[i].cost[option]);
                qiss_lp_append_term(out, "+", cost, choice(writer, i, option).terms->name);
            }
        }
        qiss_lp_free_expressions(writer->lp, NULL, 0);
    }
}

/* Writes one @end of the corridor of @product, as "volume @relation @limit". */
static void write_volume_limit(Writer *writer, gint64 shifts, int product, const char *end,
                               const char *relation, gint64 limit)
{
    GString *out = writer->lp->rows;
    g_string_append_printf(out, " %s_volume_%d:", end, product + 1);
    for (writer->shift = 0; writer->shift < shifts; writer->shift++) {
        QissAffine output = variable(writer, "output", writer->model->n_stages - 1, product);
        qiss_lp_append_term(out, "+", "1", output.terms->name);
    }
    g_string_append_printf(out, " %s %" G_GINT64_FORMAT "\n", relation, limit);
    qiss_lp_free_expressions(writer->lp, NULL, 0);
}

/* The format has no strict inequality, so the limit is one cost unit below the threshold. No cost
 * is below a threshold of 0, and any negative limit says that. */
static void write_cost_limit(Writer *writer, const QissProblem *problem)
{
    GString *out = writer->lp->rows;
    g_autofree char *limit = problem->threshold > 0
                                 ? qiss_model_format_cost(writer->model, problem->threshold - 1)
                                 : g_strdup("-1");
    g_string_append(out, " most_cost:");
    write_cost_sum(writer, problem->shifts, out);
    g_string_append_printf(out, " <= %s\n", limit);
}

static void write_constraints(Writer *writer, const QissProblem *problem, gboolean has_threshold)
{
    const QissModel *model = problem->model;
    for (int b = 0; b < model->n_buffers; b++)
        for (int p = 0; p < model->n_products; p++)
            writer->levels[b * model->n_products + p].constant = model->buffers[b].initial_of[p];
    for (writer->shift = 0; writer->shift < problem->shifts; writer->shift++) {
        write_shift(writer);
        qiss_lp_free_expressions(writer->lp, writer->levels, model->n_levels);
    }
    for (int p = 0; p < model->n_products; p++) {
        write_volume_limit(writer, problem->shifts, p, "least", ">=", problem->corridors[p].min);
        write_volume_limit(writer, problem->shifts, p, "most", "<=", problem->corridors[p].max);
    }
    if (has_threshold)
        write_cost_limit(writer, problem);
}

static gboolean check_size(const QissProblem *problem, GError **error)
{
    const QissModel *model = problem->model;
    double bytes = BYTES_PER_STAGE * model->n_stages;
    for (int i = 0; i < model->n_shops; i++)
        bytes += BYTES_PER_OPTION * model->shops[i].n_options;
    bytes *= (double)problem->shifts;
    if (model->n_products > 1)
        bytes *= SEVERAL_PRODUCTS_FACTOR * model->n_products;
    if (model->idles_when_full)
        bytes *= IDLING_FACTOR;
    if (bytes > MAX_FILE_BYTES) {
        g_autofree char *size = qiss_format_bytes(log2(bytes));
        return QISS_FAIL(error, LIMIT, "the file would take about %s, past the limit of 1 GB",
                         size);
    }
    return qiss_memory_check(MEMORY_PER_FILE_BYTE * bytes, "the export", error);
}

char *qiss_export_lp(const QissProblem *problem, gboolean has_threshold, const char *title,
                     GError **error)
{
    const QissModel *model = problem->model;
    if (!check_size(problem, error))
        return NULL;
    g_auto(QissLpConstraints) lp = qiss_lp_constraints();
    g_autofree QissAffine *levels = g_new0(QissAffine, QISS_MAX_SHOPS);
    g_autofree QissAffine *made = g_new0(QissAffine, QISS_MAX_SHOPS);
    Writer writer = {.lp = &lp, .model = model, .levels = levels, .made = made};
    write_constraints(&writer, problem, has_threshold);

    GString *out = g_string_new(NULL);
    g_string_printf(out,
                    "\\ %s\n\\ x_T_S_K is 1 if in shift T, shop S works the Kth of its hours. "
                    "level_T_S is the buffer\n"
                    "\\ after stage S; a further number is the product. All count from 1.\n",
                    title);
    for (int i = 0; i < model->n_shops; i++)
        g_string_append_printf(out, "\\ Shop %d is %s.\n", i + 1, model->shops[i].name);
    g_string_append(out, "Minimize\n cost:");
    write_cost_sum(&writer, problem->shifts, out);
    g_string_append(out, "\nSubject To\n");
    g_string_append(out, lp.rows->str);
    g_string_append(out, "Binary\n");
    g_string_append(out, lp.binaries->str);
    g_string_append(out, "End\n");
    return g_string_free(out, FALSE);
}
