"""Totals each class's flows. Done once for each load and date."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from ..core.results import lazy
from . import optionlets
from .classes import classify, pieces_of
from .columns import among
from .dates import Floats, Integers, Mask, day_number, day_numbers, split
from .flows import Amounts, Flows, Payments
from .pools import plans
from .schedules import Terms
from .vocabulary import LENDING, RATE_SENSITIVE, SWAPS, TERM_FUNDING

_PARALLEL_FROM = 100_000
ANNUITY_INDEX = 0.03
"""The index at which an annuity with a margin and no rate amortises. Its interest follows the curve."""


def is_running(contracts: pd.DataFrame, today: int) -> Mask:
    """Contracts with a schedule ahead of them, as against funding that is simply due at once or after notice."""
    return (contracts["due_day"].to_numpy() > 0) & (day_numbers(contracts["maturity"]) > today)


def due_between(contracts: pd.DataFrame, as_of: date, first: int, last: int) -> Amounts:
    """Each contract's own principal and interest from day `first` to day `last`."""
    today = day_number(as_of)
    terms, running = Terms.of(contracts, today), is_running(contracts, today)

    def within(dates: Floats | Integers) -> Mask:
        return (dates >= today + first) & (dates <= today + last)

    principal, interest = terms.amount * (~running & within(terms.maturity)), np.zeros(len(contracts))
    scheduled = np.flatnonzero(running & ~among(contracts["product"], SWAPS))
    for rows, plan in plans(terms[scheduled], today):
        principal[scheduled[rows]], interest[scheduled[rows]] = plan.between(first, last)
    return Amounts(principal - contracts["forward_amount"].to_numpy() * within(terms.start), interest)


def _lump(terms: Terms, day: np.ndarray) -> Payments:
    days = np.broadcast_to(day, terms.kind.shape).astype(np.int64)
    return Payments(terms.kind, days, terms.amount, np.zeros(len(days)))


@dataclass(frozen=True, eq=False)
class Projection:
    """Contracts as of a date, each in its own currency. `Book` says what the classes and flows hold."""

    contracts: pd.DataFrame
    as_of: date

    @property
    def _today(self) -> int:
        return day_number(self.as_of)

    @lazy
    def _pieces(self) -> pd.DataFrame:
        return pieces_of(self.contracts, self._today)

    @lazy
    def _classified(self) -> tuple[pd.DataFrame, Terms]:
        pieces = self._pieces
        with ThreadPoolExecutor(1) as pool:
            terms = pool.submit(Terms.of, pieces, self._today)
            classes, kind = classify(pieces)
            return classes, terms.result().replace(kind=kind)

    @property
    def classes(self) -> pd.DataFrame:
        return self._classified[0]

    @property
    def _terms(self) -> Terms:
        return self._classified[1]

    @lazy
    def _running(self) -> Mask:
        return is_running(self._pieces, self._today)

    def _column(self, name: str) -> Any:
        return self._pieces[name].to_numpy()

    def _is(self, *products: str) -> Mask:
        return among(self._pieces["product"], products)

    def _gather(self, parts: Iterator[Payments]) -> Flows:
        return Flows.gather(parts, len(self.classes))

    def _paid(self, terms: Terms, rows: Mask) -> Iterator[Payments]:
        def pay(positions: Integers) -> list[Payments]:
            return [part for _, plan in plans(terms[positions], self._today) for part in plan.payments()]

        running = np.flatnonzero(rows & self._running)
        if len(running) < _PARALLEL_FROM:
            yield from pay(running)
        else:
            # Contracts that pay together stay together. The parts are the same on any machine, and so are the sums.
            part = np.minimum(split(terms.maturity[running])[1], 28) // 8
            with ThreadPoolExecutor(2) as pool:
                yield from chain.from_iterable(pool.map(pay, (running[part == own] for own in range(4))))
        at_once = terms[rows & ~self._running & (terms.maturity > self._today)]
        yield _lump(at_once, at_once.maturity - self._today)

    @lazy
    def payments(self) -> Flows:
        return self._gather(self._paid(self._terms, ~self._is(*SWAPS)))

    def _repaid_with_principal(self, amounts: Floats) -> Flows:
        amounts = amounts * ~self._column("forward")
        parts = self._paid(self._terms.replace(amount=amounts), amounts != 0) if amounts.any() else ()
        return self._gather(part._replace(interest=np.zeros(len(part.day))) for part in parts)

    @lazy
    def premiums(self) -> Flows:
        return self._repaid_with_principal(self._column("amount") - self._terms.amount)

    @lazy
    def collateral_margins(self) -> Flows:
        excess = self._column("market_value") - self._terms.amount
        return self._repaid_with_principal(excess * self._is("repo", "reverse_repo"))

    def contracts_of(self, classes: Mask) -> pd.DataFrame:
        """Those with a piece in these classes."""
        wanted = np.zeros(len(self.contracts), bool)
        wanted[self._column("contract")[classes[self._terms.kind]]] = True
        return self.contracts[wanted].reset_index(drop=True)

    @lazy
    def maturities(self) -> pd.DataFrame:
        terms = self._terms[self._is(*TERM_FUNDING, "reverse_repo") & (self._column("due_day") > 0)]
        due = terms.maturity - self._today
        term = np.where(terms.start < terms.maturity, terms.maturity - terms.start, 2 * due).astype(np.int64)
        return pd.DataFrame({"kind": terms.kind, "due": due, "term": term, "principal": terms.amount})

    @lazy
    def deposit_bounds(self) -> pd.DataFrame:
        rows = self._is("demand_deposit")
        rate = self._terms.rate[rows]
        headroom = {
            "to_floor": rate - self._column("rate_floor")[rows],
            "to_cap": self._column("rate_cap")[rows] - rate,
        }
        headroom = {name: np.nan_to_num(room.clip(0).round(5), nan=np.inf) for name, room in headroom.items()}
        cells = pd.DataFrame({"kind": self._terms.kind[rows], **headroom, "principal": self._terms.amount[rows]})
        return cells.groupby(["kind", *headroom], as_index=False).sum()

    @lazy
    def _floats(self) -> Mask:
        return self._is(*RATE_SENSITIVE) & self._column("floating") & ~self._column("overdue")

    @lazy
    def _resets_first(self) -> Mask:
        return self._running & (self._terms.reset < self._terms.maturity)

    @lazy
    def _amortising(self) -> Terms:
        """With a rate to amortise at, for those that have only a margin."""
        unfixed = self._column("rate_unfixed")
        return self._terms.replace(rate=np.where(unfixed, self._column("margin") + ANNUITY_INDEX, self._terms.rate))

    def _until_reset(self, terms: Terms, rows: Mask) -> Iterator[Payments]:
        for _, plan in plans(terms[rows & self._resets_first], self._today):
            yield from plan.payments_until_reset()
        yield from self._paid(terms, rows & ~self._resets_first)

    def _coupons_until_reset(self, coupon: Floats, rows: Mask) -> Iterator[Payments]:
        if rows.any():
            yield from (part.interest_only() for part in self._until_reset(self._amortising.paying(coupon), rows))

    def _coupons_after_reset(self, coupon: Floats, rows: Mask) -> Iterator[Payments]:
        rows = rows & self._floats & self._resets_first
        for _, plan in plans(self._amortising[rows].paying(coupon[rows]), self._today):
            yield from plan.interest_after_reset()

    @lazy
    def repricing(self) -> Flows:
        return self._gather(self._repricing_parts())

    def _repricing_parts(self) -> Iterator[Payments]:
        terms, classes, margin = self._amortising, self.classes, self._column("margin")
        fixed = classes["product"].isin(RATE_SENSITIVE) & ~classes["overdue"] & ~classes["floating"]
        yield self.payments.of_classes(fixed.to_numpy())
        yield from self._until_reset(terms, self._floats)
        unfixed = self._floats & self._column("rate_unfixed")
        yield from self._coupons_until_reset(np.full(len(margin), -ANNUITY_INDEX), unfixed)
        yield from self._coupons_after_reset(margin, np.nan_to_num(margin) != 0)
        undated = (self._column("due_day") == 0) & ~self._column("overdue")
        # One that has yet to start comes back no sooner than it is paid out.
        on_call = terms[undated & self._is(*LENDING)]
        yield _lump(on_call, np.fmax(on_call.start - self._today, 1))
        perpetual = terms[undated & self._floats & self._is("security")]
        yield _lump(perpetual, perpetual.reset - self._today)
        # A margin on a swap's floating leg is a fixed payment the other way.
        yield from self._paid(terms.replace(rate=terms.rate - np.nan_to_num(margin)), self._is(*SWAPS))

    @lazy
    def index_interest(self) -> Flows:
        unfixed = self._floats & self._column("rate_unfixed")
        whole, implied = np.ones(len(unfixed)), self._column("margin_implied")
        return self._gather(
            chain(self._coupons_until_reset(whole, unfixed), self._coupons_after_reset(-whole, implied))
        )

    @lazy
    def floating_legs(self) -> Flows:
        swaps = self._terms[self._is(*SWAPS) & self._running]
        date = np.where(swaps.start > self._today, swaps.start, np.minimum(swaps.reset, swaps.maturity))
        return self._gather(iter([_lump(swaps, date - self._today)]))

    @lazy
    def optionlets(self) -> pd.DataFrame:
        margin, step = self._column("margin"), self._column("reset_months").astype(np.int64)
        swap = self._is(*SWAPS)
        parts = [pd.DataFrame(np.zeros((0, len(optionlets.COLUMNS))), columns=optionlets.COLUMNS)]
        unknown = (np.isnan(margin) | self._column("margin_implied")) & ~swap  # a swap's rate is that of its other leg
        over_index = np.where(unknown, self._terms.rate, np.nan_to_num(margin))
        for bound in ("rate_floor", "rate_cap"):
            strike = self._column(bound) - over_index
            for relative in (False, True):
                rows = (self._floats | swap) & self._resets_first & ~np.isnan(strike) & (unknown == relative)
                if rows.any():
                    pooled = optionlets.pool_options(self._amortising[rows], strike[rows], step[rows], self._today)
                    parts.append(pooled.assign(is_cap=bound == "rate_cap", over_todays_index=relative))
        types = {"kind": np.int64, "day": np.int64, "is_cap": bool, "over_todays_index": bool}
        return pd.concat([part.astype(types) for part in parts], ignore_index=True)
