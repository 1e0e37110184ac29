/* Runs gates on all basis states at once. Each qubit is a bit, which is a signal, or a wave:
 * |0> + e^(i phi)|1>, where phi is a form. A gate that would leave that shape stops the trace. */
#pragma once

#include "grover/prove/xag.h"
#include "quantum/circuit/walk.h"

typedef struct QissSymbolicSim QissSymbolicSim;

/* The first @bits qubits hold the inputs of @net, and the others are zero. */
QissSymbolicSim *qiss_symbolic_sim_new(QissXag *xag, gint64 width, gint64 bits);
void qiss_symbolic_sim_free(QissSymbolicSim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissSymbolicSim, qiss_symbolic_sim_free)

/* A QissGateVisitor, whose @data is the trace. */
void qiss_symbolic_sim_apply(const QissFlatGate *gate, gpointer data);

/* What @qubit holds. It stops the trace if that is a wave. */
QissSignal qiss_symbolic_sim_bit(QissSymbolicSim *sim, gint64 qubit);

/* Shows that @block returns every qubit as it was, that every AND in it meets a zero and every
 * undone one leaves a zero, and that it negates the states in which @sign is one. */
gboolean qiss_symbolic_sim_find_marked(QissXag *xag, const QissBlock *block, gint64 bits,
                                       QissSignal *marked, GError **error);
