#include "command/export/export.h"
#include "grover/prove/lowering.h"
#include "plant/solve/lp-file.h"
#include "quantum/circuit/grover-parts.h"
#include "quantum/formats/write.h"
#include "quantum/resources/logical.h"

/* Jansson's integers are signed, and these are not. */
static char *logical_counts(const QissInstance *instance, GError **error)
{
    g_autoptr(QissLogical) logical = qiss_logical_new();
    if (!qiss_logical_count(logical, instance->program, instance->problem.days,
                            instance->setup.rotations, error) ||
        !qiss_logical_require_depth(logical, error))
        return NULL;
    QISS_BIG(none);
    const struct {
        const char *key;
        mpz_srcptr count;
    } counts[] = {{"tCount", logical->counts[QISS_LOGICAL_T]},
                  {"rotationCount", logical->counts[QISS_LOGICAL_ROTATION]},
                  {"rotationDepth", logical->rotation_depth},
                  {"cczCount", logical->counts[QISS_LOGICAL_TOFFOLI]},
                  {"ccixCount", none},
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

/* A flat file has no definition for a CCPhase. This step comes after the build that is proved, so
 * its result is checked as a proof checks any other lowering. */
static gboolean open_ccphases(QissProgram *program, GError **error)
{
    const QissProgram whole = *program;
    qiss_program_rewrite(program, QISS_REWRITES(CCPHASE));
    return qiss_lowering_check_program(&whole, program) ||
           QISS_FAIL(error, FAILED, "the flat gates are not those of the circuit");
}

char *qiss_export_instance(QissInstance *instance, const QissExportOptions *options,
                           const char *title, GError **error)
{
    if (options->format == QISS_EXPORT_LP)
        return qiss_export_lp(&instance->problem, instance->setup.max_cost != NULL, title, error);
    if (options->format == QISS_EXPORT_QDK)
        instance->rules = QISS_RULES_CLIFFORD_T | (instance->rules & QISS_RULES_OPTIMIZE);
    /* OpenQASM gets the very build that qiss-verify checks and proves. */
    gboolean is_qasm = options->format == QISS_EXPORT_QASM2 || options->format == QISS_EXPORT_QASM3;
    if (!qiss_instance_build(instance, is_qasm ? QISS_RULES_EXPORT : 0, error))
        return NULL;
    if (options->format == QISS_EXPORT_QDK)
        return logical_counts(instance, error);
    if (options->flat && !open_ccphases(instance->program, error))
        return NULL;
    QissGroverParts parts = {0};
    if (options->part == QISS_PART_ORACLE &&
        !qiss_grover_parts_read(&parts, instance->program, instance->problem.decision_bits, error))
        return NULL;
    if (options->format == QISS_EXPORT_DOT)
        return qiss_export_dot(instance->program, parts.oracle, title);
    QissQasmOptions qasm = {options->format == QISS_EXPORT_QASM2 ? 2 : 3, parts.oracle,
                            qiss_capped_rotations(&instance->setup), title, options->flat};
    return qiss_export_qasm(instance->program, &qasm, error);
}
