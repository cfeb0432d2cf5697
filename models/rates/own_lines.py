"""Lines with assumptions of their own. Each is projected apart, and its difference from the usual is added."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..book.book import Book
from ..book.currencies import Conversion
from ..book.projection import Projection
from .assumptions import refinancing_rate
from .options import ZeroRates
from .par import ANNUITY, NewContract
from .totals import RepricingTotals, Stream, fixed_securities

READ_BY_RATES = frozenset(("beta", "beta_down", "speed", "prepayment", "refinancing", "core_share", "core_life"))


def line_book(book: Book, line: str) -> Book:
    books: dict[str, Book] = book.derived("line books", dict)
    if line not in books:
        own = book.contracts[book.contracts["line"] == line].reset_index(drop=True)
        unconverted = Conversion(
            book.currency, book.currency, tuple((code, 1.0) for code in own["currency"].cat.categories)
        )
        books[line] = Book(line, Projection(own, book.as_of), unconverted)
    return books[line]


@dataclass(frozen=True)
class OwnLine:
    """One currency's part of such a line."""

    book: Book
    totals: RepricingTotals
    stated: Mapping[str, Any]
    assumed: Mapping[str, Any]
    beta: float
    """Of everything in it but demand deposits and swaps."""

    def fixed_part(self, stream: str) -> Stream:
        """Only that prepays."""
        if stream == "securities":
            return fixed_securities(self.book, self.totals.currency)
        return self.totals.streams[stream]

    def refinancing_rate(self, zero_rates: ZeroRates, curve: tuple[float, ...]) -> float:
        """At its mean coupon, against a new monthly annuity of its term."""
        fixed: dict[str, Any] = {
            "product": ("loan", "security"),
            "floating": False,
            "overdue": False,
            "stage": "current",
        }
        interest, face = (
            self.book.total(of, currency=self.totals.currency, **fixed) for of in ("annual_interest", "face_value")
        )
        spread, new = self.assumed["spread"], NewContract(self.assumed["term_months"], 1, ANNUITY, 0)
        return float(refinancing_rate(interest / (face or 1), new.market_rate(zero_rates, spread) + spread, curve))
