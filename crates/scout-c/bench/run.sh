#!/usr/bin/env bash
# Prints the table in docs/c.md. With --build-only, stops before measuring.
set -euo pipefail
cd "$(dirname "$0")/../../.."
prefix=$PWD/target/c-bench
bench/corpora.sh
crates/scout-c/install.sh --prefix "$prefix" >&2
cc -O2 crates/scout-c/bench/against_libc.c -o "$prefix/against_libc" \
    -I"$prefix/include" -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -lscout -lm
[[ ${1-} == --build-only ]] || "$prefix/against_libc" corpora
