#include "grover/prove/symbolic-sim.h"
#include "base/memory.h"

#define MOST_NODES (1U << 29)

/* After so many gates and copied terms, there must be room for as many more, and for the network's
 * tables to double. */
#define UNCHECKED_WORK 16384
#define BYTES_PER_WORK 128

/* A bit is a form too, whose weights are half turns: the XOR of its signals. So a CNOT adds one
 * term, and the same CNOT takes it out again. */
typedef struct {
    gboolean is_wave;
    QissPolynomial *form;
    GArray *xors;     /* of its first terms, as far as they are known */
    gint64 last_gate; /* the number of the last gate that it controlled */
} Qubit;

typedef struct {
    gint64 qubit;
    QissPolynomial *before, *after;
    gboolean made_wave;
} Hadamard;

struct QissSymbolicSim {
    QissXag *net;
    gint64 width;
    Qubit *qubits;
    QissPolynomial *phase;   /* of the whole state */
    QissPolynomial *nothing; /* is zero in every state */
    GArray *hadamards;       /* that have not been undone */
    gboolean has_marked;
    gint64 gates; /* so far */
    gint64 unchecked_work;
    GError *error;
};

static void clear_hadamard(gpointer data)
{
    Hadamard *hadamard = data;
    g_array_unref(hadamard->before);
    g_array_unref(hadamard->after);
}

static void add(Qubit *qubit, QissSignal signal, QissAngle weight)
{
    guint changed = qiss_polynomial_add(qubit->form, signal, weight);
    if (changed < qubit->xors->len)
        g_array_set_size(qubit->xors, changed);
}

QissSymbolicSim *qiss_symbolic_sim_new(QissXag *net, gint64 width, gint64 bits)
{
    QissSymbolicSim *trace = g_new(QissSymbolicSim, 1);
    *trace = (QissSymbolicSim){.net = net,
                               .width = MAX(width, bits),
                               .qubits = g_new(Qubit, MAX(width, bits)),
                               .phase = qiss_polynomial_new(),
                               .nothing = qiss_polynomial_new(),
                               .hadamards = g_array_new(FALSE, FALSE, sizeof(Hadamard))};
    g_array_set_clear_func(trace->hadamards, clear_hadamard);
    for (gint64 i = 0; i < trace->width; i++) {
        GArray *xors = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(QissSignal)), 1);
        trace->qubits[i] = (Qubit){FALSE, qiss_polynomial_new(), xors, 0};
        add(&trace->qubits[i], i < bits ? qiss_xag_signal(net, 1 + i) : QISS_SIGNAL_FALSE,
            QISS_HALF_TURN);
    }
    return trace;
}

void qiss_symbolic_sim_free(QissSymbolicSim *trace)
{
    for (gint64 i = 0; i < trace->width; i++) {
        g_array_unref(trace->qubits[i].form);
        g_array_unref(trace->qubits[i].xors);
    }
    g_free(trace->qubits);
    g_array_unref(trace->phase);
    g_array_unref(trace->nothing);
    g_array_unref(trace->hadamards);
    g_clear_error(&trace->error);
    g_free(trace);
}

static void require(QissSymbolicSim *trace, gboolean holds, const char *what, gint64 qubit)
{
    if (!holds && !trace->error)
        (void)QISS_FAIL(&trace->error, FAILED,
                        "it could not be shown that %s (qubit %" G_GINT64_FORMAT ")", what, qubit);
}

QissSignal qiss_symbolic_sim_bit(QissSymbolicSim *trace, gint64 qubit)
{
    const Qubit *own = &trace->qubits[qubit];
    require(trace, !own->is_wave, "a control is 0 or 1", qubit);
    QissSignal sum = g_array_index(own->xors, QissSignal, own->xors->len - 1);
    while (own->xors->len < own->form->len) {
        sum = qiss_xag_xor(trace->net, sum, QISS_TERM(own->form, own->xors->len).signal);
        g_array_append_val(own->xors, sum);
    }
    return sum ^ (QISS_TERM(own->form, 0).weight != 0);
}

/* Whether @form is half a turn times one @signal. */
static gboolean is_plain(const QissPolynomial *form, QissSignal *signal)
{
    QissAngle constant = QISS_TERM(form, 0).weight;
    *signal = (form->len > 1 ? QISS_TERM(form, 1).signal : QISS_SIGNAL_FALSE) ^ (constant != 0);
    return 2 * constant == 0 &&
           (form->len == 1 || (form->len == 2 && QISS_TERM(form, 1).weight == QISS_HALF_TURN));
}

/* H turns a wave into a bit if twice its angle is zero. In an inverse Fourier transform, twice the
 * angle is the last one less the bit that it became. */
static QissSignal read_wave(QissSymbolicSim *trace, gint64 qubit)
{
    const QissPolynomial *angle = trace->qubits[qubit].form;
    g_autoptr(GArray) twice = qiss_polynomial_new();
    for (guint i = 0; i < angle->len; i++)
        qiss_polynomial_add(twice, QISS_TERM(angle, i).signal, 2 * QISS_TERM(angle, i).weight);
    gboolean is_zero = twice->len == 1 && QISS_TERM(twice, 0).weight == 0;
    require(trace, is_zero || qiss_polynomial_equal(twice, trace->nothing), "an H gives 0 or 1",
            qubit);
    QissSignal bit = QISS_SIGNAL_FALSE;
    if (!trace->error && !is_plain(angle, &bit))
        bit = qiss_xag_readout(trace->net, angle);
    g_array_unref(trace->nothing);
    trace->nothing = g_array_copy((QissPolynomial *)angle);
    qiss_polynomial_add(trace->nothing, bit, QISS_HALF_TURN);
    return bit;
}

/* Two H cancel. That is used only after the marking, where the circuit retraces its steps. */
static void hadamard(QissSymbolicSim *trace, gint64 qubit)
{
    Qubit *own = &trace->qubits[qubit];
    GArray *past = trace->hadamards;
    const Hadamard *last = past->len ? &g_array_index(past, Hadamard, past->len - 1) : NULL;
    if (trace->has_marked && last && last->qubit == qubit && last->made_wave == own->is_wave &&
        qiss_polynomial_equal(last->after, own->form)) {
        g_array_unref(own->form);
        own->form = g_array_ref(last->before);
        g_array_remove_index(past, past->len - 1);
    } else {
        QissPolynomial *after = qiss_polynomial_new();
        qiss_polynomial_add(after, (own->is_wave ? read_wave : qiss_symbolic_sim_bit)(trace, qubit),
                            QISS_HALF_TURN);
        g_array_append_vals(past, &(Hadamard){qubit, own->form, after, !own->is_wave}, 1);
        own->form = g_array_copy(after);
    }
    own->is_wave = !own->is_wave;
    trace->unchecked_work += trace->nothing->len;
    g_array_set_size(own->xors, 1);
}

static void add_phase(QissSymbolicSim *trace, QissSignal a, QissSignal b, QissAngle angle)
{
    qiss_polynomial_add(trace->phase, qiss_xag_and(trace->net, a, b), angle);
    trace->has_marked = TRUE;
}

/* A flip leaves |+> as it is, and negates |->. */
static void flip(QissSymbolicSim *trace, const QissFlatGate *gate, QissSignal controls)
{
    Qubit *target = &trace->qubits[gate->target];
    QissSignal is_minus = QISS_SIGNAL_FALSE;
    if (gate->gate == QISS_GATE_AND)
        require(trace, qiss_symbolic_sim_bit(trace, gate->target) == QISS_SIGNAL_FALSE,
                "a temporary AND meets a zero", gate->target);
    if (target->is_wave) {
        require(trace, is_plain(target->form, &is_minus), "a flip meets |+> or |->", gate->target);
        add_phase(trace, controls, is_minus, QISS_HALF_TURN);
    } else {
        add(target, controls, QISS_HALF_TURN);
    }
    if (gate->gate == QISS_GATE_UNAND)
        require(trace, qiss_symbolic_sim_bit(trace, gate->target) == QISS_SIGNAL_FALSE,
                "a temporary AND is undone on its own value", gate->target);
}

static void check_memory(QissSymbolicSim *trace)
{
    double nodes = trace->net->nodes->len;
    trace->unchecked_work = 0;
    if (nodes > MOST_NODES)
        (void)QISS_FAIL(&trace->error, LIMIT, "the circuit has more than 2^29 distinct signals");
    else
        qiss_memory_check(nodes * QISS_ARRAY_BYTES(QissNode) + UNCHECKED_WORK * BYTES_PER_WORK,
                          "the proof", &trace->error);
}

void qiss_symbolic_sim_apply(const QissFlatGate *gate, gpointer data)
{
    QissSymbolicSim *trace = data;
    if (!trace->error && ++trace->unchecked_work > UNCHECKED_WORK)
        check_memory(trace);
    if (trace->error)
        return;
    trace->gates++;
    QissSignal controls = QISS_SIGNAL_TRUE;
    for (gint64 i = 0; i < gate->n_controls; i++) {
        Qubit *control = &trace->qubits[gate->controls[i]];
        require(trace, gate->controls[i] != gate->target && control->last_gate != trace->gates,
                "a gate's qubits differ", gate->controls[i]);
        control->last_gate = trace->gates;
        controls =
            qiss_xag_and(trace->net, controls, qiss_symbolic_sim_bit(trace, gate->controls[i]));
    }
    QissAction action = qiss_gates[gate->gate].action;
    if (action == QISS_ACTION_FLIP)
        flip(trace, gate, controls);
    else if (action == QISS_ACTION_PHASE && trace->qubits[gate->target].is_wave)
        add(&trace->qubits[gate->target], controls, gate->angle);
    else if (action == QISS_ACTION_PHASE)
        add_phase(trace, controls, qiss_symbolic_sim_bit(trace, gate->target), gate->angle);
    else if (action == QISS_ACTION_HADAMARD)
        hadamard(trace, gate->target);
    else if (gate->gate == QISS_GATE_MINUS || gate->gate == QISS_GATE_UNMINUS)
        qiss_walk_rule(gate, qiss_symbolic_sim_apply, trace);
    else
        require(trace, FALSE, "every gate is an H, a flip or a phase", gate->target);
}

gboolean qiss_symbolic_sim_find_marked(QissXag *net, const QissBlock *block, gint64 bits,
                                       QissSignal *sign, GError **error)
{
    g_autoptr(QissSymbolicSim) trace = qiss_symbolic_sim_new(net, block->width, bits);
    qiss_walk(block, qiss_symbolic_sim_apply, trace);
    for (gint64 i = 0; i < trace->width; i++)
        require(trace,
                !trace->qubits[i].is_wave &&
                    qiss_symbolic_sim_bit(trace, i) == (i < bits ? qiss_xag_signal(net, 1 + i) : 0),
                "every qubit comes back clean", i);
    if (!trace->error)
        return is_plain(trace->phase, sign) ||
               QISS_FAIL(error, FAILED, "it could not be shown that the phase is 1 or -1");
    g_propagate_error(error, g_steal_pointer(&trace->error));
    return FALSE;
}
