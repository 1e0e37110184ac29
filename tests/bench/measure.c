/* Usage: measure RUNS COMMAND...
 *
 * Runs a command so many times with its output discarded, and prints the median seconds and the
 * peak megabytes of its whole process. It fails if any run does. A child inherits its parent's peak
 * memory, so the parent has to be a program as small as this one. */
#include "median.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int run_once(void *data)
{
    char **command = data;
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execvp(command[0], command);
        _exit(127);
    }
    int status = 1;
    return child < 0 || waitpid(child, &status, 0) < 0 || status != 0;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 1;
    double seconds = median_seconds(run_once, argv + 2, strtol(argv[1], NULL, 10));
    struct rusage usage;
    if (seconds < 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return 1;
    /* Linux counts the peak in units of 1024 bytes. */
    double megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    return printf("%.9f %.2f\n", seconds, megabytes) < 0;
}
