/* Proves for all schedules that a rotation is right. docs/proof.md gives the argument. */
#pragma once

#include "base/progress.h"
#include "grover/prove/claim.h"
#include "grover/prove/state-machine.h"
#include "quantum/circuit/grover-parts.h"

/* Where a proof got stuck, which is where to look for a counterexample. */
typedef struct {
    gint64 shift; /* or -1 */
    guint step;
    int total; /* or -1 */
    gint64 value;
} QissProofGap;

#define QISS_NO_PROOF_GAP ((QissProofGap){-1, 0, -1, 0})

/* Returns QissClaims about @net, to which it may add nodes. It is not trusted. */
typedef GArray *(*QissClaimSource)(QissXag *xag, gconstpointer data);

/* Shows that the oracle negates the valid schedules and does nothing else. If it cannot, @error
 * says why; that does not mean that the oracle is wrong. */
gboolean qiss_prove_oracle(const QissMachine *machine, const QissBlock *oracle,
                           QissClaimSource claim_source, gconstpointer data, QissProofGap *gap,
                           const QissProgress *progress, GError **error);

/* Shows that @reflection negates the state in which all @bits are zero, and does nothing else. */
gboolean qiss_prove_reflection(const QissBlock *reflection, gint64 bits, GError **error);
