"""`replace`, `replacer` and `extract`, and the options that change what they see."""

import pickle
import re

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scout_search import Column, MultiFinder

LAYOUTS = [pa.string(), pa.large_string(), pa.string_view()]


def streamed(finder, replacement, text, size):
    replacer = finder.replacer(replacement)
    parts = [replacer.push(text[at : at + size]) for at in range(0, len(text), size)]
    return text[:0].join([*parts, replacer.finish()])


def texts(shortest, longest):
    return st.text("ab é永😀", min_size=shortest, max_size=longest)


@given(st.dictionaries(texts(1, 3), texts(0, 4), min_size=1), st.lists(texts(0, 40)), st.data())
def test_against_a_regular_expression(changes, rows, data):
    finder, new = MultiFinder(changes, match_kind="first"), list(changes.values())
    pattern = re.compile("|".join(changes))
    right = [pattern.sub(lambda match: changes[match[0]], row) for row in rows]
    tags = [pattern.findall(row) for row in rows]
    assert [finder.replace(row, new) for row in rows] == right
    assert [finder.replace(row, "*") for row in rows] == [pattern.sub("*", row) for row in rows]
    assert [streamed(finder, new, row, data.draw(st.integers(1, 9))) for row in rows] == right
    assert [finder.extract(row) for row in rows] == tags

    column = pa.array([None, *rows] * 9, data.draw(st.sampled_from(LAYOUTS)))
    for rows_in in [column, column.dictionary_encode(), np.array(column.to_pylist(), object)]:
        for result, values in [
            (finder.replace(rows_in, new), right),
            (finder.extract(rows_in), tags),
        ]:
            pa.array(result).validate(full=True)
            assert pa.array(result).to_pylist() == result.tolist() == [None, *values] * 9


@pytest.mark.parametrize(
    ("needles", "options", "text", "right"),
    [
        (["ab", "abc"], {}, "abc", "1"),
        (["ab", "abc"], {"match_kind": "first"}, "abc", "0c"),
        (["1234", "3456"], {"match_kind": "merged"}, "é123456!", "é0!"),
        (["cafe"], {"ignore_accents": True}, "café cafe\u0301 Café", "0 0 Café"),
        (["é"], {"normalize": True}, "e\u0301 é e", "0 0 e"),
        (["strasse"], {"full_case_folding": True}, "Straße", "0"),
        (["华为"], {"word_rule": "unspaced"}, "买华为手机", "买0手机"),
        (["a"], {"word_rule": "ascii"}, "éa ba", "é0 ba"),
        (["a.b"], {"mid_word": ".-"}, "x-a.b a.b.c a.b.", "x-a.b a.b.c 0."),
    ],
)
def test_each_option(needles, options, text, right):
    made = MultiFinder(needles, **options)
    finder, digits = pickle.loads(pickle.dumps(made)), ["0", "1"][: len(needles)]
    assert repr(finder) == repr(made) == repr(eval(repr(made)))
    assert all(getattr(finder, name) == value for name, value in options.items())
    assert finder.replace(text, digits) == streamed(finder, digits, text, 1) == right
    assert finder.replace(pa.array([text] * 50), digits) == [right] * 50
    # Offsets are those of the text as it was given.
    matches = finder.find_all(text)
    assert finder.find_all(pa.array([text])) == [matches]
    for start, end, needle in reversed(matches):
        text = text[:start] + digits[needle] + text[end:]
    assert text == right


def test_duplicates():
    for keep_duplicates, right in [(False, [0]), (True, [0, 1])]:
        finder = MultiFinder(["a", "A"], ignore_case=True, keep_duplicates=keep_duplicates)
        assert [needle for _, _, needle in finder.find_all("a", overlapping=True)] == right


def test_long_matches_of_one_needle_differ_in_length():
    finder = MultiFinder(["é" * 200], normalize=True)
    assert finder.find_all("é" * 200 + " " + "e\u0301" * 200) == [(0, 200, 0), (201, 601, 0)]


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_bytes(kind):
    finder, text = MultiFinder([b"\xff", b"Ab"], ignore_ascii_case=True), kind(b"aB\xff\xc3")
    assert finder.replace(text, [b"", bytearray(b"\xe0")]) == b"\xe0\xc3"
    assert finder.extract(text) == [b"Ab", b"\xff"]
    assert streamed(finder, b"\xe0", bytes(text), 1) == b"\xe0\xe0\xc3"


def test_a_text_with_no_match_comes_back_as_a_plain_str():
    class Name(str):
        pass

    for text in ["Жb", Name("Жb")]:
        new = MultiFinder(["a"]).replace(text, "x")
        assert (type(new), new) == (str, "Жb")


def test_lone_surrogates():
    finder = MultiFinder(["\ud800"])
    assert finder.replace("\ud800\udc00", "\udfff") == "\udfff\udc00"
    assert streamed(finder, "a", "\udc00\ud800", 1) == "\udc00a"
    rows = np.array(["\ud800\udc00"], object)
    assert (finder.replace(rows, ""), finder.extract(rows)) == (["\udc00"], [["\ud800"]])
    from_arrow = MultiFinder(["a"]).replace(pa.array(["a"]), "\ud800")
    for result in [finder.replace(rows, ""), finder.extract(rows), from_arrow]:
        with pytest.raises(ValueError, match="lone surrogate"):
            pa.array(result)


def test_a_text_that_is_searched_in_pieces():
    unit, times = "é secret" + "." * 1014, 17_000
    finder, text = MultiFinder(["secret", "zz"]), unit * times + "zz"
    assert finder.replace(text, "*") == text.replace("secret", "*").replace("zz", "*")
    assert finder.count(text) == len(finder.extract(text)) == times + 1
    assert finder.find_all(text)[-1] == (len(text) - 2, len(text), 1)
    assert MultiFinder(["zz", "y"]).contains(text) and not MultiFinder(["x", "y"]).contains(text)


def test_a_replacer_holds_back_only_what_may_match():
    replacer = MultiFinder(["hunter2"]).replacer("***")
    assert [replacer.push(it) for it in ["login: hun", "ter2\n$ h"]] == ["login: ", "***\n$ "]
    with pytest.raises(TypeError, match="a chunk must be str, not bytes"):
        replacer.push(b"unter2")
    assert replacer.finish() == "h"
    with pytest.raises(ValueError, match="has finished"):
        replacer.push("")


def test_a_list_of_replacements_that_changes():
    finder, new = MultiFinder(["a", "b"]), ["1", "2"]
    assert finder.replace("ab", new) == "12"
    new[1] = "3"
    assert finder.replace("ab", new) == "13"
    data, new = MultiFinder([b"a"]), (bytearray(b"1"),)
    assert data.replace(b"a", new) == b"1"
    new[0][:] = b"2"
    assert data.replace(b"a", new) == b"2"


def test_a_column_reads_as_a_list_and_as_an_array():
    rows = [["a"], None, ["a"]]
    result = MultiFinder(["a"]).extract(pa.array(["a", None, "a"]))
    assert isinstance(result, Column)
    assert list(result) == result[:] == result[::-1] == pickle.loads(pickle.dumps(result)) == rows
    assert (len(result), result[-1], result[1], result[3:]) == (3, ["a"], None, [])
    assert pl.Series(result).to_list() == pd.Series(result).tolist() == rows
    assert (
        pa.array(result, pa.list_(pa.string())).to_pylist() == np.asarray(result).tolist() == rows
    )
    assert repr(result) == "<scout_search.Column of 3 rows: [['a'], None, ['a']]>"
    with pytest.raises(IndexError):
        result[3]


def test_a_column_keeps_its_kind():
    assert MultiFinder(["a"]).replace(pa.array([b"a\xff"]), "é") == [b"\xc3\xa9\xff"]
    assert MultiFinder([b"a"]).replace(pa.array(["aé"]), b"b") == ["bé"]


PAIR = MultiFinder(["a", "b"])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: PAIR.replace("c", ["x"]), ValueError, "1 replacements for 2 needles"),
        (lambda: PAIR.replace("c", ["x", 1]), TypeError, "replacement at index 1 must be str"),
        (lambda: PAIR.replace("c", b"x"), TypeError, "a replacement must be str"),
        (lambda: PAIR.replace("c", {"a": "x", "b": "y"}), TypeError, "cannot be a mapping"),
        (lambda: PAIR.replace("c", {"x", "y"}), TypeError, "not set"),
        (lambda: PAIR.replacer(None), TypeError, "not NoneType"),
        (lambda: PAIR.replace(np.array(["a", b"a"], object), ""), TypeError, "both str and bytes"),
        (lambda: MultiFinder([b"\xc3"]).replace(pa.array(["é"]), b""), TypeError, "not UTF-8"),
        (
            lambda: MultiFinder(["a"], match_kind="all"),
            ValueError,
            '"first" or "merged", not "all"',
        ),
        (lambda: MultiFinder(["a"], word_rule="cjk"), ValueError, '"unspaced", not "cjk"'),
        (lambda: MultiFinder(["a"], mid_word="’"), ValueError, "mid_word must be ASCII"),
        (lambda: MultiFinder([b"a"], normalize=True), TypeError, "normalize needs needles of str"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
