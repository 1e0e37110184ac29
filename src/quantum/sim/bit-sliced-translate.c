#include "quantum/sim/bit-sliced-translate.h"

static void emit(QissTranslator *translator, QissStep step)
{
    translator->steps[translator->n_steps++] = step;
    if (translator->n_steps == QISS_MAX_BUFFERED_STEPS) {
        translator->flush(translator->data);
        g_assert(translator->n_steps == 0);
    }
}

static guint32 plane_of(const QissTranslator *translator, gint64 qubit)
{
    return translator->first_qubit + (guint32)qubit;
}

static gboolean is_classical(const QissTranslator *translator, gint64 qubit)
{
    return translator->qubits[qubit].lower_planes == 0;
}

/* Makes @qubit a control of @step. A step has room for two, so when both are taken, an extra step
 * first merges them into the scratch plane. */
static void add_control(QissTranslator *translator, QissStep *step, gint64 qubit)
{
    if (!is_classical(translator, qubit))
        translator->entangles = TRUE;
    if (step->control_b != QISS_PLANE_ONES) {
        emit(translator, (QissStep){.kind = QISS_STEP_STORE_AND,
                                    .control_a = step->control_a,
                                    .control_b = step->control_b,
                                    .target = QISS_PLANE_CONTROLS});
        step->control_a = QISS_PLANE_CONTROLS;
    }
    if (step->control_a == QISS_PLANE_ONES)
        step->control_a = plane_of(translator, qubit);
    else
        step->control_b = plane_of(translator, qubit);
}

static void set_target(const QissTranslator *translator, QissStep *step, gint64 qubit)
{
    step->target = plane_of(translator, qubit);
    step->lower_planes = translator->qubits[qubit].lower_planes;
    step->angle_bits = translator->qubits[qubit].angle_bits;
}

/* Returns the first of a run of zeroed planes that is long enough for any angle of the circuit. */
static guint32 allocate_lower_planes(QissTranslator *translator)
{
    GArray *free_runs = translator->free_runs;
    if (free_runs->len > 0) {
        guint32 reused = g_array_index(free_runs, guint32, free_runs->len - 1);
        g_array_set_size(free_runs, free_runs->len - 1);
        return reused;
    }
    guint32 fresh = translator->planes;
    translator->planes += translator->angle_bits;
    return fresh;
}

/* H takes the classical value b to the angle of b half turns, whose top bit is b. So that direction
 * needs no step: the qubit's plane is only read in another way from here on. */
static void translate_hadamard(QissTranslator *translator, gint64 qubit)
{
    QissQubitStorage *storage = &translator->qubits[qubit];
    if (is_classical(translator, qubit)) {
        storage->lower_planes = allocate_lower_planes(translator);
        storage->angle_bits = 1;
        return;
    }
    QissStep step = {.kind = QISS_STEP_TO_CLASSICAL};
    set_target(translator, &step, qubit);
    emit(translator, step);
    g_array_append_val(translator->free_runs, storage->lower_planes);
    storage->lower_planes = 0;
}

/* X with any number of controls. The target of a temporary AND must be zero before the gate, and
 * that of its inverse after it. Only a classical target can be checked for that. */
static void translate_flip(QissTranslator *translator, const QissFlatGate *gate)
{
    gboolean on_classical = is_classical(translator, gate->target);
    QissStep step = {.kind = on_classical ? QISS_STEP_FLIP_CLASSICAL : QISS_STEP_FLIP_FOURIER};
    for (gint64 i = 0; i < gate->n_controls; i++)
        add_control(translator, &step, gate->controls[i]);
    set_target(translator, &step, gate->target);

    if (!on_classical && (gate->gate == QISS_GATE_AND || gate->gate == QISS_GATE_UNAND))
        translator->entangles = TRUE;
    QissStep check = {.kind = QISS_STEP_CHECK_ZERO, .target = step.target};
    if (gate->gate == QISS_GATE_AND)
        emit(translator, check);
    emit(translator, step);
    if (gate->gate == QISS_GATE_UNAND)
        emit(translator, check);
}

/* A controlled phase gate is symmetric in its qubits, so any of them can be taken as the target. If
 * one is in the Fourier basis, the angle is added to its own, and the others are controls. If all
 * are classical, all are controls, and the angle is added to the global phase. */
static void translate_phase(QissTranslator *translator, const QissFlatGate *gate)
{
    if (gate->angle == 0)
        return;
    QissStep step = {.kind = QISS_STEP_ADD_ANGLE,
                     .target = QISS_PLANE_GLOBAL_PHASE,
                     .lower_planes = QISS_PLANE_GLOBAL_PHASE + 1,
                     .angle = gate->angle};
    guint8 angle_bits = qiss_angle_bits(gate->angle);
    for (gint64 i = 0; i <= gate->n_controls; i++) {
        gint64 qubit = i < gate->n_controls ? gate->controls[i] : gate->target;
        gboolean has_fourier_target = step.target != QISS_PLANE_GLOBAL_PHASE;
        if (is_classical(translator, qubit) || has_fourier_target) {
            add_control(translator, &step, qubit);
        } else {
            QissQubitStorage *storage = &translator->qubits[qubit];
            storage->angle_bits = MAX(storage->angle_bits, angle_bits);
            set_target(translator, &step, qubit);
        }
    }
    /* An addition changes no bit below the lowest one of what is added. */
    step.angle_bits = angle_bits;
    emit(translator, step);
}

void qiss_translate(const QissFlatGate *gate, gpointer data)
{
    QissTranslator *translator = data;
    translator->gates++;
    switch (qiss_gates[gate->gate].action) {
    case QISS_ACTION_PHASE:
        translate_phase(translator, gate);
        break;
    case QISS_ACTION_FLIP:
        translate_flip(translator, gate);
        break;
    case QISS_ACTION_HADAMARD:
        translate_hadamard(translator, gate->target);
        break;
    case QISS_ACTION_BY_RULE:
        qiss_walk_rule(gate, qiss_translate, translator);
        break;
    case QISS_ACTION_MEASURE:
        break;
    }
}
