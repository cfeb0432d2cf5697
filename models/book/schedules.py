"""Contracts' payments, totalled without ever being listed.

With n payments left and a rate of i a period, payment j = 0, …, n − 1 repays p·g^j of principal, and pays i on what
is then outstanding. An annuity has g = 1 + i and p = A·i/(g^n − 1), a linear contract g = 1 and p = A/n, and a bullet
p = 0. Contracts of one class that pay on the same dates share a *lane*, and all lanes step forward together.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np

from .dates import YEAR, Floats, Integers, Mask, join, split
from .flows import Payments

CHUNK = 16_384
"""Contracts stepped together: few enough to stay in the processor's cache."""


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

    def __getitem__(self, rows: Mask | Integers) -> "Terms":
        return Terms(*(getattr(self, field.name)[rows] for field in fields(self)))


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
        first_month = self.last_month - (self.count - 1) * self.step
        parts = [part[rows] for part in (terms.kind, self.step, first_month, self.day_of_month)]
        parts[2] -= parts[2].min()
        lanes = np.ravel_multi_index(parts, [part.max() + 1 for part in parts])
        order = np.argsort(lanes)
        first_principal = terms.amount * self.repaid(1)
        for start in range(0, len(order), CHUNK):
            chunk = order[start : start + CHUNK]
            chunk = chunk[np.argsort(-counts[rows[chunk]], kind="stable")]
            yield self._step_through(rows[chunk], lanes[chunk], counts, first_principal)

    def _step_through(self, rows: Integers, lanes: Integers, counts: Integers, first_principal: Floats) -> Payments:
        """`rows` come longest first, so that the contracts and the lanes that still pay are always the first few."""
        _, leaders, lane = np.unique(lanes, return_index=True, return_inverse=True)
        lane, leaders = np.argsort(np.argsort(leaders))[lane], rows[np.sort(leaders)]
        steps = np.arange(counts[rows[0]])
        balance, principal = self.terms.amount[rows], first_principal[rows]
        rate, growth = self.period_rate[rows], 1 + self.growth[rows]
        principals, interests = [], []
        for paying in np.searchsorted(-counts[rows], -steps).tolist():
            due, owed, own = principal[:paying], balance[:paying], lane[:paying]
            principals.append(np.bincount(own, due))
            interests.append(np.bincount(own, owed * rate[:paying]))
            owed -= due
            due *= growth[:paying]

        widths = [len(totals) for totals in principals]
        leader = np.concatenate([leaders[:width] for width in widths])
        to_go = self.count[leader] - 1 - np.repeat(steps, widths)
        day = join(self.last_month[leader] - to_go * self.step[leader], self.day_of_month[leader]) - self.today
        return Payments(self.terms.kind[leader], day, np.concatenate(principals), np.concatenate(interests))
