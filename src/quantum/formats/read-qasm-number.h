/* The value of a gate's parameter, and the angle that it stands for.
 *
 * An angle has 64 binary places, and a double only 53. So a value is also kept exactly, for as long
 * as it is a binary fraction or a binary fraction of pi: 3 * pi / 2^60 loses no bit. */
#pragma once

#include "quantum/circuit/gate.h"

typedef struct {
    double number;    /* the value, divided by pi if @times_pi */
    gint64 numerator; /* if @is_exact, the number is this times 2^@exponent; it is odd or zero */
    int exponent;
    guint8 times_pi;
    guint8 is_exact;
} QissQasmNumber;

#define QISS_QASM_PI ((QissQasmNumber){1, 1, 0, TRUE, TRUE})

/* The number that the characters from @start to before @end spell. */
QissQasmNumber qiss_qasm_number_parse(const char *start, const char *end);

QissQasmNumber qiss_qasm_number_negate(QissQasmNumber value);

/* @sign is one of the characters + - * / ^. */
QissQasmNumber qiss_qasm_number_combine(QissQasmNumber a, int sign, QissQasmNumber b);
QissQasmNumber qiss_qasm_number_apply(double (*function)(double), QissQasmNumber value);

/* The angle of so many @radians. Unless it is exactly that, adds to @error about how many radians
 * it may be off, which is more than zero. docs/own-circuit.md states the tolerances. */
QissAngle qiss_qasm_number_to_angle(QissQasmNumber radians, double *error);
