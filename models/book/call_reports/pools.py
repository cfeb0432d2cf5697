"""Call reports as pools of like contracts. Every bank has the same pools, in amounts of its own."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..dates import YEAR, Floats
from ..vocabulary import ASSETS
from . import items
from .filing import Filings, ratio

UNINSURED = 0.4
_PARTS = 4
_BANDS = ((0, 0.25), (0.25, 1), (1, 3), (3, 5), (5, 15), (15, 30))
_MBS_BANDS = ((1, 6), (6, 16))
"""As annuities, these have about the reported lives: up to three years, and longer."""
_DEPOSIT_BANDS = ((0, 0.25), (0.25, 1), (1, 3), (3, 5))
_BORROWING_BANDS = ((0, 1), (1, 3), (3, 5), (5, 10))
_OVERNIGHT = (1 / YEAR, 1 / YEAR)
_ANNUITY = {"repayment": "annuity", "frequency": 1}
_BLANK = {
    "counterparty": "corporate", "pledged": 0.0, "price": 1.0, "hqla": "none", "reset_months": np.nan,
    "repayment": "bullet", "frequency": 0, "risk_weight": 1.0, "held_to_maturity": False, "non_performing": False,
}  # fmt: skip

INTEREST_OF = {
    line: kind
    for kind, lines in {
        "balances": ("Reserves", "Due from banks", "Federal funds sold", "Reverse repos"),
        "securities": ("Bonds", "Mortgage pass-throughs", "Other mortgage securities"),
        "loans": ("Floating-rate loans", "Home loans", "Other loans"),
        "other": ("Other assets",),
        "demand": ("Interest-bearing deposits",),
        "time": ("Time deposits",),
        "borrowing": ("Borrowing", "Subordinated debt", "Federal funds purchased", "Repos"),
    }.items()
    for line in lines
}
"""The kind of reported interest that each line shares. Other lines bear none."""


class Pool(NamedTuple):
    line: str
    amount: Floats
    terms: Mapping[str, Any]
    """The book's fields. A number may differ by bank."""
    band: tuple[float, float] | None = None
    """The years over which its maturities are spread."""

    @property
    def is_asset(self) -> bool:
        return self.terms["product"] in ASSETS


def _share(part: Floats, whole: Floats) -> Floats:
    return np.nan_to_num(ratio(part, whole)).clip(0, 1)


def _securities(filings: Filings) -> Iterator[Pool]:
    total = filings.total
    held, whole = total("1754"), total("1754", "1773")
    banded = total(*(item for bands in items.ISSUERS for item in bands))
    prices = {True: np.nan_to_num(ratio(total("1771"), held), nan=1), False: 1.0}
    kinds: Sequence[tuple[str, Sequence[tuple[float, float]], Mapping[str, Any]]] = (
        ("Bonds", _BANDS, {"repayment": "bullet", "frequency": 6}),
        ("Mortgage pass-throughs", _BANDS, _ANNUITY),
        ("Other mortgage securities", _MBS_BANDS, _ANNUITY),
    )
    usual = {"product": "security", "counterparty": "sovereign", "pledged": _share(total("0416"), whole)}
    for (line, bands, terms), (codes, issuers) in zip(kinds, items.ISSUERS.items(), strict=True):
        levels: dict[str, Any] = {}
        for level, own in issuers.items():
            levels[level] = np.minimum(_share(total(*own), total(*codes)), 1 - sum(levels.values()))
        in_bands = [np.nan_to_num(ratio(total(code), banded)) for code in codes]
        for level, share in (levels | {"none": 1 - sum(levels.values())}).items():
            for is_held, part in ((True, held), (False, whole - held)):
                traits = {**usual, **terms, "hqla": level, "held_to_maturity": is_held, "price": prices[is_held]}
                for in_band, band in zip(in_bands, bands, strict=True):
                    yield Pool(line, in_band * share * part, traits, band)
    yield Pool("Bonds", whole * (banded <= 0), usual)


def _loans(filings: Filings) -> Iterator[Pool]:
    total, performing = filings.total, filings.balances["loans"]
    scale = _share(performing, total(*items.HOME_LOANS, *items.OTHER_LOANS))
    first, second = (total(items.HOME_LOANS[band], items.OTHER_LOANS[band]) for band in (0, 1))
    due_soon = _share(total("A247") - second, first)
    for line, codes, who, weight in (
        ("Home loans", items.HOME_LOANS, "retail", 0.5),
        ("Other loans", items.OTHER_LOANS, "corporate", 1),
    ):
        usual = {"product": "loan", "counterparty": who, "risk_weight": weight, "frequency": 1}
        floating, *fixed = (total(own) * scale for own in codes)
        for share, band in ((due_soon, (0, 1)), (1 - due_soon, (1, 5))):
            yield Pool("Floating-rate loans", floating * share, usual | {"reset_months": 1}, band)
        for amount, years in zip(fixed, _BANDS[1:], strict=True):
            yield Pool(line, amount, usual | (_ANNUITY if years[0] >= 1 else {}), years)
    yield Pool("Nonaccrual loans", total("2122") - performing, {"product": "loan", "non_performing": True})


def _assets(filings: Filings) -> Iterator[Pool]:
    total = filings.total
    reserves = np.fmin(filings.known("0090"), total("0071"))
    cash, placed = {"product": "cash", "counterparty": "central_bank"}, {"counterparty": "bank"}
    yield Pool("Cash", total("0081"), cash)
    yield Pool("Reserves", reserves, cash)
    yield Pool("Due from banks", total("0071") - reserves, placed | {"product": "nostro"})
    yield Pool("Federal funds sold", total("B987"), placed | {"product": "loan"}, _OVERNIGHT)
    yield Pool("Reverse repos", total("B989"), placed | {"product": "reverse_repo"}, _OVERNIGHT)
    yield from _securities(filings)
    yield from _loans(filings)
    yield Pool("Other assets", filings.balances["other"], {"product": "other_asset"})


def _funding(filings: Filings) -> Iterator[Pool]:
    total, balances = filings.total, filings.balances
    deposits, uninsured = total("2200"), filings.known("5597")
    brokered = _share(total("2365"), deposits)
    corporate = np.minimum(np.where(np.isnan(uninsured), UNINSURED, _share(uninsured, deposits)), 1 - brokered)
    unpaid = deposits - balances["demand"] - balances["time"]
    for who, share in (("financial", brokered), ("corporate", corporate), ("retail", 1 - brokered - corporate)):
        demand, term = ({"product": own, "counterparty": who} for own in ("demand_deposit", "term_deposit"))
        yield Pool("Non-interest deposits", share * unpaid, demand | {"rate_cap": 0.0})
        yield Pool("Interest-bearing deposits", share * balances["demand"], demand)
        for *codes, band in zip(items.SMALL_TIME_DEPOSITS, items.LARGE_TIME_DEPOSITS, _DEPOSIT_BANDS, strict=True):
            yield Pool("Time deposits", share * total(*codes), term, band)
    owed: dict[str, Any] = {"product": "borrowing", "counterparty": "financial"}
    for *codes, band in zip(items.ADVANCES, items.OTHER_BORROWING, _BORROWING_BANDS, strict=True):
        yield Pool("Borrowing", total(*codes), owed | {"frequency": 3}, band)
    yield Pool("Subordinated debt", total("3200"), owed | {"frequency": 6}, _BORROWING_BANDS[-1])
    yield Pool("Federal funds purchased", total("B993"), owed, _OVERNIGHT)
    yield Pool("Repos", total("B995"), owed | {"product": "repo"}, _OVERNIGHT)
    yield Pool("Other liabilities", total("2948") - deposits - balances["borrowing"], {"product": "other_liability"})
    yield Pool("Equity", total("3210", "3000"), {"product": "equity"})
    for who, undrawn in items.UNDRAWN.items():
        yield Pool("Undrawn lines", total(*undrawn), {"product": "credit_line", "counterparty": who})


def pools_of(filings: Filings) -> list[Pool]:
    return [*_assets(filings), *_funding(filings)]


def rows_of(pool: Pool, amount: float, rate: float) -> Iterator[dict[str, Any]]:
    """A few contracts that stand for this much of the pool. Terms that differ by bank are the first bank's."""
    terms = {name: value[0] if isinstance(value, np.ndarray) else value for name, value in pool.terms.items()}
    first, last = pool.band or (np.nan, np.nan)
    parts = _PARTS if first < last else 1
    for part in range(parts):
        due = np.rint((first + (last - first) * (part + 0.5) / parts) * YEAR)
        yield _BLANK | terms | {"line": pool.line, "amount": amount / parts, "rate": rate, "due": due}


def positions(rows: Sequence[Mapping[str, Any]], as_of: date) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    return table.assign(
        name=table["line"],
        maturity=(pd.Timestamp(as_of) + pd.to_timedelta(table["due"], "D")).astype("datetime64[s]"),
        rate_type=np.where(table["reset_months"] > 0, "floating", "fixed"),
        market_value=table["amount"] * table["price"],
        encumbered=table["amount"] * table["pledged"],
        currency="USD",
        as_of=np.datetime64(as_of, "s"),
    ).drop(columns=["due", "pledged", "price"])
