"""The two filters' gains and errors."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Band, Chart, Line, Mark, Points, Series
from ...components.content import Action, Column, Content, Note, Table, frame_of
from ...models.core.units import AMOUNT, TEXT, show
from ...models.deposits import story
from ...models.deposits.kalman import Array
from ...models.deposits.parameters import MAX_ORDER
from ...models.deposits.result import DepositResult
from ...models.deposits.steady import steady_state
from .panels import EXACT, PAPER, band_reach, settling_step, thinned

_SUBSCRIPTS = "₁₂₃₄₅₆₇"


def _until_settled(result: DepositResult) -> tuple[pd.DataFrame, Axis, int | None]:
    settled = settling_step(result.paper.gains.vectors, result.steady.gains, 0.01)
    steps = result.parameters.steps
    step, periods = thinned(steps if settled is None else min(steps, max(2 * settled, 15)))
    return result.gains.iloc[step], periods, settled


def gains(result: DepositResult) -> Chart:
    rows, periods, settled = _until_settled(result)
    ends, series = rows["step"].iloc[[0, -1]], list[Series]()
    for index, limit in enumerate(result.steady.gains):
        name, colour = f"K{_SUBSCRIPTS[index]}", palette.SERIES[index]
        series += [
            Line(name, rows["step"], rows[f"k{index + 1}"], colour),
            Line(f"{name} steady", ends, [limit, limit], colour, dash="dot", width=1, legend=False),
        ]
    when = ", but the simulation ends first" if settled is None else f", and settles by period {settled:,}"
    finding = f"The gain K₁ tends to {show(result.steady_gain)} (dotted){when}."
    return Chart(series, periods, Axis("Gain", zero=True), finding)


def closed_form(result: DepositResult) -> Chart:
    """Only m = 0 has one, so at another order this shows the same bank at m = 0."""
    if result.parameters.m:
        result = DepositResult(result.parameters.replace(m=0))
    rows, periods, _ = _until_settled(result)
    gap = float((result.gains["k1"] - result.gains["closed_form"]).abs().max())
    agree = "agree to 12 places" if gap < 5e-13 else f"differ by at most {show(gap)}"
    dots = rows.iloc[:: max(1, len(rows) // 30)]
    return Chart(
        [
            Line("Recursion", rows["step"], rows["k1"], EXACT),
            Points("Closed form", dots["step"], dots["closed_form"], palette.ORANGE, size=9, symbol="circle-open"),
        ],
        periods,
        Axis("Gain", zero=True),
        f"Recursion and closed form {agree}, and tend to {show(result.steady_gain)}.",
        marks=[Mark(y=result.steady_gain)],
    )


def constants(result: DepositResult) -> Content:
    chosen = result.parameters
    rows = [
        ("Shape of the term distribution, m", show(chosen.m)),
        ("Old book: share kept per stage, b₁", show(chosen.b1)),
        ("New book: share kept per stage, b₂", show(chosen.b2)),
        ("Inflow before the change, G₀", show(chosen.g0)),
        ("Measurement noise, ση", show(chosen.sigma_eta)),
        ("Noise in the need, σξ", show(chosen.sigma_xi)),
        ("Process noise by formula, from m, b₂ and σξ", show(chosen.formula_sigma_w)),
        ("Process noise in use, σw", show(chosen.assumed_sigma_w)),
    ]
    if result.closed_form:
        rows += [(each.label, each.text) for each in map(result.metric, ("lambda1", "lambda2", "c_bar"))]
    columns = [Column("name", "Quantity", TEXT), Column("value", "Value")]
    origin = "by formula" if chosen.sigma_w is None else f"in place of the formula's {show(chosen.formula_sigma_w)}"
    return [
        Table(frame_of(rows, columns), columns, f"The filter assumes σw = {show(chosen.assumed_sigma_w)}, {origin}."),
        Action("Open the paper's example", icon="journal-text", preset="paper"),
    ]


def _misses(result: DepositResult) -> Array:
    """A row for the exact filter, and one for the paper's."""
    return np.array([result.exact.prediction, result.paper.prediction]) - result.noise.actual


def misses(result: DepositResult) -> Chart:
    both, (step, periods) = _misses(result), thinned(result.parameters.steps)
    exact, paper = map(result.money, np.sqrt((both**2).mean(axis=1)))
    reach = band_reach(result)[step]
    return Chart(
        [
            Band("95% band", step, -reach, EXACT, upper=reach),
            Line("Paper's", step, both[1, step], PAPER, width=1.25),
            Line("Exact (ours)", step, both[0, step], EXACT),
        ],
        periods,
        Axis("Prediction error", AMOUNT),
        f"The exact filter's root mean squared error is {exact}, the paper's {paper}.",
    )


def orders(result: DepositResult) -> Content:
    chosen, order = result.parameters, np.arange(MAX_ORDER + 1)
    states = [steady_state(chosen.replace(m=m)) for m in order]
    first, last = states[0].advantage, states[-1].advantage
    if first is None or last is None:
        return Note(
            "To compare the errors, the noise in the need and the noise that the paper assumes must be above 0."
        )
    return Chart(
        [
            Line("Paper's, as claimed", order, [state.claimed for state in states], PAPER, dash="dot"),
            Line("Paper's, real", order, [state.mse_paper or 0 for state in states], PAPER),
            Line("Exact (ours)", order, [state.mse_exact for state in states], EXACT),
        ],
        Axis("Shape of the term distribution, m"),
        Axis("Mean squared error", log=True),
        f"The exact filter is {story.times(first)} times better at m = 0, {story.times(last)} at m = {MAX_ORDER}.",
        marks=[Mark("Now", x=chosen.m)],
        click_sets="m",
    )


def errors(result: DepositResult) -> Table:
    frame = pd.DataFrame(
        {
            "filter": ["Exact (ours)", "Paper's"],
            "claimed": [result.mse_exact, result.mse_claimed],
            "real": [result.mse_exact, np.inf if result.mse_paper is None else result.mse_paper],
            "sampled": (_misses(result) ** 2).mean(axis=1),
        }
    )
    columns = [
        Column("filter", "Filter", TEXT),
        Column("claimed", "Claimed, steady"),
        Column("real", "Real, steady"),
        Column("sampled", "In this simulation"),
    ]
    claimed, real = (result.metric(name).text for name in ("mse_claimed", "mse_paper"))
    return Table(frame, columns, f"The paper's filter claims a steady error of {claimed}; its real one is {real}.")
