#include "cli/tool.h"

int main(int argc, char **argv)
{
    (void)argc;
    return qiss_tool_main(QISS_TASK_SOLVE, "qiss-solve",
                          "Find the cheapest valid schedule classically, and count the valid ones.",
                          argv);
}
