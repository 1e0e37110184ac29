#include "cli/tool.h"

int main(int argc, char **argv)
{
    (void)argc;
    return qiss_tool_main(QISS_TASK_EXPORT, "qiss-export", "Write the circuit for other tools.",
                          argv);
}
