#include "quantum/arith/words.h"

QissWord qiss_word_of(QissLogic *logic, gint64 first_qubit, int width)
{
    g_assert(width <= QISS_MAX_WORD_WIDTH);
    QissWord word = {.width = width};
    for (int i = 0; i < width; i++)
        word.bits[i] = qiss_bit_of(logic, first_qubit + i);
    return word;
}

/* One term of a sum: an unsigned word of @width bits, times @factor. */
typedef struct {
    int width;
    gint64 factor;
} Operand;

/* A sum as single bits, sorted by weight. Its value is @constant, plus 2^i for each bit of column i
 * that is one, modulo 2^@width. */
typedef struct {
    int width;
    guint64 constant;
    GArray *bits[QISS_MAX_WORD_WIDTH]; /* The QissBits of each column. None is a constant. */
} Columns;

QissSum qiss_sum_new(int width, gint64 constant)
{
    g_assert(width <= QISS_MAX_WORD_WIDTH);
    return (QissSum){.width = width,
                     .constant = (guint64)constant,
                     .operands = g_array_new(FALSE, FALSE, sizeof(Operand)),
                     .bits = g_array_new(FALSE, FALSE, sizeof(QissBit))};
}

static void add_operand(QissSum *sum, const QissBit *bits, int width, gint64 factor)
{
    if (factor == 0 || width <= 0)
        return;
    Operand operand = {.width = width, .factor = factor};
    g_array_append_val(sum->operands, operand);
    g_array_append_vals(sum->bits, bits, width);
}

void qiss_sum_add_word(QissSum *sum, const QissWord *word, gint64 factor)
{
    add_operand(sum, word->bits, word->width, factor);
}

/* In two's complement the top bit has a negative weight, so it is a term of its own. */
void qiss_sum_add_signed(QissSum *sum, const QissWord *word, int sign)
{
    int top = word->width - 1;
    add_operand(sum, word->bits, top, sign);
    if (top >= 0)
        add_operand(sum, &word->bits[top], 1, -sign * (1L << top));
}

/* Adds @sign * 2^@column * @bit. */
static void add_to_column(Columns *columns, int column, QissBit bit, int sign)
{
    /* A column can only add. But -x is (NOT x) - 1, and the constant takes the -1. */
    if (sign < 0) {
        bit = qiss_bit_not(bit);
        columns->constant -= 1UL << column;
    }
    if (bit.count > 0)
        g_array_append_val(columns->bits[column], bit);
    else if (bit.negated)
        columns->constant += 1UL << column;
}

/* Adds @sign * 2^@shift times a word of @width @bits. What passes the top column is dropped. */
static void add_shifted(Columns *columns, const QissBit *bits, int width, int shift, int sign)
{
    for (int i = 0; i < width && i + shift < columns->width; i++)
        add_to_column(columns, i + shift, bits[i], sign);
}

/* Multiplies by shifting and adding: each binary one of the factor adds a copy of the word. A run
 * of three ones or more takes fewer copies as a difference, as in 7 = 8 - 1. */
static void add_multiple(Columns *columns, const QissBit *bits, Operand operand)
{
    int sign = operand.factor < 0 ? -1 : 1;
    guint64 rest = ABS(operand.factor);
    for (int shift = 0; rest != 0; shift++, rest >>= 1) {
        if ((rest & 7) == 7) {
            add_shifted(columns, bits, operand.width, shift, -sign);
            rest++;
        } else if (rest & 1) {
            add_shifted(columns, bits, operand.width, shift, sign);
        }
    }
}

/* Adds three @bits of @column: it returns their XOR, and puts their carry into the next column. A
 * carry out of the top column would be dropped, so it is not computed. */
static QissBit full_adder(QissLogic *logic, Columns *columns, int column, const QissBit *bits)
{
    if (column + 1 < columns->width) {
        QissBit carry = qiss_bit_majority(logic, bits[0], bits[1], bits[2]);
        add_to_column(columns, column + 1, carry, 1);
    }
    QissBit sum = qiss_bit_xor(logic, qiss_bit_xor(logic, bits[0], bits[1]), bits[2]);
    return qiss_bit_shorten(logic, sum);
}

/* Returns the sum's digit in @column. The columns below it must have been reduced. */
static QissBit reduce_column(QissLogic *logic, Columns *columns, int column)
{
    /* The column is a queue. Each adder takes three bits from its front, and adds one at
     * its back. */
    GArray *bits = columns->bits[column];
    guint next = 0;
    while (bits->len - next >= 3) {
        QissBit partial = full_adder(logic, columns, column, &g_array_index(bits, QissBit, next));
        g_array_append_val(bits, partial);
        next += 3;
    }
    /* The constant's digit joins last, where it is free. Two bits that are left need an AND in any
     * case, and the carry of one bit and a constant needs none. */
    QissBit constant = columns->constant >> column & 1 ? QISS_ONE : QISS_ZERO;
    QissBit last[3] = {QISS_ZERO, QISS_ZERO, constant};
    for (guint i = next; i < bits->len; i++)
        last[i - next] = g_array_index(bits, QissBit, i);
    return full_adder(logic, columns, column, last);
}

QissWord qiss_sum_finish(QissLogic *logic, QissSum *sum)
{
    g_autoptr(GArray) operands = sum->operands;
    g_autoptr(GArray) bits = sum->bits;
    QissWord word = {.width = sum->width};
    if (word.width == 0)
        return word;

    Columns columns = {.width = sum->width, .constant = sum->constant};
    for (int i = 0; i < sum->width; i++)
        columns.bits[i] = g_array_new(FALSE, FALSE, sizeof(QissBit));
    guint first_bit = 0;
    for (guint i = 0; i < operands->len; i++) {
        Operand operand = g_array_index(operands, Operand, i);
        const QissBit *operand_bits = &g_array_index(bits, QissBit, first_bit);
        add_multiple(&columns, operand_bits, operand);
        qiss_bits_hint(logic, operand_bits, operand.width, QISS_HINT_OPERAND, operand.factor);
        first_bit += operand.width;
    }

    for (int i = 0; i < sum->width; i++) {
        if (i == sum->width - 1)
            qiss_bits_hint(logic, (QissBit *)columns.bits[i]->data, columns.bits[i]->len,
                           QISS_HINT_TOP_COLUMN, 0);
        word.bits[i] = reduce_column(logic, &columns, i);
        g_array_unref(columns.bits[i]);
    }
    qiss_bits_hint(logic, word.bits, word.width, QISS_HINT_SUM, 0);
    return word;
}

/* Returns bit @index of a @word in two's complement, whose sign continues past its top. */
static QissBit sign_extended_bit(const QissWord *word, int index)
{
    return word->bits[MIN(index, word->width - 1)];
}

/* Each bit of the positive part is that of the word AND NOT the sign. One of the two parts is
 * always zero, so the negative part is the word XOR the positive part. */
void qiss_word_split_by_sign(QissLogic *logic, const QissWord *word, gint64 min, int width,
                             QissWord *positive, QissWord *negative)
{
    QissBit sign = min < 0 ? word->bits[word->width - 1] : QISS_ZERO;
    /* From this bit up, every negative value has ones. An XOR with the sign clears those. */
    int ones_from = qiss_signed_bits(MIN(min, 0), 0) - 1;
    positive->width = width;
    negative->width = ones_from + 1;
    negative->bits[ones_from] = sign;
    for (int i = 0; i < ones_from; i++) {
        QissBit bit = sign_extended_bit(word, i);
        positive->bits[i] = qiss_bit_and(logic, bit, qiss_bit_not(sign));
        negative->bits[i] = qiss_bit_xor(logic, bit, positive->bits[i]);
    }
    for (int i = ones_from; i < width; i++)
        positive->bits[i] = qiss_bit_xor(logic, sign_extended_bit(word, i), sign);
}

/* Going up from the lowest bit, @above says whether the bits so far exceed those of the limit.
 * Where the limit has a one, the word needs a one too, AND to be above already. Where the limit has
 * a zero, the word needs a one OR to be above already. */
QissBit qiss_word_exceeds(QissLogic *logic, const QissWord *word, gint64 max, gint64 limit)
{
    if (max <= limit)
        return QISS_ZERO;
    QissBit above = QISS_ZERO;
    for (int i = 0; i < word->width; i++) {
        QissBit bit = word->bits[i];
        gint64 weight = 1L << i;
        gint64 limit_below = limit & (weight - 1);
        if (limit & weight) {
            above = qiss_bit_and(logic, bit, above);
        } else if (max - weight <= limit_below) {
            /* Both being one would put the word above @max. So the OR is an XOR, which is free. */
            above = qiss_bit_xor(logic, bit, above);
        } else {
            above = qiss_bit_majority(logic, bit, above, QISS_ONE);
        }
    }
    return above;
}

void qiss_word_add_to(QissLogic *logic, const QissWord *word, gint64 first)
{
    QissBlock *block = logic->block;
    g_assert(logic->section == block);
    int top = word->width - 1;
    if (top < 0)
        return;

    /* All carries are computed first. The block's length and first free qubit are noted after each,
     * so that each can be undone by itself. */
    QissBit carries[QISS_MAX_WORD_WIDTH] = {QISS_ZERO};
    guint ops_after[QISS_MAX_WORD_WIDTH] = {block->n_ops};
    gint64 first_free_after[QISS_MAX_WORD_WIDTH] = {block->first_free};
    for (int i = 1; i <= top; i++) {
        QissBit register_bit = qiss_bit_of(logic, first + i - 1);
        carries[i] = qiss_bit_majority(logic, register_bit, word->bits[i - 1], carries[i - 1]);
        ops_after[i] = block->n_ops;
        first_free_after[i] = block->first_free;
    }

    const QissBit top_column[] = {qiss_bit_of(logic, first + top), word->bits[top], carries[top]};
    qiss_block_hint_word(block, QISS_HINT_OPERAND, first, word->width);
    qiss_bits_hint(logic, word->bits, word->width, QISS_HINT_OPERAND, 1);
    qiss_bits_hint(logic, top_column, G_N_ELEMENTS(top_column), QISS_HINT_TOP_COLUMN, 0);

    /* A carry can only be undone while the register's bits below it are unchanged. So the sum is
     * written from the top down. */
    for (int i = top; i >= 0; i--) {
        qiss_bit_xor_into(logic, qiss_bit_xor(logic, word->bits[i], carries[i]), first + i);
        if (i > 0)
            qiss_logic_uncompute(logic, ops_after[i - 1], ops_after[i], first_free_after[i - 1]);
    }
    qiss_block_hint_word(block, QISS_HINT_SUM, first, word->width);
}
