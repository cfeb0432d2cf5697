"""What every model of the book is told: which book, on what date, and in what currency."""

import re
from datetime import date
from typing import Annotated, Literal

from pydantic import field_validator

from ..book_settings import Bank
from ..core.errors import InputError, shorten
from ..core.model import Values
from ..core.parameters import About, AmountsIn, Parameters
from ..core.units import NUMBER

# The default is a mid-month Sunday, which no real book is dated: a page takes a value equal to it for "not set".
EXAMPLE_DATES = {"retail": date(2026, 3, 15), "floored": date(2026, 3, 15), "svb": date(2022, 12, 31)}
_SVB_DATE_AND_UNIT = {"as_of": EXAMPLE_DATES["svb"].isoformat(), "amounts_in": "millions"}
SVB_BOOK = {"example": "svb", **_SVB_DATE_AND_UNIT}
CURRENCY_CODE = re.compile(r"[A-Z]{3}|\d{3}")
MAX_CURRENCIES = 200
FIRST_DATE, LAST_DATE = date(1900, 1, 1), date(2150, 12, 31)
EXPECTED_DATE = "a date such as 2022-12-31, in the years 1900 to 2150"
_CODE = "a currency code of three letters such as EUR"


def checked_date(day: date) -> date:
    if not FIRST_DATE <= day <= LAST_DATE:
        raise ValueError
    return day


def _code(text: str) -> str:
    code = text.strip().upper()
    if not CURRENCY_CODE.fullmatch(code):
        raise InputError(f"'{shorten(text)}' is not {_CODE}.")
    return code


class BookParameters(Parameters):
    example: Annotated[
        Literal["retail", "floored", "svb"] | None,
        About(
            "Example bank",
            help="Used while no file is loaded.",
            none="the loaded file",
            labels={"retail": "Made-up retail bank", "floored": "The same, with floors", "svb": "Silicon Valley Bank"},
        ),
    ] = "retail"
    bank: Bank = None
    as_of: Annotated[
        date,
        About(
            "Date of the book",
            help="Day 1 is the day after. For a file, the date that it gives, or else today.",
            expects=EXPECTED_DATE,
        ),
    ] = EXAMPLE_DATES["retail"]
    currency: Annotated[
        str | None,
        About("Reporting currency", help="Also that of rows that name none.", none="the book's own", expects=_CODE),
    ] = None
    fx: Annotated[
        dict[str, float],
        About(
            "Exchange rates", NUMBER, 1e-12, 1e12,
            help="What one unit of each currency is worth in the reporting currency.",
            expects='an object of rates above 0, such as {"EUR": 1.07}',
        ),
    ] = {}  # noqa: RUF012  # fmt: skip
    only_currency: Annotated[
        str | None,
        About("One currency alone", help="Its contracts only, unconverted.", none="all currencies", expects=_CODE),
    ] = None
    amounts_in: AmountsIn = "units"

    @classmethod
    def implied(cls, values: Values) -> Values:
        """An example brings its date and unit, even without its preset."""
        return _SVB_DATE_AND_UNIT if values.get("example") == "svb" else {}

    @field_validator("as_of")
    @classmethod
    def _check_date(cls, as_of: date) -> date:
        return checked_date(as_of)

    @field_validator("currency", "only_currency", mode="before")
    @classmethod
    def _tidy_code(cls, code: object) -> object:
        """ISO 4217 has numeric codes too, which a command reads as numbers."""
        code = f"{code:03}" if type(code) is int else code
        return (_code(code) if code.strip() else None) if isinstance(code, str) else code

    @field_validator("fx")
    @classmethod
    def _tidy_codes(cls, fx: dict[str, float]) -> dict[str, float]:
        if len(fx) > MAX_CURRENCIES:
            raise InputError(f"Give at most {MAX_CURRENCIES} currencies.")
        return {_code(code): rate for code, rate in fx.items()}


class LadderParameters(BookParameters):
    buckets: Annotated[
        Literal["eu", "selyutin"],
        About("Maturity buckets", labels={"eu": "EU form C 66.01", "selyutin": "Six, as in the simulator"}),
    ] = "eu"
