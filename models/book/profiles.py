"""Summaries that need the contracts themselves: ages, remaining terms and funders. Each is made once for a book."""

from typing import Literal

import numpy as np
import pandas as pd

from .book import Book
from .contracts import among
from .dates import Integers, day_number, day_numbers, days_to_months_ahead
from .flows import total_by
from .vocabulary import TERM_FUNDING

Measure = Literal["term", "age"]
FUNDING = ("demand_deposit", *TERM_FUNDING)
PROFILED = ("loan", "security", "reverse_repo", *TERM_FUNDING)
FUNDERS_LISTED = 20
BANDS = {
    "To 1 month": 1, "1–3 months": 3, "3–6 months": 6, "6–12 months": 12, "1–2 years": 24, "2–3 years": 36,
    "3–5 years": 60, "5–10 years": 120, "10–20 years": 240, "Over 20 years": None,
}  # fmt: skip
"""Each band's end in months, which it includes."""


def bands_of(book: Book, measure: Measure) -> Integers:
    """Each contract's band by remaining term or by age, or −1 if it has none."""
    contracts, months = book.contracts, [end for end in BANDS.values() if end]
    if measure == "term":
        days, ends = contracts["due_day"].to_numpy(), days_to_months_ahead(book.as_of, months)
        known = days > 0
    else:
        days = day_number(book.as_of) - day_numbers(contracts["start"])
        ends = [-end for end in days_to_months_ahead(book.as_of, [-end for end in months])]
        known = days >= 0
    return np.where(known & among(contracts["product"], PROFILED), np.searchsorted(ends, days), -1)


def distribution(book: Book, measure: Measure) -> pd.DataFrame:
    """Outstanding amounts, with a row for each band and a column for each product."""
    band, product, amount = bands_of(book, measure), book.contracts["product"], book.contracts["amount"].to_numpy()
    totals = {name: total_by(band + 1, amount * among(product, [name]), len(BANDS) + 1)[1:] for name in PROFILED}
    return pd.DataFrame({"band": list(BANDS), **totals})


def largest_funders(book: Book) -> pd.DataFrame:
    """Deposits, borrowing and repos added up by name. A row with no name stands alone, as "Row 12"."""
    contracts = book.contracts
    rows = np.flatnonzero(among(contracts["product"], FUNDING))
    funder, names = pd.factorize(contracts["name"].iloc[rows])
    funder = np.where(funder < 0, len(names) + np.arange(len(rows)), funder)
    amount, due = contracts["amount"].to_numpy()[rows], contracts["due_day"].to_numpy()[rows]
    totals = total_by(funder, amount, 0)
    top = np.argsort(-totals, kind="stable")[:FUNDERS_LISTED]
    lines = []
    for one in top[totals[top] > 0]:
        own = np.flatnonzero(funder == one)
        largest = rows[own[amount[own].argmax()]]
        name = str(names[one]) if one < len(names) else f"Row {contracts['row'].iloc[largest]}"
        share = totals[one] / book.liabilities if book.liabilities > 0 else np.nan
        soon = amount[own][due[own] <= 30].sum()
        lines.append((name, contracts["counterparty"].iloc[largest], len(own), totals[one], share, soon))
    return pd.DataFrame(lines, columns=["name", "counterparty", "rows", "amount", "share", "due_in_30_days"])


def by_currency(book: Book) -> pd.DataFrame:
    """Each currency's part of the balance sheet, in the reporting currency."""
    net = book.payments.by_class(1, 30).total * book.columns["sign"]
    lines = []
    for code in sorted(set(book.columns["currency"])):
        assets, liabilities = (book.total(side=side, currency=code) for side in ("asset", "liability"))
        lines.append((code, assets, liabilities, assets - liabilities, net[book.where(currency=code)].sum()))
    return pd.DataFrame(lines, columns=["currency", "assets", "liabilities", "net", "gap_30_days"])
