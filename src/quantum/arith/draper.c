#include "quantum/arith/draper.h"
#include "base/number.h"

/* Returns the phase on qubit @i that adds @amount. It is pi * amount / 2^i, and the shift drops its
 * whole turns. */
static QissAngle angle_to_add(gint64 amount, int i)
{
    return (QissAngle)amount << (63 - i);
}

/* Returns an empty block that has a row in the table of operators, and room for @length gates. */
static QissBlock *new_operator(QissDraper *draper, const char *name, const char *operator_name,
                               gint64 arguments, guint length)
{
    QissBlock *block = qiss_block_new(draper->dag, name, arguments);
    block->operator_name = operator_name;
    qiss_block_reserve(block, length);
    return block;
}

/* H gives qubit i the phase of its own bit. Each lower bit j then adds 2^j to it. Going from the
 * top down, the lower qubits are still in the computational basis when they are needed. */
QissBlock *qiss_draper_qft(QissDraper *draper, int width)
{
    g_assert(width >= 0 && width < QISS_DRAPER_WIDTH_LIMIT);
    if (draper->qfts[width])
        return draper->qfts[width];
    QissBlock *block = new_operator(draper, "qft", "QFT", width, width * (width + 1) / 2);
    for (int i = width - 1; i >= 0; i--) {
        QISS_GATE(block, H, i);
        for (int j = i - 1; j >= 0; j--)
            QISS_PHASE_GATE(block, CPHASE, angle_to_add(1L << j, i), j, i);
    }
    draper->qfts[width] = block;
    return block;
}

QissBlock *qiss_draper_iqft(QissDraper *draper, int width)
{
    g_assert(width >= 0 && width < QISS_DRAPER_WIDTH_LIMIT);
    if (draper->inverse_qfts[width])
        return draper->inverse_qfts[width];
    QissBlock *block = new_operator(draper, "iqft", "IQFT", width, 1);
    qiss_block_include(block, qiss_draper_qft(draper, width))->inverted = TRUE;
    draper->inverse_qfts[width] = block;
    return block;
}

/* Adds @amount if all controls are one. Its arguments are 0 to 2 @controls, and the register. */
static QissBlock *add_if(QissDraper *draper, int controls, int width, gint64 amount)
{
    static const QissGate gates[] = {QISS_GATE_PHASE, QISS_GATE_CPHASE, QISS_GATE_CCPHASE};
    g_assert(controls >= 0 && controls <= 2);
    const char *name = controls > 0 ? "add_if" : "add";
    const char *operator_name = controls > 0 ? "CU(X)" : "U(X)";
    QissBlock *block = new_operator(draper, name, operator_name, controls + width, width);
    for (int i = 0; i < width; i++) {
        /* The controls are the first qubits, and the target follows them in the list. */
        gint64 qubits[3] = {0, 1, 2};
        qubits[controls] = controls + i;
        qiss_block_gate(block, gates[controls], angle_to_add(amount, i), qubits);
    }
    return block;
}

QissBlock *qiss_draper_add(QissDraper *draper, int width, gint64 amount)
{
    return add_if(draper, 0, width, amount);
}

/* Appends the addition of @amount if the first @bits qubits of @block are all one. No phase gate
 * has more than two controls, so the AND of three or more is first put into a scratch qubit. */
static void add_if_all_ones(QissDraper *draper, QissBlock *block, int bits, int width,
                            gint64 amount)
{
    if (bits <= 2) {
        qiss_block_include(block, add_if(draper, bits, width, amount));
        return;
    }
    gint64 match = qiss_block_add_scratch(block, 1);
    qiss_block_controlled(block, QISS_GATE_MCX, 0, bits, match);
    QISS_CALL(block, add_if(draper, 1, width, amount), {match, 1, 0}, {bits, width, 0});
    qiss_block_controlled(block, QISS_GATE_MCX, 0, bits, match);
    block->first_free = match;
}

/* For each code in turn, X gates flip the qubits at which that code has a zero. The code qubits are
 * then all one just if they held that code. The patterns of flips come in Gray-code order, so that
 * a single X leads from each to the next, except where an unused code is skipped. */
QissBlock *qiss_draper_add_selected(QissDraper *draper, int width, const gint64 *amounts, int count,
                                    int sign)
{
    int bits = qiss_unsigned_bits(count - 1);
    int all_ones = (1 << bits) - 1;
    QissBlock *block = new_operator(draper, "add_selected", "S(X)", bits + width, 2 * count);
    int flipped = 0;
    for (int i = 0; i <= all_ones; i++) {
        int flips = i ^ (i >> 1);
        int code = all_ones ^ flips;
        if (code >= count)
            continue;
        qiss_block_flip_bits(block, 0, bits, flipped ^ flips);
        flipped = flips;
        add_if_all_ones(draper, block, bits, width, sign * amounts[code]);
    }
    qiss_block_flip_bits(block, 0, bits, flipped);
    return block;
}

QissBlock *qiss_draper_add_number(QissDraper *draper, int width, int bits, gboolean is_signed,
                                  int sign)
{
    QissBlock *block = new_operator(draper, "add_number", "ADD(Q)", bits + width, 0);
    for (int j = 0; j < bits; j++) {
        gint64 weight = sign * (1L << j);
        /* In two's complement, the top bit has a negative weight. */
        if (is_signed && j == bits - 1)
            weight = -weight;
        /* On the qubits below j, adding 2^j is a whole number of turns, and needs no gate. */
        for (int i = j; i < width; i++)
            QISS_PHASE_GATE(block, CPHASE, angle_to_add(weight, i), j, bits + i);
    }
    return block;
}

/* If the register's top qubit is one, moves its lowest @count bits into the ancillas that follow
 * it. A Toffoli copies each bit, and a CNOT from the copy clears the original. */
static void clear_if_top(QissBlock *block, int width, int count)
{
    for (int i = 0; i < count; i++) {
        QISS_GATE(block, CCNOT, width - 1, i, width + i);
        QISS_GATE(block, CNOT, width + i, i);
    }
}

QissBlock *qiss_draper_max_zero(QissDraper *draper, int width, int bits)
{
    QissBlock *block = new_operator(draper, "floor", "MAX(0,B)", width + bits, width + bits);
    gint64 was_negative = width + bits - 1;
    clear_if_top(block, width, bits - 1);
    /* A negative value that fits in @bits has only ones from bit @bits - 1 up. So one copy of the
     * sign records all of those, and clears them without a Toffoli. */
    QISS_GATE(block, CNOT, width - 1, was_negative);
    for (int i = bits - 1; i < width; i++)
        QISS_GATE(block, CNOT, was_negative, i);
    return block;
}

/* The sign is flipped meanwhile, so that it is the values from zero up that are cleared. */
QissBlock *qiss_draper_min_zero(QissDraper *draper, int width)
{
    QissBlock *block = new_operator(draper, "ceiling", "MIN(0,B)", 2 * width - 1, 2 * width);
    QISS_GATE(block, X, width - 1);
    clear_if_top(block, width, width - 1);
    QISS_GATE(block, X, width - 1);
    return block;
}

QissBlock *qiss_draper_test_sign(QissDraper *draper, int width, QissSignTest test)
{
    QissBlock *block = qiss_block_new(draper->dag, "test_sign", width + 1);
    qiss_block_include(block, qiss_draper_iqft(draper, width));
    qiss_block_hint_word(block, QISS_HINT_READOUT, 0, width);
    QISS_GATE(block, CNOT, width - 1, width);
    if (test == QISS_TEST_NEGATIVE_THEN_QFT)
        qiss_block_include(block, qiss_draper_qft(draper, width));
    if (test == QISS_TEST_NOT_NEGATIVE)
        QISS_GATE(block, X, width);
    return block;
}

/* The flag starts as one, and is flipped if the code is above the last one in use. That is so if,
 * at the highest bit in which the two differ, the code has the one. Each zero bit of the last code
 * gives one such case, and at most one case holds. */
QissBlock *qiss_draper_test_code(QissDraper *draper, int count)
{
    int last = count - 1;
    int bits = qiss_unsigned_bits(last);
    gint64 flag = bits;
    QissBlock *block = qiss_block_new(draper->dag, "test_code", bits + 1);
    QISS_GATE(block, X, flag);
    for (int i = 0; i < bits; i++) {
        if (last >> i & 1)
            continue;
        /* After these flips, the bits above i are all one if they agree with the last code. */
        guint64 zeros_above = ~(guint64)last >> (i + 1) << (i + 1);
        int controls = bits - i;
        qiss_block_flip_bits(block, 0, bits, zeros_above);
        if (controls == 2)
            QISS_GATE(block, CCNOT, i, i + 1, flag);
        else
            qiss_block_controlled(block, QISS_GATE_MCX, i, controls, flag);
        qiss_block_flip_bits(block, 0, bits, zeros_above);
    }
    return block;
}
