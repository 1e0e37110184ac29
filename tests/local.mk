# make check: the Check suites, and the scripts that drive the tools.

suites = tests/circuit.test tests/estimate.test tests/model.test tests/oracle.test \
	tests/paper.test tests/report.test tests/search.test tests/sim.test tests/solve.test \
	tests/verify.test
scripts =
TESTS = $(suites) $(scripts)
TEST_EXTENSIONS = .test .sh
AM_TESTS_ENVIRONMENT = export LOCPATH="$(abs_builddir)/.build/locale";
EXTRA_DIST += $(scripts) data/expected tests/hostile.ini

check_PROGRAMS = $(suites)
check_LTLIBRARIES = tests/libsupport.la
AM_CPPFLAGS += $(CHECK_CFLAGS)
tests_libsupport_la_SOURCES = tests/dense.c tests/dense.h tests/random-line.c tests/random-line.h \
	tests/support.c tests/support.h
tests_libsupport_la_LIBADD = libcore.la $(CHECK_LIBS)
tests_circuit_test_SOURCES = tests/circuit.c
tests_circuit_test_LDADD = tests/libsupport.la
tests_estimate_test_SOURCES = tests/estimate.c
tests_estimate_test_LDADD = tests/libsupport.la
tests_model_test_SOURCES = tests/model.c
tests_model_test_LDADD = tests/libsupport.la
tests_oracle_test_SOURCES = tests/oracle.c
tests_oracle_test_LDADD = tests/libsupport.la
tests_paper_test_SOURCES = tests/paper.c
tests_paper_test_LDADD = tests/libsupport.la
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

clean-local:
	rm -rf .build paper-output
