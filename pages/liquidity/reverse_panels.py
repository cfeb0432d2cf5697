"""Reverse stress: the run that just breaks the bank, and survival under two shocks at once."""

from dataclasses import replace

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Heatmap, Line, Mark, Points
from ...components.content import Action, Column, Content, Note, Table, frame_of
from ...models.book.vocabulary import COUNTERPARTIES
from ...models.core.units import AMOUNT, DAYS, PERCENT, TEXT, show
from ...models.liquidity import LiquidityResult, story
from ...models.liquidity.reverse import lowest_position, scaled_runoff, survival_map

_MULTIPLE = "Multiple of this run's intensity"
_SHOCKS = {"haircut": "Further haircut", "lines": "Further lines drawn", "renewal": "Further funding lost"}
_STEPS = np.linspace(0, 1, 11).tolist()


def _widest(result: LiquidityResult) -> float:
    """A power of two, so that the axis holds still while a slider moves."""
    return float(2 ** np.ceil(np.log2(max(1.25 * (result.breaking_multiple or 0), 2))))


def breaking(result: LiquidityResult) -> Content:
    if not result.run_can_scale:
        return Note(story.reverse(result))
    run, multiple = result.run_to_target, result.breaking_multiple
    multiples = np.unique([*np.linspace(0, _widest(result), 41), multiple or 0])
    curve = Line("Lowest position", multiples, [lowest_position(run, each) for each in multiples], legend=False)
    today = Points("This scenario", [1], [lowest_position(run, 1)], palette.STRESS, size=10, legend=False)
    marks = [Mark("This scenario", x=1, low=True)]
    marks += [Mark(f"{show(multiple)} ×", x=multiple, colour=palette.STRESS)] if multiple else []
    lowest = Axis("Lowest position", AMOUNT, result.scale, zero=True)
    return Chart([curve, today], Axis(_MULTIPLE), lowest, story.reverse(result), marks=marks)


def _turning_at(share: float) -> list[str]:
    """The diverging colours, with their pale middle this far along the scale."""
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in palette.DIVERGING]).T
    stops = np.array([np.interp(np.linspace(0, 1, 101), [0, share, 1], channel) for channel in channels]).T
    return ["#" + bytes(stop).hex() for stop in stops.round().astype(int).tolist()]


def heat_map(result: LiquidityResult, second_shock: str) -> Chart:
    target, multiples = result.parameters.target_days, np.linspace(0, _widest(result), 17)
    run = replace(result.run, days=max(result.run.days, target))
    days = survival_map(run, multiples, second_shock, _STEPS)
    finding = f"The bank fails within {show(target, DAYS)} (red) in {np.sum(days < target)} of {days.size} cases."
    colours = _turning_at(min((target - 0.5) / run.days, 0.99))
    heat = Heatmap(multiples, _STEPS, days, Axis("Days survived", span=(0, run.days)), colours)
    return Chart([heat], Axis(_MULTIPLE), Axis(_SHOCKS[second_shock], PERCENT), finding)


def breaking_runoff(result: LiquidityResult) -> Content:
    multiple, run = result.breaking_multiple, result.run
    if not multiple:
        return Note(story.reverse(result))
    scaled = scaled_runoff(run, multiple)
    rows = [
        (COUNTERPARTIES[who], held, run.scenario.runoff[who], share, held * share)  # type: ignore[index]
        for (who, share), held in zip(scaled.items(), run.totals.demand, strict=True)
        if held
    ]
    columns = [
        Column("who", "Depositor", TEXT),
        Column("held", "Balance", AMOUNT),
        Column("now", "Run-off now", PERCENT),
        Column("share", "Breaking run-off", PERCENT),
        Column("gone", "Withdrawn", AMOUNT),
    ]
    frame = frame_of(rows, columns)
    gone, held = result.money(frame["gone"].sum()), result.money(frame["held"].sum())
    finding = (
        f"At the breaking point, depositors take {gone} of their {held} in {show(run.scenario.stress_days, DAYS)}."
    )
    return [
        Table(frame, columns, finding, scale=result.scale),
        Action("Use these run-offs", {"runoff": scaled}, "bullseye"),
    ]
