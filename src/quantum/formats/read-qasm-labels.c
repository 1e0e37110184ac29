#include "quantum/formats/read-qasm-labels.h"

#define MAX_LEVELS 4
#define MAX_ROWS 60

/* A built-in gate of many controls is a block too, but not one of the user's. */
static gboolean calls_user_gate(const QissCall *call)
{
    return call && (call->callee->n_ops != 1 || call->callee->ops->gate != QISS_GATE_MCX);
}

/* By the longest path, so that no path meets more labels than were meant. */
static int *find_levels(const GPtrArray *blocks, guint size)
{
    int *levels = g_new0(int, size);
    for (guint i = blocks->len; i > 0; i--) {
        const QissBlock *block = blocks->pdata[i - 1];
        for (guint j = 0; block->has_calls && j < block->n_ops; j++) {
            const QissCall *call = block->ops[j].call;
            if (call)
                levels[call->callee->id] = MAX(levels[call->callee->id], levels[block->id] + 1);
        }
    }
    return levels;
}

/* Counting stops once there are too many. */
static int count_rows(const QissBlock *block, const int *levels, int shown)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    int rows = 0;
    for (guint i = 0; levels[block->id] < shown && i < block->n_ops && rows <= MAX_ROWS; i++) {
        const QissCall *call = block->ops[i].call;
        if (calls_user_gate(call) && g_hash_table_add(names, (gpointer)call->callee->name))
            rows += 1 + count_rows(call->callee, levels, shown);
    }
    return rows;
}

void qiss_label_imported_calls(QissBlock *root)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    g_autofree int *levels = find_levels(blocks, qiss_dag_n_blocks(root->dag));
    int shown = 1;
    while (root->has_calls && shown < MAX_LEVELS && count_rows(root, levels, shown + 1) <= MAX_ROWS)
        shown++;
    for (guint i = 0; i < blocks->len; i++) {
        const QissBlock *block = blocks->pdata[i];
        for (guint j = 0; levels[block->id] < shown && j < block->n_ops; j++) {
            QissCall *call = block->ops[j].call;
            if (!calls_user_gate(call))
                continue;
            call->label = call->callee->name;
            call->lists_parts = levels[call->callee->id] < shown;
        }
    }
}
