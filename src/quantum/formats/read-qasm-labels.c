#include "quantum/formats/read-qasm-labels.h"

/* The limits on the depth and the length of the table. docs/own-circuit.md states them. */
#define MAX_LEVELS 4
#define MAX_ROWS 60

/* @call is NULL for a gate. The built-in c3x and c4x are calls too, of a block that holds a single
 * MCX, but they are not the user's own and get no row. */
static gboolean calls_user_gate(const QissCall *call)
{
    if (!call)
        return FALSE;
    gboolean is_builtin_mcx =
        call->callee->n_ops == 1 && call->callee->ops[0].gate == QISS_GATE_MCX;
    return !is_builtin_mcx;
}

/* Returns the level of each block, by id: the length of the longest path of calls from the root to
 * it. A block is shared by all its callers, so a shorter path would let some chain of labels grow
 * deeper than was meant. @blocks has callees first, and is read backwards. */
static int *find_levels(const GPtrArray *blocks, guint n_ids)
{
    int *levels = g_new0(int, n_ids);
    for (guint i = blocks->len; i > 0; i--) {
        const QissBlock *block = blocks->pdata[i - 1];
        if (!block->has_calls)
            continue;
        for (guint j = 0; j < block->n_ops; j++) {
            const QissCall *call = block->ops[j].call;
            if (call)
                levels[call->callee->id] = MAX(levels[call->callee->id], levels[block->id] + 1);
        }
    }
    return levels;
}

/* The rows under @block, if the calls in the first @shown_levels are labelled. Calls of one name in
 * one block share a row. Counting stops once there are more than MAX_ROWS. */
static int count_rows(const QissBlock *block, const int *levels, int shown_levels)
{
    if (levels[block->id] >= shown_levels)
        return 0;
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    int rows = 0;
    for (guint i = 0; i < block->n_ops && rows <= MAX_ROWS; i++) {
        const QissCall *call = block->ops[i].call;
        if (!calls_user_gate(call))
            continue;
        gboolean is_new_name = g_hash_table_add(names, (gpointer)call->callee->name);
        if (is_new_name)
            rows += 1 + count_rows(call->callee, levels, shown_levels);
    }
    return rows;
}

void qiss_label_imported_calls(QissBlock *root)
{
    if (!root->has_calls)
        return;
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    g_autofree int *levels = find_levels(blocks, qiss_dag_n_blocks(root->dag));
    int shown_levels = 1;
    while (shown_levels < MAX_LEVELS && count_rows(root, levels, shown_levels + 1) <= MAX_ROWS)
        shown_levels++;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        if (levels[block->id] >= shown_levels)
            continue;
        for (guint j = 0; j < block->n_ops; j++) {
            QissCall *call = block->ops[j].call;
            if (!calls_user_gate(call))
                continue;
            call->label = call->callee->name;
            call->lists_parts = levels[call->callee->id] < shown_levels;
        }
    }
}
