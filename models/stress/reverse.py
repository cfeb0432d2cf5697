"""Reverse stress: the mildest run on demand deposits that breaks the bank within the horizon."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from .crisis import calmed
from .noise import daily_noise
from .parameters import MAX_TERM, SHORTEST_DURATION, StressParameters
from .schedule import DailySettings, build_schedule
from .simulation import each_day, rounding_floor

_PRECISION = 1e-7
Balance = Literal["cash", "equity"]


@dataclass(frozen=True)
class MildestRun:
    first_day: int
    days: int
    duration: float | None
    """The longest duration of demand deposits at which the balance still turns negative."""
    fails_anyway: bool = False
    """With no duration: whether the bank fails without any run, rather than survives them all."""

    @property
    def daily_outflow(self) -> float | None:
        return None if self.duration is None else -math.expm1(-1 / self.duration)


def schedule_with_period(parameters: StressParameters) -> DailySettings:
    """The user's schedule. If it has no stress period, one runs from `stress_start` to the horizon."""
    schedule = build_schedule(parameters)
    if any(schedule.in_period):
        return schedule
    start = parameters.stress_start if parameters.stress_start <= parameters.days else 1
    period = {"stress_start": start, "stress_days": parameters.days}
    changes = tuple({**change, **period} for change in parameters.changes)
    return build_schedule(parameters.model_copy(update={**period, "changes": changes}))


def failure_days(
    parameters: StressParameters, schedule: DailySettings, balance: Balance = "cash"
) -> Callable[[float], int | None]:
    """From a duration throughout the stress period, to the first day with a negative balance on the first path."""
    noise, floor = list(daily_noise(schedule, parameters.seed, paths=1)), rounding_floor(parameters)
    stressed = [(spell, chosen) for spell, chosen in schedule.spells() if schedule.in_period[spell.start]]
    usual = build_schedule(parameters, stress=False).settings

    def failure_day(duration: float) -> int | None:
        settings = list(schedule.settings)
        for spell, chosen in stressed:
            run = {"demand_duration": calmed(duration, usual[spell.start].demand_duration, chosen)}
            settings[spell] = [chosen.model_copy(update=run)] * (spell.stop - spell.start)
        days = enumerate(each_day(parameters, DailySettings(settings, schedule.in_period), 1, noise))
        return next((day for day, bank in days if getattr(bank, balance) < floor), None)

    return failure_day


def mildest_run(parameters: StressParameters, balance: Balance = "cash") -> MildestRun:
    """Bisects the duration. The other shocks stay as they are set."""
    schedule = schedule_with_period(parameters)
    period = schedule.in_period.index(True), sum(schedule.in_period)
    failure_day = failure_days(parameters, schedule, balance)
    breaks, lasts = SHORTEST_DURATION, float(MAX_TERM)
    if failure_day(lasts) is not None:
        return MildestRun(*period, None, fails_anyway=True)
    if failure_day(breaks) is None:
        return MildestRun(*period, None)
    while lasts / breaks > 1 + _PRECISION:
        middle = math.sqrt(breaks * lasts)
        if failure_day(middle) is None:
            lasts = middle
        else:
            breaks = middle
    return MildestRun(*period, breaks)


def survival_by_duration(parameters: StressParameters, durations: Iterable[float]) -> list[float]:
    """Whole days survived in a run of each duration; NaN where the bank lasts."""
    failure_day = failure_days(parameters, schedule_with_period(parameters))
    failures = (failure_day(float(duration)) for duration in durations)
    return [math.nan if day is None else day - 1 for day in failures]
