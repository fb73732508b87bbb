"""Files searched a block at a time give the results of searching them whole."""

import io
import os
import pickle
import random
import tracemalloc
import zipfile

import dask
import fsspec
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from fsspec.implementations.local import LocalFileSystem
from hypothesis import given, settings
from hypothesis import strategies as st

import scout_search
from scout_search import _blocks
from scout_search.dask import count, find_all


def binary(max_size):
    return st.text("aaabA", max_size=max_size).map(str.encode)


def stored(data, *, as_stream=False):
    """A URL for `data`. An archive's member is read from start to end, not by ranges."""
    if as_stream:
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            archive.writestr("member", data)
        return f"zip://member::{stored(buffer.getvalue())}"
    fsspec.filesystem("memory").pipe_file("seams", data)
    return "memory://seams"


@pytest.fixture
def synchronous():
    with dask.config.set(scheduler="synchronous"):
        yield


@settings(max_examples=200)
@given(binary(40), binary(5), st.integers(1, 12), st.booleans())
def test_each_match_is_found_once_wherever_the_seams_fall(data, needle, blocksize, ignore_case):
    url = stored(data)
    options = {"blocksize": blocksize, "ignore_ascii_case": ignore_case}
    if ignore_case:
        data = data.lower()
    folded = needle.lower() if ignore_case else needle
    with dask.config.set(scheduler="synchronous"):
        assert count(url, needle, **options) == data.count(folded)
        for overlapping in (False, True):
            right = scout_search.find_all(data, folded, overlapping=overlapping)
            assert find_all(url, needle, overlapping=overlapping, **options) == {url: right}


@settings(max_examples=200)
@given(
    binary(60), st.lists(binary(6), max_size=8), st.integers(1, 16), st.booleans(), st.booleans()
)
def test_each_needle_of_a_list_is_found_as_if_alone(data, needles, blocksize, ignore_case, stream):
    url = stored(data, as_stream=stream)
    options = {"blocksize": blocksize, "ignore_ascii_case": ignore_case}
    fold = bytes.lower if ignore_case else bytes
    with dask.config.set(scheduler="synchronous"):
        counts = count(url, needles, **options)
        assert counts == {needle: fold(data).count(fold(needle)) for needle in needles}
        for overlapping in (False, True):
            right = {
                needle: scout_search.find_all(fold(data), fold(needle), overlapping=overlapping)
                for needle in needles
            }
            assert find_all(url, needles, overlapping=overlapping, **options) == {url: right}


@pytest.mark.parametrize("unit", [b"a", b"ab", b"aab", b"aabaaab", b"abaababaabaab"])
def test_runs_that_cross_many_seams(unit, synchronous):
    data = unit * (300 // len(unit))
    needles = [data[start : start + size] for start in range(3) for size in range(1, 20)]
    url = stored(data)
    for blocksize in (19, 20, 23, 64):
        assert count(url, needles, blocksize=blocksize) == {n: data.count(n) for n in needles}
        right = {needle: scout_search.find_all(data, needle) for needle in needles}
        assert find_all(url, needles, blocksize=blocksize) == {url: right}
        assert count(url, needles[4], blocksize=blocksize) == data.count(needles[4])


def test_needles_are_keys_as_given():
    url = stored("Café café ab".encode())
    needles = ["é", "é".encode(), "caf", "CAF", "caf", "", "x", bytearray(b"ab")]
    counts = count(url, needles, ignore_ascii_case=True)
    right = {"é": 2, "é".encode(): 2, "caf": 2, "CAF": 2, "": 15, "x": 0, b"ab": 1}
    assert list(counts.items()) == list(right.items())
    found = find_all(url, ["caf", b"caf"])[url]
    assert found == {"caf": [6], b"caf": [6]}
    assert found["caf"] is not found[b"caf"]
    assert count(url, []) == {}
    assert find_all(url, []) == {url: {}}


@pytest.mark.parametrize(
    "collect",
    [tuple, set, iter, dict.fromkeys, np.array, pd.Series, pa.array, lambda x: np.array(x, object)],
)
@pytest.mark.parametrize("needles", [["ab", "b"], [b"ab", b"b"]])
def test_any_iterable_is_a_list(collect, needles):
    assert count(stored(b"abb"), collect(needles)) == dict(zip(needles, [1, 2], strict=True))


def test_bytes_are_one_needle_and_integers_no_list():
    url = stored(b"abb")
    for needle in (bytearray(b"bb"), memoryview(b"bb"), np.frombuffer(b"bb", np.uint8), 97):
        assert count(url, needle) == 1
    for needles in ([97, 98], range(97, 99), [np.uint8(97)]):
        with pytest.raises(TypeError, match=r"index 0 .* pass bytes\("):
            count(url, needles)
    with pytest.raises(TypeError, match="index 1 must be str or bytes, not NoneType"):
        find_all(url, ["a", None])


@pytest.mark.parametrize("search", [count, find_all])
def test_one_pass_and_one_searcher(search, tmp_path, monkeypatch):
    (tmp_path / "run").write_bytes(b"a" * 10_000)
    starts, built = [], []
    cat_file, searcher = LocalFileSystem.cat_file, _blocks._BlockSearcher

    def watch(self, path, start, end):
        starts.append(start)
        return cat_file(self, path, start, end)

    monkeypatch.setattr(LocalFileSystem, "cat_file", watch)
    monkeypatch.setattr(_blocks, "_BlockSearcher", lambda *a: built.append(a) or searcher(*a))
    search(tmp_path / "run", ["aa", "aaa", "aaaaaaa"], blocksize=101)
    assert sorted(starts) == list(range(0, 10_000 - 6, 101))
    assert len(built) == 1


def test_a_worker_keeps_the_query_that_it_is_sent_again():
    needles = _blocks.Needles(["a", "bc"], ignore_ascii_case=False)
    sent = pickle.dumps(_blocks.Query.of(needles, 10, locates=False, overlapping=False))
    assert pickle.loads(sent).searcher() is pickle.loads(sent).searcher()


def peak_memory(call):
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_counting_makes_no_object_for_each_match(synchronous):
    data, needles = b"aabaaab" * 300_000, [b"a", b"aa", b"aabaa"]
    url = stored(data)
    count(url, "x")  # Imports take memory too.
    counts, peak = peak_memory(lambda: count(url, needles, blocksize=1 << 18))
    assert counts == {needle: data.count(needle) for needle in needles}
    assert peak < 1 << 20


def test_the_counts_of_all_blocks_are_not_held_at_once(synchronous):
    needles = [b"<%04d>" % number for number in range(1000)]
    block = b"".join(random.Random(1).sample(needles, len(needles)))
    peaks = []
    for blocks in (32, 256):
        url = stored(block * blocks)
        counts, peak = peak_memory(lambda url=url: count(url, needles, blocksize=len(block)))
        assert counts == dict.fromkeys(needles, blocks)
        peaks.append(peak)
    assert peaks[1] < 4 * peaks[0]


def test_paths_globs_and_urls(tmp_path):
    first, second, empty = tmp_path / "a[1].log", tmp_path / "b.log", tmp_path / "c.log"
    first.write_bytes("café, café, ca".encode())
    second.write_bytes("fé café".encode())
    empty.touch()
    (tmp_path / "folder.log").mkdir()
    right = {str(first): [0, 7], str(second): [4], str(empty): []}
    assert find_all(tmp_path / "*.log", "café", blocksize="1 kB") == right
    assert find_all([first, second, empty], "café") == right
    assert count([first, f"file://{tmp_path}/*.log"], "café") == 3
    assert find_all(f"file://{tmp_path}/b*", "café") == {f"file://{second}": [4]}

    with zipfile.ZipFile(tmp_path / "logs.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(second, "b.log")
    found = find_all(f"zip://*.log::{tmp_path}/logs.zip", "café", blocksize=5)
    assert found == {f"zip://b.log::{tmp_path}/logs.zip": [4]}


def test_bad_input(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, error in [
        ("missing", FileNotFoundError),
        ("*.none", FileNotFoundError),
        ("", IsADirectoryError),
        ("pipe", ValueError),
    ]:
        with pytest.raises(error, match=tmp_path.name):
            count(tmp_path / name, b"a")
    with pytest.raises(ValueError, match="blocksize"):
        count(__file__, b"a", blocksize=0)


def test_file_that_shrinks(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(bytes(5))
    monkeypatch.setattr(LocalFileSystem, "info", lambda *_: {"type": "file", "size": 10})
    with pytest.raises(OSError, match="the file changed"):
        count(tmp_path / "file", b"a")
