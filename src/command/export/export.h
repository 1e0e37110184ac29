/* How does another tool get the circuit, or its counts? */
#pragma once

#include "command/common/instance.h"

typedef enum {
    QISS_EXPORT_QASM2,
    QISS_EXPORT_QASM3,
    QISS_EXPORT_DOT,
    QISS_EXPORT_QDK,
    QISS_EXPORT_LP, /* the problem, and no circuit */
} QissExportFormat;

typedef enum {
    QISS_PART_GROVER,
    QISS_PART_ORACLE,
} QissExportPart;

typedef struct {
    QissExportFormat format;
    QissExportPart part;
    gboolean flat;
} QissExportOptions;

/* Builds the program of @subject, and returns the file's text, which @title heads. */
char *qiss_export_instance(QissInstance *instance, const QissExportOptions *options,
                           const char *title, GError **error);
