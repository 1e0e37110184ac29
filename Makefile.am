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
	src/base/typed.c src/base/typed.h \
	src/command/common/encoding-report.c src/command/common/encoding-report.h \
	src/command/common/instance.c src/command/common/instance.h \
	src/command/common/instance-report.c src/command/common/instance-report.h \
	src/command/common/keeps-optimum.c src/command/common/keeps-optimum.h \
	src/command/common/schedule-table.c src/command/common/schedule-table.h \
	src/command/common/search-forecast.c src/command/common/search-forecast.h \
	src/command/estimate/circuit-counts.c \
	src/command/estimate/component-table.c src/command/estimate/component-table.h \
	src/command/estimate/estimate.c src/command/estimate/estimate.h \
	src/command/estimate/estimate-report.c \
	src/command/estimate/fault-tolerant-report.c \
	src/command/estimate/formulas.c src/command/estimate/formulas.h \
	src/command/estimate/formulas-report.c \
	src/command/estimate/gates-report.c \
	src/command/estimate/search-report.c \
	src/command/export/export.c src/command/export/export.h \
	src/command/job/job.c \
	src/command/job/option-lists.c \
	src/command/job/option-values.c src/command/job/option-values.h \
	src/command/job/options.c src/command/job/options.h \
	src/command/job/result.c \
	src/command/job/settle.c \
	src/command/job/steps.h \
	src/command/job/tasks.c \
	src/command/job/views.h \
	src/command/simulate/adaptive-report.c \
	src/command/simulate/outcomes-report.c \
	src/command/simulate/simulation.c src/command/simulate/simulation.h \
	src/command/solve/solve.c src/command/solve/solve.h \
	src/command/solve/solve-report.c \
	src/command/verify/verification.c src/command/verify/verification.h \
	src/command/verify/verification-report.c \
	src/grover/oracle/budget.c \
	src/grover/oracle/codes.c src/grover/oracle/codes.h \
	src/grover/oracle/constructions.h \
	src/grover/oracle/fourier.c \
	src/grover/oracle/fourier-plan.h \
	src/grover/oracle/fourier-shift.c \
	src/grover/oracle/grover.c src/grover/oracle/grover.h \
	src/grover/oracle/line-logic.c src/grover/oracle/line-logic.h \
	src/grover/oracle/narrow.c \
	src/grover/oracle/oracle.c src/grover/oracle/oracle.h \
	src/grover/oracle/stretches.c src/grover/oracle/stretches.h \
	src/grover/oracle/toffoli.c \
	src/grover/oracle/totals.c src/grover/oracle/totals.h \
	src/grover/oracle/widths.c src/grover/oracle/widths.h \
	src/grover/prove/claim.c src/grover/prove/claim.h \
	src/grover/prove/lowering.c src/grover/prove/lowering.h \
	src/grover/prove/machine.c src/grover/prove/machine.h \
	src/grover/prove/net.c src/grover/prove/net.h \
	src/grover/prove/parity.h \
	src/grover/prove/proof.c src/grover/prove/proof.h \
	src/grover/prove/shifts.c \
	src/grover/prove/stages.h \
	src/grover/prove/sums.c \
	src/grover/prove/totals.c \
	src/grover/prove/trace.c src/grover/prove/trace.h \
	src/grover/prove/truth.c src/grover/prove/truth.h \
	src/grover/search/amplify.c src/grover/search/amplify.h \
	src/grover/search/forecast.c src/grover/search/forecast.h \
	src/grover/search/gas.c src/grover/search/gas.h \
	src/grover/search/outcomes.c src/grover/search/outcomes.h \
	src/grover/search/sampler.c src/grover/search/sampler.h \
	src/grover/verify/attempt.c src/grover/verify/attempt.h \
	src/grover/verify/check.c src/grover/verify/check.h \
	src/grover/verify/claims.c src/grover/verify/claims.h \
	src/grover/verify/frame.c src/grover/verify/frame.h \
	src/grover/verify/leads.c src/grover/verify/leads.h \
	src/grover/verify/samples.c src/grover/verify/samples.h \
	src/grover/verify/steer.c src/grover/verify/steer.h \
	src/plant/encoding/encoding.c src/plant/encoding/encoding.h \
	src/plant/encoding/guidance.c src/plant/encoding/guidance.h \
	src/plant/encoding/tables.c src/plant/encoding/tables.h \
	src/plant/encoding/tilt.c src/plant/encoding/tilt.h \
	src/plant/encoding/word.c src/plant/encoding/word.h \
	src/plant/model/doubts.c src/plant/model/doubts.h \
	src/plant/model/entries.c src/plant/model/entries.h \
	src/plant/model/load.c \
	src/plant/model/model.c src/plant/model/model.h \
	src/plant/model/problem.c src/plant/model/problem.h \
	src/plant/model/products.c src/plant/model/products.h \
	src/plant/model/read.c \
	src/plant/model/roster.c src/plant/model/roster.h \
	src/plant/model/schedule.c src/plant/model/schedule.h \
	src/plant/model/sections.c src/plant/model/sections.h \
	src/plant/model/sheet.c src/plant/model/sheet.h \
	src/plant/model/values.c src/plant/model/values.h \
	src/plant/solve/beam.c src/plant/solve/beam.h \
	src/plant/solve/census.c src/plant/solve/census.h \
	src/plant/solve/draws.c src/plant/solve/draws.h \
	src/plant/solve/floor.c src/plant/solve/floor.h \
	src/plant/solve/frontier.c src/plant/solve/frontier.h \
	src/plant/solve/graph.c src/plant/solve/graph.h \
	src/plant/solve/halves.c src/plant/solve/halves.h \
	src/plant/solve/ledger.c src/plant/solve/ledger.h \
	src/plant/solve/linear.c src/plant/solve/linear.h \
	src/plant/solve/lp.c src/plant/solve/lp.h \
	src/plant/solve/optimum.c src/plant/solve/optimum.h \
	src/plant/solve/pass.c src/plant/solve/pass.h \
	src/plant/solve/rows.c src/plant/solve/rows.h \
	src/plant/solve/solution.h \
	src/plant/solve/spectrum.c src/plant/solve/spectrum.h \
	src/quantum/arith/checkpoints.c src/quantum/arith/checkpoints.h \
	src/quantum/arith/draper.c src/quantum/arith/draper.h \
	src/quantum/arith/hamming.c src/quantum/arith/hamming.h \
	src/quantum/arith/logic.c src/quantum/arith/logic.h \
	src/quantum/arith/lookup.c src/quantum/arith/lookup.h \
	src/quantum/arith/words.c src/quantum/arith/words.h \
	src/quantum/circuit/anatomy.c src/quantum/circuit/anatomy.h \
	src/quantum/circuit/dag.c src/quantum/circuit/dag.h \
	src/quantum/circuit/fold.c src/quantum/circuit/fold.h \
	src/quantum/circuit/gate.c src/quantum/circuit/gate.h \
	src/quantum/circuit/ladder.c src/quantum/circuit/ladder.h \
	src/quantum/circuit/optimize.c src/quantum/circuit/optimize.h \
	src/quantum/circuit/program.c src/quantum/circuit/program.h \
	src/quantum/circuit/rewrite.c src/quantum/circuit/rewrite.h \
	src/quantum/circuit/walk.c src/quantum/circuit/walk.h \
	src/quantum/formats/amount.c src/quantum/formats/amount.h \
	src/quantum/formats/definition.c src/quantum/formats/definition.h \
	src/quantum/formats/dot.c \
	src/quantum/formats/expand.c src/quantum/formats/expand.h \
	src/quantum/formats/export.h \
	src/quantum/formats/expression.c src/quantum/formats/expression.h \
	src/quantum/formats/import.c src/quantum/formats/import.h \
	src/quantum/formats/lexer.c src/quantum/formats/lexer.h \
	src/quantum/formats/library.c src/quantum/formats/library.h \
	src/quantum/formats/qasm.c \
	src/quantum/formats/rows.c src/quantum/formats/rows.h \
	src/quantum/formats/statements.c src/quantum/formats/statements.h \
	src/quantum/resources/components.c src/quantum/resources/components.h \
	src/quantum/resources/depth.c src/quantum/resources/depth.h \
	src/quantum/resources/factory.c src/quantum/resources/factory.h \
	src/quantum/resources/hardware.c src/quantum/resources/hardware.h \
	src/quantum/resources/logical.c src/quantum/resources/logical.h \
	src/quantum/resources/physical.c src/quantum/resources/physical.h \
	src/quantum/resources/tally.c src/quantum/resources/tally.h \
	src/quantum/sim/amplitudes.c src/quantum/sim/amplitudes.h \
	src/quantum/sim/fates.c src/quantum/sim/fates.h \
	src/quantum/sim/kernel.c src/quantum/sim/kernel.h \
	src/quantum/sim/lanes.c src/quantum/sim/lanes.h \
	src/quantum/sim/sparse.c src/quantum/sim/sparse.h \
	src/quantum/sim/translate.c src/quantum/sim/translate.h \
	src/report/briefs.c src/report/briefs.h \
	src/report/csv.c \
	src/report/grid.c src/report/grid.h \
	src/report/json.c \
	src/report/latex.c \
	src/report/latex-text.c src/report/latex-text.h \
	src/report/plain.c \
	src/report/plot.c src/report/plot.h \
	src/report/record.c src/report/record.h \
	src/report/report.c src/report/report.h \
	src/report/scaling.c src/report/scaling.h \
	src/report/sweep.c src/report/sweep.h \
	src/report/sweep-notes.c src/report/sweep-notes.h \
	src/report/value.c src/report/value.h \
	src/report/wrap.c src/report/wrap.h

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
	src/cli/endings.c src/cli/endings.h \
	src/cli/files.c src/cli/files.h \
	src/cli/gnuplot.c src/cli/gnuplot.h \
	src/cli/meter.c src/cli/meter.h \
	src/cli/paths.c src/cli/paths.h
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
