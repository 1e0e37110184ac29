/* The library's errors. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define QISS_PUBLIC __attribute__((visibility("default")))
#define QISS_ERROR (qiss_error_quark())

typedef enum {
    QISS_ERROR_INPUT,  /* a bad option, value or model */
    QISS_ERROR_LIMIT,  /* work past a stated limit, refused before it began */
    QISS_ERROR_FAILED, /* the run itself failed */
} QissError;

/** Returns the domain of the library's errors. Use it through QISS_ERROR. */
QISS_PUBLIC GQuark qiss_error_quark(void);

G_END_DECLS
