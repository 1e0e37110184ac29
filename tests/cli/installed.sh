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

awk '/^```/ { name = "" } name { print >name } /^```c$/ { name = "example" ++n ".c" }' "$srcdir/docs/library.md"
read -r -a flags < <(PKG_CONFIG_PATH=$QISS_LIBDIR/pkgconfig pkg-config --cflags --libs qiss)
prints() {
    cc -Wall -Wextra -Werror "$1" "${flags[@]}" -o example
    printed=$(LD_LIBRARY_PATH=$QISS_LIBDIR ./example)
    [[ $printed == "$2"* ]] || fail "$1 printed: $printed"
}
prints example1.c "3108 qubits, 370458 CPhase, 245274 CNOT"
prints example2.c "cost 29750.00, in "

sed 's/"cost"/"cots"/' example2.c >mistyped.c
cc mistyped.c "${flags[@]}" -o example
LD_LIBRARY_PATH=$QISS_LIBDIR refuses 1 "no such figure" ./example

! grep @ "$QISS_LIBDIR/pkgconfig/qiss.pc" || fail "qiss.pc has a variable that was not replaced"
read -r -a flags < <(PKG_CONFIG_PATH=$QISS_LIBDIR/pkgconfig pkg-config --static --cflags --libs qiss)
prints example1.c "3108 qubits"
echo "PASS: the installed tools and library"
