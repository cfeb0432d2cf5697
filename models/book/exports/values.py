"""Dates and terms of a book whose meaning depends on the rest of their column or row."""

import re
from datetime import date

import numpy as np
import pandas as pd

from ...core.data import Field
from ...core.spans import unit_named
from ...core.wording import counted, words_of
from ...reading.dialect import Draft
from ...reading.words import PER_YEAR
from ..columns import blank, dates, flags, numbers
from ..dates import spell
from ..term_buckets import OVERDUE, span_of
from ..vocabulary import RATE_SENSITIVE, SWAPS
from .choosing import MATURITY_FIELDS
from .rows import holds, put_code, put_number

MOST_LINES = 200
AMORTISING = Field("amortising", "Amortising", "flag", lenient=True, synonyms=("amortizing", "is amortizing"))


def _day(number: float) -> date:
    return np.datetime64(int(number), "D").item()


def settle_dates(draft: Draft) -> None:
    if "maturity" in draft.parsed and (short := draft.parsed["maturity"].short_year) is not None:
        draft.frame["short_year"] = short
        draft.notes.append(
            f"In '{draft.header('maturity')}' a year of two digits is the first such year that is not over 20 years "
            "before the date of the book."
        )
    if "as_of" not in draft.frame:
        return
    days = dates(draft.frame, "as_of")
    held, rows = np.unique(days[draft.kept & ~np.isnan(days)], return_counts=True)
    if len(held) < 2:
        return
    draft.refuse(np.isnan(days), "as_of", "is empty, and the file holds several dates")
    latest = held[-1]
    if 5 * rows[-1] < rows[-2]:  # likelier a slip than the newest book
        latest = held[-2]
        draft.refuse(days == held[-1], "as_of", f"is the date of few rows, and {rows[-2]:,} give {_day(latest)}")
    draft.totalled = days == latest
    draft.notes.append(f"The totals are those of the latest of the file's dates, {spell(_day(latest))}.")


def _settle_frequency(draft: Draft, name: str) -> None:
    parsed, column, told = draft.parsed[name], draft.matches.columns[name], draft.source.options.frequency_unit
    values = numbers(draft.frame, name)
    bare = ~parsed.missing & (values > 0) & (True if parsed.explicit is None else ~parsed.explicit)
    seen = set(np.unique(values[bare & draft.kept]).tolist())
    per_year = re.search(PER_YEAR, column.words)
    in_header = "per_year" if per_year else unit_named(column.words) and "months"
    unit = in_header or told
    if unit is None and seen & {52, 365} and seen <= {1, 2, 4, 12, 26, 52, 365}:
        unit = "per_year"
    if unit == "per_year":
        values = np.divide(12, values, out=values.copy(), where=bare)
        draft.notes.append(f"'{column.shown}' is read as times a year.")
    elif unit is None and seen <= {1, 2, 4, 12} and seen & {2, 4}:
        draft.ask(
            f"'{column.shown}' could hold months or times a year, and is read as months. "
            "Set frequency_unit to months or per_year.",
            "frequency_unit",
        )
    converted = ~bare | (unit == "per_year") | (unit_named(column.words) not in (None, "months"))
    if name == "frequency" and (uneven := converted & (values > np.floor(values))).any():
        if (often := uneven & (values < 0.9) & draft.kept).any():
            draft.notes.append(f"Payments more often than monthly count as monthly ({counted(often.sum(), 'row')}).")
        values = np.where(uneven, np.maximum(np.rint(values), 1), values)
    draft.frame[name] = values


def settle_terms(draft: Draft) -> None:
    frame = draft.frame
    for name in ("frequency", "reset_months"):
        if name in draft.parsed:
            _settle_frequency(draft, name)
    if "bucket" in frame:
        labels = frame["bucket"].dropna().unique()
        overdue = frame["bucket"].isin([text for text in labels if OVERDUE.fullmatch(words_of(text))]).to_numpy()
        if overdue.any():
            frame["non_performing"] = pd.array(flags(frame, "non_performing") | overdue, "boolean")
        unknown = frame["bucket"].isin([text for text in labels if not span_of(text)]).to_numpy() & ~overdue
        draft.refuse(
            unknown & blank(frame, "maturity"), "bucket", "is not a bucket, such as 1-3 months or over 5 years"
        )
    if "amortising" in frame:
        said = ~blank(frame, "amortising") & blank(frame, "repayment")
        put_code(draft, "repayment", said & flags(frame, "amortising"), "annuity")
        put_code(draft, "repayment", said & ~flags(frame, "amortising"), "bullet")
    lasting = holds(draft, "product", *RATE_SENSITIVE, *SWAPS, "swap", "deposit")
    put_number(draft, "remaining_months", (numbers(frame, "remaining_months") == 0) & ~lasting, np.nan)
    if "reprice_months" in frame and not any(name in frame for name in MATURITY_FIELDS):
        frame["remaining_months"] = np.where(lasting, np.maximum(frame.pop("reprice_months"), 1 / 30), np.nan)
        put_code(draft, "repayment", lasting & blank(frame, "repayment"), "bullet")
        draft.ask(
            f"The file has no maturities, so each row is repaid when '{draft.header('reprice_months')}' says that it "
            "reprices. That serves for rate risk. For the ladder, the LCR and the NSFR, add a column maturity.",
            "map",
        )
    if "line" in frame and frame["line"][draft.kept].nunique() > MOST_LINES:
        draft.warnings.append(f"'{draft.header('line')}' has over {MOST_LINES} values, so is not used as the line.")
        draft.frame = frame.drop(columns="line")
