#include "random-line.h"

/* A model file that is being written. Every random number comes from one generator, so adding or
 * moving a draw changes the line of every seed. */
typedef struct {
    GRand *random;
    GString *text;
    int n_products;
    int n_stages;
    int shifts_per_day;
    gboolean drops_partial_units;
    int max_shift_bits; /* The qubits that one shift may take. */
    int shift_bits;     /* The qubits that the shops so far take. */
} Writer;

static int random_between(GRand *random, int min, int max)
{
    return g_rand_int_range(random, min, max + 1);
}

static gboolean one_in(GRand *random, int count)
{
    return random_between(random, 0, count - 1) == 0;
}

/* Units per hour: mostly from 1 to 3, sometimes 5 more, and seldom 0. */
static int random_rate(GRand *random)
{
    int rate = random_between(random, 1, 6) / 3;
    if (random_between(random, 1, 20) == 20)
        rate += 5;
    if (!one_in(random, 30))
        rate++;
    return rate;
}

/* Appends a shop of @stage for @product, which may be QISS_SHARED. Its hours are unsorted and may
 * repeat. It adds about the shop's mean output to @mean_output. */
static void append_shop(Writer *writer, int stage, int product, double *mean_output)
{
    static const char *const prices[] = {"1", "1", "2", "0", "42.50", "0.125", "7"};
    GRand *random = writer->random;
    GString *text = writer->text;
    int bits_for_later_stages = (writer->n_stages - stage) / 2;
    int max_bits = MAX(0, writer->max_shift_bits - writer->shift_bits - bits_for_later_stages);
    int max_options = one_in(random, 12) ? QISS_MAX_OPTIONS : 5;
    int options = random_between(random, 1, max_options);
    options = MIN(options, 1 << max_bits);
    int rate = random_rate(random);
    int longest = random_between(random, 2, 12);
    const char *price = prices[random_between(random, 0, G_N_ELEMENTS(prices) - 1)];
    /* The length of the text so far serves as a name that is unique. */
    g_string_append_printf(
        text,
        "[shop s%zu]\nstage = %d\nunits_per_hour = %d\ncost_per_hour = %s\nhours =", text->len,
        stage, rate, price);
    gboolean allows_half_hours = writer->drops_partial_units || rate % 2 == 0;
    for (int i = 0; i < options; i++) {
        int hours = random_between(random, 0, longest);
        gboolean has_half = allows_half_hours && g_rand_boolean(random);
        g_string_append_printf(text, " %d%s", hours, has_half ? ".5" : "");
        *mean_output += (double)(rate * hours) / options;
    }
    g_string_append_c(text, '\n');
    if (product != QISS_SHARED)
        g_string_append_printf(text, "product = p%d\n", product);
    writer->shift_bits += qiss_unsigned_bits(options - 1);
}

/* Appends the shops of @stage, which counts from 1, and returns about their mean output. Every
 * product must be served: either each has a shop of its own, or the last shop is shared. */
static double append_stage(Writer *writer, int stage)
{
    GRand *random = writer->random;
    int n_products = writer->n_products;
    int n_shops = one_in(random, 3) ? random_between(random, 2, 3) : 1;
    gboolean is_dedicated = n_products > 1 && one_in(random, 4);
    if (is_dedicated)
        n_shops = MAX(n_shops, n_products);
    double mean_output = 0;
    for (int shop = n_shops - 1; shop >= 0; shop--) {
        int product = QISS_SHARED;
        if (is_dedicated && shop < n_products)
            product = shop;
        else if (n_products > 1 && shop > 0)
            product = random_between(random, QISS_SHARED, n_products - 1);
        append_shop(writer, stage, product, &mean_output);
    }
    return mean_output;
}

/* Splits @whole at random into a part for each product. */
static void split_among_products(const Writer *writer, int whole, int *parts)
{
    int count = writer->n_products;
    g_assert(count >= 1);
    for (int p = 0; p < count - 1; p++) {
        parts[p] = random_between(writer->random, whole / (2 * count), whole * 3 / (2 * count));
        whole -= parts[p];
    }
    parts[count - 1] = whole;
}

static void append_buffer(const Writer *writer, int stage, int capacity)
{
    g_string_append_printf(writer->text,
                           "[buffer b%d]\nafter_stage = %d\ncapacity = %d\ninitial = ", stage,
                           stage, capacity);
    int levels[QISS_MAX_PRODUCTS] = {0};
    split_among_products(writer, random_between(writer->random, 0, capacity), levels);
    for (int p = 0; p < writer->n_products; p++)
        g_string_append_printf(writer->text, "%d%s", levels[p],
                               p + 1 < writer->n_products ? ", " : "\n");
}

/* Appends [line] and the products. The target is near the @pace, which is the slowest stage's mean
 * output in a shift, so that a line is likely to have both valid and invalid schedules. */
static void append_line_section(const Writer *writer, double pace)
{
    GRand *random = writer->random;
    GString *text = writer->text;
    gboolean is_percent = g_rand_boolean(random);
    int target = (int)(pace * writer->shifts_per_day) + random_between(random, 0, 1);
    int tolerance = random_between(random, 0, is_percent ? 40 : 5);
    int min_tolerance = random_between(random, 0, 2) + writer->n_products - 1;
    g_string_append_printf(text,
                           "[line]\ntolerance = %d%s\nmin_tolerance = %d\nshifts_per_day = %d\n",
                           tolerance, is_percent ? "%" : "", min_tolerance, writer->shifts_per_day);
    g_string_append_printf(text, "overflow = %s\n", g_rand_boolean(random) ? "idle" : "invalid");
    g_string_append_printf(text, "draw = %s\npartial_units = %s\n",
                           g_rand_boolean(random) ? "fill" : "ratio",
                           writer->drops_partial_units ? "drop" : "refuse");
    if (writer->n_products == 1) {
        g_string_append_printf(text, "target_per_day = %d\n", target);
        return;
    }
    int targets[QISS_MAX_PRODUCTS] = {0};
    split_among_products(writer, target, targets);
    for (int p = 0; p < writer->n_products; p++)
        g_string_append_printf(text, "[product p%d]\ntarget_per_day = %d\n", p, targets[p]);
}

RandomLine random_line(guint32 seed, int max_bits)
{
    static const int product_counts[] = {1, 1, 2, 2, 3};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Writer writer = {.random = random, .text = g_string_new(NULL)};
    writer.n_products = product_counts[random_between(random, 0, G_N_ELEMENTS(product_counts) - 1)];
    writer.drops_partial_units = one_in(random, 4);
    writer.n_stages = random_between(random, 1, 4);
    writer.shifts_per_day = one_in(random, 4) ? random_between(random, 2, 3) : 1;
    int wanted_bits = random_between(random, 2, 10);
    writer.max_shift_bits = MIN(max_bits / writer.shifts_per_day, wanted_bits);

    double pace = G_MAXDOUBLE;
    for (int stage = 1; stage <= writer.n_stages; stage++) {
        double mean_output = append_stage(&writer, stage);
        pace = MIN(pace, mean_output);
        int max_capacity = one_in(random, 5) ? 200 : 20;
        int capacity = random_between(random, 0, max_capacity);
        if (stage < writer.n_stages)
            append_buffer(&writer, stage, capacity);
    }
    append_line_section(&writer, pace);

    int max_days = max_bits / MAX(1, writer.shift_bits * writer.shifts_per_day);
    int days = g_rand_boolean(random) ? max_days : random_between(random, 1, max_days);
    g_string_append_printf(writer.text, "# seed %u, %d days\n", seed, days);

    RandomLine line = {.text = g_string_free(writer.text, FALSE)};
    line.model = parse_model(line.text);
    line.problem = make_problem(line.model, days);
    return line;
}

void random_line_clear(RandomLine *line)
{
    qiss_model_free(line->model);
    g_free(line->text);
}

BruteForce brute_force(const QissProblem *problem)
{
    BruteForce result = {.least_cost = G_MAXINT64, .at_cost = g_hash_table_new(NULL, NULL)};
    g_autofree guint8 *schedule = g_malloc(qiss_schedule_size(problem));
    for (guint64 index = 0; index >> problem->decision_bits == 0; index++) {
        qiss_schedule_from_index(problem, index, schedule);
        QissVerdict verdict = qiss_schedule_evaluate(problem, schedule);
        if (verdict.broken_rule != QISS_RULE_NONE)
            continue;
        gpointer key = GSIZE_TO_POINTER(verdict.cost);
        gsize count = GPOINTER_TO_SIZE(g_hash_table_lookup(result.at_cost, key)) + 1;
        g_hash_table_insert(result.at_cost, key, GSIZE_TO_POINTER(count));
        result.valid++;
        if (verdict.cost <= result.least_cost) {
            result.least_cost = verdict.cost;
            result.optimal = (gint64)count;
        }
    }
    return result;
}

void brute_force_clear(BruteForce *result)
{
    g_hash_table_unref(result->at_cost);
}
