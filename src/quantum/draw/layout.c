#include "quantum/draw/layout.h"

/* A diagram of up to so many wires has them all in every row. */
#define MAX_IDLE_WIRES 12

/* These bring the rows to within 2% of the least width. */
#define BISECTIONS 5

/* Steps that stand above each other, or one side of a frame. */
typedef struct {
    GPtrArray *steps;
    const QissStep *side;
    double width;
} Stack;

QissMarkKind qiss_step_mark(const QissStep *step)
{
    const QissNode *node = step->node;
    if (node->kind != QISS_NODE_GATE)
        return QISS_MARK_BOX;
    if (node->gate == QISS_GATE_MEASURE)
        return QISS_MARK_METER;
    if (step->controls && qiss_gates[node->gate].action == QISS_ACTION_FLIP)
        return QISS_MARK_NOT;
    /* A controlled Z is symmetric, and is drawn as dots alone. */
    if (step->controls && (node->gate == QISS_GATE_MCZ || node->gate == QISS_GATE_CZ))
        return QISS_MARK_CONTROL;
    return QISS_MARK_BOX;
}

static void clear_stack(gpointer stack)
{
    g_ptr_array_unref(((Stack *)stack)->steps);
}

static void add_stack(GArray *stacks, const QissStep *side)
{
    Stack stack = {.steps = g_ptr_array_new(), .side = side};
    g_array_append_val(stacks, stack);
}

static GArray *stack_steps(const QissDiagram *diagram, const QissMetrics *metrics)
{
    GArray *stacks = g_array_new(FALSE, FALSE, sizeof(Stack));
    g_array_set_clear_func(stacks, clear_stack);
    guint next_free[QISS_MAX_WIRES] = {0};
    guint after_side = 0;
    for (guint i = 0; i < diagram->steps->len; i++) {
        const QissStep *step = &g_array_index(diagram->steps, QissStep, i);
        QissWires wires = step->controls | step->targets;
        if (step->node->parts) {
            add_stack(stacks, step);
            after_side = stacks->len;
        }
        if (!wires)
            continue;
        guint index = after_side;
        for (int w = qiss_wires_top(wires); w <= qiss_wires_bottom(wires); w++)
            index = MAX(index, next_free[w]);
        for (int w = qiss_wires_top(wires); w <= qiss_wires_bottom(wires); w++)
            next_free[w] = index + 1;
        if (index == stacks->len)
            add_stack(stacks, NULL);
        Stack *stack = &g_array_index(stacks, Stack, index);
        g_ptr_array_add(stack->steps, (gpointer)step);
        stack->width = MAX(stack->width, metrics->width_of(step, FALSE));
    }
    return stacks;
}

/* Appends the marks of @step, in a row that has the wires @shown. */
static void add_marks(GArray *marks, const QissStep *step, QissWires shown)
{
    gboolean is_gate = step->node->kind == QISS_NODE_GATE;
    guint first = marks->len;
    int place = -1;
    for (int wire = 0; wire < QISS_MAX_WIRES; wire++) {
        place += qiss_wires_have(shown, wire);
        if (!qiss_wires_have(step->controls | step->targets, wire))
            continue;
        gboolean is_target = qiss_wires_have(step->targets, wire);
        QissMark *above =
            marks->len > first ? &g_array_index(marks, QissMark, marks->len - 1) : NULL;
        if (above && !is_gate && is_target && above->kind == QISS_MARK_BOX &&
            above->bottom == place - 1) {
            above->bottom = place;
            continue;
        }
        /* The gates of a layer are not joined. */
        if (above && (!is_gate || step->controls))
            above->joined = place;
        QissMark mark = {.kind = is_target ? qiss_step_mark(step) : QISS_MARK_CONTROL,
                         .step = step,
                         .top = place,
                         .bottom = place,
                         .is_named = is_gate};
        g_array_append_val(marks, mark);
    }
    QissMark *tallest = NULL;
    for (guint i = first; i < marks->len; i++) {
        QissMark *mark = &g_array_index(marks, QissMark, i);
        if (mark->kind == QISS_MARK_BOX &&
            (!tallest || mark->bottom - mark->top > tallest->bottom - tallest->top))
            tallest = mark;
    }
    if (tallest)
        tallest->is_named = TRUE;
}

static void clear_column(gpointer column)
{
    g_array_unref(((QissLayoutColumn *)column)->marks);
}

static void clear_row(gpointer data)
{
    QissLayoutRow *row = data;
    g_array_unref(row->wires);
    g_array_unref(row->columns);
    g_array_unref(row->frames);
}

/* The row that is being filled. */
typedef struct {
    const QissMetrics *metrics;
    QissLayoutRow row;
    GArray *open; /* The QissFrames that have not ended, from the outermost inwards. */
} Filler;

static GArray *add_column(Filler *filler, double width)
{
    QissLayoutColumn column = {.x = filler->row.width + filler->metrics->gap,
                               .width = width,
                               .marks = g_array_new(FALSE, FALSE, sizeof(QissMark))};
    g_array_append_val(filler->row.columns, column);
    filler->row.width = column.x + width;
    return column.marks;
}

static void begin_frame(Filler *filler, const QissStep *step, gboolean is_continued)
{
    QissFrame frame = {.step = step,
                       .first = filler->row.columns->len,
                       .depth = (int)filler->open->len,
                       .is_continued = is_continued};
    g_array_append_val(filler->open, frame);
    filler->row.depth = MAX(filler->row.depth, frame.depth + 1);
    add_column(filler, filler->metrics->side);
}

/* The last column of a frame is as wide as it takes to make room for the title. */
static void end_frame(Filler *filler, gboolean continues)
{
    QissLayoutRow *row = &filler->row;
    QissFrame frame = g_array_index(filler->open, QissFrame, filler->open->len - 1);
    g_array_set_size(filler->open, filler->open->len - 1);
    double end = g_array_index(row->columns, QissLayoutColumn, frame.first).x +
                 filler->metrics->width_of(frame.step, frame.is_continued);
    frame.last = row->columns->len;
    frame.continues = continues;
    add_column(filler, MAX(filler->metrics->side, end - row->width - filler->metrics->gap));
    g_array_append_val(row->frames, frame);
}

/* Lays out the stacks from @from up to @to, which lie within the frames @outer. */
static QissLayoutRow fill_row(const QissDiagram *diagram, const QissMetrics *metrics,
                              const GPtrArray *outer, const Stack *from, const Stack *to)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(QissFrame));
    Filler filler = {.metrics = metrics,
                     .row = {.wires = g_array_new(FALSE, FALSE, sizeof(QissWire)),
                             .columns = g_array_new(FALSE, FALSE, sizeof(QissLayoutColumn)),
                             .frames = g_array_new(FALSE, FALSE, sizeof(QissFrame))},
                     .open = open};
    g_array_set_clear_func(filler.row.columns, clear_column);
    QissWires shown = 0;
    for (const Stack *stack = from; stack < to; stack++) {
        for (guint i = 0; i < stack->steps->len; i++) {
            const QissStep *step = stack->steps->pdata[i];
            shown |= step->controls | step->targets;
        }
    }
    if (!shown || diagram->wires->len <= MAX_IDLE_WIRES)
        shown = G_MAXUINT64;
    for (guint i = 0; i < diagram->wires->len; i++)
        if (qiss_wires_have(shown, (int)i))
            g_array_append_val(filler.row.wires, g_array_index(diagram->wires, QissWire, i));

    for (guint i = 0; i < outer->len; i++)
        begin_frame(&filler, outer->pdata[i], TRUE);
    for (const Stack *stack = from; stack < to; stack++) {
        if (stack->side && stack->side->ends_frame) {
            end_frame(&filler, FALSE);
        } else if (stack->side) {
            begin_frame(&filler, stack->side, FALSE);
        } else {
            GArray *marks = add_column(&filler, stack->width);
            for (guint i = 0; i < stack->steps->len; i++)
                add_marks(marks, stack->steps->pdata[i], shown);
        }
    }
    while (open->len > 0)
        end_frame(&filler, TRUE);
    filler.row.width += metrics->gap;
    return filler.row;
}

/* Returns the next place after @from where a row may end. The sides of a frame stay with what they
 * enclose. */
static const Stack *next_break(const Stack *from, const Stack *end)
{
    while (from < end && from->side)
        from++;
    if (from < end)
        from++;
    while (from < end && from->side && from->side->ends_frame)
        from++;
    return from;
}

static GArray *wrap(const QissDiagram *diagram, const QissMetrics *metrics, const GArray *stacks,
                    double width)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(QissLayoutRow));
    g_array_set_clear_func(rows, clear_row);
    g_autoptr(GPtrArray) outer = g_ptr_array_new();
    const Stack *from = (const Stack *)stacks->data;
    const Stack *end = from + stacks->len;
    while (from < end) {
        const Stack *to = next_break(from, end);
        QissLayoutRow row = fill_row(diagram, metrics, outer, from, to);
        while (to < end) {
            QissLayoutRow longer = fill_row(diagram, metrics, outer, from, next_break(to, end));
            gboolean fits = longer.width <= width;
            clear_row(fits ? &row : &longer);
            if (!fits)
                break;
            row = longer;
            to = next_break(to, end);
        }
        g_array_append_val(rows, row);
        for (; from < to; from++) {
            if (from->side && from->side->ends_frame)
                g_ptr_array_set_size(outer, (int)outer->len - 1);
            else if (from->side)
                g_ptr_array_add(outer, (gpointer)from->side);
        }
    }
    return rows;
}

GArray *qiss_layout_new(const QissDiagram *diagram, const QissMetrics *metrics)
{
    g_autoptr(GArray) stacks = stack_steps(diagram, metrics);
    GArray *rows = wrap(diagram, metrics, stacks, metrics->row_width);
    /* A bisection finds the least width that takes no more rows, so that the last is no stub. */
    double too_narrow = metrics->row_width / 2;
    double enough = metrics->row_width;
    for (int i = 0; i < BISECTIONS && rows->len > 1; i++) {
        double width = (too_narrow + enough) / 2;
        GArray *narrower = wrap(diagram, metrics, stacks, width);
        if (narrower->len > rows->len) {
            g_array_unref(narrower);
            too_narrow = width;
        } else {
            g_array_unref(rows);
            rows = narrower;
            enough = width;
        }
    }
    return rows;
}
