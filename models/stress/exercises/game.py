"""A team's decisions, played against an exercise's stress and scored.

A bank that survives scores 100 × (existing owners' final equity / opening equity) + lending points × (share of loan
demand met). One that fails scores −100 × (share of the days that it did not see out), so it ranks below every survivor.
"""

from dataclasses import dataclass

import numpy as np

from ...core.results import lazy
from ..ladder import Array
from ..parameters import NO_ORDERS, StressParameters
from ..result import StressResult
from ..schedule import build_schedule
from ..simulation import Run
from .exercise import Change, Exercise

Plan = dict[int, dict[str, float]]
"""The levers that are moved, by the day on which time had stopped."""

_MANY_LOSSES = 3650
"""Loan losses a year. So many small ones add up to their expected sum."""


def _result(parameters: StressParameters, changes: list[Change], day: int) -> StressResult:
    chosen = parameters.model_copy(update={"changes": tuple(changes)})
    run = Run(chosen, build_schedule(chosen))
    return StressResult(chosen, (run, run), day)


@dataclass(frozen=True)
class Game:
    exercise: Exercise
    plan: Plan
    day: int
    """How far it has got. Nothing here tells of a later day, but for what has been announced."""

    @property
    def _changes(self) -> list[Change]:
        decided = [{"day": day + 1, **levers} for day, levers in self.plan.items() if day <= self.day]
        return [*self.exercise.stress_known(self.day), *decided]

    @lazy
    def result(self) -> StressResult:
        """To today, or to the day on which the bank failed."""
        result = _result(self.exercise.opening, self._changes, self.day)
        return result.until(result.closing_day)

    @lazy
    def outlook(self) -> StressResult:
        """To the end, with this round's decisions, if the known conditions last and luck is average."""
        coming = self.result.run.schedule.settings[min(self.day + 1, self.exercise.days)]
        spread_thin = {
            "loss_frequency": _MANY_LOSSES,
            "loss_mean": coming.loss_mean * coming.loss_frequency / _MANY_LOSSES,
        }
        no_luck = {"day": self.day + 1, "share_volatility": 0, **spread_thin}
        return _result(self.exercise.opening, [*self._changes, no_luck], self.exercise.days)

    @property
    def has_failed(self) -> bool:
        return self.result.failure_day is not None

    @property
    def owners_equity(self) -> Array:
        return self.result.columns["equity"] * self.result.columns["owners_share"]

    @property
    def demand_met(self) -> float:
        opening = self.exercise.opening
        demand = self.exercise.levers.get("loan_demand", opening.loan_demand) * self.result.last_day
        return float(np.minimum(self.result.columns["new_loans"].sum() / demand, 1)) if demand else 1.0

    @property
    def score(self) -> float:
        if (failed := self.result.failure_day) is not None:
            return -100 * (1 - (failed - 1) / self.exercise.days)
        kept = self.owners_equity[-1] / self.owners_equity[0]
        return float(100 * kept + self.exercise.lending_points * self.demand_met)

    def settings(self, day: int) -> dict[str, float]:
        """Where each lever stands once the decisions of that day are made. An order is not carried over."""
        levers = {name: getattr(self.exercise.opening, name) for name in self.exercise.levers}
        for stop in sorted({day, *(own for own in self.plan if own <= day)}):
            levers |= {name: 0.0 for name in levers if name in NO_ORDERS} | self.plan.get(stop, {})
        return levers


def played(exercise: Exercise, plan: Plan) -> Game:
    return Game(exercise, plan, exercise.days)


def scoring_rule(exercise: Exercise) -> str:
    points = exercise.lending_points
    lending = f", and up to {points:g} more for the share of loan demand that you meet" if points else ""
    return (
        f"Last {exercise.days} days with cash and equity never below zero. You then score 1 point for each 1% of the "
        f"opening equity that the existing owners still have{lending}. A bank that fails scores below zero, "
        "and the sooner "
        "the lower."
    )
