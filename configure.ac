AC_PREREQ([2.69])
AC_INIT([qiss], [1.1.0])
AC_CONFIG_SRCDIR([include/qiss/qiss.h])
AC_CONFIG_AUX_DIR([.autotools])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])
LT_LIB_M

PKG_CHECK_MODULES([GLIB], [glib-2.0 >= 2.68])
PKG_CHECK_MODULES([DEPS], [gmp >= 6.1 jansson >= 2.11])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [],
  [AC_MSG_WARN([without the Check library, make check will not build])])

AC_CHECK_SIZEOF([long])
AS_IF([test "$ac_cv_sizeof_long" != 8], [AC_MSG_ERROR([qiss needs a 64-bit platform])])

AC_MSG_CHECKING([whether one function can be compiled for several processors])
AC_LINK_IFELSE(
  [AC_LANG_PROGRAM(
    [[__attribute__((target_clones("avx2", "default"))) static int zero(void) { return 0; }]],
    [[return zero();]])],
  [AC_MSG_RESULT([yes])
   AC_DEFINE([HAVE_TARGET_CLONES], [1], [Define if the target_clones attribute works.])],
  [AC_MSG_RESULT([no])])

dnl Before version 12, GCC does not vectorize at -O2, and since then only the simplest loops.
AC_MSG_CHECKING([whether $CC takes -fvect-cost-model])
saved_CFLAGS=$CFLAGS
VECTOR_CFLAGS="-ftree-vectorize -fvect-cost-model=dynamic"
CFLAGS="$CFLAGS -Werror $VECTOR_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([], [])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   VECTOR_CFLAGS=])
CFLAGS=$saved_CFLAGS
AC_SUBST([VECTOR_CFLAGS])

AC_CONFIG_FILES([Makefile data/qiss.pc])
AC_OUTPUT
