/* The scheduling problem as a mixed-integer programme, in the LP format of CPLEX.
 *
 * The rules leave a stage no choice: each amount is the least of two others. Such a minimum is two
 * upper bounds, and a binary variable that says which of them is met. */
#include "plant/solve/lp-file.h"
#include "base/memory.h"
#include "plant/solve/lp-constraints.h"

#include <math.h>

#define MAX_FILE_BYTES 1e9
#define BYTES_PER_OPTION 150
#define BYTES_PER_STAGE 700

typedef struct {
    QissLpConstraints *lp;
    const QissModel *model;
    gint64 shift;
    /* By stage and product: */
    QissAffine *levels; /* after the stage, before this shift and then after it */
    QissAffine *made;
} Writer;

static QissAffine choice(const Writer *writer, int shop, int option)
{
    return qiss_lp_variable(writer->lp, "x_%" G_GINT64_FORMAT "_%d_%d", writer->shift + 1, shop + 1,
                            option + 1);
}

static QissAffine variable(const Writer *writer, const char *name, int stage, int product)
{
    if (writer->model->n_products == 1)
        return qiss_lp_variable(writer->lp, "%s_%" G_GINT64_FORMAT "_%d", name, writer->shift + 1,
                                stage + 1);
    return qiss_lp_variable(writer->lp, "%s_%" G_GINT64_FORMAT "_%d_%d", name, writer->shift + 1,
                            stage + 1, product + 1);
}

#define PLUS(a, b) qiss_affine_add(writer->lp, a, b, 1)
#define MINUS(a, b) qiss_affine_add(writer->lp, a, b, -1)

static QissAffine scheduled_units(const Writer *writer, QissShopGroup group)
{
    QissAffine sum = {0};
    for (int i = 0; i < writer->model->n_shops; i++) {
        const gint64 *units = qiss_shop_group_units(group, &writer->model->shops[i]);
        for (int option = 0; units && option < writer->model->shops[i].n_options; option++)
            sum = qiss_affine_add(writer->lp, sum, choice(writer, i, option), units[option]);
    }
    return sum;
}

/* Sets what @stage makes if no buffer is full, and takes that from the levels before it. */
static void write_stage(Writer *writer, int stage)
{
    const QissModel *model = writer->model;
    int products = model->n_products;
    QissAffine *made = &writer->made[(gsize)stage * products];
    for (int p = 0; p < products; p++)
        made[p] = scheduled_units(writer, (QissShopGroup){stage, p, QISS_ALL_SHOPS});
    if (stage == 0)
        return;
    QissAffine *parts = &writer->levels[(gsize)(stage - 1) * products];
    gint64 most = model->stage_output[stage].max;
    gint64 max_parts =
        model->buffers[stage - 1].capacity +
        (model->idles_when_full || products > 1 ? model->stage_output[stage - 1].max + most : 0);
    gboolean fills = qiss_stage_fills_spare_quota(model, stage);
    QissAffine spare = {0};
    for (int p = 0; p < products; p++) {
        parts[p] = PLUS(parts[p], made[p - products]);
        QissAffine wanted = made[p];
        QissAffine own = {0};
        if (qiss_stage_draw_order_matters(model, stage, p)) {
            own = qiss_lp_define_min(
                writer->lp, variable(writer, "own", stage, p),
                scheduled_units(writer, (QissShopGroup){stage, p, QISS_DEDICATED_SHOPS}), most,
                parts[p], max_parts);
            wanted = scheduled_units(writer, (QissShopGroup){stage, p, QISS_SHARED_SHOPS});
            parts[p] = MINUS(parts[p], own);
        }
        QissAffine drawn = qiss_lp_define_min(writer->lp, variable(writer, "drawn", stage, p),
                                              wanted, most, parts[p], max_parts);
        parts[p] = MINUS(parts[p], drawn);
        made[p] = PLUS(own, drawn);
        spare = fills ? PLUS(spare, MINUS(wanted, drawn)) : spare;
    }
    for (int p = 0; fills && p < products; p++) {
        QissAffine more = qiss_lp_define_min(writer->lp, variable(writer, "filled", stage, p),
                                             spare, most, parts[p], max_parts);
        parts[p] = MINUS(parts[p], more);
        made[p] = PLUS(made[p], more);
        spare = MINUS(spare, more);
    }
}

/* What does not fit buffer @b is not made, and so stays in the buffer before. */
static void write_idling(Writer *writer, int b, QissAffine stock)
{
    const QissModel *model = writer->model;
    int products = model->n_products;
    gint64 capacity = model->buffers[b].capacity;
    gint64 most = model->stage_output[b].max;
    QissAffine kept = qiss_lp_define_min(writer->lp, variable(writer, "kept", b, 0), stock, most,
                                         (QissAffine){.constant = capacity}, capacity);
    QissAffine excess = MINUS(stock, kept);
    for (int p = products - 1; p >= 0; p--) {
        QissAffine *level = &writer->levels[b * products + p];
        QissAffine cut = excess;
        if (p > 0) {
            QissAffine fresh =
                qiss_lp_define_min(writer->lp, variable(writer, "fresh", b, p),
                                   writer->made[b * products + p], most, *level, capacity);
            cut = qiss_lp_define_min(writer->lp, variable(writer, "cut", b, p), excess, most, fresh,
                                     most);
        }
        excess = MINUS(excess, cut);
        *level = MINUS(*level, cut);
        if (b > 0)
            level[-products] = PLUS(level[-products], cut);
    }
}

static void write_shift(Writer *writer)
{
    const QissModel *model = writer->model;
    int products = model->n_products;
    for (int i = 0; i < model->n_shops; i++) {
        QissAffine chosen = {0};
        for (int option = 0; option < model->shops[i].n_options; option++)
            chosen = PLUS(chosen, qiss_lp_declare_binary(writer->lp, choice(writer, i, option)));
        qiss_lp_require(writer->lp, chosen, "=", 1);
    }
    for (int stage = 0; stage < model->n_stages; stage++)
        write_stage(writer, stage);
    for (int b = model->n_buffers - 1; b >= 0; b--) {
        QissAffine *levels = &writer->levels[(gsize)b * products];
        QissAffine stock = {0};
        for (int p = 0; p < products; p++)
            stock = PLUS(stock, levels[p]);
        if (model->idles_when_full)
            write_idling(writer, b, stock);
        stock = (QissAffine){0};
        for (int p = 0; p < products; p++) {
            levels[p] = qiss_lp_define(writer->lp, variable(writer, "level", b, p), levels[p]);
            stock = PLUS(stock, levels[p]);
        }
        qiss_lp_require(writer->lp, stock, "<=", model->buffers[b].capacity);
    }
    for (int p = 0; p < products; p++)
        qiss_lp_define(writer->lp, variable(writer, "output", model->n_buffers, p),
                       writer->made[model->n_levels + p]);
}

/* These sums are long, and are written term by term. */
static void write_costs(Writer *writer, gint64 shifts, GString *out)
{
    for (writer->shift = 0; writer->shift < shifts; writer->shift++) {
        for (int i = 0; i < writer->model->n_shops; i++) {
            for (int option = 0; option < writer->model->shops[i].n_options; option++) {
                g_autofree char *cost =
                    qiss_model_format_cost(writer->model, writer->model->shops[i].cost[option]);
                qiss_lp_append_term(out, "+", cost, choice(writer, i, option).terms->name);
            }
        }
        qiss_lp_free_expressions(writer->lp, NULL, 0);
    }
}

static void write_totals(Writer *writer, const QissProblem *problem, gboolean has_threshold)
{
    GString *out = writer->lp->rows;
    for (int i = 0; i < 2 * writer->model->n_products; i++) {
        g_string_append_printf(out, " %s_volume_%d:", i % 2 ? "most" : "least", i / 2 + 1);
        for (writer->shift = 0; writer->shift < problem->shifts; writer->shift++)
            qiss_lp_append_term(
                out, "+", "1",
                variable(writer, "output", writer->model->n_buffers, i / 2).terms->name);
        g_string_append_printf(out, " %s %" G_GINT64_FORMAT "\n", i % 2 ? "<=" : ">=",
                               i % 2 ? problem->corridors[i / 2].max
                                     : problem->corridors[i / 2].min);
        qiss_lp_free_expressions(writer->lp, NULL, 0);
    }
    if (!has_threshold)
        return;
    g_autofree char *most = problem->threshold > 0
                                ? qiss_model_format_cost(writer->model, problem->threshold - 1)
                                : g_strdup("-1");
    write_costs(writer, problem->shifts, g_string_append(out, " most_cost:"));
    g_string_append_printf(out, " <= %s\n", most);
}

static gboolean check_size(const QissProblem *problem, GError **error)
{
    const QissModel *model = problem->model;
    double bytes = BYTES_PER_STAGE * model->n_stages;
    for (int i = 0; i < model->n_shops; i++)
        bytes += BYTES_PER_OPTION * model->shops[i].n_options;
    double kinds = model->n_products * (model->n_products > 1 ? 3 : 1);
    bytes *= (double)problem->shifts * kinds * (model->idles_when_full ? 2 : 1);
    g_autofree char *size = qiss_format_bytes(log2(bytes));
    return bytes > MAX_FILE_BYTES
               ? QISS_FAIL(error, LIMIT, "the file would take about %s, past the limit of 1 GB",
                           size)
               : qiss_memory_check(4 * bytes, "the export", error);
}

char *qiss_export_lp(const QissProblem *problem, gboolean has_threshold, const char *title,
                     GError **error)
{
    const QissModel *model = problem->model;
    if (!check_size(problem, error))
        return NULL;
    g_auto(QissLpConstraints) lp = qiss_lp_constraints();
    g_autofree QissAffine *forms = g_new0(QissAffine, 2 * (gsize)QISS_MAX_SHOPS);
    Writer writer = {&lp, model, 0, forms, forms + QISS_MAX_SHOPS};
    for (int i = 0; i < model->n_levels; i++)
        writer.levels[i].constant =
            model->buffers[i / model->n_products].initial_of[i % model->n_products];
    for (; writer.shift < problem->shifts; writer.shift++) {
        write_shift(&writer);
        qiss_lp_free_expressions(&lp, writer.levels, model->n_levels);
    }
    write_totals(&writer, problem, has_threshold);

    GString *out = g_string_new(NULL);
    g_string_printf(out,
                    "\\ %s\n\\ x_T_S_K is 1 if in shift T, shop S works the Kth of its hours. "
                    "level_T_S is the buffer\n"
                    "\\ after stage S; a further number is the product. All count from 1.\n",
                    title);
    for (int i = 0; i < model->n_shops; i++)
        g_string_append_printf(out, "\\ Shop %d is %s.\n", i + 1, model->shops[i].name);
    write_costs(&writer, problem->shifts, g_string_append(out, "Minimize\n cost:"));
    g_string_append(g_string_append(out, "\nSubject To\n"), lp.rows->str);
    g_string_append(g_string_append(out, "Binary\n"), lp.binaries->str);
    return g_string_free(g_string_append(out, "End\n"), FALSE);
}
