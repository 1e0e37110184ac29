/* Proves, for all schedules at once, that an oracle and a diffuser's reflection are right.
 *
 * THE PROBLEM. A production line is a chain of shops with buffers of parts between them, and time
 * passes in work shifts. A schedule gives each shop an option, such as 8 hours, in each shift. It
 * is held in the qubits that Grover's algorithm searches. Each shift has equally many of these, and
 * their value is the shift's code. A schedule is valid if it meets two kinds of rule:
 *
 *   - In each shift, no buffer overflows and the code gives each shop an option that exists. A
 *     buffer may run empty, which only lowers the output.
 *   - Each total over all shifts is allowed. A product's volume, the number of units delivered,
 *     lies in a range called its corridor. The cost, if it is tested, is below the threshold.
 *
 * The oracle must mark, that is negate, exactly the valid schedules, and leave every qubit as it
 * was. There are far too many schedules to run them one by one.
 *
 * The builder is the code that generates the circuit. It can attach hints to the gates, which say
 * what its adders add. They reach this folder as claims (claim.h).
 *
 * THE ARGUMENT.
 *
 *  1. Symbolic simulation runs the oracle's gates on variables. It shows that every qubit comes
 *     back, and gives one Boolean function of the searched qubits, called "marked", as a node of an
 *     XOR-AND graph. It remains to show that marked is one for just the valid schedules.
 *  2. The rules are tabulated as a finite-state machine, whose state is the buffers' levels. It is
 *     made from the classical model, and knows nothing of the circuit.
 *  3. Marked is a conjunction, so it can be one only if certain nodes have certain values. These
 *     are the nodes' necessary values. A node that lacks its necessary value unmarks a schedule.
 *  4. The rules are taken in turn, one in each stage of the proof. A stage has few enough cases to
 *     make truth tables of the nodes. It shows that in each case that breaks its rule, some node
 *     lacks its necessary value. From then on the rule is assumed, and so the nodes that are
 *     constant under it are known.
 *      a. There is a stage for each shift. Its cases are the pairs of a state and a shift's code.
 *      b. There is a stage for each total. Its cases are the values of that total. It needs a word,
 *         which is a list of nodes read as a binary number, that holds the total. The circuit's
 *         builder claims which words are sums of which others. Each claim is checked by algebra,
 *         and the sum is then compared with the machine, shift by shift.
 *  5. So no invalid schedule is marked. With every rule assumed, just the valid schedules are left,
 *     and there the known nodes must make marked equal to one.
 *  6. All this is done on a build of the circuit that carries the builder's hints. A comparison of
 *     the gates carries the result over to the build that is exported. The caller asks for that.
 *
 * Every check is sound but not complete: success is a proof, while failure may only mean that the
 * circuit is right for a reason that the prover cannot see. All of this folder is trusted code. The
 * claims are not trusted, and a wrong one can only make the proof fail.
 *
 * THE FILES, in the order in which to read them. Start with each one's header.
 *
 *     xag-signal.h       a Boolean function, named by a node and a negation     step 1
 *     phase-polynomial   an angle as a weighted sum of signals                  step 1
 *     xag                the graph, and the necessary values                    steps 1 and 3
 *     symbolic-sim       from gates to the signal marked                        step 1
 *     state-machine      the rules as a table                                   step 2
 *     truth-tables       the two moves of a stage: refute, then assume          step 4
 *     stages.h           what the stages share                                  step 4
 *     shift-stages       the stage of each shift                                step 4a
 *     parity             an XOR of nodes, however it is bracketed               step 4b
 *     claim              checks that a word is a sum of others                  step 4b
 *     word-sums          checks that a word holds a total                       step 4b
 *     total-bounds       the values that a total can take                       step 4b
 *     parity-equations   which nodes a word's digits determine                  step 4b
 *     total-stages       the stage of each total                                step 4b
 *     proof              runs all that, and proves the reflection               step 5
 *     lowering           compares two builds of a circuit                       step 6
 *
 * docs/proof.md has an example, the limits, and the code outside this folder that is trusted. */
#pragma once

#include "base/progress.h"
#include "grover/prove/claim.h"
#include "grover/prove/state-machine.h"
#include "quantum/circuit/grover-parts.h"

/* The place where a proof got stuck, or where the circuit seems to reject a valid schedule. It only
 * guides the search for a counterexample, and no conclusion rests on it. It is a step of the
 * machine in one shift, or a value of one total, or nothing. */
typedef struct {
    gint64 shift; /* The shift, or -1 if the gap is not in one. */
    guint step;   /* The machine's step in that shift. */
    int total;    /* The total, as the machine numbers them, or -1 if the gap is not in one. */
    gint64 value; /* The value of that total. */
} QissProofGap;

#define QISS_NO_PROOF_GAP ((QissProofGap){.shift = -1, .total = -1})

/* Returns a new array of QissClaim about the signals of @xag, to which it may add nodes. What it
 * returns is not trusted. */
typedef GArray *(*QissClaimSource)(QissXag *xag, gconstpointer data);

/* Shows that @oracle negates the schedules that are valid by @machine, and does nothing else.
 * @claim_source is called once, with @data. On failure, @error says which step could not be shown,
 * and @gap may say where. */
gboolean qiss_prove_oracle(const QissMachine *machine, const QissBlock *oracle,
                           QissClaimSource claim_source, gconstpointer data, QissProofGap *gap,
                           const QissProgress *progress, GError **error);

/* Shows that @reflection negates the state in which its first @bits qubits are all zero, and does
 * nothing else. Its other qubits start at zero. */
gboolean qiss_prove_reflection(const QissBlock *reflection, gint64 bits, GError **error);
