"""Searching blocks alone, and settling the matches that overlap at their seams.

A match belongs to the block in which it starts. Needles go by their indices, and all offsets are
the file's.
"""

import threading
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import astuple, dataclass, field
from functools import lru_cache
from operator import attrgetter, itemgetter
from struct import Struct
from typing import NamedTuple, TypeAlias

from ._compression import format_of, peek
from ._native import _BlockSearcher
from ._needles import Needles

_NUMBERS = Struct("3Q")
_building = threading.Lock()


@dataclass
class Query:
    """What each task needs to know. It holds no object for each needle, so it pickles quickly."""

    joined: bytes = field(repr=False)
    lengths: bytes = field(repr=False)
    ignore_ascii_case: bool
    locates: bool
    overlapping: bool
    #: The length of a block, and how far its matches can reach into the next.
    step: int
    overlap: int

    def __post_init__(self) -> None:
        self._searcher: _BlockSearcher | None = None

    @staticmethod
    def of(needles: Needles, blocksize: int, *, locates: bool, overlapping: bool) -> "Query":
        lengths = array("Q", filter(None, map(len, needles.distinct)))
        longest = max(lengths, default=1)
        return Query(
            b"".join(needles.distinct),
            lengths.tobytes(),
            needles.ignore_ascii_case,
            locates,
            overlapping,
            # No match may cross two seams.
            step=max(blocksize, longest),
            overlap=longest - 1,
        )

    def searcher(self) -> _BlockSearcher:
        with _building:
            if self._searcher is None:
                lengths = array("Q", self.lengths).tolist()
                self._searcher = _BlockSearcher(
                    self.joined, lengths, self.ignore_ascii_case, self.locates, self.overlapping
                )
            return self._searcher

    def __reduce__(self) -> tuple[object, ...]:
        return _last_query, astuple(self)


@lru_cache(maxsize=1)
def _last_query(*fields: object) -> Query:
    """Lets a worker that is sent a query again and again prepare it once."""
    return Query(*fields)  # type: ignore[arg-type]


class Stretch(NamedTuple):
    """Bytes of a file from `start` on: up to its end, or else one block and the overlap."""

    name: str
    start: int
    pieces: Iterable[bytes]
    is_last: bool


#: The reading that one task does.
Reader: TypeAlias = Callable[[], Iterable[Stretch]]


class Block(NamedTuple):
    start: int
    #: The matches that follow the heads, as 64-bit integers.
    offsets: dict[int, bytes]
    #: The occurrences whose fate hangs on the block before. To locate, they are runs of (first,
    #: last, step). To count, they are outcomes: (the place from which matches may start, their
    #: number, the end of the last).
    heads: dict[int, list[tuple[int, int, int]]]
    #: The ends of the matches that follow the heads and reach into the next block.
    resumes: dict[int, int]


@dataclass
class Findings:
    #: The matches that follow the heads, in all files.
    counts: Counter[int] = field(default_factory=Counter)
    #: For each file, its size and the blocks that hold anything.
    sizes: dict[str, int] = field(default_factory=dict)
    blocks: dict[str, list[Block]] = field(default_factory=dict)
    #: The format of each file that was searched in compressed form.
    formats: dict[str, str] = field(default_factory=dict)

    def count_each(self, needles: list[bytes]) -> list[int]:
        everywhere = sum(size + 1 for size in self.sizes.values())
        counts = [
            self.counts.get(index, 0) if needle else everywhere
            for index, needle in enumerate(needles)
        ]
        for name in self.blocks:
            resumes: dict[int, int] = {}
            for block in self._in_order(name):
                for index, outcomes in block.heads.items():
                    after = bisect_right(outcomes, resumes.get(index, 0), key=itemgetter(0))
                    _, count, resumes[index] = outcomes[after - 1]
                    counts[index] += count
                resumes |= block.resumes
        return counts

    def locate_each(self, name: str, needles: list[bytes]) -> list[list[int]]:
        found = [[] if needle else list(range(self.sizes[name] + 1)) for needle in needles]
        for block in self._in_order(name):
            for index, runs in block.heads.items():
                for run in runs:
                    _take_from_run(found[index], len(needles[index]), *run)
            for index, offsets in block.offsets.items():
                found[index] += array("Q", offsets)
        return found

    def _in_order(self, name: str) -> list[Block]:
        return sorted(self.blocks.get(name, ()), key=attrgetter("start"))


def _take_from_run(matches: list[int], needle_len: int, first: int, last: int, step: int) -> None:
    """Adds each occurrence that does not overlap the match before it."""
    if matches and (overlap := matches[-1] + needle_len - first) > 0:
        first += _round_up(overlap, step)
    matches += range(first, last + 1, _round_up(needle_len, step))


def _round_up(number: int, step: int) -> int:
    return number + -number % step


def search(reader: Reader, query: Query) -> Findings:
    searcher = query.searcher()
    findings = Findings()
    for stretch in reader():
        head, pieces = peek(stretch.pieces)
        if stretch.start == 0 and (kind := format_of(head)):
            findings.formats[stretch.name] = kind
        for data, start, stop in _cut(stretch._replace(pieces=pieces), query):
            block = _record(searcher.search(data, start, stop), start, findings.counts)
            if block.offsets or block.heads or block.resumes:
                findings.blocks.setdefault(stretch.name, []).append(block)
            if stretch.is_last:
                findings.sizes[stretch.name] = stop
    return findings


def _record(reports: list[list[bytes]], start: int, counts: Counter[int]) -> Block:
    """Adds to `counts`, and gives the rest of what a searcher reports."""
    block = Block(start, {}, {}, {})
    for numbers, offsets, head in reports:
        index, count, resume = _NUMBERS.unpack(numbers)
        counts[index] += count
        if offsets:
            block.offsets[index] = offsets
        if head:
            block.heads[index] = list(_NUMBERS.iter_unpack(head))
        if resume:
            block.resumes[index] = resume
    return block


def _cut(stretch: Stretch, query: Query) -> Iterator[tuple[bytes, int, int]]:
    """Each block's bytes with the overlap, its start and its stop."""
    start, held = stretch.start, 0
    pieces: list[bytes] = []
    for piece in stretch.pieces:
        pieces.append(piece)
        held += len(piece)
        if held >= query.step + query.overlap:
            data, length = b"".join(pieces), held - query.overlap
            pieces, held = [data[length:]], query.overlap
            yield data, start, start + length
            start += length
    if stretch.is_last:
        yield b"".join(pieces), start, start + held


def merge(*parts: Findings) -> Findings:
    whole = Findings()
    for part in parts:
        whole.counts.update(part.counts)
        whole.sizes |= part.sizes
        whole.formats |= part.formats
        for name, blocks in part.blocks.items():
            whole.blocks.setdefault(name, []).extend(blocks)
    return whole
