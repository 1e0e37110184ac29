/* The builders of the circuits. oracle.h offers them by name. */
#pragma once

#include "circuit/program.h"
#include "model/problem.h"

QissProgram *qiss_build_fourier(const QissProblem *problem);
QissProgram *qiss_build_published(const QissProblem *problem);
QissProgram *qiss_build_toffoli(const QissProblem *problem);
QissProgram *qiss_build_narrow(const QissProblem *problem);
