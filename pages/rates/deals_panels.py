"""Rate risk before and after what-if deals, and a hedge to try."""

import numpy as np

from ...components import palette
from ...components.charts import Bars, Chart
from ...components.content import Action, Block, Content
from ...models.core.units import MAX_AMOUNT
from ...models.rates import RatesResult
from ...models.rates.figures import BASIS_POINT
from ...models.rates.shocks import TITLES
from ..treasury.panels import side_by_side
from .panels import against_the_limit

_HEDGE_YEARS = 5
_COMPARED = (
    "worst_loss", "worst_loss_share", "outlier", "eve", "tier1", "income_change_up", "income_change_down",
    "duration_gap", "basis_point_value", "unrealised_loss",
)  # fmt: skip


def _hedge(result: RatesResult) -> list[Block]:
    """A swap at about the market's rate that takes out the value of a basis point."""
    own, value = result.exposures.get(result.book.currency), result.basis_point_value
    if own is None or not value:
        return []
    years = np.arange(1.0, _HEDGE_YEARS + 1)
    discount = np.exp(-own.curve.at(years) * years)
    rate = float((1 - discount[-1]) / discount.sum())
    duration = rate * (years @ discount) + _HEDGE_YEARS * discount[-1] - 0.25  # the floating leg resets in 3 months
    amount = float(f"{abs(value) / BASIS_POINT / duration:.2g}")
    if not (-0.1 <= rate <= 1 and 0 < amount <= MAX_AMOUNT):
        return []
    way = "pay" if value > 0 else "receive"
    deal = {"product": f"swap_{way}_fixed", "amount": amount, "months": 12 * _HEDGE_YEARS, "rate": round(rate, 4)}
    return [Action(f"Try a hedge: {way} fixed on {result.money(amount)} for five years", {"deals": [deal]}, "shield")]


def _figures(result: RatesResult) -> dict[str, str]:
    return {metric.label: metric.text for metric in map(result.metric, _COMPARED)}


def before_and_after(result: RatesResult) -> Content:
    before = result.before_deals
    if not result.has_deals:
        return [side_by_side({"Before": _figures(before)}, "Add a position or a sale to compare."), *_hedge(result)]
    worst = f"The worst ΔEVE goes from {result.money(before.worst_loss)} to {result.money(result.worst_loss)}."
    return side_by_side({"Before": _figures(before), "After": _figures(result)}, worst)


def dealt_losses(result: RatesResult) -> Chart:
    states = [("Before", result.before_deals, palette.BASELINE), ("After", result, palette.BLUE)]
    series = [
        Bars(label, list(TITLES.values()), [state.loss(name) for name in TITLES], colour)
        for label, state, colour in states[: 1 + result.has_deals]
    ]
    return against_the_limit(result, series)
