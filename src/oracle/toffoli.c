/* The oracle for the fewest T gates. It keeps every intermediate bit, so that the inverse oracle
 * only undoes ANDs, which takes no Toffoli. */
#include "oracle/constructions.h"
#include "oracle/hamming.h"
#include "oracle/line-logic.h"

#include <string.h>

/* A qubit of the shift block whose ones are counted over all shifts, and what each one adds. */
typedef struct {
    gint64 qubit;
    gint64 volume, cost;
} Term;

typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout;
    GArray *terms;
    Term constant; /* what a shift adds if no term is one */
    QissBlock *shift;
    gint64 *next_state;        /* the shift block's qubits that hold it */
    gint64 shift_inputs, kept; /* how many qubits a shift is given, and how many it leaves */
    gint64 start, history, counters;
} Builder;

static void add_term(Builder *builder, QissLogic *logic, QissBit bit, gint64 volume, gint64 cost)
{
    if (qiss_bit_is_zero(bit) || (volume == 0 && cost == 0))
        return;
    gboolean is_code = bit.count == 1 && bit.qubits[0] < builder->problem->model->shift_bits;
    Term term = {qiss_bit_settle(logic, bit, is_code ? 0 : builder->shift_inputs), volume, cost};
    g_array_append_val(builder->terms, term);
}

/* Turns a value for each code into a coefficient for each product of code bits. */
static int to_polynomial(gint64 *values, int count)
{
    int terms = 0;
    for (int bit = 1; bit < count; bit *= 2)
        for (int set = 0; set < count; set++)
            values[set] -= set & bit ? values[set ^ bit] : 0;
    for (int set = 1; set < count; set++)
        terms += values[set] != 0;
    return terms;
}

/* A shop's units and cost both follow its hours, so the same terms serve both. They are the
 * products of its code bits or the binary digits of its hours, whichever are fewer. */
static void add_shop_terms(Builder *builder, QissCodes *codes, int index)
{
    const QissShop *shop = &codes->model->shops[index];
    int shortest = qiss_shop_shortest(shop);
    int longest = qiss_shop_longest(shop);
    gint64 step = 0;
    gint64 steps[QISS_MAX_OPTIONS] = {0};
    for (int option = 0; option < shop->n_options; option++)
        step = qiss_gcd(step, shop->hours[option] - shop->hours[shortest]);
    for (int option = 0; step > 0 && option < shop->n_options; option++)
        steps[option] = (shop->hours[option] - shop->hours[shortest]) / step;

    gboolean makes = shop->stage == 0;
    gboolean costs = builder->problem->tests_cost;
    gint64 volume = makes * (shop->units[longest] - shop->units[shortest]) / MAX(1, steps[longest]);
    gint64 cost = costs * (shop->cost[longest] - shop->cost[shortest]) / MAX(1, steps[longest]);
    builder->constant.volume += makes * shop->units[shortest];
    builder->constant.cost += shop->cost[shortest];
    if (volume == 0 && cost == 0)
        return;

    gint64 weights[QISS_MAX_OPTIONS];
    memcpy(weights, steps, sizeof weights);
    int digits = qiss_unsigned_bits(steps[longest]);
    if (to_polynomial(weights, shop->n_options) > digits) {
        QissWord word = qiss_codes_look_up(codes, index, steps, 1, digits);
        for (int i = 0; i < digits; i++)
            add_term(builder, codes->logic, word.bits[i], volume << i, cost << i);
        return;
    }
    builder->constant.volume += weights[0] * volume;
    builder->constant.cost += weights[0] * cost;
    for (int set = 1; set < shop->n_options; set++)
        if (weights[set] != 0)
            add_term(builder, codes->logic, qiss_codes_product(codes, index, set),
                     weights[set] * volume, weights[set] * cost);
}

/* Arguments: the codes, the state before the shift, the qubits that it keeps. */
static void build_shift(Builder *builder)
{
    const QissModel *model = builder->problem->model;
    int width = builder->layout.width;
    builder->shift_inputs = model->shift_bits + width;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", builder->shift_inputs);
    g_auto(QissCodes) codes;
    qiss_codes_init(&codes, &logic, model);

    qiss_logic_section(&logic, "Decode shifts");
    for (int i = 0; i < model->n_shops; i++)
        add_shop_terms(builder, &codes, i);
    g_autofree QissBit *next = g_new0(QissBit, width + 1);
    QissWord unmade = qiss_line_run_shift(&codes, builder->problem, &builder->layout, next);

    qiss_logic_section(&logic, "Copy state");
    for (int i = 0; i < unmade.width; i++)
        add_term(builder, &logic, unmade.bits[i], -(1L << i), 0);
    /* Ascending qubits, so that no two bits of the state share one. */
    for (int i = 0; i < width; i++)
        builder->next_state[i] = qiss_bit_settle(
            &logic, next[i], i ? builder->next_state[i - 1] + 1 : builder->shift_inputs);
    builder->shift = qiss_logic_keep(&logic);
    builder->shift->operator_name = "Shift";
    builder->kept = builder->shift->arguments - builder->shift_inputs;
}

/* Where qubit @local of the shift block, a code or a kept one, lies in shift number @shift. */
static QissSlice place_of(const Builder *builder, gint64 local, gint64 shift, gint64 length)
{
    gint64 bits = builder->problem->model->shift_bits;
    if (local < bits)
        return (QissSlice){local + shift * bits, length, bits};
    return (QissSlice){builder->history + local - builder->shift_inputs + shift * builder->kept,
                       length, builder->kept};
}

static void add_state_slices(const Builder *builder, GArray *slices, gint64 after_shift)
{
    for (int i = 0; i < builder->layout.width; i++) {
        QissSlice slice = place_of(builder, builder->next_state[i], after_shift, 1);
        g_array_append_val(slices, slice);
    }
}

static void add_slice(GArray *slices, gint64 start, gint64 length, gint64 stride)
{
    g_array_append_vals(slices, &(QissSlice){start, length, stride}, 1);
}

static void run_line(const Builder *builder, QissBlock *block)
{
    gint64 bits = builder->problem->model->shift_bits;
    QISS_CALL(block, builder->shift, {0, bits, 0}, {builder->start, builder->layout.width, 0},
              {builder->history, builder->kept, 0});
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    add_slice(slices, bits, bits, bits);
    add_state_slices(builder, slices, 0);
    add_slice(slices, builder->history + builder->kept, builder->kept, builder->kept);
    qiss_block_call(block, builder->shift, qiss_fixed(builder->problem->shifts - 1),
                    (const QissSlice *)slices->data, (int)slices->len);
}

static QissBlock *count_terms(const Builder *builder)
{
    gint64 shifts = builder->problem->shifts;
    QissBlock *block =
        qiss_block_new(builder->program->dag, "count_terms", builder->program->named);
    QissBlock *adder = qiss_hamming_adder(block->dag);
    for (guint i = 0; i < builder->terms->len; i++)
        qiss_hamming_count(
            block, adder,
            place_of(builder, g_array_index(builder->terms, Term, i).qubit, 0, shifts),
            builder->counters + i * qiss_hamming_qubits(shifts));
    return block;
}

static QissWord weigh_counters(const Builder *builder, QissLogic *logic, QissSum *sum,
                               gboolean for_cost)
{
    int digits = qiss_unsigned_bits(builder->problem->shifts);
    for (guint i = 0; i < builder->terms->len; i++) {
        const Term *term = &g_array_index(builder->terms, Term, i);
        for (int digit = 0; digit < digits; digit++)
            qiss_sum_add_bit(sum, qiss_bit_of(logic, builder->layout.width + i * digits + digit),
                             (for_cost ? term->cost : term->volume) * (1L << digit));
    }
    return qiss_sum_finish(logic, sum);
}

/* Arguments: the last state, the counters, the qubits that it keeps. Sets @flags to those of the
 * latter that hold the volume's and the cost's condition. */
static QissBlock *test_totals(const Builder *builder, gint64 inputs, gint64 *flags)
{
    const QissProblem *problem = builder->problem;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "test_totals", inputs);
    qiss_logic_section(&logic, "Volume test");
    QissSum sum =
        qiss_sum_new(qiss_problem_volume_bits(problem), problem->shifts * builder->constant.volume);
    qiss_line_add_stock(&logic, &sum, problem, &builder->layout, 0);
    QissWord total = weigh_counters(builder, &logic, &sum, FALSE);
    flags[0] = qiss_bit_settle(&logic, qiss_line_in_corridor(&logic, problem, &total), inputs);
    if (problem->tests_cost) {
        qiss_logic_section(&logic, "Cost test");
        sum =
            qiss_sum_new(qiss_problem_cost_bits(problem), problem->shifts * builder->constant.cost -
                                                              qiss_problem_near_threshold(problem));
        total = weigh_counters(builder, &logic, &sum, TRUE);
        flags[1] = qiss_bit_settle(&logic, total.bits[total.width - 1], flags[0] + 1);
    }
    return qiss_logic_keep(&logic);
}

/* Adds the last register, and fills in the parts that compute and mark. */
static void assemble(const Builder *builder, QissOracleParts *parts)
{
    const QissProblem *problem = builder->problem;
    QissProgram *program = builder->program;
    int digits = qiss_unsigned_bits(problem->shifts);
    gint64 inputs = builder->layout.width + (gint64)builder->terms->len * digits;
    gint64 flags[2] = {0};
    QissBlock *test = test_totals(builder, inputs, flags);
    gint64 totals =
        qiss_program_add_register(program, "total", "Totals", qiss_fixed(test->arguments - inputs));

    parts->compute = qiss_block_new(program->dag, "test_schedule", program->named);
    run_line(builder, parts->compute);
    qiss_block_include(parts->compute, count_terms(builder))->label = "Count shifts";
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    add_state_slices(builder, slices, problem->shifts - 1);
    gint64 shifts_ok =
        builder->layout.has_flag ? g_array_index(slices, QissSlice, slices->len - 1).start : -1;
    for (guint i = 0; i < builder->terms->len; i++)
        add_slice(slices, builder->counters + i * qiss_hamming_qubits(problem->shifts), digits, 0);
    add_slice(slices, totals, test->arguments - inputs, 0);
    qiss_block_call(parts->compute, test, qiss_fixed(1), (const QissSlice *)slices->data,
                    (int)slices->len);
    parts->mark = qiss_line_mark(program, shifts_ok, totals + flags[0] - inputs,
                                 problem->tests_cost ? totals + flags[1] - inputs : -1);
}

QissProgram *qiss_build_toffoli(const QissProblem *problem)
{
    QissProgram *program = qiss_grover_begin(problem);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    Builder builder = {.problem = problem, .program = program, .terms = terms};
    qiss_state_layout_init(&builder.layout, problem);
    g_autofree gint64 *next_state = g_new0(gint64, builder.layout.width + 1);
    builder.next_state = next_state;
    build_shift(&builder);

    builder.start = qiss_program_add_register(program, "start", "Start state",
                                              qiss_fixed(builder.layout.width));
    builder.history = qiss_program_add_register(program, "history", "Shift history",
                                                qiss_per_shift(problem, builder.kept, 0));
    builder.counters =
        qiss_program_add_register(program, "counter", "Counters",
                                  qiss_fixed(terms->len * qiss_hamming_qubits(problem->shifts)));
    QissOracleParts parts = {.marker = -1};
    assemble(&builder, &parts);
    parts.setup = qiss_block_new(program->dag, "setup", program->named);
    qiss_state_write_start(&builder.layout, problem->model, parts.setup, builder.start);
    if (problem->decision_bits >= 3)
        parts.all_ones = qiss_and_chain_new(program->dag, problem->decision_bits);
    qiss_grover_finish(program, problem, &parts);
    return program;
}
