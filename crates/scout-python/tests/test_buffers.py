"""Haystacks are searched in place, and without the GIL where they cannot change."""

import array
import ctypes
import mmap
import sys
import threading
import tracemalloc
from functools import partial

import numpy as np
import pyarrow as pa
import pytest

import scout_search

DATA = b"to be or not to be!!"
LARGE = 4 << 20


def mapped(data, path, access):
    path.write_bytes(data)
    with path.open("r+b") as file:
        return mmap.mmap(file.fileno(), 0, access=access)


# How to make each kind of haystack from bytes, and whether it is immutable.
KINDS = {
    "bytes": (lambda data, _: data, True),
    "view of bytes": (lambda data, _: memoryview(b"be" + data)[2:], True),
    "read-only mmap": (lambda data, path: mapped(data, path, mmap.ACCESS_READ), True),
    "view of it": (lambda data, path: memoryview(mapped(data, path, mmap.ACCESS_READ)), True),
    "writable mmap": (lambda data, path: mapped(data, path, mmap.ACCESS_WRITE), False),
    "bytearray": (lambda data, _: bytearray(data), False),
    "read-only view of it": (lambda data, _: memoryview(bytearray(data)).toreadonly(), False),
    "array": (lambda data, _: array.array("H", data), False),
    "NumPy": (lambda data, _: np.frombuffer(data, np.uint16).reshape(2, -1).copy(), False),
}


@pytest.mark.parametrize("kind", KINDS)
def test_offsets_count_bytes(kind, tmp_path):
    buffer = KINDS[kind][0](DATA, tmp_path / "file")
    assert scout_search.find_all(buffer, b"be") == [3, 16]
    assert scout_search.contains(buffer, b"be") is True
    assert scout_search.find(b"..." + DATA, buffer) == 3


def test_empty_buffers():
    assert scout_search.count(bytearray(), array.array("B")) == 1
    assert scout_search.find(np.empty(0), b"a") == -1


def test_buffers_that_are_not_contiguous():
    with pytest.raises(BufferError, match="contiguous"):
        scout_search.find(memoryview(DATA)[::2], b"t")
    with pytest.raises(ValueError, match="contiguous"):
        scout_search.find(np.zeros((4, 4)).T, b"t")


def test_buffer_is_released_after_an_error():
    haystack = bytearray(DATA)
    with pytest.raises(TypeError):
        scout_search.find(haystack, "be")
    haystack.clear()
    assert scout_search.find(haystack, b"be") == -1


def test_bound_that_shrinks_the_haystack():
    haystack = bytearray(DATA)

    class Shrinker:
        def __index__(self):
            haystack.clear()
            return 1

    assert scout_search.find(haystack, b"be", Shrinker()) == -1


@pytest.mark.parametrize("filler", ["\xe9", "\u0416", "\U0001f600", bytearray(1)], ids=ascii)
def test_nothing_is_copied_or_encoded(filler):
    haystack, needle = filler * LARGE, "x" if isinstance(filler, str) else b"x"
    tracemalloc.start()
    try:
        assert scout_search.count(haystack, needle) == 0
        assert tracemalloc.get_traced_memory()[1] < LARGE // 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("filler", [".", "\u0416", "\U0001f600"], ids=ascii)
@pytest.mark.parametrize("at", [5, 16_383 + 3, LARGE // 2, LARGE - 16_385, LARGE - 2])
def test_large_haystacks(filler, at):
    haystack = filler * at + "ab" + filler * (LARGE - at - 2)
    assert scout_search.find(haystack, "ab", 3) == scout_search.rfind(haystack, "ab", 3) == at
    assert scout_search.find_all(haystack, "AB", 3, ignore_case=True) == [at]


def lets_another_thread_run(search, tries):
    """With switching put off, the other thread can run only if `search` gives up the GIL."""
    gate, ran = threading.Lock(), []
    thread = threading.Thread(target=lambda: ran.append(gate.acquire()))
    search()  # The first call may import, which gives up the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    gate.acquire()
    try:
        thread.start()
        gate.release()
        for _ in range(tries):
            search()
            if ran:
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.parametrize("kind", KINDS)
def test_gil_is_released_only_if_the_buffer_is_immutable(kind, tmp_path):
    make, immutable = KINDS[kind]
    buffer = make(bytes(LARGE), tmp_path / "file")
    tries = 100_000 if immutable else 200
    assert lets_another_thread_run(lambda: scout_search.count(buffer, b"ab"), tries) == immutable


def test_gil_is_released_for_str_and_columns():
    text, column = "\u0416" * LARGE, pa.array(["x" * 64] * 100_000)
    assert lets_another_thread_run(lambda: scout_search.find(text, "ab"), 100_000)
    assert lets_another_thread_run(lambda: scout_search.contains(column, "ab"), 100_000)


def test_gil_is_kept_for_an_early_match():
    text = "ab" * LARGE
    assert not lets_another_thread_run(lambda: scout_search.find(text, "ba"), 100_000)


def test_many_needles_release_the_gil_as_one_does():
    words, data = scout_search.MultiFinder(["ab", "c"]), scout_search.MultiFinder([b"ab", b"c"])
    for haystack in ["x" * LARGE, "\u0416" * LARGE, pa.array(["x" * 64] * 100_000)]:
        assert lets_another_thread_run(partial(words.contains, haystack), 10_000)
    assert lets_another_thread_run(partial(data.count, bytes(LARGE)), 10_000)
    assert not lets_another_thread_run(partial(data.count, bytearray(LARGE)), 50)
    assert not lets_another_thread_run(partial(words.contains, "\u0416c" * LARGE), 1000)


@pytest.mark.parametrize(
    "pointers",
    [
        memoryview(np.array(["a"], object)),
        np.array([(1, "a")], [("number", "i8"), ("text", object)]),
        np.array([("a",)], [("text", object)]).view(np.recarray),
        (ctypes.c_char_p * 1)(b"a"),
        (ctypes.c_wchar_p * 1)("a"),
        (ctypes.py_object * 1)("a"),
    ],
    ids=["view", "record", "recarray", "c_char_p", "c_wchar_p", "py_object"],
)
def test_pointers_are_not_searched_as_text(pointers):
    for search in [scout_search.contains, scout_search.find, scout_search.rfind]:
        with pytest.raises(TypeError, match="holds pointers"):
            search(pointers, b"a")
        with pytest.raises(TypeError, match="holds pointers"):
            search(b"a", pointers)


@pytest.mark.parametrize("dtype", [object, np.dtypes.StringDType()], ids=str)
def test_array_of_pointers_where_no_column_is_taken(dtype):
    with pytest.raises(TypeError, match="holds pointers"):
        scout_search.find_all(np.array(["a"], dtype), b"a")


@pytest.mark.parametrize(
    "dtype", ["S8", "<U2", "complex64", "datetime64[s]", [("Oz", "i8")]], ids=str
)
def test_other_numpy_arrays_are_bytes(dtype):
    array = np.frombuffer(b"\0\0\0\0a\0\0\0", dtype)
    assert scout_search.find(array, b"a") == 4
    assert scout_search.contains(array, b"a") is True
