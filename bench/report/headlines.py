"""Which tables the pages show, under what names, and with what goals.

To show a new suite, add a line that names its table.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Headline:
    work: str
    rival: str
    tables: tuple[str, ...]
    # The goals: for the geometric mean, and for the lowest cell.
    mean: float | None = None
    lowest: float | None = None
    # False where the rival is a limit or Scout itself, so that to be slower is not to lose.
    has_peer: bool = True
    # True for a race that guides our work and tells users nothing. Only `bench/run goals` shows it.
    is_internal: bool = False
    # True where another row has the same work, unless the processor has AVX-512.
    forces_avx2: bool = False


def both(table: str) -> tuple[str, ...]:
    return f"{table}, one-shot", f"{table}, prebuilt"


BEST, RELEASE = "best peer", "Scout at 43ba750"

SEARCH = [
    Headline("first match, needles of 2 to 64 bytes", BEST, both("first match"), 2.0),
    Headline("last match", BEST, both("last match"), 2.2),
    Headline("`count`", BEST, both("count"), 2.7),
    Headline("`find_iter`", BEST, both("find_iter"), 1.5),
    Headline("needles of 256 to 4,096 bytes", BEST, both("long needles"), 8),
    Headline("haystacks of 16 bytes to 8 kB", BEST, ("short haystacks, by their length",), 1.5),
    Headline(
        "`find_iter` in those", BEST, ("find_iter in short haystacks, by their length",), 1.25
    ),
    Headline("counting common, rare and absent words", BEST, both("words"), 1.5, 0.85),
    Headline("the paper's testbeds", BEST, ("the paper's testbeds, by case",), 1.25, 0.8),
    Headline("a scan of 300 MB", BEST, ("memory, against the best peer",), lowest=1),
    Headline("the sweep", "memchr", ("sweep, against memchr",), lowest=0.75),
    Headline("the sweep, on AVX2", "memchr", ("sweep on AVX2, against memchr",), forces_avx2=True),
    Headline(
        "prose and code on AVX2, 2 to 4 bytes",
        "memchr",
        ("AVX2 on prose and code, 2 to 4 bytes",),
        lowest=1,
    ),
    Headline(
        "prose and code on AVX2, from 8 bytes",
        "memchr",
        ("AVX2 on prose and code, from 8 bytes",),
        1.35,
    ),
    Headline("first match, on WebAssembly", "memchr", both("WebAssembly, first match"), 1.3),
    Headline("`count`, on WebAssembly", "memchr", both("WebAssembly, count"), 1.3),
    Headline("hostile inputs", "memchr", ("hostile, against memchr",), 6, 0.75),
    Headline(
        "a scan of 300 kB of prose",
        "a bare read",
        ("scan, against a bare read",),
        0.6,
        has_peer=False,
        is_internal=True,
    ),
    Headline(
        "five kinds of search",
        RELEASE,
        ("one-shot, against the release",),
        0.97,
        0.8,
        has_peer=False,
        is_internal=True,
    ),
    Headline(
        "the same, prebuilt on AVX2",
        RELEASE,
        ("prebuilt on AVX2, against the release",),
        0.97,
        0.8,
        has_peer=False,
        is_internal=True,
    ),
]

PATCHED = Headline(
    "crates on `scout-memchr`", "the same on memchr", ("programs, patched",), 1.35, 0.95
)

FEATURES = [
    PATCHED,
    Headline("sets of 1 to 12 bytes", BEST, ("byte sets",), 1.8, 0.9),
    Headline("sets of 1 to 3 bytes, on AVX2", "memchr", ("byte sets on AVX2, against memchr",)),
    Headline("a needle of one byte", "memchr", ("one byte, against memchr::memchr",), 1),
    Headline("ignoring ASCII case", "regex", ("ASCII case, against regex",)),
    Headline("ignoring Unicode case", "regex", ("Unicode case, against regex",)),
    Headline("`u32` units", "`wcsstr`", ("u32, against wcsstr",), 3),
    Headline(
        "rows of a column", "memchr, row by row", ("columns, rare needle", "columns, common needle")
    ),
    Headline("`split` and `replace`", "`std`", ("split", "replace")),
    Headline(
        "`u16` units", "Scout on bytes", ("u16, against our byte search",), 0.9, has_peer=False
    ),
    Headline(
        "a stream in chunks of 1,500 bytes",
        "one slice",
        ("1,500-byte chunks, by needle length",),
        0.55,
        has_peer=False,
    ),
    Headline(
        "a stream in chunks of 64 KiB",
        "one slice",
        ("64 KiB chunks, by needle length",),
        has_peer=False,
    ),
]

AHO = "aho-corasick"
AUTOMATA = "aho-corasick or daachorse"


def against(work: str, rival: str) -> tuple[str, ...]:
    return (f"{work}, against {rival}",)


MULTI = [
    Headline("5 to 50,000 needles", AHO, against("many needles", AHO), 8, 0.9),
    Headline("5 to 50,000 needles", "Hyperscan", against("many needles", "Hyperscan"), 2, 0.6),
    Headline("the same, on AVX2", AHO, against("many needles on AVX2", AHO), forces_avx2=True),
    Headline(
        "the same, on AVX2",
        "Hyperscan",
        against("many needles on AVX2", "Hyperscan"),
        forces_avx2=True,
    ),
    Headline("building those lists", AHO, ("many needles, building",), 2),
    Headline(
        "a text's 20 to 10,000 commonest words", AUTOMATA, ("a text's commonest words",), 3, 1.3
    ),
    Headline("lists in rows of 24 to 250 bytes", AUTOMATA, ("lists in short rows",), 1.5, 0.8),
    Headline(
        "runs, shared prefixes and nested needles, in 500 kB or rows of 40 and 250 bytes",
        AUTOMATA,
        ("lists in text that is like them",),
        1.5,
        0.75,
    ),
    Headline("replacing 5 to 50,000 needles", AHO, ("replacing a list",), 4, 1),
    Headline(
        "one needle with full case folding",
        "StringZilla",
        ("one needle with full case folding",),
        1,
    ),
    Headline("a million needles", AHO, ("a million needles",), lowest=1.2),
    Headline("building those", AHO, ("a million needles, building",)),
    *(
        Headline(name, rival, against(work, rival))
        for name, work in [
            ("IDs and one needle of 2 bytes", "mixed lengths"),
            ("ignoring ASCII case", "many needles in ASCII case"),
        ]
        for rival in (AHO, "Hyperscan")
    ),
    Headline("ignoring Unicode case", "regex", against("many needles, Unicode case", "regex")),
    Headline("whole words", "regex", against("many needles, whole words", "regex")),
    Headline("rows of a column", f"{AHO}, row by row", ("many needles in a column",)),
    Headline(
        "IDs and one needle of 2 bytes",
        "the IDs alone",
        against("mixed lengths", "the long ones"),
        has_peer=False,
    ),
    Headline(
        "a stream in chunks of 64 KiB", "one slice", ("many needles in a stream",), has_peer=False
    ),
    *(
        Headline(work, rival, (table,), mean, has_peer=False, is_internal=rival == RELEASE)
        for work, rival, table, mean in [
            ("replacing in chunks of 4 kB", "one slice", "replacing a list in 4 kB chunks", 0.7),
            (
                "commonest words as whole words or in any case, English",
                "the plain search",
                "options on commonest words, English",
                0.7,
            ),
            ("the same, Russian", "the plain search", "options on commonest words, Russian", 0.5),
            (
                "ignoring accents and case, English",
                "case alone",
                "ignoring accents and case, English",
                0.8,
            ),
            ("the same, French", "case alone", "ignoring accents and case, French", 0.5),
            (
                "a list of one needle, or of single bytes",
                "`Finder` or `ByteSet`",
                "one needle or single bytes in a list",
                None,
            ),
            ("5 to 50,000 needles", RELEASE, "many needles, against the release", 0.95),
            (
                "building those",
                RELEASE,
                "many needles, building, against the release",
                0.95,
            ),
        ]
    ),
]

PROGRAMS = [
    Headline("`scout`, a rare word in 1 GB", "ripgrep", ("command, rare",)),
    Headline("`scout`, a common word", "ripgrep", ("command, common",)),
    Headline("`scout`, a file cached in 4 KiB pages", "ripgrep", ("command, 4k-pages",)),
    Headline(
        "`scout`, everyday work: the next six rows",
        "ripgrep",
        tuple(
            f"command, {group}"
            for group in ["tree", "pipe", "one-thread", "ids", "words", "compressed"]
        ),
        2.2,
        1,
    ),
    Headline("`scout`, Linux's source tree", "ripgrep", ("command, tree",), 1.3),
    Headline("`scout`, a log through a pipe", "ripgrep", ("command, pipe",), lowest=1),
    Headline("`scout`, one thread on 240 MB", "ripgrep", ("command, one-thread",), lowest=1),
    # The mean of the goals for each list: 1.2, 4 and 10.
    Headline("`scout`, 10 to 100,000 IDs", "ripgrep", ("command, ids",), 3.6, 1.2),
    Headline("`scout`, 2,000 words", "ripgrep", ("command, words",), 2),
    Headline("`scout`, a `.gz` and a `.zst` log", "`rg -z`", ("command, compressed",), lowest=1.3),
    Headline("`scout`, a match early in nearly every line", "ripgrep", ("command, early",), 1),
    *(
        Headline(f"`scout --passthru --replace`, {name}", "ripgrep", (f"command, {group}",), goal)
        for name, group, goal in [
            ("1 secret", "1-secrets", 1.5),
            ("5,000 secrets", "5000-secrets", 5),
        ]
    ),
    Headline("`scout`, two terms and not a third", "ugrep", ("command, and-not",), 2),
    Headline("`scout`, a zip and a `.tar.gz` of logs", "`ugrep -z`", ("command, archives",), 1.5),
    Headline("`scout`, 2,000 small gzip files", "`ugrep -z`", ("command, small-gzip",), 1),
    Headline("`scout`, a tiny file", "ripgrep", ("command, start-up",)),
    Headline("`scout`, several patterns, `-v` or Unicode case", "ripgrep", ("command, other",)),
    Headline(
        "`scout`, every mode on 400 MB", "itself on 40 MB", ("command, growth",), has_peer=False
    ),
    Headline("C, `scout_memmem`", "glibc", ("C, memmem",)),
    Headline(
        "C, searches of terminated strings", "glibc", ("C, strstr", "C, strcasestr", "C, wcsstr")
    ),
    *(
        Headline(
            f"C, `scout_{name}` in 16 to 256 bytes",
            "glibc",
            (f"C, {name} in short strings",),
            lowest=0.9,
        )
        for name in ("strstr", "strcasestr")
    ),
    Headline("Python, 500 kB", "`str`", ("Python, 500 kB, against str",)),
    Headline("Python, 50 characters", "`str`", ("Python, 50 characters, against str",)),
    Headline("Python, 500 kB", "StringZilla", ("Python, 500 kB, against StringZilla",)),
    *(
        Headline(
            f"Python, `{search}` on a million rows",
            "PyArrow or Polars",
            (f"Python, {search} on a million rows",),
            lowest=3,
        )
        for search in ["contains", "count", "find"]
    ),
    Headline(
        "Python, 10 to 10,000 needles in those",
        "Polars",
        ("Python, many needles in a million rows",),
        3,
        1,
    ),
    Headline(
        "Python, a text's commonest words in those",
        "Polars",
        ("Python, the commonest words in a million rows",),
    ),
    Headline(
        "Python, 10 to 10,000 needles in 5 MB of `str`",
        "pyahocorasick or ahocorasick-rs",
        ("Python, many needles in 5 MB",),
        3,
    ),
    Headline(
        "Python, filtering, tagging and redacting in lazy Polars",
        "Polars",
        ("Python, jobs in lazy Polars",),
        3,
        1,
    ),
    *(
        Headline(
            "Python, tagging and redacting short strings in a loop",
            peer,
            (f"Python, jobs in a loop, against {peer}",),
            goal,
        )
        for peer, goal in [("flashtext", 10), ("ahocorasick-rs", 1.5)]
    ),
]

SECTIONS = {"search": SEARCH, "features": FEATURES, "multi": MULTI, "programs": PROGRAMS}
ALL = [headline for section in SECTIONS.values() for headline in section]

# The README's rows: a table of the headline, and the work with its size.
README = {
    "first match, one-shot": "first match in 600 kB, needles of 2 to 64 bytes",
    "short haystacks, by their length": "first match in 16 bytes to 8 kB",
    "many needles, against aho-corasick": "5 to 50,000 needles with few matches, in 2 MB",
    "a text's commonest words": "a text's 20 to 10,000 commonest words, in 2 MB",
    "lists in short rows": "3 to 5,000 needles in rows of 24 to 250 bytes",
    "Python, jobs in lazy Polars": "filter, tag and redact a million rows in lazy Polars",
    "command, ids": "`scout`, 10 to 100,000 IDs in a log of 270 MB, **two threads against one**",
    "command, one-thread": "`scout`, one to three rare words in 240 MB, one thread each",
}
