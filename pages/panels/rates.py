"""Losses of value, income, the repricing gap, durations and what-if deals."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Mark
from ...components.content import Action, Block, Column, Content, Note, Table
from ...models.book.vocabulary import SWAPS
from ...models.core.results import Metric, Tone
from ...models.core.units import AMOUNT, MAX_AMOUNT, TEXT, Unit, show
from ...models.rates import RatesResult
from ...models.rates.buckets import LABELS, WITHIN_A_YEAR
from ...models.rates.result import BASIS_POINT, DURATION
from ...models.rates.shocks import TITLES
from ...models.rates.story import IF, OUTLIER_SHARE, SHARE
from ...models.rates.totals import LINES

_NOTHING_MOVES = Note("The book has no loans, bonds, deposits, debt or swaps running, so no shock changes its value.")
_HEDGE_YEARS = 5
_COMPARED = (
    "worst_loss", "worst_loss_share", "outlier", "eve", "tier1", "income_change_up", "income_change_down",
    "duration_gap", "basis_point_value", "unrealised_loss",
)  # fmt: skip


def _amounts(result: RatesResult, title: str) -> Axis:
    named = f"{title} in {result.book.currency}" if result.book.currency else title
    return Axis(named, AMOUNT, result.scale, zero=True)


def _of_tier1(result: RatesResult, amount: float) -> str:
    share = result.share(amount)
    return "" if share is None else f"{show(share, SHARE)} of Tier 1"


def cards(result: RatesResult) -> list[Metric]:
    tone: Tone = "bad" if result.outlier else "neutral"
    fall, way = min((result.income_change_up, "rise"), (result.income_change_down, "fall"))
    income_tone: Tone = "warning" if result.large_income_fall else "neutral"
    has_swaps = bool(result.book.where(product=SWAPS).any())
    durations = (result.asset_duration, result.liability_duration)
    sides = "Assets {}, liabilities {}".format(*(show(years, Unit("number", decimals=1)) for years in durations))
    return [
        result.metric("worst_loss", note=TITLES.get(result.worst_shock or "", "Nothing moves with rates"), tone=tone),
        Metric("Share of Tier 1", result.worst_loss_share, SHARE, note="The limit is 15%", tone=tone),
        Metric("A year's income", fall, AMOUNT, result.scale, note=f"Change if rates {way}", tone=income_tone),
        Metric(
            "Economic value", result.eve, AMOUNT, result.scale, note=f"Book equity {result.money(result.book.equity)}"
        ),
        replace(result.metric("duration_gap", note=sides), label="Duration gap" + ", before swaps" * has_swaps),
    ]


def _against_the_limit(result: RatesResult, series: list[Bars], finding: str) -> Chart:
    """The line is named in the finding, since a label would lie on the bars that cross it."""
    marks = []
    if result.tier1 is not None and result.tier1 > 0:
        marks, finding = [Mark(y=OUTLIER_SHARE * result.tier1, colour=palette.RED)], f"{finding} Dashed: 15% of Tier 1."
    return Chart(series, Axis(""), _amounts(result, "Loss"), finding, marks=marks, horizontal=True)


def losses(result: RatesResult) -> Content:
    if not result.moves:
        return _NOTHING_MOVES
    amounts = [result.loss(name) for name in TITLES]
    colours = [
        palette.PURPLE
        if name == "custom"
        else palette.RED
        if (result.share(loss) or 0) > OUTLIER_SHARE
        else palette.BLUE
        for name, loss in zip(TITLES, amounts, strict=True)
    ]
    own = result.loss_custom
    bars = Bars("Loss", list(TITLES.values()), amounts, colours=colours, legend=False)
    finding = f"Your own shock {'costs' if own >= 0 else 'gains'} {result.money(abs(own))}."
    return _against_the_limit(result, [bars], finding)


def sources(result: RatesResult) -> Content:
    if result.worst_shock is None:
        return _NOTHING_MOVES
    by_line = result.losses_by_line(result.worst_shock)
    shown = {title: loss for title, loss in zip(LINES.values(), by_line.tolist(), strict=True) if loss}
    if not shown:
        return Note("The shocks change the value of nothing.")
    colours = [palette.RED if loss > 0 else palette.GREEN for loss in shown.values()]
    most = max(shown, key=shown.__getitem__)
    finding = f"If {IF[result.worst_shock]}, " + (
        f"{most.lower()} cost the most: {result.money(shown[most])}." if shown[most] > 0 else "every line gains."
    )
    bars = Bars("Loss", list(shown), list(shown.values()), colours=colours, legend=False)
    return Chart([bars], Axis(""), _amounts(result, "Loss"), finding, horizontal=True)


def shock_table(result: RatesResult) -> Table:
    several = list(result.exposures) if len(result.exposures) > 1 else []
    rows = [
        {"shock": title, "loss": result.loss(name), "share": result.share(result.loss(name))}
        | result.losses_by_currency[name]
        for name, title in TITLES.items()
    ]
    columns = [Column("shock", "Shock", TEXT), *(Column(code, code or "Not named", AMOUNT) for code in several)]
    columns += [Column("loss", "Loss", AMOUNT), Column("share", "Of Tier 1", SHARE)]
    finding = "A gain in one currency offsets no loss in another." if several else "A gain shows as a negative loss."
    strong = [list(TITLES).index(result.worst_shock)] if result.worst_shock else []
    return Table(pd.DataFrame(rows), columns, finding, scale=result.scale, strong=strong)


def unrealised(result: RatesResult) -> Content:
    book, loss = result.book, result.unrealised_loss
    if loss is None:
        return Note("The book has no securities, and so no unrealised loss on them.")
    if not loss:
        return Note("Market values equal carrying amounts, or the book gives none, so it shows no unrealised loss.")
    kind = "loss" if loss > 0 else "gain"
    part = f", {show(abs(loss) / book.equity, SHARE)} of equity" if book.equity > 0 else ""
    labels = ["Book equity", f"Unrealised {kind}", "Equity after it"]
    colours = [palette.EQUITY, palette.RED if loss > 0 else palette.BLUE, palette.EQUITY]
    bars = Bars("Amount", labels, [book.equity, abs(loss), book.equity - loss], colours=colours, legend=False)
    finding = f"The unrealised {kind} is {result.money(abs(loss))}{part}."
    return Chart([bars], Axis(""), _amounts(result, "Amount"), finding, horizontal=True)


def _income_by_line(result: RatesResult) -> pd.DataFrame:
    changes = {name: result.income_by_line(name) for name in ("parallel_up", "parallel_down", "custom")}
    frame = pd.DataFrame({"line": [*LINES.values(), "Cash"], **changes})
    return frame[np.any(list(changes.values()), axis=0)]


def income(result: RatesResult) -> Content:
    lines = _income_by_line(result)
    if lines.empty:
        return Note("Nothing reprices within twelve months, so no shock changes the year's income.")
    series = [
        Bars(TITLES[name], [*lines["line"], "Net"], [*lines[name], lines[name].sum()], colour)
        for name, colour in (("parallel_up", palette.BLUE), ("parallel_down", palette.ORANGE))
    ]
    up, down = result.money(result.income_change_up), result.money(result.income_change_down)
    finding = f"Net: {up} if rates rise, {down} if they fall."
    return Chart(series, Axis(""), _amounts(result, "Change"), finding, horizontal=True)


def income_table(result: RatesResult) -> Table:
    lines = _income_by_line(result)
    names = list(lines.columns[1:])
    frame = pd.DataFrame([*lines.to_dict("records"), {"line": "Net", **lines[names].sum().to_dict()}])
    fall = -min(result.income_change_up, result.income_change_down)
    share = _of_tier1(result, fall) if fall > 0 else ""
    finding = f"The worse fall is {share}; the EU calls over 5% large." if share else "On a constant balance sheet."
    columns = [Column("line", "Line", TEXT), *(Column(name, TITLES[name], AMOUNT) for name in names)]
    return Table(frame, columns, finding, scale=result.scale, strong=[len(lines)])


def gap(result: RatesResult) -> Chart:
    steps = result.gap
    series = [
        Bars("Assets", LABELS, steps["assets"], palette.ASSETS),
        Bars("Liabilities", LABELS, -steps["liabilities"], palette.LIABILITIES),
        *([Bars("Swaps", LABELS, steps["swaps"], palette.PURPLE)] if steps["swaps"].any() else []),
        Line("Cumulative gap", LABELS, steps["cumulative_gap"], palette.GREEN, width=2.5),
    ]
    year = float(steps["cumulative_gap"].iloc[WITHIN_A_YEAR - 1])
    more, less = ("assets", "liabilities") if year > 0 else ("liabilities", "assets")
    finding = f"Within a year, {result.money(abs(year))} more {more} than {less} reprice."
    finding = finding if year else "The gap over the first year is zero."
    return Chart(series, Axis("Reprices in"), _amounts(result, "Principal"), finding, stacked=True)


def gap_table(result: RatesResult) -> Table:
    amounts = {
        "assets": "Assets",
        "liabilities": "Liabilities",
        "swaps": "Swaps",
        "gap": "Gap",
        "cumulative_gap": "Cumulative gap",
        "net_flow": "Net flow with interest",
        "basis_point_value": "Loss per basis point",
    }
    columns = [Column("bucket", "Bucket", TEXT), *(Column(name, label, AMOUNT) for name, label in amounts.items())]
    finding = "Cash is among the overnight assets, but is not a flow to discount."
    return Table(result.gap, columns, finding, scale=result.scale)


def basis_point(result: RatesResult) -> Content:
    if not result.moves:
        return _NOTHING_MOVES
    values, total = result.gap["basis_point_value"], result.basis_point_value
    colours = [palette.RED if value > 0 else palette.GREEN for value in values]
    finding = f"Over all buckets, a basis point {'costs' if total >= 0 else 'gains'} {result.money(abs(total))}."
    bars = Bars("Loss", LABELS, values, colours=colours, legend=False)
    return Chart([bars], Axis("Reprices in"), _amounts(result, "Loss"), finding)


def durations(result: RatesResult) -> Table:
    lines = result.lines.iloc[: len(LINES)].assign(line=list(LINES.values()))
    rows = [row for row in lines[["line", "value", "duration"]].to_dict("records") if row["value"]]
    totals = [
        {"line": "All assets", "value": result.asset_value, "duration": result.asset_duration},
        {"line": "All liabilities", "value": -result.liability_value, "duration": result.liability_duration},
        {"line": "Equity", "value": result.eve},
    ]
    if result.eve > 0:
        totals[-1]["duration"] = result.basis_point_value / BASIS_POINT / result.eve
    columns = [Column("line", "Line", TEXT), Column("value", "Present value", AMOUNT)]
    columns.append(Column("duration", "Years", Unit("number", decimals=DURATION.decimals)))
    finding = "The sides include cash and other items; equity includes swaps."
    frame = pd.DataFrame([*rows, *totals])
    return Table(frame, columns, finding, scale=result.scale, strong=range(len(rows), len(frame)))


def _hedge(result: RatesResult) -> list[Block]:
    """A swap at about the market's rate that takes out the value of a basis point."""
    own, value = result.exposures.get(result.book.currency), result.basis_point_value
    if own is None or not value:
        return []
    years = np.arange(1.0, _HEDGE_YEARS + 1)
    discount = np.exp(-own.curve.at(years) * years)
    rate = float((1 - discount[-1]) / discount.sum())
    duration = rate * (years @ discount) + _HEDGE_YEARS * discount[-1] - 0.25  # the floating leg resets in 3 months
    amount = float(f"{abs(value) / BASIS_POINT / duration:.2g}")
    if not (-0.1 <= rate <= 1 and 0 < amount <= MAX_AMOUNT):
        return []
    way = "pay" if value > 0 else "receive"
    deal = {"product": f"swap_{way}_fixed", "amount": amount, "months": 12 * _HEDGE_YEARS, "rate": round(rate, 4)}
    return [Action(f"Try a hedge: {way} fixed on {result.money(amount)} for five years", {"deals": [deal]}, "shield")]


def before_and_after(result: RatesResult) -> Content:
    if not result.has_deals:
        return [Note("Add a deal or a sale above to see each figure before and after it."), *_hedge(result)]
    rows = [
        (result.metric(name).label, result.before_deals.metric(name).text, result.metric(name).text)
        for name in _COMPARED
    ]
    columns = [Column(name, name, TEXT) for name in ("Figure", "Before", "After")]
    frame = pd.DataFrame(rows, columns=[column.name for column in columns])
    return Table(frame, columns, "Every tab shows the book after the deals.")


def dealt_losses(result: RatesResult) -> Chart:
    states = [("Before", result.before_deals, palette.BASELINE), ("After", result, palette.BLUE)]
    series = [
        Bars(label, list(TITLES.values()), [state.loss(name) for name in TITLES], colour)
        for label, state, colour in states[: 1 + result.has_deals]
    ]
    before, after = (result.money(state.worst_loss) for _, state, _ in states)
    finding = f"The worst loss goes from {before} to {after}." if result.has_deals else f"The worst loss is {before}."
    return _against_the_limit(result, series, finding)
