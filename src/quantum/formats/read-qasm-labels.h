/* Chooses which calls in an imported circuit get a row in the component table.
 *
 * That table breaks the gate counts down by the labels of calls. A circuit that qiss builds comes
 * with labels. A file has only the names of its definitions, which may nest too deeply and be too
 * many to list. So calls are labelled with those names level by level from the top, for as long as
 * the table stays short. Labels do not change what a circuit does. */
#pragma once

#include "quantum/circuit/dag.h"

/* Labels the calls in @root itself, however many they are, and then as many further levels of the
 * file's definitions as fit the limits in read-qasm-labels.c. */
void qiss_label_imported_calls(QissBlock *root);
