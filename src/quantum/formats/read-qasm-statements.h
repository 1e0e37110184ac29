/* The outermost level of an OpenQASM 2 file: registers, gates on them, and measurements. */
#pragma once

#include "quantum/circuit/program.h"

/* @text is UTF-8 with LF line ends. An error message starts with its line number. */
QissProgram *qiss_statements_read(const char *text, GError **error);
