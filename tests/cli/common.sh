# Shared by the scripts that test the tools. Each runs in a scratch folder of its own.
# shellcheck shell=bash
set -euo pipefail

srcdir=$(cd "${srcdir:-.}" && pwd)
builddir=$PWD
PATH=${QISS_BINDIR:-$builddir}:$PATH
# shellcheck disable=SC2034 # for the scripts that include this one
tools=(qiss-estimate qiss-simulate qiss-verify qiss-solve qiss-export)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

has() { command -v "$1" >/dev/null; }

skip() {
    echo "SKIP: $*"
    exit 77
}

# refuses STATUS MESSAGE COMMAND...: one line on standard error, and nothing on standard output.
refuses() {
    local expected=$1 message=$2 status=0
    shift 2
    "$@" >stdout 2>stderr || status=$?
    [[ $status == "$expected" ]] || fail "$*: status $status, not $expected: $(cat stderr)"
    [[ ! -s stdout && $(wc -l <stderr) == 1 ]] || fail "$*: not one line: $(cat stdout stderr)"
    grep -qF -- "$message" stderr || fail "$*: no '$message' in: $(cat stderr)"
}
