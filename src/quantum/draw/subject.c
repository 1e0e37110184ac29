#include "quantum/draw/subject.h"
#include "base/error.h"

QissBlock *qiss_subject_search(const QissProgram *program, gint64 rotations)
{
    QissBlock *const *roots = program->roots;
    QissBlock *search = qiss_block_new(program->dag, "search", program->register_qubits);
    qiss_block_include(search, roots[QISS_ROOT_PREPARE])->label = "Preparation";
    QISS_REPEAT(search, roots[QISS_ROOT_ROTATION], qiss_fixed(rotations),
                {0, roots[QISS_ROOT_ROTATION]->arguments, 0});
    qiss_block_include(search, roots[QISS_ROOT_MEASURE])->label = "Measurement";
    return search;
}

static gboolean is_run_call(const QissOp *op)
{
    return op->call && op->repeat.value > 0;
}

static void add_rows(GPtrArray *rows, const QissBlock *block, GHashTable *seen)
{
    if (!g_hash_table_add(seen, (gpointer)block))
        return;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissCall *call = block->ops[i].call;
        if (!is_run_call(&block->ops[i]))
            continue;
        if (call->label && !g_ptr_array_find_with_equal_func(rows, call->label, g_str_equal, NULL))
            g_ptr_array_add(rows, (gpointer)call->label);
        if (!call->label || call->lists_parts)
            add_rows(rows, call->callee, seen);
    }
}

GPtrArray *qiss_subject_rows(const QissBlock *const *blocks, guint n_blocks)
{
    GPtrArray *rows = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < n_blocks; i++)
        add_rows(rows, blocks[i], seen);
    return rows;
}

/* Returns the row that @name means, or NULL. Case matters only where two rows differ by it. */
static const char *find_row(const GPtrArray *rows, const char *name)
{
    const char *found = NULL;
    for (guint i = 0; i < rows->len; i++) {
        if (g_str_equal(rows->pdata[i], name))
            return rows->pdata[i];
        if (!found && g_ascii_strcasecmp(rows->pdata[i], name) == 0)
            found = rows->pdata[i];
    }
    return found;
}

/* Returns the call that runs forwards most often among those with the label @name, or else among
 * those of a block of that name. It is NULL if there are none. Sets @varies if they have several
 * callees. */
static const QissOp *find_call(QissBlock *whole, const char *name, gboolean is_label,
                               gboolean *varies)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&whole, 1);
    g_autofree double *runs = g_new0(double, qiss_dag_n_blocks(whole->dag));
    runs[whole->id] = 1;
    const QissOp *best = NULL;
    double most = 0;
    /* Callers come first here, so a block's runs are complete before it passes them on. */
    for (guint i = blocks->len; i > 0; i--) {
        const QissBlock *block = blocks->pdata[i - 1];
        for (guint j = 0; j < block->n_ops; j++) {
            const QissOp *op = &block->ops[j];
            if (!is_run_call(op))
                continue;
            double times = runs[block->id] * (double)op->repeat.value;
            /* Lowering gives an uncomputation a callee of its own, which is inverted already. */
            if (!op->call->inverted && !op->call->is_uncompute)
                runs[op->call->callee->id] += times;
            if (g_strcmp0(is_label ? op->call->label : op->call->callee->name, name) != 0)
                continue;
            if (best && most > 0 && times > 0 && best->call->callee != op->call->callee)
                *varies = TRUE;
            if (!best || times > most) {
                best = op;
                most = times;
            }
        }
    }
    return best;
}

/* Searches depth first for the first path from @block to the call @goal. */
static gboolean find_path(QissSubject *subject, const QissBlock *block, const QissOp *goal,
                          GHashTable *seen)
{
    if (!g_hash_table_add(seen, (gpointer)block))
        return FALSE;
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        if (op == goal || (is_run_call(op) && find_path(subject, op->call->callee, goal, seen))) {
            g_ptr_array_add(subject->path, (gpointer)op);
            subject->inverted = subject->inverted != op->call->inverted;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean qiss_subject_find(QissSubject *subject, QissBlock *whole, const char *name, GError **error)
{
    *subject = (QissSubject){.block = whole,
                             .path = g_ptr_array_new(),
                             .rows = qiss_subject_rows((const QissBlock *const *)&whole, 1)};
    if (!name)
        return TRUE;
    const char *row = find_row(subject->rows, name);
    /* A drawing shows a subroutine's name with spaces for its underscores. */
    g_autofree char *identifier = g_strdelimit(g_strdup(name), " ", '_');
    const QissOp *call = find_call(whole, row ? row : identifier, row != NULL, &subject->varies);
    if (!call) {
        g_autoptr(GString) list = g_string_new(NULL);
        for (guint i = 0; i < subject->rows->len; i++)
            g_string_append_printf(list, "%s'%s'", i ? ", " : "", (char *)subject->rows->pdata[i]);
        return QISS_REFUSE(error, name, "is not a component of this circuit, which has %s",
                           list->str);
    }
    subject->block = call->call->callee;
    subject->name = row ? row : subject->block->name;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    find_path(subject, whole, call, seen);
    g_assert(subject->path->len > 0);
    return TRUE;
}

void qiss_subject_clear(QissSubject *subject)
{
    g_clear_pointer(&subject->path, g_ptr_array_unref);
    g_clear_pointer(&subject->rows, g_ptr_array_unref);
}
