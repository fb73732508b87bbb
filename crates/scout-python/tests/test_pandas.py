"""`.scout` on a pandas Series, beside `.str`."""

import re

import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_series_equal

import scout_search.pandas  # noqa: F401
from scout_search import Finder, MultiFinder

ROWS, INDEX = ["Жab ab", None, "b", ""], pd.Index([7, 7, 3, 5], name="id")
DTYPES = [object, "str", "string", "string[python]", "category", pd.ArrowDtype(pa.string())]


@pytest.mark.parametrize("dtype", DTYPES, ids=repr)
@pytest.mark.parametrize("rows", [slice(None), slice(2, None), slice(0)], ids=repr)
def test_like_str(dtype, rows):
    series = pd.Series(ROWS, INDEX, dtype, "text")[rows]
    has_match = series.str.contains("ab", na=False).astype(bool)
    assert_series_equal(series.scout.contains("ab"), has_match)
    assert_series_equal(series.scout.replace("ab", "é"), series.str.replace("ab", "é"))
    for method in ["count", "find"]:
        ours, theirs = getattr(series.scout, method)("ab"), getattr(series.str, method)("ab")
        # PyArrow counts in 32 bits.
        assert_series_equal(ours, theirs, check_dtype=not isinstance(dtype, pd.ArrowDtype))


@pytest.mark.parametrize("dtype", DTYPES, ids=repr)
def test_lists_are_arrow(dtype):
    series = pd.Series(ROWS, INDEX, dtype, "text")
    tags = series.scout.extract(["B", "жA"], ignore_case=True)
    assert tags.tolist() == [["жA", "B", "B"], pd.NA, ["B"], []]
    assert tags.list.len().tolist() == [3, pd.NA, 1, 0]
    assert tags.explode().dropna().index.tolist() == [7, 7, 7, 3]
    matches = series.scout.find_all(["Жa", "ab"], overlapping=True)
    assert (matches.name, matches.index.tolist()) == ("text", [7, 7, 3, 5])
    assert matches.iloc[0] == [
        {"start": 0, "end": 2, "needle": 0},
        {"start": 1, "end": 3, "needle": 1},
        {"start": 4, "end": 6, "needle": 1},
    ]


def test_results_follow_their_rows():
    frame = pd.DataFrame({"text": ["a", None, "b"], "n": [3, 2, 1]})
    mask = frame.text.scout.contains("a")
    assert frame.sort_values("n").loc[mask].n.tolist() == [3]
    assert frame.n.mask(mask, 0).tolist() == [0, 2, 1]
    assert frame[~mask].n.tolist() == [2, 1]
    mask.iloc[0] = False
    assert not mask.any()


def test_each_form_of_needles():
    series = pd.Series(["Ab", "c"])
    for finder in [Finder("a", ignore_case=True), MultiFinder(["a"], ignore_case=True)]:
        assert series.scout.replace(finder, "x").tolist() == ["xb", "c"]
    assert series.scout.replace({"A": "1", "c": "2"}).tolist() == ["1b", "2"]
    assert series.scout.replace(["A", "c"], iter("12")).tolist() == ["1b", "2"]
    assert series.scout.find(pd.Series(["c", "b"])).tolist() == [1, 0]
    assert series.scout.count("").tolist() == [3, 2]
    assert series.scout.contains([]).tolist() == [False, False]


def test_rows_of_bytes():
    for dtype in [object, pd.ArrowDtype(pa.binary()), pd.ArrowDtype(pa.binary(2))]:
        series = pd.Series([b"a\xff"], dtype=dtype)
        assert series.scout.replace(b"\xff", b"bc").tolist() == [b"abc"]
        assert series.scout.extract(b"\xff").tolist() == [[b"\xff"]]


def test_a_column_that_a_file_left_empty():
    series = pd.Series([float("nan")] * 2)
    assert series.scout.contains("a").tolist() == [False, False]
    assert series.scout.replace("a", "b").isna().all()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda it: it.count(Finder("a"), ignore_case=True), TypeError, "has its own options"),
        (lambda it: it.count("a", case=False), TypeError, "argument 'case'; .*ignore_case"),
        (lambda it: it.count(re.compile("a")), TypeError, "literal texts, not Pattern"),
        (lambda it: it.replace("a"), TypeError, "needs a replacement"),
        (lambda it: it.replace({"a", "b"}, ["x", "y"]), TypeError, "a set has no order"),
        (lambda it: it.replace(["a", "b"], ["x"]), ValueError, "1 replacements for 2 needles"),
        (lambda it: it.extract(""), ValueError, "empty"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call(pd.Series(["a"]).scout)
