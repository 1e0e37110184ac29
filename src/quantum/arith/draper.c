#include "quantum/arith/draper.h"
#include "base/number.h"

/* Adding @amount turns qubit @i by pi * amount / 2^i. */
static QissAngle angle_to_add(gint64 amount, int i)
{
    return (QissAngle)amount << (63 - i);
}

static QissBlock *new_operator(QissDraper *draper, const char *name, const char *operator_name,
                               gint64 arguments, guint length)
{
    QissBlock *block = qiss_block_new(draper->dag, name, arguments);
    block->operator_name = operator_name;
    qiss_block_reserve(block, length);
    return block;
}

QissBlock *qiss_draper_qft(QissDraper *draper, int width)
{
    if (draper->transforms[0][width])
        return draper->transforms[0][width];
    QissBlock *block = new_operator(draper, "qft", "QFT", width, width * (width + 1) / 2);
    for (int i = width - 1; i >= 0; i--) {
        QISS_GATE(block, H, i);
        for (int j = i - 1; j >= 0; j--)
            QISS_PHASE_GATE(block, CPHASE, angle_to_add(1L << j, i), j, i);
    }
    return draper->transforms[0][width] = block;
}

QissBlock *qiss_draper_iqft(QissDraper *draper, int width)
{
    if (draper->transforms[1][width])
        return draper->transforms[1][width];
    QissBlock *block = new_operator(draper, "iqft", "IQFT", width, 1);
    qiss_block_include(block, qiss_draper_qft(draper, width))->inverted = TRUE;
    return draper->transforms[1][width] = block;
}

/* Arguments: up to two controls, the register. As in the paper, a turn by zero is still a gate. */
static QissBlock *add_if(QissDraper *draper, int controls, int width, gint64 amount)
{
    static const QissGate gates[] = {QISS_GATE_PHASE, QISS_GATE_CPHASE, QISS_GATE_CCPHASE};
    QissBlock *block = new_operator(draper, controls ? "add_if" : "add",
                                    controls ? "CU(X)" : "U(X)", controls + width, width);
    for (int i = 0; i < width; i++) {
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

/* A code of three bits or more is first matched into one scratch qubit. */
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

QissBlock *qiss_draper_add_selected(QissDraper *draper, int width, const gint64 *amounts, int count,
                                    int sign)
{
    int bits = qiss_unsigned_bits(count - 1);
    int all_ones = (1 << bits) - 1;
    QissBlock *block = new_operator(draper, "add_selected", "S(X)", bits + width, 2 * count);
    /* In Gray-code order, one X leads from each code to the next. */
    int flipped = 0;
    for (int i = 0; i <= all_ones; i++) {
        int flips = i ^ (i >> 1);
        if ((all_ones ^ flips) >= count)
            continue;
        qiss_block_flip_bits(block, 0, bits, flipped ^ flips);
        flipped = flips;
        add_if_all_ones(draper, block, bits, width, sign * amounts[all_ones ^ flips]);
    }
    qiss_block_flip_bits(block, 0, bits, flipped);
    return block;
}

QissBlock *qiss_draper_add_number(QissDraper *draper, int width, int bits, gboolean is_signed,
                                  int sign)
{
    QissBlock *block = new_operator(draper, "add_number", "ADD(Q)", bits + width, 0);
    for (int j = 0; j < bits; j++) {
        gint64 weight = (is_signed && j == bits - 1 ? -sign : sign) * (1L << j);
        for (int i = j; i < width; i++)
            QISS_PHASE_GATE(block, CPHASE, angle_to_add(weight, i), j, bits + i);
    }
    return block;
}

/* If the top qubit is set, moves the lowest @count qubits into the ancillas. */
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
    QISS_GATE(block, CNOT, width - 1, was_negative);
    for (int i = bits - 1; i < width; i++)
        QISS_GATE(block, CNOT, was_negative, i);
    return block;
}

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

/* A code is above the last one if, at the highest bit in which they differ, it has the one. */
QissBlock *qiss_draper_test_code(QissDraper *draper, int count)
{
    int last = count - 1;
    int bits = qiss_unsigned_bits(last);
    QissBlock *block = qiss_block_new(draper->dag, "test_code", bits + 1);
    QISS_GATE(block, X, bits);
    for (int i = 0; i < bits; i++) {
        if (last >> i & 1)
            continue;
        guint64 zeros_above = ~(guint64)last >> (i + 1) << (i + 1);
        qiss_block_flip_bits(block, 0, bits, zeros_above);
        if (bits - i == 2)
            QISS_GATE(block, CCNOT, i, i + 1, bits);
        else
            qiss_block_controlled(block, QISS_GATE_MCX, i, bits - i, bits);
        qiss_block_flip_bits(block, 0, bits, zeros_above);
    }
    return block;
}
