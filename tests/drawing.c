/* Circuit drawings: they agree with the DAG and the component table, fit their page, and keep
 * users' names as text. */
#include "quantum/circuit/walk.h"
#include "quantum/draw/diagram.h"
#include "report/wrap.h"
#include "support.h"

#include <string.h>

/* Adds to @calls, by name, how often each box among @nodes runs. */
static void add_calls(const GPtrArray *nodes, gint64 runs, gint64 passes, GHashTable *calls)
{
    for (guint i = 0; i < nodes->len; i++) {
        const QissNode *node = nodes->pdata[i];
        gint64 times = runs * (passes - node->skipped_before - node->skipped_after);
        if (node->parts) {
            add_calls(node->parts, times, node->times, calls);
            continue;
        }
        gsize sum = GPOINTER_TO_SIZE(g_hash_table_lookup(calls, node->name));
        g_hash_table_insert(calls, (gpointer)node->name,
                            GSIZE_TO_POINTER(sum + times * node->times));
    }
}

static const struct {
    const char *model;
    int days;
    QissConstruction construction;
    QissRules rules;
    const char *options;
} overviews[] = {
    {"paper", 280, QISS_FOURIER, 0, ""},
    {"paper", 2, QISS_FOURIER, 0, ""},
    {"paper", 280, QISS_FOURIER, QISS_RULES_OPTIMIZE, " --optimize"},
    {"two-models", 30, QISS_FOURIER, QISS_RULES_DECOMPOSE, " --decompose"},
    {"figure1", 280, QISS_TOFFOLI, 0, " --circuit toffoli"},
    {"paper", 4, QISS_NARROW, 0, " --circuit narrow"},
};

START_TEST(the_boxes_run_as_often_as_the_component_table_says)
{
    g_autoptr(QissModel) model = load_model(overviews[_i].model);
    QissProblem problem = make_problem(model, overviews[_i].days);
    g_autoptr(QissProgram) program =
        build(&problem, overviews[_i].construction, overviews[_i].rules);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissDiagram) diagram =
        qiss_diagram_new(program, qiss_subject_search(program, 1), "Oracle", &error);
    ASSERT_OK(error);
    g_autoptr(GHashTable) calls = g_hash_table_new(g_str_hash, g_str_equal);
    add_calls(diagram->nodes, 1, 1, calls);

    json_t *report = run_json(QISS_TASK_ESTIMATE, "--model %s --days %d%s", overviews[_i].model,
                              overviews[_i].days, overviews[_i].options);
    json_t *rows = member(report, "components.0.components");
    ck_assert_uint_eq(g_hash_table_size(calls), json_array_size(rows));
    for (gsize i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        const char *name = json_string_value(member(row, "name"));
        ck_assert_int_eq(GPOINTER_TO_SIZE(g_hash_table_lookup(calls, name)),
                         integer_at(row, "calls"));
    }
    json_decref(report);
}

/* Follows the steps of a diagram while its block is walked. */
typedef struct {
    const QissDiagram *diagram;
    gint64 *qubits; /* The program's qubit for each of the block's. */
    guint next;
} Follower;

static QissWires wire_of(const Follower *follower, gint64 qubit)
{
    for (guint i = 0; i < follower->diagram->wires->len; i++)
        if (g_array_index(follower->diagram->wires, QissWire, i).qubits.first ==
            follower->qubits[qubit])
            return (QissWires)1 << i;
    return 0;
}

static void follow(const QissFlatGate *gate, gpointer data)
{
    Follower *follower = data;
    ck_assert_uint_lt(follower->next, follower->diagram->steps->len);
    const QissStep *step = &g_array_index(follower->diagram->steps, QissStep, follower->next++);
    QissWires controls = 0;
    for (gint64 i = 0; i < gate->n_controls; i++)
        controls |= wire_of(follower, gate->controls[i]);
    ck_assert_int_eq(step->node->gate, gate->gate);
    ck_assert_uint_eq(step->node->angle, gate->angle);
    ck_assert_uint_eq(step->controls, controls);
    ck_assert_uint_eq(step->targets, wire_of(follower, gate->target));
}

static const struct {
    const char *name;
    QissRules rules;
} opened[] = {{"MAX(0,B)", 0},
              {"QFT", 0},
              {"IQFT", 0},
              {"S1", 0},
              {"-S2", QISS_RULES_DECOMPOSE},
              {"IQFT", QISS_RULES_CLIFFORD_T}};

START_TEST(an_opened_component_has_the_gates_that_run)
{
    g_autoptr(QissModel) model = load_model(NULL);
    QissProblem problem = make_problem(model, 280);
    g_autoptr(QissProgram) program = build(&problem, QISS_FOURIER, opened[_i].rules);
    QissBlock *search = qiss_subject_search(program, 1);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissDiagram) diagram = qiss_diagram_new(program, search, opened[_i].name, &error);
    ASSERT_OK(error);
    g_autofree gint64 *qubits = qiss_qubits_in_order(search->width);
    for (guint i = diagram->subject.path->len; i > 0; i--) {
        const QissOp *call = diagram->subject.path->pdata[i - 1];
        g_autofree gint64 *outer = qubits;
        qubits = g_new(gint64, call->call->callee->width);
        qiss_bind_call(call, 0, outer, qubits);
    }
    Follower follower = {.diagram = diagram, .qubits = qubits};
    qiss_walk(diagram->subject.block, follow, &follower);
    ck_assert_uint_eq(follower.next, diagram->steps->len);
}

START_TEST(a_year_is_drawn_once_with_its_widths_and_counts)
{
    g_autofree char *year = run_text(QISS_TASK_EXPORT, "--days 280 --format diagram");
    ASSERT_HAS(year, "Schedule -/1120-");
    ASSERT_HAS(year, " shift x280 ");
    ASSERT_HAS(year, "[B_max+1 (not last)]");
    ASSERT_HAS(year, "[B_max-B_init+V_low (last only)]");
    g_autofree char *more =
        run_text(QISS_TASK_EXPORT, "--days 1000000 --rotations 77 --format diagram");
    ASSERT_HAS(more, " shift x1000000 ");
    ASSERT_HAS(more, " rotation x77 ");
    ck_assert_uint_lt(strlen(more), 2 * strlen(year));
}

START_TEST(angles_are_exact_fractions_of_pi)
{
    g_autofree char *text = run_text(QISS_TASK_EXPORT, "--days 9 --component IQFT");
    ASSERT_HAS(text, "[P(-pi/32)]");
    /* The first shop makes 5 units in its second option. */
    g_autofree char *latex =
        run_text(QISS_TASK_EXPORT, "--days 9 --component S1 --format quantikz");
    ASSERT_HAS(latex, "$P(5\\pi/32)$");
    ASSERT_HAS(latex, "$P(-3\\pi/4)$");
    g_autofree char *svg =
        run_text(QISS_TASK_EXPORT, "--days 9 --component max(0,b) --decompose --format svg");
    ASSERT_HAS(svg, ">T†<");
}

START_TEST(a_lowered_component_is_not_drawn_backwards)
{
    /* The QFT starts with a Hadamard gate on its top qubit, and its inverse ends with that. */
    g_autofree char *qft = run_text(QISS_TASK_EXPORT, "--days 7 --component QFT --clifford-t");
    ASSERT_HAS(qft, "Buffer[5] -----[H]-");
    g_autofree char *iqft = run_text(QISS_TASK_EXPORT, "--days 7 --component IQFT --clifford-t");
    ASSERT_HAS(iqft, "Buffer[0] --[H]-");
}

static void collect_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize length,
                         gpointer data, G_GNUC_UNUSED GError **error)
{
    g_string_append_len(data, text, (gssize)length);
}

static const char *const variants[] = {
    "--circuit fourier",    "--circuit toffoli --part oracle", "--circuit narrow --decompose",
    "--max-qubits 2500",    "--encoding weighted --optimize",  "--encoding guided --clifford-t",
    "--component Diffuser",
};

START_TEST(every_drawing_fits_a_terminal_and_is_well_formed)
{
    g_autofree char *options = g_strdup_printf("--days 280 --model %s/tests/hostile.ini %s",
                                               source_folder(), variants[_i]);
    g_autofree char *text = run_text(QISS_TASK_EXPORT, "%s --format diagram", options);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (GStrv line = lines; *line; line++)
        ck_assert_int_le(qiss_text_width(*line), 100);

    g_autofree char *svg = run_text(QISS_TASK_EXPORT, "%s --format svg", options);
    g_autoptr(GString) shown = g_string_new(NULL);
    const GMarkupParser parser = {.text = collect_text};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, shown, NULL);
    g_autoptr(GError) error = NULL;
    ck_assert(g_markup_parse_context_parse(context, svg, -1, &error) &&
              g_markup_parse_context_end_parse(context, &error));
    ASSERT_HAS(shown->str, _i == 0 ? "S1 (R&D_50% \"paint\")" : "280 days");
}

START_TEST(names_stay_text_in_latex)
{
    g_autofree char *latex = run_text(
        QISS_TASK_EXPORT, "--model %s/tests/hostile.ini --component shift --format quantikz",
        source_folder());
    ASSERT_HAS(latex, "$S_{1}$ (R\\&D\\_50\\% ");
    ck_assert_ptr_null(strstr(latex, "\\input"));
}

static const struct {
    const char *options;
    const char *message;
} refusals[] = {
    {"--component adder", "'adder' is not a component of this circuit, which has 'Preparation', "},
    {"--component Diffuser --part oracle", "which has 'Oracle', "},
    {"--component QFT --format qasm3", "--component needs --format diagram"},
    {"--component QFT --rotations 2", "--rotations"},
    {"--format svg --flat", "--flat needs"},
    {"--format svg --rotations 1e30", "--rotations below 2^63"},
    {"--days 280 --optimize --component B_init", "has no gates"},
    {"--days 280 --circuit toffoli --component Cost test", "400 gates and boxes; try fewer --days"},
    {"--days 280 --circuit narrow --component Volume test --format quantikz",
     "4 pages; try --format svg"},
};

START_TEST(what_cannot_be_drawn_is_refused)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_EXPORT, refusals[_i].options, &error));
    ASSERT_HAS(error->message, refusals[_i].message);
}

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, the_boxes_run_as_often_as_the_component_table_says, 0,
                        G_N_ELEMENTS(overviews));
    tcase_add_loop_test(tests, an_opened_component_has_the_gates_that_run, 0, G_N_ELEMENTS(opened));
    tcase_add_test(tests, a_year_is_drawn_once_with_its_widths_and_counts);
    tcase_add_test(tests, angles_are_exact_fractions_of_pi);
    tcase_add_test(tests, a_lowered_component_is_not_drawn_backwards);
    tcase_add_loop_test(tests, every_drawing_fits_a_terminal_and_is_well_formed, 0,
                        G_N_ELEMENTS(variants));
    tcase_add_test(tests, names_stay_text_in_latex);
    tcase_add_loop_test(tests, what_cannot_be_drawn_is_refused, 0, G_N_ELEMENTS(refusals));
}
