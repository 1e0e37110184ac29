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

mapfile -t sources < <(cd "$srcdir" && find src -name '*.[ch]' | sort)

# Prints what FOLDER includes from: a folder of its own group by its name, and another group as a
# whole. Every folder of the library may use base.
used_by() {
    sed -n 's|^#include "\([a-z/]*\)/[^/]*"$|\1|p' "$srcdir/src/$1"/*.[ch] |
        awk -F / -v own="$1" -v group="${1%%/*}" '
            $0 == own || ($0 == "base" && own != "cli") { next }
            { print $1 == group ? $2 : $1 }' | sort -u | xargs
}

# A folder includes from just those that its row names, and they stand above it.
above=" "
# shellcheck disable=SC2013,SC2016 # names have no spaces, and the backticks are Markdown
for folder in $(sed -n 's/^| `\([a-z/]*\)` |.*/\1/p' "$srcdir/docs/architecture.md"); do
    listed=$(awk -F '|' -v row=" \`$folder\` " '$2 == row { print $4 }' "$srcdir/docs/architecture.md" |
        tr -cs '[:lower:]' '\n' | sort | xargs)
    used=$(used_by "$folder")
    [[ $listed == "$used" ]] || fail "$folder uses '$used', and the docs say '$listed'"
    above+="$folder "
    while read -r name; do
        [[ $above == *" $name "* ]] || fail "$folder includes from $name, which is below it"
    done < <(sed -n 's|^#include "\([a-z/]*\)/[^/]*"$|\1|p' "$srcdir/src/$folder"/*.[ch] | sort -u)
done
for source in "${sources[@]}"; do
    folder=$(dirname "${source#src/}")
    [[ $above == *" $folder "* ]] || fail "the docs do not list $folder"
done
! grep -r --include='*.[ch]' '#include "quantum/' "$srcdir/src/plant" || fail "plant knows a gate"
! grep -r --include='*.[ch]' '#include "plant/' "$srcdir/src/quantum" || fail "quantum knows a line"

# A header opens with what it is for, and so does a C file that has no header of its own.
for path in "${sources[@]/#/$srcdir/}" "$srcdir"/include/qiss/*.h; do
    [[ $path == *.c && -e ${path%.c}.h ]] && continue
    [[ $(head -c 3 "$path") == "/* " ]] || fail "$path does not open with what it is for"
done

# No circle of calls among files: each object, and each other one that defines what it needs.
objects=()
for source in "${sources[@]}"; do
    [[ $source == *.h || $source == src/cli/main.c ]] ||
        objects+=("$builddir/${source%/*}/.libs/$(basename "$source" .c).o")
done
nm -A "${objects[@]}" | awk '$NF ~ /^qiss_/ {
    sub(/:.*/, "", $1)
    if ($(NF - 1) == "U") needs[$1 " " $NF]; else if ($(NF - 1) ~ /[A-Z]/) home[$NF] = $1
} END { for (pair in needs) { split(pair, part, " "); if (part[2] in home) print part[1], home[part[2]] } }' >calls
[[ $(wc -l <calls) -gt 100 ]] || fail "found too few calls"
tsort calls >/dev/null || fail "files call each other in a circle"
