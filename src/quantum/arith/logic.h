/* Turns Boolean logic into reversible gates, where only an AND costs a Toffoli and a qubit.
 *
 * A logic bit is not a qubit but an expression: the XOR of some qubits, perhaps negated. So XOR and
 * NOT only make a new expression, and add no gate. When a bit is the input of an AND, CNOTs gather
 * it into one of its own qubits for that moment. The AND writes a fresh qubit, which is one that
 * is still zero, and its inputs are restored. The circuit is thus an XOR-AND graph.
 *
 * Each AND is a temporary AND (Gidney, arXiv:1709.06648), which costs one Toffoli, and none to
 * undo. Its qubit stays set until the builder uncomputes it. A bit is valid for as long as its
 * qubits keep their values and its QissLogic lives.
 *
 * words.h builds integer arithmetic on this, and lookup.h builds tables. */
#pragma once

#include "quantum/circuit/dag.h"

/* The XOR of @count qubits, and of 1 if it is @negated. With no qubits it is a constant. */
typedef struct {
    gboolean negated;
    int count;
    const gint64 *qubits; /* They are in ascending order, and belong to the QissLogic. */
} QissBit;

#define QISS_ZERO ((QissBit){FALSE, 0, NULL})
#define QISS_ONE ((QissBit){TRUE, 0, NULL})

/* The builder of one block. Its gates can be grouped into sections, each of which is a block with
 * the same qubit numbers, and is called under a label for the table of gate counts by component. */
typedef struct {
    QissBlock *block;       /* The block that is built. Fresh qubits are taken from its scratch. */
    QissBlock *section;     /* Where gates go: the open section, or else @block itself. */
    const char *label;      /* The label of the open section. */
    GPtrArray *qubit_lists; /* Owns the bits' lists of qubits. */
} QissLogic;

/* Starts a block called @name, whose arguments are so many @inputs. */
void qiss_logic_init(QissLogic *logic, QissDag *dag, const char *name, gint64 inputs);

/* Frees the bits. The block stays, since it belongs to the DAG. */
void qiss_logic_clear(QissLogic *logic);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QissLogic, qiss_logic_clear)

/* Ends any open section, and opens one under @label unless that is NULL. An empty one
 * is dropped. */
void qiss_logic_section(QissLogic *logic, const char *label);

/* Ends the block without uncomputing it, and returns it. Its fresh qubits become further arguments,
 * which a caller passes as zeros and gets back set. */
QissBlock *qiss_logic_finish(QissLogic *logic);

/* Undoes the operations @from to @to - 1 of the block, and gives back the qubits from @first_free
 * on, which must be zero by then. */
void qiss_logic_uncompute(QissLogic *logic, guint from, guint to, gint64 first_free);

/* Returns the bit that one @qubit holds. It adds no gate. */
QissBit qiss_bit_of(QissLogic *logic, gint64 qubit);

/* Returns @a XOR @b. It adds no gate. */
QissBit qiss_bit_xor(QissLogic *logic, QissBit a, QissBit b);

/* Returns @a AND @b.
 *
 * Registers: the qubits of the inputs, which are unchanged; one fresh qubit, for the result.
 * Cost: one temporary AND, and up to two CNOTs for each qubit of an input. There is no gate and no
 * fresh qubit if an input is constant, or if both have the same qubits. */
QissBit qiss_bit_and(QissLogic *logic, QissBit a, QissBit b);

/* Returns whether at least two of the three bits are one. That is the carry of a full adder, and
 * with QISS_ONE as the third bit it is an OR.
 *
 * Registers and cost: as for one AND, with more CNOTs.
 * Source: the carry of Gidney's adder. */
QissBit qiss_bit_majority(QissLogic *logic, QissBit a, QissBit b, QissBit c);

static inline QissBit qiss_bit_not(QissBit bit)
{
    bit.negated = !bit.negated;
    return bit;
}

/* Whether @bit is the constant zero. */
static inline gboolean qiss_bit_is_zero(QissBit bit)
{
    return bit.count == 0 && !bit.negated;
}

/* Flips the qubit @target if @bit is one, by a CNOT from each of its qubits and perhaps an X. If
 * @target is itself one of those qubits, it comes to hold the whole bit instead. In both cases a
 * second call restores it. */
void qiss_bit_xor_into(QissLogic *logic, QissBit bit, gint64 target);

/* Tells the prover that @count @bits are a word of that @kind (see QissHintKind). It adds
 * no gate. */
void qiss_bits_hint(QissLogic *logic, const QissBit *bits, guint count, QissHintKind kind,
                    gint64 value);

/* Returns a qubit that holds @bit. If the bit is just one qubit, not below @min_qubit, it is that
 * one. Otherwise it is a copy in a fresh qubit. */
gint64 qiss_bit_to_qubit(QissLogic *logic, QissBit bit, gint64 min_qubit);

/* Returns @bit, copied into one fresh qubit if it is a long XOR. Each use of a bit takes CNOTs for
 * all its qubits. So without this, the gates of a long production line would grow with the square
 * of its shops. */
QissBit qiss_bit_shorten(QissLogic *logic, QissBit bit);
