"""A signal's handler runs during a long search, and what it raises ends the search."""

import signal

import numpy as np
import polars as pl
import pytest

from scout_search import MultiFinder, count

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")

# Each word is a near miss, so there is much work and no match.
FINDER = MultiFinder(["a", "b"], whole_words=True)
BYTES = MultiFinder([b"a", b"b"], whole_words=True)


def views(row, rows):
    """A column whose rows share their memory."""
    return pl.Series([row]).gather(np.zeros(rows, np.uint32))


@pytest.mark.parametrize(
    ("search", "make"),
    [
        (FINDER.contains, lambda: views("ab " * 80, 3_000_000)),
        (FINDER.count, lambda: views("ab " * 100_000, 3_000)),
        (FINDER.extract, lambda: np.full(3_000_000, "ab " * 80, object)),
        (lambda rows: count(rows, "éa", ignore_case=True), lambda: views("Éa" * 100_000, 10_000)),
        (FINDER.contains, lambda: "ab " * 100_000_000),
        (FINDER.find_all, lambda: "ab " * 100_000_000),
        (lambda text: BYTES.replace(text, b""), lambda: bytearray(b"ab ") * 100_000_000),
        (lambda text: BYTES.replacer(b"").push(text), lambda: b"ab " * 100_000_000),
    ],
)
def test_a_search_stops(search, make):
    haystack, calls = make(), []

    # Python runs a handler once after a call, however many signals came during it. So a second run
    # shows that the search itself listens, and no time has to be measured.
    def handler(*_):
        calls.append(None)
        if len(calls) == 2:
            raise KeyboardInterrupt
        signal.setitimer(signal.ITIMER_REAL, 0.01)

    before = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            search(haystack)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
