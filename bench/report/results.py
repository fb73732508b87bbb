"""The file of one processor's results.

A line holds one measure of one row of a table, as `column=value|column=value`, so that titles are
not repeated for each cell. The measure `ratio` is Scout's speed over a rival's.
"""

import csv
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from bench.paths import RESULTS

HEADER = ["table", "row", "measure", "cells"]
RATIO = "ratio"
# Tables with this prefix say what a benchmark ran with: the row names the tools.
SETUP = "setup: "


class Cell(NamedTuple):
    table: str
    row: str
    measure: str
    column: str
    value: float


# Each processor's cells, in the order in which the pages prefer them.
Recordings = dict[str, list[Cell]]


def path_of(processor: str) -> Path:
    return RESULTS / f"{processor.replace(' ', '_')}.csv"


def read(path: Path) -> list[Cell]:
    with path.open(newline="", encoding="utf-8") as file:
        lines = list(csv.reader(file))
    cells = []
    for number, line in enumerate(lines[1:], start=2):
        try:
            table, row, measure, pairs = line
            for pair in pairs.split("|"):
                column, value = pair.rsplit("=", 1)
                cells.append(Cell(table, row, measure, column, float(value)))
        except ValueError:
            sys.exit(f"{path}:{number}: expected table,row,measure,column=value|column=value")
    return cells


def read_all(preferred: str) -> Recordings:
    """The results of `preferred` come first, and then those of the processor that has the most."""
    found = {path.stem.replace("_", " "): read(path) for path in sorted(RESULTS.glob("*.csv"))}
    return dict(sorted(found.items(), key=lambda it: (it[0] != preferred, -len(it[1]))))


def first_with(recordings: Recordings, tables: Collection[str]) -> tuple[str, list[Cell]]:
    """The first processor that has the most of `tables`, and its cells in them. No figure mixes two."""
    choices = [
        (name, [it for it in cells if it.table in tables]) for name, cells in recordings.items()
    ]
    return max(choices, key=lambda choice: len({it.table for it in choice[1]}), default=("", []))


def replace_tables(path: Path, cells: Iterable[Cell]) -> None:
    """Writes `cells` in place of all that the file has in their tables."""
    new = list(cells)
    tables = {cell.table for cell in new}
    kept = [cell for cell in read(path) if cell.table not in tables] if path.exists() else []
    lines: dict[tuple[str, str, str], list[str]] = {}
    for table, row, measure, column, value in sorted(kept + new, key=lambda cell: cell.table):
        lines.setdefault((table, row, measure), []).append(f"{column}={rounded(value)}")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        writer.writerows([*key, "|".join(pairs)] for key, pairs in lines.items())


def rounded(value: float) -> str:
    """Three significant digits, which is more than a timing repeats to."""
    return f"{float(f'{value:.3g}'):g}"
