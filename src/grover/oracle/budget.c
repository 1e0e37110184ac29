/* The circuit with the fewest Toffolis within a budget of qubits. Each kind that may fit is built
 * and counted, so the choice rests on the gates. */
#include "grover/oracle/constructions.h"

typedef struct {
    gint64 budget;
    QissProgram *best;
    gint64 toffolis, min_qubits;
} Choice;

/* Of @block run forwards and backwards. Undoing an AND takes none. */
static void count_toffolis(const QissBlock *block, gint64 (*counts)[2])
{
    gint64 *own = counts[block->id];
    for (guint i = 0; i < block->n_ops; i++) {
        const QissOp *op = &block->ops[i];
        for (int backwards = 0; backwards < 2; backwards++)
            own[backwards] +=
                op->repeat.value *
                (op->call ? counts[op->call->callee->id][backwards != op->call->inverted]
                          : op->gate == QISS_GATE_CCNOT ||
                                op->gate == (backwards ? QISS_GATE_UNAND : QISS_GATE_AND));
    }
}

/* Takes @program, and returns whether it fits. */
static gboolean consider(Choice *choice, QissProgram *program)
{
    g_autoptr(QissProgram) own = program;
    QissBlock *lowered = program->roots[QISS_ROOT_ROTATION];
    qiss_rewrite(&lowered, 1, QISS_RULES_EXPORT);
    gint64 qubits = MAX(lowered->width, program->register_qubits);
    choice->min_qubits = MIN(choice->min_qubits, qubits);
    if (qubits > choice->budget)
        return FALSE;
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&lowered, 1);
    gint64(*counts)[2] = g_malloc0_n(qiss_dag_n_blocks(program->dag), sizeof *counts);
    for (guint i = 0; i < blocks->len; i++)
        count_toffolis(blocks->pdata[i], counts);
    if (counts[lowered->id][0] < choice->toffolis) {
        choice->toffolis = counts[lowered->id][0];
        own = choice->best;
        choice->best = program;
    }
    g_free(counts);
    return TRUE;
}

QissProgram *qiss_build_within_budget(const QissProblem *problem, GError **error)
{
    Choice choice = {problem->max_qubits, NULL, G_MAXINT64, G_MAXINT64};
    if (!consider(&choice, qiss_build_toffoli(problem))) {
        gint64 least = G_MAXINT64;
        QissProgram *segmented = qiss_build_toffoli_in_segments(problem, &least);
        choice.min_qubits = MIN(choice.min_qubits, least);
        if (segmented)
            consider(&choice, segmented);
    }
    /* Deeper nesting runs the shifts more often, so it is of use only where nothing else fits. */
    for (int levels = 1; levels <= QISS_NARROW_LEVELS &&
                         !consider(&choice, qiss_build_narrow_with_levels(problem, levels));)
        levels++;
    g_autofree char *budget = qiss_format_plural(choice.budget, "qubit");
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    return choice.best
               ? choice.best
               : QISS_FAIL_NULL(
                     error, INPUT,
                     "no circuit for %s fits in %s; the least that works is %" G_GINT64_FORMAT,
                     days, budget, choice.min_qubits);
}
