/* What the test suites share. Each suite is one program: its file defines add_tests, and support.c
 * has the main function. Unless its name starts with "try", a helper fails the running test if
 * anything goes wrong, so its result needs no check. */
#pragma once

#include "grover/oracle/oracle.h"
#include "plant/encoding/code-word.h"
#include "quantum/circuit/grover-parts.h"

#include <check.h>
#include <jansson.h>
#include <qiss/qiss.h>

/* Registers the suite's tests. make check runs the @tests, and make check-long the @long_tests. */
void add_tests(TCase *tests, TCase *long_tests);

/* Fails with the message of the GError @error, if that is set. */
#define ASSERT_OK(error) ck_assert_msg(!(error), "%s", (error) ? (error)->message : "")

/* Fails unless @part occurs in @text. */
#define ASSERT_HAS(text, part) ck_assert_msg(strstr(text, part), "no '%s' in: %.1500s", part, text)

/* Reads the @text of a model file. */
QissModel *parse_model(const char *text);

/* Loads a shipped line or a file, as --model does. NULL is the paper's line. */
QissModel *load_model(const char *name);

QissProblem make_problem(const QissModel *model, gint64 days);

/* Builds the circuit for @problem, with its gates rewritten by @rules. */
QissProgram *build(const QissProblem *problem, QissConstruction construction, QissRules rules);

/* Finds the parts of the Grover rotation of @program. */
QissGroverParts grover_parts_of(const QissProgram *program);

/* Runs a task with @options, which are written as on a command line but without quotes. A value
 * reaches up to the next " --". It returns NULL on error. */
QissResult *try_job(QissTask task, const char *options, GError **error);

/* The same, with the options given by printf's arguments. These return the report as a new text,
 * and as parsed JSON. */
char *run_text(QissTask task, const char *options, ...) G_GNUC_PRINTF(2, 3);
json_t *run_json(QissTask task, const char *options, ...) G_GNUC_PRINTF(2, 3);

/* These return the member at @path, as in "qubits.registers.0.name". It must exist and, for the
 * last two, have that type. */
json_t *member(json_t *json, const char *path);
gint64 integer_at(json_t *json, const char *path);
double number_at(json_t *json, const char *path);

/* Returns the path of tests/cases/@name.ini, for --model. It need not be freed. */
const char *case_path(const char *name);

/* Returns the top of the source tree, which need not be where the tests run. */
const char *source_folder(void);

/* Reads a file of tab-separated values below the source folder, and returns each row as a GStrv.
 * Empty lines and those that start with # are skipped. */
GPtrArray *table_rows(const char *name);
#define expected_rows(name) table_rows("data/expected/" name)

gint64 to_integer(const char *text);

/* The path of a temporary file. As a g_autoptr, the file is removed at the end of its scope. */
typedef char TemporaryFile;
TemporaryFile *temporary_file(const char *text);
void temporary_file_remove(TemporaryFile *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TemporaryFile, temporary_file_remove)
