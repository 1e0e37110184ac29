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
	src/arith/checkpoints.c src/arith/checkpoints.h \
	src/arith/draper.c src/arith/draper.h \
	src/arith/hamming.c src/arith/hamming.h \
	src/arith/logic.c src/arith/logic.h \
	src/arith/lookup.c src/arith/lookup.h \
	src/arith/words.c src/arith/words.h \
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
	src/circuit/anatomy.c src/circuit/anatomy.h \
	src/circuit/dag.c src/circuit/dag.h \
	src/circuit/fold.c src/circuit/fold.h \
	src/circuit/gate.c src/circuit/gate.h \
	src/circuit/ladder.c src/circuit/ladder.h \
	src/circuit/optimize.c src/circuit/optimize.h \
	src/circuit/program.c src/circuit/program.h \
	src/circuit/rewrite.c src/circuit/rewrite.h \
	src/circuit/walk.c src/circuit/walk.h \
	src/estimate/components.c src/estimate/components.h \
	src/estimate/depth.c src/estimate/depth.h \
	src/estimate/factory.c src/estimate/factory.h \
	src/estimate/hardware.c src/estimate/hardware.h \
	src/estimate/logical.c src/estimate/logical.h \
	src/estimate/physical.c src/estimate/physical.h \
	src/estimate/tally.c src/estimate/tally.h \
	src/export/dot.c \
	src/export/export.h \
	src/export/linear.c src/export/linear.h \
	src/export/lp.c src/export/lp.h \
	src/export/qasm.c \
	src/import/amount.c src/import/amount.h \
	src/import/definition.c src/import/definition.h \
	src/import/expand.c src/import/expand.h \
	src/import/expression.c src/import/expression.h \
	src/import/import.c src/import/import.h \
	src/import/lexer.c src/import/lexer.h \
	src/import/library.c src/import/library.h \
	src/import/rows.c src/import/rows.h \
	src/import/statements.c src/import/statements.h \
	src/job/job.c \
	src/job/option-lists.c \
	src/job/option-values.c src/job/option-values.h \
	src/job/options.c src/job/options.h \
	src/job/result.c \
	src/job/settle.c \
	src/job/steps.h \
	src/job/tasks.c \
	src/model/doubts.c src/model/doubts.h \
	src/model/encoding.c src/model/encoding.h \
	src/model/entries.c src/model/entries.h \
	src/model/guidance.c src/model/guidance.h \
	src/model/load.c \
	src/model/model.c src/model/model.h \
	src/model/problem.c src/model/problem.h \
	src/model/products.c src/model/products.h \
	src/model/read.c \
	src/model/roster.c src/model/roster.h \
	src/model/schedule.c src/model/schedule.h \
	src/model/sections.c src/model/sections.h \
	src/model/sheet.c src/model/sheet.h \
	src/model/tables.c src/model/tables.h \
	src/model/tilt.c src/model/tilt.h \
	src/model/values.c src/model/values.h \
	src/model/word.c src/model/word.h \
	src/oracle/budget.c \
	src/oracle/codes.c src/oracle/codes.h \
	src/oracle/constructions.h \
	src/oracle/fourier-plan.h \
	src/oracle/fourier-shift.c \
	src/oracle/fourier.c \
	src/oracle/grover.c src/oracle/grover.h \
	src/oracle/line-logic.c src/oracle/line-logic.h \
	src/oracle/narrow.c \
	src/oracle/oracle.c src/oracle/oracle.h \
	src/oracle/stretches.c src/oracle/stretches.h \
	src/oracle/toffoli.c \
	src/oracle/totals.c src/oracle/totals.h \
	src/oracle/widths.c src/oracle/widths.h \
	src/prove/claim.c src/prove/claim.h \
	src/prove/lowering.c src/prove/lowering.h \
	src/prove/machine.c src/prove/machine.h \
	src/prove/net.c src/prove/net.h \
	src/prove/parity.h \
	src/prove/proof.c src/prove/proof.h \
	src/prove/shifts.c \
	src/prove/stages.h \
	src/prove/sums.c \
	src/prove/totals.c \
	src/prove/trace.c src/prove/trace.h \
	src/prove/truth.c src/prove/truth.h \
	src/report/briefs.c src/report/briefs.h \
	src/report/csv.c \
	src/report/grid.c src/report/grid.h \
	src/report/json.c \
	src/report/latex-text.c src/report/latex-text.h \
	src/report/latex.c \
	src/report/plain.c \
	src/report/plot.c src/report/plot.h \
	src/report/record.c src/report/record.h \
	src/report/report.c src/report/report.h \
	src/report/scaling.c src/report/scaling.h \
	src/report/sweep-notes.c src/report/sweep-notes.h \
	src/report/sweep.c src/report/sweep.h \
	src/report/value.c src/report/value.h \
	src/report/wrap.c src/report/wrap.h \
	src/search/amplify.c src/search/amplify.h \
	src/search/forecast.c src/search/forecast.h \
	src/search/gas.c src/search/gas.h \
	src/search/outcomes.c src/search/outcomes.h \
	src/search/sampler.c src/search/sampler.h \
	src/sim/amplitudes.c src/sim/amplitudes.h \
	src/sim/fates.c src/sim/fates.h \
	src/sim/kernel.c src/sim/kernel.h \
	src/sim/lanes.c src/sim/lanes.h \
	src/sim/sparse.c src/sim/sparse.h \
	src/sim/translate.c src/sim/translate.h \
	src/solve/beam.c src/solve/beam.h \
	src/solve/census.c src/solve/census.h \
	src/solve/draws.c src/solve/draws.h \
	src/solve/floor.c src/solve/floor.h \
	src/solve/frontier.c src/solve/frontier.h \
	src/solve/graph.c src/solve/graph.h \
	src/solve/halves.c src/solve/halves.h \
	src/solve/ledger.c src/solve/ledger.h \
	src/solve/optimum.c src/solve/optimum.h \
	src/solve/pass.c src/solve/pass.h \
	src/solve/rows.c src/solve/rows.h \
	src/solve/solution.h \
	src/solve/spectrum.c src/solve/spectrum.h \
	src/study/audit.c src/study/audit.h \
	src/study/counts.c \
	src/study/estimate.c src/study/estimate.h \
	src/study/fidelity.c src/study/fidelity.h \
	src/study/formulas.c src/study/formulas.h \
	src/study/handover.c src/study/handover.h \
	src/study/outlook.c src/study/outlook.h \
	src/study/simulation.c src/study/simulation.h \
	src/study/solution.c src/study/solution.h \
	src/study/subject.c src/study/subject.h \
	src/verify/attempt.c src/verify/attempt.h \
	src/verify/check.c src/verify/check.h \
	src/verify/claims.c src/verify/claims.h \
	src/verify/frame.c src/verify/frame.h \
	src/verify/leads.c src/verify/leads.h \
	src/verify/samples.c src/verify/samples.h \
	src/verify/steer.c src/verify/steer.h \
	src/view/adaptive.c \
	src/view/audit.c \
	src/view/breakdown.c src/view/breakdown.h \
	src/view/encoding.c src/view/encoding.h \
	src/view/estimate.c \
	src/view/formulas.c \
	src/view/gates.c \
	src/view/outcomes.c \
	src/view/outlook.c \
	src/view/pricing.c \
	src/view/solution.c \
	src/view/subject.c src/view/subject.h \
	src/view/timetable.c src/view/timetable.h \
	src/view/views.h

pkginclude_HEADERS = include/qiss/circuit.h include/qiss/error.h include/qiss/job.h \
	include/qiss/model.h include/qiss/qiss.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = data/qiss.pc

# The shipped lines are installed as examples, and compiled in as C strings.

dist_pkgdata_DATA = data/paper.ini data/three-shop.ini data/figure1.ini data/two-models.ini \
	data/figure1-two-models.ini
BUILT_SOURCES = shipped-lines.inc
CLEANFILES += shipped-lines.inc
src/model/load.lo: shipped-lines.inc
shipped-lines.inc: $(dist_pkgdata_DATA)
	$(AM_V_GEN)for file in $^; do \
		echo "{\"$$(basename "$$file" .ini)\","; \
		sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' "$$file"; \
		echo '},'; \
	done >$@.tmp && mv $@.tmp $@

# The tools.

bin_PROGRAMS = qiss-estimate qiss-simulate qiss-verify qiss-solve qiss-export
noinst_LTLIBRARIES += libcli.la
libcli_la_SOURCES = src/cli/endings.c src/cli/endings.h src/cli/files.c src/cli/files.h \
	src/cli/gnuplot.c src/cli/gnuplot.h \
	src/cli/meter.c src/cli/meter.h src/cli/paths.c src/cli/paths.h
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
