"""The curves, the sizes of the shocks, and what the figures assume."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Line
from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...models.book.vocabulary import COUNTERPARTIES
from ...models.core.units import AMOUNT, COUNT, PERCENT, TEXT, YEARS, show
from ...models.core.wording import listed
from ...models.rates import RatesResult
from ...models.rates.parameters import CORE_CAPS, ONE_OR_EACH
from ...models.rates.shocks import TITLES, sizes_of
from ..treasury.panels import SVB_NOTES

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


def sizes(result: RatesResult) -> Content:
    points = {code: [10_000 * size for size in sizes_of(code, result.parameters) or ()] for code in result.shocks}
    if not points:
        return Note("Nothing in the book is sensitive to rates, so it needs no shock.")
    columns = [
        Column("Currency", "Currency", TEXT),
        *(Column(name, f"{name}, bp", COUNT) for name in ("Parallel", "Short", "Long")),
    ]
    code, (parallel, *_) = next(iter(points.items()))
    finding = f"The parallel shocks move {code or 'all'} rates by {show(parallel, COUNT)} basis points."
    return Table(frame_of([(code or "Not named", *own) for code, own in points.items()], columns), columns, finding)


def _core_deposits(result: RatesResult) -> Table:
    chosen, rows = result.parameters, []
    usual = {who: result.book.total(product="demand_deposit", counterparty=who) for who in CORE_CAPS}
    for line in result.lines_of_book if chosen.assumptions else ():
        stated = result.stated_by_line[line.name]
        for who, balance in line.on_demand.items():
            if who in usual and stated.keys() & ONE_OR_EACH:
                usual[who] = round(usual[who] - balance, 4)
                values = (stated.get(name, getattr(chosen, name)[who]) for name in ONE_OR_EACH)
                rows.append((f"{COUNTERPARTIES[who]}: {line.title}", balance, *values))
    for who in chosen.core_share:
        if who in usual:
            rows.append((COUNTERPARTIES[who], usual[who], chosen.core_share[who], chosen.core_life[who]))
    columns = [
        Column("who", "Depositor", TEXT),
        Column("balance", "Demand deposits", AMOUNT),
        Column("share", "Core share", PERCENT),
        Column("life", "Average life", YEARS),
    ]
    frame, held = frame_of(rows, columns), result.book.total(product="demand_deposit")
    core = frame["balance"] * frame["share"]
    finding = "No demand deposit counts as core." if held else "The book has no demand deposits."
    if core.sum() > 0:
        life = show(round(core @ frame["life"] / core.sum(), 1), YEARS)
        finding = (
            f"Of {result.money(held)} in demand deposits, {result.money(core.sum())} is core, with an average life of "
            f"{life}."
        )
    return Table(frame, columns, finding, scale=result.scale)


def assumptions(result: RatesResult) -> list[Block]:
    texts = [
        "The default core shares, lives and deposit beta are round figures within Basel's caps, and are not estimates "
        "for any bank. Deposits of banks and other financial firms are never core.",
        "A floating-rate contract counts up to its next reset, when it repays with the interest accrued. A margin "
        "that the book states goes on to maturity. A swap's floating leg earns today's curve up to its reset.",
        "Cash, overdue assets and other assets and liabilities count at their amounts. Equity and undrawn lines are "
        "left out. Securities are valued from their payments, held to maturity or not.",
    ]
    if result.option_value is not None:
        texts.append(
            f"Caps and floors are worth {result.money(result.option_value)} to the bank, at a volatility of "
            f"{show(result.parameters.volatility, PERCENT)}, which is an assumption."
        )
    if result.parameters.tier1 is None and result.tier1 == result.book.equity:
        texts.append("The book's equity stands in for Tier 1 capital.")
    if origins := dict.fromkeys(curve.origin for curve, _ in result.curves.values()):
        texts.append(f"Flows are discounted on {listed(origins)}.")
    return [_core_deposits(result), *map(Note, [*texts, *(SVB_NOTES if result.is_svb else ())])]
