"""Reverse stress: how much harsher a run must be to break the bank, alone or with a second shock."""

import math
from collections.abc import Sequence

import numpy as np

from ..book.dates import Floats, Integers
from ..book.vocabulary import COUNTERPARTIES
from .survival import Survival

SEVERITIES = {
    "haircut": ("haircut",),
    "lines": ("credit_drawn", "liquidity_drawn"),
    "renewal": ("not_renewed", "repos_not_renewed"),
}
"""The shares that each second shock raises."""
_LARGEST_MULTIPLE = 1e300
_HALVINGS = 60


def lowest_position(run: Survival, multiple: float) -> float:
    position = run.before_run - run.withdrawn_at(multiple)
    return float(position[int(position[0] >= 0) :].min())


def breaking_multiple(run: Survival) -> float | None:
    """The largest factor on the run-off intensities that the bank lasts through, to the end of `run`."""
    floor = -run.tolerance / 2  # half, so that the answer still lasts once it has been rounded into shares

    def lasts(multiple: float) -> bool:
        return lowest_position(run, multiple) >= floor

    if not lasts(0):
        return 0.0
    if lasts(_LARGEST_MULTIPLE):
        return None
    low, high = 0.0, 1.0
    while lasts(high):
        low, high = high, min(4 * high, _LARGEST_MULTIPLE)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if lasts(middle) else (low, middle)
    return low if abs(run.withdrawn_at(low)[-1] - run.withdrawn_at(0)[-1]) > run.tolerance else 0.0


def scaled_runoff(run: Survival, multiple: float) -> dict[str, float]:
    return {who: -math.expm1(-rate) for who, rate in zip(COUNTERPARTIES, run.scaled_intensities(multiple), strict=True)}


def survival_map(run: Survival, multiples: Floats, severity: str, steps: Sequence[float]) -> Integers:
    """Days lasted, with a column for each multiple and a row for each step from the scenario's shares to 100%."""
    withdrawn = np.array([run.withdrawn_at(multiple) for multiple in multiples])

    def harsher(step: float) -> Survival:
        raised = {
            name: {key: share + step * (1 - share) for key, share in getattr(run.scenario, name).items()}
            for name in SEVERITIES[severity]
        }
        return run.changed(**raised)

    return np.array([run.days_lasted(harsher(step).before_run - withdrawn) for step in steps])
