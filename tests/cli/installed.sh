#!/usr/bin/env bash
# make installcheck: the installed tools and library work from an unrelated folder.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

for tool in "${tools[@]}"; do
    "$QISS_BINDIR/$tool" --model three-shop --days 2 >stdout
    [[ -s stdout ]] || fail "$tool printed nothing"
done
PATH=/nowhere "$QISS_BINDIR/qiss-solve" --plot plot.svg 2>stderr && fail "drew without gnuplot"
grep -q gnuplot-nox stderr || fail "no advice on what to install"

# shellcheck disable=SC2016 # the backticks fence the code
sed -n '/^```c$/,/^```$/p' "$srcdir/docs/library.md" | sed '1d;$d' >counts.c
read -r -a flags < <(PKG_CONFIG_PATH=$QISS_LIBDIR/pkgconfig pkg-config --cflags --libs qiss)
cc -Wall -Wextra -Werror counts.c "${flags[@]}" -o counts
printed=$(LD_LIBRARY_PATH=$QISS_LIBDIR ./counts)
[[ $printed == "3108 qubits, 370458 CPhase, 245274 CNOT" ]] || fail "the example printed: $printed"
echo "PASS: the installed tools and library"
