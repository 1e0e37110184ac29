/* The options of all tools: one table for parsing and for --help. */
#include "job/job.h"
#include "job/option-values.h"

#include <string.h>

#define ESTIMATE (1U << QISS_TASK_ESTIMATE)
#define SIMULATE (1U << QISS_TASK_SIMULATE)
#define VERIFY (1U << QISS_TASK_VERIFY)
#define SOLVE (1U << QISS_TASK_SOLVE)
#define EXPORT (1U << QISS_TASK_EXPORT)
#define CIRCUITS (ESTIMATE | SIMULATE | VERIFY | EXPORT)
#define ALL (CIRCUITS | SOLVE)

typedef struct Option Option;
typedef gboolean (*Setter)(QissJob *job, const Option *option, const char *value, GError **error);

struct Option {
    guint tasks;
    const char *name, *argument, *help;
    Setter set;
    gsize field;
    QissRange allowed;
    const char *words;
};

static gboolean set_integer(QissJob *job, const Option *option, const char *value, GError **error)
{
    return qiss_read_integer(value, option->allowed, G_STRUCT_MEMBER_P(job, option->field), error);
}

static gboolean set_word(QissJob *job, const Option *option, const char *value, GError **error)
{
    int index = 0;
    if (!qiss_read_word(value, option->words, &index, error))
        return FALSE;
    G_STRUCT_MEMBER(int, job, option->field) = index;
    return TRUE;
}

static gboolean set_text(QissJob *job, const Option *option, const char *value, GError **error)
{
    g_autofree char *quoted = qiss_quote(value);
    if (option->field == offsetof(QissJob, plot) && !qiss_plot_knows_file(value))
        return QISS_FAIL(error, INPUT, "%s does not end in .svg, .pdf, .png or .gp", quoted);
    g_free(G_STRUCT_MEMBER(char *, job, option->field));
    G_STRUCT_MEMBER(char *, job, option->field) = g_strdup(value);
    return TRUE;
}

static gboolean set_list(QissJob *job, const Option *option, const char *value, GError **error)
{
    GArray **field = G_STRUCT_MEMBER_P(job, option->field);
    gboolean is_days = field == &job->days;
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, g_array_get_element_size(*field));
    if (!(is_days ? qiss_read_days : qiss_read_circuits)(value, list, error))
        return FALSE;
    gboolean several = list->len > 1 || strstr(value, "..");
    g_autofree char *quoted = qiss_quote(value);
    if (several && job->task != QISS_TASK_ESTIMATE)
        return QISS_FAIL(error, INPUT, "%s is a list, which only qiss-estimate takes", quoted);
    *(is_days ? &job->sweeps : &job->all_circuits) = is_days ? several : g_str_equal(value, "all");
    g_array_unref(*field);
    *field = g_steal_pointer(&list);
    return TRUE;
}

static gboolean set_max_cost(QissJob *job, const Option *option, const char *value, GError **error)
{
    (void)option;
    g_autofree char *quoted = qiss_quote(value);
    return qiss_parse_decimal(value, 2 * QISS_PLACES, job->max_cost) ||
           QISS_FAIL(error, INPUT, "%s is not a cost such as 20 or 318.75", quoted);
}

static gboolean set_rotations(QissJob *job, const Option *option, const char *value, GError **error)
{
    (void)option;
    QISS_BIG(rotations);
    if (!qiss_read_big(value, rotations, error))
        return FALSE;
    mpz_swap(job->rotations, rotations);
    return TRUE;
}

static gboolean set_hardware(QissJob *job, const Option *option, const char *value, GError **error)
{
    (void)option;
    QissHardware hardware;
    if (!qiss_hardware_parse(value, &hardware, error))
        return FALSE;
    job->hardware = hardware;
    return TRUE;
}

static gboolean set_real(QissJob *job, const Option *option, const char *value, GError **error)
{
    gboolean is_growth = option->field == offsetof(QissJob, growth);
    double number = 0;
    if (!qiss_read_real(value, is_growth ? 1.001 : 1e-300, is_growth ? 10 : 1, &number, error))
        return FALSE;
    G_STRUCT_MEMBER(double, job, option->field) = number;
    return TRUE;
}

static gboolean set_seed(QissJob *job, const Option *option, const char *value, GError **error)
{
    (void)option;
    g_autofree char *quoted = qiss_quote(value);
    return g_ascii_string_to_unsigned(value, 10, 0, G_MAXUINT64, &job->seed, NULL) ||
           QISS_FAIL(error, INPUT, "%s is not a whole number from 0 to 2^64 - 1", quoted);
}

#define FLAG .set = NULL
#define BY(setter, member) .set = (setter), .field = offsetof(QissJob, member)
#define INTEGER(member, least, most) BY(set_integer, member), .allowed = {least, most}
#define WORD(member, list) BY(set_word, member), .words = (list)

static const Option options[] = {
    {ESTIMATE, "days", "N", "days to schedule (default 1), or a sweep: 1,7,30 or 10..280:10",
     BY(set_list, days)},
    {ALL & ~ESTIMATE, "days", "N", "days to schedule (default 1)", BY(set_list, days)},
    {ALL, "model", "FILE", "the production line, or a shipped line's name (default paper)",
     BY(set_text, model)},
    {ESTIMATE, "circuit", "NAME", "fourier (default), published, toffoli, narrow; a list; or all",
     BY(set_list, circuits)},
    {CIRCUITS & ~ESTIMATE, "circuit", "NAME", "fourier (default), published, toffoli or narrow",
     BY(set_list, circuits)},
    {CIRCUITS, "no-cost", NULL, "leave out the cost test", FLAG},
    {CIRCUITS, "max-cost", "C", "mark only schedules that cost less than C",
     BY(set_max_cost, max_cost)},
    {CIRCUITS, "decompose", NULL, "rewrite CCPhase and Toffoli into gates on one and two qubits",
     FLAG},
    {ESTIMATE | SIMULATE | EXPORT, "rotations", "J", "Grover rotations (default 1)",
     BY(set_rotations, rotations)},
    {ESTIMATE, "table", "KIND", "components (default), operators, qubits or encoding",
     WORD(table, "components|operators|qubits|encoding")},
    {ESTIMATE, "paper", "TABLE", "compute the paper's Table 2, 4 or 5", WORD(paper, "2|4|5")},
    {ESTIMATE, "formula", NULL, "give the counts as formulas in the days", FLAG},
    {ESTIMATE, "clifford-t", NULL, "count Cliffords, T, Toffolis, rotations and depth", FLAG},
    {ESTIMATE, "error-budget", "E", "chance that the whole run fails (default 0.001)",
     BY(set_real, error_budget)},
    {ESTIMATE, "physical", "QUBIT_MODEL", "surface-code estimate: gate_ns_e3, gate_us_e4, ...",
     BY(set_hardware, hardware)},
    {ESTIMATE, "search", NULL, "estimate a whole adaptive search", FLAG},
    {ESTIMATE, "price", "RUN", "the search to price: expected (default), budget-99 or stop-rule",
     WORD(price, "expected|budget-99|stop-rule")},
    {SIMULATE, "shots", "K", "also draw K measurements", INTEGER(shots, 1, 100000000)},
    {SIMULATE, "top", "K", "list the K likeliest outcomes", INTEGER(top, 1, 100000)},
    {SIMULATE, "gas", NULL, "run Grover's adaptive search", FLAG},
    {SIMULATE, "runs", "R", "give the statistics of R adaptive searches",
     INTEGER(runs, 1, 1000000)},
    {SIMULATE, "lambda", "L", "growth of m in the adaptive search (default 6/5)",
     BY(set_real, growth)},
    {SIMULATE, "max-rotations", "B", "stop the adaptive search past B rotations (default sqrt N)",
     INTEGER(budget, 0, 100000)},
    {VERIFY, "samples", "K", "check K chosen schedules (default: all up to 2^24, else 1000)",
     INTEGER(samples, 1, 1000000)},
    {VERIFY, "list", NULL, "list every schedule with its condition qubits (up to 2^12)", FLAG},
    {ESTIMATE | SIMULATE | VERIFY, "seed", "S", "seed for what is sampled (default 1)",
     BY(set_seed, seed)},
    {SOLVE, "no-count", NULL, "find the optimum only, which is much faster for many days", FLAG},
    {SOLVE, "spectrum", NULL, "count the valid schedules at each cost", FLAG},
    {EXPORT, "part", "PART", "grover (default) or oracle", WORD(part, "grover|oracle")},
    {EXPORT, "clifford-t", NULL, "lower to one-qubit gates, CNOT and Toffoli", FLAG},
    {EXPORT, "format", "FORMAT", "qasm2 (default), qasm3, dot or qdk",
     WORD(export_format, "qasm2|qasm3|dot|qdk")},
    {ALL & ~EXPORT, "format", "FORMAT", "text (default), markdown, latex, csv or json",
     WORD(format, "text|markdown|latex|csv|json")},
    {ESTIMATE | SIMULATE | SOLVE, "plot", "FILE",
     "also draw a plot: .svg, .pdf, .png, or .gp for its script", BY(set_text, plot)},
};

static const Option *option_number(const QissJob *job, guint index)
{
    for (gsize i = 0; i < G_N_ELEMENTS(options); i++)
        if ((options[i].tasks >> job->task & 1) && index-- == 0)
            return &options[i];
    return NULL;
}

gboolean qiss_job_describe_option(const QissJob *job, guint index, const char **name,
                                  const char **argument, const char **help)
{
    const Option *option = option_number(job, index);
    if (!option)
        return FALSE;
    *name = option->name;
    *argument = option->argument;
    *help = option->help;
    return TRUE;
}

static void record(QissJob *job, const Option *option, const char *value)
{
    g_hash_table_add(job->given, (gpointer)option->name);
    g_string_append_printf(job->command, " --%s", option->name);
    if (!value)
        return;
    g_autofree char *printable = qiss_printable(value);
    g_autofree char *quoted = g_shell_quote(printable);
    gboolean plain =
        value[0] && !value[strspn(value, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-+.,:=/")];
    g_string_append_printf(job->command, " %s", plain ? value : quoted);
}

gboolean qiss_job_set(QissJob *job, const char *name, const char *value, GError **error)
{
    const Option *option = NULL;
    for (guint i = 0; (option = option_number(job, i)) && !g_str_equal(option->name, name); i++)
        continue;
    g_autofree char *quoted = qiss_quote(name);
    if (!option)
        return QISS_FAIL(error, INPUT, "%s has no option %s", qiss_task_command(job->task), quoted);
    if ((value != NULL) != (option->argument != NULL))
        return QISS_FAIL(error, INPUT, "--%s takes %s value", name, value ? "no" : "a");
    if (option->set && !option->set(job, option, value, error)) {
        g_prefix_error(error, "--%s: ", name);
        return FALSE;
    }
    record(job, option, value);
    return TRUE;
}

gboolean qiss_job_check(const QissJob *job, GError **error)
{
    static const struct {
        guint tasks;
        const char *one, *other;
    } conflicts[] = {
        {ALL, "no-cost", "max-cost"},
        {ALL, "search", "no-cost"},
        {ALL, "search", "rotations"},
        {ALL, "formula", "search"},
        {ALL, "formula", "clifford-t"},
        {ALL, "formula", "physical"},
        {ALL, "formula", "error-budget"},
        {ALL, "gas", "no-cost"},
        {ALL, "gas", "rotations"},
        {ALL, "gas", "shots"},
        {ALL, "gas", "top"},
        {EXPORT, "clifford-t", "decompose"},
    };
    static const char *const for_gas[] = {"runs", "lambda", "max-rotations"};
    for (gsize i = 0; i < G_N_ELEMENTS(conflicts); i++)
        if ((conflicts[i].tasks >> job->task & 1) && qiss_job_has(job, conflicts[i].one) &&
            qiss_job_has(job, conflicts[i].other))
            return QISS_FAIL(error, INPUT, "--%s does not go with --%s", conflicts[i].one,
                             conflicts[i].other);
    for (gsize i = 0; i < G_N_ELEMENTS(for_gas); i++)
        if (qiss_job_has(job, for_gas[i]) && !qiss_job_has(job, "gas"))
            return QISS_FAIL(error, INPUT, "--%s needs --gas", for_gas[i]);
    if (qiss_job_has(job, "price") &&
        !(qiss_job_has(job, "search") &&
          (qiss_job_has(job, "clifford-t") || qiss_job_has(job, "error-budget") ||
           qiss_job_has(job, "physical"))))
        return QISS_FAIL(error, INPUT, "--price needs --search, and --clifford-t or --physical");
    return TRUE;
}
