"""Basel's nineteen time buckets. They end on calendar dates, so a five-year bond is in the fifth year."""

from datetime import date
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..book.dates import Floats, Integers, days_to_months_ahead

_MONTHS = [1, 3, 6, 9, 12, 18, *range(24, 121, 12), 180, 240]
MIDPOINTS = np.array([0.0028, 0.0417, 0.1667, 0.375, 0.625, 0.875, 1.25, 1.75, *np.arange(2.5, 10), 12.5, 17.5, 25])
LABELS = (
    "Overnight",
    "To 1 m",
    *(f"{start}–{end} m" if end <= 12 else f"{start / 12:g}–{end / 12:g} y" for start, end in pairwise(_MONTHS)),
    "Over 20 y",
)
WITHIN_A_YEAR = 2 + _MONTHS.index(12)
"""How many buckets make up the first year."""


@lru_cache(maxsize=16)
def _first_days(as_of: date) -> Integers:
    return np.array([-1, 1, *days_to_months_ahead(as_of, _MONTHS)]) + 1


def midpoints_by_day(as_of: date, length: int) -> Floats:
    return np.repeat(MIDPOINTS, np.diff(np.minimum(_first_days(as_of), length), append=length))


def by_bucket(daily: Floats, as_of: date) -> Floats:
    starts, totals = _first_days(as_of), np.zeros(len(LABELS))
    starts = starts[starts < len(daily)]
    totals[: len(starts)] = np.add.reduceat(daily, starts)
    return totals
