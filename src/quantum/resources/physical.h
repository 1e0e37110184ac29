/* The physical qubits and the run time of a search on a surface-code machine. It follows Beverland
 * et al., arXiv:2211.07629, as Microsoft's estimator (QDK) applies it, in four steps:
 *
 *   1. The logical qubits are laid out as patches, with more patches between them for routing.
 *   2. The logical counts give the number of logical cycles. Clifford gates take none.
 *   3. The code distance is the least at which all patches survive all cycles, within their share
 *      of the error budget.
 *   4. A T factory is designed, and is copied until the copies supply the T total in time.
 *
 * Decoding and control are taken to need no time. Unlike QDK, this has no limit on the distance or
 * on the size of a count. */
#pragma once

#include "base/real.h"
#include "quantum/resources/factory.h"
#include "quantum/resources/logical.h"

typedef struct {
    gint64 layout_qubits;   /* The patches of the algorithm, with those for routing. */
    mpz_t cycles;           /* The logical cycles of the whole search. */
    gint64 distance;        /* The code distance of the algorithm's patches. */
    QissFactory factory;    /* One T factory. It is all zero if no T state is needed. */
    mpz_t factories;        /* The number of its copies. */
    mpz_t algorithm_qubits; /* The physical qubits of the algorithm's patches. */
    mpz_t factory_qubits;   /* The physical qubits of all factories. */
    mpz_t qubits;           /* The sum of those two. */
    QissReal seconds;       /* The run time. */
} QissPhysical;

/* Estimates the machine for @logical, whose T total must have been counted. Returns NULL if the
 * rotation depth is needed but unknown, or if no T factory works on @hardware. */
QissPhysical *qiss_physical_estimate(const QissLogical *logical, const QissHardware *hardware,
                                     GError **error);
void qiss_physical_free(QissPhysical *physical);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissPhysical, qiss_physical_free)
