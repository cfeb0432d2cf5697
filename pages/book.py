"""The bank's own positions."""

from ..components.controls import Group
from ..components.page import Page, Panel, Tab
from ..models.book import MODEL
from .panels import book as panels
from .panels.book_settings import book_group, one_currency_until_rates

PAGE = Page(
    model=MODEL,
    label="Book",
    icon="journal-text",
    question="What does the bank own and owe, and when does it fall due?",
    source="Your own positions",
    section="bank",
    order=10,
    focus=one_currency_until_rates,
    cards=panels.cards,
    groups=[book_group(open=True), Group("Ladder", ["buckets"], open=True)],
    tabs=[
        Tab(
            "ladder",
            "Maturity ladder",
            [Panel("ladder", "Maturity ladder", panels.ladder), Panel("sheet", "Balance sheet", panels.sheet)],
        )
    ],
)
