/* The gates that a file may use without defining them: those of the standard library qelib1.inc,
 * and those that Qiskit and Cirq write as if they were in it.
 *
 * This module is only data, from which qiss_scope_new fills each symbol table. OpenQASM 2 cannot
 * add a control to a gate, so each gate needs to be right only up to a global phase. That is why rz
 * and p are the same gate here, and y is a half turn of ry. */
#pragma once

#include "quantum/formats/read-qasm-definition.h"

/* The gates that are a single QissGate, and the names of U. The last entry has no name. */
extern const QissDefinition qiss_primitive_gates[];

/* The other gates, as definitions in OpenQASM. */
extern const char qiss_composite_gates[];
