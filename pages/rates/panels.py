"""Losses of value, income, the repricing gap and durations."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Mark
from ...components.content import Block, Column, Content, Note, Table
from ...models.book.vocabulary import SWAPS
from ...models.core.results import Metric, Tone
from ...models.core.units import AMOUNT, TEXT, Unit, show
from ...models.rates import RatesResult
from ...models.rates.alternatives import SHARE
from ...models.rates.buckets import LABELS, WITHIN_A_YEAR
from ...models.rates.figures import BASIS_POINT, DURATION, OUTLIER_SHARE
from ...models.rates.shocks import STANDARD, TITLES
from ...models.rates.story import IF, NOTHING_MOVES
from ...models.rates.totals import LINES
from ..treasury.panels import amount_axis

_NOTHING_MOVES = Note(NOTHING_MOVES)


def cards(result: RatesResult) -> list[Metric]:
    tone: Tone = "bad" if result.outlier else "neutral"
    fall, way = result.worse_income
    income_tone: Tone = "warning" if result.large_income_fall else "neutral"
    has_swaps = bool(result.book.where(product=SWAPS).any())
    durations = (result.asset_duration, result.liability_duration)
    sides = "Assets {}, liabilities {}".format(*(show(years, Unit("number", decimals=1)) for years in durations))
    return [
        replace(
            result.metric(
                "worst_loss", note=TITLES.get(result.worst_shock or "", "Nothing moves with rates"), tone=tone
            ),
            label="Worst ΔEVE",
        ),
        Metric("ΔEVE, % of Tier 1", result.worst_loss_share, SHARE, note="An outlier above 15%", tone=tone),
        Metric("Worst ΔNII", fall, AMOUNT, result.scale, note=f"If rates {way}", tone=income_tone),
        Metric(
            "Economic value (EVE)",
            result.eve,
            AMOUNT,
            result.scale,
            note=f"Book equity {result.money(result.book.equity)}",
        ),
        replace(result.metric("duration_gap", note=sides), label="Duration gap" + ", before swaps" * has_swaps),
    ]


def _breaches(result: RatesResult, loss: float) -> bool:
    return (result.share(loss) or 0) > OUTLIER_SHARE


def against_the_limit(result: RatesResult, series: list[Bars], remark: str = "") -> Chart:
    """The line is named in the finding, since a label would lie on the bars that cross it."""
    marks, finding = [], f"The worst ΔEVE is {result.money(result.worst_loss)}."
    if result.tier1 is not None and result.tier1 > 0:
        marks = [Mark(y=OUTLIER_SHARE * result.tier1, colour=palette.RED)]
        count = sum(_breaches(result, result.loss(name)) for name in STANDARD)
        crossing = f"{count} standard shocks cross" if count > 1 else f"{count or 'No'} standard shock crosses"
        finding = f"{crossing} the 15% line."
    return Chart(
        series,
        Axis(""),
        amount_axis(result, "Fall in value"),
        f"{finding} {remark}".strip(),
        marks=marks,
        horizontal=True,
    )


def losses(result: RatesResult) -> Content:
    if not result.moves:
        return _NOTHING_MOVES
    standard, own = [result.loss(name) for name in STANDARD], result.loss_custom
    colours = [*(palette.RED if _breaches(result, loss) else palette.BLUE for loss in standard), palette.PURPLE]
    bars = Bars("Loss", list(TITLES.values()), [*standard, own], colours=colours, legend=False)
    remark = f"Your shock {'costs' if own >= 0 else 'gains'} {result.money(abs(own))}."
    return against_the_limit(result, [bars], remark)


def sources(result: RatesResult) -> Content:
    if result.worst_shock is None:
        return _NOTHING_MOVES
    by_line = result.losses_by_line(result.worst_shock)
    shown = {title: loss for title, loss in zip(LINES.values(), by_line.tolist(), strict=True) if loss}
    if not shown:
        return Note("No line changes in value under the shocks.")
    colours = [palette.RED if loss > 0 else palette.GREEN for loss in shown.values()]
    most = max(shown, key=shown.__getitem__)
    finding = f"If {IF[result.worst_shock]}, " + (
        f"{most.lower()} cost the most: {result.money(shown[most])}." if shown[most] > 0 else "every line gains."
    )
    bars = Bars("Loss", list(shown), list(shown.values()), colours=colours, legend=False)
    return Chart([bars], Axis(""), amount_axis(result, "Fall in value"), finding, horizontal=True)


def shock_table(result: RatesResult) -> list[Block]:
    several = list(result.exposures) if len(result.exposures) > 1 else []
    rows = [
        {"shock": title, "loss": result.loss(name), "share": result.share(result.loss(name))}
        | result.losses_by_currency[name]
        for name, title in TITLES.items()
    ]
    columns = [Column("shock", "Shock", TEXT), *(Column(code, code or "Not named", AMOUNT) for code in several)]
    columns += [Column("loss", "ΔEVE", AMOUNT), Column("share", "% of Tier 1", SHARE)]
    finding = "No standard shock lowers economic value."
    if result.worst_shock and result.worst_loss > 0:
        finding = f"The worst of the six is {TITLES[result.worst_shock].lower()}, at {result.money(result.worst_loss)}."
    strong = [STANDARD.index(result.worst_shock)] if result.worst_shock else []
    offset = "counts half against" if result.parameters.rules == "eu" else "does not count against"
    gains = f"A gain in one currency {offset} a loss in another." if several else "A gain shows as a negative loss."
    return [Table(pd.DataFrame(rows), columns, finding, scale=result.scale, strong=strong), Note(gains)]


def unrealised(result: RatesResult) -> Content:
    book, loss = result.book, result.unrealised_loss
    if loss is None:
        return Note("The book has no securities, and so no unrealised loss on them.")
    if not loss:
        return Note("There is no unrealised loss: market values equal carrying amounts, or the book gives none.")
    kind = "loss" if loss > 0 else "gain"
    part = f", {show(abs(loss) / book.equity, SHARE)} of equity" if book.equity > 0 else ""
    labels = ["Book equity", f"Unrealised {kind}", "Equity after it"]
    colours = [palette.EQUITY, palette.RED if loss > 0 else palette.BLUE, palette.EQUITY]
    bars = Bars("Amount", labels, [book.equity, abs(loss), book.equity - loss], colours=colours, legend=False)
    finding = f"The unrealised {kind} is {result.money(abs(loss))}{part}."
    return Chart([bars], Axis(""), amount_axis(result, "Amount"), finding, horizontal=True)


def _income_by_line(result: RatesResult) -> pd.DataFrame:
    changes = {name: result.income_by_line(name) for name in ("parallel_up", "parallel_down", "custom")}
    if result.parameters.rules == "eu":  # a last row, so that the lines add up to the test's figure
        unrecognised = {name: round(result.income_change(name) - own.sum(), 6) for name, own in changes.items()}
        changes = {name: np.append(own, unrecognised[name]) for name, own in changes.items()}
    names = [*LINES.values(), "Cash", "Gains not counted"]
    frame = pd.DataFrame({"line": names[: len(changes["custom"])], **changes})
    return frame[np.any(list(changes.values()), axis=0)]


def income(result: RatesResult) -> Content:
    lines = _income_by_line(result)
    if lines.empty:
        return Note("Nothing reprices within twelve months, so no shock changes NII.")
    series = [
        Bars(TITLES[name], [*lines["line"], "Net"], [*lines[name], lines[name].sum()], colour)
        for name, colour in (("parallel_up", palette.BLUE), ("parallel_down", palette.ORANGE))
    ]
    up, down = result.money(result.income_change_up), result.money(result.income_change_down)
    finding = f"NII changes by {up} if rates rise, {down} if they fall."
    return Chart(series, Axis(""), amount_axis(result, "Change"), finding, horizontal=True)


def income_table(result: RatesResult) -> Table:
    lines = _income_by_line(result)
    names = list(lines.columns[1:])
    frame = pd.DataFrame([*lines.to_dict("records"), {"line": "Net", **lines[names].sum().to_dict()}])
    fall = -result.worse_income[0]
    if fall <= 0:
        finding = "Neither parallel shock lowers NII."
    elif (share := result.share(fall)) is None:
        finding = f"At worst, NII falls by {result.money(fall)}."
    else:
        finding = f"NII falls by up to {show(share, SHARE)} of Tier 1; over 5% is a large fall."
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
    return Chart(series, Axis("Reprices in"), amount_axis(result, "Principal"), finding, stacked=True)


def gap_table(result: RatesResult) -> list[Block]:
    amounts = {
        "assets": "Assets",
        "liabilities": "Liabilities",
        "swaps": "Swaps",
        "gap": "Gap",
        "cumulative_gap": "Cumulative gap",
        "net_flow": "Net flow with interest",
        "basis_point_value": "DV01",
    }
    columns = [Column("bucket", "Bucket", TEXT), *(Column(name, label, AMOUNT) for name, label in amounts.items())]
    widest = int(np.argmax(result.gap["gap"].abs()))
    gap = float(result.gap["gap"].iloc[widest])
    finding = f"The widest gap is {result.money(gap)}, in “{LABELS[widest]}”." if gap else "No bucket has a gap."
    table = Table(result.gap, columns, finding, scale=result.scale)
    return [table, Note("Cash is among the overnight assets, but is not a flow to discount.")]


def basis_point(result: RatesResult) -> Content:
    if not result.moves:
        return _NOTHING_MOVES
    values, total = result.gap["basis_point_value"], result.basis_point_value
    colours = [palette.RED if value > 0 else palette.GREEN for value in values]
    finding = f"A parallel rise of 1 bp {'costs' if total >= 0 else 'gains'} {result.money(abs(total))}."
    bars = Bars("Loss", LABELS, values, colours=colours, legend=False)
    return Chart([bars], Axis("Reprices in"), amount_axis(result, "Fall in value"), finding, horizontal=True)


def key_rates(result: RatesResult) -> Content:
    if not result.moves:
        return _NOTHING_MOVES
    values = result.key_rates["basis_point_value"]
    labels = [f"{12 * years:g} m" if years < 1 else f"{years:g} y" for years in result.key_rates["years"]]
    colours = [palette.RED if value > 0 else palette.GREEN for value in values]
    most = int(np.argmax(values.abs()))
    effect = f"{'costs' if values[most] >= 0 else 'gains'} {result.money(abs(values[most]))}"
    bars = Bars("Loss", labels, values, colours=colours, legend=False)
    finding = f"The {labels[most]} rate matters most: a rise of 1 bp {effect}."
    return Chart([bars], Axis("Key rate"), amount_axis(result, "Fall in value"), finding)


def durations(result: RatesResult) -> list[Block]:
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
    columns.append(Column("duration", "Duration, years", Unit("number", decimals=DURATION.decimals)))
    finding = "Only a book with both assets and liabilities has two durations to compare."
    if None not in (sides := (result.asset_duration, result.liability_duration)):
        finding = "Assets have a duration of {}, and liabilities of {}.".format(
            *(show(side, DURATION) for side in sides)
        )
    frame = pd.DataFrame([*rows, *totals])
    table = Table(frame, columns, finding, scale=result.scale, strong=range(len(rows), len(frame)))
    return [table, Note("Both sides include cash and other items, at a duration of 0. Equity includes swaps.")]
