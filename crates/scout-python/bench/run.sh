#!/usr/bin/env bash
# Prints the tables in docs/python.md. With --build-only, stops before measuring.
set -euo pipefail
cd "$(dirname "$0")/../../.."
venv=target/python-bench
bench/corpora.sh
"${PYTHON:-python3}" -m venv "$venv"
"$venv/bin/pip" install --quiet numpy polars pyarrow stringzilla ./crates/scout-python >&2
[[ ${1-} == --build-only ]] || "$venv/bin/python" crates/scout-python/bench/compare.py corpora
