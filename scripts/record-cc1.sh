#!/usr/bin/env bash
# Records a slice of cc1 compiling traces/sort.c. Needs gcc and valgrind.
# Usage: scripts/record-cc1.sh OUTPUT.gz [SKIP [LENGTH]]
set -euo pipefail
output=$(realpath -m "${1:?usage: record-cc1.sh OUTPUT.gz [SKIP [LENGTH]]}")
skip=${2:-20000000}
length=${3:-2000000}
cd "$(dirname "$0")/../traces"

cc1=$(gcc -print-prog-name=cc1)
exec 4< <(exec valgrind --tool=lackey --trace-mem=yes --log-fd=1 "$cc1" -quiet -O2 sort.c -o /dev/null)
# Valgrind carries on when nobody reads its log.
trap "kill -KILL $! 2>/dev/null || true" EXIT
awk -v skip="$skip" -v end="$((skip + length))" \
  '/^==/ { next } ++n > skip { print } n == end { exit } END { exit n < end }' <&4 | gzip -9n >"$output.part"
mv "$output.part" "$output"
