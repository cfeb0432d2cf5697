"""Contracts' payments, totalled without ever being listed.

With n payments left and a rate of i a period, payment j = 0, …, n − 1 repays p·g^j of principal, and pays i on what
is then outstanding. An annuity has g = 1 + i and p = A·i/(g^n − 1), a linear contract g = 1 and p = A/n, and a bullet
p = 0. Contracts of one class that pay on the same dates share a *lane*, and only lanes' totals are ever
formed. The annuities' p·g^j takes a multiplication a payment; all the rest is a running sum.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ..core.results import lazy
from .columns import among
from .dates import LAST_DAY, YEAR, Floats, Integers, Mask, day_numbers, is_month_end, join, split
from .flows import Payments, total_by

CHUNK = 65_536
"""Contracts stepped together: enough that the loop over payments costs little beside them."""
_BAND = 128
"""They differ by less than this in their number of payments, so that few ride along after their last."""


def _taken(values: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """A term that is the same for all takes no memory, and stays so."""
    return (
        np.broadcast_to(values[:1], len(positions))
        if values.strides == (0,) and len(values)
        else values.take(positions)
    )


@dataclass(frozen=True)
class Terms:
    """What decides contracts' payments. Dates are day numbers, and NaN where there is none. `amount` is principal."""

    kind: Integers
    amount: Floats
    rate: Floats
    start: Floats
    maturity: Integers
    frequency: Integers
    annuity: Mask
    linear: Mask
    reset: Floats
    repaid_from: Floats
    stated_interest: Floats

    @classmethod
    def of(cls, contracts: pd.DataFrame, today: int) -> "Terms":
        start = day_numbers(contracts["start"])
        return cls(
            kind=np.zeros(len(contracts), np.int64),
            amount=contracts["face_value"].to_numpy(),
            rate=contracts["rate"].to_numpy(),
            start=start,
            maturity=today + contracts["due_day"].to_numpy(np.int64),
            frequency=contracts["frequency"].to_numpy(np.int64),
            annuity=among(contracts["repayment"], ["annuity"]),
            linear=among(contracts["repayment"], ["linear"]),
            reset=np.maximum(day_numbers(contracts["reprice"]), np.fmax(start, today + 1)),
            repaid_from=day_numbers(contracts["repaid_from"]),
            stated_interest=contracts["stated_interest"].to_numpy(),
        )

    def __getitem__(self, rows: Mask | Integers) -> "Terms":
        positions = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Terms(*(_taken(getattr(self, field.name), positions) for field in fields(self)))

    def replace(self, **terms: np.ndarray) -> "Terms":
        return replace(self, **terms)

    def paying(self, coupon: Floats) -> "Terms":
        """Terms whose interest is `coupon` on these balances. An annuity keeps its shape, and is scaled instead."""
        level = self.annuity & (np.abs(self.rate) > 1e-9)
        return self.replace(
            amount=self.amount * np.divide(coupon, self.rate, out=np.ones(len(level)), where=level),
            rate=np.where(level, self.rate, coupon),
            annuity=level,
            linear=self.linear | (self.annuity & ~level),
            stated_interest=np.full(len(level), np.nan),
        )


def _payment_day(maturity: Integers, start: Floats) -> tuple[Integers, Integers]:
    """The month of maturity, and the day of the month on which payments fall.

    A maturity at a month's end means month ends, unless the start has its day number and is no month's end.
    """
    month, day = split(maturity)
    ends = np.flatnonzero(is_month_end(month, day))
    start_month, start_day = split(np.where(np.isnan(start[ends]), maturity[ends], start[ends]).astype(np.int64))
    day[ends[(start_day != day[ends]) | is_month_end(start_month, start_day)]] = LAST_DAY
    return month, day


class Schedule:
    """The payments of contracts that mature after `today`. One with a frequency of 0 has a single payment."""

    def __init__(self, terms: Terms, today: int) -> None:
        """Payments count from `today`, or from the start if that is later."""
        self.terms, self.today = terms, today
        self.periodic = terms.frequency > 0
        self.step = np.maximum(terms.frequency, 1)
        self.last_month, self.day_of_month = _payment_day(terms.maturity, terms.start)
        begins = np.fmax(terms.start, today).astype(np.int64) if (terms.start > today).any() else np.array([today])
        self.count = np.maximum(self.payments_after(begins), 1)
        self.accrues_from = np.where(np.isnan(terms.start), today, terms.start)
        years = np.where(self.periodic, terms.frequency / 12, (terms.maturity - self.accrues_from) / YEAR)
        self.period_rate = terms.rate * years
        self.bullet = ~(self.periodic & (terms.annuity | terms.linear))
        self.growth = np.where(self.periodic & terms.annuity, self.period_rate, 0)
        """g − 1."""

    @lazy
    def _odd_first(self) -> tuple[Integers, Integers, Floats]:
        """The contracts whose next payment has other interest than a whole period's: its day, and the difference."""
        terms, stated = self.terms, ~np.isnan(self.terms.stated_interest)
        rows = np.flatnonzero(stated | (self.periodic & (terms.start > self.today - 31 * self.step)))
        month, day = self.last_month[rows] - self.count[rows] * self.step[rows], self.day_of_month[rows]
        before, first = join(month, day), join(month + self.step[rows], day)
        first = np.where(self.periodic[rows], first, terms.maturity[rows])
        amount, start = terms.amount[rows], terms.start[rows]
        interest = np.where(
            stated[rows], terms.stated_interest[rows], amount * terms.rate[rows] * (first - start) / YEAR
        )
        odd = stated[rows] | (start > before)
        return rows[odd], (first - self.today)[odd], (interest - amount * self.period_rate[rows])[odd]

    def payments_after(self, day: Integers) -> Integers:
        month, _ = split(day)
        months = self.last_month - month - (join(month, self.day_of_month) <= day)
        return np.where(self.periodic, np.maximum(months // self.step + 1, 0), self.terms.maturity > day)

    def made_by(self, day: Integers) -> Integers:
        return np.maximum(self.count - self.payments_after(day), 0)

    def date(self, payment: Integers) -> Integers:
        """The date of a payment, where the next is 0 and the one before it −1."""
        return join(self.last_month - (self.count - 1 - payment) * self.step, self.day_of_month)

    def repaid(self, payments: Integers | int) -> Floats:
        """The share of the principal that the first so many instalments repay. A bullet has none."""
        log_growth, level, per_unit = self._amortising
        return (np.expm1(payments * log_growth) + level * payments) * per_unit

    @lazy
    def _amortising(self) -> tuple[Floats, Mask, Floats]:
        log_growth = np.log1p(self.growth)
        whole = np.expm1(self.count * log_growth)
        level = whole == 0  # adding is far quicker than choosing
        return log_growth, level, ~self.bullet / (whole + level * self.count)

    def balance(self, date: Integers) -> Floats:
        """The principal that is left after any payment on that date."""
        return self.terms.amount * (1 - self.repaid(self.made_by(date))) * (date < self.terms.maturity)

    def between(self, first: int, last: int) -> tuple[Floats, Floats]:
        """Each contract's principal and interest from day `first` to day `last`, in closed form."""
        before, through = (self.made_by(np.array([self.today + day])) for day in (first - 1, last))
        made, amount = through - before, self.terms.amount
        principal = amount * np.where(
            self.bullet, (made > 0) & (through == self.count), self.repaid(through) - self.repaid(before)
        )
        level = amount * (self.repaid(1) + self.period_rate)
        mean_balance = amount * np.where(self.bullet, 1, 1 - (before + through - 1) / (2 * self.count))
        interest = np.where(self.growth != 0, made * level - principal, made * mean_balance * self.period_rate)
        rows, day, difference = self._odd_first
        interest[rows] += difference * ((day >= first) & (day <= last))
        return principal, interest

    def payments(self) -> Iterator[Payments]:
        yield from self._instalments(self.count)
        terms = self.terms[self.bullet]
        yield Payments(terms.kind, terms.maturity - self.today, terms.amount, np.zeros(len(terms.kind)))

    def _at_reset(self) -> tuple[Integers, Integers, Floats, Floats]:
        """The reset's date, the payments made by then, the principal left, and the interest accrued on it."""
        terms, reset = self.terms, self.terms.reset.astype(np.int64)
        made = self.made_by(reset)
        left = terms.amount * (1 - self.repaid(made))
        since = np.where(self.periodic, np.fmax(self.date(made - 1), terms.start), self.accrues_from)
        since = np.where(np.isnan(terms.stated_interest), since, np.maximum(since, self.today))
        return reset, made, left, left * terms.rate * np.maximum(reset - since, 0) / YEAR

    def payments_until_reset(self) -> Iterator[Payments]:
        """The payments up to a reset before maturity, and on it the rest of the principal with its accrued interest."""
        reset, made, left, accrued = self._at_reset()
        yield from self._instalments(made)
        yield Payments(self.terms.kind, reset - self.today, left, accrued)

    def interest_after_reset(self) -> Iterator[Payments]:
        """On each later payment date, the interest that has accrued since the reset."""
        _, made, _, accrued = self._at_reset()
        yield from (part.interest_only() for part in self._instalments(self.count))
        yield from (part.interest_only(-1) for part in self._instalments(made))
        following = np.where(self.periodic, self.date(made), self.terms.maturity)
        yield Payments(self.terms.kind, following - self.today, np.zeros(len(made)), -accrued)

    def _instalments(self, counts: Integers) -> Iterator[Payments]:
        """The first `counts` payments of each contract, less the principal of bullets."""
        terms = self.terms
        once = ~self.periodic & (counts > 0)
        interest = (terms.amount * self.period_rate)[once]
        yield Payments(terms.kind[once], terms.maturity[once] - self.today, np.zeros(len(interest)), interest)

        rows, day, difference = self._odd_first
        yield Payments(terms.kind[rows], day, np.zeros(len(rows)), difference * (counts[rows] > 0))
        rows = np.flatnonzero(self.periodic & (counts > 0))
        if not rows.size:
            return
        band = counts[rows] // _BAND
        first_month = (self.last_month - (self.count - 1) * self.step)[rows]
        parts = [band, terms.kind[rows], self.step[rows], first_month - first_month.min(), self.day_of_month[rows]]
        lanes = np.ravel_multi_index(parts, [part.max() + 1 for part in parts])
        order = np.argsort(lanes)
        cuts = sorted({*np.bincount(band).cumsum()[:-1].tolist(), *range(CHUNK, len(order), CHUNK)} - {0})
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
