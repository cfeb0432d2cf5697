"""The contracts behind a bar: those of one product, bucket, band or funder, or of several of these at once."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from ..core.errors import InputError, unknown
from ..core.parameters import About, Parameters
from ..core.units import COUNT
from .book import Book
from .columns import among
from .ladder import buckets
from .profiles import BANDS, FUNDERS_LISTED, bands_of, funders_contracts
from .projection import due_between
from .vocabulary import PRODUCTS

MOST_LISTED = 1_000
_WORKING = [
    "defaults",
    "rate_unfixed",
    "margin_implied",
    "ignored_maturity",
    "one_payment",
    "stated_interest",
    "forward",
]


class Selection(Parameters):
    product: Annotated[str | None, About("Product", none="any")] = None
    bucket: Annotated[str | None, About("Has payments in", none="any")] = None
    term: Annotated[str | None, About("Remaining term", none="any")] = None
    age: Annotated[str | None, About("Age", none="any")] = None
    funder: Annotated[int | None, About("Funder", COUNT, 1, FUNDERS_LISTED, none="any")] = None
    """A rank, so that no name gets into a link."""
    on_demand: Annotated[
        bool, About("Count cash and demand deposits", help="In the first bucket, as if all were withdrawn at once.")
    ] = False


def _position(name: str, chosen: str, known: list[str]) -> int:
    if chosen not in known:
        raise InputError(unknown(name, chosen, known), name)
    return known.index(chosen)


def select(book: Book, scheme: str, chosen: Selection) -> pd.DataFrame:
    """With a bucket, `principal` and `interest` hold what each contract pays in it."""
    contracts = book.contracts
    wanted = np.ones(len(contracts), bool)
    if chosen.product:
        _position("product", chosen.product, list(PRODUCTS))
        wanted &= among(contracts["product"], [chosen.product])
    if chosen.term:
        wanted &= bands_of(book, "term") == _position("term", chosen.term, list(BANDS))
    if chosen.age:
        wanted &= bands_of(book, "age") == _position("age", chosen.age, list(BANDS))
    if chosen.funder:
        wanted &= np.isin(np.arange(len(contracts)), funders_contracts(book)[chosen.funder - 1 : chosen.funder])
    contracts = contracts if wanted.all() else contracts[wanted]
    if not chosen.bucket:
        return contracts.drop(columns=_WORKING)
    steps = buckets(scheme, book.as_of)
    _, first, last = steps[_position("bucket", chosen.bucket, [step.label for step in steps])]
    principal, interest = due_between(contracts, book.as_of, first, last)
    if chosen.on_demand and first == 1:
        at_call = among(contracts["product"], ["cash", "demand_deposit"]) & ~contracts["overdue"].to_numpy()
        principal = np.where(at_call, contracts["amount"], principal)
    return contracts.drop(columns=_WORKING).assign(principal=principal, interest=interest)[
        (principal != 0) | (interest != 0)
    ]


@dataclass(frozen=True)
class Listing:
    largest: pd.DataFrame
    count: int
    totals: "pd.Series[float]"
    """By product: the amounts, or with a bucket the payments in it."""


def listing(book: Book, scheme: str, chosen: Selection) -> Listing:
    def build() -> Listing:
        found = select(book, scheme, chosen)
        size = found["principal"] + found["interest"] if chosen.bucket else found["amount"]
        totals = size.groupby(found["product"], observed=False).sum()
        return Listing(found.loc[size.abs().nlargest(MOST_LISTED).index], len(found), totals)

    return book.derived((scheme, *(getattr(chosen, name) for name in Selection.model_fields)), build)
