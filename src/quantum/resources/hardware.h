/* The physical qubits of a machine: how long their operations take, and how often they fail.
 *
 * A user either names one of four models from Beverland et al., arXiv:2211.07629, or gives the
 * figures. In a name such as gate_ns_e3, "ns" or "us" says whether gates take nanoseconds or
 * microseconds, and "e3" stands for an error rate of 1e-3. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;      /* The name of the model, or "custom". */
    double gate_ns;        /* The time of one gate. */
    double measurement_ns; /* The time of one measurement. */
    double error_rate;     /* The probability that a Clifford gate or a measurement fails. */
    double t_error_rate;   /* The probability that a physical T gate fails. */
    /* A name that also tells custom machines apart. For those, the parser leaves it NULL. */
    const char *title;
} QissHardware;

/* Reads a model's name, which may have the prefix "qubit_", or figures in the form
 * "gate=50ns,measure=100ns,error=1e-3[,t_error=1e-3]". By default t_error equals error. */
gboolean qiss_hardware_parse(const char *text, QissHardware *hardware, GError **error);
