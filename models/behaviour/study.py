"""The estimates for one line, and the doubts about them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..book.dates import Floats
from ..core.results import lazy
from ..core.units import PERCENT, show
from ..core.wording import counted
from .estimates import FEWEST_PERIODS, BalanceDrift, Estimate, Regression, fit, fit_each_way
from .history import DepositSeries

_WIDEST_BETA = 0.5
_HIGHEST_BETA = 2


class HeldOut(NamedTuple):
    """The last third, forecast from the first two and the market rates that followed. Errors are RMSE."""

    first: int
    forecast: Floats
    error: float
    naive_error: float


@dataclass(eq=False)
class LineStudy:
    series: DepositSeries
    caps: tuple[float, float]
    """Basel's, on the core's share and life."""

    @lazy
    def step_months(self) -> int:
        return int(np.median(self.series.steps)) if len(self.series.dates) > 1 else 1

    @lazy
    def _unusable(self) -> str:
        series = self.series
        if len(series.dates) < FEWEST_PERIODS:
            return f"it has {counted(len(series.dates), 'period')}, and an estimate needs {FEWEST_PERIODS}"
        if self.step_months not in (1, 3):
            return "its dates are neither monthly nor quarterly"
        if (odd := np.flatnonzero(series.steps != self.step_months)).size:
            return (
                f"its dates are uneven between {series.dates[odd[0]]:%Y-%m-%d} and {series.dates[odd[0] + 1]:%Y-%m-%d}"
            )
        return ""

    @lazy
    def regression(self) -> Regression | None:
        return None if self._unusable else fit(self.series.deposit, self.series.market)

    @lazy
    def beta(self) -> Estimate | None:
        return self.regression.beta() if self.regression else None

    @lazy
    def speed(self) -> Estimate | None:
        return self.regression.speed(self.step_months) if self.regression else None

    @property
    def why_not(self) -> str:
        """Why there is no beta."""
        if self._unusable or self.beta:
            return self._unusable
        if self.regression:
            return f"its rate does not settle at any level (b = {self.regression.persistence:.2f}, not within ±1)"
        if np.ptp(self.series.deposit[:-1]) == 0:
            return "its rate never moved"
        return "the market rate moved too little, or only in step with the last deposit rate"

    @lazy
    def _each_way(self) -> Regression | None:
        return fit_each_way(self.series.deposit, self.series.market) if self.beta else None

    @lazy
    def beta_up(self) -> Estimate | None:
        return self._each_way.beta(0) if self._each_way else None

    @lazy
    def beta_down(self) -> Estimate | None:
        return self._each_way.beta(1) if self._each_way else None

    @lazy
    def held_out(self) -> HeldOut | None:
        deposit, market = self.series.deposit, self.series.market
        first = len(deposit) - len(deposit) // 3
        if not (self.beta and (earlier := fit(deposit[:first], market[:first]))):
            return None
        forecast = earlier.path(deposit[first - 1], market[first:])
        errors = (float(np.sqrt(np.mean((own - deposit[first:]) ** 2))) for own in (forecast, deposit[first - 1]))
        return HeldOut(first, forecast, *errors)

    @lazy
    def drift(self) -> BalanceDrift | None:
        usable = not self._unusable and (self.series.balance > 0).all()
        return BalanceDrift.of(self.series.balance, self.step_months) if usable else None

    @lazy
    def core(self) -> tuple[float, float] | None:
        """Within Basel's caps."""
        if not self.drift:
            return None
        share, life = self.drift.core()
        return min(share, self.caps[0]), min(life, self.caps[1])

    @lazy
    def assumptions(self) -> dict[str, Any]:
        """The estimates that are in range. Rises and falls are told apart only where their ranges do not overlap."""
        up, down, speed = self.beta_up, self.beta_down, self.speed
        betas = {"beta": self.beta} if self.beta else {}
        highest = _HIGHEST_BETA if self.series.line else 1  # the bank-wide beta is one for both ways, and at most 1
        if self.series.line and up and down and self._each_way and (up.high < down.low or down.high < up.low):
            betas, speed = {"beta": up, "beta_down": down}, self._each_way.speed(self.step_months)
        found: dict[str, float] = {}
        if betas and all(0 <= own.value <= highest for own in betas.values()):
            found = {name: own.value for name, own in betas.items()}
            found |= {"speed": speed.value} if speed and 0.01 <= speed.value <= 1 else {}
        found |= dict(zip(("core_share", "core_life"), self.core or (), strict=False))
        return {name: round(float(value), 4) for name, value in found.items()}

    def doubts(self) -> Iterator[str]:
        title, beta, tested = self.series.title, self.beta, self.held_out
        if not (self.drift or self._unusable or np.isnan(self.series.balance).all()):
            yield f"{title}: some balances are blank or 0, so there is no core share."
        if not beta:
            yield f"{title}: no beta can be estimated, since {self.why_not}."
            return
        value, low, high = (show(own, PERCENT) for own in beta)
        if not 0 <= beta.value <= 1:
            yield f"{title}: a beta of {value} is outside 0 to 100%. Check the two rates' columns and units."
        elif beta.high - beta.low > _WIDEST_BETA:
            yield f"{title}: the beta is uncertain, and may be anywhere from {low} to {high}."
        if not self.speed or self.speed.value > 1:
            yield f"{title}: the rate overshoots (b is negative), so the data gives no usable speed."
        if not tested:
            yield f"{title}: the first two thirds of the history give no fit, so there is no out-of-sample test."
        elif tested.error >= tested.naive_error:
            yield f"{title}: on the last third, the fit did no better than “no change”."
