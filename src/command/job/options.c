/* One table of options, for parsing and for --help. */
#include "command/job/option-values.h"

#include <string.h>

#define ESTIMATE (1U << QISS_TASK_ESTIMATE)
#define SIMULATE (1U << QISS_TASK_SIMULATE)
#define VERIFY (1U << QISS_TASK_VERIFY)
#define SOLVE (1U << QISS_TASK_SOLVE)
#define EXPORT (1U << QISS_TASK_EXPORT)
#define CIRCUITS (ESTIMATE | SIMULATE | VERIFY | EXPORT)
#define ALL (CIRCUITS | SOLVE)
#define TABLES (ALL & ~EXPORT)
#define PLOTS (TABLES & ~VERIFY)

#define OPTION(id, ...) [QISS_OPTION_##id] = {__VA_ARGS__}
#define FLAG(member)                                                                               \
    .offset = offsetof(QissOptions, member), .size = sizeof(__typeof__(((QissOptions *)0)->member))
#define READ(reader, member) FLAG(member), .read = qiss_read_##reader
#define INTEGER(member, least, most) READ(integer, member), .allowed = {least, most}
#define REAL(member, low, high) READ(real, member), .above = (low), .below = (high)
#define WORD(member, list) READ(word, member), .words = (list)
#define LIST(splitter, name) .split = qiss_split_##splitter, .axis = QISS_AXIS_##name

const QissOption qiss_options[QISS_N_OPTIONS] = {
    OPTION(DAYS, ALL, "days", "N", "days to schedule (default 1), or a sweep: 7,30 or 1..365",
           INTEGER(setup.days, 1, QISS_MAX_DAYS), LIST(numbers, DAYS),
           .export_help = "days to schedule (default 1)"),
    OPTION(MODEL, ALL, "model", "FILE",
           "the production line, or a shipped line's name (default paper)", READ(text, model),
           LIST(files, MODEL)),
    OPTION(CIRCUIT, CIRCUITS, "circuit", "NAME", "fourier (default), published, toffoli or narrow",
           READ(circuit, setup.construction), .words = "fourier|published|toffoli|narrow",
           LIST(words, CIRCUIT)),
    OPTION(QASM, ESTIMATE | VERIFY, "qasm", "FILE",
           "your own circuit in OpenQASM 2, in place of --circuit or beside it",
           READ(text, setup.qasm), LIST(files, CIRCUIT)),
    OPTION(ENCODING, ALL, "encoding", "NAME",
           "what is searched: plain (default), weighted or guided",
           WORD(setup.encoding, "plain|weighted|guided"), LIST(words, ENCODING)),
    OPTION(NO_COST, CIRCUITS, "no-cost", NULL, "leave out the cost test", FLAG(setup.no_cost)),
    OPTION(MAX_COST, CIRCUITS, "max-cost", "C", "mark only schedules that cost less than C",
           READ(cost, setup.max_cost), LIST(amounts, THRESHOLD)),
    OPTION(MAX_QUBITS, CIRCUITS, "max-qubits", "Q",
           "build toffoli with the fewest Toffolis that fit in Q qubits",
           INTEGER(setup.max_qubits, 1, 1000000000000000), LIST(amounts, QUBITS)),
    OPTION(OPTIMIZE, CIRCUITS, "optimize", NULL, "merge phase gates and cancel inverse pairs",
           FLAG(setup.optimized)),
    OPTION(DECOMPOSE, CIRCUITS, "decompose", NULL,
           "rewrite CCPhase and Toffoli into gates on one and two qubits", FLAG(setup.decomposed)),
    OPTION(LOWER, CIRCUITS & ~ESTIMATE, "clifford-t", NULL,
           "lower to one-qubit gates, CNOT and Toffoli", FLAG(setup.lowered)),
    OPTION(ROTATIONS, ESTIMATE | SIMULATE | EXPORT, "rotations", "J",
           "Grover rotations (default 1); in a simulation also: best",
           READ(rotations, setup.rotations), LIST(amounts, ROTATIONS),
           .export_help = "Grover rotations (default 1)"),
    OPTION(TABLE, ESTIMATE, "table", "KIND", "components (default), operators, qubits or encoding",
           WORD(estimate.table, "components|operators|qubits|encoding")),
    OPTION(PAPER, ESTIMATE, "paper", "TABLE", "compute the paper's Table 2, 4 or 5",
           WORD(paper, "2|4|5")),
    OPTION(FORMULA, ESTIMATE, "formula", NULL, "give the counts as formulas in the days",
           FLAG(estimate.formula)),
    OPTION(CLIFFORD_T, ESTIMATE, "clifford-t", NULL,
           "count Cliffords, T, Toffolis, rotations and depth", FLAG(estimate.clifford_t)),
    OPTION(ERROR_BUDGET, ESTIMATE, "error-budget", "E",
           "chance that the whole run fails (default 0.001)",
           REAL(estimate.error_budget, 1e-300, 1), LIST(numbers, BUDGET)),
    OPTION(PHYSICAL, ESTIMATE, "physical", "QUBIT_MODEL",
           "surface-code estimate: gate_ns_e3, gate_us_e4, ...", READ(hardware, estimate.hardware),
           LIST(machines, HARDWARE)),
    OPTION(SEARCH, ESTIMATE, "search", NULL, "estimate a whole adaptive search",
           FLAG(estimate.search)),
    OPTION(PRICE, ESTIMATE, "price", "RUN",
           "the search to price: expected (default), budget-99 or stop-rule",
           WORD(estimate.price, "expected|budget-99|stop-rule")),
    OPTION(CLASSICAL_RATE, ESTIMATE, "classical-rate", "R",
           "shifts that a classical machine evaluates in a second (default 1e9)",
           REAL(estimate.classical_rate, 0, 1e300)),
    OPTION(SHOTS, SIMULATE, "shots", "K", "also draw K measurements",
           INTEGER(fixed.shots, 1, 100000000)),
    OPTION(TOP, SIMULATE, "top", "K", "list the K likeliest outcomes",
           INTEGER(fixed.top, 1, 100000)),
    OPTION(GAS, SIMULATE, "gas", NULL, "run Grover's adaptive search", FLAG(adaptive)),
    OPTION(RUNS, SIMULATE, "runs", "R", "give the statistics of R adaptive searches",
           INTEGER(simulation.runs, 1, 1000000)),
    OPTION(LAMBDA, SIMULATE, "lambda", "L", "growth of m in the adaptive search (default 6/5)",
           REAL(simulation.growth, 1.001, 10)),
    OPTION(MAX_ROTATIONS, SIMULATE, "max-rotations", "B",
           "stop the adaptive search past B rotations", INTEGER(simulation.budget, 0, 100000)),
    OPTION(POOL, SIMULATE, "samples", "K", "measure the marked shares on K random code words",
           INTEGER(simulation.samples, 1, 1 << 24)),
    OPTION(PROVE, VERIFY, "prove", NULL, "decide for all schedules: proved, refuted or undecided",
           FLAG(audit.proves)),
    OPTION(SAMPLES, VERIFY, "samples", "K",
           "check K chosen schedules (default: all up to 2^24, else 1000)",
           INTEGER(audit.samples, 1, 1000000)),
    OPTION(LIST, VERIFY, "list", NULL, "list every schedule with its condition qubits (up to 2^12)",
           FLAG(audit.lists)),
    OPTION(NO_COUNT, SOLVE, "no-count", NULL,
           "find the optimum only, which is much faster for many days", FLAG(solve.no_count)),
    OPTION(SPECTRUM, SOLVE, "spectrum", NULL, "count the valid schedules at each cost",
           FLAG(solve.spectrum)),
    OPTION(BY_VOLUME, SOLVE, "by-volume", NULL,
           "give the costs of the valid schedules at each volume", FLAG(solve.by_volume)),
    OPTION(TIME_LIMIT, SOLVE, "time-limit", "SECONDS",
           "give the best schedule that is found in this time", REAL(solve.time_limit, 0, 1e6)),
    OPTION(SCHEDULE, SOLVE, "schedule", "FILE", "judge this schedule, a CSV file of hours",
           READ(text, given.file)),
    OPTION(MEASURED, SOLVE, "measured", "BITS",
           "judge the schedule that these bits stand for, qubit 0 last",
           READ(text, given.measured)),
    OPTION(SEED, TABLES, "seed", "S", "seed for what is sampled (default 1)",
           READ(seed, setup.seed)),
    OPTION(PART, EXPORT, "part", "PART", "grover (default) or oracle",
           WORD(export.part, "grover|oracle")),
    OPTION(FLAT, EXPORT, "flat", NULL, "write OpenQASM without gate definitions",
           FLAG(export.flat)),
    OPTION(EXPORT_FORMAT, EXPORT, "format", "FORMAT", "qasm2 (default), qasm3, dot, qdk or lp",
           WORD(export.format, "qasm2|qasm3|dot|qdk|lp")),
    OPTION(FORMAT, TABLES, "format", "FORMAT", "text (default), markdown, latex, csv or json",
           WORD(style.format, "text|markdown|latex|csv|json")),
    OPTION(CAPTION, TABLES, "caption", "TEXT", "the table's caption", READ(prose, style.caption)),
    OPTION(LABEL, TABLES, "label", "KEY", "the table's LaTeX label", READ(label, style.label)),
    OPTION(NO_NOTES, TABLES, "no-notes", NULL, "leave out the notes under the tables",
           FLAG(style.no_notes)),
    OPTION(TABULAR, TABLES, "tabular", NULL, "write LaTeX's bare tabular, without the float",
           FLAG(style.tabular)),
    OPTION(PLOT, PLOTS, "plot", "FILE", "also draw a plot: .svg, .pdf, .png, or .gp for its script",
           READ(plot, style.plot.file)),
    OPTION(PLOT_SIZE, PLOTS, "plot-size", "SIZE", "column, or as in 8.6cm, 3.4x2.5in or 800x600px",
           READ(plot_size, style.plot.size)),
    OPTION(PLOT_TITLE, PLOTS, "plot-title", "TEXT", "the plot's title; empty for none",
           READ(prose, style.plot.title)),
};

const char *qiss_task_command(QissTask task)
{
    static const char *const commands[] = {"qiss-estimate", "qiss-simulate", "qiss-verify",
                                           "qiss-solve", "qiss-export"};
    return commands[task];
}

static const QissOption *option_number(const QissJob *job, guint index)
{
    for (int i = 0; i < QISS_N_OPTIONS; i++)
        if ((qiss_options[i].tasks >> job->task & 1) && index-- == 0)
            return &qiss_options[i];
    return NULL;
}

gboolean qiss_job_describe_option(const QissJob *job, guint index, const char **name,
                                  const char **argument, const char **help)
{
    g_return_val_if_fail(job != NULL, FALSE);
    g_return_val_if_fail(name != NULL && argument != NULL && help != NULL, FALSE);

    const QissOption *option = option_number(job, index);
    if (!option)
        return FALSE;
    *name = option->name;
    *argument = option->argument;
    *help =
        job->task == QISS_TASK_EXPORT && option->export_help ? option->export_help : option->help;
    return TRUE;
}

const char *qiss_job_get_option_group(const QissJob *job, guint index)
{
    g_return_val_if_fail(job != NULL, NULL);

    /* Each stands at its group's first option. */
    static const char *const headings[QISS_N_OPTIONS] = {
        [QISS_OPTION_DAYS] = "The line",
        [QISS_OPTION_CIRCUIT] = "The search",
        [QISS_OPTION_DECOMPOSE] = "The gates",
        [QISS_OPTION_TABLE] = "Gate counts",
        [QISS_OPTION_CLIFFORD_T] = "Fault tolerance",
        [QISS_OPTION_SEARCH] = "The cost of a whole search",
        [QISS_OPTION_SHOTS] = "Outcomes",
        [QISS_OPTION_GAS] = "The adaptive search",
        [QISS_OPTION_PROVE] = "The check",
        [QISS_OPTION_NO_COUNT] = "Solving",
        [QISS_OPTION_SCHEDULE] = "Judging a schedule",
        [QISS_OPTION_SEED] = "Sampling",
        [QISS_OPTION_PART] = "Output",
    };
    const QissOption *option = option_number(job, index);
    while (option && !headings[option - qiss_options])
        option--;
    return option ? headings[option - qiss_options] : NULL;
}

static void record(QissJob *job, const QissOption *option, const char *value)
{
    g_string_append_printf(job->command, " --%s", option->name);
    if (!value)
        return;
    g_autofree char *printable = qiss_printable(value);
    g_autofree char *quoted = g_shell_quote(printable);
    gboolean plain =
        value[0] && !value[strspn(value, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-+.,:=/")];
    g_string_append_printf(job->command, " %s", plain ? value : quoted);
}

static gboolean read_values(QissJob *job, const QissOption *option, const char *text,
                            GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    if (!option->split)
        g_ptr_array_add(items, g_strdup(text));
    else if (!option->split(option, text, items, error))
        return FALSE;
    /* A range of one number is still a sweep, so that a script gets one shape of table. */
    gboolean is_list =
        items->len > 1 || (text && !g_str_equal(items->pdata[0], text) && strstr(text, ".."));
    if (is_list && job->task == QISS_TASK_EXPORT)
        return QISS_REFUSE(error, text, "is a list, but a file holds one circuit");

    g_autoptr(GArray) values = g_array_new(FALSE, TRUE, option->size);
    g_array_set_size(values, items->len);
    for (guint i = 0; i < items->len; i++) {
        gpointer value = values->data + i * option->size;
        if (!option->read)
            *(gboolean *)value = TRUE;
        else if (!option->read(option, items->pdata[i], value, job->memory, error))
            return FALSE;
    }
    g_clear_pointer(&job->values[option - qiss_options], g_array_unref);
    job->values[option - qiss_options] = g_steal_pointer(&values);
    job->listed = (job->listed & ~option->axis) | (is_list ? option->axis : 0);
    job->listed |= QISS_GIVEN(job, CIRCUIT) && QISS_GIVEN(job, QASM) ? QISS_AXIS_CIRCUIT : 0;
    return qiss_read_text(option, text ? text : "", &job->texts[option - qiss_options], job->memory,
                          error);
}

gboolean qiss_job_set(QissJob *job, const char *name, const char *value, GError **error)
{
    g_return_val_if_fail(job != NULL, FALSE);
    g_return_val_if_fail(name != NULL, FALSE);
    g_return_val_if_fail(error == NULL || *error == NULL, FALSE);

    const QissOption *option = NULL;
    for (guint i = 0; (option = option_number(job, i)) && !g_str_equal(option->name, name); i++)
        continue;
    g_autofree char *quoted = qiss_quote(name);
    if (!option)
        return QISS_FAIL(error, INPUT, "%s has no option %s", qiss_task_command(job->task), quoted);
    if ((value != NULL) != (option->argument != NULL))
        return QISS_FAIL(error, INPUT, "--%s takes %s value", name, value ? "no" : "a");
    if (!read_values(job, option, value, error)) {
        g_prefix_error(error, "--%s: ", name);
        return FALSE;
    }
    record(job, option, value);
    return TRUE;
}
