"""A class and its teams, as they stood when they were read."""

import json
from dataclasses import dataclass, field

from ...models.core.recent import Recent
from ...models.stress.exercises.exercise import Exercise, read_exercise
from ...models.stress.exercises.game import Game, Plan

WAITING = -1

_games: Recent[Game] = Recent(512)


@dataclass(frozen=True)
class Team:
    id: int
    name: str
    key: str
    """Lets another browser play for it."""
    plan: Plan = field(default_factory=dict)
    answers: dict[str, list[bool]] = field(default_factory=dict)
    """For each lesson, whether each first answer was right."""


@dataclass(frozen=True)
class Assignment:
    name: str
    page: str
    title: str
    steps: int


@dataclass(frozen=True)
class Classroom:
    code: str
    key: str
    """The teacher's."""
    exercise_text: str
    """Empty for a class that only has lessons."""
    round: int
    """From 0, or WAITING. One past the last, the exercise is over."""
    is_solo: bool
    expires: float
    lessons: list[Assignment]

    @property
    def exercise(self) -> Exercise:
        return read_exercise(self.exercise_text)

    @property
    def title(self) -> str:
        return self.exercise.title if self.exercise_text else "Lessons"

    @property
    def is_over(self) -> bool:
        return bool(self.exercise_text) and self.round >= len(self.exercise.stops)

    @property
    def is_playing(self) -> bool:
        return self.round != WAITING and not self.is_over

    @property
    def day(self) -> int:
        return self.exercise.days if self.is_over else self.exercise.stops[max(self.round, 0)]

    def game(self, plan: Plan, *, with_this_round: bool = False) -> Game:
        day = self.day
        made = {stop: levers for stop, levers in plan.items() if levers and stop < day + with_this_round}
        key = self.exercise_text, json.dumps(made, sort_keys=True), day
        return _games.get(key, lambda: Game(self.exercise, made, day))
