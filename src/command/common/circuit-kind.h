/* What differs between the two kinds of circuit that a run can be about.
 *
 * A circuit is either built by one of our constructions, or read from a user's OpenQASM file. Of a
 * built circuit everything is known: which gates are the preparation, the oracle and the diffuser,
 * and what the oracle tests. A file is only a list of gates, and is taken as it stands. An instance
 * points to the descriptor of its kind, and the tools read from it what they may say. */
#pragma once

#include <glib.h>

typedef struct {
    /* The circuit is known to be a Grover search, with a diffuser and a rotation that repeats. */
    gboolean is_grover_search;
    /* It is known whether the circuit tests the cost, even if the user gave no threshold. */
    gboolean has_known_cost_test;
    /* Why the prover cannot read such a circuit, or NULL if it can. */
    const char *why_not_provable;

    /* This follows the circuit's name in a title. */
    const char *title_suffix;
    /* This stands for the circuit in a LaTeX label. NULL means the circuit's own name. */
    const char *latex_name;
    /* This goes before a register's name where that heads a column of a sweep, so that a name of
     * the user's cannot pass for another column. */
    const char *register_prefix;

    /* The heading of a sweep of gate counts. */
    const char *gates_sweep_heading;
    /* The note under the table of components, and the heading of its plot. */
    const char *components_note;
    const char *components_plot_heading;
    /* A note for a sweep that compares the circuit with others, or NULL. */
    const char *comparison_note;
} QissCircuitKind;

extern const QissCircuitKind qiss_built_circuit;
extern const QissCircuitKind qiss_user_circuit;
