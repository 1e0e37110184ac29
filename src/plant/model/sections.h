/* The syntax of a model file. GKeyFile would do but for two things: it knows no line numbers, and
 * it merges repeated keys and sections in silence. */
#pragma once

#include "base/error.h"

typedef enum {
    QISS_SECTION_LINE,
    QISS_SECTION_SHOP,
    QISS_SECTION_BUFFER,
    QISS_SECTION_PRODUCT,
} QissSectionKind;

typedef struct {
    const char *key;
    char *value; /* as typed, with any comment */
    int line;
} QissEntry;

#define QISS_MAX_KEYS 7

typedef struct {
    QissSectionKind kind;
    char *name;
    char *heading; /* "[shop body]", for messages */
    int line;
    QissEntry entries[QISS_MAX_KEYS];
    int n_entries;
} QissSection;

/* Fails with a message that starts with the line number. */
#define QISS_FAIL_AT(error, line, format, ...)                                                     \
    QISS_FAIL(error, INPUT, "%d: " format, line, __VA_ARGS__)

/* Returns the QissSections of @text, with every key known and nothing repeated. */
GPtrArray *qiss_sections_parse(const char *text, GError **error);

const QissEntry *qiss_section_find(const QissSection *section, const char *key);

/* Equal for names that differ only in letter case or in how they are composed. */
char *qiss_name_key(const char *name);

/* Takes spaces, and then one pair of quotation marks around all the rest, off @text. */
char *qiss_unquote(char *text);
