"""What every benchmark does with its cells: print them, and record them if asked to."""

import argparse
import os
import signal
import subprocess

from bench.report import markdown, processor, results
from bench.report.results import Cell


def parser(description: str | None) -> argparse.ArgumentParser:
    """The options that all benchmarks have."""
    options = argparse.ArgumentParser(description=description)
    options.add_argument(
        "--record",
        action="store_true",
        help="replace the tables that were run in bench/results/<processor>.csv",
    )
    return options


def version(program: str) -> str:
    """A program's name and version number."""
    output = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    return " ".join(output.stdout.split()[:2])


def print_tables(cells: list[Cell]) -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # A closed pipe ends the run quietly.
    tables: dict[str, dict[str, dict[str, str]]] = {}
    for table, row, measure, column, value in cells:
        heading = f"{column}, {measure}"
        tables.setdefault(table, {}).setdefault(row, {})[heading] = results.rounded(value)
    for title, rows in tables.items():
        headings = list(dict.fromkeys(heading for row in rows.values() for heading in row))
        body = ([name, *(row.get(it, "") for it in headings)] for name, row in rows.items())
        print(f"\n### {title}\n\n{markdown.table(['', *headings], body)}")


def record(cells: list[Cell], benchmark: str, setup: str) -> None:
    """`setup` names what the benchmark ran with, such as its peers' versions."""
    path = results.path_of(processor.name())
    tools = f"{version('rustc')}, {setup}"
    note = Cell(results.SETUP + benchmark, tools, "count", "cores", os.cpu_count() or 1)
    results.replace_tables(path, [*cells, note])
    print(f"Recorded in {path}")


def finish(cells: list[Cell], options: argparse.Namespace, benchmark: str, setup: str) -> None:
    print_tables(cells)
    if options.record:
        record(cells, benchmark, setup)
