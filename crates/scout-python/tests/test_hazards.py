"""Memory that changes during a search, or runs out, causes no panic and no crash."""

import contextlib
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pytest

from scout_search import contains, count, find, find_all, rfind


@contextlib.contextmanager
def flickering(target: np.ndarray, other: np.ndarray) -> Iterator[None]:
    """Another thread swaps the contents of `target`, which NumPy does without the GIL."""
    states, done = [other, target.copy()], threading.Event()

    def write() -> None:
        while not done.is_set():
            for state in states:
                np.copyto(target, state)

    writer = threading.Thread(target=write)
    writer.start()
    try:
        yield
    finally:
        done.set()
        writer.join()


@pytest.mark.parametrize("length", [1, 5, 40, 600])
def test_buffer_that_changes(length: int) -> None:
    draw = np.random.default_rng(1)
    haystack = draw.integers(97, 99, 1 << 20, np.uint8)
    needle, last = b"a" * length, len(haystack) - length
    with flickering(haystack, np.full_like(haystack, 97)):
        for _ in range(10):
            assert -1 <= find(haystack, needle) <= last
            assert -1 <= rfind(haystack, needle) <= last
            assert count(haystack, needle) <= len(haystack) // length
            assert max(find_all(haystack, needle), default=0) <= last


@pytest.mark.parametrize(("kind", "dtype"), [(pa.binary(), "i4"), (pa.large_binary(), "i8")])
def test_offsets_that_change(kind: pa.DataType, dtype: str) -> None:
    rows, width = 20_000, 400
    offsets = np.arange(rows + 1, dtype=dtype) * width
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"ab" * (rows * width // 2))]
    column = pa.Array.from_buffers(kind, rows, buffers)
    with flickering(offsets[1:-1], np.full_like(offsets[1:-1], 2**30)):
        for _ in range(300):
            try:
                assert contains(column, b"ab").to_numpy().all()
            except ValueError as error:
                assert "malformed Arrow column" in str(error)


def test_rows_whose_characters_change_length() -> None:
    rows, width = 10_000, 120
    values = np.full(rows * width, ord("k"), np.uint8)
    buffers = [None, pa.py_buffer(np.arange(rows + 1, dtype="i4") * width), pa.py_buffer(values)]
    column = pa.Array.from_buffers(pa.binary(), rows, buffers)
    with flickering(values, np.frombuffer("永".encode() * (len(values) // 3), np.uint8)):
        for _ in range(100):
            assert len(contains(column, "k" * 100, ignore_case=True)) == rows


def test_long_chain_of_views() -> None:
    views = [memoryview(bytes(1 << 20) + b"a")]
    for _ in range(200_000):
        views.append(memoryview(pickle.PickleBuffer(views[-1])))
    found = find(views[-1], b"a")
    # Freeing them all at once would overflow the interpreter's own stack.
    while views:
        views.pop()
    assert found == 1 << 20


def run_with_spare_memory(megabytes: int, call: str, setup: str = "") -> str:
    """What `call` gives in a process of its own, where `text` is 4 million times `a`."""
    program = f"""
import resource, scout_search
from scout_search import Finder, MultiFinder
text = "a" * 4_000_000
{setup}
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + ({megabytes} << 20),) * 2)
try:
    print(scout_search.{call})
except MemoryError:
    print("MemoryError")
"""
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=60).strip()


@pytest.mark.parametrize(("row", "outcome"), [("ab", "50000"), ("1", "TypeError")])
def test_a_stream_whose_threads_need_the_gil(row: str, outcome: str) -> None:
    program = f"""
import io, os, time, scout_search
from pyarrow import csv

class Slow(io.BytesIO):
    def read(self, size=-1):
        time.sleep(0.002)
        return super().read(size)

class Column:
    def __arrow_c_stream__(self, requested_schema=None):
        file = Slow(b"t\\n" + b"{row}\\n" * 50_000)
        return csv.open_csv(file, csv.ReadOptions(block_size=4096)).__arrow_c_stream__()

try:
    print(scout_search.contains(Column(), "a").sum(), flush=True)
except TypeError:
    print("TypeError", flush=True)
# PyArrow's threads may still be reading ahead, which it does not survive at exit.
os._exit(0)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True, timeout=60)
    assert printed.strip() == outcome


linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@linux_only
@pytest.mark.parametrize("megabytes", [8, 48, 120], ids=["offsets", "list", "integers"])
def test_more_matches_than_memory_holds(megabytes: int) -> None:
    assert run_with_spare_memory(megabytes, "find_all(text, 'a')") == "MemoryError"


@linux_only
@pytest.mark.parametrize("ignore_case", [False, True])
def test_needle_longer_than_the_haystack_is_not_copied(ignore_case: bool) -> None:
    call = f"find('\\U0001f600', text, ignore_case={ignore_case})"
    assert run_with_spare_memory(4, call) == "-1"


@linux_only
@pytest.mark.parametrize(
    ("call", "setup"),
    [
        ("find(wide, text)", ""),
        ("count(wide, text, ignore_ascii_case=True)", ""),
        ("Finder(text).rfind(wide)", ""),
        ("find_all(wide, text + 'é', ignore_case=True)", ""),
        ("Finder.count(finder, wide)", "finder = Finder(wide[1:], ignore_case=True)"),
        ("MultiFinder([text])", ""),
        ("MultiFinder(words)", "words = [str(number) for number in range(300_000)]"),
        ("MultiFinder(['a']).find_all(text)", ""),
        ("MultiFinder(['a']).extract(text)", ""),
        ("MultiFinder(['a']).replace(text, 'long')", ""),
        ("MultiFinder(['a']).replacer('long').push(text)", ""),
        ("MultiFinder(['a']).replace(rows, text)", "import numpy; rows = numpy.array(['aaaa'])"),
        ("MultiFinder(['b']).count(wide)", "wide = '永' * 4_000_000"),
        ("contains(rows, wide, ignore_case=True)", "import numpy; rows = numpy.array(['a'])"),
        # What Dask's workers run.
        (
            "_native._BlockSearcher(data, [len(data) - 1, 1], False, False, False)",
            "data = text.encode()",
        ),
        (
            "_native._BlockSearcher(b'a', [1], False, True, False).search(data, 0, len(data))",
            "data = text.encode()",
        ),
    ],
)
def test_needles_that_do_not_fit(call: str, setup: str) -> None:
    setup = f"wide = text + '\\U0001f600é'\n{setup}"
    assert run_with_spare_memory(10, call, setup) == "MemoryError"


@linux_only
@pytest.mark.parametrize("finder", ["Finder(wide)", "MultiFinder([wide])"])
def test_a_finder_that_is_too_long_to_print(finder: str) -> None:
    setup = f"wide = 'é' * 4_000_000; finder = {finder}"
    # The room runs out at each of the copies in turn.
    outcomes = {
        run_with_spare_memory(megabytes, "__name__ and len(str(finder)) > 10**6", setup)
        for megabytes in [1, 6, 10, 14, 60]
    }
    assert outcomes == {"MemoryError", "True"}


@linux_only
def test_huge_needle_that_needs_no_copy() -> None:
    assert run_with_spare_memory(2, "count(text, text)") == "1"
