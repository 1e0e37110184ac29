/* The tool qiss-export: its options, the rules among them, and its run. The run writes one file
 * (export.h). Most rules say which options a format has no use for. */
#pragma once

#include "command/common/tool.h"

extern const QissTool qiss_export_tool;
