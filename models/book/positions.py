"""The file of positions: its columns, the other names they go by, and the rules that span them."""

from datetime import date

import numpy as np
import pandas as pd

from ..core.data import Field, Input, RowFault
from ..core.units import MAX_AMOUNT
from .contracts import SCHEDULED, among, codes, currencies, dates, horizon, maturities, numbers
from .dates import MAX_MONTHS, day_number
from .parameters import CURRENCY_CODE, FIRST_DATE, LAST_DATE
from .vocabulary import COUNTERPARTY_WORDS, LEVEL_WORDS, PRODUCT_WORDS, PRODUCTS, REPAYMENT_WORDS, SWAPS, words

FIELDS = (
    Field(
        "product", "Product", "code", required=True, codes=PRODUCT_WORDS,
        synonyms=words("product type, type, instrument, instrument type, account type, contract type, category, "
                       "security type, prod type, product code"),
    ),
    Field(
        "amount", "Amount", "number", required=True, low=-MAX_AMOUNT, high=MAX_AMOUNT,
        synonyms=words(
            "balance, outstanding, outstanding balance, outstanding amount, outstanding principal, current balance, "
            "principal, principal balance, carrying amount, carrying value, book value, notional, nominal, "
            "par value, face value, loan amount, cur bal, curr bal, current bal"
        ),
        help="Outstanding principal or carrying amount; the undrawn part of a line; a swap's notional.",
    ),
    Field(
        "name", "Name", "text",
        synonyms=words(
            "description, customer, customer name, client, client name, counterparty name, borrower, depositor, "
            "contract, contract id, account, account number, deal id, loan id, id, reference, isin, cusip"
        ),
        help="Funding under one name counts as one funder.",
    ),
    Field(
        "counterparty", "Counterparty", "code", codes=COUNTERPARTY_WORDS,
        synonyms=words("counterparty type, customer type, client type, segment, customer segment, sector"),
        help="Corporate if blank.",
    ),
    Field(
        "rate", "Interest rate", "rate", low=-0.5, high=5,
        synonyms=words("interest rate, coupon, coupon rate, annual rate, contract rate, nominal rate, int rate, apr, "
                       "int rt"),
        help="A year; a swap's fixed rate. 0 if blank.",
    ),
    Field(
        "maturity", "Maturity", "date",
        synonyms=words("maturity date, matures, end date, due date, expiry, expiry date, final maturity, mat date, "
                       "mat dt, maturity dt"),
        help="Or give the start and the term.",
    ),
    Field(
        "start", "Start", "date",
        synonyms=words(
            "start date, origination date, originated, issue date, open date, opening date, opened, value date, "
            "disbursement date, effective date"
        ),
    ),
    Field(
        "term_months", "Term in months", "number", low=0, high=2 * MAX_MONTHS,
        synonyms=words("term in months, months, tenor months, original term months, duration months"),
        help="From the start. Used where the maturity is blank.",
    ),
    Field(
        "repayment", "Repayment", "code", codes=REPAYMENT_WORDS,
        synonyms=words("repayment type, amortisation, amortization, amortisation type, amortization type, schedule"),
        help="If blank, annuity for a loan and bullet for the rest.",
    ),
    Field(
        "frequency", "Months between payments", "number", low=0, high=MAX_MONTHS,
        codes={
            "0": words("at maturity, maturity, once, bullet"), "1": words("monthly, 1m"), "3": words("quarterly, 3m"),
            "6": words("semi-annual, semi-annually, semiannual, half-yearly, 6m"),
            "12": words("annual, annually, yearly, 12m, 1y"),
        },
        synonyms=words("payment frequency, frequency months, payment interval, months between payments, freq"),
        help="0 means once, at maturity. If blank, 1 for a loan, 6 for a security and 0 for the rest.",
    ),
    Field(
        "reprice", "Next rate reset", "date",
        synonyms=words("reprice date, repricing date, next repricing, next repricing date, reset date, next reset, "
                       "next reset date"),
        help="Blank for a fixed rate.",
    ),
    Field(
        "market_value", "Market value", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT,
        synonyms=words("fair value, mv, mark to market"), help="Of a security. Its amount if blank.",
    ),
    Field(
        "hqla", "Liquidity level", "code", codes=LEVEL_WORDS,
        synonyms=words("hqla level, lcr level, liquidity level, level"),
        help="Of a security, or of a repo's collateral. Not liquid if blank.",
    ),
    Field(
        "encumbered", "Encumbered amount", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT,
        synonyms=words("encumbered amount, pledged, pledged amount"), help="The part that is pledged and in use.",
    ),
    Field(
        "encumbered_until", "Encumbered until", "date",
        synonyms=words("pledged until, encumbrance end, encumbrance end date"), help="A year or more if blank.",
    ),
    Field("non_performing", "Non-performing", "flag", synonyms=words("npl, npe, defaulted, non accrual, impaired")),
    Field("held_to_maturity", "Held to maturity", "flag", synonyms=words("htm, held")),
    Field(
        "risk_weight", "Risk weight", "rate", low=0, high=12.5,
        synonyms=words("rw, risk weighting"), help="Of a loan. 100% if blank.",
    ),
    Field(
        "currency", "Currency", "text",
        synonyms=words("ccy, currency code, curr, cur, ccy code, ccy cd, iso currency"),
        help="An ISO code. The reporting currency if blank.",
    ),
    Field(
        "as_of", "Date of the book", "date",
        synonyms=words("as of date, as at, as at date, report date, reporting date, position date, snapshot date"),
        help="The same in every row. Today if there is none.",
    ),
)  # fmt: skip


def stated_date(table: pd.DataFrame) -> date | None:
    """The date that most rows give for the book."""
    days = dates(table, "as_of")
    days = days[(days >= day_number(FIRST_DATE)) & (days <= day_number(LAST_DATE))]
    return np.datetime64(int(pd.Series(days).mode().iloc[-1]), "D").item() if days.size else None


def _faults(table: pd.DataFrame) -> list[RowFault]:
    stated = stated_date(table)
    product, currency = codes(table, "product", PRODUCTS), currencies(table)
    scheduled, maturity, start = among(product, SCHEDULED), maturities(table), dates(table, "start")
    amount, encumbered = numbers(table, "amount"), numbers(table, "encumbered")
    term, frequency, as_of = numbers(table, "term_months"), numbers(table, "frequency"), dates(table, "as_of")
    matures = "maturity" if "maturity" in table or "term_months" not in table else "term_months"
    not_codes = [code for code in currency.cat.categories if code and not CURRENCY_CODE.fullmatch(code)]
    rules = [
        (
            scheduled & (maturity > horizon(stated or date.today())),
            matures,
            "the maturity is more than 100 years away; leave it blank for a contract that has none",
        ),
        (scheduled & (maturity < start), matures, "the maturity is before the start"),
        (among(product, SWAPS) & np.isnan(maturity), matures, "a swap needs a maturity"),
        (
            scheduled & np.isnan(maturity) & (term > 0),
            "term_months",
            "a term needs a start date to count from; give the start or the maturity",
        ),
        (
            np.isnan(dates(table, "maturity")) & (term > np.floor(term)),
            "term_months",
            "the term must be a whole number of months; otherwise give the maturity",
        ),
        (frequency > np.floor(frequency), "frequency", "the months between payments must be a whole number"),
        (
            numbers(table, "rate") * np.nan_to_num(frequency) <= -6,
            "rate",
            "this negative rate would take half of the principal or more in one period",
        ),
        (
            (encumbered * amount < 0) | (np.abs(encumbered) > np.abs(amount) * (1 + 1e-9)),
            "encumbered",
            "the encumbered part must be from 0 to the amount",
        ),
        (among(currency, not_codes), "currency", "the currency must be a code of three letters, such as EUR"),
        (
            ~np.isnan(as_of) & (as_of != (day_number(stated) if stated else np.nan)),
            "as_of",
            f"a book has one date, and most rows give {stated}" if stated else "the year must be from 1900 to 2150",
        ),
    ]
    return [RowFault(pd.Series(rows, table.index), field, reason) for rows, field, reason in rules if rows.any()]


def _template() -> pd.DataFrame:
    """A made-up bank of a few rows that balances, and uses every column."""
    rows = [
        {"name": "Reserves", "product": "cash", "amount": 90_000, "counterparty": "central_bank"},
        {"name": "Government bond", "product": "security", "amount": 160_000, "counterparty": "sovereign",
         "rate": 0.03, "maturity": "2030-06-15", "frequency": 12, "market_value": 157_000, "hqla": "1",
         "encumbered": 30_000, "encumbered_until": "2026-01-20", "held_to_maturity": False},
        {"name": "Mortgages", "product": "loan", "amount": 450_000, "counterparty": "retail", "rate": 0.041,
         "start": "2021-03-10", "term_months": 240, "repayment": "annuity", "frequency": 1, "risk_weight": 0.35},
        {"name": "Business loans", "product": "loan", "amount": 270_000, "counterparty": "corporate", "rate": 0.055,
         "maturity": "2029-09-20", "repayment": "linear", "frequency": 3, "reprice": "2026-03-20"},
        {"name": "Loans in default", "product": "loan", "amount": 10_000, "non_performing": True},
        {"name": "Premises", "product": "other_asset", "amount": 20_000},
        {"name": "Current accounts", "product": "demand_deposit", "amount": 520_000, "counterparty": "retail_stable",
         "rate": 0.005},
        {"name": "One-year deposits", "product": "term_deposit", "amount": 360_000, "counterparty": "retail",
         "rate": 0.025, "start": "2025-08-14", "maturity": "2026-08-14"},
        {"name": "Repo", "product": "repo", "amount": 29_000, "counterparty": "bank", "rate": 0.021,
         "maturity": "2026-01-20", "hqla": "1"},
        {"name": "Capital", "product": "equity", "amount": 91_000},
        {"name": "Undrawn overdrafts", "product": "credit_line", "amount": 60_000, "counterparty": "corporate"},
        {"name": "Mortgage hedge", "product": "swap_pay_fixed", "amount": 200_000, "counterparty": "bank",
         "rate": 0.026, "maturity": "2033-06-15", "frequency": 12, "reprice": "2026-06-15"},
    ]  # fmt: skip
    table = pd.DataFrame(rows).assign(currency="EUR", as_of="2025-12-31")[[field.name for field in FIELDS]]
    types = {"date": "datetime64[s]", "flag": "boolean"}
    return table.astype({field.name: types[field.kind] for field in FIELDS if field.kind in types})


POSITIONS = Input("book", "The bank's book", FIELDS, _template, several=True, check=_faults)
