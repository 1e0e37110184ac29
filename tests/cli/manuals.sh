#!/usr/bin/env bash
# The man pages, the completion and the headers agree with what was built.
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
[[ ${COMPREPLY[*]} == "qasm2 qasm3 qdk" ]] || fail "completed to ${COMPREPLY[*]}"

# A public function has a comment that starts with two stars right above it.
cat "$srcdir"/include/qiss/*.h | awk '
    /^\/\*\*/ { documented = 1 }
    /^$/ { documented = 0 }
    /^QISS_PUBLIC/ && documented { match($0, /qiss_[a-z_]*\(/); print substr($0, RSTART, RLENGTH - 1) }
' | sort >documented
nm -D --defined-only "$builddir/.libs/libqiss.so" | awk '$2 ~ /[A-Z]/ { print $3 }' | sort >exported
[[ -s exported ]] || fail "nothing is exported"
diff documented exported || fail "the documented and the exported functions differ"

# A module includes only from those before it.
order=(base model circuit arith oracle solve estimate sim export search verify study report view job)
for ((i = 0; i < ${#order[@]}; i++)); do
    for later in "${order[@]:i+1}" cli; do
        ! grep -r "^#include \"$later/" "$srcdir/src/${order[i]}" || fail "an include runs backwards"
    done
done
! grep -r '^#include "' "$srcdir/src/cli" | grep -v '"cli/' || fail "a tool includes a private header"
