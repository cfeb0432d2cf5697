"""What each decision did: the simulation is repeated with the decisions added one at a time."""

import math
from typing import Any

import pandas as pd

from .parameters import StressParameters
from .schedule import build_schedule
from .simulation import each_day, rounding_floor

MOST_ROWS = 20
_SAME_MOVE_DAYS = 10
Change = dict[str, Any]


def _moves(changes: list[Change]) -> list[list[Change]]:
    """Dragging a lever while the simulation plays records it day after day; that is one move."""
    moves: list[list[Change]] = []
    for change in sorted(changes, key=lambda change: change["day"]):
        last = moves[-1][-1] if moves else None
        if last and last.keys() == change.keys() and change["day"] - last["day"] <= _SAME_MOVE_DAYS:
            moves[-1].append(change)
        else:
            moves.append([change])
    size = max(1, math.ceil(len(moves) / MOST_ROWS))
    return [[change for move in moves[i : i + size] for change in move] for i in range(0, len(moves), size)]


def _outcome(parameters: StressParameters, changes: list[Change]) -> tuple[int, float]:
    """Whole days before cash or equity first turns negative, and the existing owners' equity on the last day."""
    parameters = parameters.model_copy(update={"changes": tuple(changes)})
    survived, floor = parameters.days, rounding_floor(parameters)
    for day, bank in enumerate(each_day(parameters, build_schedule(parameters), paths=1)):
        if bank.cash < floor or bank.equity < floor:
            survived = min(survived, max(day - 1, 0))
    return survived, bank.equity * bank.owners_share


def debrief(parameters: StressParameters, last_day: int) -> pd.DataFrame:
    """Doing nothing, then a row for each move. The gains add up to the whole simulation's against doing nothing."""
    so_far = parameters.model_copy(update={"days": last_day})
    made: list[Change] = []
    rows = [(0, "", *_outcome(so_far, made))]
    for move in _moves([change for change in parameters.changes if change["day"] <= last_day]):
        made += move
        levers = dict.fromkeys(name for change in move for name in change if name != "day")
        rows.append((move[0]["day"], " ".join(levers), *_outcome(so_far, made)))
    frame = pd.DataFrame(rows, columns=["day", "levers", "days_survived", "equity"])
    return frame.assign(days_gained=frame["days_survived"].diff(), equity_gained=frame["equity"].diff())
