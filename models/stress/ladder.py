"""The transport equation ∂x/∂t + ∂x/∂τ = u(t, τ) (Selyutin and Rudenko, equations 2 and 3).

With steps of one day in both time t and age τ, the solution is an exact shift. So amounts are filed under
the day on which they fall due, and nothing has to move.
"""

import math
from collections import defaultdict
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .parameters import Profile

Array = NDArray[np.float64]
Mix = tuple[float, ...]
PerPath = Any
"""A float for one path, or an array with one value a path. The same arithmetic serves both."""

_LAST_CLASS = 1095
_DUST = 1e-12
_REBASE_BELOW = 1e-200


def class_ends(longest_term: int) -> tuple[int, ...]:
    return (30, 90, 180, 365, _LAST_CLASS, longest_term)


def _spread(ends: tuple[int, ...], weights: tuple[float, ...]) -> Array:
    widths = np.diff((0, *ends))
    return np.repeat(np.array(weights) / sum(weights) / widths, widths)


@lru_cache(maxsize=32)
def term_density(mix: Mix, longest_term: int) -> Array:
    """The share of new business that has each term, from 1 day up: even within each class."""
    return _spread(class_ends(longest_term), mix)


def opening_ladder(total: float, mix: Mix, longest_term: int, profile: Profile | None) -> Array:
    """Amounts by remaining term, from 1 day up. In a steady book, x(s) ∝ P(term ≥ s)."""
    if profile:
        return total * _spread(*zip(*profile, strict=True))
    steady = np.cumsum(term_density(mix, longest_term)[::-1])[::-1]
    return total * (steady / steady.sum())


@lru_cache(maxsize=4)
def _discounting(rate: float, length: int) -> tuple[Array, Array]:
    """e^(−δs) and s·e^(−δs) for s = 1 … length days, with δ = ln(1 + r) a year."""
    terms = np.arange(1.0, length + 1)
    factors = np.exp(-math.log1p(rate) / 365 * terms)
    return factors, terms * factors


def value_and_duration(amounts: Array, rate: float) -> tuple[float, float]:
    """Present value X* = Σ x(s)·e^(−δs) and Macaulay duration Σ s·x(s)·e^(−δs) / X*, in days."""
    factors, weights = _discounting(rate, len(amounts))
    value = float(factors.dot(amounts))
    return value, float(weights.dot(amounts)) / value if value > 0 else math.nan


class Ladder:
    """One book in full: what falls due on each future day."""

    def __init__(self, opening: Array, longest_term: int, days: int) -> None:
        self._longest_term = longest_term
        self._span = max(len(opening), longest_term)
        self._due = np.zeros(days + self._span)
        self._due[: len(opening)] = opening
        self._today = 0
        self.remaining = self._due[: self._span]
        """Amounts by remaining term, from 1 day up."""

    def advance(self, removed_share: float, new: float, mix: Mix) -> None:
        """Pass a day: what fell due leaves, a share of the rest is removed early, and new business arrives."""
        self._today += 1
        self.remaining = self._due[self._today : self._today + self._span]
        if removed_share:
            self.remaining *= 1 - removed_share
        if new:
            density = term_density(mix, self._longest_term)
            self.remaining[:_LAST_CLASS] += new * density[:_LAST_CLASS]
            self.remaining[_LAST_CLASS : self._longest_term] += new * density[-1]  # level, and up to a century long


@lru_cache(maxsize=2048)
def _steps(mix: Mix, longest_term: int) -> list[tuple[int, float]]:
    """The terms at which the density of new business steps up or down, and by how much."""
    edges, whole = (0, *class_ends(longest_term)), sum(mix)
    levels = [share / whole / (end - start) for share, (start, end) in zip(mix, pairwise(edges), strict=True)]
    steps = zip(edges, pairwise((0.0, *levels, 0.0)), strict=True)
    return [(edge + 1, after - before) for edge, (before, after) in steps if after != before]


class Repayments:
    """A book's total and daily repayment alone, for many paths at once.

    New business is even within a class, so it alters the day-to-day change in repayments on only seven
    days. Keeping those changes makes a day's cost independent of the longest term.
    """

    def __init__(self, total: float, opening: Array, longest_term: int, days: int) -> None:
        self.total: PerPath = total
        self._longest_term = longest_term
        self._opening = [0.0, *opening[:days].tolist(), *[0.0] * (days - len(opening))]
        self._opening_kept = 1.0
        self._days = days
        self._change: defaultdict[int, PerPath] = defaultdict(float)
        self._change_kept = 1.0
        """What removals have left of `_change`, so that a removal need not go through the days."""
        self._from_new: PerPath = 0.0
        self._turnover: PerPath = total

    def collect(self, day: int) -> PerPath:
        self._from_new = self._from_new + self._change_kept * self._change.pop(day, 0.0)
        due = self._opening_kept * self._opening[day] + self._from_new
        left = self.total - due * (due > 0)
        # Running sums leave rounding dust in a book that has run off; it goes with the last payment.
        left = abs(left * (left > _DUST * self._turnover))
        due, self.total = self.total - left, left
        return due

    def remove(self, share: float) -> PerPath:
        kept = 1 - share
        self._opening_kept *= kept
        self._from_new = self._from_new * kept
        self._change_kept *= kept
        if self._change_kept < _REBASE_BELOW:
            pending = self._change.items() if kept else ()
            self._change = defaultdict(float, {day: self._change_kept * change for day, change in pending})
            self._change_kept = 1.0
        removed, self.total = self.total * share, self.total * kept
        return removed

    def add(self, day: int, amount: PerPath, mix: Mix) -> None:
        self.total = self.total + amount
        self._turnover = self._turnover + amount
        for term, step in _steps(mix, self._longest_term):
            if day + term > self._days:
                break
            self._change[day + term] += step / self._change_kept * amount
