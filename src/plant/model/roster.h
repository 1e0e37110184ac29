/* A schedule that the user brings. */
#pragma once

#include "plant/encoding/word.h"

/* A CSV file with a column of hours for each shop, and a row for each shift. */
GByteArray *qiss_roster_load(const QissModel *model, const char *path, GError **error);

/* The code word in the measured qubits of all shifts, with qubit 0 last. Spaces do not count. */
guint8 *qiss_roster_from_bits(const QissProblem *problem, const char *text, GError **error);
