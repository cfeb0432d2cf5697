"""An exercise file, format 1: a bank, what its players may decide, a hidden stress, news, and a way to survive."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints

from ...core.errors import InputError, unknown
from ...core.results import lazy
from ...core.toml_files import Section, parse_toml, validated
from ..parameters import CRISIS_LEVERS, LEVERS, NO_ORDERS, NO_STRESS, STRESS, StressParameters
from ..presets import PRESETS

MAX_BYTES = 30_000
PLAYED = ("loan_demand", "cash_target", *CRISIS_LEVERS)
"""The levers that an exercise can offer."""
_SET_BY_THE_EXERCISE = {*STRESS, *NO_ORDERS, "days", "paths", "changes", "surprise"}

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]
Change = dict[str, Any]


class News(Section):
    day: int = Field(ge=0)
    """It is told at the end of this day, and time then stops."""
    text: Text


class Exercise(Section):
    format: Literal[1]
    title: Annotated[Text, StringConstraints(max_length=80)]
    briefing: Text
    debriefing: Text
    days: int = Field(ge=2, le=365)
    rounds: list[int] = Field(max_length=30)
    """Time stops at the end of each of these days."""
    lending_points: float = Field(0, ge=0, le=100)
    """For meeting all of the demand for loans."""
    preset: str = "healthy"
    bank: dict[str, Any] = Field({})
    levers: dict[str, Annotated[float, Field(gt=0)]] = Field(min_length=1)
    """The highest setting of each."""
    stress: list[Change] = Field(min_length=1, max_length=40)
    news: list[News] = Field([], max_length=30)
    strategy: list[Change] = Field([], max_length=61)
    """Decisions that survive, each under the day on which time has stopped."""

    @lazy
    def stops(self) -> list[int]:
        """The day that each round decides on. Its decisions act from the next."""
        return sorted({0, *self.rounds, *(item.day for item in self.news)})

    @lazy
    def opening(self) -> StressParameters:
        """Calm, but with a stress period from first day to last, so that each shock holds until it is changed."""
        fixed = {"stress_start": 1, "stress_days": self.days, "days": self.days, "paths": 1}
        return StressParameters(**{**PRESETS[self.preset].values, **self.bank, **NO_STRESS, **fixed})

    @lazy
    def stored_plan(self) -> dict[int, dict[str, float]]:
        return {own["day"]: {name: own[name] for name in own if name != "day"} for own in self.strategy}

    def stress_known(self, day: int) -> list[Change]:
        """What has happened by the end of a day, and what is announced for the next."""
        known = (own for own in self.stress if own["day"] <= day + own.get("announced", False))
        return [{name: value for name, value in own.items() if name != "announced"} for own in known]

    def checked(self, decision: dict[str, Any]) -> dict[str, float]:
        for name, value in decision.items():
            if name not in self.levers:
                raise InputError(unknown("lever", name, self.levers))
            if type(value) not in (int, float) or not 0 <= value <= self.levers[name]:
                raise InputError(f"{name} must be a number from 0 to {self.levers[name]:,g}.")
        return decision


def _check_bank(exercise: Exercise) -> None:
    if exercise.preset not in PRESETS:
        raise InputError(unknown("preset", exercise.preset, PRESETS))
    if own := exercise.bank.keys() & _SET_BY_THE_EXERCISE:
        advice = "Put it under [[stress]], with its day." if min(own) in NO_STRESS else "The exercise sets it."
        raise InputError(f"{min(own)} does not belong under [bank]. {advice}")
    for name, top in exercise.levers.items():
        if name not in PLAYED:
            raise InputError(unknown("lever", name, PLAYED))
        exercise.opening.replace(**{name: top})
        if getattr(exercise.opening, name) > top:
            raise InputError(f"The bank opens with {name} above its highest setting under [levers].")
    if exercise.opening.equity <= 0:
        raise InputError("The bank must open with some equity, since the score is a share of it.")


def _check_timeline(exercise: Exercise) -> None:
    if not (exercise.stops[0] == 0 and exercise.stops[-1] < exercise.days):
        raise InputError(f"Rounds and news must fall on days 0 to {exercise.days - 1}.")
    allowed = {"day", "announced", *LEVERS} - {*exercise.levers, "stress_start", "stress_days"}
    for change in exercise.stress:
        if type(change.get("day")) is not int or not 1 <= change["day"] <= exercise.days:
            raise InputError(f"Each [[stress]] needs a day from 1 to {exercise.days}.")
        if type(change.get("announced", False)) is not bool:
            raise InputError(f"In [[stress]], day {change['day']}: announced must be true or false.")
        if own := change.keys() - allowed:
            raise InputError(f"{min(own)} cannot be set under [[stress]]. A shock holds until a later one changes it.")
    try:
        exercise.opening.replace(changes=exercise.stress_known(exercise.days))
    except InputError as error:
        raise InputError(str(error).replace("In changes", "In [[stress]]")) from None
    days = [change.get("day") for change in exercise.strategy]
    if any(type(day) is not int or day not in exercise.stops or days.count(day) > 1 for day in days):
        raise InputError(f"Each [[strategy]] needs a day of its own, out of {', '.join(map(str, exercise.stops))}.")
    for decision in exercise.stored_plan.values():
        exercise.checked(decision)


@lru_cache(maxsize=64)
def read_exercise(text: str) -> Exercise:
    exercise = validated(Exercise, parse_toml(text, MAX_BYTES))
    _check_bank(exercise)
    _check_timeline(exercise)
    return exercise


@cache
def built_in() -> dict[str, str]:
    """The text of each of our exercises, by name, from the easiest up."""
    names = ("run", "freeze", "rate_jump", "svb")
    return {name: Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8") for name in names}
