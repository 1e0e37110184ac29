#!/usr/bin/env bash
# pdflatex sets every kind of table within the page, and Graphviz draws the DAG. The document is
# kept as .build/tables.pdf, to be looked at.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

cp "$srcdir/tests/hostile.ini" 'R&D_50%.ini'
{
    printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}'
    count=0
    while read -r -a command; do
        "${command[@]}" --format latex -o "table$((++count)).tex" 2>/dev/null || [[ $? == 1 ]]
        printf '\\input{table%s}\\clearpage\n' $count
    done <<'END'
qiss-estimate --days 280 --decompose
qiss-estimate --table encoding
qiss-verify --no-cost --list
qiss-estimate --paper 2
qiss-estimate --paper 4
qiss-estimate --paper 5
qiss-estimate --days 1000000 --rotations 2^162
qiss-estimate --days 280 --clifford-t --circuit narrow
qiss-estimate --days 40 --search --physical gate_ns_e3
qiss-estimate --days 280 --formula --circuit published
qiss-estimate --days 280 --formula --circuit all
qiss-estimate --days 280 --circuit all --clifford-t
qiss-estimate --days 7,280 --circuit all --physical gate_us_e4
qiss-estimate --days 1,2 --table operators
qiss-estimate --days 280 --model figure1 --decompose
qiss-estimate --days 3 --model R&D_50%.ini
qiss-estimate --days 1..3 --table qubits --model R&D_50%.ini
qiss-solve --days 5 --model R&D_50%.ini
qiss-solve --days 30 --spectrum
qiss-simulate --days 2 --shots 1000 --model R&D_50%.ini
qiss-simulate --days 3 --gas
qiss-simulate --days 3 --gas --runs 1000
qiss-verify --days 8 --circuit published
qiss-estimate --days 1..1000
END
    printf '%s\n' '\end{document}'
} >tables.tex

pdflatex -halt-on-error -interaction=nonstopmode tables.tex >/dev/null || fail "$(tail -n 30 tables.log)"
cp tables.pdf "$builddir/.build/"
! grep -E 'Overfull|Float too large|Missing character' tables.log || fail "a table does not fit"

for circuit in fourier toffoli narrow; do
    qiss-export --days 280 --circuit $circuit --model 'R&D_50%.ini' --format dot |
        dot -Tsvg >dag.svg 2>complaints
    [[ ! -s complaints ]] || fail "$(cat complaints)"
    grep -qF '@塗装 Öl Цех' dag.svg || fail "the DAG of $circuit lacks a buffer's name"
done
echo "PASS: LaTeX and Graphviz"
