/* Which calls of a file's definitions get rows in the component table. */
#pragma once

#include "quantum/circuit/dag.h"

/* Labels every call of @root, and then as many further levels as make a table of modest length. */
void qiss_label_imported_calls(QissBlock *root);
