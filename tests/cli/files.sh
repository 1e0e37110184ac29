#!/usr/bin/env bash
# A run that fails or is cut short leaves no broken file, and the surroundings change no number.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

mkdir out
echo old >out/kept
assert_untouched() {
    [[ $(cat out/kept) == old && $(ls -A out) == kept ]] || fail "$1 left: $(ls -A out)"
}

refuses 2 "the spectrum of costs" qiss-solve --spectrum --days 5000 -o out/kept
assert_untouched "a refusal"
refuses 1 "cannot write 'missing/plot.gp'" qiss-estimate -o out/kept --plot missing/plot.gp
assert_untouched "a plot that cannot be written"
refuses 1 "File too large" bash -c 'ulimit -f 200; qiss-export --days 2000 -o out/kept'
assert_untouched "a write that stops halfway"
for signal in INT TERM; do
    status=0
    timeout -s $signal 0.5 qiss-verify --days 20000 --decompose -o out/kept || status=$?
    [[ $status == 124 ]] || fail "SIG$signal: status $status"
    assert_untouched "SIG$signal"
done

status=0
qiss-export --days 2000 2>stderr | head -c 1 >/dev/null || status=$?
[[ $status != 0 && $(wc -l <stderr) -le 1 ]] || fail "a closed pipe: status $status"

cp "$srcdir/data/paper.ini" mine.ini
refuses 2 "would be overwritten" qiss-solve --model mine.ini -o ./mine.ini
refuses 2 "would be overwritten" qiss-solve --plot new.gp -o ./new.gp
ln -s new.gp to-new
refuses 2 "would be overwritten" qiss-solve --plot new.gp -o to-new
refuses 2 "also standard output" sh -c 'qiss-solve --plot both.gp >both.gp'
[[ ! -e new.gp ]] || fail "a refusal left a file"

{ echo START; qiss-export --format qdk; echo END; } >expected
ln -s /dev/stdout to-stdout
for name in /dev/stdout /dev/fd/1 /proc/self/fd/1 to-stdout; do
    { echo START; qiss-export --format qdk -o $name; echo END; } >got
    cmp expected got || fail "-o $name lost output"
done
# shellcheck disable=SC2016 # Perl's own variables
perl -MSocket -e 'socketpair(my $in, my $out, AF_UNIX, SOCK_STREAM, 0) or die;
    if (!fork) { open STDOUT, ">&", $out; exec @ARGV } close $out; print <$in>' \
    qiss-export --format qdk -o /dev/stdout | cmp - <(sed '1d;$d' expected) || fail "a socket"
refuses 1 "Bad file descriptor" sh -c 'qiss-solve >&-'
refuses 1 "Bad file descriptor" qiss-solve -o /dev/fd/99
if has gnuplot; then
    qiss-solve --plot closed.svg <&- 2>&- >/dev/null
    grep -q '</svg>' closed.svg || fail "no plot with standard input closed"
fi

chmod 600 out/kept
ln -s out/kept link
qiss-estimate --days 280 -o link
qiss-estimate --days 280 | cmp - out/kept
[[ -L link && $(stat -c %a out/kept) == 600 ]] || fail "the link or the mode was lost"

mkdir broken
printf '#!/bin/sh\necho "out of ink" >&2\nexit 1\n' >broken/gnuplot
chmod +x broken/gnuplot
echo old >plot.svg
PATH=$PWD/broken:$PATH refuses 1 "out of ink" qiss-solve --plot plot.svg
[[ $(cat plot.svg) == old ]] || fail "a failed plot changed its file"

gas=(qiss-simulate --days 5 --gas --max-rotations 40 --lambda 1.25 --seed 7 --format json)
OMP_NUM_THREADS=1 "${gas[@]}" >alone
OMP_NUM_THREADS=3 LC_ALL=de_DE.UTF-8 "${gas[@]}" 2>/dev/null | cmp - alone
