/* Writes the DAG of blocks in Graphviz's DOT language, for qiss_export_dot in write.h.
 *
 * This is a call graph, not a circuit diagram. Each block is a box with its width and the counts of
 * its own gates. An edge goes from a caller to a callee, says how often it is called, and is dashed
 * if the call is inverted. Nothing is unrolled, so the size of the file follows that of the DAG. */
#include "quantum/formats/write.h"

/* Escapes @text for a quoted label. Graphviz reads HTML entities there, so an ampersand is escaped
 * too. */
static void append_text(GString *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            g_string_append_c(out, '\\');
        g_string_append_c(out, *text);
        if (*text == '&')
            g_string_append(out, "amp;");
    }
}

static void write_node(GString *out, const QissBlock *block)
{
    gint64 gates[QISS_N_GATES] = {0};
    for (guint i = 0; i < block->n_ops; i++)
        if (!block->ops[i].call)
            gates[block->ops[i].gate] += block->ops[i].repeat.value;
    g_string_append_printf(out, "  b%u [label=\"%s\\n%" G_GINT64_FORMAT " qubit%s", block->id,
                           block->operator_name ? block->operator_name : block->name, block->width,
                           block->width == 1 ? "" : "s");
    for (int gate = 0; gate < QISS_N_GATES; gate++)
        if (gates[gate] > 0)
            g_string_append_printf(out, "\\n%" G_GINT64_FORMAT " %s", gates[gate],
                                   qiss_gates[gate].name);
    g_string_append(out, "\"];\n");
}

/* Calls share an edge if they have the same callee, direction and label. @b is NULL for a gate. */
static gboolean same_edge(const QissCall *a, const QissCall *b)
{
    return b && a->callee == b->callee && a->inverted == b->inverted &&
           g_strcmp0(a->label, b->label) == 0;
}

/* Adds up the repeats of call number @first of @block and of the later calls on the same edge, and
 * marks them all as @drawn. */
static gint64 merge_calls(const QissBlock *block, guint first, gboolean *drawn)
{
    gint64 times = 0;
    for (guint i = first; i < block->n_ops; i++) {
        if (same_edge(block->ops[first].call, block->ops[i].call)) {
            drawn[i] = TRUE;
            times += block->ops[i].repeat.value;
        }
    }
    return times;
}

static void write_edges(GString *out, const QissBlock *block)
{
    g_autofree gboolean *drawn = g_new0(gboolean, block->n_ops + 1);
    for (guint i = 0; i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        if (!call || drawn[i])
            continue;
        gint64 times = merge_calls(block, i, drawn);
        if (times == 0)
            continue;
        g_string_append_printf(out, "  b%u -> b%u [label=\"", block->id, call->callee->id);
        append_text(out, call->label ? call->label : "");
        if (times > 1)
            g_string_append_printf(out, " x%" G_GINT64_FORMAT, times);
        g_string_append(out, call->inverted ? "\", style=dashed];\n" : "\"];\n");
    }
}

char *qiss_export_dot(const QissProgram *program, QissBlock *oracle, const char *title)
{
    /* The roots up to the measurement are those that a search runs. */
    g_autoptr(GPtrArray) blocks = oracle
                                      ? qiss_blocks_reached(&oracle, 1)
                                      : qiss_blocks_reached(program->roots, QISS_ROOT_MEASURE + 1);
    GString *out = g_string_new("digraph qiss {\n  label=\"");
    append_text(out, title);
    g_string_append(out, "\\nA box lists its own gates. A dashed call is inverted.\";\n"
                         "  labelloc=t;\n  rankdir=LR;\n  node [shape=box];\n");
    /* The list has callees first, and the file has callers first. */
    for (guint i = blocks->len; i > 0; i--) {
        write_node(out, blocks->pdata[i - 1]);
        write_edges(out, blocks->pdata[i - 1]);
    }
    g_string_append(out, "}\n");
    return g_string_free(out, FALSE);
}
