"""Tests of the path from a benchmark's cells to the pages."""

from pathlib import Path

import pytest

from bench.paths import ROOT
from bench.report import pages, processor, results, tables
from bench.report.headlines import Headline
from bench.report.results import RATIO, Cell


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


def test_a_summary_marks_the_goal_that_is_missed() -> None:
    headline = Headline("work", "peer", ("table",), mean=1.5, lowest=0.75)
    assert tables.summary_row(headline, [0.5, 8])[3:] == ["2.00×", "**0.50×**", "1 of 2"]


def test_the_page_has_every_marker_and_can_be_filled_again() -> None:
    page = (ROOT / "docs/performance.md").read_text("utf-8")
    cells = [Cell("last match, prebuilt", "some row", RATIO, "2", 0.5)]
    first, second = (tables.performance_page(it, "Some CPU") for it in (cells, []))
    assert "| last match, prebuilt | some row | 2 | 0.50× |" in pages.filled(page, first)
    assert pages.filled(pages.filled(page, first), second) == pages.filled(page, second)
    with pytest.raises(LookupError):
        pages.filled(page, {"unknown": ""})


def test_processors_have_plain_names() -> None:
    amd = "vendor_id\t: AuthenticAMD\ncpu family\t: 25\nmodel\t\t: 17\nmodel name\t: AMD EPYC\n"
    assert processor.name_from(amd) == "AMD Zen 4"
    intel = "model name\t: Intel(R) Xeon(R) Gold 6148 CPU @ 2.40GHz\n"
    assert processor.name_from(intel) == "Intel Xeon Gold 6148"
