/* The scheduling problem as a mixed-integer programme, in the LP format of CPLEX.
 *
 * The rules leave a stage no choice: it makes the least of two amounts. Each such minimum is two
 * upper bounds, and a binary variable that says which of them is met. */
#include "export/lp.h"
#include "base/memory.h"

#include <math.h>

#define WRAP_AT 90
#define MOST_BYTES 1e9
#define BYTES_PER_OPTION 150
#define BYTES_PER_STAGE 700

typedef struct {
    GString *out;
    const QissProblem *problem;
    const QissModel *model;
    gint64 shift;
    gsize line_start;
} Writer;

static void wrap(Writer *writer)
{
    if (writer->out->len - writer->line_start < WRAP_AT)
        return;
    writer->line_start = writer->out->len;
    g_string_append(writer->out, "\n  ");
}

static void begin(Writer *writer, const char *name, int index)
{
    writer->line_start = writer->out->len;
    g_string_append_printf(writer->out, " %s_%ld_%d:", name, writer->shift + 1, index + 1);
}

static void term(Writer *writer, gint64 factor, const char *name, gint64 shift, int index)
{
    wrap(writer);
    g_string_append_printf(writer->out, " %c %ld %s_%ld_%d", factor < 0 ? '-' : '+', ABS(factor),
                           name, shift + 1, index + 1);
}

static void own(Writer *writer, gint64 factor, const char *name, int index)
{
    term(writer, factor, name, writer->shift, index);
}

static void end(Writer *writer, const char *relation, gint64 value)
{
    g_string_append_printf(writer->out, " %s %ld\n", relation, value);
}

static void choice(Writer *writer, const char *factor, int shop, int option)
{
    wrap(writer);
    g_string_append_printf(writer->out, " %s x_%ld_%d_%d", factor, writer->shift + 1, shop + 1,
                           option + 1);
}

static void write_costs(Writer *writer)
{
    for (writer->shift = 0; writer->shift < writer->problem->shifts; writer->shift++) {
        for (int i = 0; i < writer->model->n_shops; i++) {
            for (int option = 0; option < writer->model->shops[i].n_options; option++) {
                g_autofree char *cost =
                    qiss_model_format_cost(writer->model, writer->model->shops[i].cost[option]);
                g_autofree char *factor = g_strconcat("+ ", cost, NULL);
                choice(writer, factor, i, option);
            }
        }
    }
}

static void less_able(Writer *writer, int stage)
{
    const QissModel *model = writer->model;
    for (int i = model->stage_starts[stage]; i < model->stage_starts[stage + 1]; i++) {
        const QissShop *shop = &model->shops[model->by_stage[i]];
        for (int option = 0; option < shop->n_options; option++) {
            g_autofree char *factor = g_strdup_printf("- %ld", shop->units[option]);
            if (shop->units[option])
                choice(writer, factor, model->by_stage[i], option);
        }
    }
}

/* Takes off buffer @b's level before this shift, and returns what of that is a constant. */
static gint64 less_level(Writer *writer, int b)
{
    if (writer->shift == 0)
        return writer->model->buffers[b].initial;
    term(writer, -1, "level", writer->shift - 1, b);
    return 0;
}

/* @flow is the least of what the stage is able to make, and of the parts that it has. */
static void write_supply(Writer *writer, const char *flow, int stage)
{
    const QissModel *model = writer->model;
    begin(writer, "able", stage);
    own(writer, 1, flow, stage);
    less_able(writer, stage);
    end(writer, stage ? "<=" : "=", 0);
    if (stage == 0)
        return;
    begin(writer, "busy", stage);
    own(writer, 1, flow, stage);
    less_able(writer, stage);
    own(writer, model->able[stage].most, "starved", stage);
    end(writer, ">=", 0);
    gint64 most_left =
        model->buffers[stage - 1].capacity + (model->idles ? model->able[stage - 1].most : 0);
    /* Without idling, the level's own bound says the first. */
    for (int emptied = !model->idles; emptied < 2; emptied++) {
        begin(writer, emptied ? "emptied" : "parts", stage);
        own(writer, 1, flow, stage);
        own(writer, -1, flow, stage - 1);
        if (emptied)
            own(writer, -most_left, "starved", stage);
        gint64 constant = less_level(writer, stage - 1);
        end(writer, emptied ? ">=" : "<=", constant - emptied * most_left);
    }
}

/* A stage makes what it could, unless that leaves the buffer after it full. */
static void write_idling(Writer *writer, int stage)
{
    const QissModel *model = writer->model;
    gboolean is_last = stage == model->n_buffers;
    for (int unless = 0; unless < (is_last ? 1 : 2); unless++) {
        begin(writer, unless ? "unless_full" : "at_most", stage);
        own(writer, 1, "made", stage);
        own(writer, -1, "could", stage);
        if (unless)
            own(writer, model->able[stage].most, "full", stage);
        end(writer, is_last ? "=" : unless ? ">=" : "<=", 0);
    }
    if (is_last)
        return;
    begin(writer, "filled", stage);
    own(writer, 1, "level", stage);
    own(writer, -model->buffers[stage].capacity, "full", stage);
    end(writer, ">=", 0);
}

static void write_shift(Writer *writer)
{
    const QissModel *model = writer->model;
    for (int i = 0; i < model->n_shops; i++) {
        begin(writer, "one", i);
        for (int option = 0; option < model->shops[i].n_options; option++)
            choice(writer, "+", i, option);
        end(writer, "=", 1);
    }
    for (int stage = 0; stage < model->n_stages; stage++) {
        write_supply(writer, model->idles ? "could" : "made", stage);
        if (model->idles)
            write_idling(writer, stage);
    }
    for (int b = 0; b < model->n_buffers; b++) {
        begin(writer, "balance", b);
        own(writer, 1, "level", b);
        own(writer, -1, "made", b);
        own(writer, 1, "made", b + 1);
        end(writer, "=", less_level(writer, b));
    }
}

static void write_totals(Writer *writer, gboolean has_threshold)
{
    const QissProblem *problem = writer->problem;
    for (int most = 0; most < 2; most++) {
        g_string_append(writer->out, most ? " most_volume:" : " least_volume:");
        for (gint64 shift = 0; shift < problem->shifts; shift++)
            term(writer, 1, "made", shift, writer->model->n_buffers);
        end(writer, most ? "<=" : ">=", most ? problem->corridor.most : problem->corridor.least);
    }
    if (!has_threshold)
        return;
    g_autofree char *most = problem->threshold > 0
                                ? qiss_model_format_cost(writer->model, problem->threshold - 1)
                                : g_strdup("-1");
    g_string_append(writer->out, " most_cost:");
    write_costs(writer);
    g_string_append_printf(writer->out, " <= %s\n", most);
}

static void write_domains(Writer *writer)
{
    const QissModel *model = writer->model;
    g_string_append(writer->out, model->n_buffers ? "Bounds\n" : "");
    for (gint64 shift = 1; shift <= writer->problem->shifts; shift++)
        for (int b = 0; b < model->n_buffers; b++)
            g_string_append_printf(writer->out, " 0 <= level_%ld_%d <= %ld\n", shift, b + 1,
                                   model->buffers[b].capacity);
    g_string_append(writer->out, "Binary\n");
    for (gint64 shift = 1; shift <= writer->problem->shifts; shift++) {
        for (int i = 0; i < model->n_shops; i++)
            for (int option = 0; option < model->shops[i].n_options; option++)
                g_string_append_printf(writer->out, " x_%ld_%d_%d\n", shift, i + 1, option + 1);
        for (int b = 0; b < model->n_buffers; b++) {
            g_string_append_printf(writer->out, " starved_%ld_%d\n", shift, b + 2);
            if (model->idles)
                g_string_append_printf(writer->out, " full_%ld_%d\n", shift, b + 1);
        }
    }
}

char *qiss_export_lp(const QissProblem *problem, gboolean has_threshold, const char *title,
                     GError **error)
{
    const QissModel *model = problem->model;
    double bytes = BYTES_PER_STAGE * model->n_stages;
    for (int i = 0; i < model->n_shops; i++)
        bytes += BYTES_PER_OPTION * model->shops[i].n_options;
    bytes *= (double)problem->shifts;
    g_autofree char *size = qiss_format_bytes(log2(bytes));
    if (bytes > MOST_BYTES)
        return QISS_FAIL_NULL(error, LIMIT, "the file would take about %s, past the limit of 1 GB",
                              size);
    if (!qiss_memory_check(log2(3 * bytes), "the export", error))
        return NULL;
    Writer writer = {g_string_new(NULL), problem, model, 0, 0};
    g_string_append_printf(
        writer.out,
        "\\ %s\n\\ x_T_S_K is 1 if in shift T, shop S works the Kth of its hours. made_T_S is the\n"
        "\\ output of stage S, and level_T_S the buffer after it. All count from 1.\n",
        title);
    for (int i = 0; i < model->n_shops; i++)
        g_string_append_printf(writer.out, "\\ Shop %d is %s.\n", i + 1, model->shops[i].name);
    writer.line_start = writer.out->len;
    g_string_append(writer.out, "Minimize\n cost:");
    write_costs(&writer);
    g_string_append(writer.out, "\nSubject To\n");
    for (writer.shift = 0; writer.shift < problem->shifts; writer.shift++)
        write_shift(&writer);
    write_totals(&writer, has_threshold);
    write_domains(&writer);
    return g_string_free(g_string_append(writer.out, "End\n"), FALSE);
}
