"""The curves, the sizes of the shocks, and what the figures assume."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Chart, Line
from ...components.content import Action, Block, Column, Content, Note, Table
from ...models.book.svb import ASSUMPTIONS
from ...models.core.units import COUNT, PERCENT, TEXT, YEARS
from ...models.rates import RatesResult
from ...models.rates.shocks import TITLES, sizes_of

_TERMS = np.linspace(0, 30, 121)
_PAIRS = (palette.BLUE, palette.ORANGE, palette.SKY)


def curves(result: RatesResult, curve_of: str | None) -> Content:
    if not result.exposures:
        return Note("Nothing in the book is discounted, so it needs no curve.")
    code = curve_of if curve_of in result.exposures else next(iter(result.exposures))
    own, shocks = result.exposures[code or ""], result.shocks[code or ""]
    today = own.curve.at(_TERMS)
    series = [Line("Today", _TERMS, today, palette.BASELINE, width=3.5, dash="dash")]
    for position, (name, title) in enumerate(TITLES.items()):
        rates = today + own.move(shocks[name], _TERMS)
        if name == "custom":
            series.append(Line(title, _TERMS, rates, palette.PURPLE, width=3))
        else:
            pair, is_second = divmod(position, 2)
            series.append(Line(title, _TERMS, rates, _PAIRS[pair], width=1.5, dash="dot" if is_second else "solid"))
    finding = f"{code or 'The book'} is discounted on {own.curve.origin}."
    return Chart(series, Axis("Term", YEARS), Axis("Zero rate", PERCENT), finding)


def origins(result: RatesResult) -> list[Block]:
    blocks: list[Block] = []
    if result.parameters.zero_rate is not None:
        blocks += [Note("These points are not used while a flat rate is set."), Action("Unset it", {"zero_rate": None})]
    elif result.curve is not None:
        blocks.append(Note(f"These points are used only for a currency that {result.curve.name} does not cover."))
    if len(result.exposures) > 1:
        blocks += [Action(f"Show the {code} curve", {"curve_of": code}) for code in result.exposures if code]
    return blocks


def sizes(result: RatesResult) -> Table:
    rows = [
        (code or "Not named", *(10_000 * size for size in sizes_of(code, result.parameters) or ()))
        for code in result.shocks
    ]
    columns = [
        Column("Currency", "Currency", TEXT),
        *(Column(name, name, COUNT) for name in ("Parallel", "Short", "Long")),
    ]
    return Table(pd.DataFrame(rows, columns=[column.name for column in columns]), columns, "In use, in basis points.")


def assumptions(result: RatesResult) -> list[Block]:
    texts = [
        "A floating-rate contract counts up to its next reset, when it repays with the interest accrued. Its margin "
        "after that day is left out.",
        "The core shares, lives and pass-through of demand deposits start from round figures of ours, inside Basel's "
        "caps. Replace them with the bank's own. Deposits of banks and other financial firms are never core.",
        "Cash, overdue assets and other assets and liabilities count at their amounts. Equity and undrawn lines are "
        "left out. Securities are valued from their payments, held to maturity or not.",
    ]
    if result.parameters.tier1 is None:
        texts.append("The book's equity stands in for Tier 1 capital.")
    if result.is_svb:
        texts += ["The curve is the US Treasury's par yields for 30 December 2022.", *ASSUMPTIONS]
    return [Note(text) for text in texts]
