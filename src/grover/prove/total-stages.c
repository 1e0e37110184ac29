/* One stage for each volume and for the cost, whose cases are the values of that total. It needs a
 * word that follows the total, and works out the test from that word's digits. */
#include "base/memory.h"
#include "grover/prove/parity.h"
#include "grover/prove/stages.h"

/* The words that the tests read are among the last. */
#define MAX_CANDIDATE_WORDS 64

#define BYTES_PER_CASE 96
#define BYTES_PER_NODE 64

#define MAX_VOLUME_SPAN 1000000
G_STATIC_ASSERT(MAX_VOLUME_SPAN + 8 < QISS_MAX_CASES);

/* A digit is an XOR of qubits, and the gates take other XORs of those. So what is known is kept as
 * equations: @parity has the values of @table. */
typedef struct {
    QissPolynomial *parity;
    guint64 *table;
} Equation;

static void free_equation(gpointer data)
{
    Equation *equation = data;
    g_array_unref(equation->parity);
    g_free(equation->table);
    g_free(equation);
}

/* What follows from one word's digits alone. */
typedef struct {
    QissTruthTables truth;
    GHashTable *known;   /* equations, by their last node */
    guint64 *impossible; /* cases, such as odd totals where the lowest digit is always zero */
} Word;

static void word_clear(Word *word)
{
    qiss_truth_clear(&word->truth);
    g_hash_table_unref(word->known);
    g_free(word->impossible);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Word, word_clear)

static void add_table(const QissTruthTables *truth, Equation *equation, const guint64 *table)
{
    for (gint64 word = 0; word < truth->table_length; word++)
        equation->table[word] ^= table[word];
}

/* Takes @table, and cancels last nodes while it can. */
static Equation *reduce(const Word *word, QissSignal signal, guint64 *table)
{
    const QissTruthTables *truth = &word->truth;
    Equation own = {qiss_parity_add(truth->xag, qiss_polynomial_new(), signal), table};
    for (guint last = 0; (last = qiss_parity_last(own.parity)) != 0;) {
        const Equation *other = g_hash_table_lookup(word->known, GUINT_TO_POINTER(last));
        if (other) {
            add_table(truth, &own, other->table);
            qiss_parity_merge(own.parity, other->parity);
        } else if (!qiss_parity_expand_last(truth->xag, own.parity)) {
            if (!truth->tables[last])
                break;
            add_table(truth, &own, truth->tables[last]);
            g_array_set_size(own.parity, own.parity->len - 1);
        }
    }
    add_table(truth, &own, truth->constants[QISS_TERM(own.parity, 0).weight != 0]);
    QISS_TERM(own.parity, 0).weight = 0;
    return g_memdup2(&own, sizeof own);
}

/* A word that is @sign times a total, plus @offset. */
typedef struct {
    const QissClaim *claim;
    int sign;
    guint64 offset;
} TotalWord;

static guint64 word_at(TotalWord reading, gint64 total)
{
    return reading.sign * total + reading.offset;
}

/* Case i holds the totals from number i of the result up to the next. In it, the digits from @low
 * on do not change, and all totals are allowed or none. */
static GArray *list_cases(TotalWord reading, QissRange range, QissRange allowed, int low)
{
    GArray *starts = g_array_new(FALSE, FALSE, sizeof(gint64));
    for (gint64 value = range.min, next = 0; value <= range.max; value = next) {
        g_array_append_val(starts, value);
        guint64 word = word_at(reading, value);
        next = value + 1 + (gint64)((reading.sign > 0 ? ~word : word) & ((1UL << low) - 1));
        next = value < allowed.min ? MIN(next, allowed.min) : next;
        next = value <= allowed.max ? MIN(next, allowed.max + 1) : next;
    }
    return starts;
}

/* Takes @table. Where it contradicts what is known, the case cannot occur. */
static guint learn(Word *word, QissSignal signal, guint64 *table)
{
    Equation *equation = reduce(word, signal, table);
    guint last = qiss_parity_last(equation->parity);
    for (gint64 i = 0; last == 0 && i < word->truth.table_length; i++)
        word->impossible[i] |= table[i];
    g_hash_table_insert(word->known, GUINT_TO_POINTER(last), equation);
    return last;
}

/* Works out the nodes that the digits from @low on decide. */
static void evaluate(Word *word, TotalWord reading, const GArray *starts, int low)
{
    QissTruthTables *truth = &word->truth;
    guint first_shift = G_MAXUINT;
    for (guint digit = low; digit < reading.claim->digits->len; digit++) {
        guint64 *table = qiss_truth_new_table(truth);
        for (guint i = 0; i < starts->len; i++)
            qiss_case_set(table, i,
                          (word_at(reading, g_array_index(starts, gint64, i)) >> digit & 1) != 0);
        QissSignal signal = QISS_DIGIT(reading.claim, digit);
        guint last = learn(word, signal, table);
        if (signal > QISS_SIGNAL_TRUE)
            first_shift =
                MIN(first_shift, last ? qiss_xag_node(truth->xag, last)->shift : signal >> 32);
    }
    for (guint node = 1; node < truth->xag->nodes->len; node++) {
        QissSignal signal = qiss_xag_signal(truth->xag, node);
        if (signal >> 32 < first_shift)
            continue;
        qiss_truth_evaluate(truth, node);
        if (!truth->tables[node]) {
            Equation *equation = reduce(word, signal, qiss_truth_new_table(truth));
            if (qiss_parity_last(equation->parity) == 0)
                qiss_truth_set_table(truth, node, g_steal_pointer(&equation->table));
            free_equation(equation);
        } else if (g_hash_table_contains(word->known, GUINT_TO_POINTER(node))) {
            learn(word, signal,
                  g_memdup2(truth->tables[node], truth->table_length * sizeof(guint64)));
        }
    }
}

/* Hands over the nodes that are constant. If one was known to be the other constant, no schedule
 * meets all the rules. */
static void share_constants(QissStages *stages, const QissTruthTables *own)
{
    QissTruthTables *truth = stages->truth;
    for (guint node = 0; node < truth->xag->nodes->len; node++) {
        for (int value = 0; value < 2; value++) {
            if (own->tables[node] != own->constants[value])
                continue;
            stages->none_is_valid |= truth->tables[node] == truth->constants[!value];
            truth->tables[node] = truth->constants[value];
        }
    }
}

static gboolean check_word(QissStages *stages, TotalWord reading, int total, QissRange range,
                           QissRange allowed)
{
    int low = qiss_unsigned_bits((range.max - range.min) / (MAX_VOLUME_SPAN + 1));
    g_autoptr(GArray) starts = list_cases(reading, range, allowed, low);
    g_auto(Word) word = {.known = g_hash_table_new_full(NULL, NULL, NULL, free_equation)};
    QissTruthTables *truth = &word.truth;
    qiss_truth_init(truth, stages->xag, stages->marked);
    qiss_truth_begin_stage(truth, MAX(1, starts->len));
    word.impossible = qiss_truth_new_table(truth);
    evaluate(&word, reading, starts, low);

    g_autofree guint64 *good = qiss_truth_new_table(truth);
    g_autofree guint64 *bad = qiss_truth_new_table(truth);
    gboolean has_good = FALSE;
    for (guint i = 0; i < starts->len; i++) {
        gboolean is_allowed = qiss_range_contains(allowed, g_array_index(starts, gint64, i));
        qiss_case_set(is_allowed ? good : bad, i, !qiss_case_in(word.impossible, i));
        has_good |= qiss_case_in(good, i);
    }
    gint64 missed = stages->truth->necessary ? qiss_truth_find_case(truth, bad, TRUE) : -1;
    gint64 suspect = missed >= 0 ? missed : qiss_truth_find_case(truth, good, FALSE);
    if (suspect >= 0)
        *stages->gap = (QissProofGap){-1, 0, total, g_array_index(starts, gint64, suspect)};
    if (missed >= 0)
        return FALSE;
    stages->none_is_valid = !has_good;
    if (has_good) {
        qiss_truth_assume(truth, good);
        share_constants(stages, truth);
    }
    return TRUE;
}

gboolean qiss_stages_check_total(QissStages *stages, QissWordSums *sums, int total, GError **error)
{
    const QissProblem *problem = stages->machine->problem;
    gboolean is_cost = total == problem->model->n_products;
    QissRange allowed =
        is_cost ? (QissRange){0, problem->threshold - 1} : problem->corridors[total];
    QissRange range = qiss_machine_range(stages->machine, total);
    /* A cost is tested by its top digit, but a corridor by all. */
    if (!is_cost && range.max - range.min > MAX_VOLUME_SPAN)
        return QISS_FAIL(error, LIMIT,
                         "the volumes lie up to %" G_GINT64_FORMAT
                         " apart, past the limit of 1,000,000",
                         range.max - range.min);
    /* A cost register may be too short for costs that no allowed volume has. */
    if (is_cost && range.min < problem->lower_bound)
        range.min = MAX(range.min, qiss_machine_cost_lower_bound(stages->machine));
    double cases = (double)CLAMP(range.max - range.min, 1, QISS_MAX_CASES);
    if (!qiss_memory_check(BYTES_PER_CASE * cases +
                               BYTES_PER_NODE * (double)stages->xag->nodes->len,
                           "the proof", error))
        return FALSE;
    gboolean is_shown =
        qiss_range_contains(allowed, range.min) && qiss_range_contains(allowed, range.max);
    int count = (int)stages->claims->len;
    /* Several words may follow it, as where the cost is the volume. */
    for (int claim = count - 1; claim >= MAX(0, count - MAX_CANDIDATE_WORDS); claim--) {
        TotalWord reading = {qiss_claim_at(stages->claims, claim), 1, 0};
        for (; !reading.claim->is_operand && !stages->none_is_valid && reading.sign >= -1;
             reading.sign -= 2) {
            if (!qiss_word_sums_match_total(sums, claim, total, reading.sign, &reading.offset) ||
                !check_word(stages, reading, total, range, allowed))
                continue;
            is_shown = TRUE;
            range = (QissRange){MAX(range.min, allowed.min), MIN(range.max, allowed.max)};
        }
    }
    return is_shown ||
           QISS_FAIL(error, FAILED, "it could not be shown that the %s is tested as the rules say",
                     is_cost ? "cost" : "volume");
}
