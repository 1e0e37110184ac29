/* The value of a gate's parameter in OpenQASM, and the angle that it stands for.
 *
 * The cost of a gate depends on its exact angle: pi/4 is a T gate, and an angle close to it is an
 * arbitrary rotation. A QissAngle has 64 bits and a double only 53, so floating point alone would
 * lose what a file says. A number is therefore also kept exactly, for as long as it is a binary
 * fraction or such a fraction times pi: 3 * pi / 2^60 loses no bit. An operation whose result has
 * neither form, or overflows 64 bits, falls back on the double. */
#pragma once

#include "quantum/circuit/gate.h"

typedef struct {
    double number; /* The value, divided by pi if @times_pi. It is always set. */
    /* If @is_exact, @number is @numerator * 2^@exponent, and the numerator is odd or zero. */
    gint64 numerator;
    int exponent;
    guint8 times_pi;
    guint8 is_exact;
} QissQasmNumber;

#define QISS_QASM_PI                                                                               \
    ((QissQasmNumber){.number = 1, .numerator = 1, .times_pi = TRUE, .is_exact = TRUE})

/* The value of the number token whose characters run from @start to before @end. */
QissQasmNumber qiss_qasm_number_parse(const char *start, const char *end);

QissQasmNumber qiss_qasm_number_negate(QissQasmNumber value);

/* Applies the binary operator @sign, which is one of the characters + - * / ^. The result may be
 * infinite or NaN. */
QissQasmNumber qiss_qasm_number_combine(QissQasmNumber a, int sign, QissQasmNumber b);

/* Applies a function such as sin. The result is never exact. */
QissQasmNumber qiss_qasm_number_apply(double (*function)(double), QissQasmNumber value);

/* The angle of so many @radians, modulo a whole turn. An inexact value that is very near a binary
 * fraction of a turn is rounded to it; docs/own-circuit.md states the tolerances. Unless the angle
 * is exact, this adds to @error about how many radians it may be off, which is more than zero. */
QissAngle qiss_qasm_number_to_angle(QissQasmNumber radians, double *error);
