#include "base/memory.h"
#include "base/parallel.h"
#include "support.h"

#include <glib/gstdio.h>
#include <math.h>
#include <pthread.h>
#include <sys/wait.h>

static const struct {
    const char *groups;
    const char *files[3][2];
    double limit;
} trees[] = {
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

static void plant(const char *root, const char *folder, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(root, folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    ck_assert(g_mkdir_with_parents(parent, 0700) == 0 && g_file_set_contents(path, text, -1, NULL));
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
    }
    ck_assert_int_eq(g_remove(path), 0);
}

START_TEST(the_tightest_control_group_sets_the_limit)
{
    g_autofree char *root = g_dir_make_tmp("qiss-test-XXXXXX", NULL);
    plant(root, "proc/self", "cgroup", trees[_i].groups);
    for (gsize i = 0; i < G_N_ELEMENTS(trees[_i].files) && trees[_i].files[i][0]; i++)
        plant(root, "sys/fs/cgroup", trees[_i].files[i][0], trees[_i].files[i][1]);
    double limit = qiss_memory_cgroup_limit(root);
    remove_tree(root);
    ck_assert_double_eq(limit, trees[_i].limit);
}
END_TEST

static void note_thread(gint64 first, gint64 end, gpointer threads)
{
    for (gint64 i = first; i < end; i++)
        ((GThread **)threads)[i] = g_thread_self();
}

START_TEST(a_share_whose_thread_cannot_start_is_still_done)
{
    g_setenv("OMP_NUM_THREADS", "4", TRUE);
    GThread *threads[10] = {NULL};
    qiss_parallel_for(10, TRUE, note_thread, threads);
    ck_assert(threads[0] == g_thread_self() && threads[9] && threads[9] != threads[0]);

    /* No machine has room for such a stack. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 1UL << 60);
    ck_assert_int_eq(pthread_setattr_default_np(&attributes), 0);
    pthread_attr_destroy(&attributes);
    memset(threads, 0, sizeof threads);
    qiss_parallel_for(10, TRUE, note_thread, threads);
    for (int i = 0; i < 10; i++)
        ck_assert_ptr_eq(threads[i], g_thread_self());
}
END_TEST

START_TEST(a_job_runs_in_the_child_of_one_that_used_threads)
{
    g_setenv("OMP_NUM_THREADS", "2", TRUE);
    g_autofree char *before = run_text(QISS_TASK_SOLVE, "--days 60");
    pid_t child = fork();
    if (child == 0) {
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
    tcase_add_loop_test(tests, the_tightest_control_group_sets_the_limit, 0, G_N_ELEMENTS(trees));
    tcase_add_test(tests, a_share_whose_thread_cannot_start_is_still_done);
    tcase_add_test(tests, a_job_runs_in_the_child_of_one_that_used_threads);
}
