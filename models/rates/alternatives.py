"""What the figures of rate risk assume unless they are told, and the limits that they are held to."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..book.book import Book
from ..book.contracts import with_usual_resets
from ..book.dates import Mask
from ..book.sensitivities import Alternative, Verdict
from ..book.vocabulary import RATE_SENSITIVE
from ..core.units import Unit, show
from .parameters import MarketParameters

SHARE = Unit("percent", decimals=1)
_PREPAYMENT, _BETA_STEP = 0.1, 0.25


def _taken_as_fixed(book: Book) -> Mask:
    return book.where(product="loan", overdue=False) & book.took("rate_type")


def _without_margin(book: Book) -> Mask:
    return book.where(product=RATE_SENSITIVE, overdue=False) & book.took("margin")


def _without_rate(book: Book) -> Mask:
    return book.where(product="demand_deposit") & book.took("rate")


def _implied_margin(contracts: pd.DataFrame) -> pd.DataFrame:
    """The whole rate stands in for the margin, and the curve takes today's index off it. A rate of 0 was not given."""
    known = contracts["rate"] != 0
    return contracts.assign(margin=contracts["rate"].where(known), margin_implied=known)


def _floored_at_zero(contracts: pd.DataFrame) -> pd.DataFrame:
    return contracts.assign(rate_floor=np.nan_to_num(contracts["rate_floor"]))


def _of_book(book: Book) -> Iterator[Alternative]:
    if _taken_as_fixed(book).any():
        yield Alternative(
            "rate_type",
            "your loans with no rate type are floating",
            "To settle this, add a column 'rate_type'.",
            book=lambda book: book.revised(_taken_as_fixed, lambda own: with_usual_resets(own, book.as_of)),
        )
    if _without_margin(book).any():
        yield Alternative(
            "margin",
            "floating rates with no margin have the one that today's curve implies",
            "To settle this, add a column 'margin'.",
            book=lambda book: book.revised(_without_margin, _implied_margin),
        )
    if _without_rate(book).any():
        yield Alternative(
            "rate",
            "demand deposits with no rate cannot go below 0%",
            "To settle this, give them a 'rate' or a 'rate_floor'.",
            book=lambda book: book.revised(_without_rate, _floored_at_zero),
        )


def alternatives(book: Book, chosen: MarketParameters) -> Iterator[Alternative]:
    yield from _of_book(book)
    if book.where(product="loan", floating=False).any():
        if_so = f"fixed-rate loans prepay at {_PREPAYMENT:.0%} a year"
        yield Alternative("prepayment", if_so, "To settle this, set the prepayment rate.", {"prepayment": _PREPAYMENT})
    if book.where(product="demand_deposit").any():
        no_core = {"core_share": dict.fromkeys(chosen.core_share, 0.0)}
        yield Alternative(
            "core_share", "no deposit is core", "To settle this, set the core share (core_share).", no_core
        )
        for beta in (chosen.pass_through + _BETA_STEP, chosen.pass_through - _BETA_STEP):
            if_so = f"the deposit beta is {beta:.0%}"
            yield Alternative(
                "pass_through", if_so, "To settle this, set the deposit beta (pass_through).", {"pass_through": beta}
            )


def share_verdict(measure: str, subject: str, amount: float, tier1: float | None, limit: float) -> Verdict:
    """For a fall that may be `limit` of Tier 1 at most."""
    if tier1 is None or tier1 <= 0:
        return Verdict(measure, subject, None, "not defined", None if tier1 is None else bool(amount <= 0), 0)
    share = amount / tier1
    return Verdict(measure, subject, share, f"{show(share, SHARE)} of Tier 1", bool(share <= limit), share / limit)
