"""A real bank's history against the model's distributions."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Line, Series
from ...components.content import Action, Cards, Checklist, Content, Note
from ...models.core.results import Metric, Tone
from ...models.core.units import PERCENT, Unit, show
from ...models.ruin.history import SIGNIFICANCE, ConditionTest
from ...models.ruin.result import HistoryResult, RuinResult
from ...models.ruin.solver import Curve, Flat
from ...models.ruin.story import capital_taken, chance, history_verdict, periods
from .panels import EXACT, capital_card, chance_card, ruin_chart, visible

_YOURS = palette.GREEN
_WHAT_TO_LOAD = Note(
    "Load a table with one row a period and three columns: return (on capital, after dividends), inflow and payout, "
    "in the model's unit of money. Each is tested against the model, and your own probability of ruin is solved."
)
_WAITING = {
    "return": "Your returns will be drawn against the model's. They should be no lower.",
    "inflow": "Your inflows will be drawn against the model's. They should be no lower.",
    "payout": "Your payouts will be drawn against the model's. They should be no higher.",
}


def _outcome(comparison: ConditionTest) -> str:
    if comparison.outside:
        limit = show(comparison.support[0 if comparison.more_is_safer else 1], comparison.unit)
        side = "below the model's minimum" if comparison.more_is_safer else "above the model's maximum"
        return f"{side}, {limit}, in {periods(comparison.outside)}"
    if not comparison.gap:
        return "nowhere worse than the model's"
    p_value = "p < 0.001" if comparison.p_value < 0.001 else f"p = {comparison.p_value:.3f}"
    points = show(100 * comparison.gap, Unit("number", "points", 1))
    return f"up to {points} worse, {'more than' if comparison.rejected else 'within'} chance ({p_value})"


def verdict(result: RuinResult) -> Content:
    if not isinstance(result, HistoryResult):
        return [_WHAT_TO_LOAD, Action("Load your history", icon="upload", primary=True, loads="data")]
    tests = [
        (not each.rejected, f"{name.capitalize()}s: {_outcome(each)}") for name, each in result.comparisons.items()
    ]
    title = f"One-sided tests at the {show(SIGNIFICANCE, PERCENT)} level, on {periods(result.history.periods)}"

    def beside_model(name: str, own: Curve, models: Curve) -> Metric:
        in_model = chance_card(result.metric(name), models).text
        return chance_card(result.metric(f"history_{name}", note=f"Model: {in_model}"), own)

    needed = capital_card(result.metric("capital_exact")).text
    cards = [
        beside_model("ruin_probability", result.history_ever, result.ever),
        beside_model("ruin_probability_horizon", result.history_within, result.within),
        capital_card(result.metric("history_capital", note=f"Model: {needed}")),
    ]
    tone: Tone = "good" if result.history_passes else "bad"
    return [Note(history_verdict(result), tone), Checklist(title, tests), Cards(cards)]


def distribution(result: RuinResult, field: str) -> Content:
    if not isinstance(result, HistoryResult):
        return Note(_WAITING[field])
    comparison = result.comparisons[field]
    sample, (least, most) = comparison.sample, comparison.support
    low, high = min(sample[0], least), max(sample[-1], most if np.isfinite(most) else 1.0)
    pad = 0.04 * ((high - low) or abs(high) or 1)
    ends = [low - pad, high + pad]
    steps = np.union1d(sample[np.linspace(0, sample.size - 1, 300).round().astype(int)], ends)
    jumps = np.array(result.growth.returns if field == "return" else [least])
    smooth = np.union1d(np.linspace(ends[0], ends[1], 200), np.append(jumps, np.nextafter(jumps, -np.inf)))
    series = [
        Line("Model", smooth, comparison.model(smooth), EXACT, dash="dash"),
        Line("Your history", steps, comparison.observed(steps), _YOURS, steps=True),
    ]
    side = "below" if comparison.more_is_safer else "above"
    return Chart(
        series,
        Axis(field.capitalize(), comparison.unit),
        Axis("Periods at or below", PERCENT, span=(-0.03, 1.03)),
        f"A safe history lies on or {side} the model's line. Yours {'fails' if comparison.rejected else 'passes'}.",
    )


def curve(result: RuinResult) -> Content:
    if not isinstance(result, HistoryResult):
        return Note("The probability of ruin will be solved with your history's distributions in place of the model's.")
    if result.history_ever == Flat(0.0):
        return Note("No payout in the history exceeds any of its inflows, so it gives no chance of ruin.", "good")
    if result.history_ever == Flat(1.0):
        soon = (
            f"{periods(result.parameters.horizon)} its probability is {chance(result.history_ruin_probability_horizon)}"
        )
        return Note(f"Capital does not grow in this history, so ruin is certain in the long run. Within {soon}.", "bad")
    table = result.history_curve.iloc[1:]
    capital = table["capital"].to_numpy()
    series: list[Series] = [
        Line("Model", capital, visible(table["model"]), EXACT, dash="dash"),
        Line("Your history", capital, visible(table["history"]), _YOURS, width=2.5),
    ]
    amount = capital_taken(result.history_capital)
    return ruin_chart(result, series, capital, f"By your history, meeting the target takes {amount}.")
