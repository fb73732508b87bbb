"""Tests of the path from a benchmark's cells to the pages."""

from pathlib import Path

import pytest

from bench.costs import goals
from bench.paths import ROOT
from bench.report import pages, processor, progress, results, tables
from bench.report.headlines import Headline
from bench.report.results import RATIO, SETUP, Cell


def test_a_run_replaces_only_its_own_tables(tmp_path: Path) -> None:
    path = tmp_path / "results.csv"
    kept = Cell("a, b", 'row "1"', RATIO, "x=y", 1230)
    results.replace_tables(path, [kept, Cell("c", "old", RATIO, "2", 1)])
    results.replace_tables(path, [Cell("c", "новый", RATIO, "4", 0.12345)])
    assert results.read(path) == [kept, Cell("c", "новый", RATIO, "4", 0.123)]


def test_a_damaged_line_is_named(tmp_path: Path) -> None:
    path = tmp_path / "results.csv"
    path.write_text("table,row,measure,cells\na,b,ratio,2=fast\n")
    with pytest.raises(SystemExit, match="results.csv:2"):
        results.read(path)


def test_goals_and_internal_races_are_printed_but_not_published() -> None:
    recordings = {"CPU": [Cell("table", "row", RATIO, str(it), it) for it in (0.5, 8)]}
    section = [
        Headline("work", "peer", ("table",), mean=1.5, lowest=0.75),
        Headline("old", "release", ("table",), is_internal=True),
    ]
    assert progress.speeds(recordings, section).splitlines()[2:] == [
        "| work | peer | 2.00× (1.5×) | 0.50× (MISSES 0.75×) | 1/2 |",
        "| old | release | 2.00× | 0.50× | 1/2 |",
    ]
    published = tables.summary(recordings, section).splitlines()[2:]
    assert published == ["| work | peer | 2.00× | 0.50× | 1/2 |"]


def test_the_readme_ends_with_the_worst_loss() -> None:
    values = {"lists in short rows": 0.9, "split": 0.25, "one-shot, against the release": 0.1}
    recordings = {"CPU": [Cell(table, "row", RATIO, "1", it) for table, it in values.items()]}
    last = "| `split` and `replace` (it holds our worst loss) | `std` | 0.25× | 0.25× |"
    assert tables.readme(recordings).splitlines()[-1] == last


def test_a_row_comes_from_the_first_processor_that_has_all_of_it() -> None:
    def cells(value: float, *names: str) -> list[Cell]:
        return [Cell(name, "row", RATIO, "1", value) for name in names]

    recordings = {"New": cells(2, "a", "b"), "Old": cells(3, "a", "b", "c")}
    section = [Headline(" ".join(it), "peer", it) for it in [("a",), ("b", "c"), ("d",)]]
    assert tables.summary(recordings, section).splitlines()[2:] == [
        "| a | peer | 2.00× | 2.00× | 0/1 | New |",
        "| b c | peer | 3.00× | 3.00× | 0/2 | Old |",
    ]


def test_a_cost_is_marked_when_it_is_over_its_goal() -> None:
    def code(table: str, kilobytes: float) -> list[Cell]:
        sizes = {"Scout": kilobytes, "memchr": 20}
        return [Cell(table, goals.CODE, "kB", name, size) for name, size in sizes.items()]

    recordings = {"CPU": code(goals.FINDER, 100) + code(goals.FIND_ONLY, 60)}
    published = tables.costs(recordings).splitlines()[2:]
    assert published == [f"| {goals.CODE} | 100 kB, 5.00× | 60 kB, 3.00× |"]
    assert "| 5.00× (MISSES 4.5×) |" in progress.costs(recordings)
    assert "| 3.00× (4.5×) |" in progress.costs(recordings)


def test_a_benchmark_with_another_compiler_is_set_apart() -> None:
    setups = {"a": "rustc 1, x, y", "b": "rustc 2, x", "c": "rustc 1, z"}
    cells = [Cell(SETUP + name, tools, "count", "cores", 2) for name, tools in setups.items()]
    assert tables.setup(cells) == (
        "These ran on 2 cores, with rustc 1: a (x, y); c (z). "
        "These ran on 2 cores, with rustc 2: b (x)."
    )


def test_the_page_has_every_marker_and_can_be_filled_again() -> None:
    page = (ROOT / "docs/performance.md").read_text("utf-8")
    cells = [Cell("last match, prebuilt", "some row", RATIO, "2", 0.5)]
    first, second = (tables.performance_page({"Some CPU": it}) for it in (cells, []))
    assert "| last match, prebuilt | some row | 2 | 0.50× |" in pages.filled(page, first)
    assert pages.filled(pages.filled(page, first), second) == pages.filled(page, second)
    with pytest.raises(LookupError):
        pages.filled(page, {"unknown": ""})


def test_processors_have_plain_names() -> None:
    amd = "vendor_id\t: AuthenticAMD\ncpu family\t: 25\nmodel\t\t: 17\nmodel name\t: AMD EPYC\n"
    assert processor.name_from(amd) == "AMD Zen 4"
    intel = "model name\t: Intel(R) Xeon(R) Gold 6148 CPU @ 2.40GHz\n"
    assert processor.name_from(intel) == "Intel Xeon Gold 6148"
