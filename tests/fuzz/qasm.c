/* A libFuzzer target for the OpenQASM reader, and for what counts and simulates its circuits.
 * Besides crashes, it finds error messages that are not one line of valid UTF-8, and files for
 * which the rows of the component table do not add up to the total. */
#include "quantum/formats/read-qasm.h"
#include "quantum/resources/components.h"
#include "quantum/resources/logical.h"
#include "quantum/sim/basis-results.h"

#include <stdlib.h>
#include <string.h>

/* Past these, the fuzzer would spend its time on a few inputs. */
#define MAX_STEPS 20000
#define MAX_SIMULATED_QUBITS 6

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

/* Aborts unless the top-level rows hold all gates, and every call fits its callee. */
static void check_rows(const QissProgram *program)
{
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    g_autoptr(GArray) rows = qiss_components_list(counter, program, QISS_AS_EXECUTED, TRUE);
    QissSearchGateCounts total = qiss_counter_search(counter, program, QISS_AS_EXECUTED);
    gint64 left = qiss_gate_counts_total(&total.once) + qiss_gate_counts_total(&total.per_rotation);
    for (guint i = 0; i < rows->len; i++) {
        const QissComponent *row = &g_array_index(rows, QissComponent, i);
        left -= row->depth == 0 ? qiss_gate_counts_total(&row->counts) : 0;
    }
    if (left != 0 || qiss_dag_binding_error(program->dag))
        abort();
}

/* Rewrites @program by @rules, counts it and, if it is small, simulates it on two inputs. */
static void exercise(const QissProgram *program, QissRules rules)
{
    g_autoptr(QissProgram) lowered = qiss_import_derive(program, rules, NULL);
    if (!lowered)
        return;
    check_rows(lowered);
    QISS_BIG(once);
    mpz_set_ui(once, 1);
    g_autoptr(QissLogical) logical = qiss_logical_new();
    qiss_logical_count(logical, lowered, 1, once, NULL);
    guint8 results[2];
    QissAngle phases[2];
    if (program->register_qubits <= MAX_SIMULATED_QUBITS)
        qiss_basis_phases_find(lowered->roots[QISS_ROOT_ROTATION],
                               &(QissBasisStates){1, 2, NULL, 0}, results, &(gboolean){FALSE},
                               phases, MAX_STEPS, NULL);
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QissProgram) program = qiss_import_text((const char *)data, size, "fuzz", &error);
    if (!program) {
        if (!g_utf8_validate(error->message, -1, NULL) || strchr(error->message, '\n'))
            abort();
        return 0;
    }
    check_rows(program);
    if (program->walk_steps + (double)program->register_qubits <= MAX_STEPS)
        exercise(program, QISS_RULES_CLIFFORD_T | (size % 2 ? QISS_RULES_OPTIMIZE : 0));
    return 0;
}
