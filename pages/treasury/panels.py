"""What the panels of the treasury pages share."""

from collections.abc import Mapping
from typing import Any

from ...components.charts import Axis
from ...components.content import Column, Table, frame_of
from ...components.controls import Grid
from ...components.page import Panel
from ...models.book import svb
from ...models.book.deals import OnDealtBook
from ...models.book.result import OnBook
from ...models.core.units import AMOUNT, TEXT

SVB_NOTES = (
    "Silicon Valley Bank's balances are from its call report. What follows is ours, in millions of dollars.",
    *svb.ASSUMPTIONS,
)
DEALS = Panel("deals", "Deals", controls=[Grid(["deals"], row="position"), Grid(["sales"], row="sale")], wide=True)


def amount_axis(result: OnBook[Any], title: str = "Amount", *, zero: bool = True) -> Axis:
    named = f"{title} in {result.book.currency}" if result.book.currency else title
    return Axis(named, AMOUNT, result.scale, zero=zero)


def has_deals(result: OnDealtBook[Any]) -> bool:
    return result.has_deals


def side_by_side(states: Mapping[str, Mapping[str, str]], finding: str) -> Table:
    """A column of worded figures for each state of the book."""
    columns = [Column("name", "Figure", TEXT), *(Column(state.lower(), state) for state in states)]
    rows = [(name, *(figures[name] for figures in states.values())) for name in next(iter(states.values()))]
    return Table(frame_of(rows, columns), columns, finding)
