#include "grover/verify/hint-reader.h"
#include "grover/prove/symbolic-sim.h"

/* Hints are a stream: qubits make up a bit, bits a word, and words a claim. */
typedef struct {
    QissXag *xag;
    QissSymbolicSim *sim;
    GArray *claims; /* The QissClaims that are complete. */
    /* From a word's signals, as GBytes, to the number of the first claim about it, plus one. */
    GHashTable *claims_by_digits;
    QissPolynomial *bit; /* The XOR of the qubits of the bit that is being read. */
    GArray *word;        /* The signals of the word that is being read, the lowest first. */
    QissClaim claim;     /* The claim that is being read. */
} Reader;

#define WORD_DIGIT(reader, index) g_array_index((reader)->word, QissSignal, index)

static GArray *new_signals(void)
{
    return g_array_new(FALSE, FALSE, sizeof(QissSignal));
}

static QissClaim new_claim(void)
{
    return (QissClaim){.digits = new_signals(),
                       .operands = g_array_new(FALSE, FALSE, sizeof(QissOperand)),
                       .top_column = new_signals()};
}

static void clear_claim(gpointer data)
{
    QissClaim *claim = data;
    g_array_unref(claim->digits);
    g_array_unref(claim->operands);
    g_array_unref(claim->top_column);
}

/* Appends the bit to the word. Its terms are XORed in the order in which the simulation would XOR
 * them in a qubit that the bit is copied to, so that both get one signal. */
static void end_bit(Reader *reader, gboolean is_negated)
{
    QissSignal signal = QISS_CONSTANT_TERM(reader->bit) != 0 ? QISS_SIGNAL_TRUE : QISS_SIGNAL_FALSE;
    signal = qiss_signal_negate_if(signal, is_negated);
    for (guint i = 1; i < reader->bit->len; i++)
        signal = qiss_xag_xor(reader->xag, signal, QISS_TERM(reader->bit, i).signal);
    g_array_append_val(reader->word, signal);
    g_array_unref(reader->bit);
    reader->bit = qiss_polynomial_new();
}

/* The key of the word in claims_by_digits. Leading zeros do not change its value, so they are left
 * out. */
static GBytes *word_key(const Reader *reader)
{
    guint length = reader->word->len;
    while (length > 0 && WORD_DIGIT(reader, length - 1) == QISS_SIGNAL_FALSE)
        length--;
    return g_bytes_new(reader->word->data, length * sizeof(QissSignal));
}

static void add_signal_operand(Reader *reader, QissSignal signal, guint64 factor)
{
    QissOperand operand = {.claim = -1, .signal = signal, .factor = (gint64)factor};
    g_array_append_val(reader->claim.operands, operand);
}

/* Adds @factor times the word to the claim's operands. A word that is an earlier sum is named by
 * its claim, which lets the prover unfold it. Any other word is given digit by digit. */
static void add_word_operand(Reader *reader, gint64 factor)
{
    g_autoptr(GBytes) key = word_key(reader);
    int earlier = GPOINTER_TO_INT(g_hash_table_lookup(reader->claims_by_digits, key)) - 1;
    if (earlier < 0) {
        for (guint i = 0; i < MIN(reader->word->len, 64); i++)
            add_signal_operand(reader, WORD_DIGIT(reader, i), (guint64)factor << i);
        return;
    }
    QissOperand operand = {.claim = earlier, .signal = QISS_SIGNAL_FALSE, .factor = factor};
    g_array_append_val(reader->claim.operands, operand);
    g_array_index(reader->claims, QissClaim, earlier).is_operand = TRUE;
}

/* A Fourier adder needs no hints of its operands, because they can be read off the result. On a
 * scale where 2^digits is a whole turn, the angle that the top digit was read from is the sum minus
 * the lower digits. Adding those back leaves the sum, and its terms are the operands. */
static void add_fourier_operands(Reader *reader)
{
    guint top = reader->word->len - 1;
    QissSignal top_digit = WORD_DIGIT(reader, top);
    const QissNode *node = qiss_xag_node(reader->xag, qiss_signal_node(top_digit));
    g_autoptr(GArray) sum = NULL;
    if (node->kind == QISS_NODE_READOUT) {
        sum = g_array_copy(node->angle);
    } else {
        /* The angle was just half a turn times a signal, and so needed no readout node. */
        sum = qiss_polynomial_new();
        qiss_polynomial_add(sum, top_digit, QISS_HALF_TURN);
    }
    for (guint i = 0; i < top; i++)
        qiss_polynomial_add(sum, WORD_DIGIT(reader, i), QISS_HALF_TURN >> (top - i));
    for (guint i = 1; i < sum->len; i++)
        add_signal_operand(reader, QISS_TERM(sum, i).signal,
                           QISS_TERM(sum, i).weight >> (63 - top));
}

/* Completes the claim, with the word as its sum. */
static void end_claim(Reader *reader)
{
    g_array_append_vals(reader->claim.digits, reader->word->data, reader->word->len);
    g_array_append_val(reader->claims, reader->claim);
    reader->claim = new_claim();
    g_autoptr(GBytes) key = word_key(reader);
    if (!g_hash_table_contains(reader->claims_by_digits, key))
        g_hash_table_insert(reader->claims_by_digits, g_bytes_ref(key),
                            GUINT_TO_POINTER(reader->claims->len));
}

/* @qubits maps the qubits of the hint's block to those of the simulation. */
static void read_hint(Reader *reader, const QissHint *hint, const gint64 *qubits)
{
    switch (hint->kind) {
    case QISS_HINT_QUBIT:
        qiss_polynomial_add(reader->bit, qiss_symbolic_sim_bit(reader->sim, qubits[hint->value]),
                            QISS_HALF_TURN);
        return;
    case QISS_HINT_BIT:
        end_bit(reader, hint->value != 0);
        return;
    case QISS_HINT_OPERAND:
        add_word_operand(reader, hint->value);
        break;
    case QISS_HINT_TOP_COLUMN:
        g_array_append_vals(reader->claim.top_column, reader->word->data, reader->word->len);
        break;
    case QISS_HINT_SUM:
        end_claim(reader);
        break;
    case QISS_HINT_READOUT:
        /* A word of any other length makes a claim that the prover rejects. */
        if (reader->word->len > 0 && reader->word->len <= QISS_MAX_CLAIM_DIGITS)
            add_fourier_operands(reader);
        end_claim(reader);
        break;
    }
    /* Each of the last four kinds uses up the word. */
    g_array_set_size(reader->word, 0);
}

/* Reads the hints of @block, from number @next on, that stand after at most @position operations.
 * Returns the number of the first that is left. */
static guint read_hints_up_to(Reader *reader, const QissBlock *block, const gint64 *qubits,
                              guint next, guint position)
{
    for (; block->hints && next < block->hints->len; next++) {
        const QissHint *hint = &g_array_index(block->hints, QissHint, next);
        if (hint->position > position)
            break;
        read_hint(reader, hint, qubits);
    }
    return next;
}

static void simulate_gate(Reader *reader, const QissOp *op, const gint64 *qubits, gboolean inverted)
{
    for (gint64 i = 0; i < op->repeat.value; i++) {
        gint64 controls[2];
        QissFlatGate gate = qiss_bind_gate(op, i, inverted, qubits, controls);
        qiss_symbolic_sim_apply(&gate, reader->sim);
    }
}

static void read_block(Reader *reader, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted, gboolean reads_hints);

/* A call that runs backwards only undoes earlier work. It makes no new sum, so the hints of all
 * that it runs are skipped. */
static void read_call(Reader *reader, const QissOp *op, const gint64 *qubits, gboolean inverted,
                      gboolean reads_hints)
{
    const QissBlock *callee = op->call->callee;
    gboolean backwards = inverted != op->call->inverted;
    g_autofree gint64 *callee_qubits = g_new(gint64, callee->width + 1);
    for (gint64 i = 0; i < op->repeat.value; i++) {
        qiss_bind_call(op, backwards ? op->repeat.value - 1 - i : i, qubits, callee_qubits);
        read_block(reader, callee, callee_qubits, backwards, reads_hints && !backwards);
    }
}

/* Simulates @block as qiss_walk would visit it, and reads each hint at its place among the
 * gates. */
static void read_block(Reader *reader, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted, gboolean reads_hints)
{
    guint next_hint = 0;
    for (guint done = 0; done < block->n_ops; done++) {
        if (reads_hints)
            next_hint = read_hints_up_to(reader, block, qubits, next_hint, done);
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - done : done];
        if (op->call)
            read_call(reader, op, qubits, inverted, reads_hints);
        else
            simulate_gate(reader, op, qubits, inverted);
    }
    if (reads_hints)
        read_hints_up_to(reader, block, qubits, next_hint, block->n_ops);
}

GArray *qiss_claims_from_hints(QissXag *xag, gconstpointer program)
{
    const QissProgram *hinted = program;
    const QissBlock *block = hinted->roots[QISS_ROOT_COMPUTE];
    g_autoptr(QissSymbolicSim) sim =
        qiss_symbolic_sim_new(xag, block->width, hinted->decision.value);
    g_autoptr(GHashTable) claims_by_digits =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GArray) word = new_signals();
    Reader reader = {.xag = xag,
                     .sim = sim,
                     .claims = g_array_new(FALSE, FALSE, sizeof(QissClaim)),
                     .claims_by_digits = claims_by_digits,
                     .bit = qiss_polynomial_new(),
                     .word = word,
                     .claim = new_claim()};
    g_array_set_clear_func(reader.claims, clear_claim);
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    read_block(&reader, block, qubits, FALSE, TRUE);
    g_array_unref(reader.bit);
    clear_claim(&reader.claim);
    return reader.claims;
}
