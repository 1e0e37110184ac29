/* Production lines, from a file or from memory. */
#pragma once

#include <qiss/error.h>

G_BEGIN_DECLS

/* A production line, as qiss-model(5) describes it. It never changes once read. */
typedef struct QissModel QissModel;

/** Reads the model file at @name or, if there is no such file, the shipped line of that name.
 * NULL stands for the paper's line. Returns NULL on error. */
QISS_PUBLIC QissModel *qiss_model_load(const char *name, GError **error);

/** Reads a model from the @length bytes at @data. Messages and reports call it @name.
 * Returns NULL on error. */
QISS_PUBLIC QissModel *qiss_model_parse(const char *data, gsize length, const char *name,
                                        GError **error);

/** Frees @model, which may be NULL. */
QISS_PUBLIC void qiss_model_free(QissModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissModel, qiss_model_free)

G_END_DECLS
