"""`contains`, `count` and `find` over Arrow columns."""

import gc
import random
import struct

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scout_search import Finder, MultiFinder, contains, count, find

STRINGS = [pa.string(), pa.large_string(), pa.string_view()]
BINARIES = [pa.binary(), pa.large_binary(), pa.binary_view()]

# Views hold up to 12 bytes inline.
rows = st.none() | st.text("abAЖж", max_size=5) | st.text("abAЖж", min_size=10, max_size=40)
chunks = st.tuples(st.lists(rows, max_size=30), st.integers(0, 10), st.integers(0, 30))


def result(column, needle, **options):
    mask = pa.array(contains(column, needle, **options))
    mask.validate(full=True)
    assert mask.type == pa.bool_()
    return mask.to_pylist()


def assert_like_builtins(column, needle, fold=lambda text: text, **options):
    """All three searches give what `str` or `bytes` does, row by row."""
    texts = [row and fold(row) for row in pa.chunked_array(column).to_pylist()]
    for search, method in [(contains, "__contains__"), (count, "count"), (find, "find")]:
        answers = pa.array(search(column, needle, **options))
        answers.validate(full=True)
        right = [None if row is None else getattr(row, method)(fold(needle)) for row in texts]
        assert answers.to_pylist() == right, method


@given(
    st.lists(chunks, max_size=4),
    st.sampled_from(STRINGS + BINARIES),
    st.text("abЖ", max_size=3),
    st.booleans(),
)
def test_every_layout_chunked_sliced_and_with_nulls(chunks, kind, needle, ignore_case):
    needle = needle if kind in STRINGS else needle.encode()
    arrays = [pa.array(values, kind).slice(offset, length) for values, offset, length in chunks]
    fold = type(needle).lower if ignore_case else lambda text: text
    option = {"ignore_case" if kind in STRINGS else "ignore_ascii_case": ignore_case}
    for column in [pa.chunked_array(arrays, kind), *arrays]:
        right = [None if row is None else fold(needle) in fold(row) for row in column.to_pylist()]
        assert result(column, needle, **option) == right
        mask = Finder(needle, **option).contains(column)
        assert mask.to_numpy().tolist() == [bool(value) for value in right]
        assert len(mask) == len(right)
        assert_like_builtins(column, needle, fold, **option)


@pytest.mark.parametrize("kind", STRINGS + BINARIES, ids=str)
@pytest.mark.parametrize("longest", [8, 30, 300, 2000])
@pytest.mark.parametrize("letters", ["ab", "aaaaaaab", "abcdefghijkЖ永😀", "cdefgAB" * 30 + "abЖ"])
def test_sparse_and_dense_matches_in_rows_of_any_length(kind, longest, letters):
    draw = random.Random(longest)
    lengths = [draw.randint(0, longest) for _ in range(min(4500, 300_000 // longest))]
    values = ["".join(draw.choices(letters, k=length)) for length in lengths]
    values[::50] = [None] * len(values[::50])
    column = pa.array(values, kind)[3:]
    for needle in ["", "a", "aa", "aba", "bЖ", "a" * 20]:
        assert_like_builtins(column, needle if kind in STRINGS else needle.encode())
    if kind in STRINGS:
        assert_like_builtins(column, "Bж", str.lower, ignore_case=True)
        assert_like_builtins(column, "aB", str.lower, ignore_case=True)


@pytest.mark.parametrize("kind", STRINGS, ids=str)
@pytest.mark.parametrize("at", [0, 63, 64, 119, 120, 121, 127, 128, 240, 1000])
def test_match_far_into_a_row(kind, at):
    column = pa.array(["ab"] * 40 + [filler * at + "ab" for filler in "xЖ"] + ["xa", "b"], kind)
    assert_like_builtins(column, "ab")


def test_find_counts_characters_of_the_row_as_it_is():
    column = pa.array(["\N{KELVIN SIGN}ẞ Straße", "kß"])
    assert find(column, "straße", ignore_case=True).tolist() == [3, -1]
    assert count(column, "Kß", ignore_case=True).tolist() == [1, 1]
    assert find(column, b"S").tolist() == [3, -1]
    assert find(column.cast(pa.binary()), "S").tolist() == [7, -1]
    assert Finder("ß").find(column).tolist() == [7, 1]
    assert Finder("ß").count(column).tolist() == [1, 1]


@pytest.mark.parametrize("index", ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64"])
@pytest.mark.parametrize("kind", STRINGS, ids=str)
def test_dictionaries(index, kind):
    def encoded(values):
        indices = pa.array([2, None, 0, 1, 3, 0], index)
        return pa.DictionaryArray.from_arrays(indices, pa.array(values, kind))

    first, second = encoded(["Жab", None, "b", "abab"]), encoded(["x", "ab", "", "aab"])
    assert_like_builtins(pa.chunked_array([first, first[2:], second[1:], first[:0], first]), "ab")


def test_dictionary_of_more_values_than_a_signed_index_holds():
    values = pa.array([str(number) for number in range(256)])
    column = pa.DictionaryArray.from_arrays(pa.array([255, 5, 200], pa.uint8()), values)
    assert count(column, "5").tolist() == [2, 1, 0]


@pytest.mark.parametrize("ends", ["int16", "int32", "int64"])
@pytest.mark.parametrize("encode", [lambda texts: texts, pa.Array.dictionary_encode])
def test_runs(ends, encode):
    texts = encode(pa.array(["skipped", "Жab", None, "b", "abab"]))[1:]
    column = pa.RunEndEncodedArray.from_arrays(pa.array([2, 5, 6, 9], ends), texts)
    slices = [column[start:stop] for stop in range(10) for start in range(stop + 1)]
    assert_like_builtins(pa.chunked_array(slices), "ab")


def test_table_of_one_column():
    texts = pa.array(["ab", "b", None, "aab", "ab"])
    assert result(pa.table({"text": texts})[1:], "ab") == [False, None, True, True]
    for column in [texts[1:], texts.dictionary_encode()[1:]]:
        nulls = pa.array([False, False, True, False])
        struct = pa.StructArray.from_arrays([column], ["text"], mask=nulls)
        assert result(struct[1:], "ab") == [None, None, True]


@pytest.mark.parametrize("kind", STRINGS + BINARIES, ids=str)
def test_large_column(kind):
    values = [None if row % 97 == 0 else f"{row:>{row % 60}}" for row in range(60_000)]
    right = [None if row is None else "123" in row for row in values]
    assert result(pa.array(values, kind), "123") == right


@pytest.mark.parametrize("kind", STRINGS, ids=str)
@pytest.mark.parametrize("rows", [2047, 2048, 2049, 8191, 8192, 8193, 16_385])
def test_no_row_is_lost_between_batches(kind: pa.DataType, rows: int) -> None:
    assert result(pa.array(["longer than twelve"] * rows, kind), "than") == [True] * rows


def test_views_in_any_order():
    values = [f"{row} is longer than twelve" for row in range(300)]
    series = pl.concat([pl.Series(values)] * 2, rechunk=True)
    for column in [series, series.shuffle(seed=1), series.reverse(), series.gather_every(2)]:
        assert result(column, "7 is") == ["7 is" in row for row in column]
        assert_like_builtins(column, "7 is")


@pytest.mark.parametrize("longest", [12, 30])
@pytest.mark.parametrize("needle", [b"", b"\0", b"\2\0", b"aab", b"a" * 12, b"a" * 13])
def test_only_the_text_of_a_view_matches(longest, needle):
    """These needles also occur in the views' lengths, offsets and padding."""
    draw = random.Random(1)
    values = [bytes(draw.choices(b"aaaaaab\0\2", k=draw.randint(0, longest))) for _ in range(9000)]
    assert result(pa.array(values, pa.binary_view()), needle) == [needle in row for row in values]


@pytest.mark.parametrize("kind", STRINGS, ids=str)
def test_no_match_spans_rows(kind):
    column = pa.array(["x" * 20 + "a", "", "b" + "x" * 20] * 20, kind)
    assert result(column, "ab") == [False] * 60


def test_other_types_of_column():
    fixed = pa.array([b"xx", b"ab", None, b"ba", b"bb"], pa.binary(2))[1:]
    assert result(fixed, b"ab") == [True, None, False, False]
    assert result(pa.array([None, None]), "") == [None, None]
    assert result(pa.array([]), "a") == []


def test_ignoring_case():
    column = pa.array(["STRAẞE", "STRAßE"])
    assert result(column, "straße", ignore_case=True) == [True, True]
    for needle in ["straße", "straße".encode()]:
        assert result(column, needle, ignore_ascii_case=True) == [False, True]
    with pytest.raises(TypeError, match="needs a str needle"):
        contains(column, b"a", ignore_case=True)


def test_filtering():
    data = {"text": ["to be", None, "or not", "be"], "row": [0, 1, 2, 3]}

    table = pa.table(data)
    assert table.filter(pa.array(contains(table["text"], "be")))["row"].to_pylist() == [0, 3]

    frame = pl.DataFrame(data)
    assert frame.filter(pl.Series(contains(frame["text"], "be")))["row"].to_list() == [0, 3]

    for dtype in [object, "string[pyarrow]", pd.ArrowDtype(pa.string())]:
        frame = pd.DataFrame(data, index=[9, 8, 7, 6]).astype({"text": dtype})
        assert frame[contains(frame["text"], "be").to_numpy()]["row"].tolist() == [0, 3]


def test_mask():
    mask = contains(pa.array(["a", "b", None]), "a")
    assert repr(mask) == "<scout_search.Mask of 3 rows: 1 true, 1 null>"
    with pytest.raises(TypeError, match="each row"):
        bool(mask)
    mask.__arrow_c_array__()  # Never consumed, so the capsules release it.
    first, second = pa.array(mask), pa.chunked_array(mask)
    del mask
    gc.collect()
    assert first.to_pylist() == second.to_pylist() == [True, False, None]


def test_column_is_released():
    gc.collect()
    before = pa.total_allocated_bytes()
    contains(pa.array(["abc"] * 1000), "b")
    contains(pa.chunked_array([["abc"] * 1000] * 2), "b")
    assert pa.total_allocated_bytes() == before


def test_buffers_that_are_not_aligned():
    offsets = pa.py_buffer(b"." + struct.pack("=3i", 0, 2, 4))[1:]
    column = pa.Array.from_buffers(pa.string(), 2, [None, offsets, pa.py_buffer(b"abcd")])
    assert result(column, "c") == [False, True]


def test_null_row_that_holds_a_match():
    buffers = [pa.py_buffer(b"\2"), pa.py_buffer(np.int32([0, 1, 2])), pa.py_buffer(b"aa")]
    mask = contains(pa.Array.from_buffers(pa.string(), 2, buffers), "a")
    assert mask.to_numpy().tolist() == [False, True]
    lists = pa.array(MultiFinder(["a"]).extract(pa.Array.from_buffers(pa.string(), 2, buffers)))
    assert (lists.to_pylist(), lists.offsets.to_pylist()) == ([None, ["a"]], [0, 0, 1])


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (pa.array([1]), "format 'l'"),
        (pa.array([["a"]]), r"format '\+l'"),
        (pa.array([1]).dictionary_encode(), "format 'l'; cast it"),
        (pa.table({"text": ["a"], "more": ["b"]}), "one of its columns"),
    ],
)
def test_column_of_the_wrong_type(column, cause):
    with pytest.raises(TypeError, match=cause):
        contains(column, "a")


def test_bounds_do_not_apply():
    with pytest.raises(TypeError, match="start and end"):
        contains(pa.array(["a"]), "a", 1)
