#!/usr/bin/env bash
# Every kind of plot is drawn without complaint, and names from a model file stay text.
# shellcheck disable=SC2016 # the backticks are meant as text
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

has gnuplot || skip "gnuplot is not installed"
cp "$srcdir/tests/hostile.ini" '`touch ran`.ini'
while read -r -a command; do
    for model in paper '`touch ran`.ini'; do
        "${command[@]}" --model "$model" --plot plot.gp >/dev/null 2>&1
        gnuplot plot.gp >plot.svg 2>complaints
        [[ ! -s complaints ]] || fail "${command[*]}: $(cat complaints)"
        grep -q '</svg>' plot.svg || fail "${command[*]} drew nothing"
    done
done <<'END'
qiss-estimate --days 280 --decompose
qiss-estimate --days 3 --clifford-t
qiss-estimate --days 3 --physical gate_ns_e3,gate_us_e4 --error-budget 1%,1e-6
qiss-estimate --days 280 --plot-size column --plot-title Mine
qiss-solve --days 100 --plot-size 20x12cm
qiss-solve --days 1..4
qiss-estimate --days 30 --max-qubits 1000..3000:500
qiss-estimate --days 2,9 --encoding guided --search --physical gate_ns_e4
qiss-solve --days 9 --by-volume
qiss-estimate --days 1..20
qiss-estimate --days 1..9 --circuit all --clifford-t --plot-x qubits --plot-y toffoli,t_total
qiss-estimate --days 9 --circuit all --clifford-t --plot-x qubits
qiss-estimate --days 1,9 --circuit all --plot-x circuit
qiss-estimate --days 30 --circuit toffoli --clifford-t --plot-size 3.4x2.4in
qiss-estimate --days 5..5 --table qubits
qiss-estimate --days 30 --circuit all --physical gate_ns_e3
qiss-estimate --days 1,10,100 --circuit all --clifford-t
qiss-estimate --days 2,40 --search
qiss-simulate --shots 100
qiss-simulate --days 3
qiss-simulate --days 2 --gas
qiss-simulate --days 2 --gas --runs 100
qiss-simulate --gas --max-cost 0
qiss-solve --days 30 --spectrum
END
[[ ! -e ran ]] || fail "a name was run as a command"

qiss-estimate --model '`touch ran`.ini' --plot bars.svg >/dev/null
qiss-solve --days 5 --model '`touch ran`.ini' --plot lines.svg >/dev/null
for picture in bars.svg lines.svg; do
    for name in 'R&amp;D_50% "paint"' 'a|b' '=1+1' '`touch ran`' '\input{y}' '@塗装'; do
        grep -qF -- "$name" $picture || fail "$picture does not show $name"
    done
done

qiss-solve --plot plot.png >/dev/null
qiss-solve --plot plot.pdf >/dev/null
[[ $(head -c 4 plot.png) == ?PNG && $(head -c 4 plot.pdf) == %PDF ]] || fail "wrong kind of file"
