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
} QissAmount;

#define QISS_AMOUNT_PI ((QissAmount){1, 1, 0, TRUE, TRUE})

/* The number that the characters from @start to before @end spell. */
QissAmount qiss_amount_parse(const char *start, const char *end);

QissAmount qiss_amount_negate(QissAmount amount);

/* @sign is one of the characters + - * / ^. */
QissAmount qiss_amount_combine(QissAmount a, int sign, QissAmount b);
QissAmount qiss_amount_apply(double (*function)(double), QissAmount amount);

/* The angle of so many @radians. Unless it is exactly that, adds to @error about how many radians
 * it may be off, which is more than zero. docs/own-circuit.md states the tolerances. */
QissAngle qiss_amount_angle(QissAmount radians, double *error);
