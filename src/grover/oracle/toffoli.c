/* Builds `toffoli`, the oracle with the fewest T gates.
 *
 * It is a network of XORs and temporary ANDs (Gidney, arXiv:1709.06648). Computing such an AND
 * takes one Toffoli, and undoing it takes only a measurement and Clifford gates. The compute half
 * keeps every AND in a qubit of its own, so the inverse oracle has no Toffoli at all.
 *
 * Registers. Those in brackets exist only under a budget of qubits.
 *
 *     | decision | (running counts) | start | (checkpoints) | history | counters | totals |
 *
 *   start     The line's state before the first shift (line-logic.h).
 *   history   The qubits that each shift keeps, shift by shift. The state after a shift is among
 *             them, and the next shift reads it there.
 *   counters  For each term, its count and then the carries of counting. A term is a qubit of the
 *             shift on which the volume or the cost depends (toffoli-totals.h).
 *   totals    The qubits that the final tests keep, with the conditions of the volume and the cost.
 *
 * Steps.
 *
 *   1. Write the start state, and run the shifts.
 *   2. Count, for each term, the shifts in which it is one.
 *   3. Weigh the counts to get the volumes and the cost, and test those.
 *   4. Negate the state if both tests pass and the last valid flag is one. grover.c then undoes
 *      steps 1 to 3.
 *
 * Under a budget, the first shifts do steps 1 and 2 in segments that give their qubits back, and
 * leave only a checkpoint and their share of the running counts (toffoli-segments.h). The remaining
 * shifts are the tail. Without a budget, all shifts are the tail.
 *
 * Cost. Toffolis and qubits both grow linearly with the shifts, and there is no arbitrary rotation.
 * On the paper's line a Grover rotation takes about 28 of each for a day. */
#include "grover/oracle/constructions.h"
#include "grover/oracle/toffoli-segments.h"
#include "grover/oracle/toffoli-totals.h"
#include "quantum/arith/hamming-weight.h"

/* The blocks that do not depend on the plan of segments, and what is known about them. */
typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout;
    QissTotals totals;
    QissBlock *shift;
    gint64 shift_inputs; /* The shift's block starts with so many qubits of codes and state, */
    gint64 kept_qubits;  /* and keeps so many more. */
    gint64 *next_state;  /* For each bit of the state after it, this is the qubit in that block. */
    int count_bits;      /* A count of all shifts has so many bits. */
    QissBlock *full_adder;
    QissTotalsTest test;
} Builder;

/* Some consecutive shifts, a segment or the tail, and where their qubits start in a block. */
typedef struct {
    gint64 length;
    gint64 codes;
    gint64 state; /* This is the state before the first of them. */
    gint64 history;
} Span;

static gint64 n_terms(const Builder *builder)
{
    return builder->totals.terms->len;
}

static gint64 running_count_qubits(const Builder *builder)
{
    return n_terms(builder) * builder->count_bits;
}

/* Builds the shift, and chooses its terms. Its arguments are:
 *
 *     | its codes | the state before it | the qubits that it keeps | */
static void build_shift(Builder *builder)
{
    const QissProblem *problem = builder->problem;
    int width = builder->layout.width;
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", builder->shift_inputs);
    g_auto(QissOptionLogic) options;
    qiss_option_logic_init(&options, &logic, problem, builder->layout.level_at);

    qiss_logic_section(&logic, "Decode shifts");
    for (int i = 0; i < problem->model->n_shops; i++)
        qiss_totals_add_shop(&builder->totals, &options, i);
    g_autofree QissBit *next = g_new0(QissBit, width + 1);
    g_autofree QissWord *unmade = qiss_line_run_shift(&options, problem, &builder->layout, next);

    qiss_logic_section(&logic, "Copy state");
    for (int p = 0; p < problem->model->n_products; p++)
        qiss_totals_add_unmade(&builder->totals, &logic, p, &unmade[p]);
    /* Each bit of the next state must be a kept qubit, and is copied if it is not. The qubits
     * ascend, so that no two bits share one. */
    gint64 min_qubit = builder->shift_inputs;
    for (int i = 0; i < width; i++) {
        builder->next_state[i] = qiss_bit_to_qubit(&logic, next[i], min_qubit);
        min_qubit = builder->next_state[i] + 1;
    }
    builder->shift = qiss_logic_finish(&logic);
    builder->shift->operator_name = "Shift";
    builder->kept_qubits = builder->shift->arguments - builder->shift_inputs;
}

static void builder_init(Builder *builder, const QissProblem *problem)
{
    *builder = (Builder){
        .problem = problem,
        .program = qiss_grover_begin(problem),
        .count_bits = qiss_unsigned_bits(problem->shifts),
    };
    qiss_state_layout_init(&builder->layout, problem);
    builder->shift_inputs = problem->shift_bits + builder->layout.width;
    /* The state may have no bits, and the extra item keeps the array from being NULL. */
    builder->next_state = g_new0(gint64, builder->layout.width + 1);
    qiss_totals_init(&builder->totals, problem, builder->shift_inputs);
    build_shift(builder);
    builder->full_adder = qiss_hamming_adder(builder->program->dag);
    builder->test = qiss_totals_test(&builder->totals, builder->program->dag, &builder->layout);
}

static void builder_clear(Builder *builder)
{
    qiss_totals_clear(&builder->totals);
    g_free(builder->next_state);
    g_clear_pointer(&builder->program, qiss_program_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

/* Returns where qubit @local of the shift's block lies in shift number @shift of @span, as a slice
 * of one qubit. Its stride leads to the same qubit of the next shift. */
static QissSlice locate(const Builder *builder, const Span *span, gint64 local, gint64 shift)
{
    gint64 code_bits = builder->problem->shift_bits;
    if (local < code_bits)
        return (QissSlice){span->codes + shift * code_bits + local, 1, code_bits};
    /* The state before a shift belongs to another shift, and has no place of this form. */
    g_assert(local >= builder->shift_inputs);
    gint64 kept = builder->kept_qubits;
    return (QissSlice){span->history + shift * kept + local - builder->shift_inputs, 1, kept};
}

/* Returns where @bit of the state lies after the first @shifts of @span, which may be none. */
static QissSlice locate_state_bit(const Builder *builder, const Span *span, int bit, gint64 shifts)
{
    if (shifts == 0)
        return (QissSlice){span->state + bit, 1, 0};
    return locate(builder, span, builder->next_state[bit], shifts - 1);
}

static void append_slice(GArray *slices, QissSlice slice)
{
    g_array_append_val(slices, slice);
}

/* The state after a shift is scattered over its kept qubits, so it takes a slice for each bit. */
static void append_state_slices(const Builder *builder, const Span *span, GArray *slices,
                                gint64 shifts)
{
    for (int bit = 0; bit < builder->layout.width; bit++)
        append_slice(slices, locate_state_bit(builder, span, bit, shifts));
}

/* The first shift reads the span's own state. Each later one reads the state in the history of the
 * shift before it, so they are all one repeated call. */
static void run_shifts(const Builder *builder, const Span *span, QissBlock *block)
{
    if (span->length == 0)
        return;
    gint64 code_bits = builder->problem->shift_bits;
    gint64 kept = builder->kept_qubits;
    QISS_CALL(block, builder->shift, {span->codes, code_bits, 0},
              {span->state, builder->layout.width, 0}, {span->history, kept, 0});

    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    append_slice(slices, (QissSlice){span->codes + code_bits, code_bits, code_bits});
    append_state_slices(builder, span, slices, 1);
    append_slice(slices, (QissSlice){span->history + kept, kept, kept});
    qiss_block_call(block, builder->shift, qiss_fixed(span->length - 1),
                    (const QissSlice *)slices->data, (int)slices->len);
}

/* Builds a block whose arguments are a count of @length shifts, and a running count that it is
 * added to in place. */
static QissBlock *build_count_adder(const Builder *builder, gint64 length)
{
    int width = qiss_unsigned_bits(length);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "add_count", width + builder->count_bits);
    QissWord count = qiss_word_of(&logic, 0, width);
    /* The word's further bits are zero, so this pads it to the width of the running count. */
    count.width = builder->count_bits;
    qiss_word_add_to(&logic, &count, width);
    return logic.block;
}

/* Counts the shifts of @span in which @term is one, into the zero qubits from @counter on. */
static void count_term(const Builder *builder, const Span *span, QissBlock *block, gint64 term,
                       gint64 counter)
{
    QissSlice ones = locate(builder, span, g_array_index(builder->totals.terms, gint64, term), 0);
    ones.length = span->length;
    qiss_hamming_count(block, builder->full_adder, ones, counter);
}

static void add_to_running_count(const Builder *builder, const Span *span, QissBlock *block,
                                 QissBlock *adder, gint64 counter, gint64 running_count)
{
    QISS_CALL(block, adder, {counter, qiss_unsigned_bits(span->length), 0},
              {running_count, builder->count_bits, 0});
}

/* Calls @counting on the first qubits of @caller. All qubits past its arguments are still zero, so
 * its scratch may lie there, even over registers that are filled later. */
static void call_counting(QissBlock *caller, QissBlock *counting)
{
    gint64 first_free = caller->first_free;
    caller->first_free = counting->arguments;
    qiss_block_include(caller, counting)->label = "Count shifts";
    caller->first_free = first_free;
}

/* Adds each term's count over a @segment to its running count. A counter is uncomputed as soon as
 * it has been added, so all terms use the same scratch qubits. */
static void count_segment_terms(const Builder *builder, const Span *segment, QissBlock *caller,
                                gint64 running_counts)
{
    QissBlock *block = qiss_block_new(caller->dag, "count_terms", caller->first_free);
    QissBlock *adder = build_count_adder(builder, segment->length);
    gint64 counter = qiss_block_add_scratch(block, qiss_hamming_qubits(segment->length));
    for (gint64 term = 0; term < n_terms(builder); term++) {
        guint first_op = block->n_ops;
        count_term(builder, segment, block, term, counter);
        guint end_op = block->n_ops;
        add_to_running_count(builder, segment, block, adder, counter,
                             running_counts + term * builder->count_bits);
        qiss_block_add_inverse(block, block, first_op, end_op);
    }
    call_counting(caller, block);
}

/* Counts each term over the @tail, in a counter of its own among the @counters, which stays set.
 * Unless @running_counts is QISS_NO_QUBIT, the counts are also added to those. */
static void count_tail_terms(const Builder *builder, const Span *tail, QissBlock *caller,
                             gint64 counters, gint64 running_counts)
{
    gint64 counter_qubits = qiss_hamming_qubits(tail->length);
    gint64 terms = tail->length > 0 ? n_terms(builder) : 0;
    QissBlock *block =
        qiss_block_new(caller->dag, "count_terms", counters + terms * counter_qubits);
    QissBlock *adder = NULL;
    if (running_counts != QISS_NO_QUBIT)
        adder = build_count_adder(builder, tail->length);
    for (gint64 term = 0; term < terms; term++) {
        gint64 counter = counters + term * counter_qubits;
        count_term(builder, tail, block, term, counter);
        if (adder)
            add_to_running_count(builder, tail, block, adder, counter,
                                 running_counts + term * builder->count_bits);
    }
    call_counting(caller, block);
}

/* Builds a segment of @length shifts. Its history is scratch, and its arguments are:
 *
 *     | the shifts' codes | running counts | the state before | zeros for the state after | */
static QissBlock *build_segment(const Builder *builder, gint64 length)
{
    g_assert(length > 0);
    int width = builder->layout.width;
    gint64 running_counts = length * builder->problem->shift_bits;
    Span segment = {
        .length = length, .codes = 0, .state = running_counts + running_count_qubits(builder)};
    gint64 checkpoint = segment.state + width;
    QissBlock *block = qiss_block_new(builder->program->dag, "stretch", checkpoint + width);
    segment.history = qiss_block_add_scratch(block, length * builder->kept_qubits);
    run_shifts(builder, &segment, block);
    guint shift_ops = block->n_ops;

    QissBlock *copy = qiss_block_new(block->dag, "checkpoint", block->first_free);
    for (int bit = 0; bit < width; bit++) {
        gint64 source = locate_state_bit(builder, &segment, bit, length).start;
        QISS_GATE(copy, CNOT, source, checkpoint + bit);
    }
    qiss_block_include(block, copy)->label = "Checkpoint";
    count_segment_terms(builder, &segment, block, running_counts);
    qiss_block_add_inverse(block, block, 0, shift_ops);
    return block;
}

/* Runs the segments of @plan, and moves the codes and the state of @tail past them. The checkpoints
 * follow the start state, so each segment writes the register after the one that it reads. */
static void run_segments(const Builder *builder, const GArray *plan, QissBlock *block,
                         gint64 running_counts, Span *tail)
{
    gint64 width = builder->layout.width;
    for (guint i = 0; i < plan->len; i++) {
        QissSegmentRun run = g_array_index(plan, QissSegmentRun, i);
        gint64 code_bits = run.length * builder->problem->shift_bits;
        /* All registers after this run's checkpoints are still zero, and serve as its scratch. */
        block->first_free = tail->state + (run.count + 1) * width;
        QISS_REPEAT(block, build_segment(builder, run.length), qiss_fixed(run.count),
                    {tail->codes, code_bits, code_bits},
                    {running_counts, running_count_qubits(builder), 0},
                    {tail->state, 2 * width, width});
        tail->codes += run.count * code_bits;
        tail->state += run.count * width;
    }
    block->first_free = builder->program->register_qubits;
}

/* Calls the final tests, on the counts that start at @counts and lie @count_stride apart. */
static void test_totals(const Builder *builder, const Span *tail, QissBlock *block, gint64 counts,
                        gint64 count_stride, gint64 totals)
{
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    append_state_slices(builder, tail, slices, tail->length);
    for (gint64 term = 0; term < n_terms(builder); term++)
        append_slice(slices, (QissSlice){counts + term * count_stride, builder->count_bits, 0});
    append_slice(slices, (QissSlice){totals, builder->test.kept_qubits, 0});
    qiss_block_call(block, builder->test.block, qiss_fixed(1), (const QissSlice *)slices->data,
                    (int)slices->len);
}

static QissBlock *build_mark(const Builder *builder, const Span *tail, gint64 totals)
{
    gint64 shifts_ok = QISS_NO_QUBIT;
    if (builder->layout.has_valid_flag)
        shifts_ok = locate_state_bit(builder, tail, builder->layout.width - 1, tail->length).start;
    gint64 cost_ok = builder->problem->tests_cost ? totals + builder->test.cost_ok : QISS_NO_QUBIT;
    return qiss_line_mark(builder->program, shifts_ok, totals + builder->test.volume_ok, cost_ok);
}

/* The first qubits of the registers that the opening comment draws. */
typedef struct {
    gint64 running_counts;
    gint64 start;
    gint64 history;
    gint64 counters;
    gint64 totals;
} Registers;

static Registers add_registers(const Builder *builder, gint64 n_segments, gint64 tail_length)
{
    QissProgram *program = builder->program;
    gint64 width = builder->layout.width;
    gint64 running = n_segments > 0 ? running_count_qubits(builder) : 0;
    gint64 history = tail_length * builder->kept_qubits;
    gint64 counters = n_terms(builder) * qiss_hamming_qubits(tail_length);
    Registers at;
    at.running_counts =
        qiss_program_add_register(program, "count", "Running counts", qiss_fixed(running));
    at.start = qiss_program_add_register(program, "start", "Start state", qiss_fixed(width));
    qiss_program_add_register(program, "checkpoint", "Checkpoints", qiss_fixed(n_segments * width));
    at.history =
        qiss_program_add_register(program, "history", "Shift history", qiss_fixed(history));
    at.counters = qiss_program_add_register(program, "counter", "Counters", qiss_fixed(counters));
    at.totals = qiss_program_add_register(program, "total", "Totals",
                                          qiss_fixed(builder->test.kept_qubits));
    return at;
}

/* Completes the program for a @plan of QissSegmentRuns, which may be empty, and hands it over. */
static QissProgram *assemble(Builder *builder, const GArray *plan)
{
    const QissProblem *problem = builder->problem;
    QissProgram *program = builder->program;
    gint64 n_segments = 0;
    gint64 tail_length = problem->shifts;
    for (guint i = 0; i < plan->len; i++) {
        QissSegmentRun run = g_array_index(plan, QissSegmentRun, i);
        n_segments += run.count;
        tail_length -= run.count * run.length;
    }
    g_assert(tail_length >= 0);
    Registers at = add_registers(builder, n_segments, tail_length);

    QissOracleParts parts = {.marker = QISS_NO_QUBIT,
                             .all_ones = qiss_grover_and_chain(program, problem)};
    parts.setup = qiss_block_new(program->dag, "setup", program->register_qubits);
    qiss_state_write_start(&builder->layout, problem->model, parts.setup, at.start);

    parts.compute = qiss_block_new(program->dag, "test_schedule", program->register_qubits);
    Span tail = {.length = tail_length, .codes = 0, .state = at.start, .history = at.history};
    run_segments(builder, plan, parts.compute, at.running_counts, &tail);
    run_shifts(builder, &tail, parts.compute);
    if (n_segments > 0) {
        count_tail_terms(builder, &tail, parts.compute, at.counters, at.running_counts);
        test_totals(builder, &tail, parts.compute, at.running_counts, builder->count_bits,
                    at.totals);
    } else {
        /* The tail's counters cover all shifts, so the tests read them directly. */
        count_tail_terms(builder, &tail, parts.compute, at.counters, QISS_NO_QUBIT);
        test_totals(builder, &tail, parts.compute, at.counters, qiss_hamming_qubits(tail_length),
                    at.totals);
    }
    parts.mark = build_mark(builder, &tail, at.totals);
    qiss_grover_finish(program, problem, &parts);
    return g_steal_pointer(&builder->program);
}

QissProgram *qiss_build_toffoli(const QissProblem *problem)
{
    g_auto(Builder) builder;
    builder_init(&builder, problem);
    g_autoptr(GArray) no_segments = g_array_new(FALSE, FALSE, sizeof(QissSegmentRun));
    return assemble(&builder, no_segments);
}

/* Counts the ANDs of a @block that has no repeated or inverted calls, as is true of the shift. */
static gint64 count_ands(const QissBlock *block)
{
    gint64 ands = 0;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op->call)
            ands += count_ands(op->call->callee);
        else if (op->gate == QISS_GATE_AND)
            ands++;
    }
    return ands;
}

QissProgram *qiss_build_toffoli_in_segments(const QissProblem *problem, gint64 *min_qubits)
{
    g_auto(Builder) builder;
    builder_init(&builder, problem);
    QissShiftSizes sizes = {
        .shifts = problem->shifts,
        .state_qubits = builder.layout.width,
        .kept_qubits = builder.kept_qubits,
        .terms = n_terms(&builder),
        .ands = count_ands(builder.shift),
        .test_qubits = builder.test.kept_qubits,
    };
    gint64 fixed = problem->decision_bits + running_count_qubits(&builder) + builder.layout.width;
    g_autoptr(GArray) plan = qiss_segments_plan(&sizes, problem->max_qubits - fixed);
    if (!plan) {
        *min_qubits = fixed + qiss_segments_min_room(&sizes);
        return NULL;
    }
    return assemble(&builder, plan);
}
