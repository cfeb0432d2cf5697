"""What the user assumes of one line of the book. Rate risk and income read the same list."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import field_validator

from ..book.dates import Floats
from ..core.parameters import About, Parameters
from ..core.units import MONTHS, PERCENT, RATE, RATE_MOVE, TEXT, YEARS

MOST_LINES = 200
LONGEST_NEW_TERM = 600
OTS_CURVE = (0.2406, 0.1389, 5.952, 1.089)
"""The US Office of Thrift Supervision's, for 30-year fixed-rate mortgages."""
_FASTEST_PREPAYMENT = 0.99


class LineAssumptions(Parameters):
    line: Annotated[str, About("Line", TEXT)]
    growth: Annotated[float | None, About("Growth", RATE, -0.9, 2)] = None
    spread: Annotated[float | None, About("Spread", RATE_MOVE, -0.5, 1)] = None
    term_months: Annotated[float | None, About("Term", MONTHS, 0.03, LONGEST_NEW_TERM)] = None
    beta: Annotated[float | None, About("Beta", PERCENT, 0, 2)] = None
    beta_down: Annotated[float | None, About("Beta in a fall", PERCENT, 0, 2)] = None
    speed: Annotated[float | None, About("Speed", PERCENT, 0.001, 1)] = None
    migration: Annotated[float | None, About("Migration", PERCENT, 0, 1)] = None
    prepayment: Annotated[float | None, About("Prepayment", RATE, 0, 1)] = None
    refinancing: Annotated[bool | None, About("Refinancing")] = None
    core_share: Annotated[float | None, About("Core share", PERCENT, 0, 1)] = None
    core_life: Annotated[float | None, About("Core life", YEARS, 0, 30)] = None

    @field_validator("line", mode="before")
    @classmethod
    def _number_as_text(cls, line: object) -> object:
        return str(line) if type(line) is int else line

    @property
    def stated(self) -> dict[str, Any]:
        return self.model_dump(exclude={"line"}, exclude_none=True)


def refinancing_rate(coupon: ArrayLike, market_rate: ArrayLike, curve: tuple[float, ...] = OTS_CURVE) -> Floats:
    """The yearly prepayment rate c = a − b·atan(k·(x − coupon / market rate))."""
    level, height, steepness, centre = curve
    incentive = np.asarray(coupon) / np.maximum(market_rate, 1e-4)
    return np.clip(level - height * np.arctan(steepness * (centre - incentive)), 0, 1)


def left_after_a_month(prepayment: ArrayLike) -> Floats:
    return (1 - np.minimum(prepayment, _FASTEST_PREPAYMENT)) ** (1 / 12)
