"""Calendar arithmetic on whole arrays. A date is a count of days since 1970, and a month a count of months."""

from datetime import date
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

YEAR = 365
MAX_MONTHS = 1200
_FIRST_MONTH, _LAST_MONTH = -12 * 2100, 12 * 8200


@cache
def _first_days() -> Integers:
    """A look-up table, since numpy converts between months and days slowly."""
    return np.arange(_FIRST_MONTH, _LAST_MONTH).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def day_number(day: date) -> int:
    return (day - date(1970, 1, 1)).days


def day_numbers(dates: "pd.Series[Any]") -> Floats:
    """NaN where there is no date."""
    days = dates.to_numpy("datetime64[s]")
    return np.where(np.isnat(days), np.nan, days.view(np.int64) // 86_400)


def as_dates(days: Floats) -> NDArray[np.datetime64]:
    missing = np.isnan(days)
    dates = (np.where(missing, 0, days).astype(np.int64) * 86_400).view("datetime64[s]")
    dates[missing] = np.datetime64("NaT", "s")
    return dates


def split(days: Integers) -> tuple[Integers, Integers]:
    """Each date's month, and its day of that month counted from 0."""
    first = _first_days()
    month = (days / 30.436875 - 0.5).astype(np.int64) - (days < 15) - _FIRST_MONTH  # right, or one too early
    month += first[month + 1] <= days
    return month + _FIRST_MONTH, days - first[month]


def join(month: Integers, day_of_month: Integers) -> Integers:
    """That day of the month, or the last day of a shorter month."""
    first = _first_days()
    return np.minimum(first[month - _FIRST_MONTH] + day_of_month, first[month - _FIRST_MONTH + 1] - 1)


def add_months(days: Integers, months: Integers | int) -> Integers:
    month, day_of_month = split(days)
    return join(month + months, day_of_month)


def days_to_months_ahead(as_of: date, months: list[int]) -> list[int]:
    today = day_number(as_of)
    return (add_months(np.full(len(months), today), np.array(months)) - today).tolist()


def spell(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
