/* The words of a circuit drawing, and its three writers: for a terminal (drawing-text.c), for LaTeX
 * (drawing-quantikz.c) and as a picture (drawing-svg.c).
 *
 * All three take the steps and wires from quantum/draw/diagram.h, and their places from layout.h
 * there. A writer adds only its lengths, its notation and its marks. */
#pragma once

#include "quantum/draw/layout.h"

typedef struct {
    const QissDiagram *diagram;
    const char *title;
} QissDrawing;

/* How a format spells the parts of a label. */
typedef struct {
    /* Appends a name as text. If it @is_component, the format may set symbols such as S1. */
    void (*append_name)(GString *out, const char *name, gboolean is_component);
    const char *math; /* This stands before and after a gate's name. */
    const char *pi;
    const char *minus;
    const char *times;
    const char *inverse;
} QissNotation;

/* These return new texts. The first is the label of a gate or a box, or the title of a frame. Long
 * names lose their middle. */
char *qiss_drawing_label(const QissStep *step, gboolean is_continued, const QissNotation *notation);
char *qiss_drawing_wire_name(const QissWire *wire, const QissNotation *notation);

/* Explains in a few sentences those conventions that the drawing uses. */
char *qiss_drawing_legend(const QissDrawing *drawing, const QissNotation *notation);

/* Each returns the whole file. A LaTeX drawing fails with a LIMIT error if it does not fit. */
char *qiss_drawing_text(const QissDrawing *drawing);
char *qiss_drawing_svg(const QissDrawing *drawing);
char *qiss_drawing_quantikz(const QissDrawing *drawing, GError **error);
