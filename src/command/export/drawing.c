#include "command/export/drawing.h"
#include "report/wrap.h"

/* In columns of a terminal. The longest wire's name and the longest box then share one row. */
#define MAX_NAME_WIDTH 32

static char *shorten(const char *name)
{
    glong length = g_utf8_strlen(name, -1);
    char *shown = g_strdup(name);
    for (glong kept = MAX_NAME_WIDTH / 2; qiss_text_width(shown) > MAX_NAME_WIDTH; kept--) {
        if (2 * kept >= length)
            continue;
        g_autofree char *start = g_utf8_substring(name, 0, kept);
        g_free(shown);
        shown = g_strconcat(start, "...", g_utf8_offset_to_pointer(name, length - kept), NULL);
    }
    return shown;
}

/* Appends @angle as an exact multiple of pi, above -pi and at most pi. */
static void append_angle(GString *out, QissAngle angle, const QissNotation *notation)
{
    int bits = qiss_angle_bits(angle);
    if (bits == 0) {
        g_string_append_c(out, '0');
        return;
    }
    if (angle > QISS_HALF_TURN) {
        g_string_append(out, notation->minus);
        angle = -angle;
    }
    guint64 numerator = angle >> (64 - bits);
    if (numerator > 1)
        g_string_append_printf(out, "%" G_GUINT64_FORMAT, numerator);
    g_string_append(out, notation->pi);
    if (bits > 1)
        g_string_append_printf(out, "/%" G_GUINT64_FORMAT, (guint64)1 << (bits - 1));
}

/* Returns the letter of a gate that is drawn without its angle, or else 0. */
static char letter_of(const QissStep *step)
{
    QissGate gate = step->node->gate;
    int bits = qiss_angle_bits(step->node->angle);
    QissAngle size = MIN(step->node->angle, -step->node->angle);
    if (gate == QISS_GATE_MEASURE)
        return 'M';
    if (gate == QISS_GATE_H)
        return 'H';
    if (qiss_gates[gate].action == QISS_ACTION_FLIP)
        return 'X';
    if (gate == QISS_GATE_MCZ || gate == QISS_GATE_CZ)
        return 'Z';
    if (gate == QISS_GATE_PHASE && bits >= 1 && bits <= 3 && size == (QissAngle)1 << (64 - bits))
        return "ZST"[bits - 1];
    return 0;
}

static void append_gate(GString *out, const QissStep *step, const QissNotation *notation)
{
    const QissNode *node = step->node;
    char letter = letter_of(step);
    g_string_append(out, notation->math);
    if (letter) {
        g_string_append_c(out, letter);
    } else {
        gboolean is_phase = node->gate != QISS_GATE_RX && node->gate != QISS_GATE_RY;
        g_string_append(out, is_phase ? "P(" : node->gate == QISS_GATE_RX ? "RX(" : "RY(");
        append_angle(out, node->angle, notation);
        g_string_append_c(out, ')');
    }
    g_string_append(out, notation->math);
    if (letter && node->angle > QISS_HALF_TURN)
        g_string_append(out, notation->inverse);
}

/* Says which passes of the frame around it have @step, unless all do. */
static void append_passes(GString *out, const QissStep *step)
{
    gint64 first = step->node->skipped_before + 1;
    gint64 last = step->passes - step->node->skipped_after;
    if (first == 1 && last == step->passes)
        return;
    if (first == last && (first == 1 || last == step->passes))
        g_string_append(out, first == 1 ? " (first only)" : " (last only)");
    else if (last - first + 2 == step->passes)
        g_string_append(out, first == 1 ? " (not last)" : " (not first)");
    else
        g_string_append_printf(out, " (passes %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT ")", first,
                               last);
}

char *qiss_drawing_label(const QissStep *step, gboolean is_continued, const QissNotation *notation)
{
    const QissNode *node = step->node;
    GString *out = g_string_new(NULL);
    if (node->kind == QISS_NODE_GATE) {
        append_gate(out, step, notation);
    } else {
        g_autofree char *name = shorten(node->name);
        notation->append_name(out, node->has_label ? name : g_strdelimit(name, "_", ' '),
                              node->has_label);
        /* The parts of an inverted frame are drawn as they run, so its title needs no mark. */
        if (node->inverted && !node->parts)
            g_string_append(out, notation->inverse);
    }
    if (is_continued) {
        g_string_append(out, ", continued");
        return g_string_free(out, FALSE);
    }
    if (node->times > 1)
        g_string_append_printf(out, " %s%" G_GINT64_FORMAT, notation->times, node->times);
    append_passes(out, step);
    return g_string_free(out, FALSE);
}

char *qiss_drawing_wire_name(const QissWire *wire, const QissNotation *notation)
{
    g_autofree char *name = shorten(wire->name);
    g_autoptr(GString) text = g_string_new(name);
    gint64 last = wire->index + wire->qubits.end - wire->qubits.first - 1;
    if (wire->is_part && last > wire->index)
        g_string_append_printf(text, "[%" G_GINT64_FORMAT "..%" G_GINT64_FORMAT "]", wire->index,
                               last);
    else if (wire->is_part)
        g_string_append_printf(text, "[%" G_GINT64_FORMAT "]", wire->index);
    GString *out = g_string_new(NULL);
    notation->append_name(out, text->str, FALSE);
    return g_string_free(out, FALSE);
}

/* Appends the names of the components among @rows, between commas. */
static void append_rows(GString *out, const GPtrArray *rows, const QissNotation *notation)
{
    for (guint i = 0; i < rows->len; i++) {
        g_autofree char *name = shorten(rows->pdata[i]);
        g_string_append(out, i > 0 ? ", " : "");
        notation->append_name(out, name, TRUE);
    }
}

char *qiss_drawing_legend(const QissDrawing *drawing, const QissNotation *notation)
{
    const QissDiagram *diagram = drawing->diagram;
    gboolean has_box = FALSE;
    gboolean has_angle = FALSE;
    gboolean has_repeat = FALSE;
    g_autoptr(GPtrArray) closed = g_ptr_array_new();
    g_autoptr(GPtrArray) empty = g_ptr_array_new();
    for (guint i = 0; i < diagram->steps->len; i++) {
        const QissStep *step = &g_array_index(diagram->steps, QissStep, i);
        const QissNode *node = step->node;
        if (node->kind == QISS_NODE_GATE)
            has_angle = has_angle || !letter_of(step);
        else if (node->parts)
            has_repeat = has_repeat || node->times > 1;
        else if (step->targets)
            has_box = TRUE;
        else if (node->has_label &&
                 !g_ptr_array_find_with_equal_func(empty, node->name, g_str_equal, NULL))
            g_ptr_array_add(empty, (gpointer)node->name);
        if (node->kind == QISS_NODE_SUBROUTINE)
            g_ptr_array_add(closed, (gpointer)node->block);
    }

    GString *out = g_string_new(NULL);
    if (diagram->subject.varies)
        g_string_append(out, " This is the call that runs most often; others may differ.");
    if (has_box)
        g_string_append(out, " A box acts on some qubits of its wires, and only reads those with "
                             "a dot. Joined boxes are one.");
    if (has_angle)
        g_string_append_printf(out, " %sP(a)%s is the phase gate of angle %sa%s.", notation->math,
                               notation->math, notation->math, notation->math);
    if (has_repeat && diagram->is_overview)
        g_string_append(out, " A repeated frame is drawn once, on the wires that any pass uses.");
    else if (has_repeat)
        g_string_append(out, " A repeated frame shows its first pass; later ones may move along "
                             "the registers.");
    g_autoptr(GPtrArray) within =
        qiss_subject_rows((const QissBlock *const *)closed->pdata, closed->len);
    if (closed->len > 0) {
        g_string_append(out, " Boxes in lower case are subroutines");
        g_string_append(out, within->len > 0 ? ", which hold " : "");
        append_rows(out, within, notation);
        g_string_append_c(out, '.');
    }
    if (empty->len > 0) {
        g_string_append(out, " Calls without gates are left out: ");
        append_rows(out, empty, notation);
        g_string_append_c(out, '.');
    }
    return g_strchug(g_string_free(out, FALSE));
}
