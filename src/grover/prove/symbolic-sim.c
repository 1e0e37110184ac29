#include "grover/prove/symbolic-sim.h"
#include "base/memory.h"

#define MAX_NODES (1U << 29)

/* After so many gates and copied terms, there must be room for as many more, and for the network's
 * tables to double. */
#define WORK_BETWEEN_MEMORY_CHECKS 16384
#define BYTES_PER_WORK 128

/* A bit is a form too, whose weights are half turns: the XOR of its signals. So a CNOT adds one
 * term, and the same CNOT takes it out again. */
typedef struct {
    gboolean is_fourier;
    QissPolynomial *polynomial;
    GArray *prefix_xors; /* of its first terms, as far as they are known */
    gint64 last_gate;    /* the number of the last gate that it controlled */
} Qubit;

typedef struct {
    gint64 qubit;
    QissPolynomial *before, *after;
    gboolean made_fourier;
} Hadamard;

struct QissSymbolicSim {
    QissXag *xag;
    gint64 width;
    Qubit *qubits;
    QissPolynomial *phase;      /* of the whole state */
    QissPolynomial *known_zero; /* is zero in every state */
    GArray *hadamards;          /* that have not been undone */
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

static void add_to_qubit(Qubit *qubit, QissSignal signal, QissAngle weight)
{
    guint changed = qiss_polynomial_add(qubit->polynomial, signal, weight);
    if (changed < qubit->prefix_xors->len)
        g_array_set_size(qubit->prefix_xors, changed);
}

QissSymbolicSim *qiss_symbolic_sim_new(QissXag *xag, gint64 width, gint64 bits)
{
    QissSymbolicSim *sim = g_new(QissSymbolicSim, 1);
    *sim = (QissSymbolicSim){.xag = xag,
                             .width = MAX(width, bits),
                             .qubits = g_new(Qubit, MAX(width, bits)),
                             .phase = qiss_polynomial_new(),
                             .known_zero = qiss_polynomial_new(),
                             .hadamards = g_array_new(FALSE, FALSE, sizeof(Hadamard))};
    g_array_set_clear_func(sim->hadamards, clear_hadamard);
    for (gint64 i = 0; i < sim->width; i++) {
        GArray *prefix_xors = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(QissSignal)), 1);
        sim->qubits[i] = (Qubit){FALSE, qiss_polynomial_new(), prefix_xors, 0};
        add_to_qubit(&sim->qubits[i], i < bits ? qiss_xag_signal(xag, 1 + i) : QISS_SIGNAL_FALSE,
                     QISS_HALF_TURN);
    }
    return sim;
}

void qiss_symbolic_sim_free(QissSymbolicSim *sim)
{
    for (gint64 i = 0; i < sim->width; i++) {
        g_array_unref(sim->qubits[i].polynomial);
        g_array_unref(sim->qubits[i].prefix_xors);
    }
    g_free(sim->qubits);
    g_array_unref(sim->phase);
    g_array_unref(sim->known_zero);
    g_array_unref(sim->hadamards);
    g_clear_error(&sim->error);
    g_free(sim);
}

static void require(QissSymbolicSim *sim, gboolean holds, const char *what, gint64 qubit)
{
    if (!holds && !sim->error)
        (void)QISS_FAIL(&sim->error, FAILED,
                        "it could not be shown that %s (qubit %" G_GINT64_FORMAT ")", what, qubit);
}

QissSignal qiss_symbolic_sim_bit(QissSymbolicSim *sim, gint64 qubit)
{
    const Qubit *own = &sim->qubits[qubit];
    require(sim, !own->is_fourier, "a control is 0 or 1", qubit);
    QissSignal sum = g_array_index(own->prefix_xors, QissSignal, own->prefix_xors->len - 1);
    while (own->prefix_xors->len < own->polynomial->len) {
        sum = qiss_xag_xor(sim->xag, sum, QISS_TERM(own->polynomial, own->prefix_xors->len).signal);
        g_array_append_val(own->prefix_xors, sum);
    }
    return sum ^ (QISS_TERM(own->polynomial, 0).weight != 0);
}

/* Whether @form is half a turn times one @signal. */
static gboolean is_half_turn_times_signal(const QissPolynomial *polynomial, QissSignal *signal)
{
    QissAngle constant = QISS_TERM(polynomial, 0).weight;
    *signal = (polynomial->len > 1 ? QISS_TERM(polynomial, 1).signal : QISS_SIGNAL_FALSE) ^
              (constant != 0);
    return 2 * constant == 0 &&
           (polynomial->len == 1 ||
            (polynomial->len == 2 && QISS_TERM(polynomial, 1).weight == QISS_HALF_TURN));
}

/* H turns a wave into a bit if twice its angle is zero. In an inverse Fourier transform, twice the
 * angle is the last one less the bit that it became. */
static QissSignal read_fourier_qubit(QissSymbolicSim *sim, gint64 qubit)
{
    const QissPolynomial *angle = sim->qubits[qubit].polynomial;
    g_autoptr(GArray) twice = qiss_polynomial_new();
    for (guint i = 0; i < angle->len; i++)
        qiss_polynomial_add(twice, QISS_TERM(angle, i).signal, 2 * QISS_TERM(angle, i).weight);
    gboolean is_zero = twice->len == 1 && QISS_TERM(twice, 0).weight == 0;
    require(sim, is_zero || qiss_polynomial_equal(twice, sim->known_zero), "an H gives 0 or 1",
            qubit);
    QissSignal bit = QISS_SIGNAL_FALSE;
    if (!sim->error && !is_half_turn_times_signal(angle, &bit))
        bit = qiss_xag_readout(sim->xag, angle);
    g_array_unref(sim->known_zero);
    sim->known_zero = g_array_copy((QissPolynomial *)angle);
    qiss_polynomial_add(sim->known_zero, bit, QISS_HALF_TURN);
    return bit;
}

/* Two H cancel. That is used only after the marking, where the circuit retraces its steps. */
static void apply_hadamard(QissSymbolicSim *sim, gint64 qubit)
{
    Qubit *own = &sim->qubits[qubit];
    GArray *past = sim->hadamards;
    const Hadamard *last = past->len ? &g_array_index(past, Hadamard, past->len - 1) : NULL;
    if (sim->has_marked && last && last->qubit == qubit && last->made_fourier == own->is_fourier &&
        qiss_polynomial_equal(last->after, own->polynomial)) {
        g_array_unref(own->polynomial);
        own->polynomial = g_array_ref(last->before);
        g_array_remove_index(past, past->len - 1);
    } else {
        QissPolynomial *after = qiss_polynomial_new();
        qiss_polynomial_add(
            after, (own->is_fourier ? read_fourier_qubit : qiss_symbolic_sim_bit)(sim, qubit),
            QISS_HALF_TURN);
        g_array_append_vals(past, &(Hadamard){qubit, own->polynomial, after, !own->is_fourier}, 1);
        own->polynomial = g_array_copy(after);
    }
    own->is_fourier = !own->is_fourier;
    sim->unchecked_work += sim->known_zero->len;
    g_array_set_size(own->prefix_xors, 1);
}

static void add_phase(QissSymbolicSim *sim, QissSignal a, QissSignal b, QissAngle angle)
{
    qiss_polynomial_add(sim->phase, qiss_xag_and(sim->xag, a, b), angle);
    sim->has_marked = TRUE;
}

/* A flip leaves |+> as it is, and negates |->. */
static void apply_flip(QissSymbolicSim *sim, const QissFlatGate *gate, QissSignal controls)
{
    Qubit *target = &sim->qubits[gate->target];
    QissSignal is_minus = QISS_SIGNAL_FALSE;
    if (gate->gate == QISS_GATE_AND)
        require(sim, qiss_symbolic_sim_bit(sim, gate->target) == QISS_SIGNAL_FALSE,
                "a temporary AND meets a zero", gate->target);
    if (target->is_fourier) {
        require(sim, is_half_turn_times_signal(target->polynomial, &is_minus),
                "a flip meets |+> or |->", gate->target);
        add_phase(sim, controls, is_minus, QISS_HALF_TURN);
    } else {
        add_to_qubit(target, controls, QISS_HALF_TURN);
    }
    if (gate->gate == QISS_GATE_UNAND)
        require(sim, qiss_symbolic_sim_bit(sim, gate->target) == QISS_SIGNAL_FALSE,
                "a temporary AND is undone on its own value", gate->target);
}

static void check_memory(QissSymbolicSim *sim)
{
    double nodes = sim->xag->nodes->len;
    sim->unchecked_work = 0;
    if (nodes > MAX_NODES)
        (void)QISS_FAIL(&sim->error, LIMIT, "the circuit has more than 2^29 distinct signals");
    else
        qiss_memory_check(nodes * QISS_ARRAY_BYTES(QissNode) +
                              WORK_BETWEEN_MEMORY_CHECKS * BYTES_PER_WORK,
                          "the proof", &sim->error);
}

void qiss_symbolic_sim_apply(const QissFlatGate *gate, gpointer data)
{
    QissSymbolicSim *sim = data;
    if (!sim->error && ++sim->unchecked_work > WORK_BETWEEN_MEMORY_CHECKS)
        check_memory(sim);
    if (sim->error)
        return;
    sim->gates++;
    QissSignal controls = QISS_SIGNAL_TRUE;
    for (gint64 i = 0; i < gate->n_controls; i++) {
        Qubit *control = &sim->qubits[gate->controls[i]];
        require(sim, gate->controls[i] != gate->target && control->last_gate != sim->gates,
                "a gate's qubits differ", gate->controls[i]);
        control->last_gate = sim->gates;
        controls = qiss_xag_and(sim->xag, controls, qiss_symbolic_sim_bit(sim, gate->controls[i]));
    }
    QissAction action = qiss_gates[gate->gate].action;
    if (action == QISS_ACTION_FLIP)
        apply_flip(sim, gate, controls);
    else if (action == QISS_ACTION_PHASE && sim->qubits[gate->target].is_fourier)
        add_to_qubit(&sim->qubits[gate->target], controls, gate->angle);
    else if (action == QISS_ACTION_PHASE)
        add_phase(sim, controls, qiss_symbolic_sim_bit(sim, gate->target), gate->angle);
    else if (action == QISS_ACTION_HADAMARD)
        apply_hadamard(sim, gate->target);
    else if (gate->gate == QISS_GATE_MINUS || gate->gate == QISS_GATE_UNMINUS)
        qiss_walk_rule(gate, qiss_symbolic_sim_apply, sim);
    else
        require(sim, FALSE, "every gate is an H, a flip or a phase", gate->target);
}

gboolean qiss_symbolic_sim_find_marked(QissXag *xag, const QissBlock *block, gint64 bits,
                                       QissSignal *marked, GError **error)
{
    g_autoptr(QissSymbolicSim) sim = qiss_symbolic_sim_new(xag, block->width, bits);
    qiss_walk(block, qiss_symbolic_sim_apply, sim);
    for (gint64 i = 0; i < sim->width; i++)
        require(sim,
                !sim->qubits[i].is_fourier &&
                    qiss_symbolic_sim_bit(sim, i) == (i < bits ? qiss_xag_signal(xag, 1 + i) : 0),
                "every qubit comes back clean", i);
    if (!sim->error)
        return is_half_turn_times_signal(sim->phase, marked) ||
               QISS_FAIL(error, FAILED, "it could not be shown that the phase is 1 or -1");
    g_propagate_error(error, g_steal_pointer(&sim->error));
    return FALSE;
}
