#!/usr/bin/env bash
# make check-portability: compiles all C with clang for this machine, and with Zig's clang for a
# Mac with an Apple processor. Nothing is linked or run.
#
# Usage: compile.sh ZIG_PYTHON FLAG...
set -euo pipefail
srcdir=${srcdir:-.}
python=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# compile_all COMPILER FLAG...: as many files at a time as there are cores.
compile_all() {
    find "$srcdir/src" "$srcdir/tests" -name '*.c' -print0 |
        xargs -0 -P "$(getconf _NPROCESSORS_ONLN)" -I {} "$@" -Werror -c {} -o "$scratch/unused.o"
}

# Where long double is no wider than double, a result that relied on it would change.
if grep -rnE --include='*.[ch]' 'long double|LDBL_' "$srcdir/src" "$srcdir/include"; then
    echo "FAIL: the source uses long double" >&2
    exit 1
fi

compile_all clang "$@"

# The Mac gets this machine's headers of the libraries, but none of its C library. On a Mac gint64
# is long long, and GLib's configuration is changed to say so.
mkdir "$scratch/include"
for header in gmp.h jansson.h jansson_config.h check.h check_stdint.h; do
    path=$(clang -M -x c -include "$header" /dev/null | grep -o "[^ ]*/$header" | head -n 1)
    cp "$path" "$scratch/include"
done
sed -E 's/long (gu?int64);/long long \1;/
    /define G_GU?INT64_(MODIFIER|FORMAT)/ s/"l/"ll/
    /define G_GU?INT64_CONSTANT/ s/L\)$/LL)/' \
    "$(pkg-config --variable=libdir glib-2.0)/glib-2.0/include/glibconfig.h" >"$scratch/include/glibconfig.h"
grep -q 'long long gint64' "$scratch/include/glibconfig.h"

export ZIG_GLOBAL_CACHE_DIR=$scratch/cache ZIG_LOCAL_CACHE_DIR=$scratch/cache
compile_all "$python" -m ziglang cc -target aarch64-macos -I"$scratch/include" "$@"
echo "PASS: all C compiles with clang, and for aarch64-macos"
