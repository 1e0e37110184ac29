/* The real amplitudes of all 2^bits states of the decision qubits, while every work qubit is zero.
 */
#pragma once

#include <glib.h>

/* Hadamard gates on @count qubits from @first. */
void qiss_state_vector_hadamard(double *amplitudes, int bits, int first, int count);

/* Negates the amplitudes whose bit in @signs is set. */
void qiss_state_vector_negate(double *amplitudes, int bits, const guint64 *signs);
