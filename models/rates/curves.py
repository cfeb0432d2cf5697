"""Zero curves: from zero rates as they are, or bootstrapped from par yields."""

import math
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from ..book.dates import YEAR, Floats, add_months, day_number
from ..core.errors import InputError

COUPON_MONTHS = {"half_yearly": 6, "yearly": 12}
Quotes = tuple[tuple[float, float], ...]
"""Terms in years with their rates, shortest first."""


@dataclass(frozen=True, eq=False)
class Curve:
    """Continuously compounded zero rates, linear between the points and flat beyond them."""

    years: Floats
    rates: Floats
    origin: str
    """Where it is from, to follow "discounted on"."""
    parameter: str
    """What gave it: zero_rate, curve or curve_points."""
    bootstrapped: bool = False

    def at(self, years: Floats) -> Floats:
        return np.interp(years, self.years, self.rates)


def _par_bond(years: float, coupon: float, as_of: date, step: int) -> tuple[Floats, Floats]:
    """Times and payments of a bond of 1 issued on `as_of`, on the calendar that the book's own bonds follow."""
    today, months = day_number(as_of), 12 * years
    if abs(months - round(months)) < 0.01 and round(months):
        months = round(months)
        maturity = int(add_months(np.array([today]), months)[0])
    else:
        maturity = today + max(round(years * YEAR), 1)
    if months < step:
        time = (maturity - today) / YEAR
        return np.array([time]), np.array([1 + coupon * time])
    count = math.ceil(months / step)
    days = add_months(np.full(count, maturity), -step * np.arange(count)[::-1]) - today
    payments = np.full(count, coupon * step / 12)
    payments[0] *= months / step - (count - 1)  # a short first period
    payments[-1] += 1
    return np.maximum(days, 0) / YEAR, payments


def _bootstrap(quotes: Quotes, as_of: date, step: int) -> tuple[list[float], list[float]] | float:
    """Each zero rate in turn, by Newton's method, so that its bond is worth 1. Else the term that has none."""
    knots: list[float] = []
    rates: list[float] = []
    for years, coupon in quotes:
        times, payments = _par_bond(years, coupon, as_of, step)
        if knots and times[-1] <= knots[-1]:
            return years
        knots.append(times[-1])
        known = np.interp(times, knots, [*rates, 0]) * times
        own = np.interp(times, knots, [0] * len(rates) + [1]) * times
        rate = rates[-1] if rates else 0.0
        for _ in range(100):
            values = payments * np.exp(-known - own * rate)
            excess, slope = values.sum() - 1, values @ own
            if abs(excess) < 1e-14:
                break
            if slope < 1e-100:
                return years
            rate += max(-0.05, min(0.5, excess / slope))
        else:
            return years
        rates.append(rate)
    return knots, rates


@lru_cache(maxsize=64)
def build_curve(quotes: Quotes, coupon_months: int | None, as_of: date, origin: str, parameter: str) -> Curve:
    """`coupon_months` is None for zero rates."""
    if coupon_months is None:
        terms, rates = np.array(quotes).T
        return Curve(terms, rates, origin, parameter)
    solved = _bootstrap(quotes, as_of, coupon_months)
    if not isinstance(solved, tuple):
        raise InputError(
            f"In {origin}, no zero rate prices the bond of {solved:g} years at par. Check that yield against its "
            "neighbours, and keep the terms at least a day apart.",
            parameter,
        )
    return Curve(np.array(solved[0]), np.array(solved[1]), origin, parameter, bootstrapped=True)
