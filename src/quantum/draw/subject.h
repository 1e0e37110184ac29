/* Finds what a drawing shows: a whole block, or a component or subroutine within it.
 *
 * A component is a row of the component table (quantum/resources/components.h), and a subroutine is
 * any other block, by its own name. Calls of one name may differ, as the first shift's do from the
 * later ones', so the call that runs most often stands for them all.
 *
 * The time follows the size of the DAG. */
#pragma once

#include "quantum/circuit/program.h"

typedef struct {
    const QissBlock *block;
    gboolean inverted;
    const char *name; /* As the DAG spells it, or NULL for the whole. */
    gboolean varies;  /* Other calls of that name run another block. */
    GPtrArray *path;  /* The QissOps that call it and its callers, from the innermost outwards. */
    GPtrArray *rows;  /* The names of all components, in the order in which they first run. */
} QissSubject;

/* Adds a block that prepares, runs so many Grover @rotations, and measures. Its first and last
 * call are labelled as in the component table. */
QissBlock *qiss_subject_search(const QissProgram *program, gint64 rotations);

/* Finds @name in @whole, or takes @whole itself if @name is NULL. If there is no such name, the
 * error lists the components. @subject can be cleared whether or not this succeeds. */
gboolean qiss_subject_find(QissSubject *subject, QissBlock *whole, const char *name,
                           GError **error);
void qiss_subject_clear(QissSubject *subject);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissSubject, qiss_subject_clear)

/* Returns the names of the components within @blocks, in the order in which they first run. */
GPtrArray *qiss_subject_rows(const QissBlock *const *blocks, guint n_blocks);
