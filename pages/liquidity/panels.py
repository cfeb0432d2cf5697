"""The survival horizon: the position, what drives it, and other scenarios on the same book."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Area, Axis, Bars, Chart, Line, Mark
from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...models.book.dates import Integers
from ...models.book.vocabulary import COUNTERPARTIES, LEVELS
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, DAYS, PERCENT, TEXT, Unit, show
from ...models.liquidity import LiquidityResult, story
from ...models.liquidity.alternatives import shown_ratio
from ...models.liquidity.presets import COMPARED, PRESETS, RUNS, SOURCE_NOTE, SUPERVISORY, scenario_of
from ...models.liquidity.survival import DRIVERS, Survival
from ..treasury.panels import SVB_NOTES

_MOST_POINTS = 400


def lasts(run: Survival) -> str:
    return f"{run.days:,}+ days" if run.survival_days is None else show(run.survival_days, DAYS)


def ratio_card(label: str, ratio: float | None, note: str = "") -> Metric:
    if ratio is None:
        return Metric(label, None, missing="Not defined", note=note)
    value, unit = shown_ratio(ratio)
    return Metric(label, value, unit, note=note, tone="good" if ratio >= 1 else "bad")


def cards(result: LiquidityResult) -> list[Metric]:
    chosen, money, survived = result.parameters, result.money, result.survival_days
    if not result.has_assets:
        labels = ("Survival", "LCR", "NSFR", "Breaking multiple")
        return [Metric(label, None, missing="Not defined", note="no assets in the book") for label in labels]
    if result.lcr is None:
        cover = "no net outflows"
    elif result.lcr_without_held not in (None, result.lcr):
        cover = f"{show(result.lcr_without_held, PERCENT)} without HTM securities"
    else:
        cover = f"{money(result.hqla)} against {money(result.coverage.net_outflows)}"
    target, multiple = show(chosen.target_days, DAYS), result.breaking_multiple
    return [
        Metric(
            "Survival",
            survived,
            DAYS,
            missing=lasts(result.run),
            note=f"The target is {target}",
            tone="bad" if not result.lasts_target else "good" if survived is None else "warning",
        ),
        ratio_card("LCR", result.lcr, cover),
        ratio_card("NSFR", result.nsfr, f"{money(result.asf)} against {money(result.rsf)}"),
        Metric(
            "Breaking multiple",
            multiple or None,
            Unit("number", "×"),
            missing="Never breaks" if multiple is None else "No room",
            note=f"of this run, to last {target}" if multiple else f"within {target}",
        ),
    ]


def shown_days(run: Survival) -> Integers:
    """Every day of a short horizon. Of a long one a sample, with the first weeks and the turning points."""
    if run.days <= _MOST_POINTS:
        return run.day
    sample = np.linspace(0, run.days, _MOST_POINTS - 40).astype(np.int64)
    turning = [run.survival_days or 0, run.failure_day or 0, run.lowest_day]
    return np.unique(np.concatenate([sample, np.arange(31), turning]))


def path(name: str, run: Survival, colour: str, *, dashed: bool = False, width: float = 2) -> Line:
    days = shown_days(run)
    return Line(name, days, run.position[days], colour, dash="dash" if dashed else "solid", width=width)


def position_chart(result: LiquidityResult, lines: list[Line], finding: str, *marks: Mark) -> Chart:
    axes = Axis("Day", span=(0, result.parameters.days)), Axis("Position", AMOUNT, result.scale, zero=True)
    return Chart(lines, *axes, finding, marks=marks)


def position(result: LiquidityResult) -> Chart:
    run, chosen = result.run, result.parameters
    # The same sales in both, so that the gap between the lines is the stress alone.
    unstressed = result.under("normal").changed(sold=chosen.sold, haircut=chosen.haircut, sale_days=chosen.sale_days)
    lines = [path("No stress, same sales", unstressed, palette.BASELINE, dashed=True)]
    lines.append(path("This scenario", run, palette.STRESS, width=2.5))
    marks = [Mark(x=0, until=min(chosen.stress_days, run.days), colour=palette.STRESS)] * any(chosen.runoff.values())
    if run.failure_day is not None:
        marks.append(Mark(f"Day {run.failure_day}", x=run.failure_day, colour=palette.STRESS, low=True))
    cash = "With securities sold, cash" if run.drivers["sales"].any() else "Cash"
    finding = f"{cash} is lowest on day {run.lowest_day}, at {result.money(run.lowest)}."
    return position_chart(result, lines, finding, *marks)


def drivers(result: LiquidityResult) -> Content:
    run = result.run
    day = run.failure_day or max(run.lowest_day, min(run.scenario.stress_days, run.days))
    flows = {DRIVERS[name]: float(flow[day]) for name, flow in run.drivers.items() if flow[day]}
    if not flows:
        return Note(f"Nothing flows in or out by day {day}.")
    names = sorted(flows, key=flows.__getitem__)
    amounts = [flows[name] for name in names]
    out = -sum(amount for amount in amounts if amount < 0)
    finding = f"Nothing flows out by day {day}."
    if out:
        finding = f"{names[0]}: {show(-amounts[0] / out, PERCENT)} of the {result.money(out)} lost by day {day}."
    colours = [palette.LIABILITIES if amount < 0 else palette.ASSETS for amount in amounts]
    bars = Bars("Cash flow", names, amounts, colours=colours)
    return Chart([bars], Axis(""), Axis(f"Cash flow to day {day}", AMOUNT, result.scale), finding, horizontal=True)


def depositors(result: LiquidityResult) -> Content:
    run = result.run
    gone, days = run.withdrawn, shown_days(run)
    days = days[days <= max(1.5 * run.scenario.stress_days, 7)]
    areas = [
        Area(label, days, row[days], colour)
        for label, row, colour in zip(COUNTERPARTIES.values(), gone, palette.SERIES, strict=True)
        if row[-1] > 0
    ]
    if not areas:
        return Note("No demand deposits leave." if run.totals.demand.any() else "The book has no demand deposits.")
    finding = f"Depositors take {result.money(gone[:, -1].sum())} of their {result.money(run.totals.demand.sum())}."
    return Chart(areas, Axis("Day"), Axis("Withdrawn so far", AMOUNT, result.scale), finding)


def securities(result: LiquidityResult) -> Content:
    run, rows = result.run, []
    for suffix, portfolio in (("", run.totals.for_sale), (", HTM", run.totals.held)):
        levels = zip(LEVELS.items(), portfolio.market_value, run.proceeds(portfolio), strict=True)
        rows += [
            (label + suffix, value, *((raised, run.scenario.sale_days[level]) if raised else (None, None)))  # type: ignore[index]
            for (level, label), value, raised in levels
            if abs(value) > run.tolerance
        ]
    if not rows:
        return Note("The book has no unencumbered securities to sell.")
    columns = [
        Column("level", "Unencumbered", TEXT),
        Column("value", "Market value", AMOUNT),
        Column("raised", "Cash raised", AMOUNT),
        Column("day", "On day", COUNT),
    ]
    frame = frame_of(rows, columns)
    raised, worth = frame["raised"].sum(), result.money(frame["value"].sum())
    finding = f"Sales raise {result.money(raised)}, of {worth} at market value." if raised else "No security is sold."
    blocks: list[Block] = [Table(frame, columns, finding, scale=result.scale)]
    if held := story.held(result):
        blocks.append(Note(held, "warning" if result.held_loss > 0 else "neutral"))
    unrealised = result.book.total(held_to_maturity=True) - result.book.total("market_value", held_to_maturity=True)
    if unrealised > run.tolerance:
        against = f"{result.money(unrealised)} below cost, against equity of {result.money(result.book.equity)}"
        blocks.append(Note(f"All HTM securities, pledged or not, stand {against}."))
    return blocks


def _short_title(preset: str) -> str:
    return PRESETS[preset].title.partition(":")[0]


def paths(result: LiquidityResult, compare: str) -> Chart:
    runs = {_short_title(preset): result.under(preset) for preset in (RUNS if compare == "runs" else SUPERVISORY)}
    # This scenario's line would hide that of a preset that it equals.
    others = [
        path(name, run, colour, width=1.5)
        for (name, run), colour in zip(runs.items(), palette.SERIES, strict=False)
        if not np.array_equal(run.position, result.run.position)
    ]
    lines = [*others, path("This scenario", result.run, palette.STRESS, width=3)]
    failures = sum(run.failure_day is not None for run in runs.values())
    kind, horizon = "real runs" if compare == "runs" else "supervisory scenarios", show(result.run.days, DAYS)
    finding = f"Within {horizon}, cash runs out in {failures or 'none'} of the {len(runs)} {kind}."
    return position_chart(result, lines, finding)


def ranking(result: LiquidityResult) -> Content:
    if not result.has_assets:
        return Note(result.survival_sentence)
    runs = {"This scenario": result.run} | {PRESETS[preset].title: result.under(preset) for preset in COMPARED}
    order = sorted(runs, key=lambda name: (runs[name].days_lasted(runs[name].position), runs[name].lowest))
    rows = [(name, lasts(runs[name]), runs[name].lowest) for name in order]
    columns = [Column("name", "Scenario", TEXT), Column("lasts", "Survival"), Column("low", "Lowest position", AMOUNT)]
    first = runs[order[0]].failure_day
    finding = f"The bank lasts {show(result.run.days, DAYS)} in every scenario."
    if first is not None:
        failures = sum(run.failure_day is not None for run in runs.values())
        finding = f"Cash runs out in {failures} of {len(runs)} scenarios, at worst on day {first}."
    table = Table(frame_of(rows, columns), columns, finding, scale=result.scale, strong=[order.index("This scenario")])
    return [table, Note(SOURCE_NOTE)]


def apply(result: LiquidityResult) -> Content:
    buttons = [Action(_short_title(preset), scenario_of(preset).model_dump()) for preset in (*COMPARED, "empty")]
    return [Note("These keep the book, the horizon, the factors and your actions as they are."), *buttons]


def assumed(result: LiquidityResult) -> Content:
    chosen = result.parameters
    headings = {
        "runoff": "Demand deposits that leave",
        "not_renewed": "Term funding not renewed",
        "not_relent": "Repayments not lent again",
        "credit_drawn": "Credit lines drawn",
        "liquidity_drawn": "Liquidity lines drawn",
    }
    frame = pd.DataFrame({"who": COUNTERPARTIES, **{name: getattr(chosen, name) for name in headings}})
    share = Unit("percent", decimals=1)
    columns = [Column("who", "Counterparty", TEXT), *(Column(name, label, share) for name, label in headings.items())]
    finding = "No demand deposits leave in this scenario."
    if (gone := result.run.withdrawn[:, -1].sum()) > 0 and (held := result.run.totals.demand.sum()) > 0:
        within = show(min(chosen.stress_days, chosen.days), DAYS)
        finding = f"This scenario takes {show(gone / held, PERCENT)} of demand deposits in {within}."
    notes = [
        f"Demand deposits leave over {show(chosen.stress_days, DAYS)}, and lines are drawn over "
        f"{show(chosen.draw_days, DAYS)}. The other shares hold up to the horizon. {SOURCE_NOTE}"
    ]
    if result.is_svb:
        notes += SVB_NOTES
    elif result.data is None:
        notes.append("This bank is made up.")
    return [Table(frame, columns, finding), *map(Note, notes)]
