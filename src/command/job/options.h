/* The options of all tools, as typed fields. */
#pragma once

#include "command/estimate/estimate.h"
#include "command/export/export.h"
#include "command/simulate/adaptive-simulation.h"
#include "command/simulate/fixed-rotations.h"
#include "command/solve/given-schedule.h"
#include "command/solve/solve.h"
#include "command/verify/verification.h"
#include "report/writers.h"

typedef enum {
    QISS_PAPER_TABLE_2,
    QISS_PAPER_TABLE_4,
    QISS_PAPER_TABLE_5,
} QissPaperTable;

/* One run's. A sweep has one of these for each combination of its lists. */
typedef struct {
    QissSetup setup;
    QissEstimateOptions estimate;
    gboolean adaptive;
    QissFixedRotationsOptions fixed;
    QissAdaptiveSimulationOptions simulation;
    QissGivenSchedule given;
    QissVerifyOptions audit;
    QissSolveOptions solve;
    QissExportOptions export;
    const char *model;
    QissPaperTable paper;
    QissStyle style;
} QissOptions;

/* In the order of --help. Of two lists, the later runs faster; the circuits run fastest of all. */
typedef enum {
    QISS_OPTION_DAYS,
    QISS_OPTION_MODEL,
    QISS_OPTION_CIRCUIT,
    QISS_OPTION_QASM,
    QISS_OPTION_ENCODING,
    QISS_OPTION_NO_COST,
    QISS_OPTION_MAX_COST,
    QISS_OPTION_MAX_QUBITS,
    QISS_OPTION_DECOMPOSE,
    QISS_OPTION_OPTIMIZE,
    QISS_OPTION_LOWER,
    QISS_OPTION_ROTATIONS,
    QISS_OPTION_TABLE,
    QISS_OPTION_PAPER,
    QISS_OPTION_FORMULA,
    QISS_OPTION_CLIFFORD_T,
    QISS_OPTION_ERROR_BUDGET,
    QISS_OPTION_PHYSICAL,
    QISS_OPTION_SEARCH,
    QISS_OPTION_PRICE,
    QISS_OPTION_CLASSICAL_RATE,
    QISS_OPTION_SHOTS,
    QISS_OPTION_TOP,
    QISS_OPTION_GAS,
    QISS_OPTION_RUNS,
    QISS_OPTION_LAMBDA,
    QISS_OPTION_MAX_ROTATIONS,
    QISS_OPTION_POOL,
    QISS_OPTION_PROVE,
    QISS_OPTION_SAMPLES,
    QISS_OPTION_LIST,
    QISS_OPTION_NO_COUNT,
    QISS_OPTION_SPECTRUM,
    QISS_OPTION_BY_VOLUME,
    QISS_OPTION_TIME_LIMIT,
    QISS_OPTION_SCHEDULE,
    QISS_OPTION_MEASURED,
    QISS_OPTION_SEED,
    QISS_OPTION_PART,
    QISS_OPTION_FLAT,
    QISS_OPTION_EXPORT_FORMAT,
    QISS_OPTION_FORMAT, /* from here on, options change no figure */
    QISS_OPTION_CAPTION,
    QISS_OPTION_LABEL,
    QISS_OPTION_NO_NOTES,
    QISS_OPTION_TABULAR,
    QISS_OPTION_PLOT,
    QISS_OPTION_PLOT_SIZE,
    QISS_OPTION_PLOT_TITLE,
    QISS_N_OPTIONS,
} QissOptionId;

typedef struct QissOption QissOption;

/* Reads @text into @value, which has the type of the option's field. Whatever that points to goes
 * into @memory. A message names the value; the caller adds the option. */
typedef gboolean (*QissReader)(const QissOption *option, const char *text, gpointer value,
                               GPtrArray *memory, GError **error);

/* Adds the items of a list to @items. */
typedef gboolean (*QissSplitter)(const QissOption *option, const char *text, GPtrArray *items,
                                 GError **error);

struct QissOption {
    guint64 tasks; /* a bit for each QissTask that has it */
    const char *name, *argument, *help;
    gsize offset, size; /* of its field */
    QissReader read;    /* NULL for a flag */
    QissRange allowed;
    double above, below;
    const char *words;  /* between bars, in the order of their enum */
    QissSplitter split; /* NULL if it takes no list */
    QissAxis axis;
    const char *export_help; /* in place of a help that offers what an export refuses; or NULL */
};

extern const QissOption qiss_options[QISS_N_OPTIONS];

/* A job is its options as they were given. */
struct QissJob {
    QissTask task;
    QissProgress progress;
    const QissModel *model;            /* or NULL to load one by its name */
    GArray *values[QISS_N_OPTIONS];    /* NULL for an option that was not given */
    const char *texts[QISS_N_OPTIONS]; /* as they were typed */
    guint listed;                      /* the QissAxes whose options were given a list */
    GString *command;                  /* the options so far, as a shell would take them */
    GPtrArray *memory;
};

G_STATIC_ASSERT(QISS_N_OPTIONS <= 64);
#define QISS_BIT(option) (1UL << QISS_OPTION_##option)
#define QISS_GIVEN(job, option) ((job)->values[QISS_OPTION_##option] != NULL)

const char *qiss_task_command(QissTask task);
