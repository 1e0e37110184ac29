/* qiss-estimate --clifford-t and --physical. */
#include "estimate/physical.h"
#include "job/estimate/breakdown.h"

#include <math.h>

/* One figure, as a fact and as JSON. A NULL @count is one that was not measured. */
static void add_fact(QissTable *facts, json_t *json, const char *key, const char *name,
                     const mpz_t count)
{
    qiss_table_add_fact(facts, key, name,
                        count ? qiss_cell_big(count) : qiss_cell_text("not measured"));
    qiss_json_set(json, key, count ? qiss_json_big(count) : json_null());
}

static void add_small_fact(QissTable *facts, json_t *json, const char *key, const char *name,
                           gint64 count)
{
    QISS_BIG(big);
    mpz_set_si(big, count);
    add_fact(facts, json, key, name, big);
}

static json_t *add_breakdown(QissEstimate *estimate, const QissProgram *lowered, const char *phrase)
{
    const QissSubject *subject = &estimate->subject;
    g_autoptr(QissCounter) counter = qiss_counter_new(lowered->dag);
    g_autoptr(GArray) components = qiss_components_list(counter, lowered, QISS_AS_EXECUTED,
                                                        mpz_sgn(estimate->run_rotations) > 0);
    const QissBreakdown breakdown = {&qiss_priced_columns, components, estimate->run_rotations};
    QissSearchTally total = qiss_counter_search(counter, lowered, QISS_AS_EXECUTED);
    json_t *json = qiss_columns_json(&qiss_priced_columns, &total, estimate->run_rotations);
    if (estimate->report->json)
        qiss_json_set(json, "components", qiss_breakdown_json(&breakdown));
    if (estimate->alone && subject->job->plot)
        qiss_breakdown_plot(&breakdown, estimate, QISS_OMIT_DECOMPOSITION);
    if (estimate->alone && !estimate->report->json &&
        (qiss_job_has(subject->job, "clifford-t") || !qiss_job_has(subject->job, "physical"))) {
        g_autofree char *heading = g_strdup_printf("Clifford+T gates of %s, as executed", phrase);
        QissTable *table = qiss_subject_add_table(subject, estimate->report, "clifford-t", heading,
                                                  QISS_OMIT_DECOMPOSITION, FALSE);
        qiss_breakdown_fill_table(&breakdown, table);
        qiss_breakdown_add_total(&breakdown, table, "Total", &total, TRUE);
    }
    return json;
}

static void add_depths(QissEstimate *estimate, QissTable *facts, json_t *json,
                       const QissLogical *logical)
{
    const struct {
        const char *key, *name;
        mpz_srcptr value;
    } depths[] = {{"depth", "Depth", logical->depth},
                  {"non_clifford_depth", "Non-Clifford depth", logical->non_clifford_depth},
                  {"rotation_depth", "Rotation depth", logical->rotation_depth}};
    for (gsize i = 0; i < G_N_ELEMENTS(depths); i++) {
        g_autofree char *name =
            g_strconcat(depths[i].name, logical->depth_is_bound ? " (upper bound)" : "", NULL);
        gboolean known = logical->has_depth || (depths[i].value == logical->rotation_depth &&
                                                qiss_logical_require_depth(logical, NULL));
        add_fact(facts, json, depths[i].key, name, known ? depths[i].value : NULL);
        if (known && !qiss_job_has(estimate->subject.job, "physical"))
            qiss_estimate_add_count(estimate, depths[i].key, name, depths[i].value);
    }
    qiss_json_set(json, "depth_is_upper_bound", json_boolean(logical->depth_is_bound));
    if (logical->depth_is_bound)
        qiss_report_note(
            estimate->report,
            "Each depth is an upper bound, as if the Grover rotations did not overlap.");
    if (!logical->has_depth)
        qiss_report_note(estimate->report,
                         "Past its limit the depth is left out: " QISS_DEPTH_LIMIT_TEXT ".");
}

static void report_logical(QissEstimate *estimate, const QissProgram *lowered,
                           const QissLogical *logical)
{
    const QissSubject *subject = &estimate->subject;
    g_autofree char *phrase = qiss_rotations_phrase(estimate->run_rotations);
    g_autofree char *heading = g_strdup_printf("Logical resources of %s", phrase);
    g_autofree char *budget = qiss_format_double("%g", logical->error_budget);
    json_auto_t *json = add_breakdown(estimate, lowered, phrase);
    QissTable *facts = qiss_subject_add_table(subject, estimate->report, "logical", heading,
                                              QISS_OMIT_DECOMPOSITION, TRUE);
    add_small_fact(facts, json, "qubits", "Logical qubits, with ancillas", logical->qubits);
    qiss_estimate_add_qubits(estimate, "Logical qubits", logical->qubits);
    for (int i = QISS_PRICE_T; i < QISS_N_PRICES && !qiss_job_has(subject->job, "physical"); i++)
        qiss_estimate_add_count(estimate, qiss_priced_columns.of[i].key,
                                qiss_priced_columns.of[i].header, logical->counts[i])
            ->panel = i == QISS_PRICE_MEASUREMENT ? NULL : "Non-Clifford gates";
    qiss_figure_make_headline(
        qiss_estimate_add_count(estimate, "t_total", "T total", logical->t_total),
        "T gates in total");
    add_depths(estimate, facts, json, logical);
    add_small_fact(facts, json, "t_per_rotation", "T gates for each arbitrary rotation",
                   logical->t_per_rotation);
    add_fact(facts, json, "t_total", "T total (estimated)", logical->t_total);
    qiss_json_set(json, "error_budget", json_real(logical->error_budget));
    qiss_json_set(json, "grover_rotations", qiss_json_big(estimate->run_rotations));
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "clifford_t", json_incref(json));
    qiss_report_note(
        estimate->report,
        "Rotations are phase gates of arbitrary angle. T total takes 4 T for a Toffoli, and "
        "synthesises the rotations within an error budget of %s for the whole run.",
        budget);
    estimate->figures_heading = "Fault-tolerant resources, as executed";
}

static void note_assumptions(QissReport *report, const QissHardware *hardware)
{
    g_autofree char *gate = qiss_format_duration(log2(hardware->gate_ns / 1e9));
    g_autofree char *measurement = qiss_format_duration(log2(hardware->measurement_ns / 1e9));
    g_autofree char *rate = qiss_format_double("%g", hardware->error_rate);
    g_autofree char *t_rate = qiss_format_double("%g", hardware->t_error_rate);
    qiss_report_note(report,
                     "Assumptions (%s): a gate takes %s and a measurement %s; they fail at a rate "
                     "of %s, and a T gate "
                     "at %s. The surface code has a threshold of 0.01, and the layout, cycles and "
                     "15-to-1 factories "
                     "follow Beverland et al., arXiv:2211.07629. The budget goes in equal parts to "
                     "logical errors, "
                     "distillation and any synthesis. Decoding and control take no time.",
                     hardware->name, gate, measurement, rate, t_rate);
}

static void report_physical(QissEstimate *estimate, const QissPhysical *physical)
{
    const QissSubject *subject = &estimate->subject;
    g_autofree char *phrase = qiss_rotations_phrase(estimate->run_rotations);
    g_autofree char *heading = g_strdup_printf("Surface-code estimate for %s on %s qubits", phrase,
                                               subject->job->hardware.name);
    QissTable *facts = qiss_subject_add_table(subject, estimate->report, "physical", heading,
                                              QISS_OMIT_DECOMPOSITION, TRUE);
    double runtime_log2 = qiss_real_log2(physical->seconds);
    json_auto_t *json = json_pack("{ss}", "qubit_model", subject->job->hardware.name);
    add_small_fact(facts, json, "layout_qubits", "Logical qubits after layout",
                   physical->layout_qubits);
    add_fact(facts, json, "logical_cycles", "Logical cycles", physical->cycles);
    add_small_fact(facts, json, "code_distance", "Code distance", physical->distance);
    add_small_fact(facts, json, "distillation_rounds", "Rounds of distillation",
                   physical->factory.rounds);
    add_fact(facts, json, "factories", "T factories", physical->factories);
    add_fact(facts, json, "algorithm_physical_qubits", "Physical qubits for the algorithm",
             physical->algorithm_qubits);
    add_fact(facts, json, "factory_physical_qubits", "Physical qubits for the factories",
             physical->factory_qubits);
    add_fact(facts, json, "physical_qubits", "Physical qubits in all", physical->qubits);
    qiss_table_add_fact(facts, "runtime_seconds", "Run time", qiss_cell_duration(runtime_log2));
    qiss_json_set(json, "runtime_seconds", qiss_json_real(physical->seconds));
    qiss_json_set(json, "runtime_seconds_log2", json_real(runtime_log2));
    if (estimate->report->json)
        qiss_json_set(estimate->report->json, "physical", json_incref(json));

    qiss_estimate_add_figure(estimate, "code_distance", "Code distance",
                             qiss_cell_count(physical->distance), qiss_real(physical->distance));
    qiss_figure_make_headline(
        qiss_estimate_add_count(estimate, "physical_qubits", "Physical qubits", physical->qubits),
        "Physical qubits");
    qiss_figure_make_headline(qiss_estimate_add_figure(estimate, "runtime_seconds", "Run time",
                                                       qiss_cell_duration(runtime_log2),
                                                       physical->seconds),
                              "Run time (seconds)");
    note_assumptions(estimate->report, &subject->job->hardware);
    estimate->figures_heading = "Surface-code estimates";
}

/* Keeps the keys and the columns, so that each holds one quantity or nothing. */
static void blank(json_t *json)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(json, key,
                        value) if (!strstr("qubits qubit_model layout_qubits error_budget", key) ||
                                   !key[1]) qiss_json_set(json, key, json_null());
}

static void withhold(QissEstimate *estimate, guint first_figure, guint first_table)
{
    QissReport *report = estimate->report;
    for (guint i = first_figure + 1; i < estimate->figures->len; i++) {
        QissFigure *figure = &g_array_index(estimate->figures, QissFigure, i);
        qiss_cell_clear(&figure->cell);
        figure->cell = QISS_EMPTY_CELL;
        figure->value = qiss_real(figure->log2 = NAN);
    }
    g_ptr_array_set_size(report->tables, (int)first_table);
    blank(json_object_get(report->json, "clifford_t"));
    blank(json_object_get(report->json, "physical"));
}

static gboolean price_run(QissEstimate *estimate, GError **error)
{
    const QissSubject *subject = &estimate->subject;
    if (mpz_sizeinbase(estimate->run_rotations, 2) > QISS_MAX_RUN_BITS + 1)
        return QISS_FAIL(error, LIMIT, "the run is past the limit of 2^%d rotations",
                         QISS_MAX_RUN_BITS);
    g_autoptr(QissProgram) lowered =
        qiss_oracle_build(&subject->problem, subject->construction, QISS_RULES_CLIFFORD_T, error);
    if (!lowered)
        return FALSE;
    g_autoptr(QissLogical) logical = qiss_logical_new();
    if (!qiss_logical_count(logical, lowered, subject->problem.days, estimate->run_rotations,
                            error))
        return FALSE;
    qiss_logical_price(logical, subject->job->error_budget);
    report_logical(estimate, lowered, logical);
    if (!qiss_job_has(subject->job, "physical"))
        return TRUE;
    g_autoptr(QissPhysical) physical =
        qiss_physical_estimate(logical, &subject->job->hardware, error);
    if (physical)
        report_physical(estimate, physical);
    return physical != NULL;
}

gboolean qiss_estimate_fault_tolerant(QissEstimate *estimate, GError **error)
{
    guint first_figure = estimate->figures->len;
    guint first_table = estimate->report->tables->len;
    if (!price_run(estimate, error))
        return FALSE;
    if (estimate->run_is_unknown)
        withhold(estimate, first_figure, first_table);
    return TRUE;
}
