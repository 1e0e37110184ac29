/* Encodings: what the searched qubits stand for.
 *
 * The search is for a cheap schedule of a production line. The line is a chain of stages, each of
 * one or more shops, with a buffer of parts between each stage and the next. A schedule gives each
 * shop an option, a number of hours to work, in each shift. A level is what a buffer holds of one
 * product, and its stock is the sum of its levels. plant/model/model.h has the details.
 *
 * Grover's search starts from a uniform superposition of the searched qubits. In the plain encoding
 * these hold each shop's option, so all schedules are equally likely, and over many days almost
 * none is good. The other encodings make good schedules more likely. The qubits of a shift hold
 * codes, and lookup tables turn the codes into options. If 19 of a table's 32 codes stand for a
 * 9-hour shift, that shift has the probability 19/32. Only the oracle changes: it starts with the
 * lookup.
 *
 * A table has a row for each value of its key, and a column for each code. The key describes the
 * state of the line, so one code may stand for different options in different states. The tables
 * are the same in every shift.
 *
 * This module holds the tables, and decodes one shift. build.h makes the tables, and code-word.h
 * deals with the codes of all shifts together. docs/encodings.md has examples and figures. */
#pragma once

#include "plant/model/problem.h"

/* A code must fit in one byte of a code word. */
#define QISS_MAX_CODE_BITS 8

typedef enum {
    /* There are no tables, and no QissEncoding: a NULL pointer stands for this kind. */
    QISS_PLAIN,
    /* Each shop has a table without a key. Every option has a code, so no schedule is lost. */
    QISS_WEIGHTED,
    /* The keys depend on the buffers, and options that would overflow a buffer or lack parts are
     * avoided. Valid schedules can be lost, and the optimum among them. */
    QISS_GUIDED,
} QissEncodingKind;

/* What selects the row of a table. */
typedef enum {
    /* The table has one row, with the key 0. */
    QISS_KEY_NONE,
    /* The key is all the line's levels, laid end to end from the lowest bit. Each is as wide as
     * its buffer's capacity. */
    QISS_KEY_LEVELS,
    /* The key is the slack of the buffer after the table's stage:
     *
     *     slack = level - demand + the greatest possible demand
     *
     * The demand is what the next stage is scheduled to make in this shift, so that stage's table
     * is looked up first. Level - demand says how much this stage must supply, and how much will
     * fit. The constant only keeps the slack from being negative. */
    QISS_KEY_SLACK,
} QissLookupKeyKind;

/* A key holds this many bits of a slack, from dropped_bits upwards. One more bit above them is set
 * if the slack is too large for those. The lower bits then mean nothing, but it would take gates to
 * clear them. So they stay as they are, and all keys with the top bit set have equal rows. */
#define QISS_SLACK_BITS 6

/* One table. It maps a key and a code to an option for each of its shops. */
typedef struct {
    const int *shops; /* The shops' indices. This points into the model's shops_by_stage. */
    int n_shops;
    int first_bit; /* Where its code starts among the searched qubits of a shift. */
    int bits;      /* The width of its code. It is 0 if there is no choice. */
    QissLookupKeyKind key_kind;

    /* The next four fields describe a key of the kind QISS_KEY_SLACK. */
    int product;      /* Whose level and demand count, or QISS_SHARED for the sum of all. */
    int stage;        /* The stage of the shops, and so the index of the buffer after them. */
    int dropped_bits; /* The key leaves out this many low bits of the slack. */
    gint64 max_slack; /* The greatest slack of a buffer that is within its capacity. */

    int n_keys;
    /* For each key, this is FALSE if no codes lead to it from the initial levels without an
     * overflow. Such a row means nothing, and the circuit may treat it as it likes. */
    gboolean *reachable;
    guint8 *options; /* Indexed by key, then code, then shop: see qiss_lookup_table_options. */
} QissLookupTable;

struct QissEncoding {
    QissEncodingKind kind;
    const QissModel *model;
    int n_tables;
    int shift_bits;                         /* The sum of the tables' bits. */
    QissLookupTable tables[QISS_MAX_SHOPS]; /* In the order in which they are looked up. */
    /* No codes can overflow a buffer, or make a stage idle for lack of room. The circuit then
     * leaves out that logic. */
    gboolean never_overflows;
    /* No codes can leave a stage short of parts, so the circuit need not clamp a level at zero. */
    gboolean never_starves;
};

/* The word for @kind in the option --encoding. */
const char *qiss_encoding_name(QissEncodingKind kind);

void qiss_encoding_free(QissEncoding *encoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissEncoding, qiss_encoding_free)

static inline QissEncodingKind qiss_problem_encoding_kind(const QissProblem *problem)
{
    return problem->encoding ? problem->encoding->kind : QISS_PLAIN;
}

/* Makes @problem use @encoding, which it does not own. NULL selects the plain encoding. */
static inline void qiss_problem_set_encoding(QissProblem *problem, const QissEncoding *encoding)
{
    problem->encoding = encoding;
    problem->shift_bits = encoding ? encoding->shift_bits : problem->model->shift_bits;
    problem->decision_bits = problem->shifts * problem->shift_bits;
}

/* The entry of @table for @key and @code: an option for each of the table's shops. */
static inline guint8 *qiss_lookup_table_options(const QissLookupTable *table, int key, int code)
{
    return table->options + (((gsize)key << table->bits) + code) * table->n_shops;
}

/* The range of the demand in the slack of @table: what the next stage can make of its product. */
static inline QissRange qiss_lookup_table_demand(const QissModel *model,
                                                 const QissLookupTable *table)
{
    int next_stage = table->stage + 1;
    if (table->product == QISS_SHARED)
        return model->stage_output[next_stage];
    return model->product_output[next_stage * model->n_products + table->product];
}

/* The key of @table in a shift that starts with @levels. @shop_options has that shift's option for
 * each shop. Only a key of the kind QISS_KEY_SLACK needs it, and reads just the next stage's
 * options. For the other kinds it may be NULL. */
int qiss_lookup_table_key(const QissModel *model, const QissLookupTable *table,
                          const gint64 *levels, const guint8 *shop_options);

/* Writes the @levels that a key of the kind QISS_KEY_LEVELS stands for. */
void qiss_key_to_levels(const QissModel *model, int key, gint64 *levels);

/* The slacks that a key of the kind QISS_KEY_SLACK stands for. */
QissRange qiss_key_to_slacks(const QissLookupTable *table, int key);

/* Decodes a shift that starts with @levels. @codes has a code for each table, and @shop_options
 * receives an option for each shop. */
void qiss_encoding_decode_shift(const QissEncoding *encoding, const guint8 *codes,
                                const gint64 *levels, guint8 *shop_options);

/* How many codes stand for @option of @shop. @encoding must be weighted, or NULL for plain. */
int qiss_encoding_count_codes(const QissEncoding *encoding, int shop, int option);
