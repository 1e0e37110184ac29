/* Opens a block of the DAG into the tree of gates, boxes and frames that a drawing shows.
 *
 * A labelled call is a box, or a frame if it lists its parts. An unlabelled call is looked through,
 * and is a frame if it repeats. One that holds too much stays closed, as a box with its block's
 * name. Nothing is unrolled, so the time follows the size of the DAG.
 *
 * A block with components is an overview, in which a frame stands for all its passes together.
 * There, neighbouring calls of blocks with one name join into one frame if they mostly agree, as
 * the first, middle and last shifts do. Their parts are aligned by a longest common subsequence,
 * and a part that only some passes have says which. In any other block, a frame shows its first
 * pass. */
#pragma once

#include "quantum/draw/footprint.h"
#include "quantum/draw/subject.h"

typedef enum {
    QISS_NODE_GATE,
    QISS_NODE_COMPONENT,  /* A box that is a row of the component table. */
    QISS_NODE_SUBROUTINE, /* A box that is an unlabelled block. */
    QISS_NODE_FRAME,
} QissNodeKind;

typedef struct {
    QissNodeKind kind;
    QissGate gate;
    QissAngle angle;
    const char *name;       /* Of a box or a frame. It lives as long as the DAG. */
    const QissBlock *block; /* What a box or a frame calls. */
    gboolean has_label;     /* The name is a component's, and not a block's. */
    gboolean inverted;      /* The box is the inverse of what it names. */
    gint64 times;           /* The calls of a box, or the passes of a frame. */
    /* So many passes of the frame around it, at the start and at the end, go without it. */
    gint64 skipped_before;
    gint64 skipped_after;
    QissFootprint footprint; /* That of a frame is empty. */
    GPtrArray *parts;        /* The QissNodes in a frame, or else NULL. */
} QissNode;

/* Whether @subject is drawn as an overview of components, and not gate by gate. */
gboolean qiss_outline_is_overview(const QissSubject *subject);

/* Returns the QissNodes of @subject, on the qubits of @program. A subroutine stays closed if it
 * would open into more than @max_opened nodes. The result is NULL if it would be far too long
 * to draw. @footprints is a cache (footprint.h). */
GPtrArray *qiss_outline_new(const QissProgram *program, const QissSubject *subject,
                            gint64 max_opened, GHashTable *footprints);
