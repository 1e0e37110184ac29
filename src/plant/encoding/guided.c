#include "plant/encoding/guided.h"
#include "base/random.h"
#include "plant/encoding/combinations.h"
#include "plant/model/schedule.h"

#include <math.h>
#include <string.h>

/* All the constants here are tuning choices that change the tables, and so the results. */

/* A line gets a joint table if its combinations of levels and its moves are within these limits. */
#define MAX_JOINT_STATES 256
#define MAX_JOINT_MOVES 512

/* These are widths of codes. A joint table has from MIN_JOINT_BITS to MAX_GUIDED_BITS. In the other
 * layout, the last stage has MAX_GUIDED_BITS, and each table that is keyed by a slack has
 * SLACK_TABLE_BITS. */
#define MIN_JOINT_BITS 3
#define MAX_GUIDED_BITS 5
#define SLACK_TABLE_BITS 2

/* A table that is keyed by a slack plans for no more stock than the work of this many shifts. So
 * even a very large buffer has a key that tells its low levels apart. */
#define SHIFTS_OF_STOCK 4

/* In a joint table, a move that leaves a buffer full has e^-STOCK_PENALTY of the weight of one that
 * empties it, since an optimum ends with empty buffers. The value was chosen by experiment on the
 * default line, which is the paper's (docs/encodings.md). At 280 days, values from 0 to 2 give from
 * 29 to 67 expected Grover rotations, and this one is near the best. */
#define STOCK_PENALTY 1.0

/* The mean output is measured over this many shifts. */
#define TRIAL_SHIFTS 8192

/* Both layouts rate their choices in arrays of this length. */
#define MAX_CHOICES MAX_JOINT_MOVES
G_STATIC_ASSERT(QISS_MAX_COMBINATIONS <= MAX_CHOICES);

/* What is wrong with a choice in some state, from best to worst. */
typedef enum {
    FLAW_NONE,
    /* Some paid hours make nothing, for lack of parts or, if the model's idles_when_full is set,
     * for lack of room. */
    FLAW_UNUSED_HOURS,
    /* A buffer ends above its capacity or, when a slack table rates a choice, its planned stock. */
    FLAW_OVERFLOW,
} Flaw;

/* The rating of one choice in one state. */
typedef struct {
    Flaw flaw;
    double log_weight;
    double harm; /* The size of the flaw, in units that are not made or do not fit. */
} Choice;

typedef struct {
    QissEncoding *encoding;
    const QissModel *model;
    const QissProblem *problem;
    int n_groups;
    QissStageGroup groups[QISS_MAX_SHOPS]; /* In the order of the stages. */
    GArray *combinations[QISS_MAX_SHOPS];  /* Each group's QissOptionCombinations. */
    gboolean is_joint;                     /* There is one joint table. */
    /* For a joint table, the product of the groups' numbers of combinations. A move is a number in
     * mixed radix, with a digit for each group, of which the first group's is lowest. */
    int n_moves;
    Flaw tolerated; /* The worst flaw that an admitted choice may have. */
    /* The span of the last stage's output. Every table divides the exponent by this one span, so
     * all stages have the same theta (weighting.h). */
    double span;
} Builder;

static const QissOptionCombination *combination_at(const Builder *builder, int group, int index)
{
    return &g_array_index(builder->combinations[group], QissOptionCombination, index);
}

static gboolean is_less_harmful(const Choice *a, const Choice *b)
{
    return a->flaw < b->flaw || (a->flaw == b->flaw && a->harm < b->harm);
}

/* Writes the indices of the choices that may get codes, and returns their number. They are all
 * whose flaw is tolerated. Every code must stand for something, so if there is none, the least
 * harmful is admitted. */
static int list_admitted(const Builder *builder, const Choice *choices, int n_choices,
                         int *admitted)
{
    int n_admitted = 0;
    int least_harmful = 0;
    for (int i = 0; i < n_choices; i++) {
        if (choices[i].flaw <= builder->tolerated)
            admitted[n_admitted++] = i;
        if (is_less_harmful(&choices[i], &choices[least_harmful]))
            least_harmful = i;
    }
    if (n_admitted == 0)
        admitted[n_admitted++] = least_harmful;
    return n_admitted;
}

/* Shares the 2^@bits codes of one row among the admitted choices. One of low weight may get none.
 */
static void apportion_codes(const Builder *builder, const Choice *choices, int n_choices, int bits,
                            int *choice_of_code)
{
    g_assert(n_choices <= MAX_CHOICES && bits <= MAX_GUIDED_BITS);
    int admitted[MAX_CHOICES] = {0};
    int n_admitted = list_admitted(builder, choices, n_choices, admitted);
    double log_weights[MAX_CHOICES];
    for (int i = 0; i < n_admitted; i++)
        log_weights[i] = choices[admitted[i]].log_weight;
    int admitted_of_code[1 << MAX_GUIDED_BITS] = {0};
    qiss_apportion(log_weights, n_admitted, 1 << bits, 0, admitted_of_code);
    for (int code = 0; code < 1 << bits; code++)
        choice_of_code[code] = admitted[admitted_of_code[code]];
}

/* The joint table. */

/* Writes the options of @move to @shop_options, by shop. It adds to @scheduled what each stage
 * would make if it had the parts. */
static void expand_move(const Builder *builder, int move, guint8 *shop_options, gint64 *scheduled)
{
    for (int g = 0; g < builder->n_groups; g++) {
        const QissStageGroup *group = &builder->groups[g];
        int radix = (int)builder->combinations[g]->len;
        const QissOptionCombination *combination = combination_at(builder, g, move % radix);
        move /= radix;
        scheduled[group->stage] += combination->units;
        for (int place = 0; place < group->n_shops; place++)
            shop_options[group->shops[place]] = combination->options[place];
    }
}

/* Runs one shift of @move, which updates @levels, and rates it. The move's options are written to
 * @shop_options. */
static Choice run_move(const Builder *builder, int move, double exponent, gint64 *levels,
                       guint8 *shop_options)
{
    const QissModel *model = builder->model;
    gint64 scheduled[QISS_MAX_SHOPS] = {0};
    expand_move(builder, move, shop_options, scheduled);
    gint64 before[QISS_MAX_SHOPS];
    memcpy(before, levels, model->n_levels * sizeof *levels);
    gint64 delivered = qiss_run_shift(model, shop_options, levels, NULL).made;

    Choice choice = {
        .flaw = FLAW_NONE,
        .log_weight = exponent * (double)delivered / builder->span,
        .harm = (double)(scheduled[model->n_stages - 1] - delivered),
    };
    gint64 stage_made = delivered;
    for (int b = model->n_buffers - 1; b >= 0; b--) {
        gint64 stock = qiss_buffer_stock(model, levels, b);
        gint64 capacity = model->buffers[b].capacity;
        /* Stage b made what the next stage made, plus what the buffer between them gained. */
        stage_made += stock - qiss_buffer_stock(model, before, b);
        gint64 not_made = scheduled[b] - stage_made;
        gint64 excess = MAX(0, stock - capacity);
        choice.harm += (double)(not_made + excess);
        if (excess > 0)
            choice.flaw = FLAW_OVERFLOW;
        choice.log_weight -= STOCK_PENALTY * (double)stock / (double)MAX(1, capacity);
    }
    if (choice.flaw == FLAW_NONE && choice.harm > 0)
        choice.flaw = FLAW_UNUSED_HOURS;
    return choice;
}

/* Rates every move in the state that @key stands for. */
static void rate_moves(const Builder *builder, int key, double exponent, Choice *choices)
{
    for (int move = 0; move < builder->n_moves; move++) {
        gint64 levels[QISS_MAX_SHOPS];
        guint8 shop_options[QISS_MAX_SHOPS];
        qiss_key_to_levels(builder->model, key, levels);
        choices[move] = run_move(builder, move, exponent, levels, shop_options);
    }
}

/* Fills the rows that the table itself can lead to, by a breadth-first search from the initial
 * levels, and marks the others unreachable. Returns the worst flaw of any entry that it filled. */
static Flaw fill_joint_table(const Builder *builder, const QissLookupTable *table, double exponent)
{
    const QissModel *model = builder->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    int queue[MAX_JOINT_STATES] = {qiss_lookup_table_key(model, table, levels, NULL)};
    int n_queued = 1;
    memset(table->reachable, 0, table->n_keys * sizeof *table->reachable);
    table->reachable[queue[0]] = TRUE;

    Flaw worst = FLAW_NONE;
    for (int next = 0; next < n_queued; next++) {
        int key = queue[next];
        Choice choices[MAX_JOINT_MOVES] = {0};
        int move_of_code[1 << MAX_GUIDED_BITS] = {0};
        rate_moves(builder, key, exponent, choices);
        apportion_codes(builder, choices, builder->n_moves, table->bits, move_of_code);
        for (int code = 0; code < 1 << table->bits; code++) {
            guint8 shop_options[QISS_MAX_SHOPS] = {0};
            qiss_key_to_levels(model, key, levels);
            Flaw flaw = run_move(builder, move_of_code[code], exponent, levels, shop_options).flaw;
            worst = MAX(worst, flaw);
            guint8 *options = qiss_lookup_table_options(table, key, code);
            for (int i = 0; i < table->n_shops; i++)
                options[i] = shop_options[table->shops[i]];

            int key_after = qiss_lookup_table_key(model, table, levels, NULL);
            if (flaw != FLAW_OVERFLOW && !table->reachable[key_after]) {
                g_assert(n_queued < MAX_JOINT_STATES);
                table->reachable[key_after] = TRUE;
                queue[n_queued++] = key_after;
            }
        }
    }
    return worst;
}

/* The greatest number of moves that are admitted in any state within the capacities. */
static int max_admitted_moves(const Builder *builder, int n_keys)
{
    int max_admitted = 1;
    for (int key = 0; key < n_keys; key++) {
        gint64 levels[QISS_MAX_SHOPS];
        qiss_key_to_levels(builder->model, key, levels);
        if (qiss_any_buffer_overflows(builder->model, levels))
            continue;
        Choice choices[MAX_JOINT_MOVES] = {0};
        int admitted[MAX_JOINT_MOVES];
        rate_moves(builder, key, 0, choices);
        int n_admitted = list_admitted(builder, choices, builder->n_moves, admitted);
        max_admitted = MAX(max_admitted, n_admitted);
    }
    return max_admitted;
}

/* Adds the joint table, still empty. Within the limits on its width, the code has one bit less than
 * it would take to number the admitted moves of every state. That is a tuning choice: it saves a
 * qubit in each shift, and moves of low weight may go without a code. */
static void add_joint_table(const Builder *builder)
{
    const QissModel *model = builder->model;
    int key_bits = 0;
    for (int b = 0; b < model->n_buffers; b++)
        key_bits += model->n_products * qiss_unsigned_bits(model->buffers[b].capacity);
    int n_keys = 1 << key_bits;
    int bits = 0;
    if (builder->n_moves > 1) {
        int bits_for_all = qiss_unsigned_bits(max_admitted_moves(builder, n_keys) - 1);
        bits = CLAMP(bits_for_all - 1, MIN_JOINT_BITS, MAX_GUIDED_BITS);
    }
    QissLookupTable *table = qiss_encoding_add_table(builder->encoding, model->shops_by_stage,
                                                     model->n_shops, bits, n_keys);
    table->key_kind = QISS_KEY_LEVELS;
}

/* The tables of the groups. */

/* The work of SHIFTS_OF_STOCK shifts, of the stage of @table or of the next if that is faster. */
static gint64 stock_limit(const QissModel *model, const QissLookupTable *table)
{
    gint64 max_demand = qiss_lookup_table_demand(model, table).max;
    return SHIFTS_OF_STOCK * MAX(max_demand, model->stage_output[table->stage].max);
}

/* The highest level to which @table should fill the buffer after it. */
static gint64 planned_stock(const QissModel *model, const QissLookupTable *table)
{
    gint64 planned = MIN(model->buffers[table->stage].capacity, stock_limit(model, table));
    if (table->product == QISS_SHARED || model->target_per_day == 0)
        return planned;
    /* A product with a table of its own plans for its share of the room. */
    return (gint64)((__int128)planned * model->products[table->product].target_per_day /
                    model->target_per_day);
}

/* The level that the buffer after @table would end the shift with, in the row of @key, if the
 * table's shops made nothing. A negative one is what the next stage would lack. It is a range,
 * since a key may stand for several slacks. */
static QissRange level_without_supply(const QissModel *model, const QissLookupTable *table, int key)
{
    QissRange slack = qiss_key_to_slacks(table, key);
    gint64 max_demand = qiss_lookup_table_demand(model, table).max;
    return (QissRange){slack.min - max_demand, slack.max - max_demand};
}

/* Sets the flaw of a @choice that adds @units to a buffer which would otherwise end in @level. More
 * than the @planned stock is rated as an overflow, even if the buffer has the room. */
static void rate_supply(Choice *choice, gint64 units, QissRange level, gint64 planned)
{
    gint64 excess = level.max + units - planned;
    gint64 shortage = -(level.min + units);
    if (excess > 0) {
        choice->flaw = FLAW_OVERFLOW;
        choice->harm = (double)excess;
    } else if (shortage > 0) {
        choice->flaw = FLAW_UNUSED_HOURS;
        choice->harm = (double)shortage;
    }
}

/* Fills every row of the @table of a @group. Returns the worst flaw that cannot be ruled out. */
static Flaw fill_group_table(const Builder *builder, int group, const QissLookupTable *table,
                             double exponent)
{
    const QissModel *model = builder->model;
    int n_choices = (int)builder->combinations[group]->len;
    gboolean has_buffer = table->key_kind == QISS_KEY_SLACK;
    gint64 planned = has_buffer ? planned_stock(model, table) : 0;

    /* The table does not see whether its own stage has parts, so unused hours are always possible.
     * With several products, so is an overflow: the next stage may have hours for a product that
     * is not there, and so take less than its demand. */
    Flaw worst = model->n_products > 1 ? FLAW_OVERFLOW : FLAW_UNUSED_HOURS;
    for (int key = 0; key < table->n_keys; key++) {
        QissRange level = has_buffer ? level_without_supply(model, table, key) : (QissRange){0, 0};
        Choice choices[QISS_MAX_COMBINATIONS] = {0};
        for (int i = 0; i < n_choices; i++) {
            gint64 units = combination_at(builder, group, i)->units;
            choices[i].log_weight = exponent * (double)units / builder->span;
            if (has_buffer)
                rate_supply(&choices[i], units, level, planned);
        }
        int choice_of_code[1 << MAX_GUIDED_BITS] = {0};
        apportion_codes(builder, choices, n_choices, table->bits, choice_of_code);
        for (int code = 0; code < 1 << table->bits; code++) {
            const QissOptionCombination *chosen =
                combination_at(builder, group, choice_of_code[code]);
            memcpy(qiss_lookup_table_options(table, key, code), chosen->options, table->n_shops);
            if (has_buffer && level.max + chosen->units > model->buffers[table->stage].capacity)
                worst = FLAW_OVERFLOW;
        }
    }
    return worst;
}

/* Sizes the key of a @table whose stage and product are set. It drops just enough low bits for the
 * slack of any planned stock to fit in QISS_SLACK_BITS. */
static void size_slack_key(const QissModel *model, QissLookupTable *table)
{
    QissRange demand = qiss_lookup_table_demand(model, table);
    table->key_kind = QISS_KEY_SLACK;
    /* The slack is greatest when the buffer is full and the next stage takes the least. */
    table->max_slack = model->buffers[table->stage].capacity + demand.max - demand.min;
    /* No planned stock is above the limit, and a slack exceeds its level by at most demand.max. */
    gint64 max_planned_slack = MIN(table->max_slack, stock_limit(model, table) + demand.max);
    table->dropped_bits = MAX(0, qiss_unsigned_bits(max_planned_slack) - QISS_SLACK_BITS);
    gint64 max_coarse_slack = table->max_slack >> table->dropped_bits;
    if (max_coarse_slack < 1 << QISS_SLACK_BITS)
        table->n_keys = (int)max_coarse_slack + 1;
    else
        table->n_keys = 1 << (QISS_SLACK_BITS + 1);
}

/* Adds the table of the group with this @index, still empty. */
static void add_group_table(const Builder *builder, int index)
{
    const QissModel *model = builder->model;
    const QissStageGroup *group = &builder->groups[index];
    /* The number of rows depends on the key, so that is worked out before the table is added. */
    QissLookupTable shape = {
        .key_kind = QISS_KEY_NONE,
        .product = group->product,
        .stage = group->stage,
        .n_keys = 1,
    };
    int bits = MAX_GUIDED_BITS;
    if (group->stage < model->n_buffers) {
        size_slack_key(model, &shape);
        bits = SLACK_TABLE_BITS;
    }
    if (builder->combinations[index]->len == 1)
        bits = 0;
    QissLookupTable *table = qiss_encoding_add_table(builder->encoding, group->shops,
                                                     group->n_shops, bits, shape.n_keys);
    table->key_kind = shape.key_kind;
    table->product = shape.product;
    table->stage = shape.stage;
    table->dropped_bits = shape.dropped_bits;
    table->max_slack = shape.max_slack;
}

/* Fitting the exponent. */

/* Runs the line on random codes, and returns the mean output per shift minus the pace, for the
 * product where that is least. Every call draws the same codes, so the tables are reproducible and
 * exponents are compared on equal terms. A shift that overflows is undone, and makes nothing. */
static double trial_surplus(const Builder *builder)
{
    const QissModel *model = builder->model;
    const QissProblem *problem = builder->problem;
    const QissEncoding *encoding = builder->encoding;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    guint64 random = 0;
    double made[QISS_MAX_PRODUCTS] = {0};
    for (int shift = 0; shift < TRIAL_SHIFTS; shift++) {
        guint8 codes[QISS_MAX_SHOPS];
        for (int i = 0; i < encoding->n_tables; i++)
            codes[i] = qiss_random_next(&random) % (1U << encoding->tables[i].bits);
        guint8 shop_options[QISS_MAX_SHOPS];
        qiss_encoding_decode_shift(encoding, codes, levels, shop_options);
        gint64 before[QISS_MAX_SHOPS];
        memcpy(before, levels, model->n_levels * sizeof *levels);
        QissShiftResult result = qiss_run_shift(model, shop_options, levels, NULL);
        if (qiss_any_buffer_overflows(model, levels)) {
            memcpy(levels, before, model->n_levels * sizeof *levels);
            continue;
        }
        for (int p = 0; p < model->n_products; p++)
            made[p] += (double)result.made_of[p];
    }
    double surplus = INFINITY;
    for (int p = 0; p < model->n_products; p++) {
        double pace = (double)problem->corridors[p].min / (double)problem->shifts;
        surplus = fmin(surplus, made[p] / TRIAL_SHIFTS - pace);
    }
    return surplus;
}

/* A QissFillTablesFunc for either layout. It also records what the tables rule out. */
static double fill_tables(double exponent, gpointer data)
{
    const Builder *builder = data;
    const QissModel *model = builder->model;
    QissEncoding *encoding = builder->encoding;
    Flaw worst = FLAW_NONE;
    if (builder->is_joint) {
        worst = fill_joint_table(builder, &encoding->tables[0], exponent);
    } else {
        for (int t = 0; t < encoding->n_tables; t++) {
            int group = builder->n_groups - 1 - t;
            Flaw flaw = fill_group_table(builder, group, &encoding->tables[t], exponent);
            worst = MAX(worst, flaw);
        }
    }
    /* Flaws are judged by each stage's total output. With several products, one may run out while
     * a shared shop makes up the total with another, so a shortage can go without a flaw. */
    encoding->never_starves = worst == FLAW_NONE && model->n_products == 1;
    /* A joint table does not tell hours that idle for room from those that lack parts. So on a line
     * that idles, any unused hours may come from a full buffer. */
    if (builder->is_joint && model->idles_when_full)
        encoding->never_overflows = worst == FLAW_NONE;
    else
        encoding->never_overflows = worst != FLAW_OVERFLOW;
    return trial_surplus(builder);
}

/* Leaves the tables in their final state. Some lines can keep the pace only by paying for hours in
 * which parts run out. Such hours are tolerated if the pace cannot be kept without them, and if
 * they bring the output nearer to it. */
static void fit_tables(Builder *builder)
{
    builder->tolerated = FLAW_NONE;
    if (qiss_fit_weight_exponent(fill_tables, builder))
        return;
    double strict_surplus = trial_surplus(builder);

    builder->tolerated = FLAW_UNUSED_HOURS;
    if (qiss_fit_weight_exponent(fill_tables, builder) || trial_surplus(builder) > strict_surplus)
        return;

    /* The unused hours did not help. Their fit has overwritten the first, which is made again. */
    builder->tolerated = FLAW_NONE;
    qiss_fit_weight_exponent(fill_tables, builder);
}

static void list_groups(Builder *builder)
{
    const QissModel *model = builder->model;
    int place = 0;
    while (place < model->n_shops) {
        QissStageGroup group = qiss_stage_group_at(model, place);
        builder->groups[builder->n_groups] = group;
        builder->combinations[builder->n_groups] = qiss_list_option_combinations(model, &group);
        builder->n_groups++;
        place += group.n_shops;
    }
}

/* The counts are in floating point, since a large line's would overflow an integer. */
static void choose_layout(Builder *builder)
{
    const QissModel *model = builder->model;
    double n_moves = 1;
    for (int g = 0; g < builder->n_groups; g++)
        n_moves *= builder->combinations[g]->len;
    double n_states = 1;
    for (int b = 0; b < model->n_buffers; b++)
        n_states *= pow((double)model->buffers[b].capacity + 1, model->n_products);
    builder->is_joint = n_moves <= MAX_JOINT_MOVES && n_states <= MAX_JOINT_STATES;
    builder->n_moves = builder->is_joint ? (int)n_moves : 0;
}

void qiss_encoding_add_guided_tables(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    g_assert(encoding->n_tables == 0);
    Builder builder = {
        .encoding = encoding,
        .model = model,
        .problem = problem,
        .tolerated = FLAW_NONE,
        .span = qiss_stage_output_span(model, model->n_stages - 1),
    };
    list_groups(&builder);
    choose_layout(&builder);
    if (builder.is_joint) {
        add_joint_table(&builder);
    } else {
        /* A slack needs the options of the next stage, so later stages are looked up first. */
        for (int g = builder.n_groups - 1; g >= 0; g--)
            add_group_table(&builder, g);
    }
    fit_tables(&builder);
    for (int g = 0; g < builder.n_groups; g++)
        g_array_unref(builder.combinations[g]);
}
