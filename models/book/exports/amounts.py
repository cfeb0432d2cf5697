"""The amounts that stand beside a row's own: its market and face values, and its pledged, insured and undrawn parts."""

import numpy as np
import pandas as pd

from ...core.wording import counted
from ...reading.dialect import Draft
from ..columns import numbers
from ..dates import Mask
from ..vocabulary import LINES, RATE_SENSITIVE
from .rows import holds, put_number

_OF_A_CONTRACT = ("market_value", "undrawn")


def _shares(draft: Draft, name: str) -> Mask:
    """The cells of a column of amounts that are shares: yes or no, a percentage, or a column of only 0 and 1."""
    values, amount = numbers(draft.frame, name), np.abs(numbers(draft.frame, "amount"))
    parsed, given = draft.parsed.get(name), ~np.isnan(values)
    filled = str(draft.source.options.fill.get(name, "")).lower()
    shares = given & (filled in ("yes", "y", "true", "x") or filled.endswith("%"))
    if parsed is not None and parsed.explicit is not None:
        shares = np.where(parsed.missing, shares, parsed.explicit & given)
    if name in draft.matches.columns and draft.matches.columns[name].is_percent:
        scale = 100 if np.nanmax(values[~shares], initial=0) > 1 else 1
        draft.frame[name] = np.where(shares, values, values / scale)
        return given
    bare = given & ~shares & draft.kept & (values != 0)
    if bare.any() and (values[bare] == 1).all() and (amount[bare] > 1).any():
        draft.notes.append(f"In '{draft.header(name)}' 1 is read as yes, and so as the whole amount.")
        return given
    if bare.any() and (np.abs(values[bare]) <= 1).all() and np.median(amount[bare]) > 100:
        draft.ask(
            f"'{draft.header(name)}' is read as amounts, though none is above 1. "
            "If it holds shares, put % in its header.",
            "map",
        )
    return shares


def _share_out(draft: Draft, name: str, rows: Mask) -> None:
    """Where a position has become a row for each bucket or payment, an amount that each repeats counts only once."""
    frame = draft.frame
    if draft.layout.grid.is_reshaped:
        keys = ["row"]
    elif "payment_date" in frame and "name" in frame and name in _OF_A_CONTRACT:
        keys = [key for key in ("name", "product", "currency", "as_of") if key in frame]
    else:
        return
    value, amount = numbers(frame, name), np.where(draft.kept, numbers(frame, "amount"), np.nan)
    position = frame.groupby(keys, dropna=False, observed=True).ngroup().to_numpy()
    amounts, values = (pd.Series(own).groupby(position) for own in (amount, value))
    total, count = amounts.transform("sum").to_numpy(), amounts.transform("count").to_numpy()
    rows = rows & (count > 1) & (total != 0) & (values.transform("min") == values.transform("max")).to_numpy()
    if keys != ["row"] and name == "market_value":  # equal instalments may each have a value of their own
        rows &= np.abs(value) * np.sqrt(count) > np.abs(total)
    if (rows := rows & (value != 0)).any():
        put_number(draft, name, rows, value * amount / np.where(rows, total, 1))
        draft.notes.append(f"'{draft.header(name)}' is taken to be that of a whole position, and is shared out.")


def _ask_if_far(draft: Draft, name: str, rows: Mask, bounds: tuple[float, float], finding: str) -> None:
    value, amount = numbers(draft.frame, name), numbers(draft.frame, "amount")
    ratio = np.divide(value, amount, out=np.ones(len(value)), where=(value != 0) & (amount != 0))
    if (far := rows & ((ratio < bounds[0]) | (ratio > bounds[1]))).any():
        draft.ask(
            f"In {counted(far.sum(), 'row')} '{draft.header(name)}' {finding}. If that is wrong, correct the file or "
            f"leave the column out (on the command line, --map {name}=).",
            "map",
        )


def settle(draft: Draft) -> None:
    frame = draft.frame
    for name in ("encumbered", "insured"):
        if name in frame:
            shares = _shares(draft, name)
            _share_out(draft, name, ~shares)
            put_number(draft, name, shares, numbers(frame, name) * numbers(frame, "amount"))
    for name in ("face_value", *_OF_A_CONTRACT):
        if name in frame:
            _share_out(draft, name, draft.kept)
    if "face_value" in frame:
        finding = "is under half of the amount or over four times it, and is taken as the principal to be repaid"
        _ask_if_far(draft, "face_value", holds(draft, "product", *RATE_SENSITIVE), (0.5, 4), finding)
    if "market_value" in frame:
        if (unsecured := holds(draft, "product", "repo") & (numbers(frame, "market_value") == 0)).any():
            put_number(draft, "market_value", unsecured, np.nan)
            draft.notes.append(f"A repo's market value of 0 counts as not given ({counted(unsecured.sum(), 'row')}).")
        valued = holds(draft, "product", "security", "repo", "reverse_repo")
        finding = "is under a quarter of the amount or over twice it, and is taken as the market value"
        _ask_if_far(draft, "market_value", valued, (0.25, 2), finding)
    if "undrawn" in frame:
        lines = holds(draft, "product", *LINES) & (numbers(frame, "undrawn") > numbers(frame, "amount"))
        if lines.any():
            draft.ask(
                f"In {counted(lines.sum(), 'row')} of lines or guarantees, '{draft.header('undrawn')}' is more than "
                "the amount, and only the amount counts as undrawn. If the amount is the drawn part, give the product "
                "as loan.",
                "codes",
            )
