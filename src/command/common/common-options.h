/* The options that several tools have: those that define the instance, the seed, and those that set
 * the look of a report. With them are their defaults, and the rules that hold for them in every
 * tool. Each tool lists the ones that it takes (see tool.h). */
#pragma once

#include "command/common/instance.h"
#include "command/options/arguments.h"
#include "report/writers.h"

/* The values of the common options for one run. Every tool's struct of options starts with this, so
 * that a common option has the same offset in all of them. */
typedef struct {
    QissSetup setup;
    /* The name of the line, or NULL for the paper's. The job loads it into the setup. */
    const char *model;
    QissStyle style;
} QissCommonOptions;

/* The line. */
extern const QissOption qiss_option_days;
extern const QissOption qiss_option_model;

/* The search. The rules for --qasm are in qasm-option.h. */
extern const QissOption qiss_option_circuit;
extern const QissOption qiss_option_qasm;
extern const QissOption qiss_option_encoding;
extern const QissOption qiss_option_no_cost;
extern const QissOption qiss_option_max_cost;
extern const QissOption qiss_option_max_qubits;

/* The gates. The option that lowers them is spelt --clifford-t. */
extern const QissOption qiss_option_decompose;
extern const QissOption qiss_option_optimize;
extern const QissOption qiss_option_lower;
extern const QissOption qiss_option_rotations;

extern const QissOption qiss_option_seed;

/* The look of a report, and of its plot. A tool lists each group as a whole, by its macro. */
#define QISS_OUTPUT_GROUP "Output"
extern const QissOption qiss_option_format;
extern const QissOption qiss_option_columns;
extern const QissOption qiss_option_caption;
extern const QissOption qiss_option_latex_caption;
extern const QissOption qiss_option_label;
extern const QissOption qiss_option_no_notes;
extern const QissOption qiss_option_tabular;
#define QISS_REPORT_OPTIONS                                                                        \
    &qiss_option_format, &qiss_option_columns, &qiss_option_caption, &qiss_option_latex_caption,   \
        &qiss_option_label, &qiss_option_no_notes, &qiss_option_tabular

extern const QissOption qiss_option_plot;
extern const QissOption qiss_option_plot_size;
extern const QissOption qiss_option_plot_title;
extern const QissOption qiss_option_plot_x;
extern const QissOption qiss_option_plot_y;
#define QISS_PLOT_OPTIONS                                                                          \
    &qiss_option_plot, &qiss_option_plot_size, &qiss_option_plot_title, &qiss_option_plot_x,       \
        &qiss_option_plot_y

/* The conflicts among common options. A tool that has the options lists the conflict among its own,
 * as in {QISS_COST_CONFLICT}. */
#define QISS_COST_CONFLICT QISS_OPTIONS(&qiss_option_no_cost), QISS_OPTIONS(&qiss_option_max_cost)
#define QISS_LOWERING_CONFLICT                                                                     \
    QISS_OPTIONS(&qiss_option_lower), QISS_OPTIONS(&qiss_option_decompose)
#define QISS_TABULAR_CONFLICT                                                                      \
    QISS_OPTIONS(&qiss_option_tabular),                                                            \
        QISS_OPTIONS(&qiss_option_caption, &qiss_option_latex_caption, &qiss_option_label)
#define QISS_CAPTION_CONFLICT                                                                      \
    QISS_OPTIONS(&qiss_option_caption), QISS_OPTIONS(&qiss_option_latex_caption)

/* Sets the defaults. Runs report their @progress there. */
void qiss_common_options_init(QissCommonOptions *options, const QissProgress *progress);

/* Without --circuit, chooses a construction that can do what the other options ask. */
void qiss_choose_construction(QissSetup *setup, const QissArguments *arguments);

/* "--circuit all" means all that can be built. Returns whether the run of @setup, whose model must
 * be loaded, is one that it leaves out. */
gboolean qiss_is_left_out_of_all(const QissSetup *setup, const QissArguments *arguments);

/* Refuses "--rotations best", for a tool that does not simulate. */
gboolean qiss_check_rotations_are_a_number(const QissSetup *setup, GError **error);

/* For a run that samples nothing: adds a warning if --seed was given. */
void qiss_warn_of_unused_seed(const QissArguments *arguments, GPtrArray *warnings);
