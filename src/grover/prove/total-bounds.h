/* Bounds on the volumes and the cost, which say what values the stage of a total must cover. The
 * prover works them out from the state machine, so that it need not trust those that the circuit's
 * builder used.
 *
 * A legal schedule is a path through the machine, so each bound is a shortest-path problem. Dynamic
 * programming solves one in time proportional to the shifts times the steps. Both functions assume
 * that there is a legal schedule. */
#pragma once

#include "grover/prove/state-machine.h"

/* The least and the greatest @total of any legal schedule. */
QissRange qiss_machine_range(const QissMachine *machine, int total);

/* A lower bound on the cost of the legal schedules in which no volume is below its corridor, by
 * Lagrangian relaxation. It need not be the best one. */
gint64 qiss_machine_cost_lower_bound(const QissMachine *machine);
