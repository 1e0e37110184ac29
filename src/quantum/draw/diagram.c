#include "quantum/draw/diagram.h"
#include "base/error.h"

/* A diagram has at most so many steps. Subroutines are closed to bring an overview down to the
 * smaller number, which is about a page. */
#define MAX_STEPS 400
#define OVERVIEW_STEPS 100

static void add_steps(GArray *steps, const GPtrArray *nodes, gint64 passes)
{
    for (guint i = 0; i < nodes->len; i++) {
        QissStep step = {.node = nodes->pdata[i], .passes = passes};
        g_array_append_val(steps, step);
        if (step.node->parts) {
            add_steps(steps, step.node->parts, step.node->times);
            step.ends_frame = TRUE;
            g_array_append_val(steps, step);
        }
    }
}

/* Returns a wire for each register. The registers of the decision qubits give only sizes, since
 * their qubits are interleaved (program.h), so they make one wire together. */
static GArray *register_wires(const QissProgram *program)
{
    g_autoptr(GArray) registers = qiss_program_registers(program);
    GArray *wires = g_array_new(FALSE, FALSE, sizeof(QissWire));
    gint64 first = 0;
    for (guint i = 0; i < registers->len; i++) {
        const QissRegister *named = &g_array_index(registers, QissRegister, i);
        QissWire wire = {.name = named->name, .qubits = {first, first + named->size.value}};
        if (first > 0 && first < program->decision.value)
            g_array_index(wires, QissWire, 0) =
                (QissWire){.name = "Schedule", .qubits = {0, wire.qubits.end}};
        else
            g_array_append_val(wires, wire);
        first = wire.qubits.end;
    }
    return wires;
}

static gboolean meets(const GArray *spans, QissSpan qubits)
{
    for (guint i = 0; i < spans->len; i++) {
        QissSpan span = g_array_index(spans, QissSpan, i);
        if (span.first < qubits.end && qubits.first < span.end)
            return TRUE;
    }
    return FALSE;
}

static void add_cuts(GArray *cuts, const GArray *spans)
{
    for (guint i = 0; i < spans->len; i++) {
        g_array_append_val(cuts, g_array_index(spans, QissSpan, i).first);
        g_array_append_val(cuts, g_array_index(spans, QissSpan, i).end);
    }
}

static int compare_descending(gconstpointer left, gconstpointer right)
{
    gint64 a = *(const gint64 *)left;
    gint64 b = *(const gint64 *)right;
    return (a < b) - (a > b);
}

/* Appends the parts of the register @whole between the descending @cuts, if they are @used. */
static void add_parts(GArray *wires, QissWire whole, const GArray *cuts, const QissFootprint *used)
{
    gint64 end = whole.qubits.end;
    for (guint i = 0; i <= cuts->len; i++) {
        gint64 cut = i < cuts->len ? g_array_index(cuts, gint64, i) : 0;
        QissSpan qubits = {MAX(cut, whole.qubits.first), end};
        if (qubits.first >= end)
            continue;
        QissWire wire = {.name = whole.name,
                         .is_part = qubits.first > whole.qubits.first || end < whole.qubits.end,
                         .index = qubits.first - whole.qubits.first,
                         .qubits = qubits};
        if (meets(used->controls, qubits) || meets(used->targets, qubits))
            g_array_append_val(wires, wire);
        end = qubits.first;
    }
}

/* A gate acts on all qubits of its wires. A box need not, unless it too @splits_at_boxes. */
static void choose_wires(QissDiagram *diagram, const QissProgram *program, gboolean splits_at_boxes)
{
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(gint64));
    QissFootprint used = qiss_footprint_new();
    for (guint i = 0; i < diagram->steps->len; i++) {
        const QissNode *node = g_array_index(diagram->steps, QissStep, i).node;
        qiss_footprint_add(&used, &node->footprint);
        if (splits_at_boxes || node->kind == QISS_NODE_GATE) {
            add_cuts(cuts, node->footprint.controls);
            add_cuts(cuts, node->footprint.targets);
        }
    }
    g_array_sort(cuts, compare_descending);
    g_autoptr(GArray) registers = register_wires(program);
    g_array_set_size(diagram->wires, 0);
    for (guint i = 0; i < registers->len; i++)
        add_parts(diagram->wires, g_array_index(registers, QissWire, i), cuts, &used);
    qiss_footprint_clear(&used);
}

static void connect_steps(QissDiagram *diagram)
{
    g_assert(diagram->wires->len <= QISS_MAX_WIRES);
    for (guint i = 0; i < diagram->steps->len; i++) {
        QissStep *step = &g_array_index(diagram->steps, QissStep, i);
        for (guint j = 0; j < diagram->wires->len; j++) {
            QissSpan qubits = g_array_index(diagram->wires, QissWire, j).qubits;
            if (meets(step->node->footprint.targets, qubits))
                step->targets |= (QissWires)1 << j;
            else if (meets(step->node->footprint.controls, qubits))
                step->controls |= (QissWires)1 << j;
        }
        /* A box that changes no qubit, but at most a phase, still needs a place for its name. */
        if (!step->targets) {
            step->targets = step->controls;
            step->controls = 0;
        }
    }
}

/* Outlines the subject anew, and returns whether that has at most @max_steps and not too many
 * wires. It leaves no wires if the steps are too many. */
static gboolean try_outline(QissDiagram *diagram, const QissProgram *program, gint64 max_opened,
                            guint max_steps)
{
    g_array_set_size(diagram->steps, 0);
    g_array_set_size(diagram->wires, 0);
    g_clear_pointer(&diagram->nodes, g_ptr_array_unref);
    diagram->nodes = qiss_outline_new(program, &diagram->subject, max_opened, diagram->footprints);
    if (!diagram->nodes)
        return FALSE;
    add_steps(diagram->steps, diagram->nodes, 1);
    if (diagram->steps->len > max_steps)
        return FALSE;
    choose_wires(diagram, program, !diagram->is_overview);
    if (diagram->wires->len > QISS_MAX_WIRES)
        choose_wires(diagram, program, FALSE);
    return diagram->wires->len <= QISS_MAX_WIRES;
}

static gboolean choose_outline(QissDiagram *diagram, const QissProgram *program, GError **error)
{
    /* Ever smaller subroutines stay closed, and in the end all do. */
    static const gint64 max_opened[] = {MAX_STEPS, 100, 40, 12, 0};
    for (gsize i = 0; i < G_N_ELEMENTS(max_opened); i++) {
        gboolean can_shrink = diagram->is_overview && max_opened[i] > 0;
        if (try_outline(diagram, program, max_opened[i], can_shrink ? OVERVIEW_STEPS : MAX_STEPS))
            return TRUE;
    }
    if (diagram->wires->len > 0)
        return QISS_FAIL(error, LIMIT, "the drawing would have %u wires, and the limit is %d",
                         diagram->wires->len, QISS_MAX_WIRES);
    return QISS_FAIL(error, LIMIT, "the drawing would have more than %d gates and boxes",
                     MAX_STEPS);
}

QissDiagram *qiss_diagram_new(const QissProgram *program, QissBlock *whole, const char *component,
                              GError **error)
{
    g_autoptr(QissDiagram) diagram = g_new0(QissDiagram, 1);
    diagram->footprints = qiss_footprint_cache_new();
    diagram->wires = g_array_new(FALSE, FALSE, sizeof(QissWire));
    diagram->steps = g_array_new(FALSE, FALSE, sizeof(QissStep));
    if (!qiss_subject_find(&diagram->subject, whole, component, error))
        return NULL;
    diagram->is_overview = qiss_outline_is_overview(&diagram->subject);
    if (!choose_outline(diagram, program, error))
        return NULL;
    if (diagram->wires->len == 0) {
        (void)QISS_REFUSE(error, component ? component : whole->name,
                          "has no gates in this circuit, so there is nothing to draw");
        return NULL;
    }
    connect_steps(diagram);
    return g_steal_pointer(&diagram);
}

void qiss_diagram_free(QissDiagram *diagram)
{
    qiss_subject_clear(&diagram->subject);
    g_clear_pointer(&diagram->nodes, g_ptr_array_unref);
    g_hash_table_unref(diagram->footprints);
    g_array_unref(diagram->wires);
    g_array_unref(diagram->steps);
    g_free(diagram);
}
