#include "grover/prove/symbolic-sim.h"
#include "base/memory.h"

/* This keeps a node's number well within the 31 bits that a signal has for it. */
#define MAX_NODES (1U << 29)

/* A unit of work is a gate or a copied term, and is estimated to take BYTES_PER_WORK. At each check
 * there must be room for the work up to the next one, and for the graph's nodes to double. */
#define WORK_BETWEEN_MEMORY_CHECKS 16384
#define BYTES_PER_WORK 128

typedef struct {
    gboolean is_fourier;
    /* In the Fourier basis, this is the angle. For a bit, every weight is half a turn, and the
     * value is the XOR of the signals. A CNOT then adds one term, and the same CNOT takes it out
     * again, whatever else was added in between. Nested XOR nodes would not cancel like that. */
    QissPolynomial *polynomial;
    /* A cache of signals for reading a bit: entry i is the XOR of terms 1 to i, and entry 0 is
     * false. It is cut back when a term changes. */
    GArray *prefix_xors;
    gint64 last_gate; /* The number of the last gate that it controlled, to detect a repeat. */
} Qubit;

/* An H that has been applied, with its qubit's polynomial on either side of it. */
typedef struct {
    gint64 qubit;
    QissPolynomial *before;
    QissPolynomial *after;
    gboolean made_fourier; /* It turned a bit into a Fourier-basis qubit, and not the reverse. */
} Hadamard;

struct QissSymbolicSim {
    QissXag *xag;
    gint64 width;
    Qubit *qubits;
    QissPolynomial *phase; /* The phase of the whole state. */
    /* A polynomial that is zero for all inputs, though it has terms. See read_fourier_qubit. */
    QissPolynomial *known_zero;
    GArray *hadamards;     /* A stack of those that have not been undone. */
    gboolean has_marked;   /* Some gate has acted on the phase of the whole state. */
    gint64 gates;          /* How many have been applied. */
    gint64 unchecked_work; /* The work since memory was last checked. */
    GError *error;         /* The first failure, or NULL. */
};

static void clear_hadamard(gpointer data)
{
    Hadamard *hadamard = data;
    g_array_unref(hadamard->before);
    g_array_unref(hadamard->after);
}

static void add_to_qubit(Qubit *qubit, QissSignal signal, QissAngle weight)
{
    guint first_changed = qiss_polynomial_add(qubit->polynomial, signal, weight);
    if (first_changed < qubit->prefix_xors->len)
        g_array_set_size(qubit->prefix_xors, first_changed);
}

/* What @qubit holds at the start, if the first @bits qubits are searched. */
static QissSignal initial_value(const QissXag *xag, gint64 qubit, gint64 bits)
{
    return qubit < bits ? qiss_xag_signal(xag, 1 + qubit) : QISS_SIGNAL_FALSE;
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
        Qubit *qubit = &sim->qubits[i];
        *qubit = (Qubit){.polynomial = qiss_polynomial_new(),
                         .prefix_xors = g_array_new(FALSE, TRUE, sizeof(QissSignal))};
        g_array_set_size(qubit->prefix_xors, 1);
        add_to_qubit(qubit, initial_value(xag, i, bits), QISS_HALF_TURN);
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

/* Makes the simulation fail unless @holds. The caller may finish its gate regardless, because
 * nothing is concluded from a simulation that has failed. */
static void require(QissSymbolicSim *sim, gboolean holds, const char *what, gint64 qubit)
{
    if (!holds && !sim->error)
        (void)QISS_FAIL(&sim->error, FAILED,
                        "it could not be shown that %s (qubit %" G_GINT64_FORMAT ")", what, qubit);
}

/* The terms are XORed in their normal order, so equal polynomials give the same signal. */
QissSignal qiss_symbolic_sim_bit(QissSymbolicSim *sim, gint64 qubit)
{
    const Qubit *own = &sim->qubits[qubit];
    require(sim, !own->is_fourier, "a control is 0 or 1", qubit);
    GArray *xors = own->prefix_xors;
    QissSignal sum = g_array_index(xors, QissSignal, xors->len - 1);
    while (xors->len < own->polynomial->len) {
        sum = qiss_xag_xor(sim->xag, sum, QISS_TERM(own->polynomial, xors->len).signal);
        g_array_append_val(xors, sum);
    }
    return qiss_signal_negate_if(sum, QISS_CONSTANT_TERM(own->polynomial) != 0);
}

/* Whether @polynomial is half a turn times a single signal, which may be negated or constant. If
 * so, that is @signal. */
static gboolean is_half_turn_times_signal(const QissPolynomial *polynomial, QissSignal *signal)
{
    QissAngle constant = QISS_CONSTANT_TERM(polynomial);
    QissSignal first = polynomial->len > 1 ? QISS_TERM(polynomial, 1).signal : QISS_SIGNAL_FALSE;
    *signal = qiss_signal_negate_if(first, constant != 0);
    if (constant != 0 && constant != QISS_HALF_TURN)
        return FALSE;
    return polynomial->len == 1 ||
           (polynomial->len == 2 && QISS_TERM(polynomial, 1).weight == QISS_HALF_TURN);
}

/* Returns the bit into which H turns the Fourier-basis @qubit.
 *
 * H gives a bit only if the angle is zero or half a turn, which is to say that twice the angle is
 * zero. For the first qubit of an inverse Fourier transform, doubling cancels every term. For a
 * later one it does not, because the bits that were read before are nodes of their own. But each
 * readout gives an identity: its angle, plus half a turn times its bit, is zero. The transform
 * makes twice the next angle exactly that polynomial, so it is enough to remember the last one. */
static QissSignal read_fourier_qubit(QissSymbolicSim *sim, gint64 qubit)
{
    const QissPolynomial *angle = sim->qubits[qubit].polynomial;
    g_autoptr(GArray) twice = qiss_polynomial_new();
    for (guint i = 0; i < angle->len; i++)
        qiss_polynomial_add(twice, QISS_TERM(angle, i).signal, 2 * QISS_TERM(angle, i).weight);
    gboolean all_cancel = twice->len == 1 && QISS_CONSTANT_TERM(twice) == 0;
    require(sim, all_cancel || qiss_polynomial_equal(twice, sim->known_zero), "an H gives 0 or 1",
            qubit);

    QissSignal bit = QISS_SIGNAL_FALSE;
    if (!sim->error && !is_half_turn_times_signal(angle, &bit))
        bit = qiss_xag_readout(sim->xag, angle);
    g_array_unref(sim->known_zero);
    sim->known_zero = g_array_copy((QissPolynomial *)angle);
    qiss_polynomial_add(sim->known_zero, bit, QISS_HALF_TURN);
    return bit;
}

/* Whether @qubit is in just the state in which the H on top of the stack left it. */
static gboolean is_as_last_hadamard_left_it(const QissSymbolicSim *sim, gint64 qubit)
{
    if (sim->hadamards->len == 0)
        return FALSE;
    const Hadamard *last = &g_array_index(sim->hadamards, Hadamard, sim->hadamards->len - 1);
    const Qubit *own = &sim->qubits[qubit];
    return last->qubit == qubit && last->made_fourier == own->is_fourier &&
           qiss_polynomial_equal(last->after, own->polynomial);
}

/* H turns the bit b into the angle b times half a turn, and back, with no phase on the whole state.
 *
 * H is also its own inverse. So a qubit that is as an earlier H left it can instead be restored to
 * what it was before that H. This gives back the very terms that the uncomputation goes on to
 * cancel, where converting would give an equal angle in other terms. Converting and restoring are
 * both always right. Restoring is used only once a gate has acted on the phase of the whole state,
 * since that is the marking, after which an oracle retraces its steps. */
static void apply_hadamard(QissSymbolicSim *sim, gint64 qubit)
{
    Qubit *own = &sim->qubits[qubit];
    if (sim->has_marked && is_as_last_hadamard_left_it(sim, qubit)) {
        guint top = sim->hadamards->len - 1;
        g_array_unref(own->polynomial);
        own->polynomial = g_array_ref(g_array_index(sim->hadamards, Hadamard, top).before);
        g_array_remove_index(sim->hadamards, top);
    } else {
        QissSignal bit =
            own->is_fourier ? read_fourier_qubit(sim, qubit) : qiss_symbolic_sim_bit(sim, qubit);
        Hadamard hadamard = {.qubit = qubit,
                             .before = own->polynomial,
                             .after = qiss_polynomial_new(),
                             .made_fourier = !own->is_fourier};
        qiss_polynomial_add(hadamard.after, bit, QISS_HALF_TURN);
        g_array_append_val(sim->hadamards, hadamard);
        own->polynomial = g_array_copy(hadamard.after);
    }
    own->is_fourier = !own->is_fourier;
    g_array_set_size(own->prefix_xors, 1);
    /* An H may copy an angle, and known_zero is about as long as the last one that was copied. */
    sim->unchecked_work += sim->known_zero->len;
}

/* Turns the whole state by @angle where both @a and @b are one. */
static void add_phase(QissSymbolicSim *sim, QissSignal a, QissSignal b, QissAngle angle)
{
    qiss_polynomial_add(sim->phase, qiss_xag_and(sim->xag, a, b), angle);
    sim->has_marked = TRUE;
}

/* An X where @controls is one. It XORs that signal into a bit. In the Fourier basis only |+> and
 * |-> are followed: X leaves the first as it is and negates the second, which is phase kickback. */
static void apply_flip(QissSymbolicSim *sim, const QissFlatGate *gate, QissSignal controls)
{
    Qubit *target = &sim->qubits[gate->target];
    if (gate->gate == QISS_GATE_AND)
        require(sim, qiss_symbolic_sim_bit(sim, gate->target) == QISS_SIGNAL_FALSE,
                "a temporary AND meets a zero", gate->target);
    if (target->is_fourier) {
        QissSignal is_minus = QISS_SIGNAL_FALSE;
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

/* A phase gate turns the |1> part of its target where @controls is one. In the Fourier basis that
 * adds to the qubit's angle. A bit has only one part, so there the whole state turns. */
static void apply_phase(QissSymbolicSim *sim, const QissFlatGate *gate, QissSignal controls)
{
    Qubit *target = &sim->qubits[gate->target];
    if (target->is_fourier)
        add_to_qubit(target, controls, gate->angle);
    else
        add_phase(sim, controls, qiss_symbolic_sim_bit(sim, gate->target), gate->angle);
}

/* The AND of the controls of @gate. They must be bits, since a control in the Fourier basis could
 * entangle. They must differ from each other and from the target, or no device could run it. */
static QissSignal read_controls(QissSymbolicSim *sim, const QissFlatGate *gate)
{
    QissSignal all = QISS_SIGNAL_TRUE;
    for (gint64 i = 0; i < gate->n_controls; i++) {
        gint64 qubit = gate->controls[i];
        Qubit *control = &sim->qubits[qubit];
        require(sim, qubit != gate->target && control->last_gate != sim->gates,
                "a gate's qubits differ", qubit);
        control->last_gate = sim->gates;
        all = qiss_xag_and(sim->xag, all, qiss_symbolic_sim_bit(sim, qubit));
    }
    return all;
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
    sim->unchecked_work++;
    if (!sim->error && sim->unchecked_work > WORK_BETWEEN_MEMORY_CHECKS)
        check_memory(sim);
    if (sim->error)
        return;
    sim->gates++;
    QissSignal controls = read_controls(sim, gate);
    QissAction action = qiss_gates[gate->gate].action;
    if (action == QISS_ACTION_FLIP)
        apply_flip(sim, gate, controls);
    else if (action == QISS_ACTION_PHASE)
        apply_phase(sim, gate, controls);
    else if (action == QISS_ACTION_HADAMARD)
        apply_hadamard(sim, gate->target);
    else if (gate->gate == QISS_GATE_MINUS || gate->gate == QISS_GATE_UNMINUS)
        qiss_walk_rule(gate, qiss_symbolic_sim_apply, sim); /* Each is an X and an H. */
    else
        require(sim, FALSE, "every gate is an H, a flip or a phase", gate->target);
}

/* Equal signals are equal functions. So if each qubit ends with the signal that it began with, the
 * block maps every basis state to itself times the phase, and by linearity that is all it does. */
gboolean qiss_symbolic_sim_find_marked(QissXag *xag, const QissBlock *block, gint64 bits,
                                       QissSignal *marked, GError **error)
{
    g_autoptr(QissSymbolicSim) sim = qiss_symbolic_sim_new(xag, block->width, bits);
    qiss_walk(block, qiss_symbolic_sim_apply, sim);
    for (gint64 i = 0; i < sim->width; i++) {
        gboolean is_clean = !sim->qubits[i].is_fourier &&
                            qiss_symbolic_sim_bit(sim, i) == initial_value(xag, i, bits);
        require(sim, is_clean, "every qubit comes back clean", i);
    }
    if (sim->error) {
        g_propagate_error(error, g_steal_pointer(&sim->error));
        return FALSE;
    }
    if (!is_half_turn_times_signal(sim->phase, marked))
        return QISS_FAIL(error, FAILED, "it could not be shown that the phase is 1 or -1");
    return TRUE;
}
