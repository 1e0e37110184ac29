/* The tool qiss-estimate: its options, the rules among them, and its run. The run computes an
 * estimate (estimate.h) and reports it (estimate-report.h). Most rules are about which of the
 * estimate's levels the options ask for. */
#pragma once

#include "command/common/tool.h"

extern const QissTool qiss_estimate_tool;
