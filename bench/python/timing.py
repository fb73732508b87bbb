"""How the Python benchmarks take their times."""

from collections.abc import Callable, Sequence
from time import perf_counter
from timeit import Timer

TRIALS = 7
# A call that takes tenths of a second varies little.
LONG_TRIALS = 3


def best_times(
    statements: Sequence[str | Callable[[], object]],
    number: int = 1,
    trials: int = TRIALS,
    clock: Callable[[], float] = perf_counter,
    **names: object,
) -> list[float]:
    """Seconds for each statement. They take turns, so that all meet the same noise."""
    timers = [Timer(statement, timer=clock, globals=names) for statement in statements]
    rounds = [[timer.timeit(number) / number for timer in timers] for _ in range(trials)]
    return [min(times) for times in zip(*rounds, strict=True)]
