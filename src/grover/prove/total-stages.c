#include "grover/prove/total-stages.h"
#include "base/memory.h"
#include "grover/prove/parity-equations.h"
#include "grover/prove/total-bounds.h"

/* The words that hold totals are computed last, so only this many of the last claims are tried. To
 * miss the right one can only make the proof fail. */
#define MAX_CANDIDATE_WORDS 64

/* Allowances for a stage's memory: a case's start and its bit in each table, and a node's entries
 * in the arrays by node. */
#define BYTES_PER_CASE 96
#define BYTES_PER_NODE 64

/* The widest range in which each value is a case of its own. The margin of 8 is for the few more
 * cases that list_cases makes where a run is cut by an end of the possible or the allowed range. */
#define MAX_VOLUME_SPAN 1000000
G_STATIC_ASSERT(MAX_VOLUME_SPAN + 8 < QISS_MAX_CASES);

/* The rule that a stage is about. */
typedef struct {
    int total;
    QissRange allowed;
    QissRange possible; /* The total of every schedule under consideration lies in this. */
} Rule;

/* A word that is known to be sign * total + offset, modulo 2 to the number of its digits. The word
 * need not determine the total. The cases are values of the total, and each determines the word. */
typedef struct {
    const QissClaim *claim;
    int sign;
    guint64 offset;
} TotalWord;

/* A stage's cases. Each is a run of consecutive values of the total, over which the word's digits
 * from first_digit on do not change, and of which all are allowed or none. */
typedef struct {
    GArray *starts;  /* By case, its least value, as a gint64. */
    int first_digit; /* The digits below this get no table. */
} Cases;

#define CASE_START(cases, index) g_array_index((cases)->starts, gint64, index)

static void cases_clear(Cases *cases)
{
    g_array_unref(cases->starts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cases, cases_clear)

static guint64 word_at(TotalWord word, gint64 total)
{
    return word.sign * total + word.offset;
}

/* Divides the possible values into cases. If there are too many for a case each, the word's low
 * digits are left unknown. That is sound, since it only leaves more nodes without a table, and it
 * is enough for a cost: the circuit subtracts the threshold, and tests just the sign digit. */
static Cases list_cases(TotalWord word, const Rule *rule)
{
    gint64 span = rule->possible.max - rule->possible.min;
    /* Each digit that is left unknown halves the number of cases. */
    Cases cases = {.starts = g_array_new(FALSE, FALSE, sizeof(gint64)),
                   .first_digit = qiss_unsigned_bits(span / (MAX_VOLUME_SPAN + 1))};
    guint64 low_mask = (1UL << cases.first_digit) - 1;
    gint64 start = rule->possible.min;
    while (start <= rule->possible.max) {
        g_array_append_val(cases.starts, start);
        /* The higher digits stay until the low ones have counted up to all ones, or down to
         * zero. */
        guint64 low_digits = word_at(word, start) & low_mask;
        gint64 next = start + 1 + (gint64)(word.sign > 0 ? low_mask - low_digits : low_digits);
        if (start < rule->allowed.min)
            next = MIN(next, rule->allowed.min);
        if (start <= rule->allowed.max)
            next = MIN(next, rule->allowed.max + 1);
        start = next;
    }
    return cases;
}

/* States each digit's table as an equation. Returns the first shift whose nodes are worth
 * evaluating, which is the earliest shift of the last node of any of those equations. A digit that
 * follows from the lower ones adds no equation, so its own shift counts, unless it is constant. */
static guint add_digit_equations(QissParityEquations *equations, TotalWord word, const Cases *cases)
{
    guint first_shift = G_MAXUINT;
    for (guint digit = cases->first_digit; digit < word.claim->digits->len; digit++) {
        guint64 *table = qiss_truth_new_table(&equations->truth);
        for (guint i = 0; i < cases->starts->len; i++)
            qiss_case_set(table, i, ((word_at(word, CASE_START(cases, i)) >> digit) & 1) != 0);
        QissSignal signal = QISS_DIGIT(word.claim, digit);
        guint last = qiss_equations_add(equations, signal, table);
        if (last != 0)
            first_shift = MIN(first_shift, qiss_xag_node(equations->truth.xag, last)->shift);
        else if (qiss_signal_node(signal) != 0)
            first_shift = MIN(first_shift, qiss_signal_shift(signal));
    }
    return first_shift;
}

/* Gives tables to the nodes that the word's digits determine. Skipping the nodes of earlier shifts
 * saves time, and a node without a table cannot make the proof unsound. */
static void evaluate_from_digits(QissParityEquations *equations, TotalWord word, const Cases *cases)
{
    const QissXag *xag = equations->truth.xag;
    guint first_shift = add_digit_equations(equations, word, cases);
    for (guint node = 1; node < xag->nodes->len; node++)
        if (qiss_xag_node(xag, node)->shift >= first_shift)
            qiss_equations_evaluate(equations, node);
}

/* Copies the known constants of one word's tables, @own, to those of the whole proof. If an earlier
 * stage found the opposite constant for a node, no schedule meets the rules of both. */
static void share_constants(QissStages *stages, const QissTruthTables *own)
{
    QissTruthTables *truth = stages->truth;
    g_assert(truth->stage_nodes->len == 0);
    for (guint node = 0; node < truth->xag->nodes->len; node++) {
        for (int value = 0; value < 2; value++) {
            if (own->tables[node] != own->constants[value])
                continue;
            if (truth->tables[node] == truth->constants[!value])
                stages->none_is_valid = TRUE;
            truth->tables[node] = truth->constants[value];
        }
    }
}

/* Sorts the cases that can occur into two sets. Returns whether any of them is allowed. */
static gboolean classify_cases(const Cases *cases, const Rule *rule, const guint64 *impossible,
                               guint64 *allowed, guint64 *forbidden)
{
    gboolean any_is_allowed = FALSE;
    for (guint i = 0; i < cases->starts->len; i++) {
        if (qiss_case_in(impossible, i))
            continue;
        if (qiss_range_contains(rule->allowed, CASE_START(cases, i))) {
            qiss_case_set(allowed, i, TRUE);
            any_is_allowed = TRUE;
        } else {
            qiss_case_set(forbidden, i, TRUE);
        }
    }
    return any_is_allowed;
}

static QissProofGap gap_at(const Rule *rule, gint64 value)
{
    return (QissProofGap){.shift = -1, .total = rule->total, .value = value};
}

/* Tries to show from @word that no schedule that breaks @rule is marked. Only if that succeeds is
 * the rule assumed. The word has tables of its own, so a failure leaves nothing behind but a
 * gap. */
static gboolean check_word(QissStages *stages, TotalWord word, const Rule *rule)
{
    g_auto(Cases) cases = list_cases(word, rule);
    g_auto(QissParityEquations) equations;
    /* There is no case if the lower bound on the cost is above every legal cost. A table still
     * needs one, which is then neither allowed nor forbidden. */
    qiss_equations_init(&equations, stages->xag, stages->marked, MAX(1, cases.starts->len));
    evaluate_from_digits(&equations, word, &cases);

    QissTruthTables *truth = &equations.truth;
    g_autofree guint64 *allowed = qiss_truth_new_table(truth);
    g_autofree guint64 *forbidden = qiss_truth_new_table(truth);
    gboolean any_is_allowed =
        classify_cases(&cases, rule, equations.impossible, allowed, forbidden);
    /* There is nothing to refute if earlier stages have shown that no schedule is marked. */
    gint64 unrefuted = stages->truth->necessary ? qiss_truth_find_case(truth, forbidden, TRUE) : -1;
    if (unrefuted >= 0) {
        *stages->gap = gap_at(rule, CASE_START(&cases, unrefuted));
        return FALSE;
    }
    /* An allowed value that is never marked is a fault only if some valid schedule has it. */
    gint64 rejected = qiss_truth_find_case(truth, allowed, FALSE);
    if (rejected >= 0)
        *stages->gap = gap_at(rule, CASE_START(&cases, rejected));

    stages->none_is_valid = !any_is_allowed;
    if (any_is_allowed) {
        qiss_truth_assume(truth, allowed);
        share_constants(stages, truth);
    }
    return TRUE;
}

/* Tries the last words as holders of the total or of its negative, and returns whether one of them
 * shows @rule. It goes on after the first. Several words may hold one total, as where the cost
 * equals the volume, and step 5 in proof.h needs the constants of all their tests. */
static gboolean check_candidate_words(QissStages *stages, QissWordSums *sums, Rule rule)
{
    static const int signs[] = {1, -1};
    gboolean is_shown = FALSE;
    int count = (int)stages->claims->len;
    for (int index = count - 1; index >= MAX(0, count - MAX_CANDIDATE_WORDS); index--) {
        const QissClaim *claim = qiss_claim_at(stages->claims, index);
        if (claim->is_operand)
            continue;
        for (gsize i = 0; i < G_N_ELEMENTS(signs) && !stages->none_is_valid; i++) {
            TotalWord word = {.claim = claim, .sign = signs[i]};
            if (!qiss_word_sums_match_total(sums, index, rule.total, word.sign, &word.offset) ||
                !check_word(stages, word, &rule))
                continue;
            is_shown = TRUE;
            /* The rule is assumed from here on, so only allowed values remain possible. */
            rule.possible.min = MAX(rule.possible.min, rule.allowed.min);
            rule.possible.max = MIN(rule.possible.max, rule.allowed.max);
        }
    }
    return is_shown;
}

gboolean qiss_stages_check_total(QissStages *stages, QissWordSums *sums, int total, GError **error)
{
    const QissProblem *problem = stages->machine->problem;
    gboolean is_cost = total == problem->model->n_products;
    Rule rule = {.total = total, .possible = qiss_machine_range(stages->machine, total)};
    if (is_cost) {
        rule.allowed = (QissRange){0, problem->threshold - 1};
        /* A builder may make the cost register too short for costs that no allowed volume has. The
         * volumes are assumed by now, so such costs are not possible. The problem's own bound only
         * decides whether to look for one; the bound that is used is the prover's. */
        if (rule.possible.min < problem->lower_bound)
            rule.possible.min =
                MAX(rule.possible.min, qiss_machine_cost_lower_bound(stages->machine));
    } else {
        rule.allowed = problem->corridors[total];
    }

    /* A corridor's test reads all digits of the volume, so each value must be a case of its own. */
    gint64 span = rule.possible.max - rule.possible.min;
    if (!is_cost && span > MAX_VOLUME_SPAN)
        return QISS_FAIL(
            error, LIMIT,
            "the volumes lie up to %" G_GINT64_FORMAT " apart, past the limit of 1,000,000", span);
    double bytes = BYTES_PER_CASE * (double)CLAMP(span, 1, QISS_MAX_CASES) +
                   BYTES_PER_NODE * (double)stages->xag->nodes->len;
    if (!qiss_memory_check(bytes, "the proof", error))
        return FALSE;

    /* A rule that no schedule can break needs no test. The words are tried even then, since a test
     * that the circuit does have must be known to pass. */
    gboolean cannot_be_broken = qiss_range_contains(rule.allowed, rule.possible.min) &&
                                qiss_range_contains(rule.allowed, rule.possible.max);
    if (check_candidate_words(stages, sums, rule) || cannot_be_broken)
        return TRUE;
    return QISS_FAIL(error, FAILED, "it could not be shown that the %s is tested as the rules say",
                     is_cost ? "cost" : "volume");
}
