/* The surface-code machine for a logical circuit. */
#pragma once

#include "estimate/factory.h"
#include "estimate/logical.h"

typedef struct {
    gint64 layout_qubits;
    mpz_t cycles;
    gint64 distance;
    QissFactory factory;
    mpz_t factories, algorithm_qubits, factory_qubits, qubits;
    double runtime_log2; /* of seconds */
    double runtime;      /* the same in seconds, or infinite if a double cannot hold it */
} QissPhysical;

/* @logical has been priced. */
QissPhysical *qiss_physical_estimate(const QissLogical *logical, const QissHardware *hardware,
                                     GError **error);
void qiss_physical_free(QissPhysical *physical);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissPhysical, qiss_physical_free)
