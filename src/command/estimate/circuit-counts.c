/* The public QissCircuit of include/qiss/circuit.h, which gives C programs the qubits and gates of
 * a search of one Grover rotation. It takes the same counts from the DAG as qiss-estimate does, but
 * without a job or a report, and keeps only the totals. */
#include "grover/oracle/oracle.h"
#include "quantum/resources/gate-counts.h"

struct QissCircuit {
    guint64 qubits;
    QissGateCounts counts[2]; /* They are indexed by QissAccounting. */
    char *warning;
};

QissCircuit *qiss_circuit_new(const QissModel *model, const char *name, gint64 days,
                              QissCircuitFlags flags, GError **error)
{
    g_return_val_if_fail(model != NULL, NULL);
    g_return_val_if_fail(name != NULL, NULL);
    g_return_val_if_fail((flags & ~(QISS_CIRCUIT_DECOMPOSE | QISS_CIRCUIT_NO_COST)) == 0, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    QissConstruction construction = QISS_FOURIER;
    QissProblem problem;
    if (!qiss_construction_find(name, &construction, error) ||
        !qiss_problem_init(&problem, model, days, error))
        return NULL;
    problem.tests_cost = !(flags & QISS_CIRCUIT_NO_COST);
    QissRules rules = flags & QISS_CIRCUIT_DECOMPOSE ? QISS_RULES_DECOMPOSE : 0;
    g_autoptr(QissProgram) program = qiss_oracle_build(&problem, construction, rules, error);
    if (!program)
        return NULL;

    QissCircuit *circuit = g_new0(QissCircuit, 1);
    g_autoptr(QissCounter) counter = qiss_counter_new(program->dag);
    for (QissAccounting accounting = QISS_AS_TABLED; accounting <= QISS_AS_EXECUTED; accounting++) {
        QissSearchGateCounts search = qiss_counter_search(counter, program, accounting);
        circuit->counts[accounting] = search.once;
        qiss_gate_counts_add(&circuit->counts[accounting], &search.per_rotation, 1, FALSE);
    }
    circuit->qubits = qiss_program_width(program);
    circuit->warning = g_strdup(program->warning);
    return circuit;
}

void qiss_circuit_free(QissCircuit *circuit)
{
    if (!circuit)
        return;
    g_free(circuit->warning);
    g_free(circuit);
}

guint64 qiss_circuit_get_qubits(const QissCircuit *circuit)
{
    g_return_val_if_fail(circuit != NULL, 0);

    return circuit->qubits;
}

guint64 qiss_circuit_get_total(const QissCircuit *circuit, QissColumn column)
{
    g_return_val_if_fail(circuit != NULL, 0);
    g_return_val_if_fail((guint)column < QISS_N_COLUMNS, 0);

    return qiss_gate_counts_column(&circuit->counts[QISS_AS_TABLED], column);
}

guint64 qiss_circuit_get_executed(const QissCircuit *circuit, QissColumn column)
{
    g_return_val_if_fail(circuit != NULL, 0);
    g_return_val_if_fail((guint)column < QISS_N_COLUMNS, 0);

    return qiss_gate_counts_column(&circuit->counts[QISS_AS_EXECUTED], column);
}

const char *qiss_circuit_get_warning(const QissCircuit *circuit)
{
    g_return_val_if_fail(circuit != NULL, NULL);

    return circuit->warning;
}
