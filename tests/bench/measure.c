/* measure RUNS COMMAND...: prints the median seconds and the peak megabytes of a whole process.
 * A child inherits its parent's peak memory, so the parent has to be this small. */
#include "median.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int run_once(void *command)
{
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execvp(*(char **)command, command);
        _exit(127);
    }
    int status = 1;
    return child < 0 || waitpid(child, &status, 0) < 0 || status != 0;
}

int main(int argc, char **argv)
{
    double seconds = argc > 2 ? median_seconds(run_once, argv + 2, strtol(argv[1], NULL, 10)) : -1;
    struct rusage usage;
    if (seconds < 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return 1;
    return printf("%.9f %.2f\n", seconds, (double)usage.ru_maxrss * 1024 / 1e6) < 0;
}
