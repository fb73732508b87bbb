"""Takes the cells of a benchmark that is not written in Python.

Each line of the input is a table, row, measure, column and value, with tabs between them.
"""

import sys

from bench.report import run
from bench.report.results import Cell


def parse(line: str) -> Cell:
    try:
        table, row, measure, column, value = line.rstrip("\n").split("\t")
        return Cell(table, row, measure, column, float(value))
    except ValueError:
        sys.exit(f"not a cell: {line!r}")


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("--setup", nargs=2, required=True, metavar=("BENCHMARK", "TOOLS"))
    parser.add_argument("--quiet", action="store_true", help="print no tables")
    options = parser.parse_args()
    cells = [parse(line) for line in sys.stdin]
    if not options.quiet:
        run.print_tables(cells)
    if options.record:
        run.record(cells, *options.setup)


if __name__ == "__main__":
    main()
