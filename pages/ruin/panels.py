"""The probability of ruin, the paper's bounds, and simulated paths."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...components import palette
from ...components.charts import Axis, Band, Chart, Line, Mark, Points, Series
from ...components.content import Block, Checklist, Column, Content, Note, Table
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, NUMBER, PERCENT, show
from ...models.ruin.bounds import Bound
from ...models.ruin.distributions import Array
from ...models.ruin.result import RuinResult
from ...models.ruin.simulation import CHECK_PATHS, FAN_PATHS
from ...models.ruin.solver import Curve, Flat, RuinSolution
from ...models.ruin.story import SMALLEST_SHOWN, capital_taken, chance, money, periods, times, why_certain

EXACT, WITHIN, BOUND, BOUND_WITHIN = palette.BLUE, palette.SKY, palette.ORANGE, palette.GOLD
IMPOSSIBLE = Note("No payout can exceed the inflow, so ruin is impossible whatever the capital.", "good")


def capital_card(figure: Metric) -> Metric:
    return figure if figure.value is None or figure.value < 1e15 else replace(figure, value=money(figure.value))


def chance_card(figure: Metric, curve: Curve) -> Metric:
    """Only a foregone answer may read as 0% or 100%."""
    is_plain = isinstance(curve, Flat) or chance(figure.value) == figure.text
    return figure if is_plain else replace(figure, value=chance(figure.value))


def cards(result: RuinResult) -> list[Metric]:
    p, is_favourable = result.parameters, result.growth.i_e < 1
    within = f"Within {periods(p.horizon)}: "
    soon = chance_card(result.metric("ruin_probability_horizon"), result.within).text

    def for_horizon(name: str, opening: str = within) -> Metric:
        return capital_card(result.metric(name, note=opening + capital_card(result.metric(f"{name}_horizon")).text))

    ever = result.metric("ruin_probability", note=within + soon, tone=result.tone)
    return [
        replace(chance_card(ever, result.ever), label="Probability of ruin (ours)"),
        replace(for_horizon("capital_exact"), label=f"Capital needed for {show(p.target, PERCENT)} (ours)"),
        replace(
            for_horizon("capital_bound", f"Theorem 9, {periods(p.horizon)}: "),
            label=f"Capital by the bound of {result.theorem}",
        ),
        result.metric(
            "i_e",
            note="Favourable: below 1" if is_favourable else "Unfavourable: not below 1",
            tone="neutral" if is_favourable else "warning",
        ),
    ]


def visible(values: ArrayLike) -> Array:
    """A log axis has no place for 0."""
    values = np.asarray(values, dtype=float)
    return np.where(values > 0, values, np.nan)


def ruin_chart(result: RuinResult, series: list[Series], capital: Array, finding: str) -> Chart:
    """Probability against capital, on log scales, with the target and the user's capital marked."""
    p = result.parameters
    lowest = min(p.target, max(float(result.ever(0)), SMALLEST_SHOWN)) / 1000
    marks = [Mark(f"Target {show(p.target, PERCENT)}", y=p.target)]
    if capital[0] <= p.capital:
        marks.append(Mark("Your capital", x=p.capital))
    return Chart(
        [replace(line, y=np.where(np.asarray(line.y) > lowest / 10, line.y, np.nan)) for line in series],
        Axis("Starting capital", AMOUNT, log=True, span=(capital[0], capital[-1])),
        Axis("Probability of ruin", PERCENT, log=True, span=(lowest, 4)),
        finding,
        marks=marks,
    )


def _lines(result: RuinResult, x: Array, heights: Iterable[ArrayLike]) -> list[Series]:
    """The exact figure and the bound, each for all time and for the horizon. One that does not exist is left out."""
    horizon = f"m = {result.parameters.horizon}"
    exact, within, bound, bound_within = map(visible, heights)
    lines = [
        Line("Exact (ours)", x, exact, EXACT, width=2.5),
        Line(f"Exact, {horizon} (ours)", x, within, WITHIN, dash="dash"),
        Line(f"Bound, {result.theorem}", x, bound, BOUND, width=2.5),
        Line(f"Bound, theorem 9, {horizon}", x, bound_within, BOUND_WITHIN, dash="dash"),
    ]
    return [line for line in lines if np.isfinite(np.asarray(line.y)).any()]


def curve(result: RuinResult) -> Content:
    if result.is_impossible:
        return IMPOSSIBLE
    capital, *heights = (column[1:] for column in result.curve_columns.values())
    series = _lines(result, capital, heights)
    if not series:
        return Note("The probability of ruin is too small to draw, even with no capital.", "good")
    if result.is_certain:
        finding = "More capital puts ruin off, but cannot prevent it."
    elif result.kappa is None:
        finding = f"With no capital at all, the probability is {chance(float(result.ever(0)))}."
    else:
        finding = f"At large capital, doubling it cuts the probability by {chance(1 - 2**-result.kappa)}."
    return ruin_chart(result, series, capital, finding)


def needed(result: RuinResult) -> Content:
    if result.is_impossible:
        return Note("Every target is met with no capital.", "good")
    target = result.parameters.target
    targets = np.union1d(np.geomspace(min(1e-5, target / 3), max(0.2, target), 36), [target])
    sources = (result.ever, result.within, result.bound, result.horizon_bound)
    capitals = (
        source.capitals_for(targets) if isinstance(source, RuinSolution) else map(source.capital_for, targets.tolist())
        for source in sources
    )
    series = _lines(result, targets, [[capital or np.nan for capital in own] for own in capitals])
    if not series:
        verdict = "No amount of capital meets" if result.capital_exact is None else "No capital is needed for"
        return Note(f"{verdict} any target from {show(targets[0], PERCENT)} to {show(targets[-1], PERCENT)}.")
    now, stricter = result.capital_exact, result.ever.capital_for(target / 10)
    if now is None or stricter is None:
        finding = "For all time, no amount is enough." if now is None else "A stricter target is out of reach."
    else:
        against = f", against {money(now)}" if now else ""
        finding = f"A target ten times as strict takes {capital_taken(stricter)}{against}."
    return Chart(
        series,
        Axis("Acceptable probability of ruin", PERCENT, log=True, span=(targets[0], targets[-1])),
        Axis("Capital needed", AMOUNT, log=True),
        finding,
        marks=[Mark("Target", x=target, low=True)],
    )


def paths(result: RuinResult) -> Chart:
    fan, horizon = result.fan, result.parameters.horizon
    shown = np.unique(np.linspace(0, horizon, 200).round().astype(int))
    is_steep = fan.quantiles.max() > 1000 * max(result.outflow.scale, result.parameters.capital)
    low, lower, median, upper, high = visible(fan.quantiles[:, shown]) if is_steep else fan.quantiles[:, shown]
    series: list[Series] = [
        Band("90%", shown, low, EXACT, upper=high, opacity=0.14),
        Band("50%", shown, lower, EXACT, upper=upper, opacity=0.22),
        Line("Median", shown, median, EXACT),
    ]
    series += [Line("Survives", shown, path[shown], palette.GREY, width=1, legend=False) for path in fan.survivors]
    for index, path in enumerate(fan.failures):
        end = int(np.argmax(path < 0))
        steps = np.append(shown[shown < end], end)
        series += [
            Line("Before ruin", steps, path[steps].clip(0), palette.RED, width=1.25, legend=False),
            Points("Ruin", [end], [0.0], palette.RED, symbol="x", legend=index == 0),
        ]
    return Chart(
        series,
        Axis("Period"),
        Axis("Capital", AMOUNT, log=bool(is_steep), zero=not is_steep),
        f"{fan.ruined:,} of {FAN_PATHS:,} simulated banks are ruined within {periods(horizon)}.",
    )


def check(result: RuinResult) -> Content:
    if result.is_impossible:
        return Note("There is nothing to check: no simulated path can be ruined.", "good")
    table, series, agreeing = result.simulated, list[Series](), list[bool]()
    capital = np.linspace(0, table["capital"].iloc[-1], 120)
    spans = [
        ("", "all time", result.ever, EXACT),
        ("_horizon", periods(result.parameters.horizon), result.within, palette.PURPLE),
    ]
    for suffix, span, exact, colour in spans:
        share, expected = table[f"simulated{suffix}"], table[f"exact{suffix}"]
        if share.isna().all():
            continue
        series += [
            Line(f"Exact, {span}", capital, exact(capital), colour, dash="dash" if suffix else "solid"),
            Points(
                f"Simulated, {span}",
                table["capital"],
                share,
                colour,
                error=2 * table[f"error{suffix}"],
                size=6,
                legend=False,
            ),
        ]
        agreeing += list(
            abs(share - expected) <= 3 * np.sqrt(expected * (1 - expected) / CHECK_PATHS) + 1 / CHECK_PATHS
        )
    return Chart(
        series,
        Axis("Starting capital", AMOUNT),
        Axis("Probability of ruin", PERCENT, zero=True),
        f"{sum(agreeing)} of {len(agreeing)} dots ({CHECK_PATHS:,} paths) are within 3 standard errors; bars show 2.",
    )


def _theorem(result: RuinResult, title: str, bound: Bound, exact: float | None) -> list[Block]:
    checklist = Checklist(title, [(condition.holds, condition.text) for condition in bound.conditions])
    demanded, target = bound.capital_for(result.parameters.target), show(result.parameters.target, PERCENT)
    if bound.failure:
        verdict = "A condition fails, so this bound is not drawn."
    elif demanded is None:
        verdict = f"It holds, but meets {target} only with capital of over 10³⁰⁰."
    else:
        excess = (
            f", {times(demanded / exact)} the {money(exact)} that our exact solution needs"
            if exact and demanded
            else ""
        )
        verdict = f"For {target} it demands capital of {money(demanded)}{excess}."
    return [checklist, Note(verdict)]


def bounded(result: RuinResult) -> list[Block]:
    return _theorem(result, "Theorems 3, 5, 6 and 10", result.bounded, result.capital_exact)


def unbounded(result: RuinResult) -> list[Block]:
    return _theorem(result, "Theorems 4, 7 and 8", result.unbounded, result.capital_exact)


def finite(result: RuinResult) -> list[Block]:
    return _theorem(result, "Theorems 9 and 11", result.horizon_bound, result.capital_exact_horizon)


def investment(result: RuinResult) -> list[Block]:
    growth = result.growth
    index = f"iₑ = E[1/(1 + φ)] = {show(growth.i_e)}"
    if growth.i_e < 1:
        note = Note(
            f"Yes: {index}. Capital grows by {show(np.expm1(growth.mean_log), PERCENT)} in a typical period.", "good"
        )
    elif result.is_certain:
        note = Note(f"No: {index}. Ruin is certain in the long run, since {why_certain(result)}.", "bad")
    else:
        note = Note(f"No: {index}. The paper then has no bound for all time, yet ruin is not certain.", "warning")
    with np.errstate(divide="ignore"):
        frame = pd.DataFrame({"phi": growth.returns, "p": growth.weights, "part": growth.weights / growth.factors})
    columns = [
        Column("phi", "Return on capital, φ", PERCENT),
        Column("p", "Probability", PERCENT),
        Column("part", "Part of iₑ", NUMBER),
    ]
    return [note, Table(frame, columns)]
