"""The way in to a book: the loaded file or an example, projected once and then kept."""

from datetime import date
from functools import lru_cache

import pandas as pd

from ..core.data import Dataset
from ..core.model import Preset, Values
from .book import Book
from .call_reports import is_call_report
from .call_reports.bank_book import bank_book
from .columns import currencies
from .contracts import normalise
from .currencies import convert
from .parameters import EXAMPLE_DATES, SVB_BOOK, BookParameters
from .positions import rows_for, stated_dates
from .projection import Projection
from .retail import floored_bank, retail_bank
from .svb import silicon_valley_bank

PRESETS = {
    "retail": Preset("A made-up retail bank", "About 3,200 made-up contracts, with 2 bn euros of assets."),
    "svb": Preset(
        "Silicon Valley Bank, end of 2022",
        "Its call report for 31 December 2022, in millions of dollars. The kinds of depositor, the timing of "
        "payments and the undrawn lines are our assumptions, listed on the Book page.",
        SVB_BOOK,
        brings_data=True,
    ),
}


@lru_cache(maxsize=4)
def _retail(as_of: date, floored: bool) -> Dataset:
    return Dataset("The made-up retail bank", (floored_bank if floored else retail_bank)(as_of))


@lru_cache(maxsize=1)
def _svb() -> Dataset:
    return Dataset("Silicon Valley Bank", silicon_valley_bank())


def source(parameters: BookParameters, data: Dataset | None) -> Dataset:
    if data and is_call_report(data):
        return bank_book(data, parameters.bank, parameters.as_of)
    example = parameters.example
    return data or (_svb() if example == "svb" else _retail(parameters.as_of, example == "floored"))


class _Facts:
    """What a table says whatever the parameters, and the books opened from it."""

    def __init__(self, data: Dataset) -> None:
        self.dates = stated_dates(data.frame)
        self.as_of = max(self.dates, default=None)
        reported = data.frame["tier1"].dropna() if "tier1" in data.frame else []
        self.tier1 = next(map(float, reported), None)
        """A call report gives it."""
        rows = currencies(data.frame).value_counts()
        self.currencies, self.unnamed = [str(code) for code in rows.index], int(rows.get("", 0))
        # These are this table's own caches, and go with it.
        name, frame = data.name, data.frame
        self.project = project = lru_cache(maxsize=2)(lambda as_of: _project(frame, as_of))
        self.dates_used = lru_cache(maxsize=4)(
            lambda as_of, held=self.dates: stated_dates(rows_for(frame, as_of)) if len(held) > 1 else held
        )
        self.book = lru_cache(maxsize=4)(lambda as_of, conversion: Book(name, project(as_of), conversion))


def _project(table: pd.DataFrame, as_of: date) -> Projection:
    return Projection(normalise(rows_for(table, as_of), as_of), as_of)


def facts(data: Dataset) -> _Facts:
    return data.derived("book", lambda: _Facts(data))


def open_book(parameters: BookParameters, data: Dataset | None = None) -> Book:
    """The loaded book, or else the example, as of the date and in the currency that the parameters ask for.

    The same request gives the same `Book`. Only a new date projects the contracts again.
    """
    known = facts(source(parameters, data))
    conversion = convert(known.currencies, parameters.currency, parameters.fx, parameters.only_currency, known.unnamed)
    return known.book(parameters.as_of, conversion)


def supplies(data: Dataset, chosen: Values) -> Values:
    """A file's date is its own, else a scenario's, else today. An example's date and unit never carry over to it."""
    example = chosen.get("example")
    of_example = isinstance(example, str) and example in EXAMPLE_DATES
    values: dict[str, object] = {"example": None} | ({"amounts_in": "units"} if of_example else {})
    values |= {"amounts_in": "thousands"} if is_call_report(data) else {}
    as_of = facts(data).as_of
    if as_of or of_example or "as_of" not in chosen:
        values["as_of"] = (as_of or date.today()).isoformat()
    return values
