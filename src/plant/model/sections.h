/* The syntax of a model file: [kind NAME] headings, "key = value" entries and comments.
 *
 * This is the first step of reading a model. It splits the text into sections in one pass, and
 * refuses unknown or repeated sections and keys. Values stay as text, for entry-values.h to read.
 * GKeyFile parses the same INI syntax, but it keeps no line numbers for messages, and it silently
 * merges repeated keys and sections. */
#pragma once

#include "base/error.h"

typedef enum {
    QISS_SECTION_LINE,
    QISS_SECTION_SHOP,
    QISS_SECTION_BUFFER,
    QISS_SECTION_PRODUCT,
} QissSectionKind;

/* One "key = value" line. */
typedef struct {
    const char *key; /* In its standard spelling, whatever the letter case in the file. */
    char *value;     /* As typed, with any quotation marks and comment. */
    int line;        /* Its line number in the file, from 1. */
} QissEntry;

/* No kind of section has more keys than this. */
#define QISS_MAX_KEYS 7

typedef struct {
    QissSectionKind kind;
    char *name;    /* In composed Unicode form. It is empty for [line]. */
    char *heading; /* For messages, as in "[shop body]". */
    int line;      /* The line number of the heading. */
    QissEntry entries[QISS_MAX_KEYS];
    int n_entries;
} QissSection;

/* Fails with a message that starts with the line number. qiss_model_parse puts the file's name
 * before it. */
#define QISS_FAIL_AT(error, line, format, ...)                                                     \
    QISS_FAIL(error, INPUT, "%d: " format, line, __VA_ARGS__)

/* Returns the QissSections of @text in file order, or NULL. @text is UTF-8 with LF line ends and
 * no tabs, as base/decode.h leaves it. */
GPtrArray *qiss_sections_parse(const char *text, GError **error);

/* Returns the entry for @key, or NULL if @section has none. */
const QissEntry *qiss_section_find(const QissSection *section, const char *key);

/* Returns a string by which to compare names. It is the same for names that differ only in letter
 * case, or in how their accents are composed in Unicode. */
char *qiss_name_key(const char *name);

/* Strips the spaces around @text, and then a pair of quotation marks that encloses all the rest. It
 * works in place, and returns a pointer into @text. */
char *qiss_unquote(char *text);
