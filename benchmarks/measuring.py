"""Times rivals side by side in one run, and prints their ratio against its goal."""

import os
import statistics
import time
from collections.abc import Callable

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does


def median_seconds(*rivals: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each rival's median time. They take turns, so that a busy moment slows all alike."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, own in zip(rivals, times, strict=True):
            start = time.perf_counter()
            rival()
            own.append(time.perf_counter() - start)
    return [statistics.median(own[1:]) for own in times]  # the first round warms up


def report(
    what: str, value: float, *, at_least: float | None = None, at_most: float | None = None, detail: str = ""
) -> bool:
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    goal = f"at least {at_least:g}" if at_least is not None else f"at most {at_most:g}"
    print(f"{what}: {value:,.2f} (goal: {goal}, {'met' if met else 'MISSED'}) {detail}".rstrip(), flush=True)
    return met
