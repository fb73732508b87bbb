"""Results, bounds and exceptions are those of str and bytes."""

import copy
import pickle
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scout_search
from scout_search import Finder

METHODS = ["find", "rfind", "index", "rindex", "count"]
# Each width of str, with a lone surrogate and with characters whose low bytes collide.
ALPHABETS = ["ab", "ab\0", "a\xe9\xff", "a\u0161\u6100", "\u043e>\ud800", "a\u6c38\U00010061"]

limits = st.none() | st.integers(-70, 70) | st.sampled_from([-(10**30), sys.maxsize, 10**30])


def texts(max_size):
    characters = st.sampled_from(ALPHABETS).map(st.sampled_from)
    return characters.flatmap(lambda letter: st.lists(letter, max_size=max_size)).map("".join)


@st.composite
def pairs(draw):
    haystack = draw(texts(60)) * draw(st.sampled_from([1, 1, 1, 9])) + draw(texts(3))
    needle = draw(texts(4) | st.slices(len(haystack)).map(haystack.__getitem__))
    if draw(st.booleans()):
        return haystack, needle
    return tuple(text.encode("utf-8", "surrogatepass") for text in (haystack, needle))


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except ValueError as error:
        return type(error), str(error)
    except (TypeError, BufferError) as error:
        return type(error)


def offsets(haystack, needle, start, end, step):
    found = []
    while (at := haystack.find(needle, start, end)) >= 0:
        found.append(at)
        start = at + step
    return found


@given(pairs(), limits, limits, st.sampled_from(METHODS))
def test_methods(pair, start, end, method):
    haystack, needle = pair
    right = outcome(getattr(haystack, method), needle, start, end)
    assert outcome(getattr(scout_search, method), haystack, needle, start, end) == right
    assert outcome(getattr(Finder(needle), method), haystack, start, end) == right


@given(pairs(), limits, limits)
def test_contains(pair, start, end):
    haystack, needle = pair
    assert scout_search.contains(haystack, needle) is (needle in haystack)
    right = haystack.find(needle, start, end) >= 0
    assert scout_search.contains(haystack, needle, start=start, end=end) is right
    assert Finder(needle).contains(haystack, start=start, end=end) is right


@given(pairs(), limits, limits, st.booleans())
def test_find_all(pair, start, end, overlapping):
    haystack, needle = pair
    right = offsets(haystack, needle, start, end, 1 if overlapping else max(len(needle), 1))
    assert scout_search.find_all(haystack, needle, start, end, overlapping=overlapping) == right
    assert Finder(needle).find_all(haystack, start, end, overlapping=overlapping) == right


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class Text(str):
    pass


ODD_ARGUMENTS = [
    *["a", Text("b"), b"a", bytearray(b"b"), memoryview(b"abab")[::2], None, 1.5, [97]],
    *[97, -1, 256, 10**30, True, Index(98), Index("b"), np.uint8(97), np.int64(97), np.int64(300)],
]


@pytest.mark.parametrize("haystack", ["ab\1", Text("\u6c38ab"), b"ab\1", bytearray(b"ab\1")])
@pytest.mark.parametrize("odd", ODD_ARGUMENTS)
def test_odd_arguments(haystack, odd):
    assert outcome(scout_search.contains, haystack, odd) == outcome(haystack.__contains__, odd)
    for method in METHODS:
        for arguments in [(odd,), (haystack[1:2], odd), (haystack[1:2], None, odd)]:
            right = outcome(getattr(haystack, method), *arguments)
            assert outcome(getattr(scout_search, method), haystack, *arguments) == right


@pytest.mark.parametrize("haystack", [None, 5, ["a"]])
def test_haystack_of_the_wrong_type(haystack):
    for function in (scout_search.find, scout_search.contains):
        with pytest.raises(TypeError, match=f"haystack must be .* not {type(haystack).__name__}"):
            function(haystack, "a")


def test_finder_keeps_str_and_bytes_apart():
    with pytest.raises(TypeError, match="must be str, not bytes"):
        Finder(b"a").find("a")
    with pytest.raises(TypeError, match="bytes-like object, not str"):
        Finder("a").find(b"a")
    with pytest.raises(TypeError, match="not NoneType"):
        Finder(None)


def test_one_finder_serves_every_width():
    finder = Finder("\u0416a")
    assert [finder.find(text) for text in ["\x16a", "x\u0416a", "\U0001f600x\u0416a"]] == [-1, 1, 2]


@pytest.mark.parametrize("length", [15, 16, 17, 1000])
def test_needles_that_change_width(length):
    needle = "a" * (length - 1) + "\xe9"
    assert scout_search.find("\u0416a" + needle, needle) == 2
    assert scout_search.find("\U0001f600" + needle + "\u0416", needle + "\u0416") == 1
    assert scout_search.find(needle + "\x16", needle + "\u0416") == -1


def test_finder_copies_its_needle():
    needle = bytearray(b"ab")
    finder = Finder(needle)
    needle.clear()
    assert (finder.needle, finder.find(b"cab")) == (b"ab", 1)


@pytest.mark.parametrize("needle", ["\u0416\ud800", b"\xffa"])
def test_finder_keeps_no_subclass(needle: str | bytes) -> None:
    class Local(type(needle)):
        def __str__(self) -> str:
            return "something else"

    finder = Finder(Local(needle))
    assert type(finder.needle) is type(needle)
    assert pickle.loads(pickle.dumps(finder)).needle == needle


@pytest.mark.parametrize(
    ("needle", "options"),
    [
        ("\u0416\ud800a", {}),
        ("\u0416\ud800a", {"ignore_case": True}),
        ("\u0416\ud800a", {"ignore_ascii_case": True}),
        (b"\xffa", {}),
        (b"\xffa", {"ignore_ascii_case": True}),
    ],
)
def test_finder_pickles(needle: str | bytes, options: dict[str, bool]) -> None:
    finder = Finder(needle, **options)
    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    twins = [pickle.loads(pickle.dumps(finder, protocol)) for protocol in protocols]
    for twin in [*twins, copy.deepcopy(finder), eval(repr(finder))]:
        assert twin.needle == needle
        assert twin.ignore_case == ("ignore_case" in options)
        assert twin.ignore_ascii_case == ("ignore_ascii_case" in options)
        assert twin.count(needle + needle.upper()) == 1 + len(options)


# Each group folds to its first character.
CASES = ["aA", "kK\u212a", "\xdf\u1e9e", "\u03bc\xb5\u039c", "\xff\u0178", "\U00010428\U00010400"]
FOLD = {ord(variant): group[0] for group in CASES for variant in group}
ASCII = str.maketrans("AK", "ak")


@given(st.data(), st.lists(st.sampled_from([*CASES, "\ud800", "@`"]), min_size=1, max_size=2))
def test_ignoring_case_in_str(data, groups):
    letters = st.sampled_from("".join(groups))
    haystack = "".join(data.draw(st.lists(letters, max_size=20)))
    needle = "".join(data.draw(st.lists(letters, max_size=3)))
    start = data.draw(limits)
    check_ignoring_case(haystack, needle, start, lambda s: s.translate(FOLD), ignore_case=True)
    check_ignoring_case(
        haystack, needle, start, lambda s: s.translate(ASCII), ignore_ascii_case=True
    )


@given(st.text("aAb@`\xc9\xe9", max_size=20), st.text("aAb@`\xc9\xe9", max_size=3), limits)
def test_ignoring_case_in_bytes(haystack, needle, start):
    haystack, needle = haystack.encode("latin1"), needle.encode("latin1")
    check_ignoring_case(haystack, needle, start, bytes.lower, ignore_ascii_case=True)


def check_ignoring_case(haystack, needle, start, fold, **option):
    finder = Finder(needle, **option)
    for method in ["find", "rfind", "count"]:
        right = getattr(fold(haystack), method)(fold(needle), start)
        assert getattr(scout_search, method)(haystack, needle, start, **option) == right
        assert getattr(finder, method)(haystack, start) == right
    right = offsets(fold(haystack), fold(needle), start, None, 1)
    assert finder.find_all(haystack, start, overlapping=True) == right
    assert scout_search.find_all(haystack, needle, start, overlapping=True, **option) == right
    assert scout_search.contains(haystack, needle, start, **option) == bool(right)


@pytest.mark.parametrize("name", [*METHODS, "contains", "find_all", "Finder"])
def test_case_options_that_do_not_apply(name: str) -> None:
    function, arguments = getattr(scout_search, name), 1 if name == "Finder" else 2
    with pytest.raises(TypeError, match="for bytes, pass ignore_ascii_case"):
        function(*[b"a"] * arguments, ignore_case=True)
    with pytest.raises(ValueError, match="not both"):
        function(*["a"] * arguments, ignore_case=True, ignore_ascii_case=True)
