#include "command/export/export.h"
#include "command/common/instance-report.h"
#include "command/export/drawing.h"
#include "grover/prove/lowering.h"
#include "plant/solve/lp-file.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/formats/write.h"
#include "quantum/resources/logical.h"

/* Writes the LogicalCounts of the whole run. They are unsigned 64-bit numbers, and Jansson's
 * integers are signed, so the JSON is written by hand. */
static char *write_logical_counts(const QissInstance *instance, GError **error)
{
    g_autoptr(QissLogical) logical = qiss_logical_new();
    if (!qiss_logical_count(logical, instance->program, instance->problem.days,
                            instance->setup.rotations, error) ||
        !qiss_logical_require_depth(logical, error))
        return NULL;
    QISS_BIG(zero);
    const struct {
        const char *key;
        mpz_srcptr count;
    } counts[] = {{"tCount", logical->counts[QISS_LOGICAL_T]},
                  {"rotationCount", logical->counts[QISS_LOGICAL_ROTATION]},
                  {"rotationDepth", logical->rotation_depth},
                  {"cczCount", logical->counts[QISS_LOGICAL_TOFFOLI]},
                  {"ccixCount", zero},
                  {"measurementCount", logical->counts[QISS_LOGICAL_MEASUREMENT]}};
    g_autoptr(GString) out = g_string_new(NULL);
    g_string_append_printf(out, "{\n  \"numQubits\": %" G_GINT64_FORMAT, logical->qubits);
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        if (!mpz_fits_ulong_p(counts[i].count)) {
            g_autofree char *size = qiss_format_scientific(qiss_big_log2(counts[i].count), 3);
            return QISS_FAIL_NULL(
                error, LIMIT,
                "%s is %s, which does not fit the 64 bits of LogicalCounts; qiss-estimate "
                "has no such limit",
                counts[i].key, size);
        }
        g_string_append_printf(out, ",\n  \"%s\": %lu", counts[i].key, mpz_get_ui(counts[i].count));
    }
    return g_strconcat(out->str, "\n}\n", NULL);
}

/* A flat file cannot define a CCPhase, so those gates are rewritten. That goes beyond the build
 * that qiss-verify proves, so the result is compared with it, as a proof does for any lowering. */
static gboolean rewrite_ccphases(QissProgram *program, GError **error)
{
    /* Rewriting adds blocks and changes none, so a shallow copy still has the circuit as it was. */
    const QissProgram original = *program;
    qiss_program_rewrite(program, QISS_REWRITES(CCPHASE));
    if (!qiss_lowering_check_program(&original, program))
        return QISS_FAIL(error, FAILED, "the flat gates are not those of the circuit");
    return TRUE;
}

static gboolean build_for_format(QissInstance *instance, const QissExportOptions *options,
                                 GError **error)
{
    /* Logical counts are of the Clifford+T form, whose Toffolis must not be decomposed. */
    if (options->format == QISS_EXPORT_QDK)
        instance->rules = QISS_RULES_CLIFFORD_T | (instance->rules & QISS_RULES_OPTIMIZE);
    /* OpenQASM gets the very build that qiss-verify checks and proves. */
    if (!qiss_instance_build(instance, qiss_export_is_qasm(options) ? QISS_RULES_EXPORT : 0, error))
        return FALSE;
    return !options->flat || rewrite_ccphases(instance->program, error);
}

/* Adds to the @error of a drawing that is too large the ways to a smaller one. */
static void suggest_smaller(const QissSetup *setup, const QissExportOptions *options,
                            gboolean fits_other_formats, GError **error)
{
    if (!error || (*error)->code != QISS_ERROR_LIMIT)
        return;
    g_autoptr(GString) message = g_string_new((*error)->message);
    g_string_append(message, "; try ");
    if (fits_other_formats)
        g_string_append(message, "--format svg or diagram, ");
    if (setup->decomposed || setup->optimized || setup->lowered)
        g_string_append(message, "it without --decompose, --optimize and --clifford-t, ");
    if (setup->days > 1 && (options->component || setup->max_qubits))
        g_string_append(message, "fewer --days, ");
    g_string_append(message, options->component
                                 ? "another --component, or none, which draws this one as a box"
                                 : "a smaller --model, or one --component at a time");
    g_free((*error)->message);
    (*error)->message = g_strdup(message->str);
}

/* Draws @oracle or, if that is NULL, the whole search. A component's title names it. */
static char *write_drawing(QissRecord *record, const QissInstance *instance,
                           const QissExportOptions *options, QissBlock *oracle, const char *title,
                           GError **error)
{
    const QissProgram *program = instance->program;
    QissBlock *whole =
        oracle ? oracle : qiss_subject_search(program, qiss_capped_rotations(&instance->setup));
    g_autoptr(QissDiagram) diagram = qiss_diagram_new(program, whole, options->component, error);
    if (!diagram) {
        suggest_smaller(&instance->setup, options, FALSE, error);
        return NULL;
    }
    QissDrawing drawing = {.diagram = diagram, .title = title};
    if (diagram->subject.name)
        drawing.title = qiss_record_title(
            record, qiss_record_printf(record, "%s in QISS", diagram->subject.name), 0);
    if (options->format == QISS_EXPORT_DIAGRAM)
        return qiss_drawing_text(&drawing);
    if (options->format == QISS_EXPORT_SVG)
        return qiss_drawing_svg(&drawing);
    char *latex = qiss_drawing_quantikz(&drawing, error);
    if (!latex)
        suggest_smaller(&instance->setup, options, TRUE, error);
    return latex;
}

static char *write_circuit(QissRecord *record, QissInstance *instance,
                           const QissExportOptions *options, const char *title, GError **error)
{
    if (!build_for_format(instance, options, error))
        return NULL;
    if (options->format == QISS_EXPORT_QDK)
        return write_logical_counts(instance, error);

    /* Without an oracle, the writers write the whole search. */
    QissGroverParts parts = {0};
    if (options->part == QISS_PART_ORACLE &&
        !qiss_grover_parts_read(&parts, instance->program, instance->problem.decision_bits, error))
        return NULL;
    if (qiss_export_is_drawing(options))
        return write_drawing(record, instance, options, parts.oracle, title, error);
    if (options->format == QISS_EXPORT_DOT)
        return qiss_export_dot(instance->program, parts.oracle, title);
    QissQasmOptions qasm = {
        .version = options->format == QISS_EXPORT_QASM2 ? 2 : 3,
        .oracle = parts.oracle,
        .rotations = qiss_capped_rotations(&instance->setup),
        .comment = title,
        .flat = options->flat,
    };
    return qiss_export_qasm(instance->program, &qasm, error);
}

static const char *heading_of(const QissExportOptions *options)
{
    if (options->format == QISS_EXPORT_LP)
        return "QISS shift scheduling";
    return options->part == QISS_PART_ORACLE ? "QISS phase oracle" : "QISS Grover search";
}

gboolean qiss_export_instance(QissRecord *record, const QissSetup *setup,
                              const QissExportOptions *options, GError **error)
{
    g_assert(!options->flat || qiss_export_is_qasm(options));
    g_auto(QissInstance) instance = {0};
    if (!qiss_instance_init(&instance, setup, error))
        return FALSE;
    gboolean has_circuit = options->format != QISS_EXPORT_LP;
    qiss_report_instance(record, &instance, has_circuit);
    const char *title = qiss_record_title(record, heading_of(options), 0);

    if (has_circuit)
        record->verbatim = write_circuit(record, &instance, options, title, error);
    else
        record->verbatim = qiss_export_lp(&instance.problem, setup->max_cost != NULL, title, error);
    if (!record->verbatim)
        return FALSE;
    if (has_circuit && instance.program->warning)
        QISS_WARN(record, "%s", instance.program->warning);
    return TRUE;
}
