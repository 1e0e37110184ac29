/* From the options as they were given to those of each run. */
#include "base/memory.h"
#include "command/job/option-values.h"
#include "command/job/steps.h"

#include <string.h>

#define DEFAULT_ERROR_BUDGET 0.001
#define DEFAULT_CLASSICAL_RATE 1e9
#define MAX_RUNS 100000

/* Depths take time linear in the days. */
#define MAX_SWEPT_DAYS 2000000

#define PAIR(one, other)                                                                           \
    {                                                                                              \
        QISS_OPTION_##one, QISS_OPTION_##other                                                     \
    }

/* The name of the first of @options that was given, or NULL. */
static const char *given_of(const QissJob *job, guint64 options)
{
    for (int id = 0; id < QISS_N_OPTIONS; id++)
        if (job->values[id] && options >> id & 1)
            return qiss_options[id].name;
    return NULL;
}

static gboolean check_pairs(const QissJob *job, GError **error)
{
    static const struct {
        guint64 these, those;
    } conflicts[] = {
        {QISS_BIT(NO_COST), QISS_BIT(MAX_COST)},
        {QISS_BIT(SEARCH), QISS_BIT(NO_COST) | QISS_BIT(ROTATIONS)},
        {QISS_BIT(FORMULA), QISS_BIT(SEARCH) | QISS_BIT(CLIFFORD_T) | QISS_BIT(PHYSICAL) |
                                QISS_BIT(ERROR_BUDGET) | QISS_BIT(OPTIMIZE)},
        {QISS_BIT(GAS), QISS_BIT(NO_COST) | QISS_BIT(ROTATIONS) | QISS_BIT(SHOTS) | QISS_BIT(TOP)},
        {QISS_BIT(LOWER), QISS_BIT(DECOMPOSE)},
        {QISS_BIT(TABULAR), QISS_BIT(CAPTION) | QISS_BIT(LABEL)},
        {QISS_BIT(SCHEDULE), QISS_BIT(MEASURED) | QISS_BIT(ENCODING)},
        {QISS_BIT(SCHEDULE) | QISS_BIT(MEASURED), QISS_BIT(NO_COUNT) | QISS_BIT(SPECTRUM) |
                                                      QISS_BIT(BY_VOLUME) | QISS_BIT(TIME_LIMIT) |
                                                      QISS_BIT(SEED)},
        {QISS_BIT(TIME_LIMIT), QISS_BIT(SPECTRUM) | QISS_BIT(BY_VOLUME)},
    };
    static const QissOptionId needs[][2] = {PAIR(RUNS, GAS),
                                            PAIR(LAMBDA, GAS),
                                            PAIR(MAX_ROTATIONS, GAS),
                                            PAIR(PRICE, SEARCH),
                                            PAIR(CLASSICAL_RATE, SEARCH),
                                            PAIR(POOL, GAS),
                                            PAIR(PLOT_SIZE, PLOT),
                                            PAIR(PLOT_TITLE, PLOT)};
    for (gsize i = 0; i < G_N_ELEMENTS(conflicts); i++)
        if (given_of(job, conflicts[i].these) && given_of(job, conflicts[i].those))
            return QISS_FAIL(error, INPUT, "--%s does not go with --%s",
                             given_of(job, conflicts[i].these), given_of(job, conflicts[i].those));
    for (gsize i = 0; i < G_N_ELEMENTS(needs); i++)
        if (job->values[needs[i][0]] && !job->values[needs[i][1]])
            return QISS_FAIL(error, INPUT, "--%s needs --%s", qiss_options[needs[i][0]].name,
                             qiss_options[needs[i][1]].name);
    return TRUE;
}

/* A file is one fixed circuit. Options that build a circuit can only be meant for ours beside it,
 * unless they say what the file is checked against. */
static gboolean check_file(const QissJob *job, const QissOptions *options, GError **error)
{
    const guint64 of_the_problem = QISS_BIT(ENCODING) | QISS_BIT(NO_COST) | QISS_BIT(MAX_COST);
    const guint64 building =
        QISS_BIT(MAX_QUBITS) | (job->task == QISS_TASK_VERIFY ? 0 : of_the_problem);
    const char *of_form = given_of(job, QISS_BIT(ROTATIONS) | QISS_BIT(SEARCH) | QISS_BIT(FORMULA) |
                                            QISS_BIT(PAPER) | QISS_BIT(LIST));
    QissTableKind table = options->estimate.table;
    if (of_form || table == QISS_TABLE_OPERATORS || table == QISS_TABLE_ENCODING)
        return QISS_FAIL(error, INPUT,
                         "--%s%s%s does not go with --qasm: it needs to know the parts of a "
                         "search, and a file is taken as it stands",
                         of_form ? of_form : "table", of_form ? "" : " ",
                         of_form ? "" : job->texts[QISS_OPTION_TABLE]);
    if (given_of(job, building) && !QISS_GIVEN(job, CIRCUIT))
        return QISS_FAIL(error, INPUT,
                         "--%s cannot change the circuit of --qasm; it needs a --circuit beside it",
                         given_of(job, building));
    for (int id = 0; id < QISS_N_OPTIONS; id++)
        if (job->listed & qiss_options[id].axis &&
            (building | QISS_BIT(DAYS) | QISS_BIT(MODEL) | QISS_BIT(ENCODING)) >> id & 1)
            return QISS_FAIL(error, INPUT,
                             "--%s takes no list with --qasm, since a file holds one circuit",
                             qiss_options[id].name);
    return TRUE;
}

/* The formats in which an option can show. */
static guint formats_of(const QissJob *job, QissOptionId id)
{
    switch (id) {
    case QISS_OPTION_CAPTION:
    case QISS_OPTION_NO_NOTES:
        return QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX);
    case QISS_OPTION_LABEL:
    case QISS_OPTION_TABULAR:
        return QISS_IN(LATEX);
    case QISS_OPTION_TOP:
    case QISS_OPTION_LIST:
    case QISS_OPTION_SPECTRUM:
    case QISS_OPTION_BY_VOLUME:
        return job->listed ? QISS_IN(JSON) : G_MAXUINT;
    default:
        return G_MAXUINT;
    }
}

static gboolean check_format(const QissJob *job, QissFormat format, GError **error)
{
    for (int id = 0; id < QISS_N_OPTIONS; id++) {
        guint formats = formats_of(job, id);
        if (job->values[id] && !(formats >> format & 1))
            return QISS_FAIL(
                error, INPUT, "--%s %s", qiss_options[id].name,
                formats == QISS_IN(JSON) ? "has no room in a sweep's table; it needs --format json"
                : formats == QISS_IN(LATEX) ? "needs --format latex"
                                            : "needs --format text, markdown or latex");
    }
    return TRUE;
}

static gboolean check_values(const QissJob *job, const QissOptions *options, GError **error)
{
    gboolean oracle_only = options->export.part == QISS_PART_ORACLE;
    if (QISS_GIVEN(job, QASM) && !check_file(job, options, error))
        return FALSE;
    if (QISS_GIVEN(job, PRICE) && !qiss_estimate_is_priced(&options->estimate))
        return QISS_FAIL(error, INPUT, "--price needs --clifford-t or --physical");
    if (mpz_sgn(options->setup.rotations) < 0 && job->task != QISS_TASK_SIMULATE)
        return QISS_FAIL(
            error, INPUT,
            "--rotations best needs the marked share, which only qiss-simulate measures");
    const char *of_circuits =
        given_of(job, QISS_BIT(CIRCUIT) | QISS_BIT(MAX_QUBITS) | QISS_BIT(OPTIMIZE) |
                          QISS_BIT(ENCODING) | QISS_BIT(NO_COST) | QISS_BIT(DECOMPOSE) |
                          QISS_BIT(LOWER) | QISS_BIT(ROTATIONS) | QISS_BIT(PART));
    if (options->export.format == QISS_EXPORT_LP && of_circuits)
        return QISS_FAIL(error, INPUT, "--%s does not go with --format lp, which has no circuit",
                         of_circuits);
    if (options->setup.optimized && options->estimate.table == QISS_TABLE_OPERATORS)
        return QISS_FAIL(error, INPUT,
                         "--optimize merges gates across operators, and so has no table of them");
    if (options->export.flat && options->export.format > QISS_EXPORT_QASM3)
        return QISS_FAIL(error, INPUT, "--flat needs --format qasm2 or qasm3");
    if (oracle_only && options->export.format == QISS_EXPORT_QDK)
        return QISS_FAIL(error, INPUT, "--format qdk counts a whole search, not --part oracle");
    if (mpz_cmp_ui(options->setup.rotations, 1) != 0 &&
        (oracle_only || options->export.format == QISS_EXPORT_DOT))
        return QISS_FAIL(error, INPUT, "--rotations does not go with %s",
                         oracle_only ? "--part oracle" : "--format dot");
    return check_format(job, options->style.format, error);
}

/* Whether an estimate has further tables after that of --table or --paper. */
static gboolean goes_past_table(const QissEstimateOptions *estimate)
{
    return estimate->formula || estimate->search || qiss_estimate_is_priced(estimate);
}

static void warn_of_lost_table(const QissJob *job, const QissOptions *options, GPtrArray *warnings)
{
    const QissEstimateOptions *estimate = &options->estimate;
    const char *option = given_of(job, QISS_BIT(TABLE) | QISS_BIT(PAPER));
    if (!option || !goes_past_table(estimate) || options->style.format == QISS_FORMAT_JSON)
        return;
    /* The figures of --physical are further columns, and need no table of their own. */
    gboolean is_last_list =
        estimate->shows_table && !estimate->formula && !estimate->search && !estimate->clifford_t;
    if (job->listed || (options->style.format == QISS_FORMAT_CSV && !is_last_list))
        g_ptr_array_add(warnings, g_strdup_printf("--%s has no room in this %s; run it alone",
                                                  option, job->listed ? "sweep" : "CSV file"));
}

/* Options that change nothing here, but that a script may well pass to every run. */
static void warn_of_slips(const QissJob *job, const QissOptions *options, GPtrArray *warnings)
{
    const QissEstimateOptions *estimate = &options->estimate;
    if (QISS_GIVEN(job, SEED) && job->task <= QISS_TASK_SIMULATE && !estimate->search &&
        !QISS_GIVEN(job, SHOTS) && !QISS_GIVEN(job, GAS))
        g_ptr_array_add(warnings, g_strdup("--seed changes nothing, since nothing is sampled"));
    if (QISS_GIVEN(job, DECOMPOSE) && qiss_estimate_is_priced(estimate) && !estimate->shows_table &&
        !estimate->search && options->style.format != QISS_FORMAT_JSON)
        g_ptr_array_add(warnings, g_strdup("--decompose changes nothing here, since a priced "
                                           "circuit is lowered by its own rules"));
    if (QISS_GIVEN(job, ROTATIONS) && estimate->table != QISS_TABLE_COMPONENTS &&
        !goes_past_table(estimate) && options->style.format != QISS_FORMAT_JSON)
        g_ptr_array_add(warnings, g_strdup("--rotations changes nothing in this table"));
    warn_of_lost_table(job, options, warnings);
    for (int id = 0; id < QISS_N_OPTIONS; id++)
        if (job->values[id] && qiss_options[id].split == qiss_split_amounts &&
            qiss_amounts_are_ambiguous(job->texts[id]))
            g_ptr_array_add(
                warnings,
                g_strdup_printf("--%s %s is read as %s", qiss_options[id].name, job->texts[id],
                                job->values[id]->len > 1
                                    ? "a list; for one number, leave out the commas"
                                    : "one number; for a list, put a space after each comma"));
}

/* --paper only sets defaults: an option that is given still counts. */
static void follow_paper(const QissJob *job, QissOptions *options)
{
    static const QissTableKind tables[] = {QISS_TABLE_QUBITS, QISS_TABLE_OPERATORS,
                                           QISS_TABLE_COMPONENTS};
    options->estimate.general_column = TRUE;
    if (!QISS_GIVEN(job, TABLE))
        options->estimate.table = tables[options->paper];
    if (!QISS_GIVEN(job, CIRCUIT))
        options->setup.construction = QISS_PUBLISHED;
    options->setup.no_cost |= options->paper != QISS_PAPER_TABLE_2 && !options->setup.max_cost &&
                              !options->estimate.search;
}

/* What builds our circuits says nothing of a file beside them. */
static void set_file_apart(const QissJob *job, QissSetup *setup)
{
    setup->max_qubits = 0;
    if (job->task == QISS_TASK_VERIFY)
        return;
    setup->encoding = QISS_PLAIN;
    setup->max_cost = NULL;
    setup->has_no_line = !given_of(job, QISS_BIT(DAYS) | QISS_BIT(MODEL) | QISS_BIT(CIRCUIT));
}

static void imply(const QissJob *job, QissOptions *options)
{
    QissEstimateOptions *estimate = &options->estimate;
    if (QISS_GIVEN(job, PAPER))
        follow_paper(job, options);
    const GArray *encodings = job->values[QISS_OPTION_ENCODING];
    /* In a list, the plain encoding takes the same circuit as the others. */
    if (encodings && (encodings->len > 1 || options->setup.encoding != QISS_PLAIN) &&
        !QISS_GIVEN(job, CIRCUIT) && !QISS_GIVEN(job, PAPER))
        options->setup.construction = QISS_TOFFOLI;
    if (QISS_GIVEN(job, MAX_QUBITS) && !QISS_GIVEN(job, CIRCUIT) && !QISS_GIVEN(job, PAPER))
        options->setup.construction = QISS_TOFFOLI;
    /* The budget is in the lowered circuit's qubits and Toffolis. */
    estimate->clifford_t |= job->task == QISS_TASK_ESTIMATE && QISS_GIVEN(job, MAX_QUBITS) &&
                            !given_of(job, QISS_BIT(TABLE) | QISS_BIT(DECOMPOSE) |
                                               QISS_BIT(FORMULA) | QISS_BIT(PHYSICAL));
    options->given.has_days = QISS_GIVEN(job, DAYS);
    estimate->clifford_t |= QISS_GIVEN(job, ERROR_BUDGET) && !QISS_GIVEN(job, PHYSICAL);
    /* A CSV file holds one table, and its released columns keep their places. */
    estimate->shows_table = !goes_past_table(estimate) || QISS_GIVEN(job, TABLE) ||
                            (QISS_GIVEN(job, PAPER) && options->style.format != QISS_FORMAT_CSV);
    if (options->setup.qasm)
        set_file_apart(job, &options->setup);
}

static guint count_values(const QissJob *job, QissOptionId id)
{
    return job->values[id] ? job->values[id]->len : 0;
}

/* Files are further circuits, so their list follows that of --circuit and does not multiply it. */
static guint count_choices(const QissJob *job, QissOptionId id)
{
    if (id == QISS_OPTION_QASM)
        return 0;
    return count_values(job, id) +
           (id == QISS_OPTION_CIRCUIT ? count_values(job, QISS_OPTION_QASM) : 0);
}

/* Takes the digits of run number @rest for the options that are compared, or the others.
 */
static void pick_values(const QissJob *job, gboolean circuits, guint *rest, QissOptions *options)
{
    for (int id = QISS_N_OPTIONS - 1; id >= 0; id--) {
        guint choices = count_choices(job, id);
        if (choices == 0 || ((qiss_options[id].axis & QISS_AXES_COMPARED) != 0) != circuits)
            continue;
        guint choice = *rest % choices;
        gboolean is_file = choice >= count_values(job, id);
        const QissOption *option = &qiss_options[is_file ? QISS_OPTION_QASM : id];
        choice -= is_file ? count_values(job, id) : 0;
        memcpy((char *)options + option->offset,
               job->values[option - qiss_options]->data + choice * option->size, option->size);
        *rest /= choices;
    }
}

static gboolean check_work(const QissJob *job, const GArray *runs, GError **error)
{
    gint64 days = 0;
    for (const QissOptions *run = (QissOptions *)runs->data;
         run < (QissOptions *)runs->data + runs->len; run++)
        if (qiss_estimate_is_priced(&run->estimate) && run->setup.days <= QISS_MAX_DEPTH_DAYS)
            days += run->setup.days;
    days /= QISS_GIVEN(job, CIRCUIT) ? job->values[QISS_OPTION_CIRCUIT]->len : 1;
    return days <= MAX_SWEPT_DAYS || QISS_FAIL(error, LIMIT,
                                               "the sweep's days add up to %" G_GINT64_FORMAT
                                               "; for depths the limit is 2,000,000",
                                               days);
}

GArray *qiss_job_resolve_options(const QissJob *job, GPtrArray *warnings, GError **error)
{
    static const mp_limb_t limb = 1;
    static const mpz_t one = MPZ_ROINIT_N((mp_limb_t *)&limb, 1);
    double count = 1;
    for (int id = 0; id < QISS_N_OPTIONS; id++)
        count *= MAX(count_choices(job, id), 1);
    if (count > MAX_RUNS)
        return QISS_FAIL_NULL(error, LIMIT,
                              "the lists combine to %.0f runs, past the limit of 100,000", count);
    if (!check_pairs(job, error) ||
        !qiss_memory_check(2 * count * sizeof(QissOptions), "the sweep", error))
        return NULL;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(QissOptions));
    while (runs->len < count) {
        QissOptions options = {
            .setup = {.days = 1,
                      .rotations = one,
                      .seed = QISS_DEFAULT_SEED,
                      .progress = &job->progress},
            .estimate = {.error_budget = DEFAULT_ERROR_BUDGET,
                         .classical_rate = DEFAULT_CLASSICAL_RATE},
            .simulation = {.budget = -1, .growth = QISS_DEFAULT_GROWTH},
        };
        guint rest = runs->len;
        pick_values(job, TRUE, &rest, &options);
        pick_values(job, FALSE, &rest, &options);
        imply(job, &options);
        if (!check_values(job, &options, error))
            return NULL;
        g_array_append_val(runs, options);
    }
    warn_of_slips(job, (const QissOptions *)runs->data, warnings);
    return check_work(job, runs, error) ? g_steal_pointer(&runs) : NULL;
}
