/* A quantum circuit as a directed acyclic graph (DAG) of shared blocks.
 *
 * A block is a subroutine: a list of operations, each of which is a gate or a call of another
 * block. A call may be inverted, and may be repeated on qubits that move by a fixed stride. So a
 * circuit that does the same for each of a million days is no larger in memory than one for two.
 *
 * A block numbers its qubits from 0: first its arguments, then its scratch qubits, which are zero
 * when it starts and when it ends. Scratch is allocated like a stack. A callee's scratch is laid
 * over the caller's qubits from `first_free` on, so the width of the outermost block is the most
 * qubits that the whole circuit uses at one time.
 *
 * This builds a block of 8 qubits that applies a CNOT to the pairs (0, 1), (2, 3), (4, 5), (6, 7):
 *
 *     QissBlock *pair = qiss_block_new(dag, "pair", 2);
 *     QISS_GATE(pair, CNOT, 0, 1);
 *     QissBlock *all = qiss_block_new(dag, "all", 8);
 *     QISS_REPEAT(all, pair, qiss_fixed(4), {.start = 0, .length = 2, .stride = 2});
 *
 * The rest of this folder builds on the DAG. program.h names the outermost blocks of a Grover
 * search, and grover-parts.h checks their structure. walk.h lists a block's gates one by one.
 * rewrite.h and optimize.h make new blocks from old ones. */
#pragma once

#include "quantum/circuit/gate.h"

/* The DAG owns all its blocks, calls and texts, which are freed together with it. */
typedef struct QissDag QissDag;
typedef struct QissBlock QissBlock;

/* Adjacent qubits of a caller, which a call passes to its callee. */
typedef struct {
    gint64 start;  /* The first qubit, in the first repeat of the call. */
    gint64 length; /* The number of qubits. */
    gint64 stride; /* How far @start moves with each further repeat. It may be zero or negative. */
} QissSlice;

/* A number of repeats or of qubits, which may depend on the number of days that are scheduled. */
typedef struct {
    gint64 value;   /* The number in this circuit. */
    gint64 per_day; /* How much it grows with each further day. Formulas are read from this. */
} QissSize;

/* Returns a size that does not depend on the days. */
static inline QissSize qiss_fixed(gint64 value)
{
    return (QissSize){.value = value, .per_day = 0};
}

/* A call of a block. The component table, which its label is for, is the report of gate counts by
 * part of the circuit (quantum/resources/components.h). */
typedef struct {
    QissBlock *callee;
    /* The name of its row in the component table. If it is NULL, the labelled calls within the
     * callee have the rows instead. */
    const char *label;
    gboolean lists_parts;  /* The labelled calls within the callee get rows below this one. */
    gboolean is_uncompute; /* The call undoes an earlier call of the same block. */
    gboolean inverted;     /* It runs the callee's inverse, from the last repeat to the first. */
    int n_slices;
    QissSlice slices[]; /* Laid end to end, these are the callee's arguments. None is empty. */
} QissCall;

/* One operation of a block: a call, a gate, or a layer of one-qubit gates. */
typedef struct {
    QissCall *call; /* NULL for a gate or a layer. A call ignores @angle, @qubits and @gate. */
    /* How often it runs. A repeated gate is a layer: it moves up by one qubit each time. */
    QissSize repeat;
    gint64 first_free; /* Every qubit of the block from here on is zero when the operation runs. */
    QissAngle angle;
    /* The controls and then the target. MCX and MCZ have adjacent controls, and keep here the first
     * control, the target, and the number of controls. */
    gint64 qubits[3];
    QissGate gate;
} QissOp;

/* Hints tell the prover which values in the circuit are sums of which others. They change no gate.
 *
 * A block's hints are a postfix program, which is read in order. QUBIT hints collect an XOR of
 * qubits, a BIT hint appends that XOR to a word (least significant bit first), and each of the
 * other kinds says what that word is and starts a new one. */
typedef enum {
    QISS_HINT_QUBIT,      /* The value is a qubit, which joins the XOR. */
    QISS_HINT_BIT,        /* The XOR is the word's next bit, negated unless the value is 0. */
    QISS_HINT_OPERAND,    /* The word, times the value, is a term of the next sum. */
    QISS_HINT_TOP_COLUMN, /* The word's bits add up to the top digit of the next sum. */
    QISS_HINT_SUM,        /* The word is that sum. */
    QISS_HINT_READOUT,    /* The word is a sum that an inverse Fourier transform has produced. */
} QissHintKind;

typedef struct {
    guint position; /* The hint speaks of the state after so many of the block's operations. */
    QissHintKind kind;
    gint64 value;
} QissHint;

struct QissBlock {
    QissDag *dag;
    guint id; /* It counts from 0 within the DAG, so that readers can keep arrays by block. */
    const char *name;
    /* A static text that names its row in the table of operators (the paper's Table 4), or NULL. */
    const char *operator_name;
    /* Arguments that it never touches, and takes only so that its scratch lies past them. The table
     * of operators leaves them out. */
    gint64 idle_arguments;
    gint64 arguments; /* The number of qubits that a caller passes. */
    gint64 width;     /* The arguments and all scratch, that of its callees included. */
    /* The first qubit that is not in use, which is recorded in the operations that are added next.
     * A builder lowers it to give scratch qubits back once they are zero again. */
    gint64 first_free;
    QissOp *ops;
    guint n_ops;
    guint capacity; /* The number of operations that @ops has room for. */
    gboolean has_calls;
    GArray *hints; /* Its QissHints, or NULL if it has none. */
};

QissDag *qiss_dag_new(void);
void qiss_dag_free(QissDag *dag);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissDag, qiss_dag_free)

/* Returns the number of blocks so far. Every block's id is below it. */
guint qiss_dag_n_blocks(const QissDag *dag);

/* Makes @dag store the hints that are added from here on. By default they are dropped. */
void qiss_dag_keep_hints(QissDag *dag);
gboolean qiss_dag_keeps_hints(const QissDag *dag);

/* Describes the first call whose slices did not fit its callee, or returns NULL if all did. Calls
 * cannot fail one by one, so a builder asks this at the end. A DAG with such an error must not be
 * walked. */
const char *qiss_dag_binding_error(const QissDag *dag);

/* Formats a text that lives as long as @dag. */
const char *qiss_dag_printf(QissDag *dag, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds an empty block. @name must live as long as @dag, and be an identifier in lower case. */
QissBlock *qiss_block_new(QissDag *dag, const char *name, gint64 arguments);

/* Makes room for @count more operations, which saves the copies of growing step by step. */
void qiss_block_reserve(QissBlock *block, guint count);

/* Takes the next @count free qubits, widens @block if it must, and returns the first of them. */
gint64 qiss_block_add_scratch(QissBlock *block, gint64 count);

/* Appends a gate. @qubits has three entries, laid out as in QissOp. */
void qiss_block_gate(QissBlock *block, QissGate gate, QissAngle angle, const gint64 *qubits);

/* Short forms, as in QISS_GATE(block, CNOT, control, target). The second is for gates that take an
 * angle. */
#define QISS_GATE(block, gate, ...)                                                                \
    qiss_block_gate(block, QISS_GATE_##gate, 0, (const gint64[3]){__VA_ARGS__})
#define QISS_PHASE_GATE(block, gate, angle, ...)                                                   \
    qiss_block_gate(block, QISS_GATE_##gate, angle, (const gint64[3]){__VA_ARGS__})

/* Appends a layer: H, X or a measurement on each of @count qubits from @first. */
void qiss_block_layer(QissBlock *block, QissGate gate, gint64 first, QissSize count);

/* Appends an X on qubit @first + i for each i below @width at which @bits has a one. */
void qiss_block_flip_bits(QissBlock *block, gint64 first, int width, guint64 bits);

/* Appends an MCX or an MCZ, controlled by @count qubits from @first. */
void qiss_block_controlled(QissBlock *block, QissGate gate, gint64 first, gint64 count,
                           gint64 target);

/* Adds a hint about the state after the operations so far, if the DAG keeps hints. */
void qiss_block_hint(QissBlock *block, QissHintKind kind, gint64 value);

/* Hints that @width qubits from @first are a word of that @kind. An operand has the factor 1. */
void qiss_block_hint_word(QissBlock *block, QissHintKind kind, gint64 first, int width);

/* Appends a call of @callee, which must be complete, and returns it so that its label and flags can
 * be set. In each repeat the slices must be disjoint from each other and from the callee's scratch,
 * or else the DAG records a binding error. */
QissCall *qiss_block_call(QissBlock *block, QissBlock *callee, QissSize repeat,
                          const QissSlice *slices, int n_slices);

/* Short forms, whose last arguments are slices written as {start, length, stride}. */
#define QISS_REPEAT(block, callee, repeat, ...)                                                    \
    qiss_block_call(block, callee, repeat, (const QissSlice[]){__VA_ARGS__},                       \
                    sizeof((const QissSlice[]){__VA_ARGS__}) / sizeof(QissSlice))
#define QISS_CALL(block, callee, ...) QISS_REPEAT(block, callee, qiss_fixed(1), __VA_ARGS__)

/* Appends a call whose arguments are the first qubits of @block, in order. */
QissCall *qiss_block_include(QissBlock *block, QissBlock *callee);

/* Appends a copy of @op, and takes over its first free qubit. If @op is a call, the copy calls
 * @callee, which is otherwise ignored. */
void qiss_block_copy_op(QissBlock *block, const QissOp *op, QissBlock *callee);

/* Appends the inverse of the operations @from to @to - 1 of @source, which may be @block itself. */
void qiss_block_add_inverse(QissBlock *block, const QissBlock *source, guint from, guint to);

/* Returns the blocks that run when @roots do, each once, with callees before their callers. */
GPtrArray *qiss_blocks_reached(QissBlock *const *roots, int n_roots);
