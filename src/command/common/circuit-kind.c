#include "command/common/circuit-kind.h"

const QissCircuitKind qiss_built_circuit = {
    .is_grover_search = TRUE,
    .has_known_cost_test = TRUE,
    .why_not_provable = NULL,
    .title_suffix = " circuit",
    .latex_name = NULL,
    .register_prefix = "",
    .gates_sweep_heading = "Qubits, and gates counted as in Table 5 of Krol et al.",
    .components_note = "A row sums all its calls. Total counts the preparation in the oracle and "
                       "in its inverse, as Table 5 of Krol et al. does. As executed prepares once.",
    .components_plot_heading = "Gates of one rotation by component, without the inverse oracle",
    .comparison_note = NULL,
};

const QissCircuitKind qiss_user_circuit = {
    .is_grover_search = FALSE,
    .has_known_cost_test = FALSE,
    .why_not_provable = "a file has no hints of its sums, which the prover needs",
    .title_suffix = "",
    .latex_name = "qasm",
    .register_prefix = "qreg ",
    .gates_sweep_heading = "Qubits and gates",
    .components_note = "A row sums all calls of one gate definition.",
    .components_plot_heading = "Gates by component",
    .comparison_note = "A file is counted as it stands. A built-in circuit has its preparation, "
                       "diffuser and measurement.",
};
