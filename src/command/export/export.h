/* The work of qiss-export: one file that hands a circuit, its counts or the problem to another
 * program, or that draws the circuit. The writers are in quantum/formats, plant/solve and
 * drawing.h. This module chooses how the circuit is built for each format, and which part of it is
 * written. */
#pragma once

#include "command/common/instance.h"
#include "report/record.h"

/* In the order of the words of --format. */
typedef enum {
    QISS_EXPORT_QASM2,
    QISS_EXPORT_QASM3,
    QISS_EXPORT_DOT,     /* the DAG of blocks, for Graphviz */
    QISS_EXPORT_QDK,     /* the LogicalCounts that Microsoft's resource estimator reads */
    QISS_EXPORT_LP,      /* the problem as an integer program, and no circuit */
    QISS_EXPORT_DIAGRAM, /* a drawing for a terminal */
    QISS_EXPORT_QUANTIKZ,
    QISS_EXPORT_SVG,
} QissExportFormat;

/* In the order of the words of --part. */
typedef enum {
    QISS_PART_GROVER, /* the preparation, the Grover rotations and the measurement */
    QISS_PART_ORACLE, /* the phase oracle alone */
} QissExportPart;

typedef struct {
    QissExportFormat format;
    QissExportPart part;
    gboolean flat;         /* OpenQASM lists every gate, and defines none of its own. */
    const char *component; /* A drawing opens this row of the component table, if it is not NULL. */
} QissExportOptions;

static inline gboolean qiss_export_is_qasm(const QissExportOptions *options)
{
    return options->format == QISS_EXPORT_QASM2 || options->format == QISS_EXPORT_QASM3;
}

static inline gboolean qiss_export_is_drawing(const QissExportOptions *options)
{
    return options->format >= QISS_EXPORT_DIAGRAM;
}

/* Makes the file's text the whole output of @record. Otherwise the record serves only to word the
 * file's title, and to hold any warning. */
gboolean qiss_export_instance(QissRecord *record, const QissSetup *setup,
                              const QissExportOptions *options, GError **error);
