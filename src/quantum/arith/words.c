#include "quantum/arith/words.h"

QissWord qiss_word_of(QissLogic *logic, gint64 first_qubit, int width)
{
    QissWord word = {.width = width};
    for (int i = 0; i < width; i++)
        word.bits[i] = qiss_bit_of(logic, first_qubit + i);
    return word;
}

typedef struct {
    int width;
    gint64 factor;
} Operand;

/* The bits of a sum, by their weight. */
typedef struct {
    int width;
    guint64 constant;
    GArray *bits[64];
} Columns;

QissSum qiss_sum_new(int width, gint64 constant)
{
    return (QissSum){width, (guint64)constant, g_array_new(FALSE, FALSE, sizeof(Operand)),
                     g_array_new(FALSE, FALSE, sizeof(QissBit))};
}

static void add_operand(QissSum *sum, const QissBit *bits, int width, gint64 factor)
{
    if (factor == 0 || width <= 0)
        return;
    g_array_append_vals(sum->operands, &(Operand){width, factor}, 1);
    g_array_append_vals(sum->bits, bits, width);
}

void qiss_sum_add_word(QissSum *sum, const QissWord *word, gint64 factor)
{
    add_operand(sum, word->bits, word->width, factor);
}

void qiss_sum_add_signed(QissSum *sum, const QissWord *word, int sign)
{
    int top = word->width - 1;
    add_operand(sum, word->bits, top, sign);
    if (top >= 0)
        add_operand(sum, &word->bits[top], 1, -sign * (1L << top));
}

static void add_to_column(Columns *columns, int column, QissBit bit, int sign)
{
    /* -x = (1 - x) - 1 */
    if (sign < 0) {
        bit = qiss_bit_not(bit);
        columns->constant -= 1UL << column;
    }
    if (bit.count == 0)
        columns->constant += (guint64)bit.negated << column;
    else
        g_array_append_val(columns->bits[column], bit);
}

static void add_multiple(Columns *columns, const QissBit *bits, Operand operand)
{
    int sign = operand.factor < 0 ? -1 : 1;
    guint64 rest = ABS(operand.factor);
    for (int shift = 0; rest; shift++, rest >>= 1) {
        /* A run of ones is cheaper as a difference: 7 = 8 - 1. */
        gboolean in_run = (rest & 7) == 7;
        for (int i = 0; (rest & 1) && i < operand.width && i + shift < columns->width; i++)
            add_to_column(columns, i + shift, bits[i], in_run ? -sign : sign);
        rest += in_run;
    }
}

/* Adds three bits of @column. The carry out of the top column is dropped, so it is not made. */
static QissBit full_adder(QissLogic *logic, Columns *columns, int column, const QissBit *bits)
{
    if (column + 1 < columns->width)
        add_to_column(columns, column + 1, qiss_bit_majority(logic, bits[0], bits[1], bits[2]), 1);
    return qiss_bit_shorten(logic,
                            qiss_bit_xor(logic, qiss_bit_xor(logic, bits[0], bits[1]), bits[2]));
}

static QissBit reduce_column(QissLogic *logic, Columns *columns, int column)
{
    GArray *bits = columns->bits[column];
    guint next = 0;
    for (; bits->len - next >= 3; next += 3) {
        QissBit partial = full_adder(logic, columns, column, &g_array_index(bits, QissBit, next));
        g_array_append_val(bits, partial);
    }
    /* The constant joins last: it then fills a half adder, or meets one bit and is free. */
    QissBit last[3] = {QISS_ZERO, QISS_ZERO,
                       columns->constant >> column & 1 ? QISS_ONE : QISS_ZERO};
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
    for (guint i = 0, first = 0; i < operands->len; i++) {
        Operand operand = g_array_index(operands, Operand, i);
        const QissBit *own = &g_array_index(bits, QissBit, first);
        add_multiple(&columns, own, operand);
        qiss_bits_hint(logic, own, operand.width, QISS_HINT_OPERAND, operand.factor);
        first += operand.width;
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

void qiss_word_split_by_sign(QissLogic *logic, const QissWord *word, gint64 min, int width,
                             QissWord *positive, QissWord *negative)
{
    QissBit sign = min < 0 ? word->bits[word->width - 1] : QISS_ZERO;
    /* From this bit up, every negative value has ones, and so no AND is needed. */
    int ones_from = qiss_signed_bits(MIN(min, 0), 0) - 1;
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

QissBit qiss_word_exceeds(QissLogic *logic, const QissWord *word, gint64 max, gint64 limit)
{
    QissBit above = QISS_ZERO;
    if (max <= limit)
        return above;
    for (int i = 0; i < word->width; i++) {
        QissBit bit = word->bits[i];
        if (limit >> i & 1)
            above = qiss_bit_and(logic, bit, above);
        else if (max - (1L << i) <= (limit & ((1L << i) - 1)))
            above = qiss_bit_xor(logic, bit, above); /* the two cannot both be one */
        else
            above = qiss_bit_majority(logic, bit, above, QISS_ONE);
    }
    return above;
}

void qiss_word_add_to(QissLogic *logic, const QissWord *word, gint64 first)
{
    QissBlock *block = logic->block;
    int top = word->width - 1;
    if (top < 0)
        return;
    QissBit carries[64] = {QISS_ZERO};
    guint ops_after[64] = {block->n_ops};
    gint64 first_free_after[64] = {block->first_free};
    for (int i = 1; i < word->width; i++) {
        carries[i] = qiss_bit_majority(logic, qiss_bit_of(logic, first + i - 1), word->bits[i - 1],
                                       carries[i - 1]);
        ops_after[i] = block->n_ops;
        first_free_after[i] = block->first_free;
    }
    qiss_block_hint_word(block, QISS_HINT_OPERAND, first, word->width);
    qiss_bits_hint(logic, word->bits, word->width, QISS_HINT_OPERAND, 1);
    qiss_bits_hint(logic,
                   (QissBit[]){qiss_bit_of(logic, first + top), word->bits[top], carries[top]}, 3,
                   QISS_HINT_TOP_COLUMN, 0);
    /* From the top down, so that each carry is undone while its inputs still stand. */
    for (int i = top; i >= 0; i--) {
        qiss_bit_xor_into(logic, qiss_bit_xor(logic, word->bits[i], carries[i]), first + i);
        if (i > 0)
            qiss_logic_uncompute(logic, ops_after[i - 1], ops_after[i], first_free_after[i - 1]);
    }
    qiss_block_hint_word(block, QISS_HINT_SUM, first, word->width);
}
