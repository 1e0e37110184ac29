/* The constructions, by name. */
#pragma once

#include "plant/model/problem.h"
#include "quantum/circuit/program.h"

typedef enum {
    QISS_FOURIER,
    QISS_PUBLISHED,
    QISS_TOFFOLI,
    QISS_NARROW,
    QISS_N_CONSTRUCTIONS,
} QissConstruction;

const char *qiss_construction_name(QissConstruction construction);
gboolean qiss_construction_find(const char *name, QissConstruction *construction, GError **error);

/* Whether @construction can be built for @model. */
gboolean qiss_construction_supports_model(QissConstruction construction, const QissModel *model);

static inline gboolean qiss_construction_takes_encodings(QissConstruction construction)
{
    return construction == QISS_TOFFOLI || construction == QISS_NARROW;
}

QissProgram *qiss_oracle_build(const QissProblem *problem, QissConstruction construction,
                               QissRules rules, GError **error);

/* Refuses a circuit that would not fit in memory. Building does that too. */
gboolean qiss_oracle_check_memory(const QissProblem *problem, QissConstruction construction,
                                  QissRules rules, GError **error);

/* Why the construction's counts follow no formula in the days, or NULL if they do. */
const char *qiss_construction_why_no_formula(QissConstruction construction);
