/* The size, speed and error rate of one logical qubit in the surface code, by the model of
 * Beverland et al., arXiv:2211.07629.
 *
 * A patch is the square of physical qubits that holds one logical qubit. Its distance d is odd, and
 * a greater one makes it larger, slower and more reliable. A logical cycle is the time of one
 * logical operation, which is d rounds of error correction. At the physical error rate p, a patch
 * fails in a cycle with probability 0.03 (p / 0.01)^((d + 1) / 2).
 *
 * Error rates are passed as their log2, since a long search needs rates far below the least double.
 * The hardware's error rate must be below the threshold of 0.01. */
#pragma once

#include "quantum/resources/hardware.h"

/* Returns the log2 of the probability that a patch fails in one logical cycle. */
double qiss_patch_error_log2(const QissHardware *hardware, gint64 distance);

/* Returns the least odd distance at which that is no more than @error_log2. */
gint64 qiss_patch_distance(const QissHardware *hardware, double error_log2);

/* Returns the physical qubits of a patch: about half hold data, and half measure its checks. */
static inline double qiss_patch_qubits(gint64 distance)
{
    return 2.0 * (double)distance * (double)distance;
}

/* Returns the time of a logical cycle. Each of its rounds takes 4 gates and 2 measurements. */
static inline double qiss_patch_cycle_ns(const QissHardware *hardware, gint64 distance)
{
    return (4 * hardware->gate_ns + 2 * hardware->measurement_ns) * (double)distance;
}
