"""The terms on which a bank in trouble gets money: from depositors, buyers, the central bank and new owners.

None of this is in the paper. The forms and their default sizes are ours, chosen for teaching and not estimated.
"""

import math
from typing import Any

import numpy as np

from .ladder import PerPath
from .parameters import ASSETS, StressParameters

_MOST_POINTS = 3


def _points(premium: float) -> float:
    """What a premium p counts for, in percentage points: 3·(1 − e^(−p/3%)). Paying far more only looks desperate."""
    return -_MOST_POINTS * math.expm1(-100 * premium / _MOST_POINTS)


def with_premium(today: StressParameters, usual_duration: float) -> StressParameters:
    """Inflow is multiplied by 1 + draw·points, and withdrawals above the usual are divided by 1 + calm·points."""
    if not (premium := today.deposit_premium):
        return today
    draw = 1 + today.premium_draw * _points(premium)
    changed: dict[str, Any] = {
        "deposit_rate": today.deposit_rate + premium,
        "demand_rate": today.demand_rate + premium,
        "deposit_inflow": today.deposit_inflow * draw,
        "demand_inflow": today.demand_inflow * draw,
        "demand_duration": calmed(today.demand_duration, usual_duration, today),
        "early_withdrawal": today.early_withdrawal / _calm(today),
    }
    return today.model_copy(update=changed)


def _calm(today: StressParameters) -> float:
    return 1 + today.premium_calm * _points(today.deposit_premium)


def calmed(duration: float, usual_duration: float, today: StressParameters) -> float:
    if duration >= usual_duration or not today.deposit_premium:
        return duration
    return 1 / (1 / usual_duration + (1 / duration - 1 / usual_duration) / _calm(today))


def price_after_impact(sold: PerPath, opening: StressParameters) -> PerPath:
    """As a share of the price of a small sale: 1 − impact × sold / (a tenth of the opening assets)."""
    tenth = sum(getattr(opening, name) for name in ASSETS) / 10
    return np.maximum(1 - opening.sale_impact * sold / tenth, 0.0) if tenth else 1.0


class Pledges:
    """Loans count as collateral once they have been pledged for `pledge_days` without a break."""

    def __init__(self, opening: StressParameters) -> None:
        self._wait = opening.pledge_days
        self._level = opening.pledged_loans
        self._earlier: list[tuple[int, float]] = []
        """Each level that has been left, with the first day on which it no longer counts."""

    def accepted(self, day: int, level: float) -> float:
        if level != self._level:
            self._earlier = [own for own in (*self._earlier, (day + self._wait, self._level)) if own[0] > day]
            self._level = level
        return min([level, *(earlier for until, earlier in self._earlier if until > day)])


def issue_shares(amount: float, worth: PerPath, opening_worth: float, discount: float) -> tuple[PerPath, PerPath]:
    """The cash that an issue brings, and the share of the bank that its existing owners keep.

    Shares worth A sell for A·(1 − d), with d = 1 − (1 − discount)·min(worth / opening worth, 1). The existing owners
    bear A·d, so an issue is cut to worth / d.
    """
    worth = np.maximum(worth, 0.0)
    intact = np.minimum(worth, opening_worth) / opening_worth if opening_worth > 0 else np.sign(worth)
    price = (1 - discount) * intact
    borne = np.minimum(amount * (1 - price), worth)
    proceeds = price * np.where(price < 1, borne / np.where(price < 1, 1 - price, 1), amount)
    after = worth + proceeds
    return proceeds, np.where(after > 0, (worth - borne) / np.where(after > 0, after, 1), 1.0)
