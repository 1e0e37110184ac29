#include "cli/tool.h"

int main(int argc, char **argv)
{
    (void)argc;
    return qiss_tool_main(QISS_TASK_VERIFY, "qiss-verify",
                          "Check a circuit's oracle against the rules of the production line.",
                          argv);
}
