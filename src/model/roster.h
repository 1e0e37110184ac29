/* A schedule that the user brings. Both readers return its codes, for a whole number of shifts. */
#pragma once

#include "model/model.h"

/* A CSV file with a column of hours for each shop, and a row for each shift. */
GByteArray *qiss_roster_load(const QissModel *model, const char *path, GError **error);

/* Measured decision qubits, with qubit 0 last. */
GByteArray *qiss_roster_from_bits(const QissModel *model, const char *text, GError **error);
