/* Tests of what src/base asks of the operating system: the limits of control groups, which are read
 * from mock trees in a temporary folder, and threads, also where they cannot start or are followed
 * by a fork. */
#include "base/memory.h"
#include "base/parallel.h"
#include "base/system.h"
#include "support.h"

#include <glib/gstdio.h>
#include <math.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

/* A mock of a system's control groups. */
typedef struct {
    /* The text of /proc/self/cgroup. */
    const char *groups;
    /* Files under /sys/fs/cgroup, each as its name and its text. */
    const char *files[3][2];
    /* The limit that should be found. */
    double limit;
} CgroupTree;

static const CgroupTree memory_trees[] = {
    {"0::/slurm/job_7/step_0\n",
     {{"slurm/job_7/step_0/memory.max", "max\n"},
      {"slurm/job_7/memory.max", "2000000000\n"},
      {"slurm/memory.max", "9000000000\n"}},
     2e9},
    {"0::/user.slice/a:b.scope\n",
     {{"user.slice/a:b.scope/memory.max", "300000000\n"}, {"other.slice/memory.max", "1\n"}},
     3e8},
    {"5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n",
     {{"memory/slurm/job_7/memory.limit_in_bytes", "500000000\n"},
      {"memory/other/memory.limit_in_bytes", "1\n"},
      {"memory/memory.limit_in_bytes", "9223372036854771712\n"}},
     5e8},
    {"4:memory:/docker/not-mounted-here\n", {{"memory/memory.limit_in_bytes", "700000000\n"}}, 7e8},
    {"0::/free\n", {{"free/memory.max", "max\n"}}, INFINITY},
};

static const CgroupTree cpu_trees[] = {
    {"0::/pod/container\n",
     {{"pod/container/cpu.max", "max 100000\n"}, {"pod/cpu.max", "50000 100000\n"}},
     0.5},
    {"0::/\n", {{"cpu.max", "75000 50000\n"}}, 1.5},
    {"5:cpu,cpuacct:/job\n3:cpuset:/job\n",
     {{"cpu,cpuacct/job/cpu.cfs_quota_us", "100000\n"},
      {"cpu,cpuacct/job/cpu.cfs_period_us", "100000\n"},
      {"cpu,cpuacct/cpu.cfs_quota_us", "-1\n"}},
     1},
    {"0::/free\n", {{"free/cpu.max", "max 100000\n"}}, INFINITY},
};

static void write_file(const char *root, const char *folder, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(root, folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    ck_assert(g_mkdir_with_parents(parent, 0700) == 0 && g_file_set_contents(path, text, -1, NULL));
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    const char *name = folder ? g_dir_read_name(folder) : NULL;
    while (name) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
        name = g_dir_read_name(folder);
    }
    ck_assert_int_eq(g_remove(path), 0);
}

/* Returns the new temporary folder that stands for "/". */
static char *make_tree(const CgroupTree *tree)
{
    char *root = g_dir_make_tmp("qiss-test-XXXXXX", NULL);
    write_file(root, "proc/self", "cgroup", tree->groups);
    for (gsize i = 0; i < G_N_ELEMENTS(tree->files) && tree->files[i][0]; i++)
        write_file(root, "sys/fs/cgroup", tree->files[i][0], tree->files[i][1]);
    return root;
}

START_TEST(the_tightest_control_group_sets_the_limit)
{
    g_autofree char *root = make_tree(&memory_trees[_i]);
    double limit = qiss_cgroup_memory_limit(root);
    remove_tree(root);
    ck_assert_double_eq(limit, memory_trees[_i].limit);
}
END_TEST

START_TEST(a_cpu_quota_limits_the_cores)
{
    g_autofree char *root = make_tree(&cpu_trees[_i]);
    double quota = qiss_cgroup_cpu_limit(root);
    int cores = qiss_system_cores(root);
    remove_tree(root);
    ck_assert_double_eq(quota, cpu_trees[_i].limit);
    /* Without the tree, only the affinity is left. */
    ck_assert_double_eq(cores, fmin(ceil(quota), qiss_system_cores(root)));
}
END_TEST

/* Stores for each iteration the thread that did it. */
static void record_thread(gint64 first, gint64 end, gpointer threads)
{
    for (gint64 i = first; i < end; i++)
        ((GThread **)threads)[i] = g_thread_self();
}

START_TEST(a_chunk_whose_thread_cannot_start_is_still_done)
{
    g_setenv("OMP_NUM_THREADS", "4", TRUE);
    GThread *threads[10] = {NULL};
    qiss_parallel_for(10, qiss_parallel_threads(), record_thread, threads);
    ck_assert(threads[0] == g_thread_self() && threads[9] && threads[9] != threads[0]);

#ifdef __GLIBC__
    /* No machine has room for such a stack. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 1UL << 60);
    ck_assert_int_eq(pthread_setattr_default_np(&attributes), 0);
    pthread_attr_destroy(&attributes);
    memset(threads, 0, sizeof threads);
    qiss_parallel_for(10, qiss_parallel_threads(), record_thread, threads);
    for (int i = 0; i < 10; i++)
        ck_assert_ptr_eq(threads[i], g_thread_self());
#endif
}
END_TEST

START_TEST(a_job_runs_in_the_child_of_one_that_used_threads)
{
    g_setenv("OMP_NUM_THREADS", "2", TRUE);
    g_autofree char *before = run_text(QISS_TASK_SOLVE, "--days 60");
    pid_t child = fork();
    if (child == 0) {
        /* A child that waited for its parent's threads would hang. */
        alarm(60);
        QissResult *again = try_job(QISS_TASK_SOLVE, "--days 60", NULL);
        _exit(!again || !g_str_equal(qiss_result_get_text(again), before));
    }
    int status = -1;
    ck_assert(waitpid(child, &status, 0) == child && status == 0);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, the_tightest_control_group_sets_the_limit, 0,
                        G_N_ELEMENTS(memory_trees));
    tcase_add_loop_test(tests, a_cpu_quota_limits_the_cores, 0, G_N_ELEMENTS(cpu_trees));
    tcase_add_test(tests, a_chunk_whose_thread_cannot_start_is_still_done);
    tcase_add_test(tests, a_job_runs_in_the_child_of_one_that_used_threads);
}
