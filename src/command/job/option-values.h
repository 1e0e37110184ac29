/* How each kind of option is read from text: QissReaders, and QissSplitters for lists. */
#pragma once

#include "command/job/options.h"

#define QISS_READER(kind)                                                                          \
    gboolean qiss_read_##kind(G_GNUC_UNUSED const QissOption *option, const char *text,            \
                              gpointer value, G_GNUC_UNUSED GPtrArray *memory,                     \
                              G_GNUC_UNUSED GError **error)
#define QISS_SPLITTER(kind)                                                                        \
    gboolean qiss_split_##kind(G_GNUC_UNUSED const QissOption *option, const char *text,           \
                               GPtrArray *items, G_GNUC_UNUSED GError **error)

QISS_READER(integer);   /* gint64, within the option's range */
QISS_READER(real);      /* double, between the option's bounds */
QISS_READER(word);      /* an enum: one of the option's words */
QISS_READER(rotations); /* mpz_srcptr, rounded up; negative for "best" */
QISS_READER(cost);      /* mpz_srcptr, in millionths of millionths */
QISS_READER(seed);      /* guint64 */
QISS_READER(text);      /* const char * */
QISS_READER(plot);      /* the same: a file that can be drawn */
QISS_READER(prose);     /* the same: one line */
QISS_READER(label);     /* the same: a key for LaTeX */
QISS_READER(plot_size); /* QissPlotSize */
QISS_READER(circuit);   /* QissConstruction */
QISS_READER(hardware);  /* QissHardware */

QISS_SPLITTER(numbers);  /* by commas, with ranges A..B and A..B:STEP */
QISS_SPLITTER(amounts);  /* the same, but commas may also stand between thousands */
QISS_SPLITTER(words);    /* by commas, or "all" */
QISS_SPLITTER(files);    /* by the commas that are not in a file's name */
QISS_SPLITTER(machines); /* by the commas that are not between one machine's settings */

/* Whether @text reads as one amount and as a list alike. */
gboolean qiss_amounts_are_ambiguous(const char *text);
