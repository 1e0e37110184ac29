#include "cli/tool.h"

int main(int argc, char **argv)
{
    (void)argc;
    return qiss_tool_main(QISS_TASK_ESTIMATE, "qiss-estimate",
                          "Count the qubits and gates of the QISS circuit.", argv);
}
