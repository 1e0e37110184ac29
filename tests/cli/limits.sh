#!/usr/bin/env bash
# Every stated limit, at its edge and past it, under a cap on memory and on processor time.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

export OMP_NUM_THREADS=2
capped() (
    ulimit -v "${kilobytes:-2000000}" -t 60
    exec "$@"
)
capped qiss-estimate --version >/dev/null 2>&1 || skip "a sanitizer's build does not run under a cap"

# The largest line: 256 stages of 64 options, with 96 shifts a day.
{
    printf '[line]\ntarget_per_day=2000\ntolerance=5%%\nshifts_per_day=96\n'
    for stage in $(seq 256); do
        printf '[shop %s]\nstage=%s\nhours=%s\n' "$stage" "$stage" "$(seq -s ' ' 0 63)"
        ((stage == 256)) ||
            printf '[buffer %s]\nafter_stage=%s\ninitial=0\ncapacity=1000000000000\n' "$stage" "$stage"
    done
} >largest.ini

while read -r -a command; do
    capped "${command[@]}" >/dev/null || fail "${command[*]}"
done <<'END'
qiss-estimate --days 1000000 --circuit fourier,toffoli,narrow --decompose
qiss-estimate --days 1000000 --model largest.ini --circuit all
qiss-estimate --days 1000000 --formula
qiss-estimate --days 1000000 --search --circuit toffoli --physical gate_ns_e3 --price stop-rule
qiss-estimate --days 1..10000
qiss-estimate --days 2..9999 --formula --circuit published --no-cost
qiss-estimate --days 20000 --clifford-t
qiss-estimate --rotations 2^4000000 --physical gate_us_e4
qiss-solve --days 100000 --no-count --time-limit 2 --format csv
qiss-simulate --shots 100000000
qiss-simulate --gas --runs 1000000
qiss-simulate --gas --max-rotations 100000
qiss-simulate --days 5 --top 100000 --format csv
qiss-verify --days 5 --samples 1000000 --circuit toffoli
END

refuses 2 "10,000 sizes" capped qiss-estimate --days 1..10001
kilobytes=300000 refuses 2 "building the circuit would need" \
    capped qiss-estimate --days 1000000 --model largest.ini --clifford-t
refuses 2 "the limit is 2,000,000" capped qiss-estimate --days 1..10000 --clifford-t
refuses 2 "2^4000000" capped qiss-estimate --rotations 2^4000001
refuses 2 "of memory" capped qiss-estimate --days 1..10000 --rotations 2^4000000
refuses 2 "20,000 days" capped qiss-estimate --days 20001 --physical gate_ns_e3
refuses 2 "would need about 3.22 GB of memory" capped qiss-simulate --days 7
refuses 2 "would need about 1.7e+338 bytes of memory" capped qiss-simulate --days 280 --gas
refuses 2 "is limited to" capped qiss-simulate --days 3 --rotations 1e30
refuses 2 "10^9 in all" capped qiss-simulate --gas --runs 1000000 --max-rotations 100000
refuses 2 "of memory" capped qiss-verify --days 1000000
refuses 2 "of memory" capped qiss-verify --days 280 --model largest.ini
refuses 2 "too large to solve" capped qiss-solve --model largest.ini --days 1000
refuses 2 "the spectrum of costs" capped qiss-solve --days 2000 --spectrum
refuses 2 "limit of 1 GB" capped qiss-export --days 1000000
refuses 2 "limit of 1 GB" capped qiss-export --rotations 1e30
