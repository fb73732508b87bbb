"""Shows how each mode's time and memory grow at ten times the input."""

import gzip
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.command.inputs import FOLDER, SCOUT, dictionary
from bench.report import run
from bench.report.results import RATIO, Cell

SMALL, LARGE = 40_000_000, 400_000_000
MODES = {
    "text": [
        "-n Sherlock",
        "-n the",
        "-v the",
        "-C3 the",
        "-B1000000 Moriarty",
        "-ob the",
        "-c -iw the",
        "-c -x -e the -e and",
        "-L Moriarty",
        "--json the",
        "--count-matches the",
        "--offsets the",
        "--around 20 the",
        "-c --normalize -i café",
        "-c --hex 0a0a",
        "--vimgrep the",
        "--count-per-pattern -e the -e he -e Sherlock",
        "--unwrap --offsets the",
        "-c the --and of --not Sherlock",
        "--passthru --replace X the",
        "-c --ignore-accents -w cafe",
    ],
    "utf-16": ["-c the", "-b Sherlock"],
    "gzip": ["--decompress -c the"],
    "one-line": [
        "-c Moriarty",
        "--count-matches the",
        "--offsets the",
        "--around 20 Sherlock",
        "--max-line-bytes 1G Sherlock",
    ],
    "one-letter": [
        f"-c {'a' * 20}b{'a' * 20}",
        "-cw aaaaaaaa",
        "--count-matches --overlapping aaaaaaaa",
    ],
    "random": ["--offsets --needle-file needle", "-c -i --needle-file needle"],
}


def repeat(unit: bytes, size: int) -> bytes:
    return (unit * (size // len(unit) + 1))[:size]


MAKERS: dict[str, Callable[[int], bytes]] = {
    "text": lambda size: repeat(dictionary(), size),
    "utf-16": lambda size: repeat(dictionary().decode().encode("utf-16"), size),
    "gzip": lambda size: gzip.compress(repeat(dictionary(), SMALL), 1) * (size // SMALL),
    "one-line": lambda size: repeat(dictionary().replace(b"\n", b" "), size),
    "one-letter": lambda size: b"a" * size,
    "random": lambda size: random.Random(0).randbytes(size // 2).hex().encode(),
}


def make(folder: Path, kind: str, size: int) -> None:
    """The needle is the third quarter of the random text."""
    path = folder / str(size) / kind
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        contents = MAKERS[kind](size)
        if kind == "random":
            path.with_name("needle").write_bytes(contents[size // 2 : size * 3 // 4])
        path.write_bytes(contents)


def measure(path: Path, arguments: str) -> tuple[float, float]:
    """Processor seconds, and peak resident megabytes."""
    with tempfile.NamedTemporaryFile("r") as report:
        # A child of this process would start from this process's peak.
        command = ["time", "-q", "-f%M", f"-o{report.name}", str(SCOUT)]
        command += [*arguments.split(), path.name]
        child = subprocess.Popen(command, cwd=path.parent, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            sys.exit(f"scout {arguments} {path} failed")
        return usage.ru_utime + usage.ru_stime, int(report.read()) * 1024 / 1e6


def cells_of(folder: Path, kind: str, arguments: str) -> list[Cell]:
    """The ratio is the share of its speed that the mode keeps, which is 1 if time is linear."""
    small = min(measure(folder / str(SMALL) / kind, arguments) for _ in range(2))
    large = measure(folder / str(LARGE) / kind, arguments)
    cell = partial(Cell, "command, growth", f"`{arguments}` on {kind}")
    cells = [cell(RATIO, "400 MB", LARGE / SMALL * small[0] / large[0])]
    for column, (seconds, peak) in {"40 MB": small, "400 MB": large}.items():
        cells += [cell("ms", column, seconds * 1000), cell("peak MB", column, peak)]
    return cells


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("--kinds", nargs="+", choices=list(MODES), help="default: all")
    parser.add_argument("--data", type=Path, default=FOLDER, help="where the inputs are kept")
    options = parser.parse_args()
    if options.record and options.kinds:
        parser.error("--record replaces the whole table, so it cannot go with --kinds")
    if not shutil.which("time"):
        sys.exit("GNU time is missing; see docs/performance.md")
    cells: list[Cell] = []
    for kind in options.kinds or MODES:
        for size in (SMALL, LARGE):
            make(options.data, kind, size)
            (options.data / str(size) / kind).read_bytes()  # Brings it into the cache.
        for arguments in MODES[kind]:
            cells += cells_of(options.data, kind, arguments)
    run.finish(cells, options, "command's growth", "GNU time")


if __name__ == "__main__":
    main()
