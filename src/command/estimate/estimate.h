/* The computation of qiss-estimate: how many qubits and gates a circuit takes, and what they cost.
 *
 * An estimate has up to four levels, of which the first is always computed:
 *
 *   1. Gate counts and registers, as in the paper's tables.
 *   2. The same counts as formulas in the number of days (formulas.h).
 *   3. The Grover rotations of a whole adaptive search (common/search-forecast.h).
 *   4. The fault-tolerant cost: Clifford+T gates, depths and a surface-code machine. To work this
 *      out is called pricing the run.
 *
 * Counts are read off the circuit's DAG, so they take time in proportion to its distinct blocks and
 * not to its gates. Only depths take time that is linear in the days. */
#pragma once

#include "command/common/search-forecast.h"
#include "command/estimate/formulas.h"
#include "quantum/resources/components.h"
#include "quantum/resources/operators.h"
#include "quantum/resources/physical.h"

/* The tables of the first level, in the order of the words of --table. */
typedef enum {
    QISS_TABLE_COMPONENTS, /* the paper's Table 5 */
    QISS_TABLE_OPERATORS,  /* Table 4 */
    QISS_TABLE_QUBITS,     /* Table 2 */
    QISS_TABLE_ENCODING,   /* Table 1 */
} QissTableKind;

typedef struct {
    QissTableKind table;
    gboolean shows_table;    /* That table is shown, and not only the later levels. */
    gboolean general_column; /* The table of qubits gets Table 2's column for n days. */
    gboolean formula;        /* Level 2 is asked for. */
    gboolean has_rotations;  /* The user gave the number of Grover rotations. */
    gboolean search;         /* Level 3 is asked for. */
    gboolean clifford_t;     /* Level 4 is asked for, with its table of gates. */
    QissHardware hardware;   /* If this has a name, level 4 is asked for on that machine. */
    QissPlan price;          /* With a search, the Grover rotations of this plan are priced. */
    double error_budget;     /* The whole run may fail with this probability. */
    double classical_rate;   /* Classical sampling evaluates so many shifts in a second. */
} QissEstimateOptions;

static inline gboolean qiss_estimate_is_priced(const QissEstimateOptions *options)
{
    return options->clifford_t || options->hardware.name;
}

/* Whether any level after the first is asked for. */
static inline gboolean qiss_estimate_has_later_level(const QissEstimateOptions *options)
{
    return options->formula || options->search || qiss_estimate_is_priced(options);
}

/* What the runs of a sweep share, because it is slow to find. It starts as zeros. */
typedef struct {
    QissSearchForecastCache forecast;
    QissFormulaCache formulas;
} QissEstimateCache;

void qiss_estimate_cache_clear(QissEstimateCache *cache);

/* The fault-tolerant cost of a run of some Grover rotations. */
typedef struct {
    /* It is FALSE if a search is to be priced whose rotations are missing. One Grover rotation then
     * stands in, which still gives the qubits and the rows of the tables. */
    gboolean is_known;
    mpz_t rotations;
    GArray *components; /* The QissComponents of the lowered circuit, or NULL. */
    QissLogical *logical;
    QissPhysical *physical; /* It is NULL without a machine, or if the cost is not known. */
} QissFaultTolerantCost;

/* The fields of a level that was not asked for are zeros. */
typedef struct {
    QissInstance instance;
    QissEstimateOptions options;

    GArray *registers;              /* These are QissRegisters. */
    QissSearchGateCounts totals[2]; /* They are indexed by QissAccounting. */
    GArray *components;             /* These are QissComponents, or NULL if not asked for. */
    GArray *operators;              /* These are QissOperators, or NULL if they are not shown. */

    QissFormulas formulas;
    QissSearchForecast forecast;

    /* For a search or a price: the circuit in Clifford+T form, and one Grover rotation's gates. */
    QissProgram *lowered;
    QissGateCounts lowered_rotation;
    QissFaultTolerantCost fault_tolerant;
} QissEstimate;

/* Computes the levels that @options ask for. The gates are broken down by component only if
 * @lists_components, since a sweep's table has no room for that. */
QissEstimate *qiss_estimate_new(const QissSetup *setup, const QissEstimateOptions *options,
                                gboolean lists_components, QissEstimateCache *cache,
                                GError **error);
void qiss_estimate_free(QissEstimate *estimate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissEstimate, qiss_estimate_free)
