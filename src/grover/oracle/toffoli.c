/* The oracle for the fewest T gates. It keeps every intermediate bit, so that the inverse oracle
 * only undoes ANDs, which takes no Toffoli. Within a budget of qubits, only its last shifts do. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/toffoli-segments.h"
#include "grover/oracle/toffoli-totals.h"
#include "quantum/arith/hamming-weight.h"

typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout;
    QissTotals totals;
    QissBlock *shift;
    gint64 *next_state;        /* the shift block's qubits that hold it */
    gint64 shift_inputs, kept; /* how many qubits a shift is given, and how many it leaves */
    int digits;                /* of a count of all shifts */
    QissBlock *full_adder, *test;
    gint64 test_inputs, flags[2];
} Builder;

/* Where some consecutive shifts have their qubits in a block. */
typedef struct {
    gint64 length;
    gint64 codes, state, history;
} Span;

/* Arguments: the codes, the state before the shift, the qubits that it keeps. */
static void build_shift(Builder *builder)
{
    const QissModel *model = builder->problem->model;
    int width = builder->layout.width;
    builder->shift_inputs = builder->problem->shift_bits + width;
    qiss_totals_init(&builder->totals, builder->problem, builder->shift_inputs);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", builder->shift_inputs);
    g_auto(QissOptionLogic) codes;
    qiss_option_logic_init(&codes, &logic, builder->problem, builder->layout.level_at);

    qiss_logic_section(&logic, "Decode shifts");
    for (int i = 0; i < model->n_shops; i++)
        qiss_totals_add_shop(&builder->totals, &codes, i);
    g_autofree QissBit *next = g_new0(QissBit, width + 1);
    g_autofree QissWord *unmade =
        qiss_line_run_shift(&codes, builder->problem, &builder->layout, next);

    qiss_logic_section(&logic, "Copy state");
    for (int p = 0; p < model->n_products; p++)
        qiss_totals_add_unmade(&builder->totals, &logic, p, &unmade[p]);
    /* Ascending qubits, so that no two bits of the state share one. */
    for (int i = 0; i < width; i++)
        builder->next_state[i] = qiss_bit_to_qubit(
            &logic, next[i], i ? builder->next_state[i - 1] + 1 : builder->shift_inputs);
    builder->shift = qiss_logic_finish(&logic);
    builder->shift->operator_name = "Shift";
    builder->kept = builder->shift->arguments - builder->shift_inputs;
}

/* Where qubit @local of the shift block, a code or a kept one, lies in the span's @shift. */
static QissSlice place_of(const Builder *builder, const Span *span, gint64 local, gint64 shift,
                          gint64 length)
{
    gint64 bits = builder->problem->shift_bits;
    if (local < bits)
        return (QissSlice){span->codes + local + shift * bits, length, bits};
    return (QissSlice){span->history + local - builder->shift_inputs + shift * builder->kept,
                       length, builder->kept};
}

static void add_slice(GArray *slices, gint64 start, gint64 length, gint64 stride)
{
    g_array_append_vals(slices, &(QissSlice){start, length, stride}, 1);
}

/* The state after so many @shifts of the span. */
static void add_state_slices(const Builder *builder, const Span *span, GArray *slices,
                             gint64 shifts)
{
    for (int i = 0; i < builder->layout.width; i++) {
        QissSlice slice = shifts ? place_of(builder, span, builder->next_state[i], shifts - 1, 1)
                                 : (QissSlice){span->state + i, 1, 0};
        g_array_append_val(slices, slice);
    }
}

static void run_shifts(const Builder *builder, const Span *span, QissBlock *block)
{
    gint64 bits = builder->problem->shift_bits;
    if (span->length == 0)
        return;
    QISS_CALL(block, builder->shift, {span->codes, bits, 0},
              {span->state, builder->layout.width, 0}, {span->history, builder->kept, 0});
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    add_slice(slices, span->codes + bits, bits, bits);
    add_state_slices(builder, span, slices, 1);
    add_slice(slices, span->history + builder->kept, builder->kept, builder->kept);
    qiss_block_call(block, builder->shift, qiss_fixed(span->length - 1),
                    (const QissSlice *)slices->data, (int)slices->len);
}

/* Arguments: a count of @length shifts, and a count of all, to which it is added. */
static QissBlock *count_adder(const Builder *builder, gint64 length)
{
    int width = qiss_unsigned_bits(length);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "add_count", width + builder->digits);
    QissWord count = qiss_word_of(&logic, 0, width);
    count.width = builder->digits;
    qiss_word_add_to(&logic, &count, width);
    return logic.block;
}

/* Counts each term over @span, from qubit @counters on, and adds it to its count among the @sums,
 * unless that is -1. Counters that are not @kept are undone, and so share their qubits. */
static void count_terms(const Builder *builder, const Span *span, QissBlock *caller,
                        gint64 counters, gint64 running_counts, gboolean kept)
{
    gint64 size = qiss_hamming_qubits(span->length);
    guint terms = span->length ? builder->totals.terms->len : 0;
    QissBlock *block =
        qiss_block_new(caller->dag, "count_terms", kept ? counters + terms * size : counters);
    QissBlock *adder = running_counts >= 0 ? count_adder(builder, span->length) : NULL;
    qiss_block_add_scratch(block, kept ? 0 : size);
    for (guint i = 0; i < terms; i++, counters += kept ? size : 0) {
        guint first = block->n_ops;
        qiss_hamming_count(block, builder->full_adder,
                           place_of(builder, span, g_array_index(builder->totals.terms, gint64, i),
                                    0, span->length),
                           counters);
        guint counted = block->n_ops;
        if (adder)
            QISS_CALL(block, adder, {counters, qiss_unsigned_bits(span->length), 0},
                      {running_counts + (gint64)i * builder->digits, builder->digits, 0});
        qiss_block_add_inverse(block, block, first, kept ? first : counted);
    }
    gint64 spare = caller->first_free;
    caller->first_free = block->arguments;
    qiss_block_include(caller, block)->label = "Count shifts";
    caller->first_free = spare;
}

/* Arguments: the codes of @length shifts, the counts, a state, a zero register for the state after.
 */
static QissBlock *build_segment(const Builder *builder, gint64 length)
{
    int width = builder->layout.width;
    gint64 running_counts = length * builder->problem->shift_bits;
    Span span = {length, 0, running_counts + (gint64)builder->totals.terms->len * builder->digits,
                 0};
    QissBlock *block = qiss_block_new(builder->program->dag, "stretch", span.state + 2L * width);
    span.history = qiss_block_add_scratch(block, length * builder->kept);
    run_shifts(builder, &span, block);
    guint computed = block->n_ops;
    QissBlock *copy = qiss_block_new(block->dag, "checkpoint", block->first_free);
    for (int i = 0; i < width; i++)
        QISS_GATE(copy, CNOT, place_of(builder, &span, builder->next_state[i], length - 1, 1).start,
                  span.state + width + i);
    qiss_block_include(block, copy)->label = "Checkpoint";
    count_terms(builder, &span, block, block->first_free, running_counts, FALSE);
    qiss_block_add_inverse(block, block, 0, computed);
    return block;
}

/* Moves the start of @tail past the stretches. All qubits after a checkpoint are still zero. */
static void run_segments(const Builder *builder, const GArray *plan, QissBlock *block,
                         gint64 running_counts, Span *tail)
{
    int width = builder->layout.width;
    for (guint i = 0; i < plan->len; i++) {
        QissSegmentRun run = g_array_index(plan, QissSegmentRun, i);
        gint64 bits = run.length * builder->problem->shift_bits;
        block->first_free = tail->state + (run.count + 1) * width;
        QISS_REPEAT(block, build_segment(builder, run.length), qiss_fixed(run.count),
                    {tail->codes, bits, bits},
                    {running_counts, (gint64)builder->totals.terms->len * builder->digits, 0},
                    {tail->state, 2L * width, width});
        tail->codes += run.count * bits;
        tail->state += run.count * width;
    }
    block->first_free = builder->program->register_qubits;
}

/* Calls the final tests, with each term's count @stride qubits after the last. Returns the mark. */
static QissBlock *test_and_mark(const Builder *builder, const Span *tail, QissBlock *block,
                                QissSlice counts, gint64 totals)
{
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    add_state_slices(builder, tail, slices, tail->length);
    gint64 shifts_ok = builder->layout.has_valid_flag
                           ? g_array_index(slices, QissSlice, slices->len - 1).start
                           : -1;
    for (guint i = 0; i < builder->totals.terms->len; i++)
        add_slice(slices, counts.start + i * counts.stride, counts.length, 0);
    add_slice(slices, totals, builder->test->arguments - builder->test_inputs, 0);
    qiss_block_call(block, builder->test, qiss_fixed(1), (const QissSlice *)slices->data,
                    (int)slices->len);
    gint64 base = totals - builder->test_inputs;
    return qiss_line_mark(builder->program, shifts_ok, base + builder->flags[0],
                          builder->problem->tests_cost ? base + builder->flags[1] : -1);
}

static void assemble(const Builder *builder, const GArray *plan)
{
    const QissProblem *problem = builder->problem;
    QissProgram *program = builder->program;
    gint64 terms = builder->totals.terms->len;
    Span tail = {.length = problem->shifts};
    gint64 checkpoints = 0;
    for (guint i = 0; i < plan->len; i++) {
        QissSegmentRun run = g_array_index(plan, QissSegmentRun, i);
        checkpoints += run.count;
        tail.length -= run.count * run.length;
    }
    gint64 running_counts = qiss_program_add_register(
        program, "count", "Running counts", qiss_fixed(plan->len ? terms * builder->digits : 0));
    gint64 start = tail.state = qiss_program_add_register(program, "start", "Start state",
                                                          qiss_fixed(builder->layout.width));
    qiss_program_add_register(program, "checkpoint", "Checkpoints",
                              qiss_fixed(checkpoints * builder->layout.width));
    tail.history = qiss_program_add_register(program, "history", "Shift history",
                                             qiss_fixed(tail.length * builder->kept));
    gint64 size = qiss_hamming_qubits(tail.length);
    gint64 counters =
        qiss_program_add_register(program, "counter", "Counters", qiss_fixed(terms * size));
    gint64 totals = qiss_program_add_register(
        program, "total", "Totals", qiss_fixed(builder->test->arguments - builder->test_inputs));

    QissOracleParts parts = {.marker = -1, .all_ones = qiss_grover_and_chain(program, problem)};
    parts.setup = qiss_block_new(program->dag, "setup", program->register_qubits);
    qiss_state_write_start(&builder->layout, problem->model, parts.setup, start);
    parts.compute = qiss_block_new(program->dag, "test_schedule", program->register_qubits);
    run_segments(builder, plan, parts.compute, running_counts, &tail);
    run_shifts(builder, &tail, parts.compute);
    count_terms(builder, &tail, parts.compute, counters, plan->len ? running_counts : -1, TRUE);
    QissSlice counts = plan->len ? (QissSlice){running_counts, builder->digits, builder->digits}
                                 : (QissSlice){counters, builder->digits, size};
    parts.mark = test_and_mark(builder, &tail, parts.compute, counts, totals);
    qiss_grover_finish(program, problem, &parts);
}

static gint64 ands_in(const QissBlock *block)
{
    gint64 ands = 0;
    for (guint i = 0; i < block->n_ops; i++)
        ands += block->ops[i].call ? ands_in(block->ops[i].call->callee)
                                   : block->ops[i].gate == QISS_GATE_AND;
    return ands;
}

static GArray *plan_segments(const Builder *builder, gint64 *least)
{
    const QissProblem *problem = builder->problem;
    QissShiftSizes sizes = {
        problem->shifts,         builder->layout.width,
        builder->kept,           builder->totals.terms->len,
        ands_in(builder->shift), builder->test->arguments - builder->test_inputs};
    gint64 fixed = problem->decision_bits + sizes.state_qubits + sizes.terms * builder->digits;
    GArray *plan = qiss_segments_plan(&sizes, problem->max_qubits - fixed);
    if (!plan)
        *least = fixed + qiss_segments_min_room(&sizes);
    return plan;
}

QissProgram *qiss_build_toffoli_in_segments(const QissProblem *problem, gint64 *least)
{
    g_autoptr(QissProgram) program = qiss_grover_begin(problem);
    Builder builder = {
        .problem = problem, .program = program, .digits = qiss_unsigned_bits(problem->shifts)};
    qiss_state_layout_init(&builder.layout, problem);
    g_autofree gint64 *next_state = g_new0(gint64, builder.layout.width + 1);
    builder.next_state = next_state;
    build_shift(&builder);
    builder.full_adder = qiss_hamming_adder(program->dag);
    builder.test_inputs = builder.layout.width + (gint64)builder.totals.terms->len * builder.digits;
    builder.test = qiss_totals_test(&builder.totals, program->dag, &builder.layout, builder.flags);
    g_autoptr(GArray) plan =
        least ? plan_segments(&builder, least) : g_array_new(FALSE, FALSE, sizeof(QissSegmentRun));
    if (plan)
        assemble(&builder, plan);
    qiss_totals_clear(&builder.totals);
    return plan ? g_steal_pointer(&program) : NULL;
}

QissProgram *qiss_build_toffoli(const QissProblem *problem)
{
    return qiss_build_toffoli_in_segments(problem, NULL);
}
