"""A million rows, beside PyArrow and Polars."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import accumulate, cycle, islice, pairwise, product
from typing import Any

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc

import scout_search
from bench.paths import CORPORA
from bench.python.lists import SIZES, commonest_words, draw_words
from bench.python.timing import LONG_TRIALS, best_times
from bench.report.results import RATIO, Cell

ROWS = 1_000_000
# A rare word, a rare phrase and a common word.
NEEDLES = {
    "gcide": ["Jerusalem", "of the same kind", "the"],
    "russian": ["Иерусалим", "на самом деле", "что"],
}
# The corpus, and the fewest and the most characters in a row.
TEXTS = {"English": ("gcide", 25, 75), "short": ("gcide", 4, 24), "Russian": ("russian", 25, 75)}
PYARROW = {"contains": pc.match_substring, "count": pc.count_substring, "find": pc.find_substring}
POLARS = {"contains": "contains", "count": "count_matches", "find": "find"}


@cache
def tile(kind: str) -> list[str]:
    """Rows that lie end to end in the corpus, which is repeated as often as it takes."""
    corpus, fewest, most = TEXTS[kind]
    text = (CORPORA / corpus).read_bytes().decode(errors="ignore")
    lengths = [fewest + row * 37 % (most - fewest + 1) for row in range(most - fewest + 1)]
    ends = list(accumulate(islice(cycle(lengths), ROWS), initial=0))
    text *= ends[-1] // len(text) + 1
    return [text[start:end] for start, end in pairwise(ends)]


def layouts(kind: str) -> dict[str, tuple[Any, pa.Array | None, pl.Series]]:
    """Each is the column that Scout searches, and the same rows as each peer holds them."""
    plain, views = pa.array(tile(kind), pa.string()), pl.Series(tile(kind))
    columns = {"Arrow": (plain, plain, views), "Polars": (views, plain, views)}
    if kind == "English":
        # PyArrow cannot search views, and has no layout whose rows are out of order.
        shuffled = views.shuffle(seed=1)
        columns["Polars, shuffled"] = (shuffled, None, shuffled)
    return columns


def one_needle() -> Iterator[Cell]:
    for kind, (corpus, _, _) in TEXTS.items():
        for layout, (column, plain, views) in layouts(kind).items():
            for operation, method in POLARS.items():
                for label, needle in zip(
                    ["rare", "phrase", "common"], NEEDLES[corpus], strict=True
                ):
                    ours = partial(getattr(scout_search, operation), column, needle)
                    peers = [partial(getattr(views.str, method), needle, literal=True)]
                    check(operation, ours(), peers[0](), views, needle)
                    if plain is not None:
                        peers.append(partial(PYARROW[operation], plain, needle))
                    # A peer that is several times slower than the other needs no more trials.
                    times = best_times(peers, trials=1)
                    close = [
                        it for it, time in zip(peers, times, strict=True) if time < 2 * min(times)
                    ]
                    scout, *others = best_times([ours, *close], trials=5)
                    table = f"Python, {operation} on a million rows"
                    yield Cell(table, f"{kind}, {layout}", RATIO, label, min(others) / scout)


def check(operation: str, ours: Any, theirs: pl.Series, rows: pl.Series, needle: str) -> None:
    if operation == "find":
        # Polars counts bytes, and gives a null for no match.
        found = theirs.is_not_null()
        assert (pl.Series(ours >= 0) == found).all()
        assert ours[found.to_numpy()].tolist() == [row.find(needle) for row in rows.filter(found)]
    else:
        assert (pl.Series(ours) == theirs).all()


def many_needles() -> Iterator[Cell]:
    for kind, (corpus, _, _) in TEXTS.items():
        column = pl.Series(tile(kind))
        for size in SIZES:
            ratio = race_list(column, draw_words(corpus, size))
            yield Cell("Python, many needles in a million rows", kind, RATIO, str(size), ratio)
    column = pl.Series(tile("English"))
    table = "Python, the commonest words in a million rows"
    for letters, size in product([2, 4], SIZES):
        ratio = race_list(column, commonest_words(size, letters))
        yield Cell(table, f"from {letters} letters", RATIO, str(size), ratio)


def race_list(column: pl.Series, needles: list[str]) -> float:
    # Polars prepares its needles in each call, so Scout does too.
    def ours() -> Any:
        return scout_search.MultiFinder(needles).contains(column)

    peer = partial(column.str.contains_any, needles)
    assert pl.Series(ours()).equals(peer())
    scout, other = best_times([ours, peer], trials=LONG_TRIALS)
    return other / scout
