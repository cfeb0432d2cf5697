"""What the page shows, in what order."""

from pathlib import Path
from typing import Annotated, Literal

from ...components.controls import Group, When
from ...components.page import Page, Panel, Tab
from ...models.book import MODEL
from ...models.book.selection import Selection
from ...models.book_link import OF_THE_BOOK
from ...models.core.parameters import About
from ..treasury.sensitivities import defaults
from ..treasury.settings import book_group, one_currency_until_rates
from . import contracts, panels


class BookOptions(Selection):
    horizon: Annotated[
        Literal["all", "year", "weeks"],
        About("Chart shows", labels={"all": "All buckets", "year": "The first year", "weeks": "The first five weeks"}),
    ] = "year"
    """The last buckets are so wide that they flatten the rest."""


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Book",
    icon="journal-text",
    question="What does the bank own and owe, and when does it fall due?",
    source="Each contract's own payments, by date",
    citation="Contractual cash flows, in the buckets of form C 66.01 of Commission Implementing Regulation (EU) "
    "2021/451",
    section="bank",
    order=10,
    options=BookOptions,
    focus=one_currency_until_rates,
    follows_data=OF_THE_BOOK,
    is_treasury=True,
    form=contracts.BookForm,
    downloads={"contracts": contracts.all_chosen},
    cards=panels.cards,
    groups=[
        book_group(open=True),
        Group("Ladder", ["buckets", When("buckets", ["eu"], "horizon"), "on_demand"], open=True),
    ],
    tabs=[
        Tab(
            "ladder",
            "Maturity ladder",
            [
                Panel("ladder", "Maturity ladder", panels.ladder, reads=["horizon", "on_demand"], wide=True, tall=True),
                Panel("ladder_table", "The ladder in figures", panels.ladder_table, reads=["on_demand"], wide=True),
            ],
        ),
        Tab(
            "balance",
            "Balance sheet",
            [
                Panel("products", "By product", panels.products, tall=True),
                Panel("sheet", "Balance sheet", panels.sheet),
                Panel("lines", "By reporting line", panels.lines, wide=True),
                Panel("currencies", "By currency", panels.currencies, wide=True),
            ],
        ),
        Tab(
            "ages",
            "Terms and ages",
            [
                Panel("terms", "Assets (up) and funding (down) by remaining term", panels.remaining_terms, tall=True),
                Panel("ages", "Assets (up) and funding (down) by age", panels.ages, tall=True),
            ],
        ),
        Tab(
            "funders",
            "Funders",
            [
                Panel("funders", "The largest funders", panels.funders, tall=True),
                Panel("funders_table", "Their shares of liabilities", panels.funders_table),
            ],
        ),
        Tab(
            "contracts",
            "Contracts",
            [
                Panel(
                    "contracts",
                    "Contracts",
                    contracts.summary,
                    reads=list(Selection.model_fields),
                    component=contracts.grid,
                    wide=True,
                )
            ],
            controls=[contracts.Filters()],
        ),
        Tab(
            "assumptions",
            "Assumptions",
            [
                Panel("assumptions", "What is assumed", panels.assumptions),
                Panel("defaults", "Defaults for blank cells", defaults),
            ],
        ),
    ],
)
