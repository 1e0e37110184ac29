/* The helpers of support.h, and the main function of every suite. */
#include "support.h"

#include <glib/gstdio.h>

/* Check ends a single test after this long. */
#define TIMEOUT_SECONDS 900

QissModel *parse_model(const char *text)
{
    g_autoptr(GError) error = NULL;
    QissModel *model = qiss_model_parse(text, strlen(text), "test.ini", &error);
    ck_assert_msg(model, "%s\n%s", error ? error->message : "", text);
    return model;
}

QissModel *load_model(const char *name)
{
    g_autoptr(GError) error = NULL;
    QissModel *model = qiss_model_load(name, &error);
    ASSERT_OK(error);
    return model;
}

QissProblem make_problem(const QissModel *model, gint64 days)
{
    g_autoptr(GError) error = NULL;
    QissProblem problem = {0};
    qiss_problem_init(&problem, model, days, &error);
    ASSERT_OK(error);
    return problem;
}

QissProgram *build(const QissProblem *problem, QissConstruction construction, QissRules rules)
{
    g_autoptr(GError) error = NULL;
    QissProgram *program = qiss_oracle_build(problem, construction, rules, &error);
    ASSERT_OK(error);
    return program;
}

QissGroverParts grover_parts_of(const QissProgram *program)
{
    g_autoptr(GError) error = NULL;
    QissGroverParts parts = {0};
    qiss_grover_parts_read(&parts, program, program->decision.value, &error);
    ASSERT_OK(error);
    return parts;
}

QissResult *try_job(QissTask task, const char *options, GError **error)
{
    g_autoptr(QissJob) job = qiss_job_new(task);
    g_autofree char *line = g_strconcat(" ", options, NULL);
    g_auto(GStrv) parts = g_strsplit(line, " --", -1);
    for (char **part = parts + 1; *part; part++) {
        g_auto(GStrv) pair = g_strsplit(g_strstrip(*part), " ", 2);
        if (!qiss_job_set(job, pair[0], pair[1], error))
            return NULL;
    }
    return qiss_job_run(job, error);
}

/* Runs the options that @format gives, with @more after them, and returns the report. */
G_GNUC_PRINTF(3, 0)
static char *run(QissTask task, const char *more, const char *format, va_list arguments)
{
    g_autofree char *given = g_strdup_vprintf(format, arguments);
    g_autofree char *options = g_strconcat(given, more, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissResult) result = try_job(task, options, &error);
    ck_assert_msg(result, "%s: %s", options, error ? error->message : "");
    return g_strdup(qiss_result_get_text(result));
}

char *run_text(QissTask task, const char *options, ...)
{
    va_list arguments;
    va_start(arguments, options);
    char *text = run(task, "", options, arguments);
    va_end(arguments);
    return text;
}

json_t *run_json(QissTask task, const char *options, ...)
{
    va_list arguments;
    va_start(arguments, options);
    g_autofree char *text = run(task, " --format json", options, arguments);
    va_end(arguments);
    json_t *json = json_loads(text, 0, NULL);
    ck_assert_ptr_nonnull(json);
    return json;
}

json_t *member(json_t *json, const char *path)
{
    g_auto(GStrv) keys = g_strsplit(path, ".", -1);
    for (char **key = keys; *key; key++)
        json = json_is_array(json) ? json_array_get(json, to_integer(*key))
                                   : json_object_get(json, *key);
    ck_assert_msg(json, "no member %s", path);
    return json;
}

gint64 integer_at(json_t *json, const char *path)
{
    ck_assert_msg(json_is_integer(member(json, path)), "%s is no integer", path);
    return json_integer_value(member(json, path));
}

double number_at(json_t *json, const char *path)
{
    ck_assert_msg(json_is_number(member(json, path)), "%s is no number", path);
    return json_number_value(member(json, path));
}

const char *source_folder(void)
{
    return g_getenv("srcdir") ? g_getenv("srcdir") : ".";
}

const char *case_path(const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/tests/cases/%s.ini", source_folder(), name);
    return g_intern_string(path);
}

GPtrArray *table_rows(const char *name)
{
    g_autofree char *path = g_build_filename(source_folder(), name, NULL);
    g_autofree char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (char **line = lines; *line; line++)
        if (**line && **line != '#')
            g_ptr_array_add(rows, g_strsplit(*line, "\t", -1));
    ck_assert_uint_gt(rows->len, 0);
    return rows;
}

gint64 to_integer(const char *text)
{
    gint64 value = 0;
    ck_assert_msg(g_ascii_string_to_signed(text, 10, G_MININT64, G_MAXINT64, &value, NULL),
                  "'%s' is no integer", text);
    return value;
}

TemporaryFile *temporary_file(const char *text)
{
    char *path = NULL;
    ck_assert(g_close(g_file_open_tmp("qiss-test-XXXXXX.ini", &path, NULL), NULL));
    ck_assert(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

void temporary_file_remove(TemporaryFile *path)
{
    (void)g_remove(path);
    g_free(path);
}

int main(int argc, char **argv)
{
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    TCase *cases[] = {tcase_create("quick"), tcase_create("long")};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tcase_set_timeout(cases[i], TIMEOUT_SECONDS);
        suite_add_tcase(suite, cases[i]);
    }
    add_tests(cases[0], cases[1]);
    SRunner *runner = srunner_create(suite);
    srunner_run(runner, NULL, g_getenv("QISS_LONG_TESTS") ? "long" : "quick", CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0;
}
