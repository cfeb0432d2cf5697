"""The simulator's risk: reverse stress, and the share of paths that fail."""

from decimal import ROUND_FLOOR, Context

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Line
from ...components.content import Action, Cards, Content, Note
from ...models.core.results import Metric
from ...models.core.units import DAYS, PERCENT, show
from ...models.stress.parameters import SHORTEST_DURATION
from ...models.stress.result import StressResult
from ...models.stress.reverse import survival_by_duration
from .panels import day_axis, days, events


def _withheld(result: StressResult, mode: str) -> Note | None:
    if result.parameters.surprise:
        return Note("Reverse stress would give away the exercise's stress, so it is not shown.")
    return Note("Reverse stress looks at the whole horizon, so it is shown in Plan mode.") if mode == "live" else None


def _insolvency(result: StressResult) -> list[Note]:
    """A warning if equity gives out in a run that cash would survive."""
    on_cash, on_equity = result.reverse, result.reverse_on_equity
    if on_equity.fails_anyway:
        return [Note("This test is of cash alone. The bank turns insolvent even with no bank run.", "bad")]
    if on_equity.duration is None or on_equity.duration <= (on_cash.duration or 0):
        return []
    duration = show(on_equity.duration, DAYS)
    return [Note(f"Equity gives out sooner: at a duration of {duration} or less, the bank turns insolvent.", "bad")]


def reverse(result: StressResult, mode: str) -> Content:
    if note := _withheld(result, mode):
        return note
    run = result.reverse
    if run.fails_anyway:
        return Note("Cash runs out even if no demand deposit leaves during the stress period.", "bad")
    period, insolvency = f"from day {run.first_day}, lasting {show(run.days, DAYS)}", _insolvency(result)
    if run.duration is None:
        text = f"No run {period}, uses up the cash: the bank could pay out every demand deposit."
        return [Note(text, "neutral" if insolvency else "good"), *insolvency]
    normal = f"Normally {show(result.parameters.demand_duration, DAYS)}"
    # On the very edge the bank would fail by a few cents, so the button sets a round figure just past it.
    faster = max(float(Context(3, ROUND_FLOOR).create_decimal(run.duration)), SHORTEST_DURATION)
    values = {"stressed_duration": faster, "stress_start": run.first_day, "stress_days": run.days}
    return [
        Cards(
            [
                Metric("Duration in the bank run", run.duration, DAYS, note=normal),
                Metric("Leaving each day", run.daily_outflow, PERCENT, note="of demand deposits"),
            ]
        ),
        Note(f"A run {period}, at this speed or faster, uses up all the cash. Your other shocks stay as set."),
        *insolvency,
        Action("Apply this run", values, "lightning-charge", primary=True),
    ]


def severity(result: StressResult, mode: str) -> Content:
    if note := _withheld(result, mode):
        return note
    mildest = result.reverse.duration
    if mildest is None:
        return Note("The speed of a run does not decide whether cash lasts, so there is no curve to draw.")
    durations = np.linspace(0, mildest, 25)[1:]
    survived = survival_by_duration(result.parameters, durations)
    return Chart(
        [Line("Days survived", durations, survived, palette.STRESS)],
        Axis("Duration of demand deposits in the bank run", DAYS, span=(0, 1.02 * mildest)),
        Axis("Survived", DAYS, zero=True),
        f"With a duration above {show(mildest, DAYS)}, cash lasts to the horizon.",
    )


def failures(result: StressResult) -> Content:
    if result.parameters.paths == 1:
        return [
            Note("One path is one draw of share prices and loan losses. Many give the probability of failure."),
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
