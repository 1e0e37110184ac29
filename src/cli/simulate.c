#include "cli/tool.h"

int main(int argc, char **argv)
{
    (void)argc;
    return qiss_tool_main(
        QISS_TASK_SIMULATE, "qiss-simulate",
        "Run Grover's search, or the adaptive search, on the circuit's own gates.", argv);
}
