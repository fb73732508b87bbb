"""Whole jobs with a list: filtering, tagging and redacting. Times are the processor's."""

from collections.abc import Callable, Iterator
from functools import partial
from time import process_time

import ahocorasick_rs
import polars as pl
from flashtext import KeywordProcessor

import scout_search.polars
from bench.python.columns import tile
from bench.python.lists import commonest_words, draw_words
from bench.python.timing import LONG_TRIALS, best_times
from bench.report.results import RATIO, Cell

MASK = "***"
LOOP_ROWS = 100_000


def word_lists() -> dict[str, list[str]]:
    """Longest first, so that Polars' leftmost matches are Scout's."""
    lists = {
        "20 rare": draw_words("gcide", 20),
        "5,000 rare": draw_words("gcide", 5000),
        "1,000 common": commonest_words(1000, 2),
    }
    return {name: sorted(words, key=len, reverse=True) for name, words in lists.items()}


def lazy_polars() -> Iterator[Cell]:
    frame = pl.LazyFrame({"text": tile("English")})
    for name, words in word_lists().items():
        for job in ["filter", "tag", "redact"]:
            ours, peer = partial(scout_query, frame, job, words), partial(query, frame, job, words)
            assert ours().equals(peer(leftmost=True))
            scout, other = best_times([ours, peer], trials=LONG_TRIALS, clock=process_time)
            yield Cell("Python, jobs in lazy Polars", name, RATIO, job, other / scout)


def scout_query(frame: pl.LazyFrame, job: str, words: list[str]) -> pl.DataFrame:
    """Polars prepares its needles in each query, so Scout does too."""
    text = scout_search.polars.ExprAccessor(pl.col("text"))
    if job == "filter":
        return frame.filter(text.contains(words)).collect()
    return frame.select(
        text.extract(words) if job == "tag" else text.replace(words, MASK)
    ).collect()


def query(frame: pl.LazyFrame, job: str, words: list[str], leftmost: bool = False) -> pl.DataFrame:
    text = pl.col("text").str
    if job == "filter":
        return frame.filter(text.contains_any(words)).collect()
    if job == "tag":
        return frame.select(text.extract_many(words, leftmost=leftmost)).collect()
    return frame.select(text.replace_many(words, [MASK], leftmost=leftmost)).collect()


def loops() -> Iterator[Cell]:
    # flashtext's words are ASCII.
    rows = [row for row in tile("English") if row.isascii()][:LOOP_ROWS]
    for name, words in word_lists().items():
        for job, calls in callers(words).items():
            ours, flashtext, _ = calls
            assert list(map(ours, rows)) == list(map(flashtext, rows))
            statements = [partial(call_each, call, rows) for call in calls]
            scout, *others = best_times(statements, trials=LONG_TRIALS, clock=process_time)
            for peer, time in zip(["flashtext", "ahocorasick-rs"], others, strict=True):
                yield Cell(
                    f"Python, jobs in a loop, against {peer}", name, RATIO, job, time / scout
                )


def call_each(call: Callable[[str], object], rows: list[str]) -> None:
    for row in rows:
        call(row)


def callers(words: list[str]) -> dict[str, list[Callable[[str], object]]]:
    """Scout's, flashtext's and ahocorasick-rs's. The last is spared the test for whole words."""
    finder = scout_search.MultiFinder(words, ignore_case=True, whole_words=True)
    tagger, redactor = KeywordProcessor(), KeywordProcessor()
    tagger.add_keywords_from_list(words)
    redactor.add_keywords_from_dict({MASK: words})
    automaton = ahocorasick_rs.AhoCorasick(words, ahocorasick_rs.MatchKind.LeftmostLongest)

    def redact(row: str) -> str:
        parts, kept = [], 0
        for _, start, end in automaton.find_matches_as_indexes(row.lower()):
            parts.append(row[kept:start])
            kept = end
        return MASK.join([*parts, row[kept:]]) if parts else row

    return {
        "tag": [
            lambda row: finder.extract(row),
            lambda row: tagger.extract_keywords(row),
            lambda row: automaton.find_matches_as_strings(row.lower()),
        ],
        "redact": [
            lambda row: finder.replace(row, MASK),
            lambda row: redactor.replace_keywords(row),
            redact,
        ],
    }
