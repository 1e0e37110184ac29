#!/usr/bin/env bash
# pdflatex sets every kind of table within the page, in one column and in two, and Graphviz draws
# the DAG. The documents are kept as .build/tables-*.pdf, to be looked at.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

cp "$srcdir/tests/hostile.ini" 'R&D_50%.ini'
cp "$srcdir/tests/cases/language.qasm" 'my_own&%.qasm'
{
    count=0
    while read -r -a command; do
        "${command[@]}" --format latex -o "table$((++count)).tex" 2>/dev/null || [[ $? == 1 ]]
        printf 'Text.\n\n\\input{table%s}\\clearpage\n' $count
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
qiss-estimate --days 280 --model three-shop
qiss-estimate --days 30 --circuit toffoli --physical gate_ns_e3,gate=1us,measure=2us,error=1e-4
qiss-estimate --days 30 --rotations 1,2^162.1 --error-budget 1%,1e-6
qiss-estimate --days 30 --model paper,figure1,R&D_50%.ini --caption R&D_{50%}$ --label tab:own
qiss-estimate --table qubits --tabular
qiss-solve --days 1..9
qiss-estimate --days 280 --max-qubits 1500,3000
qiss-estimate --days 280 --optimize --clifford-t
qiss-estimate --days 9 --encoding guided --table encoding --model R&D_50%.ini
qiss-estimate --days 4,9 --encoding all --search --physical gate_ns_e4
qiss-estimate --days 280 --model figure1-two-models
qiss-solve --days 5 --model two-models
qiss-estimate --qasm my_own&%.qasm --clifford-t
qiss-estimate --qasm my_own&%.qasm --circuit toffoli
qiss-simulate --days 2 --rotations 0..5
qiss-estimate --days 1..300
qiss-estimate --days 280 --encoding all --search --physical gate_ns_e4
qiss-estimate --days 280 --max-qubits 1207,1500,4000,7989 --latex-caption $T$~count.
qiss-estimate --days 30 --search --physical all --classical-rate 1e6,1e9
qiss-estimate --days 280 --clifford-t --columns toffoli,component,qubits
qiss-estimate --days 1..3 --columns qubits
END
} >body.tex

count=0
for class in '{article}' '[twocolumn]{article}' '[reprint]{revtex4-2}' '{revtex4-2}' '{IEEEtran}'; do
    name=tables-$((++count))
    printf '\\documentclass%s\\usepackage{booktabs}\\begin{document}\\input{body}\\end{document}\n' \
        "$class" >$name.tex
    pdflatex -halt-on-error -interaction=nonstopmode $name.tex >/dev/null || fail "$(tail -n 30 $name.log)"
    pdflatex -halt-on-error -interaction=nonstopmode $name.tex >/dev/null
    cp $name.pdf "$builddir/.build/"
    ! grep -E -A 2 'Overfull|Float too large|Missing character|multiply defined' $name.log ||
        fail "the tables do not fit $class"
    # A table that is written for two widths of the page has its label twice.
    [[ $(grep -c '^.newlabel{tab:' $name.aux) == $(cat table[0-9]*.tex | grep '^.label' | sort -u | wc -l) ]] ||
        fail "$class lost a table"
done

for circuit in fourier toffoli narrow; do
    qiss-export --days 280 --circuit $circuit --model 'R&D_50%.ini' --format dot |
        dot -Tsvg >dag.svg 2>complaints
    [[ ! -s complaints ]] || fail "$(cat complaints)"
    grep -qF '@塗装 Öl Цех' dag.svg || fail "the DAG of $circuit lacks a buffer's name"
done
echo "PASS: LaTeX and Graphviz"
