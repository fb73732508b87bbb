"""Times the scout command beside ripgrep or ugrep, and beside both and GNU grep if asked to."""

import os
import shutil
import subprocess
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import IO

from bench.command.inputs import (
    COMPRESSORS,
    FOLDER,
    ID_LISTS,
    LOG,
    PAGED_TEXT,
    PROSE,
    SCOUT,
    SECRETS,
    SMALL,
    SMALL_GZIPS,
    TAR,
    TEXT,
    TREE,
    WORDS,
    ZIP,
    cache_afresh,
    prepare,
)
from bench.report import run
from bench.report.results import RATIO, Cell

MOST_RUNS = 200
ENVIRONMENT = {"LC_ALL": "C.UTF-8", "PATH": os.environ["PATH"]}


@dataclass(frozen=True)
class Search:
    group: str
    arguments: str
    input: str
    is_piped: bool = False
    # Where ripgrep cannot do the work, ugrep is the rival, with these arguments.
    for_ugrep: str = ""

    def files(self) -> set[str]:
        words = self.arguments.split()
        return {self.input, *(name for flag, name in pairwise(words) if flag == "-f")}


THREE_WORDS = "-e Sherlock -e Watson -e Moriarty"
VOWELS = "-e a -e e -e i -e o -e u"
IN_TREE = ["-n PM_RESUME", "-il spin_lock", "-wn -e PM_RESUME -e kfree_rcu -e jiffies_64"]

SEARCHES = [
    *(Search("rare", f"{flag} Sherlock".strip(), TEXT) for flag in ["", "-n", "-i", "-w"]),
    *(Search("common", f"{flag} the", TEXT) for flag in ["-c", "-n", "-i", "-w"]),
    *(
        Search("4k-pages", f"{flag} Sherlock".strip(), PAGED_TEXT)
        for flag in ["", "-n", "-i", "-w"]
    ),
    Search("4k-pages", "-c the", PAGED_TEXT),
    *(Search("tree", threads + it, TREE) for threads in ["", "-j1 "] for it in IN_TREE),
    *(Search("pipe", it, LOG, is_piped=True) for it in ["ERROR", "-c POST"]),
    *(Search("one-thread", f"-j1 {it}", PROSE) for it in ["Sherlock", "-n Sherlock", THREE_WORDS]),
    *(Search("ids", f"-c -f {name}", LOG) for name in ID_LISTS),
    Search("words", f"-c -f {WORDS}", PROSE),
    *(Search("compressed", "ERROR", name) for name in COMPRESSORS),
    *(Search("early", f"{flag} {VOWELS}", PROSE) for flag in ["-j1 -c", "-c", "-j1 -n"]),
    Search("early", "-j1 -c INFO", LOG),
    Search("early", "-j1 -c -e GET -e POST", LOG),
    *(Search(name, f"--passthru --replace=X -f {name}", LOG) for name in SECRETS),
    *(
        Search(
            "and-not", f"{a} --and {b} --not {c}", LOG, for_ugrep=f"-e {a} --and {b} --andnot {c}"
        )
        for a, b, c in [
            ("POST", "ERROR", "10.0.1"),
            ("ERROR", "GET", "users"),
            ("GET", "api", "users"),
        ]
    ),
    *(Search("archives", "--archives ERROR", it, for_ugrep="-zH ERROR") for it in [ZIP, TAR]),
    *(
        Search("small-gzip", f"--decompress -rl {it}", SMALL_GZIPS, for_ugrep=f"-z -rl {it}")
        for it in ["ERROR", "POST"]
    ),
    Search("start-up", "-n sleep", SMALL),
    Search("other", "-c -i шерлок", TEXT),
    Search("other", f"-c {THREE_WORDS}", TEXT),
    Search("other", f"-c -i {THREE_WORDS}", TEXT),
    Search("other", "-c -v the", TEXT),
]


def programs(search: Search, has_all_peers: bool) -> dict[str, list[str]]:
    """Each is told to search every file, as scout does."""
    if search.for_ugrep:
        return {
            "scout": [str(SCOUT), *search.arguments.split(), search.input],
            "ugrep": ["ugrep", "-F", *search.for_ugrep.split(), search.input],
        }
    ripgrep = ["rg", "-F", "--no-config", "--no-ignore", "--hidden"]
    recursive = ["-r"] if search.input == TREE else []
    is_compressed = search.input in COMPRESSORS
    commands = {"scout": [str(SCOUT), *(["--decompress"] if is_compressed else [])]}
    if search.input in (TEXT, PAGED_TEXT, LOG, PROSE) and not search.is_piped:
        commands |= {"rg --mmap": [*ripgrep, "--mmap"], "rg --no-mmap": [*ripgrep, "--no-mmap"]}
        if "-j1" not in search.arguments:
            commands["scout -j1"] = [str(SCOUT), "-j1"]
    else:
        commands["rg"] = [*ripgrep, *(["-z"] if is_compressed else [])]
    if (
        has_all_peers
        and not is_compressed
        and not {"-j1", "--passthru"} & {*search.arguments.split()}
    ):
        commands |= {name: [name, "-F", *recursive] for name in ["ugrep", "grep"]}
    operands = [] if search.is_piped else [search.input]
    return {
        name: [*start, *search.arguments.split(), *operands] for name, start in commands.items()
    }


@contextmanager
def running(command: list[str], search: Search) -> Iterator[IO[bytes]]:
    """Output goes to a pipe, since grep and ugrep stop early if it goes to /dev/null."""
    cat = (
        subprocess.Popen(["cat", search.input], stdout=subprocess.PIPE) if search.is_piped else None
    )
    with subprocess.Popen(
        command,
        stdin=cat.stdout if cat else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=ENVIRONMENT,
    ) as child:
        assert child.stdout
        yield child.stdout
    if cat:
        cat.communicate()
    if child.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)}: exit status {child.returncode}")


def digest(command: list[str], search: Search) -> int:
    with running(command, search) as output:
        text = output.read()
    if search.input in (TREE, SMALL_GZIPS):
        # Only scout keeps one order.
        text = b"".join(sorted(text.splitlines(keepends=True)))
    # ripgrep prints nothing for a count of zero.
    return zlib.crc32(b"" if text == b"0\n" else text)


def seconds(command: list[str], search: Search, sink: IO[bytes]) -> float:
    start = time.perf_counter()
    with running(command, search) as output:
        while os.splice(output.fileno(), sink.fileno(), 1 << 20):
            pass
    return time.perf_counter() - start


def check(commands: dict[str, list[str]], search: Search) -> None:
    digests = {name: digest(command, search) for name, command in commands.items()}
    if len(set(digests.values())) > 1:
        sys.exit(f"outputs differ for {search}: {digests}")


def measure(commands: dict[str, list[str]], search: Search, budget: float) -> dict[str, float]:
    """The best time of each program. They take turns, so that noise falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    with open(os.devnull, "wb") as sink:
        for _ in range(MOST_RUNS):
            for name, command in commands.items():
                if sum(times[name]) < budget:
                    times[name].append(seconds(command, search, sink))
    return {name: min(runs) for name, runs in times.items()}


def cells_of(search: Search, times: dict[str, float]) -> list[Cell]:
    """The ratio is to the faster of ripgrep's two ways of reading, where it has the choice."""
    table, row = f"command, {search.group}", f"`{search.arguments}`"
    if search.input in (*COMPRESSORS, ZIP, TAR):
        row += f" in {search.input}"
    rival = "ugrep" if search.for_ugrep else "rg"
    ratio = min(best for name, best in times.items() if name.startswith(rival)) / times["scout"]
    cells = [Cell(table, row, "ms", name, best * 1000) for name, best in times.items()]
    return [*cells, Cell(table, row, RATIO, "scout", ratio)]


def main() -> None:
    groups = list(dict.fromkeys(search.group for search in SEARCHES))
    parser = run.parser(__doc__)
    parser.add_argument("--groups", nargs="+", choices=groups, default=groups)
    parser.add_argument("--data", type=Path, default=FOLDER, help="where the inputs are kept")
    parser.add_argument("--only", choices=["inputs", "check", "time"], help="do one step")
    parser.add_argument("--seconds", type=float, default=0.6, help="for each program in each row")
    parser.add_argument("--all-peers", action="store_true", help="add ugrep and grep (slow)")
    options = parser.parse_args()
    if not options.seconds > 0:
        parser.error("--seconds must be above 0")
    for program in [str(SCOUT), "rg", "ugrep", *(["grep"] if options.all_peers else [])]:
        if not shutil.which(program):
            sys.exit(f"{program} is missing; see docs/performance.md")
    searches = [search for search in SEARCHES if search.group in options.groups]
    prepare(options.data, {name for search in searches for name in search.files()})
    if options.only == "inputs":
        return
    os.chdir(options.data)

    cells: list[Cell] = []
    to_cache = {TEXT, PAGED_TEXT, PROSE, LOG}
    for search in searches:
        print(search.group, search.arguments, file=sys.stderr)
        commands = programs(search, options.all_peers)
        if options.only != "time":
            check(commands, search)
        if options.only == "check":
            continue
        if search.input in to_cache:
            to_cache.remove(search.input)
            cache_afresh(search.input)
        if search.input == TREE:
            digest(commands["scout"], search)  # Brings the tree into the cache.
        cells += cells_of(search, measure(commands, search, options.seconds))
    if cells:
        run.finish(cells, options, "command", f"{run.version('rg')}, {run.version('ugrep')}")


if __name__ == "__main__":
    main()
