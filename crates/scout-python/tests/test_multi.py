"""MultiFinder on str, buffers and columns."""

import io
import re
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scout_search import MultiFinder

# Each width of str, a pair of cases that differ in length as UTF-8, and a lone surrogate.
ALPHABETS = ["ab ", "aAéÉ ", "akK\N{KELVIN SIGN}ж永 ", "a😀\ud800\udc00 "]
OPTIONS = [{}, {"ignore_case": True}, {"ignore_ascii_case": True}]


def occurrences(text, needles, ignore_case=False, ignore_ascii_case=False, whole_words=False):
    """Leftmost first, and then longest. Of equal needles, only the first."""

    def fold(text):
        return "".join(
            c.lower() if ignore_case or ignore_ascii_case and c < "~" else c for c in text
        )

    def is_word(at):
        return whole_words and 0 <= at < len(text) and re.match(r"\w", text[at])

    folded, needles = fold(text), [fold(needle) for needle in needles]
    return [
        (start, start + len(needle), needles.index(needle))
        for start in range(len(text))
        for needle in sorted(set(needles), key=len, reverse=True)
        if folded.startswith(needle, start)
        and not is_word(start - 1)
        and not is_word(start + len(needle))
    ]


def leftmost(matches):
    kept = []
    for match in matches:
        if not kept or match[0] >= kept[-1][1]:
            kept.append(match)
    return kept


@given(st.data(), st.sampled_from(ALPHABETS), st.sampled_from(OPTIONS), st.booleans())
def test_against_a_plain_search(data, alphabet, case, whole_words):
    def texts(shortest, longest):
        return st.lists(st.sampled_from(alphabet), min_size=shortest, max_size=longest).map("".join)

    needles = data.draw(st.lists(texts(1, 3), max_size=5))
    rows = data.draw(st.lists(texts(0, 90), max_size=4))
    finder = MultiFinder(needles, word_rule="unicode" if whole_words else None, **case)
    every = [occurrences(row, needles, whole_words=whole_words, **case) for row in rows]
    right = [leftmost(matches) for matches in every]

    assert [finder.find_all(row, overlapping=True) for row in rows] == every
    assert [finder.find_all(row) for row in rows] == right
    assert [finder.count(row) for row in rows] == [len(matches) for matches in right]
    assert [finder.contains(row) for row in rows] == [bool(matches) for matches in right]

    column = np.array([None, *rows], object)
    assert finder.find_all(column) == [None, *right]
    assert finder.find_all(column, overlapping=True) == [None, *every]
    assert pa.array(finder.count(column)).to_pylist() == [None, *map(len, right)]
    assert pa.array(finder.contains(column)).to_pylist() == [None, *map(bool, right)]


@pytest.mark.parametrize("code", [0x7F, 0x80, 0xFF, 0x7FF, 0x800, 0xFFFF, 0x10000, 0x10FFFF])
@pytest.mark.parametrize("other", ["a", "ж", "永", "😀"])
def test_characters_at_the_edges_of_each_length(code, other):
    text = other * 70 + chr(code) + other
    assert MultiFinder([chr(code)]).find_all(text) == [(70, 71, 0)]
    encoded = np.array([text.encode()], object)
    assert MultiFinder([chr(code) + other]).count(encoded).tolist() == [1]


def test_long_needles_that_overlap():
    finder = MultiFinder(["ж" * 200, "Ж" * 300], ignore_case=True)
    text = "a" + "ж" * 301
    assert finder.find_all(text, overlapping=True) == occurrences(text, finder.needles, True)


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda it: np.frombuffer(it, "u1")])
def test_buffers_count_bytes(kind):
    finder = MultiFinder([b"new", bytearray(b"NEW york")], ignore_ascii_case=True)
    haystack = kind("é New York news".encode())
    assert finder.find_all(haystack) == [(3, 11, 1), (12, 15, 0)]
    assert (finder.count(haystack), finder.contains(haystack)) == (2, True)


@pytest.mark.parametrize("filler", [" ", "—"])
def test_word_cut_by_the_look_at_the_start_of_a_large_haystack(filler):
    text = filler * (16_384 - 3) + "news" + filler * (1 << 20)
    assert not MultiFinder(["new"], whole_words=True).contains(text)
    assert MultiFinder(["news"], whole_words=True).contains(text)
    assert not MultiFinder([b"new"], whole_words=True).contains(text.encode())


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()], ids=str)
def test_large_column(kind):
    rows = [None if row % 97 == 0 else f"{row:Ж>{row % 30}}" for row in range(10_000)]
    finder, column = MultiFinder(["12", "Ж9", "123"]), pa.array(rows, kind)
    right = [None if row is None else finder.find_all(row) for row in rows]
    assert finder.find_all(column) == finder.find_all(column.dictionary_encode()) == right
    assert finder.contains(column).tolist() == [bool(matches) for matches in right]


@pytest.mark.parametrize("kind", [list, iter, dict.fromkeys, np.array, pd.Series, pa.array])
def test_any_iterable_of_needles(kind):
    finder = MultiFinder(kind(["a", "b"]))
    assert finder.needles == ("a", "b")
    assert {type(needle) for needle in finder.needles} == {str}


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
def test_a_frame_gives_its_only_column(frame):
    assert MultiFinder(frame({"word": ["a", "b"]})).needles == ("a", "b")
    with pytest.raises(TypeError, match="pass the values of one column"):
        MultiFinder(frame({"word": ["a"], "tag": ["b"]}))


def test_a_file_gives_its_lines():
    text = "\ufeffnew york\r\n\n paris \nrome"
    assert MultiFinder(io.StringIO(text)).needles == ("new york", " paris ", "rome")
    assert MultiFinder(io.BytesIO(text.encode())).needles == (b"new york", b" paris ", b"rome")


@pytest.mark.parametrize("needle", ["华为", "カメラ", "서울", "กรุงเทพ", "华为".encode()])
def test_whole_words_of_an_unspaced_script_warn(needle):
    with pytest.warns(UserWarning, match='word_rule="unspaced"'):
        MultiFinder([needle], whole_words=True)


@pytest.mark.parametrize("haystack", [str, lambda text: pa.array(["iPhone", text])])
def test_a_word_that_unspaced_text_hides_warns_once(haystack):
    finder = MultiFinder(["iPhone"], whole_words=True)
    with pytest.warns(UserWarning, match='word_rule="unspaced"') as caught:
        finder.count(haystack("我买了iPhone手机"))
        finder.count(haystack("我买了iPhone手机"))
    assert len(caught) == 1


def test_no_warning_where_no_word_is_missed():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not MultiFinder(["华为"], word_rule="unicode").contains("买华为")
        finder = MultiFinder(["iPhone", "é"], whole_words=True)
        assert finder.count(pa.array(["手机", "iPhone 手机", "iPhones"])).tolist() == [0, 1, 0]


def test_no_needles_match_nothing():
    assert MultiFinder([]).contains(np.array(["ab", "cd"])).tolist() == [False, False]
    assert MultiFinder([]).extract(np.array(["ab", "cd"])) == [[], []]
    assert [MultiFinder([]).count(haystack) for haystack in ["a", b"a"]] == [0, 0]


def test_attributes():
    finder = MultiFinder("abcdefg"[:at] for at in range(1, 8))
    assert repr(finder) == "MultiFinder(['a', 'ab', 'abc', 'abcd', 'abcde', ... and 2 more])"
    finder = MultiFinder(["a"], ignore_case=True, whole_words=True)
    assert repr(finder) == "MultiFinder(['a'], ignore_case=True, whole_words=True)"
    assert (finder.ignore_case, finder.ignore_ascii_case, finder.whole_words) == (True, False, True)
    with pytest.raises(AttributeError):
        finder.whole_words = False


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: MultiFinder("word"), TypeError, r"write \[needle\]"),
        (lambda: MultiFinder(b"word"), TypeError, r"write \[needle\]"),
        (lambda: MultiFinder(["a", None]), TypeError, "index 1 must be str or bytes, not NoneType"),
        (lambda: MultiFinder(np.arange(2)), TypeError, "index 0 must be str or bytes"),
        (lambda: MultiFinder(["a", b"b"]), TypeError, "all str or all bytes"),
        (lambda: MultiFinder(["a", ""]), ValueError, "index 1 is empty"),
        (lambda: MultiFinder([b"a"], ignore_case=True), TypeError, "ignore_ascii_case"),
        (lambda: MultiFinder(["a"]).count(b"a"), TypeError, "must be str or a column, not bytes"),
        (lambda: MultiFinder([b"a"]).count("a"), TypeError, "bytes-like or a column, not str"),
        (lambda: MultiFinder(["a"]).count(["a"]), TypeError, "haystack must be .* not list"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
