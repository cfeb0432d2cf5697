"""Swaps that come with columns for the leg paid and the leg received, or with a row for each leg."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...core.data import Field
from ...core.wording import counted
from ...reading.dialect import Draft
from .. import synonyms
from ..columns import among, blank, currencies, dates, numbers
from ..dates import Integers, Mask
from ..fields import FIELD
from ..vocabulary import SWAPS
from .rows import by_words, holds, put_code, put_number

_WAYS = {"pay": "pay|paying|paid", "receive": "receive|receiving|received|rec|rcv"}
_PARTS = {
    "rate_type": "(?:rate |leg )?type",
    "rate": "(?:fixed )?(?:rate|coupon)",
    "margin": "spread|margin",
    "index": "(?:reference |floating )?index|benchmark",
    "frequency": r"(?:payment )?freq\w*",
    "currency": "currency|ccy",
}


def _leg_field(way: str, part: str) -> Field:
    pattern = rf"^(?:{_WAYS[way]}) (?:leg )?(?:{_PARTS[part]})(?: (?:pct|bps?|months))?$"
    return replace(FIELD[part], name=f"{way}_{part}", label=f"{way} leg {part}", synonyms=(), pattern=pattern)


LEG_FIELDS = tuple(_leg_field(way, part) for part in ("rate_type", "rate", "margin", "index") for way in _WAYS)
_LEG_DETAILS = tuple(_leg_field(way, part) for part in ("frequency", "currency") for way in _WAYS)
HELPERS = (*LEG_FIELDS, *_LEG_DETAILS)
_OF_FLOATING_LEG = ("reprice", "reprice_months", "reset_months", "index", "margin", "rate_floor", "rate_cap")
_NOT_PLAIN = "is not a swap of a fixed rate for a floating one in a single currency, and only those are valued"


def _put(draft: Draft, name: str, rows: Mask, values: "pd.Series[object]") -> None:
    """Fills the blanks among these rows."""
    own = draft.frame.get(name, values.where(np.zeros(len(rows), bool)))
    draft.frame[name] = own.mask(rows & own.isna(), values)


def _join_columns(draft: Draft, swap: Mask) -> None:
    frame = draft.frame

    def is_fixed(way: str) -> Mask:
        has_rate = ~blank(frame, f"{way}_rate") & blank(frame, f"{way}_index")
        return np.where(blank(frame, f"{way}_rate_type"), has_rate, holds(draft, f"{way}_rate_type", "fixed"))

    swap = swap & ~blank(frame, *(field.name for field in LEG_FIELDS))
    plain = is_fixed("pay") != is_fixed("receive")
    if "pay_currency" in frame and "receive_currency" in frame:
        plain &= (frame["pay_currency"].fillna("") == frame["receive_currency"].fillna("")).to_numpy()
    draft.refuse(swap & ~plain, "", _NOT_PLAIN)
    for fixed, floating in (("pay", "receive"), ("receive", "pay")):
        rows = swap & is_fixed(fixed)
        put_code(draft, "product", rows, f"swap_{fixed}_fixed")
        parts = {name: f"{fixed}_{name}" for name in ("rate", "frequency", "currency")}
        parts |= {"margin": f"{floating}_margin", "index": f"{floating}_index", "reset_months": f"{floating}_frequency"}
        for name, part in parts.items():
            if part in frame:
                _put(draft, name, rows, frame[part])


def _partners(draft: Draft, fixed: Mask, floating: Mask, pays: Mask) -> tuple[Integers, Integers]:
    """Each fixed leg with its floating one: by name, or failing that by notional and dates."""
    frame = draft.frame
    common = {"pays_fixed": pays == fixed, "as_of": dates(frame, "as_of"), "currency": currencies(frame).to_numpy()}
    by_terms = {name: dates(frame, name) for name in ("start", "maturity")} | {"size": np.abs(numbers(frame, "amount"))}
    pairs, left = [], np.ones(len(fixed), bool)
    for keys in ([{"name": frame["name"].to_numpy()}] if "name" in frame else []) + [by_terms]:
        table = pd.DataFrame(common | keys)
        usable = left & (True if keys is by_terms else ~blank(frame, "name"))
        legs = [table[rows & usable] for rows in (fixed, floating)]
        legs = [own.assign(turn=own.groupby(list(table), dropna=False).cumcount()).reset_index() for own in legs]
        pairs.append(legs[0].merge(legs[1], on=[*table, "turn"])[["index_x", "index_y"]].to_numpy(np.int64))
        left[pairs[-1].ravel()] = False
    found = np.concatenate(pairs)
    return found[:, 0], found[:, 1]


def _join_rows(draft: Draft, swap: Mask) -> None:
    frame, worded = draft.frame, by_words(draft, synonyms.direction_in)
    pays, receives = (
        holds(draft, "direction", way)
        | (blank(frame, "direction") & (among(worded, [way]) | holds(draft, "side", side)))
        for way, side in (("pay", "liability"), ("receive", "asset"))
    )
    draft.refuse(
        swap & (pays == receives),
        "product",
        "does not say whether the bank pays or receives the fixed rate. Give swap_pay_fixed or swap_receive_fixed, "
        "or add a column direction",
        "codes",
    )
    swap = swap & (pays != receives)
    said = blank(frame, "rate_type") & among(by_words(draft, synonyms.rate_type_in), ["floating"])
    floating = swap & (holds(draft, "rate_type", "floating") | said)
    fixed = swap & ~floating
    own, other = _partners(draft, fixed, floating, pays)
    paired = np.zeros(len(swap), bool)
    paired[own], paired[other] = True, True
    lone = ~paired & (swap if len(own) else floating)
    draft.refuse(lone, "", "is one leg of a swap, and no row in the same currency is its other leg")
    partner = np.arange(len(swap))
    partner[own] = other
    for name in _OF_FLOATING_LEG:
        if name in frame:
            frame[name] = frame[name].take(partner).reset_index(drop=True)
    if "frequency" in frame and len(own):
        months = numbers(frame, "frequency")[partner]
        put_number(draft, "reset_months", paired & blank(frame, "reset_months", "index"), months)
    put_code(draft, "product", swap & pays, "swap_pay_fixed")
    put_code(draft, "product", swap & receives, "swap_receive_fixed")
    put_number(draft, "amount", swap, np.abs(numbers(frame, "amount")))  # the direction has said what a sign could
    draft.kept[other] = False
    draft.absorbed |= dict.fromkeys(other.tolist(), "the floating leg of a swap")
    if len(own):
        draft.notes.append(f"The legs are joined into {counted(len(own), 'swap')}.")
    elif fixed.any():
        draft.notes.append("The direction of a swap is taken as that of its fixed leg.")


def settle(draft: Draft) -> None:
    if any(field.name in draft.frame for field in LEG_FIELDS):
        _join_columns(draft, holds(draft, "product", "swap", *SWAPS))
    if (swap := holds(draft, "product", "swap") & ~draft.faults.rows).any():
        _join_rows(draft, swap)
