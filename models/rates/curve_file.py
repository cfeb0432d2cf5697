"""The curve file: a long table of terms and rates, or a wide one like the US Treasury's, with a column a term."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..book.columns import currencies, dates, numbers
from ..book.dates import YEAR, Floats, day_number, spell
from ..book.parameters import CURRENCY_CODE
from ..core.data import Dataset, Input, RowFault
from ..core.errors import InputError
from ..core.spans import MONTH, months_of
from .curve_fields import FIELDS, WIDE
from .curves import Quotes
from .parameters import LONGEST_TERM

MOST_POINTS = 1_500
_STALE_DAYS = 7
_LOW_FOR_PERCENT = 0.25
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d*)?|[.,]\d+")


def _in_years(text: str) -> float:
    text = text.strip().lower()[:40]
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    in_days = text.startswith("o") or re.fullmatch(r"[\d.,]+[ -]*[dw][a-z]*", text)
    return round(months_of(text) * MONTH, 6) / YEAR if in_days else months_of(text) / 12


def _terms(table: pd.DataFrame) -> Floats:
    years = np.full(len(table), np.nan)
    if "years" in table:
        position, written = pd.factorize(table["years"])
        years = np.array([*(_in_years(str(text)) for text in written), np.nan])[position]
    for name, per_year in (("months", 12), ("days", YEAR)):
        years = np.where(np.isnan(years), numbers(table, name) / per_year, years)
    return years


def _is_long(table: pd.DataFrame) -> bool:
    return bool({"years", "months", "days"} & set(table)) and bool({"zero_rate", "par_yield"} & set(table))


def _faults(table: pd.DataFrame) -> list[RowFault]:
    currency, day = currencies(table), dates(table, "date")
    keys = pd.DataFrame({"currency": currency, "day": day})
    not_codes = [code for code in currency.cat.categories if code and not CURRENCY_CODE.fullmatch(code)]
    rules = [
        (currency.isin(not_codes).to_numpy(), "currency", "the currency must be a code of three letters, such as EUR"),
        (np.isnan(day) & ~np.isnan(day).all(), "date", "other rows have a date, so this one needs it too"),
    ]
    if _is_long(table):
        years, term = _terms(table), next(name for name in ("years", "months", "days") if name in table)
        blank = np.isnan(numbers(table, "zero_rate")) & np.isnan(numbers(table, "par_yield"))
        rules += [
            (~(years <= LONGEST_TERM), term, "a term is a number of years up to 100, or has a unit as in 3M or 10Y"),
            (blank, "zero_rate" if "zero_rate" in table else "par_yield", "each term needs its rate"),
            (keys.assign(years=years).duplicated().to_numpy() & ~np.isnan(years), term, "an earlier row has this term"),
        ]
    else:
        named = "date" if "date" in table else next(name for name in WIDE if name in table)
        rules.append((keys.duplicated().to_numpy(), named, "each row needs a date or a currency of its own"))
    return [RowFault(pd.Series(rows, table.index), field, reason) for rows, field, reason in rules if rows.any()]


def _template() -> pd.DataFrame:
    """A made-up curve."""
    rates = {"0.25": 0.021, "1": 0.022, "2": 0.024, "5": 0.027, "10": 0.03, "30": 0.032}
    return pd.DataFrame({"years": list(rates), "zero_rate": list(rates.values()), "currency": "EUR"})


def _dialect() -> object:
    from .curve_shapes import CurveDialect

    return CurveDialect()


_SHAPES: list[tuple[str, ...]] = [
    (term, rate) for term in ("years", "months", "days") for rate in ("zero_rate", "par_yield")
]
_SHAPES += [("1_yr",), ("10_yr",)]
CURVE = Input("curve", "Yield curve", FIELDS, _template, one_of=_SHAPES, check=_faults, dialect=_dialect)


@dataclass(frozen=True)
class Quoted:
    """One currency's curve as the file has it."""

    quotes: Quotes
    is_par: bool
    origin: str
    warnings: tuple[str, ...]


def _wide_yields(data: Dataset) -> tuple[Floats, Floats, list[str]]:
    """Such tables are in percent, unless the whole file is too low for that."""
    names = [name for name in WIDE if name in data.frame]
    years, yields = np.array([WIDE[name] for name in names]), data.frame[names].to_numpy(float)
    highest = float(np.nanmax(np.abs(yields), initial=0))
    if highest >= _LOW_FOR_PERCENT:
        return years, yields / 100, []
    are_fractions = years.max() >= 10 or np.nanmax(np.abs(yields - yields.round(3)), initial=0) > 1e-9
    yields = yields if are_fractions else yields / 100
    warning = (
        f"{data.name}: the yields are read as {'fractions' if are_fractions else 'percent'}, so the highest is "
        f"{highest * (100 if are_fractions else 1):g}%. If that is wrong, give them as a table of term and par_yield."
    )
    return years, yields, [warning]


class DatedQuotes(NamedTuple):
    """One currency's rows."""

    days: Floats
    """The dates that have a curve, in order. There are none if the file gives no date."""
    on: Callable[[date], Quoted]
    """The last curve on or before a date."""


def _read(data: Dataset) -> dict[str, DatedQuotes]:
    table = data.frame
    days, currency, is_long = dates(table, "date"), currencies(table), _is_long(table)
    if is_long:
        years, zero, par = _terms(table), numbers(table, "zero_rate"), numbers(table, "par_yield")
        quoted, doubts = np.ones(len(table), bool), list[str]()
    else:
        years, par, doubts = _wide_yields(data)
        quoted = np.isfinite(par).sum(axis=1) > 0
    compounding = table["compounding"].iloc[0] if "compounding" in table else None
    if not quoted.any():
        raise InputError(f"{data.name} holds no rate.", "curve")

    def of_rows(rows: np.ndarray, as_of: date) -> Quoted:
        origin, warnings, today = data.name, [*doubts], day_number(as_of)
        longest = years[rows].max() if is_long else years[np.isfinite(par[rows]).any(axis=0)].max()
        if not np.isnan(own := days[rows]).all():
            day = own[own <= today].max(initial=-np.inf)
            if day == -np.inf:
                raise InputError(
                    f"{data.name} starts on {np.datetime64(int(own.min()), 'D')}, after the date of the book (as_of), "
                    f"{as_of}. Give a curve for that date or an earlier one.",
                    "as_of",
                )
            rows, origin = rows[own == day], f"{data.name} for {spell(np.datetime64(int(day), 'D').item())}"
            if today - day > _STALE_DAYS:
                warnings.append(f"The curve in {origin} is {today - day:,.0f} days older than the book.")
        is_par = bool(np.isnan(zero[rows]).any()) if is_long else compounding is None
        terms, rates = (years[rows], (par if is_par else zero)[rows]) if is_long else (years, par[rows[0]])
        if is_long and np.isnan(rates).any():
            raise InputError(f"{origin} mixes zero rates and par yields. Give one kind for every term.", "curve")
        if len(terms) > MOST_POINTS and is_par:
            raise InputError(f"{origin} has {len(terms):,} par yields, and the limit is {MOST_POINTS:,}.", "curve")
        given, rates = ~np.isnan(rates), np.log1p(rates) if compounding == "yearly" else rates
        if terms[given].max() < longest:
            warnings.append(
                f"{origin} has no rate for {longest:.4g} years, though other dates do. The curve is flat beyond "
                f"{terms[given].max():.4g} years. Check that the row's cells have not slipped to the left."
            )
        quotes = tuple(sorted(zip(terms[given].tolist(), rates[given].tolist(), strict=True)))
        return Quoted(quotes, is_par, origin, tuple(warnings))

    positions = np.flatnonzero(quoted)
    groups = pd.Series(positions).groupby(currency.to_numpy()[positions])
    return {
        str(code): DatedQuotes(
            np.unique(days[rows][~np.isnan(days[rows])]), lru_cache(8)(partial(of_rows, rows.to_numpy()))
        )
        for code, rows in groups
    }


def quotes_for(data: Dataset, currency: str) -> DatedQuotes | None:
    """That currency's, else those that name none. A book that names no currency takes a file's only curve."""
    curves = data.derived("curves", lambda: _read(data))
    only = next(iter(curves.values())) if len(curves) == 1 and not currency else None
    return curves.get(currency) or curves.get("") or only
