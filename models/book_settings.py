"""What a paper's model must be told to open from the user's book."""

from datetime import date
from typing import Annotated

from pydantic import BeforeValidator

from .core.parameters import About, Parameters
from .core.units import NUMBER, TEXT

Bank = Annotated[
    str | None,
    BeforeValidator(lambda bank: str(bank) if type(bank) is int else bank),
    About(
        "Bank",
        TEXT,
        help="In a file of call reports: its name, with its city if need be, or its RSSD number.",
        none="none chosen",
    ),
]


class MayOpenFromBook(Parameters):
    bank: Bank = None
    as_of: Annotated[
        date | None,
        About("Date of the book", help="Used only with a book of your own.", none="the file's date, or today"),
    ] = None
    currency: Annotated[
        str | None, About("Reporting currency", help="Used only with a book of your own.", none="the book's own")
    ] = None
    fx: Annotated[
        dict[str, float],
        About(
            "Exchange rates", NUMBER, 1e-12, 1e12,
            help="For a book in several currencies.", expects='an object of rates above 0, such as {"EUR": 1.07}',
        ),
    ] = {}  # noqa: RUF012  # fmt: skip
    only_currency: Annotated[
        str | None, About("One currency alone", help="For a book in several currencies.", none="all currencies")
    ] = None
