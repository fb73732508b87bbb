"""A Mask works wherever a boolean array does, and Integers wherever an integer array does."""

import copy
import operator
import pickle
from itertools import product

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest

from scout_search import Integers, Mask, _results, contains, count, find

DATA = {"t": ["ba", None, "b", "aa"], "row": [0, 1, 2, 3]}
COLUMN = pa.array(DATA["t"])
FLAGS = [True, False, False, True]


@pytest.fixture(params=["array", "no array"])
def either_form(request, monkeypatch):
    """A result is no NumPy array beside a Polars that would lose its nulls."""
    if request.param == "no array":
        monkeypatch.setattr(_results, "_polars_reads_masks", lambda: False)


def mask_of(flags):
    return contains(pa.array([flag if flag is None else "a" * flag for flag in flags]), "a")


def values(result):
    return pa.array(result).to_pylist()


@pytest.mark.usefixtures("either_form")
def test_pandas():
    frame = pd.DataFrame(DATA, index=[9, 8, 7, 6])
    mask = contains(frame.t, "a")
    for rows in [frame[mask].row, frame.loc[mask].row, frame.iloc[mask].row, frame.row[mask]]:
        assert rows.tolist() == [0, 3]
    assert frame[~mask].row.tolist() == [1, 2]
    assert frame[mask & (frame.row > 0)].row.tolist() == [3]
    assert frame[(frame.row == 1) | mask].row.tolist() == [0, 1, 3]

    more = frame.assign(m=mask, n=count(frame.t, "a"), at=find(frame.t, "a"))
    more["again"] = mask
    right = frame.assign(m=FLAGS, n=[1, 0, 0, 2], at=[1, -1, -1, 0], again=FLAGS)
    pd.testing.assert_frame_equal(more, right)
    more.loc[mask, "m"] = False
    assert not more.m.any()
    pd.testing.assert_series_equal(pd.Series(mask), pd.Series(FLAGS))
    assert pd.array(pa.array(mask), "boolean").tolist() == [True, pd.NA, False, True]


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize("dtype", [object, "str", "string", "category", pd.ArrowDtype(pa.string())])
def test_a_null_of_pandas_has_no_match_under_any_logic(dtype):
    column, pay = pd.Series(DATA["t"], dtype=dtype), pd.Series([1, 2, 3, 4])
    mask, other = contains(column, "a"), contains(column, "b")
    assert pay.mask(mask, 0).tolist() == [0, 2, 3, 0]
    for twin in [mask, mask[:], pickle.loads(pickle.dumps(mask)), contains(column.to_numpy(), "a")]:
        assert (~twin).tolist() == [False, True, True, False]
    assert (~(mask | other)).tolist() == [False, True, False, False]
    assert (~mask & ~other).tolist() == (~(mask | other)).tolist()
    assert (mask ^ True).tolist() == np.logical_not(mask).tolist() == (~mask).tolist()


def test_polars():
    frame = pl.DataFrame(DATA)
    mask = contains(frame["t"], "a")
    assert frame.filter(mask)["row"].to_list() == frame["row"].filter(mask).to_list() == [0, 3]
    assert frame.lazy().filter(~mask).collect()["row"].to_list() == [2]
    assert frame.filter(mask & (frame["row"] > 0))["row"].to_list() == [3]
    assert frame.filter(mask, pl.col("row") > 0)["row"].to_list() == [3]
    more = frame.with_columns(m=mask, n=count(frame["t"], "a"), at=find(frame["t"], "a"))
    assert more.select("m", "n", "at").rows() == [
        (True, 1, 1),
        (None, None, None),
        (False, 0, -1),
        (True, 2, 0),
    ]


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize("flags", [[None, True, False], [None], [True], []])
def test_polars_keeps_the_type_and_the_nulls(flags):
    series = pl.Series(mask_of(flags))
    assert (series.dtype, series.to_list()) == (pl.Boolean, flags)


@pytest.mark.usefixtures("either_form")
def test_numpy():
    mask = contains(COLUMN, "a")
    assert (np.asarray(mask).dtype, np.asarray(mask).tolist()) == (bool, FLAGS)
    assert np.arange(4)[mask].tolist() == np.flatnonzero(mask).tolist() == [0, 3]
    assert np.where(mask, 1, 2).tolist() == [1, 2, 2, 1]
    assert np.asarray(find(COLUMN, "a"), float).tolist() == [1, -1, -1, 0]
    own = mask.to_numpy()
    own[0] = False
    assert (type(own), mask.tolist()) == (np.ndarray, FLAGS)


def test_pyarrow():
    table = pa.table(DATA)
    assert table.filter(contains(COLUMN, "a"))["row"].to_pylist() == [0, 3]
    counts = pa.array(count(COLUMN, "a"))
    assert (counts.type, counts.to_pylist()) == (pa.int64(), [1, None, 0, 2])


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize("kind", [pa.int32(), pa.int64(), pa.float64(), pa.string()], ids=str)
def test_a_requested_type(kind):
    for result in [count(COLUMN, "a"), contains(COLUMN, "a")]:
        assert pa.array(result, type=kind) == pa.array(result).cast(kind)
    with pytest.raises(ValueError, match="200 not in range"):
        pa.array(count(pa.array(["a" * 200]), "a"), type=pa.int8())


@pytest.mark.usefixtures("either_form")
def test_summaries():
    mask, offsets = contains(COLUMN, "a"), find(COLUMN, "a")
    assert isinstance(mask, Mask) and isinstance(offsets, Integers)
    assert (len(mask), mask.sum(), sum(mask), mask.any(), mask.all()) == (4, 2, 2, True, False)
    assert (list(mask), mask[0], mask[1], offsets[-1]) == (FLAGS, True, False, 0)
    assert count(COLUMN, "a").sum() == 3
    assert repr(mask) == str(mask) == "<scout_search.Mask of 4 rows: 2 true, 1 null>"
    assert repr(offsets) == "<scout_search.Integers of 4 rows, 1 null: [1, None, -1, 0]>"
    assert repr(count(pa.array(["a"] * 11), "a")).endswith("1, 1, ...]>")


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize(
    ("logic", "right"),
    [(operator.and_, pc.and_kleene), (operator.or_, pc.or_kleene), (operator.xor, pc.xor)],
)
def test_a_null_is_an_unknown(logic, right):
    a, b = map(list, zip(*product([True, False, None], repeat=2), strict=True))
    expected = right(pa.array(a), pa.array(b)).to_pylist()
    for other in [mask_of(b), b, pa.array(b), pl.Series(b)]:
        result = logic(mask_of(a), other)
        assert values(result) == expected
        assert result.tolist() == [bool(flag) for flag in expected]
    known = np.array([bool(flag) for flag in b])
    assert values(logic(mask_of(a), known)) == right(pa.array(a), known).to_pylist()
    assert values(logic(True, mask_of(a))) == right(True, pa.array(a)).to_pylist()
    assert values(~mask_of(a)) == pc.invert(pa.array(a)).to_pylist()


def test_logic_that_cannot_be_done():
    with pytest.raises(ValueError, match="1 rows, and the other 2"):
        mask_of([True]) & mask_of([True, None])
    with pytest.raises(TypeError):
        mask_of([True]) & "a"


@pytest.mark.usefixtures("either_form")
def test_results_are_immutable():
    mask = first = contains(COLUMN, "a")
    mask &= contains(COLUMN, "b")
    assert (values(mask), first.tolist()) == ([True, None, False, False], FLAGS)
    with pytest.raises((TypeError, ValueError)):
        first[0] = False


@pytest.mark.usefixtures("either_form")
def test_nulls_survive_slices_and_copies():
    for result in [contains(COLUMN, "a"), find(COLUMN, "a")]:
        assert values(result[::-1]) == values(result)[::-1]
        for twin in [copy.copy(result), copy.deepcopy(result), pickle.loads(pickle.dumps(result))]:
            assert (values(twin), repr(twin)) == (values(result), repr(result))


def test_what_numpy_derives_has_no_stale_nulls():
    mask, counts = contains(COLUMN, "a"), count(COLUMN, "a")
    assert values(counts[np.array([1, 3, 1])]) == [None, 2, None]
    assert values(np.sort(counts)) == [0, 0, 1, 2]
    assert values(np.roll(mask, 1)) == [True, True, False, False]
    assert pl.Series(counts > 1).to_list() == [False, False, False, True]
    assert (~mask.reshape(2, 2)).tolist() == [[False, True], [True, False]]
    assert (counts & 1).tolist() == [1, 0, 0, 0]
    assert (mask.mean(), counts.max(), np.sum(mask)) == (0.5, 2, 2)
