/* libqiss: resource estimates for the quantum industrial shift scheduling algorithm.
 *
 * The library never prints or exits, and keeps no global state. Separate objects may be used from
 * separate threads. A function that fails sets a GError in the QISS_ERROR domain.
 *
 * An argument may be NULL only where its function says so. As in GLib, a call that breaks this, or
 * passes a value outside an enumeration or a GError that is already set, is a programming error: it
 * logs a critical message in the domain "qiss" and returns NULL, FALSE, 0 or NAN. */
#pragma once

#include <qiss/circuit.h>
#include <qiss/error.h>
#include <qiss/job.h>
#include <qiss/model.h>
