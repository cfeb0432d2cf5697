"""From a table of positions, with any optional column or cell left out, to contracts with every term settled."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..core.errors import InputError, shorten, unknown
from .dates import MAX_MONTHS, Floats, Mask, add_months, as_dates, day_number, day_numbers
from .vocabulary import ASSETS, COUNTERPARTIES, LEVELS, LIABILITIES, PRODUCTS, REPAYMENTS, SWAPS, TERM_FUNDING

AMOUNTS = ["amount", "market_value", "encumbered"]
SCHEDULED = (*ASSETS[1:], *LIABILITIES[1:], *SWAPS)
"""The products for which a maturity means payments."""


def among(codes: "pd.Series[Any]", wanted: Iterable[str]) -> Mask:
    """`isin` for a categorical, at a tenth of the cost."""
    column, words, found = codes.array, set(wanted), np.zeros(len(codes), bool)
    for position, word in enumerate(column.categories.tolist()):
        if word in words:
            found |= column.codes == position
    return found


def numbers(table: pd.DataFrame, name: str) -> Floats:
    return table[name].to_numpy(float, na_value=np.nan) if name in table else np.full(len(table), np.nan)


def dates(table: pd.DataFrame, name: str) -> Floats:
    return day_numbers(table[name]) if name in table else np.full(len(table), np.nan)


def _stamps(table: pd.DataFrame, name: str) -> NDArray[np.datetime64]:
    return table[name].to_numpy("datetime64[s]") if name in table else np.full(len(table), "NaT", "datetime64[s]")


def flags(table: pd.DataFrame, name: str) -> Mask:
    return table[name].astype("boolean").to_numpy(bool, na_value=False) if name in table else np.zeros(len(table), bool)


def codes(table: pd.DataFrame, name: str, known: Iterable[str], default: Any = -1) -> "pd.Series[Any]":
    """A column of codes in a fixed order. `default` holds positions in that order, for the blank cells."""
    order = list(known)
    positions, default = np.full(len(table), -1, np.int8), np.asarray(default, np.int8)
    if name in table:
        column = table[name].astype("category")
        if strangers := [word for word in column.cat.categories if word not in order]:
            raise InputError(unknown(name, str(strangers[0]), order))
        positions = np.array([*map(order.index, column.cat.categories), -1], np.int8).take(column.array.codes)
    return pd.Series(pd.Categorical.from_codes(np.where(positions < 0, default, positions), order, validate=False))


def currencies(table: pd.DataFrame) -> "pd.Series[Any]":
    """In capitals, and "" where the cell is blank."""
    if "currency" not in table:
        return pd.Series(pd.Categorical.from_codes(np.zeros(len(table), np.int8), [""]))
    positions, written = pd.factorize(table["currency"])
    tidy = [str(code).strip().upper() for code in written] + [""] * bool((positions < 0).any())
    order, merged = np.unique(np.array(tidy, object), return_inverse=True)
    return pd.Series(pd.Categorical.from_codes(merged[positions], list(order)))


def maturities(table: pd.DataFrame) -> Floats:
    """The maturity as given, else the start plus the term."""
    maturity = dates(table, "maturity")
    if "term_months" not in table:
        return maturity
    start, term = dates(table, "start"), numbers(table, "term_months")
    derived = np.isnan(maturity) & ~np.isnan(start) & (np.abs(term) <= 2 * MAX_MONTHS)
    maturity[derived] = add_months(start[derived].astype(np.int64), np.rint(term[derived]).astype(np.int64))
    return maturity


def horizon(as_of: date) -> int:
    """The last date on which a contract may mature."""
    return int(add_months(np.array([day_number(as_of)]), MAX_MONTHS)[0])


def _or(values: Floats, default: Any) -> Floats:
    return np.where(np.isnan(values), default, values)


def normalise(table: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """One row a contract: each field of the file with its default filled in, and two more columns.

    `overdue` marks assets that bring nothing. `due_day` counts days from `as_of` to the last payment, and is 0
    where there is none.
    """
    table, today = table.reset_index(drop=True), day_number(as_of)
    product = codes(table, "product", PRODUCTS)
    loan, security, asset = among(product, ["loan"]), among(product, ["security"]), among(product, ASSETS)
    swap, amount = among(product, SWAPS), numbers(table, "amount")
    maturity = np.where(among(product, SCHEDULED), maturities(table), np.nan)
    _refuse_distant(table, maturity, as_of)

    matured = maturity <= today
    overdue = asset & (flags(table, "non_performing") | matured)
    at_once = (among(product, LIABILITIES) & matured) | (among(product, TERM_FUNDING) & np.isnan(maturity))
    usual_repayment = np.where(loan, REPAYMENTS.index("annuity"), REPAYMENTS.index("bullet"))
    contracts = {
        "row": table["row"] if "row" in table else np.arange(1, len(table) + 1),
        "name": table["name"] if "name" in table else pd.Categorical.from_codes(np.full(len(table), -1), [""]),
        "product": product,
        "counterparty": codes(table, "counterparty", COUNTERPARTIES, list(COUNTERPARTIES).index("corporate")),
        "currency": currencies(table),
        "amount": amount,
        "rate": _or(numbers(table, "rate"), 0),
        "start": _stamps(table, "start"),
        "maturity": as_dates(maturity),
        "repayment": codes(table, "repayment", REPAYMENTS, usual_repayment).mask(swap, "bullet"),
        "frequency": np.rint(_or(numbers(table, "frequency"), loan + 6 * security)).astype(np.int16),
        "reprice": _stamps(table, "reprice"),
        "market_value": np.where(security, _or(numbers(table, "market_value"), amount), amount),
        "hqla": codes(table, "hqla", LEVELS, list(LEVELS).index("none")),
        "encumbered": np.where(asset, _or(numbers(table, "encumbered"), 0), 0),
        "encumbered_until": _stamps(table, "encumbered_until"),
        "held_to_maturity": security & flags(table, "held_to_maturity"),
        "risk_weight": _or(numbers(table, "risk_weight"), 1),
        "overdue": overdue,
        "due_day": np.where((maturity > today) & ~overdue, maturity - today, at_once).astype(np.int32),
    }
    return pd.DataFrame(contracts, copy=False)


def _refuse_distant(table: pd.DataFrame, maturity: Floats, as_of: date) -> None:
    distant = np.flatnonzero(maturity > horizon(as_of))
    if distant.size:
        first = distant[0]
        row = shorten(str(table["row"].iloc[first] if "row" in table else first + 1))
        raise InputError(
            f"The maturity in row {row}, {np.datetime64(int(maturity[first]), 'D')}, is more than 100 years after "
            f"the date of the book (as_of), {as_of}. Correct that maturity, or set a later as_of.",
            "as_of",
        )
