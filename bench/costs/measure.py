"""What Scout and memchr cost a small program: time to build, size, and speed when unoptimised."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.costs import goals, programs
from bench.costs.programs import Library
from bench.paths import CORPORA, ROOT
from bench.report import run
from bench.report.results import Cell

# Short and long, and none of them early in the text. Repeated, so that start-up weighs little.
NEEDLES = ["Jesus", "Sherlock", "the Alpha and the Omega of it all"] * 4
# These would change Cargo's default profiles, or share work between builds.
BUILD_SETTINGS = ("CARGO_PROFILE", "CARGO_BUILD", "CARGO_TARGET", "CARGO_INCREMENTAL", "RUSTFLAGS")
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith((*BUILD_SETTINGS, "RUSTC_WRAPPER"))
}


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(folder: Path, *command: str) -> tuple[float, str]:
    """The processor time of a command and all that it starts, and its output."""
    start = processor_time()
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return processor_time() - start, done.stdout


def build(folder: Path, *flags: str) -> float:
    return timed(folder, "cargo", "build", "--offline", *flags)[0]


def code_kilobytes(folder: Path) -> float:
    """The size of the file that Cargo writes, with its symbols."""
    return (folder / "target/release/user").stat().st_size / 1000


def measure(folder: Path, library: Library, table: str) -> tuple[dict[str, float], str]:
    """Each cost, and the program's answers."""
    programs.create(folder, library, table)
    timed(folder, "cargo", "fetch")
    costs = {goals.RELEASE_BUILD: build(folder, "--release"), goals.DEBUG_BUILD: build(folder)}
    programs.edit(folder, library, table, 1)
    costs[goals.REBUILD] = build(folder, "--release")
    costs[goals.CODE] = code_kilobytes(folder)
    search = ["target/debug/user", str(CORPORA / "bible"), *NEEDLES]
    costs[goals.DEBUG_SEARCH], answers = timed(folder, *search)
    shutil.rmtree(folder)
    return costs, answers


def compare(folder: Path, libraries: dict[str, Library], table: str, rounds: int) -> list[Cell]:
    """The lowest of each cost. The libraries take turns, so that noise falls on all alike."""
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in libraries}
    answers = set()
    for _ in range(rounds):
        for name, library in libraries.items():
            costs, answer = measure(folder, library, table)
            runs[name].append(costs)
            answers.add(answer)
    if len(answers) > 1:
        sys.exit(f"{table}: the libraries gave different answers")
    return [
        Cell(table, cost, unit, name, min(costs[cost] for costs in runs[name]))
        for cost, (unit, _) in goals.COSTS.items()
        for name in libraries
    ]


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("--release", action="store_true", help="add the last release")
    parser.add_argument("--rounds", type=int, default=2, help="of which the best counts")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not shutil.which("cargo"):
        sys.exit("cargo is missing")

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "user")
        libraries = {"Scout": programs.scout(ROOT / "crates/scout-search")}
        libraries["memchr"] = programs.memchr()
        if options.release:
            libraries["release"] = programs.release(Path(scratch, "release"))
        bare = measure(folder, programs.NOTHING, goals.FIND_ONLY)[0][goals.CODE]
        cells = [
            cell._replace(value=cell.value - bare) if cell.row == goals.CODE else cell
            for table in goals.TABLES
            for cell in compare(folder, libraries, table, options.rounds)
        ]
    run.finish(cells, options, "costs", "default profiles")


if __name__ == "__main__":
    main()
