#include "quantum/sim/bit-sliced-translate.h"

static void emit(QissTranslator *translator, QissStep step)
{
    translator->steps[translator->n_steps++] = step;
    if (translator->n_steps == QISS_STEP_BUFFER)
        translator->flush(translator->data);
}

static guint32 plane_of(const QissTranslator *translator, gint64 qubit)
{
    return translator->first_qubit + (guint32)qubit;
}

static gboolean is_bit(const QissTranslator *translator, gint64 qubit)
{
    return translator->forms[qubit].rest == 0;
}

static void add_control(QissTranslator *translator, QissStep *step, gint64 qubit)
{
    translator->entangles |= !is_bit(translator, qubit);
    if (step->b != QISS_PLANE_ONES) {
        emit(translator, (QissStep){QISS_STEP_SET, 0, step->a, step->b, QISS_PLANE_CONTROLS, 0, 0});
        step->a = QISS_PLANE_CONTROLS;
    }
    *(step->a == QISS_PLANE_ONES ? &step->a : &step->b) = plane_of(translator, qubit);
}

static void aim(const QissTranslator *translator, QissStep *step, gint64 qubit)
{
    step->target = plane_of(translator, qubit);
    step->rest = translator->forms[qubit].rest;
    step->places = translator->forms[qubit].places;
}

static void hadamard(QissTranslator *translator, gint64 qubit)
{
    QissQubitForm *form = &translator->forms[qubit];
    GArray *unused = translator->unused;
    if (form->rest != 0) {
        QissStep step = {.kind = QISS_STEP_COLLAPSE};
        aim(translator, &step, qubit);
        emit(translator, step);
        g_array_append_val(unused, form->rest);
        form->rest = 0;
    } else if (unused->len > 0) {
        *form = (QissQubitForm){g_array_index(unused, guint32, unused->len - 1), 1};
        g_array_set_size(unused, unused->len - 1);
    } else {
        *form = (QissQubitForm){translator->planes, 1};
        translator->planes += translator->places;
    }
}

static void flip(QissTranslator *translator, const QissFlatGate *gate)
{
    gboolean on_bit = is_bit(translator, gate->target);
    QissStep step = {.kind = on_bit ? QISS_STEP_FLIP : QISS_STEP_SWAP};
    for (gint64 i = 0; i < gate->n_controls; i++)
        add_control(translator, &step, gate->controls[i]);
    aim(translator, &step, gate->target);

    QissStep check = {.kind = QISS_STEP_CHECK, .target = step.target};
    translator->entangles |=
        !on_bit && (gate->gate == QISS_GATE_AND || gate->gate == QISS_GATE_UNAND);
    if (gate->gate == QISS_GATE_AND)
        emit(translator, check);
    emit(translator, step);
    if (gate->gate == QISS_GATE_UNAND)
        emit(translator, check);
}

/* A phase gate is symmetric in its qubits. It turns the one that is no bit, or else the term. */
static void turn(QissTranslator *translator, const QissFlatGate *gate)
{
    if (gate->angle == 0)
        return;
    QissStep step = {.kind = QISS_STEP_TURN,
                     .target = QISS_PLANE_GLOBAL_PHASE,
                     .rest = QISS_PLANE_GLOBAL_PHASE + 1,
                     .angle = gate->angle};
    guint8 places = qiss_angle_bits(gate->angle);
    for (gint64 i = 0; i <= gate->n_controls; i++) {
        gint64 qubit = i < gate->n_controls ? gate->controls[i] : gate->target;
        if (is_bit(translator, qubit) || step.target != QISS_PLANE_GLOBAL_PHASE) {
            add_control(translator, &step, qubit);
        } else {
            translator->forms[qubit].places = MAX(translator->forms[qubit].places, places);
            aim(translator, &step, qubit);
        }
    }
    step.places = places;
    emit(translator, step);
}

void qiss_translate(const QissFlatGate *gate, gpointer translator)
{
    ((QissTranslator *)translator)->gates++;
    switch (qiss_gates[gate->gate].action) {
    case QISS_ACTION_PHASE:
        turn(translator, gate);
        break;
    case QISS_ACTION_FLIP:
        flip(translator, gate);
        break;
    case QISS_ACTION_HADAMARD:
        hadamard(translator, gate->target);
        break;
    case QISS_ACTION_BY_RULE:
        qiss_walk_rule(gate, qiss_translate, translator);
        break;
    case QISS_ACTION_MEASURE:
        break;
    }
}
