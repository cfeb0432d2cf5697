"""The simulator's outcome: its cards, cash, equity and flows."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Band, Bars, Chart, Line, Mark, Series
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, AMOUNT_A_DAY, DAYS, show
from ...models.core.wording import counted
from ...models.stress.ladder import Array
from ...models.stress.result import StressResult
from ...models.stress.simulation import Columns, rounding_floor, totals_to


def days(result: StressResult) -> Array:
    return np.arange(result.last_day + 1.0)


def day_axis(result: StressResult) -> Axis:
    return Axis("Day", span=(0, result.parameters.days))


def events(result: StressResult) -> list[Mark]:
    """Each stressed period, shaded."""
    stressed = np.array(result.stressed_days)
    periods = np.split(stressed, np.flatnonzero(np.diff(stressed) > 1) + 1) if stressed.size else []
    return [Mark(x=period[0] - 1, until=period[-1], colour=palette.STRESS) for period in periods]


def timeline(result: StressResult) -> list[Mark]:
    """Each stressed period, and the days that a failed bank would not have seen."""
    failed = result.failure_day
    if failed is None or failed == result.last_day:
        return events(result)
    return [*events(result), Mark("Only if it had stayed open", x=failed, until=result.last_day)]


def cards(result: StressResult) -> list[Metric]:
    failed, closing = result.illiquid_day, result.columns
    lowest = float(closing["cash"][failed]) if failed else result.minimum_cash
    equity_note = f"Opened at {result.money(closing['equity'][0])}"
    if result.stressed_days:
        equity_note = f"Baseline: {result.money(result.baseline_final_equity)}"
    closed = result.closing_day
    if closed < result.last_day:
        equity_note = f"When it fails. Opened at {result.money(closing['equity'][0])}"
    lasted = f"within {show(result.last_day, DAYS)}" if result.last_day else "The simulation has not started"
    if failed:
        lasted = f"after {counted(failed - 1, 'whole day')}" if failed > 1 else "before the first day ends"
    return [
        Metric(
            "Cash runs out",
            None if failed is None else f"Day {failed}",
            missing="No",
            note=lasted,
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
            f"Equity on day {closed}",
            float(closing["equity"][closed]),
            AMOUNT,
            result.scale,
            note=equity_note,
            tone="bad" if closing["equity"][closed] < 0 else "neutral",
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
    path, end = result.columns[name], result.closing_day
    series.append(
        Line("Stress" if result.stressed_days else "First path", x[: end + 1], path[: end + 1], colour, width=2.5)
    )
    if end < result.last_day:
        series.append(Line("Had it stayed open", x[end:], path[end:], colour, dash="dot", width=1, opacity=0.6))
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
    day = result.closing_day
    rival, name = result.columns["equity"][0], "its opening level"
    if result.stressed_days:
        rival, name = result.baseline_columns["equity"][day], "the baseline"
    gap = result.columns["equity"][day] - rival
    where = f"{result.money(abs(gap))} {'above' if gap > 0 else 'below'}"
    if abs(gap) <= -rounding_floor(result.parameters):
        where = "at"
    finding = f"On day {day}, {'when the bank fails, ' * (result.failure_day is not None)}equity is {where} {name}."
    return _against_baseline(result, "equity", palette.EQUITY, result.insolvent_day, finding)


def flows(result: StressResult) -> Chart:
    x, paid = days(result)[1:], result.columns["outflow"]
    series = [
        Line("In", x, result.columns["inflow"][1:], palette.ASSETS),
        Line("Out", x, paid[1:], palette.LIABILITIES),
    ]
    if result.stressed_days:
        series.append(Line("Out, baseline", x, result.baseline_columns["outflow"][1:], palette.BASELINE, dash="dash"))
    finding = f"The largest outflow is {result.money(paid.max())}, on day {paid.argmax()}."
    finding = finding if paid.max() > 0 else "No cash has gone out."
    y = Axis("Flow", AMOUNT_A_DAY, result.scale, zero=True)
    return Chart(series, day_axis(result), y, finding, marks=timeline(result))


def _net_flows(columns: Columns, day: int) -> dict[str, float]:
    total = totals_to(day, columns)
    return {
        "Demand deposits": total["demand_deposits_in"] - total["demand_deposits_out"],
        "Term deposits": total["term_deposits_in"] - total["term_deposits_out"],
        "Borrowing": total["borrowed"] - total["interbank_repaid"],
        "Loans": total["loans_repaid"] - total["new_loans"],
        "Securities": total["sales"] - total["purchases"],
        "Income less costs": total["interest_received"] - total["interest_paid"] - total["costs_paid"],
        "New capital": total["capital_raised"],
    }


def drivers(result: StressResult) -> Chart:
    day = result.illiquid_day or (result.stressed_days[-1] if result.stressed_days else result.last_day)
    net, baseline = _net_flows(result.columns, day), _net_flows(result.baseline_columns, day)
    if not (net["New capital"] or baseline["New capital"]):
        del net["New capital"], baseline["New capital"]
    series = [Bars("Net cash", list(net), list(net.values()), palette.ASSETS)]
    if result.stressed_days:
        series = [
            Bars("Stress", list(net), list(net.values()), palette.STRESS),
            Bars("Baseline", list(baseline), list(baseline.values()), palette.BASELINE),
        ]
    drain = min(net, key=net.__getitem__)
    finding = f"To day {day}, the largest drain is {drain.lower()}: {result.money(-net[drain])}."
    y = Axis("Net cash brought in", AMOUNT, result.scale)
    return Chart(series, Axis(""), y, finding if net[drain] < 0 else "Nothing has drained cash.", horizontal=True)
