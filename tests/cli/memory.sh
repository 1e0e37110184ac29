#!/usr/bin/env bash
# Down a ladder of caps on memory, every large job ends in its answer or in a refusal. A proof may also
# end as undecided.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

export OMP_NUM_THREADS=32
capped() (
    ulimit "$1" $(($2 * 1000))
    exec "${@:3}"
)
capped -v 2000 qiss-estimate --version >/dev/null 2>&1 || skip "a sanitizer's build does not run under a cap"
cp "$srcdir/tests/cases/no-choice.ini" .
qiss-export --days 60 --flat --part oracle -o flat.qasm
qiss-export --days 2000 --circuit toffoli -o nested.qasm

# A job that answers under one cap would under a higher one, so each climbs until it does.
while read -r -a command; do
    for kind in -v -d; do
        for megabytes in 24 32 45 64 100 140 200 256 400 700 2000; do
            status=0
            capped $kind $megabytes "${command[@]}" >stdout 2>stderr || status=$?
            [[ $status == 0 && -s stdout ]] && break
            [[ $status == 1 && $(cat stderr) == *"undecided at"*" of memory"* ]] && continue
            [[ $status == 2 && ! -s stdout && $(cat stderr) == *" of memory"* ]] ||
                fail "ulimit $kind ${megabytes}000; ${command[*]}: status $status: $(cat stderr)"
        done
    done
done <<'END'
qiss-estimate --days 20000 --circuit toffoli --model figure1 --clifford-t
qiss-estimate --days 5000 --rotations 3 --physical gate_ns_e3
qiss-estimate --days 1000000 --circuit all --model figure1 --decompose --table operators
qiss-estimate --days 1..2000 --format json
qiss-estimate --days 1..10000 --format latex --plot plot.gp
qiss-estimate --days 1..200 --table operators --format markdown
qiss-estimate --rotations 2^400000 --clifford-t --format json
qiss-estimate --days 100 --search
qiss-estimate --qasm flat.qasm --optimize --clifford-t
qiss-estimate --qasm nested.qasm --decompose --clifford-t
qiss-verify --qasm flat.qasm --days 60
qiss-simulate --days 5 --circuit toffoli --top 100000 --format json
qiss-simulate --days 5 --circuit toffoli --top 100000 --format latex
qiss-simulate --days 5 --circuit toffoli --gas --max-rotations 30
qiss-simulate --gas --max-rotations 30000 --format json
qiss-simulate --gas --runs 150000
qiss-simulate --gas --runs 2 --max-rotations 30000 --format json --plot plot.gp
qiss-simulate --days 1000000 --model no-choice.ini
qiss-simulate --days 1000 --model no-choice.ini --gas --format json
qiss-verify --days 5 --circuit toffoli
qiss-verify --days 4000 --circuit toffoli --samples 40
qiss-verify --days 150 --encoding guided --model three-shop --samples 10 --prove
qiss-verify --days 2000 --samples 10 --prove
qiss-verify --days 12 --encoding weighted --samples 10 --prove
qiss-verify --days 1000000 --model no-choice.ini
qiss-verify --days 3 --list --format json
qiss-solve --days 365 --format json
qiss-solve --days 1500 --no-count --plot plot.gp
qiss-solve --days 150 --spectrum
qiss-solve --days 1000 --model no-choice.ini --format latex --plot plot.gp
qiss-export --days 10000 --circuit toffoli
qiss-export --days 20000 --circuit toffoli --model figure1 --format qdk
qiss-export --days 1000000 --part oracle --format dot
END
