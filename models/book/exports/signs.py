"""Files in which one side of the balance sheet is written with a minus."""

import numpy as np

from ...reading.dialect import Draft
from ..columns import numbers
from ..dates import Floats, Mask
from ..vocabulary import ASSETS, LIABILITIES, LINES, SWAPS
from .rows import holds, put_number

_MOST = 0.8
"""An overdrawn account or an allowance has the other sign."""


def _is_negative(amounts: Floats) -> bool:
    return bool(np.nansum(amounts) < 0 and (amounts < 0).sum() >= _MOST * np.count_nonzero(np.nan_to_num(amounts)))


def settle(draft: Draft) -> None:
    amount = numbers(draft.frame, "amount")
    if not (amount < 0).any():
        return
    assets, funding, equity = (holds(draft, "product", *products) for products in (ASSETS, LIABILITIES, ["equity"]))
    if _is_negative(amount[funding]) and np.nansum(amount[assets]) >= 0:
        turned, which = funding, "Funding is"
    elif _is_negative(amount[assets]) and np.nansum(amount[funding]) > 0:
        turned, which = assets, "Assets are"
    else:
        return
    balance = abs(np.nansum(amount[assets])) - abs(np.nansum(amount[funding]))
    # Equity can truly be negative, so it takes the sign with which the book comes nearer to balance.
    if np.nansum(amount[equity]) * (balance if assets.any() else 1) < 0:
        turned = turned | equity
    for products in (LINES, *([swap] for swap in SWAPS)):
        rows = holds(draft, "product", *products)
        turned = turned | (rows & _is_negative(amount[rows]))
    _turn(draft, turned)
    draft.notes.append(
        f"{which} written with a minus. That is taken as the file's convention, and the signs are reversed."
    )


def _turn(draft: Draft, rows: Mask) -> None:
    """The row's other amounts may or may not carry the minus."""
    amount = -numbers(draft.frame, "amount")
    put_number(draft, "amount", rows, amount)
    for name in ("face_value", "market_value", "encumbered", "insured", "interest"):
        if name in draft.frame and _is_negative((values := numbers(draft.frame, name))[rows]):
            put_number(draft, name, rows, -values)
