"""What-if deals: new positions and sales of securities, settled in cash on the date of the book or a later one."""

from datetime import date as Date
from typing import Annotated, Any, Literal, Self, TypeVar

import numpy as np
import pandas as pd
from pydantic import model_validator

from ..core.errors import InputError, shorten
from ..core.parameters import About, Parameters
from ..core.results import lazy
from ..core.units import AMOUNT, MAX_AMOUNT, MONTHS, RATE, TEXT
from .book import Book
from .collateral import Encumbrance, encumber
from .contracts import AMOUNTS
from .currencies import Conversion
from .dates import MAX_MONTHS
from .opening import open_book
from .parameters import EXPECTED_DATE, FIRST_DATE, LAST_DATE, BookParameters
from .projection import Projection
from .result import OnBook
from .vocabulary import (
    ASSETS,
    COUNTERPARTIES,
    DEAL_CASH,
    FILE_LEVELS,
    LEVELS,
    LIABILITIES,
    PRODUCTS,
    SWAPS,
    TERM_FUNDING,
    WHAT_IF,
)

MOST_DEALS = 20
_HAS_TERM = ("security", "loan", "reverse_repo", *TERM_FUNDING, *SWAPS)
_SWAP_RESET_MONTHS = 3

Product = Literal[
    "borrowing", "issued_debt", "term_deposit", "demand_deposit", "repo", "equity", "security", "loan", "reverse_repo",
    "credit_line", "liquidity_line", "swap_pay_fixed", "swap_receive_fixed",
]  # fmt: skip
Counterparty = Literal[
    "retail_stable", "retail", "operational", "corporate", "sovereign", "central_bank", "bank", "financial"
]
Level = Literal["1", "2a", "2b", "2b_rmbs", "none"]


class _WithLevel(Parameters):
    @model_validator(mode="before")
    @classmethod
    def _level_as_text(cls, values: Any) -> Any:
        """JSON reads the level 1 as a number."""
        return {**values, "hqla": "1"} if isinstance(values, dict) and values.get("hqla") == 1 else values


class Deal(_WithLevel):
    """A new bullet contract at a fixed rate. A swap's floating leg resets in three months."""

    product: Annotated[Product, About("Product", labels=PRODUCTS)] = "borrowing"
    amount: Annotated[float, About("Amount", AMOUNT, 0, MAX_AMOUNT)] = 0
    months: Annotated[int, About("Term", MONTHS, 1, MAX_MONTHS)] = 24
    rate: Annotated[float, About("Rate", RATE, -0.1, 1)] = 0.04
    counterparty: Annotated[Counterparty, About("Counterparty", labels=COUNTERPARTIES)] = "financial"
    hqla: Annotated[Level, About("HQLA level", labels=LEVELS)] = "none"
    date: Annotated[Date | None, About("Date", none="today", expects=EXPECTED_DATE)] = None

    @model_validator(mode="after")
    def _can_be_dated(self) -> Self:
        if self.date and (self.product not in _HAS_TERM or self.product == "repo"):
            raise InputError(f"{PRODUCTS[self.product].lower()} cannot be dated. Leave the date empty.")
        if self.date and not FIRST_DATE <= self.date <= LAST_DATE:
            raise InputError(f"the date must be {EXPECTED_DATE}.")
        return self


class Sale(_WithLevel):
    """Sells, at market value, an equal share of every unencumbered security that matches."""

    amount: Annotated[float, About("Carrying amount sold", AMOUNT, 0, MAX_AMOUNT)] = 0
    hqla: Annotated[Level | None, About("HQLA level", labels=LEVELS, none="Any")] = None
    held: Annotated[bool, About("Held to maturity")] = False
    name: Annotated[str, About("Name contains", TEXT)] = ""


class DealParameters(BookParameters):
    deals: Annotated[
        tuple[Deal, ...],
        About(
            "New positions",
            help="Each is settled in cash on its date. The level is that of a security, or of a repo's collateral.",
            length=(0, MOST_DEALS),
            expects='a list of up to 20 objects such as {"product": "borrowing", "amount": 500, "months": 24}',
        ),
    ] = ()
    sales: Annotated[
        tuple[Sale, ...],
        About(
            "Sales of securities",
            help="An equal share of every free security that matches is sold at its market value.",
            length=(0, MOST_DEALS),
            expects='a list of up to 20 objects such as {"amount": 500, "hqla": "2a", "held": false, "name": ""}',
        ),
    ] = ()


def _rows(deal: Deal, book: Book) -> list[dict[str, Any]]:
    start = max(deal.date or book.as_of, book.as_of)

    def after(months: int) -> pd.Timestamp:
        return pd.Timestamp(start) + pd.DateOffset(months=months)

    row = deal.model_dump(exclude={"months", "date"}) | {"name": "What-if deal", "repayment": "bullet"}
    row["line"] = f"{WHAT_IF} {PRODUCTS[deal.product].lower()}"
    if deal.product in _HAS_TERM:
        row["maturity"] = after(deal.months)
        row["frequency"] = next(months for months in (12, 6, 3, 1) if deal.months % months == 0)
    if deal.product in SWAPS:
        row["reprice"] = after(min(_SWAP_RESET_MONTHS, deal.months))
    if start > book.as_of:
        return [row | {"start": pd.Timestamp(start)}]
    cash = deal.amount * ((deal.product in (*LIABILITIES, "equity")) - (deal.product in ASSETS))
    return [row, _cash(cash)]


def _cash(amount: float) -> dict[str, Any]:
    return {"name": DEAL_CASH, "line": DEAL_CASH, "product": "cash", "counterparty": "central_bank", "amount": amount}


def _free_securities(book: Book) -> pd.DataFrame:
    """The part of each performing security that is not pledged."""
    contracts = book.contracts
    held = contracts[(contracts["product"] == "security") & ~contracts["overdue"] & (contracts["amount"] > 0)]
    free = (1 - held["encumbered"] / held["amount"]).clip(0, 1)
    return held.assign(**{name: held[name] * free for name in AMOUNTS} | {"encumbered": 0.0})


def _sold(book: Book, sales: tuple[Sale, ...]) -> list[Book]:
    """For each sale, a book of negative amounts that takes those securities out."""
    free = book.derived("free securities", lambda: _free_securities(book))
    gone, books, level = np.zeros(len(free)), [], free["hqla"].mask(free["hqla"] == "1_covered", "2a")
    for position, sale in enumerate(sales, start=1):
        if not sale.amount:
            continue
        matches = (free["held_to_maturity"] == sale.held) & ((level == sale.hqla) | (sale.hqla is None))
        if sale.name:
            matches &= free["name"].astype("string").str.contains(sale.name, case=False, regex=False, na=False)
        pool, chosen = free[matches], matches.to_numpy(bool)
        total = float(pool["amount"].sum())
        most = total * (1 - gone[chosen].max(initial=0))
        if sale.amount > most * (1 + 1e-12):
            kind = f"{'held' if sale.held else 'not held'} to maturity" + (
                f", named '{shorten(sale.name)}'" if sale.name else ""
            )
            raise InputError(
                f"Sales of securities (sales), row {position}: of the unencumbered securities that match ({kind}), "
                f"from 0 to {most:,.12g} can be sold, but the amount is {sale.amount:,.12g}.",
                "sales",
            )
        gone[chosen] += sale.amount / total
        rates = tuple((code, -sale.amount / total) for code in pool["currency"].cat.categories)
        projection = Projection(pool.reset_index(drop=True), book.as_of)
        books.append(Book("Sales", projection, Conversion(book.currency, book.currency, rates)))
    return books


def _after(book: Book, before: Encumbrance, deals: tuple[Deal, ...], sales: tuple[Sale, ...]) -> Encumbrance:
    rows, dealt = [row for deal in deals if deal.amount for row in _rows(deal, book)], book
    for sold in _sold(book, sales) if sales else ():
        dealt, proceeds = dealt + sold, -sold.total("market_value")
        rows += [_cash(proceeds), {"name": "Result of sales", "product": "equity", "amount": proceeds + sold.total()}]
    if not book.where(side="equity").any():  # equity is the balance, and follows by itself
        rows = [row for row in rows if row["product"] != "equity"]
    after = encumber(dealt.with_deals(rows))
    for level, lacking in after.lacking.items():
        if (more := lacking - before.lacking.get(level, 0)) > 1e-9 * lacking:
            raise InputError(
                f"Sales of securities (sales): {more:,.12g} of the market value sold ({FILE_LEVELS[level]}) is needed "
                "as collateral for the bank's repos. Sell less.",
                "sales",
            )
    return after


P = TypeVar("P", bound=DealParameters)


class OnDealtBook(OnBook[P]):
    """A result on the book as it is after the deals, and with the repos' collateral pledged.

    Both add classes of negative amounts, so add classes up before flooring or capping anything.
    """

    @lazy
    def encumbrance(self) -> Encumbrance:
        book, deals, sales = open_book(self.parameters, self.source), self.parameters.deals, self.parameters.sales
        own = book.derived("encumbrance", lambda: encumber(book))
        return book.derived(("deals", deals, sales), lambda: _after(book, own, deals, sales)) if self.has_deals else own

    @lazy
    def book(self) -> Book:
        return self.encumbrance.book

    @property
    def has_deals(self) -> bool:
        return any(deal.amount for deal in self.parameters.deals) or any(sale.amount for sale in self.parameters.sales)

    @lazy
    def before_deals(self) -> Self:
        return type(self)(self.parameters.replace(deals=(), sales=()), **self.datasets) if self.has_deals else self

    @property
    def datasets(self) -> dict[str, Any]:
        """The keywords with which the result was made. Add to them if the model reads other files."""
        return {"data": self.data}

    @property
    def oddities(self) -> list[str]:
        """Those of the book itself: a deal's negative amounts are meant."""
        return self.before_deals.oddities if self.has_deals else super().oddities

    @property
    def own_warnings(self) -> list[str]:
        warnings = super().own_warnings
        if self.has_deals and (cash := self.book.total(product="cash")) < 0:
            warnings.append(f"The what-if deals cost {self.money(-cash)} more cash than the bank has.")
        return warnings
