"""The settings in force on each day: the opening parameters, the decisions so far and the stress."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any

from ..core.results import lazy
from .crisis import with_premium
from .parameters import NO_ORDERS, NO_STRESS, StressParameters


@dataclass(frozen=True)
class DailySettings:
    """Both lists run from day 0. A day's settings have the stress worked in, or switched off."""

    settings: list[StressParameters]
    in_period: list[bool]

    @lazy
    def stressed_days(self) -> list[int]:
        """The days of the stress period on which at least one shock is set."""
        return [day for day, today in enumerate(self.settings) if self.in_period[day] and has_shock(vars(today))]

    def spells(self, *names: str) -> list[tuple[slice, StressParameters]]:
        """Runs of days that share the named settings, or all of them, each with its first day's."""
        spells, start = [], 0
        for _, days in groupby(self.settings, key=attrgetter(*names) if names else id):
            end = start + len(list(days))
            spells.append((slice(start, end), self.settings[start]))
            start = end
        return spells


def has_shock(values: Mapping[str, Any]) -> bool:
    return any(values.get(name, calm) != calm for name, calm in NO_STRESS.items())


def _under_stress(settings: StressParameters) -> StressParameters:
    kept = 1 - settings.inflow_drop
    return settings.model_copy(
        update={
            "deposit_inflow": settings.deposit_inflow * kept,
            "demand_inflow": settings.demand_inflow * kept,
            "demand_duration": settings.stressed_duration or settings.demand_duration,
            "interbank_limit": settings.interbank_limit * (1 - settings.interbank_cut),
            "deposit_rate": settings.deposit_rate + settings.rate_jump,
            "demand_rate": settings.demand_rate + settings.rate_jump,
            "interbank_rate": settings.interbank_rate + settings.rate_jump,
            "sale_haircut": min(settings.sale_haircut + settings.haircut_rise, 1),
            "held_haircut": min(settings.held_haircut + settings.haircut_rise, 1),
        }
    )


def build_schedule(parameters: StressParameters, *, stress: bool = True) -> DailySettings:
    """With `stress` off this is the baseline: the same decisions in calm conditions."""
    decisions = {0: parameters, **parameters.decisions()}
    for day, chosen in list(decisions.items()):
        if any(getattr(chosen, name) for name in NO_ORDERS) and (day or 1 not in decisions):
            decisions.setdefault(max(day, 1) + 1, chosen.model_copy(update=NO_ORDERS))
    schedule, chosen = DailySettings([], []), parameters
    for day in range(parameters.days + 1):
        chosen = decisions.get(day, chosen)
        in_period = stress and 0 <= day - chosen.stress_start < chosen.stress_days
        if day in decisions or in_period != schedule.in_period[-1]:
            today = _under_stress(chosen) if in_period else chosen.model_copy(update=NO_STRESS)
            today = with_premium(today, chosen.demand_duration)
        schedule.settings.append(today)
        schedule.in_period.append(in_period)
    return schedule
