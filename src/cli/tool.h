/* What the five tools share. They use the library's public interface only. */
#pragma once

#include <qiss/qiss.h>

/* Returns the exit status. */
int qiss_tool_main(QissTask task, const char *name, const char *purpose, char **argv);
