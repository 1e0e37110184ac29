#!/usr/bin/env bash
# The source has the shape that docs/architecture.md gives, and the library exports what it says.
# shellcheck source=tests/cli/common.sh
. "${srcdir:-.}/tests/cli/common.sh"

# A public function has a comment that starts with two stars right above it.
cat "$srcdir"/include/qiss/*.h | awk '
    /^\/\*\*/ { documented = 1 }
    /^$/ { documented = 0 }
    /^QISS_PUBLIC/ && documented { match($0, /qiss_[a-z_]*\(/); print substr($0, RSTART, RLENGTH - 1) }
' | sort >documented
nm -D --defined-only "$builddir/.libs/libqiss.so" | awk '$2 ~ /[A-Z]/ { print $3 }' | sort >exported
diff documented exported || fail "the documented and the exported functions differ"
! grep -vxFf exported "$srcdir/tests/released/symbols.txt" || fail "a released function is gone"

# A folder includes from just those that its row names, and they stand above it.
above=" base "
# shellcheck disable=SC2013,SC2016 # names have no spaces, and the backticks are Markdown
for folder in $(sed -n 's/^| `\([a-z]*\)` |.*/\1/p' "$srcdir/docs/architecture.md"); do
    listed=$(awk -F '|' -v row=" \`$folder\` " '$2 == row { print $4 }' "$srcdir/docs/architecture.md" |
        tr -cs '[:lower:]' '\n' | sort | xargs)
    used=$(sed -n 's/^#include "\([a-z]*\)\/.*/\1/p' "$srcdir/src/$folder"/*.[ch] | sort -u |
        awk -v own="$folder" '$0 != own && ($0 != "base" || own == "cli")' | xargs)
    [[ $listed == "$used" ]] || fail "$folder uses '$used', and the docs say '$listed'"
    for name in $used; do
        [[ $above == *" $name "* ]] || fail "$folder includes from $name, which is below it"
    done
    above+="$folder "
done
for path in "$srcdir"/src/*/; do
    [[ $above == *" $(basename "$path") "* ]] || fail "the docs do not list $path"
done

for header in "$srcdir"/src/*/*.h "$srcdir"/include/qiss/*.h; do
    [[ $(head -c 3 "$header") == "/* " ]] || fail "$header does not open with what it is for"
done

# No circle of calls among files: each object, and each other one that defines what it needs.
objects=()
for source in "$srcdir"/src/*/*.c; do
    source=${source#"$srcdir/"}
    object=$builddir/${source%/*}/.libs/$(basename "$source" .c).o
    [[ $source == src/cli/main.c ]] || objects+=("$object")
done
nm -A "${objects[@]}" | awk '$NF ~ /^qiss_/ {
    sub(/:.*/, "", $1)
    if ($(NF - 1) == "U") needs[$1 " " $NF]; else if ($(NF - 1) ~ /[A-Z]/) home[$NF] = $1
} END { for (pair in needs) { split(pair, part, " "); if (part[2] in home) print part[1], home[part[2]] } }' >calls
[[ $(wc -l <calls) -gt 100 ]] || fail "found too few calls"
tsort calls >/dev/null || fail "files call each other in a circle"
