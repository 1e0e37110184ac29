#include "quantum/sim/bit-sliced-translate.h"

static void emit(QissTranslator *translator, QissStep step)
{
    translator->steps[translator->n_steps++] = step;
    if (translator->n_steps == QISS_MAX_BUFFERED_STEPS)
        translator->flush(translator->data);
}

static guint32 plane_of(const QissTranslator *translator, gint64 qubit)
{
    return translator->first_qubit + (guint32)qubit;
}

static gboolean is_classical(const QissTranslator *translator, gint64 qubit)
{
    return translator->qubits[qubit].lower_planes == 0;
}

static void add_control(QissTranslator *translator, QissStep *step, gint64 qubit)
{
    translator->entangles |= !is_classical(translator, qubit);
    if (step->control_b != QISS_PLANE_ONES) {
        emit(translator, (QissStep){QISS_STEP_STORE_AND, 0, step->control_a, step->control_b,
                                    QISS_PLANE_CONTROLS, 0, 0});
        step->control_a = QISS_PLANE_CONTROLS;
    }
    *(step->control_a == QISS_PLANE_ONES ? &step->control_a : &step->control_b) =
        plane_of(translator, qubit);
}

static void set_target(const QissTranslator *translator, QissStep *step, gint64 qubit)
{
    step->target = plane_of(translator, qubit);
    step->lower_planes = translator->qubits[qubit].lower_planes;
    step->angle_bits = translator->qubits[qubit].angle_bits;
}

static void translate_hadamard(QissTranslator *translator, gint64 qubit)
{
    QissQubitStorage *storage = &translator->qubits[qubit];
    GArray *free_runs = translator->free_runs;
    if (storage->lower_planes != 0) {
        QissStep step = {.kind = QISS_STEP_TO_CLASSICAL};
        set_target(translator, &step, qubit);
        emit(translator, step);
        g_array_append_val(free_runs, storage->lower_planes);
        storage->lower_planes = 0;
    } else if (free_runs->len > 0) {
        *storage = (QissQubitStorage){g_array_index(free_runs, guint32, free_runs->len - 1), 1};
        g_array_set_size(free_runs, free_runs->len - 1);
    } else {
        *storage = (QissQubitStorage){translator->planes, 1};
        translator->planes += translator->angle_bits;
    }
}

static void translate_flip(QissTranslator *translator, const QissFlatGate *gate)
{
    gboolean on_classical = is_classical(translator, gate->target);
    QissStep step = {.kind = on_classical ? QISS_STEP_FLIP_CLASSICAL : QISS_STEP_FLIP_FOURIER};
    for (gint64 i = 0; i < gate->n_controls; i++)
        add_control(translator, &step, gate->controls[i]);
    set_target(translator, &step, gate->target);

    QissStep check = {.kind = QISS_STEP_CHECK_ZERO, .target = step.target};
    translator->entangles |=
        !on_classical && (gate->gate == QISS_GATE_AND || gate->gate == QISS_GATE_UNAND);
    if (gate->gate == QISS_GATE_AND)
        emit(translator, check);
    emit(translator, step);
    if (gate->gate == QISS_GATE_UNAND)
        emit(translator, check);
}

/* A phase gate is symmetric in its qubits. It turns the one that is no bit, or else the term. */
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
        if (is_classical(translator, qubit) || step.target != QISS_PLANE_GLOBAL_PHASE) {
            add_control(translator, &step, qubit);
        } else {
            translator->qubits[qubit].angle_bits =
                MAX(translator->qubits[qubit].angle_bits, angle_bits);
            set_target(translator, &step, qubit);
        }
    }
    step.angle_bits = angle_bits;
    emit(translator, step);
}

void qiss_translate(const QissFlatGate *gate, gpointer translator)
{
    ((QissTranslator *)translator)->gates++;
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
