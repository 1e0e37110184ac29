/* Symbolic simulation: runs gates on all basis states at once, by keeping each qubit's state as a
 * function of the searched qubits' initial values.
 *
 * The invariant is that, for each of those inputs, the state is a phase times a product of
 * single-qubit states, each of one of two kinds:
 *
 *   - A bit is |0> or |1>, as a signal of the XOR-AND graph says.
 *   - A Fourier-basis qubit is |0> + e^(i phi)|1>, where the angle phi is a phase polynomial.
 *
 * Reversible logic and Draper's Fourier adders keep to that. Each gate is applied exactly. If it
 * cannot be shown that a gate keeps the invariant, the simulation fails, and ignores all later
 * gates. A gate costs at most a pass over the terms of each of its qubits and of the phase. */
#pragma once

#include "grover/prove/xag.h"
#include "quantum/circuit/walk.h"

typedef struct QissSymbolicSim QissSymbolicSim;

/* Starts with @width qubits. The first @bits hold the inputs of @xag, and the others are zero. */
QissSymbolicSim *qiss_symbolic_sim_new(QissXag *xag, gint64 width, gint64 bits);
void qiss_symbolic_sim_free(QissSymbolicSim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSymbolicSim, qiss_symbolic_sim_free)

/* Applies one gate. It is a QissGateVisitor, whose @data is the simulation. */
void qiss_symbolic_sim_apply(const QissFlatGate *gate, gpointer data);

/* The signal that @qubit holds. If it is in the Fourier basis, the simulation fails, and the signal
 * means nothing. */
QissSignal qiss_symbolic_sim_bit(QissSymbolicSim *sim, gint64 qubit);

/* Shows that all that @block does is to negate some basis states of its first @bits qubits, and
 * sets @marked to the signal that is one for those. That includes that every qubit comes back as it
 * was. It also includes what Gidney's temporary AND, a cheaper Toffoli gate, relies on: that each
 * QISS_GATE_AND finds its target zero, and each QISS_GATE_UNAND leaves it zero. */
gboolean qiss_symbolic_sim_find_marked(QissXag *xag, const QissBlock *block, gint64 bits,
                                       QissSignal *marked, GError **error);
