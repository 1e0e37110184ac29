/* The model reader: the spellings that it accepts, the faults that it refuses, its warnings and its
 * limits. Most tests make one edit to the file in `clean` and read the result. */
#include "support.h"

/* The paper's line, with an accent in one name to exercise text encodings. */
static const char clean[] = "[line]\n"
                            "target_per_day = 8\n"
                            "tolerance = 5%\n"
                            "min_tolerance = 1\n"
                            "[shop carrosserie é]\n"
                            "stage = 1\n"
                            "hours = 0, 5, 8, 10\n"
                            "[shop paint]\n"
                            "stage = 2\n"
                            "hours = 0, 4, 7, 9\n"
                            "[buffer bodies]\n"
                            "after_stage = 1\n"
                            "initial = 5\n"
                            "capacity = 10\n";

/* Returns `clean` with every @from replaced by @to. */
static char *edited(const char *from, const char *to)
{
    GString *text = g_string_new(clean);
    ck_assert_msg(g_string_replace(text, from, to, 0) > 0, "no '%s' to replace", from);
    return g_string_free(text, FALSE);
}

static void assert_reads_as_clean(const char *data, gsize length)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QissModel) model = qiss_model_parse(data, length, "test.ini", &error);
    ASSERT_OK(error);
    g_autoptr(QissModel) paper = load_model(NULL);
    ck_assert_str_eq(model->shops[0].name, "carrosserie é");
    ck_assert_uint_eq(model->warnings->len, 0);
    ck_assert_int_eq(model->n_shops, 2);
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(model->shops[i].n_options, 4);
        ck_assert_mem_eq(model->shops[i].hours, paper->shops[i].hours,
                         sizeof paper->shops[i].hours);
    }
    ck_assert_int_eq(model->buffers[0].initial, 5);
    ck_assert_int_eq(model->buffers[0].capacity, 10);
    QissProblem problem = make_problem(model, 280);
    ck_assert_int_eq(problem.corridor.min, 2128);
    ck_assert_int_eq(problem.corridor.max, 2352);
}

/* Each row is some text of `clean`, and a replacement that means the same. */
static const char *const spellings[][2] = {
    {"[line]", "\xEF\xBB\xBF[line]"},
    {"\n", "\r\n"},
    {"\n", "\r"},
    {"\n", " \t\n\n  "},
    {"\n", " # a remark, with 3 numbers; or 4\n"},
    {"\n", " ; a remark\n"},
    {"\n", "\n; a line of remark = 1\n"},
    {"[shop", "[ SHOP "},
    {"hours", "HOURS"},
    {" = ", "="},
    {" = ", "\xC2\xA0=\xC2\xA0"},
    {", ", ","},
    {", ", ";"},
    {", ", " ; "},
    {", ", "  "},
    {"0, 5, 8, 10", "0;5;8;10;"},
    {"0, 5, 8, 10", "0; 5; 8; 10 ; a remark"},
    {"0, 5, 8, 10", "0, 5, 8, 10; 4 options"},
    {"0, 5, 8, 10", "\"0, 5, 8, 10\""},
    {"0, 5, 8, 10", "'0', \"5\", 8.0, +10"},
    {"5%", "5 %"},
    {"5%", "“5.0%”"},
    {"capacity = 10", "capacity = '10' ; 2 racks"},
    {"carrosserie é", "\"carrosserie e\xCC\x81\""},
    {"capacity = 10\n", "capacity = 10"},
};

START_TEST(spellings_read_alike)
{
    g_autofree char *text = edited(spellings[_i][0], spellings[_i][1]);
    assert_reads_as_clean(text, strlen(text));
}
END_TEST

static const char *const text_encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32",
                                             "WINDOWS-1252"};

START_TEST(text_encodings_read_alike)
{
    gsize length = 0;
    g_autofree char *data = g_convert(clean, -1, text_encodings[_i], "UTF-8", NULL, &length, NULL);
    assert_reads_as_clean(data, length);
}
END_TEST

/* Each row is some text of `clean`, a faulty replacement, and a part of the message. */
static const char *const faults[][3] = {
    {"0, 5, 8, 10", "0, 7,5, 10", ":7: hours: '0, 7,5, 10' may hold a decimal comma"},
    {"0, 5, 8, 10", "0; 7,5; 10", ":7: hours: '0; 7,5; 10' may hold a decimal comma"},
    {"0, 5, 8, 10", "0 7,5", ":7: hours: '0 7,5' may hold a decimal comma"},
    {"0, 5, 8, 10", "7,5", ":7: hours: '7,5' may hold a decimal comma"},
    {"0, 5, 8, 10", "0, 5; 8", ":7: hours: '0, 5; 8' mixes separators"},
    {"0, 5, 8, 10", "0, , 8", ":7: hours: '0, , 8' has an empty item"},
    {"0, 5, 8, 10", "0; 5; ten", ":7: hours: 'ten' is not a number"},
    {"0, 5, 8, 10", "", ":7: hours: '' is empty"},
    {"0, 5, 8, 10", "0, -5", ":7: hours: '-5' is negative"},
    {"0, 5, 8, 10", "0, 1.0000001", ":7: hours: '1.0000001' has more than the limit"},
    {"0, 5, 8, 10", "0, 7.5", ":7: shop 'carrosserie é', option 2: 7.5 hours make 7.5 units"},
    {"capacity = 10", "capacty = 10", ":14: unknown key 'capacty' in [buffer bodies]"},
    {"capacity = 10", "", ":11: [buffer bodies] is missing the key 'capacity'"},
    {"capacity = 10", "capacity = 10\nCapacity = 11", ":15: key 'capacity' is repeated"},
    {"capacity = 10", "capacity = 4", ":13: initial: 5 is above the capacity"},
    {"capacity = 10", "capacity = 18446744073709551615",
     ":14: capacity: '18446744073709551615' is above"},
    {"capacity = 10", "capacity = 1,000", ":14: capacity: '1,000' has a comma"},
    {"capacity = 10", "capacity = 10.000", ":14: capacity: '10.000' is ambiguous"},
    {"capacity = 10", "capacity = 10.5", ":14: capacity: '10.5' is not a whole number"},
    {"capacity = 10", "capacity 10", ":14: expected 'key = value'"},
    {"capacity = 10", "capacity = 1\x01", ":14: byte 0x01 is not text"},
    {"[shop paint]", "[Shop Carrosserie É]", ":8: section [shop Carrosserie É] is repeated"},
    {"[shop paint]", "[shpo paint]", ":8: unknown section '[shpo paint]'"},
    {"[shop paint]", "[shop]", ":8: [shop] should be"},
    {"[shop paint]", "[shop paint", ":8: the section heading '[shop paint' does not end"},
    {"[line]\n", "", ":1: 'target_per_day = 8' stands before the first [section]"},
    {"\nstage = 2", "\nstage = 3", ":9: a gap in the stages"},
    {"\nstage = 2", "\nstage = 0", ":9: stage: '0' is below 1"},
    {"after_stage = 1", "after_stage = 2", ":12: after_stage: no stage follows stage 2"},
    {"[buffer bodies]", "[shop third]\nstage=3\nhours=1\n[buffer bodies]",
     ":12: the buffer before stage 3 is missing"},
    {"min_tolerance = 1", "overflow = spill", ":4: overflow: 'spill' is neither"},
    {clean, "", ":1: the file is missing a [line] section"},
};

static void assert_refused(const char *text, const char *message)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(qiss_model_parse(text, strlen(text), "test.ini", &error));
    ck_assert(g_error_matches(error, QISS_ERROR, QISS_ERROR_INPUT));
    ck_assert(g_str_has_prefix(error->message, "test.ini:"));
    ASSERT_HAS(error->message, message);
}

START_TEST(faults_name_line_and_cause)
{
    g_autofree char *text = edited(faults[_i][0], faults[_i][1]);
    assert_refused(text, faults[_i][2]);
}
END_TEST

START_TEST(a_possible_decimal_comma_gets_a_warning)
{
    g_autofree char *text = edited("0, 5, 8, 10", "4,5");
    g_autoptr(QissModel) model = parse_model(text);
    ck_assert_int_eq(model->shops[0].n_options, 2);
    ASSERT_HAS((char *)model->warnings->pdata[0],
               "test.ini:7: hours: '4,5' is read as two options");
}
END_TEST

/* Each row is the name of a model file among the test cases, and a part of its warning. */
static const char *const warning_cases[][2] = {
    {"decimal-comma", "decimal-comma.ini:9: hours: '7,5' is read as two options"},
    {"thousands-point", "thousands-point.ini:11: cost_per_hour: '12.500' is read as a decimal"},
    {"long-day", "long-day.ini:9: hours: shop 'Body' can work 3 shifts of 12 hours"},
    {"out-of-reach", "the target is 1,500 a day, and the line can make 1,440"},
};

START_TEST(every_tool_warns_of_a_likely_mistake)
{
    g_autofree char *options = g_strdup_printf("--model %s", case_path(warning_cases[_i][0]));
    for (QissTask task = QISS_TASK_ESTIMATE; task <= QISS_TASK_EXPORT; task++) {
        g_autoptr(QissResult) result = try_job(task, options, NULL);
        ck_assert(result && qiss_result_get_warnings(result)[0]);
        ASSERT_HAS(qiss_result_get_warnings(result)[0], warning_cases[_i][1]);
    }
}
END_TEST

static const char *const unambiguous_hours[] = {
    "10,8,5,0", "0, 8, 5, 24", "0,5,8\ncost_per_hour=0.125", "0,5,8\ncost_per_hour=12.5000"};

START_TEST(plain_values_get_no_warning)
{
    g_autofree char *text = edited("0, 5, 8, 10", unambiguous_hours[_i]);
    g_autoptr(QissModel) model = parse_model(text);
    ck_assert_uint_eq(model->warnings->len, 0);
}
END_TEST

/* Each row is some text of `clean`, a replacement that leaves no valid schedule, and the reason. */
static const char *const infeasible_lines[][3] = {
    {"0, 5, 8, 10", "0, 5", "the line can make 5, the pace of stage 1 (carrosserie é)"},
    {"0, 5, 8, 10", "10, 12", "buffer 'bodies' gains at least 1 in every shift"},
    {clean, "[line]\ntarget_per_day=8\ntolerance=1\n[shop a]\nstage=1\nhours=20 22",
     "the line cannot make fewer than 20"},
};

START_TEST(an_infeasible_line_says_why)
{
    g_autofree char *text = edited(infeasible_lines[_i][0], infeasible_lines[_i][1]);
    g_autoptr(QissModel) model = parse_model(text);
    QissProblem problem = make_problem(model, 6);
    g_autofree char *why = qiss_problem_why_infeasible(&problem);
    ck_assert_ptr_nonnull(why);
    ASSERT_HAS(why, infeasible_lines[_i][2]);
}
END_TEST

START_TEST(limits_hold_at_their_edges)
{
    g_autoptr(GString) text = g_string_new("[line]\ntarget_per_day=1\ntolerance=0\n");
    for (int i = 0; i < QISS_MAX_SHOPS; i++)
        g_string_append_printf(text, "[shop %d]\nstage=1\nhours=0\n", i);
    g_string_truncate(text, text->len - 1);
    for (int i = 1; i < QISS_MAX_OPTIONS; i++)
        g_string_append_printf(text, " %d", i);
    g_autoptr(QissModel) model = parse_model(text->str);
    ck_assert_int_eq(model->shift_bits, 6);
    g_autofree char *one_more_shop =
        g_strconcat(text->str, "\n[shop last]\nstage=1\nhours=0", NULL);
    assert_refused(one_more_shop, "limit of 256 shops");
    assert_refused(g_string_append(text, " 64")->str, "limit of 64 options");
    g_autofree char *huge = g_strnfill(QISS_MAX_FILE_BYTES + 1, '\n');
    assert_refused(huge, "limit of 1 MiB");
}
END_TEST

START_TEST(sums_that_could_wrap_are_refused)
{
    g_autofree char *text =
        edited("hours = 0, 5, 8, 10", "hours = 0, 1000000\nunits_per_hour = 1000000");
    g_autoptr(QissModel) model = parse_model(text);
    g_autoptr(GError) error = NULL;
    QissProblem problem;
    ck_assert(qiss_problem_init(&problem, model, 100000, NULL));
    ck_assert(!qiss_problem_init(&problem, model, 1000000, &error));
    ck_assert(g_error_matches(error, QISS_ERROR, QISS_ERROR_LIMIT));
}
END_TEST

START_TEST(decimals_stay_exact)
{
    g_autoptr(TemporaryFile) file =
        temporary_file("[line]\ntarget_per_day=15\ntolerance=0\n[shop a]\nstage=1\nhours=0.5, 7.5\n"
                       "units_per_hour=2\ncost_per_hour=42.10\n");
    g_autofree char *text = run_text(QISS_TASK_SOLVE, "--model %s --days 3 --format json", file);
    ASSERT_HAS(text, "\"cost\": 947.25,");
    json_auto_t *at = run_json(QISS_TASK_SIMULATE, "--model %s --days 3 --max-cost 947.25", file);
    json_auto_t *above =
        run_json(QISS_TASK_SIMULATE, "--model %s --days 3 --max-cost 947.250001", file);
    ck_assert_int_eq(integer_at(at, "marked"), 0);
    ck_assert_int_eq(integer_at(above, "marked"), 1);
    ck_assert_double_eq(number_at(above, "outcomes.0.schedule.2.0"), 7.5);
}
END_TEST

/* The target is 7 a day. At 30 days, 5% is 10.5 and rounds to 11. At one day it rounds to 0, and
 * min_tolerance makes it 1. */
START_TEST(tolerance_rounds_half_up)
{
    g_autoptr(QissModel) model = load_model("three-shop");
    ck_assert_int_eq(make_problem(model, 30).corridor.min, 199);
    ck_assert_int_eq(make_problem(model, 1).corridor.min, 6);
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_loop_test(tests, spellings_read_alike, 0, G_N_ELEMENTS(spellings));
    tcase_add_loop_test(tests, text_encodings_read_alike, 0, G_N_ELEMENTS(text_encodings));
    tcase_add_loop_test(tests, faults_name_line_and_cause, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, a_possible_decimal_comma_gets_a_warning);
    tcase_add_loop_test(tests, every_tool_warns_of_a_likely_mistake, 0,
                        G_N_ELEMENTS(warning_cases));
    tcase_add_loop_test(tests, plain_values_get_no_warning, 0, G_N_ELEMENTS(unambiguous_hours));
    tcase_add_loop_test(tests, an_infeasible_line_says_why, 0, G_N_ELEMENTS(infeasible_lines));
    tcase_add_test(tests, limits_hold_at_their_edges);
    tcase_add_test(tests, sums_that_could_wrap_are_refused);
    tcase_add_test(tests, decimals_stay_exact);
    tcase_add_test(tests, tolerance_rounds_half_up);
}
