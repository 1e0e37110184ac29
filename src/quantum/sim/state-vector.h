/* The two operations on a dense state vector that Grover's search needs: a layer of Hadamard gates,
 * and a table of signs.
 *
 * The vector holds the amplitudes of all 2^bits basis states, where qubit k is bit k of the index.
 * Both operations have real matrices, so the amplitudes are plain doubles. Work qubits are not in
 * the vector: the caller has shown that they are zero between the operations. */
#pragma once

#include <glib.h>

/* Applies H to the @count qubits from @first. This is the fast Walsh-Hadamard transform, in place,
 * and takes O(@count * 2^@bits) time. */
void qiss_state_vector_hadamard(double *amplitudes, int bits, int first, int count);

/* Negates each amplitude whose bit is set in @signs, a table from qiss_signs_of_all. */
void qiss_state_vector_negate(double *amplitudes, int bits, const guint64 *signs);
