/* The descriptor of a tool, which is all that a job (command/job) knows of it.
 *
 * A tool has a struct of options that starts with a QissCommonOptions. Each run of a job gets one
 * such struct: it starts as the defaults, takes one value of each option that was given, and is
 * completed by the tool's resolve function. The tool's run function then fills a record from it.
 *
 * To add an option to a tool, give it a field, a QissOption and a place in the tool's list. All
 * three are in the tool's own folder. */
#pragma once

#include "command/common/common-options.h"

typedef struct {
    const char *command; /* This is the tool's name, as in "qiss-solve". */
    /* These are all its options, its own and the common ones, in the order of --help. In a sweep,
     * the list of a later option varies faster. */
    QissOptionList options;
    /* These options do not go together. The array ends in an entry of zeros. */
    const QissOptionConflict *conflicts;
    /* The output is a file with one circuit, so no option takes a list. */
    gboolean writes_one_circuit;

    gsize options_size;
    /* A struct of options with the tool's own defaults, or NULL if they are all zero. */
    gconstpointer defaults;

    /* Completes the @options of one run with what the @arguments imply, and refuses values that do
     * not go together. */
    gboolean (*resolve)(gpointer options, const QissArguments *arguments, GError **error);

    /* If it is not NULL, this sees the options of all @runs before any starts. It may add texts to
     * @warnings, or refuse the job. */
    gboolean (*review)(const GArray *runs, const QissArguments *arguments, GPtrArray *warnings,
                       GError **error);

    /* If they are not NULL, these make and free a cache that the runs of one job share. */
    gpointer (*new_cache)(const QissArguments *arguments);
    GDestroyNotify free_cache;

    /* Does one run, and states its figures in @record. */
    gboolean (*run)(gconstpointer options, gpointer cache, QissRecord *record, GError **error);
} QissTool;
