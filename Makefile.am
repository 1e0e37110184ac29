AM_CPPFLAGS = -D_GNU_SOURCE -DG_LOG_DOMAIN=\"qiss\" \
	-I$(srcdir)/include -I$(srcdir)/src $(GLIB_CFLAGS) $(DEPS_CFLAGS)
# Fused multiply-adds would round differently on some processors, and so change results.
AM_CFLAGS = -std=c11 -ffp-contract=off -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-fvisibility=hidden $(VECTOR_CFLAGS)
EXTRA_DIST = README.md bootstrap docs
CLEANFILES =

# The library. Tests link libcore, in which the private functions are within reach.

lib_LTLIBRARIES = libqiss.la
noinst_LTLIBRARIES = libcore.la
libqiss_la_SOURCES =
libqiss_la_LIBADD = libcore.la
libqiss_la_LDFLAGS = -version-info 1:0:1 -no-undefined -export-symbols-regex '^qiss_[a-z_]*$$'
libcore_la_LIBADD = $(GLIB_LIBS) $(DEPS_LIBS) $(LIBM)
libcore_la_SOURCES = \
	src/base/decode.c src/base/decode.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/memory.c src/base/memory.h \
	src/base/number.c src/base/number.h \
	src/base/parallel.c src/base/parallel.h \
	src/base/progress.h \
	src/base/random.h \
	src/base/real.h \
	src/base/system.c src/base/system.h \
	src/base/user-number.c src/base/user-number.h \
	src/command/common/circuit-kind.c src/command/common/circuit-kind.h \
	src/command/common/common-options.c src/command/common/common-options.h \
	src/command/common/encoding-report.c src/command/common/encoding-report.h \
	src/command/common/instance.c src/command/common/instance.h \
	src/command/common/instance-report.c src/command/common/instance-report.h \
	src/command/common/keeps-optimum.c src/command/common/keeps-optimum.h \
	src/command/common/qasm-option.c src/command/common/qasm-option.h \
	src/command/common/schedule-table.c src/command/common/schedule-table.h \
	src/command/common/search-forecast.c src/command/common/search-forecast.h \
	src/command/common/tool.h \
	src/command/estimate/circuit-counts.c \
	src/command/estimate/component-plot.c src/command/estimate/component-plot.h \
	src/command/estimate/component-table.c src/command/estimate/component-table.h \
	src/command/estimate/estimate.c src/command/estimate/estimate.h \
	src/command/estimate/estimate-report.c src/command/estimate/estimate-report.h \
	src/command/estimate/estimate-tool.c src/command/estimate/estimate-tool.h \
	src/command/estimate/fault-tolerant-report.c \
	src/command/estimate/formulas.c src/command/estimate/formulas.h \
	src/command/estimate/formulas-report.c \
	src/command/estimate/gates-report.c \
	src/command/estimate/hardware-option.c src/command/estimate/hardware-option.h \
	src/command/estimate/search-report.c \
	src/command/export/drawing.c src/command/export/drawing.h \
	src/command/export/drawing-quantikz.c \
	src/command/export/drawing-svg.c \
	src/command/export/drawing-text.c \
	src/command/export/export.c src/command/export/export.h \
	src/command/export/export-tool.c src/command/export/export-tool.h \
	src/command/job/job.c src/command/job/job.h \
	src/command/job/models.c src/command/job/models.h \
	src/command/job/result.c src/command/job/result.h \
	src/command/job/run-job.c \
	src/command/job/runs.c src/command/job/runs.h \
	src/command/options/arguments.c src/command/options/arguments.h \
	src/command/options/checks.c src/command/options/checks.h \
	src/command/options/lists.c src/command/options/lists.h \
	src/command/options/option.h \
	src/command/options/readers.c src/command/options/readers.h \
	src/command/simulate/adaptive-report.c src/command/simulate/adaptive-report.h \
	src/command/simulate/adaptive-simulation.c src/command/simulate/adaptive-simulation.h \
	src/command/simulate/fixed-rotations.c src/command/simulate/fixed-rotations.h \
	src/command/simulate/simulate-tool.c src/command/simulate/simulate-tool.h \
	src/command/solve/given-schedule.c src/command/solve/given-schedule.h \
	src/command/solve/schedule-plot.c src/command/solve/schedule-plot.h \
	src/command/solve/solve.c src/command/solve/solve.h \
	src/command/solve/solve-report.c src/command/solve/solve-report.h \
	src/command/solve/solve-tool.c src/command/solve/solve-tool.h \
	src/command/verify/verification.c src/command/verify/verification.h \
	src/command/verify/verification-report.c src/command/verify/verification-report.h \
	src/command/verify/verify-tool.c src/command/verify/verify-tool.h \
	src/grover/oracle/budget.c \
	src/grover/oracle/constructions.h \
	src/grover/oracle/fourier.c \
	src/grover/oracle/fourier-shift.c src/grover/oracle/fourier-shift.h \
	src/grover/oracle/fourier-widths.c src/grover/oracle/fourier-widths.h \
	src/grover/oracle/grover.c src/grover/oracle/grover.h \
	src/grover/oracle/line-logic.c src/grover/oracle/line-logic.h \
	src/grover/oracle/narrow.c \
	src/grover/oracle/option-logic.c src/grover/oracle/option-logic.h \
	src/grover/oracle/oracle.c src/grover/oracle/oracle.h \
	src/grover/oracle/toffoli.c \
	src/grover/oracle/toffoli-segments.c src/grover/oracle/toffoli-segments.h \
	src/grover/oracle/toffoli-totals.c src/grover/oracle/toffoli-totals.h \
	src/grover/prove/claim.c src/grover/prove/claim.h \
	src/grover/prove/lowering.c src/grover/prove/lowering.h \
	src/grover/prove/parity.h \
	src/grover/prove/parity-equations.c src/grover/prove/parity-equations.h \
	src/grover/prove/phase-polynomial.c src/grover/prove/phase-polynomial.h \
	src/grover/prove/proof.c src/grover/prove/proof.h \
	src/grover/prove/shift-stages.c src/grover/prove/shift-stages.h \
	src/grover/prove/stages.h \
	src/grover/prove/state-machine.c src/grover/prove/state-machine.h \
	src/grover/prove/symbolic-sim.c src/grover/prove/symbolic-sim.h \
	src/grover/prove/total-bounds.c src/grover/prove/total-bounds.h \
	src/grover/prove/total-stages.c src/grover/prove/total-stages.h \
	src/grover/prove/truth-tables.c src/grover/prove/truth-tables.h \
	src/grover/prove/word-sums.c src/grover/prove/word-sums.h \
	src/grover/prove/xag.c src/grover/prove/xag.h \
	src/grover/prove/xag-signal.h \
	src/grover/search/adaptive-search.c src/grover/search/adaptive-search.h \
	src/grover/search/forecast.c src/grover/search/forecast.h \
	src/grover/search/grover-search.c src/grover/search/grover-search.h \
	src/grover/search/outcomes.c src/grover/search/outcomes.h \
	src/grover/search/sampler.c src/grover/search/sampler.h \
	src/grover/verify/counterexample-candidates.c \
	src/grover/verify/counterexample-candidates.h \
	src/grover/verify/directed-generation.c src/grover/verify/directed-generation.h \
	src/grover/verify/hint-reader.c src/grover/verify/hint-reader.h \
	src/grover/verify/oracle-check.c src/grover/verify/oracle-check.h \
	src/grover/verify/proof-attempt.c src/grover/verify/proof-attempt.h \
	src/grover/verify/samples.c src/grover/verify/samples.h \
	src/grover/verify/structure-check.c src/grover/verify/structure-check.h \
	src/plant/encoding/build.c src/plant/encoding/build.h \
	src/plant/encoding/code-word.c src/plant/encoding/code-word.h \
	src/plant/encoding/combinations.c src/plant/encoding/combinations.h \
	src/plant/encoding/encoding.c src/plant/encoding/encoding.h \
	src/plant/encoding/guided.c src/plant/encoding/guided.h \
	src/plant/encoding/weighted.c src/plant/encoding/weighted.h \
	src/plant/encoding/weighting.c src/plant/encoding/weighting.h \
	src/plant/model/csv-reader.c src/plant/model/csv-reader.h \
	src/plant/model/entry-values.c src/plant/model/entry-values.h \
	src/plant/model/line-state.h \
	src/plant/model/load.c \
	src/plant/model/model.c src/plant/model/model.h \
	src/plant/model/problem.c src/plant/model/problem.h \
	src/plant/model/read-model.c \
	src/plant/model/read-products.c src/plant/model/read-products.h \
	src/plant/model/rules.h \
	src/plant/model/schedule.c src/plant/model/schedule.h \
	src/plant/model/schedule-file.c src/plant/model/schedule-file.h \
	src/plant/model/section-keys.c src/plant/model/section-keys.h \
	src/plant/model/sections.c src/plant/model/sections.h \
	src/plant/model/warnings.c src/plant/model/warnings.h \
	src/plant/solve/beam.c src/plant/solve/beam.h \
	src/plant/solve/cheapest-costs.c src/plant/solve/cheapest-costs.h \
	src/plant/solve/cost-histogram.c src/plant/solve/cost-histogram.h \
	src/plant/solve/edge.c src/plant/solve/edge.h \
	src/plant/solve/exact-count.c src/plant/solve/exact-count.h \
	src/plant/solve/frontier.c src/plant/solve/frontier.h \
	src/plant/solve/graph.c src/plant/solve/graph.h \
	src/plant/solve/lower-bound.c src/plant/solve/lower-bound.h \
	src/plant/solve/lp-constraints.c src/plant/solve/lp-constraints.h \
	src/plant/solve/lp-file.c src/plant/solve/lp-file.h \
	src/plant/solve/meet-in-the-middle.c src/plant/solve/meet-in-the-middle.h \
	src/plant/solve/planner.c src/plant/solve/planner.h \
	src/plant/solve/random-search.c src/plant/solve/random-search.h \
	src/plant/solve/reduced-cost.c src/plant/solve/reduced-cost.h \
	src/plant/solve/solution.h \
	src/plant/solve/spectrum.c src/plant/solve/spectrum.h \
	src/plant/solve/table-pass.c src/plant/solve/table-pass.h \
	src/plant/solve/volume-window.h \
	src/plant/solve/wide-counts.c src/plant/solve/wide-counts.h \
	src/quantum/arith/and-chain.c src/quantum/arith/and-chain.h \
	src/quantum/arith/draper.c src/quantum/arith/draper.h \
	src/quantum/arith/hamming-weight.c src/quantum/arith/hamming-weight.h \
	src/quantum/arith/logic.c src/quantum/arith/logic.h \
	src/quantum/arith/lookup.c src/quantum/arith/lookup.h \
	src/quantum/arith/pebbling.c src/quantum/arith/pebbling.h \
	src/quantum/arith/words.c src/quantum/arith/words.h \
	src/quantum/circuit/dag.c src/quantum/circuit/dag.h \
	src/quantum/circuit/gate.c src/quantum/circuit/gate.h \
	src/quantum/circuit/grover-parts.c src/quantum/circuit/grover-parts.h \
	src/quantum/circuit/optimize.c src/quantum/circuit/optimize.h \
	src/quantum/circuit/phase-folding.c src/quantum/circuit/phase-folding.h \
	src/quantum/circuit/program.c src/quantum/circuit/program.h \
	src/quantum/circuit/rewrite.c src/quantum/circuit/rewrite.h \
	src/quantum/circuit/toffoli-ladder.c src/quantum/circuit/toffoli-ladder.h \
	src/quantum/circuit/walk.c src/quantum/circuit/walk.h \
	src/quantum/draw/diagram.c src/quantum/draw/diagram.h \
	src/quantum/draw/footprint.c src/quantum/draw/footprint.h \
	src/quantum/draw/layout.c src/quantum/draw/layout.h \
	src/quantum/draw/outline.c src/quantum/draw/outline.h \
	src/quantum/draw/subject.c src/quantum/draw/subject.h \
	src/quantum/formats/read-qasm.c src/quantum/formats/read-qasm.h \
	src/quantum/formats/read-qasm-builtins.c src/quantum/formats/read-qasm-builtins.h \
	src/quantum/formats/read-qasm-definition.c src/quantum/formats/read-qasm-definition.h \
	src/quantum/formats/read-qasm-expand.c src/quantum/formats/read-qasm-expand.h \
	src/quantum/formats/read-qasm-expression.c src/quantum/formats/read-qasm-expression.h \
	src/quantum/formats/read-qasm-labels.c src/quantum/formats/read-qasm-labels.h \
	src/quantum/formats/read-qasm-lexer.c src/quantum/formats/read-qasm-lexer.h \
	src/quantum/formats/read-qasm-number.c src/quantum/formats/read-qasm-number.h \
	src/quantum/formats/read-qasm-program.c \
	src/quantum/formats/read-qasm-statements.c src/quantum/formats/read-qasm-statements.h \
	src/quantum/formats/write.h \
	src/quantum/formats/write-dot.c \
	src/quantum/formats/write-qasm.c \
	src/quantum/resources/components.c src/quantum/resources/components.h \
	src/quantum/resources/depth.c src/quantum/resources/depth.h \
	src/quantum/resources/factory.c src/quantum/resources/factory.h \
	src/quantum/resources/gate-counts.c src/quantum/resources/gate-counts.h \
	src/quantum/resources/hardware.c src/quantum/resources/hardware.h \
	src/quantum/resources/logical.c src/quantum/resources/logical.h \
	src/quantum/resources/operators.c src/quantum/resources/operators.h \
	src/quantum/resources/physical.c src/quantum/resources/physical.h \
	src/quantum/resources/surface-code.c src/quantum/resources/surface-code.h \
	src/quantum/sim/basis-results.c src/quantum/sim/basis-results.h \
	src/quantum/sim/bit-sliced.c src/quantum/sim/bit-sliced.h \
	src/quantum/sim/bit-sliced-kernel.c src/quantum/sim/bit-sliced-kernel.h \
	src/quantum/sim/bit-sliced-translate.c src/quantum/sim/bit-sliced-translate.h \
	src/quantum/sim/sparse-state.c src/quantum/sim/sparse-state.h \
	src/quantum/sim/state-vector.c src/quantum/sim/state-vector.h \
	src/report/arrangement.c src/report/arrangement.h \
	src/report/csv.c \
	src/report/grid.c src/report/grid.h \
	src/report/json.c \
	src/report/latex.c \
	src/report/latex-layout.c src/report/latex-layout.h \
	src/report/latex-text.c src/report/latex-text.h \
	src/report/plain.c \
	src/report/plot.c src/report/plot.h \
	src/report/plot-output.c src/report/plot-output.h \
	src/report/record.c src/report/record.h \
	src/report/selection.c src/report/selection.h \
	src/report/sweep.c src/report/sweep.h \
	src/report/sweep-axes.c src/report/sweep-axes.h \
	src/report/sweep-columns.c src/report/sweep-columns.h \
	src/report/sweep-crossover.c src/report/sweep-crossover.h \
	src/report/sweep-defaults.c src/report/sweep-defaults.h \
	src/report/sweep-notes.c src/report/sweep-notes.h \
	src/report/sweep-plot.c src/report/sweep-plot.h \
	src/report/value.c src/report/value.h \
	src/report/wrap.c src/report/wrap.h \
	src/report/writers.c src/report/writers.h

pkginclude_HEADERS = include/qiss/circuit.h include/qiss/error.h include/qiss/job.h \
	include/qiss/model.h include/qiss/qiss.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = data/qiss.pc

# The shipped lines are installed as examples, and compiled in as C strings.

dist_pkgdata_DATA = data/paper.ini data/three-shop.ini data/figure1.ini data/two-models.ini \
	data/figure1-two-models.ini
BUILT_SOURCES = shipped-lines.inc
CLEANFILES += shipped-lines.inc
src/plant/model/load.lo: shipped-lines.inc
shipped-lines.inc: $(dist_pkgdata_DATA)
	$(AM_V_GEN)for file in $^; do \
		echo "{\"$$(basename "$$file" .ini)\","; \
		sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' "$$file"; \
		echo '},'; \
	done >$@.tmp && mv $@.tmp $@

# The tools.

bin_PROGRAMS = qiss-estimate qiss-simulate qiss-verify qiss-solve qiss-export
noinst_LTLIBRARIES += libcli.la
libcli_la_SOURCES = \
	src/cli/command-line.c src/cli/command-line.h \
	src/cli/extensions.c src/cli/extensions.h \
	src/cli/files.c src/cli/files.h \
	src/cli/gnuplot.c src/cli/gnuplot.h \
	src/cli/paths.c src/cli/paths.h \
	src/cli/progress-line.c src/cli/progress-line.h
LDADD = libcli.la libqiss.la $(GLIB_LIBS)
qiss_estimate_SOURCES = src/cli/main.c
qiss_estimate_CPPFLAGS = $(AM_CPPFLAGS) -DTOOL_TASK=QISS_TASK_ESTIMATE
qiss_simulate_SOURCES = src/cli/main.c
qiss_simulate_CPPFLAGS = $(AM_CPPFLAGS) -DTOOL_TASK=QISS_TASK_SIMULATE
qiss_verify_SOURCES = src/cli/main.c
qiss_verify_CPPFLAGS = $(AM_CPPFLAGS) -DTOOL_TASK=QISS_TASK_VERIFY
qiss_solve_SOURCES = src/cli/main.c
qiss_solve_CPPFLAGS = $(AM_CPPFLAGS) -DTOOL_TASK=QISS_TASK_SOLVE
qiss_export_SOURCES = src/cli/main.c
qiss_export_CPPFLAGS = $(AM_CPPFLAGS) -DTOOL_TASK=QISS_TASK_EXPORT

dist_man_MANS = man/qiss-estimate.1 man/qiss-simulate.1 man/qiss-verify.1 man/qiss-solve.1 \
	man/qiss-export.1 man/qiss-model.5

# Bash looks for a file with each command's own name.
completiondir = $(datadir)/bash-completion/completions
EXTRA_DIST += data/qiss.bash
install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(completiondir)"
	for tool in $(bin_PROGRAMS); do \
		$(INSTALL_DATA) $(srcdir)/data/qiss.bash "$(DESTDIR)$(completiondir)/$$tool" || exit; \
	done
uninstall-local:
	for tool in $(bin_PROGRAMS); do rm -f "$(DESTDIR)$(completiondir)/$$tool"; done

clean-local:
	rm -rf .build paper-output

include data/paper.mk
include tests/local.mk
