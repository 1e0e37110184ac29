#include "quantum/arith/lookup.h"

/* A monomial is named by its set of address bits, held as a bit mask. The empty set stands for the
 * constant one. */

#define VECTOR_WORDS (QISS_LOOKUP_MAX_ROWS / 64)
#define MAX_COLUMNS (1 << QISS_LOOKUP_MAX_COLUMN_BITS)

/* A Boolean function of the row, as a vector over GF(2) that is being eliminated. */
typedef struct {
    guint64 values[VECTOR_WORDS]; /* Bit i is its value at the i-th row that occurs. */
    /* Bit k is set if the k-th function of a basis, as it was given, has been XORed in. */
    guint64 terms[VECTOR_WORDS];
} Vector;

/* Linearly independent functions, kept in echelon form: no vector has a one at the pivot of an
 * earlier vector. Each vector is the XOR of the given functions that its terms name. */
typedef struct {
    Vector vectors[QISS_LOOKUP_MAX_ROWS];
    int count;
} Basis;

/* The monomials of a word's bits. Each is computed when it is first needed. */
typedef struct {
    QissWord word;
    QissBit *products; /* These two are indexed by the set of bits. */
    gboolean *made;
} Monomials;

struct QissLookup {
    QissLogic *logic;
    int count; /* The number of rows that occur. */
    Monomials of_row;
    Monomials of_column;
    Basis basis; /* Monomials of the row, which span all functions on the rows that occur. */
    int sets[QISS_LOOKUP_MAX_ROWS]; /* The set of bits of each of those monomials. */
};

static gboolean has_bit(const guint64 *bits, int index)
{
    return (bits[index / 64] >> index % 64 & 1) != 0;
}

static void set_bit(guint64 *bits, int index)
{
    bits[index / 64] |= 1UL << index % 64;
}

/* Returns the position of the first one in the values of @vector, or -1 if they are all zero. */
static int pivot(const Vector *vector)
{
    for (int word = 0; word < VECTOR_WORDS; word++)
        if (vector->values[word])
            return 64 * word + __builtin_ctzl(vector->values[word]);
    return -1;
}

/* One step of Gaussian elimination: it clears the pivots of @basis in @vector. Returns whether
 * anything is left, which means that @vector is independent of the basis. If nothing is, its terms
 * say which functions of the basis it was the XOR of. */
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

/* Adds a function to @basis. @reduced is what reduce() has left of it. */
static void extend(Basis *basis, Vector reduced)
{
    g_assert(basis->count < QISS_LOOKUP_MAX_ROWS);
    set_bit(reduced.terms, basis->count);
    basis->vectors[basis->count++] = reduced;
}

static Monomials monomials_of(const QissWord *word)
{
    return (Monomials){.word = *word,
                       .products = g_new0(QissBit, 1 << word->width),
                       .made = g_new0(gboolean, 1 << word->width)};
}

/* Returns the AND of the bits in @set. It is its lowest bit times the monomial of the others. */
static QissBit monomial(QissLogic *logic, Monomials *monomials, int set)
{
    if (set == 0)
        return QISS_ONE;
    if (!monomials->made[set]) {
        QissBit lowest = monomials->word.bits[__builtin_ctz(set)];
        QissBit others = monomial(logic, monomials, set & (set - 1));
        monomials->products[set] = qiss_bit_and(logic, lowest, others);
        monomials->made[set] = TRUE;
    }
    return monomials->products[set];
}

/* Returns the values that the monomial of @set has at the @count @rows. */
static Vector monomial_values(int set, const int *rows, int count)
{
    Vector vector = {0};
    for (int i = 0; i < count; i++)
        if ((rows[i] & set) == set)
            set_bit(vector.values, i);
    return vector;
}

/* Chooses as many independent monomials of the row as there are rows. They are tried in order of
 * degree, so that the constant comes first, and each other is one AND more than an earlier one. */
static void choose_row_basis(QissLookup *lookup, const int *rows)
{
    int width = lookup->of_row.word.width;
    for (int degree = 0; lookup->basis.count < lookup->count; degree++) {
        /* All monomials together span every function, provided that the rows are distinct. */
        g_assert(degree <= width);
        for (int set = 0; set < 1 << width; set++) {
            if (__builtin_popcount(set) != degree)
                continue;
            Vector vector = monomial_values(set, rows, lookup->count);
            if (pivot(&vector) < 0 || !reduce(&lookup->basis, &vector))
                continue;
            lookup->sets[lookup->basis.count] = set;
            extend(&lookup->basis, vector);
        }
    }
}

QissLookup *qiss_lookup_new(QissLogic *logic, const QissWord *row, const int *rows, int count,
                            const QissWord *column)
{
    g_assert(count <= QISS_LOOKUP_MAX_ROWS && column->width <= QISS_LOOKUP_MAX_COLUMN_BITS);
    QissLookup *lookup = g_new0(QissLookup, 1);
    lookup->logic = logic;
    lookup->count = count;
    lookup->of_row = monomials_of(row);
    lookup->of_column = monomials_of(column);
    choose_row_basis(lookup, rows);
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

/* Computes @function, which has no terms yet, as an XOR of the monomials in the row's basis. */
static QissBit function_of_row(QissLookup *lookup, Vector function)
{
    reduce(&lookup->basis, &function);
    QissBit sum = QISS_ZERO;
    for (int i = 0; i < lookup->basis.count; i++) {
        if (has_bit(function.terms, i)) {
            QissBit term = monomial(lookup->logic, &lookup->of_row, lookup->sets[i]);
            sum = qiss_bit_xor(lookup->logic, sum, term);
        }
    }
    return sum;
}

/* Returns the algebraic normal form of a @truth_table with so many @entries. Bit s of the result is
 * the coefficient of the monomial of the set s, which is the XOR of the entries at all subsets of
 * s. This is the Moebius transform, done for one address bit at a time. */
static guint64 algebraic_normal_form(guint64 truth_table, int entries)
{
    guint64 anf = truth_table;
    for (int bit = 1; bit < entries; bit *= 2)
        for (int set = 0; set < entries; set++)
            if (set & bit)
                anf ^= (anf >> (set ^ bit) & 1) << set;
    return anf;
}

/* Writes @table as the XOR, over all sets s of column bits, of @coefficients[s] times the monomial
 * of s. Each coefficient is a function of the row. */
static void find_coefficients(const QissLookup *lookup, const guint64 *table, Vector *coefficients)
{
    int columns = 1 << lookup->of_column.word.width;
    for (int i = 0; i < lookup->count; i++) {
        guint64 anf = algebraic_normal_form(table[i], columns);
        for (int set = 0; set < columns; set++)
            coefficients[set].values[i / 64] |= (anf >> set & 1) << i % 64;
    }
}

/* The XOR of @count products, each of a function of the row and a function of the column. */
typedef struct {
    int count;
    Vector row_factors[MAX_COLUMNS];     /* These are not computed by gates yet. */
    QissBit column_factors[MAX_COLUMNS]; /* These are. */
} Products;

/* Gathers the terms of all sets but the empty one into few @products, which start as zeros.
 *
 * The row factors are a basis of the @coefficients. Each coefficient is an XOR of row factors, so
 * its monomial is XORed into the column factor of each of those. */
static void factorise(QissLookup *lookup, const Vector *coefficients, Products *products)
{
    QissLogic *logic = lookup->logic;
    g_autofree Basis *span = g_new0(Basis, 1);
    /* The constant function comes first, since a product with it takes no AND. */
    Vector constant = lookup->basis.vectors[0];
    constant.terms[0] = 0;
    products->row_factors[0] = constant;
    extend(span, constant);

    for (int set = 1; set < 1 << lookup->of_column.word.width; set++) {
        Vector reduced = coefficients[set];
        gboolean is_new = reduce(span, &reduced);
        /* There are at most 64 row factors, so one word says which make up this coefficient. */
        guint64 factors = reduced.terms[0];
        if (is_new) {
            factors = 1UL << span->count;
            products->row_factors[span->count] = coefficients[set];
            extend(span, reduced);
        }
        for (int i = 0; i < span->count; i++) {
            if (factors >> i & 1) {
                QissBit term = monomial(logic, &lookup->of_column, set);
                products->column_factors[i] =
                    qiss_bit_xor(logic, products->column_factors[i], term);
            }
        }
    }
    products->count = span->count;
}

QissBit qiss_lookup_bit(QissLookup *lookup, const guint64 *table)
{
    QissLogic *logic = lookup->logic;
    Vector coefficients[MAX_COLUMNS] = {0};
    find_coefficients(lookup, table, coefficients);
    Products products = {0};
    factorise(lookup, coefficients, &products);

    /* The coefficient of the empty set does not depend on the column, so it needs no product. */
    QissBit sum = function_of_row(lookup, coefficients[0]);
    for (int i = 0; i < products.count; i++) {
        QissBit row_factor = function_of_row(lookup, products.row_factors[i]);
        QissBit product = qiss_bit_and(logic, row_factor, products.column_factors[i]);
        sum = qiss_bit_xor(logic, sum, product);
    }
    /* An output bit is used many times, so a qubit of its own saves CNOTs. */
    if (sum.count > 1)
        return qiss_bit_of(logic, qiss_bit_to_qubit(logic, sum, 0));
    return sum;
}
