/* Places the steps of a diagram in columns, and wraps those into rows of a given width.
 *
 * A step goes into the first column after all earlier steps that cross its wires. Each side of a
 * frame has a column to itself. Rows are as few as can be and about equally long, and a frame that
 * does not end in one row is continued in the next. All lengths are in the writer's own unit. */
#pragma once

#include "quantum/draw/diagram.h"

/* What a step puts on one wire. */
typedef enum {
    QISS_MARK_CONTROL,
    QISS_MARK_NOT, /* The target of a controlled X. */
    QISS_MARK_METER,
    QISS_MARK_BOX,
} QissMarkKind;

/* A step is one or more marks, which a vertical line joins. A box covers adjacent wires. */
typedef struct {
    QissMarkKind kind;
    const QissStep *step;
    int top; /* These three count the wires of the row. */
    int bottom;
    int joined;        /* The top of the step's next mark, or 0 if this is its last. */
    gboolean is_named; /* A component's name stands only in the tallest of its boxes. */
} QissMark;

typedef struct {
    double x; /* Its left side, from the start of the row. */
    double width;
    GArray *marks; /* The QissMarks. A side of a frame has none. */
} QissLayoutColumn;

/* The part of a frame that lies in one row. */
typedef struct {
    const QissStep *step;
    guint first; /* The columns at whose left and right it is drawn. */
    guint last;
    int depth;             /* The number of frames around it. */
    gboolean is_continued; /* It began in an earlier row. */
    gboolean continues;
} QissFrame;

typedef struct {
    GArray *wires; /* Each is a QissWire. A tall diagram leaves out those that are idle here. */
    GArray *columns;
    GArray *frames;
    int depth; /* The most frames that lie within each other. */
    double width;
} QissLayoutRow;

typedef struct {
    double row_width;
    double gap;  /* The length of wire before each column. */
    double side; /* The width of the side of a frame. */
    /* The width of the marks of a gate or a box, or that of the title of a frame. */
    double (*width_of)(const QissStep *step, gboolean is_continued);
} QissMetrics;

/* Returns how the target of the gate or box @step is drawn. */
QissMarkKind qiss_step_mark(const QissStep *step);

/* Returns the QissLayoutRows of @diagram. A column that is wider than a row gets one to itself. */
GArray *qiss_layout_new(const QissDiagram *diagram, const QissMetrics *metrics);
