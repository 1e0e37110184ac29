/* Boolean logic that pays only for its ANDs.
 *
 * A bit is the XOR of some qubits and perhaps of one, so XOR and NOT take no gate and no qubit.
 * Each AND writes a fresh qubit and leaves its inputs as they were. */
#pragma once

#include "quantum/circuit/dag.h"

typedef struct {
    gboolean negated;
    int count;
    const gint64 *qubits; /* ascending */
} QissBit;

#define QISS_ZERO ((QissBit){FALSE, 0, NULL})
#define QISS_ONE ((QissBit){TRUE, 0, NULL})

typedef struct {
    QissBlock *block;   /* the whole; fresh qubits are borrowed from it */
    QissBlock *section; /* where gates go: the whole, or its open section */
    const char *label;
    GPtrArray *qubit_lists;
} QissLogic;

void qiss_logic_init(QissLogic *logic, QissDag *dag, const char *name, gint64 inputs);
void qiss_logic_clear(QissLogic *logic);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLogic, qiss_logic_clear)

/* Gathers the next gates under @label, a row of the component table. NULL ends the section. */
void qiss_logic_section(QissLogic *logic, const char *label);

/* Ends the block, with its fresh qubits as further arguments: they are left as they are. */
QissBlock *qiss_logic_finish(QissLogic *logic);

/* Undoes the operations @from to @to - 1 of the whole, and gives back the qubits from @first_free
 * on. */
void qiss_logic_uncompute(QissLogic *logic, guint from, guint to, gint64 first_free);

QissBit qiss_bit_of(QissLogic *logic, gint64 qubit);
QissBit qiss_bit_xor(QissLogic *logic, QissBit a, QissBit b);
QissBit qiss_bit_and(QissLogic *logic, QissBit a, QissBit b);
QissBit qiss_bit_majority(QissLogic *logic, QissBit a, QissBit b, QissBit c);

static inline QissBit qiss_bit_not(QissBit bit)
{
    bit.negated = !bit.negated;
    return bit;
}

static inline gboolean qiss_bit_is_zero(QissBit bit)
{
    return bit.count == 0 && !bit.negated;
}

/* Flips @target if @bit is one. If @target is a part of @bit, it comes to hold the whole bit. */
void qiss_bit_xor_into(QissLogic *logic, QissBit bit, gint64 target);

/* Hints that @count @bits are a word of that @kind. */
void qiss_bits_hint(QissLogic *logic, const QissBit *bits, guint count, QissHintKind kind,
                    gint64 value);

/* A qubit from @min_qubit on that holds @bit: the bit's own if it has one there, or else a copy. */
gint64 qiss_bit_to_qubit(QissLogic *logic, QissBit bit, gint64 min_qubit);

/* Copies a long XOR into one fresh qubit. Left as it is, each use would take that many CNOTs, and
 * a long line would grow with the square of its shops. */
QissBit qiss_bit_shorten(QissLogic *logic, QissBit bit);
