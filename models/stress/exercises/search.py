"""Tells a teacher whether an exercise is a game: doing nothing fails, it can be won, and hoarding does not win it."""

import random
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from ..parameters import NO_ORDERS
from .exercise import Exercise
from .game import Game, Plan, played

TRIES = 300


class Trial(NamedTuple):
    idle: Game
    hoard: Game
    found: Game
    """The best that the search came upon."""
    stored: Game | None


def hoard(exercise: Exercise) -> Game:
    """The best way to hoard cash from day 1: lending stops, and each other lever is at 0 or at its highest."""
    others = [name for name in exercise.levers if name != "loan_demand"]
    stopped = {"loan_demand": 0.0} if "loan_demand" in exercise.levers else {}
    corners = product(*([{}, {name: exercise.levers[name]}] for name in others))
    plans = ({0: stopped | {name: top for own in corner for name, top in own.items()}} for corner in corners)
    return max((played(exercise, plan) for plan in plans), key=lambda game: game.score)


def improvements(exercise: Exercise, start: Game, seed: int = 0) -> Iterator[Game]:
    """Each try moves a lever or two, and is kept if it scores no worse. Yields the best so far."""
    chance, best = random.Random(seed), start
    while True:
        plan: Plan = {day: dict(levers) for day, levers in best.plan.items()}
        for name in chance.choices(list(exercise.levers), k=chance.choice((1, 1, 2))):
            if chance.random() < 0.5 or (name in NO_ORDERS and chance.random() < 0.3):
                plan.get(chance.choice(list(plan) or [0]), {}).pop(name, None)
            level = exercise.levers[name] * chance.choice((0, 0, 2, 4, 5, 6, 8, 10, 10)) / 10
            plan.setdefault(chance.choice(exercise.stops), {})[name] = level
        tried = played(exercise, plan)
        best = tried if tried.score >= best.score else best
        yield best


def try_out(exercise: Exercise) -> Trial:
    idle, hoarded = played(exercise, {}), hoard(exercise)
    *_, found = islice(improvements(exercise, max(idle, hoarded, key=lambda game: game.score)), TRIES)
    return Trial(idle, hoarded, found, played(exercise, exercise.stored_plan) if exercise.strategy else None)
