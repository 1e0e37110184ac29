# make check: the Check suites, and the scripts that drive the tools.

suites = tests/base.test tests/budget.test tests/circuit.test tests/drawing.test tests/encoding.test \
	tests/estimate.test tests/import.test tests/job.test tests/model.test tests/options.test tests/oracle.test \
	tests/paper.test tests/plot.test \
	tests/products.test tests/prove.test tests/released.test tests/report.test \
	tests/search.test tests/sim.test tests/solve.test tests/verify.test
scripts = tests/cli/bootstrap.sh tests/cli/examples.sh tests/cli/files.sh tests/cli/layout.sh \
	tests/cli/manuals.sh tests/cli/plots.sh tests/cli/usage.sh
long_scripts = tests/cli/limits.sh tests/cli/memory.sh
SH_LOG_COMPILER = bash
TESTS = $(suites) $(scripts)
TEST_EXTENSIONS = .test .sh
AM_TESTS_ENVIRONMENT = export LOCPATH="$(abs_builddir)/.build/locale";
EXTRA_DIST += $(scripts) $(long_scripts) data/expected tests/cases tests/released \
	 tests/hostile.ini tests/cli/common.sh \
	tests/cli/installed.sh

# A plain "make check" uses every core.
AM_MAKEFLAGS = $(if $(filter check check-long,$(MAKECMDGOALS)),$(if $(filter -j%,$(MAKEFLAGS)),,-j$(cores)))
cores = $(shell getconf _NPROCESSORS_ONLN)

# The suites' long sweeps, and the jobs at the limits.
.PHONY: check-long
check-long:
	QISS_LONG_TESTS=1 $(MAKE) $(AM_MAKEFLAGS) check TESTS='$(long_scripts) $(suites)'

check_PROGRAMS = $(suites)
check_LTLIBRARIES = tests/libsupport.la
AM_CPPFLAGS += $(CHECK_CFLAGS)
tests_libsupport_la_SOURCES = tests/dense.c tests/dense.h tests/random-line.c tests/random-line.h \
	tests/support.c tests/support.h
tests_libsupport_la_LIBADD = libcore.la $(CHECK_LIBS)
tests_base_test_SOURCES = tests/base.c
tests_base_test_LDADD = tests/libsupport.la
tests_budget_test_SOURCES = tests/budget.c
tests_budget_test_LDADD = tests/libsupport.la
tests_circuit_test_SOURCES = tests/circuit.c
tests_circuit_test_LDADD = tests/libsupport.la
tests_drawing_test_SOURCES = tests/drawing.c
tests_drawing_test_LDADD = tests/libsupport.la
tests_encoding_test_SOURCES = tests/encoding.c
tests_encoding_test_LDADD = tests/libsupport.la
tests_estimate_test_SOURCES = tests/estimate.c
tests_estimate_test_LDADD = tests/libsupport.la
tests_import_test_SOURCES = tests/import.c
tests_import_test_LDADD = tests/libsupport.la
tests_model_test_SOURCES = tests/model.c
tests_model_test_LDADD = tests/libsupport.la
tests_options_test_SOURCES = tests/options.c
tests_options_test_LDADD = tests/libsupport.la
tests_oracle_test_SOURCES = tests/oracle.c
tests_oracle_test_LDADD = tests/libsupport.la
tests_paper_test_SOURCES = tests/paper.c
tests_paper_test_LDADD = tests/libsupport.la
tests_plot_test_SOURCES = tests/plot.c
tests_plot_test_LDADD = tests/libsupport.la
tests_products_test_SOURCES = tests/products.c
tests_products_test_LDADD = tests/libsupport.la
tests_prove_test_SOURCES = tests/mutants.c tests/mutants.h tests/prove.c
tests_prove_test_LDADD = tests/libsupport.la
tests_job_test_SOURCES = tests/job.c
tests_job_test_LDADD = tests/libsupport.la
tests_released_test_SOURCES = tests/released.c
tests_released_test_LDADD = tests/libsupport.la
tests_report_test_SOURCES = tests/report.c
tests_report_test_LDADD = tests/libsupport.la
tests_search_test_SOURCES = tests/search.c
tests_search_test_LDADD = tests/libsupport.la
tests_sim_test_SOURCES = tests/sim.c
tests_sim_test_LDADD = tests/libsupport.la
tests_solve_test_SOURCES = tests/solve.c
tests_solve_test_LDADD = tests/libsupport.la
tests_verify_test_SOURCES = tests/verify.c
tests_verify_test_LDADD = tests/libsupport.la

# A locale with decimal commas, for the tests that it changes no number.
check_DATA = .build/locale
.build/locale:
	$(AM_V_GEN)$(MKDIR_P) $@ && { localedef -i de_DE -f UTF-8 $@/de_DE.UTF-8 || true; }

installcheck-local:
	srcdir=$(srcdir) QISS_BINDIR=$(bindir) QISS_LIBDIR=$(libdir) bash $(srcdir)/tests/cli/installed.sh

# The targets below use Python, with pinned packages in a virtual environment.

PYTHON = python3
python_env = PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 PYTHONPATH=$(abs_srcdir)/tests/interop
.build/venv-%/ready: $(srcdir)/tests/%/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

EXTRA_DIST += tests/interop/documents.sh tests/interop/requirements.txt tests/interop/test_qdk.py \
	tests/interop/test_highs.py tests/interop/test_import.py \
	tests/interop/test_qiskit.py tests/interop/test_readers.py tests/interop/tools.py \
	tests/pennylane/requirements.txt tests/pennylane/widths.py
.PHONY: check-interop
check-interop: paper .build/venv-interop/ready .build/venv-pennylane/ready
	PATH="$(abs_builddir):$$PATH" $(python_env) .build/venv-interop/bin/python \
		-W ignore::DeprecationWarning -m unittest discover -v -s $(srcdir)/tests/interop
	srcdir=$(srcdir) bash $(srcdir)/tests/interop/documents.sh

EXTRA_DIST += tests/portability/compile.sh tests/portability/requirements.txt
.PHONY: check-portability
check-portability: shipped-lines.inc .build/venv-portability/ready
	srcdir=$(srcdir) bash $(srcdir)/tests/portability/compile.sh .build/venv-portability/bin/python \
		-I. $(filter-out -DHAVE_TARGET_CLONES=1,$(DEFS)) $(qiss_solve_CPPFLAGS) \
		$(filter-out $(VECTOR_CFLAGS),$(AM_CFLAGS))

# make bench measures the installed tools, since those in the build tree are wrapper scripts.

EXTRA_PROGRAMS = tests/bench/library tests/bench/measure
tests_bench_library_SOURCES = tests/bench/library.c tests/bench/median.h
tests_bench_library_LDADD = libqiss.la $(GLIB_LIBS)
tests_bench_measure_SOURCES = tests/bench/measure.c tests/bench/median.h
tests_bench_measure_LDADD =
CLEANFILES += $(EXTRA_PROGRAMS)
EXTRA_DIST += tests/bench/counting.py tests/bench/peers.py \
	tests/bench/published.qs tests/bench/reading.py tests/bench/requirements.txt tests/bench/rotating.py tests/bench/solving.py \
	tests/bench/stated_bloqs.py tests/bench/targets.py tests/bench/wired_bloqs.py
staged = $(abs_builddir)/.build/staged
staged_env = PATH="$(staged)$(bindir):$$PATH" LD_LIBRARY_PATH="$(staged)$(libdir)" $(python_env)
.PHONY: bench bench-install bench-targets bench-solver bench-reader bench-peers
bench:
	status=0; for part in peers solver reader targets; do $(MAKE) -s bench-$$part || status=1; done; exit $$status
bench-install: all $(EXTRA_PROGRAMS)
	$(MAKE) install DESTDIR="$(staged)" >/dev/null 2>&1
bench-targets: bench-install
	$(staged_env) $(PYTHON) $(srcdir)/tests/bench/targets.py
bench-solver: bench-install .build/venv-interop/ready
	$(staged_env) .build/venv-interop/bin/python $(srcdir)/tests/bench/solving.py
bench-reader: bench-install .build/venv-interop/ready
	$(staged_env) .build/venv-interop/bin/python $(srcdir)/tests/bench/reading.py
bench-peers: bench-install
	python=.build/venv-bench/bin/python; $(MAKE) -s .build/venv-bench/ready || python=$(PYTHON); \
		$(staged_env) $$python $(srcdir)/tests/bench/peers.py

# make lint: needs clang-format, clang-tidy, shellcheck and mandoc. GLib is a system header to
# clang-tidy, which would otherwise find fault with the inside of its macros.

c_files = $$(find include src tests -name '*.[ch]' | sort)
.PHONY: lint
lint: shipped-lines.inc .build/venv-interop/ready
	cd $(srcdir) && clang-format --dry-run --Werror $(c_files)
	cd $(srcdir) && shellcheck -x bootstrap .ci/run data/qiss.bash tests/*/*.sh
	.build/venv-interop/bin/ruff check $(srcdir)/tests
	.build/venv-interop/bin/ruff format --check $(srcdir)/tests
	mandoc -Tlint $(srcdir)/man/*
	find $(srcdir)/src $(srcdir)/tests -name '*.c' | xargs -P "$$(nproc)" -I {} \
		clang-tidy --quiet {} -- -std=c11 -fno-caret-diagnostics -I. $(DEFS) $(qiss_solve_CPPFLAGS) \
		$(patsubst -I%,-isystem %,$(GLIB_CFLAGS))

# make fuzz: needs clang. Findings are written to .build/fuzz.

FUZZ_SECONDS = 900
EXTRA_DIST += tests/fuzz/model.c tests/fuzz/model.dict tests/fuzz/qasm.c tests/fuzz/qasm.dict
.PHONY: fuzz
fuzz: fuzz-model fuzz-qasm
seeds_model = data/*.ini tests/hostile.ini
seeds_qasm = tests/cases/*.qasm
fuzz-%: shipped-lines.inc
	$(MKDIR_P) .build/fuzz/$*-corpus
	cp $(addprefix $(srcdir)/,$(seeds_$*)) .build/fuzz/$*-corpus
	$(AM_V_CCLD)clang -std=c11 -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -I. $(AM_CPPFLAGS) -o .build/fuzz/$* \
		$(addprefix $(srcdir)/,tests/fuzz/$*.c $(filter %.c,$(libcore_la_SOURCES))) \
		$(libcore_la_LIBADD)
	G_DEBUG=fatal-criticals G_SLICE=always-malloc .build/fuzz/$* .build/fuzz/$*-corpus \
		-dict=$(srcdir)/tests/fuzz/$*.dict -artifact_prefix=.build/fuzz/ -max_len=2048 \
		-timeout=60 -max_total_time=$(FUZZ_SECONDS)
