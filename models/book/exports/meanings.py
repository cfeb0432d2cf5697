"""What a row's product means together with its side, and what else the product's word says."""

import numpy as np
import pandas as pd

from ...core.wording import counted, listed
from ...reading.codes import Vocabulary
from ...reading.dialect import Draft
from .. import synonyms
from ..columns import among, blank, flags, numbers, otherwise
from ..dates import Mask
from ..fields import FIELD
from ..term_buckets import span_of
from ..vocabulary import ASSETS, DEPOSITS, LIABILITIES, LINES, RATE_SENSITIVE, SWAPS
from .choosing import MATURITY_FIELDS, RESET_FIELDS
from .rows import by_words, holds, put_code, put_number

_ON_THE_OTHER_SIDE = {
    "liability": {
        "security": "issued_debt",
        "reverse_repo": "repo",
        "other_asset": "other_liability",
        **dict.fromkeys(("loan", "cash", "nostro"), "borrowing"),
    },
    "asset": {
        "issued_debt": "security",
        "repo": "reverse_repo",
        **dict.fromkeys(("other_liability", "equity"), "other_asset"),
        **dict.fromkeys(("borrowing", "deposit", *DEPOSITS), "loan"),
    },
    "equity": dict.fromkeys(("cash", "other_liability"), "equity"),
    "off_balance": {"loan": "credit_line"},
}


def _sides_from_headings(draft: Draft) -> None:
    """A heading such as "Liabilities" holds down to the next that names a side."""
    vocabulary = Vocabulary(FIELD["side"], {})
    named = {at: vocabulary.find(text) for at, text in sorted(draft.headings.items()) if len(text) > 3}
    named = {at: side for at, side in named.items() if side >= 0}
    if len(set(named.values())) > 1 and "side" not in draft.frame and "side" not in draft.source.options.map:
        section = np.searchsorted(list(named), np.arange(len(draft.kept)), side="right")
        draft.frame["side"] = pd.Categorical.from_codes(np.array([-1, *named.values()])[section], vocabulary.codes)
        draft.notes.append("Each row's side is that of the heading above it.")


def _fill_from_words(draft: Draft, name: str, said: "pd.Series[str]", rows: Mask) -> list[str]:
    if name in draft.source.options.map and name not in draft.frame:
        return []
    rows, filled = rows & blank(draft.frame, name), []
    for code in said.cat.categories:
        if (own := rows & among(said, [code])).any():
            put_code(draft, name, own, code)
            filled.append(f"{name} {code} in {counted(int(own.sum()), 'row')}")
    return filled


def _turn_to_side(draft: Draft) -> None:
    turned = [
        (holds(draft, "side", side) & holds(draft, "product", written), side, written, meant)
        for side, products in _ON_THE_OTHER_SIDE.items()
        for written, meant in products.items()
        if "side" in draft.frame
    ]
    told = []
    for rows, side, written, meant in turned:
        put_code(draft, "product", rows, meant)
        if meant == "loan" and rows.any():  # money placed with another bank comes back in one sum
            put_code(draft, "counterparty", rows & blank(draft.frame, "counterparty"), "bank")
            put_code(draft, "repayment", rows & blank(draft.frame, "repayment"), "bullet")
            put_number(draft, "frequency", rows & blank(draft.frame, "frequency"), 0)
        if rows.any():
            told.append(
                f"{written} on the {side.replace('_', '-')} side as {meant} ({counted(int(rows.sum()), 'row')})"
            )
    draft.notes += [f"Because of their side, these are read differently: {listed(told)}."] * bool(told)


def _settle_deposits(draft: Draft) -> None:
    if not (plain := holds(draft, "product", "deposit")).any():
        return
    dated = ~blank(draft.frame, *MATURITY_FIELDS) & (numbers(draft.frame, "remaining_months") != 0)
    if "bucket" in draft.frame:
        at_once = [label for label in draft.frame["bucket"].dropna().unique() if not _has_term(label)]
        dated &= ~draft.frame["bucket"].isin(at_once).to_numpy()
    put_code(draft, "product", plain & dated, "term_deposit")
    put_code(draft, "product", plain & ~dated, "demand_deposit")
    draft.notes.append("A deposit is taken as a term deposit if it has a maturity, and else as a demand deposit.")


def _has_term(label: str) -> bool:
    span = span_of(label)
    return bool(span and span.end > 0.04)


def settle_products(draft: Draft) -> None:
    _sides_from_headings(draft)
    own = Vocabulary(FIELD["product"], draft.source.options.codes.get("product", {}))

    def is_two_way(text: str) -> bool:
        return own.recognises(text) and synonyms.may_be_either_side(text, own.interpreted.get(text, ""))

    draft.refuse(
        among(by_words(draft, lambda text: "yes" if is_two_way(text) else None), ["yes"]) & blank(draft.frame, "side"),
        "product",
        "could be an asset or a liability. Give its product, or add a column side",
        "codes",
    )
    scheduled = holds(draft, "product", *RATE_SENSITIVE)
    has_party = holds(draft, "product", *RATE_SENSITIVE, "demand_deposit", "deposit", "nostro", *LINES)
    has_party &= ~holds(draft, "product", "issued_debt") & ~(
        holds(draft, "product", "security") & holds(draft, "side", "liability")
    )  # a retail bond is no retail funding unless the file says so
    floats, no_reset = by_words(draft, synonyms.rate_type_in), blank(draft.frame, *RESET_FIELDS)
    filled = [
        *_fill_from_words(draft, "counterparty", by_words(draft, synonyms.counterparty_in), has_party),
        *_fill_from_words(draft, "rate_type", floats, scheduled & (no_reset | among(floats, ["floating"]))),
        *_fill_from_words(draft, "repayment", by_words(draft, synonyms.repayment_in), scheduled),
        *_fill_from_words(draft, "hqla", by_words(draft, synonyms.level_in), scheduled),
    ]
    draft.notes += [f"From the product's words: {listed(filled)}."] * bool(filled)
    _turn_to_side(draft)
    _settle_deposits(draft)
    _ask_about_sides(draft)


def _ask_about_sides(draft: Draft) -> None:
    at_odds = holds(draft, "product", *ASSETS, *LIABILITIES) & holds(draft, "side", "equity", "off_balance")
    at_odds |= holds(draft, "product", *ASSETS) & holds(draft, "side", "liability")
    if at_odds.any():
        draft.ask(
            f"The side contradicts the product in {counted(at_odds.sum(), 'row')}, first in row "
            f"{draft.body.rows[at_odds.argmax()]}. Each counts as its product, on the balance sheet. If the side is "
            "right, change the product or delete the row.",
            "codes",
        )


def settle_status(draft: Draft) -> None:
    """Words such as "pledged", "HTM" and "non-performing" in an asset's product fill those fields' blanks."""
    filled = []
    for name, read, products in (
        ("encumbered", synonyms.pledged_in, ASSETS),
        ("held_to_maturity", synonyms.held_in, ("security",)),
        ("non_performing", synonyms.non_performing_in, ASSETS),
    ):
        said = among(by_words(draft, read), ["yes"])
        if not said.any() or draft.source.options.map.get(name) == "":
            continue
        rows = said & holds(draft, "product", *products) & blank(draft.frame, name)
        if name == "encumbered":
            put_number(draft, name, rows, numbers(draft.frame, "amount"))
        else:
            values, empty = flags(draft.frame, name) | rows, blank(draft.frame, name) & ~rows
            draft.frame[name] = pd.arrays.BooleanArray(values, empty)
        filled += [f"{name} in {counted(rows.sum(), 'row')}"] * bool(rows.any())
    draft.notes += [f"From the product's words: {listed(filled)}."] * bool(filled)


def settle_rates(draft: Draft) -> None:
    frame, scheduled = draft.frame, holds(draft, "product", *RATE_SENSITIVE, *SWAPS)
    if "rate_type" in frame:
        frame["rate_type"] = frame["rate_type"].mask(frame["rate_type"] == "none")
    if "index" in frame:
        position, written = pd.factorize(frame["index"])
        read = [synonyms.index_in(text) for text in written]
        months = np.array([*(float(text or "nan") for text in read), np.nan])[position]
        put_number(draft, "reset_months", blank(frame, "reset_months") & ~np.isnan(months), months)
        named = np.array([*map(bool, read), False])[position]
        put_code(draft, "rate_type", named & scheduled & blank(frame, "rate_type"), "floating")
    margin, rate = np.nan_to_num(numbers(frame, "margin")), numbers(frame, "rate")
    unfixed = (
        holds(draft, "rate_type", "floating") & holds(draft, "product", *RATE_SENSITIVE) & (rate == 0) & (margin > 0)
    )
    if unfixed.any():
        put_number(draft, "rate", unfixed, np.nan)
        draft.notes.append(
            f"A floating rate of 0 beside a margin counts as not given ({counted(unfixed.sum(), 'row')})."
        )
    if (no_cap := draft.kept & (numbers(frame, "rate_cap") == 0) & ~(rate < 0)).any():
        put_number(draft, "rate_cap", no_cap, np.nan)
        draft.notes.append(f"A cap of 0 counts as no cap ({counted(no_cap.sum(), 'row')}).")
    ahead = numbers(frame, "reprice_months")
    ends = otherwise(numbers(frame, "remaining_months"), np.inf)
    if (passed := holds(draft, "rate_type", "fixed") & scheduled & (ahead > 0) & (ahead < ends - 0.5)).any():
        draft.ask(
            f"In {counted(passed.sum(), 'row')} the rate is fixed, yet '{draft.header('reprice_months')}' gives a "
            "reset. The rate is taken as fixed to maturity. If it does reset, leave the rate type out (on the command "
            "line, --map rate_type=).",
            "map",
        )
