/* A circuit diagram, before it is laid out: its wires, and the steps on them from left to right.
 *
 * A wire is a bundle of adjacent qubits of one register. An overview has a wire for each register
 * that it uses. Elsewhere, registers are split as far as the gates tell their qubits apart, with
 * the highest qubit on top, as textbooks have it.
 *
 * The steps are those of the most open outline (outline.h) that is still small enough to read. */
#pragma once

#include "quantum/draw/outline.h"

/* A set of wires has one bit for each, from the top down. */
typedef guint64 QissWires;
#define QISS_MAX_WIRES 64

static inline gboolean qiss_wires_have(QissWires wires, int wire)
{
    return wire >= 0 && wire < QISS_MAX_WIRES && (wires >> wire & 1);
}

/* The top and the bottom one of some @wires, which must not be none. */
static inline int qiss_wires_top(QissWires wires)
{
    return __builtin_ctzl(wires);
}

static inline int qiss_wires_bottom(QissWires wires)
{
    return QISS_MAX_WIRES - 1 - __builtin_clzl(wires);
}

typedef struct {
    const char *name; /* That of its register. */
    gboolean is_part; /* The register has more qubits. */
    gint64 index;     /* Its lowest qubit, counted within the register. */
    QissSpan qubits;
} QissWire;

/* A gate or a box, or the start or the end of a frame. */
typedef struct {
    const QissNode *node;
    gboolean ends_frame;
    gint64 passes; /* Those of the frame around it, or 1. */
    /* The two have no wire in common. A frame has neither, and so has a component without gates. */
    QissWires controls;
    QissWires targets;
} QissStep;

typedef struct {
    QissSubject subject;
    gboolean is_overview;
    GHashTable *footprints; /* Its outlines share this cache. */
    GPtrArray *nodes;
    GArray *wires; /* Each is a QissWire, from the top down. */
    GArray *steps;
} QissDiagram;

/* Draws @component within @whole, or all of @whole if that is NULL. It fails with a LIMIT error if
 * the diagram is too large to read. The result must not outlive @program. */
QissDiagram *qiss_diagram_new(const QissProgram *program, QissBlock *whole, const char *component,
                              GError **error);
void qiss_diagram_free(QissDiagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissDiagram, qiss_diagram_free)
