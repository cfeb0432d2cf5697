"""Sorts contracts into classes, and totals each class's balances and flows. Done once for each load and date."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ..core.results import lazy
from .contracts import among
from .dates import YEAR, Floats, Integers, Mask, day_number, day_numbers
from .flows import Amounts, Flows, Payments, total_by
from .schedules import Schedule, Terms
from .vocabulary import ASSETS, LENDING, LIABILITIES, PLEDGES, SWAPS, TERM_FUNDING

HALF_YEAR = 182
LOW_RISK_WEIGHT = 0.35
_RATE_SENSITIVE = ("security", *LENDING, *TERM_FUNDING)


def terms_of(contracts: pd.DataFrame, today: int, kind: Integers | None = None) -> Terms:
    return Terms(
        kind=np.zeros(len(contracts), np.int64) if kind is None else kind,
        amount=contracts["amount"].to_numpy(),
        rate=contracts["rate"].to_numpy(),
        start=day_numbers(contracts["start"]),
        maturity=today + contracts["due_day"].to_numpy(np.int64),
        frequency=contracts["frequency"].to_numpy(np.int64),
        annuity=among(contracts["repayment"], ["annuity"]),
        linear=among(contracts["repayment"], ["linear"]),
    )


def is_running(contracts: pd.DataFrame, today: int) -> Mask:
    """Contracts with a schedule ahead of them, as against funding that is simply due at once."""
    return (contracts["due_day"].to_numpy() > 0) & (day_numbers(contracts["maturity"]) > today)


def due_between(contracts: pd.DataFrame, as_of: date, first: int, last: int) -> Amounts:
    """Each contract's own principal and interest from day `first` to day `last`."""
    today = day_number(as_of)
    terms, running = terms_of(contracts, today), is_running(contracts, today)
    scheduled = running & ~among(contracts["product"], SWAPS)
    principal = np.where(~running & (terms.maturity > today) & (first == 1), terms.amount, 0)
    interest = np.zeros(len(contracts))
    principal[scheduled], interest[scheduled] = Schedule(terms[scheduled], today).between(first, last)
    return Amounts(principal, interest)


def _pieces(contracts: pd.DataFrame, today: int) -> pd.DataFrame:
    """Splits each encumbered contract in two, so that a class is wholly free or wholly pledged."""
    pieces = contracts.drop(columns=["row", "name"])
    amount, encumbered = pieces["amount"].to_numpy(), pieces["encumbered"].to_numpy()
    if not encumbered.any():
        return pieces.assign(pledge=pd.Categorical.from_codes(np.zeros(len(pieces), np.int8), PLEDGES))
    share = np.divide(encumbered, amount, out=np.zeros(len(amount)), where=amount != 0).clip(0, 1)
    days = day_numbers(pieces["encumbered_until"]) - today
    pledge = np.where(share > 0, 3 - (days < YEAR) - (days < HALF_YEAR), 0)
    partly = (share > 0) & (share < 1)
    weight = np.concatenate([np.where(partly, share, 1), 1 - share[partly]])
    pledge = np.concatenate([pledge, np.zeros(partly.sum(), np.int64)])
    if partly.any():
        pieces = pd.concat([pieces, pieces[partly]], ignore_index=True)
    return pieces.assign(
        amount=pieces["amount"] * weight,
        market_value=pieces["market_value"] * weight,
        pledge=pd.Categorical.from_codes(pledge, PLEDGES),
    )


def _traits(pieces: pd.DataFrame) -> pd.DataFrame:
    """What sets a class apart. A trait that no rule reads for a product is blanked, to keep classes few."""
    product = pieces["product"]
    return pd.DataFrame(
        {
            "product": product,
            "counterparty": pieces["counterparty"],
            "currency": pieces["currency"],
            "hqla": pieces["hqla"].where(among(product, ["security", "repo", "reverse_repo"]), "none"),
            "held_to_maturity": pieces["held_to_maturity"],
            "pledge": pieces["pledge"],
            "low_risk_weight": among(product, LENDING) & (pieces["risk_weight"] <= LOW_RISK_WEIGHT),
            "overdue": pieces["overdue"],
            "floating": among(product, _RATE_SENSITIVE) & pieces["reprice"].notna(),
            "dated": pieces["due_day"] > 0,
        },
        copy=False,
    )


def _classify(pieces: pd.DataFrame) -> tuple[pd.DataFrame, Integers]:
    traits, key = _traits(pieces), np.zeros(len(pieces), np.int64)
    for _, trait in traits.items():
        coded = isinstance(trait.dtype, pd.CategoricalDtype)
        key = key * (len(trait.cat.categories) if coded else 2) + (trait.cat.codes if coded else trait).to_numpy()
    kind, keys = pd.factorize(key, sort=True)
    example = np.zeros(len(keys), np.int64)
    example[kind] = np.arange(len(kind))
    classes = traits.iloc[example].reset_index(drop=True)
    product, amount = classes["product"], pieces["amount"].to_numpy()
    receives, pays = among(product, [*ASSETS, "swap_receive_fixed"]), among(product, [*LIABILITIES, "swap_pay_fixed"])
    sides = [among(product, ASSETS), among(product, LIABILITIES), among(product, ["equity"])]
    return classes.astype(dict.fromkeys(["product", "counterparty", "currency", "hqla", "pledge"], object)).assign(
        side=np.select(sides, ["asset", "liability", "equity"], "off_balance"),
        sign=receives.astype(float) - pays,
        amount=total_by(kind, amount, len(keys)),
        market_value=total_by(kind, pieces["market_value"].to_numpy(), len(keys)),
        annual_interest=total_by(kind, amount * pieces["rate"].to_numpy(), len(keys)),
    ), kind


def _lump(terms: Terms, day: Any) -> Payments:
    days = np.broadcast_to(day, terms.kind.shape).astype(np.int64)
    return Payments(terms.kind, days, terms.amount, np.zeros(len(days)))


@dataclass(frozen=True, eq=False)
class Projection:
    """Contracts as of a date, each in its own currency. `Book` says what the classes and flows hold."""

    contracts: pd.DataFrame
    as_of: date

    @lazy
    def _sorted(self) -> tuple[pd.DataFrame, Terms, Mask, Floats]:
        """The classes; and for each piece its terms, whether it is running, and the day on which its rate resets."""
        today = day_number(self.as_of)
        pieces = _pieces(self.contracts, today)
        classes, kind = _classify(pieces)
        reset = np.maximum(day_numbers(pieces["reprice"]) - today, 1)
        return classes, terms_of(pieces, today, kind), is_running(pieces, today), reset

    @property
    def classes(self) -> pd.DataFrame:
        return self._sorted[0]

    def _is(self, *products: str) -> Mask:
        return self.classes["product"].isin(products).to_numpy()

    @lazy
    def payments(self) -> Flows:
        classes, terms, running, _ = self._sorted
        today = day_number(self.as_of)
        scheduled = Schedule(terms[running & ~self._is(*SWAPS)[terms.kind]], today)
        at_once = _lump(terms[~running & (terms.maturity > today)], 1)
        return Flows.gather([*scheduled.payments(), at_once], len(classes))

    @lazy
    def repricing(self) -> Flows:
        return Flows.gather(self._repricing_parts(), len(self.classes))

    def _repricing_parts(self) -> Iterator[Payments]:
        classes, terms, running, reset = self._sorted
        today = day_number(self.as_of)
        sensitive = self._is(*_RATE_SENSITIVE) & ~classes["overdue"].to_numpy()
        floating, dated = classes["floating"].to_numpy(), classes["dated"].to_numpy()
        yield self.payments.of_classes(sensitive & ~floating)

        floats = (sensitive & floating)[terms.kind]
        resets_first = floats & running & (today + reset < terms.maturity)
        yield from Schedule(terms[resets_first], today).payments_until(today + reset[resets_first].astype(np.int64))
        yield from Schedule(terms[floats & running & ~resets_first], today).payments()

        on_call = (sensitive & ~dated & self._is(*LENDING))[terms.kind]
        yield _lump(terms[on_call | (floats & ~running & dated[terms.kind])], 1)
        perpetual = floats & (~dated & self._is("security"))[terms.kind]
        yield _lump(terms[perpetual], reset[perpetual])

        swaps = self._is(*SWAPS)[terms.kind] & running
        yield from Schedule(terms[swaps], today).payments()

    @lazy
    def floating_legs(self) -> Flows:
        classes, terms, running, reset = self._sorted
        swaps = self._is(*SWAPS)[terms.kind] & running
        day = np.minimum(np.nan_to_num(reset[swaps], nan=1), terms.maturity[swaps] - day_number(self.as_of))
        return Flows.gather([_lump(terms[swaps], day)], len(classes))
