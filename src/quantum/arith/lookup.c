#include "quantum/arith/lookup.h"

#define VECTOR_WORDS (QISS_LOOKUP_MAX_ROWS / 64)
#define MAX_COLUMNS (1 << QISS_LOOKUP_MAX_COLUMN_BITS)

/* A function on the rows that occur, and the set of things that it is the sum of. */
typedef struct {
    guint64 values[VECTOR_WORDS], terms[VECTOR_WORDS];
} Vector;

/* In echelon form: none has a one where an earlier one has its first. */
typedef struct {
    Vector vectors[QISS_LOOKUP_MAX_ROWS];
    int count;
} Basis;

/* The products of a word's bits, each made when it is first needed. */
typedef struct {
    QissWord word;
    QissBit *products;
    gboolean *made;
} Monomials;

struct QissLookup {
    QissLogic *logic;
    int count;
    Monomials of_row, of_column;
    Basis basis;                    /* of the functions of the row, */
    int sets[QISS_LOOKUP_MAX_ROWS]; /* and the monomial that each part stands for */
};

static gboolean has_bit(const guint64 *bits, int index)
{
    return (bits[index / 64] >> index % 64 & 1) != 0;
}

static int pivot(const Vector *vector)
{
    for (int word = 0; word < VECTOR_WORDS; word++)
        if (vector->values[word])
            return 64 * word + __builtin_ctzl(vector->values[word]);
    return -1;
}

/* Adds to @vector those of @basis that cancel its ones. Returns whether it is independent. */
static gboolean reduce(const Basis *basis, Vector *vector)
{
    for (const Vector *known = basis->vectors; known < basis->vectors + basis->count; known++) {
        guint64 mask = has_bit(vector->values, pivot(known)) ? G_MAXUINT64 : 0;
        for (int word = 0; word < VECTOR_WORDS; word++) {
            vector->values[word] ^= known->values[word] & mask;
            vector->terms[word] ^= known->terms[word] & mask;
        }
    }
    return pivot(vector) >= 0;
}

static void extend(Basis *basis, Vector vector)
{
    vector.terms[basis->count / 64] ^= 1UL << basis->count % 64;
    basis->vectors[basis->count++] = vector;
}

static Monomials monomials_of(const QissWord *word)
{
    return (Monomials){*word, g_new0(QissBit, 1 << word->width),
                       g_new0(gboolean, 1 << word->width)};
}

static QissBit monomial(QissLogic *logic, Monomials *monomials, int set)
{
    if (set && !monomials->made[set]) {
        monomials->products[set] = qiss_bit_and(logic, monomials->word.bits[__builtin_ctz(set)],
                                                monomial(logic, monomials, set & (set - 1)));
        monomials->made[set] = TRUE;
    }
    return set ? monomials->products[set] : QISS_ONE;
}

QissLookup *qiss_lookup_new(QissLogic *logic, const QissWord *row, const int *rows, int count,
                            const QissWord *column)
{
    QissLookup *lookup = g_new0(QissLookup, 1);
    lookup->logic = logic;
    lookup->count = count;
    lookup->of_row = monomials_of(row);
    lookup->of_column = monomials_of(column);
    /* By degree, so that each monomial is one AND more than an earlier one. */
    for (int degree = 0; lookup->basis.count < count; degree++) {
        for (int set = 0; set < 1 << row->width; set++) {
            Vector vector = {0};
            for (int i = 0; __builtin_popcount(set) == degree && i < count; i++)
                vector.values[i / 64] |= (guint64)((rows[i] & set) == set) << i % 64;
            if (pivot(&vector) < 0 || !reduce(&lookup->basis, &vector))
                continue;
            lookup->sets[lookup->basis.count] = set;
            extend(&lookup->basis, vector);
        }
    }
    return lookup;
}

void qiss_lookup_free(QissLookup *lookup)
{
    g_free(lookup->of_row.products);
    g_free(lookup->of_row.made);
    g_free(lookup->of_column.products);
    g_free(lookup->of_column.made);
    g_free(lookup);
}

static QissBit function_of_row(QissLookup *lookup, Vector function)
{
    reduce(&lookup->basis, &function);
    QissBit sum = QISS_ZERO;
    for (int i = 0; i < lookup->basis.count; i++)
        if (has_bit(function.terms, i))
            sum = qiss_bit_xor(lookup->logic, sum,
                               monomial(lookup->logic, &lookup->of_row, lookup->sets[i]));
    return sum;
}

/* The algebraic normal form in the column's bits: for each set of them, a function of the row. */
static void find_coefficients(const QissLookup *lookup, const guint64 *table, Vector *coefficients)
{
    int columns = 1 << lookup->of_column.word.width;
    for (int i = 0; i < lookup->count; i++) {
        guint64 anf = table[i];
        for (int bit = 1; bit < columns; bit *= 2)
            for (int set = 0; set < columns; set++)
                anf ^= set & bit ? (anf >> (set ^ bit) & 1) << set : 0;
        for (int set = 0; set < columns; set++)
            coefficients[set].values[i / 64] |= (anf >> set & 1) << i % 64;
    }
}

QissBit qiss_lookup_bit(QissLookup *lookup, const guint64 *table)
{
    QissLogic *logic = lookup->logic;
    Vector coefficients[MAX_COLUMNS] = {0};
    find_coefficients(lookup, table, coefficients);
    /* The constant function comes first, since a product with it takes no AND. */
    g_autofree Basis *span = g_new0(Basis, 1);
    Vector row_factors[MAX_COLUMNS] = {lookup->basis.vectors[0]};
    QissBit column_factors[MAX_COLUMNS] = {0};
    row_factors[0].terms[0] = 0;
    extend(span, row_factors[0]);
    for (int set = 1; set < 1 << lookup->of_column.word.width; set++) {
        Vector rest = coefficients[set];
        if (reduce(span, &rest)) {
            row_factors[span->count] = coefficients[set];
            extend(span, rest);
            rest = (Vector){.terms = {1UL << (span->count - 1)}};
        }
        for (int i = 0; i < span->count; i++)
            if (has_bit(rest.terms, i))
                column_factors[i] = qiss_bit_xor(logic, column_factors[i],
                                                 monomial(logic, &lookup->of_column, set));
    }
    QissBit sum = function_of_row(lookup, coefficients[0]);
    for (int i = 0; i < span->count; i++)
        sum = qiss_bit_xor(
            logic, sum,
            qiss_bit_and(logic, function_of_row(lookup, row_factors[i]), column_factors[i]));
    /* It is used many times. */
    return sum.count > 1 ? qiss_bit_of(logic, qiss_bit_to_qubit(logic, sum, 0)) : sum;
}
