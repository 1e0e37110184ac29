#!/usr/bin/env bash
# The man pages and the completion agree with what was built.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

# shellcheck source=data/qiss.bash
. "$srcdir/data/qiss.bash"
for tool in "${tools[@]}"; do
    "$tool" --help | sed -n 's/^  \(-., \)\{0,1\}--\([a-z-]*\) \([A-Z_]*\).*/\2 \3/p' |
        sed 's/ $//' | sort >in-help
    sed -n 's/^\.It \(Fl . , \)\{0,1\}Fl -\([a-z-]*\)\( Ar\)\{0,1\}/\2/p' "$srcdir/man/$tool.1" |
        sort >in-manual
    [[ -s in-help ]] || fail "$tool has no options"
    diff in-help in-manual || fail "$tool(1) and --help disagree"
    _qiss "$tool" -- "$tool"
    printf '%s\n' "${COMPREPLY[@]#--}" | sort | diff - <(cut -d ' ' -f 1 in-help | sort) ||
        fail "the completion of $tool and --help disagree"
done
_qiss qiss-export q --format
[[ ${COMPREPLY[*]} == "qasm2 qasm3 qdk quantikz" ]] || fail "completed to ${COMPREPLY[*]}"
