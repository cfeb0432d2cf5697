"""What a reader of the figures must know about the book: defaults taken, and rows that are treated specially."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..core.units import AMOUNT, show
from ..core.wording import counted
from .book import Book
from .contracts import among, codes, maturities
from .dates import Mask, day_number, day_numbers, spell
from .vocabulary import LENDING, LIABILITIES, LINES, PRODUCTS, SWAPS, TERM_FUNDING

_PAYING = ("security", *LENDING, *TERM_FUNDING, *SWAPS)


def defaults_taken(table: pd.DataFrame) -> pd.DataFrame:
    """For each field, the rows in which it matters and is blank, and what was taken in its place."""
    product, dated = codes(table, "product", PRODUCTS), ~np.isnan(maturities(table))

    def of(*products: str) -> Mask:
        return among(product, products)

    pledged = table["encumbered"].fillna(0).to_numpy() != 0 if "encumbered" in table else of()
    rules = [
        ("counterparty", of(*LENDING, "demand_deposit", *TERM_FUNDING, *LINES), "corporate"),
        ("rate", of(*_PAYING, "demand_deposit"), "0%"),
        ("repayment", of("loan") & dated, "annuity for loans"),
        ("repayment", of("security", "reverse_repo", *TERM_FUNDING) & dated, "bullet"),
        ("frequency", of("loan") & dated, "monthly for loans"),
        ("frequency", of("security") & dated, "half-yearly for securities"),
        ("frequency", of("reverse_repo", *TERM_FUNDING, *SWAPS) & dated, "once, at maturity"),
        ("reprice", of("security", *LENDING, *TERM_FUNDING) & dated, "a fixed rate"),
        ("reprice", of(*SWAPS), "day 1 for swaps"),
        ("market_value", of("security"), "the amount"),
        ("hqla", of("security", "repo", "reverse_repo"), "not liquid"),
        ("encumbered_until", pledged, "a year or more"),
        ("held_to_maturity", of("security"), "no"),
        ("risk_weight", of("loan"), "100%"),
    ]
    if "currency" in table:
        rules.append(("currency", of(*PRODUCTS), "the reporting currency"))
    counts = [
        (field, taken, int((rows & table[field].isna().to_numpy() if field in table else rows).sum()))
        for field, rows, taken in rules
    ]
    return pd.DataFrame([entry for entry in counts if entry[2]], columns=["field", "taken", "rows"])


@dataclass(frozen=True)
class Oddity:
    rows: int
    amount: float
    text: str

    def tell(self, scale: float) -> str:
        return self.text.format(f"{show(self.amount, AMOUNT, scale)} in {counted(self.rows, 'row')}")


def oddities(book: Book) -> list[Oddity]:
    contracts, today = book.contracts, day_number(book.as_of)
    product, amount, overdue = contracts["product"], contracts["amount"].to_numpy(), contracts["overdue"].to_numpy()
    maturity = day_numbers(contracts["maturity"])
    undated = np.isnan(maturity) & ~overdue
    flagged = (contracts["encumbered"].to_numpy() == 1) & (amount > 1)
    flagged &= contracts["encumbered"].max() == 1
    kinds = [
        (overdue, "Assets of {} are overdue: non-performing or past their maturity. They bring no inflow."),
        (amount < 0, "Negative amounts, {}, are netted against their products."),
        (among(product, LIABILITIES) & (maturity <= today), "Funding of {} is past its maturity, so is due on day 1."),
        (among(product, TERM_FUNDING) & undated, "Term funding of {} has no maturity, so is due on day 1."),
        (among(product, ["security", *LENDING]) & undated, "Loans or securities of {} have no maturity, so no flows."),
        (among(product, SWAPS) & (maturity <= today), "Swaps of {} have matured, and have no flows."),
        (flagged, "Assets of {} have just 1 encumbered. That column holds amounts, not yes or no."),
        (day_numbers(contracts["start"]) > today, "Contracts of {} start after the date of the book, yet are counted."),
    ]  # fmt: skip
    return [Oddity(int(rows.sum()), float(amount[rows].sum()), text) for rows, text in kinds if rows.any()]


def about_date(as_of: date, stated: date | None) -> list[str]:
    if stated and stated != as_of:
        return [f"The positions are those of {spell(stated)}, but are projected from {spell(as_of)} (as_of)."]
    if stated is None and as_of == date.today():
        return ["The file gives no date, so the book is taken as of today. Set as_of if it is older."]
    return []
