"""The book's balance sheet, ladder, distributions and funders."""

import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line
from ...components.content import Column, Table
from ...models.book.result import BookResult
from ...models.book.vocabulary import PRODUCTS
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, TEXT


def cards(result: BookResult) -> list[Metric]:
    return [result.metric(name) for name in ("assets", "liabilities", "equity", "gap_30_days", "overdue")]


def ladder(result: BookResult) -> Chart:
    steps = result.ladder
    series = [
        Bars("Inflow", steps["bucket"], steps["inflow"], palette.ASSETS),
        Bars("Outflow", steps["bucket"], -steps["outflow"], palette.LIABILITIES),
        Line("Cumulative gap", steps["bucket"], steps["cumulative_gap"], palette.GREEN),
    ]
    return Chart(series, Axis("Due within"), Axis("Amount", AMOUNT, result.scale), stacked=True)


def sheet(result: BookResult) -> Table:
    lines = result.balance_sheet
    frame = pd.DataFrame({"product": lines["product"].map(PRODUCTS), "amount": lines["amount"]})
    return Table(frame, [Column("product", "Product", TEXT), Column("amount", "Amount", AMOUNT)], scale=result.scale)
