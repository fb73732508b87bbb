"""One needle in a str, beside str's own methods and StringZilla."""

from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any

import stringzilla

import scout_search
from bench.paths import CORPORA
from bench.python.timing import best_times
from bench.report.results import RATIO, Cell

LANGUAGES = {"English": "bible", "Russian": "russian", "Chinese": "chinese"}
TEXT_BYTES = 500_000
NEEDLE_LENGTHS = [4, 8, 16, 32]
NEEDLES_PER_LENGTH = 8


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
                names: dict[str, Any] = {"ours": ours, "peer": peer, "text": text, "needle": needle}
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
