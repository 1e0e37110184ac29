/* The tool qiss-verify: its options, the rules among them, and its run. The run checks a circuit
 * (verification.h) and reports on it (verification-report.h). */
#pragma once

#include "command/common/tool.h"

extern const QissTool qiss_verify_tool;
