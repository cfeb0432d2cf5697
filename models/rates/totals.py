"""A book's repricing flows, added up once by currency and line. A slider reads nothing else."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..book import Book
from ..book.columns import among
from ..book.dates import YEAR, Floats, Mask
from ..book.vocabulary import COUNTERPARTIES, RESERVES, SWAPS
from ..core.errors import InputError
from .options import CapsAndFloors

MOST_CURRENCIES = 30
AT_MARKET = ("bank", "financial")
"""Depositors who get the whole of a move in rates, at once."""
ASSET_LINES = {"securities": "Securities", "fixed_loans": "Fixed-rate loans", "other_lending": "Other lending"}
LIABILITY_LINES = {"demand_deposits": "Demand deposits", "term_deposits": "Term deposits", "funding": "Other funding"}
LINES = ASSET_LINES | LIABILITY_LINES | {"swaps": "Swaps"}


@dataclass(frozen=True, eq=False)
class Stream:
    """Flows on each day from 0, positive where the bank receives them."""

    principal: Floats
    total: Floats
    """With interest."""


@dataclass(frozen=True, eq=False)
class RepricingTotals:
    """One currency's part of the book, in the reporting currency."""

    currency: str
    streams: dict[str, Stream]
    """The contractual ones: every line but demand deposits. They lack the interest that the curve decides."""
    index_interest: dict[tuple[str, int], Floats]
    """By line and months of the index: what an index of 100% would add to the flows."""
    floating_legs: Floats
    """The swaps' notionals that bear interest from today to their reset."""
    options: CapsAndFloors | None
    demand_deposits: dict[str, float]
    """By counterparty."""
    deposit_bounds: pd.DataFrame
    """As `Book.deposit_bounds`, with `at_market` for the deposits of banks and other financial firms."""
    cash: float
    rate_insensitive_assets: float
    """What counts at its amount under every shock, cash included."""
    rate_insensitive_liabilities: float

    @property
    def moves(self) -> bool:
        return bool(self.demand_deposits) or any(
            len(stream.total) > 2 or stream.total[1] for stream in self.streams.values()
        )


def without_flows(book: Book) -> Mask:
    """Fixed-rate securities with no maturity."""
    return book.where(product="security", dated=False, floating=False, overdue=False)


def _stream(principal: Floats, interest: Floats) -> Stream:
    """Cut after its last flow, but never before day 1."""
    length = np.flatnonzero((principal != 0) | (interest != 0)).max(initial=1) + 1
    return Stream(principal[:length].copy(), (principal + interest)[:length])


def _options(book: Book, own: Mask, members: dict[str, Mask]) -> CapsAndFloors | None:
    """The bank holds the floors on what it receives and the caps on what it pays, and has written the others."""
    cells = book.optionlets[own[book.optionlets["kind"]]]
    if cells.empty:
        return None
    kind = cells["kind"].to_numpy()
    line = np.select(list(members.values()), [list(LINES).index(name) for name in members])
    receives = np.where(members["swaps"], -1, 1) * book.columns["sign"]
    held = receives[kind] * np.where(cells["is_cap"], -1, 1)
    cells = cells.assign(line=line[kind], tenor=book.columns["index_months"][kind] / 12, years=cells["day"] / YEAR)
    keys = ["line", "is_cap", "over_todays_index", "strike", "tenor", "years"]
    amounts = ["notional_years", "first_notional"]
    pooled = cells[amounts].mul(held, axis=0).groupby([cells[name] for name in keys]).sum().reset_index()
    return CapsAndFloors(**{name: pooled[name].to_numpy() for name in (*keys, *amounts)})


def _deposit_bounds(book: Book, own: Mask) -> pd.DataFrame:
    cells = book.deposit_bounds[own[book.deposit_bounds["kind"]]]
    cells = cells.assign(at_market=book.where(counterparty=AT_MARKET)[cells["kind"]])
    return cells.groupby(["at_market", "to_floor", "to_cap"], as_index=False)["principal"].sum()


def _of_currency(book: Book, currency: str) -> RepricingTotals:
    own, sign, amount = book.where(currency=currency), book.columns["sign"], book.columns["amount"]
    members = {
        "securities": book.where(product="security"),
        "fixed_loans": book.where(product="loan", floating=False),
        "other_lending": book.where(product="loan", floating=True) | book.where(product="reverse_repo"),
        "term_deposits": book.where(product="term_deposit"),
        "funding": book.where(product=("borrowing", "issued_debt", "repo")),
    }
    days = max(book.repricing.last_day, 1)
    streams = {name: _stream(*book.repricing.by_day(sign * (own & rows), days)) for name, rows in members.items()}
    swaps = sign * (own & book.where(product=SWAPS))
    fixed, floating = book.repricing.by_day(swaps, days), book.floating_legs.by_day(swaps, days)
    streams["swaps"] = _stream(fixed.principal - floating.principal, fixed.interest)

    on_demand = {
        name: book.total(product="demand_deposit", counterparty=name, currency=currency) for name in COUNTERPARTIES
    }
    unfixed = book.index_interest.by_class().interest != 0
    index_interest = {
        (name, months): book.index_interest.by_day(sign * (own & rows & book.where(index_months=months))).interest
        for name, rows in members.items()
        for months in np.unique(book.columns["index_months"][own & rows & unfixed]).tolist()
    }
    insensitive = book.where(product=(*RESERVES, "other_asset")) | book.where(overdue=True) | without_flows(book)
    return RepricingTotals(
        currency,
        streams,
        index_interest,
        np.trim_zeros(book.floating_legs.by_day(-swaps * book.where(stage="current")).principal, "b"),
        _options(book, own, members | {"swaps": book.where(product=SWAPS)}),
        {name: balance for name, balance in on_demand.items() if balance},
        _deposit_bounds(book, own),
        cash=book.total(product=RESERVES, overdue=False, currency=currency),
        rate_insensitive_assets=float(amount[own & insensitive].sum()),
        rate_insensitive_liabilities=book.total(product="other_liability", currency=currency),
    )


def totals_of(book: Book) -> list[RepricingTotals]:
    """The currency with the largest positions comes first."""

    def add_up() -> list[RepricingTotals]:
        sizes = book.classes["amount"].abs().groupby(book.classes["currency"]).sum()
        if len(sizes) > MOST_CURRENCIES:
            raise InputError(
                f"Rate risk takes at most {MOST_CURRENCIES} currencies, and the book has {len(sizes)}. "
                "Look at one alone with only_currency, or merge the smallest.",
                "only_currency",
            )
        return [_of_currency(book, str(code)) for code in sizes.sort_values(ascending=False, kind="stable").index]

    return book.derived("rate totals", add_up)


def fixed_securities(book: Book, currency: str) -> Stream:
    def add_up() -> Stream:
        own = book.where(product="security", floating=False, currency=currency)
        return _stream(*book.repricing.by_day(book.columns["sign"] * own, max(book.repricing.last_day, 1)))

    return book.derived(("fixed securities", currency), add_up)


def interest_period(book: Book, currency: str) -> int:
    """The mean number of days for which a fixed-rate loan's interest accrues before it is paid."""

    def mean() -> int:
        loans = book.contracts
        fixed = among(loans["product"], ["loan"]) & among(loans["currency"], [currency]) & ~loans["floating"]
        loans = loans.loc[fixed & (loans["due_day"] > 0), ["amount", "frequency", "due_day"]]
        days = np.where(loans["frequency"] > 0, loans["frequency"] * (YEAR / 12), loans["due_day"])
        weights = loans["amount"].abs().to_numpy()
        return max(round(float(days @ weights / weights.sum())), 1) if weights.any() else 1

    return book.derived(("interest period", currency), mean)
