"""Times the Python package beside str, StringZilla, PyArrow and Polars."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from statistics import geometric_mean
from timeit import Timer
from typing import TypeAlias

os.environ["POLARS_MAX_THREADS"] = "1"

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import stringzilla

import scout_search
from bench.paths import CORPORA
from bench.report import run
from bench.report.results import RATIO, Cell

LANGUAGES = {"English": "bible", "Russian": "russian", "Chinese": "chinese"}
TEXT_BYTES = 500_000
NEEDLE_LENGTHS = [4, 8, 16, 32]
NEEDLES_PER_LENGTH = 8
ROWS, ROW_BYTES = 1_000_000, 50
TRIALS = 7

Column: TypeAlias = pa.Array | pl.Series


def best_times(statements: Sequence[str], number: int, **names: object) -> list[float]:
    """Seconds for each statement. They take turns, so that all meet the same noise."""
    timers = [Timer(statement, globals=names) for statement in statements]
    trials = [[timer.timeit(number) / number for timer in timers] for _ in range(TRIALS)]
    return [min(times) for times in zip(*trials, strict=True)]


def read(corpus: str) -> str:
    return (CORPORA / corpus).read_bytes()[:TEXT_BYTES].decode(errors="ignore")


def needles(text: str, operation: str) -> Iterator[str]:
    """Cut evenly from the text. For `find`, only those that first occur in its second half."""
    half = len(text) // 2
    for length in NEEDLE_LENGTHS:
        for index in range(NEEDLES_PER_LENGTH):
            start = half + half * index // NEEDLES_PER_LENGTH
            while operation == "find" and text.find(text[start : start + length]) < half:
                start += length
            yield text[start : start + length]


def long_texts() -> Iterator[Cell]:
    for language, name in LANGUAGES.items():
        text = read(name)
        for operation in ["count", "find"]:
            ours, peer = getattr(scout_search, operation), getattr(stringzilla, operation)
            statements = ["ours(text, needle)", f"text.{operation}(needle)", "peer(text, needle)"]
            times = []
            for needle in needles(text, operation):
                assert ours(text, needle) == getattr(text, operation)(needle)
                names = {"ours": ours, "peer": peer, "text": text, "needle": needle}
                times.append(best_times(statements, 3, **names))
            scout, builtin, zilla = map(geometric_mean, zip(*times, strict=True))
            for rival, time in {"str": builtin, "StringZilla": zilla}.items():
                table = f"Python, 500 kB, against {rival}"
                yield Cell(table, language, RATIO, operation, time / scout)


def short_texts() -> Iterator[Cell]:
    for language, name in LANGUAGES.items():
        text = read(name)[10_000:10_050]
        for kind, needle in {"5 of its characters": text[30:35], "absent, ASCII": "quick"}.items():
            times = best_times(
                [
                    "ours(text, needle)",
                    "finder.find(text)",
                    "text.find(needle)",
                    "peer(text, needle)",
                ],
                50_000,
                ours=scout_search.find,
                finder=scout_search.Finder(needle),
                peer=stringzilla.find,
                text=text,
                needle=needle,
            )
            cell = partial(Cell, "Python, 50 characters, against str", f"{language}, {kind}")
            yield cell(RATIO, "find", times[2] / times[0])
            callers = ["find", "Finder.find", "str.find", "StringZilla"]
            for caller, time in zip(callers, times, strict=True):
                yield cell("ns", caller, time * 1e9)


def columns() -> Iterator[Cell]:
    text = (CORPORA / "gcide").read_bytes().decode("ascii", errors="ignore") * 2
    # Rows of 25 to 75 bytes, which tile the text.
    lengths = [ROW_BYTES // 2 + row * 37 % (ROW_BYTES + 1) for row in range(ROWS)]
    starts = accumulate(lengths, initial=0)
    rows = [text[start : start + length] for start, length in zip(starts, lengths, strict=False)]
    plain, views = pa.array(rows, pa.string()), pl.Series(rows)
    shuffled = views.shuffle(seed=1)
    contests: list[tuple[str, Column, str, Callable[[str], Column]]] = [
        ("plain", plain, "PyArrow", partial(pc.match_substring, plain)),
        ("view", views, "Polars", partial(views.str.contains, literal=True)),
        ("view, shuffled", shuffled, "Polars", partial(shuffled.str.contains, literal=True)),
    ]
    for layout, column, rival, peer in contests:
        for needle in ["Jerusalem", "of the same kind", "the"]:
            mask = scout_search.contains(column, needle)
            assert pl.Series(mask).equals(pl.Series(peer(needle)))
            names = {"ours": scout_search.contains, "peer": peer, "column": column}
            statements = ["ours(column, needle)", "peer(needle)"]
            scout, other = best_times(statements, 1, needle=needle, **names)
            yield Cell(
                "Python, columns", f"{layout}, against {rival}", RATIO, needle, other / scout
            )


def main() -> None:
    options = run.parser(__doc__).parse_args()
    pa.set_cpu_count(1)
    peers = ", ".join(f"{peer.__name__} {peer.__version__}" for peer in (stringzilla, pa, pl))
    cells = [*long_texts(), *short_texts(), *columns()]
    run.finish(cells, options, "Python", f"CPython {sys.version.split()[0]}, {peers}")


if __name__ == "__main__":
    main()
