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


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 10 else 1}f}×"


def lost_cells(headline: Headline, values: list[float]) -> str:
    lost = sum(value < LOST_UNDER for value in values)
    return f"{lost:,}/{len(values):,}" if headline.has_peer else ""


def recorded(
    recordings: Recordings, section: list[Headline]
) -> list[tuple[Headline, str, list[float]]]:
    rows = ((headline, *ratios(recordings, headline)) for headline in section)
    return [(it, name, [cell.value for cell in cells]) for it, name, cells in rows if cells]


def is_for_users(recordings: Recordings, headline: Headline) -> bool:
    processor, _ = ratios(recordings, headline)
    ran_on_avx2 = any("the avx2 back end" in cell.row for cell in recordings.get(processor, []))
    return not headline.is_internal and not (headline.forces_avx2 and ran_on_avx2)


def table_of(header: list[str], rows: list[list[str]], labels: int) -> str:
    return markdown.table(header, rows, labels) if rows else MISSING


def table_on(recordings: Recordings, header: list[str], rows: list[list[str]]) -> str:
    """Each row ends with its processor, which is shown if there are several."""
    width = len(header) + (len(recordings) > 1)
    return table_of([*header, "on"][:width], [row[:width] for row in rows], 2)


def summary(recordings: Recordings, section: list[Headline]) -> str:
    shown = recorded(recordings, [it for it in section if is_for_users(recordings, it)])
    rows = [
        [
            it.work,
            it.rival,
            times(geometric_mean(cells)),
            times(min(cells)),
            lost_cells(it, cells),
            name,
        ]
        for it, name, cells in shown
    ]
    return table_on(recordings, ["work", "against", "mean", "lowest", "cells lost"], rows)


def readme(recordings: Recordings) -> str:
    """A few rows, and the worst cell of any race against a peer."""
    by_table = {it.tables[0]: it for it in headlines.ALL}
    shown = recorded(recordings, [by_table[table] for table in headlines.README])
    rows = [
        [
            headlines.README[it.tables[0]],
            it.rival,
            times(geometric_mean(cells)),
            times(min(cells)),
            name,
        ]
        for it, name, cells in shown
    ]
    for headline, _, name in worst_cells(recordings)[:1]:
        [(_, _, cells)] = recorded(recordings, [headline])
        work = f"{headline.work} (it holds our worst loss)"
        rows.append([work, headline.rival, times(geometric_mean(cells)), times(min(cells)), name])
    header = ["work" if len(recordings) > 1 else f"work, on {''.join(recordings)}", "against"]
    return table_on(recordings, [*header, "mean", "lowest"], rows)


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


def worst_cells(recordings: Recordings) -> list[tuple[Headline, Cell, str]]:
    """The lost cells, from the worst, but one for each kind of work."""
    shown = (it for it in headlines.ALL if it.has_peer and is_for_users(recordings, it))
    contests = ((headline, *ratios(recordings, headline)) for headline in shown)
    worst = {
        min(cells, key=lambda it: it.value): (it, name) for it, name, cells in contests if cells
    }
    lost = sorted((cell for cell in worst if cell.value < LOST_UNDER), key=lambda it: it.value)
    return [(worst[cell][0], cell, worst[cell][1]) for cell in lost]


def losses(recordings: Recordings) -> str:
    worst = worst_cells(recordings)[:WORST_SHOWN]
    rows = [[it.table, it.row, it.column, times(it.value), name] for _, it, name in worst]
    if recorded(recordings, headlines.ALL) and not rows:
        return f"No cell is under {LOST_UNDER}×."
    return table_on(recordings, ["table", "row", "column", "ratio"], rows)


def cost_ratios(recordings: Recordings) -> dict[tuple[str, str], tuple[float, float]]:
    """For each program and cost, Scout's and its ratio to memchr's."""
    _, cells = first_with(recordings, goals.TABLES)
    values = {(it.table, it.row, it.column): it.value for it in cells}
    return {
        (table, cost): (ours, ours / values[table, cost, "memchr"])
        for (table, cost, name), ours in values.items()
        if name == "Scout"
    }


def costs(recordings: Recordings) -> str:
    measured = cost_ratios(recordings)

    def amount(table: str, cost: str) -> str:
        if (table, cost) not in measured:
            return ""
        ours, ratio = measured[table, cost]
        return f"{rounded(ours)} {goals.COSTS[cost][0]}, {times(ratio)}"

    rows = [[cost, *(amount(table, cost) for table in goals.TABLES)] for cost in goals.COSTS]
    processor, _ = first_with(recordings, goals.TABLES)
    header = [f"cost, on {processor}", *goals.TABLES.values()]
    return table_of(header, [row for row in rows if any(row[1:])], 1)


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
