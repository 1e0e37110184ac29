/* The gates of qelib1.inc, and those that Qiskit and Cirq write without defining them. */
#pragma once

#include "quantum/formats/read-qasm-definition.h"

/* Ends with one that has no name. */
extern const QissDefinition qiss_primitive_gates[];

/* The others, in OpenQASM. */
extern const char qiss_composite_gates[];
