/* A line with few levels gets one table over all of them. Any other gets a table for each stage,
 * from the last back, which sees only the buffer after it and what the next stage will take. */
#include "plant/encoding/guided.h"
#include "base/random.h"
#include "plant/encoding/weighting.h"
#include "plant/model/schedule.h"

#include <math.h>
#include <string.h>

#define MOST_LEVELS 256
#define MOST_MOVES 512
#define MOST_CREWS 32
#define MOST_BITS 5
#define STAGE_BITS 2

/* A table plans for no more stock than the work of this many shifts. */
#define SHIFTS_OF_STOCK 4

/* How much less weight full buffers get than empty ones, as a logarithm. An optimum ends empty.
 * The value was chosen by experiment on the paper's line. At 280 days, values from 0 to 2 give from
 * 29 to 67 expected Grover rotations, and this one is near the best. */
#define LEANNESS 1.0

/* The mean output is that of one long run on fixed random codes. */
#define TRIAL_SHIFTS 8192

/* The options of one team's shops. */
typedef struct {
    gint64 units, cost;
    gint64 units_of[QISS_MAX_PRODUCTS];
    guint8 options[QISS_MAX_SHOPS];
} Crew;

typedef enum {
    CLEAN,
    STARVES, /* or idles: some paid hours make nothing */
    OVERFLOWS,
} Flaw;

typedef struct {
    QissEncoding *encoding;
    const QissModel *model;
    const QissProblem *problem;
    int n_teams;
    QissStageGroup teams[QISS_MAX_SHOPS];
    GArray *crews[QISS_MAX_SHOPS]; /* by team: the cheapest for each output, from the least up */
    int moves;                     /* a crew for each team, if there is one table */
    Flaw tolerated;
    double span;
} Guide;

static int by_units(gconstpointer left, gconstpointer right)
{
    const Crew *a = left;
    const Crew *b = right;
    for (int p = -1; p < QISS_MAX_PRODUCTS; p++) {
        gint64 more = p < 0 ? a->units - b->units : a->units_of[p] - b->units_of[p];
        if (more != 0)
            return more > 0 ? 1 : -1;
    }
    return (a->cost > b->cost) - (a->cost < b->cost);
}

/* Keeps the cheapest for each output and, if those are too many, an even spread of them. */
static void thin(GArray *crews)
{
    Crew *crew = (Crew *)crews->data;
    g_array_sort(crews, by_units);
    guint count = 0;
    for (guint i = 0; i < crews->len; i++)
        if (count == 0 ||
            memcmp(crew[i].units_of, crew[count - 1].units_of, sizeof crew->units_of) != 0)
            crew[count++] = crew[i];
    for (guint i = 0; count > MOST_CREWS && i < MOST_CREWS; i++)
        crew[i] = crew[i * (count - 1) / (MOST_CREWS - 1)];
    g_array_set_size(crews, MIN(count, MOST_CREWS));
}

static GArray *list_crews(const QissModel *model, const QissStageGroup *team)
{
    GArray *crews = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Crew)), 1);
    for (int place = 0; place < team->n_shops; place++) {
        const QissShop *shop = &model->shops[team->shops[place]];
        g_autoptr(GArray) before = crews;
        crews = g_array_new(FALSE, FALSE, sizeof(Crew));
        for (guint i = 0; i < before->len * shop->n_options; i++) {
            Crew crew = g_array_index(before, Crew, i / shop->n_options);
            crew.options[place] = i % shop->n_options;
            crew.units += shop->units[crew.options[place]];
            for (int p = 0; p < model->n_products; p++)
                crew.units_of[p] += shop->units_of[p][crew.options[place]];
            crew.cost += shop->cost[crew.options[place]];
            g_array_append_val(crews, crew);
        }
        thin(crews);
    }
    return crews;
}

typedef struct {
    Flaw flaw;
    double logit;
    double harm; /* of a flaw, in units */
} Choice;

/* Lists the choices that are offered, and returns how many they are: all that have no worse flaw
 * than is tolerated or, if there is none, the least harmful. */
static int offer(const Guide *guide, const Choice *choices, int count, int *offered)
{
    int n_offered = 0;
    int best = 0;
    for (int i = 0; i < count; i++) {
        if (choices[i].flaw <= guide->tolerated)
            offered[n_offered++] = i;
        if (choices[i].flaw < choices[best].flaw ||
            (choices[i].flaw == choices[best].flaw && choices[i].harm < choices[best].harm))
            best = i;
    }
    offered[n_offered] = best;
    return MAX(1, n_offered);
}

/* Sets the choice that each code stands for. */
static void deal(const Guide *guide, const Choice *choices, int count, int bits, int *dealt)
{
    int offered[MOST_MOVES + 1] = {0};
    double logits[MOST_MOVES];
    count = offer(guide, choices, count, offered);
    for (int i = 0; i < count; i++)
        logits[i] = choices[offered[i]].logit;
    qiss_apportion(logits, count, 1 << bits, 0, dealt);
    for (int code = 0; code < 1 << bits; code++)
        dealt[code] = offered[dealt[code]];
}

/* Runs @move on @levels, and writes its options, in the order of the stages, if they are wanted. */
static Choice try_move(const Guide *guide, int move, double tilt, gint64 *levels, guint8 *options)
{
    const QissModel *model = guide->model;
    gint64 able[QISS_MAX_SHOPS] = {0};
    gint64 before[QISS_MAX_SHOPS];
    guint8 row[QISS_MAX_SHOPS];
    memcpy(before, levels, model->n_levels * sizeof *levels);
    for (int i = 0; i < guide->n_teams; move /= (int)guide->crews[i++]->len) {
        const QissStageGroup *team = &guide->teams[i];
        const Crew *crew = &g_array_index(guide->crews[i], Crew, move % guide->crews[i]->len);
        able[team->stage] += crew->units;
        for (int place = 0; place < team->n_shops; place++)
            row[team->shops[place]] = crew->options[place];
        if (options)
            memcpy(options + (team->shops - model->shops_by_stage), crew->options, team->n_shops);
    }
    gint64 made = qiss_run_shift(model, row, levels, NULL).made;
    Choice choice = {CLEAN, tilt * (double)made / guide->span,
                     (double)(able[model->n_buffers] - made)};
    for (int b = model->n_buffers - 1; b >= 0; b--) {
        gint64 stock = qiss_buffer_stock(model, levels, b);
        made += stock - qiss_buffer_stock(model, before, b);
        choice.harm += (double)(able[b] - made + MAX(0, stock - model->buffers[b].capacity));
        choice.flaw = stock > model->buffers[b].capacity ? OVERFLOWS : choice.flaw;
        choice.logit -= LEANNESS * (double)stock / (double)MAX(1, model->buffers[b].capacity);
    }
    choice.flaw = MAX(choice.flaw, choice.harm > 0 ? STARVES : CLEAN);
    return choice;
}

static void list_moves(const Guide *guide, int which_case, double tilt, Choice *choices)
{
    for (int move = 0; move < guide->moves; move++) {
        gint64 levels[QISS_MAX_SHOPS];
        qiss_key_to_levels(guide->model, which_case, levels);
        choices[move] = try_move(guide, move, tilt, levels, NULL);
    }
}

/* Fills the cases that the table itself leads to, and no other. Returns its worst flaw. */
static Flaw fill_whole(const Guide *guide, const QissLookupTable *pick, double tilt)
{
    const QissModel *model = guide->model;
    gint64 levels[QISS_MAX_SHOPS];
    qiss_initial_levels(model, levels);
    int queue[MOST_LEVELS] = {qiss_lookup_table_key(model, pick, levels, NULL)};
    memset(pick->reachable, 0, pick->n_keys * sizeof *pick->reachable);
    pick->reachable[queue[0]] = TRUE;
    Flaw worst = CLEAN;
    for (int next = 0, end = 1; next < end; next++) {
        Choice choices[MOST_MOVES] = {0};
        int dealt[1 << MOST_BITS] = {0};
        list_moves(guide, queue[next], tilt, choices);
        deal(guide, choices, guide->moves, pick->bits, dealt);
        for (int code = 0; code < 1 << pick->bits; code++) {
            qiss_key_to_levels(model, queue[next], levels);
            Flaw flaw = try_move(guide, dealt[code], tilt, levels,
                                 qiss_lookup_table_options(pick, queue[next], code))
                            .flaw;
            worst = MAX(worst, flaw);
            int after = qiss_lookup_table_key(model, pick, levels, NULL);
            if (flaw != OVERFLOWS && !pick->reachable[after])
                pick->reachable[queue[end++] = after] = TRUE;
        }
    }
    return worst;
}

static Flaw fill_stage(const Guide *guide, const QissLookupTable *pick, double tilt)
{
    const QissModel *model = guide->model;
    const GArray *crews = guide->crews[guide->n_teams - 1 - (pick - guide->encoding->tables)];
    gboolean sees = pick->key_kind == QISS_KEY_SLACK;
    gint64 demand = sees ? qiss_lookup_table_demand(model, pick).max : 0;
    gint64 capacity = sees ? model->buffers[pick->stage].capacity : G_MAXINT64;
    gint64 planned =
        MIN(capacity, SHIFTS_OF_STOCK * MAX(demand, model->stage_output[pick->stage].max));
    /* A product with a table of its own plans for its share of the room. */
    if (sees && pick->product != QISS_SHARED && model->target_per_day > 0)
        planned = (gint64)((__int128)planned * model->products[pick->product].target_per_day /
                           model->target_per_day);
    Flaw worst = model->n_products > 1 ? OVERFLOWS : STARVES;
    for (int which_case = 0; which_case < pick->n_keys; which_case++) {
        QissRange slack = sees ? qiss_key_to_slacks(pick, which_case) : (QissRange){0, 0};
        Choice choices[MOST_CREWS] = {0};
        int dealt[1 << MOST_BITS] = {0};
        for (guint i = 0; i < crews->len; i++) {
            gint64 units = g_array_index(crews, Crew, i).units;
            gint64 over = slack.max - demand + units - planned;
            gint64 under = demand - slack.min - units;
            choices[i] =
                (Choice){over > 0    ? OVERFLOWS
                         : under > 0 ? STARVES
                                     : CLEAN,
                         tilt * (double)units / guide->span, (double)(over > 0 ? over : under)};
        }
        deal(guide, choices, (int)crews->len, pick->bits, dealt);
        for (int code = 0; code < 1 << pick->bits; code++) {
            const Crew *crew = &g_array_index(crews, Crew, dealt[code]);
            memcpy(qiss_lookup_table_options(pick, which_case, code), crew->options, pick->n_shops);
            worst = slack.max - demand + crew->units > capacity ? OVERFLOWS : worst;
        }
    }
    return worst;
}

/* By how much the product that lags most is above its pace. */
static double trial_lead(const Guide *guide)
{
    const QissModel *model = guide->model;
    const QissEncoding *encoding = guide->encoding;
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
    double lead = INFINITY;
    for (int p = 0; p < model->n_products; p++)
        lead = fmin(lead, made[p] / TRIAL_SHIFTS - (double)guide->problem->corridors[p].min /
                                                       (double)guide->problem->shifts);
    return lead;
}

static double fill(double tilt, gpointer data)
{
    const Guide *guide = data;
    QissEncoding *encoding = guide->encoding;
    Flaw worst = CLEAN;
    for (const QissLookupTable *pick = encoding->tables;
         pick < encoding->tables + encoding->n_tables; pick++) {
        Flaw flaw =
            (pick->key_kind == QISS_KEY_LEVELS ? fill_whole : fill_stage)(guide, pick, tilt);
        worst = MAX(worst, flaw);
    }
    encoding->never_starves = worst == CLEAN && guide->model->n_products == 1;
    /* One table does not tell hours that idle for room from those that lack parts. */
    encoding->never_overflows =
        worst < (guide->moves && guide->model->idles_when_full ? STARVES : OVERFLOWS);
    return trial_lead(guide);
}

/* The code has one bit less than the most moves in any case would need. */
static void add_whole(const Guide *guide)
{
    const QissModel *model = guide->model;
    int level_bits = 0;
    for (int b = 0; b < model->n_buffers; b++)
        level_bits += model->n_products * qiss_unsigned_bits(model->buffers[b].capacity);
    int most = 1;
    for (int which_case = 0; which_case < 1 << level_bits; which_case++) {
        Choice choices[MOST_MOVES] = {0};
        int offered[MOST_MOVES + 1];
        gint64 levels[QISS_MAX_SHOPS];
        qiss_key_to_levels(model, which_case, levels);
        if (qiss_any_buffer_overflows(model, levels))
            continue;
        list_moves(guide, which_case, 0, choices);
        int count = offer(guide, choices, guide->moves, offered);
        most = MAX(most, count);
    }
    int bits = guide->moves > 1 ? CLAMP(qiss_unsigned_bits(most - 1) - 1, 3, MOST_BITS) : 0;
    qiss_encoding_add_table(guide->encoding, model->shops_by_stage, model->n_shops, bits,
                            1 << level_bits)
        ->key_kind = QISS_KEY_LEVELS;
}

static void add_team(const Guide *guide, int number)
{
    const QissModel *model = guide->model;
    const QissStageGroup *team = &guide->teams[number];
    gboolean sees = team->stage < model->n_buffers;
    QissLookupTable seeing = {.key_kind = sees ? QISS_KEY_SLACK : QISS_KEY_NONE,
                              .product = team->product,
                              .stage = team->stage,
                              .n_keys = 1};
    if (sees) {
        QissRange demand = qiss_lookup_table_demand(model, &seeing);
        gint64 most = seeing.max_slack =
            model->buffers[team->stage].capacity + demand.max - demand.min;
        gint64 planned =
            MIN(most, SHIFTS_OF_STOCK * MAX(demand.max, model->stage_output[team->stage].max) +
                          demand.max);
        seeing.dropped_bits = MAX(0, qiss_unsigned_bits(planned) - QISS_SLACK_BITS);
        most >>= seeing.dropped_bits;
        seeing.n_keys = most >> QISS_SLACK_BITS ? 2 << QISS_SLACK_BITS : (int)most + 1;
    }
    int bits = guide->crews[number]->len == 1 ? 0 : sees ? STAGE_BITS : MOST_BITS;
    QissLookupTable *pick =
        qiss_encoding_add_table(guide->encoding, team->shops, team->n_shops, bits, seeing.n_keys);
    pick->key_kind = seeing.key_kind;
    pick->product = seeing.product;
    pick->stage = seeing.stage;
    pick->dropped_bits = seeing.dropped_bits;
    pick->max_slack = seeing.max_slack;
}

void qiss_encoding_add_guided_tables(QissEncoding *encoding, const QissProblem *problem)
{
    const QissModel *model = problem->model;
    QissRange output = model->stage_output[model->n_buffers];
    Guide guide = {encoding, model, problem, .span = (double)MAX(1, output.max - output.min)};
    double moves = 1;
    double levels = 1;
    for (int place = 0; place < model->n_shops; place += guide.teams[guide.n_teams++].n_shops) {
        guide.teams[guide.n_teams] = qiss_stage_group_at(model, place);
        guide.crews[guide.n_teams] = list_crews(model, &guide.teams[guide.n_teams]);
        moves *= guide.crews[guide.n_teams]->len;
    }
    for (int b = 0; b < model->n_buffers; b++)
        levels *= pow((double)model->buffers[b].capacity + 1, model->n_products);
    guide.moves = moves <= MOST_MOVES && levels <= MOST_LEVELS ? (int)moves : 0;
    if (guide.moves)
        add_whole(&guide);
    for (int number = guide.n_teams - 1; !guide.moves && number >= 0; number--)
        add_team(&guide, number);
    /* Some lines can keep the pace only by paying for hours in which parts run out. */
    if (!qiss_fit_weight_exponent(fill, &guide)) {
        double clean = trial_lead(&guide);
        guide.tolerated = STARVES;
        if (!qiss_fit_weight_exponent(fill, &guide) && trial_lead(&guide) <= clean) {
            guide.tolerated = CLEAN;
            qiss_fit_weight_exponent(fill, &guide);
        }
    }
    for (int number = 0; number < guide.n_teams; number++)
        g_array_unref(guide.crews[number]);
}
