/* The first half of the oracle is traced once more. The network makes no node twice, so the hints
 * come to name the signals of the trace that counts. */
#include "grover/verify/hint-reader.h"
#include "grover/prove/symbolic-sim.h"

typedef struct {
    QissXag *xag;
    QissSymbolicSim *sim;
    GArray *claims;
    GHashTable *claims_by_digits; /* to the first claim with those, plus one */
    QissPolynomial *bit;          /* these three are being read */
    GArray *word;
    QissClaim claim;
} Reader;

static GArray *new_signals(void)
{
    return g_array_new(FALSE, FALSE, sizeof(QissSignal));
}

static QissClaim new_claim(void)
{
    return (QissClaim){new_signals(), g_array_new(FALSE, FALSE, sizeof(QissOperand)), new_signals(),
                       FALSE};
}

static void clear_claim(gpointer data)
{
    QissClaim *claim = data;
    g_array_unref(claim->digits);
    g_array_unref(claim->operands);
    g_array_unref(claim->top_column);
}

/* In the order of a qubit that the bit is copied to, so that both are one signal. */
static void end_bit(Reader *reader, gboolean is_negated)
{
    QissSignal signal = is_negated ^ (QISS_TERM(reader->bit, 0).weight != 0);
    for (guint i = 1; i < reader->bit->len; i++)
        signal = qiss_xag_xor(reader->xag, signal, QISS_TERM(reader->bit, i).signal);
    g_array_append_val(reader->word, signal);
    g_array_unref(reader->bit);
    reader->bit = qiss_polynomial_new();
}

static GBytes *without_leading_zeros(const GArray *word)
{
    guint length = word->len;
    while (length > 0 && g_array_index(word, QissSignal, length - 1) == QISS_SIGNAL_FALSE)
        length--;
    return g_bytes_new(word->data, length * sizeof(QissSignal));
}

static void add_signal_operand(Reader *reader, QissSignal signal, guint64 factor)
{
    g_array_append_vals(reader->claim.operands, &(QissOperand){-1, signal, (gint64)factor}, 1);
}

static void add_word_operand(Reader *reader, gint64 factor)
{
    g_autoptr(GBytes) key = without_leading_zeros(reader->word);
    int known = GPOINTER_TO_INT(g_hash_table_lookup(reader->claims_by_digits, key)) - 1;
    if (known >= 0) {
        g_array_append_vals(reader->claim.operands,
                            &(QissOperand){known, QISS_SIGNAL_FALSE, factor}, 1);
        g_array_index(reader->claims, QissClaim, known).is_operand = TRUE;
    }
    for (guint i = 0; known < 0 && i < MIN(reader->word->len, 64); i++)
        add_signal_operand(reader, g_array_index(reader->word, QissSignal, i),
                           (guint64)factor << i);
}

/* The top digit's angle is the sum, less the digits below it. */
static void add_fourier_operands(Reader *reader)
{
    guint top = reader->word->len - 1;
    QissSignal digit = g_array_index(reader->word, QissSignal, top);
    const QissPolynomial *angle = qiss_xag_node(reader->xag, qiss_signal_node(digit))->angle;
    g_autoptr(GArray) sum = angle ? g_array_copy((QissPolynomial *)angle) : qiss_polynomial_new();
    for (guint i = 0; i < top + !angle; i++)
        qiss_polynomial_add(sum, g_array_index(reader->word, QissSignal, i),
                            QISS_HALF_TURN >> (top - i));
    for (guint i = 1; i < sum->len; i++)
        add_signal_operand(reader, QISS_TERM(sum, i).signal,
                           QISS_TERM(sum, i).weight >> (63 - top));
}

static void end_claim(Reader *reader)
{
    g_array_append_vals(reader->claim.digits, reader->word->data, reader->word->len);
    g_array_append_val(reader->claims, reader->claim);
    reader->claim = new_claim();
    g_autoptr(GBytes) key = without_leading_zeros(reader->word);
    if (!g_hash_table_contains(reader->claims_by_digits, key))
        g_hash_table_insert(reader->claims_by_digits, g_bytes_ref(key),
                            GUINT_TO_POINTER(reader->claims->len));
}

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
    default:
        if (hint->kind == QISS_HINT_READOUT && reader->word->len - 1 < QISS_MAX_CLAIM_DIGITS)
            add_fourier_operands(reader);
        end_claim(reader);
    }
    g_array_set_size(reader->word, 0);
}

/* What runs inverted only undoes, and so has no new sum. */
static void read_block(Reader *reader, const QissBlock *block, const gint64 *qubits,
                       gboolean inverted, gboolean reads_hints)
{
    guint hints = reads_hints && block->hints ? block->hints->len : 0;
    for (guint done = 0, next = 0; done <= block->n_ops; done++) {
        for (; next < hints && g_array_index(block->hints, QissHint, next).position <= done; next++)
            read_hint(reader, &g_array_index(block->hints, QissHint, next), qubits);
        if (done == block->n_ops)
            break;
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - done : done];
        gboolean backwards = op->call && inverted != op->call->inverted;
        g_autofree gint64 *own = op->call ? g_new(gint64, op->call->callee->width + 1) : NULL;
        for (gint64 i = 0; i < op->repeat.value; i++) {
            gint64 controls[2];
            if (op->call) {
                qiss_bind_call(op, backwards ? op->repeat.value - 1 - i : i, qubits, own);
                read_block(reader, op->call->callee, own, backwards, reads_hints && !backwards);
            } else {
                QissFlatGate gate = qiss_bind_gate(op, i, inverted, qubits, controls);
                qiss_symbolic_sim_apply(&gate, reader->sim);
            }
        }
    }
}

GArray *qiss_claims_from_hints(QissXag *xag, gconstpointer program)
{
    const QissProgram *own = program;
    const QissBlock *block = own->roots[QISS_ROOT_COMPUTE];
    g_autoptr(QissSymbolicSim) sim = qiss_symbolic_sim_new(xag, block->width, own->decision.value);
    g_autoptr(GHashTable) claims_by_digits =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GArray) word = new_signals();
    Reader reader = {xag,
                     sim,
                     g_array_new(FALSE, FALSE, sizeof(QissClaim)),
                     claims_by_digits,
                     qiss_polynomial_new(),
                     word,
                     new_claim()};
    g_array_set_clear_func(reader.claims, clear_claim);
    g_autofree gint64 *qubits = qiss_qubits_in_order(block->width);
    read_block(&reader, block, qubits, FALSE, TRUE);
    g_array_unref(reader.bit);
    clear_claim(&reader.claim);
    return reader.claims;
}
