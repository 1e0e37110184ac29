#include "command/estimate/estimate-tool.h"
#include "command/common/qasm-option.h"
#include "command/estimate/estimate-report.h"
#include "command/estimate/hardware-option.h"
#include "command/options/lists.h"
#include "command/options/readers.h"

/* Depths take time that is linear in the days, so the days of a priced sweep may add up to this. */
#define MAX_SWEPT_DAYS 2000000

/* Counting the spectra of all days in one pass takes about as long as a few counts for the longest.
 * So a sweep does that only if --days lists at least so many values. */
#define MIN_SIZES_WORTH_SHARING 12

/* In the order of the words of --paper. */
typedef enum {
    PAPER_TABLE_2,
    PAPER_TABLE_4,
    PAPER_TABLE_5,
} PaperTable;

/* The options of one run. */
typedef struct {
    QissCommonOptions common;
    QissEstimateOptions estimate;
    PaperTable paper;
} Options;

#define FIELD(member) QISS_OPTION_FIELD(Options, member)

#define COUNTS_GROUP "Gate counts"
#define FAULT_TOLERANCE_GROUP "Fault tolerance"
#define SEARCH_GROUP "The cost of a whole search"

static const Options defaults = {
    .estimate = {.table = QISS_TABLE_COMPONENTS,
                 .price = QISS_PLAN_EXPECTED,
                 .error_budget = 0.001,
                 .classical_rate = 1e9},
};

static const QissOption table_option = {
    .name = "table",
    .argument = "KIND",
    .group = COUNTS_GROUP,
    .help = "components (default), operators, qubits or encoding",
    FIELD(estimate.table),
    .read = qiss_read_word,
    .words = "components|operators|qubits|encoding",
    .label_role = QISS_LABEL_SPELT_OUT,
};

static const QissOption paper_option = {
    .name = "paper",
    .argument = "TABLE",
    .group = COUNTS_GROUP,
    .help = "compute the paper's Table 2, 4 or 5",
    FIELD(paper),
    .read = qiss_read_word,
    .words = "2|4|5",
};

static const QissOption formula_option = {
    .name = "formula",
    .group = COUNTS_GROUP,
    .help = "give the counts as formulas in the days",
    FIELD(estimate.formula),
    .label_role = QISS_LABEL_SPELT_OUT,
};

/* In the other tools, --clifford-t is qiss_option_lower, which changes the circuit. Here it asks
 * for the fault-tolerant cost, and the paper's tables keep their gates. */
static const QissOption clifford_t_option = {
    .name = "clifford-t",
    .group = FAULT_TOLERANCE_GROUP,
    .help = "count Cliffords, T, Toffolis, rotations and depth",
    FIELD(estimate.clifford_t),
    .label_role = QISS_LABEL_SPELT_OUT,
};

static const QissOption error_budget_option = {
    .name = "error-budget",
    .argument = "E",
    .group = FAULT_TOLERANCE_GROUP,
    .help = "chance that the whole run fails (default 0.001)",
    FIELD(estimate.error_budget),
    .read = qiss_read_real,
    .above = 1e-300,
    .below = 1,
    .split = qiss_split_numbers,
    .axis = QISS_AXIS_BUDGET,
};

static const QissOption physical_option = {
    .name = "physical",
    .argument = "QUBIT_MODEL",
    .group = FAULT_TOLERANCE_GROUP,
    .help = "surface-code estimate: gate_ns_e3, gate_us_e4, ... or all",
    FIELD(estimate.hardware),
    .read = qiss_read_hardware,
    .words = "gate_ns_e3|gate_ns_e4|gate_us_e3|gate_us_e4",
    .split = qiss_split_machines,
    .axis = QISS_AXIS_HARDWARE,
};

static const QissOption search_option = {
    .name = "search",
    .group = SEARCH_GROUP,
    .help = "estimate a whole adaptive search",
    FIELD(estimate.search),
};

static const QissOption price_option = {
    .name = "price",
    .argument = "RUN",
    .group = SEARCH_GROUP,
    .help = "the search to price: expected (default), budget-99 or stop-rule",
    FIELD(estimate.price),
    .read = qiss_read_word,
    .words = "expected|budget-99|stop-rule",
    .needs = &search_option,
};

static const QissOption classical_rate_option = {
    .name = "classical-rate",
    .argument = "R",
    .group = SEARCH_GROUP,
    .help = "shifts that a classical machine evaluates in a second (default 1e9)",
    FIELD(estimate.classical_rate),
    .read = qiss_read_real,
    .above = 0,
    .below = 1e300,
    .split = qiss_split_numbers,
    .axis = QISS_AXIS_CLASSICAL_RATE,
    .needs = &search_option,
};

static const QissOption *const option_list[] = {
    &qiss_option_days,      &qiss_option_model,    &qiss_option_circuit,   &qiss_option_qasm,
    &qiss_option_encoding,  &qiss_option_no_cost,  &qiss_option_max_cost,  &qiss_option_max_qubits,
    &qiss_option_decompose, &qiss_option_optimize, &qiss_option_rotations, &table_option,
    &paper_option,          &formula_option,       &clifford_t_option,     &error_budget_option,
    &physical_option,       &search_option,        &price_option,          &classical_rate_option,
    &qiss_option_seed,      QISS_REPORT_OPTIONS,   QISS_PLOT_OPTIONS,      NULL,
};

static const QissOptionConflict conflicts[] = {
    {QISS_COST_CONFLICT},
    {QISS_OPTIONS(&search_option), QISS_OPTIONS(&qiss_option_no_cost, &qiss_option_rotations)},
    {QISS_OPTIONS(&formula_option),
     QISS_OPTIONS(&qiss_option_optimize, &clifford_t_option, &error_budget_option, &physical_option,
                  &search_option)},
    {QISS_TABULAR_CONFLICT},
    {QISS_CAPTION_CONFLICT},
    {0},
};

/* --paper only sets defaults, so an option that is given still counts. */
static void follow_paper(Options *options, const QissArguments *arguments)
{
    static const QissTableKind tables[] = {
        [PAPER_TABLE_2] = QISS_TABLE_QUBITS,
        [PAPER_TABLE_4] = QISS_TABLE_OPERATORS,
        [PAPER_TABLE_5] = QISS_TABLE_COMPONENTS,
    };
    QissSetup *setup = &options->common.setup;
    options->estimate.general_column = TRUE;
    if (!qiss_arguments_has(arguments, &table_option))
        options->estimate.table = tables[options->paper];
    if (!qiss_arguments_has(arguments, &qiss_option_circuit))
        setup->construction = QISS_PUBLISHED;
    /* Tables 4 and 5 leave out the cost test, but a threshold or a search needs it. */
    if (options->paper != PAPER_TABLE_2 && !setup->max_cost && !options->estimate.search)
        setup->no_cost = TRUE;
}

static gboolean implies_clifford_t(const QissArguments *arguments)
{
    /* An error budget means something only to a price. */
    if (qiss_arguments_has(arguments, &error_budget_option) &&
        !qiss_arguments_has(arguments, &physical_option))
        return TRUE;
    /* A budget of qubits is about the lowered circuit, so that is shown unless something else is
     * asked for. */
    QissOptionList other_requests =
        QISS_OPTIONS(&qiss_option_decompose, &table_option, &formula_option, &physical_option);
    return qiss_arguments_has(arguments, &qiss_option_max_qubits) &&
           !qiss_arguments_first_of(arguments, other_requests);
}

/* A later level displaces the table of the first, unless the user asks for that table. */
static gboolean shows_table(const Options *options, const QissArguments *arguments)
{
    if (!qiss_estimate_has_later_level(&options->estimate) ||
        qiss_arguments_has(arguments, &table_option))
        return TRUE;
    /* A CSV file holds one table, and with --paper its released columns are the later level's. */
    return qiss_arguments_has(arguments, &paper_option) &&
           options->common.style.format != QISS_FORMAT_CSV;
}

/* For the run of a user's file: drops what is meant for our circuits beside it. */
static void drop_building_options(QissSetup *setup, const QissArguments *arguments)
{
    setup->max_qubits = 0;
    setup->encoding = QISS_PLAIN;
    setup->max_cost = NULL;
    setup->has_no_line = !qiss_arguments_first_of(
        arguments, QISS_OPTIONS(&qiss_option_days, &qiss_option_model, &qiss_option_circuit));
}

static gboolean check_qasm(const Options *options, const QissArguments *arguments, GError **error)
{
    const QissOption *needs_parts =
        qiss_arguments_first_of(arguments, QISS_OPTIONS(&qiss_option_rotations, &paper_option,
                                                        &formula_option, &search_option));
    if (needs_parts)
        return qiss_refuse_with_qasm(needs_parts, NULL, error);
    /* Without --paper, only --table can have chosen these. */
    QissTableKind table = options->estimate.table;
    if (table == QISS_TABLE_OPERATORS || table == QISS_TABLE_ENCODING)
        return qiss_refuse_with_qasm(&table_option,
                                     qiss_arguments_find(arguments, &table_option)->text, error);
    QissOptionList building_options = QISS_OPTIONS(&qiss_option_encoding, &qiss_option_no_cost,
                                                   &qiss_option_max_cost, &qiss_option_max_qubits);
    return qiss_check_qasm_arguments(arguments, building_options, error);
}

static gboolean check_values(const Options *options, const QissArguments *arguments, GError **error)
{
    const QissSetup *setup = &options->common.setup;
    if (qiss_arguments_has(arguments, &qiss_option_qasm) && !check_qasm(options, arguments, error))
        return FALSE;
    if (qiss_arguments_has(arguments, &price_option) &&
        !qiss_estimate_is_priced(&options->estimate))
        return QISS_FAIL(error, INPUT, "--price needs --clifford-t or --physical");
    if (!qiss_check_rotations_are_a_number(setup, error))
        return FALSE;
    if (setup->optimized && options->estimate.table == QISS_TABLE_OPERATORS)
        return QISS_FAIL(error, INPUT,
                         "--optimize merges gates across operators, and so has no table of them");
    return TRUE;
}

static gboolean resolve(gpointer run_options, const QissArguments *arguments, GError **error)
{
    Options *options = run_options;
    QissSetup *setup = &options->common.setup;
    qiss_choose_construction(setup, arguments);
    if (qiss_arguments_has(arguments, &paper_option))
        follow_paper(options, arguments);
    if (implies_clifford_t(arguments))
        options->estimate.clifford_t = TRUE;
    options->estimate.has_rotations = qiss_arguments_has(arguments, &qiss_option_rotations);
    options->estimate.shows_table = shows_table(options, arguments);
    if (setup->qasm)
        drop_building_options(setup, arguments);
    return check_values(options, arguments, error);
}

/* Options that change nothing in what is shown are no error, since a script may well pass them to
 * every run. */
static void warn_of_idle_options(const Options *options, const QissArguments *arguments,
                                 GPtrArray *warnings)
{
    const QissEstimateOptions *estimate = &options->estimate;
    gboolean shows_only_price =
        qiss_estimate_is_priced(estimate) && !estimate->shows_table && !estimate->search;
    if (qiss_arguments_has(arguments, &qiss_option_decompose) && shows_only_price)
        g_ptr_array_add(warnings, g_strdup("--decompose changes nothing here, since a priced "
                                           "circuit is lowered by its own rules"));
    gboolean shows_whole_run =
        estimate->table == QISS_TABLE_COMPONENTS || qiss_estimate_has_later_level(estimate);
    if (qiss_arguments_has(arguments, &qiss_option_rotations) && !shows_whole_run)
        g_ptr_array_add(warnings, g_strdup("--rotations changes nothing in this table"));
}

/* A sweep and a CSV file hold one table, so a later level pushes out the one that was asked for. */
static void warn_of_lost_table(const Options *options, const QissArguments *arguments,
                               GPtrArray *warnings)
{
    const QissEstimateOptions *estimate = &options->estimate;
    const QissOption *request =
        qiss_arguments_first_of(arguments, QISS_OPTIONS(&table_option, &paper_option));
    if (!request || !qiss_estimate_has_later_level(estimate))
        return;
    /* In CSV the figures of --physical are further columns, and need no table of their own. */
    gboolean survives_in_csv =
        estimate->shows_table && !estimate->formula && !estimate->search && !estimate->clifford_t;
    gboolean is_sweep = qiss_arguments_varied_axes(arguments) != 0;
    if (is_sweep || (options->common.style.format == QISS_FORMAT_CSV && !survives_in_csv))
        g_ptr_array_add(warnings, g_strdup_printf("--%s has no room in this %s; run it alone",
                                                  request->name, is_sweep ? "sweep" : "CSV file"));
}

/* The limit is for each circuit of a comparison. Runs that are too long for depths cost nothing. */
static gboolean check_depth_work(const GArray *runs, const QissArguments *arguments, GError **error)
{
    gint64 days = 0;
    for (guint i = 0; i < runs->len; i++) {
        const Options *options = &g_array_index(runs, Options, i);
        if (qiss_estimate_is_priced(&options->estimate) &&
            options->common.setup.days <= QISS_MAX_DEPTH_DAYS)
            days += options->common.setup.days;
    }
    const QissArgument *circuits = qiss_arguments_find(arguments, &qiss_option_circuit);
    if (circuits)
        days /= circuits->values->len;
    if (days > MAX_SWEPT_DAYS)
        return QISS_FAIL(error, LIMIT,
                         "the sweep's days add up to %" G_GINT64_FORMAT
                         "; for depths the limit is 2,000,000",
                         days);
    return TRUE;
}

static gboolean review(const GArray *runs, const QissArguments *arguments, GPtrArray *warnings,
                       GError **error)
{
    /* No list changes what is shown, so the first run stands for all. */
    const Options *first = &g_array_index(runs, Options, 0);
    if (!first->estimate.search)
        qiss_warn_of_unused_seed(arguments, warnings);
    /* JSON has every figure, whatever the other formats show. */
    if (first->common.style.format != QISS_FORMAT_JSON) {
        warn_of_idle_options(first, arguments, warnings);
        warn_of_lost_table(first, arguments, warnings);
    }
    return check_depth_work(runs, arguments, error);
}

static gpointer new_cache(const QissArguments *arguments)
{
    QissEstimateCache *cache = g_new0(QissEstimateCache, 1);
    const QissArgument *days = qiss_arguments_find(arguments, &qiss_option_days);
    if (!days || days->values->len < MIN_SIZES_WORTH_SHARING)
        return cache;
    QissRange range = {.min = G_MAXINT64, .max = 0};
    for (guint i = 0; i < days->values->len; i++) {
        range.min = MIN(range.min, g_array_index(days->values, gint64, i));
        range.max = MAX(range.max, g_array_index(days->values, gint64, i));
    }
    cache->forecast.shared_days = range;
    return cache;
}

static void free_cache(gpointer cache)
{
    qiss_estimate_cache_clear(cache);
    g_free(cache);
}

static gboolean run(gconstpointer run_options, gpointer cache, QissRecord *record, GError **error)
{
    const Options *options = run_options;
    gboolean lists_components = !record->is_for_sweep_table;
    g_autoptr(QissEstimate) estimate = qiss_estimate_new(&options->common.setup, &options->estimate,
                                                         lists_components, cache, error);
    if (!estimate)
        return FALSE;
    qiss_report_estimate(record, estimate);
    return TRUE;
}

const QissTool qiss_estimate_tool = {
    .command = "qiss-estimate",
    .options = option_list,
    .conflicts = conflicts,
    .options_size = sizeof(Options),
    .defaults = &defaults,
    .resolve = resolve,
    .review = review,
    .new_cache = new_cache,
    .free_cache = free_cache,
    .run = run,
};
