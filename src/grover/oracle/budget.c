/* Chooses the circuit with the fewest Toffolis within a budget of qubits (--max-qubits).
 *
 * The candidates trade qubits for recomputation:
 *
 *   1. `toffoli`, which keeps every AND.
 *   2. If that does not fit, `toffoli` in segments, which keeps the ANDs of some shifts at a time.
 *   3. `narrow`, with the fewest levels of checkpoints that fit.
 *
 * Each candidate is built, lowered and counted, so the choice rests on its gates and not on a
 * formula. That takes at most five builds. */
#include "grover/oracle/constructions.h"

/* The state of the choice, after the candidates so far. */
typedef struct {
    gint64 budget;
    QissProgram *best;    /* The cheapest candidate that fits, or NULL. */
    gint64 best_toffolis; /* The Toffolis in its Grover rotation. */
    gint64 min_qubits;    /* The narrowest candidate's qubits, whether or not it fits. */
} Choice;

/* Undoing a temporary AND takes no Toffoli, so a block and its inverse have different counts. */
typedef struct {
    gint64 forwards;
    gint64 backwards;
} Toffolis;

/* Counts one repeat of @op. @by_block has the counts of all callees, by their ids. */
static Toffolis toffolis_of_op(const QissOp *op, const Toffolis *by_block)
{
    if (op->call) {
        Toffolis callee = by_block[op->call->callee->id];
        if (op->call->inverted)
            return (Toffolis){.forwards = callee.backwards, .backwards = callee.forwards};
        return callee;
    }
    switch (op->gate) {
    case QISS_GATE_CCNOT:
        return (Toffolis){.forwards = 1, .backwards = 1};
    case QISS_GATE_AND:
        return (Toffolis){.forwards = 1};
    case QISS_GATE_UNAND:
        return (Toffolis){.backwards = 1};
    default:
        return (Toffolis){0};
    }
}

/* Counts the Toffolis of @root, which must have no multi-controlled gates left. Callees are listed
 * before their callers, so one pass over the blocks is enough. */
static gint64 count_toffolis(QissBlock *root)
{
    g_autoptr(GPtrArray) blocks = qiss_blocks_reached(&root, 1);
    g_autofree Toffolis *by_block = g_new0(Toffolis, qiss_dag_n_blocks(root->dag));
    for (guint b = 0; b < blocks->len; b++) {
        const QissBlock *block = blocks->pdata[b];
        for (guint i = 0; i < block->n_ops; i++) {
            const QissOp *op = &block->ops[i];
            Toffolis once = toffolis_of_op(op, by_block);
            by_block[block->id].forwards += op->repeat.value * once.forwards;
            by_block[block->id].backwards += op->repeat.value * once.backwards;
        }
    }
    return by_block[root->id].forwards;
}

/* Takes ownership of @candidate, and keeps it if it is the best so far. Returns whether it fits. */
static gboolean consider(Choice *choice, QissProgram *candidate)
{
    g_autoptr(QissProgram) program = candidate;
    /* Lowering turns multi-controlled gates into Toffolis and an ancilla, which both count. It
     * makes new blocks, and leaves the program's roots as they are. */
    QissBlock *lowered = program->roots[QISS_ROOT_ROTATION];
    qiss_rewrite(&lowered, 1, QISS_RULES_EXPORT);
    gint64 qubits = MAX(lowered->width, program->register_qubits);
    choice->min_qubits = MIN(choice->min_qubits, qubits);
    if (qubits > choice->budget)
        return FALSE;

    gint64 toffolis = count_toffolis(lowered);
    if (toffolis < choice->best_toffolis) {
        g_clear_pointer(&choice->best, qiss_program_free);
        choice->best = g_steal_pointer(&program);
        choice->best_toffolis = toffolis;
    }
    return TRUE;
}

static void consider_segments(Choice *choice, const QissProblem *problem)
{
    gint64 min_qubits = G_MAXINT64;
    QissProgram *segmented = qiss_build_toffoli_in_segments(problem, &min_qubits);
    if (segmented)
        consider(choice, segmented);
    else
        choice->min_qubits = MIN(choice->min_qubits, min_qubits);
}

QissProgram *qiss_build_within_budget(const QissProblem *problem, GError **error)
{
    g_assert(problem->max_qubits != 0);
    Choice choice = {
        .budget = problem->max_qubits,
        .best_toffolis = G_MAXINT64,
        .min_qubits = G_MAXINT64,
    };
    if (!consider(&choice, qiss_build_toffoli(problem)))
        consider_segments(&choice, problem);
    /* Deeper nesting runs the shifts more often, so the first depth that fits is the cheapest. */
    for (int levels = 1; levels <= QISS_NARROW_LEVELS; levels++) {
        if (consider(&choice, qiss_build_narrow_with_levels(problem, levels)))
            break;
    }
    if (choice.best)
        return choice.best;

    g_autofree char *budget = qiss_format_plural(choice.budget, "qubit");
    g_autofree char *days = qiss_format_plural(problem->days, "day");
    return QISS_FAIL_NULL(error, INPUT,
                          "no circuit for %s fits in %s; the least that works is %" G_GINT64_FORMAT,
                          days, budget, choice.min_qubits);
}
