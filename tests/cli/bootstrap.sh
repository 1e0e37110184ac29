#!/usr/bin/env bash
# On a system without apt, bootstrap names what is missing, and finds Homebrew's glibtoolize.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

cp "$srcdir/bootstrap" .
mkdir bin
for command in dirname tr xargs echo tail getconf; do
    ln -s "$(type -P "$command")" bin
done

# mock NAME COMMAND
mock() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

for command in cc make automake glibtoolize; do
    mock "$command" true
done
# shellcheck disable=SC2016 # the mocks expand these
mock autoreconf 'echo "$LIBTOOLIZE" >used'
# shellcheck disable=SC2016
mock pkg-config 'test "$2" != glib-2.0'

CC=cc PATH=$PWD/bin ./bootstrap 2>stderr && fail "built without GLib"
for advice in 'apt-get install libglib2.0-dev' 'dnf install glib2-devel' 'brew install glib'; do
    grep -q "$advice\$" stderr || fail "no '$advice' in: $(cat stderr)"
done

mock pkg-config true
cp bin/make configure
CC=cc PATH=$PWD/bin ./bootstrap
[[ $(cat used) == glibtoolize ]] || fail "autoreconf was not given glibtoolize"
