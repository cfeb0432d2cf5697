"""Results that rest on the book, and the book's own."""

from typing import ClassVar, TypeVar

import numpy as np
import pandas as pd

from ..core.data import Dataset
from ..core.results import Result, Tone, lazy, metric, table
from ..core.units import AMOUNT, COUNT, SCALES
from ..core.wording import counted, listed
from ..unused import unused
from . import profiles, remarks
from .book import Book
from .call_reports import is_call_report
from .dates import spell
from .ladder import FLOWS, buckets, build_ladder
from .opening import facts, open_book, source
from .parameters import EXAMPLE_DATES, BookParameters, LadderParameters
from .vocabulary import PRODUCTS

P = TypeVar("P", bound=BookParameters)


class OnBook(Result[P]):
    """The base of every result that is computed from the book. Add to `own_warnings`, and keep these."""

    not_read: ClassVar[tuple[str, ...]] = ()
    """The fields of the book that play no part in this result, so that their defaults need no mention."""

    def __init__(self, parameters: P, data: Dataset | None = None) -> None:
        super().__init__(parameters)
        self.data = data

    @lazy
    def source(self) -> Dataset:
        """The positions: the file's, an example's, or those of one bank among call reports."""
        return source(self.parameters, self.data)

    @lazy
    def book(self) -> Book:
        return open_book(self.parameters, self.source)

    @property
    def scale(self) -> float:
        return SCALES[self.parameters.amounts_in]

    @property
    def is_svb(self) -> bool:
        return self.data is None and self.parameters.example == "svb"

    @property
    def held_currencies(self) -> list[str]:
        """The whole book's, the most used first, with "" for rows that name none."""
        return facts(self.source).currencies

    @property
    def oddities(self) -> list[str]:
        return [found.tell(self.scale) for found in self.book.derived("oddities", lambda: remarks.oddities(self.book))]

    @lazy
    def defaults_taken(self) -> pd.DataFrame:
        book = open_book(self.parameters, self.source)
        taken = book.derived("defaults", lambda: remarks.defaults_taken(book))
        return taken[~taken["field"].isin(self.not_read)].reset_index(drop=True)

    @property
    def assumed(self) -> list[str]:
        """A warning that states the defaults which the figures took, if they took any."""
        taken = "; ".join(
            f"{field}: {value} ({self.money(amount)} in {counted(rows, 'row')})"
            for field, value, rows, amount in self.defaults_taken.to_numpy().tolist()
        )
        return [f"Assumed where the file is blank. {taken}."] * bool(taken)

    @property
    def unused_rates(self) -> list[str]:
        """A warning, if `fx` names a currency that the book does not hold."""
        idle = [code for code in self.parameters.fx if code not in (*self.held_currencies, self.book.currency)]
        if not idle or self.parameters.only_currency:
            return []
        return [f"The book has nothing in {listed(idle, 8)}, so the exchange rate in fx is not used."]

    @property
    def subject(self) -> str:
        return self.source.name if is_call_report(self.data) else ""

    @property
    def own_warnings(self) -> list[str]:
        chosen, book, warnings = self.parameters, self.book, self.unused_rates
        if chosen.currency not in (None, book.currency) and not chosen.only_currency:
            warnings.append(
                f"The book is all in {book.currency}, and is shown in it. For {chosen.currency}, give its rate in fx."
            )
        if self.is_svb:
            warnings += remarks.about_date(chosen.as_of, [], [EXAMPLE_DATES["svb"]])
        if not is_call_report(self.data):
            warnings += unused(chosen, ["bank"], "without a file of call reports")
        if self.data is None:
            return warnings
        known = facts(self.source)
        warnings += remarks.about_date(chosen.as_of, known.dates, known.dates_used(chosen.as_of))
        if chosen.example in ("svb", "floored"):
            warnings.append("The figures are those of your file: example applies only while none is loaded.")
        if book.imbalance and not chosen.only_currency:
            more = "more" if book.imbalance > 0 else "less"
            warnings.append(
                f"The book does not balance: assets are {self.money(abs(book.imbalance))} {more} than "
                "liabilities and equity."
            )
        return [*self.source.warnings, *warnings, *self.oddities, *self.assumed]


class BookResult(OnBook[LadderParameters]):
    @metric("Rows", COUNT)
    def rows(self) -> int:
        return len(self.book.contracts)

    @metric("Assets", AMOUNT)
    def assets(self) -> float:
        return self.book.assets

    @metric("Liabilities", AMOUNT)
    def liabilities(self) -> float:
        return self.book.liabilities

    @metric("Equity", AMOUNT)
    def equity(self) -> float:
        return self.book.equity

    @metric("Imbalance", AMOUNT)
    def imbalance(self) -> float:
        return self.book.imbalance

    @metric("Overdue assets", AMOUNT)
    def overdue(self) -> float:
        return self.book.total(overdue=True)

    @metric("30-day contractual gap", AMOUNT)
    def gap_30_days(self) -> float:
        return float(self.book.payments.by_class(1, 30).total @ self.book.columns["sign"])

    @table
    def flows(self) -> pd.DataFrame:
        def by_day() -> pd.DataFrame:
            sides = [self.book.payments.by_day(self.book.where(side=side)) for side in ("asset", "liability")]
            amounts = np.concatenate(sides)
            days = np.flatnonzero(amounts.any(axis=0))
            return pd.DataFrame({"day": days, **dict(zip(FLOWS, amounts[:, days], strict=True))})

        return self.book.derived("flows", by_day)

    @table
    def ladder(self) -> pd.DataFrame:
        return build_ladder(self.flows, buckets(self.parameters.buckets, self.book.as_of))

    @table
    def balance_sheet(self) -> pd.DataFrame:
        """By product. Equity is always there, as the balance if the book states none."""
        book, lines = self.book, []
        for product in PRODUCTS:
            if product == "equity":
                lines.append(("equity", product, book.equity, np.nan))
            elif (rows := book.where(product=product)).any():
                amount, interest = book.total(product=product), book.total("annual_interest", product=product)
                lines.append((book.columns["side"][rows][0], product, amount, interest / amount if amount else np.nan))
        return pd.DataFrame(lines, columns=["side", "product", "amount", "rate"])

    @table
    def remaining_terms(self) -> pd.DataFrame:
        return self.book.derived("terms", lambda: profiles.distribution(self.book, "term"))

    @table
    def ages(self) -> pd.DataFrame:
        return self.book.derived("ages", lambda: profiles.distribution(self.book, "age"))

    @table
    def funders(self) -> pd.DataFrame:
        return self.book.derived("funders", lambda: profiles.largest_funders(self.book))

    @table
    def currencies(self) -> pd.DataFrame:
        return profiles.by_currency(self.book)

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken

    @table
    def lines(self) -> pd.DataFrame:
        return self.book.derived("lines", lambda: profiles.by_line(self.book))

    @property
    def headline(self) -> str:
        book, gap = self.book, self.gap_30_days
        whose = book.name if self.data is None or is_call_report(self.data) else "The book"
        assets = f"{book.currency} {self.money(book.assets)}".strip()
        opening = f"{whose} has {assets} of assets{' in that currency' * bool(self.parameters.only_currency)}"
        if not book.payments.by_class(1, 30).total.any():
            month = "No payment falls due in 30 days"
        else:
            month = "In 30 days its contracts " + (
                f"bring in {self.money(gap)} net" if gap >= 0 else f"pay out {self.money(-gap)} net"
            )
        on_demand = book.total(product="demand_deposit")
        rest = f", and {self.money(on_demand)} of deposits can leave on demand" if on_demand > 0 else ""
        return f"{opening} on {spell(book.as_of)}. {month}{rest}."

    @property
    def tone(self) -> Tone:
        return "warning" if self.equity < 0 or (self.imbalance and not self.parameters.only_currency) else "neutral"
