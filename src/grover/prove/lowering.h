/* Carries a proof over to another build of the circuit, in which gates may be replaced by their
 * rules. */
#pragma once

#include "quantum/circuit/program.h"

/* Whether @lowered has the gates of @source, of which any or none may be replaced by the rules of
 * the gate table. */
gboolean qiss_lowering_check(const QissBlock *source, const QissBlock *lowered);

/* The same for the preparation, the rotation and the measurement of two programs. */
gboolean qiss_lowering_check_program(const QissProgram *source, const QissProgram *lowered);
