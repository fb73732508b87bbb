"""Times the Python package beside its peers."""

import os
import sys
from importlib.metadata import version

os.environ["POLARS_MAX_THREADS"] = "1"

import pyarrow as pa

from bench.python import columns, jobs, lists, texts
from bench.report import run

PEERS = ["stringzilla", "pyarrow", "polars", "pyahocorasick", "ahocorasick-rs", "flashtext"]
SUITES = {
    "long": texts.long_texts,
    "short": texts.short_texts,
    "columns": columns.one_needle,
    "many-columns": columns.many_needles,
    "many": lists.find_all,
    "polars": jobs.lazy_polars,
    "loops": jobs.loops,
}


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("--suite", action="append", choices=SUITES, help="run only this one")
    options = parser.parse_args()
    pa.set_cpu_count(1)
    peers = ", ".join(f"{peer} {version(peer)}" for peer in PEERS)
    cells = [cell for suite in options.suite or SUITES for cell in SUITES[suite]()]
    run.finish(cells, options, "Python", f"CPython {sys.version.split()[0]}, {peers}")


if __name__ == "__main__":
    main()
