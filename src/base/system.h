/* How much memory and how many cores the operating system lets this process use.
 *
 * Slurm, systemd and containers set limits through Linux's control groups. Those form a tree of
 * folders under /sys/fs/cgroup, and /proc/self/cgroup names the process's own. The limit that holds
 * is the tightest of that group's and of those above it. Versions 1 and 2 are both read. On a
 * system without control groups a limit is infinite.
 *
 * @root is "/" or, in a test, a folder that holds its own proc and sys. */
#pragma once

/* The control groups' limit on memory, in bytes. */
double qiss_cgroup_memory_limit(const char *root);

/* The control groups' CPU quota, in cores. It need not be a whole number. */
double qiss_cgroup_cpu_limit(const char *root);

/* The cores that this process may run on, and at most its CPU quota, rounded up. */
int qiss_system_cores(const char *root);

/* Reads one of the kernel's files of numbers, and returns the number that follows @skipped others.
 * It returns @otherwise if the file is missing or does not start with a digit. */
double qiss_system_read_number(const char *path, int skipped, double otherwise);
