"""Contracts' payments, totalled without ever being listed.

With n payments left and a rate of i a period, payment j = 0, …, n − 1 repays p·g^j of principal, and pays i on what
is then outstanding. An annuity has g = 1 + i and p = A·i/(g^n − 1), a linear contract g = 1 and p = A/n, and a bullet
p = 0. Contracts of one class that pay on the same dates share a *lane*, and only lanes' totals are ever
formed. The annuities' p·g^j takes a multiplication a payment; all the rest is a running sum.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np

from .dates import YEAR, Floats, Integers, Mask, join, split
from .flows import Payments, total_by

CHUNK = 16_384
"""Contracts stepped together: few enough to stay in the processor's cache."""
_BAND = 64
"""They differ by less than this in their number of payments, so that few ride along after their last."""


@dataclass(frozen=True)
class Terms:
    """Contracts that mature after `today`. Dates are day numbers, and `start` is NaN where it is not known."""

    kind: Integers
    amount: Floats
    rate: Floats
    start: Floats
    maturity: Integers
    frequency: Integers
    annuity: Mask
    linear: Mask

    def __getitem__(self, rows: Mask) -> "Terms":
        positions = np.flatnonzero(rows)
        return Terms(*(getattr(self, field.name).take(positions) for field in fields(self)))


class Schedule:
    """The payment dates and balances of contracts. One with a frequency of 0 has a single payment."""

    def __init__(self, terms: Terms, today: int) -> None:
        self.terms, self.today = terms, today
        self.periodic = terms.frequency > 0
        self.step = np.maximum(terms.frequency, 1)
        self.last_month, self.day_of_month = split(terms.maturity)
        self.count = self.payments_after(np.array([today]))
        self.accrues_from = np.where(np.isnan(terms.start), today, terms.start)
        years = np.where(self.periodic, terms.frequency / 12, (terms.maturity - self.accrues_from) / YEAR)
        self.period_rate = terms.rate * years
        self.bullet = ~(self.periodic & (terms.annuity | terms.linear))
        self.growth = np.where(self.periodic & terms.annuity, self.period_rate, 0)
        """g − 1."""

    def payments_after(self, day: Integers) -> Integers:
        month, _ = split(day)
        months = self.last_month - month - (join(month, self.day_of_month) <= day)
        return np.where(self.periodic, np.maximum(months // self.step + 1, 0), self.terms.maturity > day)

    def date(self, payment: Integers) -> Integers:
        """The date of a payment, where the next is 0 and the one before it −1."""
        return join(self.last_month - (self.count - 1 - payment) * self.step, self.day_of_month)

    def repaid(self, payments: Integers | int) -> Floats:
        """The share of the principal that the first so many instalments repay. A bullet has none."""
        log_growth = np.log1p(self.growth)
        whole = np.expm1(self.count * log_growth)
        share = np.divide(np.expm1(payments * log_growth), whole, out=payments / self.count, where=whole != 0)
        return np.where(self.bullet, 0, share)

    def between(self, first: int, last: int) -> tuple[Floats, Floats]:
        """Each contract's principal and interest from day `first` to day `last`, in closed form."""
        before, through = (self.count - self.payments_after(np.array([self.today + day])) for day in (first - 1, last))
        made, amount = through - before, self.terms.amount
        principal = amount * np.where(
            self.bullet, (made > 0) & (through == self.count), self.repaid(through) - self.repaid(before)
        )
        level = amount * (self.repaid(1) + self.period_rate)
        mean_balance = amount * np.where(self.bullet, 1, 1 - (before + through - 1) / (2 * self.count))
        return principal, np.where(self.growth != 0, made * level - principal, made * mean_balance * self.period_rate)

    def payments(self) -> Iterator[Payments]:
        yield from self._instalments(self.count)
        terms = self.terms[self.bullet]
        yield Payments(terms.kind, terms.maturity - self.today, terms.amount, np.zeros(len(terms.kind)))

    def payments_until(self, reset: Integers) -> Iterator[Payments]:
        """The payments up to a date before maturity, and on it the rest of the principal with its accrued interest."""
        made = self.count - self.payments_after(reset)
        yield from self._instalments(made)
        terms = self.terms
        left = terms.amount * (1 - self.repaid(made))
        since = np.where(self.periodic, np.fmax(self.date(made - 1), terms.start), self.accrues_from)
        yield Payments(terms.kind, reset - self.today, left, left * terms.rate * np.maximum(reset - since, 0) / YEAR)

    def _instalments(self, counts: Integers) -> Iterator[Payments]:
        """The first `counts` payments of each contract, less the principal of bullets."""
        terms = self.terms
        once = ~self.periodic & (counts > 0)
        interest = (terms.amount * self.period_rate)[once]
        yield Payments(terms.kind[once], terms.maturity[once] - self.today, np.zeros(len(interest)), interest)

        rows = np.flatnonzero(self.periodic & (counts > 0))
        if not rows.size:
            return
        band = counts[rows] // _BAND
        first_month = (self.last_month - (self.count - 1) * self.step)[rows]
        parts = [band, terms.kind[rows], self.step[rows], first_month - first_month.min(), self.day_of_month[rows]]
        lanes = np.ravel_multi_index(parts, [part.max() + 1 for part in parts])
        order = np.argsort(lanes)
        cuts = np.union1d(np.flatnonzero(np.diff(band[order])) + 1, np.arange(CHUNK, len(order), CHUNK))
        first_principal = terms.amount * self.repaid(1)
        for chunk in np.split(order, cuts):
            own = rows[chunk]
            yield self._total_lanes(own, lanes[chunk], counts[own], first_principal[own])

    def _total_lanes(self, rows: Integers, lanes: Integers, counts: Integers, first: Floats) -> Payments:
        """`rows` come lane by lane, and `first` is the principal of each one's first payment."""
        is_leader = np.diff(lanes, prepend=-1) != 0
        lane, starts, steps = np.cumsum(is_leader) - 1, np.flatnonzero(is_leader), int(counts.max())
        rate, growth = self.period_rate[rows], self.growth[rows]
        grows = growth != 0
        last_cell = (counts - 1) * len(starts) + lane

        def while_paying(values: Floats) -> Floats:
            ending = total_by(last_cell, values, steps * len(starts)).reshape(steps, -1)
            return ending[::-1].cumsum(axis=0)[::-1]

        even = first * ~grows
        growing = np.zeros((steps, len(starts)))
        if grows.any():
            kept, own_starts = np.unique(lane[grows], return_index=True)
            growing[: counts[grows].max(), kept] = _geometric(first[grows], growth[grows], counts[grows], own_starts)
        principal = while_paying(even) + growing
        # An annuity's interest falls by as much as its principal rises, and a linear contract's by i·p a step.
        level = while_paying(self.terms.amount[rows] * rate + first * grows)
        interest = level - growing - np.arange(steps)[:, None] * while_paying(even * rate)

        step, column = np.nonzero(np.arange(steps)[:, None] < np.maximum.reduceat(counts, starts))
        leader = rows[starts][column]
        month = self.last_month[leader] - (self.count[leader] - 1 - step) * self.step[leader]
        day = join(month, self.day_of_month[leader]) - self.today
        return Payments(self.terms.kind[leader], day, principal[step, column], interest[step, column])


def _geometric(first: Floats, growth: Floats, counts: Integers, starts: Integers) -> Floats:
    """Σ p·g^j over the contracts that still pay, with a row for each j and a column for each lane."""
    by_end = np.argsort(counts.astype(np.int16), kind="stable")
    ended = np.searchsorted(counts[by_end], np.arange(counts.max() + 1), side="right").tolist()
    totals, due, factor = np.empty((counts.max(), len(starts))), first.copy(), 1 + growth
    for row, (before, after) in zip(totals, pairwise(ended), strict=True):
        np.add.reduceat(due, starts, out=row)
        if after > before:
            due[by_end[before:after]] = 0
        due *= factor
    return totals
