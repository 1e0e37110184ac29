/* Tests of src/report, mostly through whole jobs: that a user's names are escaped in each format,
 * that tables line up and fit a paper, that a sweep agrees with its single runs, and that neither
 * threads nor the locale change any output. */
#include "report/sweep.h"
#include "report/wrap.h"
#include "report/writers.h"
#include "support.h"

#include <locale.h>
#include <math.h>

/* The record of the example that opens report/record.h. */
static QissRecord *example_record(QissFormat format, gint64 days, gint64 cost)
{
    QissRecord *record = qiss_record_new(format);
    record->sweep_heading = "Cheapest schedules";
    qiss_record_add_title_phrase(record, QISS_AXIS_DAYS,
                                 qiss_record_keep(record, qiss_format_plural(days, "day")));
    QISS_ADD(qiss_record_facts(record, NULL, NULL, ""), qiss_value_count(days), "days",
             .sweep_label = "Days", .axis = QISS_AXIS_DAYS);
    QissTable *facts = qiss_record_facts(record, "optimum", "Exact optimum", "");
    QISS_ADD(facts, qiss_value_count(cost), "cost", "Least cost", .sweep_label = "Least cost");
    return record;
}

/* Takes @record. */
static void assert_renders_as(QissRecord *record, const char *expected)
{
    g_autofree char *text = qiss_report_render(record, &(QissStyle){.format = record->format}, "");
    ck_assert_str_eq(text, expected);
    qiss_record_free(record);
}

START_TEST(one_figure_reaches_every_format)
{
    assert_renders_as(example_record(QISS_FORMAT_TEXT, 1, 12),
                      "Exact optimum: 1 day\n\nLeast cost     12\n");
    assert_renders_as(example_record(QISS_FORMAT_CSV, 1, 12), "days,cost\n1,12\n");
    assert_renders_as(example_record(QISS_FORMAT_JSON, 1, 12),
                      "{\n  \"days\": 1,\n  \"cost\": 12\n}\n");

    GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify)qiss_record_free);
    g_ptr_array_add(runs, example_record(QISS_FORMAT_TEXT, 1, 12));
    g_ptr_array_add(runs, example_record(QISS_FORMAT_TEXT, 2, 26));
    const char *table = "Cheapest schedules\n\n"
                        "Days  Least cost\n"
                        "----  ----------\n"
                        "   1          12\n"
                        "   2          26\n";
    assert_renders_as(qiss_sweep_new(runs, QISS_AXIS_DAYS, NULL, NULL), table);
}
END_TEST

/* The names in tests/hostile.ini are full of characters that are special in some format. */
static char *run_with_hostile_names(QissTask task, const char *options)
{
    return run_text(task, "--model %s/tests/hostile.ini %s", source_folder(), options);
}

/* Each output must hold these parts, which are those names as its format escapes them. */
static const struct {
    QissTask task;
    const char *options;
    const char *parts[4];
} escapes[] = {
    {QISS_TASK_SOLVE,
     "--format latex",
     {"R\\&D\\_50\\%", "a\\textbar{}b", "\\textbackslash{}input\\{y\\}", "{[U+5857]}"}},
    {QISS_TASK_SOLVE,
     "--format markdown",
     {"R\\&D_50% \"paint\"", "a\\|b", "\\`touch ran\\`", "\\<b\\>\\[\\#\\]"}},
    {QISS_TASK_SOLVE,
     "--format csv",
     {"\"R&D_50% \"\"paint\"\" (hours)\"", ",'=1+1 (hours),", ",'@塗装", ",\"'-\"\");"}},
    {QISS_TASK_ESTIMATE,
     "--format json",
     {"R&D_50% \\\"paint\\\"", "\\\\input{y}", "@塗装 Öl Цех", "=1+1"}},
    {QISS_TASK_EXPORT,
     "--format dot",
     {"R&amp;D_50% \\\"paint\\\"", "\\\\input{y}", "ran\\\"); \\\\)", "a|b"}},
};

START_TEST(users_names_are_escaped)
{
    g_autofree char *text = run_with_hostile_names(escapes[_i].task, escapes[_i].options);
    for (gsize i = 0; i < G_N_ELEMENTS(escapes[_i].parts); i++)
        ASSERT_HAS(text, escapes[_i].parts[i]);
}
END_TEST

START_TEST(names_stay_out_of_openqasm)
{
    g_autofree char *text = run_with_hostile_names(QISS_TASK_EXPORT, "");
    ck_assert(!strstr(text, "paint") && !strstr(text, "touch"));
}
END_TEST

START_TEST(columns_line_up_in_any_writing_system)
{
    g_autofree char *text = run_with_hostile_names(QISS_TASK_ESTIMATE, "");
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n\n", -1);
    g_auto(GStrv) lines = g_strsplit(paragraphs[1], "\n", -1);
    ck_assert_int_eq(qiss_text_width("塗装 Öl"), 7);
    for (char **line = lines; *line; line++)
        ck_assert_int_eq(qiss_text_width(*line), qiss_text_width(lines[0]));
}
END_TEST

START_TEST(latex_is_ready_to_input)
{
    g_autofree char *text =
        run_text(QISS_TASK_ESTIMATE, "--days 280 --rotations 2^162 --format latex");
    ck_assert(
        g_str_has_prefix(text, "% qiss-estimate --days 280 --rotations '2^162' --format latex\n"));
    ASSERT_HAS(text, "\\label{tab:qiss-components-280-fourier-");
    ASSERT_HAS(text, "$1.169{\\times}10^{49}$");
    ASSERT_HAS(text, "1,120");
    /* The tables that a paper is most likely to show must each fit one float. */
    static const char *const usual[] = {"--days 280 --decompose", "--days 1000000", "--paper 4",
                                        "--paper 5", "--days 280 --circuit all --clifford-t"};
    for (gsize i = 0; i < G_N_ELEMENTS(usual); i++) {
        g_autofree char *table = run_text(QISS_TASK_ESTIMATE, "%s --format latex", usual[i]);
        /* What follows an \else at the start of a line is for a page of one narrow column. */
        g_auto(GStrv) pages = g_strsplit(table, "\n\\else", 2);
        ck_assert_msg(!strstr(pages[0], "Continued"), "%s is split", usual[i]);
    }
}
END_TEST

START_TEST(numbers_are_formatted_at_their_edges)
{
    g_autofree char *carried = qiss_format_scientific(log2(9.9996e20), 4);
    g_autofree char *vast = qiss_format_scientific(2000000, 4);
    g_autofree char *grouped = qiss_format_grouped("-1234567.1234");
    g_autofree char *short_time = qiss_format_duration(log2(0.2712));
    g_autofree char *long_time = qiss_format_duration(log2(2.5 * 86400));
    ck_assert_str_eq(carried, "1.000e+21");
    ck_assert_str_eq(vast, "9.802e+602059");
    ck_assert_str_eq(grouped, "-1,234,567.1234");
    ck_assert_str_eq(short_time, "271 ms");
    ck_assert_str_eq(long_time, "2.5 days");
}
END_TEST

/* Options that select each of the reports of qiss-estimate. */
static const char *const report_options[] = {"",
                                             "--table qubits",
                                             "--table operators",
                                             "--clifford-t",
                                             "--formula",
                                             "--search",
                                             "--physical gate_ns_e4 --rotations 5"};

START_TEST(a_sweep_holds_the_single_runs)
{
    json_auto_t *sweep = run_json(QISS_TASK_ESTIMATE, "--days 1,3..9:3 --circuit fourier,narrow %s",
                                  report_options[_i]);
    ck_assert_uint_eq(json_array_size(sweep), 8);
    /* Apart from its ratios, the last run is what the same options give alone. */
    json_auto_t *single =
        run_json(QISS_TASK_ESTIMATE, "--days 9 --circuit narrow %s", report_options[_i]);
    ck_assert_int_eq(json_object_del(member(sweep, "7"), "ratios"), 0);
    ck_assert(json_equal(member(sweep, "7"), single));

    static const char *const formats[] = {"text", "markdown", "latex", "csv"};
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *text =
            run_text(QISS_TASK_ESTIMATE, "--days 2,11 --circuit all --format %s %s", formats[i],
                     report_options[_i]);
        ck_assert_msg(g_regex_match_simple("^\\W*11\\W+narrow", text, G_REGEX_MULTILINE, 0),
                      "%.2000s", text);
    }
}
END_TEST

START_TEST(a_comparison_has_ratios_to_the_first)
{
    json_auto_t *json = run_json(QISS_TASK_ESTIMATE, "--days 280 --circuit published,fourier");
    ck_assert_double_eq_tol(number_at(json, "1.ratios.qubits"), 3108.0 / 3102, 1e-12);
    g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "--days 280 --circuit published,fourier");
    ck_assert(g_regex_match_simple("CCPhase +98,560 +112,000 +1.14\n", text, 0, 0));
    json_auto_t *all = run_json(QISS_TASK_ESTIMATE, "--model three-shop --circuit all");
    ck_assert_uint_eq(json_array_size(all), 3);
}
END_TEST

/* Jobs that read and print decimals, in several formats and with plots. */
static const struct {
    QissTask task;
    const char *options;
} jobs[] = {
    {QISS_TASK_ESTIMATE,
     "--days 280 --model figure1 --circuit narrow --physical gate=0.5us,measure=1.5us,error=1e-4"},
    {QISS_TASK_ESTIMATE,
     "--days 5..7 --circuit all --search --error-budget 0.01 --format csv --plot x.gp"},
    {QISS_TASK_SIMULATE, "--days 2 --gas --runs 200 --lambda 1.25 --format json --plot x.gp"},
    {QISS_TASK_VERIFY, "--days 12 --samples 100 --max-cost 190.5"},
    {QISS_TASK_SOLVE, "--days 30 --spectrum --format latex"},
};

/* Returns all their reports and plot scripts as one text. */
static gpointer run_all_jobs(gpointer unused)
{
    (void)unused;
    GString *all = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(jobs); i++) {
        g_autoptr(QissResult) result = try_job(jobs[i].task, jobs[i].options, NULL);
        const char *script = result ? qiss_result_get_plot_script(result) : NULL;
        g_string_append_printf(all, "%s%s", result ? qiss_result_get_text(result) : "NO RESULT",
                               script ? script : "");
    }
    return g_string_free(all, FALSE);
}

/* No schedule of one day costs less than 12, so the first two thresholds have a probability of 0.
 */
START_TEST(a_linear_plot_keeps_its_zeros)
{
    g_autoptr(QissResult) result =
        try_job(QISS_TASK_SIMULATE, "--max-cost 5,10,15,20,25 --plot plot.gp", NULL);
    ck_assert(g_regex_match_simple("^5 0\\b.*\n10 0\\b.*\n15 0\\.\\d",
                                   qiss_result_get_plot_script(result), G_REGEX_MULTILINE, 0));
}
END_TEST

START_TEST(provenance_has_no_empty_key)
{
    json_auto_t *json = run_json(QISS_TASK_SIMULATE, "--gas");
    ck_assert_ptr_null(json_object_get(member(json, "provenance"), ""));
    ck_assert_str_eq(json_string_value(member(json, "provenance.rounds")), "sampled");
}
END_TEST

START_TEST(runs_do_not_disturb_each_other)
{
    g_autofree char *first = run_all_jobs(NULL);
    ck_assert_ptr_null(strstr(first, "NO RESULT"));
    GThread *threads[3];
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("job", run_all_jobs, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_autofree char *again = g_thread_join(threads[i]);
        ck_assert(g_str_equal(first, again));
    }
}
END_TEST

START_TEST(a_decimal_comma_locale_changes_nothing)
{
    g_autofree char *plain = run_all_jobs(NULL);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    g_autofree char *german = run_all_jobs(NULL);
    ck_assert(g_str_equal(plain, german));
}
END_TEST

/* Fails unless the output for @options has a match of @pattern, in which ^ and $ are of lines. */
static void assert_prints(QissTask task, const char *options, const char *pattern)
{
    g_autofree char *text = run_text(task, "%s", options);
    ck_assert_msg(g_regex_match_simple(pattern, text, G_REGEX_MULTILINE, 0), "no '%s' in: %.2000s",
                  pattern, text);
}

static const struct {
    QissTask task;
    const char *options;
    const char *pattern;
} layouts[] = {
    /* --columns, in a list, in facts from several tables, in a sweep and in a comparison. */
    {QISS_TASK_ESTIMATE, "--days 280 --decompose --columns cnot,component",
     "^ +CNOT  Component\n.*\n122,637  Oracle\n +0    Initialization$"},
    {QISS_TASK_ESTIMATE, "--days 280 --columns qubits,days --format csv",
     "\\Aqubits,days\n3108,280\n"},
    {QISS_TASK_ESTIMATE, "--physical gate_ns_e4 --columns code_distance,t_total,error_budget",
     "\n\nCode distance +\\d+\nT total \\(estimated\\) +19,\\d+\nError budget +0.001\n\n"},
    {QISS_TASK_ESTIMATE, "--days 1,2 --clifford-t --columns measurements,days",
     "^Measurements  Days\n.*\n +4 +1\n +8 +2\n\n"},
    {QISS_TASK_ESTIMATE, "--circuit fourier,narrow --columns qubits_ratio,qubits",
     "^Figure +fourier +narrow\n.*\nQubits ratio .*\nQubits +24 +34\n\n"},
    {QISS_TASK_ESTIMATE, "--circuit fourier,narrow --columns circuit,qubits", "^narrow +34$"},
    {QISS_TASK_SOLVE, "--days 2 --columns cost_so_far,day --format latex", "^26 & 2 \\\\\\\\$"},
    {QISS_TASK_VERIFY, "--columns result --format markdown", "^\\| Result \\| passed \\|\n\\z"},
    /* A note comes with its figure. */
    {QISS_TASK_ESTIMATE,
     "--days 1,2 --search --clifford-t --columns budget_99_rotations --format latex",
     "with seed 1\\."},
    {QISS_TASK_ESTIMATE, "--search --classical-rate 123 --columns classical_seconds --format latex",
     "at 123 shifts a second"},
    /* Too many registers for a row, and ratios that name their baseline. */
    {QISS_TASK_ESTIMATE, "--days 1,2 --table qubits --model figure1",
     "^Figure +Days 1 +Days 2\n.*\nQubits +164 +274$"},
    {QISS_TASK_ESTIMATE, "--circuit all", "^Qubits ratio to fourier +1\\.00 "},
    /* The answer comes first. */
    {QISS_TASK_SOLVE, "--days 30", "\\AExact optimum: 30 days\n\nLeast cost"},
    /* Units, truths, money and captions. */
    {QISS_TASK_ESTIMATE,
     "--days 280 --encoding plain,guided --search --physical gate_ns_e4 --format latex",
     "126 \\\\ensuremath\\{\\\\mu\\}s.*\nKeeps an optimum & yes & yes"},
    {QISS_TASK_SIMULATE, "--max-cost 12.5,20", "^ +12\\.50 .*\n +20\\.00 "},
    {QISS_TASK_SOLVE, "--columns cost --format latex --latex-caption At $n_1$",
     "^\\\\caption\\{At \\$n_1\\$\\}$"},
    {QISS_TASK_SOLVE, "--columns cost --format latex --caption 2^5",
     "^\\\\caption\\{2\\\\textasciicircum\\{\\}5\\}$"},
    /* Lists of machines and of rates. One day takes 16 samples of one shift. */
    {QISS_TASK_ESTIMATE, "--physical all",
     "^gate_ns_e3 .*\ngate_ns_e4 .*\ngate_us_e3 .*\ngate_us_e4 "},
    {QISS_TASK_ESTIMATE, "--search --classical-rate 1,1e6",
     "^ +1 .* 16 seconds\n +1e\\+06 .* 16 µs$"},
};

START_TEST(a_table_has_what_was_asked_for)
{
    assert_prints(layouts[_i].task, layouts[_i].options, layouts[_i].pattern);
}
END_TEST

static const char *const bad_layouts[][2] = {
    {"--columns cnot,nope", "'nope' is no figure of this report, which has component, calls,"},
    {"--columns cnot,", "'' is no figure"},
    {"--days 1,2 --columns days,days", "'days' is named twice"},
    {"--columns cnot --format json", "JSON has every figure"},
    {"--columns max_qubits", "empty table"},
    {"--format latex --latex-caption $n", "not closed"},
    {"--format latex --latex-caption a}{", "braces"},
    {"--format latex --latex-caption 5%", "comment"},
    {"--latex-caption a", "needs --format latex"},
    {"--physical all,gate_ns_e3", "named twice"},
};

START_TEST(a_bad_layout_is_refused)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_job(QISS_TASK_ESTIMATE, bad_layouts[_i][0], &error));
    ASSERT_HAS(error->message, bad_layouts[_i][1]);
}
END_TEST

static const char *const paper_tables[] = {
    "--days 280 --circuit all --clifford-t",
    "--days 280 --encoding all --search --physical gate_ns_e4",
    "--days 280 --max-qubits 1207,1500,4000,7989",
    "--days 4,40 --encoding all --search --physical gate_ns_e4",
    "--days 7,280 --circuit all --decompose",
    "--days 1..20 --table qubits",
    "--days 30 --circuit all --encoding all --search",
};

START_TEST(a_sweep_fits_the_terminal_and_a_paper)
{
    for (int is_markdown = 0; is_markdown <= 1; is_markdown++) {
        g_autofree char *text = run_text(QISS_TASK_ESTIMATE, "%s --format %s", paper_tables[_i],
                                         is_markdown ? "markdown" : "text");
        /* Markdown cannot break a header, which the registers need. */
        g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
        for (char **line = lines; *line; line++)
            if (!is_markdown || (**line == '|' && !strstr(paper_tables[_i], "--table")))
                ck_assert_msg(qiss_text_width(*line) <= 100, "%s", *line);
    }
    g_autofree char *latex = run_text(QISS_TASK_ESTIMATE, "%s --format latex", paper_tables[_i]);
    const char *body = strchr(latex, '\n');
    ck_assert(!strstr(body, "fontsize") && !strstr(body, " --") && !strstr(body, "CSV"));
    const char *notes = g_strrstr(body, "\\parbox");
    g_auto(GStrv) sentences = g_strsplit(notes ? notes : "", "\n", -1);
    for (char **sentence = sentences; *sentence; sentence++)
        ck_assert_msg(!g_strv_contains((const char *const *)sentence + 1, *sentence), "%s",
                      *sentence);
}
END_TEST

START_TEST(no_table_is_empty)
{
    /* The forecast is missing, since the published circuit is wrong at 8 days. */
    g_autofree char *text =
        run_text(QISS_TASK_ESTIMATE, "--days 8 --circuit published --search --clifford-t "
                                     "--physical gate_ns_e4 --format markdown");
    ck_assert(!strstr(text, "Clifford+T gates") && !strstr(text, "Surface-code estimate"));
    ck_assert(!g_regex_match_simple("\\| +\\|", text, 0, 0));
    ASSERT_HAS(text, "are missing at 8 days");
}
END_TEST

/* Fails if a count in @json is a string of digits without the right logarithm beside it. Returns
 * the number of such counts. */
static int check_logarithms(json_t *json)
{
    int count = 0;
    for (gsize i = 0; i < json_array_size(json); i++)
        count += check_logarithms(json_array_get(json, i));
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(json, key, value)
    {
        const char *text = json_string_value(value);
        double number = text ? g_ascii_strtod(text, NULL) : json_number_value(value);
        if (number > 0x1p53) {
            g_autofree char *companion = g_strconcat(key, "_log2", NULL);
            ck_assert_double_eq_tol(number_at(json, companion), log2(number), 1e-9);
            count++;
        }
        count += check_logarithms(value);
    }
    return count;
}

START_TEST(huge_figures_have_logarithms)
{
    json_auto_t *run =
        run_json(QISS_TASK_ESTIMATE,
                 "--days 3 --rotations 1,2^200 --circuit fourier,narrow --physical gate_ns_e4");
    json_auto_t *search = run_json(
        QISS_TASK_ESTIMATE, "--days 100 --encoding guided,plain --search --physical gate_ns_e4");
    json_auto_t *solution = run_json(QISS_TASK_SOLVE, "--days 40 --by-volume --spectrum");
    ck_assert_int_gt(check_logarithms(run), 0);
    ck_assert_int_gt(check_logarithms(search), 0);
    ck_assert_int_gt(check_logarithms(solution), 0);
    ck_assert(json_is_null(member(run, "3.total.ccphase_log2")));
    json_auto_t *long_run = run_json(QISS_TASK_ESTIMATE, "--rotations 2^60 --clifford-t");
    ck_assert_int_gt(check_logarithms(long_run), 0);
    /* A program may add up the values of this object. */
    json_auto_t *short_run = run_json(QISS_TASK_ESTIMATE, "--rotations 2");
    ck_assert_uint_eq(json_object_size(member(short_run, "executed")), 6);
    assert_prints(QISS_TASK_ESTIMATE,
                  "--days 1,280 --search --format csv --columns stop_rule_rotations_log2",
                  "\\Astop_rule_rotations_log2\n2\n560\n\\z");
}
END_TEST

void add_tests(TCase *tests, G_GNUC_UNUSED TCase *long_tests)
{
    tcase_add_test(tests, one_figure_reaches_every_format);
    tcase_add_loop_test(tests, users_names_are_escaped, 0, G_N_ELEMENTS(escapes));
    tcase_add_test(tests, names_stay_out_of_openqasm);
    tcase_add_test(tests, columns_line_up_in_any_writing_system);
    tcase_add_test(tests, latex_is_ready_to_input);
    tcase_add_test(tests, numbers_are_formatted_at_their_edges);
    tcase_add_loop_test(tests, a_sweep_holds_the_single_runs, 0, G_N_ELEMENTS(report_options));
    tcase_add_test(tests, a_comparison_has_ratios_to_the_first);
    tcase_add_test(tests, a_linear_plot_keeps_its_zeros);
    tcase_add_test(tests, provenance_has_no_empty_key);
    tcase_add_test(tests, runs_do_not_disturb_each_other);
    tcase_add_loop_test(tests, a_table_has_what_was_asked_for, 0, G_N_ELEMENTS(layouts));
    tcase_add_loop_test(tests, a_bad_layout_is_refused, 0, G_N_ELEMENTS(bad_layouts));
    tcase_add_loop_test(tests, a_sweep_fits_the_terminal_and_a_paper, 0,
                        G_N_ELEMENTS(paper_tables));
    tcase_add_test(tests, no_table_is_empty);
    tcase_add_test(tests, huge_figures_have_logarithms);
    /* make check compiles this locale, where the machine has its source. */
    if (setlocale(LC_NUMERIC, "de_DE.UTF-8") && setlocale(LC_NUMERIC, "C"))
        tcase_add_test(tests, a_decimal_comma_locale_changes_nothing);
    else
        (void)puts("SKIP: no locale with decimal commas");
}
