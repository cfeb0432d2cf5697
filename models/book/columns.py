"""The columns of a table of positions as arrays. One that the table lacks is blank throughout."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..core.errors import InputError, unknown
from .dates import Floats, Mask, day_numbers

_UNKNOWN = -2


def among(codes: "pd.Series[Any]", wanted: Iterable[str]) -> Mask:
    """`isin` for a categorical, at a tenth of the cost."""
    column, words, found = codes.array, set(wanted), np.zeros(len(codes), bool)
    for position, word in enumerate(column.categories.tolist()):
        if word in words:
            found |= column.codes == position
    return found


def otherwise(values: Floats, default: ArrayLike) -> Floats:
    if values.strides == (0,) and len(values) and np.isnan(values[0]):  # a column that the table lacks
        return np.broadcast_to(np.asarray(default, float), len(values))
    return np.where(np.isnan(values), default, values)


def numbers(table: pd.DataFrame, name: str) -> Floats:
    """Not to be written to."""
    return table[name].to_numpy(float, na_value=np.nan) if name in table else np.broadcast_to(np.nan, len(table))


def dates(table: pd.DataFrame, name: str) -> Floats:
    return day_numbers(table[name]) if name in table else np.broadcast_to(np.nan, len(table))


def stamps(table: pd.DataFrame, name: str) -> NDArray[np.datetime64]:
    return table[name].to_numpy("datetime64[s]") if name in table else np.full(len(table), "NaT", "datetime64[s]")


def flags(table: pd.DataFrame, name: str) -> Mask:
    return table[name].astype("boolean").to_numpy(bool, na_value=False) if name in table else np.zeros(len(table), bool)


def blank(table: pd.DataFrame, *names: str) -> Mask:
    """The rows that have none of these."""
    found = np.ones(len(table), bool)
    for name in names:
        if name in table:
            found &= table[name].isna().to_numpy()
    return found


def codes(table: pd.DataFrame, name: str, known: Iterable[str], default: Any = -1) -> "pd.Series[Any]":
    """A column of codes in a fixed order. `default` holds positions in that order, for the blank cells."""
    order = list(known)
    positions, default = np.full(len(table), -1, np.int8), np.asarray(default, np.int8)
    if name in table:
        column = table[name].astype("category")
        places = [order.index(word) if word in order else _UNKNOWN for word in column.cat.categories]
        in_order = places[: len(order)] == list(range(len(order)))[: len(places)] and len(places) < 127
        positions = column.array.codes.copy() if in_order else np.array([*places, -1], np.int8).take(column.array.codes)
        if _UNKNOWN in places and (unknowns := (positions == _UNKNOWN) | (positions >= len(order))).any():
            raise InputError(unknown(name, str(column[unknowns].iloc[0]), order))
    return pd.Series(pd.Categorical.from_codes(positions + (positions < 0) * (default + 1), order, validate=False))


def currencies(table: pd.DataFrame) -> "pd.Series[Any]":
    """In capitals, and "" where the cell is blank."""
    if "currency" not in table:
        return pd.Series(pd.Categorical.from_codes(np.zeros(len(table), np.int8), [""]))
    positions, written = pd.factorize(table["currency"])
    tidy = [str(code).strip().upper() for code in written] + [""] * bool((positions < 0).any())
    order, merged = np.unique(np.array(tidy, object), return_inverse=True)
    return pd.Series(pd.Categorical.from_codes(merged[positions], list(order)))
