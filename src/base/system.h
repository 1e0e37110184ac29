/* What the operating system lets this process use.
 *
 * Slurm, systemd and containers set limits through Linux's control groups, of which versions 1 and
 * 2 are read. A limit is the tightest of the process's own group and those above it. On a system
 * without control groups it is infinite.
 *
 * @root is "/" or, in a test, a folder that holds a proc and a sys. */
#pragma once

/* The control groups' limit on memory, in bytes. */
double qiss_cgroup_memory_limit(const char *root);

/* The control groups' CPU quota, in cores. It need not be a whole number. */
double qiss_cgroup_cpu_limit(const char *root);

/* The cores that this process may run on, and at most its CPU quota, rounded up. */
int qiss_system_cores(const char *root);

/* The number that follows @skipped others in one of the kernel's files. It is @otherwise if the
 * file is missing or does not start with a digit. */
double qiss_system_read_number(const char *path, int skipped, double otherwise);
