/* The surface-code machine for a logical circuit. */
#pragma once

#include "base/real.h"
#include "quantum/resources/factory.h"
#include "quantum/resources/logical.h"

typedef struct {
    gint64 layout_qubits;
    mpz_t cycles;
    gint64 distance;
    QissFactory factory;
    mpz_t factories, algorithm_qubits, factory_qubits, qubits;
    QissReal seconds;
} QissPhysical;

/* @logical has been priced. */
QissPhysical *qiss_physical_estimate(const QissLogical *logical, const QissHardware *hardware,
                                     GError **error);
void qiss_physical_free(QissPhysical *physical);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissPhysical, qiss_physical_free)
