/* Reads the value of --physical: the machines on which a run is priced.
 *
 * A machine is the name of a qubit model, or settings such as "gate=50ns,measure=100ns,error=1e-3".
 * Commas stand both between settings and between machines. */
#pragma once

#include "command/options/option.h"

/* Reads a QissHardware, in any case. A machine of settings has its own text as its title. */
QissOptionReader qiss_read_hardware;

/* Splits a list of machines. A setting starts another machine if it follows a name, or if the
 * machine so far has its key already. */
QissOptionSplitter qiss_split_machines;
