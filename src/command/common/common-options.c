#include "command/common/common-options.h"
#include "base/user-number.h"
#include "command/options/lists.h"
#include "command/options/readers.h"
#include "report/latex-text.h"

#include <string.h>

#define FIELD(member) QISS_OPTION_FIELD(QissCommonOptions, member)

#define LINE_GROUP "The line"
#define SEARCH_GROUP "The search"
#define GATES_GROUP "The gates"

/* Constant big numbers: the default of --rotations, and what stands for "best". */
static const mp_limb_t limb_of_one = 1;
static const mpz_t one = MPZ_ROINIT_N((mp_limb_t *)&limb_of_one, 1);
static const mpz_t minus_one = MPZ_ROINIT_N((mp_limb_t *)&limb_of_one, -1);

static gboolean read_circuit(G_GNUC_UNUSED const QissOption *option, const char *text,
                             gpointer value, G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    return qiss_construction_find(text, value, error);
}

/* Reads an mpz_srcptr, in the unit of a setup's max_cost. */
static gboolean read_cost(G_GNUC_UNUSED const QissOption *option, const char *text, gpointer value,
                          GPtrArray *owned, GError **error)
{
    G_STATIC_ASSERT(QISS_USER_NUMBER_PLACES == 2 * QISS_PLACES);
    QISS_BIG(cost);
    if (!qiss_user_number_scaled(text, cost))
        return QISS_REFUSE(error, text, "is not a cost such as 20 or 318.75");
    *(mpz_srcptr *)value = qiss_keep_big_number(cost, owned);
    return TRUE;
}

/* Reads an mpz_srcptr. A fraction is rounded up, so that a forecast's mean can be typed back in. */
static gboolean read_rotations(G_GNUC_UNUSED const QissOption *option, const char *text,
                               gpointer value, GPtrArray *owned, GError **error)
{
    if (g_ascii_strcasecmp(text, "best") == 0) {
        *(mpz_srcptr *)value = minus_one;
        return TRUE;
    }
    QISS_BIG(rotations);
    if (!qiss_user_number_ceiling(text, rotations))
        return QISS_REFUSE(error, text,
                           "is not a number such as 12, 1e30 or 2^162.1 (at most 2^4000000)");
    *(mpz_srcptr *)value = qiss_keep_big_number(rotations, owned);
    return TRUE;
}

static gboolean read_seed(G_GNUC_UNUSED const QissOption *option, const char *text, gpointer value,
                          G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    QISS_BIG(seed);
    if (!qiss_user_number_integer(text, seed) || !mpz_fits_ulong_p(seed))
        return QISS_REFUSE(error, text, "is not a whole number from 0 to 2^64 - 1");
    *(guint64 *)value = mpz_get_ui(seed);
    return TRUE;
}

/* A format may also be named by the usual ending of its files. */
static gboolean read_format(const QissOption *option, const char *text, gpointer value,
                            GPtrArray *owned, GError **error)
{
    if (g_ascii_strcasecmp(text, "tex") == 0)
        text = "latex";
    else if (g_ascii_strcasecmp(text, "md") == 0)
        text = "markdown";
    return qiss_read_word(option, text, value, owned, error);
}

static gboolean read_label(const QissOption *option, const char *text, gpointer value,
                           GPtrArray *owned, GError **error)
{
    gsize length = strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS ":-_.+/");
    if (length == 0 || text[length] != '\0')
        return QISS_REFUSE(error, text, "is no label: use letters, digits and : - _ . + /");
    return qiss_read_text(option, text, value, owned, error);
}

static gboolean read_latex(const QissOption *option, const char *text, gpointer value,
                           GPtrArray *owned, GError **error)
{
    const char *fault = qiss_latex_find_fault(text);
    if (fault)
        return QISS_REFUSE(error, text, "%s", fault);
    return qiss_read_prose(option, text, value, owned, error);
}

static gboolean read_plot_file(const QissOption *option, const char *text, gpointer value,
                               GPtrArray *owned, GError **error)
{
    if (!qiss_plot_supports_file(text))
        return QISS_REFUSE(error, text, "does not end in .svg, .pdf, .png or .gp");
    return qiss_read_text(option, text, value, owned, error);
}

static gboolean read_plot_size(G_GNUC_UNUSED const QissOption *option, const char *text,
                               gpointer value, G_GNUC_UNUSED GPtrArray *owned, GError **error)
{
    if (!qiss_plot_size_parse(text, value))
        return QISS_REFUSE(
            error, text,
            "is not column, or a size such as 8.6cm, 3.4x2.5in or 800x600px, from 2 by 1.5 to "
            "40 by 40 inches");
    return TRUE;
}

const QissOption qiss_option_days = {
    .name = "days",
    .argument = "N",
    .group = LINE_GROUP,
    .help = "days to schedule (default 1), or a sweep: 7,30 or 1..365",
    .one_circuit_help = "days to schedule (default 1)",
    FIELD(setup.days),
    .read = qiss_read_integer,
    .allowed = {1, QISS_MAX_DAYS},
    .split = qiss_split_numbers,
    .axis = QISS_AXIS_DAYS,
    .label_role = QISS_LABEL_SPELT_OUT,
};

const QissOption qiss_option_model = {
    .name = "model",
    .argument = "FILE",
    .group = LINE_GROUP,
    .help = "the production line, or a shipped line's name (default paper)",
    FIELD(model),
    .read = qiss_read_text,
    .split = qiss_split_files,
    .axis = QISS_AXIS_MODEL,
};

const QissOption qiss_option_circuit = {
    .name = "circuit",
    .argument = "NAME",
    .group = SEARCH_GROUP,
    .help = "fourier (default), published, toffoli or narrow",
    FIELD(setup.construction),
    .read = read_circuit,
    .words = "fourier|published|toffoli|narrow",
    .split = qiss_split_words,
    .axis = QISS_AXIS_CIRCUIT,
    .label_role = QISS_LABEL_SPELT_OUT,
};

const QissOption qiss_option_qasm = {
    .name = "qasm",
    .argument = "FILE",
    .group = SEARCH_GROUP,
    .help = "your own circuit in OpenQASM 2, in place of --circuit or beside it",
    FIELD(setup.qasm),
    .read = qiss_read_text,
    .split = qiss_split_files,
    .axis = QISS_AXIS_CIRCUIT,
    .extends = &qiss_option_circuit,
};

const QissOption qiss_option_encoding = {
    .name = "encoding",
    .argument = "NAME",
    .group = SEARCH_GROUP,
    .help = "what is searched: plain (default), weighted or guided",
    FIELD(setup.encoding),
    .read = qiss_read_word,
    .words = "plain|weighted|guided",
    .split = qiss_split_words,
    .axis = QISS_AXIS_ENCODING,
};

const QissOption qiss_option_no_cost = {
    .name = "no-cost",
    .group = SEARCH_GROUP,
    .help = "leave out the cost test",
    FIELD(setup.no_cost),
};

const QissOption qiss_option_max_cost = {
    .name = "max-cost",
    .argument = "C",
    .group = SEARCH_GROUP,
    .help = "mark only schedules that cost less than C",
    FIELD(setup.max_cost),
    .read = read_cost,
    .split = qiss_split_amounts,
    .axis = QISS_AXIS_THRESHOLD,
};

const QissOption qiss_option_max_qubits = {
    .name = "max-qubits",
    .argument = "Q",
    .group = SEARCH_GROUP,
    .help = "build toffoli with the fewest Toffolis that fit in Q qubits",
    FIELD(setup.max_qubits),
    .read = qiss_read_integer,
    .allowed = {1, 1000000000000000},
    .split = qiss_split_amounts,
    .axis = QISS_AXIS_QUBITS,
};

const QissOption qiss_option_decompose = {
    .name = "decompose",
    .group = GATES_GROUP,
    .help = "rewrite CCPhase and Toffoli into gates on one and two qubits",
    FIELD(setup.decomposed),
    .label_role = QISS_LABEL_SPELT_OUT,
};

const QissOption qiss_option_optimize = {
    .name = "optimize",
    .group = GATES_GROUP,
    .help = "merge phase gates and cancel inverse pairs",
    FIELD(setup.optimized),
};

const QissOption qiss_option_lower = {
    .name = "clifford-t",
    .group = GATES_GROUP,
    .help = "lower to one-qubit gates, CNOT and Toffoli",
    FIELD(setup.lowered),
};

const QissOption qiss_option_rotations = {
    .name = "rotations",
    .argument = "J",
    .group = GATES_GROUP,
    .help = "Grover rotations (default 1); in a simulation also: best",
    .one_circuit_help = "Grover rotations (default 1)",
    FIELD(setup.rotations),
    .read = read_rotations,
    .split = qiss_split_amounts,
    .axis = QISS_AXIS_ROTATIONS,
};

const QissOption qiss_option_seed = {
    .name = "seed",
    .argument = "S",
    .group = "Sampling",
    .help = "seed for what is sampled (default 1)",
    FIELD(setup.seed),
    .read = read_seed,
};

const QissOption qiss_option_format = {
    .name = "format",
    .argument = "FORMAT",
    .group = QISS_OUTPUT_GROUP,
    .help = "text (default), markdown, latex, csv or json",
    FIELD(style.format),
    .read = read_format,
    .words = "text|markdown|latex|csv|json",
    .label_role = QISS_LABEL_IGNORED,
};

/* The names depend on the report, so report/selection.h checks them. Two choices of columns make
 * two tables, which need different labels. */
const QissOption qiss_option_columns = {
    .name = "columns",
    .argument = "NAMES",
    .group = QISS_OUTPUT_GROUP,
    .help = "show just these figures, by their names in CSV, as in days,qubits",
    FIELD(style.columns),
    .read = qiss_read_text,
    .formats = QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX) | QISS_IN(CSV),
};

const QissOption qiss_option_caption = {
    .name = "caption",
    .argument = "TEXT",
    .group = QISS_OUTPUT_GROUP,
    .help = "the table's caption",
    FIELD(style.caption),
    .read = qiss_read_prose,
    .formats = QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX),
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_latex_caption = {
    .name = "latex-caption",
    .argument = "LATEX",
    .group = QISS_OUTPUT_GROUP,
    .help = "a caption in LaTeX, which may hold mathematics",
    FIELD(style.latex_caption),
    .read = read_latex,
    .formats = QISS_IN(LATEX),
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_label = {
    .name = "label",
    .argument = "KEY",
    .group = QISS_OUTPUT_GROUP,
    .help = "the table's LaTeX label",
    FIELD(style.label),
    .read = read_label,
    .formats = QISS_IN(LATEX),
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_no_notes = {
    .name = "no-notes",
    .group = QISS_OUTPUT_GROUP,
    .help = "leave out the notes under the tables",
    FIELD(style.no_notes),
    .formats = QISS_IN(TEXT) | QISS_IN(MARKDOWN) | QISS_IN(LATEX),
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_tabular = {
    .name = "tabular",
    .group = QISS_OUTPUT_GROUP,
    .help = "write LaTeX's bare tabular, without the float",
    FIELD(style.tabular),
    .formats = QISS_IN(LATEX),
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_plot = {
    .name = "plot",
    .argument = "FILE",
    .group = QISS_OUTPUT_GROUP,
    .help = "also draw a plot: .svg, .pdf, .png, or .gp for its script",
    FIELD(style.plot.file),
    .read = read_plot_file,
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_plot_size = {
    .name = "plot-size",
    .argument = "SIZE",
    .group = QISS_OUTPUT_GROUP,
    .help = "column, or as in 8.6cm, 3.4x2.5in or 800x600px",
    FIELD(style.plot.size),
    .read = read_plot_size,
    .needs = &qiss_option_plot,
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_plot_title = {
    .name = "plot-title",
    .argument = "TEXT",
    .group = QISS_OUTPUT_GROUP,
    .help = "the plot's title; empty for none",
    FIELD(style.plot.title),
    .read = qiss_read_prose,
    .needs = &qiss_option_plot,
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_plot_x = {
    .name = "plot-x",
    .argument = "NAME",
    .group = QISS_OUTPUT_GROUP,
    .help = "the figure along the x axis of a sweep's plot",
    FIELD(style.plot.x),
    .read = qiss_read_prose,
    .needs = &qiss_option_plot,
    .label_role = QISS_LABEL_IGNORED,
};

const QissOption qiss_option_plot_y = {
    .name = "plot-y",
    .argument = "NAMES",
    .group = QISS_OUTPUT_GROUP,
    .help = "the figures along its y axis, as in t,toffoli",
    FIELD(style.plot.y),
    .read = qiss_read_prose,
    .needs = &qiss_option_plot,
    .label_role = QISS_LABEL_IGNORED,
};

void qiss_common_options_init(QissCommonOptions *options, const QissProgress *progress)
{
    *options = (QissCommonOptions){
        .setup = {.days = 1,
                  .construction = QISS_FOURIER,
                  .encoding = QISS_PLAIN,
                  .rotations = one,
                  .seed = QISS_DEFAULT_SEED,
                  .progress = progress},
        .style = {.format = QISS_FORMAT_TEXT},
    };
}

void qiss_choose_construction(QissSetup *setup, const QissArguments *arguments)
{
    if (qiss_arguments_has(arguments, &qiss_option_circuit))
        return;
    /* The default construction takes neither an encoding nor a budget of qubits. In a list of
     * encodings, the plain one gets the same circuit as the others, so that they can be compared.
     */
    const QissArgument *encodings = qiss_arguments_find(arguments, &qiss_option_encoding);
    gboolean compares_encodings = encodings && encodings->values->len > 1;
    if (setup->encoding != QISS_PLAIN || compares_encodings || setup->max_qubits > 0)
        setup->construction = QISS_TOFFOLI;
}

static gboolean can_be_built(const QissSetup *setup)
{
    if (!qiss_construction_supports_model(setup->construction, setup->model))
        return FALSE;
    if (setup->max_qubits > 0 && setup->construction != QISS_TOFFOLI)
        return FALSE;
    return setup->encoding == QISS_PLAIN || qiss_construction_takes_encodings(setup->construction);
}

gboolean qiss_is_left_out_of_all(const QissSetup *setup, const QissArguments *arguments)
{
    g_assert(setup->model);
    const QissArgument *circuits = qiss_arguments_find(arguments, &qiss_option_circuit);
    gboolean asks_for_all = circuits && g_ascii_strcasecmp(circuits->text, "all") == 0;
    return asks_for_all && !setup->qasm && !can_be_built(setup);
}

gboolean qiss_check_rotations_are_a_number(const QissSetup *setup, GError **error)
{
    if (mpz_sgn(setup->rotations) < 0)
        return QISS_FAIL(
            error, INPUT,
            "--rotations best needs the marked share, which only qiss-simulate measures");
    return TRUE;
}

void qiss_warn_of_unused_seed(const QissArguments *arguments, GPtrArray *warnings)
{
    if (qiss_arguments_has(arguments, &qiss_option_seed))
        g_ptr_array_add(warnings, g_strdup("--seed changes nothing, since nothing is sampled"));
}
