/* libqiss: resource estimates for the quantum industrial shift scheduling algorithm.
 *
 * The library never prints or exits, and keeps no global state. Separate objects may be used from
 * separate threads. A function that fails sets a GError in the QISS_ERROR domain. */
#pragma once

#include <qiss/circuit.h>
#include <qiss/error.h>
#include <qiss/job.h>
#include <qiss/model.h>
