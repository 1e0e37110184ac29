/* A line with few levels gets one table over all of them. Any other gets a table for each stage,
 * from the last back, which sees only the buffer after it and what the next stage will take. */
#include "plant/encoding/guided.h"
#include "base/random.h"
#include "plant/encoding/weighting.h"
#include "plant/model/schedule.h"

#include <math.h>
#include <string.h>

#define MAX_JOINT_STATES 256
#define MAX_JOINT_MOVES 512
#define MAX_COMBINATIONS 32
#define MAX_CODE_BITS 5
#define SLACK_TABLE_BITS 2

/* A table plans for no more stock than the work of this many shifts. */
#define SHIFTS_OF_STOCK 4

/* How much less weight full buffers get than empty ones, as a logarithm. An optimum ends empty.
 * The value was chosen by experiment on the paper's line. At 280 days, values from 0 to 2 give from
 * 29 to 67 expected Grover rotations, and this one is near the best. */
#define STOCK_PENALTY 1.0

/* The mean output is that of one long run on fixed random codes. */
#define TRIAL_SHIFTS 8192

/* The options of one team's shops. */
typedef struct {
    gint64 units, cost;
    gint64 units_of[QISS_MAX_PRODUCTS];
    guint8 options[QISS_MAX_SHOPS];
} Combination;

typedef enum {
    FLAW_NONE,
    FLAW_UNUSED_HOURS, /* or idles: some paid hours make nothing */
    FLAW_OVERFLOW,
} Flaw;

typedef struct {
    QissEncoding *encoding;
    const QissModel *model;
    const QissProblem *problem;
    int n_groups;
    QissStageGroup groups[QISS_MAX_SHOPS];
    GArray *
        combinations[QISS_MAX_SHOPS]; /* by team: the cheapest for each output, from the least up */
    int moves;                        /* a crew for each team, if there is one table */
    Flaw tolerated;
    double span;
} Builder;

static int compare_combinations(gconstpointer left, gconstpointer right)
{
    const Combination *a = left;
    const Combination *b = right;
    for (int p = -1; p < QISS_MAX_PRODUCTS; p++) {
        gint64 more = p < 0 ? a->units - b->units : a->units_of[p] - b->units_of[p];
        if (more != 0)
            return more > 0 ? 1 : -1;
    }
    return (a->cost > b->cost) - (a->cost < b->cost);
}

/* Keeps the cheapest for each output and, if those are too many, an even spread of them. */
static void prune_combinations(GArray *combinations)
{
    Combination *combination = (Combination *)combinations->data;
    g_array_sort(combinations, compare_combinations);
    guint count = 0;
    for (guint i = 0; i < combinations->len; i++)
        if (count == 0 || memcmp(combination[i].units_of, combination[count - 1].units_of,
                                 sizeof combination->units_of) != 0)
            combination[count++] = combination[i];
    for (guint i = 0; count > MAX_COMBINATIONS && i < MAX_COMBINATIONS; i++)
        combination[i] = combination[i * (count - 1) / (MAX_COMBINATIONS - 1)];
    g_array_set_size(combinations, MIN(count, MAX_COMBINATIONS));
}

static GArray *list_combinations(const QissModel *model, const QissStageGroup *group)
{
    GArray *combinations = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Combination)), 1);
    for (int place = 0; place < group->n_shops; place++) {
        const QissShop *shop = &model->shops[group->shops[place]];
        g_autoptr(GArray) before = combinations;
        combinations = g_array_new(FALSE, FALSE, sizeof(Combination));
        for (guint i = 0; i < before->len * shop->n_options; i++) {
            Combination combination = g_array_index(before, Combination, i / shop->n_options);
            combination.options[place] = i % shop->n_options;
            combination.units += shop->units[combination.options[place]];
            for (int p = 0; p < model->n_products; p++)
                combination.units_of[p] += shop->units_of[p][combination.options[place]];
            combination.cost += shop->cost[combination.options[place]];
            g_array_append_val(combinations, combination);
        }
        prune_combinations(combinations);
    }
    return combinations;
}

typedef struct {
    Flaw flaw;
    double log_weight;
    double harm; /* of a flaw, in units */
} Choice;

/* Lists the choices that are offered, and returns how many they are: all that have no worse flaw
 * than is tolerated or, if there is none, the least harmful. */
static int list_admitted(const Builder *builder, const Choice *choices, int count, int *admitted)
{
    int n_admitted = 0;
    int best = 0;
    for (int i = 0; i < count; i++) {
        if (choices[i].flaw <= builder->tolerated)
            admitted[n_admitted++] = i;
        if (choices[i].flaw < choices[best].flaw ||
            (choices[i].flaw == choices[best].flaw && choices[i].harm < choices[best].harm))
            best = i;
    }
    admitted[n_admitted] = best;
    return MAX(1, n_admitted);
}

/* Sets the choice that each code stands for. */
static void apportion_codes(const Builder *builder, const Choice *choices, int count, int bits,
                            int *choice_of_code)
{
    int admitted[MAX_JOINT_MOVES + 1] = {0};
    double log_weights[MAX_JOINT_MOVES];
    count = list_admitted(builder, choices, count, admitted);
    for (int i = 0; i < count; i++)
        log_weights[i] = choices[admitted[i]].log_weight;
    qiss_apportion(log_weights, count, 1 << bits, 0, choice_of_code);
    for (int code = 0; code < 1 << bits; code++)
        choice_of_code[code] = admitted[choice_of_code[code]];
}

/* Runs @move on @levels, and writes its options, in the order of the stages, if they are wanted. */
static Choice run_move(const Builder *builder, int move, double exponent, gint64 *levels,
                       guint8 *options)
{
    const QissModel *model = builder->model;
    gint64 scheduled[QISS_MAX_SHOPS] = {0};
    gint64 before[QISS_MAX_SHOPS];
    guint8 row[QISS_MAX_SHOPS];
    memcpy(before, levels, model->n_levels * sizeof *levels);
    for (int i = 0; i < builder->n_groups; move /= (int)builder->combinations[i++]->len) {
        const QissStageGroup *group = &builder->groups[i];
        const Combination *combination = &g_array_index(builder->combinations[i], Combination,
                                                        move % builder->combinations[i]->len);
        scheduled[group->stage] += combination->units;
        for (int place = 0; place < group->n_shops; place++)
            row[group->shops[place]] = combination->options[place];
        if (options)
            memcpy(options + (group->shops - model->shops_by_stage), combination->options,
                   group->n_shops);
    }
    gint64 made = qiss_run_shift(model, row, levels, NULL).made;
    Choice choice = {FLAW_NONE, exponent * (double)made / builder->span,
                     (double)(scheduled[model->n_buffers] - made)};
    for (int b = model->n_buffers - 1; b >= 0; b--) {
        gint64 stock = qiss_buffer_stock(model, levels, b);
        made += stock - qiss_buffer_stock(model, before, b);
        choice.harm += (double)(scheduled[b] - made + MAX(0, stock - model->buffers[b].capacity));
        choice.flaw = stock > model->buffers[b].capacity ? FLAW_OVERFLOW : choice.flaw;
        choice.log_weight -=
            STOCK_PENALTY * (double)stock / (double)MAX(1, model->buffers[b].capacity);
    }
    choice.flaw = MAX(choice.flaw, choice.harm > 0 ? FLAW_UNUSED_HOURS : FLAW_NONE);
    return choice;
}

static void rate_moves(const Builder *builder, int key, double exponent, Choice *choices)
{
    for (int move = 0; move < builder->moves; move++) {
        gint64 levels[QISS_MAX_SHOPS];
        qiss_key_to_levels(builder->model, key, levels);
        choices[move] = run_move(builder, move, exponent, levels, NULL);
    }
}

/* Fills the cases that the table itself leads to, and no other. Returns its worst flaw. */
static Flaw fill_joint_table(const Builder *builder, const QissLookupTable *table, double exponent)
{
    const QissModel *model = builder->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    int queue[MAX_JOINT_STATES] = {qiss_lookup_table_key(model, table, levels, NULL)};
    memset(table->reachable, 0, table->n_keys * sizeof *table->reachable);
    table->reachable[queue[0]] = TRUE;
    Flaw worst = FLAW_NONE;
    for (int next = 0, end = 1; next < end; next++) {
        Choice choices[MAX_JOINT_MOVES] = {0};
        int choice_of_code[1 << MAX_CODE_BITS] = {0};
        rate_moves(builder, queue[next], exponent, choices);
        apportion_codes(builder, choices, builder->moves, table->bits, choice_of_code);
        for (int code = 0; code < 1 << table->bits; code++) {
            qiss_key_to_levels(model, queue[next], levels);
            Flaw flaw = run_move(builder, choice_of_code[code], exponent, levels,
                                 qiss_lookup_table_options(table, queue[next], code))
                            .flaw;
            worst = MAX(worst, flaw);
            int after = qiss_lookup_table_key(model, table, levels, NULL);
            if (flaw != FLAW_OVERFLOW && !table->reachable[after])
                table->reachable[queue[end++] = after] = TRUE;
        }
    }
    return worst;
}

static Flaw fill_group_table(const Builder *builder, const QissLookupTable *table, double exponent)
{
    const QissModel *model = builder->model;
    const GArray *combinations =
        builder->combinations[builder->n_groups - 1 - (table - builder->encoding->tables)];
    gboolean has_slack_key = table->key_kind == QISS_KEY_SLACK;
    gint64 demand = has_slack_key ? qiss_lookup_table_demand(model, table).max : 0;
    gint64 capacity = has_slack_key ? model->buffers[table->stage].capacity : G_MAXINT64;
    gint64 planned =
        MIN(capacity, SHIFTS_OF_STOCK * MAX(demand, model->stage_output[table->stage].max));
    /* A product with a table of its own plans for its share of the room. */
    if (has_slack_key && table->product != QISS_SHARED && model->target_per_day > 0)
        planned = (gint64)((__int128)planned * model->products[table->product].target_per_day /
                           model->target_per_day);
    Flaw worst = model->n_products > 1 ? FLAW_OVERFLOW : FLAW_UNUSED_HOURS;
    for (int key = 0; key < table->n_keys; key++) {
        QissRange slack = has_slack_key ? qiss_key_to_slacks(table, key) : (QissRange){0, 0};
        Choice choices[MAX_COMBINATIONS] = {0};
        int choice_of_code[1 << MAX_CODE_BITS] = {0};
        for (guint i = 0; i < combinations->len; i++) {
            gint64 units = g_array_index(combinations, Combination, i).units;
            gint64 over = slack.max - demand + units - planned;
            gint64 under = demand - slack.min - units;
            choices[i] = (Choice){over > 0    ? FLAW_OVERFLOW
                                  : under > 0 ? FLAW_UNUSED_HOURS
                                              : FLAW_NONE,
                                  exponent * (double)units / builder->span,
                                  (double)(over > 0 ? over : under)};
        }
        apportion_codes(builder, choices, (int)combinations->len, table->bits, choice_of_code);
        for (int code = 0; code < 1 << table->bits; code++) {
            const Combination *combination =
                &g_array_index(combinations, Combination, choice_of_code[code]);
            memcpy(qiss_lookup_table_options(table, key, code), combination->options,
                   table->n_shops);
            worst = slack.max - demand + combination->units > capacity ? FLAW_OVERFLOW : worst;
        }
    }
    return worst;
}

/* By how much the product that lags most is above its pace. */
static double trial_surplus(const Builder *builder)
{
    const QissModel *model = builder->model;
    const QissEncoding *encoding = builder->encoding;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    guint64 random = 0;
    double made[QISS_MAX_PRODUCTS] = {0};
    for (int shift = 0; shift < TRIAL_SHIFTS; shift++) {
        guint8 codes[QISS_MAX_SHOPS];
        guint8 row[QISS_MAX_SHOPS];
        for (int i = 0; i < encoding->n_tables; i++)
            codes[i] = qiss_random_next(&random) % (1U << encoding->tables[i].bits);
        gint64 before[QISS_MAX_SHOPS];
        memcpy(before, levels, model->n_levels * sizeof *levels);
        qiss_encoding_decode_shift(encoding, codes, levels, row);
        QissShiftResult result = qiss_run_shift(model, row, levels, NULL);
        gboolean overflows = qiss_any_buffer_overflows(model, levels);
        if (overflows)
            memcpy(levels, before, model->n_levels * sizeof *levels);
        for (int p = 0; !overflows && p < model->n_products; p++)
            made[p] += (double)result.made_of[p];
    }
    double surplus = INFINITY;
    for (int p = 0; p < model->n_products; p++)
        surplus =
            fmin(surplus, made[p] / TRIAL_SHIFTS - (double)builder->problem->corridors[p].min /
                                                       (double)builder->problem->shifts);
    return surplus;
}

static double fill_tables(double exponent, gpointer data)
{
    const Builder *builder = data;
    QissEncoding *encoding = builder->encoding;
    Flaw worst = FLAW_NONE;
    for (const QissLookupTable *table = encoding->tables;
         table < encoding->tables + encoding->n_tables; table++) {
        Flaw flaw = (table->key_kind == QISS_KEY_LEVELS ? fill_joint_table : fill_group_table)(
            builder, table, exponent);
        worst = MAX(worst, flaw);
    }
    encoding->never_starves = worst == FLAW_NONE && builder->model->n_products == 1;
    /* One table does not tell hours that idle for room from those that lack parts. */
    encoding->never_overflows =
        worst <
        (builder->moves && builder->model->idles_when_full ? FLAW_UNUSED_HOURS : FLAW_OVERFLOW);
    return trial_surplus(builder);
}

/* The code has one bit less than the most moves in any case would need. */
static void add_joint_table(const Builder *builder)
{
    const QissModel *model = builder->model;
    int level_bits = 0;
    for (int b = 0; b < model->n_buffers; b++)
        level_bits += model->n_products * qiss_unsigned_bits(model->buffers[b].capacity);
    int most = 1;
    for (int key = 0; key < 1 << level_bits; key++) {
        Choice choices[MAX_JOINT_MOVES] = {0};
        int admitted[MAX_JOINT_MOVES + 1];
        gint64 levels[QISS_MAX_SHOPS];
        qiss_key_to_levels(model, key, levels);
        if (qiss_any_buffer_overflows(model, levels))
            continue;
        rate_moves(builder, key, 0, choices);
        int count = list_admitted(builder, choices, builder->moves, admitted);
        most = MAX(most, count);
    }
    int bits = builder->moves > 1 ? CLAMP(qiss_unsigned_bits(most - 1) - 1, 3, MAX_CODE_BITS) : 0;
    qiss_encoding_add_table(builder->encoding, model->shops_by_stage, model->n_shops, bits,
                            1 << level_bits)
        ->key_kind = QISS_KEY_LEVELS;
}

static void add_group_table(const Builder *builder, int number)
{
    const QissModel *model = builder->model;
    const QissStageGroup *group = &builder->groups[number];
    gboolean has_slack_key = group->stage < model->n_buffers;
    QissLookupTable seeing = {.key_kind = has_slack_key ? QISS_KEY_SLACK : QISS_KEY_NONE,
                              .product = group->product,
                              .stage = group->stage,
                              .n_keys = 1};
    if (has_slack_key) {
        QissRange demand = qiss_lookup_table_demand(model, &seeing);
        gint64 most = seeing.max_slack =
            model->buffers[group->stage].capacity + demand.max - demand.min;
        gint64 planned =
            MIN(most, SHIFTS_OF_STOCK * MAX(demand.max, model->stage_output[group->stage].max) +
                          demand.max);
        seeing.dropped_bits = MAX(0, qiss_unsigned_bits(planned) - QISS_SLACK_BITS);
        most >>= seeing.dropped_bits;
        seeing.n_keys = most >> QISS_SLACK_BITS ? 2 << QISS_SLACK_BITS : (int)most + 1;
    }
    int bits = builder->combinations[number]->len == 1 ? 0
               : has_slack_key                         ? SLACK_TABLE_BITS
                                                       : MAX_CODE_BITS;
    QissLookupTable *table = qiss_encoding_add_table(builder->encoding, group->shops,
                                                     group->n_shops, bits, seeing.n_keys);
    table->key_kind = seeing.key_kind;
    table->product = seeing.product;
    table->stage = seeing.stage;
    table->dropped_bits = seeing.dropped_bits;
    table->max_slack = seeing.max_slack;
}

void qiss_encoding_add_guided_tables(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissRange output = model->stage_output[model->n_buffers];
    Builder builder = {encoding, model, problem, .span = (double)MAX(1, output.max - output.min)};
    double moves = 1;
    double levels = 1;
    for (int place = 0; place < model->n_shops;
         place += builder.groups[builder.n_groups++].n_shops) {
        builder.groups[builder.n_groups] = qiss_stage_group_at(model, place);
        builder.combinations[builder.n_groups] =
            list_combinations(model, &builder.groups[builder.n_groups]);
        moves *= builder.combinations[builder.n_groups]->len;
    }
    for (int b = 0; b < model->n_buffers; b++)
        levels *= pow((double)model->buffers[b].capacity + 1, model->n_products);
    builder.moves = moves <= MAX_JOINT_MOVES && levels <= MAX_JOINT_STATES ? (int)moves : 0;
    if (builder.moves)
        add_joint_table(&builder);
    for (int number = builder.n_groups - 1; !builder.moves && number >= 0; number--)
        add_group_table(&builder, number);
    /* Some lines can keep the pace only by paying for hours in which parts run out. */
    if (!qiss_fit_weight_exponent(fill_tables, &builder)) {
        double clean = trial_surplus(&builder);
        builder.tolerated = FLAW_UNUSED_HOURS;
        if (!qiss_fit_weight_exponent(fill_tables, &builder) && trial_surplus(&builder) <= clean) {
            builder.tolerated = FLAW_NONE;
            qiss_fit_weight_exponent(fill_tables, &builder);
        }
    }
    for (int number = 0; number < builder.n_groups; number++)
        g_array_unref(builder.combinations[number]);
}
