#!/usr/bin/env bash
# Bad usage and bad input: one clear line and the right exit status, from every tool.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

for tool in "${tools[@]}"; do
    [[ $("$tool" --help) == "Usage: $tool "* ]] || fail "$tool --help"
    "$tool" --help | awk '/^[A-Z].*:$/ { bad += seen[$0]++; groups++ } /^  -/ { bad += !groups }
        END { exit bad || groups < 3 }' || fail "$tool --help does not group its options"
    [[ $("$tool" --version) == "$tool (qiss) "[0-9]* ]] || fail "$tool --version"
    for days in 0 -3 2.5 abc '' 1000001 18446744073709551617; do
        refuses 2 "--days: '$days' is not a whole number from 1 to 1,000,000" "$tool" --days "$days"
    done
    refuses 2 "--format: 'yaml' is not one of" "$tool" --format yaml
    refuses 2 "'a?b' is not one of" "$tool" --format $'a\nb'
    refuses 2 "--frobnicate" "$tool" --frobnicate
    refuses 2 "--days" "$tool" --days
    refuses 2 "unexpected argument '280'" "$tool" 280
    refuses 2 "cannot read the model 'nowhere.ini': No such file" "$tool" --model nowhere.ini
    refuses 2 "cannot read the model '.': Is a directory" "$tool" --model .
    refuses 2 "limit of 1 MiB" "$tool" --model /dev/zero
    refuses 1 "No space left on device" "$tool" -o /dev/full
    refuses 1 "No space left on device" sh -c "$tool >/dev/full"
    "$tool" --days 3 -o first --days 2 -o second 2>stderr
    grep -qF -- "--days is given more than once; '2' replaces '3'" stderr || fail "$tool: no warning"
    grep -qF -- "--output is given more than once" stderr || fail "$tool: no warning for -o"
    "$tool" --days 2 | cmp - second || fail "$tool: the last value did not win"
done

refuses 2 "'9..3' runs backwards" qiss-estimate --days 9..3
refuses 2 "not thousands" qiss-estimate --days 1,000
refuses 2 "a file holds one circuit" qiss-export --days 1..3
refuses 2 "for a range, write 1..7" qiss-solve --days 1-7
refuses 2 "'fast' is no circuit" qiss-estimate --circuit fourier,fast
refuses 2 "--rotations: '-1'" qiss-estimate --rotations -1
refuses 2 "--max-cost: '1;5'" qiss-estimate --max-cost '1;5'
refuses 2 "--error-budget: 'nan'" qiss-estimate --error-budget nan
refuses 2 "give its unit" qiss-estimate --physical gate=50,measure=100ns,error=1e-3
refuses 2 "--no-cost does not go with --max-cost" qiss-estimate --no-cost --max-cost 3
refuses 2 "--price needs --search" qiss-estimate --price stop-rule --clifford-t
refuses 2 "--runs needs --gas" qiss-simulate --runs 3
refuses 2 "does not end in .svg" qiss-solve --plot picture.jpg
refuses 2 "only qiss-simulate" qiss-estimate --rotations best
refuses 2 "--label needs --format latex" qiss-solve --label tab:one
refuses 2 "is no label" qiss-solve --label 'a}b' --format tex
refuses 2 "--caption needs --format text" qiss-verify --caption Mine -o table.json
refuses 2 "--plot-size needs --plot" qiss-solve --plot-size column
refuses 2 "'1x1cm' is not column" qiss-solve --plot-size 1x1cm --plot a.gp
refuses 2 "it needs --format json" qiss-solve --days 1,2 --spectrum
refuses 2 "--flat needs --format qasm2" qiss-export --flat -o dag.dot
refuses 2 "the ending of 'table.dot'" qiss-estimate -o table.dot
refuses 2 "the ending of 'table.qasm'" qiss-verify -o table.qasm
refuses 2 "use .qasm, .qasm3, .dot" qiss-export -o c.png
refuses 2 "the ending of 'c.csv'" qiss-export -o c.csv
refuses 2 "use .txt, .md, .tex, .csv or .json" qiss-solve -o x.XLSX
refuses 2 "or --plot for a picture" qiss-estimate -o x.pdf
[[ ! -e c.png && ! -e x.XLSX ]] || fail "a refused file was written"
qiss-export -o c.qasm3
grep -q '^OPENQASM 3' c.qasm3 || fail "-o c.qasm3"
qiss-export -o c.svg
grep -q '^<svg' c.svg || fail "-o c.svg"
qiss-export --component -S2 -o c.tex
grep -q 'begin{quantikz}' c.tex || fail "-o c.tex"
qiss-export -o c.diagram
qiss-export --format diagram | cmp - c.diagram || fail "-o c.diagram"
qiss-export -o c.txt
grep -q '^OPENQASM 2' c.txt || fail "-o c.txt"
refuses 2 "--component needs --format diagram" qiss-export --component QFT -o c.qasm
refuses 2 "the ending of 'table.tikz'" qiss-estimate -o table.tikz
! qiss-export --help | grep -E 'sweep|best' || fail "qiss-export offers what it refuses"

qiss-estimate --days 2 --paper 4 --search >stdout
grep -q 'Gates of each operator' stdout || fail "--search dropped Table 4"
grep -q 'A whole adaptive search' stdout || fail "--paper dropped the search"
for options in '--paper 4 --search --format csv' '--table qubits --clifford-t --format csv' \
    '--paper 4 --search --days 1,2'; do
    # shellcheck disable=SC2086 # several options
    qiss-estimate $options 2>&1 >/dev/null | grep -q 'has no room in this' || fail "$options: no warning"
done

for pair in TEX=latex md=markdown csv=csv json=json; do
    qiss-solve -o "table.${pair%=*}"
    qiss-solve --format "${pair#*=}" | cmp - "table.${pair%=*}" || fail "-o with $pair"
done
qiss-solve -o table.tex --format TEXT
qiss-solve | cmp - table.tex || fail "--format did not win over the ending"
qiss-export -o dag.dot
grep -q digraph dag.dot || fail "-o dag.dot"

cp "$srcdir/data/three-shop.ini" 'a,b.ini'
[[ $(qiss-solve --model a,b.ini --format csv | grep -c a,b.ini) == 1 ]] || fail "a comma in a name"
[[ $(qiss-solve --model Paper,a,b.ini,three-shop --format csv | wc -l) == 4 ]] || fail "a list of lines"
refuses 2 "a,b.ini" qiss-solve --model paper,a,b.ini -o a,b.ini

status=0
qiss-verify --circuit published --days 8 >stdout 2>stderr || status=$?
[[ $status == 1 ]] || fail "a failed check gave status $status"
grep -q 'volume 0 is outside' stdout || fail "no counterexample"
grep -q '^qiss-verify: warning: the published circuit' stderr || fail "no warning"

qiss-verify --seed 2 2>&1 >/dev/null | grep -q -- '--seed changes nothing' || fail "an idle seed"
qiss-estimate --decompose --clifford-t 2>&1 >/dev/null | grep -q -- '--decompose changes nothing' ||
    fail "an idle --decompose"
