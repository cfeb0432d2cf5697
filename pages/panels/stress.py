"""The simulator's outcome: cash, equity, flows, risk and decisions."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Band, Bars, Chart, Line, Mark, Series
from ...components.content import Action, Cards, Content, Note
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, AMOUNT_A_DAY, DAYS, PERCENT, show
from ...models.stress.ladder import Array
from ...models.stress.result import StressResult
from ...models.stress.reverse import survival_by_duration
from ...models.stress.simulation import Columns

_PLAN_ONLY = Note("Reverse stress looks at the whole horizon, so it is shown in Plan mode.")


def days(result: StressResult) -> Array:
    return np.arange(result.last_day + 1.0)


def day_axis(result: StressResult) -> Axis:
    return Axis("Day", span=(0, result.parameters.days))


def events(result: StressResult) -> list[Mark]:
    """Each stressed period, shaded."""
    stressed = np.array(result.stressed_days)
    periods = np.split(stressed, np.flatnonzero(np.diff(stressed) > 1) + 1) if stressed.size else []
    return [Mark(x=period[0] - 1, until=period[-1], colour=palette.STRESS) for period in periods]


def cards(result: StressResult) -> list[Metric]:
    def against_baseline(name: str) -> str:
        return f"Baseline: {result.metric(f'baseline_{name}').text}" if result.stressed_days else ""

    failed, closing = result.illiquid_day, result.columns
    lowest = float(closing["cash"][failed]) if failed else result.minimum_cash
    equity_note = against_baseline("final_equity") or f"Opened at {result.money(closing['equity'][0])}"
    return [
        Metric(
            "Cash runs out",
            None if failed is None else f"Day {failed}",
            missing="No",
            note=f"after {show(result.survival_days, DAYS)} survived"
            if failed
            else f"in {show(result.last_day, DAYS)}",
            tone="bad" if failed else "good",
        ),
        Metric(
            f"Cash on day {failed}" if failed else "Lowest cash",
            lowest,
            AMOUNT,
            result.scale,
            note=f"Opened at {result.money(closing['cash'][0])}",
            tone="bad" if failed else "neutral",
        ),
        Metric(
            f"Equity on day {result.last_day}",
            result.final_equity,
            AMOUNT,
            result.scale,
            note=equity_note,
            tone="bad" if result.final_equity < 0 else "neutral",
        ),
        result.metric("failure_probability", note=f"of {result.parameters.paths:,} paths")
        if result.parameters.paths > 1
        else result.metric("sale_losses", note=f"on {result.money(closing['sales'].sum())} raised"),
    ]


def _against_baseline(result: StressResult, name: str, colour: str, failed: int | None, finding: str) -> Chart:
    x, series = days(result), list[Series]()
    colour = palette.STRESS if result.stressed_days else colour
    if result.parameters.paths > 1:
        low, lower, _, upper, high = result.so_far(getattr(result.run.bands, name))
        series += [
            Band("90% of paths", x, low, colour, upper=high, opacity=0.14),
            Band("50%", x, lower, colour, upper=upper, opacity=0.22),
        ]
    if result.stressed_days:
        series.append(Line("Baseline", x, result.baseline_columns[name], palette.BASELINE, dash="dash"))
    series.append(Line("Stress" if result.stressed_days else "First path", x, result.columns[name], colour, width=2.5))
    marks = events(result) + (
        [] if failed is None else [Mark(f"Day {failed}", x=failed, colour=palette.STRESS, low=True)]
    )
    y = Axis(name.capitalize(), AMOUNT, result.scale, zero=True)
    return Chart(series, day_axis(result), y, finding, marks=marks)


def cash(result: StressResult) -> Chart:
    failed, lowest_day = result.illiquid_day, int(result.columns["cash"].argmin())
    finding = (
        f"Cash is lowest on day {lowest_day}, at {result.money(max(result.minimum_cash, 0))}."
        if failed is None
        else f"Cash turns negative on day {failed}. Below zero is what the bank cannot pay."
    )
    return _against_baseline(result, "cash", palette.ASSETS, failed, finding)


def equity(result: StressResult) -> Chart:
    change = result.final_equity - result.columns["equity"][0]
    finding = f"Equity {'grows' if change >= 0 else 'falls'} by {result.money(abs(change))}."
    if result.stressed_days:
        cost = result.baseline_final_equity - result.final_equity
        finding = f"Equity ends {result.money(abs(cost))} {'below' if cost >= 0 else 'above'} the baseline."
    return _against_baseline(result, "equity", palette.EQUITY, result.insolvent_day, finding)


def flows(result: StressResult) -> Chart:
    x, paid = days(result)[1:], result.columns["outflow"]
    series = [
        Line("In", x, result.columns["inflow"][1:], palette.ASSETS),
        Line("Out", x, paid[1:], palette.LIABILITIES),
    ]
    if result.stressed_days:
        series.append(Line("Out, baseline", x, result.baseline_columns["outflow"][1:], palette.BASELINE, dash="dash"))
    finding = f"The largest outflow is {result.money(paid.max())}, on day {paid.argmax()}." if x.size else ""
    y = Axis("Flow", AMOUNT_A_DAY, result.scale, zero=True)
    return Chart(series, day_axis(result), y, finding, marks=events(result))


def _net_flows(columns: Columns, day: int) -> dict[str, float]:
    total = {name: float(series[: day + 1].sum()) for name, series in columns.items()}
    return {
        "Demand deposits": total["demand_deposits_in"] - total["demand_deposits_out"],
        "Term deposits": total["term_deposits_in"] - total["term_deposits_out"],
        "Interbank": total["borrowed"] - total["interbank_repaid"],
        "Loans": total["loans_repaid"] - total["new_loans"],
        "Securities": total["sales"] - total["purchases"],
        "Income less costs": total["interest_received"] - total["interest_paid"] - total["costs_paid"],
    }


def drivers(result: StressResult) -> Chart:
    day = result.illiquid_day or (result.stressed_days[-1] if result.stressed_days else result.last_day)
    net, baseline = _net_flows(result.columns, day), _net_flows(result.baseline_columns, day)
    series = [Bars("Net cash", list(net), list(net.values()), palette.ASSETS)]
    if result.stressed_days:
        series = [
            Bars("Stress", list(net), list(net.values()), palette.STRESS),
            Bars("Baseline", list(baseline), list(baseline.values()), palette.BASELINE),
        ]
    drain = min(net, key=net.__getitem__)
    finding = f"To day {day}, the largest drain is {drain.lower()}: {result.money(-net[drain])}."
    y = Axis("Net cash brought in", AMOUNT, result.scale)
    return Chart(series, Axis(""), y, finding if net[drain] < 0 else "", horizontal=True)


def reverse(result: StressResult, mode: str) -> Content:
    if mode == "live" or result.parameters.surprise:
        return _PLAN_ONLY
    run = result.reverse
    period = f"from day {run.first_day}, lasting {show(run.days, DAYS)}"
    if run.duration is None:
        if run.fails_anyway:
            return Note("Cash runs out even if no demand deposit leaves during the stress period.", "bad")
        return Note(f"No run {period}, breaks this bank: it could pay out every demand deposit.", "good")
    normal = f"Normally {show(result.parameters.demand_duration, DAYS)}"
    values = {"stressed_duration": run.duration, "stress_start": run.first_day, "stress_days": run.days}
    return [
        Cards(
            [
                Metric("Duration in the run", run.duration, DAYS, note=normal),
                Metric("Leaving each day", run.daily_outflow, PERCENT, note="of demand deposits"),
            ]
        ),
        Note(f"A run {period}, at this speed or faster, uses up all the cash. Your other shocks stay as set."),
        Action("Apply this run", values, "lightning-charge", primary=True),
    ]


def severity(result: StressResult, mode: str) -> Content:
    if mode == "live" or result.parameters.surprise:
        return _PLAN_ONLY
    mildest = result.reverse.duration
    if mildest is None:
        return Note("There is no breaking point to draw.")
    durations = np.geomspace(min(1, mildest / 10), mildest, 24)
    survived = survival_by_duration(result.parameters, durations)
    return Chart(
        [Line("Days survived", durations, survived, palette.STRESS)],
        Axis("Duration of demand deposits in the run", DAYS, log=True),
        Axis("Survived", DAYS, zero=True),
        f"With a duration above {show(mildest, DAYS)}, the bank lasts.",
    )


def failures(result: StressResult) -> Content:
    if result.parameters.paths == 1:
        return [
            Note("One path is one draw of share prices and loan losses. Many paths give bands and odds."),
            Action("Run 500 paths", {"paths": 500}, "shuffle"),
        ]
    x, bands = days(result), result.run.bands
    series = [
        Line("Illiquid", x, result.so_far(bands.illiquid), palette.STRESS, steps=True),
        Line("Insolvent", x, result.so_far(bands.insolvent), palette.PURPLE, steps=True),
    ]
    if result.stressed_days:
        failed = result.so_far(result.baseline_run.bands.failed)
        series.append(Line("Either, baseline", x, failed, palette.BASELINE, dash="dash", steps=True))
    finding = (
        f"By day {result.last_day}, {show(result.illiquid_probability, PERCENT)} of paths turn illiquid "
        f"and {show(result.insolvent_probability, PERCENT)} insolvent."
    )
    return Chart(series, day_axis(result), Axis("Paths", PERCENT, span=(-0.02, 1.02)), finding, marks=events(result))
