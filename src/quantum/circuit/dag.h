/* The circuit as a DAG of blocks. A block is a list of gates and of calls to shared blocks.
 *
 * A block numbers its qubits from 0: first its arguments, then scratch qubits, which are zero when
 * it starts and when it ends. A callee's scratch is laid over the caller's qubits from `spare` on,
 * so the width of the outermost block is the high-water mark of the whole circuit. */
#pragma once

#include "quantum/circuit/gate.h"

typedef struct QissDag QissDag;
typedef struct QissBlock QissBlock;

/* @length qubits from @start, which moves by @stride with each repeat of a call. */
typedef struct {
    gint64 start, length, stride;
} QissSlice;

/* A number, and how much it grows with each further day. Formulas are read from the latter. */
typedef struct {
    gint64 value, per_day;
} QissSize;

static inline QissSize qiss_fixed(gint64 value)
{
    return (QissSize){value, 0};
}

typedef struct {
    QissBlock *callee;
    const char *label;    /* its row in the component table; without one, its parts have the rows */
    gboolean lists_parts; /* the row lists its parts too */
    gboolean is_uncompute; /* the row undoes an earlier one */
    gboolean inverted;     /* which also runs its repeats from the last to the first */
    int n_slices;
    QissSlice slices[]; /* laid end to end, the callee's arguments */
} QissCall;

typedef struct {
    QissCall *call;    /* NULL for a gate */
    QissSize repeat;   /* of a gate only in a layer, where it moves up by one qubit each time */
    gint64 first_free; /* every qubit from here on is zero */
    QissAngle angle;
    /* The controls, then the target. MCX and MCZ: first control, target, number of controls. */
    gint64 qubits[3];
    QissGate gate;
} QissOp;

/* Hints tell the prover which words are sums. They are read in order, and change no gate. */
typedef enum {
    QISS_HINT_QUBIT,      /* the value is a qubit, which the next bit has in its XOR */
    QISS_HINT_BIT,        /* ends a bit, and negates it unless the value is 0 */
    QISS_HINT_OPERAND,    /* the bits so far are a word, which the next sum has value times */
    QISS_HINT_TOP_COLUMN, /* they add up to the next sum's top digit */
    QISS_HINT_SUM,        /* they are that sum */
    QISS_HINT_READOUT,    /* they come from an inverse Fourier transform */
} QissHintKind;

typedef struct {
    guint position; /* after so many operations */
    QissHintKind kind;
    gint64 value;
} QissHint;

struct QissBlock {
    QissDag *dag;
    guint id; /* counts from 0 within the DAG */
    const char *name;
    const char *operator_name; /* its row in the operator table, as a static text; or NULL */
    gint64 idle_arguments;     /* which it is given only so that its scratch lies past them */
    gint64 arguments, width;
    gint64 first_free; /* given to the operations that are added next */
    QissOp *ops;
    guint n_ops, capacity;
    gboolean has_calls;
    GArray *hints; /* or NULL */
};

QissDag *qiss_dag_new(void);
void qiss_dag_free(QissDag *dag);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissDag, qiss_dag_free)

guint qiss_dag_n_blocks(const QissDag *dag);

/* Without this, hints are dropped. */
void qiss_dag_keep_hints(QissDag *dag);
gboolean qiss_dag_keeps_hints(const QissDag *dag);

/* The first call whose slices did not fit its callee, or NULL. Such a DAG must not be walked. */
const char *qiss_dag_binding_error(const QissDag *dag);

/* A copy of a text that lives as long as @dag. */
const char *qiss_dag_printf(QissDag *dag, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* @name must live as long as @dag, and be an identifier in lower case. */
QissBlock *qiss_block_new(QissDag *dag, const char *name, gint64 arguments);

/* Makes room for @count more operations, which spares the copies of growing step by step. */
void qiss_block_reserve(QissBlock *block, guint count);

/* Takes @count qubits from the spare ones, and returns the first. */
gint64 qiss_block_add_scratch(QissBlock *block, gint64 count);

/* @qubits holds as many as the gate takes, controls first. */
void qiss_block_gate(QissBlock *block, QissGate gate, QissAngle angle, const gint64 *qubits);

#define QISS_GATE(block, gate, ...)                                                                \
    qiss_block_gate(block, QISS_GATE_##gate, 0, (const gint64[3]){__VA_ARGS__})
#define QISS_PHASE_GATE(block, gate, angle, ...)                                                   \
    qiss_block_gate(block, QISS_GATE_##gate, angle, (const gint64[3]){__VA_ARGS__})

/* H, X or a measurement on each of @count qubits from @first. */
void qiss_block_layer(QissBlock *block, QissGate gate, gint64 first, QissSize count);

/* X gates that flip the qubits from @first at which @bits has a one. */
void qiss_block_flip_bits(QissBlock *block, gint64 first, int width, guint64 bits);

/* MCX or MCZ, controlled by @count qubits from @first. */
void qiss_block_controlled(QissBlock *block, QissGate gate, gint64 first, gint64 count,
                           gint64 target);

void qiss_block_hint(QissBlock *block, QissHintKind kind, gint64 value);

/* Hints that the qubits from @first are a word of that @kind. An operand has the factor 1. */
void qiss_block_hint_word(QissBlock *block, QissHintKind kind, gint64 first, int width);

/* Adds a call of @callee, which must be complete. The caller may set its label and flags. */
QissCall *qiss_block_call(QissBlock *block, QissBlock *callee, QissSize repeat,
                          const QissSlice *slices, int n_slices);

#define QISS_REPEAT(block, callee, repeat, ...)                                                    \
    qiss_block_call(block, callee, repeat, (const QissSlice[]){__VA_ARGS__},                       \
                    sizeof((const QissSlice[]){__VA_ARGS__}) / sizeof(QissSlice))
#define QISS_CALL(block, callee, ...) QISS_REPEAT(block, callee, qiss_fixed(1), __VA_ARGS__)

/* A call on the first qubits of @block, in order. */
QissCall *qiss_block_include(QissBlock *block, QissBlock *callee);

/* Adds a copy of @op. A call gets @callee in place of its own. */
void qiss_block_copy_op(QissBlock *block, const QissOp *op, QissBlock *callee);

/* Adds the inverse of the operations @from to @to - 1 of @source, which may be @block itself. */
void qiss_block_add_inverse(QissBlock *block, const QissBlock *source, guint from, guint to);

/* The blocks that @roots reach, each once, callees before their callers. */
GPtrArray *qiss_blocks_reached(QissBlock *const *roots, int n_roots);
