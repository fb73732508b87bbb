"""Pickles that a release wrote load in every later one.

Each line of a file in `pickles/` is a list, pickled with one protocol. Never write them again:
`finders.hex` is from the release d13bce9, and `others.hex` from 43ba750.
"""

import pickle
from pathlib import Path

import pyarrow as pa
import pytest

from scout_search import Finder, MultiFinder

PROTOCOLS = range(6)


def load(name, protocol):
    lines = (Path(__file__).parent / "pickles" / name).read_text().split()
    return pickle.loads(bytes.fromhex(lines[protocol]))


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_stored_finders(protocol):
    finders = load("finders.hex", protocol)
    assert [(it.needle, it.ignore_case, it.ignore_ascii_case) for it in finders] == [
        ("straße", True, False),
        (b"a\xff", False, True),
        ("永\ud800", False, False),
    ]
    haystacks = ["a STRAẞE", b"..A\xff", "永 永\ud800"]
    assert list(map(Finder.find, finders, haystacks)) == [2, 2, 2]


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_stored_lists_and_results(protocol):
    words, data, mask, offsets = load("others.hex", protocol)
    assert words.find_all("news NEW É") == [(5, 8, 0), (9, 10, 1)]
    assert data.find_all(b"xA\xff") == [(1, 3, 0)]
    assert pa.array(mask).to_pylist() == [True, None, False]
    assert pa.array(offsets).to_pylist() == [1, None, -1]


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_round_trip_of_many_needles(protocol):
    finder = MultiFinder(["a", "b", "a"], ignore_ascii_case=True, whole_words=True)
    twin = pickle.loads(pickle.dumps(finder, protocol))
    assert (repr(twin), twin.find_all("ab B")) == (repr(finder), [(3, 4, 1)])
