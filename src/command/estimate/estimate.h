/* How many qubits and gates does the circuit take, and what would they cost? */
#pragma once

#include "command/common/search-forecast.h"
#include "command/estimate/formulas.h"
#include "quantum/resources/components.h"
#include "quantum/resources/physical.h"

typedef enum {
    QISS_TABLE_COMPONENTS,
    QISS_TABLE_OPERATORS,
    QISS_TABLE_QUBITS,
    QISS_TABLE_ENCODING,
} QissTableKind;

typedef struct {
    QissTableKind table;
    gboolean shows_table;    /* and not only the levels below */
    gboolean general_column; /* Table 2's, for n days */
    gboolean formula, search, clifford_t;
    QissPlan price;
    double error_budget;
    double classical_rate; /* in shifts a second */
    QissHardware hardware; /* without a name if no machine is asked for */
} QissEstimateOptions;

static inline gboolean qiss_estimate_is_priced(const QissEstimateOptions *options)
{
    return options->clifford_t || options->hardware.name;
}

/* What the runs of a sweep share, because it is slow to find. It starts as zeros. */
typedef struct {
    QissSearchForecastCache forecast;
    QissFormulaCache formulas;
} QissEstimateCache;

void qiss_estimate_cache_clear(QissEstimateCache *cache);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissEstimateCache, qiss_estimate_cache_clear)

/* Where the published circuit's registers are narrower than this one's. */
typedef struct {
    gint64 qubits;      /* how many fewer it has; 0 if it is the same or does not apply */
    gboolean in_volume; /* and not in the cost */
    int width, needed;
} QissShortfall;

/* The fault-tolerant cost of a run. */
typedef struct {
    gboolean is_known; /* FALSE if the search's rotations are not; one rotation then stands in */
    mpz_t rotations;
    GArray *components;
    QissLogical *logical;
    QissPhysical *physical; /* NULL without hardware */
} QissFaultTolerantCost;

typedef struct {
    QissInstance instance;
    QissEstimateOptions options;
    GArray *registers;
    QissSearchGateCounts totals[2]; /* by QissAccounting */
    GArray *components;             /* NULL if they were not asked for */
    GArray *operators;              /* likewise */
    QissShortfall shortfall;
    QissFormulas formulas;
    QissSearchForecast forecast;
    QissProgram *lowered;            /* to Clifford+T, for a search or a price; or NULL */
    QissGateCounts lowered_rotation; /* the gates of one Grover rotation of that */
    QissFaultTolerantCost fault_tolerant;
} QissEstimate;

/* Without @components, they are left out: a sweep's table has no room for them. */
QissEstimate *qiss_estimate_new(const QissSetup *setup, const QissEstimateOptions *options,
                                gboolean components, QissEstimateCache *cache, GError **error);
void qiss_estimate_free(QissEstimate *estimate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissEstimate, qiss_estimate_free)
