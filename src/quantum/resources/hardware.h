/* Physical qubits, and the surface code on them. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    double gate_ns, measurement_ns;
    double error_rate, t_error_rate;
    const char *title; /* tells custom machines apart; the parser leaves it NULL for those */
} QissHardware;

/* Reads a model's name, or "gate=50ns,measure=100ns,error=1e-3[,t_error=1e-3]". */
gboolean qiss_hardware_parse(const char *text, QissHardware *hardware, GError **error);

/* Error rates are kept as their log2: a long search needs rates far below the least double. */
double qiss_patch_error_log2(const QissHardware *hardware, gint64 distance);

/* The least odd distance whose patches fail at no more than 2^@error_log2 for each cycle. */
gint64 qiss_patch_distance(const QissHardware *hardware, double error_log2);

static inline double qiss_patch_qubits(gint64 distance)
{
    return 2.0 * (double)distance * (double)distance;
}

static inline double qiss_patch_cycle_ns(const QissHardware *hardware, gint64 distance)
{
    return (4 * hardware->gate_ns + 2 * hardware->measurement_ns) * (double)distance;
}
