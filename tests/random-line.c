#include "random-line.h"

static int random_between(GRand *random, int least, int most)
{
    return g_rand_int_range(random, least, most + 1);
}

/* Returns the qubits that the shop takes, and adds its mean output to @mean. */
static int append_shop(GString *text, GRand *random, int stage, int max_bits, int product,
                       gboolean drops, double *mean)
{
    static const char *const prices[] = {"1", "1", "2", "0", "42.50", "0.125", "7"};
    int options = random_between(random, 1, random_between(random, 0, 11) ? 5 : QISS_MAX_OPTIONS);
    options = MIN(options, 1 << max_bits);
    /* An even rate allows half hours. */
    int rate = random_between(random, 1, 6) / 3 + random_between(random, 0, 19) / 19 * 5 +
               (random_between(random, 0, 29) > 0);
    int longest = random_between(random, 2, 12);
    g_string_append_printf(
        text,
        "[shop s%zu]\nstage = %d\nunits_per_hour = %d\ncost_per_hour = %s\nhours =", text->len,
        stage, rate, prices[random_between(random, 0, G_N_ELEMENTS(prices) - 1)]);
    for (int i = 0; i < options; i++) {
        int hours = random_between(random, 0, longest);
        gboolean half = (drops || rate % 2 == 0) && g_rand_boolean(random);
        g_string_append_printf(text, " %d%s", hours, half ? ".5" : "");
        *mean += (double)(rate * hours) / options;
    }
    g_string_append_c(text, '\n');
    if (product >= 0)
        g_string_append_printf(text, "product = p%d\n", product);
    return qiss_unsigned_bits(options - 1);
}

/* Splits @whole at random. */
static void append_parts(GString *text, GRand *random, int whole, int parts, gboolean as_targets)
{
    for (int p = 0; p < parts; p++) {
        int part = p + 1 == parts
                       ? whole
                       : random_between(random, whole / (2 * parts), whole * 3 / (2 * parts));
        if (as_targets)
            g_string_append_printf(text, "[product p%d]\ntarget_per_day = %d\n", p, part);
        else
            g_string_append_printf(text, "%d%s", part, p + 1 < parts ? ", " : "\n");
        whole -= part;
    }
}

RandomLine random_line(guint32 seed, int max_bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    GString *text = g_string_new(NULL);
    int products = (const int[]){1, 1, 2, 2, 3}[random_between(random, 0, 4)];
    gboolean drops = random_between(random, 0, 3) == 0;
    int stages = random_between(random, 1, 4);
    int shifts = random_between(random, 0, 3) ? 1 : random_between(random, 2, 3);
    int wanted_bits = random_between(random, 2, 10);
    int left = MIN(max_bits / shifts, wanted_bits);
    int bits = 0;
    double pace = G_MAXDOUBLE;
    for (int stage = 1; stage <= stages; stage++) {
        double mean = 0;
        int shops = random_between(random, 0, 2) ? 1 : random_between(random, 2, 3);
        /* Each product has a shop of its own, or else the last shop is shared. */
        gboolean dedicated = products > 1 && random_between(random, 0, 3) == 0;
        for (int shop = dedicated ? MAX(shops, products) - 1 : shops - 1; shop >= 0; shop--) {
            int product = dedicated && shop < products ? shop
                          : products > 1 && shop > 0   ? random_between(random, -1, products - 1)
                                                       : -1;
            bits += append_shop(text, random, stage, MAX(0, left - bits - (stages - stage) / 2),
                                product, drops, &mean);
        }
        pace = MIN(pace, mean);
        int capacity = random_between(random, 0, random_between(random, 0, 4) ? 20 : 200);
        if (stage == stages)
            break;
        g_string_append_printf(text,
                               "[buffer b%d]\nafter_stage = %d\ncapacity = %d\ninitial = ", stage,
                               stage, capacity);
        append_parts(text, random, random_between(random, 0, capacity), products, FALSE);
    }
    gboolean percent = g_rand_boolean(random);
    int target = (int)(pace * shifts) + random_between(random, 0, 1);
    int tolerance = random_between(random, 0, percent ? 40 : 5);
    int min_tolerance = random_between(random, 0, 2);
    g_string_append_printf(text,
                           "[line]\ntolerance = %d%s\nmin_tolerance = %d\nshifts_per_day = %d\n",
                           tolerance, percent ? "%" : "", min_tolerance + products - 1, shifts);
    g_string_append_printf(text, "overflow = %s\n", g_rand_boolean(random) ? "idle" : "invalid");
    g_string_append_printf(text, "draw = %s\npartial_units = %s\n",
                           g_rand_boolean(random) ? "fill" : "ratio", drops ? "drop" : "refuse");
    if (products > 1)
        append_parts(text, random, target, products, TRUE);
    else
        g_string_append_printf(text, "target_per_day = %d\n", target);
    int max_days = max_bits / MAX(1, bits * shifts);
    int days = g_rand_boolean(random) ? max_days : random_between(random, 1, max_days);
    g_string_append_printf(text, "# seed %u, %d days\n", seed, days);

    RandomLine line = {.text = g_string_free(text, FALSE)};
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
