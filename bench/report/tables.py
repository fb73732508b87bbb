"""The generated parts of the pages."""

from statistics import geometric_mean, median

from bench.costs import goals
from bench.report import headlines, markdown
from bench.report.headlines import Headline
from bench.report.results import RATIO, SETUP, Cell, rounded

LOST_UNDER = 0.95
WORST_SHOWN = 12
MEMORY_LIMIT_MB = 64
MISSING = "Not recorded on this processor."


def ratios(cells: list[Cell], headline: Headline) -> list[Cell]:
    return [cell for cell in cells if cell.measure == RATIO and cell.table in headline.tables]


def times(ratio: float, misses_goal: bool = False) -> str:
    text = f"{ratio:.{2 if ratio < 10 else 1}f}×"
    return f"**{text}**" if misses_goal else text


def with_goal(ratio: float, goal: float | None) -> str:
    return f"{times(ratio, ratio < goal)} ({goal:g}×)" if goal else times(ratio)


def summary_row(headline: Headline, values: list[float]) -> list[str]:
    lost = sum(value < LOST_UNDER for value in values)
    return [
        headline.work,
        headline.rival,
        with_goal(geometric_mean(values), headline.mean),
        with_goal(min(values), headline.lowest),
        f"{lost:,}/{len(values):,}" if headline.has_peer else "",
    ]


def recorded(cells: list[Cell], section: list[Headline]) -> list[tuple[Headline, list[float]]]:
    pairs = ((it, [cell.value for cell in ratios(cells, it)]) for it in section)
    return [(headline, values) for headline, values in pairs if values]


def table_of(header: list[str], rows: list[list[str]], labels: int) -> str:
    return markdown.table(header, rows, labels) if rows else MISSING


def summary(cells: list[Cell], section: list[Headline]) -> str:
    rows = [summary_row(*pair) for pair in recorded(cells, section)]
    return table_of(["work", "against", "mean (goal)", "lowest (goal)", "cells lost"], rows, 2)


def readme(cells: list[Cell], processor: str) -> str:
    shown = recorded(cells, [headline for headline in headlines.ALL if headline.in_readme])
    rows = [[it.work, it.rival, times(geometric_mean(values))] for it, values in shown]
    return table_of(["work", "against", f"speed, on {processor}"], rows, 2)


def losses(cells: list[Cell]) -> str:
    """One cell for each kind of work, so that one weakness does not fill the table."""
    contests = (ratios(cells, headline) for headline in headlines.ALL if headline.has_peer)
    worst = [min(contest, key=lambda cell: cell.value) for contest in contests if contest]
    lost = sorted((cell for cell in worst if cell.value < LOST_UNDER), key=lambda cell: cell.value)
    if worst and not lost:
        return f"No cell is under {LOST_UNDER}×."
    rows = [[it.table, it.row, it.column, times(it.value)] for it in lost[:WORST_SHOWN]]
    return table_of(["table", "row", "column", "ratio"], rows, 2)


def costs(cells: list[Cell]) -> str:
    values = {(it.table, it.row, it.column): it.value for it in cells}

    def amount(table: str, cost: str) -> str:
        if (table, cost, "Scout") not in values:
            return ""
        ours, (unit, goal) = values[table, cost, "Scout"], goals.COSTS[cost]
        ratio = ours / values[table, cost, "memchr"]
        return f"{rounded(ours)} {unit}, {times(ratio, ratio > goal)}"

    rows = []
    for cost, (_, goal) in goals.COSTS.items():
        amounts = [amount(table, cost) for table in goals.TABLES]
        if any(amounts):
            rows.append([cost, *amounts, f"{goal:g}×"])
    return table_of(["cost", *goals.TABLES.values(), "goal, at most"], rows, 1)


def memory(cells: list[Cell]) -> str:
    peaks = [
        cell
        for cell in cells
        if (cell.table, cell.measure, cell.column) == ("command, growth", "peak MB", "400 MB")
    ]
    if not peaks:
        return MISSING
    over = [f"{it.row} ({it.value:.0f} MB)" for it in peaks if it.value > MEMORY_LIMIT_MB]
    return (
        f"On 400 MB, the command's median peak is {median(it.value for it in peaks):.0f} MB. "
        f"Over {MEMORY_LIMIT_MB} MB: {'; '.join(over) or 'none'}."
    )


def setup(cells: list[Cell]) -> str:
    """A sentence for the benchmarks that share their cores and compiler, which is usually all."""
    groups: dict[str, list[str]] = {}
    for cell in cells:
        if cell.table.startswith(SETUP):
            compiler, _, tools = cell.row.partition(", ")
            group = groups.setdefault(f"{cell.value:g} cores, with {compiler}", [])
            group.append(f"{cell.table.removeprefix(SETUP)} ({tools})")
    sentences = (f"These ran on {shared}: {'; '.join(own)}." for shared, own in groups.items())
    return " ".join(sentences) or MISSING


def performance_page(cells: list[Cell], processor: str) -> dict[str, str]:
    """Each generated part of the performance page, by the name in its marker."""
    parts = {name: summary(cells, section) for name, section in headlines.SECTIONS.items()}
    return parts | {
        "processor": f"This page's figures are from {processor}.",
        "costs": costs(cells),
        "memory": memory(cells),
        "losses": losses(cells),
        "setup": setup(cells),
    }


def missing(cells: list[Cell]) -> list[str]:
    """The tables that the pages should show, and that have no cells."""
    present = {cell.table for cell in cells}
    wanted = [table for headline in headlines.ALL for table in headline.tables]
    return [table for table in [*wanted, *goals.TABLES] if table not in present]
