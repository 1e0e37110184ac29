/* The tool qiss-simulate: its options, the rules among them, and its run. The run simulates a fixed
 * number of Grover rotations (fixed-rotations.h) or, with --gas, the adaptive search
 * (adaptive-simulation.h). */
#pragma once

#include "command/common/tool.h"

extern const QissTool qiss_simulate_tool;
