"""Prints the recorded results beside our goals, the races against the last release included."""

import signal
from statistics import geometric_mean

from bench.costs import goals
from bench.report import headlines, processor, results, tables
from bench.report.results import Recordings


def beside(ratio: float, goal: float | None, is_most: bool = False) -> str:
    if goal is None:
        return tables.times(ratio)
    is_missed = ratio > goal if is_most else ratio < goal
    return f"{tables.times(ratio)} ({'MISSES ' if is_missed else ''}{goal:g}×)"


def speeds(recordings: Recordings, section: list[headlines.Headline]) -> str:
    rows = [
        [
            it.work,
            it.rival,
            beside(geometric_mean(cells), it.mean),
            beside(min(cells), it.lowest),
            tables.lost_cells(it, cells),
            name,
        ]
        for it, name, cells in tables.recorded(recordings, section)
    ]
    header = ["work", "against", "mean (goal)", "lowest (goal)", "cells lost"]
    return tables.table_on(recordings, header, rows)


def costs(recordings: Recordings) -> str:
    rows = [
        [cost, goals.TABLES[table], beside(ratio, goals.COSTS[cost][1], is_most=True)]
        for (table, cost), (_, ratio) in tables.cost_ratios(recordings).items()
    ]
    return tables.table_of(["cost", "program", "over memchr's (goal, at most)"], rows, 2)


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # A closed pipe ends the run quietly.
    recordings = results.read_all(processor.name())
    print(speeds(recordings, headlines.ALL), costs(recordings), sep="\n\n")


if __name__ == "__main__":
    main()
