"""The generated parts of the pages."""

from statistics import geometric_mean, median

from bench.costs import goals
from bench.report import headlines, markdown
from bench.report.headlines import Headline
from bench.report.results import RATIO, SETUP, Cell, Recordings, first_with, rounded

LOST_UNDER = 0.95
WORST_SHOWN = 12
MEMORY_LIMIT_MB = 64
MISSING = "Not recorded."
GROWTH = "command, growth"
LIST_MEMORY = "memory of a list"


def ratios(recordings: Recordings, headline: Headline) -> tuple[str, list[Cell]]:
    """The processor that a headline is taken from, and its ratios there."""
    processor, cells = first_with(recordings, headline.tables)
    return processor, [cell for cell in cells if cell.measure == RATIO]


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


def recorded(
    recordings: Recordings, section: list[Headline]
) -> list[tuple[Headline, str, list[float]]]:
    rows = ((headline, *ratios(recordings, headline)) for headline in section)
    return [(it, name, [cell.value for cell in cells]) for it, name, cells in rows if cells]


def table_of(header: list[str], rows: list[list[str]], labels: int) -> str:
    return markdown.table(header, rows, labels) if rows else MISSING


def summary(recordings: Recordings, section: list[Headline]) -> str:
    rows = [[*summary_row(it, values), name] for it, name, values in recorded(recordings, section)]
    return table_of(
        ["work", "against", "mean (goal)", "lowest (goal)", "cells lost", "on"], rows, 2
    )


def readme(recordings: Recordings) -> str:
    shown = recorded(recordings, [headline for headline in headlines.ALL if headline.in_readme])
    rows = [[it.work, it.rival, times(geometric_mean(values)), name] for it, name, values in shown]
    return table_of(["work", "against", "speed", "on"], rows, 2)


def patch_gain(recordings: Recordings) -> str:
    processor, cells = ratios(recordings, headlines.PATCHED)
    if not cells:
        return MISSING
    low, high = (pick(cells, key=lambda cell: cell.value) for pick in (min, max))
    return (
        f"On {processor}, that makes {len(cells)} jobs of unchanged crates run "
        f"{times(geometric_mean(cell.value for cell in cells))} as fast on average: "
        f"from {times(low.value)} ({low.row}) to {times(high.value)} ({high.row})."
    )


def patched_jobs(recordings: Recordings) -> str:
    processor, cells = ratios(recordings, headlines.PATCHED)
    rows = [[cell.row, times(cell.value)] for cell in cells]
    return table_of(["job", f"speed with the patch, on {processor}"], rows, 1)


def losses(recordings: Recordings) -> str:
    """One cell for each kind of work, so that one weakness does not fill the table."""
    contests = (ratios(recordings, headline) for headline in headlines.ALL if headline.has_peer)
    worst = [(min(cells, key=lambda it: it.value), name) for name, cells in contests if cells]
    lost = sorted((it for it in worst if it[0].value < LOST_UNDER), key=lambda it: it[0].value)
    if worst and not lost:
        return f"No cell is under {LOST_UNDER}×."
    rows = [[it.table, it.row, it.column, times(it.value), name] for it, name in lost[:WORST_SHOWN]]
    return table_of(["table", "row", "column", "ratio", "on"], rows, 2)


def costs(recordings: Recordings) -> str:
    processor, cells = first_with(recordings, goals.TABLES)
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
    return table_of([f"cost, on {processor}", *goals.TABLES.values(), "goal, at most"], rows, 1)


def memory(recordings: Recordings) -> str:
    processor, cells = first_with(recordings, [GROWTH])
    peaks = [cell for cell in cells if (cell.measure, cell.column) == ("peak MB", "400 MB")]
    if not peaks:
        return MISSING
    over = [f"{it.row} ({it.value:.0f} MB)" for it in peaks if it.value > MEMORY_LIMIT_MB]
    return (
        f"On {processor}, the command's median peak for 400 MB is "
        f"{median(it.value for it in peaks):.0f} MB. "
        f"Over {MEMORY_LIMIT_MB} MB: {'; '.join(over) or 'none'}."
    )


def list_memory(recordings: Recordings) -> str:
    processor, cells = first_with(recordings, [LIST_MEMORY])
    rows = [[cell.row, f"{int(cell.column):,}", f"{cell.value:.1f}"] for cell in cells]
    return table_of(["list", "needles", f"bytes for each of theirs, on {processor}"], rows, 1)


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


def performance_page(recordings: Recordings) -> dict[str, str]:
    """Each generated part of the performance page, by the name in its marker."""
    parts = {name: summary(recordings, section) for name, section in headlines.SECTIONS.items()}
    shown = {name for _, name, _ in recorded(recordings, headlines.ALL)}
    setups = (
        f"- **{name}.** {setup(cells)}" for name, cells in recordings.items() if name in shown
    )
    return parts | {
        "patched": patched_jobs(recordings),
        "costs": costs(recordings),
        "memory": memory(recordings),
        "list-memory": list_memory(recordings),
        "losses": losses(recordings),
        "setup": "\n".join(setups) or MISSING,
    }


def missing(recordings: Recordings) -> list[str]:
    """The tables that the pages should show, and that have no cells."""
    present = {cell.table for cells in recordings.values() for cell in cells}
    wanted = [table for headline in headlines.ALL for table in headline.tables]
    return [table for table in [*wanted, *goals.TABLES] if table not in present]
