"""The book's ladder, balance sheet, distributions, funders and assumptions."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line
from ...components.content import Action, Block, Column, Content, Note, Table
from ...models.book.call_reports import is_call_report
from ...models.book.call_reports.bank_book import ASSUMPTIONS as OF_CALL_REPORTS
from ...models.book.profiles import PROFILED
from ...models.book.result import BookResult
from ...models.book.svb import ASSUMPTIONS
from ...models.book.vocabulary import ASSETS, COUNTERPARTIES, DEPOSITS, PRODUCTS
from ...models.core.errors import shorten
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, PERCENT, TEXT, Unit, show
from ...models.core.wording import counted
from ..treasury.panels import amount_axis

_HORIZONS = {"all": (np.inf, "Overall"), "year": (366, "In the first year"), "weeks": (35, "In the first five weeks")}
_RATE = Unit("percent", decimals=2)
_SHARE = Unit("percent", decimals=1)
_SIDES = {"asset": ("Assets", palette.ASSETS), "liability": ("Liabilities", palette.LIABILITIES)}
_COLOURS = (palette.ASSETS, palette.SKY, palette.GREEN, palette.LIABILITIES, palette.PURPLE, palette.RED, palette.GOLD)
_FUNDERS_DRAWN = 10


def _part(part: float, whole: float, of: str) -> str:
    return f"{show(part / whole, _SHARE)} of {of}" if whole > 0 else ""


def cards(result: BookResult) -> list[Metric]:
    book = result.book
    stated = book.where(side="equity").any()
    on_demand = _part(book.total(product="demand_deposit"), result.liabilities, "them on demand")
    last = result.metric("overdue", note=_part(result.overdue, result.assets, "assets"))
    if result.imbalance and not result.parameters.only_currency:
        last = result.metric("imbalance", note="Assets less liabilities and equity", tone="warning")
    return [
        result.metric("assets", note=f"{counted(result.rows, 'row')} in the book"),
        result.metric("liabilities", note=on_demand),
        result.metric(
            "equity",
            note=_part(result.equity, result.assets, "assets") if stated else "Assets less liabilities",
            tone="bad" if result.equity < 0 else "neutral",
        ),
        result.metric("gap_30_days", note="Inflow less outflow"),
        last,
    ]


def _steps(result: BookResult, on_demand: bool) -> pd.DataFrame:
    if not on_demand:
        return result.ladder
    steps = result.ladder.copy()
    for product, side, flow in (("cash", "asset", "inflow"), ("demand_deposit", "liability", "outflow")):
        steps.loc[0, [f"{side}_principal", flow]] += result.book.total(product=product, overdue=False)
    gap = steps["inflow"] - steps["outflow"]
    return steps.assign(gap=gap, cumulative_gap=gap.cumsum())


def ladder(result: BookResult, horizon: str, on_demand: bool) -> Content:
    steps = _steps(result, on_demand)
    last_day, span = _HORIZONS[horizon if result.parameters.buckets == "eu" else "all"]
    steps = steps[steps["last_day"] <= last_day]
    if not steps[["inflow", "outflow"]].to_numpy().any():
        later = " Choose “All buckets” to see the later ones." * (len(result.flows) > 0)
        return Note(f"{span}, no payment falls due.{later}")
    labels, lowest = steps["bucket"].tolist(), steps.loc[steps["cumulative_gap"].idxmin()]
    finding = f"{span}, the cumulative gap never falls below zero."
    if lowest["cumulative_gap"] < 0:
        finding = (
            f"{span}, the cumulative gap is lowest at “{lowest['bucket']}”: {result.money(lowest['cumulative_gap'])}."
        )
    series = [
        Bars("Inflow", labels, steps["inflow"], palette.ASSETS),
        Bars("Outflow", labels, -steps["outflow"], palette.LIABILITIES),
        Line("Cumulative gap", labels, steps["cumulative_gap"], palette.GREEN, width=2.5),
    ]
    finding += " Click a bar for its contracts."
    return Chart(series, Axis("Falls due in"), amount_axis(result), finding, stacked=True, click_sets="bucket")


def ladder_table(result: BookResult, on_demand: bool) -> Table:
    amounts = {
        "asset_principal": "Principal in",
        "asset_interest": "Interest in",
        "liability_principal": "Principal out",
        "liability_interest": "Interest out",
        "gap": "Gap",
        "cumulative_gap": "Cumulative gap",
    }
    columns = [Column("bucket", "Bucket", TEXT), Column("last_day", "Last day", COUNT)]
    columns += [Column(name, label, AMOUNT) for name, label in amounts.items()]
    steps = _steps(result, on_demand)
    finding = (
        f"In all, the contracts bring in {result.money(steps['inflow'].sum())} and pay out "
        f"{result.money(steps['outflow'].sum())}, with{'' if on_demand else 'out'} cash and demand deposits."
    )
    return Table(steps, columns, finding, scale=result.scale)


def products(result: BookResult) -> Chart:
    sheet, series = result.balance_sheet, []
    for side, (name, colour) in (_SIDES | {"equity": ("Equity", palette.EQUITY)}).items():
        lines = sheet[sheet["side"] == side]
        if len(lines):
            series.append(Bars(name, lines["product"].map(PRODUCTS).tolist(), lines["amount"], colour))
    deposits = result.book.total(product=("demand_deposit", "term_deposit"))
    ratio = _part(result.book.total(product="loan"), deposits, "deposits")
    finding = f"Loans are {ratio}." if ratio else "The book has no deposits."
    return Chart(series, Axis(""), amount_axis(result), finding, stacked=True, horizontal=True, click_sets="product")


def sheet(result: BookResult) -> Table:
    lines = result.balance_sheet.assign(product=result.balance_sheet["product"].map(PRODUCTS))
    rows, strong = [], []
    for side in (*_SIDES, "equity", "off_balance"):
        rows += lines[lines["side"] == side].to_dict("records")
        if side in _SIDES:
            rows.append({"product": f"Total {_SIDES[side][0].lower()}", "amount": result.book.total(side=side)})
        if side != "off_balance":
            strong.append(len(rows) - 1)
    frame = pd.DataFrame(rows)
    frame["share"] = frame["amount"] / result.assets if result.assets > 0 else np.nan
    frame["rate"] = frame["rate"].where(frame["rate"] != 0)
    columns = [Column("product", "Product", TEXT), Column("amount", "Amount", AMOUNT)]
    columns += [Column("share", "Share of assets", _SHARE), Column("rate", "Average rate", _RATE)]
    finding = f"Equity is {result.money(result.book.equity)}, against {result.money(result.book.assets)} of assets."
    if (lines["side"] == "off_balance").any():
        finding += " Lines and swaps are off the balance sheet."
    return Table(frame, columns, finding, scale=result.scale, strong=strong)


def lines(result: BookResult) -> Content:
    frame = result.lines
    if frame.empty:
        return Note("No line has a balance.")
    frame = frame.assign(
        line=frame["line"].map(_line_title),
        product=frame["product"].map(PRODUCTS),
        rate=frame["rate"].replace(0, np.nan),
    )
    columns = [Column("line", "Line", TEXT), Column("product", "Product", TEXT), Column("amount", "Amount", AMOUNT)]
    columns += [
        Column("rate", "Average rate", _RATE),
        Column("floating_share", "Floating", Unit("percent", decimals=0)),
    ]
    return Table(
        frame, columns, f"The book has {counted(frame['line'].nunique(), 'reporting line')}.", scale=result.scale
    )


def _line_title(line: str) -> str:
    usual = {
        f"{kind}_{who}": f"{PRODUCTS[kind]}, {name.lower()}"
        for kind in DEPOSITS
        for who, name in COUNTERPARTIES.items()
    }
    return (PRODUCTS | usual).get(line) or shorten(line)


def currencies(result: BookResult) -> list[Block]:
    frame = result.currencies.replace({"currency": {"": "Not named"}})
    labels = {"assets": "Assets", "liabilities": "Liabilities", "net": "Net", "gap_30_days": "Gap over 30 days"}
    columns = [Column("currency", "Currency", TEXT), *(Column(name, label, AMOUNT) for name, label in labels.items())]
    finding = "The book is all in one currency."
    if len(result.held_currencies) > 1:
        finding = f"The book holds {len(result.held_currencies)} currencies."
    blocks: list[Block] = [Table(frame, columns, finding, scale=result.scale)]
    if len(result.held_currencies) > 1:
        shown = result.parameters.only_currency
        blocks += [Action("All currencies", {"only_currency": None})] if shown else []
        others = [code for code in result.held_currencies[:12] if code not in ("", shown)]
        blocks += [Action(f"{code} alone", {"only_currency": code}) for code in others]
    return blocks


def _distribution(result: BookResult, bands: pd.DataFrame, title: str, option: str, phrase: str) -> Chart:
    series = [
        Bars(PRODUCTS[name], bands["band"].tolist(), bands[name] * (1 if name in ASSETS else -1), colour)
        for name, colour in zip(PROFILED, _COLOURS, strict=True)
        if bands[name].any()
    ]
    shares = []
    for side, is_asset in (("these assets", True), ("this funding", False)):
        totals = bands[[name for name in PROFILED if (name in ASSETS) == is_asset]].sum(axis=1)
        if totals.sum() > 0:
            shares.append(f"{show(totals[:4].sum() / totals.sum(), Unit('percent', decimals=0))} of {side}")
    finding = f"{phrase}: {' and '.join(shares)}." if shares else ""
    return Chart(series, Axis(title), amount_axis(result), finding, stacked=True, click_sets=option)


def remaining_terms(result: BookResult) -> Content:
    chart = _distribution(result, result.remaining_terms, "Time to the last payment", "term", "Ending within a year")
    return chart if chart.series else Note("No loan, security or term funding has a payment ahead of it.")


def ages(result: BookResult) -> Content:
    chart = _distribution(result, result.ages, "Time since the start", "age", "At most a year old")
    return chart if chart.series else Note("Ages need each contract's start date, and this book gives none.")


def funders(result: BookResult) -> Content:
    top = result.funders.head(_FUNDERS_DRAWN)
    if top.empty:
        return Note("The book has no deposits, borrowing or repos.")
    labels = [f"{rank}. {shorten(name, 28)}" for rank, name in enumerate(top["name"], 1)]
    share = f", {show(top['share'].sum(), PERCENT)} of liabilities" if result.liabilities > 0 else ""
    finding = f"These funders provide {result.money(top['amount'].sum())}{share}."
    series = [
        Bars("On demand or due in 30 days", labels, top["due_in_30_days"], palette.LIABILITIES),
        Bars("Due later", labels, top["amount"] - top["due_in_30_days"], palette.GREY),
    ]
    return Chart(series, Axis(""), amount_axis(result), finding, stacked=True, horizontal=True, click_sets="funder")


def funders_table(result: BookResult) -> Content:
    frame = result.funders
    if frame.empty:
        return Note("There is no funder to list.")
    frame = frame.assign(name=frame["name"].map(shorten), counterparty=frame["counterparty"].map(COUNTERPARTIES))
    columns = [Column("name", "Name", TEXT), Column("counterparty", "Counterparty", TEXT)]
    columns += [Column("amount", "Amount", AMOUNT), Column("share", "Share", _SHARE)]
    largest = result.money(frame["amount"].max())
    finding = f"The largest funder provides {largest}. Deposits, borrowing and repos are added up by name."
    return Table(frame, columns, finding, scale=result.scale)


def assumptions(result: BookResult) -> list[Block]:
    if is_call_report(result.data):
        origin = ["Balances are as reported, in thousands of dollars. The following is assumed.", *OF_CALL_REPORTS]
    elif result.is_svb:
        origin = ["Balances and fair values are as reported, in millions. The following is assumed.", *ASSUMPTIONS]
    elif result.data is None:
        origin = ["Every contract of this bank is made up. Each row stands for one contract or a small pool."]
    else:
        origin = ["Nothing is renewed, prepaid or withdrawn early, and floating rates stay at today's level."]
    return [Note(text) for text in (*origin, *result.oddities)]
