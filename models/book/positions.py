"""The file of positions: the rules that span its columns, its template, and its rows for one date."""

from datetime import date

import numpy as np
import pandas as pd

from ..core.data import Input, RowFault
from .call_reports import CALL_REPORTS, read_if_call_reports
from .columns import among, blank, codes, currencies, dates, numbers
from .contracts import horizon, maturities
from .dates import Floats, day_number
from .fields import FIELD, FIELDS
from .parameters import CURRENCY_CODE, FIRST_DATE, LAST_DATE
from .vocabulary import ASSETS, SCHEDULED, SWAPS


def stated_dates(table: pd.DataFrame) -> list[date]:
    """The dates that the rows give for the book, earliest first."""
    days = pd.unique(dates(table, "as_of")) if "as_of" in table else np.zeros(0)
    days = days[(days >= day_number(FIRST_DATE)) & (days <= day_number(LAST_DATE))]
    return np.sort(days).astype(np.int64).astype("datetime64[D]").tolist()


def _dates_in_use(table: pd.DataFrame, as_of: date) -> Floats:
    """For each row, the date to take from its file: the latest up to `as_of`, or else the earliest."""
    days = pd.Series(dates(table, "as_of"))
    files = table["file"].array.codes if "file" in table else np.zeros(len(table))
    latest = days.where(days <= day_number(as_of)).groupby(files).transform("max")
    return latest.fillna(days.groupby(files).transform("min")).to_numpy()


def rows_for(table: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """The positions of one date. The undrawn part of a loan or an overdraft is a credit line of its own."""
    if len(stated_dates(table)) > 1:
        table = table[~(np.abs(dates(table, "as_of") - _dates_in_use(table, as_of)) > 0)]
    if "undrawn" not in table:
        return table
    loans = table[(table["undrawn"] > 0) & table["product"].isin([*ASSETS, "demand_deposit"])]
    same = [name for name in ("row", "name", "counterparty", "currency", "as_of") if name in table]
    lines = loans[same].assign(product="credit_line", amount=loans["undrawn"])
    return pd.concat([table, lines], ignore_index=True)


def _faults(table: pd.DataFrame) -> list[RowFault]:
    stated = max(stated_dates(table), default=date.today())
    product, currency = codes(table, "product", FIELD["product"].codes), currencies(table)
    scheduled, maturity, start = among(product, SCHEDULED), maturities(table, day_number(stated)), dates(table, "start")
    amount, frequency, as_of = numbers(table, "amount"), numbers(table, "frequency"), dates(table, "as_of")
    sources = ("payment_date", "maturity", "remaining_months", "term_months")
    matures = next((name for name in sources if name in table), "maturity")
    # A remaining term, or a year of two digits, counts from a date that the user may yet set.
    has_date = blank(table, "remaining_months") | ~blank(table, "maturity") if "remaining_months" in table else True
    if "short_year" in table and "as_of" not in table:
        has_date &= ~table["short_year"].to_numpy(bool)
    not_codes = [code for code in currency.cat.categories if code and not CURRENCY_CODE.fullmatch(code)]
    rules = [
        (
            scheduled & (maturity > horizon(stated)),
            matures,
            "the maturity is more than 100 years away; leave it blank for a contract that has none",
        ),
        (scheduled & has_date & (maturity < start), matures, "the maturity is before the start"),
        (among(product, SWAPS) & np.isnan(maturity) & blank(table, "bucket"), matures, "a swap needs a maturity"),
        (
            scheduled & np.isnan(maturity) & (numbers(table, "term_months") > 0),
            "term_months",
            "a term needs a start date to count from; give the start or the maturity, or match it to remaining_months",
        ),
        (frequency > np.floor(frequency), "frequency", "the months between payments must be a whole number"),
        (
            numbers(table, "rate") * np.nan_to_num(frequency) <= -6,
            "rate",
            "this negative rate would take half of the principal or more in one period",
        ),
        (numbers(table, "rate_floor") > numbers(table, "rate_cap"), "rate_floor", "the floor is above the cap"),
        (among(currency, not_codes), "currency", "the currency must be a code of three letters, such as EUR"),
        (
            (as_of < day_number(FIRST_DATE)) | (as_of > day_number(LAST_DATE)),
            "as_of",
            "the year must be from 1900 to 2150",
        ),
    ]
    for name in ("encumbered", "insured"):
        if name in table:
            part = numbers(table, name)
            outside = (part * amount < 0) | (np.abs(part) > np.abs(amount) * (1 + 1e-9))
            rules.append((outside, name, f"the {name} part must be from 0 to the amount"))
    return [RowFault(pd.Series(rows, table.index), field, reason) for rows, field, reason in rules if rows.any()]


def _template() -> pd.DataFrame:
    """A made-up bank of a few rows that balances, with the usual columns."""
    rows = [
        {"name": "Reserves", "product": "cash", "amount": 90_000, "counterparty": "central_bank"},
        {"name": "Government bond", "product": "security", "amount": 160_000, "counterparty": "sovereign",
         "rate": 0.03, "maturity": "2030-06-15", "frequency": 12, "market_value": 157_000, "hqla": "1",
         "face_value": 161_000, "encumbered": 30_000, "encumbered_until": "2026-01-20", "held_to_maturity": False},
        {"name": "Mortgages", "product": "loan", "amount": 450_000, "counterparty": "retail", "rate": 0.041,
         "start": "2021-03-10", "term_months": 240, "repayment": "annuity", "frequency": 1, "risk_weight": 0.35,
         "rate_type": "fixed", "line": "Home loans"},
        {"name": "Business loans", "product": "loan", "amount": 270_000, "counterparty": "corporate", "rate": 0.055,
         "maturity": "2029-09-20", "repayment": "linear", "frequency": 3, "rate_type": "floating",
         "reprice": "2026-03-20", "reset_months": 3, "margin": 0.03, "rate_floor": 0.03, "day_count": "act/360"},
        {"name": "Loans in default", "product": "loan", "amount": 10_000, "non_performing": True},
        {"name": "Premises", "product": "other_asset", "amount": 20_000},
        {"name": "Current accounts", "product": "demand_deposit", "amount": 520_000, "counterparty": "retail_stable",
         "rate": 0.005},
        {"name": "One-year deposits", "product": "term_deposit", "amount": 360_000, "counterparty": "retail",
         "rate": 0.025, "start": "2025-08-14", "maturity": "2026-08-14", "breakable": False, "insured": 300_000},
        {"name": "Repo", "product": "repo", "amount": 29_000, "counterparty": "bank", "rate": 0.021,
         "maturity": "2026-01-20", "hqla": "1"},
        {"name": "Capital", "product": "equity", "amount": 91_000},
        {"name": "Undrawn overdrafts", "product": "credit_line", "amount": 60_000, "counterparty": "corporate"},
        {"name": "Mortgage hedge", "product": "swap_pay_fixed", "amount": 200_000, "counterparty": "bank",
         "rate": 0.026, "maturity": "2033-06-15", "frequency": 12, "reprice": "2026-06-15"},
    ]  # fmt: skip
    table = pd.DataFrame(rows).assign(currency="EUR", as_of="2025-12-31")
    used, types = [field for field in FIELDS if field.name in table], {"date": "datetime64[s]", "flag": "boolean"}
    return table[[field.name for field in used]].astype({f.name: types[f.kind] for f in used if f.kind in types})


def _dialect() -> object:
    from .exports import BookDialect

    return BookDialect()


POSITIONS = Input(
    "book",
    "The bank's book",
    FIELDS,
    _template,
    several=True,
    check=_faults,
    dialect=_dialect,
    own_format=read_if_call_reports,
    stand_in=("bank", CALL_REPORTS),
)
