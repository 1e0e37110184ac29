#!/usr/bin/env bash
# Runs every example of the README, the docs and the man pages. Where a block shows a command after
# a dollar sign, the rest of the block must be what it prints.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

for tool in "${tools[@]}"; do
    ln -s "$builddir/$tool" .
done
sed -n '/^\[line\]/,/^\.Ed/p' "$srcdir/man/qiss-model.5" | sed '$d' >factory.ini
# shellcheck disable=SC2016 # the backticks are Markdown
sed -n '/^```ini$/,/^```$/p' "$srcdir/docs/tutorial.md" | sed '1d;$d' >workshop.ini

# That page starts from Qiskit, so make check-interop runs it.
mapfile -t pages < <(find "$srcdir/docs" -name '*.md' ! -name own-circuit.md)

count=0
while IFS= read -r example; do
    if [[ $example == *--plot* ]] && ! has gnuplot; then
        example=$(sed -E 's/\.(svg|pdf|png)/.gp/' <<<"$example")
    fi
    expected=0
    [[ $example == *"# fails"* ]] && expected=1
    status=0
    bash -c "$example" >stdout 2>stderr </dev/null || status=$?
    [[ $status == "$expected" ]] || fail "$example: status $status: $(cat stderr)"
    count=$((count + 1))
done < <(sed -n -E 's/^(\$ |\.Dl |\.\/bootstrap && )?((\.\/)?qiss-[a-z]+ -.*)/\2/p' \
    "$srcdir/README.md" "${pages[@]}" "$srcdir"/man/* | sort -u)
((count >= 30)) || fail "found only $count examples"

awk '/^\$ / { name = "shown-" ++n; print substr($0, 3) >(name ".sh"); next }
    /^```/ { name = "" }
    name { print >(name ".out") }' "$srcdir/README.md" "$srcdir"/docs/*.md
for shown in shown-*.sh; do
    bash "$shown" 2>/dev/null | diff "${shown%.sh}.out" - || fail "$(cat "$shown") prints otherwise"
done
