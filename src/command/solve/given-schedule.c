#include "command/solve/given-schedule.h"
#include "command/common/schedule-table.h"
#include "command/solve/schedule-plot.h"
#include "plant/encoding/code-word.h"
#include "plant/model/schedule-file.h"

/* Returns the schedule in the user's file, and sets up @instance for its days. */
static guint8 *read_file(QissInstance *instance, QissSetup setup, const QissGivenSchedule *given,
                         GError **error)
{
    const QissModel *model = setup.model;
    g_autoptr(GByteArray) schedule = qiss_schedule_file_load(model, given->file, error);
    if (!schedule)
        return NULL;
    gint64 shifts = schedule->len / model->n_shops;
    if (!given->has_days)
        setup.days = (shifts + model->shifts_per_day - 1) / model->shifts_per_day;
    gint64 expected_shifts = setup.days * model->shifts_per_day;
    if (shifts != expected_shifts) {
        g_autofree char *found = qiss_format_plural(shifts, "shift");
        g_autofree char *days = qiss_format_plural(setup.days, "day");
        return QISS_FAIL_NULL(error, INPUT,
                              "the schedule has %s, not the %" G_GINT64_FORMAT " of %s", found,
                              expected_shifts, days);
    }
    if (!qiss_instance_init(instance, &setup, error))
        return NULL;
    return g_byte_array_steal(schedule, NULL);
}

static gint64 count_digits(const char *measured)
{
    gint64 digits = 0;
    for (const char *at = measured; *at; at++)
        if (*at != ' ')
            digits++;
    return digits;
}

/* Returns the schedule that the measured bits stand for, and sets up @instance for its days. */
static guint8 *read_measurement(QissInstance *instance, QissSetup setup,
                                const QissGivenSchedule *given, GError **error)
{
    const QissProblem *problem = &instance->problem;
    if (!qiss_instance_init(instance, &setup, error))
        return NULL;
    /* Without days from the user, that was an instance of one day, and tells the bits of a day. An
     * encoding's tables depend on the days, though their bits do not, so it is set up again. */
    if (!given->has_days && problem->decision_bits > 0) {
        g_assert(setup.days == 1);
        setup.days = MAX(1, count_digits(given->measured) / problem->decision_bits);
        qiss_instance_clear(instance);
        if (!qiss_instance_init(instance, &setup, error))
            return NULL;
    }
    g_autofree guint8 *word = qiss_word_from_measurement(problem, given->measured, error);
    if (!word)
        return NULL;
    guint8 *schedule = g_malloc0(qiss_schedule_size(problem));
    qiss_word_decode(problem, word, schedule);
    return schedule;
}

static void add_verdict(QissRecord *record, const QissProblem *problem, const guint8 *schedule)
{
    QissVerdict verdict = qiss_schedule_evaluate(problem, schedule);
    gboolean is_valid = verdict.broken_rule == QISS_RULE_NONE;
    g_autofree char *reason = qiss_verdict_explain(problem, &verdict);
    QissTable *facts = qiss_record_facts(record, "verdict", "Verdict", "");
    facts->order = QISS_ORDER_OF_ANSWER;
    record->sweep_heading = "The schedule, judged";
    record->failed = !is_valid;
    QISS_ADD(facts, qiss_value_boolean(is_valid), "valid");
    QISS_ADD(facts, qiss_value_text("%s", qiss_verdict_word(&verdict)), "verdict", "Verdict",
             .sweep_label = "Verdict");
    QISS_ADD(facts, qiss_value_verdict_cost(problem, &verdict), "cost", "Cost",
             QISS_HEADLINE("Cost", "Cost"));
    QISS_ADD(facts, qiss_value_cost(problem, problem->lower_bound), "lower_bound",
             "Lower bound (Krol et al., Eq. 6)");
    QISS_ADD(facts, qiss_value_count(verdict.volume), "volume", "Volume", .sweep_label = "Volume");
    QISS_ADD(facts, qiss_value_range(problem->corridor), "corridor",
             problem->model->n_products > 1 ? NULL : "Volume corridor");
    QISS_ADD(facts, is_valid ? QISS_NO_VALUE : qiss_value_text("%s", reason), "reason");
    QISS_ADD(facts, qiss_value_schedule(record, problem, schedule), "schedule", QISS_JSON_ONLY);
    if (!is_valid)
        QISS_NOTE(facts, TABLE, "The first rule that it breaks: %s.", reason);
}

gboolean qiss_report_given_schedule(QissRecord *record, const QissSetup *setup,
                                    const QissGivenSchedule *given, GError **error)
{
    g_assert((given->file == NULL) != (given->measured == NULL));
    g_auto(QissInstance) instance = {0};
    g_autofree guint8 *schedule = given->measured
                                      ? read_measurement(&instance, *setup, given, error)
                                      : read_file(&instance, *setup, given, error);
    if (!schedule)
        return FALSE;
    QissProblem *problem = &instance.problem;
    problem->tests_cost = FALSE;

    const char *heading = "The schedule";
    qiss_report_instance(record, &instance, FALSE);
    if (!record->is_for_sweep_table)
        qiss_report_schedule_table(record, problem, heading, schedule);
    if (record->wants_plot && !record->memory_error)
        qiss_report_schedule_plot(record, problem, heading, schedule);
    qiss_report_products(record, problem, schedule);
    add_verdict(record, problem, schedule);
    return TRUE;
}
