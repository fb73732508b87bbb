"""Times unchanged crates from the registry, on memchr and on Scout in its place."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, suppress
from statistics import geometric_mean, median
from subprocess import PIPE

from bench.paths import CORPORA
from bench.programs import build
from bench.report import run
from bench.report.results import RATIO, Cell

TABLE = "programs, patched"


def command(side: str, *arguments: str) -> list[str]:
    return [str(build.binary(side)), str(CORPORA), *arguments]


def lap(program: "subprocess.Popen[str]") -> tuple[str, float]:
    """Has a running program do its job once. Gives its answer and its time."""
    assert program.stdin and program.stdout
    with suppress(BrokenPipeError):
        print(file=program.stdin, flush=True)
    match program.stdout.readline().split():
        case answer, seconds:
            return answer, float(seconds)
    sys.exit(f"{program.args!r} failed")


def race(job: str, rounds: int) -> list[Cell]:
    """The sides take turns of a few milliseconds, and the median of the rounds' ratios counts."""
    seconds: dict[str, list[float]] = {side: [] for side in build.SIDES}
    answers = set()
    with ExitStack() as running:
        programs = {
            side: running.enter_context(
                subprocess.Popen(command(side, job), stdin=PIPE, stdout=PIPE, text=True)
            )
            for side in build.SIDES
        }
        for _ in range(rounds):
            for side, program in programs.items():
                answer, time = lap(program)
                answers.add(answer)
                seconds[side].append(time)
    if len(answers) > 1:
        sys.exit(f"{job}: the two sides gave different answers")
    ratio = median(old / new for old, new in zip(seconds["memchr"], seconds["Scout"], strict=True))
    times = [Cell(TABLE, job, "ms", side, 1000 * median(laps)) for side, laps in seconds.items()]
    return [*times, Cell(TABLE, job, RATIO, "patched", ratio)]


def versions() -> str:
    """Of the crates that the jobs call, and of memchr."""
    dependencies = (build.SOURCE / "Cargo.toml").read_text().partition("[dependencies]")[2]
    names = {"memchr", *re.findall(r"^(\S+) =", dependencies, re.MULTILINE)}
    locked = re.findall(
        r'name = "(.*)"\nversion = "(.*)"', (build.SOURCE / "Cargo.lock").read_text()
    )
    return ", ".join(f"{name} {version}" for name, version in locked if name in names)


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("--rounds", type=int, default=101, help="of which the median counts")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not all(build.binary(side).exists() for side in build.SIDES):
        sys.exit("the programs are not built: run bench/run programs")
    # Shared cores differ in speed from moment to moment, so both sides get the same one.
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    jobs = subprocess.check_output(command("memchr"), text=True).splitlines()
    cells = [cell for job in jobs for cell in race(job, options.rounds)]
    run.finish(cells, options, "programs", versions())
    print(f"\nMean: {geometric_mean(it.value for it in cells if it.measure == RATIO):.2f}×")


if __name__ == "__main__":
    main()
