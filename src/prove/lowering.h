/* Carries a proof over to a circuit in which gates are replaced by their rules. */
#pragma once

#include "circuit/dag.h"

/* Whether @lowered is @source with some gates replaced by the rules of the gate table. */
gboolean qiss_lowering_check(const QissBlock *source, const QissBlock *lowered);
