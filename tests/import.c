/* Tests the OpenQASM reader of src/quantum/formats, mostly through --qasm: that exported circuits
 * read back with the same counts and still verify, that angles and definitions are counted as
 * docs/own-circuit.md says, and that bad or oversized files are refused with their line. */
#include "dense.h"
#include "quantum/formats/read-qasm.h"
#include "quantum/resources/gate-counts.h"
#include "support.h"

#include <math.h>

static QissProgram *import(const char *text)
{
    g_autoptr(GError) error = NULL;
    QissProgram *program = qiss_import_text(text, strlen(text), "own", &error);
    ASSERT_OK(error);
    return program;
}

/* Runs qiss-estimate on a file that holds @text. */
static json_t *estimate_file(const char *text, const char *options)
{
    g_autoptr(TemporaryFile) file = temporary_file(text);
    return run_json(QISS_TASK_ESTIMATE, "--qasm %s %s", file, options);
}

/* The file must be refused as bad input or as past a limit, with @cause in the message. */
static void assert_refused(QissTask task, const char *text, const char *options, const char *cause)
{
    g_autoptr(TemporaryFile) file = temporary_file(text);
    g_autofree char *all = g_strdup_printf("--qasm %s %s", file, options);
    g_autoptr(GError) error = NULL;
    g_autoptr(QissResult) result = try_job(task, all, &error);
    ck_assert(!result && error->code != QISS_ERROR_FAILED);
    ASSERT_HAS(error->message, cause);
}

static const char *const exports[] = {
    "--circuit fourier",
    "--circuit published --decompose",
    "--circuit toffoli",
    "--circuit narrow --model three-shop",
    "--optimize",
    "--clifford-t --model two-models",
    "--max-qubits 400 --encoding guided",
};

/* The options of an export that also say what a file is checked against. */
static const char *problem_of(const char *options)
{
    const char *model = strstr(options, "--model");
    const char *encoding = strstr(options, "--encoding");
    if (model)
        return model;
    return encoding ? encoding : "";
}

START_TEST(an_export_reads_back_and_verifies)
{
    const char *options = exports[_i / 2];
    const char *flat = _i % 2 ? "--flat" : "";
    g_autofree char *search = run_text(QISS_TASK_EXPORT, "--days 2 %s %s", options, flat);
    json_auto_t *read = estimate_file(search, "--clifford-t");
    json_auto_t *built = run_json(QISS_TASK_ESTIMATE, "--days 2 %s --clifford-t", options);
    /* Where the built circuit undoes an AND by a measurement, the file has a Toffoli. */
    gint64 undone =
        integer_at(built, "clifford_t.measurements") - integer_at(read, "clifford_t.measurements");
    ck_assert_int_eq(integer_at(read, "clifford_t.qubits"), integer_at(built, "clifford_t.qubits"));
    ck_assert_int_eq(integer_at(read, "clifford_t.rotations"),
                     integer_at(built, "clifford_t.rotations"));
    /* A decomposed Toffoli has 7 T gates. */
    ck_assert_int_eq(integer_at(read, "clifford_t.t") + 7 * integer_at(read, "clifford_t.toffoli"),
                     integer_at(built, "clifford_t.t") +
                         7 * (integer_at(built, "clifford_t.toffoli") + undone));

    g_autofree char *oracle =
        run_text(QISS_TASK_EXPORT, "--days 2 --max-cost 30 --part oracle %s %s", options, flat);
    g_autoptr(TemporaryFile) file = temporary_file(oracle);
    json_auto_t *checked =
        run_json(QISS_TASK_VERIFY, "--days 2 --max-cost 30 --samples 300 --qasm %s %s", file,
                 problem_of(options));
    ck_assert(integer_at(checked, "mismatches") == 0 && integer_at(checked, "checked") > 0);
}
END_TEST

START_TEST(a_year_reads_back_and_verifies)
{
    const char *flat = _i ? "--flat" : "";
    g_autofree char *search = run_text(QISS_TASK_EXPORT, "--days 280 %s", flat);
    json_auto_t *read = estimate_file(search, "--clifford-t --circuit fourier --days 280");
    static const char *const keys[] = {"qubits", "clifford",      "t", "toffoli", "rotations",
                                       "depth",  "rotation_depth"};
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        ck_assert_int_eq(integer_at(member(read, "0.clifford_t"), keys[i]),
                         integer_at(member(read, "1.clifford_t"), keys[i]));
    g_autofree char *oracle = run_text(QISS_TASK_EXPORT, "--days 280 --part oracle %s", flat);
    g_autoptr(TemporaryFile) file = temporary_file(oracle);
    json_auto_t *checked = run_json(QISS_TASK_VERIFY, "--days 280 --qasm %s", file);
    ck_assert(integer_at(checked, "mismatches") == 0 && integer_at(checked, "marked") > 0);
}
END_TEST

START_TEST(the_published_oracle_fails_from_its_file)
{
    g_autofree char *oracle =
        run_text(QISS_TASK_EXPORT, "--days 8 --circuit published --no-cost --part oracle");
    g_autoptr(TemporaryFile) file = temporary_file(oracle);
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--days 8 --qasm %s", file);
    ck_assert(json_is_true(member(json, "counterexample.marked")));
    ck_assert(json_is_false(member(json, "counterexample.valid")));
    ck_assert_int_eq(integer_at(json, "counterexample.volume"), 0);
}
END_TEST

/* What is put before and after a right oracle, and how many of its 16 schedules are then wrong. */
static const struct {
    const char *before, *after;
    int wrong;
} changes[] = {
    {"qreg a[2];", "x a[1]; p(0.3) a[1]; x a[1];", 0},
    {"qreg a[2];",
     "h a[0]; cx a[0], a[1]; rz(1) a[0]; rz(-1) a[1]; cx a[0], a[1]; h a[0]; y a; y a;", 0},
    {"qreg a[1];", "x a; p(pi/3) a; p(2*pi/3) a; x a;", 0},
    {"qreg a[1];", "u3(pi, 0.3, 0.5) shift[0]; x shift[0]; p(pi - 0.2) shift[0];", 0},
    {"qreg a[1];", "u3(0, 0.3, 0.5) shift[0]; p(-0.8) shift[0];", 0},
    {"qreg a[1];", "ccx shift[0], shift[1], a[0];", 4},
    {"qreg a[1];", "cp(0.001) shift[0], shift[1];", 4},
    {"qreg a[1];",
     "x shift; x a; h a; c4x shift[0], shift[1], shift[2], shift[3], a[0]; h a; x a; x shift;", 1},
};

START_TEST(an_oracle_may_have_one_global_phase_and_no_other_change)
{
    g_autofree char *oracle = run_text(QISS_TASK_EXPORT, "--circuit toffoli --part oracle");
    g_autofree char *text = g_strconcat(changes[_i].before, oracle, changes[_i].after, NULL);
    g_autoptr(TemporaryFile) file = temporary_file(text);
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--qasm %s", file);
    ck_assert_int_eq(integer_at(json, "mismatches"), changes[_i].wrong);
}
END_TEST

START_TEST(the_roundings_of_angles_add_up_in_the_tolerance)
{
    g_autofree char *oracle = run_text(QISS_TASK_EXPORT, "--circuit toffoli --part oracle");
    g_autoptr(GString) text = g_string_new(oracle);
    /* Each is read as a T, from which it is 9.026e-10 away. */
    g_string_append(text, "gate two a { rz(0.7853981643) a; rz(0.7853981643) a; }");
    for (int i = 0; i < 400; i++)
        g_string_append(text, "two shift[0];");
    g_autoptr(TemporaryFile) file = temporary_file(text->str);
    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--qasm %s", file);
    ck_assert_double_eq_tol(number_at(json, "tolerance"), 1e-7 + 800 * 9.026e-10, 1e-10);
}
END_TEST

/* A statement, and the gates that it counts as in Clifford+T. */
static const struct {
    const char *gate;
    int clifford, t, toffoli, rotations;
} gate_counts[] = {
    {"rz(0.7853981633974483) q[0]", 0, 1, 0, 0},
    {"rx(-0.7853981634) q[0]", 0, 1, 0, 0},
    {"ry(0.785398) q[0]", 0, 0, 0, 1},
    {"p(1e-12) q[0]", 0, 0, 0, 1},
    {"p(4e-16) q[0]", 1, 0, 0, 0},
    {"p(pi/3 + pi/6) q[0]", 1, 0, 0, 0},
    {"p(pi/4 + pi/2^50) q[0]", 0, 0, 0, 1},
    {"cp(pi/2^80) q[0], q[1]", 2, 0, 0, 3},
    {"p(-2^2 * pi/16) q[0]", 0, 1, 0, 0},
    {"p(atan(1)) q[0]", 0, 1, 0, 0},
    {"u3(pi/2, 0, pi*0.25) q[0]", 1, 1, 0, 0},
    {"u3(0, 0, 0) q[0]", 1, 0, 0, 0},
    {"u3(0, pi/8, pi/8) q[0]", 0, 1, 0, 0},
    {"u3(0, pi*0.3, pi*0.2) q[0]", 1, 0, 0, 0},
    {"u3(pi, 0.4, 0.4) q[0]", 1, 0, 0, 0},
    {"u3(0, pi/4, -pi/4) q[0]", 1, 0, 0, 0},
    {"u3(2*pi, 0.1, 0.2) q[0]", 0, 0, 0, 1},
    {"u3(0, 0.7853981634, -0.785398163397) q[0]", 1, 0, 0, 0},
    {"u3(-3.141592653589793, 0.3, 0.3 + pi/4) q[0]", 1, 1, 0, 0},
    {"u3(pi, 0, pi) q[0]", 1, 0, 0, 0},
    {"u2(0, pi) q[0]", 1, 0, 0, 0},
    {"rz(1e17) q[0]", 0, 0, 0, 1},
    {"p(2305843009213693953.0*pi/4611686018427387904.0) q[0]", 0, 0, 0, 1},
    {"p(pi/1267650600228229401496703205376) q[0]", 0, 0, 0, 1},
    {"cz q[0], q[1]", 3, 0, 0, 0},
    {"y q", 4, 0, 0, 0},
    {"crz(2*pi + pi/2) q[0], q[1]", 2, 2, 0, 0},
    {"cswap q[2], q[0], q[1]", 2, 0, 1, 0},
    {"gate ccx a, b, c { t a; } ccx q[0], q[1], q[2]", 0, 1, 0, 0},
};

START_TEST(gates_are_classified_by_their_angles)
{
    g_autofree char *text = g_strdup_printf("qreg q[4]; %s;", gate_counts[_i].gate);
    json_auto_t *json = estimate_file(text, "--clifford-t");
    ck_assert_int_eq(integer_at(json, "clifford_t.clifford"), gate_counts[_i].clifford);
    ck_assert_int_eq(integer_at(json, "clifford_t.t"), gate_counts[_i].t);
    ck_assert_int_eq(integer_at(json, "clifford_t.toffoli"), gate_counts[_i].toffoli);
    ck_assert_int_eq(integer_at(json, "clifford_t.rotations"), gate_counts[_i].rotations);
}
END_TEST

START_TEST(definitions_are_rows_that_add_up)
{
    json_auto_t *json = run_json(
        QISS_TASK_ESTIMATE, "--qasm %s/tests/cases/language.qasm --clifford-t", source_folder());
    json_t *layer = member(json, "clifford_t.components.0");
    ck_assert_str_eq(json_string_value(member(layer, "name")), "my_Layer_1");
    ck_assert_int_eq(integer_at(layer, "components.0.calls"), 4);
    ck_assert_int_eq(integer_at(layer, "components.0.gates.t"), 2);
    ck_assert_int_eq(integer_at(layer, "components.0.gates.rotations"), 16);
    ck_assert_int_eq(integer_at(layer, "components.1.gates.toffoli"), 2);
    ck_assert_int_eq(integer_at(json, "clifford_t.components.1.gates.toffoli"), 5);
    ck_assert_int_eq(integer_at(json, "clifford_t.measurements"), 3);
    ck_assert(integer_at(json, "qubits.total") == 5 && integer_at(json, "clifford_t.qubits") == 6);
    ck_assert(json_is_null(member(json, "days")));
    g_autofree char *latex = run_text(
        QISS_TASK_ESTIMATE, "--qasm %s/tests/cases/language.qasm --format latex", source_folder());
    ASSERT_HAS(latex, "Layer");
    ck_assert_ptr_null(strstr(latex, "$_"));
}
END_TEST

/* Four definitions on three qubits, each of which may call the earlier ones, and is applied once.
 */
static char *random_file(GRand *random)
{
    static const char *const gates[] = {"h a",          "t a",         "x a",      "y a",
                                        "rz(w) a",      "ry(0.4) a",   "cx a, b",  "cz a, b",
                                        "cp(w/2) a, b", "ccx a, b, c", "swap a, b"};
    GString *text = g_string_new("qreg q[3];");
    for (int level = 0; level < 4; level++) {
        g_string_append_printf(text, "gate g%d(w) %s {", level, level % 2 ? "a, b, c" : "c, a, b");
        for (int i = 0; i < 6; i++)
            if (level > 0 && g_rand_int_range(random, 0, 3) == 0)
                g_string_append_printf(text, "g%d(w + %d) b, c, a;",
                                       g_rand_int_range(random, 0, level), i % 2);
            else
                g_string_append_printf(text, "%s;",
                                       gates[g_rand_int_range(random, 0, G_N_ELEMENTS(gates))]);
        g_string_append_printf(text, "} g%d(pi/4) q[2], q[0], q[1];", level);
    }
    return g_string_free(text, FALSE);
}

/* The trace of one unitary's inverse times another has the magnitude 8, their dimension, just if
 * they are equal up to a global phase. */
START_TEST(rewriting_keeps_a_file_up_to_one_phase)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autofree char *text = random_file(random);
    g_autoptr(QissProgram) plain = import(text);
    g_autoptr(QissProgram) folded =
        qiss_import_derive(plain, QISS_RULES_OPTIMIZE | (_i % 2 ? QISS_RULES_DECOMPOSE : 0), NULL);
    double complex overlap = 0;
    for (guint64 input = 0; input < 8; input++) {
        g_autofree double complex *before = dense_run(plain->roots[QISS_ROOT_ROTATION], 3, input);
        g_autofree double complex *after = dense_run(folded->roots[QISS_ROOT_ROTATION], 3, input);
        for (int state = 0; state < 8; state++)
            overlap += conj(before[state]) * after[state];
    }
    ck_assert_msg(fabs(cabs(overlap) - 8) < 1e-9, "%s", text);
}
END_TEST

START_TEST(a_wide_file_is_optimised_too)
{
    json_auto_t *json =
        estimate_file("qreg q[5000]; t q; x q; t q; x q;", "--optimize --clifford-t");
    ck_assert_int_eq(integer_at(json, "clifford_t.t_total"), 0);
}
END_TEST

/* A file in which each definition calls the one before it twice, with the parameters @first and
 * @second. It unrolls to 2^@levels T gates. */
static char *doubling_definitions(int levels, const char *first, const char *second)
{
    GString *text = g_string_new("qreg shift[4]; gate g0(a) q { t q; }\n");
    for (int i = 1; i <= levels; i++)
        g_string_append_printf(text, "gate g%d(a) q { g%d(%s) q; g%d(%s) q; }\n", i, i - 1, first,
                               i - 1, second);
    g_string_append_printf(text, "g%d(1) shift[0];", levels);
    return g_string_free(text, FALSE);
}

START_TEST(deep_definitions_are_counted_exactly_or_refused)
{
    g_autofree char *counted = doubling_definitions(50, "a", "a");
    json_auto_t *json = estimate_file(counted, _i ? "--optimize --decompose" : "--clifford-t");
    ck_assert_int_eq(integer_at(json, "total.one_qubit"), _i ? 0 : 1L << 50);
    assert_refused(QISS_TASK_VERIFY, counted, "", "past the limit");
    g_autofree char *doubled = doubling_definitions(100, "a", "a");
    assert_refused(QISS_TASK_ESTIMATE, doubled, "",
                   ":102: 'g100' takes the circuit past the limit");
    g_autofree char *nested = doubling_definitions(1000, "a", "a");
    assert_refused(QISS_TASK_ESTIMATE, nested, "", ":1001: definitions nest past the limit");
}
END_TEST

START_TEST(ever_new_parameters_are_refused)
{
    g_autofree char *text = doubling_definitions(40, "2*a", "2*a+1");
    assert_refused(QISS_TASK_ESTIMATE, text, "", "more sets of parameters than the limit");
}
END_TEST

START_TEST(a_state_that_spreads_too_far_is_refused)
{
    assert_refused(QISS_TASK_VERIFY, "qreg shift[4]; qreg a[40]; qreg b[40]; h a; cx a, b;", "",
                   "the simulator cannot hold");
}
END_TEST

/* A bad file, and a part of the message that it must give. */
static const char *const faults[][2] = {
    {"OPENQASM 3.0;", ":1: only OpenQASM 2.0 is read"},
    {"\nqubit[2] q;", ":2: 'qubit' is OpenQASM 3"},
    {"include \"/etc/passwd\";", ":1: '/etc/passwd' is not opened"},
    {"qreg q[1]; creg c[1];\nif (c == 1) x q;", ":2: 'if' depends on a run"},
    {"opaque magic q;", ":1: 'opaque' has no gates"},
    {"qreg q[1]; creg c[1];\nmeasure q -> c;\nh q;", ":3: q[0] was measured on line 2"},
    {"qreg q[1]; h q;\nreset q;", ":2: a reset in mid-circuit"},
    {"qreg q[1];\nh q\nh q;", ":2: expected ';', but found 'h'"},
    {"qreg q[2];\ncx q[0], q;", ":2: q[0] is given to one gate twice"},
    {"gate g a { cx a, a; }", ":1: 'a' is given to one gate twice"},
    {"gate g a { g a; }", ":1: 'g' is not a gate"},
    {"gate g a { h b; }", ":1: 'b' is not a qubit of 'g'"},
    {"gate g a { }\ngate g a { }", ":2: 'g' is defined again; it is also on line 1"},
    {"gate g a { h a;", ":1: expected '}', but the file ends"},
    {"qreg q[2]; qreg r[3]; cx q, r;", ":1: 'q' and 'r' differ in size"},
    {"qreg q[2]; h q[2];", ":1: q[2] is outside the register"},
    {"qreg q[2]; creg q[2];", ":1: the register 'q' is declared again"},
    {"qreg q[2]; rz q;", ":1: 'rz' takes 1 parameter, not 0"},
    {"qreg q[2]; ccx q[0], q[1];", ":1: 'ccx' takes 3 qubits, not 2"},
    {"qreg q[2]; rz(theta) q;", ":1: 'theta' has no value"},
    {"qreg q[2]; gate g(a) p { rz(1/a) p; }\ng(0) q;", ":2: a parameter of 'rz' is not a finite"},
    {"qreg q[10000001];", "past the limit of 10,000,000"},
    {"// nothing", "declares no qubit"},
};

START_TEST(a_fault_names_its_line)
{
    assert_refused(QISS_TASK_ESTIMATE, faults[_i][0], "", faults[_i][1]);
}
END_TEST

START_TEST(what_cannot_apply_to_a_file_is_refused)
{
    const char *text = "qreg shift[4];";
    assert_refused(QISS_TASK_ESTIMATE, text, "--search", "--search does not go with --qasm");
    assert_refused(QISS_TASK_ESTIMATE, text, "--table operators", "--table operators does not go");
    assert_refused(QISS_TASK_ESTIMATE, text, "--max-cost 9", "needs a --circuit beside it");
    assert_refused(QISS_TASK_ESTIMATE, text, "--days 1,2", "--days takes no list");
    assert_refused(QISS_TASK_VERIFY, text, "--days 2", "has 4 qubits, but --days 2");
    assert_refused(QISS_TASK_VERIFY, "qreg q[4];", "", "no register 'shift'");
    assert_refused(QISS_TASK_VERIFY, "qreg shift[4]; creg c[4]; measure shift -> c;", "",
                   "is no phase oracle");
}
END_TEST

START_TEST(any_encoding_reads_as_a_clean_file)
{
    const char *text = "\xEF\xBB\xBFOPENQASM 2.0;\r\n// \xC3\xB6l\rqreg q[3];\r\nt q;\r\n";
    gsize length = 0;
    g_autofree char *data =
        g_convert(text, -1, (const char *[]){"UTF-8", "UTF-16LE", "UTF-16BE"}[_i], "UTF-8", NULL,
                  &length, NULL);
    g_autoptr(QissProgram) program = qiss_import_text(data, length, "own", NULL);
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    ck_assert_int_eq(
        qiss_gate_counts_logical(qiss_counter_block(counter, program->roots[QISS_ROOT_ROTATION]),
                                 QISS_LOGICAL_T),
        3);
}
END_TEST

void add_tests(TCase *tests, TCase *long_tests)
{
    tcase_add_loop_test(tests, an_export_reads_back_and_verifies, 0, 2 * G_N_ELEMENTS(exports));
    tcase_add_loop_test(long_tests, a_year_reads_back_and_verifies, 0, 2);
    tcase_add_test(tests, the_published_oracle_fails_from_its_file);
    tcase_add_loop_test(tests, an_oracle_may_have_one_global_phase_and_no_other_change, 0,
                        G_N_ELEMENTS(changes));
    tcase_add_test(tests, the_roundings_of_angles_add_up_in_the_tolerance);
    tcase_add_loop_test(tests, gates_are_classified_by_their_angles, 0, G_N_ELEMENTS(gate_counts));
    tcase_add_test(tests, definitions_are_rows_that_add_up);
    tcase_add_loop_test(tests, rewriting_keeps_a_file_up_to_one_phase, 0, 40);
    tcase_add_test(tests, a_wide_file_is_optimised_too);
    tcase_add_loop_test(tests, deep_definitions_are_counted_exactly_or_refused, 0, 2);
    tcase_add_test(long_tests, ever_new_parameters_are_refused);
    tcase_add_test(long_tests, a_state_that_spreads_too_far_is_refused);
    tcase_add_loop_test(tests, a_fault_names_its_line, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, what_cannot_apply_to_a_file_is_refused);
    tcase_add_loop_test(tests, any_encoding_reads_as_a_clean_file, 0, 3);
}
