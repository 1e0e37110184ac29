#include "quantum/draw/outline.h"

/* The work is given up after so many nodes. Joining them cannot make up for more. */
#define MAX_NODES 2000

typedef struct {
    const QissProgram *program;
    const QissSubject *subject;
    gboolean is_overview;
    gint64 max_opened;
    gint64 n_nodes;
    GHashTable *footprints;
    gint64 *sizes; /* For each block's id, 1 more than opened_size, or 0 if that is not known. */
} Outliner;

static void free_node(gpointer data)
{
    QissNode *node = data;
    if (!node)
        return;
    qiss_footprint_clear(&node->footprint);
    g_clear_pointer(&node->parts, g_ptr_array_unref);
    g_free(node);
}

static GPtrArray *new_list(void)
{
    return g_ptr_array_new_with_free_func(free_node);
}

static QissNode *take_node(GPtrArray *list, guint index)
{
    return g_steal_pointer(&list->pdata[index]);
}

static QissNode *last_node(const GPtrArray *list)
{
    return list->len > 0 ? list->pdata[list->len - 1] : NULL;
}

/* Joining frames. */

static gboolean is_same_step(const QissNode *a, const QissNode *b)
{
    if (a->kind == QISS_NODE_GATE || a->kind != b->kind || !g_str_equal(a->name, b->name) ||
        a->inverted != b->inverted || a->times != b->times)
        return FALSE;
    if (!a->parts)
        return TRUE;
    if (a->parts->len != b->parts->len)
        return FALSE;
    for (guint i = 0; i < a->parts->len; i++) {
        const QissNode *left = a->parts->pdata[i];
        const QissNode *right = b->parts->pdata[i];
        if (!is_same_step(left, right) || left->skipped_before != right->skipped_before ||
            left->skipped_after != right->skipped_after)
            return FALSE;
    }
    return TRUE;
}

/* Whether @later, in the passes that follow, is the same step as @earlier, with no pass between. */
static gboolean continues(const QissNode *earlier, const QissNode *later)
{
    return earlier->skipped_after == 0 && later->skipped_before == 0 &&
           is_same_step(earlier, later);
}

static void add_footprints(QissNode *node, const QissNode *same)
{
    qiss_footprint_add(&node->footprint, &same->footprint);
    for (guint i = 0; node->parts && i < node->parts->len; i++)
        add_footprints(node->parts->pdata[i], same->parts->pdata[i]);
}

/* Returns a table whose entry i * (@b->len + 1) + j is the length of the longest common subsequence
 * of @a from i on and @b from j on. */
static guint *common_lengths(const GPtrArray *a, const GPtrArray *b)
{
    gsize stride = b->len + 1;
    guint *lengths = g_new0(guint, (a->len + 1) * stride);
    for (guint i = a->len; i > 0; i--) {
        for (guint j = b->len; j > 0; j--) {
            guint *at = &lengths[(i - 1) * stride + j - 1];
            *at = continues(a->pdata[i - 1], b->pdata[j - 1]) ? at[stride + 1] + 1
                                                              : MAX(at[stride], at[1]);
        }
    }
    return lengths;
}

/* Makes the passes of @later further passes of @frame, if at least two thirds of the parts agree.
 * Each pass keeps its own order of parts. */
static gboolean join_frames(QissNode *frame, QissNode *later)
{
    if (!frame || !frame->parts || frame->has_label || later->has_label ||
        frame->inverted != later->inverted || !g_str_equal(frame->name, later->name))
        return FALSE;
    GPtrArray *a = frame->parts;
    GPtrArray *b = later->parts;
    gsize stride = b->len + 1;
    g_autofree guint *lengths = common_lengths(a, b);
    if (3 * lengths[0] < 2 * MAX(a->len, b->len))
        return FALSE;

    GPtrArray *joined = new_list();
    guint i = 0;
    guint j = 0;
    while (i < a->len || j < b->len) {
        const guint *at = &lengths[i * stride + j];
        QissNode *part = NULL;
        if (i < a->len && j < b->len && continues(a->pdata[i], b->pdata[j])) {
            const QissNode *same = b->pdata[j++];
            part = take_node(a, i++);
            part->skipped_after = same->skipped_after;
            add_footprints(part, same);
        } else if (j == b->len || (i < a->len && at[stride] >= at[1])) {
            part = take_node(a, i++);
            part->skipped_after += later->times;
        } else {
            part = take_node(b, j++);
            part->skipped_before += frame->times;
        }
        g_ptr_array_add(joined, part);
    }
    g_ptr_array_unref(a);
    frame->parts = joined;
    frame->times += later->times;
    return TRUE;
}

/* Appends @node and takes it. In an overview, a box after its like only adds to its calls. */
static void append_step(const Outliner *outliner, GPtrArray *list, QissNode *node)
{
    QissNode *last = last_node(list);
    if (outliner->is_overview && last && last->kind == QISS_NODE_COMPONENT &&
        node->kind == last->kind && node->inverted == last->inverted &&
        g_str_equal(node->name, last->name)) {
        last->times += node->times;
        add_footprints(last, node);
        free_node(node);
    } else {
        g_ptr_array_add(list, node);
    }
}

/* Returns the @nodes without the frames that say nothing: those of one pass, and in an overview
 * those around one box. */
static GPtrArray *without_idle_frames(const Outliner *outliner, GPtrArray *nodes)
{
    GPtrArray *list = new_list();
    for (guint i = 0; i < nodes->len; i++) {
        QissNode *node = nodes->pdata[i];
        const QissNode *last = node->parts ? last_node(node->parts) : NULL;
        gboolean has_one_box = outliner->is_overview && last && node->parts->len == 1 &&
                               last->kind == QISS_NODE_COMPONENT;
        if (!node->parts || (last && (node->has_label || (node->times > 1 && !has_one_box)))) {
            append_step(outliner, list, take_node(nodes, i));
            continue;
        }
        for (guint j = 0; j < node->parts->len; j++) {
            QissNode *part = take_node(node->parts, j);
            part->times *= node->times;
            append_step(outliner, list, part);
        }
    }
    return list;
}

/* Opening blocks. */

static gboolean is_looked_into(const QissCall *call)
{
    return !call->label || call->lists_parts;
}

/* Returns the nodes of @block if no subroutine stays closed, or at least MAX_NODES if more. */
static gint64 opened_size(Outliner *outliner, const QissBlock *block)
{
    gint64 *size = &outliner->sizes[block->id];
    if (*size == 0) {
        *size = 1;
        for (guint i = 0; i < block->n_ops && *size <= MAX_NODES; i++) {
            const QissCall *call = block->ops[i].call;
            if (block->ops[i].repeat.value > 0)
                *size += call && is_looked_into(call) ? opened_size(outliner, call->callee) : 1;
        }
    }
    return *size - 1;
}

/* Returns the component that the call @op in @block is drawn as, or NULL. Within a component, an
 * operator that has a row of its own, such as the QFT of a comparison, is that box too. */
static const char *component_of(const Outliner *outliner, const QissBlock *block, const QissOp *op)
{
    const char *name = op->call->callee->operator_name;
    if (op->call->label || outliner->is_overview || !name || block->n_ops == 1)
        return op->call->label;
    gboolean is_row =
        g_ptr_array_find_with_equal_func(outliner->subject->rows, name, g_str_equal, NULL);
    return is_row && g_strcmp0(name, outliner->subject->name) != 0 ? name : NULL;
}

/* A call that takes all qubits only groups its caller's steps, and as a box would hide them all. */
static gboolean stays_closed(Outliner *outliner, const QissBlock *block, const QissOp *op)
{
    const QissBlock *callee = op->call->callee;
    if (op->call->label)
        return !op->call->lists_parts;
    if (block->n_ops == 1 ||
        callee->arguments >= MIN(block->arguments, outliner->program->register_qubits))
        return FALSE;
    return opened_size(outliner, callee) > outliner->max_opened;
}

static void move_to_caller(QissNode *node, const QissOp *call, gint64 repeat)
{
    qiss_footprint_to_caller(&node->footprint, call, repeat);
    for (guint i = 0; node->parts && i < node->parts->len; i++)
        move_to_caller(node->parts->pdata[i], call, repeat);
}

static GPtrArray *open_block(Outliner *outliner, const QissBlock *block, gboolean inverted);

static QissNode *new_call_node(Outliner *outliner, const QissBlock *block, const QissOp *op,
                               gboolean in_inverse)
{
    const QissCall *call = op->call;
    const char *component = component_of(outliner, block, op);
    gboolean inverted = in_inverse != call->inverted;
    QissNode *node = g_new(QissNode, 1);
    *node = (QissNode){.name = component ? component : call->callee->name,
                       .block = call->callee,
                       .has_label = component != NULL,
                       /* The label of an uncomputation already says that it is an inverse. */
                       .inverted = call->label && call->is_uncompute ? in_inverse : inverted,
                       .times = op->repeat.value,
                       .footprint = qiss_footprint_new()};
    gint64 repeat = QISS_ALL_REPEATS;
    if ((component && !call->label) || stays_closed(outliner, block, op)) {
        node->kind = component ? QISS_NODE_COMPONENT : QISS_NODE_SUBROUTINE;
        qiss_footprint_add(&node->footprint,
                           qiss_footprint_of_block(outliner->footprints, call->callee));
    } else {
        node->kind = QISS_NODE_FRAME;
        node->parts = open_block(outliner, call->callee, inverted);
        if (!outliner->is_overview)
            repeat = inverted ? op->repeat.value - 1 : 0;
    }
    move_to_caller(node, op, repeat);
    return node;
}

static void append_gate(GPtrArray *nodes, const QissOp *op, QissGate gate, QissAngle angle)
{
    QissNode *node = g_new(QissNode, 1);
    *node = (QissNode){.kind = QISS_NODE_GATE,
                       .gate = gate,
                       .angle = angle,
                       .times = 1,
                       .footprint = qiss_footprint_of_gate(op)};
    g_ptr_array_add(nodes, node);
}

/* The gate that makes |-> has no symbol, so it is drawn as the gates of its rule. */
static void append_gates(GPtrArray *nodes, const QissOp *op, gboolean inverted)
{
    QissGate gate = inverted ? qiss_gates[op->gate].inverse : op->gate;
    if (gate != QISS_GATE_MINUS && gate != QISS_GATE_UNMINUS) {
        append_gate(nodes, op, gate, inverted ? -op->angle : op->angle);
        return;
    }
    for (int i = 0; i < qiss_gates[gate].rule_length; i++)
        append_gate(nodes, op, qiss_gates[gate].rule[i].gate, 0);
}

/* Returns the nodes of @block in the order in which they run, on its own qubits. */
static GPtrArray *open_block(Outliner *outliner, const QissBlock *block, gboolean inverted)
{
    g_autoptr(GPtrArray) nodes = new_list();
    for (guint i = 0; i < block->n_ops && outliner->n_nodes <= MAX_NODES; i++) {
        const QissOp *op = &block->ops[inverted ? block->n_ops - 1 - i : i];
        if (op->repeat.value == 0)
            continue;
        outliner->n_nodes++;
        if (!op->call) {
            append_gates(nodes, op, inverted);
            continue;
        }
        QissNode *node = new_call_node(outliner, block, op, inverted);
        if (outliner->is_overview && node->parts && join_frames(last_node(nodes), node))
            free_node(node);
        else
            g_ptr_array_add(nodes, node);
    }
    return without_idle_frames(outliner, nodes);
}

gboolean qiss_outline_is_overview(const QissSubject *subject)
{
    g_autoptr(GPtrArray) rows = qiss_subject_rows(&subject->block, 1);
    return rows->len > 0;
}

GPtrArray *qiss_outline_new(const QissProgram *program, const QissSubject *subject,
                            gint64 max_opened, GHashTable *footprints)
{
    g_autofree gint64 *sizes = g_new0(gint64, qiss_dag_n_blocks(program->dag));
    Outliner outliner = {.program = program,
                         .subject = subject,
                         .is_overview = qiss_outline_is_overview(subject),
                         .max_opened = max_opened,
                         .footprints = footprints,
                         .sizes = sizes};
    g_autoptr(GPtrArray) nodes = open_block(&outliner, subject->block, subject->inverted);
    if (outliner.n_nodes > MAX_NODES)
        return NULL;
    for (guint i = 0; i < subject->path->len; i++)
        for (guint j = 0; j < nodes->len; j++)
            move_to_caller(nodes->pdata[j], subject->path->pdata[i], 0);
    return g_steal_pointer(&nodes);
}
