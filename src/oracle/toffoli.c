/* The oracle for the fewest T gates. It keeps every intermediate bit, so that the inverse oracle
 * only undoes ANDs, which takes no Toffoli. */
#include "arith/hamming.h"
#include "oracle/constructions.h"
#include "oracle/totals.h"

typedef struct {
    const QissProblem *problem;
    QissProgram *program;
    QissStateLayout layout;
    QissTotals totals;
    QissBlock *shift;
    gint64 *next_state;        /* the shift block's qubits that hold it */
    gint64 shift_inputs, kept; /* how many qubits a shift is given, and how many it leaves */
    gint64 start, history, counters;
} Builder;

/* Arguments: the codes, the state before the shift, the qubits that it keeps. */
static void build_shift(Builder *builder)
{
    const QissModel *model = builder->problem->model;
    int width = builder->layout.width;
    builder->shift_inputs = builder->problem->shift_bits + width;
    qiss_totals_init(&builder->totals, builder->problem, builder->shift_inputs);
    g_auto(QissLogic) logic;
    qiss_logic_init(&logic, builder->program->dag, "shift", builder->shift_inputs);
    g_auto(QissCodes) codes;
    qiss_codes_init(&codes, &logic, builder->problem, builder->layout.level_at);

    qiss_logic_section(&logic, "Decode shifts");
    for (int i = 0; i < model->n_shops; i++)
        qiss_totals_add_shop(&builder->totals, &codes, i);
    g_autofree QissBit *next = g_new0(QissBit, width + 1);
    QissWord unmade = qiss_line_run_shift(&codes, builder->problem, &builder->layout, next);

    qiss_logic_section(&logic, "Copy state");
    qiss_totals_add_unmade(&builder->totals, &logic, &unmade);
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
    gint64 bits = builder->problem->shift_bits;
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
    gint64 bits = builder->problem->shift_bits;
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
    for (guint i = 0; i < builder->totals.terms->len; i++)
        qiss_hamming_count(
            block, adder,
            place_of(builder, g_array_index(builder->totals.terms, QissTerm, i).qubit, 0, shifts),
            builder->counters + i * qiss_hamming_qubits(shifts));
    return block;
}

/* Adds the last register, and fills in the parts that compute and mark. */
static void assemble(const Builder *builder, QissOracleParts *parts)
{
    const QissProblem *problem = builder->problem;
    QissProgram *program = builder->program;
    int digits = qiss_unsigned_bits(problem->shifts);
    gint64 inputs = builder->layout.width + (gint64)builder->totals.terms->len * digits;
    gint64 flags[2] = {0};
    QissBlock *test = qiss_totals_test(&builder->totals, program->dag, &builder->layout, flags);
    gint64 totals =
        qiss_program_add_register(program, "total", "Totals", qiss_fixed(test->arguments - inputs));

    parts->compute = qiss_block_new(program->dag, "test_schedule", program->named);
    run_line(builder, parts->compute);
    qiss_block_include(parts->compute, count_terms(builder))->label = "Count shifts";
    g_autoptr(GArray) slices = g_array_new(FALSE, FALSE, sizeof(QissSlice));
    add_state_slices(builder, slices, problem->shifts - 1);
    gint64 shifts_ok =
        builder->layout.has_flag ? g_array_index(slices, QissSlice, slices->len - 1).start : -1;
    for (guint i = 0; i < builder->totals.terms->len; i++)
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

    Builder builder = {.problem = problem, .program = program};
    qiss_state_layout_init(&builder.layout, problem);
    g_autofree gint64 *next_state = g_new0(gint64, builder.layout.width + 1);
    builder.next_state = next_state;
    build_shift(&builder);

    builder.start = qiss_program_add_register(program, "start", "Start state",
                                              qiss_fixed(builder.layout.width));
    builder.history = qiss_program_add_register(program, "history", "Shift history",
                                                qiss_per_shift(problem, builder.kept, 0));
    builder.counters = qiss_program_add_register(
        program, "counter", "Counters",
        qiss_fixed(builder.totals.terms->len * qiss_hamming_qubits(problem->shifts)));
    QissOracleParts parts = {.marker = -1};
    assemble(&builder, &parts);
    qiss_totals_clear(&builder.totals);
    parts.setup = qiss_block_new(program->dag, "setup", program->named);
    qiss_state_write_start(&builder.layout, problem->model, parts.setup, builder.start);
    if (problem->decision_bits >= 3)
        parts.all_ones = qiss_and_chain_new(program->dag, problem->decision_bits);
    qiss_grover_finish(program, problem, &parts);
    return program;
}
