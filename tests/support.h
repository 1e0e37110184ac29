/* What the test suites share. Each suite defines add_tests, and support.c has the main. */
#pragma once

#include "grover/oracle/oracle.h"
#include "plant/encoding/code-word.h"
#include "quantum/circuit/grover-parts.h"

#include <check.h>
#include <jansson.h>
#include <qiss/qiss.h>

/* make check runs the @tests, and make check-long the @long_tests. */
void add_tests(TCase *tests, TCase *long_tests);

#define ASSERT_OK(error) ck_assert_msg(!(error), "%s", (error) ? (error)->message : "")
#define ASSERT_HAS(text, part) ck_assert_msg(strstr(text, part), "no '%s' in: %.1500s", part, text)

QissModel *parse_model(const char *text);
QissModel *load_model(const char *name);
QissProblem make_problem(const QissModel *model, gint64 days);
QissProgram *build(const QissProblem *problem, QissConstruction construction, QissRules rules);
QissGroverParts anatomy_of(const QissProgram *program);

/* Runs a task with @options, written as on a command line. */
QissResult *try_job(QissTask task, const char *options, GError **error);
char *run_text(QissTask task, const char *options, ...) G_GNUC_PRINTF(2, 3);
json_t *run_json(QissTask task, const char *options, ...) G_GNUC_PRINTF(2, 3);

/* The member at @path, as in "qubits.registers.0.name". It must exist. */
json_t *member(json_t *json, const char *path);
gint64 integer_at(json_t *json, const char *path);
double number_at(json_t *json, const char *path);

/* A model file of tests/cases, for --model. */
const char *case_path(const char *name);

const char *source_folder(void);

/* The rows of a file in the source folder, each a GStrv. */
GPtrArray *table_rows(const char *name);
#define expected_rows(name) table_rows("data/expected/" name)
gint64 to_integer(const char *text);

/* A temporary file that is removed with its scope. */
typedef char TemporaryFile;
TemporaryFile *temporary_file(const char *text);
void temporary_file_remove(TemporaryFile *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TemporaryFile, temporary_file_remove)
