/* The description of one command-line option. This folder knows no particular option or tool.
 *
 * An option is a constant QissOption, and is identified by its address. It says how its text is
 * read (readers.h), whether that text may be a list (lists.h), and in which field of a tool's
 * struct of options the value belongs. The same description serves --help, so the two cannot
 * disagree. What a user gave is kept in a QissArguments (arguments.h).
 *
 * An option with a list makes a sweep: the tool runs once for each combination of the lists. */
#pragma once

#include "base/number.h"
#include "report/record.h"

typedef struct QissOption QissOption;

/* Reads @text into @value, which has the type of the option's field. Any memory that the value
 * points to is added to @owned, and is freed with g_free. An error's message is about the text, and
 * the caller puts the option's name before it. */
typedef gboolean QissOptionReader(const QissOption *option, const char *text, gpointer value,
                                  GPtrArray *owned, GError **error);

/* Splits @text into the items of a list, and adds them to @items as new strings. */
typedef gboolean QissOptionSplitter(const QissOption *option, const char *text, GPtrArray *items,
                                    GError **error);

/* The tables of one paper need different LaTeX labels. So a label spells out some options, and ends
 * in a hash of the others that can change a figure. */
typedef enum {
    QISS_LABEL_HASHED,
    QISS_LABEL_SPELT_OUT,
    QISS_LABEL_IGNORED, /* The option changes only the look of a report. */
} QissLabelRole;

struct QissOption {
    const char *name;     /* It has no dashes in front. */
    const char *argument; /* This stands for the value in --help. A flag has none. */
    const char *group;    /* The option stands under this heading in --help. */
    const char *help;
    /* A tool that writes one circuit has this help instead, if it is not NULL. */
    const char *one_circuit_help;

    /* The place of the field, from QISS_OPTION_FIELD. A flag's field is a gboolean. */
    gsize offset;
    gsize size;
    QissOptionReader *read; /* It is NULL for a flag. */
    QissRange allowed;      /* An integer must lie in this range. */
    double above;           /* A real number must be greater than this, */
    double below;           /* and less than this. */
    const char *words;      /* A word must be one of these: "a|b|c", in the order of their enum. */

    QissOptionSplitter *split; /* It is NULL if the option takes no list. */
    QissAxis axis;             /* A list makes a sweep along this axis. */
    /* If this is not NULL, the values are further choices for that option, and follow its own in a
     * sweep. They do not combine with them. */
    const QissOption *extends;

    const QissOption *needs; /* If this is not NULL, that option must be given too. */
    guint formats;           /* Only these formats, from QISS_IN, can show it. 0 means all. */
    gboolean adds_rows;      /* It asks for rows that a sweep has room for only in JSON. */
    QissLabelRole label_role;
};

/* Sets an option's offset and size to those of @member in the struct @type. */
#define QISS_OPTION_FIELD(type, member)                                                            \
    .offset = offsetof(type, member), .size = sizeof(__typeof__(((type *)0)->member))

/* Several options, as an array that ends in NULL. QISS_OPTIONS(&one, &other) makes one. */
typedef const QissOption *const *QissOptionList;
#define QISS_OPTIONS(...) ((const QissOption *const[]){__VA_ARGS__, NULL})

/* None of @these options goes with any of @those. */
typedef struct {
    QissOptionList these;
    QissOptionList those;
} QissOptionConflict;

static inline gboolean qiss_option_is_in(const QissOption *option, QissOptionList list)
{
    for (; *list; list++)
        if (*list == option)
            return TRUE;
    return FALSE;
}
