"""The programme, the terms behind it, and the noise around it."""

import math

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Area, Axis, Band, Chart, Line, Mark, Points, Series
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, PERCENT, Unit, show
from ...models.deposits.parameters import PERIODS
from ...models.deposits.programme import term_law
from ...models.deposits.result import FLAG_AT, DepositResult

EXACT, PAPER, ACTUAL = palette.BLUE, palette.RED, palette.GREEN
OLD, NEW = palette.BASELINE, palette.LIABILITIES
Z_95 = 1.959964
MAX_POINTS = 500


def thinned(frame: pd.DataFrame) -> tuple[pd.DataFrame, Axis]:
    """Few enough rows to draw, and an axis that says so."""
    stride = math.ceil(len(frame) / MAX_POINTS)
    title = "Period" if stride == 1 else f"Period (1 in {stride} shown)"
    return frame.iloc[::stride], Axis(title, span=(0, max(1, len(frame) - 1)))


def settling_step(values: np.ndarray, limit: np.ndarray | float, within: float) -> int | None:
    """The step from which every column stays within a share of its limit."""
    away = np.abs(values - limit) > within * np.abs(limit)
    steps = np.flatnonzero(away.reshape(len(values), -1).any(axis=1))
    step = int(steps[-1]) + 1 if steps.size else 0
    return step if step < len(values) else None


def cards(result: DepositResult) -> list[Metric]:
    return [
        result.metric("long_run_inflow", note=f"a period; was {show(result.parameters.g0, AMOUNT)}"),
        result.metric("new_mean_term", note=f"Old book: {result.metric('old_mean_term').text}"),
        result.metric("mse_exact", note="mean square, one step ahead"),
        result.metric("mse_paper", note=f"It claims {result.metric('mse_claimed').text}"),
    ]


def programme(result: DepositResult) -> Chart:
    level = result.metric("long_run_inflow")
    settled = settling_step(result.path["programme"].to_numpy(), level.value, 0.01)
    path, periods = thinned(result.path if settled is None else result.path.iloc[: max(3 * settled, 30)])
    return Chart(
        [
            Area("Repay the old book", path["step"], path["old_book"], OLD),
            Area("Roll over new deposits", path["step"], path["rollover"], NEW),
        ],
        periods,
        Axis("Attracted in a period", AMOUNT),
        f"Still on its way to {level.text} when the run ends."
        if settled is None
        else f"Within 1% of {level.text} from period {settled:,} on.",
        marks=[Mark(f"Long run: {level.text}", y=level.value)],
    )


def tracking(result: DepositResult) -> Chart:
    path, periods = thinned(result.path)
    step, reach = path["step"], Z_95 * path["exact_sd"]
    inside = np.abs(result.noise.actual - result.exact.prediction) <= Z_95 * result.path["exact_sd"]
    return Chart(
        [
            Band("95% band", step, path["exact"] - reach, EXACT, upper=path["exact"] + reach, legend=False),
            Points("Observed", step, path["observed"], palette.GREY, size=3.5),
            Line("Paper's", step, path["paper"], PAPER, width=1, opacity=0.7),
            Line("True", step, path["actual"], ACTUAL, width=1.5),
            Line("Exact", step, path["exact"], EXACT, width=2.5),
        ],
        periods,
        Axis("Need in a period", AMOUNT),
        f"The exact filter's 95% band holds {show(inside.mean(), PERCENT)} of the true values.",
    )


def terms(result: DepositResult) -> Chart:
    chosen, old, new = result.parameters, result.old_mean_term, result.new_mean_term
    reaches = [mean * (1 + 4 / math.sqrt(chosen.m + 1)) for mean in (old, new)]
    # Each law gets points of its own, since one can be a thousand times as wide as the other.
    term = np.unique(np.concatenate([np.linspace(1, reach, 150).round() for reach in reaches]))
    return Chart(
        [
            Line("Old book", term, term_law(chosen.m, chosen.b1, term), OLD, dash="dash", filled=True),
            Line("New deposits", term, term_law(chosen.m, chosen.b2, term), NEW, filled=True),
        ],
        Axis("Term", PERIODS),
        Axis("Share of deposits", PERCENT),
        f"The mean term stays at {show(new, PERIODS)}."
        if old == new
        else f"The mean term goes from {show(old)} to {show(new, PERIODS)}.",
        marks=[Mark("Old mean", x=old, colour=OLD), Mark("New mean", x=new, colour=NEW, low=True)],
    )


def _singled_out(name: str, rows: pd.DataFrame, column: str, colour: str) -> list[Series]:
    rows = thinned(rows)[0] if len(rows) else rows
    return [Points(name, rows["step"], rows[column], colour, size=9, symbol="diamond")] if len(rows) else []


def shocks(result: DepositResult) -> Chart:
    chosen, all_rows = result.parameters, result.innovations
    rows, periods = thinned(all_rows)
    jumps = all_rows[all_rows["jump"] != 0]
    size = show(chosen.shot_size * chosen.sigma_xi, AMOUNT)
    findings = {
        "white": "White noise: no period says anything about the next.",
        "coloured": f"Coloured noise: {show(chosen.rho, PERCENT)} of each shock carries into the next period.",
        "shot": f"Shot noise: a jump of ±{size} in {len(jumps):,} of the periods.",
    }
    line = Line("Noise ξ", rows["step"], rows["xi"], ACTUAL, width=1.5)
    series = [line, *_singled_out("Jump", jumps, "xi", palette.PURPLE)]
    return Chart(series, periods, Axis("Noise ξ", AMOUNT), findings[chosen.noise])


def innovations(result: DepositResult) -> Chart:
    all_rows = result.innovations
    rows, periods = thinned(all_rows)
    flagged, jumps = all_rows[all_rows["flagged"]], int((all_rows["jump"] != 0).sum())
    caught = int((flagged["jump"] != 0).sum())
    found = f"Jumps flagged: {caught:,} of {jumps:,}." if jumps else "This run has no jump."
    line = Line("Surprise", rows["step"], rows["innovation"], EXACT, width=1.5)
    return Chart(
        [line, *_singled_out("Flagged", flagged, "innovation", palette.STRESS)],
        periods,
        Axis("Surprise", Unit("number", "standard deviations")),
        f"{found} False alarms: {len(flagged) - caught:,}.",
        marks=[Mark(y=FLAG_AT, colour=palette.STRESS), Mark(y=-FLAG_AT, colour=palette.STRESS)],
    )
