/* Tests that qiss reproduces every cell of Tables 1 to 5 of the paper, Krol et al.,
 * arXiv:2401.07763. Tables 2 to 5 are in data/expected, where each file's first lines name its
 * columns.
 *
 * The remaining tests check the published circuit at larger sizes, and how `fourier` relates to it.
 */
#include "support.h"

static const char *const columns[] = {"one_qubit", "multi_controlled", "ccphase",
                                      "cphase",    "toffoli",          "cnot"};

/* Compares the counts of @gates with an @expected row, which has a name and then the columns. */
static void assert_gates(json_t *gates, char **expected)
{
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++)
        ck_assert_msg(integer_at(gates, columns[i]) == to_integer(expected[i + 1]),
                      "%s, %s: %" G_GINT64_FORMAT ", not %s", expected[0], columns[i],
                      integer_at(gates, columns[i]), expected[i + 1]);
}

/* Compares a nested @list of components, depth first, with the flat @rows from number *@next on. */
static void assert_rows(json_t *list, const GPtrArray *rows, guint *next)
{
    for (gsize i = 0; i < json_array_size(list); i++) {
        json_t *row = json_array_get(list, i);
        ck_assert_uint_lt(*next, rows->len);
        char **expected = rows->pdata[(*next)++];
        ck_assert_str_eq(json_string_value(member(row, "name")), expected[0]);
        assert_gates(member(row, "gates"), expected);
        assert_rows(json_object_get(row, "components"), rows, next);
    }
}

/* Table 1 gives the hours for each state of a shop's two qubits. */
START_TEST(table_1)
{
    static const int hours[] = {0, 5, 8, 10, 0, 4, 7, 9};
    static const char *const states[] = {"|00>", "|01>", "|10>", "|11>"};
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--table encoding");
    json_t *row = json_array_get(member(json, "encoding"), _i);
    ck_assert_str_eq(json_string_value(member(row, "state")), states[_i % 4]);
    ck_assert_int_eq(integer_at(row, "hours"), hours[_i]);
}
END_TEST

/* Table 2 gives the qubits of each register, at one day and as a formula for n days. */
START_TEST(table_2)
{
    g_autoptr(GPtrArray) rows = expected_rows("table2.tsv");
    g_autofree char *csv = run_text(QISS_TASK_ESTIMATE, "--paper 2 --format csv");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(csv), "\n", -1);
    ck_assert_uint_eq(g_strv_length(lines), rows->len + 1);
    for (guint i = 0; i < rows->len; i++) {
        g_autofree char *expected = g_strjoinv(",", rows->pdata[i]);
        ck_assert_msg(g_str_has_prefix(lines[i + 1], expected) &&
                          lines[i + 1][strlen(expected)] == ',',
                      "%s", lines[i + 1]);
    }
}
END_TEST

/* The circuits that are built must follow those formulas, here from 2 to 6,861 days. */
START_TEST(table_2_for_n_days)
{
    gint64 n = 2 + (gint64)_i * _i * _i;
    json_auto_t *json =
        run_json(QISS_TASK_ESTIMATE, "--circuit published --days %" G_GINT64_FORMAT, n);
    gint64 cost = qiss_unsigned_bits(19 * n - 1);
    const gint64 expected[] = {2 * n, 2 * n, 6, 6 * n - 1, cost, n + 3, 1};
    json_t *registers = member(json, "qubits.registers");
    ck_assert_uint_eq(json_array_size(registers), G_N_ELEMENTS(expected));
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++)
        ck_assert_int_eq(integer_at(json_array_get(registers, i), "qubits"), expected[i]);
    ck_assert_int_eq(integer_at(json, "qubits.total"), 11 * n + 9 + cost);
}
END_TEST

/* Table 3 gives the level, volume, cost and conditions of each of the 16 schedules of one day. */
START_TEST(table_3)
{
    static const char *const keys[] = {
        "bodies (level)",      "volume", "cost", "c1 (buffer capacity)", "c2 (least volume)",
        "c3 (greatest volume)"};
    g_autoptr(GPtrArray) rows = expected_rows("table3.tsv");
    ck_assert_uint_eq(rows->len, 16);
    char **expected = rows->pdata[_i];
    g_autoptr(QissModel) model = load_model(NULL);
    ck_assert_int_eq(model->buffers[0].initial, to_integer(expected[2]));

    json_auto_t *json = run_json(QISS_TASK_VERIFY, "--circuit published --no-cost --list");
    json_t *row =
        json_array_get(member(json, "schedules"), g_ascii_strtoull(expected[0], NULL, 2) +
                                                      4 * g_ascii_strtoull(expected[1], NULL, 2));
    g_autofree char *schedule = g_strdup_printf("%s/%s", expected[3], expected[4]);
    ck_assert_str_eq(json_string_value(member(row, "schedule")), schedule);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        ck_assert_int_eq(integer_at(row, keys[i]), to_integer(expected[5 + i]));
    gboolean valid = to_integer(expected[8]) && to_integer(expected[9]) && to_integer(expected[10]);
    ck_assert_int_eq(g_str_equal(json_string_value(member(row, "verdict")), "valid"), valid);
}
END_TEST

/* Table 4 gives the gates of each operator, such as an adder or a QFT. */
START_TEST(table_4)
{
    g_autoptr(GPtrArray) rows = expected_rows("table4.tsv");
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--paper 4");
    guint next = 0;
    assert_rows(member(json, "operators"), rows, &next);
    ck_assert_uint_eq(next, rows->len);
}
END_TEST

/* Table 5 gives the gates of one Grover rotation, by component. It counts the preparation twice, so
 * the circuit that runs has 171 one-qubit gates where the table has 176. */
START_TEST(table_5)
{
    g_autoptr(GPtrArray) rows = expected_rows("table5.tsv");
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--paper 5");
    guint next = 0;
    assert_rows(member(json, "components"), rows, &next);
    ck_assert_uint_eq(next + 1, rows->len);
    assert_gates(member(json, "total"), rows->pdata[next]);
    ck_assert_int_eq(integer_at(json, "executed.one_qubit"), 171);
}
END_TEST

/* The expected counts come from a separate implementation. The circuit that runs prepares only
 * once, which saves 4n + 1 one-qubit gates at n days. From 8 days on it has a warning. */
START_TEST(published_at_larger_sizes)
{
    g_autoptr(GPtrArray) rows = expected_rows("published.tsv");
    g_autoptr(QissModel) model = load_model(NULL);
    for (guint i = 0; i < rows->len; i++) {
        char **row = rows->pdata[i];
        QissCircuitFlags flags = (to_integer(row[1]) ? 0 : QISS_CIRCUIT_NO_COST) |
                                 (to_integer(row[2]) ? QISS_CIRCUIT_DECOMPOSE : 0);
        g_autoptr(QissCircuit) circuit =
            qiss_circuit_new(model, "published", to_integer(row[0]), flags, NULL);
        ck_assert_uint_eq(qiss_circuit_get_qubits(circuit), to_integer(row[3]));
        for (QissColumn column = 0; column < QISS_N_COLUMNS; column++)
            ck_assert_uint_eq(qiss_circuit_get_total(circuit, column), to_integer(row[4 + column]));
        ck_assert_uint_eq(qiss_circuit_get_executed(circuit, QISS_COLUMN_ONE_QUBIT),
                          to_integer(row[4]) - 4 * to_integer(row[0]) - 1);
        ck_assert_int_eq(qiss_circuit_get_warning(circuit) != NULL, to_integer(row[0]) >= 8);
    }
}
END_TEST

/* The two export the same gates for just as long as the paper's registers are wide enough. */
START_TEST(fourier_is_published_up_to_7_days)
{
    g_autofree char *ours = run_text(QISS_TASK_EXPORT, "--days %d", _i);
    g_autoptr(GError) error = NULL;
    g_autofree char *options = g_strdup_printf("--days %d --circuit published", _i);
    g_autoptr(QissResult) theirs = try_job(QISS_TASK_EXPORT, options, &error);
    ASSERT_OK(error);
    ck_assert_int_eq(
        g_str_equal(strstr(ours, "\ngate"), strstr(qiss_result_get_text(theirs), "\ngate")),
        _i <= 7);
    ck_assert_int_eq(qiss_result_get_warnings(theirs)[0] == NULL, _i <= 7);
}
END_TEST

START_TEST(fourier_explains_its_extra_qubits)
{
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "--days 280 --decompose");
    ASSERT_HAS(text, "3,108 qubits:\n280 days, fourier circuit, decomposed");
    ASSERT_HAS(text, "the published circuit has 3,102 qubits");
    g_autofree char *small = run_text(QISS_TASK_ESTIMATE, "--days 7");
    ck_assert_ptr_null(strstr(small, "published"));
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, table_1, 0, 8);
    tcase_add_test(tests, table_2);
    tcase_add_loop_test(tests, table_2_for_n_days, 0, 20);
    tcase_add_loop_test(tests, table_3, 0, 16);
    tcase_add_test(tests, table_4);
    tcase_add_test(tests, table_5);
    tcase_add_test(tests, published_at_larger_sizes);
    tcase_add_loop_test(tests, fourier_is_published_up_to_7_days, 1, 11);
    tcase_add_test(tests, fourier_explains_its_extra_qubits);
}
