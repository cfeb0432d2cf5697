"""What a reader of the figures must know about the book: defaults taken, and rows that are treated specially."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..core.units import AMOUNT, show
from ..core.wording import counted, listed
from .book import Book
from .columns import among
from .dates import day_number, day_numbers, spell
from .defaults import DEFAULTS
from .flows import total_by
from .vocabulary import LENDING, LIABILITIES, SCHEDULED, SWAPS, TERM_FUNDING


def defaults_taken(book: Book) -> pd.DataFrame:
    """For each field, the rows in which it matters and is blank, and what was taken in its place."""
    contracts = book.contracts
    kind, combinations = pd.factorize(contracts["defaults"].to_numpy())
    rows = np.bincount(kind, minlength=len(combinations))
    amounts = total_by(kind, (contracts["amount"] + contracts["forward_amount"]).to_numpy(), len(combinations))
    entries = [
        (default.field, default.taken, int(rows[took].sum()), amounts[took].sum())
        for place, default in enumerate(DEFAULTS)
        if (took := (combinations >> place) % 2 == 1).any()
    ]
    return pd.DataFrame(entries, columns=["field", "taken", "rows", "amount"])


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
    amount, forward = amount + contracts["forward_amount"].to_numpy(), contracts["forward"].to_numpy()
    maturity = day_numbers(contracts["maturity"])
    undated = np.isnan(maturity) & ~overdue
    flagged = (contracts["encumbered"].to_numpy() == 1) & (amount > 1)
    flagged &= contracts["encumbered"].max() == 1
    kinds = [
        (overdue, "Assets of {} are overdue: non-performing or past their maturity. They bring no inflow."),
        (amount < 0, "Negative amounts, {}, are netted against their products."),
        (among(product, LIABILITIES) & (maturity <= today), "Funding of {} is past its maturity, so is due on day 1."),
        (among(product, TERM_FUNDING) & undated & (contracts["notice_days"].to_numpy() == 0),
         "Term funding of {} has no maturity, so is due on day 1."),
        (among(product, ["security", *LENDING]) & undated,
         "Loans or securities of {} have no maturity, and bring no inflow."),
        (among(product, SWAPS) & (maturity <= today), "Swaps of {} have matured, and have no flows."),
        (flagged, "Assets of {} have an encumbered amount of just 1. If that means yes, write yes."),
        (forward & ~among(product, SWAPS),
         "Contracts of {} start after the date of the book. They are not on the balance sheet, but their flows count."),
        ((day_numbers(contracts["start"]) > today) & ~forward,
         "Balances of {} start after the date of the book, yet are counted: they have no schedule."),
        (contracts["ignored_maturity"].to_numpy(),
         "Demand deposits or undrawn lines of {} have a maturity, which is not used: they count as due at once."),
        (contracts["one_payment"].to_numpy() & ~among(product, SCHEDULED),
         "Payments of {} are for a product with no schedule, so they only add to its amount. Check the product."),
    ]  # fmt: skip
    return [Oddity(int(rows.sum()), float(amount[rows].sum()), text) for rows, text in kinds if rows.any()]


def about_date(as_of: date, held: Sequence[date], used: Sequence[date]) -> list[str]:
    """`held` are the dates that the files give, and `used` those of the rows that make up the book."""
    stated = max(used, default=None)
    if len(used) > 1:
        return [f"The files are of different dates, {listed(map(spell, used), 5)}, and count as of {spell(as_of)}."]
    if stated and len(held) > 1:
        chosen = f"The file holds {len(held):,} dates of the book, and only the rows of {spell(stated)} are used."
        return [f"{chosen} Set as_of for another.", *about_date(as_of, used, used)]
    if stated and stated != as_of:
        return [f"The positions are those of {spell(stated)}, but are projected from {spell(as_of)} (as_of)."]
    if stated is None and as_of == date.today():
        return ["The file gives no date, so the book is taken as of today. Set as_of if it is older."]
    return []
