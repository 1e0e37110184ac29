/* The tables of the guided encoding. */
#pragma once

#include "plant/encoding/encoding.h"

/* Adds them to @encoding, which has none yet. */
void qiss_encoding_add_guided_tables(QissEncoding *encoding, const QissProblem *problem);
