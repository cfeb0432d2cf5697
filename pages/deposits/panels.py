"""The programme, the terms behind it, and the noise around it."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...components import palette
from ...components.charts import Area, Axis, Band, Chart, Line, Mark, Points, Series
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, PERCENT, Unit, show
from ...models.core.wording import counted
from ...models.deposits.kalman import Array
from ...models.deposits.parameters import PERIODS
from ...models.deposits.programme import term_distribution
from ...models.deposits.result import FLAG_AT, DepositResult

EXACT, PAPER, ACTUAL = palette.BLUE, palette.RED, palette.GREEN
OLD, NEW = palette.BASELINE, palette.LIABILITIES
MAX_POINTS = 500


def thinned(count: int) -> tuple[NDArray[np.intp], Axis]:
    """Few enough of `count` steps to draw, and an axis that says so."""
    stride = max(1, math.ceil(count / MAX_POINTS))
    title = "Period" if stride == 1 else f"Period (1 in {stride} shown)"
    return np.arange(0, count, stride), Axis(title, span=(0, max(1, count - 1)))


def settling_step(values: Array, limit: Array | float, within: float) -> int | None:
    """The step from which every column stays within a share of its limit."""
    away = np.abs(values - limit) > within * np.abs(limit)
    steps = np.flatnonzero(away.reshape(len(values), -1).any(axis=1))
    step = int(steps[-1]) + 1 if steps.size else 0
    return step if step < len(values) else None


def band_reach(result: DepositResult) -> Array:
    """Half the width of the exact filter's 95% band, at each step."""
    return 1.959964 * np.sqrt(result.exact.gains.variance)


def cards(result: DepositResult) -> list[Metric]:
    return [
        result.metric("long_run_inflow", note=f"a period; was {result.money(result.parameters.g0)}"),
        result.metric("new_mean_term", note=f"Old book: {result.metric('old_mean_term').text}"),
        result.metric("steady_gain", note="of the paper's filter"),
        replace(result.metric("mse_exact", note="Mean squared, one step ahead"), label="Our exact filter: real error"),
        result.metric("mse_paper", note=f"It claims {result.metric('mse_claimed').text}"),
    ]


def programme(result: DepositResult) -> Chart:
    level = result.metric("long_run_inflow")
    settled = settling_step(result.programme, level.value, 0.01)
    steps = result.parameters.steps
    step, periods = thinned(steps if settled is None else min(steps, max(3 * settled, 30)))
    return Chart(
        [
            Area("Repay the old book", step, result.old_book[step], OLD),
            Area("Roll over new deposits", step, result.new_book[step], NEW),
        ],
        periods,
        Axis("Attracted in a period", AMOUNT),
        f"The need is still on its way to {level.text} when the simulation ends."
        if settled is None
        else f"The need is within 1% of {level.text} from period {settled:,} on.",
        marks=[Mark(f"Long run: {level.text}", y=level.value)],
    )


def tracking(result: DepositResult) -> Chart:
    (step, periods), noise, reach = thinned(result.parameters.steps), result.noise, band_reach(result)
    observed, actual, paper, exact = (
        (result.programme + departure)[step]
        for departure in (noise.observed, noise.actual, result.paper.prediction, result.exact.prediction)
    )
    inside = np.abs(noise.actual - result.exact.prediction) <= reach
    return Chart(
        [
            Band("95% band", step, exact - reach[step], EXACT, upper=exact + reach[step], legend=False),
            Points("Observed", step, observed, palette.GREY, size=3.5),
            Line("Paper's", step, paper, PAPER, width=1, opacity=0.7),
            Line("True", step, actual, ACTUAL, width=1.5),
            Line("Exact (ours)", step, exact, EXACT, width=2.5),
        ],
        periods,
        Axis("Need in a period", AMOUNT),
        f"Our exact filter's 95% band holds {show(inside.mean(), PERCENT)} of the true values.",
    )


def terms(result: DepositResult) -> Chart:
    chosen, old, new = result.parameters, result.old_mean_term, result.new_mean_term
    reaches = [mean * (1 + 4 / math.sqrt(chosen.m + 1)) for mean in (old, new)]
    # Each distribution gets points of its own, since one can be a thousand times as wide as the other.
    term = np.unique(np.concatenate([np.linspace(1, reach, 150).round() for reach in reaches]))
    return Chart(
        [
            Line("Old book", term, term_distribution(chosen.m, chosen.b1, term), OLD, dash="dash", filled=True),
            Line("New deposits", term, term_distribution(chosen.m, chosen.b2, term), NEW, filled=True),
        ],
        Axis("Term", PERIODS),
        Axis("Share of deposits", PERCENT),
        f"The mean term stays at {show(new, PERIODS)}."
        if old == new
        else f"The mean term goes from {show(old)} to {show(new, PERIODS)}.",
        marks=[Mark("Old mean", x=old, colour=OLD), Mark("New mean", x=new, colour=NEW, low=True)],
    )


def _singled_out(name: str, rows: pd.DataFrame, column: str, colour: str) -> list[Series]:
    rows = rows.iloc[thinned(len(rows))[0]]
    return [Points(name, rows["step"], rows[column], colour, size=9, symbol="diamond")] if len(rows) else []


def shocks(result: DepositResult) -> Chart:
    chosen, all_rows = result.parameters, result.innovations
    step, periods = thinned(chosen.steps)
    jumps = all_rows[all_rows["jump"] != 0]
    size = result.money(chosen.shot_size * chosen.sigma_xi)
    carries = "carries into the next period" if chosen.rho >= 0 else "is reversed in the next period"
    findings = {
        "white": "White noise: no period says anything about the next.",
        "coloured": f"Coloured noise: {show(abs(chosen.rho), PERCENT)} of each shock {carries}.",
        "shot": f"Shot noise: a jump of ±{size} in {len(jumps):,} of the periods.",
    }
    line = Line("Noise ξ", step, result.noise.xi[step], ACTUAL, width=1.5)
    series = [line, *_singled_out("Jump", jumps, "xi", palette.PURPLE)]
    return Chart(series, periods, Axis("Noise ξ", AMOUNT), findings[chosen.noise])


def innovations(result: DepositResult) -> Chart:
    all_rows = result.innovations
    step, periods = thinned(len(all_rows))
    flagged, jumps = all_rows[all_rows["flagged"]], int((all_rows["jump"] != 0).sum())
    caught = int((flagged["jump"] != 0).sum())
    found = f"The filter flags {caught:,} of {counted(jumps, 'jump')}" if jumps else "This simulation has no jump"
    alarms = counted(len(flagged) - caught, "false alarm") if len(flagged) > caught else "no false alarm"
    line = Line("Innovation", step, all_rows["innovation"].iloc[step], EXACT, width=1.5)
    return Chart(
        [line, *_singled_out("Flagged", flagged, "innovation", palette.STRESS)],
        periods,
        Axis("Innovation", Unit("number", "standard deviations")),
        f"{found}, and {'gives' if jumps else 'the filter gives'} {alarms}.",
        marks=[Mark(y=FLAG_AT, colour=palette.STRESS), Mark(y=-FLAG_AT, colour=palette.STRESS)],
    )
