/* What the searched qubits stand for, if not the options themselves. Each shift has a few code
 * bits, and tables turn those into the shops' options. The tables are the same in every shift. */
#pragma once

#include "plant/model/problem.h"

typedef enum {
    QISS_PLAIN,
    QISS_WEIGHTED,
    QISS_GUIDED,
} QissEncodingKind;

/* What tells the cases of a table apart. */
typedef enum {
    QISS_KEY_NONE,
    QISS_KEY_LEVELS, /* all of them, with their bits laid end to end */
    QISS_KEY_SLACK,  /* the level after its stage, plus what the next stage's hours are short of
                         their most */
} QissLookupKeyKind;

/* A slack is seen to so many bits. One more says that it is past those. */
#define QISS_SLACK_BITS 6

/* One table, which picks the options of some shops from some code bits. */
typedef struct {
    const int *shops;
    int n_shops;
    int first_bit, bits;
    QissLookupKeyKind key_kind;
    int product;             /* that its slack is of; QISS_SHARED for all */
    int stage, dropped_bits; /* of a slack: it is seen without so many low bits */
    gint64 max_slack;
    int n_keys;
    gboolean *reachable; /* by case, in a schedule that has not overflowed */
    guint8 *options;     /* by case, code and shop */
} QissLookupTable;

struct QissEncoding {
    QissEncodingKind kind;
    const QissModel *model;
    int n_tables, shift_bits;
    QissLookupTable tables[QISS_MAX_SHOPS]; /* in the order in which they are looked up */
    gboolean never_overflows;               /* nor makes a stage idle for room */
    gboolean never_starves;
};

const char *qiss_encoding_name(QissEncodingKind kind);
void qiss_encoding_free(QissEncoding *encoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissEncoding, qiss_encoding_free)

static inline QissEncodingKind qiss_problem_encoding_kind(const QissProblem *problem)
{
    return problem->encoding ? problem->encoding->kind : QISS_PLAIN;
}

/* @encoding may be NULL, for plain. */
static inline void qiss_problem_set_encoding(QissProblem *problem, const QissEncoding *encoding)
{
    problem->encoding = encoding;
    problem->shift_bits = encoding ? encoding->shift_bits : problem->model->shift_bits;
    problem->decision_bits = problem->shifts * problem->shift_bits;
}

static inline guint8 *qiss_lookup_table_options(const QissLookupTable *table, int key, int code)
{
    return table->options + (((gsize)key << table->bits) + code) * table->n_shops;
}

/* What the stage after @pick's can take of its product. */
static inline QissRange qiss_lookup_table_demand(const QissModel *model,
                                                 const QissLookupTable *table)
{
    return table->product == QISS_SHARED
               ? model->stage_output[table->stage + 1]
               : model->product_output[(table->stage + 1) * model->n_products + table->product];
}

/* The case of @pick, given the options that earlier picks have written to @row. */
int qiss_lookup_table_key(const QissModel *model, const QissLookupTable *table,
                          const gint64 *levels, const guint8 *row);

/* The levels or the slacks that a case stands for. */
void qiss_key_to_levels(const QissModel *model, int key, gint64 *levels);
QissRange qiss_key_to_slacks(const QissLookupTable *table, int key);

/* Writes one @row of a schedule, for the @codes of each pick. */
void qiss_encoding_decode_shift(const QissEncoding *encoding, const guint8 *codes,
                                const gint64 *levels, guint8 *row);

/* The codes that stand for @option of @shop, of an encoding that is not guided. */
int qiss_encoding_count_codes(const QissEncoding *encoding, int shop, int option);
