#include "arith/words.h"

QissWord qiss_word_of(QissLogic *logic, gint64 first_qubit, int width)
{
    QissWord word = {.width = width};
    for (int i = 0; i < width; i++)
        word.bits[i] = qiss_bit_of(logic, first_qubit + i);
    return word;
}

QissSum qiss_sum_new(int width, gint64 constant)
{
    QissSum sum = {.width = width, .constant = (guint64)constant};
    for (int i = 0; i < width; i++)
        sum.columns[i] = g_array_new(FALSE, FALSE, sizeof(QissBit));
    return sum;
}

static void add_to_column(QissSum *sum, int column, QissBit bit, int sign)
{
    /* -x = (1 - x) - 1 */
    if (sign < 0) {
        bit = qiss_bit_not(bit);
        sum->constant -= 1UL << column;
    }
    if (bit.count == 0)
        sum->constant += (guint64)bit.negated << column;
    else if (column < sum->width)
        g_array_append_val(sum->columns[column], bit);
}

void qiss_sum_add_word(QissSum *sum, const QissWord *word, gint64 factor)
{
    int sign = factor < 0 ? -1 : 1;
    guint64 rest = ABS(factor);
    for (int shift = 0; rest; shift++, rest >>= 1) {
        /* A run of ones is cheaper as a difference: 7 = 8 - 1. */
        gboolean in_run = (rest & 7) == 7;
        for (int i = 0; (rest & 1) && i < word->width && i + shift < sum->width; i++)
            add_to_column(sum, i + shift, word->bits[i], in_run ? -sign : sign);
        rest += in_run;
    }
}

void qiss_sum_add_signed(QissSum *sum, const QissWord *word, int sign)
{
    for (int i = 0; i < word->width; i++)
        add_to_column(sum, i, word->bits[i], i == word->width - 1 ? -sign : sign);
}

/* Adds three bits of @column. The carry out of the top column is dropped, so it is not made. */
static QissBit add_three(QissLogic *logic, QissSum *sum, int column, const QissBit *bits)
{
    if (column + 1 < sum->width)
        add_to_column(sum, column + 1, qiss_bit_majority(logic, bits[0], bits[1], bits[2]), 1);
    return qiss_bit_shorten(logic,
                            qiss_bit_xor(logic, qiss_bit_xor(logic, bits[0], bits[1]), bits[2]));
}

static QissBit reduce_column(QissLogic *logic, QissSum *sum, int column)
{
    GArray *bits = sum->columns[column];
    guint next = 0;
    for (; bits->len - next >= 3; next += 3) {
        QissBit partial = add_three(logic, sum, column, &g_array_index(bits, QissBit, next));
        g_array_append_val(bits, partial);
    }
    /* The constant joins last: it then fills a half adder, or meets one bit and is free. */
    QissBit last[3] = {QISS_ZERO, QISS_ZERO, sum->constant >> column & 1 ? QISS_ONE : QISS_ZERO};
    for (guint i = next; i < bits->len; i++)
        last[i - next] = g_array_index(bits, QissBit, i);
    return add_three(logic, sum, column, last);
}

QissWord qiss_sum_finish(QissLogic *logic, QissSum *sum)
{
    QissWord word = {.width = sum->width};
    for (int i = 0; i < sum->width; i++) {
        word.bits[i] = reduce_column(logic, sum, i);
        g_array_unref(sum->columns[i]);
    }
    return word;
}

void qiss_word_split(QissLogic *logic, const QissWord *word, gint64 least, int width,
                     QissWord *positive, QissWord *negative)
{
    QissBit sign = least < 0 ? word->bits[word->width - 1] : QISS_ZERO;
    /* From this bit up, every negative value has ones, and so no AND is needed. */
    int ones_from = qiss_signed_bits(MIN(least, 0), 0) - 1;
    positive->width = width;
    negative->width = ones_from + 1;
    negative->bits[ones_from] = sign;
    for (int i = 0; i < MAX(width, ones_from); i++) {
        QissBit bit = word->bits[MIN(i, word->width - 1)];
        positive->bits[i] = i < ones_from ? qiss_bit_and(logic, bit, qiss_bit_not(sign))
                                          : qiss_bit_xor(logic, bit, sign);
        if (i < ones_from)
            negative->bits[i] = qiss_bit_xor(logic, bit, positive->bits[i]);
    }
}

QissBit qiss_word_exceeds(QissLogic *logic, const QissWord *word, gint64 most, gint64 limit)
{
    QissBit above = QISS_ZERO;
    if (most <= limit)
        return above;
    for (int i = 0; i < word->width; i++) {
        QissBit bit = word->bits[i];
        if (limit >> i & 1)
            above = qiss_bit_and(logic, bit, above);
        else if (most - (1L << i) <= (limit & ((1L << i) - 1)))
            above = qiss_bit_xor(logic, bit, above); /* the two cannot both be one */
        else
            above = qiss_bit_majority(logic, bit, above, QISS_ONE);
    }
    return above;
}

void qiss_word_add_to(QissLogic *logic, const QissWord *word, gint64 first)
{
    QissBlock *block = logic->block;
    QissBit carries[64] = {QISS_ZERO};
    guint ops_after[64] = {block->n_ops};
    gint64 spare_after[64] = {block->spare};
    for (int i = 1; i < word->width; i++) {
        carries[i] = qiss_bit_majority(logic, qiss_bit_of(logic, first + i - 1), word->bits[i - 1],
                                       carries[i - 1]);
        ops_after[i] = block->n_ops;
        spare_after[i] = block->spare;
    }
    /* From the top down, so that each carry is undone while its inputs still stand. */
    for (int i = word->width - 1; i >= 0; i--) {
        qiss_bit_add_to(logic, qiss_bit_xor(logic, word->bits[i], carries[i]), first + i);
        if (i > 0)
            qiss_logic_undo(logic, ops_after[i - 1], ops_after[i], spare_after[i - 1]);
    }
}
