"""Lists of keywords in a str, beside pyahocorasick and ahocorasick-rs."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, partial

import ahocorasick
import ahocorasick_rs

import scout_search
from bench.paths import CORPORA
from bench.python.timing import LONG_TRIALS, best_times
from bench.report.results import RATIO, Cell

LANGUAGES = {"English": "gcide", "Russian": "russian", "Chinese": "chinese"}
SIZES = [10, 100, 1000, 10_000]
TEXT_BYTES = 5_000_000
# Four letters or more, or two to four Chinese characters.
WORD = re.compile("[a-zа-я]{4,}|[\u4e00-\u9fff]{2,4}")


@cache
def read(corpus: str) -> str:
    data = (CORPORA / corpus).read_bytes()[:TEXT_BYTES]
    return (data * (TEXT_BYTES // len(data) + 1))[:TEXT_BYTES].decode(errors="ignore")


@cache
def vocabulary(corpus: str) -> list[str]:
    return sorted(set(WORD.findall(read(corpus))))


def draw_words(corpus: str, size: int) -> list[str]:
    """Distinct words that occur in the corpus."""
    return random.Random(size).sample(vocabulary(corpus), size)


def commonest_words(size: int, fewest_letters: int) -> list[str]:
    words = re.findall(f"[a-z]{{{fewest_letters},}}", read(LANGUAGES["English"]))
    return [word for word, _ in Counter(words).most_common(size)]


def find_all() -> Iterator[Cell]:
    longest = ahocorasick_rs.MatchKind.LeftmostLongest
    for language, corpus in LANGUAGES.items():
        text = read(corpus)
        for size in SIZES:
            needles = draw_words(corpus, size)
            finder = scout_search.MultiFinder(needles)
            ours = partial(finder.find_all, text)
            rust = partial(
                ahocorasick_rs.AhoCorasick(needles, longest).find_matches_as_indexes, text
            )
            assert finder.find_all(text) == [(start, end, needle) for needle, start, end in rust()]
            c = partial(longest_matches, automaton_of(needles), text)
            scout, *others = best_times([ours, rust, c], trials=LONG_TRIALS)
            yield Cell(
                "Python, many needles in 5 MB", language, RATIO, str(size), min(others) / scout
            )


def automaton_of(needles: list[str]) -> ahocorasick.Automaton:
    automaton = ahocorasick.Automaton()
    for index, needle in enumerate(needles):
        automaton.add_word(needle, index)
    automaton.make_automaton()
    return automaton


def longest_matches(automaton: ahocorasick.Automaton, text: str) -> list[tuple[int, int]]:
    return list(automaton.iter_long(text))
